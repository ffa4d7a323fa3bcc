"""Splits a chart or a text into its fixed properties and the numbers that move.

A part is a plot's axis, a series, a label or a text. A track is one part, over a run of key frames
in which only its numbers differ.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
import orjson

from sfs_core.arrays import Floats

from ..cache import coarse_positions
from ..charts.chart import Axis, AxisEnd, Chart
from ..charts.figure import Json, Look, style
from ..controls.base import custom_component
from ..controls.scales import LogScale
from ..display.text import Numeral, Text, join

_SMALLEST_SINGLE = np.finfo(np.float32).tiny

# Maps each part's fixed properties, as JSON, to its columns and to the numerals in its text
Frame = dict[bytes, tuple[dict[str, Any], list[Numeral]]]


def live_text(id: str, tag: str = "p", css_class: str = "") -> Any:
    """A text that can follow a slider. A callback sets its property `text`."""
    return custom_component("Text", id=id, tag=tag, className=css_class)


def frame_of(shown: Chart | str, look: Look, piece: int) -> Frame:
    parts: Iterable[tuple[Json, str, Json]]
    if isinstance(shown, str):
        parts, among = [({"kind": "text"}, shown, {})], 0
    else:
        parts = _parts(shown, replace(look, projected=True) if shown.projected else look)
        among = len(shown.series)  # when a series comes or goes, the other parts can jump too
    frame = {}
    for fixed, text, columns in parts:
        words, numerals = (text.words, text.numerals) if isinstance(text, Text) else ([text], [])
        frame[orjson.dumps(fixed | {"among": [among, piece], "words": words})] = columns, numerals
    return frame


@np.errstate(invalid="ignore")  # a ratio can be infinite
def only_scales(frames: Sequence[Frame], coordinates: Sequence[float]) -> bool:
    """Whether every number is constant or exponential in the coordinate, over three frames."""
    if any(frame.keys() != frames[0].keys() for frame in frames):
        return False
    a, b, c = (np.abs(np.concatenate([*_numbers(frame)])) for frame in frames)
    share = (coordinates[1] - coordinates[0]) / (coordinates[2] - coordinates[0])
    return len(a) == len(b) == len(c) and not np.any(abs(a ** (1 - share) * c**share - b) > b / 1e6)


def _numbers(frame: Frame) -> Iterator[Sequence[float]]:
    for columns, numerals in frame.values():
        yield from [*columns.values(), [numeral.value for numeral in numerals]]


def tracks(frames: Sequence[tuple[float, Frame]], scale: LogScale) -> list[Json]:
    """The tracks of key frames, which are in order and paired with the slider's numbers."""
    found = []
    for part in dict.fromkeys(part for _, frame in frames for part in frame):
        for present, run in groupby(frames, lambda pair: part in pair[1]):  # noqa: B023
            if present:
                numbers, held = zip(*((number, frame[part]) for number, frame in run), strict=True)
                found.append(orjson.loads(part) | _moving(numbers, held))
                found[-1]["keys"] = [scale.coordinate(number) for number in numbers]
    return found


def _parts(chart: Chart, look: Look) -> Iterator[tuple[Json, str, Json]]:
    """Each part's fixed properties, text, and columns of numbers."""
    colours = {role: look.colour(role) for role in ("card", "grid", "faint", "ink", "muted")}
    about = {"size": look.font_size, "decades": look.labelled_decades, "legend": chart.legend}
    yield {"kind": "plot", **about, **colours}, join("<br>", chart.notes), {}
    for name, axis in [("xaxis", chart.x), ("yaxis", chart.y), ("yaxis2", chart.lower)]:
        if axis:
            yield _axis(name, axis), "", {"low": _fitted(axis.low), "high": _fitted(axis.high)}
    for index, series in enumerate(chart.series):
        fixed = {"kind": "series", "place": index, **style(series, look)}
        yield fixed, fixed.pop("name"), {"x": series.x.values, "y": series.y.values}
    for label in chart.labels:
        fixed = {"kind": "label", "colour": look.colour(label.colour), "above": label.above}
        yield fixed, label.text, {"x": [label.x], "y": [label.y]}
    for rule in chart.rules:
        yield {"kind": "rule"}, rule.text, {"x": [rule.x]}


def _axis(name: str, axis: Axis) -> Json:
    jumps = [end.jumps if isinstance(end, AxisEnd) else None for end in (axis.low, axis.high)]
    about = {"log": axis.log, "visible": axis.visible, "whole": axis.whole, "title": axis.title}
    return {"kind": "axis", "name": name, "jumps": jumps, **about}


def _fitted(end: float) -> list[float]:
    return end.fitted if isinstance(end, AxisEnd) else [end]


def _moving(numbers: Sequence[float], held: Sequence[tuple[Json, list[Numeral]]]) -> Json:
    columns = {name: [one[name] for one, _ in held] for name in held[0][0]}
    if len({len(x) for x in columns.get("x", ())}) > 1:
        columns = {name: [*map(_resampled, rows, columns["x"])] for name, rows in columns.items()}
    numerals = zip(*(of_frame for _, of_frame in held), strict=True)
    return {
        "columns": {name: _rows(rows) for name, rows in columns.items()},
        "numerals": [_numeral(numbers, by_frame) for by_frame in numerals],
    }


def _rows(rows: Sequence[Any]) -> Any:
    """A row for each key frame, or one row if all are equal. Single precision halves the JSON."""
    table = np.array(rows, np.float64)
    if table[1:].tobytes() == table[:-1].tobytes():
        table = table[:1]
    return table if 0 < table.min(initial=1) < _SMALLEST_SINGLE else table.astype(np.float32)


def _resampled(values: Floats, x: Floats) -> Floats:
    """Resample a curve over positive x to the length that all coarse curves share."""
    wanted = coarse_positions(known := np.abs(np.log(x / x[0])))
    if values.min() > 0:
        return np.asarray(np.exp(np.interp(wanted, known, np.log(values))))
    return np.asarray(np.interp(wanted, known, values))


def _numeral(numbers: Sequence[float], by_frame: Sequence[Numeral]) -> Json:
    """A number in a text is constant, the slider's value, percentage or odds, or interpolated."""
    texts = [numeral.written for numeral in by_frame]
    if len(set(texts)) == 1:
        return {"text": texts[0]}
    values = np.array([numeral.value for numeral in by_frame], np.float64)
    for factor in (1, 100):
        if all(math.isclose(v, factor * n) for v, n in zip(values, numbers, strict=True)):
            return {"factor": factor, "typeset": any(not text.isascii() for text in texts)}
    # Two texts that interpolated the same odds between different key frames could disagree.
    if all(n < 1 and math.isclose(v, n / (1 - n)) for v, n in zip(values, numbers, strict=True)):
        return {"odds": True}
    return {"rows": values[:, None]}
