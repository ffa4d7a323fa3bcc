"""A plot's place on a page, and its buttons."""

from collections.abc import Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ..controls.buttons import aria, button

_CONFIG: Any = {
    "showSendToCloud": False,
    "displaylogo": False,
    "modeBarButtons": [["zoom2d", "pan2d", "autoScale2d", "resetScale2d"]],
}
_BLANK = {
    "data": [],
    "layout": {
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
    },
}


def plot(graph: str) -> Component:
    drawing = dcc.Graph(id=graph, figure=_BLANK, config=_CONFIG, responsive=True, className="graph")
    working = html.Div("Computing…", className="working")
    words = html.Figcaption(id=f"{graph}-summary", className="spoken")
    return html.Figure([drawing, working, words], className="plot")


def downloads(graph: str) -> Component:
    files = [
        button(kind, label=f"Download as {kind}", look="quiet", ask=kind.lower(), graph=graph)
        for kind in ("SVG", "PNG", "CSV")
    ]
    code = button("Show code", look="quiet", ask="code", graph=graph)
    return html.Div([*files, code], className="downloads")


def card(graph: str, title: str, *below: Any) -> Component:
    """A secondary plot, which a page's `detail` draws."""
    bar = html.Div([html.H2(title), downloads(graph)], className="bar")
    return html.Section(
        [bar, plot(graph), *below], id=f"{graph}-card", className="card follows-detail"
    )


def workspace(
    controls: Sequence[Component], main: Component, *rows: Sequence[Component]
) -> Component:
    """The sidebar beside a main card, with rows of smaller cards under that."""
    below = html.Div([html.Div(list(row), className="row") for row in rows], className="rows")
    return html.Div(
        [html.Aside(list(controls), className="card", **aria(label="Settings")), main, below],
        className="workspace",
    )
