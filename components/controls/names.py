"""A menu of names from the user's file. Its options are set once the file has been read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from dash import dcc, html
from dash.development.base_component import Component

from sfs_core import ParameterError

from .base import Control, Props

_MOST_CHOSEN, _MOST_CHARACTERS, _MOST_OFFERED = 40, 1000, 5000


@dataclass
class Names(Control):
    """The value is a tuple: of at most one name, unless `several`."""

    name: str
    legend: str
    several: bool = False

    def layout(self) -> Component:
        placeholder = "none" if self.several else "automatic"
        menu = dcc.Dropdown(id=f"{self.name}-menu", multi=self.several, placeholder=placeholder)
        return html.Fieldset([html.Legend(self.legend), menu], className="names")

    def read(self, text: str, so_far: tuple[str, ...]) -> tuple[str, ...]:
        return self._chosen([*so_far, text] if self.several else text)

    def write(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {f"{self.name}-menu": self._chosen}

    def show(self, value: tuple[str, ...]) -> Props:
        return {
            f"{self.name}-menu": {"value": list(value) if self.several else next(iter(value), None)}
        }

    def offer(self, names: list[str]) -> Props:
        return {f"{self.name}-menu": {"options": list(dict.fromkeys(names))[:_MOST_OFFERED]}}

    def _chosen(self, value: object) -> tuple[str, ...]:
        names = value if isinstance(value, list) and self.several else [value] * (value is not None)
        texts = tuple(name for name in names if isinstance(name, str))
        if (
            len(texts) < len(names)
            or len(texts) > _MOST_CHOSEN
            or len(quote("".join(texts), errors="replace")) > _MOST_CHARACTERS
        ):
            raise ParameterError(self.name, value, f"at most {_MOST_CHOSEN} short names")
        return texts
