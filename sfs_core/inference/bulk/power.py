"""The power of the test: which subclones it would have found in data like these."""

import math

import numpy as np

from ..monte_carlo import SIGNIFICANCE_LEVEL, critical_value
from ..result import DetectionLimit
from . import constants
from .bootstrap import simulate_and_fit
from .discriminant import SubcloneDiscriminant
from .estimator import VafEstimator
from .model_selection import SelectionStep, p_value_factor_without_reads
from .parameters import SUBCLONE_MUTATIONS, W_OVER_Q0


def detection_limits(
    estimator: VafEstimator,
    discriminant: SubcloneDiscriminant,
    neutral: SelectionStep,
    has_reads: bool,
    rng: np.random.Generator,
) -> list[DetectionLimit]:
    """For a few CCFs, the mutations that a subclone needs to be found with 90% power.

    Subclones with ever later onsets, and so ever more mutations, are added to the neutral fit and
    tested. As in a dose–response experiment, the Spearman–Kärber method gives the mean and the
    variance of the log onset at which a subclone is first found.
    """
    w_over_q0, limits = neutral.bias_corrected[W_OVER_Q0], []
    onsets = np.geomspace(1, constants.MAX_ONSET, constants.POWER_REPLICATES)  # as λ0·t
    log_onsets, step = np.log(onsets), math.log(onsets[1] / onsets[0])
    for ccf in constants.POWER_CCFS:
        true_parameters = np.tile([*neutral.estimate, 0, ccf], (len(onsets), 1))
        true_parameters[:, W_OVER_Q0] = w_over_q0
        true_parameters[:, SUBCLONE_MUTATIONS] = w_over_q0 * onsets[:, None]
        fits = simulate_and_fit(estimator, true_parameters, 1, rng)
        level = SIGNIFICANCE_LEVEL
        if not has_reads:
            level /= p_value_factor_without_reads(ccf > constants.UNCERTAIN_CCF_WITHOUT_READS)
        needed = critical_value(neutral.null_distribution, level)
        missed = discriminant.score(fits) <= needed
        mean = step * missed.sum()
        variance = max(2 * step * (log_onsets + step / 2) @ missed - mean**2, 0)
        onset = math.exp(mean + constants.POWER_Z_SCORE * math.sqrt(variance))
        detectable = onset <= onsets[-1] and ccf >= estimator.min_subclone_ccf
        limits.append(DetectionLimit(ccf, float(w_over_q0 * onset) if detectable else None))
    return limits
