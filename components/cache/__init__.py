"""The cache of computed results. Pages and the API call the solvers through this package."""

from .results import (
    binned_spectrum,
    coarse_positions,
    coarse_spectra,
    cumulative,
    j_grid,
    psi,
    simulated_bumps,
    singleton_fit,
    spectrum,
    vaf_parts,
    vaf_spectrum,
)
from .store import attach, get_or_compute

__all__ = [
    "attach",
    "binned_spectrum",
    "coarse_positions",
    "coarse_spectra",
    "cumulative",
    "get_or_compute",
    "j_grid",
    "psi",
    "simulated_bumps",
    "singleton_fit",
    "spectrum",
    "vaf_parts",
    "vaf_spectrum",
]
