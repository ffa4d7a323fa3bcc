"""Connects the pages to the browser: a route for the lanes, and callbacks for the controls."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component
from flask import Response, request
from plotly.io.json import to_json_plotly
from werkzeug.exceptions import BadRequest, NotFound

from sfs_core.reading.detect import DEFAULT_MEGABYTES

from ..charts.figure import Json
from . import lanes
from .page import Page
from .request import Request, parse_request

_LANES: dict[str, Callable[[Page[Any], Request], Json]] = {
    "view": lanes.view,
    "detail": lanes.detail,
    "ask": lanes.ask,
}
_LARGEST_WITH_FILES = int(1.35e6 * DEFAULT_MEGABYTES)  # base64 adds a third
_PRIVATE = {"Cache-Control": "no-store"}


def starter(page: Page[Any]) -> list[Component]:
    """Starts the lanes when it reaches the browser."""
    return [dcc.Store("page-path", data=page.path), dcc.Store("page-started")]


def register(app: Dash, pages: Sequence[Page[Any]]) -> None:
    by_path = {page.path: page for page in pages}

    # A round trip through Dash's own callbacks costs the browser as much as drawing the plot.
    def answer(lane: str) -> Response:
        if lane not in _LANES:
            raise NotFound
        if "files" in request.args:
            request.max_content_length = _LARGEST_WITH_FILES
        sent = parse_request(request.get_json())
        if sent.page not in by_path:
            raise BadRequest("page must be the path of a page")
        reply = _LANES[lane](by_path[sent.page], sent)
        return Response(to_json_plotly(reply), mimetype="application/json", headers=_PRIVATE)

    app.server.post(f"{app.config.routes_pathname_prefix}_live/<lane>")(answer)

    # Only a callback with an output runs when its page arrives.
    start = ClientsideFunction("live", "start")
    app.clientside_callback(start, Output("page-started", "data"), Input("page-path", "data"))
    inputs = {name for page in pages for control in page.controls for name in control.inputs()}
    for name in sorted(inputs):
        # Sliders and boxes change at every step of a drag, so live.js watches them directly.
        if not name.endswith(("-slider", "-input")):
            app.clientside_callback(ClientsideFunction("live", "changed"), Input(name, "value"))
    for graph in sorted({graph for page in pages for graph in page.pointers}):
        app.clientside_callback(ClientsideFunction("live", "pointed"), Input(graph, "hoverData"))
