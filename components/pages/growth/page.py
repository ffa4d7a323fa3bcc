"""The growth page's layout and callbacks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from dash import ClientsideFunction, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

import sfs_core as sfs

from ...charts import downloads
from ...charts.card import drawn, plot, plot_outputs, workspace
from ...charts.chart import Chart, Column
from ...controls.base import Props
from ...controls.buttons import button, clicks
from ...controls.form import LOOK
from ...controls.model import P0, W
from ...controls.run import SEED
from ...display.glossary import explained
from ...jobs import simulated_data
from ...jobs.runner import Runner
from ...motion import KeyFrames, Picture, live_text
from ...plots.history import simulation
from ...plots.history.growth_chart import growth_chart
from ...plots.history.scenarios import EPOCHS, SCENARIO, SCENARIOS
from ...plots.history.spectrum_chart import spectrum_chart
from ...plots.history.state import (
    AXES,
    OVERLAYS,
    PINS,
    SCENARIO_CONTROLS,
    SIZES,
    TUMORS,
    VIEW,
    HistoryState,
)
from ...plots.history.tumor import REGIME, SAMPLED, N
from ...plots.spectrum.own_data import OwnData
from ...plots.spectrum.state import OBSERVED, SEQUENCING
from ...runtime.scheduling import heavy_work
from .. import Page
from . import readouts
from .form import FORM
from .formulas import formula

GROWTH_GRAPH, SPECTRUM_GRAPH = "growth-graph", "history-graph"
_WHILE_MOVING = "Approximate · interpolated while the slider moves"
_MAX_LIGHT_EPOCHS = 20  # over the tumor and its pins; more epochs are heavy work
_SMALLEST_MOVING = 1e-300

RUNNER = Runner(FORM, simulation.job, "tumor")


def layout() -> Component:
    stories = [
        html.P(explained(scenario.story), id=f"{key}-story", className="story")
        for key, scenario in SCENARIOS.items()
    ]
    plots = [
        _panel(GROWTH_GRAPH, "Growth", *FORM.layout(SIZES)),
        _panel(SPECTRUM_GRAPH, "Spectrum", *FORM.layout(VIEW, AXES)),
    ]
    simulating = [
        *FORM.layout(TUMORS, SEED),
        *RUNNER.layout(),
        button("Remove simulated tumors", "unsimulate-button", css_class="quiet"),
    ]
    forget = button("Remove your data", "growth-forget-button", css_class="quiet")
    below = [
        *FORM.layout(OVERLAYS),
        live_text("growth-badge", "span", "badge"),
        button("Formula", "growth-formula-button", css_class="quiet"),
    ]
    main = [
        html.Div([*FORM.layout(SCENARIO), FORM.reset_button()], className="bar scenarios"),
        *stories,
        html.Div(plots, className="side-by-side"),
        *FORM.layout(EPOCHS),
        html.Div(simulating, id="simulation-bar", className="boxes"),
        html.Div([forget, dcc.Store("growth-own-data")], id="growth-data-bar", className="bar"),
        html.Div(below, className="bar"),
        live_text("growth-sentence", css_class="sentence"),
        html.P(id="growth-warnings", className="caution"),
        readouts.layout(),
        *KEY_FRAMES.stores(),
    ]
    return workspace(_sidebar(), html.Section(main, className="card main follows"))


def _sidebar() -> list[Any]:
    changes = [control for control in SCENARIO_CONTROLS if control is not EPOCHS]
    edit = button("Edit these epochs as a table", "to-table-button", css_class="quiet")
    buttons = [
        button("Pin this curve", "growth-pin-button"),
        button("Simulate tumors", "simulate-button"),
    ]
    return [
        html.Div([*FORM.layout(*changes), edit], className="scenario-controls"),
        *FORM.layout(P0, W, N, OBSERVED, SAMPLED, *SEQUENCING),
        html.Div(
            [
                html.Div(buttons, className="button-pair"),
                html.Div(id="buttons-note", className="control-note"),
                *FORM.layout(PINS),
            ]
        ),
        *FORM.layout(REGIME),
    ]


def _panel(graph: str, title: str, *controls: Any) -> Component:
    more = [simulated_data.entry(FORM)] if graph == SPECTRUM_GRAPH else []
    bar = html.Div([html.H2(title), *controls, downloads.buttons(graph, *more)], className="bar")
    return html.Div([bar, plot(graph)], id=f"{graph}-panel")


@callback(
    output={
        "run": RUNNER.outputs,
        "plots": [plot_outputs(GROWTH_GRAPH), plot_outputs(SPECTRUM_GRAPH)],
        "texts": {id: Output(id, "text") for id in readouts.IDS},
        "warnings": Output("growth-warnings", "children"),
    },
    inputs={"run": RUNNER.inputs, "look": LOOK, "own_data": FORM.browser_fields["own_data"][0]},
)
def draw(run: Props, look: Props, own_data: object) -> dict[str, Any]:
    if _epochs(FORM.link.state(run["query"])) > 5 * _MAX_LIGHT_EPOCHS:
        heavy_work()
    state, progress, shown = RUNNER.step(run)
    state = replace(state, own_data=OwnData.of(own_data))
    return {
        "run": shown,
        "plots": [drawn(growth_chart(state), look), drawn(spectrum_chart(state, progress), look)],
        "texts": {id: write() for id, write in readouts.writers(state).items()},
        "warnings": " ".join(readouts.warnings(state)),
    }


@callback(
    output=downloads.DIALOG,
    inputs={"pressed": clicks("growth-formula-button"), "controls": FORM.states},
    prevent_initial_call=True,
)
def show_formula(pressed: int, controls: Props) -> list[Any]:
    if not pressed:
        raise PreventUpdate
    return downloads.dialog(*formula(FORM.latest(controls)))


def _downloaded(graph: str, state: HistoryState, sums: object) -> Chart:
    if graph == GROWTH_GRAPH:
        return growth_chart(state)
    return spectrum_chart(state, RUNNER.progress(state, sums))


def _data_source(state: HistoryState) -> simulated_data.Source:
    suggested: Props = {"seed": state.seed, "depth": state.depth, "purity": state.purity}
    if state.bulk:
        suggested["format"] = "reads"
    elif state.sample:
        suggested["sample"] = state.sample
    return simulated_data.Source(state.history, suggested)


def _epochs(state: HistoryState) -> int:
    tumors = (state, *(pin.tumor for pin in state.pin))
    return sum(len(tumor.all_survivors.epochs) for tumor in tumors)


def _moving(state: HistoryState, _slider: str) -> Picture:
    """What follows a slider. Simulated tumors cannot, and are redrawn when the slider pauses."""
    tumors = (state, *(pin.tumor for pin in state.pin))
    if any(tumor.history.N for tumor in tumors) or _epochs(state) > _MAX_LIGHT_EPOCHS:
        heavy_work()
    charts: dict[str, Callable[[], Chart]] = {
        GROWTH_GRAPH: partial(growth_chart, state),
        SPECTRUM_GRAPH: lambda: _without_zeros(spectrum_chart(state)),
    }
    texts = readouts.writers(state) | {"growth-badge": lambda: _WHILE_MOVING}
    return Picture({**charts, **texts}, complete=not state.tumors)


def _without_zeros(chart: Chart) -> Chart:
    """An epoch's curve underflows to zero, whose logarithm the browser could not interpolate."""
    series = [replace(s, y=Column(s.y.values.clip(_SMALLEST_MOVING))) for s in chart.series]
    return replace(chart, series=series)


def _models_to_solve(state: HistoryState) -> list[tuple[sfs.Model, int | None]]:
    return [(state.start, state.sample)] if state.regime_drawn == "fixed-size" else []


FORM.register()
clientside_callback(
    ClientsideFunction("sfs", "ownData"),
    Output("growth-own-data", "data"),
    clicks("growth-forget-button"),
)
KEY_FRAMES = KeyFrames(FORM, _moving, _models_to_solve)
downloads.offer(FORM, [GROWTH_GRAPH, SPECTRUM_GRAPH], _downloaded, RUNNER.sums)
simulated_data.offer(FORM, _data_source)

PAGE = Page("Growth", "Growth that slows or is treated", FORM, layout)
