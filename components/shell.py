"""What surrounds every page: the document, the header, notices, the dialog and the credit."""

from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from . import palette
from .controls.buttons import button
from .live import wiring
from .live.page import Page

NAME = "SFS Explorer"

_CREDIT = (
    "The model and its exact spectra are from Gunnarsson, Leder and Foo, “Exact site frequency "
    "spectra of neutrally evolving tumors: a transition between power laws reveals a signature of "
    "cell viability”, Theoretical Population Biology, 2021. It assumes neutral mutations, "
    "exponential growth, a constant mutation rate and no site mutating twice. For research and "
    "teaching, not for clinical decisions."
)


def index_string() -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
  <head>
    {{%metas%}}
    <title>{{%title%}}</title>
    <link rel="icon" href="assets/icon.svg">
    <style>{palette.css_variables()}</style>
    {{%css%}}
  </head>
  <body>
    <noscript>{NAME} needs JavaScript.</noscript>
    {{%app_entry%}}
    <div hidden>{{%config%}}{{%scripts%}}{{%renderer%}}</div>
  </body>
</html>"""


def install(app: Dash, pages: Sequence[Page[Any]]) -> None:
    app.layout = html.Div([dcc.Location("location", refresh=False), html.Div(id="page")])

    @app.callback(Output("page", "children"), Input("location", "pathname"))
    def show_page(pathname: object) -> list[Component]:
        path = str(pathname).rpartition("/")[2]
        page = next((page for page in pages if page.path == path), pages[0])
        return [
            _header(pages, page),
            _notices(),
            html.Main(page.layout()),
            html.Footer(_CREDIT),
            _dialog(),
            *wiring.starter(page),
        ]


def _header(pages: Sequence[Page[Any]], current: Page[Any]) -> Component:
    return html.Header(
        [
            html.H1([html.Img(src="assets/icon.svg", alt=""), NAME]),
            html.Nav([_link(page, page is current) for page in pages]),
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
            html.Div("No answer from the server. Trying again…", className="notice offline"),
            html.Div(id="refused", className="notice"),
            html.Div(id="notices"),
        ],
        role="status",
        className="notices",
    )


def _dialog() -> Component:
    heading = html.Div([html.H2(id="dialog-title"), button("Close", do="close")], className="bar")
    labelled: dict[str, Any] = {"aria-labelledby": "dialog-title"}
    return html.Dialog([heading, html.Div(id="dialog-body")], id="dialog", **labelled)
