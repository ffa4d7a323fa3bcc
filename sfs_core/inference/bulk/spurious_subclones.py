"""For teaching: simulated tumors, each with the subclone that fits it best.

A neutral genealogy makes peaks by chance. These examples show how often such a spurious subclone
passes BIC, and how rarely it passes the bootstrap test.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import xlogy

from ... import checks
from ...arrays import Floats
from ...exact.vaf import DEPTH, PURITY
from ...simulation.batches import seed_or_random
from ..monte_carlo import critical_value, monte_carlo_p_value
from ..result import VafHistogram
from . import constants
from .bootstrap import fit_nested_models, parametric_bootstrap
from .copy_number import DIPLOID
from .discriminant import train_discriminant
from .estimator import VafEstimator
from .histogram import unfitted_histogram, vaf_edges, with_components
from .model import VafModel
from .parameters import SUBCLONE_CCFS, SUBCLONE_MUTATIONS
from .preprocessing.binning import binning_by_ccf, binning_by_vaf
from .preprocessing.clonal_peaks import StratumWeights
from .preprocessing.strata import Stratum
from .read_noise import ReadNoise
from .simulator import simulate_histograms

_TUMORS = checks.Range("tumors", 1, 200, whole=True)
_W_OVER_Q0 = checks.Range("w_over_q0", 1, 1e5)
_DEPTH = replace(DEPTH, low=30, high=constants.MAX_DEPTH)
_PURITY = replace(PURITY, low=0.4)
_CLONAL = checks.Range("clonal", 0, 1e7)
_MUTATIONS = replace(_CLONAL, field="mutations")
_FRACTION = checks.Range("fraction", 0, 0.95)
_CALLER_CUTOFF = 0.05  # a typical one, in VAF


@dataclass(frozen=True, eq=False)
class Bump:
    """One simulated tumor, and the subclone that fits it best.

    Attributes:
        histogram: The tumor's VAFs above the threshold, and their fit with that subclone.
        neutral: The fit without a subclone, in the same bins.
        fraction: The fitted subclone's cancer cell fraction.
        mutations: The fitted subclone's number of mutations.
        gain: The test statistic that `fit` uses: the evidence for a subclone.
        p_value: The fraction of neutral tumors whose test statistic is at least as large.
        passes_bic: Whether the Bayesian information criterion (BIC) would keep the subclone. BIC
            wrongly takes mutations as independent.
    """

    histogram: VafHistogram
    neutral: Floats
    fraction: float
    mutations: float
    gain: float
    p_value: float
    passes_bic: bool


@dataclass(frozen=True, eq=False)
class Bumps:
    """The result of `simulate_bumps`.

    Attributes:
        tumors: A `Bump` for each simulated tumor.
        neutral_gains: The null distribution: the test statistics of 399 other, neutral tumors.
        critical_gain: The critical value, which 5% of `neutral_gains` exceed.
    """

    tumors: list[Bump]
    neutral_gains: Floats
    critical_gain: float


def simulate_bumps(
    w_over_q0: float = 50,
    depth: int = 120,
    purity: float = 1,
    *,
    clonal: float = 500,
    fraction: float = 0,
    mutations: float = 0,
    tumors: int = 12,
    seed: int | None = 1,
) -> Bumps:
    """Simulate the bulk sequencing of diploid tumors, and test each for a subclone.

    Each tumor has a genealogy of its own, and is neutral unless `fraction` is given.

    Args:
        w_over_q0: The effective mutation rate.
        depth: The sequencing depth, from 30 to 1000.
        purity: The fraction of the sequenced cells that are tumor cells, from 0.4 to 1.
        clonal: The number of mutations that every tumor cell carries.
        fraction: The cancer cell fraction of a true subclone, or 0 for none.
        mutations: The number of mutations of that subclone's founder.
        tumors: The number of tumors. Asking for more leaves the first ones unchanged.
        seed: The seed of the simulations. None draws a new seed.

    Returns:
        Each tumor with its best-fitting subclone, and the null distribution of the test.

    Raises:
        ParameterError: If an argument is out of range.

    Example:
        >>> neutral = simulate_bumps(tumors=100, seed=1).tumors
        >>> sum(tumor.passes_bic for tumor in neutral)
        81
    """
    neutral = np.array([_W_OVER_Q0.number(w_over_q0), _CLONAL.number(clonal), 0, 1, 0])
    subclone = [_MUTATIONS.number(mutations), _FRACTION.number(fraction)]
    true_parameters = np.append(neutral, subclone if fraction else [])[None]
    root_rng = np.random.default_rng(seed_or_random(seed))
    null_rng, *tumor_rngs = root_rng.spawn(1 + int(_TUMORS.number(tumors)))
    edges = vaf_edges(_DEPTH.number(depth))
    threshold = max(_CALLER_CUTOFF, constants.MIN_VARIANT_READS / depth)
    min_vaf = float(edges[edges >= threshold - 1e-9][0])
    plot_model, model, pooling = _models(edges, min_vaf, depth, _PURITY.number(purity))

    estimator = VafEstimator(model, (1, 1))
    discriminant = train_discriminant(estimator, neutral, null_rng)
    null_distribution = discriminant.score(parametric_bootstrap(estimator, neutral, 1, null_rng))
    counts = np.vstack(
        [simulate_histograms(plot_model, true_parameters, rng) for rng in tumor_rngs]
    )
    fits = fit_nested_models(estimator, counts @ pooling, 1, clonal_ccf=1, noise_level=0)
    neutral_curves = np.maximum(plot_model.expected(fits.parameters(0))[0], 0)
    statistics, bumps = discriminant.score(fits), []
    for observed, neutral_curve, estimate, statistic in zip(
        counts, neutral_curves, fits.parameters(1), statistics, strict=True
    ):
        unfitted = unfitted_histogram(edges, min_vaf, observed, observed)
        histogram = with_components(unfitted, plot_model, estimate)
        bumps.append(
            Bump(
                histogram=histogram,
                neutral=neutral_curve,
                fraction=float(estimate[SUBCLONE_CCFS][0]),
                mutations=float(estimate[SUBCLONE_MUTATIONS][0]),
                gain=float(statistic),
                p_value=monte_carlo_p_value(statistic, null_distribution),
                passes_bic=_passes_bic(observed, histogram.fitted, neutral_curve),
            )
        )
    return Bumps(bumps, null_distribution, critical_value(null_distribution))


def _passes_bic(observed: Floats, with_subclone: Floats, without: Floats) -> bool:
    """BIC with a Poisson likelihood. A subclone costs two parameters."""
    curves = np.maximum([with_subclone, without], 0) + 1e-3
    log_likelihoods = (xlogy(observed, curves) - curves).sum(axis=1)
    return bool(2 * (log_likelihoods[0] - log_likelihoods[1]) > 2 * math.log(observed.sum() + 1))


def _models(
    edges: Floats, min_vaf: float, depth: int, purity: float
) -> tuple[VafModel, VafModel, Floats]:
    """The model in the plot's bins and in the fit's, and the matrix that pools the plot's bins."""
    # A stratum's mutations only weigh it against other strata, so a single one will do.
    strata = [Stratum(DIPLOID, depth, min_vaf, np.array([min_vaf]))]
    [wanted] = binning_by_ccf(strata, purity).edges
    kept = np.unique(np.minimum(np.searchsorted(edges, wanted), len(edges) - 1))
    pooling = np.eye(len(kept) - 1)[np.searchsorted(kept, range(len(edges) - 1), "right") - 1]
    noise, weights = ReadNoise(depth), StratumWeights(np.ones(1), np.ones((1, 1)))
    plot_model, model = (
        VafModel(strata, noise, weights, purity, binning_by_vaf(strata, bins))
        for bins in (edges, edges[kept])
    )
    return plot_model, model, pooling
