"""The fixed-size spectrum as the paper defines it: one unknown for each state (ℓ, m)."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu


def visits(p0, N):
    """c_k for k = 0 … N, in a form that holds its digits as p0 → 1."""
    return np.concatenate([np.cumsum(p0 ** np.arange(N))[::-1], [0]])


def _index(carriers, others):
    size = carriers + others
    return size * (size + 1) // 2 + carriers


def literal_spectrum(p0, N, mutation):
    """S_1 … S_N by one transposed sparse LU solve."""
    size, carriers = np.tril_indices(N)
    size, carriers = size[1:], carriers[1:]  # (0, 0) absorbs
    others = size - carriers
    rows, columns, chances = [], [], []
    for rate, target in [
        (carriers, _index(carriers + 1, others)),
        (carriers * p0, _index(carriers - 1, others)),
        (others, _index(carriers, others + 1)),
        (others * p0, _index(carriers, others - 1)),
    ]:
        possible = rate > 0
        rows.append(_index(carriers, others)[possible])
        columns.append(target[possible])
        chances.append((rate / (size * (1 + p0)))[possible])
    states = _index(N, 0) + 1
    where = (np.concatenate(rows), np.concatenate(columns))
    step = sparse.csc_matrix((np.concatenate(chances), where), shape=(states, states))

    k = np.arange(1, N)
    arrivals = np.zeros(states)
    arrivals[_index(1, k if mutation == "discrete" else k - 1)] = visits(p0, N)[k]
    # This ordering is three times as fast as SciPy's default, which keeps the benchmark fair.
    factors = splu(sparse.identity(states, format="csc") - step, permc_spec="MMD_AT_PLUS_A")
    reached = factors.solve(arrivals, trans="T")
    j = np.arange(1, N + 1)
    return reached[_index(j, N - j)]
