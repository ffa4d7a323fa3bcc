from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import chi2_contingency

import sfs_core as sfs
from sfs_core.inference.bulk.genome_spread import _evidence, outlying_chromosomes
from sfs_core.inference.methods import methods
from sfs_core.reading.data import CopyNumber, Sites
from tests.core.inference.bulk.tumors import tumor

NAMES = ["", *map(str, range(1, 23))]


def on_chromosomes(data, chromosome):
    return replace(data, sites=Sites(NAMES, np.uint16(chromosome), np.uint32(chromosome)))


def with_unstated_copy_number(state, **options):
    """Chromosomes 21 and 22 have this state, and the fit is not told."""
    data = tumor(clonal=3000, states=[(1, 1)] * 10 + [state], **options)
    rng, altered = np.random.default_rng(1), data.copy_number.total != 2
    chromosome = np.where(altered, *rng.integers([[21], [1]], [[23], [21]], (2, len(altered))))
    return on_chromosomes(replace(data, copy_number=None), chromosome)


@pytest.mark.parametrize("state", [(1, 0), (2, 2)])
def test_a_peak_on_two_chromosomes_is_put_down_to_copy_number(state):
    data = with_unstated_copy_number(state, purity=0.6)
    without_sites = sfs.fit(replace(data, sites=None))
    assert without_sites.subclones or "fits poorly" in without_sites.answer
    fit = sfs.fit(data)
    assert fit.subclones == []
    assert fit.purity == pytest.approx(0.6, abs=0.02)
    assert all(part in fit.warnings[0] for part in ("copy number", "21", "22"))
    assert fit.settings["chromosomes_left_out"] == 2
    assert "left out (2 in all)" in methods(fit)


def test_a_real_subclone_remains_without_those_chromosomes():
    fit = sfs.fit(with_unstated_copy_number((1, 0), subclones=[(0.5, 900)]))
    assert [subclone.fraction for subclone in fit.subclones] == pytest.approx([0.5], abs=0.04)
    assert "remains" in fit.warnings[0]


def test_the_statistic_of_certain_assignments_is_that_of_a_g_test():
    rng = np.random.default_rng(1)
    chromosome = rng.integers(1, 11, 2000)
    in_peak = (rng.random(2000) < np.where(chromosome == 3, 0.6, 0.2)) * 1.0
    table = np.histogram2d(chromosome == 3, in_peak, 2)[0]
    g_test = chi2_contingency(table, correction=False, lambda_="log-likelihood")
    assert _evidence(chromosome, 0 * chromosome, in_peak)[3] == pytest.approx(g_test.statistic)


@pytest.mark.parametrize("mutations", [60, 600, 20_000])
def test_evenly_spread_peaks_have_no_outliers(mutations):
    rng, data = np.random.default_rng(1), sfs.bulk_from_vafs(np.full(mutations, 0.2))
    for _ in range(20):
        spread = on_chromosomes(data, rng.integers(0, 23, mutations))
        assert outlying_chromosomes(spread, rng.beta(0.1, 0.5, (mutations, 2))) == []


def test_a_difference_that_the_stated_copy_number_explains_is_no_outlier():
    rng = np.random.default_rng(1)
    chromosome = rng.integers(1, 23, 5000)
    in_peak = (rng.random((1, 5000)) < np.where(chromosome == 8, 0.6, 0.2)).T * 1.0
    data = on_chromosomes(sfs.bulk_from_vafs(np.full(5000, 0.2)), chromosome)
    copies = CopyNumber(*np.float32([np.where(chromosome == 8, 4, 2), *np.ones((2, 5000))]))
    assert outlying_chromosomes(data, in_peak) == [8]
    assert outlying_chromosomes(replace(data, copy_number=copies), in_peak) == []
