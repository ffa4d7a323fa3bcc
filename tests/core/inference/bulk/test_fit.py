import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sfs_core as sfs
from sfs_core.reading.data import CopyNumber, Report
from tests.core.inference.bulk.tumors import tumor
from tests.core.inference.spectra import holds


@pytest.fixture(scope="module")
def neutral():
    return sfs.fit(tumor())


@pytest.fixture(scope="module")
def selected():
    return sfs.fit(tumor(subclones=[(0.62, 450)]), N=10**8)


@pytest.mark.parametrize("depth_known", [True, False])
def test_bulk_data_at_their_mean_give_back_rate_and_purity(depth_known):
    expected = sfs.vaf_spectrum(sfs.Model(0.9, 30, 10**9, "fixed-size"), 150, 0.7)
    counts = expected.values + 2000 * stats.binom.pmf(expected.j, 150, 0.35)
    vaf = np.repeat(expected.j[3:] / 150, np.round(counts[3:]).astype(int))
    fit = sfs.fit(sfs.Bulk(vaf, np.full(len(vaf), 150.0) if depth_known else None, Report()))
    assert fit.w_over_q0 == pytest.approx(300, rel=0.05)
    assert fit.purity == pytest.approx(0.7, abs=0.01)
    assert (fit.p0, fit.w, fit.settings["depth"]) == (None, None, 150)
    assert "give the mutation rate w" in fit.notes[0]
    assert fit.p_value > 0.3


def test_a_neutral_tumor_has_no_subclone_and_says_what_that_rules_out(neutral):
    assert (neutral.subclones, neutral.warnings) == ([], [])
    assert neutral.answer.startswith("No subclone stands out")
    assert "missed a subclone" in neutral.answer
    limits = {limit.fraction: limit.mutations for limit in neutral.detection_limits}
    assert 150 < limits[0.6] < 450 < (limits[0.2] or math.inf)
    assert "9 times in 10" in neutral.notes[-1]
    assert "taken as diploid" in neutral.notes[1]


def test_a_subclone_is_placed_and_w_over_q0_is_corrected(selected):
    [subclone] = selected.subclones
    assert selected.p_value == subclone.p_value < 0.01
    assert subclone.fraction == pytest.approx(0.62, abs=0.04)
    assert holds(subclone.mutations_interval, 450)
    # The correction is itself a Monte Carlo estimate, with an error of about 3%.
    again = sfs.fit(tumor(subclones=[(0.62, 450)]), seed=2)
    assert (selected.w_over_q0 + again.w_over_q0) / 2 == pytest.approx(60, rel=0.25)
    assert selected.purity == pytest.approx(0.8, abs=0.02)
    assert selected.answer.startswith(f"A subclone holds {subclone.fraction:.0%} of the cells")
    assert json.loads(json.dumps(selected.as_dict()))["subclones"][0]["s"] == subclone.s


def test_onset_and_advantage_follow_from_the_mutations(selected):
    [subclone] = selected.subclones
    onset, share = subclone.mutations / selected.w_over_q0, subclone.fraction
    assert subclone.onset == pytest.approx(onset / math.log(2))
    textbook = math.log(share * 1e8) / (math.log((1 - share) * 1e8) - onset) - 1
    assert subclone.s == pytest.approx(textbook, abs=0.15)
    assert holds(subclone.s_interval, textbook)
    assert "N = 1e8" in " ".join(selected.notes)


def test_two_subclones_come_larger_first():
    fit = sfs.fit(tumor(depth=400, cut_off=0.02, subclones=[(0.33, 700), (0.6, 600)]))
    assert [one.fraction for one in fit.subclones] == pytest.approx([0.6, 0.33], abs=0.04)
    assert fit.histogram.subclones.shape == (2, 200)


@pytest.mark.parametrize(("fraction", "mutations"), [(0.5, 2000), (0.78, 500)])
def test_a_large_subclone_is_not_taken_for_the_clonal_peak(fraction, mutations):
    fit = sfs.fit(tumor(depth=250, w_over_q0=100, clonal=600, subclones=[(fraction, mutations)]))
    assert fit.subclones[0].fraction == pytest.approx(fraction, abs=0.04)
    assert fit.purity == pytest.approx(0.8, abs=0.03)


def test_the_histograms_parts_add_up(selected):
    data, histogram = tumor(subclones=[(0.62, 450)]), selected.histogram
    middles = (histogram.edges[1:] + histogram.edges[:-1]) / 2
    assert histogram.observed.sum() == len(data.vaf)
    assert histogram.fitted.sum() == pytest.approx(histogram.used.sum(), rel=0.05)
    assert middles[histogram.subclones[0].argmax()] == pytest.approx(0.25, abs=0.02)
    assert middles[histogram.clonal[0].argmax()] == pytest.approx(0.4, abs=0.02)
    assert not histogram.fitted[middles < histogram.min_vaf - 0.01].any()


