"""A plain simulator: every division and death of every cell, in Python."""

import math
from collections import Counter


def plain_tumor(model, random, poisson, sample=None):
    """({j: mutations}, size). `random` is a `random.Random`; `poisson` takes a list of means."""
    p0, q0 = model.p0, 1 - model.p0
    discrete, at_size = model.mutation == "discrete", model.regime == "fixed-size"
    if model.population == "total":
        splits, rate, horizon = 1, 1 + p0, math.log(q0 * model.N + p0) / q0
    else:  # its other events are divisions with one doomed daughter
        splits, rate, horizon = q0, q0 + 2 * p0, math.log(model.N) / q0
    timed = not (at_size and discrete)

    alive = []
    while not alive:
        parent, born, lived, alive, now = [-1], [0.0], [0.0], [0], 0.0
        while alive and not (at_size and len(alive) == model.N):
            if timed:
                now += random.expovariate(rate * len(alive))
                if not at_size and now > horizon:
                    now = horizon
                    break
            place = int(random.random() * len(alive))
            cell, alive[place] = alive[place], alive[-1]
            alive.pop()
            lived[cell] = now - born[cell]
            daughters = 2 if random.random() * rate < splits else model.population == "skeleton"
            for _ in range(daughters):
                alive.append(len(parent))
                parent.append(cell)
                born.append(now)
                lived.append(0.0)

    carriers = [0] * len(parent)
    for cell in alive:
        lived[cell] = now - born[cell]
    for cell in random.sample(alive, sample) if sample else alive:
        carriers[cell] = 1
    for cell in range(len(parent) - 1, 0, -1):
        carriers[parent[cell]] += carriers[cell]
    cells = [cell for cell, count in enumerate(carriers) if count]
    means = [model.w * ((cell > 0) / 2 if discrete else lived[cell]) for cell in cells]
    spectrum = Counter()
    for cell, mutations in zip(cells, poisson(means).tolist(), strict=True):
        spectrum[carriers[cell]] += mutations
    return spectrum, carriers[0]
