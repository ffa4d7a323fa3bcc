"""P-values, critical values and intervals from simulated values."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

Interval = tuple[float, float]

SIGNIFICANCE_LEVEL = 0.05
TAIL_PROBABILITY = SIGNIFICANCE_LEVEL / 2  # at each end of a 95% interval


@dataclass(frozen=True)
class Exceedances:
    """The counts behind a Monte Carlo p-value, to which more simulations can be added.

    Attributes:
        exceeding: The simulated statistics that were at least as large as the observed one.
        factor: A correction by which the p-value is multiplied.
    """

    exceeding: int
    simulations: int
    factor: int = 1

    @classmethod
    def among(cls, observed: float, simulated: Floats) -> "Exceedances":
        return cls(int(np.count_nonzero(simulated >= observed)), len(simulated))

    @property
    def p_value(self) -> float:
        return min(self.factor * ((1 + self.exceeding) / (1 + self.simulations)), 1.0)


def monte_carlo_p_value(observed: float, simulated: Floats) -> float:
    """The p-value of a statistic whose large values speak against the null hypothesis.

    The observed value counts as one more draw from the null, so the p-value is never 0.
    """
    return Exceedances.among(observed, simulated).p_value


def critical_value(simulated: Floats, level: float = SIGNIFICANCE_LEVEL) -> float:
    """The value of a test statistic above which the null hypothesis is rejected."""
    return float(np.quantile(simulated, 1 - level, method="weibull"))


def percentile_interval(draws: Floats) -> Interval:
    """The central 95% of the distribution that `draws` came from."""
    levels = [TAIL_PROBABILITY, 1 - TAIL_PROBABILITY]
    low, high = np.quantile(draws, levels, method="weibull").tolist()
    return low, high
