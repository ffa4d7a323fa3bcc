"""The core's costlier results, kept by flask-caching. Pages and the API compute through here."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar, cast

import numpy as np
from flask import Flask
from flask_caching import Cache
from numpy.typing import ArrayLike

import sfs_core as sfs
from sfs_core.arrays import Floats
from sfs_core.model import Mutation

MOST_ENTRIES = 500

T = TypeVar("T")

_store = Cache()


def attach(server: Flask) -> None:
    _store.init_app(
        server,
        {
            "CACHE_TYPE": "SimpleCache",
            "CACHE_THRESHOLD": MOST_ENTRIES,
            "CACHE_DEFAULT_TIMEOUT": 86400,
        },
    )


def spectrum(model: sfs.Model, j: ArrayLike, sample: int | None = None) -> sfs.Spectrum:
    return _scaled(f"spectrum {sample} {_digest(j)}", model, lambda m: sfs.spectrum(m, j, sample))


def cumulative(model: sfs.Model, j: ArrayLike, sample: int | None = None) -> sfs.Spectrum:
    key = f"cumulative {sample} {_digest(j)}"
    return _scaled(key, model, lambda m: sfs.cumulative(m, j, sample))


def vaf_spectrum(model: sfs.Model, depth: int, purity: float) -> sfs.Spectrum:
    return _scaled(f"vaf {depth} {purity}", model, lambda m: sfs.vaf_spectrum(m, depth, purity))


def psi(p0: Floats, N: int, mutation: Mutation) -> Floats:
    return _remembered(f"psi {N} {mutation} {_digest(p0)}", lambda: sfs.psi(p0, N, mutation))


def binned_spectrum(model: sfs.Model, edges: ArrayLike) -> sfs.Spectrum:
    return _scaled(f"binned {_digest(edges)}", model, lambda m: sfs.binned_spectrum(m, edges))


def singleton_fit(s1: int, m1: int, n: int, intervals: bool) -> sfs.Fit:
    return _remembered(
        f"fit {s1} {m1} {n} {intervals}",
        lambda: sfs.estimate([s1, m1 - s1], n, "singleton", 1, intervals=intervals, threads=1),
    )


def _scaled(
    key: str, model: sfs.Model, compute: Callable[[sfs.Model], sfs.Spectrum]
) -> sfs.Spectrum:
    """w only scales a spectrum, so it is left out of the key."""
    unit = replace(model, w=1)
    result = _remembered(f"{key} {unit}", lambda: compute(unit))
    return replace(result, values=model.w * result.values)


def _remembered(key: str, compute: Callable[[], T]) -> T:
    value = _store.get(key)
    if value is None:
        value = compute()
        _store.set(key, value)
    return cast(T, value)


def _digest(numbers: ArrayLike) -> str:
    """`memoize` keys on `repr`, which abridges long arrays."""
    return hashlib.sha256(np.asarray(numbers, dtype=np.float64).tobytes()).hexdigest()
