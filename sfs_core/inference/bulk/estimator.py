"""The point estimate: weighted least squares on the square roots of the counts.

All mutations of a branch have the same CCF, and a branch's length is roughly exponential. A Poisson
likelihood would take one long branch for overwhelming evidence of a subclone. The log likelihood
of a sum of exponential lengths falls only as (√observed − √expected)², so that is what is
minimized. Where counts really are Poisson, as in a clonal peak, the two criteria agree.

Every method fits many histograms at once, with a row for each, because the bootstrap has hundreds.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers
from ..em import fit_mixture
from . import constants
from .model import VafModel
from .parameters import (
    BACKGROUND_MUTATIONS,
    CLONAL_CCF,
    CLONAL_MUTATIONS,
    NOISE_LEVEL,
    SUBCLONE_CCFS,
    W_OVER_Q0,
)


@dataclass(frozen=True, eq=False)
class WeightedHistograms:
    """The data of the least-squares problem, with a row for each histogram.

    Attributes:
        roots: The Freeman–Tukey (1950) transform of each count, √x + √(x + 1). For a Poisson count
            its mean is close to √(4·mean + 1) and its variance to 1, even at small counts.
        weights: One over the standard deviation of each root.
        min_w_over_q0: The lower bound on w/q0, which keeps subclones from replacing the tail.
    """

    roots: Floats
    weights: Floats
    min_w_over_q0: Floats

    def __getitem__(self, rows: Integers) -> "WeightedHistograms":
        return WeightedHistograms(self.roots[rows], self.weights[rows], self.min_w_over_q0[rows])


@dataclass(frozen=True, eq=False)
class LeastSquaresFits:
    """The best fit of one model to each histogram.

    Attributes:
        parameters: The estimated parameters, with a row for each histogram.
        residuals: The weighted residual of each bin.
        rss: The sum of their squares.
        residual_variance: The mean squared residual in the bins of the tail.
    """

    parameters: Floats
    residuals: Floats
    rss: Floats
    residual_variance: Floats

    @classmethod
    def concatenate(cls, batches: Sequence["LeastSquaresFits"]) -> "LeastSquaresFits":
        fields = zip(*(vars(batch).values() for batch in batches), strict=True)
        return cls(*map(np.concatenate, fields))


@dataclass(frozen=True, eq=False)
class VafEstimator:
    model: VafModel
    clonal_ccf_range: tuple[float, float]  # It is (1, 1) if the purity is known.

    @property
    def min_subclone_ccf(self) -> float:
        """Closer to the threshold than a read error, a subclone's flank could mimic the tail."""
        low, high = constants.MIN_SUBCLONE_CCF_RANGE
        clear = (math.sqrt(self.model.threshold_ccf) + self.model.read_error) ** 2
        return min(max(clear, low), high)

    def fit_neutral(
        self, counts: Floats, clonal_ccf: float, noise_level: float
    ) -> tuple[WeightedHistograms, LeastSquaresFits]:
        """Fit the model without subclones, from starting values for two of its parameters.

        An unweighted fit comes first, and gives the variance of each bin. The weights that follow
        from it are returned, so that the fits with subclones minimize the same sum of squares.
        """
        roots = np.sqrt(counts) + np.sqrt(counts + 1)
        unweighted = WeightedHistograms(roots, np.ones_like(roots), np.zeros(len(roots)))
        start = self._neutral_start(counts, clonal_ccf, noise_level)
        parameters = self._minimize(unweighted, start).parameters

        expected, jacobian = self.model.expected(parameters)
        w_over_q0 = parameters[:, [W_OVER_Q0]]
        tail = np.abs(w_over_q0 * jacobian[:, W_OVER_Q0])
        # A root's variance is 1 from Poisson noise, plus terms for genealogy and for model error.
        variance = 1 + constants.TAIL_DISPERSION * w_over_q0 * tail / (np.abs(expected) + 1 / 4)
        variance += constants.MODEL_ERROR**2 * np.abs(expected)
        min_w_over_q0 = constants.MIN_TAIL_FRACTION * parameters[:, W_OVER_Q0]
        histograms = WeightedHistograms(roots, variance**-0.5, min_w_over_q0)
        return histograms, self._minimize(histograms, parameters)

    def add_subclone(
        self, histograms: WeightedHistograms, simpler: LeastSquaresFits
    ) -> LeastSquaresFits:
        """Fit one more subclone than the `simpler` fits have.

        The sum of squares has several local minima. So a few iterations are run from each of
        several starting points, and only the best is iterated to convergence.
        """
        splits = (_split_clonal_peak(simpler.parameters, p) for p in constants.SPLIT_FRACTIONS)
        starts = np.vstack([self._starts_from_residuals(histograms, simpler.parameters), *splits])
        rows = np.arange(len(simpler.parameters))
        repeated = histograms[np.resize(rows, len(starts))]
        trials = self._minimize(repeated, starts, constants.TRIAL_STEPS)
        best = trials.rss.reshape(-1, len(rows)).argmin(axis=0)
        return self._minimize(histograms, trials.parameters[best * len(rows) + rows])

    def bounds(self, size: int) -> tuple[Floats, Floats]:
        """The lower and the upper bound of each entry in a parameter vector of this size."""
        low, high = np.zeros(size), np.full(size, np.inf)
        low[W_OVER_Q0] = 1e-3
        high[NOISE_LEVEL] = len(self.model.peak_table) - 1
        low[CLONAL_CCF], high[CLONAL_CCF] = self.clonal_ccf_range
        low[SUBCLONE_CCFS], high[SUBCLONE_CCFS] = self.min_subclone_ccf, constants.MAX_SUBCLONE_CCF
        return low, high

    def _minimize(
        self, histograms: WeightedHistograms, start: Floats, steps: int = constants.MAX_STEPS
    ) -> LeastSquaresFits:
        """The Levenberg–Marquardt method with bounds. A row drops out once it has converged."""
        low, high = self.bounds(start.shape[1])
        low = np.tile(low, (len(start), 1))
        low[:, W_OVER_Q0] = np.maximum(low[:, W_OVER_Q0], histograms.min_w_over_q0)
        parameters = np.clip(start, low, high)
        residuals, jacobians, _ = self._residuals(histograms, parameters)
        rss, damping = (residuals**2).sum(axis=1), np.full(len(start), constants.INITIAL_DAMPING)
        active, identity = np.arange(len(start)), np.eye(start.shape[1])
        for _ in range(steps):
            current, jacobian, floor = parameters[active], jacobians[active], low[active]
            descent = (jacobian @ residuals[active, :, None])[..., 0]
            # A parameter is held fixed while the descent pushes it against its bound.
            free = ~np.where(descent < 0, current <= floor, current >= high) & (floor < high)
            hessian = jacobian @ jacobian.swapaxes(1, 2) * (free[:, None] & free[..., None])
            hessian += identity * (damping[active, None, None] * hessian + 1e-9)
            step = np.linalg.solve(hessian, (descent * free)[..., None])[..., 0]
            trial = np.clip(current + step, floor, high)

            new_residuals, new_jacobians, _ = self._residuals(histograms[active], trial)
            decrease = rss[active] - (new_residuals**2).sum(axis=1)
            better = decrease > 0
            moved = active[better]
            parameters[moved], rss[moved] = trial[better], rss[moved] - decrease[better]
            residuals[moved], jacobians[moved] = new_residuals[better], new_jacobians[better]
            damping[active] = _next_damping(damping[active], better)
            if not len(active := active[np.abs(decrease) > constants.RSS_TOLERANCE]):
                break
        # This is near 0 where the variance is Poisson's, and near 1 where the tail dominates.
        in_tail = 1 + 1e-9 - histograms.weights**2
        variance = np.average(residuals**2, axis=1, weights=in_tail)
        return LeastSquaresFits(parameters, residuals, rss, variance)

    def _residuals(
        self, histograms: WeightedHistograms, parameters: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The weighted residuals, and the derivatives of the weighted fit.

        The first derivative is by each parameter, and the second by each bin's expected count.
        """
        expected, jacobian = self.model.expected(parameters)
        fitted_roots = np.sqrt(4 * np.maximum(expected, 0) + 1)
        by_count = 2 * histograms.weights / fitted_roots
        jacobian *= by_count[:, None]
        return histograms.weights * (histograms.roots - fitted_roots), jacobian, by_count

    def _neutral_start(self, counts: Floats, clonal_ccf: float, noise_level: float) -> Floats:
        """Starting values, with the amounts of tail, clonal peak and background noise from EM."""
        parameters = np.tile([1.0, 1.0, 1.0, clonal_ccf, noise_level], (len(counts), 1))
        amounts = [W_OVER_Q0, CLONAL_MUTATIONS, BACKGROUND_MUTATIONS]
        _, [jacobian] = self.model.expected(parameters[:1])
        components = np.maximum(jacobian[amounts], 0)
        totals = components.sum(axis=1) + 1e-9
        start = counts.sum(axis=1, keepdims=True) / len(amounts) / totals
        steps = constants.STARTING_EM_STEPS
        parameters[:, amounts] = fit_mixture(counts, components, start, steps, totals)
        return parameters

    def _starts_from_residuals(self, histograms: WeightedHistograms, parameters: Floats) -> Floats:
        """Starting points with a new subclone at a low, at a middle and at a high CCF.

        As in forward stepwise regression, each range takes the peak that correlates best with the
        residuals, after the tail and the clonal peak have been projected out.
        """
        ranges = constants.CANDIDATE_RANGES
        low, high = np.sqrt([self.min_subclone_ccf, constants.MAX_CANDIDATE_CCF])
        ccfs = np.linspace(low, high, constants.CANDIDATE_CCFS) ** 2
        clonal_ccf, level = np.median(parameters[:, [CLONAL_CCF, NOISE_LEVEL]], axis=0)
        levels = np.full(len(ccfs), level)
        peaks, _, _ = self.model.interpolate(self.model.peak_table, levels, clonal_ccf * ccfs)

        residuals, jacobian, by_count = self._residuals(histograms, parameters)
        basis, _ = np.linalg.qr(jacobian[:, [W_OVER_Q0, CLONAL_MUTATIONS]].swapaxes(1, 2))
        explained = ((peaks @ (basis * by_count[..., None])) ** 2).sum(axis=2)
        squared_norm = np.maximum(by_count**2 @ peaks.T**2 - explained, 1e-9)
        overlap = (residuals * by_count) @ peaks.T
        scores = (overlap / np.sqrt(squared_norm)).reshape(len(parameters), ranges, -1)
        best = (scores.argmax(axis=2) + np.arange(ranges) * (len(ccfs) // ranges)).T

        all_mutations = (histograms.roots**2).sum(axis=1) / 4
        slopes = (overlap / squared_norm)[np.arange(len(parameters)), best]
        subclone = np.clip(slopes, 1, all_mutations).ravel(), ccfs[best].ravel()
        return np.column_stack([np.tile(parameters, (ranges, 1)), *subclone])


def _next_damping(damping: Floats, step_succeeded: np.ndarray) -> Floats:
    factor, increment = constants.DAMPING_INCREASE
    decreased, increased = damping / constants.DAMPING_DECREASE, damping * factor + increment
    return np.where(step_succeeded, decreased, increased)


def _split_clonal_peak(parameters: Floats, subclonal_fraction: float) -> Floats:
    """A starting point that moves a fraction of the clonal mutations into a large subclone.

    Such a subclone can hide in a clonal peak that was fitted too low and too wide.
    """
    mutations = subclonal_fraction * parameters[:, CLONAL_MUTATIONS]
    split = np.column_stack([parameters, mutations, np.full(len(parameters), constants.SPLIT_CCF)])
    mean_ccf = 1 - subclonal_fraction * (1 - constants.SPLIT_CCF)
    split[:, CLONAL_MUTATIONS] *= 1 - subclonal_fraction
    split[:, CLONAL_CCF] *= 1 / mean_ccf
    return split
