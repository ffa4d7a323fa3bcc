"""Estimates the VAF above which the variant caller missed no mutations.

The histogram of the lower VAFs is modelled as the true mutations times a detection curve:

- The true mutations are a neutral tail plus any number of peaks. Read noise blurs every real peak,
  so a rise that is steeper than a read error must be the caller's doing.
- The detection curve is either a step at the cut-off, or a logistic curve that fades in around it.
  A few calls may also leak through below the cut-off.

A grid of detection curves is fitted by EM, and the one with the best penalized likelihood is kept.
Everything here is on the scale of √VAF, where the read error is about the same at every frequency.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from ....arrays import Floats
from ...em import fit_mixture, log_expected
from .. import constants
from .mutations import UsableMutations

_EM_FLOOR = 1e-9


@dataclass(frozen=True, eq=False)
class _DetectionCurves:
    """The candidate curves. Each field is a column, with a row for each candidate.

    Attributes:
        cutoff: The √VAF at which half the mutations are called.
        scale: The scale of the logistic curve, or 0 for a step.
        leaks: Whether there may be calls below the cut-off.
    """

    cutoff: Floats
    scale: Floats
    leaks: NDArray[np.bool_]

    @classmethod
    def grid(cls, cutoffs: Floats, read_error: float, depth: float) -> "_DetectionCurves":
        scales = np.array(constants.FADE_SCALES) * read_error
        axes = np.meshgrid([0, 1], scales, cutoffs, indexing="ij")
        leaks, scale, cutoff = (axis.reshape(-1, 1) for axis in axes)
        max_vaf = max(constants.MAX_FADE_VAF, constants.MAX_FADE_READS / depth)
        plausible = ((scale == 0) | (_full_detection_vaf(cutoff, scale) <= max_vaf))[:, 0]
        return cls(cutoff[plausible], scale[plausible], leaks[plausible] == 1)


def fully_called_from(
    mutations: UsableMutations, depth: float, min_reads: int
) -> tuple[float, bool]:
    """The VAF above which all mutations were called, and whether that cut-off is sharp.

    A cut-off is not sharp if calls fade in around it, or leak through below it.
    """
    reads = mutations.vaf * depth if mutations.reads is None else mutations.reads
    vaf = mutations.vaf[reads > min_reads - 0.5]
    if len(vaf) < 2 or vaf.min() >= constants.MAX_CUTOFF:
        return float(mutations.vaf.min()), True

    read_error = 0.5 / math.sqrt(min(depth, constants.CUTOFF_MAX_DEPTH))
    top = np.clip(np.quantile(vaf, constants.CUTOFF_SEARCH_QUANTILE), *constants.CUTOFF_SEARCH_END)
    start, end = np.sqrt([vaf.min() * (1 - 1e-9), top])
    step = read_error / constants.CUTOFF_BINS_PER_READ_ERROR
    edges = start + step * np.arange(-(start // step), max(end - start, 2 * read_error) / step)
    counts = np.histogram(vaf, edges**2)[0] * min(constants.CUTOFF_MAX_MUTATIONS / len(vaf), 1)

    cutoffs = edges[:-1][(edges[:-1] >= start) & (edges[:-1] ** 2 <= constants.MAX_CUTOFF)]
    curves = _DetectionCurves.grid(cutoffs, read_error, depth)
    # If every call has many reads, the cause is a cut-off in VAF, which a curve must explain.
    widths = _effective_bin_widths(mutations, edges**2, min(min_reads, constants.MAX_FADE_READS))
    best = _penalized_log_likelihood(curves, edges, counts, widths, read_error, depth).argmax()
    [cutoff], [scale], [leaks] = curves.cutoff[best], curves.scale[best], curves.leaks[best]
    if scale:
        return float(_full_detection_vaf(cutoff, scale)), False
    return float(vaf[vaf >= cutoff**2].min(initial=1)), not leaks


def _full_detection_vaf(cutoff: Floats, scale: Floats) -> Floats:
    return (cutoff + constants.SCALES_TO_FULL_DETECTION * scale) ** 2


def _penalized_log_likelihood(
    curves: _DetectionCurves,
    edges: Floats,
    counts: Floats,
    widths: Floats,
    read_error: float,
    depth: float,
) -> Floats:
    """The score of each candidate curve. Arrays run over candidate, component and bin."""
    middles, start, cutoff = (edges[1:] + edges[:-1]) / 2, curves.cutoff.min(), curves.cutoff
    # The 1/f² tail, as binomial reads blur it, and then Gaussian peaks one read error apart.
    tail = 1 / (middles**2 * np.maximum(middles**2 - 1 / depth, middles**2 / 2))
    centres = np.arange(start, edges[-1] + read_error, read_error)[:, None]
    peaks = np.exp(-(((middles - centres) / read_error) ** 2) / 2) / (5 * read_error * centres)
    densities = np.vstack([tail, peaks])
    detected = expit((middles - cutoff) / (curves.scale + 1e-9))
    # Leaked calls reach down to a few reads. Otherwise the tail above a sharp cut-off could pass
    # for leaks, and the peak of a long branch beyond it for the start of the calls.
    lowest = min(start, math.sqrt(constants.MIN_VARIANT_READS / depth))
    leak_bin = (middles - lowest) / (cutoff - lowest + 1e-9) * constants.LEAK_BINS // 1
    leaks = (leak_bin[:, None] == np.arange(constants.LEAK_BINS)[:, None]) * curves.leaks[:, None]
    components = np.concatenate([detected[:, None] * densities, leaks], axis=1) * widths

    scores, amounts = _fit_mixtures(components, counts)
    calls, leaked_calls = np.split(amounts[..., None] * components, [len(densities)], axis=1)
    # Peaks could mimic any detection curve, so a prior favours a tail among the lowest calls.
    for end in (
        cutoff + constants.TAIL_PRIOR_READ_ERRORS * read_error,
        np.maximum(cutoff + read_error, math.sqrt(constants.TAIL_PRIOR_MAX_VAF)),
    ):
        lowest_calls = (calls * (middles < end)[:, None]).sum(axis=2) + 1e-9
        tail_fraction = lowest_calls[:, 0] / lowest_calls.sum(axis=1)
        scores += constants.TAIL_PRIOR_WEIGHT * np.log(tail_fraction + constants.TAIL_PRIOR_OFFSET)
    scores -= constants.LEAK_PENALTY * curves.leaks[:, 0]
    scores -= constants.PENALTY_PER_LEAKED_CALL * leaked_calls.sum(axis=(1, 2))
    return scores


def _fit_mixtures(components: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """For each candidate, the Poisson log likelihood and the amount of each component.

    There are hundreds of candidates, so EM runs in single precision, and skips the empty bins.
    """
    totals = components.sum(axis=2)[:, None] + 1e-6
    normalized = components.clip(1e-20) / totals.swapaxes(1, 2)
    normalized, seen = normalized[..., counts > 0].astype(np.float32), counts[counts > 0]
    seen = seen.astype(np.float32)
    # EM starts with about half the mutations in the tail, and few in rarely seen components.
    start = np.minimum(totals / totals.max(axis=2, keepdims=True) * 1e3, 1).astype(np.float32)
    start[..., 0] *= components.shape[1]
    mutations = fit_mixture(seen, normalized, start, constants.CUTOFF_EM_STEPS, floor=_EM_FLOOR)
    log_fitted = log_expected(mutations, normalized, _EM_FLOOR)[:, 0]
    log_likelihood = log_fitted @ seen - mutations.sum(axis=(1, 2))
    return log_likelihood.astype(np.float64), (mutations / totals)[:, 0]


def _effective_bin_widths(mutations: UsableMutations, edges: Floats, min_reads: int) -> Floats:
    """The width in VAF that each bin stands for, given that VAFs take only discrete values."""
    steps = np.quantile(mutations.step, np.linspace(0, 1, 401), method="nearest")[:, None]
    multiples = np.ceil(edges / steps - 1e-12)
    if mutations.reads is not None:
        multiples = np.maximum(multiples, min_reads)
    return np.asarray((np.diff(multiples) * steps).mean(axis=0))
