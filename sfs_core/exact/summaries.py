"""Summary statistics that depend on p0: the fraction of singletons, and the relative burden."""

import math
from dataclasses import replace
from typing import overload

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from .. import checks
from ..arrays import Floats
from ..model import CHOICES, Mutation
from . import fixed_size

# These curves are inverted to estimate p0, so they run all the way to 1.
_P0 = replace(checks.P0, high=1)
_SERIES = 1 / np.arange(2.0, 30)  # the coefficients of Σ z^k/(k+2)
_SERIES_BELOW = 0.25


@overload
def phi(p0: float, N: float) -> float: ...
@overload
def phi(p0: Floats | list[float], N: float) -> Floats: ...
def phi(p0: ArrayLike, N: float) -> Floats | float:
    """Compute φ_N(p0), the expected singletons over the expected burden at a fixed time.

    For the total population, φ falls from (N+1)/(2N) at p0 = 0 to (1 − 1/N)/ln N at p0 = 1. It does
    not depend on w, and the paper inverts it to estimate p0.

    Args:
        p0: One extinction probability or an array of them, from 0 to 1.
        N: The mean size of a surviving tumor. It may be `math.inf`.

    Returns:
        A float, or an array in the shape of `p0`.

    Raises:
        ParameterError: An argument is outside its range.

    Example:
        >>> phi(0, 100)
        0.505
    """
    singletons, burden = singletons_and_burden(_P0.numbers(p0), N)
    return _scalar_or_array(singletons / burden)


@overload
def psi(p0: float, N: int, mutation: Mutation = ...) -> float: ...
@overload
def psi(p0: Floats | list[float], N: int, mutation: Mutation = ...) -> Floats: ...
def psi(p0: ArrayLike, N: int, mutation: Mutation = "discrete") -> Floats | float:
    """Compute ψ_N(p0), the expected singletons over the expected subclonal mutations.

    This is the counterpart of `phi` for the total population at a fixed size.

    Args:
        p0: One extinction probability or an array of them, from 0 to 1.
        N: The tumor's size.
        mutation: "discrete" or "continuous", as in `Model`.

    Returns:
        A float, or an array in the shape of `p0`.

    Raises:
        ParameterError: An argument is outside its range.

    Example:
        >>> psi([0, 0.9], 100).round(3)
        array([0.505, 0.337])
    """
    checks.choice("mutation", mutation, CHOICES["mutation"])
    N, checked = int(checks.N.number(N)), _P0.numbers(p0)
    fractions = [_singleton_fraction(p, N, mutation) for p in checked.ravel().tolist()]
    return _scalar_or_array(np.reshape(fractions, checked.shape))


@overload
def burden_ratio(p0: float, N: float) -> float: ...
@overload
def burden_ratio(p0: Floats | list[float], N: float) -> Floats: ...
def burden_ratio(p0: ArrayLike, N: float) -> Floats | float:
    """Compute the total population's burden at a fixed time, relative to (w/q0)·N.

    (w/q0)·N is the burden that the 1/j² law would give if it held for every j. The ratio shows how
    far that law overstates the burden when cells die.

    Args:
        p0: One extinction probability or an array of them, from 0 to 1.
        N: The mean size of a surviving tumor. It may be `math.inf`.

    Returns:
        A float, or an array in the shape of `p0`.

    Raises:
        ParameterError: An argument is outside its range.

    Example:
        >>> round(burden_ratio(0.75, math.inf), 2)
        0.46
    """
    checked = _P0.numbers(p0)
    _, burden = singletons_and_burden(checked, N)
    return _scalar_or_array((1 - checked) * np.where(checked < 1, burden, 0))


def singletons_and_burden(p0: Floats, N: float) -> tuple[Floats, Floats]:
    """Fixed-time singletons and burden over w·N, for an allowed N or an infinite one."""
    return per_cell(p0, 0.0 if N == math.inf else 1 / checks.N.number(N))


def per_cell(p0: Floats, inverse_N: float) -> tuple[Floats, Floats]:
    """The same for any mean size, in a form that does not cancel as p0 → 0."""
    q0, x = 1 - p0, 1 - inverse_N
    z = p0 * x
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        remainder = (-np.log(q0 + p0 * inverse_N) - z) / z**2
    if (small := z < _SERIES_BELOW).any():
        remainder = np.where(small, polyval(z, _SERIES), remainder)
    return x - q0 * x**2 * np.where(q0 > 0, remainder, 0), x * (1 + z * remainder)


def _singleton_fraction(p0: float, N: int, mutation: Mutation) -> float:
    if N == 2:
        return 1.0  # singletons are the only subclonal class, even where that class is empty
    genealogy = fixed_size.solve(fixed_size.SystemParameters(p0, N, mutation, N))
    one = np.array([1])
    return float(genealogy.spectrum(one)[0] / genealogy.subclonal(one)[0])


def _scalar_or_array(values: Floats) -> Floats | float:
    return values if values.ndim else float(values)
