"""Where on a page the user is: fields that only links and buttons set."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from .base import Control, Props


class LinkOnly(Control):
    """A control's field in the link, without the control."""

    def __init__(self, control: Control) -> None:
        self.name, self._control = control.name, control

    def layout(self) -> Component:
        return html.Div(hidden=True)

    def read(self, text: str, so_far: Any) -> Any:
        return self._control.read(text, so_far)

    def write(self, value: Any) -> list[str]:
        return self._control.write(value)

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {}

    def show(self, value: Any) -> Props:
        return {}


def place_link(children: Any, href: str, place: str, id: str, **attributes: Any) -> Component:
    """A real link, which live.js follows without loading the page again."""
    attributes |= {"data-go": place}
    return html.A(children, href=href, id=id, **attributes)


def show_current(ids: Mapping[Any, str], current: object) -> Props:
    return {id: {"aria-current": str(key == current).lower()} for key, id in ids.items()}
