"""Goes on with the test for a subclone, where its p-value is limited by the simulations' number.

A single fit needs to know only whether p is below 0.05. In a cohort of 200, a lone subclone must
reach 0.05/200. As in Besag and Clifford's (1991) sequential test, tumors are simulated until enough
of them are as extreme as the data, or until the p-value is small enough for the cohort.
"""

from dataclasses import replace

import numpy as np

from ..monte_carlo import SIGNIFICANCE_LEVEL, Exceedances
from . import constants
from .bootstrap import simulate_and_fit
from .mixture import BulkFit, estimator_for


def needs_more(count: Exceedances, tests: int) -> bool:
    """Whether more simulations could let this test pass, as one of so many tests."""
    lowest_possible = count.factor / (1 + count.simulations)
    # The margin of 2 lets a test pass although one simulated tumor was as extreme as the data.
    low_enough = lowest_possible <= SIGNIFICANCE_LEVEL / tests / 2
    return count.exceeding < constants.ENOUGH_EXCEEDANCES and not low_enough


def simulate_more(
    fit: BulkFit, count: Exceedances, tests: int, max_batches: int | None = None
) -> Exceedances:
    """Add batches of simulations to the count for as long as it `needs_more`.

    A batch depends only on the fit and on the simulations before it, so several calls with
    `max_batches` give the same count as one call without.
    """
    mixture, batches = fit._mixture, 0
    neutral = mixture.neutral
    estimator = estimator_for(mixture.calibration, mixture.purity_is_fixed)
    mixture.calibration.noise.forget_tables()
    true_parameters = np.tile(neutral.estimate, (constants.FURTHER_REPLICATES, 1))
    while needs_more(count, tests) and batches != max_batches:
        rng = np.random.default_rng([mixture.seed, count.simulations])
        fits = simulate_and_fit(estimator, true_parameters, 1, rng)
        null_distribution = mixture.discriminant.score(fits)
        count = replace(
            count,
            exceeding=count.exceeding + int(np.sum(null_distribution >= neutral.statistic)),
            simulations=count.simulations + len(null_distribution),
        )
        batches += 1
    return count