def test_all_copy_number_states_are_fitted_together():
    fit = sfs.fit(
        tumor(purity=0.6, cut_off=0, clonal=2000, states=[(1, 1), (2, 1), (2, 0), (2, 2)])
    )
    assert (fit.subclones, fit.warnings) == ([], [])
    assert fit.purity == pytest.approx(0.6, abs=0.015)
    assert fit.w_over_q0 == pytest.approx(60, rel=0.15)
    assert fit.settings["ploidy"] == pytest.approx(4 / (1 / 2 + 1 / 3 + 1 / 2 + 1 / 4), rel=0.05)
    assert len(fit.histogram.clonal) == 2


@pytest.mark.parametrize("states", [[(2, 2)], [(1, 1), (1, 1), (2, 0)]])
def test_peaks_that_speak_against_diploidy_get_a_warning(states):
    data = replace(tumor(purity=0.7, clonal=1500, states=states), copy_number=None)
    assert "Give the copy number" in " ".join(sfs.fit(data).warnings)


def test_mutations_without_a_usable_copy_number_are_counted_out():
    data = tumor()
    total = np.resize(np.float32([2, 2, 2, 2, np.nan, 0, 2.5, 40]), len(data.vaf))
    unknown = np.full(len(total), np.nan, np.float32)
    fit = sfs.fit(replace(data, copy_number=CopyNumber(total, unknown, unknown), purity=0.75))
    assert f"Left out {np.sum(total != 2)} mutations" in " ".join(fit.notes)
    assert fit.purity == pytest.approx(0.8, abs=0.02)
    assert "none has" in sfs.fit(replace(data, copy_number=CopyNumber(*[unknown] * 3))).answer


def test_overdispersion_and_uneven_depths_are_no_subclone():
    fit = sfs.fit(tumor(depth=300, rho=0.008, spread=0.6, clonal=3000))
    assert fit.settings["overdispersion"] == pytest.approx(0.008, rel=0.25)
    assert (fit.subclones, fit.warnings) == ([], [])
    assert fit.w_over_q0 == pytest.approx(60, rel=0.2)


def test_a_purity_that_the_peaks_contradict_gets_a_warning():
    assert "suggest a purity of 0.8" in sfs.fit(tumor(), purity=1).warnings[0]


def test_a_depth_from_rounded_vafs_is_right_or_asked_for():
    data = tumor(clonal=2000)
    fit = sfs.fit(sfs.Bulk(data.vaf.round(3), None, Report()))
    assert fit.settings["depth"] == pytest.approx(150, rel=0.15)
    smeared = data.vaf * np.random.default_rng(1).lognormal(0, 0.3, len(data.vaf))
    fit = sfs.fit(sfs.Bulk(np.minimum(smeared, 1), None, Report()))
    assert "Give the depth" in fit.warnings[0]
    assert (fit.w_over_q0, fit.settings) == (None, {})


def test_a_subclone_found_without_read_counts_gets_a_warning():
    fit = sfs.fit(tumor(subclones=[(0.62, 450)]), depth=150)
    assert fit.subclones
    assert "Without read counts" in fit.warnings[0]


def test_the_order_of_a_files_rows_does_not_matter(neutral):
    data = tumor()
    turned = replace(data, vaf=data.vaf[::-1], depth=data.depth[::-1])
    assert sfs.fit(turned).as_dict() == neutral.as_dict()


def test_an_onset_never_lies_after_the_sample_and_an_unbounded_advantage_gets_a_warning():
    fit = sfs.fit(tumor(subclones=[(0.5, 1200)]), N=10**7)
    [subclone] = fit.subclones
    assert subclone.onset <= subclone.onset_interval[1] == pytest.approx(math.log2(1e7))
    assert "23 doublings" in fit.warnings[-1]


def test_without_read_counts_a_subclone_near_the_clonal_peak_needs_more_evidence():
    middle, near = [
        sfs.fit(tumor(depth=200, subclones=[(ccf, 900)]), depth=200).p_value for ccf in (0.5, 0.72)
    ]
    assert middle == pytest.approx(2 * 0.0025)
    assert near == pytest.approx(10 * 0.0025)


def test_a_note_says_why_the_regression_disagrees(neutral, selected):
    assert "1/f" not in " ".join(neutral.notes)
    assert "belong to a subclone" in " ".join(selected.notes)
    impure = sfs.fit(tumor(purity=0.45))
    [rate, r_squared] = [note for note in impure.notes if "1/f" in note]
    assert f"{2 * impure.regression.slope / impure.purity:.3g}"[:2] in rate
    assert "the clonal peak" in rate
    assert "would call selection" in r_squared


def test_without_read_counts_the_detection_limit_allows_for_the_stricter_test(monkeypatch):
    data = sfs.bulk_from_vafs(tumor(spread=0.3).vaf.round(3))
    strict = sfs.fit(data, depth=150).detection_limits
    monkeypatch.setattr("sfs_core.inference.bulk.constants.P_VALUE_FACTOR_NEAR_CLONAL_PEAK", 1)
    plain = sfs.fit(data, depth=150).detection_limits
    assert strict[:-1] == plain[:-1]
    assert (strict[-1].mutations or np.inf) > plain[-1].mutations
