"""What a bulk fit keeps, so that later work can go on from the fit without repeating it."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...reading.data import Bulk
from ..result import DataFit
from . import constants
from .discriminant import SubcloneDiscriminant
from .estimator import VafEstimator
from .model import VafModel
from .model_selection import SelectionStep
from .preprocessing.binning import binning_by_ccf
from .preprocessing.calibration import Calibration


@dataclass(frozen=True, eq=False)
class FittedMixture:
    """The mixture that was fitted, and the mutations that it was fitted to.

    Attributes:
        usable: For each mutation that was offered to the fit, whether it has a variant read and a
            usable copy number.
        neutral: The model without a subclone, and its test.
        estimate: The least-squares estimate of the selected model.
    """

    calibration: Calibration
    purity_is_fixed: bool
    usable: NDArray[np.bool_]
    discriminant: SubcloneDiscriminant
    neutral: SelectionStep
    estimate: Floats
    seed: int


@dataclass(frozen=True, eq=False)
class BulkFit(DataFit):
    """A `DataFit` of bulk data that has an estimate.

    Attributes:
        _data: All of the data.
        _offered: Which mutations were offered to the mixture. The others lie on chromosomes that
            were left out.
    """

    _data: Bulk = field(kw_only=True)
    _offered: NDArray[np.bool_] = field(kw_only=True)
    _mixture: FittedMixture = field(kw_only=True)


def estimator_for(calibration: Calibration, purity_is_fixed: bool) -> VafEstimator:
    binning = binning_by_ccf(calibration.strata, calibration.peaks.purity)
    model = VafModel.from_calibration(calibration, binning)
    low, high = (1, 1) if purity_is_fixed else constants.CLONAL_CCF_RANGE
    return VafEstimator(model, (low, min(high, model.clonal_ccf(purity=1))))
