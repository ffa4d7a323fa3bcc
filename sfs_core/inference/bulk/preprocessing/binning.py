"""The bins of the histogram. Each stratum has its own edges in VAF, but strata can share bins."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats
from .. import constants
from .strata import Stratum

_OPEN_END = 99  # an apparent CCF beyond that of any VAF


@dataclass(frozen=True, eq=False)
class Binning:
    """For each stratum, the edges of its bins in VAF, and the histogram's column of its first."""

    edges: list[Floats]
    first_column: list[int]

    @property
    def columns(self) -> int:
        pairs = zip(self.first_column, self.edges, strict=True)
        return max(first + len(edges) - 1 for first, edges in pairs)


def binning_by_vaf(strata: list[Stratum], edges: Floats) -> Binning:
    """The bins for a plot, which are the same in VAF for all strata."""
    return Binning([edges] * len(strata), [0] * len(strata))


def binning_by_ccf(strata: list[Stratum], purity: float) -> Binning:
    """The bins for the fit, which are the same in apparent CCF, so that all peaks line up."""
    clonal_vafs = np.array([stratum.state.vaf(purity) for stratum in strata])
    log_reads = np.log(clonal_vafs * [stratum.depth for stratum in strata])
    read_error = 0.5 / np.exp(np.average(log_reads, weights=[len(s.vaf) for s in strata]) / 2)
    threshold = np.min([stratum.lowest_vaf for stratum in strata] / clonal_vafs)
    ccfs = _ccf_edges(threshold, max(stratum.state.major for stratum in strata), read_error)
    return Binning([ccfs * vaf for vaf in clonal_vafs], [0] * len(strata))


def _ccf_edges(threshold: float, copies: int, read_error: float) -> Floats:
    """Bins of equal width in √CCF, and then a bin for each higher number of mutated copies."""
    start, last_peak = np.sqrt([threshold, constants.CLONAL_CCF_RANGE[1] * min(copies, 2)])
    end = max(last_peak + constants.LAST_BIN_READ_ERRORS * read_error, start + read_error)
    wanted = (end - start) / (constants.BIN_WIDTH * read_error)
    bins = int(np.clip(wanted, *constants.BIN_COUNT_RANGE))
    higher = np.arange(np.ceil(end**2), copies + 1) + 0.5
    return np.concatenate([[0], np.linspace(start, end, bins + 1)[1:] ** 2, higher, [_OPEN_END]])
