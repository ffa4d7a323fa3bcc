"""Tables 2 and 3 of Gunnarsson, Leder and Foo (2021): the singleton estimator over 1e5 runs."""

import numpy as np

RUNS = 100_000
# (clones, n, p0): mean, median, sd, share at 0, share at 1
TABLES = {
    (1, 200, 0.5): (0.4694, 0.5041, 0.2099, 0.0459, 0),
    (1, 200, 0.7): (0.6755, 0.7045, 0.1505, 0.0026, 0),
    (1, 200, 0.9): (0.8839, 0.9001, 0.0725, 0, 0.00002),
    (1, 1000, 0.5): (0.4921, 0.5000, 0.0948, 0.00002, 0),
    (1, 1000, 0.7): (0.6957, 0.7010, 0.0603, 0, 0),
    (1, 1000, 0.9): (0.8979, 0.9009, 0.0266, 0, 0),
    (5, 200, 0.5): (0.4965, 0.5050, 0.0957, 0.00013, 0),
    (5, 200, 0.7): (0.7000, 0.7055, 0.0612, 0, 0),
    (5, 200, 0.9): (0.8983, 0.9014, 0.0279, 0, 0),
}


def against_the_paper(estimates, row):
    """Our five figures, and their distances from the paper's in Monte Carlo errors of both."""
    centred = estimates - estimates.mean()
    sd = centred.std()
    ours = np.array(
        [
            estimates.mean(),
            np.median(estimates),
            sd,
            np.mean(estimates == 0),
            np.mean(estimates == 1),
        ]
    )
    shares = np.maximum((ours[3:] + row[3:]) / 2, 1 / len(estimates))
    spreads = np.array([sd, 1.25 * sd, np.std(centred**2) / (2 * sd), *np.sqrt(shares)])
    return ours, (ours - row) / (spreads * np.sqrt(1 / len(estimates) + 1 / RUNS))
