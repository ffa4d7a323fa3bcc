"""Which steps of a slider get a key frame, and the callback that sends them."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache as once
from itertools import pairwise
from typing import Any, Generic

import dash
import orjson
from dash import Input, Output, dcc

import sfs_core as sfs
from sfs_core.checks import choice

from .. import cache
from ..charts.chart import Chart
from ..charts.figure import Json, Look
from ..controls.base import Props
from ..controls.form import LOOK, Form
from ..controls.link import PageState
from ..controls.number import Number
from ..controls.slider import Slider
from .tracks import Frame, frame_of, only_scales, tracks

_MAX_FRAMES = 70


@dataclass(frozen=True)
class Picture:
    """A builder for each chart and text that follows a slider, by its graph's or `live_text` id."""

    builders: Mapping[str, Callable[[], Chart | str]] = field(default_factory=dict)
    complete: bool = True  # if not, the page is redrawn whenever the slider pauses
    piece: int = 0  # numbers are not interpolated between pictures that differ in this


@dataclass(frozen=True)
class KeyFrames(Generic[PageState]):
    form: Form[PageState]
    picture: Callable[[PageState, str], Picture]  # called with the state and the slider's name
    # The models and sample sizes that a picture needs, which are cheaper to solve all at once
    spectra: Callable[[PageState], Iterable[tuple[sfs.Model, int | None]]] = lambda _: ()

    def __post_init__(self) -> None:
        id = self.form.id
        look = dash.State(LOOK.component_id, "data")
        inputs = {"grabbed": Input(id("grabbed"), "data"), "held": self.form.states, "look": look}
        frames = Output(id("frames"), "data")
        dash.callback(output=frames, inputs=inputs, prevent_initial_call=True)(self._answer)
        receive = dash.ClientsideFunction("sfs", "receiveFrames")
        dash.clientside_callback(receive, Input(id("frames"), "data"), prevent_initial_call=True)

    def stores(self) -> list[Any]:
        return [dcc.Store(self.form.id("grabbed")), dcc.Store(self.form.id("frames"))]

    def _answer(self, grabbed: str, held: Props, look: object) -> str:
        return self.of(grabbed, self.form.latest(held), Look.of(look))

    def of(self, grabbed: str, state: PageState, look: Look) -> str:
        """The grabbed slider's key frames, as JSON text, which Dash passes on unparsed."""
        controls = self.form.controls
        sliders = {c.name: c.slider for c in controls if isinstance(c, Number) and c.slider}
        choice("the slider", grabbed, tuple(sliders))
        slider = sliders[grabbed]
        # A user's data are never cached.
        if any(getattr(state, name) for name in self.form.browser_fields):
            return self._as_json(slider, state, look)
        # Key frames do not depend on the slider's position, so it is left out of the cache's key.
        state = self.form.moved(state, grabbed, slider.numbers[0])
        key = f"frames {self.form.name} {grabbed} {state} {look}"
        kept = cache.get_or_compute(key, lambda: {"json": self._as_json(slider, state, look)})
        return str(kept["json"])

    def _as_json(self, slider: Slider, state: PageState, look: Look) -> str:
        name, keys = slider.allowed.field, slider.key_frames
        moved = once(lambda number: self.form.moved(state, name, number))
        picture = once(lambda number: self.picture(moved(number), name))
        solved = keys[:1] if name == "w" else keys  # w only scales a spectrum
        with cache.coarse_spectra(case for key in solved for case in self.spectra(moved(key))):
            ids = picture(keys[0]).builders
            moving = [track for id in ids for track in _tracks_of(id, picture, slider, look)]
        plain = {"slider": name, "numbers": slider.numbers, "coordinates": slider.coordinates}
        whole = plain | {"tracks": moving, "complete": picture(keys[0]).complete}
        return orjson.dumps(whole, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _tracks_of(
    id: str, picture: Callable[[float], Picture], slider: Slider, look: Look
) -> list[Json]:
    def frames_at(numbers: Iterable[float]) -> dict[float, Frame]:
        return {n: frame_of(picture(n).builders[id](), look, picture(n).piece) for n in numbers}

    keys = slider.key_frames
    frames = frames_at(probes := (keys[0], keys[len(keys) // 2], keys[-1]))
    coordinates = [*map(slider.scale.coordinate, probes)]
    if len(frames) == 3 and only_scales([*frames.values()], coordinates):
        return [track | {"id": id} for track in tracks(list(frames.items()), slider.scale)]
    wanted = [number for number in keys if number not in frames] or keys
    while wanted and len(frames) < _MAX_FRAMES:
        frames |= frames_at(wanted)
        wanted = _midpoints_of_changes(frames, slider.distinct)
    ordered = sorted(frames.items())
    # If every step has its own frame, there is nothing to interpolate.
    runs = [[one] for one in ordered] if len(frames) == len(slider.distinct) else [ordered]
    return [track | {"id": id} for run in runs for track in tracks(run, slider.scale)]


def _midpoints_of_changes(frames: dict[float, Frame], numbers: list[float]) -> list[float]:
    """One round of bisection, to find the steps at which a part appears, goes or is reworded."""
    indices = sorted(bisect_left(numbers, number) for number in frames)
    return [
        numbers[(left + right) // 2]
        for left, right in pairwise(indices)
        if right > left + 1 and frames[numbers[left]].keys() != frames[numbers[right]].keys()
    ]
