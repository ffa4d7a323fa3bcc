import numpy as np
import pytest
from scipy.stats import multivariate_normal

from sfs_core.inference.bulk import constants
from sfs_core.inference.bulk.bootstrap import simulate_and_fit
from sfs_core.inference.bulk.copy_number import DIPLOID
from sfs_core.inference.bulk.discriminant import train_discriminant
from sfs_core.inference.bulk.estimator import VafEstimator
from sfs_core.inference.bulk.model import VafModel
from sfs_core.inference.bulk.preprocessing.binning import binning_by_ccf
from sfs_core.inference.bulk.preprocessing.clonal_peaks import StratumWeights
from sfs_core.inference.bulk.preprocessing.strata import Stratum
from sfs_core.inference.bulk.read_noise import ReadNoise

NEUTRAL = [50, 500, 0, 1, 0.0]


def trained(depth):
    """A discriminant, and a function that simulates and fits tumors of the same depth."""
    strata = [Stratum(DIPLOID, depth, 0.05, np.array([0.05]))]
    weights, binning = StratumWeights(np.ones(1), np.ones((1, 1))), binning_by_ccf(strata, 0.8)
    estimator = VafEstimator(VafModel(strata, ReadNoise(depth), weights, 0.8, binning), (0.85, 1.2))
    rng = np.random.default_rng(1)
    discriminant = train_discriminant(estimator, np.array(NEUTRAL), rng)
    return discriminant, lambda row, n: simulate_and_fit(estimator, np.tile(row, (n, 1)), 1, rng)


def power(depth, subclone):
    """The power of the score, and of the F statistic alone."""
    discriminant, simulated = trained(depth)
    neutral, selected = (
        np.array([discriminant.score(fits), fits.f_statistic(0, 1)])
        for fits in (simulated(NEUTRAL, 600), simulated([*NEUTRAL, *subclone], 300))
    )
    return np.mean(selected > np.quantile(neutral, 0.95, axis=1, keepdims=True), axis=1)


def test_the_score_is_a_ratio_of_normal_densities(monkeypatch):
    monkeypatch.setattr(constants, "DISPERSION_WEIGHT", 0)
    discriminant, simulated = trained(120)
    residuals = simulated([*NEUTRAL, 150, 0.5], 20).residuals(0)
    to_bins = np.linalg.inv(discriminant.whitening)
    neutral = multivariate_normal(discriminant.neutral_mean, to_bins.T @ to_bins)
    densities = [neutral.pdf(residuals - shift) for shift in discriminant.class_means @ to_bins]
    ratios = np.mean(densities, axis=0) / neutral.pdf(residuals)
    assert discriminant.discriminant_score(residuals) == pytest.approx(np.log1p(ratios))


def test_deep_reads_keep_the_power_that_an_f_test_loses():
    (shallow, _), (deep, by_f_test) = (power(depth, [160, 0.5]) for depth in (50, 1000))
    assert deep > shallow - 0.07  # two standard errors
    assert deep > by_f_test + 0.2


def test_a_subclone_that_outweighs_the_clonal_peak_beside_it_is_found():
    assert power(250, [1000, 0.8])[0] > 0.95
