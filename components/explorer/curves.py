"""A model's numbers in each view, with the code that gives them."""

from dataclasses import asdict, dataclass, replace

import numpy as np

import sfs_core as sfs

from .. import cache
from ..charts.chart import Column


@dataclass(frozen=True)
class Curve:
    x: Column
    y: Column
    facts: dict[str, object]
    approximate: bool = False


@dataclass(frozen=True)
class Subject:
    """A model, and its name in the script."""

    variable: str
    model: sfs.Model

    def subclonal(self) -> Column:
        """The classes below N."""
        return Column(sfs.j_grid(self.model.N)[:-1], f"sfs.j_grid({self.variable}.N)[:-1]")

    def classes(self) -> Column:
        """At a fixed time a tumor can be larger than N, so the curve runs on."""
        if self.model.regime == "fixed-size":
            return self.subclonal()
        return Column(sfs.j_grid(3 * self.model.N)[:-1], f"sfs.j_grid(3 * {self.variable}.N)[:-1]")

    def line(self, view: str) -> Curve:
        return self.curve(view, Column(self.classes().values, f"j_{self.variable}"))

    def clonal(self, view: str) -> Curve | None:
        if self.model.regime != "fixed-size" or view == "slope":
            return None
        return self.curve(view, Column(np.array([self.model.N]), f"np.array([{self.variable}.N])"))

    def curve(self, view: str, j: Column) -> Curve:
        compute = cache.cumulative if view == "cumulative" else cache.spectrum
        code = f"sfs.{compute.__name__}({self.variable}, {j.code})"
        return self._viewed(view, j, compute(self.model, j.values), code)

    def limit(self, view: str, j: Column) -> Curve:
        code = f"sfs.limit_spectrum({self.variable}, {j.code})"
        return self._viewed(view, j, sfs.limit_spectrum(self.model, j.values), code)

    def law(self, view: str, j: Column, small_j: bool) -> Curve:
        facts = asdict(self.model) | {"method": "power law (approximate)"}
        if view == "slope":
            slope = -1.0 if small_j else -2.0
            y = Column(np.full(len(j.values), slope), f"np.full(len({j.code}), {slope})")
        elif view == "cumulative":
            code = f"sfs.one_over_f_law({self.variable}, {j.code} / {self.variable}.N)"
            y = Column(sfs.one_over_f_law(self.model, j.values / self.model.N), code)
        else:
            law = sfs.small_j_law if small_j else sfs.large_j_law
            code = f"sfs.{law.__name__}({self.variable}, {j.code})"
            y = self._scaled(view, Column(law(self.model, j.values), code))
        return Curve(self._x(view, j), y, facts)

    def burden(self) -> float:
        return float(cache.cumulative(self.model, [1]).values[0])

    def _viewed(self, view: str, j: Column, result: sfs.Spectrum, code: str) -> Curve:
        facts = asdict(self.model) | {"method": result.method}
        if view == "slope":
            y = Column(sfs.local_slope(result), f"sfs.local_slope({code})")
        else:
            y = self._scaled(view, Column(result.values, f"{code}.values"))
            # A share divides two values, each within the bound.
            facts["error_bound"] = result.error_bound * (2 if view == "share" else 1)
        return Curve(self._x(view, j), y, facts, result.approximate)

    def _scaled(self, view: str, counts: Column) -> Column:
        if view != "share":
            return counts
        return Column(counts.values / self.burden(), f"{counts.code} / sfs.burden({self.variable})")

    def _x(self, view: str, j: Column) -> Column:
        if view != "cumulative":
            return j
        return Column(self.model.N / j.values, f"{self.variable}.N / {j.code}")


def ratio(live: Subject, other: Subject, view: str) -> Curve:
    """The live curve over the other. Beside slopes it is the ratio of the counts."""
    view = "counts" if view == "slope" else view
    above, below = (subject.curve(view, live.subclonal()) for subject in (live, other))
    with np.errstate(divide="ignore", invalid="ignore"):
        y = Column(above.y.values / below.y.values, f"({above.y.code})\n    / ({below.y.code})")
    approximate = above.approximate or below.approximate
    facts = asdict(live.model) | {"method": "ratio (approximate)" if approximate else "ratio"}
    return replace(above, y=y, facts=facts, approximate=approximate)
