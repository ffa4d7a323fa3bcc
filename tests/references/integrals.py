"""The fixed-time integrals by 30-digit adaptive quadrature."""

import mpmath as mp


def precise_integral(p0, N, j, power=1, limit=False):
    """N·∫ (1−y)^power·y^(j−1)/(1 − p0·y) dy, up to 1 − 1/N, or to 1 for the limit."""
    with mp.workdps(30):
        p0, j, gap = mp.mpf(p0), int(j), 0 if limit else 1 / mp.mpf(N)
        top = 1 - gap

        def integrand(d):  # d = top − y; mpmath's tolerance is absolute, so the scale stays out
            return (
                (gap + d) ** power
                * (1 - d / top) ** (j - 1)
                / (1 - p0 * (top - d))
                * j ** (1 + power)
            )

        breaks = [b for b in (mp.mpf(10) ** k / j for k in (-4, -3, -2, -1, 0, 1, 2)) if b < top]
        scaled = mp.quad(integrand, [0, *breaks, top])
        return float(N * scaled * top ** (j - 1) / j ** (1 + power))
