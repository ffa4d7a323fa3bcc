"""Random models, with the awkward ends of each range drawn often."""

import itertools

from hypothesis import strategies as st

import sfs_core as sfs
from sfs_core.model import CHOICES

VARIANTS = [dict(zip(CHOICES, v, strict=True)) for v in itertools.product(*CHOICES.values())]

p0s = st.sampled_from([0, 5e-324, 1e-9, 0.9999]) | st.floats(0, 0.9999)
ws = st.floats(-6, 6).map(lambda exponent: 10**exponent)


def sizes(digits):
    return st.integers(2, 60) | st.floats(0.31, digits).map(lambda exponent: int(10**exponent))


def models(digits=12, **fixed):
    choices = {field: st.sampled_from(options) for field, options in CHOICES.items()}
    fields = {"p0": p0s, "w": ws, "N": sizes(digits), **choices}
    return st.builds(sfs.Model, **fields | {field: st.just(v) for field, v in fixed.items()})
