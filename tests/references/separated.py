"""The separated fixed-size system, eliminated size by size in extended precision.

It reaches N = 1e6, where the other references cannot go. Where `numpy.longdouble` is only a
double, as on Windows and Apple silicon, it is good to about 1e-8 only.
"""

import numpy as np
from scipy.special import erfc

EXTENDED = np.finfo(np.longdouble).eps < 1e-18


def eliminated_modes(p0, N, count):
    """{mutation: e_1 … e_count}."""
    p0 = np.longdouble(p0)
    m = np.arange(1, count + 1, dtype=np.longdouble)
    pairs = m * (m - 1)
    # Mode m is negligible below this size.
    start = np.maximum(m, 1 / (1 / N + 60 * (1 - p0) / np.maximum(pairs, 1e-9)) - 60 * N / m)
    start = np.minimum.accumulate(start[::-1])[::-1]
    # With f(k) = 1: deficit = 1 − f(k−1), plain = Σ c·f/i and fading = Σ p0^(k−i)·f/i, i ≤ k.
    deficit, plain, fading = np.ones_like(m), np.zeros_like(m), np.zeros_like(m)
    for size, live in enumerate(np.searchsorted(start, np.arange(1, N + 1), "right"), 1):
        k = np.longdouble(size)
        fading[:live] += 1 / k
        if size < N:
            back, joined = p0 * deficit[:live], pairs[:live] / (k * (k + 1))
            ratio = (1 - joined) / (1 + back)
            deficit[:live] = (joined + back) / (1 + back)
            plain[:live] = (plain[:live] + fading[:live]) * ratio
            fading[:live] *= p0 * ratio
    return {"continuous": plain, "discrete": plain + fading - (m == 1)}


def separated_spectrum(e, N, j):
    """S_j from the modes e, with the weights of Polanski and Kimmel."""
    n, j = np.longdouble(N), np.asarray(j, dtype=np.longdouble)
    angle = (2 * np.arcsin(np.sqrt(j / n))).astype(float)
    weight, following = np.full_like(j, 6 / (n + 1)), 30 * (n - 2 * j) / ((n + 1) * (n + 2))
    spectrum, clonal, g = np.zeros_like(j), e[0], 1
    for m in range(2, len(e) + 1):
        fade = erfc((m * angle - 105) / 16) / 2
        spectrum += weight * e[m - 1] * fade
        g *= (n - m + 1) / (n + m - 1)
        clonal -= (2 * m - 1) * g * (-1) ** m * e[m - 1] * erfc((m * np.pi - 105) / 16) / 2
        scale = np.longdouble(3 + 2 * m) / (m * (n + m + 1))
        weight, following = (
            following,
            scale * ((n - 2 * j) * following - (1 + m) * (n - m) / (2 * m - 1) * weight),
        )
    return np.where(j == n, clonal, spectrum).astype(float)


def separated_cumulative(e, N, j):
    """M_j from the modes e, by the three-term recurrence of the discrete Legendre polynomials."""
    n, j = np.longdouble(N), np.asarray(j, dtype=np.longdouble)
    angle = (2 * np.arcsin(np.sqrt((j - 1) / (n - 1)))).astype(float)
    before, weight, total = np.zeros_like(j), np.ones_like(j), np.zeros_like(j)
    for k in range(len(e)):
        total += (2 * k + 1) * weight * e[k] * erfc((k * angle - 105) / 16) / 2
        ahead = (2 * k + 1) * (n + 1 - 2 * j) * weight - k * (n - k) * before
        before, weight = weight, ahead / ((k + 1) * (n + k + 1))
    return total.astype(float)
