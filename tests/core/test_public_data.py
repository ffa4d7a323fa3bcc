"""Other people's files, with their known answers. docs/data.md says where each is from.

They are not ours to ship: set SFS_PUBLIC_DATA to a folder that holds them.
"""

import os
from pathlib import Path

import pytest

import sfs_core as sfs

FOLDER = os.environ.get("SFS_PUBLIC_DATA")
pytestmark = pytest.mark.skipif(
    not FOLDER, reason="SFS_PUBLIC_DATA names no folder of public files"
)


def read(name, **options):
    return sfs.read(Path(FOLDER, name), **options)


@pytest.mark.parametrize(
    ("name", "options", "n", "first", "total"),
    [
        ("clonerate_simulated_mut_1.nwk", {}, 100, [24393, 1004, 237, 160, 129], 26428),
        ("williams_mpn_example.nwk", {"exclude": "zeros"}, 70, [44091, 253, 82, 75, 12], 45014),
        ("scite_dataNavin.csv", {}, 47, [0, 16, 1, 2, 1], 40),
        ("dadi_DFE_example.fs", {}, 250, [4975, 1946, 1123, 697, 542], 15443),
    ],
)
def test_cells(name, options, n, first, total):
    data = read(name, **options)
    assert (data.n, data.counts[:5].tolist(), data.counts.sum()) == (n, first, total)


@pytest.mark.parametrize(
    ("name", "mutations"),
    [("mobster_LU4.csv", 1282), ("vcf2maf_strelka_snvs.vcf", 240), ("purecn_mutect2.vcf.gz", 11)],
)
def test_bulk(name, mutations):
    assert len(read(name).vaf) == mutations


def test_what_cannot_be_read_or_fitted():
    with pytest.raises(sfs.DataError, match="2 populations"):
        read("dadi_YRI_CEU.fs")
    with pytest.raises(sfs.DataError, match="193 patients"):
        read("maftools_tcga_laml.maf.gz")
    patient = read("maftools_tcga_laml.maf.gz", sample="TCGA-AB-3009")
    assert patient.vaf.max() < 1
    assert "Too few mutations" in sfs.fit(patient).warnings[0]
    assert "look like time" in sfs.fit(read("clonerate_PD9478_clone1.nwk")).warnings[1]


def test_the_published_rates():
    low, high = sfs.fit(read("clonerate_simulated_mut_1.nwk")).w_over_q0_interval
    assert low < 18.47 < high
    line = sfs.fit(read("neutralitytestr_VAFneutral.csv")).regression
    assert (round(line.slope, 4), round(line.r_squared, 5)) == (216.7985, 0.98993)


@pytest.mark.parametrize(
    ("name", "neutral"),
    [
        ("subclonalselection_neutral.txt", True),
        ("neutralitytestr_VAFneutral.csv", True),
        ("neutralitytestr_VAFselection.csv", False),
    ],
)
def test_the_published_verdicts(name, neutral):
    assert (sfs.fit(read(name)).p_value > 0.05) == neutral
