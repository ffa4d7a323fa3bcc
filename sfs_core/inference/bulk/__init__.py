"""Bulk sequencing. It gives w/q0 and the purity, and tests whether the tumor has subclones.

The histogram of variant allele frequencies (VAFs) is fitted as a mixture of a neutral tail, up to
two subclones, clonal peaks and background noise, after Williams et al. (2018). A neutral tree
makes peaks by chance, so a subclone is kept only if it passes a parametric bootstrap test.

`fit.py` runs these steps in order:

    preprocessing/       Depths, copy numbers, the detection threshold and a first purity.
    preconditions.py     Whether the data can be fitted at all.
    estimator.py         Weighted least squares, with no subclone, one and two.
    discriminant.py      The test statistic for a first subclone, trained on simulated tumors.
    model_selection.py   The test that decides how many subclones are kept.
    uncertainty.py       Bias-corrected estimates and intervals.
    result.py            The cancer cell fraction, onset and growth advantage of each subclone.
    genome_spread.py     Whether a subclone gathers on a few chromosomes, as a real one does not.
    power.py             If no subclone is kept, which subclones are ruled out.
    histogram.py         The fit on the scale of VAF, for a plot.
    warnings.py          What the fit assumes, and why it may need care.

Two more steps can follow a fit, from what `mixture.py` keeps of it:

    mutation_table.py    Whether each mutation is clonal, in a subclone or in the tail.
    more_simulations.py  A finer p-value, for a large cohort.

The steps rest on:

    constants.py         Every number that changes a result, and where it came from.
    parameters.py        The layout of the parameter vector.
    model.py             The expected histogram, with copy_number.py, read_noise.py and nesting.py.
    assignment.py        The probability that each mutation belongs to each component.
    simulator.py         Random histograms, from the genealogies of yule_tree.py.
    bootstrap.py         Simulates tumors, and refits them.

`regression.py` is the classic 1/f regression. `spurious_subclones.py` shows, for teaching, how
often a neutral tumor seems to have a subclone.
"""
