"""A first estimate of the purity, from the clonal peaks of all copy-number states together.

Each state's histogram is fitted by EM, as a mixture with these components in this order: a neutral
tail, placeholder peaks that stand in for any subclones, a clonal peak for each number of mutated
copies, and background noise. The purity and the noise level are searched on a grid.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ....arrays import Floats
from ...em import fit_mixture, log_expected
from .. import constants
from ..copy_number import CopyNumberState
from ..read_noise import ReadNoise, interpolate_rows
from .strata import Stratum

_PURITIES = np.linspace(np.sqrt(constants.MIN_PURITY), 1, constants.PURITY_GRID_POINTS) ** 2
_VAF_EDGES = np.linspace(0, 1, 61) ** 1.5
_TRUE_VAFS = np.linspace(0, 1, 201) ** 2

_FIRST_CLONAL = 1 + len(constants.PLACEHOLDER_CCFS)
_PLACEHOLDERS, _CLONAL = slice(1, _FIRST_CLONAL), slice(_FIRST_CLONAL, -1)
_SUBCLONAL = slice(0, _FIRST_CLONAL)  # the tail and the placeholders


@dataclass(frozen=True)
class ClonalPeaks:
    purity: float
    noise_level: int


@dataclass(frozen=True, eq=False)
class StratumWeights:
    """How all mutations, detected or not, divide among the strata. Each array sums to 1.

    Attributes:
        subclonal: The fraction of the subclonal mutations in each stratum.
        clonal: The fraction of the clonal mutations in each stratum that are on 1, 2, … copies.
    """

    subclonal: Floats
    clonal: Floats


def find_clonal_peaks(
    strata: list[Stratum], noise: ReadNoise, purities: Floats = _PURITIES
) -> ClonalPeaks:
    """Choose among `purities`. The clonal peak is the sizeable peak with the highest VAF.

    The best-fitting purity is only a starting point, because the largest peak may be a subclone.
    """
    if not (by_state := _by_state(strata)):
        return ClonalPeaks(float(purities[-1]), 0)
    fits = [_fit_state(state, group, noise, purities) for state, group in by_state.items()]
    without_subclones, with_subclones, clonal, outside_tail = np.sum(fits, axis=0)
    best = int(without_subclones.max(axis=0).argmax())

    # Much noise can blur two peaks into one, so take the noise level of the fit with subclones.
    levels = with_subclones.argmax(axis=0)
    at_level = levels, np.arange(len(purities))
    profile, clonal = with_subclones[at_level], clonal[at_level]
    candidates = np.flatnonzero(
        (clonal / np.maximum(outside_tail[at_level], 1) >= constants.MIN_CLONAL_PEAK_FRACTION)
        & (clonal >= constants.MIN_CLONAL_PEAK_MUTATIONS)
    )
    if len(candidates):
        # Any higher purity can explain the clonal peak as a subclone. So take the lowest purity
        # whose profile likelihood is near the maximum, and climb to the top of that peak.
        good_enough = profile[candidates].max() - constants.PURITY_LIKELIHOOD_TOLERANCE
        best = int(candidates[np.argmax(profile[candidates] >= good_enough)])
        improves = np.append(profile[1:] > profile[:-1], False)
        while improves[best]:
            best += 1
    return ClonalPeaks(float(purities[best]), int(levels[best]))


def stratum_weights(strata: list[Stratum], noise: ReadNoise, peaks: ClonalPeaks) -> StratumWeights:
    """Estimate the weights by expectation–conditional maximization.

    The plain EM of `fit_mixture` does not apply, because amounts are tied together here. All states
    have one subclonal spectrum, each at its own height, and a state's strata have its amounts in
    fixed proportions.
    """
    states = list(_by_state(strata))
    state = np.array([states.index(stratum.state) for stratum in strata])
    in_state = np.equal.outer(np.arange(len(states)), state) * 1.0  # sums strata by state
    max_copies, purity = max(each.major for each in states), np.array([peaks.purity])
    counts = np.array([stratum.histogram(_VAF_EDGES) for stratum in strata])
    components = np.array(
        [_components([each], noise, purity, max_copies)[peaks.noise_level, 0] for each in strata]
    )
    detected, sizes = components.sum(axis=2), counts.sum(axis=1)
    amounts = (in_state @ sizes)[:, None] / components.shape[1]
    amounts = amounts / np.maximum(detected.mean(axis=0), 0.1)
    for _ in range(2 * constants.PURITY_EM_STEPS):
        proportion = sizes / np.maximum((amounts[state] * detected).sum(axis=1), 1e-9)
        proportion /= (in_state @ proportion)[state]
        # Expectation: the mutations that each component of each state accounts for.
        fitted = np.einsum("sc,scb->sb", amounts[state], components) + 1e-300
        assigned = amounts * (in_state @ np.einsum("sb,scb->sc", counts / fitted, components))
        # Maximization: the spectrum given the heights, and then the heights given the spectrum.
        exposure = in_state @ (proportion[:, None] * detected) + 1e-3
        subclonal, subclonal_exposure = assigned[:, _SUBCLONAL], exposure[:, _SUBCLONAL]
        heights = amounts[:, _SUBCLONAL].sum(axis=1) + 1e-9
        spectrum = subclonal.sum(axis=0) / (heights @ subclonal_exposure) + 1e-12
        heights = subclonal.sum(axis=1) / (subclonal_exposure @ spectrum)
        amounts = assigned / exposure
        amounts[:, _SUBCLONAL] = np.outer(heights, spectrum)
    tail = proportion * (heights[state] + 1e-9)
    clonal = proportion[:, None] * amounts[state, _CLONAL]
    clonal[:, 0] += 1e-9
    return StratumWeights(tail / tail.sum(), clonal / clonal.sum())


def _by_state(strata: list[Stratum]) -> dict[CopyNumberState, list[Stratum]]:
    states = dict.fromkeys(stratum.state for stratum in strata)
    return {state: [each for each in strata if each.state == state] for state in states}


def _fit_state(
    state: CopyNumberState, strata: list[Stratum], noise: ReadNoise, purities: Floats
) -> Floats:
    """Fit the histogram of one copy-number state at every noise level and purity.

    Returns:
        Four tables by noise level and purity: the log likelihood without the placeholders, the log
        likelihood with them, the clonal mutations, and all mutations outside the tail.
    """
    counts = np.sum([stratum.histogram(_VAF_EDGES) for stratum in strata], axis=0)
    components = _components(strata, noise, purities, state.major)
    components = components / (components.sum(axis=3, keepdims=True) + 1e-9)
    components, counts = components[..., counts > 0], counts[counts > 0]
    without_subclones, _ = _fit_mixtures(np.delete(components, _PLACEHOLDERS, axis=2), counts)
    with_subclones, mutations = _fit_mixtures(components, counts)
    clonal, outside_tail = mutations[..., _CLONAL].sum(axis=2), mutations[..., 1:].sum(axis=2)
    return np.array([without_subclones, with_subclones, clonal, outside_tail])


def _fit_mixtures(components: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The log likelihood, and the mutations in each component, by noise level and purity."""
    levels, purities, size, _ = components.shape
    start = np.full((levels, purities, 1, size), counts.sum() / size)
    mutations = fit_mixture(counts, components, start, constants.PURITY_EM_STEPS)
    return log_expected(mutations, components)[:, :, 0] @ counts, mutations[:, :, 0]


