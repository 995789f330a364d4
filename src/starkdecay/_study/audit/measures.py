"""Shorthands that the claims share."""

import numpy as np
from numpy.typing import ArrayLike

import starkdecay as sd
from starkdecay._core.arrays import Floats
from starkdecay._study.audit import N


def extreme(m: int) -> sd.State:
    return sd.State(N, 0, m)


def central(m: int) -> sd.State:
    return sd.State(N, (N - m - 1) // 2, m)


def every_state(m: int) -> list[sd.State]:
    return [sd.State(N, n1, m) for n1 in range(N - m)]


def rates(state: sd.State, method: str = "quantum") -> Floats:
    """Per second, from delta_n = 1 to the ground state."""
    return sd.shell_rates(state, method)["rate_per_s"].to_numpy()


def lifetimes(m: int, method: str = "quantum") -> Floats:
    return np.array([sd.lifetime(state, method) for state in every_state(m)])


def departure(value: ArrayLike, reference: ArrayLike) -> float:
    """The largest relative difference."""
    return float(np.max(np.abs(np.divide(value, reference) - 1)))


def percent(value: ArrayLike, reference: ArrayLike) -> float:
    """The same in percent."""
    return 100 * departure(value, reference)


def spread(values: Floats) -> float:
    """How far the largest exceeds the smallest, in percent."""
    return percent(values.max(), values.min())
