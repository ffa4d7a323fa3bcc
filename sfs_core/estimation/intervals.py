"""95% intervals from simulated trees.

Mutations share one tree and are not independent, so neither the likelihood's curvature nor
resampling them would do. The interval for p0 holds every p0 under which the estimate is ordinary.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .design import stretch, unstretch
from .methods import Method, estimates
from .replicates import Replicator

Interval = tuple[float, float]

_TAIL = 0.025
_MOST_SETS, _FEWEST_SETS = 500, 200
_EVENTS_A_STEP, _MOST_EVENTS_A_STEP = 3e7, 1e9


class TooMuchWorkError(Exception):
    """The trees are too large to grow by the hundred."""


@dataclass(frozen=True)
class Intervals:
    p0: Interval
    w: Interval
    # Whether the share of the rarest class is beyond all that were simulated at the estimate
    too_many_rare: bool = False
    too_few_rare: bool = False


UNKNOWN = Intervals((0.0, 1.0), (0.0, math.inf))


def intervals(
    method: Method, replicator: Replicator, counts: Floats, p0: float, w: float
) -> Intervals:
    search = _Search(method, replicator, float(counts.sum()), p0)
    true_w, sets = search.replicate(p0)
    shares = sets[:, 0] / np.maximum(sets.sum(axis=1), 1)
    share = counts[0] / counts.sum()
    too_many, too_few = bool(share > shares.max()), bool(share < shares.min())
    if p0 == 0 and too_many:
        return replace(UNKNOWN, too_many_rare=True)
    p0s, ws = estimates(method, replicator.design, sets)
    ordinary = _ordinary(p0s)
    low, high = np.quantile(ws / true_w, [_TAIL, 1 - _TAIL], method="weibull").tolist()
    w_interval = (w / high if high else 0.0, w / low if low else math.inf)
    p0_interval = (search.end(ordinary, -1), search.end(ordinary, +1))
    return Intervals(p0_interval, w_interval, too_many, too_few)


@dataclass(frozen=True)
class _Search:
    method: Method
    replicator: Replicator
    mutations: float
    estimate: float

    def replicate(self, p0: float) -> tuple[float, Floats]:
        """The w that gives as many mutations as were seen, and data sets from p0 and that w."""
        cost = self.replicator.events(p0)
        if cost * _FEWEST_SETS > _MOST_EVENTS_A_STEP:
            raise TooMuchWorkError
        sets = int(np.clip(_EVENTS_A_STEP / cost, _FEWEST_SETS, _MOST_SETS))
        w = self.mutations / float(self.replicator.design.expected(np.array([p0])).sum())
        return w, self.replicator.counts(p0, w, sets)

    def end(self, at_estimate: Interval, direction: int) -> float:
        """Step away from the estimate until it is no longer ordinary, then interpolate."""
        design = self.replicator.design

        def place(p0: float) -> float:
            return float(stretch(np.array(p0), design.largest))

        def room(ordinary: Interval) -> float:
            """By how much the estimate is ordinary, on the side that this search runs out on."""
            return direction * (place(self.estimate) - place(ordinary[direction < 0]))

        step = max((place(at_estimate[1]) - place(at_estimate[0])) / 3.3, 1e-5)
        here, left = place(self.estimate), max(room(at_estimate), 0)
        while direction * here < 1 - 1e-9:
            there = float(np.clip(here + direction * step, -1, 1))
            _, sets = self.replicate(float(unstretch(np.array(there), design.largest)))
            beyond = room(_ordinary(estimates(self.method, design, sets)[0]))
            if beyond < 0:
                # A clamped estimate has no room until it is excluded: the edge is within the step.
                share = left / (left - beyond) if left else 1
                return float(unstretch(np.array(here + (there - here) * share), design.largest))
            here, left, step = there, beyond, 1.1 * step
        return float(direction > 0)


def _ordinary(p0s: Floats) -> Interval:
    """The central 95% of estimates. If clamping fills one tail, the other takes all 5%."""
    if np.isnan(p0s).all():
        return 0, 1
    levels = [_TAIL, 2 * _TAIL, 1 - 2 * _TAIL, 1 - _TAIL]
    lowest, low, high, highest = np.nanquantile(p0s, levels, method="weibull").tolist()
    return low if highest == 1 else lowest, high if lowest == 0 else highest
