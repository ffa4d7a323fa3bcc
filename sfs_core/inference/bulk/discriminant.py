"""The test statistic for a tumor's first subclone, by linear discriminant analysis (LDA).

The features are the residuals of the neutral fit. The classes are simulated tumors: neutral ones,
and ones with a subclone at each of several cancer cell fractions (CCFs). A tumor's score is high if
its residuals look more like those of a subclone than like those of neutral growth.

An F test would lose power as the depth grows. Deep reads resolve the peaks and gaps that the few
large branches of a neutral tumor make, and a model with a subclone fits those too. LDA learns from
the simulated neutral tumors which patterns of residuals are common, and discounts them.

The classes cover only modest subclones. A large subclone can drag the neutral fit's clonal peak
towards itself, and then leaves residuals of another shape. So a very large F statistic counts too.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from . import constants
from .bootstrap import NestedFits, simulate_and_fit
from .estimator import VafEstimator
from .parameters import SUBCLONE_CCFS, W_OVER_Q0


@dataclass(frozen=True, eq=False)
class SubcloneDiscriminant:
    """The classes are taken as normal, and all share the covariance of the neutral class.

    Attributes:
        neutral_mean: The mean residual of each bin in neutral tumors.
        whitening: The matrix that makes the residuals of neutral tumors uncorrelated.
        class_means: For each CCF, the mean whitened residuals of tumors with such a subclone.
        neutral_sum_of_squares: The mean sum of the squared whitened residuals in neutral tumors.
        read_error: That of the model. In neutral tumors, F is about inversely proportional to it.
    """

    neutral_mean: Floats
    whitening: Floats
    class_means: Floats
    neutral_sum_of_squares: float
    read_error: float

    def score(self, fits: NestedFits) -> Floats:
        """The evidence for a subclone in each tumor, from its fits without one and with one."""
        [ccfs] = fits.parameters(1)[:, SUBCLONE_CCFS].T
        f = self.read_error * fits.f_statistic(0, 1)
        # The discriminant's score levels off for a huge subclone, whereas F keeps growing. The
        # cube lets F decide the smallest p-values, which a cohort needs.
        weight = np.interp(ccfs, *constants.F_WEIGHT_BY_CCF)
        by_f_test = np.maximum(weight * f, constants.F_CUBED_WEIGHT * f**3)
        return np.asarray(np.maximum(self.discriminant_score(fits.residuals(0)), by_f_test))

    def discriminant_score(self, residuals: Floats) -> Floats:
        """For each row, ln(1 + the likelihood ratio of any subclone to neutral growth)."""
        whitened = (residuals - self.neutral_mean) @ self.whitening
        projections, squared_norms = whitened @ self.class_means.T, (self.class_means**2).sum(1)
        log_ratios = projections - squared_norms / 2

        # As in quasi-likelihood, evidence counts for less if the data fit poorly in other ways
        # too. A wrong copy number, for example, leaves residuals that no subclone explains.
        unexplained = (whitened**2).sum(axis=1) - (projections**2 / squared_norms).max(axis=1)
        weight = constants.DISPERSION_WEIGHT
        dispersion = 1 - weight + weight * unexplained / self.neutral_sum_of_squares

        by_class = log_ratios / dispersion[:, None] - np.log(len(self.class_means))
        return np.asarray(np.logaddexp.reduce(by_class, axis=1, initial=0))


def train_discriminant(
    estimator: VafEstimator, neutral_parameters: Floats, rng: np.random.Generator
) -> SubcloneDiscriminant:
    """Train on simulated tumors that share the data's depth, purity and mutation rate."""
    neutral_tumors = np.tile(neutral_parameters, (constants.TRAINING_NEUTRAL_TUMORS, 1))
    neutral = simulate_and_fit(estimator, neutral_tumors, 0, rng).residuals(0)
    neutral_mean, covariance = neutral.mean(axis=0), np.cov(neutral.T)
    regularized = covariance + constants.DISCRIMINANT_RIDGE * np.eye(len(covariance))
    whitening = np.linalg.inv(np.linalg.cholesky(regularized)).T
    subclone_means = _mean_residuals_by_ccf(estimator, neutral_parameters, rng)
    return SubcloneDiscriminant(
        neutral_mean=neutral_mean,
        whitening=whitening,
        class_means=(subclone_means - neutral_mean) @ whitening,
        neutral_sum_of_squares=float(np.trace(whitening.T @ covariance @ whitening)),
        read_error=estimator.model.read_error,
    )


def _mean_residuals_by_ccf(
    estimator: VafEstimator, neutral_parameters: Floats, rng: np.random.Generator
) -> Floats:
    """For each of several CCFs, the mean residuals of the neutral fit if there is a subclone."""
    classes, tumors = constants.TRAINING_CCFS, constants.TRAINING_TUMORS_PER_CCF
    ccfs = np.linspace(estimator.min_subclone_ccf, constants.MAX_CANDIDATE_CCF, classes)
    mutations = neutral_parameters[W_OVER_Q0] * np.interp(ccfs, *constants.TRAINING_ONSET_BY_CCF)
    parameters = np.column_stack([np.tile(neutral_parameters, (classes, 1)), mutations, ccfs])
    fits = simulate_and_fit(estimator, np.repeat(parameters, tumors, axis=0), 0, rng)
    return np.asarray(fits.residuals(0).reshape(classes, tumors, -1).mean(axis=1))
