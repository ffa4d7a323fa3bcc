"""What a reader is told, what it gives, and how it refuses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, SupportsInt

import numpy as np

from ..arrays import Floats
from ..text import shortened

Format = Literal["spectrum", "matrix", "vaf"]
Rows = Literal["mutations", "cells"]

MOST_CELLS = 1_000_000
FEW_MUTATIONS = 50


class DataError(ValueError):
    """A file cannot be read, or not without a choice. The message names the cause and the way out.

    Attributes:
        choices: For each option that would settle it, the values that the file offers.
    """

    def __init__(self, message: str, choices: dict[str, list[str]] | None = None) -> None:
        super().__init__(message)
        self.choices = choices or {}


@dataclass(frozen=True)
class Options:
    """The user's corrections; `read` describes them."""

    format: Format | None = None
    column: str | None = None
    sample: str | None = None
    exclude: Sequence[str] = ()
    rows: Rows | None = None
    cells: int | None = None
    first_class: int | None = None


@dataclass
class Report:
    """What was understood.

    Attributes:
        format: The kind of file.
        notes: What was used and what was dropped, a sentence each.
        warnings: Why the data may mislead, or what had to be assumed.
        choices: For the options that pick by name, the names that the file offers.
    """

    format: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    choices: dict[str, list[str]] = field(default_factory=dict)

    def dropped(self, count: SupportsInt, what: str) -> None:
        if int(count):
            self.notes.append(f"Dropped {count} {what}.")

    def refusal(self, message: str) -> DataError:
        return DataError(message, self.choices)

    def pick(self, option: str, names: Sequence[str], wanted: str | None, what: str) -> int | None:
        """The place of the name that the user gave, if any; letter case counts only if it must."""
        self.choices[option] = list(names)
        if wanted is None:
            return None
        if wanted in names:
            return names.index(wanted)
        alike = [i for i, name in enumerate(names) if name.casefold() == wanted.strip().casefold()]
        if len(alike) != 1:
            raise self.refusal(
                f"There is no {what} {shortened(wanted)}. The file has {listing(names)}."
            )
        return alike[0]

    def excluded(self, names: Sequence[str], options: Options, what: str) -> set[int]:
        self.choices["exclude"] = list(names)
        gone = {names[self.pick("exclude", names, name, what) or 0] for name in options.exclude}
        if gone:
            self.notes.append(f"Left out {listing(sorted(gone))}.")
        return {place for place, name in enumerate(names) if name in gone}


@dataclass(frozen=True, eq=False)
class Cells:
    """The spectrum of n single cells: `counts[0]` is S_1, and the last is of mutations in all n.

    `countable` is False where the numbers are not mutations at all, such as years.
    """

    kind: ClassVar[str] = "cells"
    counts: Floats
    report: Report
    countable: bool = True

    @property
    def n(self) -> int:
        return len(self.counts)

    def as_dict(self) -> dict[str, object]:
        counts = [int(count) if count.is_integer() else count for count in self.counts.tolist()]
        return {"kind": self.kind, "n": self.n, "counts": counts, **_described(self.report)}


@dataclass(frozen=True, eq=False)
class Bulk:
    """Each mutation's variant allele frequency, as a fraction; and its depth, if known."""

    kind: ClassVar[str] = "bulk"
    vaf: Floats
    depth: Floats | None
    report: Report

    def as_dict(self) -> dict[str, object]:
        summary = {"mutations": len(self.vaf), "median_vaf": float(np.median(self.vaf))}
        depth = None if self.depth is None else float(np.median(self.depth))
        return {"kind": self.kind, **summary, "median_depth": depth, **_described(self.report)}


Data = Cells | Bulk


def listing(names: Sequence[object], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(shortened, names[:most])) + more


def _described(report: Report) -> dict[str, object]:
    return {"format": report.format, "notes": report.notes, "warnings": report.warnings}
