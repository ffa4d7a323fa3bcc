"""How often a subclone is found, by depth, its cancer cell fraction, and how late it arose.

Each tumor is sequenced at every depth. The argument, if any, is the number of tumors for each row.
"""

import sys
from collections.abc import Iterable
from itertools import combinations, product

import numpy as np

from ..report import Table
from .sensitivity import finds_subclone
from .tumors import Sequencing, selected_tumor, sequenced

P0, W_OVER_Q0, PURITY, TUMORS = 0.9, 50, 0.8, 100
DEPTHS, FRACTIONS, ONSETS = (50, 120, 400), (0.25, 0.5, 0.75), (4, 8)
WITHOUT_CUT_OFF = ((4, 0.5), (8, 0.25))  # the cases that gain nothing from depth with a cut-off


def loses_power(shallow: np.ndarray, deep: np.ndarray) -> bool:
    """Whether deeper reads find fewer subclones, by more than two standard errors."""
    change = deep - shallow
    return bool(change.mean() < -2 * change.std() / np.sqrt(len(change)))


def measure(cases: Iterable[tuple[float, float]], cut_off: float, tumors: int) -> bool:
    """A case is an onset and a CCF. The caller needs three reads, and a VAF of `cut_off`."""
    table = Table("cut-off", "onset, λ0·t", "CCF", *(f"depth {depth}" for depth in DEPTHS))
    rng = np.random.default_rng(1)
    settings = [Sequencing(depth, PURITY, cut_off=cut_off) for depth in DEPTHS]
    for onset, fraction in cases:
        found = np.zeros((len(DEPTHS), tumors))
        for seed in range(tumors):
            tumor = selected_tumor(rng, P0, W_OVER_Q0, onset, fraction)
            found[:, seed] = [finds_subclone(sequenced(rng, tumor, how), seed) for how in settings]
        ok = not any(loses_power(*pair) for pair in combinations(found, 2))
        cells = (f"{power:.0%}" for power in found.mean(axis=1))
        table.row(f"{cut_off:g}", str(onset), f"{fraction:.0%}", *cells, ok=ok)
    return table.missed


def main(tumors: int = TUMORS) -> bool:
    with_cut_off = measure(product(ONSETS, FRACTIONS), 0.05, tumors)
    return measure(WITHOUT_CUT_OFF, 0, tumors) or with_cut_off


if __name__ == "__main__":
    raise SystemExit(main(*map(int, sys.argv[1:])))
