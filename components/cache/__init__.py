"""Results that were computed before. Pages and the API reach the solvers through here."""

from .results import binned_spectrum, cumulative, psi, singleton_fit, spectrum, vaf_spectrum
from .store import attach, remembered

__all__ = [
    "attach",
    "binned_spectrum",
    "cumulative",
    "psi",
    "remembered",
    "singleton_fit",
    "spectrum",
    "vaf_spectrum",
]
