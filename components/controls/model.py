"""The model's controls, which pages share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

import sfs_core as sfs
from sfs_core import checks
from sfs_core.model import Mutation, Population, Regime

from .base import Props
from .buttons import button
from .choices import Switch
from .number import Number
from .scales import LogScale, NinesScale


@dataclass(frozen=True)
class ModelState:
    """The part of a page's state that is the model."""

    p0: float = 0.99
    w: float = 1.0
    N: int = 10_000
    regime: Regime = "fixed-size"
    population: Population = "total"
    mutation: Mutation = "discrete"

    @property
    def model(self) -> sfs.Model:
        return sfs.Model(self.p0, self.w, self.N, self.regime, self.population, self.mutation)


# Rough values that the paper quotes: (cancer, p0, source)
_PRESETS = {
    "prostate": ("Prostate metastasis", 0.76, "Avanzini and Antal 2019"),
    "breast": ("Breast metastasis", 0.90, "Avanzini and Antal 2019"),
    "melanoma": ("Melanoma", 0.93, "Bozic et al. 2013"),
    "head-and-neck": ("Head and neck metastasis", 0.95, "Avanzini and Antal 2019"),
    "lung-or-colorectal": ("Lung or colorectal metastasis", 0.97, "Avanzini and Antal 2019"),
    "mss-colorectal": ("Colorectal, MSS", 0.997, "Bozic et al. 2016; microsatellite-stable"),
}


class P0WithPresets(Number):
    """p0, which can also be picked by cancer."""

    _MENU = "preset-menu"

    def presets_layout(self) -> Component:
        options: Any = [
            {"label": f"{cancer} · {p0}", "value": key, "title": source}
            for key, (cancer, p0, source) in _PRESETS.items()
        ]
        menu = dcc.Dropdown(
            options,
            id=self._MENU,
            placeholder="p₀ by cancer…",
            clearable=False,
            searchable=False,
            maxHeight=320,
        )
        labelled = html.Fieldset([html.Legend("Typical values of p₀"), menu])
        return html.Div([labelled, button("Reset", edit="reset")], className="presets")

    def inputs(self) -> Mapping[str, Callable[[Any], Any]]:
        return {**super().inputs(), self._MENU: self._preset}

    def show(self, value: float) -> Props:
        preset = next((key for key, (_, p0, _) in _PRESETS.items() if p0 == value), None)
        return super().show(value) | {self._MENU: {"value": preset}}

    def _preset(self, key: object) -> float:
        checks.choice("preset", key, tuple(_PRESETS))
        return _PRESETS[str(key)][1]


P0 = P0WithPresets(
    checks.P0,
    "p₀",
    "deaths per division",
    NinesScale({0: "0", 0.9: "0.9", 0.99: "0.99", 0.999: "0.999", 0.9999: "0.9999"}),
)
W = Number(
    checks.W,
    "w",
    "mutations per division",
    LogScale({1e-6: "10⁻⁶", 1e-3: "10⁻³", 1: "1", 1e3: "10³", 1e6: "10⁶"}),
)
N = Number(
    checks.N,
    "N",
    "tumor size in cells",
    LogScale({2: "2", 1e3: "10³", 1e6: "10⁶", 1e9: "10⁹", 1e12: "10¹²"}),
)
REGIME = Switch(
    "regime",
    "Regime",
    {"fixed-size": "Fixed size", "fixed-time": "Fixed time"},
    {
        "fixed-size": "When the tumor first has N cells",
        "fixed-time": "When a surviving tumor has N cells on average",
    },
)
POPULATION = Switch(
    "population",
    "Population",
    {"total": "Total", "skeleton": "Skeleton"},
    {
        "total": "All living cells",
        "skeleton": "Only cells whose line never dies out; N counts these",
    },
)
MUTATION = Switch(
    "mutation",
    "Mutation model",
    {"discrete": "Discrete", "continuous": "Continuous"},
    {"discrete": "Mutations arise at divisions", "continuous": "Mutations arise between divisions"},
)

MODEL_CONTROLS = (P0, W, N, REGIME, POPULATION, MUTATION)
