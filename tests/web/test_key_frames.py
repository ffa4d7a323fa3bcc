"""Key frames get the numbers in a text as values, so no text drops out while a slider moves."""

import copy
import json
import re

import pytest

from components.charts.figure import Look
from components.controls.number import Number
from components.display.notation import percent, rounded
from components.display.text import fill, join
from components.pages.explorer.page import KEY_FRAMES as EXPLORER
from components.pages.learn.course import ALL_STEPS, step_of
from components.pages.learn.page import KEY_FRAMES as LEARN
from components.pages.learn.state import OFFERED, LearnState
from components.runtime.scheduling import ADMITTED
from tests.dashboard import opened, server

PIN = "pin=0.5,1,1e6,fixed-size,total,discrete"
EXPLORED = [
    (EXPLORER, query, slider)
    for query, sliders in {
        f"compare=regime&{PIN}": "p0 w N",
        "view=cumulative&also=psi&N=50": "p0 w",
        "view=slope&axes=linear": "p0",
        "observed=sample&N=1e6&hold=rate": "p0 n N",
        "observed=bulk&N=1e9&subclone=0.5": "founder",
        "observed=bulk&N=1e9&subclone_by=growth&view=cumulative&birth=1": "onset p0",
    }.items()
    for slider in sliders.split()
]
TAUGHT = [
    (LEARN, f"lesson={lesson}&step={step}&answer=1&revealed={revealed}", control.name)
    for lesson, step in ALL_STEPS
    if not step_of(LearnState(lesson=lesson, step=step)).points  # a summary repeats a plot
    for offers in [step_of(LearnState(lesson=lesson, step=step)).offers]
    for revealed in (["no", "yes"] if "reveal" in offers else ["no"])
    for control in OFFERED
    if control.name in offers and isinstance(control, Number) and control.name != "tumor"
]


def test_a_text_keeps_the_unrounded_values_of_its_numbers():
    text = "1/j²: " + fill("{} of {}.", percent(0.12345), join(" or ", [rounded(1.5e7), "few"]))
    for same in (text, copy.deepcopy(text)):
        assert same == "1/j²: 12.3% of 1.5×10⁷ or few."
        assert same.words == ["1/j²: ", "% of ", " or few."]
        assert [numeral.value for numeral in same.numerals] == pytest.approx([12.345, 1.5e7])


@pytest.mark.parametrize(
    ("key_frames", "query", "slider"),
    EXPLORED + TAUGHT,
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_no_number_that_follows_a_slider_is_part_of_the_wording(key_frames, query, slider):
    """An f-string around such a number would fail this: each step would be another wording."""
    with server.test_request_context(environ_overrides={ADMITTED: True}):
        frames = json.loads(key_frames.of(slider, key_frames.form.link.state(query), Look()))
    interpolated = {track["id"] for track in frames["tracks"] if len(track["keys"]) > 1}
    stepwise = {track["id"] for track in frames["tracks"]} - interpolated
    assert not stepwise or len(frames["numbers"]) < 70  # a frame for every step
    wordings = {}
    for track in (track for track in frames["tracks"] if track["id"] in interpolated):
        wording = "{}".join(track["words"])
        part = track["id"], track.get("place"), re.sub(r"\d[\d.×⁻⁰¹²³⁴⁵⁶⁷⁸⁹\u202f]*", "", wording)
        wordings.setdefault(part, set()).add(wording)
    assert [sorted(found)[:2] for found in wordings.values() if len(found) > 1] == []


@pytest.mark.parametrize(("query", "only_scales"), [("", True), ("observed=bulk&clonal=9", False)])
def test_a_plot_that_only_scales_gets_three_key_frames(query, only_scales):
    with server.test_request_context():
        frames = json.loads(EXPLORER.of("w", EXPLORER.form.link.state(query), Look()))
    most = max(len(track["keys"]) for track in frames["tracks"] if track["kind"] == "series")
    assert (most == 3) == only_scales


@pytest.mark.parametrize(
    ("query", "parameters"),
    [
        ("p0=0.9&w=2&N=50", "w = 2, N = 50, fixed-size, total, discrete."),
        (
            "p0=0.9&w=2&N=50&hold=rate&observed=sample&n=9",
            "w/q₀ = 20, N = 50, fixed-size, total, discrete; 9 sampled cells.",
        ),
    ],
)
def test_a_slide_names_the_parameters_that_its_slider_leaves_alone(query, parameters):
    assert f"<small>\n  {parameters}" in opened("", query).download("slide-button")
