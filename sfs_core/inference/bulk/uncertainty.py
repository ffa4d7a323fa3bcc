"""The uncertainty of the estimate, as draws of the parameter vector.

The median of the draws is the bias-corrected estimate, and their central 95% is the interval.
"""

import numpy as np

from ...arrays import Floats
from . import constants
from .bootstrap import NestedFits, simulate_and_fit
from .estimator import VafEstimator
from .parameters import (
    BACKGROUND_MUTATIONS,
    CLONAL_CCF,
    CLONAL_MUTATIONS,
    NOISE_LEVEL,
    SUBCLONE_CCFS,
    SUBCLONE_MUTATIONS,
    W_OVER_Q0,
)

_ON_LOG_SCALE: tuple[int | slice, ...] = (W_OVER_Q0, CLONAL_MUTATIONS, SUBCLONE_MUTATIONS)


def basic_bootstrap_draws(estimate: Floats, replicates: Floats) -> Floats:
    """For a neutral tumor, the basic bootstrap: subtract each replicate's error from the estimate.

    For w/q0 this is done on the log scale. The errors of the other parameters get alternating
    signs, because at a bound, such as a purity of 1, errors show in one direction only.
    """
    signs = np.resize([1, -1], (len(replicates), 1))
    draws = estimate + signs * (replicates - estimate)
    draws[:, W_OVER_Q0] = estimate[W_OVER_Q0] ** 2 / replicates[:, W_OVER_Q0]
    return np.asarray(draws)


def abc_draws(
    estimator: VafEstimator, observed: NestedFits, subclones: int, rng: np.random.Generator
) -> Floats:
    """For a tumor with subclones, approximate Bayesian computation with regression adjustment.

    This is the method of Beaumont, Zhang and Balding (2002), without their kernel weights. It
    corrects for selection bias: subclones that pass the test tend to look larger than they are,
    and absorb the largest peak of the tail. That bias depends on the true parameters, so a
    bootstrap at the estimate alone would mislead.
    """
    [estimate] = observed.parameters(subclones)
    proposals = _draw_from_prior(estimator, estimate, rng)
    simulated = simulate_and_fit(estimator, proposals, subclones, rng)

    # Rejection: accept the proposals whose summary statistics are nearest to the data's.
    offsets = _summary_statistics(simulated, subclones) - _summary_statistics(observed, subclones)
    offsets /= np.quantile(np.abs(offsets), constants.ABC_SCALE_QUANTILE, axis=0) + 1e-6
    accepted = np.argsort((offsets**2).sum(axis=1))[: constants.ABC_ACCEPTED]

    # Adjustment: regress the parameters on the offsets. The intercept is the prediction for the
    # data, and the residuals give the spread around it.
    design = np.column_stack([np.ones(len(accepted)), offsets[accepted]])
    response = _to_log_scale(proposals[accepted])
    ridge = np.diag([0] + [constants.ABC_RIDGE] * offsets.shape[1])
    coefficients = np.linalg.solve(design.T @ design + ridge, design.T @ response)
    draws = coefficients[0] + constants.INTERVAL_INFLATION * (response - design @ coefficients)
    for columns in _ON_LOG_SCALE:
        draws[:, columns] = np.exp(draws[:, columns])
    return _clipped(estimator, draws)


def _summary_statistics(fits: NestedFits, subclones: int) -> Floats:
    """The F statistic of each subclone, and every estimate but that of the background noise."""
    statistics = [np.sqrt(fits.f_statistic(k, k + 1)) for k in range(subclones)]
    estimates = np.delete(_to_log_scale(fits.parameters(subclones)), BACKGROUND_MUTATIONS, axis=1)
    return np.column_stack([*statistics, estimates])


def _draw_from_prior(estimator: VafEstimator, estimate: Floats, rng: np.random.Generator) -> Floats:
    """The prior is uniform in a box around the estimate, and log-uniform for amounts."""
    uniform = rng.uniform(-1, 1, (constants.ABC_PROPOSALS, len(estimate)))
    # A batch nests its subclones as its first tumor does, so that tumor is the centre of the box.
    uniform[:: constants.BATCH_SIZE] = 0
    draws, read_error = np.tile(estimate, (len(uniform), 1)), estimator.model.read_error

    shift, half_width = constants.PRIOR_LOG_W_OVER_Q0
    draws[:, W_OVER_Q0] *= np.exp(shift + half_width * uniform[:, W_OVER_Q0])
    draws[:, CLONAL_MUTATIONS] *= np.exp(constants.PRIOR_LOG_CLONAL * uniform[:, CLONAL_MUTATIONS])
    log_factors = constants.PRIOR_LOG_MUTATIONS * uniform[:, SUBCLONE_MUTATIONS]
    draws[:, SUBCLONE_MUTATIONS] *= np.exp(log_factors)
    base, read_errors = constants.PRIOR_SUBCLONE_CCF
    draws[:, SUBCLONE_CCFS] += (base + read_errors * read_error) * uniform[:, SUBCLONE_CCFS]
    draws[:, CLONAL_CCF] += constants.PRIOR_CLONAL_CCF * read_error * uniform[:, CLONAL_CCF]
    draws[:, NOISE_LEVEL] += constants.PRIOR_NOISE_LEVEL * uniform[:, NOISE_LEVEL]
    return _clipped(estimator, draws)


def _clipped(estimator: VafEstimator, parameters: Floats) -> Floats:
    """Move each parameter vector into the range that a real tumor can have."""
    ccfs = np.clip(parameters[:, SUBCLONE_CCFS], *constants.TRUE_CCF_RANGE)
    parameters = np.clip(parameters, *estimator.bounds(parameters.shape[1]))
    parameters[:, SUBCLONE_CCFS] = ccfs
    # A subclone's onset is its mutations over w/q0, and must not exceed `MAX_ONSET`.
    min_w_over_q0 = parameters[:, SUBCLONE_MUTATIONS].max(axis=1) / constants.MAX_ONSET
    parameters[:, W_OVER_Q0] = np.maximum(parameters[:, W_OVER_Q0], min_w_over_q0)
    return parameters


def _to_log_scale(parameters: Floats) -> Floats:
    scaled = parameters.copy()
    for columns in _ON_LOG_SCALE:
        scaled[:, columns] = np.log(np.maximum(parameters[:, columns], constants.ABC_MIN_AMOUNT))
    return scaled
