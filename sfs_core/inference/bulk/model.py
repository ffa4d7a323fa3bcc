"""The expected histogram of a tumor's mutations, at given parameters.

The histogram is a sum of four components, each blurred by beta-binomial read counts:

    the neutral tail   A clone with a fraction f of the cells has a density (w/q0)·f/x² at x < f.
    subclones          A peak at each subclone's cancer cell fraction (CCF).
    clonal peaks       A peak for each number of copies that a clonal mutation can be on.
    background noise   Uniform in VAF.

The model works in *apparent CCF*: a mutation's true VAF, divided by the VAF of a clonal mutation on
one copy at the first estimate of the purity. On that scale all copy-number states line up. The
parameter `CLONAL_CCF` stretches the scale, and so refines the purity.
"""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ...arrays import Floats
from . import constants
from .nesting import exclusive_fractions
from .parameters import (
    BACKGROUND_MUTATIONS,
    CLONAL_CCF,
    CLONAL_MUTATIONS,
    NOISE_LEVEL,
    SUBCLONE_CCFS,
    SUBCLONE_MUTATIONS,
    W_OVER_Q0,
)
from .preprocessing.binning import Binning
from .preprocessing.calibration import Calibration
from .preprocessing.clonal_peaks import StratumWeights
from .preprocessing.strata import Stratum
from .read_noise import ReadNoise


class Components(NamedTuple):
    """The expected histogram of one tumor, split into its components."""

    tail: Floats
    subclones: Floats  # a row for each subclone
    clonal: Floats  # a row for each number of mutated copies
    background: Floats


