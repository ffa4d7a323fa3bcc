"""The scenarios: their settings, controls and words. `sfs_core` turns them into epochs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import sfs_core as sfs
from sfs_core.checks import Range
from sfs_core.histories import scenarios
from sfs_core.histories.builders import SlowedBy

from ...controls.base import Control
from ...controls.choices import Switch
from ...controls.model import P0, W
from ...controls.number import Number
from ...controls.scales import FractionScale, FromZeroScale, LinearScale, NinesScale
from ...display.notation import exact, percent, rounded
from ...display.text import fill
from .epoch_table import EpochTable

# An epoch's curve ends in a steep fall, which needs close key frames.
_GAP, _FRACTION_GAP = 0.19, 0.27
_NINES = NinesScale(
    {0: "0", 0.9: "0.9", 0.99: "0.99", 0.999: "0.999", 0.9999: "0.9999"}, max_gap=_FRACTION_GAP
)
_SIZES = FractionScale({1e-6: "10⁻⁶", 1e-4: "10⁻⁴", 0.01: "0.01", 1: "1"}, max_gap=_FRACTION_GAP)
_CAUSES: dict[str, SlowedBy] = {"divisions": "fewer divisions", "deaths": "more deaths"}

SLOWING = Number(
    Range("slowing", 0, 0.99),
    "",
    "fraction of growth rate lost",
    NinesScale({0: "0", 0.5: "0.5", 0.9: "0.9", 0.99: "0.99"}, max_gap=_GAP),
)
ONSET = Number(Range("onset", 1e-6, 1), "", "from this fraction of N", _SIZES)
CAUSE = Switch("cause", "Slowed by", {key: text.capitalize() for key, text in _CAUSES.items()})
SHAPE = Switch(
    "shape",
    "The growth rate falls",
    {"sudden": "At once", "logistic": "Logistic", "gompertz": "Gompertz"},
    {
        "logistic": "Gradually, in proportion to the tumor's size",
        "gompertz": "Gradually, by the same amount at each doubling",
    },
)
PLATEAU = Number(
    Range("plateau", 0, 1000),
    "",
    "plateau, in cell cycles",
    FromZeroScale({0: "0", 10: "10", 100: "100", 1000: "1000"}, max_gap=_GAP),
)
TURNOVER = Number(
    Range("turnover", 0, 1),
    "",
    "divisions per cell cycle",
    LinearScale({0: "0", 0.5: "0.5", 1: "1"}, step=0.05),
)
KILLED = Number(Range("killed", 0, 0.9999), "", "fraction of cells killed", _NINES)
TREATED = Number(Range("treated", 1e-6, 1), "", "at this fraction of N", _SIZES)
DAMAGE = Number(
    Range("damage", 0, 1e4),
    "",
    "new mutations per cell",
    FromZeroScale({0: "0", 10: "10", 100: "100", 1000: "1000", 1e4: "10⁴"}),
)
EXPOSED = Number(Range("exposed", 1e-6, 1), "", "at this fraction of N", _SIZES)
LETHALITY = Number(Range("lethality", 0, 0.9999), "", "fraction of cells killed", _NINES)
EPOCHS = EpochTable()


@dataclass(frozen=True)
class Settings:
    """The tumor at the start, and the settings of every scenario."""

    scenario: str = "slowing"
    p0: float = 0.5
    w: float = 1
    N: int = 100_000
    slowing: float = 0.9
    onset: float = 0.01
    cause: str = "divisions"
    shape: scenarios.Shape = "sudden"
    plateau: float = 40
    turnover: float = 1
    killed: float = 0.99
    treated: float = 1
    damage: float = 100
    exposed: float = 0.01
    lethality: float = 0
    epochs: tuple[sfs.Epoch, ...] = (sfs.Epoch(20, 1, 0.5), sfs.Epoch(40, 1, 1))


@dataclass(frozen=True)
class Scenario:
    title: str
    story: str  # for a student, with the glossary's terms in braces
    controls: Sequence[Control]
    epochs: Callable[[Settings], Sequence[sfs.Epoch]]
    change: Callable[[Settings], str]  # what happened, as the start of a sentence
    amounts: Sequence[Control] = ()  # with all of these at zero, the tumor is the paper's
    # The name and colour of each epoch. The last pair also takes any further epochs.
    phases: Sequence[tuple[str, str]] = ()

    @property
    def all_controls(self) -> list[Control]:
        """The scenario's own controls, and those of the starting rates if they apply."""
        return [*self.controls, *([P0, W] if self.phases else [])]


