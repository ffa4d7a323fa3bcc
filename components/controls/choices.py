"""One of a few options, or any number of them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from sfs_core import ParameterError
from sfs_core.checks import choice

from .base import Control, Props


@dataclass
class _Options(Control):
    name: str
    legend: str
    labels: Mapping[str, str]
    hints: Mapping[str, str] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return f"{self.name}-switch"

    def options(self, disabled: Collection[str] = ()) -> Any:
        return [
            {
                "label": html.Span(label, title=self.hints.get(value, "")),
                "value": value,
                "disabled": value in disabled,
            }
            for value, label in self.labels.items()
        ]

    def _grouped(self, component: Component, look: str) -> Component:
        return html.Fieldset([html.Legend(self.legend), component], className=look)

    def _one(self, value: object) -> str:
        text = value.strip().lower() if isinstance(value, str) else value
        choice(self.name, text, tuple(self.labels))
        return str(text)


class Switch(_Options):
    """Exactly one option, as a row of joined buttons."""

    def layout(self) -> Component:
        return self._grouped(dcc.RadioItems(self.options(), id=self.id), "switch")

    def read(self, text: str, so_far: object) -> str:
        return self._one(text)

    def write(self, value: str) -> list[str]:
        return [value]

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {self.id: self._one}

    def show(self, value: str) -> Props:
        return {self.id: {"value": value}}


class Toggles(_Options):
    """Any of the options. The value is a tuple in the options' order."""

    def layout(self) -> Component:
        return self._grouped(dcc.Checklist(self.options(), [], id=self.id), "toggles")

    def read(self, text: str, so_far: object) -> tuple[str, ...]:
        return () if text in ("", "none") else self._some(text.split(","))

    def write(self, value: tuple[str, ...]) -> list[str]:
        return [",".join(value) or "none"]

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {self.id: self._some}

    def show(self, value: tuple[str, ...]) -> Props:
        return {self.id: {"value": list(value)}}

    def _some(self, values: object) -> tuple[str, ...]:
        if not isinstance(values, list):
            raise ParameterError(self.name, values, "a list")
        chosen = {self._one(value) for value in values}
        return tuple(option for option in self.labels if option in chosen)
