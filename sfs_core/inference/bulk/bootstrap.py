"""The parametric bootstrap for bulk data: simulate tumors, and fit them as the data were fitted."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from . import constants
from .estimator import LeastSquaresFits, VafEstimator
from .parameters import CLONAL_CCF, NOISE_LEVEL, SUBCLONE_CCFS, SUBCLONE_MUTATIONS
from .simulator import simulate_histograms


@dataclass(frozen=True, eq=False)
class NestedFits:
    """The fits of nested models to each histogram: with no subclone, with one, and so on.

    Every method gives a row or an entry for each histogram. The fits of the real data have one.
    """

    by_subclones: list[LeastSquaresFits]

    def parameters(self, subclones: int) -> Floats:
        """The estimates of the model with so many subclones, with the larger subclone first."""
        parameters = self.by_subclones[subclones].parameters.copy()
        order = np.argsort(-parameters[:, SUBCLONE_CCFS], axis=1)
        for columns in (SUBCLONE_MUTATIONS, SUBCLONE_CCFS):
            parameters[:, columns] = np.take_along_axis(parameters[:, columns], order, axis=1)
        return parameters

    def residuals(self, subclones: int) -> Floats:
        """The weighted residual of each bin, in the model with so many subclones."""
        return self.by_subclones[subclones].residuals

    def rss(self, subclones: int) -> Floats:
        """The residual sum of squares of the model with so many subclones."""
        return self.by_subclones[subclones].rss

    def f_statistic(self, null: int, alternative: int) -> Floats:
        """The evidence for the model with `alternative` subclones over that with `null` subclones.

        As in an F test, it is the decrease in the residual sum of squares, divided by the residual
        variance. The simulated genealogies are Yule trees of the surviving lineages, as in a tumor
        with p0 near 1. A tumor with little death has a smoother tail, and the division wins back
        some power for it.
        """
        decrease = np.maximum(self.rss(null) - self.rss(alternative), 0)
        variance = self.by_subclones[alternative].residual_variance
        return decrease / (variance + constants.RESIDUAL_VARIANCE_OFFSET)


def fit_nested_models(
    estimator: VafEstimator,
    counts: Floats,
    max_subclones: int,
    *,
    clonal_ccf: float,
    noise_level: float,
) -> NestedFits:
    """Fit each row of `counts` with 0 to `max_subclones` subclones.

    The search starts at `clonal_ccf` and `noise_level`.
    """
    histograms, neutral = estimator.fit_neutral(counts, clonal_ccf, noise_level)
    fits = [neutral]
    for _ in range(max_subclones):
        fits.append(estimator.add_subclone(histograms, fits[-1]))
    return NestedFits(fits)


def simulate_and_fit(
    estimator: VafEstimator, true_parameters: Floats, max_subclones: int, rng: np.random.Generator
) -> NestedFits:
    """Simulate a tumor for each row of `true_parameters`, and fit the nested models to it."""
    ccf, level = true_parameters[0, [CLONAL_CCF, NOISE_LEVEL]]
    batches = []
    for first in range(0, len(true_parameters), constants.BATCH_SIZE):
        batch = true_parameters[first : first + constants.BATCH_SIZE]
        counts = simulate_histograms(estimator.model, batch, rng)
        fits = fit_nested_models(
            estimator, counts, max_subclones, clonal_ccf=ccf, noise_level=level
        )
        batches.append(fits)
    by_subclones = zip(*(fits.by_subclones for fits in batches), strict=True)
    return NestedFits([LeastSquaresFits.concatenate(part) for part in by_subclones])


def parametric_bootstrap(
    estimator: VafEstimator, true_parameters: Floats, max_subclones: int, rng: np.random.Generator
) -> NestedFits:
    """Simulate and fit `REPLICATES` tumors that all have the same parameter vector."""
    repeated = np.tile(true_parameters, (constants.REPLICATES, 1))
    return simulate_and_fit(estimator, repeated, max_subclones, rng)
