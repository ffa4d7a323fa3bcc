"""The parameters of one tumor model."""

from dataclasses import dataclass
from typing import Literal, get_args

from . import checks

Regime = Literal["fixed-time", "fixed-size"]
Population = Literal["total", "skeleton"]
Mutation = Literal["discrete", "continuous"]

RANGES = {"p0": checks.P0, "w": checks.W, "N": checks.N}
CHOICES: dict[str, tuple[str, ...]] = {
    "regime": get_args(Regime),
    "population": get_args(Population),
    "mutation": get_args(Mutation),
}
MEANINGS = {
    "p0": "death rate over division rate",
    "w": "mean new mutations per division",
    "N": "tumor size in cells",
    "regime": "when the tumor is looked at",
    "population": "which cells count",
    "mutation": "whether mutations arise at divisions or between them",
}


@dataclass(frozen=True)
class Model:
    """A tumor that grows from one cell and gathers neutral mutations.

    Attributes:
        p0: Death rate over division rate: the chance that one cell's clone dies out.
        w: Mean number of new mutations per division, both daughters together.
        N: Tumor size. For the skeleton it counts skeleton cells.
        regime: Look when a surviving tumor has N cells on average ("fixed-time"), or when it
            first has exactly N ("fixed-size").
        population: All living cells ("total"), or those whose line never dies out ("skeleton").
        mutation: Mutations arise at divisions ("discrete") or between them ("continuous").

    Raises:
        ParameterError: A field is outside its range.
    """

    p0: float = 0.99
    w: float = 1.0
    N: int = 10_000
    regime: Regime = "fixed-time"
    population: Population = "total"
    mutation: Mutation = "discrete"

    def __post_init__(self) -> None:
        # One type per field, so that equal models print, hash and cache alike.
        for field, allowed in RANGES.items():
            number = allowed.number(getattr(self, field))
            object.__setattr__(self, field, int(number) if allowed.whole else number)
        for field, options in CHOICES.items():
            checks.choice(field, getattr(self, field), options)

    @property
    def q0(self) -> float:
        """The chance that one cell's clone survives."""
        return 1 - self.p0


def checked_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise checks.ParameterError("model", model, "a Model")
    return model