class VafModel:
    """Tables of each component's histogram, and the histogram that they give at any parameters.

    Every table has three axes: the noise level, the apparent CCF, and the bin.

    Attributes:
        ccfs: The apparent CCFs of the tables, evenly spaced in √CCF.
        peak_table: The histogram of one mutation at each apparent CCF.
        tail_table: The neutral tail, for w/q0 = 1, of a clone that reaches up to each apparent CCF.
        clonal_tables: For each number of copies, its part of the histogram of one clonal mutation.
        clonal_table: The sum of `clonal_tables`.
        background: The histogram of one mutation of the background noise.
        observed: The histogram of the data.
        threshold_ccf: The detection threshold as an apparent CCF, averaged over the strata.
        read_error: The standard deviation that binomial read counts give to √CCF.
    """

    def __init__(
        self,
        strata: list[Stratum],
        noise: ReadNoise,
        weights: StratumWeights,
        purity: float,
        binning: Binning,
    ) -> None:
        self._first_purity, self._main_state = purity, strata[np.argmax(weights.subclonal)].state
        clonal_vafs = np.array([stratum.state.vaf(purity) for stratum in strata])
        threshold_ccfs = [stratum.lowest_vaf for stratum in strata] / clonal_vafs
        self.threshold_ccf = float(weights.subclonal @ threshold_ccfs)
        clonal_reads = clonal_vafs * [stratum.depth for stratum in strata]
        self.read_error = float(0.5 / np.sqrt(weights.subclonal @ clonal_reads))
        wanted_points = constants.CCF_POINTS_PER_ROOT_READ * np.sqrt(clonal_reads.max())
        points = int(np.clip(wanted_points, *constants.CCF_POINTS_RANGE))
        self.ccfs = constants.CLONAL_TABLE_RANGE[1] * np.linspace(0, 1, points) ** 2

        shape = noise.levels, points, binning.columns
        self.peak_table = np.zeros(shape)
        self.clonal_tables = np.zeros((weights.clonal.shape[1], *shape))
        self.background, self.observed = np.zeros((2, binning.columns))
        for index, stratum in enumerate(strata):
            edges, first = binning.edges[index], binning.first_column[index]
            columns = slice(first, first + len(edges) - 1)
            subclonal_weight, clonal_weights = weights.subclonal[index], weights.clonal[index]
            self._add_stratum(stratum, noise, edges, columns, subclonal_weight, clonal_weights)
        self.clonal_table = self.clonal_tables.sum(axis=0)

        # Noise beyond that of reads comes from errors in copy number. Such errors are proportional
        # to the VAF, so they blur rare mutations less.
        ccf, level = self.ccfs[:, None], noise.highest_level_from_reads
        strength = np.minimum(ccf / constants.FULL_OVERDISPERSION_CCF, 1) ** 2
        from_reads = self.peak_table[level]
        self.peak_table[level:] = from_reads + strength * (self.peak_table[level:] - from_reads)

        # A beta distribution would now and then lift even the rarest mutation over the threshold.
        # A tumor has so many of those that they would dominate the first bins.
        if noise.overdispersions.any():
            rare = self.ccfs < constants.MIN_OVERDISPERSED_CCF
            self.peak_table[:, rare] = self.peak_table[0, rare]

        density = self.peak_table / (ccf + 1e-9) ** 2
        self.tail_table = ccf * cumulative_trapezoid(density, self.ccfs, axis=1, initial=0)

    @classmethod
    def from_calibration(cls, calibration: Calibration, binning: Binning) -> "VafModel":
        strata, purity = calibration.strata, calibration.peaks.purity
        return cls(strata, calibration.noise, calibration.weights, purity, binning)

    def purity(self, clonal_ccf: Floats | float) -> Floats:
        """The purity that puts the clonal peak at this apparent CCF."""
        return self._main_state.purity(clonal_ccf * self._main_state.vaf(self._first_purity))

    def clonal_ccf(self, purity: float) -> float:
        """The inverse of `purity`."""
        return float(self._main_state.vaf(purity) / self._main_state.vaf(self._first_purity))

    def expected(self, parameters: Floats) -> tuple[Floats, Floats]:
        """The expected histogram for each row of parameters, and its Jacobian.

        The Jacobian's axes are the row, the parameter and the bin.
        """
        clonal_ccf, level = parameters[:, CLONAL_CCF], parameters[:, NOISE_LEVEL]
        w_over_q0, ccfs = parameters[:, W_OVER_Q0], parameters[:, SUBCLONE_CCFS]
        jacobian = np.zeros((*parameters.shape, len(self.observed)))
        jacobian[:, BACKGROUND_MUTATIONS] = self.background

        def component(
            table: Floats, amount: Floats, ccf: Floats | float, ccf_gradient: Floats | float
        ) -> Floats:
            """The histogram of a component at a true CCF, for an amount of 1.

            This also adds the component's derivatives by the noise level and by the CCFs to the
            Jacobian. `ccf_gradient` is the derivative of `ccf` by each subclone's CCF.
            """
            value, by_ccf, by_level = self.interpolate(table, level, clonal_ccf * ccf)
            by_ccf *= amount[:, None]
            jacobian[:, NOISE_LEVEL] += amount[:, None] * by_level
            jacobian[:, CLONAL_CCF] += np.reshape(ccf, (-1, 1)) * by_ccf
            gradient = clonal_ccf[:, None] * ccf_gradient
            jacobian[:, SUBCLONE_CCFS] += gradient[..., None] * by_ccf[:, None]
            return value

        clonal_mutations = parameters[:, CLONAL_MUTATIONS]
        jacobian[:, CLONAL_MUTATIONS] = component(self.clonal_table, clonal_mutations, 1, 0)
        # The host and each subclone have a neutral tail of their own.
        for fraction, gradient in zip(*exclusive_fractions(ccfs), strict=True):
            jacobian[:, W_OVER_Q0] += component(self.tail_table, w_over_q0, fraction, gradient)
        # The founder's mutations lie at the subclone's CCF, except for the earliest. Relatives
        # outside the subclone share those, which moves them to higher CCFs.
        relatives, scale = constants.RELATIVES_FRACTIONS, constants.RELATIVES_ONSET_SCALE
        for index, unit in enumerate(np.eye(ccfs.shape[1])):
            ccf, mutations = ccfs[:, index], parameters[:, SUBCLONE_MUTATIONS][:, index]
            onset = mutations / (scale * w_over_q0)
            saturation = np.tanh(onset)
            shared = w_over_q0 * saturation
            peak = component(self.peak_table, mutations - len(relatives) * shared, ccf, unit)
            moved = sum(
                component(self.peak_table, shared, ccf + (1 - ccf) * part, unit * (1 - part)) - peak
                for part in relatives
            )
            by_onset = 1 - saturation**2
            jacobian[:, SUBCLONE_MUTATIONS][:, index] = peak + by_onset[:, None] / scale * moved
            jacobian[:, W_OVER_Q0] += (saturation - onset * by_onset)[:, None] * moved
        # Doubling all amounts doubles the histogram. So, by Euler's theorem on homogeneous
        # functions, the histogram is the sum of each amount times the derivative by that amount.
        amounts = [W_OVER_Q0, CLONAL_MUTATIONS, BACKGROUND_MUTATIONS]
        amounts += range(parameters.shape[1])[SUBCLONE_MUTATIONS]
        return np.einsum("ma,mab->mb", parameters[:, amounts], jacobian[:, amounts]), jacobian

    def components(self, estimate: Floats) -> Components:
        """Split the expected histogram of one parameter vector."""
        subclones = len(estimate[SUBCLONE_MUTATIONS])
        # Row 0 is the tail alone, and each further row adds the mutations of one subclone.
        parameters = np.tile(estimate, (1 + subclones, 1))
        parameters[:, [CLONAL_MUTATIONS, BACKGROUND_MUTATIONS]] = 0
        parameters[:, SUBCLONE_MUTATIONS] *= np.eye(1 + subclones)[:, 1:]
        expected = np.maximum(self.expected(parameters)[0], 0)
        level, ccf = estimate[[NOISE_LEVEL]], estimate[[CLONAL_CCF]]
        clonal = [self.interpolate(table, level, ccf)[0][0] for table in self.clonal_tables]
        return Components(
            tail=expected[0],
            subclones=np.maximum(expected[1:] - expected[0], 0),
            clonal=estimate[CLONAL_MUTATIONS] * np.maximum(clonal, 0),
            background=estimate[BACKGROUND_MUTATIONS] * self.background,
        )

    def interpolate(
        self, table: Floats, noise_level: Floats, ccf: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Interpolate a table bilinearly at pairs of a noise level and an apparent CCF.

        Returns:
            A histogram for each pair, its derivative by the CCF, and that by the noise level.
        """
        levels, points, _ = table.shape
        point = np.clip(self.grid_index(ccf).astype(np.int64), 0, points - 2)
        level = np.minimum(noise_level.astype(np.int64), levels - 2)
        step = np.diff(self.ccfs)[point]
        u, v = (ccf - self.ccfs[point]) / step, noise_level - level  # the place within the cell
        corners = table.reshape(levels * points, -1)[
            (level * points + point)[:, None] + [0, 1, points, points + 1]
        ]
        weights = [
            [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v],
            [-(1 - v) / step, (1 - v) / step, -v / step, v / step],
            [-(1 - u), -u, 1 - u, u],
        ]
        value, by_ccf, by_level = (np.transpose(weights, (2, 0, 1)) @ corners).swapaxes(0, 1)
        return value, by_ccf, by_level

    def grid_index(self, ccf: Floats) -> Floats:
        """Where an apparent CCF lies in `ccfs`, as a fractional index."""
        return np.asarray(np.sqrt(ccf / constants.CLONAL_TABLE_RANGE[1]) * (len(self.ccfs) - 1))

    def _add_stratum(
        self,
        stratum: Stratum,
        noise: ReadNoise,
        edges: Floats,
        columns: slice,
        subclonal_weight: float,
        clonal_weights: Floats,
    ) -> None:
        """Add a stratum's part of each table. Its bins have `edges`, and lie in `columns`."""
        clonal_rows = slice(np.searchsorted(self.ccfs, constants.CLONAL_TABLE_RANGE[0]), None)
        clonal_ccfs = self.ccfs[clonal_rows]
        # The table is extended past a purity of 1, so that it has a derivative there.
        extension = np.maximum(clonal_ccfs / self.clonal_ccf(1), 1)
        copies = np.arange(1, stratum.state.major + 1)
        clonal_vafs = np.outer(copies, stratum.state.vaf(self.purity(clonal_ccfs)) * extension)
        true_vafs = np.append(self.ccfs * stratum.state.vaf(self._first_purity), clonal_vafs)
        probabilities = noise.bin_probabilities(stratum.depth, true_vafs, stratum.edges(edges))
        subclonal, clonal = np.split(probabilities, [len(self.ccfs)], axis=1)

        self.peak_table[..., columns] += subclonal_weight * subclonal
        for index, peak in enumerate(np.split(clonal, len(copies), axis=1)):
            self.clonal_tables[index, :, clonal_rows, columns] += clonal_weights[index] * peak
        self.background[columns] += subclonal_weight * stratum.background(edges)
        self.observed[columns] += stratum.histogram(edges)
