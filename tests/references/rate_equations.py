"""Rate equations, solved with dense matrices."""

import numpy as np
from scipy.linalg import expm

TWO_PHOTON = 8.22935


def generator(rates):
    """From the rates as [final, initial]."""
    return rates - np.diag(rates.sum(axis=0))


def mean_times(rates, start):
    """In each level; 0 in those that nothing leaves."""
    leaves, times = rates.any(axis=0), np.zeros(len(start))
    times[leaves] = np.linalg.solve(-generator(rates)[leaves][:, leaves], start[leaves])
    return times


def later(rates, start, times):
    return np.array([expm(generator(rates) * time) @ start for time in times])


def in_order(table, column, keys):
    """The column's value for each key, which is n and l, or n, n1 and m."""
    values = table.set_index(["n", "l"] if "l" in table else ["n", "n1", "m"])[column]
    return np.array([values.get(key, 0) for key in keys])
