"""One small tumor: its tree, and the spectrum that the tree makes."""

import numpy as np

import sfs_core as sfs
from sfs_core.simulation.tree import Cells

from ..charts.chart import Axis, Chart, Column, Series, Stroke, round_above
from ..charts.script import model_code
from .state import SimulateState

_MOST_CELLS = 3000


def tree_chart(state: SimulateState, number: int, tree: sfs.Tree) -> Chart:
    living, lit = tree.carriers > 0, tree.carriers == state.j
    crowded = len(living) > _MOST_CELLS
    heights = tree.heights(living if crowded else None)
    facts = state.facts(tumor=number + 1)

    def layer(
        name: str, cells: Cells, code: str, colour: str, stroke: Stroke, width: float
    ) -> Series:
        draw = tree.dots if stroke == "circle" else tree.lines
        code = f"tree.{draw.__name__}({code}, heights)"
        x, y = (Column(values, f"{code}[{row}]") for row, values in enumerate(draw(cells, heights)))
        return Series(name, x, y, colour, stroke, width, in_legend=bool(name), facts=facts)

    layers = [
        layer("died out", ~living, "tree.carriers == 0", "faint", "solid", 1),
        layer(
            "alive, but doomed",
            living & ~tree.skeleton,
            "(tree.carriers > 0) & ~tree.skeleton",
            "muted",
            "solid",
            1.5,
        ),
        layer("skeleton", tree.skeleton, "tree.skeleton", "exact", "solid", 2.5),
        layer(f"j = {state.j}", lit, f"tree.carriers == {state.j}", "lit", "solid", 4),
        layer("mutation", living, "tree.carriers > 0", "simulated", "circle", 1.5),
    ]
    if state.population == "skeleton":
        layers[:2] = [layer("doomed", ~living, "tree.carriers == 0", "faint", "solid", 1)]
    setup = f"heights = tree.heights({'tree.carriers > 0' * crowded})"
    end = float(tree.ended.max())
    return Chart(
        name="sfs-tree",
        caption=state.caption(f"tumor {number + 1}"),
        setup=[*_setup(state, number), setup],
        x=Axis("time × division rate", "time", 0, 1.01 * end),
        y=Axis("", "height", -1, float(heights.max()) + 1, visible=False),
        series=[series for series in layers[crowded:] if len(series.x.values)],
        notes=["too many doomed cells to draw"] * (crowded or not tree.complete),
        hover=None,
        summary=(
            f"The tree of a tumor with {tree.carriers[0]} cells and {tree.counts.sum()} mutations. "
            f"{lit_sentence(state, tree)}"
        ),
    )


def classes_chart(state: SimulateState, number: int, tree: sfs.Tree) -> Chart:
    counts = tree.counts
    j = Column(np.arange(1, len(counts) + 1), "j")
    lit = Column(counts * (j.values == state.j), f"tree.counts * (j == {state.j})")
    facts = state.facts(tumor=number + 1)
    return Chart(
        name="sfs-one-tumor",
        caption=state.caption(f"tumor {number + 1}"),
        setup=[*_setup(state, number), "j = np.arange(1, len(tree.counts) + 1)"],
        x=Axis("cells that carry the mutation, j", "j", 0.3, max(len(counts), 10) + 0.7),
        y=Axis("mutations, S<sub>j</sub>", "spectrum", 0, 1.05 * round_above(max(counts.max(), 5))),
        series=[
            Series(
                f"tumor {number + 1}",
                j,
                Column(counts, "tree.counts"),
                "simulated",
                "bars",
                facts=facts,
            ),
            Series(f"j = {state.j}", j, lit, "lit", "bars", facts=facts),
        ],
        legend="upper right",
        hover="x",
    )


def lit_sentence(state: SimulateState, tree: sfs.Tree) -> str:
    lit = tree.carriers == state.j
    # A branch runs on through divisions whose other daughter left nothing.
    branches = int(np.sum(lit & ((tree.parent < 0) | ~lit[tree.parent])))
    mutations = int(tree.mutations[lit].sum())
    return (
        f"Branches that lead to exactly {state.j} of the {tree.carriers[0]} cells: {branches}. "
        f"Mutations on them: {mutations}."
    )


def _setup(state: SimulateState, number: int) -> list[str]:
    return [
        model_code("model", state.model),
        f"tree = sfs.grow_tree(model, {state.seed}, {number})",
    ]
