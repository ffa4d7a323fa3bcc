"""What surrounds every page: the document, the header, notices, the dialog and the credit."""

from collections.abc import Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, html
from dash.development.base_component import Component
from flask import Response, request
from werkzeug.exceptions import BadRequest

from . import palette
from .controls.buttons import aria, button
from .live import wire, wiring
from .live.page import Page

NAME = "SFS Explorer"

_CREDIT = (
    "The model and its exact spectra are from Gunnarsson, Leder and Foo, “Exact site frequency "
    "spectra of neutrally evolving tumors: a transition between power laws reveals a signature of "
    "cell viability”, Theoretical Population Biology, 2021. It assumes neutral mutations, "
    "exponential growth, a constant mutation rate and no site mutating twice. For research and "
    "teaching, not for clinical decisions."
)
_OFFLINE = "No answer from the server. Trying again…"
_WAITING = "The server is busy with other people’s heavy work. Trying again…"


def index_string(assets: Sequence[str]) -> str:
    """`assets` are the addresses of our own files."""
    styles = "".join(f'<link rel="stylesheet" href="{a}">' for a in assets if ".css" in a)
    scripts = "".join(f'<script src="{a}"></script>' for a in assets if ".js" in a)
    [icon] = (address for address in assets if "icon.svg" in address)
    return f"""<!DOCTYPE html>
<html lang="en">
  <head>
    {{%metas%}}
    <title>{{%title%}}</title>
    <link rel="icon" href="{icon}">
    <style>{palette.css_variables()}</style>
    {{%css%}}{styles}
  </head>
  <body>
    <noscript>{NAME} needs JavaScript.</noscript>
    {{%app_entry%}}
    <div hidden>{{%config%}}{scripts}{{%scripts%}}{{%renderer%}}</div>
  </body>
</html>"""


def install(app: Dash, pages: Sequence[Page[Any]]) -> None:
    """The document is empty. It fetches the layout of its own page, and of no other."""
    app.layout = html.Div(id="page")
    arrive = ClientsideFunction("live", "arrive")
    app.clientside_callback(arrive, Output("page", "children"), Input("page", "id"))
    by_path = {page.path: page for page in pages}

    def show_page() -> Response:
        if not (page := by_path.get(request.args.get("path", ""))):
            raise BadRequest("path must be the path of a page")
        children = [
            html.A("Skip to the content", href="#content", className="skip"),
            _header(pages, page),
            _notices(),
            html.Main(page.layout(), id="content", tabIndex=-1),
            html.Footer(_CREDIT),
            _dialog(),
            html.Div(id="tip", hidden=True, **aria(hidden="true")),
            *wiring.starter(page),
        ]
        title = f"{page.title} · {NAME}" if page.path else NAME
        return wire.response({"title": title, "children": children})

    app.server.get(f"{app.config.routes_pathname_prefix}_live/page")(show_page)


def _header(pages: Sequence[Page[Any]], current: Page[Any]) -> Component:
    return html.Header(
        [
            html.H1([html.Img(src="assets/icon.svg", alt=""), NAME]),
            html.Nav([_link(page, page is current) for page in pages], **aria(label="Pages")),
            html.P(current.tagline),
            button("Copy link", copy="link"),
            button(html.Span(className="theme-icon"), label="Switch light and dark", do="theme"),
        ]
    )


def _link(page: Page[Any], current: bool) -> Component:
    """Relative, so that it holds under any path prefix. live.js adds the shared fields."""
    attributes: dict[str, Any] = {"data-fields": " ".join(page.shared_fields)}
    if current:
        attributes["aria-current"] = "page"
    return html.A(page.title, href=f"./{page.path}", **attributes)


def _notices() -> Component:
    return html.Div(
        [
            html.Div(_OFFLINE, id="offline", className="notice passing"),
            html.Div(_WAITING, id="waiting", className="notice passing"),
            html.Div("Computing…", id="starting", className="notice passing"),
            html.Div(id="refused", className="notice"),
            html.Div(id="notices"),
        ],
        role="status",
        className="notices",
    )


def _dialog() -> Component:
    heading = html.Div([html.H2(id="dialog-title"), button("Close", do="close")], className="bar")
    labelled = aria(labelledby="dialog-title")
    return html.Dialog([heading, html.Div(id="dialog-body")], id="dialog", **labelled)
