"""Puts the application together."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from dash import Dash
from flask import Flask

from .. import api, cache
from ..hosting.admission import Admission
from ..hosting.callbacks import MAX_LIGHT_REQUEST_BYTES, guard_callbacks, reraise
from ..hosting.errors import explain_errors
from ..hosting.headers import protect
from ..hosting.paths import refuse_unknown_paths, serve_under
from ..hosting.static import StaticFiles, asset_addresses
from ..pages import Page
from ..pages.data.page import PAGE as DATA
from ..pages.estimate.page import PAGE as ESTIMATE
from ..pages.explorer.page import PAGE as EXPLORER
from ..pages.growth.page import PAGE as GROWTH
from ..pages.homework.page import PAGE as HOMEWORK
from ..pages.learn.page import PAGE as LEARN
from ..pages.paper.page import PAGE as PAPER
from ..pages.simulate.page import PAGE as SIMULATE
from ..runtime.settings import Settings, read_settings
from ..runtime.temporary_folder import TemporaryFolder
from . import layout

# In the order of the header's links
PAGES: tuple[Page, ...] = (
    EXPLORER,
    LEARN,
    HOMEWORK,
    GROWTH,
    SIMULATE,
    ESTIMATE,
    DATA,
    PAPER,
)

_ASSETS = Path(__file__).resolve().parents[2] / "assets"


def create_app(settings: Settings | None = None, pages: Sequence[Page] = PAGES) -> Dash:
    """Create the application. Without `settings`, they are read from the environment.

    Dash gives the pages' callbacks to the first app that serves, so a process can serve only one.
    """
    settings = settings or read_settings()
    server = Flask(__name__, static_folder=None)
    server.config.update(SETTINGS=settings, MAX_CONTENT_LENGTH=MAX_LIGHT_REQUEST_BYTES)
    server.config["COMPRESS_ZSTD_LEVEL"] = 1  # Higher levels gain little on numbers.
    app = Dash(
        __name__,
        server=cast(Any, server),  # Dash's annotation leaves Flask out
        assets_folder=str(_ASSETS),
        requests_pathname_prefix=f"{settings.path_prefix}/" if settings.path_prefix else None,
        routes_pathname_prefix="/" if settings.path_prefix else None,
        title=layout.NAME,
        update_title=None,
        index_string=layout.index_string(asset_addresses(_ASSETS), settings.heavy_seconds),
        hooks=layout.HOOKS,
        on_error=reraise,
        include_assets_files=False,
        compress=True,
        enable_mcp=False,
        suppress_callback_exceptions=True,  # each page brings its own controls
    )
    layout.install(app, pages)
    server.register_blueprint(api.routes, url_prefix=f"{app.config.routes_pathname_prefix}api/v1")
    _host(app, settings, {page.path for page in pages})
    return app


def _host(app: Dash, settings: Settings, paths: set[str]) -> None:
    server, folder = app.server, TemporaryFolder()
    # Debugging would show internals to visitors, so it stays off whatever the environment says.
    server.debug = False
    app.enable_dev_tools(debug=False, dev_tools_ui=False, dev_tools_hot_reload=False)
    server.extensions["folder"] = folder
    cache.attach(server, settings, folder)
    Admission(server, settings, folder)
    StaticFiles(app, _ASSETS)
    guard_callbacks(server)
    explain_errors(server)
    refuse_unknown_paths(server, paths)
    protect(server, app.csp_hashes(), settings.embed_in)
    if settings.path_prefix:
        serve_under(server, settings.path_prefix, paths)
