"""Settles the depth, the detection threshold and a first purity, before the model is fitted."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import constants
from ..copy_number import DIPLOID
from ..read_noise import ReadNoise
from .clonal_peaks import ClonalPeaks, StratumWeights, find_clonal_peaks, stratum_weights
from .mutations import UsableMutations
from .strata import Stratum, stratify
from .threshold import Threshold, detection_threshold


@dataclass(frozen=True, eq=False)
class Calibration:
    """What the model takes as given.

    Attributes:
        depth: The median depth.
        depth_is_estimated: Whether the depth comes from the width of the clonal peak.
        peaks: The clonal peaks, at the purity that was given if there is one.
        purity_from_data: The purity that the data suggest, whether or not one was given.
    """

    depth: float
    depth_is_estimated: bool
    threshold: Threshold
    strata: list[Stratum]
    noise: ReadNoise
    peaks: ClonalPeaks
    purity_from_data: float

    @cached_property
    def weights(self) -> StratumWeights:
        return stratum_weights(self.strata, self.noise, self.peaks)

    def settings(self, noise_level: float | None = None) -> dict[str, float]:
        """The settings to report. An estimated depth is reported only with a fitted noise level."""
        settings = {"depth": round(self.depth), "min_vaf": round(self.threshold.vaf, 4)}
        if noise_level is None:
            return {} if self.depth_is_estimated else settings
        if self.depth_is_estimated:
            settings["depth"] = round(self.noise.depth(noise_level))
        else:
            settings["overdispersion"] = round(self.noise.overdispersion(noise_level), 5)
        if any(stratum.state != DIPLOID for stratum in self.strata):
            settings["ploidy"] = round(self._ploidy, 2)
        return settings

    @property
    def _ploidy(self) -> float:
        """The mean copy number of the regions that are used.

        A region's weight is proportional to its length times its copies, so the mean is harmonic.
        """
        return float(1 / (self.weights.subclonal @ [1 / each.state.total for each in self.strata]))


def calibrate(
    mutations: UsableMutations, purity: float | None, min_vaf: float | None
) -> Calibration:
    if depth_is_estimated := math.isnan(mutations.typical_depth):
        depth, factor = _depth_from_peak_width(mutations, min_vaf), constants.GUESSED_DEPTH_FACTOR
        noise = ReadNoise(min(factor * depth, constants.MAX_DEPTH), depth_range=factor**2)
        mutations = mutations.at_depth(noise.typical_depth)
    else:
        depth = float(np.median(mutations.depth))
        noise = ReadNoise(depth)
    threshold = detection_threshold(mutations, depth, min_vaf)
    strata = stratify(mutations, threshold)
    from_data = find_clonal_peaks(strata, noise)
    peaks = find_clonal_peaks(strata, noise, np.array([purity])) if purity else from_data
    median_depth = depth if depth_is_estimated else mutations.typical_depth
    return Calibration(
        median_depth, depth_is_estimated, threshold, strata, noise, peaks, from_data.purity
    )


def _depth_from_peak_width(mutations: UsableMutations, min_vaf: float | None) -> float:
    """The depth at which binomial reads would make the clonal peaks as wide as they are."""
    max_depth = constants.MAX_DEPTH
    noise = ReadNoise(max_depth, depth_range=max_depth / constants.MIN_GUESSED_DEPTH)
    threshold = detection_threshold(mutations, constants.DEFAULT_DEPTH, min_vaf)
    peaks = find_clonal_peaks(stratify(mutations.at_depth(max_depth), threshold), noise)
    return noise.depth(peaks.noise_level)
