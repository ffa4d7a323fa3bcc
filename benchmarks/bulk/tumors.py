"""Tumors with a selected clone, and their reads. This shares no formula with the fit.

Cells divide and die one at a time, and each daughter gets Poisson(w/2) mutations. Once a clone has
1500 lasting lines, each living cell's final descendants are drawn from their limit law.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

import sfs_core as sfs
from sfs_core.arrays import Floats, Integers
from sfs_core.reading.data import CopyNumber, Report, Sites
from sfs_core.simulation.kernels.jit import helper

_LASTING_LINES = 1500
_MIN_READS = 3

# (major copies, minor copies, fraction of the genome's length)
DIPLOID = ((1, 1, 1.0),)
MIXED = ((1, 1, 0.45), (2, 1, 0.25), (2, 0, 0.1), (2, 2, 0.12), (1, 0, 0.08))


@dataclass(frozen=True)
class Tumor:
    """The cancer cell fraction of each mutation that arose in the tumor, and its parameters."""

    ccfs: Floats
    w_over_q0: float
    fraction: float = 0
    mutations: int = 0  # of the subclone's founder, and not clonal
    s: float = 0
    founder_ccfs: tuple[float, ...] = ()  # the CCFs of the founder and its ancestors


@dataclass(frozen=True)
class Sequencing:
    depth: float = 120
    purity: float = 1
    clonal: int = 500
    overdispersion: float = 0
    depth_spread: float = 0  # the standard deviation of ln(mean depth) among sites
    genome: tuple[tuple[int, int, float], ...] = DIPLOID
    cut_off: float = 0.05
    fading: float = 0  # if not 0, calls fade out around the cut-off, on this scale of VAF


@dataclass(frozen=True)
class _Clone:
    """Node i is a cell, born of `mother[i]`. The clone's final size is `weight[0]`·e^(λ·t)."""

    mother: Integers
    born: Floats
    ended: Floats
    weight: Floats


@helper
def _events(rng: np.random.Generator, p0: float, cells: int) -> tuple[Integers, Floats, Floats]:
    """Until there are that many cells, starting again on extinction. Cells divide at rate 1."""
    room = int(4 * cells / (1 - p0)) + 100
    mother, born, ended = np.zeros(room, np.int64), np.zeros(room), np.zeros(room)
    living, count, nodes, time = np.zeros(cells + 1, np.int64), 0, 0, 0.0
    while count < cells:
        if count == 0 or nodes + 2 > room:
            living[0], count, nodes, time = 0, 1, 1, 0.0
        time += rng.exponential() / (count * (1 + p0))
        place = int(rng.random() * count)
        cell = living[place]
        ended[cell] = time
        if rng.random() * (1 + p0) < 1:
            mother[nodes : nodes + 2], born[nodes : nodes + 2] = cell, time
            living[place], living[count] = nodes, nodes + 1
            count, nodes = count + 1, nodes + 2
        else:
            count -= 1
            living[place] = living[count]
    ended[living[:count]] = np.inf
    return mother[:nodes], born[:nodes], ended[:nodes]


@helper
def _add_up(mother: Integers, weight: Floats) -> None:
    for node in range(len(mother) - 1, 0, -1):
        weight[mother[node]] += weight[node]


def _clone(rng: np.random.Generator, p0: float) -> _Clone:
    q0 = 1 - p0
    mother, born, ended = _events(rng, p0, round(_LASTING_LINES / q0))
    weight, living = np.zeros(len(mother)), np.flatnonzero(np.isinf(ended))
    lasting = living[rng.random(len(living)) < q0]
    weight[lasting] = rng.exponential(1 / q0, len(lasting)) * math.exp(-q0 * born[-1])
    _add_up(mother, weight)
    return _Clone(mother, born * q0, ended * q0, weight)


def neutral_tumor(rng: np.random.Generator, p0: float, w_over_q0: float) -> Tumor:
    clone = _clone(rng, p0)
    ccfs = clone.weight[clone.weight > 0] / clone.weight[0]
    return Tumor(np.repeat(ccfs, rng.poisson(w_over_q0 * (1 - p0) / 2, len(ccfs))), w_over_q0)


