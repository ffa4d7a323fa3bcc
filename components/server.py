"""Puts the application together."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from dash import Dash
from flask import Flask, Response, abort, request

from . import api, cache, shell
from .data.page import PAGE as DATA
from .estimate.page import PAGE as ESTIMATE
from .explorer.page import PAGE as EXPLORER
from .live import wiring
from .live.page import Page
from .simulate.page import PAGE as SIMULATE

PAGES: tuple[Page[Any], ...] = (EXPLORER, SIMULATE, ESTIMATE, DATA)

_ASSETS = Path(__file__).resolve().parent.parent / "assets"
_LARGEST_REQUEST = 1_000_000


def create_app() -> Dash:
    server = Flask(__name__, static_folder=None)
    server.config["MAX_CONTENT_LENGTH"] = _LARGEST_REQUEST
    cache.attach(server)
    app = Dash(
        __name__,
        server=cast(Any, server),  # Dash's annotation leaves Flask out
        assets_folder=str(_ASSETS),
        title=shell.NAME,
        update_title=None,
        index_string=shell.index_string(),
        compress=True,
        health_endpoint="healthz",
        suppress_callback_exceptions=True,  # each page brings its own controls
    )
    shell.install(app, PAGES)
    wiring.register(app, PAGES)
    server.register_blueprint(api.routes, url_prefix=f"{app.config.routes_pathname_prefix}api/v1")
    _refuse_unknown_paths(server)
    _keep_requests_home(server, app.csp_hashes())
    return app


def _refuse_unknown_paths(server: Flask) -> None:
    """Dash would answer any path with the page and a 200."""
    known = {page.path for page in PAGES}

    @server.before_request
    def refuse() -> None:
        if str(request.endpoint).endswith("<path:path>") and (
            (request.view_args or {}).get("path") not in known
        ):
            abort(404)


def _keep_requests_home(server: Flask, script_hashes: Sequence[str]) -> None:
    """Have the browser refuse any request to another server."""
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:"
    )

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Referrer-Policy"] = "same-origin"
        return response
