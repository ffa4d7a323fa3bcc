"""How a slider's position stands for a number."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class LogScale:
    """The position is log10 of the number. Numbers are rounded, so that links stay readable."""

    marks: dict[float, str]  # by number, not by position
    step: float = 0.05
    digits: int = 2

    def position(self, number: float) -> float:
        return round(round(math.log10(number) / self.step) * self.step, 6)

    def number(self, position: float) -> float:
        return float(f"{10**position:.{self.digits}g}")


@dataclass(frozen=True)
class CountScale(LogScale):
    """The position is the number."""

    step: float = 1

    def position(self, number: float) -> float:
        return number

    def number(self, position: float) -> float:
        return position


@dataclass(frozen=True)
class NinesScale(LogScale):
    """The position is −log10(1 − number): it counts the nines of 0.999."""

    step: float = 0.01
    digits: int = 3

    def position(self, number: float) -> float:
        return abs(super().position(1 - number))

    def number(self, position: float) -> float:
        return round(1 - super().number(-position), 12)
