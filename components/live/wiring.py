"""Connects the pages to the browser: a route for the lanes, and callbacks for the controls."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component
from flask import Response, request
from werkzeug.exceptions import BadRequest, NotFound, RequestEntityTooLarge

from ..charts.figure import Json
from ..heavy import heavy_work, light_turn
from ..settings import current_settings
from . import lanes, wire
from .page import Page
from .request import Request, parse_request

_LANES: dict[str, Callable[[Page[Any], Request], Json]] = {
    "view": lanes.view,
    "detail": lanes.detail,
    "ask": lanes.ask,
}


def starter(page: Page[Any]) -> list[Component]:
    """Starts the lanes when it reaches the browser."""
    return [dcc.Store("page-path", data=page.path), dcc.Store("page-started")]


def register(app: Dash, pages: Sequence[Page[Any]]) -> None:
    by_path = {page.path: page for page in pages}

    # A round trip through Dash's own callbacks costs the browser as much as drawing the plot.
    def answer(lane: str) -> Response:
        if lane not in _LANES:
            raise NotFound("there is no such lane")
        if "files" in request.args:
            _expect_files()
        sent = parse_request(wire.received(), with_files="files" in request.args)
        if sent.page not in by_path:
            raise BadRequest("page must be the path of a page")
        with light_turn():
            return wire.response(_LANES[lane](by_path[sent.page], sent))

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


def _expect_files() -> None:
    """They are admitted before they are read, so that few are in memory at once."""
    megabytes = current_settings().upload_megabytes
    request.max_content_length = int(1.35e6 * megabytes)  # base64 adds a third
    if (request.content_length or 0) > request.max_content_length:
        raise RequestEntityTooLarge(f"files must be at most {megabytes} MB in all")
    heavy_work()