def selected_tumor(
    rng: np.random.Generator,
    p0: float,
    w_over_q0: float,
    onset: float,
    fraction: float,
    N: float = 1e9,
    by_survival: bool = False,
) -> Tumor:
    """A random cell at λ0·t = `onset` gains just the advantage that leads to `fraction` at size N.

    Its clone lives faster, or with `by_survival` dies less, which lowers its own w/q0.
    """
    host, w = _clone(rng, p0), w_over_q0 * (1 - p0)
    founder = rng.choice(np.flatnonzero((host.born <= onset) & (host.ended > onset)))
    line = [int(founder)]
    while line[-1]:
        line.append(int(host.mother[line[-1]]))
    time_left = math.log((1 - fraction) * N / host.weight[0]) - onset
    rough_s = math.log(fraction * N * (1 - p0)) / time_left - 1
    subclone = _clone(rng, max(1 - (1 - p0) * (1 + rough_s), 0) if by_survival else p0)
    s = math.log(fraction * N / subclone.weight[0]) / time_left - 1

    in_host = host.weight / host.weight[0] * (1 - fraction)
    in_host[line] += fraction
    mutations = np.zeros(len(in_host), np.int64)
    mutations[in_host > 0] = rng.poisson(w / 2, np.count_nonzero(in_host))
    founders = int(mutations[line][in_host[line] < 1 - 1e-9].sum())
    inside = subclone.weight[1:][subclone.weight[1:] > 0] / subclone.weight[0] * fraction
    ccfs = np.repeat(in_host, mutations), np.repeat(inside, rng.poisson(w / 2, len(inside)))
    return Tumor(np.concatenate(ccfs), w_over_q0, fraction, founders, s, tuple(in_host[line]))


def sequenced(rng: np.random.Generator, tumor: Tumor, how: Sequencing) -> sfs.Bulk:
    return sequenced_with_ccfs(rng, tumor, how)[0]


def sequenced_with_ccfs(
    rng: np.random.Generator, tumor: Tumor, how: Sequencing
) -> tuple[sfs.Bulk, Floats]:
    """The calls, and the true CCF of each."""
    major, minor, length = np.array(how.genome).T
    ccfs = np.concatenate([np.ones(how.clonal), tumor.ccfs[tumor.ccfs > 5e-4]])
    dna = length * (major + minor)
    state = rng.choice(len(dna), len(ccfs), p=dna / dna.sum())
    major, minor = major[state], minor[state]
    # Half of the founder's mutations are older than the gains.
    copies = np.where(np.arange(len(ccfs)) < how.clonal // 2, major, 1)
    in_sample = how.purity * (major + minor) + 2 * (1 - how.purity)
    vaf = np.minimum(how.purity * copies * ccfs / in_sample, 1 - 1e-9)
    if how.overdispersion:
        size = 1 / how.overdispersion - 1
        vaf = rng.beta(vaf * size, (1 - vaf) * size)
    coverage = in_sample / in_sample.mean() * rng.lognormal(0, how.depth_spread, len(vaf))
    depth = np.maximum(rng.poisson(how.depth * coverage), 1)
    variant = rng.binomial(depth, vaf)
    seen = variant / depth
    chance = expit((seen - how.cut_off) / how.fading) if how.fading else seen >= how.cut_off
    called = (variant >= _MIN_READS) & (rng.random(len(seen)) < chance)
    copy_number = None
    if how.genome != DIPLOID:
        columns = np.array([major + minor, minor, np.full(len(minor), 2)], np.float32)
        copy_number = CopyNumber(*columns[:, called])
    sites = _sites(rng, state[called], length)
    return sfs.Bulk(seen[called], depth[called] * 1.0, Report(), sites, copy_number), ccfs[called]


def _sites(rng: np.random.Generator, state: Integers, lengths: Floats) -> Sites:
    """The states lie one after another along 22 chromosomes of equal length."""
    place = (np.cumsum(lengths)[state] - lengths[state] * rng.random(len(state))) * 22
    chromosome, position = np.divmod(np.minimum(place, 22 - 1e-9), 1)
    names = ["", *map(str, range(1, 23))]
    return Sites(names, (chromosome + 1).astype(np.uint16), (position * 1e8 + 1).astype(np.uint32))