def _model(settings: Settings) -> sfs.Model:
    return sfs.Model(settings.p0, settings.w, settings.N)


def _slowing_change(s: Settings) -> str:
    how = {"sudden": "", "logistic": "Logistic ", "gompertz": "Gompertz "}[s.shape]
    subject = f"{how}growth" if how else "Growth"
    return fill("{} slowed by {} through {}", subject, percent(s.slowing, 6), _CAUSES[s.cause])


def _therapy_change(s: Settings) -> str:
    killing = fill("killed {} of the cells and ", percent(s.lethality, 6)) if s.lethality else ""
    return fill("Therapy {}added {} mutations per cell", killing, exact(s.damage))


SCENARIOS: Mapping[str, Scenario] = {
    "slowing": Scenario(
        "Growth slows",
        "A tumor that runs short of space or food grows more slowly. Does its {spectrum} of "
        "mutations then look as if more of its cells had died?",
        (SLOWING, ONSET, CAUSE, SHAPE),
        lambda s: scenarios.slowing_growth(
            _model(s), s.slowing, s.onset, _CAUSES[s.cause], s.shape
        ),
        _slowing_change,
        (SLOWING,),
        [("early growth", "epoch-0"), ("slower growth", "epoch-1")],
    ),
    "plateau": Scenario(
        "A plateau",
        "A tissue grows and then holds its size, while new cells replace dying cells. What does "
        "that turnover add to its {spectrum} of mutations?",
        (PLATEAU, TURNOVER),
        lambda s: scenarios.growth_then_plateau(_model(s), s.plateau, s.turnover),
        lambda s: fill("The tumor held its size for {} cell cycles", exact(s.plateau)),
        (PLATEAU,),
        [("growth", "epoch-0"), ("the plateau", "epoch-1")],
    ),
    "treatment": Scenario(
        "Treatment",
        "Treatment kills most cells at random, and the survivors grow back. What does that leave "
        "in the tumor's {spectrum} of mutations?",
        (KILLED, TREATED),
        lambda s: scenarios.treatment(_model(s), s.killed, s.treated),
        lambda s: fill("Treatment killed {} of the cells", percent(s.killed, 6)),
        (KILLED,),
        [("first growth", "epoch-0"), ("regrowth", "epoch-1")],
    ),
    "therapy": Scenario(
        "Mutagenic therapy",
        "A drug halts growth for a while and damages the DNA of every cell. Where do its mutations "
        "show in the {spectrum} once the tumor has grown on?",
        (DAMAGE, EXPOSED, LETHALITY),
        lambda s: scenarios.mutagenic_therapy(_model(s), s.damage, s.lethality, s.exposed),
        _therapy_change,
        (DAMAGE, LETHALITY),
        [("first growth", "epoch-0"), ("therapy", "epoch-2"), ("later growth", "epoch-1")],
    ),
    "table": Scenario(
        "Your own epochs",
        "Each row is an epoch: a stretch of time with constant rates, oldest first. Rates are per "
        "cell, in any unit of time. A surviving fraction below 1 is a dose at the epoch's start.",
        (EPOCHS,),
        lambda s: s.epochs,
        lambda s: fill(
            "The tumor went through {} epoch{}", rounded(len(s.epochs)), "s" * (len(s.epochs) > 1)
        ),
    ),
}
SCENARIO = Switch("scenario", "Scenario", {key: one.title for key, one in SCENARIOS.items()})
