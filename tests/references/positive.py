"""The fixed-size spectrum from the number of ancestors, with no negative term: O(N·n)."""

import numpy as np
from scipy.linalg import solve_banded

from .literal import visits


def positive_spectrum(p0, N, mutation, n=None):
    """S_1 … S_n among n of the N cells; by default all of them."""
    n = n or N
    c = visits(p0, N)
    j = np.arange(1, n)
    spectrum = np.zeros(n)
    above = np.zeros(N + 1)
    for a in range(n, 0, -1):
        # u[k]: from size k, reach N with the cells descended from exactly a of the k
        u = np.zeros(N + 1)
        u[N] = a == n
        k = np.arange(a, N)
        if len(k):
            stay = 1 - a * (a - 1) / (k * (k + 1.0))
            source = a * (a + 1) / (k * (k + 1.0)) * above[k + 1]
            source[-1] += stay[-1] * u[N]
            bands = [np.roll(-stay, 1), np.full(len(k), 1 + p0), np.full(len(k), -p0)]
            u[k] = solve_banded((1, 1), np.array(bands), source)
        above = u

        if mutation == "discrete":
            k = np.arange(max(a, 2), N + 1)
            length = a * np.sum(c[k - 1] * u[k] / k)
        else:
            length = a * np.sum(c[k] * u[k] / k)
        if a == 1:
            spectrum[-1] = length
        else:
            # C(n−j−1, a−2)/C(n−1, a−1), built up over j
            ratios = np.maximum(n - j[:-1] - a + 1, 0) / (n - j[:-1] - 1)
            spectrum[:-1] += length * (a - 1) / (n - 1) * np.cumprod([1, *ratios])
    return spectrum
