"""The detection threshold. The fit uses only mutations above it, of which few were missed."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats
from .. import constants
from .caller_cutoff import fully_called_from
from .mutations import UsableMutations


@dataclass(frozen=True)
class Threshold:
    """A mutation is used if it has at least this VAF, and at least this many variant reads."""

    vaf: float
    reads: int


def detection_threshold(
    mutations: UsableMutations, typical_depth: float, min_vaf: float | None
) -> Threshold:
    """`min_vaf` if it is given, or else the caller's cut-off. Neither may be below a few reads."""
    min_reads = constants.MIN_VARIANT_READS
    if mutations.reads is not None:
        of_caller = round(np.quantile(mutations.reads, constants.CALLER_MIN_READS_QUANTILE))
        min_reads = max(of_caller, min_reads)
    if min_vaf is None:
        min_vaf, is_sharp = fully_called_from(mutations, typical_depth, min_reads)
        if not is_sharp:
            min_vaf = _start_of_complete_tail(np.sort(mutations.vaf), min_vaf)
    floor = constants.MIN_VARIANT_READS / typical_depth
    return Threshold(min(max(min_vaf, floor), constants.MAX_THRESHOLD), min_reads)


def _start_of_complete_tail(sorted_vafs: Floats, vaf: float) -> float:
    """Raise the threshold past calls that fade in too slowly for `fully_called_from` to notice.

    By the 1/f law, a complete tail has as many mutations from f to 1.5·f as from 1.5·f to 3·f.
    """
    while vaf < constants.SLOW_FADE_MAX_VAF:
        lower, upper = np.diff(np.searchsorted(sorted_vafs, vaf * np.array([1, 1.5, 3])))
        if lower >= constants.COMPLETE_TAIL_FRACTION * upper:
            break
        vaf *= constants.SLOW_FADE_STEP
    return vaf
