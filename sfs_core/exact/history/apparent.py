"""What someone who assumed exponential growth would infer from the spectrum of a history."""

import math
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from scipy.optimize import brentq

from ...checks import P0, ParameterError
from ...histories.clone_sizes import time_to_integral
from ...histories.epoch import Epoch
from ...histories.history import History, checked_history
from ...text import without_rounding_error
from ..summaries import per_cell
from .integrals import all_survivors, size_given

_MIN_CELLS = 10
_CCF_WINDOW = (0.24, 0.48)  # the VAFs from 0.12 to 0.24 of Williams et al. (2016)


@dataclass(frozen=True)
class ApparentParameters:
    """The paper's parameters as they appear in a history, from `apparent_parameters`.

    Attributes:
        p0: The extinction probability for which exponential growth to the same size has the same
            `singleton_fraction`.
        w: The mutation rate that, with `p0`, gives the same burden.
        w_over_q0: The effective mutation rate from the 1/f law, as bulk sequencing would give it.
            If growth is not exponential, it need not equal w/(1 − p0).
        singleton_fraction: The expected singletons over the expected burden. At a given size, the
            burden leaves out the clonal mutations.
        in_range: Whether a p0 from 0 to 0.9999 gives the singleton fraction. If not, `p0` is the
            nearer of these limits.
    """

    p0: float
    w: float
    w_over_q0: float
    singleton_fraction: float
    in_range: bool


def apparent_parameters(history: History) -> ApparentParameters:
    """Compute what someone who assumed exponential growth would infer from a history's spectrum.

    The comparison is with a single epoch of the same final size, in the same sense as the history.
    The apparent p0 matches the fraction of singletons, as the paper's estimator does. The apparent
    w/q0 matches the mutations with a cancer cell fraction (CCF) from 0.24 to 0.48 to the 1/f law.

    Args:
        history: The tumor's history.

    Returns:
        The apparent p0, w and w/q0 of the whole tumor.

    Raises:
        ParameterError: The tumor has fewer than 10 cells, or no subclonal mutations.

    Example:
        >>> plateau = History([Epoch(14, birth=1, death=0), Epoch(20, birth=1, death=1)])
        >>> apparent = apparent_parameters(plateau)
        >>> round(apparent.p0, 2), round(apparent.w_over_q0, 1)
        (0.93, 1.0)
    """
    if checked_history(history).cells < _MIN_CELLS:
        raise ParameterError("the tumor's size", history.cells, f"at least {_MIN_CELLS} cells")
    fraction, burden, in_window = _summaries(history)
    mean_size = None if history.age is None else without_rounding_error(history.mean_size)
    exponential = partial(_exponential_fraction_and_burden, history.N, mean_size)
    lowest = math.log1p(-P0.high)
    max_fraction, min_fraction = exponential(0)[0], exponential(lowest)[0]
    if min_fraction < fraction < max_fraction:
        log_q0 = brentq(lambda x: exponential(x)[0] - fraction, lowest, 0, xtol=1e-9)
    else:
        log_q0 = lowest if fraction <= min_fraction else 0
    return ApparentParameters(
        p0=min(-math.expm1(log_q0) + 0.0, P0.high),
        w=burden / exponential(log_q0)[1],
        w_over_q0=in_window / _exponential_summaries(history.N, mean_size, 0)[2],
        singleton_fraction=fraction,
        in_range=min_fraction - 1e-9 <= fraction <= max_fraction + 1e-9,
    )


def _summaries(history: History) -> tuple[float, float, float]:
    """The singleton fraction, the burden, and the mutations in the window of CCFs."""
    cells = history.cells
    classes = np.array([1, *(math.ceil(ccf * cells) for ccf in _CCF_WINDOW), cells])
    integrals = size_given(history, history.N) if history.N else all_survivors(history, 1)
    singletons = integrals.rows("spectrum", classes[:1]).sum()
    burden, low, high, clonal = integrals.rows("cumulative", classes).sum(axis=0).tolist()
    burden -= clonal if history.N else 0
    if burden <= 0:
        raise ParameterError("w or nu", 0, "above 0 in an epoch with subclonal mutations")
    return float(singletons / burden), burden, low - high


def _exponential_fraction_and_burden(
    N: int | None, mean_size: float | None, log_q0: float
) -> tuple[float, float]:
    """For all surviving tumors, the paper's closed forms spare the search its quadratures."""
    if N or mean_size is None:
        return _exponential_summaries(N, mean_size, log_q0)[:2]
    singletons, burden = per_cell(np.array(-math.expm1(log_q0)), 1 / mean_size)
    return float(singletons / burden), mean_size * float(burden)


@lru_cache(maxsize=64)  # histories of the same size share the ends of the search
def _exponential_summaries(
    N: int | None, mean_size: float | None, log_q0: float
) -> tuple[float, float, float]:
    """`_summaries` of a single epoch with w = 1. Without a mean size, its age is unknown."""
    p0 = -math.expm1(log_q0)
    duration = None if mean_size is None else time_to_integral(1 - p0, mean_size - 1)
    return _summaries(History([Epoch(duration, 1, p0)], N))
