"""The core's costlier functions, cached. No spectrum of a `Model` counts as heavy work."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import lru_cache
from typing import Any, cast

import numpy as np
from flask import has_request_context
from numpy.typing import ArrayLike

import sfs_core as sfs
from sfs_core.arrays import Floats, Integers
from sfs_core.exact.missed_calls import called_cumulative, called_spectrum
from sfs_core.exact.sweep import Sweep
from sfs_core.model import Mutation

from ..runtime.scheduling import heavy_work
from .codec import Fields
from .store import get_or_compute

# A coarse curve keeps its first points. The rest are densest at the ends, where curves bend most.
_FIRST, _SPACING = np.arange(7), np.sin(np.linspace(0, np.pi / 2, 82)[1:]) ** 2

# A history is heavy work beyond about 0.1 s. A term is one class in one epoch.
_MAX_LIGHT_EPOCHS, _MAX_LIGHT_TERMS, _TERMS_PER_SAMPLED_CLASS = 100, 200_000, 200
_MAX_UNLOCKED_CLASSES = 1000  # so few are computed in about the time that a file lock takes

# Within `coarse_spectra`: the solver that is shared by many models, and its results so far
_sweep: ContextVar[tuple[Sweep, dict[object, Any]] | None] = ContextVar("sketch", default=None)
_bumps: dict[str, sfs.Bumps] = {}


@contextmanager
def coarse_spectra(cases: Iterable[tuple[sfs.Model, int | None]]) -> Iterator[None]:
    """Within this context, spectra have fewer classes and three digits, which suits key frames."""
    token = _sweep.set((Sweep(cases), {}))
    try:
        yield
    finally:
        _sweep.reset(token)


def j_grid(top: int) -> Integers:
    return _grid(top, _sweep.get() is not None)


def coarse_positions(positions: Floats) -> Floats:
    """Positions for a coarse curve, whose number is fixed and which move smoothly with the last."""
    first = positions.take(_FIRST, mode="clip")
    return np.append(first, first[-1] + (positions[-1] - first[-1]) * _SPACING)


@lru_cache(maxsize=256)  # one plot asks for its grid many times
def _grid(top: int, coarse: bool) -> Integers:
    if not coarse or top <= 120:  # a coarse grid would save few classes
        return sfs.j_grid(top)
    below_top = np.append(_FIRST + 1, top).clip(max=max(top - 1, 1))
    return np.union1d(np.exp(coarse_positions(np.log(below_top))).round().astype(np.int64), top)


def spectrum(
    model: sfs.Model | sfs.History, j: ArrayLike, sample: int | None = None, detection: float = 1
) -> sfs.Spectrum:
    if detection < 1:
        return called_spectrum(model, j, sample, detection=detection, source=spectrum)
    return _scaled("spectrum", model, j, sample)


def cumulative(
    model: sfs.Model | sfs.History, j: ArrayLike, sample: int | None = None, detection: float = 1
) -> sfs.Spectrum:
    if detection < 1:
        return called_cumulative(model, j, sample, detection=detection, source=cumulative)
    return _scaled("cumulative", model, j, sample)


def binned_spectrum(
    model: sfs.Model | sfs.History, edges: ArrayLike, sample: int | None = None
) -> sfs.Spectrum:
    return _scaled("binned_spectrum", model, edges, sample)


def vaf_spectrum(model: sfs.Model | sfs.History, depth: int, purity: float) -> sfs.Spectrum:
    return _scaled("vaf_spectrum", model, depth, purity)


def vaf_parts(model: sfs.Model, depth: int, purity: float, **amounts: float) -> sfs.VafParts:
    sweep, results = _sweep.get() or (None, {})

    def compute() -> Fields:
        return vars(sfs.vaf_parts(model, depth, purity, sweep=sweep, **amounts))

    key = f"parts {model} {depth} {purity} {amounts}"
    results[key] = results.get(key) or (compute() if sweep else _get_or_compute(key, compute))
    return sfs.VafParts(**results[key])


def simulated_bumps(**options: Any) -> sfs.Bumps:
    """The simulated tumors of a lesson. There are few, so each process keeps them in memory."""
    if (key := str(options)) not in _bumps:
        heavy_work()
        _bumps[key] = sfs.simulate_bumps(**options)
    return _bumps[key]


def psi(p0: Floats, N: int, mutation: Mutation) -> Floats:
    key = f"psi {N} {mutation} {_digest(p0)}"
    shares: Floats = get_or_compute(key, lambda: {"psi": sfs.psi(p0, N, mutation)}, heavy=True)[
        "psi"
    ]
    return shares


def singleton_fit(s1: int, m1: int, n: int, intervals: bool, detection: float = 1) -> sfs.Fit:
    def fit() -> dict[str, object]:
        counts = [s1, m1 - s1]
        return vars(
            sfs.estimate(
                counts, n, "singleton", 1, intervals=intervals, detection=detection, threads=1
            )
        )

    key = f"fit {s1} {m1} {n} {intervals} {detection}"
    return sfs.Fit(**get_or_compute(key, fit, heavy=True))


def _scaled(function: str, model: sfs.Model | sfs.History, *arguments: Any) -> sfs.Spectrum:
    """Call the core through the cache. w only scales a spectrum, so the key omits w."""
    if sketch := _sweep.get():  # key frames are cached as a whole, and not spectrum by spectrum
        sweep, results = sketch
        asked = (function, model, *(np.asarray(a, np.float64).tobytes() for a in arguments))
        if not (found := results.get(asked)):
            found = results[asked] = getattr(sweep, function)(model, *arguments)
        return cast("sfs.Spectrum", found)
    if isinstance(model, sfs.History):
        return _of_history(function, model, *arguments)
    but_w = [value for name, value in vars(model).items() if name != "w"]
    fields = _get_or_compute(
        f"{function} {but_w} {[a if a is None else _digest(a) for a in arguments]}",
        lambda: vars(getattr(sfs, function)(replace(model, w=1), *arguments)),
        lock=function == "vaf_spectrum" or np.size(arguments[0]) > _MAX_UNLOCKED_CLASSES,
    )
    return sfs.Spectrum(**{**fields, "values": model.w * fields["values"]})


def _of_history(function: str, history: sfs.History, *arguments: Any) -> sfs.Spectrum:
    key = f"{function} {history} {[a if a is None else _digest(a) for a in arguments]}"
    if function == "vaf_spectrum":
        heavy = history.N is None or len(history.epochs) > _MAX_LIGHT_EPOCHS
    else:
        classes, sample = arguments
        terms = np.size(classes) * (_TERMS_PER_SAMPLED_CLASS if sample and history.N else 1)
        heavy = terms * len(history.epochs) > _MAX_LIGHT_TERMS
    fields = _get_or_compute(
        key, lambda: vars(getattr(sfs, function)(history, *arguments)), heavy=heavy
    )
    return sfs.Spectrum(**{**fields, "warnings": tuple(fields["warnings"])})


def _get_or_compute(key: str, compute: Callable[[], Fields], **options: bool) -> Fields:
    """Use the cache within a request. A notebook has no server, and computes directly."""
    return get_or_compute(key, compute, **options) if has_request_context() else compute()


def _digest(numbers: ArrayLike) -> str:
    return hashlib.sha256(np.asarray(numbers, dtype=np.float64).tobytes()).hexdigest()