def _components(strata: list[Stratum], noise: ReadNoise, purities: Floats, copies: int) -> Floats:
    """The components for strata of one state, by noise level, purity, component and bin."""
    state, sizes = strata[0].state, [len(stratum.vaf) for stratum in strata]
    by_stratum = [noise.bin_probabilities(s.depth, _TRUE_VAFS, s.edges(_VAF_EDGES)) for s in strata]
    peak_table = np.average(by_stratum, axis=0, weights=sizes).swapaxes(0, 1)
    grid = _TRUE_VAFS[:, None, None]
    density = peak_table / (grid + 1e-9) ** 2
    tail_table = grid * cumulative_trapezoid(density, grid, axis=0, initial=0)

    def at(table: Floats, true_vafs: Floats) -> Floats:
        return interpolate_rows(table, np.sqrt(true_vafs) * (len(_TRUE_VAFS) - 1))

    clonal_vafs = state.vaf(purities)
    tail = at(tail_table, clonal_vafs[:, None])
    placeholders = at(peak_table, np.outer(clonal_vafs, constants.PLACEHOLDER_CCFS))
    clonal = at(peak_table, np.outer(clonal_vafs, np.arange(1, copies + 1)))
    clonal[:, state.major :] = 0
    background = np.average([each.background(_VAF_EDGES) for each in strata], axis=0, weights=sizes)
    components = [tail, placeholders, clonal, np.broadcast_to(background, tail.shape)]
    return np.concatenate(components, axis=1).transpose(2, 0, 1, 3)
