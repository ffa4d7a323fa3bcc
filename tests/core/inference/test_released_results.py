"""Seeded results stay as version 0.1.0 gave them: released_results.json holds its answers.

For bulk data it holds those of version 0.2.0, whose changes docs/guide/upgrading.md lists. Of each
warning and note it holds the words that name the cause, and the numbers, so that the rest can be
reworded.
"""

import json
import re
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import sfs_core as sfs
from tests.core.inference.spectra import cells, clones

_TOLERANCE = 1e-6  # relative: a solver's last digits may change


def estimate(counts, n, method="likelihood", seed=1, **options):
    return asdict(sfs.estimate(counts, n, method, seed, **options))


def estimate_clones(p0, count, method, seed, **options):
    return estimate(clones(p0, 60, count, seed, w=2), 60, method, seed, **options)


def fit(data, kind=None, **options):
    """With each curve of the comparison cut down to its sum."""
    result = sfs.fit(data, kind, **options).as_dict()
    curves = result.pop("comparison") or {}
    return result | {"comparison": {name: np.sum(np.abs(curve)) for name, curve in curves.items()}}


def fit_example(example, kind=None, **options):
    return fit(sfs.read(sfs.example(example)), kind, **options)


def unequal_clones():
    return [clones(0.8, n, 1, seed)[0] for seed, n in enumerate([90, 40, 90])]


def trials():
    by_method = sfs.trials(0.7, 1, 80, clones=2, runs=2, seed=3, first=5)
    return {method: [*runs.p0, *runs.w] for method, runs in by_method.items()}


CASES = {
    "singleton": partial(estimate_clones, 0.7, 1, "singleton", 1),
    "singleton-fixed-size": partial(estimate_clones, 0.9, 1, "singleton-fixed-size", 2),
    "ratio of four clones": partial(estimate_clones, 0.7, 4, "ratio", 3),
    "likelihood from j = 3": partial(
        estimate_clones, 0.7, 2, "likelihood", 4, j_min=3, mutation="continuous"
    ),
    "unequal clones": lambda: estimate(unequal_clones(), [90, 40, 90]),
    "clamped to 0": partial(estimate, [55, 30, 10, 5], 40, "singleton"),
    "clamped to 1": partial(estimate, [1, 1] + [50] * 30, 40, "ratio"),
    "no mutations": partial(estimate, [0, 0, 0], 40),
    "trials": trials,
    "plan": lambda: asdict(sfs.plan(0.7, 2, 0.2, 3, "ratio", seed=2)),
    "whole clones": lambda: fit([cells(counts) for counts in unequal_clones()], "whole", seed=2),
    "whole, too much work": partial(fit_example, "whole", "whole", most_events=1e3),
    "not a whole clone": partial(fit_example, "sample", "whole"),
    # Without N, the simulated tumor's size is rounded from the estimate. Were N·q0 large, the
    # solver's last digits could change that size by a cell, and with it the random trees.
    "sample": partial(fit_example, "whole", "sample"),
    "sample from j = 2": partial(fit_example, "whole", "sample", j_min=2, seed=3),
    "sample with N": partial(fit_example, "sample", N=10**7, seed=2),
    "sample with N, from j = 2": partial(fit_example, "sample", N=10**7, j_min=2, seed=3),
    "sample with too small an N": partial(fit_example, "sample", N=200),
    "bulk": partial(fit_example, "bulk"),
    "bulk with purity": partial(fit_example, "bulk", purity=0.8, min_vaf=0.06, seed=2),
    "bulk without depths": lambda: fit(replace(sfs.read(sfs.example("bulk")), depth=None), seed=3),
}


def approximately(released):
    """Compares numbers to the tolerance and all else exactly, however they are nested."""
    if isinstance(released, dict):
        return {key: approximately(part) for key, part in released.items()}
    if isinstance(released, list):
        return [approximately(part) for part in released]
    if isinstance(released, float):
        return pytest.approx(released, rel=_TOLERANCE, nan_ok=True)
    return released


@pytest.mark.parametrize("case", CASES)
def test_a_seeded_result_is_the_released_one(case):
    released = json.loads(Path(__file__).with_name("released_results.json").read_text("utf-8"))
    result = json.loads(json.dumps(CASES[case]()))
    fields = released[case]
    # Notes on the 1/f regression came after these results were recorded.
    result["notes"] = [note for note in result.get("notes", []) if "1/f" not in note]
    for kind in {"warnings", "notes"} & set(fields):
        for text, expected in zip(result[kind], fields.pop(kind), strict=True):
            assert expected["cause"] in text
            assert re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text) == expected["numbers"]
    # Fields may be added, but none may change.
    assert {field: result[field] for field in fields} == approximately(fields)


@pytest.mark.parametrize(
    ("case", "released"),
    [("bulk", 91.3), ("bulk with purity", 92.8), ("bulk without depths", 94.3)],
)
def test_a_bulk_estimate_stays_near_that_of_the_second_release(case, released):
    result = CASES[case]()
    assert result["w_over_q0"] == pytest.approx(released, rel=0.1)
    assert not result["subclones"]
