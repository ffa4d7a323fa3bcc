"""Exact site frequency spectra of neutrally growing tumors.

The model is that of Gunnarsson, Leder and Foo, Theoretical Population Biology, 2021.

>>> import sfs_core as sfs
>>> model = sfs.Model(p0=0.9, w=1.0, N=1000, regime="fixed-size")
>>> sfs.spectrum(model, j=[1, 2, 10]).values.round(1)
array([814.9, 357.9,  41. ])
"""

from .checks import ParameterError
from .grid import j_grid
from .laws import crossover, large_j_law, local_slope, one_over_f_law, small_j_law
from .model import Model
from .result import Spectrum
from .spectra import burden, cumulative, limit_spectrum, spectrum
from .summaries import burden_ratio, phi, psi

__version__ = "0.1.0"

__all__ = [
    "Model",
    "ParameterError",
    "Spectrum",
    "burden",
    "burden_ratio",
    "crossover",
    "cumulative",
    "j_grid",
    "large_j_law",
    "limit_spectrum",
    "local_slope",
    "one_over_f_law",
    "phi",
    "psi",
    "small_j_law",
    "spectrum",
]
