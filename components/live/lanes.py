"""The server's answer in each lane."""

from typing import Any

from dash import dcc, html
from werkzeug.exceptions import BadRequest

from sfs_core import ParameterError

from ..charts.chart import Chart
from ..charts.figure import Json, Look, figure, figure_for_print
from ..charts.script import script
from ..charts.table import table
from ..controls.base import Props
from ..controls.buttons import button
from .page import Page
from .request import Request


def view(page: Page[Any], request: Request) -> Json:
    """Apply the edits. One that is refused leaves the state, and so the plot, as it was."""
    state, notices = page.read(request.query)
    refused: dict[str, str] = {}
    for source, value in request.edits:
        try:
            state = page.edit(state, source, value)
            refused = {}
        except ParameterError as error:
            refused[source] = f"{error}."

    props = page.show_controls(state) | page.view(state)
    for source, message in refused.items():
        if f"{source}-error" in props:
            props[f"{source}-error"] = {"text": message}
            props.pop(source, None)  # what was typed stays, to be corrected
        else:
            notices.append(message)
    if notices or request.edits:
        props["notices"] = {"children": [html.Div(text, className="notice") for text in notices]}
    return {"query": page.write(state), "props": _drawn(props, request.look)}


def detail(page: Page[Any], request: Request) -> Json:
    state, _ = page.read(request.query)
    return {"props": _drawn(page.detail(state), request.look)}


def ask(page: Page[Any], request: Request) -> Json:
    """A download or a dialog."""
    state, _ = page.read(request.query)
    if request.ask in page.dialogs:
        return _dialog(*page.dialogs[request.ask](state))
    chart = _chart(page, state, request.graph)
    if request.ask in ("svg", "png"):
        return {"image": figure_for_print(chart), "name": chart.name, "format": request.ask}
    if request.ask == "csv":
        return {"text": table(chart), "name": f"{chart.name}.csv"}
    if request.ask == "code":
        code = dcc.Markdown(f"```python\n{script(chart)}```", id="code")
        return _dialog("Python that draws this plot", [button("Copy code", copy="code"), code])
    raise BadRequest("ask must be svg, png, csv, code or one of the page's dialogs")


def _chart(page: Page[Any], state: object, graph: str) -> Chart:
    for show in (page.view, page.detail):
        if isinstance(chart := show(state).get(graph, {}).get("figure"), Chart):
            return chart
    raise BadRequest("graph must be one of the page's plots")


def _dialog(title: str, body: object) -> Json:
    props = {"dialog-title": {"text": title}, "dialog-body": {"children": body}}
    return {"props": props, "dialog": True}


def _drawn(props: Props, look: Look) -> Props:
    return {
        component: {k: figure(v, look) if isinstance(v, Chart) else v for k, v in values.items()}
        for component, values in props.items()
    }
