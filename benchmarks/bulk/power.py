"""How often a subclone is found, by depth, its cancer cell fraction, and how late it arose.

Each tumor is sequenced at every depth. The argument, if any, is the number of tumors for each row.
"""

import sys
from itertools import combinations

import numpy as np

from ..report import Table
from .sensitivity import finds_subclone
from .tumors import Sequencing, selected_tumor, sequenced

P0, W_OVER_Q0, PURITY, TUMORS = 0.9, 50, 0.8, 100
DEPTHS, FRACTIONS, ONSETS = (50, 120, 400), (0.25, 0.5, 0.75), (4, 8)


def loses_power(shallow: np.ndarray, deep: np.ndarray) -> bool:
    """Whether deeper reads find fewer subclones, by more than two standard errors."""
    change = deep - shallow
    return bool(change.mean() < -2 * change.std() / np.sqrt(len(change)))


def main(tumors: int = TUMORS) -> bool:
    table = Table("onset, λ0·t", "CCF", *(f"depth {depth}" for depth in DEPTHS))
    rng = np.random.default_rng(1)
    for onset in ONSETS:
        for fraction in FRACTIONS:
            found = np.zeros((len(DEPTHS), tumors))
            for seed in range(tumors):
                tumor = selected_tumor(rng, P0, W_OVER_Q0, onset, fraction)
                reads = [sequenced(rng, tumor, Sequencing(depth, PURITY)) for depth in DEPTHS]
                found[:, seed] = [finds_subclone(data, seed) for data in reads]
            ok = not any(loses_power(*pair) for pair in combinations(found, 2))
            cells = (f"{power:.0%}" for power in found.mean(axis=1))
            table.row(str(onset), f"{fraction:.0%}", *cells, ok=ok)
    return table.missed


if __name__ == "__main__":
    raise SystemExit(main(*map(int, sys.argv[1:])))
