"""How a slider's position stands for a number, and how far apart its key frames may be."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class LogScale:
    """The position is log10 of the number. Numbers are rounded, so that links stay readable."""

    marks: dict[float, str]  # by number, not by position
    step: float = 0.05
    digits: int = 2
    max_gap: float = math.inf  # between key frames, for curves with sharp features
    breaks: tuple[float, ...] = ()  # numbers at which most pictures gain or lose a part

    def coordinate(self, number: float) -> float:
        """The position, before it is rounded to a step."""
        return math.log10(number)

    def position(self, number: float) -> float:
        return round(round(self.coordinate(number) / self.step) * self.step, 6)

    def number(self, position: float) -> float:
        return float(f"{10**position:.{self.digits}g}")

    def key_frame_gap(self, coordinate: float) -> float:
        """The distance to the next key frame."""
        return 0.75


@dataclass(frozen=True)
class CellScale(LogScale):
    """A log scale for cell counts. Small counts need a key frame each, and large counts few."""

    def key_frame_gap(self, coordinate: float) -> float:
        return 0 if coordinate < 1 else min(0.17 * coordinate, 1.35)


@dataclass(frozen=True)
class LinearScale(LogScale):
    """The position is the number, and every step has a key frame."""

    step: float = 1

    def coordinate(self, number: float) -> float:
        return number

    def number(self, position: float) -> float:
        return round(position, 6)

    def key_frame_gap(self, coordinate: float) -> float:
        return 0


@dataclass(frozen=True)
class FromZeroScale(LogScale):
    """The position is log10(1 + number), for a count that may be zero."""

    def coordinate(self, number: float) -> float:
        return math.log10(1 + number)

    def number(self, position: float) -> float:
        return float(f"{round(10**position - 1):.{self.digits}g}")

    def key_frame_gap(self, coordinate: float) -> float:
        return 0.3


@dataclass(frozen=True)
class NinesScale(LogScale):
    """The position is −log10(1 − number): it counts the nines of 0.999."""

    step: float = 0.01
    digits: int = 3

    def coordinate(self, number: float) -> float:
        return abs(math.log10(1 - number))

    def number(self, position: float) -> float:
        return round(1 - super().number(-position), 12)

    def key_frame_gap(self, coordinate: float) -> float:
        """Key frames are closer near p0 = 0, where the clonal class rises from zero."""
        return min(0.055 + coordinate, 0.455)


@dataclass(frozen=True)
class FractionScale(LogScale):
    """A log scale for a fraction of the tumor's growth."""

    def key_frame_gap(self, coordinate: float) -> float:
        """Key frames are closer near 1, where the rest of the growth shrinks to nothing."""
        return 0.04 - 0.35 * coordinate
