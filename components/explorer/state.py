"""What the explorer shows, and the controls that set it."""

from dataclasses import dataclass, replace

import sfs_core as sfs

from ..controls.choices import Switch, Toggles
from ..controls.model import MODEL_CONTROLS, ModelState
from .pins import Pins


@dataclass(frozen=True)
class ExplorerState(ModelState):
    view: str = "counts"
    axes: str = "log"
    show: tuple[str, ...] = ("small-j", "large-j", "crossover")
    compare: str = "none"
    also: tuple[str, ...] = ()
    pin: tuple[sfs.Model, ...] = ()

    @property
    def log(self) -> bool:
        return self.axes == "log"

    @property
    def other(self) -> sfs.Model | None:
        """The model that the current one is compared with."""
        if self.compare == "regime":
            at_size = self.regime == "fixed-size"
            return replace(self.model, regime="fixed-time" if at_size else "fixed-size")
        if self.compare == "population":
            whole = self.population == "total"
            return replace(self.model, population="skeleton" if whole else "total")
        return None


VIEW = Switch(
    "view",
    "View",
    {"counts": "Counts", "share": "Share", "cumulative": "Cumulative", "slope": "Slope"},
    {
        "counts": "Expected mutations in exactly j cells",
        "share": "The same, as a share of all mutations",
        "cumulative": "Mutations in at least a share f of the cells, against 1/f",
        "slope": "The spectrum's local slope on log-log axes",
    },
)
AXES = Switch("axes", "Axes", {"log": "Log-log", "linear": "Linear"})
OVERLAYS = Toggles(
    "show",
    "Overlays",
    {
        "small-j": "1/j law",
        "large-j": "1/j² law",
        "limit": "Large-N limit",
        "crossover": "Crossover",
    },
)
COMPARE = Switch(
    "compare",
    "Compare with the other",
    {"none": "Off", "regime": "Regime", "population": "Population"},
)
ALSO = Toggles("also", "Also show", {"psi": "ψ, its fixed-size counterpart"})
PINS = Pins()

CONTROLS = (*MODEL_CONTROLS, VIEW, AXES, OVERLAYS, COMPARE, ALSO, PINS)


def overlay_options(view: str) -> object:
    """Summed over classes, the 1/j² law is the 1/f law. The other curves have no counterpart."""
    if view != "cumulative":
        return OVERLAYS.options()
    renamed = replace(OVERLAYS, labels={**OVERLAYS.labels, "large-j": "1/f law"})
    return renamed.options(disabled=("small-j", "limit"))


def pin(state: ExplorerState, _: object) -> ExplorerState:
    return replace(state, pin=PINS.checked((*state.pin, state.model)))


def unpin(state: ExplorerState, text: object) -> ExplorerState:
    """By the pin's own text, so that a double click cannot take a second one."""
    return replace(state, pin=tuple(m for m in state.pin if PINS.write((m,)) != [text]))
