"""The paper's Tables 2 and 3 again, with as many runs, and each estimator's error beside them."""

import numpy as np

import sfs_core as sfs
from sfs_core.estimation.methods import METHODS
from tests.references.paper import RUNS, TABLES, against_the_paper

from .report import Table


def main() -> bool:
    found = {(K, n, p0): sfs.trials(p0, 1, n, K, RUNS, seed=1) for K, n, p0 in TABLES}

    paper = Table("K", "n", "p0", "mean", "median", "sd", "at 0", "at 1", "largest z to the paper")
    for case, trials in found.items():
        ours, z = against_the_paper(trials["singleton"].p0, TABLES[case])
        worst = np.abs(z).max()
        paper.row(*map(str, case), *(f"{v:.4f}" for v in ours), f"{worst:.1f}", ok=worst < 4)

    errors = Table("K", "n", "p0", *METHODS, "likelihood's gain")
    for case, trials in found.items():
        rmse = {name: np.sqrt(np.mean((t.p0 - case[2]) ** 2)) for name, t in trials.items()}
        gain = 1 - rmse["likelihood"] / rmse["singleton"]
        cells = *(f"{error:.4f}" for error in rmse.values()), f"{gain:.1%}"
        errors.row(*map(str, case), *cells, ok=gain >= 0.14)
    return paper.missed or errors.missed


if __name__ == "__main__":
    raise SystemExit(main())
