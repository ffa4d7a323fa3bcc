"""How many subclones the data support: forward selection by parametric bootstrap tests.

Each step tests the null hypothesis of k subclones against the alternative of k + 1:

1. A test statistic measures the evidence for one more subclone. For the first subclone it is the
   score of discriminant.py, and for the second an F statistic.
2. Tumors are simulated from the fit with k subclones, each from a new genealogy. Their statistics
   are the null distribution.
3. If the data's statistic is significant at the 5% level, the subclone is kept, and the next step
   tests for another.

Without read counts, a subclone needs more evidence (`_adjusted_for_unknown_depths`).

A χ² test or BIC would find subclones in most neutral tumors. Those criteria take mutations as
independent, whereas one long branch of a neutral genealogy makes a peak of its own.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ..monte_carlo import SIGNIFICANCE_LEVEL, Exceedances, monte_carlo_p_value
from . import constants
from .bootstrap import NestedFits, parametric_bootstrap
from .discriminant import SubcloneDiscriminant
from .estimator import VafEstimator
from .parameters import SUBCLONE_CCFS
from .uncertainty import abc_draws, basic_bootstrap_draws


@dataclass(frozen=True, eq=False)
class SelectionStep:
    """The model with some number of subclones: its fit to the data, and its test.

    Attributes:
        estimate: The least-squares estimate of the parameters.
        draws: Parameter vectors whose spread is the uncertainty of the estimate.
        statistic: The data's test statistic.
        exceedances: How many simulated statistics were as large.
        null_distribution: The statistics for one more subclone, in tumors of this model.
        residual_p_value: The goodness of fit: the p-value of the residual sum of squares.
    """

    estimate: Floats
    draws: Floats
    statistic: float
    exceedances: Exceedances
    null_distribution: Floats
    residual_p_value: float

    @property
    def p_value(self) -> float:
        """The adjusted p-value against a further subclone. It is 1 at `MAX_SUBCLONES`."""
        return self.exceedances.p_value

    @property
    def subclones(self) -> int:
        return len(self.estimate[SUBCLONE_CCFS])

    @property
    def bias_corrected(self) -> Floats:
        """The estimate that is reported: the median of the draws."""
        return np.asarray(np.median(self.draws, axis=0))


def select_subclones(
    estimator: VafEstimator,
    discriminant: SubcloneDiscriminant,
    observed: NestedFits,
    has_reads: bool,
    rng: np.random.Generator,
) -> list[SelectionStep]:
    """The steps with 0, 1, … subclones. The last one, which was not rejected, is the result."""
    steps: list[SelectionStep] = []
    while not steps or steps[-1].p_value <= SIGNIFICANCE_LEVEL:
        step = _test_model(estimator, discriminant, observed, len(steps), rng)
        steps.append(step if has_reads else _adjusted_for_unknown_depths(step, observed))
    return steps


def _test_model(
    estimator: VafEstimator,
    discriminant: SubcloneDiscriminant,
    observed: NestedFits,
    subclones: int,
    rng: np.random.Generator,
) -> SelectionStep:
    """Test the model with so many subclones against the model with one more."""
    [estimate] = observed.parameters(subclones)
    if subclones == 0:
        replicates = parametric_bootstrap(estimator, estimate, 1, rng)
        draws = basic_bootstrap_draws(estimate, replicates.parameters(0))
        [statistic] = discriminant.score(observed)
        null_distribution = discriminant.score(replicates)
    else:
        # The estimate of a subclone is biased, so the null model takes the corrected estimate.
        draws = abc_draws(estimator, observed, subclones, rng)
        alternative = min(subclones + 1, constants.MAX_SUBCLONES)
        replicates = parametric_bootstrap(estimator, np.median(draws, axis=0), alternative, rng)
        # At `MAX_SUBCLONES` the two models are the same. All statistics are then 0, and p is 1.
        [statistic] = observed.f_statistic(subclones, alternative)
        null_distribution = replicates.f_statistic(subclones, alternative)

    [rss] = observed.rss(subclones)
    return SelectionStep(
        estimate=estimate,
        draws=draws,
        statistic=statistic,
        exceedances=Exceedances.among(statistic, null_distribution),
        null_distribution=null_distribution,
        residual_p_value=monte_carlo_p_value(rss, replicates.rss(subclones)),
    )


def _adjusted_for_unknown_depths(step: SelectionStep, observed: NestedFits) -> SelectionStep:
    """Without read counts, ask for more evidence, above all for a subclone near the clonal peak.

    The simulated tumors then have one depth at all sites. Real depths are uneven, which gives the
    clonal peak heavier flanks, and a subclone can fit such a flank.
    """
    if step.subclones == constants.MAX_SUBCLONES:
        return step
    [ccfs] = observed.parameters(step.subclones + 1)[:, SUBCLONE_CCFS]
    limit = constants.UNCERTAIN_CCF_WITHOUT_READS
    is_near = np.sum(ccfs > limit) > np.sum(step.estimate[SUBCLONE_CCFS] > limit)
    factor = p_value_factor_without_reads(bool(is_near))
    return replace(step, exceedances=replace(step.exceedances, factor=factor))


def p_value_factor_without_reads(near_clonal_peak: bool) -> int:
    if near_clonal_peak:
        return constants.P_VALUE_FACTOR_NEAR_CLONAL_PEAK
    return constants.P_VALUE_FACTOR_WITHOUT_READS
