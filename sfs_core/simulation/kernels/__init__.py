"""The compiled part. Importing it loads Numba, so that is left until the first simulation.

Time is in units of 1/r0. A branch's exposure is its expected number of mutations for w = 1,
given the tree.
"""
