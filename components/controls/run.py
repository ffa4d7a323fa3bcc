"""The controls of a page that simulates."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from sfs_core.simulation import limits

from .base import Props
from .buttons import button
from .number import Number

MOST_ITEMS = 100_000

SEED = Number(limits.SEED, "", "random seed")


def count_control(field: str, meaning: str) -> Number:
    return Number(replace(limits.TUMORS, field=field, high=MOST_ITEMS), "", meaning)


def next_thousand(count: int) -> int:
    return min((count // 1000 + 1) * 1000, MOST_ITEMS)


def progress_layout() -> list[Component]:
    return [
        button("Stop", id="stop-button", do="stop"),
        html.Progress(id="progress", title="Progress"),
        html.Span(id="progress-text", className="progress-text"),
    ]


def show_progress(done: int, goal: int, noun: str) -> Props:
    running = 0 < done < goal
    count = f"{done} of {goal}" if done < goal else str(done)
    return {
        "stop-button": {"disabled": not running},
        "progress": {"value": str(done), "max": str(goal)},
        "progress-text": {"text": f"{count} {noun}{'s' * (goal > 1)}"},
    }
