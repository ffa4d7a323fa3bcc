"""A number: a box to type it in, and usually a slider."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from sfs_core.checks import Range
from sfs_core.parsing import parse_number
from sfs_core.text import compact

from .base import Control, Props
from .scales import LogScale


@dataclass
class Number(Control):
    allowed: Range
    symbol: str
    meaning: str
    scale: LogScale | None = None
    placeholder: str = ""

    def __post_init__(self) -> None:
        self.name = self.allowed.field
        self._box, self._slider = f"{self.name}-input", f"{self.name}-slider"

    def layout(self) -> Component:
        label = [html.Span(self.symbol, className="symbol"), html.Span(self.meaning)]
        box = dcc.Input(
            id=self._box,
            type="text",
            debounce=True,
            autoComplete="off",
            value="",
            placeholder=self.placeholder,
        )
        parts = [html.Div([html.Label(label, htmlFor=self._box), box], className="number-row")]
        if self.scale:
            parts.append(self._slider_layout(self.scale))
        parts.append(html.Div(id=f"{self._box}-error", className="error", role="alert"))
        return html.Div(parts, className="number")

    def read(self, text: str, so_far: object) -> float:
        return self._typed(text)

    def write(self, value: float) -> list[str]:
        return [compact(value)]

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {self._box: self._typed} | ({self._slider: self._slid} if self.scale else {})

    def show(self, value: float) -> Props:
        props: Props = {
            self._box: {"value": compact(value)},
            f"{self._box}-error": {"text": ""},
        }
        if self.scale:
            props[self._slider] = {"value": self.scale.position(value)}
        return props

    def _slider_layout(self, scale: LogScale) -> Any:
        positions = self._positions(scale)
        return dcc.Slider(
            id=self._slider,
            min=positions.low,
            max=positions.high,
            step=scale.step,
            value=positions.low,
            marks={f"{scale.position(number):g}": text for number, text in scale.marks.items()},
            updatemode="drag",
            allow_direct_input=False,
        )

    def _positions(self, scale: LogScale) -> Range:
        low, high = map(scale.position, (self.allowed.low, self.allowed.high))
        return Range(self._slider, low, high)

    def _typed(self, text: object) -> float:
        return self._as_field(parse_number("" if text is None else str(text), self.allowed))

    def _slid(self, position: object) -> float:
        assert self.scale
        number = self.scale.number(self._positions(self.scale).number(position))
        return self._as_field(min(max(number, self.allowed.low), self.allowed.high))

    def _as_field(self, number: float) -> float:
        return round(number) if self.allowed.whole else number


class OptionalNumber(Number):
    """An empty box stands for None."""

    def write(self, value: float | None) -> list[str]:
        return [] if value is None else super().write(value)

    def show(self, value: float | None) -> Props:
        props = super().show(value or 0)
        if value is None:
            props[self._box] = {"value": ""}
        return props

    def _typed(self, text: object) -> Any:
        return super()._typed(text) if str(text or "").strip() or text == 0 else None
