import numpy as np
import pytest

import sfs_core as sfs


def test_neutral_tumors_fool_bic_but_not_the_trees():
    bumps = sfs.simulate_bumps(tumors=200)
    assert np.mean([tumor.passes_bic for tumor in bumps.tumors]) > 0.5
    assert 0.01 < np.mean([tumor.gain > bumps.critical_gain for tumor in bumps.tumors]) < 0.1
    # The tumors of one seed share a null distribution, and so share its error.
    of_two_seeds = bumps.tumors + sfs.simulate_bumps(tumors=200, seed=2).tumors
    assert np.mean([tumor.p_value for tumor in of_two_seeds]) == pytest.approx(0.5, abs=0.07)

    fewer = sfs.simulate_bumps(tumors=2).tumors[1]
    np.testing.assert_array_equal(fewer.histogram.observed, bumps.tumors[1].histogram.observed)
    assert fewer.histogram.fitted.sum() == pytest.approx(fewer.histogram.observed.sum(), rel=0.1)


def test_a_true_subclone_stands_out():
    tumors = sfs.simulate_bumps(depth=300, purity=0.7, fraction=0.6, mutations=400).tumors
    assert np.median([tumor.p_value for tumor in tumors]) < 0.01
    assert np.median([tumor.fraction for tumor in tumors]) == pytest.approx(0.6, abs=0.03)


@pytest.mark.parametrize("name", ["w_over_q0", "depth", "purity", "fraction", "tumors", "clonal"])
def test_bad_arguments_are_named(name):
    with pytest.raises(sfs.ParameterError, match=name):
        sfs.simulate_bumps(**{name: -1})
