"""How the power and the false alarms of the test for a subclone depend on the tuned constants.

This is a screening experiment with a random two-level design. Each tumor is tested with every
constant raised or lowered by 30% at random, and again with all those changes reversed (a foldover).
Regressing the difference on the design gives the main effect of each constant.
"""

from typing import get_args
from unittest.mock import patch

import numpy as np

import sfs_core as sfs
from sfs_core.inference.bulk import constants, model_selection
from sfs_core.inference.monte_carlo import SIGNIFICANCE_LEVEL

from ..report import Table
from .calibration import P0, any_sequencing, any_w_over_q0, with_a_subclone
from .tumors import neutral_tumor, sequenced

TUMORS, FACTOR = 400, 1.3  # of each kind
REPLICATES = 79
SHOWN = 8  # the largest effects

# These are read once at import, or must divide one another, or only order the random numbers.
_FIXED = {"MIN_PURITY", "PURITY_GRID_POINTS", "MAX_STEPS", "CANDIDATE_CCFS", "CANDIDATE_RANGES"}
_FIXED |= {"BATCH_SIZE"}
# Only the first p-value is needed, so the rest of the fit is cut short.
_SHORT_FIT = {"POWER_CCFS": (), "BAND_REPLICATES": 5}


def screened_constants() -> list[str]:
    """The tuned numbers that the first test uses. They stand before those of the later steps."""
    names = list(constants.__annotations__)
    return [
        name
        for name in names[: names.index("UNCERTAIN_CCF_WITHOUT_READS")]
        if get_args(constants.__annotations__[name]) in [(int, "tuned"), (float, "tuned")]
        and name not in _FIXED
    ]


def changed(value: float, direction: int) -> float:
    """A fraction or a ratio near 1 changes by its distance from 1, so that it does not cross 1."""
    if isinstance(value, int):
        return round(value * FACTOR**direction)
    if 1 < value < 1.5:
        return 1 + (value - 1) * FACTOR**direction
    return 1 - (1 - value) / FACTOR**direction if 0.5 < value < 1 else value * FACTOR**direction


def finds_subclone(data: sfs.Bulk, seed: int, **changes: float) -> bool:
    """The result of the first test, with these constants changed."""
    with (
        patch.multiple(constants, **_SHORT_FIT | changes),  # type: ignore[call-overload]
        patch.object(model_selection, "SIGNIFICANCE_LEVEL", 0),
    ):
        return (sfs.fit(data, seed=seed).p_value or 1) <= SIGNIFICANCE_LEVEL


def main() -> bool:
    names = screened_constants()
    for number, (measure, grow) in enumerate(
        [("false alarms", neutral_tumor), ("power", with_a_subclone)]
    ):
        design = np.random.default_rng(number).choice([-1, 1], (TUMORS, len(names)))
        found = np.zeros((TUMORS, 3))  # as they are, changed, and changed in reverse
        for seed, row in enumerate(design):
            rng = np.random.default_rng([100 + number, seed])
            data = sequenced(rng, grow(rng, P0, any_w_over_q0(rng)), any_sequencing(rng))
            for column, signs in enumerate([0 * row, row, -row]):
                changes = {
                    name: changed(getattr(constants, name), int(sign))
                    for name, sign in zip(names, signs, strict=True)
                    if sign
                }
                found[seed, column] = finds_subclone(data, seed, REPLICATES=REPLICATES, **changes)

        effects, [rss], *_ = np.linalg.lstsq(design, found[:, 1] - found[:, 2])
        errors = np.sqrt(rss / (TUMORS - len(names)) * np.diag(np.linalg.inv(design.T @ design)))
        table = Table("constants", measure, "standard error")
        table.row("as they are", f"{found[:, 0].mean():.1%}", "")
        table.row(f"all {len(names)} changed at random", f"{found[:, 1:].mean():.1%}", "")
        for index in np.argsort(-np.abs(effects / errors))[:SHOWN]:
            effect, error = 100 * effects[index], 100 * errors[index]
            table.row(f"{names[index]}, high less low", f"{effect:+.1f} points", f"{error:.1f}")
    return False


if __name__ == "__main__":
    raise SystemExit(main())
