"""Expected spectra for every variant: which method applies, and how far it can be off."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from . import checks, fixed_size, fixed_time, skeleton
from .arrays import Integers
from .grid import bin_middles, j_grid
from .model import Model, checked_model
from .result import CLOSED_FORM, LIMIT, QUADRATURE, SYSTEM, Spectrum

# benchmarks/accuracy.py measures the errors that these bounds cover.
_ROUNDING = 1e-12
_SYSTEM_ERROR_PER_CELL, _SYSTEM_ERROR_CAP = 5e-13, 5e-9
_CUMULATIVE_ABSOLUTE_ERROR = 2e-11
_LIMIT_ERROR = {"discrete": 2, "continuous": 3}  # over N·q0


def spectrum(model: Model, j: ArrayLike | None = None) -> Spectrum:
    """E[S_j]: the expected number of mutations that exactly j cells carry.

    `j` is one class or a list of them, in any order; by default `j_grid(model.N)`. At a fixed
    size it runs from 1 to N, and j = N holds the clonal mutations. At a fixed time it has no top.

    >>> spectrum(Model(p0=0, N=12, regime="fixed-size"), j=[1, 2, 3]).values
    array([6., 2., 1.])
    """
    j = _classes(model, j)
    method = _method(model)
    if method == CLOSED_FORM:
        values, bound = skeleton.spectrum(model, j), _ROUNDING
    elif method == QUADRATURE:
        values, bound = fixed_time.spectrum(model.p0, model.N, j), _ROUNDING
    elif method == SYSTEM:
        values, bound = _system(model).spectrum(j), _system_error(model)
    else:
        values, bound = fixed_time.limit_spectrum(model.p0, model.N, j), _limit_error(model)
        values[j == model.N] = skeleton.clonal_limit(model)
    return Spectrum(j, model.w * values, method, bound)


def cumulative(model: Model, j: ArrayLike | None = None) -> Spectrum:
    """E[M_j]: the expected number of mutations that j or more cells carry, clonal ones included."""
    j = _classes(model, j)
    method = _method(model)
    if method == CLOSED_FORM:
        values, bound = skeleton.cumulative(model, j), _ROUNDING
    elif method == QUADRATURE:
        values, bound = fixed_time.cumulative(model.p0, model.N, j), _ROUNDING
    elif method == SYSTEM:
        values = _system(model).cumulative(j)
        # Near j = N the error is absolute, which shows when few mutations are clonal.
        smallest = np.min(values[j < model.N], initial=1.0)
        bound = max(_system_error(model), float(_CUMULATIVE_ABSOLUTE_ERROR / smallest))
    else:
        values = fixed_time.limit_subclonal(model.p0, model.N, j) + skeleton.clonal_limit(model)
        bound = _limit_error(model)
    return Spectrum(j, model.w * values, method, bound)


def burden(model: Model) -> float:
    """E[M_1]: all mutations in the tumor. `cumulative(model, 1)` adds method and error bound."""
    return float(cumulative(model, 1).values[0])


def binned_spectrum(model: Model, edges: ArrayLike) -> Spectrum:
    """The mean of E[S_j] over each bin of classes, from `edges[i]` to `edges[i + 1] − 1`.

    It is what `simulate` estimates. `j` holds each bin's middle class.
    """
    edges = checks.edges(edges)
    _classes(model, edges[-1] - 1)
    middles = spectrum(model, bin_middles(edges))
    wide = np.flatnonzero(np.diff(edges) > 1)
    if not len(wide):
        return middles
    # The last class is added apart, since at a fixed size the class after it may not exist.
    first, last = edges[wide], edges[wide + 1] - 1
    tails, ends = cumulative(model, np.concatenate([first, last])), spectrum(model, last)
    from_first, from_last = np.split(tails.values, 2)
    sums = np.maximum(from_first - from_last, 0) + ends.values
    middles.values[wide] = sums / (last + 1 - first)
    # The limit's bound is on each class, and so holds for their sum; rounding grows by cancelling.
    cancelling = np.max((from_first + from_last)[sums > 0] / sums[sums > 0], initial=1)
    rounding = (_ROUNDING if middles.approximate else tails.error_bound) * float(cancelling)
    return replace(middles, error_bound=middles.error_bound + rounding)


def limit_spectrum(model: Model, j: ArrayLike | None = None) -> Spectrum:
    """What the spectrum tends to, in either regime, as N grows with j held.

    It is linear in N, and evaluated at the model's N. `error_bound` is about the limit itself,
    not about its distance from `spectrum`.
    """
    j = _classes(replace(model, regime="fixed-time"), j)
    if model.population == "skeleton":
        values = model.N / (model.q0 * j * (j + 1.0))
    else:
        values = fixed_time.limit_spectrum(model.p0, model.N, j)
    return Spectrum(j, model.w * values, LIMIT, _ROUNDING)


def _classes(model: Model, j: ArrayLike | None) -> Integers:
    checked_model(model)
    if j is None:
        return j_grid(model.N)
    if model.regime == "fixed-time":
        return checks.classes(j)
    return checks.classes(j, replace(checks.J, high=model.N, reason="N, at a fixed size"))


def _method(model: Model) -> str:
    # Without death, every cell belongs to the skeleton.
    if model.population == "skeleton" or model.p0 == 0:
        return CLOSED_FORM
    if model.regime == "fixed-time":
        return QUADRATURE
    return SYSTEM if model.N <= fixed_size.LARGEST_N else LIMIT


def _system(model: Model) -> fixed_size.System:
    return fixed_size.solved(model.p0, model.N, model.mutation)


def _system_error(model: Model) -> float:
    return min(max(_SYSTEM_ERROR_PER_CELL * model.N, 1e-10), _SYSTEM_ERROR_CAP)


def _limit_error(model: Model) -> float:
    return _LIMIT_ERROR[model.mutation] / (model.N * model.q0)
