"""Tables on standard output."""

import csv
import math
import sys
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray


def listed(column: NDArray[Any]) -> list[float | None]:
    """NaN becomes null in JSON, and an empty cell in CSV."""
    return [None if math.isnan(value) else value for value in column.tolist()]


def print_csv(columns: Mapping[str, NDArray[Any]], **in_every_row: object) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow([*columns, *in_every_row])
    for row in zip(*map(listed, columns.values()), strict=True):
        writer.writerow([*row, *in_every_row.values()])
