"""Scenes of peaks in bulk data: the clonal peak, a true subclone, and a spurious subclone."""

from dataclasses import replace

import numpy as np

from sfs_core.inference.bulk.spurious_subclones import Bump

from ...charts.chart import Axis, Chart, Column, Rule, Series, round_above
from ...plots.teaching.bulk import (
    NEUTRAL_TUMOR,
    SCORE,
    SUBCLONE_CCF,
    mean_vafs_chart,
    one_tumor_chart,
    simulated_tumors,
)
from .scene import Scene
from .state import LearnState

_STATISTIC_BINS = 40


def neutral(state: LearnState) -> Scene:
    shown = replace(NEUTRAL_TUMOR, purity=state.purity)
    sentence = (
        f"At a purity of {state.purity:g}, the clonal peak lies at a VAF of {state.purity / 2:g}."
    )
    return Scene([mean_vafs_chart(shown)], sentence, shown)


def expected(state: LearnState) -> Scene:
    shown = replace(NEUTRAL_TUMOR, subclone=state.subclone, founder=300)
    sentence = "Without a subclone, there are only the neutral tail and the clonal peak."
    if ccf := state.subclone:
        sentence = f"A subclone with a CCF of {ccf:g} makes a peak at a VAF of {ccf / 2:g}."
    return Scene([mean_vafs_chart(shown)], sentence, shown)


def by_chance(state: LearnState) -> Scene:
    tumors = sorted(simulated_tumors(0).tumors, key=_clarity, reverse=True)
    tumor = tumors[state.tumor - 1]
    sentence = (
        f"This tumor’s extra peak has about {tumor.mutations:.0f} mutations, at a VAF of "
        f"{tumor.fraction / 2:.2f}."
    )
    if state.answer:
        false_positives = sum(one.passes_bic for one in tumors)
        sentence += (
            f" None of these {len(tumors)} tumors has a subclone, yet {false_positives} show a "
            "clear extra peak."
        )
    return Scene([one_tumor_chart(tumor)], sentence, NEUTRAL_TUMOR)


def _clarity(tumor: Bump) -> float:
    """How far the extra peak rises above the neutral fit, in units of Poisson noise."""
    return float(np.max((tumor.histogram.fitted - tumor.neutral) / np.sqrt(tumor.neutral + 1)))


def tested(state: LearnState) -> Scene:
    simulated = simulated_tumors(founder := int(state.founder), 1)
    [tumor], scores = simulated.tumors, simulated.neutral_gains
    reach = max(1.1 * tumor.gain, 2 * simulated.critical_gain)
    counts, edges = np.histogram(scores, _STATISTIC_BINS, (0, reach))
    middles, top = (edges[1:] + edges[:-1]) / 2, round_above(counts.max(), 1.05)
    here = Column(np.array([tumor.gain])), Column(np.array([0.03 * top]))
    null_distribution = Chart(
        name="sfs-neutral-gains",
        caption=f"{len(scores)} neutral tumors",
        setup=(),
        x=Axis(SCORE, "gain", -0.03 * reach, reach),
        y=Axis("number of tumors", "tumors", 0, top),
        series=[
            Series("neutral tumors", Column(middles), Column(counts), "simulated", "bars"),
            Series("this tumor", *here, "lit", "diamond", 3),
        ],
        rules=[Rule("", simulated.critical_gain)],
        notes=["dotted line: p-value 0.05"],
    )
    as_high = int(np.sum(scores >= tumor.gain))
    found = tumor.gain > simulated.critical_gain
    p_value = f"{tumor.p_value:.2f}" if tumor.p_value >= 0.01 else "below 0.01"
    sentence = (
        f"Of {len(scores)} neutral tumors, {as_high or 'none'} score as high as this tumor. The "
        f"p-value is {p_value}, so {'a subclone is found' if found else 'the peak may be chance'}."
    )
    shown = replace(NEUTRAL_TUMOR, subclone=SUBCLONE_CCF * bool(founder), founder=founder)
    return Scene([one_tumor_chart(tumor), null_distribution], sentence, shown)
