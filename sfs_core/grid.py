"""Frequency classes worth plotting."""

from dataclasses import replace

import numpy as np

from . import checks
from .arrays import Integers

_TOP = replace(checks.J, field="top")
_POINTS = checks.Range("points", 10, 1e6, whole=True)


def j_grid(top: int, points: int = 400) -> Integers:
    """At most `points` classes from 1 to `top`: every whole j at the low end, log-spaced above.

    Both `top − 1` and `top` are in it, since at a fixed size they are the end of the curve and
    the clonal class.
    """
    top, points = int(_TOP.number(top)), int(_POINTS.number(points))
    if top <= points:
        return np.arange(1, top + 1)
    # Whole numbers run on until log-spacing the rest would step by at least one.
    last_whole = np.arange(1, points - 1)
    steps = last_whole * (((top - 1) / last_whole) ** (1 / (points - 1 - last_whole)) - 1)
    knee = int(last_whole[np.argmax(steps >= 1)])
    spaced = np.round(np.geomspace(knee, top - 1, points - knee))
    return np.unique(np.concatenate([np.arange(1, knee), spaced, [top - 1, top]]).astype(np.int64))
