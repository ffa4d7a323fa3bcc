"""The quadrature rule in time for the spectra of a history.

Every integrand is G^(j−1) times a smooth factor, where G = (1 − 1/F)/(1 − 1/F_ref) rises with the
time before observation. One composite Gauss–Legendre rule serves all classes j.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import exprel, factorial

from ...arrays import Floats, Integers
from ...histories.clone_sizes import CloneSizes, growth_integral, time_to_integral

_ABSCISSAS, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_ABSCISSAS, _WEIGHTS = (1 + _ABSCISSAS) / 2, _WEIGHTS / 2

# The limits on a panel. benchmarks/histories.py measures the error that they leave.
_MAX_LOG_STEP = 2.0  # of m
_MAX_RELATIVE_STEP = 3.0  # of F, at the slope where the panel starts
_MAX_DECAY_RATIO = 3.5  # of −ln G, measured from the epoch's old end
_FAR_FROM_THE_END = 50.0  # where F has this factor left to grow, the first two limits suffice
_MAX_LAST_DECAY = 4.0  # of (j − 1)·ln G across an epoch's last panel

_UNDERFLOW = 750.0  # exp(−750) is 0 in floating point
_NEGLIGIBLE_BELOW = -60.0  # the log of a power, relative to the power at the epoch's old end
_TAYLOR_ABOVE, _FACTORIALS = -0.3, factorial(np.arange(11))  # the series is then within 1e-13
_MIN_SERIES_TERMS = 10_000  # fewer exponentials cost less than setting up the series
_TINY = 1e-300
_MAX_BLOCK = 2**16  # pairs of a panel and a class


@dataclass(frozen=True)
class Nodes:
    """The nodes of the rule, with a row for each panel, from the most recent to the oldest.

    Attributes:
        epoch_decay: For each epoch, −ln G at its old end.
        decay: For each node, −ln G minus the `epoch_decay` of its epoch.
        epoch: The epoch of each panel, in a single column.
        weight: The quadrature weights.
        F: The mean number of observed descendants of a cell that has any.
        rise: F(T) − F, where T is the old end of the oldest epoch.
        mutation_rate: w·b + ν, the rate of all mutations per cell.
        lineage_rate: a = w·b·(1 − m/F) + ν, the rate of mutations along a branch of the tree.
        node_rate: w·b·m/F², the mutations at the tree's nodes times the derivative of 1 − 1/F.
    """

    epoch_decay: Floats
    decay: Floats
    epoch: Integers
    weight: Floats
    F: Floats
    rise: Floats
    mutation_rate: Floats
    lineage_rate: Floats
    node_rate: Floats

    def integrals(self, j: Integers, *factors: Floats) -> Floats:
        """∫ G^(j−1)·factor dt, indexed by factor, by epoch (oldest first) and by class."""
        result = np.zeros((len(factors), len(self.epoch_decay), len(j)))
        if not self.epoch.size:
            return result
        weighted = np.stack(factors, axis=1) * self.weight[:, None]
        epochs, first_panels = np.unique(self.epoch[:, 0], return_index=True)
        size = max(_MAX_BLOCK // len(self.decay), 1)
        for first in range(0, len(j), size):
            block = slice(first, first + size)
            by_panel = self._by_panel(1 - j[block].astype(np.float64), weighted)
            result[:, epochs, block] = np.add.reduceat(by_panel, first_panels).swapaxes(0, 1)
        return np.asarray((result * np.exp(np.outer(self.epoch_decay, 1.0 - j)))[:, ::-1])

    def _by_panel(self, exponents: Floats, weighted: Floats) -> Floats:
        """Σ weighted·exp(exponent·decay), by panel, factor and class.

        For most pairs of a panel and a class, the powers are negligible or close to 1. The latter
        are summed as a Taylor series with the panel's moments, which saves most exponentials.
        """
        if self.decay.size * len(exponents) < _MIN_SERIES_TERMS:
            return np.asarray(weighted @ np.exp(self.decay[..., None] * exponents))
        moments = weighted @ (_powers(self.decay) / _FACTORIALS)
        near_one = self.decay[:, :1] * exponents > _TAYLOR_ABOVE
        sums = moments @ _powers(exponents).T
        sums *= near_one[:, None]
        matters = self.decay[:, -1:] * exponents > _NEGLIGIBLE_BELOW
        panels, classes = np.nonzero(matters & ~near_one)
        powers = np.exp(self.decay[panels] * exponents[classes, None])
        sums[panels, :, classes] = np.einsum("pfn,pn->pf", weighted[panels], powers)
        return np.asarray(sums)


def _powers(x: Floats) -> Floats:
    """The powers of x for the Taylor series, along a new last axis."""
    powers = np.ones((len(_FACTORIALS), *x.shape))
    for lower, higher in pairwise(powers):  # three times as fast as np.vander
        np.multiply(lower, x, out=higher)
    return powers.transpose(*range(1, powers.ndim), 0)


def time_nodes(sizes: CloneSizes, max_class: float, relative_to_age: bool) -> Nodes:
    """Build the rule for classes up to `max_class`. F_ref is F(T), or else infinite."""
    rate = sizes.birth - sizes.death
    slope = sizes.birth * sizes.mean
    gain = slope * sizes.duration * exprel(rate * sizes.duration)
    end_excess = sizes.excess + gain
    later_gain = np.append(np.cumsum(gain[:0:-1])[::-1], 0)
    odds = later_gain / (1 + end_excess[-1]) if relative_to_age else 1.0
    with np.errstate(divide="ignore", over="ignore"):
        epoch_decay = np.minimum(np.log1p(odds / end_excess), _UNDERFLOW)
    top_class = np.minimum(max_class, 1 + _UNDERFLOW / np.maximum(epoch_decay, 1 / max_class))

    by_epoch = np.array([sizes.duration, rate, slope, sizes.excess, top_class]).T.tolist()
    panels = [(i, *panel) for i, row in enumerate(by_epoch) for panel in _panels(*row)]
    epochs, before, width, after = np.reshape(panels, (-1, 4)).T[:, :, None]
    # Both distances are kept, since either can be too small to be found by subtraction.
    elapsed = before + width * _ABSCISSAS
    left = after + width * _ABSCISSAS[::-1]
    i = epochs.astype(np.int64)

    birth, w, nu, rate = sizes.birth[i], sizes.w[i], sizes.nu[i], rate[i]
    cell_time = sizes.mean[i] * elapsed * exprel(rate * elapsed)
    mean = sizes.mean[i] * np.exp(rate * elapsed)
    excess = sizes.excess[i] + birth * cell_time
    F, rise = 1 + excess, birth * mean * left * exprel(rate * left)
    return Nodes(
        epoch_decay=epoch_decay,
        decay=np.log1p(rise / (1 + end_excess[i]) / np.maximum(excess, _TINY)),
        epoch=i,
        weight=width * _WEIGHTS,
        F=F,
        rise=rise + later_gain[i],
        mutation_rate=w * birth + nu,
        lineage_rate=w * birth * (sizes.deficit[i] + sizes.death[i] * cell_time) / F + nu,
        node_rate=w * birth * mean / F**2,
    )


def _panels(
    duration: float, rate: float, slope: float, excess: float, top_class: float
) -> Iterator[tuple[float, float, float]]:
    """Yield the time before each panel of an epoch, its width, and the time after it."""
    end = excess + slope * growth_integral(rate, duration)
    before, left = 0.0, duration
    while left > 0:
        width = left
        if slope > 0:
            width = min(width, _MAX_RELATIVE_STEP * (1 + excess) / slope)
            if abs(rate) * width > _MAX_LOG_STEP:
                width = _MAX_LOG_STEP / abs(rate)
            rise = slope * growth_integral(rate, left)
            decay = math.log1p(rise / (1 + end) / max(excess, _TINY))
            far = excess > 1 and rise > _FAR_FROM_THE_END * excess
            if not far and decay * top_class > _MAX_LAST_DECAY:
                odds = math.expm1(min(decay, 2) / _MAX_DECAY_RATIO) * (1 + end)
                step = time_to_integral(rate, (rise - end * odds / (1 + odds)) / slope)
                width = min(width, step) if step > 0 else width
        yield before, width, left - width
        excess += slope * growth_integral(rate, width)
        before, left, slope = before + width, left - width, slope * math.exp(rate * width)
