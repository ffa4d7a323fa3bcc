from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from benchmarks.bulk.tumors import Sequencing, selected_tumor, sequenced
from sfs_core.inference.bulk.preprocessing.depths import depths_from_fractions
from sfs_core.inference.bulk.preprocessing.mutations import usable_mutations
from sfs_core.inference.bulk.preprocessing.threshold import detection_threshold
from tests.core.inference.bulk.tumors import tumor


def threshold(data):
    mutations = usable_mutations(data, None, np.random.default_rng(1))
    return detection_threshold(mutations, mutations.typical_depth, None).vaf


@pytest.mark.parametrize("depth", [80, 400])
@pytest.mark.parametrize("cut_off", [0.05, 0.08])
@pytest.mark.parametrize("strays", [(0, 0), (5, 1), (80, 0.4), (50, 1)])
def test_strays_under_a_cut_off_do_not_move_the_threshold(depth, cut_off, strays):
    """They are so many, and reach so far up to the cut-off."""
    data, (count, reach) = tumor(depth=depth, cut_off=cut_off, w_over_q0=120), strays
    reads = np.random.default_rng(2).integers(1, max(reach * cut_off * depth, 2), count)
    vaf, depths = np.append(data.vaf, reads / depth), np.append(data.depth, [depth] * count)
    assert threshold(replace(data, vaf=vaf, depth=depths)) == pytest.approx(cut_off, abs=0.006)


def test_calls_that_fade_out_are_used_from_where_they_are_full():
    data = tumor(cut_off=0, w_over_q0=200)
    called = np.random.default_rng(2).random(len(data.vaf)) < expit((data.vaf - 0.05) / 0.008)
    assert 0.06 < threshold(replace(data, vaf=data.vaf[called], depth=data.depth[called])) < 0.1


@pytest.mark.parametrize("fraction", [0.2, 0.35])
def test_the_flank_of_a_subclone_is_no_cut_off(fraction):
    assert threshold(tumor(depth=300, subclones=[(fraction, 500)])) == pytest.approx(
        0.05, abs=0.002
    )


def test_in_deep_data_the_peak_of_a_long_neutral_branch_is_no_cut_off():
    rng = np.random.default_rng(1)
    tumors = (selected_tumor(rng, 0.5, 50, onset=8, fraction=0.75) for _ in range(15))
    thresholds = [threshold(sequenced(rng, one, Sequencing(400, 0.8))) for one in tumors]
    assert max(thresholds) < 0.07


@pytest.mark.parametrize("digits", [6, 16])
def test_depths_are_recovered_from_exact_vafs(digits):
    data = tumor()
    assert np.mean(depths_from_fractions(data.vaf.round(digits)) == data.depth) > 0.9


@pytest.mark.parametrize("digits", [2, 3, 4, 6, 16])
def test_other_numbers_give_no_depths(digits):
    assert depths_from_fractions(np.random.default_rng(1).random(500).round(digits)) is None
