"""Decay in the paper's limit: a field that makes Stark states, but does not change their rates.

Summed over a final shell, a Stark state's rate is the mean of the rates of (n, l) over its weights
of l. A spherical state is the case of one l. Results are the atom's own rates, per second.
"""

import numpy as np
import pandas as pd

from starkdecay._api.decay.tables import channel_table, shell_table, with_processes
from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import (
    Spherical,
    State,
    principal_number,
    state_columns,
    transition_frequency,
)
from starkdecay._physics.methods import METHODS
from starkdecay._physics.quantum import lines, rates, weights

MAX_BRANCHING_N = 1000  # 1.5 million channels


def total_rates(n: int, n1: Ints, m: Ints, method: str, conditions: Conditions) -> Floats:
    """Of rows of one shell, whose states are solved singly or together, whichever is quicker.

    A rate that the method leaves undefined is NaN.
    """
    routines = METHODS[method]
    distinct, back = np.unique(np.abs(m) * n + n1, return_inverse=True)
    m, n1 = np.divmod(distinct, n)
    if conditions.kt:
        total = mean_over_l(rates.total_rates(n, conditions.kt), n1, m)
    elif (_are_many(n, n1) or len(n1) == n * (n + 1) // 2) and n <= routines.max_manifold_n:
        total = routines.manifold(n)[_places(n, n1, m)]
    else:
        total = np.array([routines.total_rate(State(n, *pair)) for pair in zip(n1, m, strict=True)])
    return total[back] * conditions.scales.rate


def shell_rates(state: State | Spherical, method: str, conditions: Conditions) -> pd.DataFrame:
    """The rate into each lower shell, and above 0 K into the higher ones too."""
    n = principal_number(state.n, METHODS[method].max_n, f"method {method!r}")
    rate: Floats
    if conditions.kt:
        thermal = rates.thermal_rates(n, conditions.kt)
        rate = weights.l_weights(state) @ thermal.to_shells
        listed = shell_table(n, thermal.n_final, rate, conditions.scales)
        return _with_blackbody_rows(listed, state, thermal, conditions)
    if isinstance(state, Spherical):
        rate = rates.mean_spontaneous_rates(weights.l_weights(state))
    else:
        rate = METHODS[method].shell_rates(state)
    return shell_table(n, np.arange(n - 1, 0, -1), rate, conditions.scales)


def branching(state: State | Spherical, method: str, conditions: Conditions) -> pd.DataFrame:
    """The rate of each line, (4/3) alpha^3 omega^3 d^2 times N + 1 downward and N upward."""
    n, kt = principal_number(state.n, MAX_BRANCHING_N, "branching"), conditions.kt
    thermal = rates.thermal_rates(n, kt) if kt else None
    shells = thermal.n_final if thermal else np.arange(n - 1, 0, -1)
    if isinstance(state, Spherical):
        row, l, m, squared = lines.spherical_channels(state, shells)
        final = {"n": shells[row], "l": l} | ({} if state.m is None else {"m": m})
    else:
        shells = shells[shells >= abs(state.m)]
        row, n1, m, squared = _stark_channels(state, method, shells)
        final = state_columns(shells[row], n1, m)
    photon_m = np.full(len(m), -2) if state.m is None else np.sign(n - shells)[row] * (state.m - m)
    frequency = transition_frequency(n, shells)
    factor = DIPOLE_RATE * frequency**3 * (rates.occupation(frequency, kt) + (shells < n))
    listed = channel_table(
        final, photon_m, frequency[row], squared * factor[row], conditions.scales
    )
    return _with_blackbody_rows(listed, state, thermal, conditions) if thermal else listed


def mean_over_l(by_l: Floats, n1: Ints, m: Ints) -> Floats:
    """The mean of a function of l in each of these states of the shell `len(by_l)`."""
    n = len(by_l)
    if _are_many(n, n1):
        return weights.shell_average(by_l)[_places(n, n1, m)]
    return np.array([weights.l_weights(State(n, *pair)) @ by_l for pair in zip(n1, m, strict=True)])


def _stark_channels(state: State, method: str, shells: Ints) -> tuple[Ints, Ints, Ints, Floats]:
    """Each line into these other shells: its place among them, n1', m' and squared dipole."""
    m = abs(state.m)
    squared = METHODS[method].squared_dipoles(state.n, state.n1, m, shells)
    states_there = shells[:, None] - np.abs(m + np.arange(-1, 2))
    row, slot, n1 = np.nonzero(np.arange(squared.shape[1]) < states_there[:, :, None])
    return row, n1, (m + slot - 1) * (-1 if state.m < 0 else 1), squared[slot, n1, row]


def _with_blackbody_rows(
    listed: pd.DataFrame,
    state: State | Spherical,
    thermal: rates.ThermalRates,
    conditions: Conditions,
) -> pd.DataFrame:
    rest = np.array([thermal.to_higher_shells, thermal.ionization]) @ weights.l_weights(state)
    higher, free = rest * conditions.scales.rate
    is_absorbed = listed["n_final"] > state.n
    return with_processes(listed, is_absorbed, {"higher shells": higher, "ionization": free})


def _are_many(n: int, n1: Ints) -> bool:
    """Whether the whole shell at once is quicker than these states one by one."""
    return len(n1) > 10 + n // 10


def _places(n: int, n1: Ints, m: Ints) -> Ints:
    """The states' positions in `shell_states`."""
    return np.abs(m) * (2 * n + 1 - np.abs(m)) // 2 + n1
