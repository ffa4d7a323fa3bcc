"""Numbers quoted by Gunnarsson, Leder and Foo (2021), to the digits they give."""

import math

import sfs_core as sfs


def test_the_regimes_differ_by_1_46_percent_in_singletons():
    at_time, at_size = (
        sfs.spectrum(sfs.Model(0.9, 1, 1000, regime), 1).values[0]
        for regime in ("fixed-time", "fixed-size")
    )
    assert round(100 * abs(at_time / at_size - 1), 2) == 1.46


def test_99_3_percent_of_skeleton_mutations_are_in_at_most_150_cells():
    model = sfs.Model(0.9, 1, 1000, "fixed-size", "skeleton")
    assert round(100 * (1 - sfs.cumulative(model, 151).values[0] / sfs.burden(model)), 1) == 99.3


def test_the_burden_ratio_of_a_large_tumor():
    assert round(sfs.burden_ratio(0.75, math.inf), 2) == 0.46
    assert round(sfs.burden_ratio(0.99, math.inf), 3) == 0.047


def test_a_tumor_of_singletons_only_sits_at_2_44():
    assert round(1 / sfs.phi(0.7, 100), 2) == 2.44
