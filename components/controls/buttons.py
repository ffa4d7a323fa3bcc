"""Buttons. The scripts in assets/ find what a button does in its data attributes."""

from typing import Any

from dash import html
from dash.development.base_component import Component


def button(
    children: Any, *, label: str = "", look: str = "", id: str = "", **data: str
) -> Component:
    """`edit` (with `value`) names a page's action, `ask` (with `graph`) something to fetch."""
    attributes: dict[str, Any] = {f"data-{name}": value for name, value in data.items()}
    if label:
        attributes |= {"aria-label": label, "title": label}
    if id:
        attributes["id"] = id
    return html.Button(children, type="button", className=f"button {look}", **attributes)


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}
