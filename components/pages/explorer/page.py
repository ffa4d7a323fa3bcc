"""The explorer's layout and callbacks."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import ClientsideFunction, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from sfs_core.parsing import FIELDS

from ...charts import downloads
from ...charts.card import card, drawn, plot, plot_outputs, workspace
from ...charts.chart import Chart
from ...charts.figure import Look
from ...controls.base import Props
from ...controls.buttons import button, clicks
from ...controls.fold import fold
from ...controls.form import LOOK
from ...controls.model import MUTATION, P0, POPULATION, PRESETS, REGIME, N, W
from ...display.glossary import explained
from ...display.notation import described, rounded
from ...motion import KeyFrames, Picture, live_text
from ...motion.slide import slide
from ...plots.spectrum import state
from ...plots.spectrum.curves import models_to_solve
from ...plots.spectrum.spectrum_chart import observation_caption, spectrum_chart
from ...plots.spectrum.state import SpectrumState
from ...plots.spectrum.summary_charts import burden_ratio_chart, phi_chart
from ...runtime.scheduling import heavy_work
from .. import Page
from . import rates, readouts
from .form import FORM
from .formulas import formula

_INTRODUCTION = (
    "This {spectrum} counts a tumor’s mutations by how many cells carry them: most are in a few "
    "cells (left), and few are in many (right). Cell death bends the curve, so sequencing can "
    "reveal how many cells died while the tumor grew. "
)
_SUGGESTION = "Try it: drag p₀ to 0, and the bend disappears. "
_PHI_TEXT = (
    "{φ} is the fraction of all mutations that are {singletons}, in just one cell. The more cells "
    "die, the lower φ is, whatever the mutation rate. So if every cell is sequenced, φ reveals "
    "{p₀}. This plot is always of all living cells, at a {fixed time}."
)
_BURDEN_TEXT = (
    "The {1/j²} law suggests that a tumor has {w/q₀} times {N} mutations. The true number, the "
    "{burden}, is smaller, and the more so the more cells die. This plot is always of all living "
    "cells, at a {fixed time}."
)
_TITLE = "The expected site frequency spectrum of a neutrally growing tumor"
_MAX_LIGHT_DEPTH = 500  # key frames for a greater sequencing depth are heavy work
_WHILE_MOVING = "Approximate · interpolated while the slider moves"
_GRAPHS = ("spectrum-graph", "phi-graph", "burden-graph")


def layout() -> Component:
    sidebar = [
        html.Div([*FORM.layout(PRESETS), FORM.reset_button()], className="presets"),
        *FORM.layout(P0, W, N, REGIME, POPULATION, state.OBSERVED, *state.OBSERVING),
        html.Div(
            [button("Pin this curve", "pin-button", css_class="wide"), *FORM.layout(state.PINS)]
        ),
        fold(
            "more-settings",
            "Mutation model, rates and comparisons",
            *FORM.layout(MUTATION, state.COMPARE),
            rates.layout(*FORM.layout(state.BIRTH)),
        ),
    ]
    as_slide = downloads.entry("slide-button", "Slide", "HTML with a working slider")
    above = [*FORM.layout(state.VIEW, state.AXES), downloads.buttons("spectrum-graph", as_slide)]
    below = [
        *FORM.layout(state.OVERLAYS),
        live_text("badge", "span", "badge"),
        button("Formula and error bound", "formula-button", css_class="quiet"),
    ]
    peaks = state.SUBCLONE_BY, state.SUBCLONE, state.FOUNDER, *state.SELECTION, state.CLONAL
    forget = button("Remove your data", "forget-button", css_class="quiet")
    own_data = [*FORM.layout(state.HOLD), forget, dcc.Store("own-data")]
    lessons = html.A("New to this? Start with the lessons.", href="./learn")
    introduction = [*explained(_INTRODUCTION), html.B(_SUGGESTION), lessons]
    spectrum = html.Section(
        [
            html.P(introduction, className="introduction"),
            html.Div(above, className="bar views"),
            plot("spectrum-graph"),
            html.Div(FORM.layout(state.CALLED, *peaks), className="sliders"),
            html.Div(own_data, id="own-data-bar", className="bar", hidden=True),
            html.Div(below, className="bar"),
            live_text("sentence", css_class="sentence"),
            readouts.layout(),
            *KEY_FRAMES.stores(),
        ],
        className="card main follows",
    )
    summaries = [
        card(
            "phi-graph",
            "Singleton share, φ",
            html.P(explained(_PHI_TEXT)),
            *FORM.layout(state.ALSO),
        ),
        card("burden-graph", "Burden ratio", html.P(explained(_BURDEN_TEXT))),
    ]
    return workspace(sidebar, spectrum, summaries)


def chart(graph: str, current: SpectrumState) -> Chart:
    if graph == "spectrum-graph":
        return spectrum_chart(current.as_drawn())
    if graph == "phi-graph":
        return phi_chart(current.model, "psi" in current.also)
    return burden_ratio_chart(current.model)


@callback(
    output=[
        FORM.outputs,
        plot_outputs("spectrum-graph"),
        {id: Output(id, "text") for id in readouts.IDS},
    ],
    inputs={"controls": FORM.inputs, "look": LOOK},
)
def draw_spectrum(controls: Props, look: Props) -> list[Any]:
    current, shown = FORM.update(controls)
    texts = {id: write() for id, write in readouts.writers(current).items()}
    return [shown, drawn(chart("spectrum-graph", current), look), texts]


@callback(
    output=[plot_outputs("phi-graph"), plot_outputs("burden-graph")], inputs=[FORM.query, LOOK]
)
def draw_over_p0(query: str, look: Props) -> list[Any]:
    current = FORM.link.state(query)
    shown = _shown_graphs(current)
    return [drawn(chart(graph, current) if graph in shown else None, look) for graph in _GRAPHS[1:]]


def _shown_graphs(current: SpectrumState) -> tuple[str, ...]:
    return _GRAPHS if "burden" in current.also else _GRAPHS[:2]


@callback(
    output=downloads.DIALOG,
    inputs={"pressed": clicks("formula-button"), "controls": FORM.states},
    prevent_initial_call=True,
)
def show_formula(pressed: int, controls: Props) -> list[Any]:
    if not pressed:
        raise PreventUpdate
    current = FORM.latest(controls).as_drawn()
    return downloads.dialog(*formula(current, readouts.accuracy(current)))


@callback(
    output=downloads.FILE,
    inputs={"pressed": clicks("slide-button"), "controls": FORM.states},
    prevent_initial_call=True,
)
def download_slide(pressed: int, controls: Props) -> Props:
    if not pressed:
        raise PreventUpdate
    current = replace(FORM.latest(controls), also=())
    plotted, frames = chart(_GRAPHS[0], current), KEY_FRAMES.of(P0.name, current, Look())
    parameters = _fixed_on_slide(current.as_drawn())
    text = slide(_GRAPHS[0], plotted, frames, P0, current.p0, title=_TITLE, parameters=parameters)
    return {"content": text, "filename": "sfs-slide.html", "type": "text/html"}


def _fixed_on_slide(current: SpectrumState) -> str:
    """The parameters that stay as they are while the slide's slider moves p0."""
    moving = ("p0", "w") if current.hold else ("p0",)
    fixed = described(current.model, [field for field in FIELDS if field not in moving])
    held = f"w/q₀ = {rounded(current.w / current.model.q0)}, " if current.hold else ""
    return held + fixed + observation_caption(current)


def _moving(current: SpectrumState, slider: str) -> Picture:
    """What follows a slider. ψ takes fifty solves for each N, so it does not follow N's slider."""
    depth = max(one.depth for one in (current, *current.drawn_pins.values()))
    if current.observed == "bulk" and depth > _MAX_LIGHT_DEPTH:
        heavy_work()
    complete = not (slider == "N" and "psi" in current.also)
    graphs = [graph for graph in _shown_graphs(current) if complete or graph != "phi-graph"]
    charts = {graph: partial(chart, graph, current) for graph in graphs}
    texts = readouts.writers(current) | {"badge": lambda: _WHILE_MOVING}
    if current.hold and slider == "p0":
        texts["w-box"] = lambda: rounded(current.w)
    # Every number has a kink where the sample grows to the whole tumor.
    return Picture({**charts, **texts}, complete, piece=current.partly_observed)


clientside_callback(
    ClientsideFunction("sfs", "ownData"), Output("own-data", "data"), clicks("forget-button")
)
KEY_FRAMES = KeyFrames(FORM, _moving, models_to_solve)
downloads.offer(FORM, _GRAPHS, chart)

PAGE = Page("Explore", "How cell death shapes a tumor’s mutations", FORM, layout)
