"""Decay in a static field, between the exact Stark resonances of _physics/field/.

The rates that come out are the atom's own, per second, and include field ionization.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.decay.tables import channel_table, shell_table, with_processes
from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import State, state_columns
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.field import blackbody, rates
from starkdecay._physics.field.channels import Unlisted, channels
from starkdecay._physics.field.scans import scan


def rates_and_shifts(
    n: int, n1: Ints, m: Ints, fields: Floats, conditions: Conditions
) -> tuple[Floats, Floats]:
    """The total rate, and the Stark shift in eV, of rows of one shell. Dissolved states get NaN.

    Each row has a field in V/cm, which takes the place of that of the conditions.
    """
    scales = conditions.scales
    field = fields / scales.field_v_per_cm
    least, width_rate = rates.SLOWEST_IONIZATION_PER_S * scales.time_s, 1 / scales.time_s
    photons, width, shift = scan(n, n1, m, field, conditions.kt, least, width_rate / scales.rate)
    if len(lost := np.flatnonzero(np.isnan(width))):
        lost = lost[np.argsort(fields[lost], kind="stable")]
        warn_of_range(dissolved(n, n1[lost], m[lost], fields[lost[0]]))
    warn_of_range(blackbody.shortfall(n, field.max(), conditions.kt))
    return photons * scales.rate + width * width_rate, shift * scales.energy_ev


def shell_rates(state: State, conditions: Conditions) -> pd.DataFrame:
    """A row's photon energy is the mean over its lines, weighted by their Einstein A."""
    n, (lines, unlisted) = state.n, channels(state, conditions.field, conditions.kt)
    shells = np.append(np.arange(n, 0, -1), np.arange(n, lines.n_final.max(initial=n)) + 1)
    frequency = np.abs(lines.frequency)
    einstein = rates.emission(frequency, lines.squared_dipole)
    rate, weight, power = (
        np.bincount(lines.n_final, column, minlength=n + 1)[shells]
        for column in (lines.rate, einstein, einstein * frequency)
    )
    listed = shell_table(n, shells, rate.astype(float), conditions.scales)
    bright = weight > 0
    mean = power[bright] / weight[bright]
    listed.loc[bright, "photon_energy_eV"] = mean * conditions.scales.energy_ev
    return _with_other_rows(listed, shells > n, state, unlisted, conditions)


def branching(state: State, conditions: Conditions) -> pd.DataFrame:
    """Which state of a line is the higher follows from their energies, not from their shells."""
    lines, unlisted = channels(state, conditions.field, conditions.kt)
    m, upward = -lines.m_final if state.m < 0 else lines.m_final, lines.frequency < 0
    final = state_columns(lines.n_final, lines.n1_final, m)
    photon_m = np.where(upward, 1, -1) * (m - state.m)
    listed = channel_table(final, photon_m, np.abs(lines.frequency), lines.rate, conditions.scales)
    return _with_other_rows(listed, upward, state, unlisted, conditions)


def dissolved(n: int, n1: Ints, m: Ints, field_v_per_cm: float) -> str:
    """The warning for these states of a shell, of which the first is lost in that field."""
    first = f"n={n}, n1={n1[0]}, m={m[0]}"
    others = len(np.unique(m * n + n1)) - 1
    return (
        f"the state {first} has dissolved in {field_v_per_cm:g} V/cm"
        + (f", as {others} more of the shell {'have' if others > 1 else 'has'}" if others else "")
        + ": it ionizes within an orbit, and its values are NaN"
    )


def _with_other_rows(
    listed: pd.DataFrame,
    upward: ArrayLike,
    state: State,
    unlisted: Unlisted,
    conditions: Conditions,
) -> pd.DataFrame:
    """Add the absorption that no line holds, and field ionization."""
    warn_of_range(blackbody.shortfall(state.n, conditions.field, conditions.kt))
    n1, m = np.array([state.n1]), np.array([state.m])
    (ionization,) = rates.ionization_rates(state.n, n1, m, conditions)
    higher, free = np.multiply(unlisted, conditions.scales.rate)
    rest = {"higher shells": higher, "ionization": free} if conditions.kt else {}
    rest |= {"field ionization": ionization} if ionization else {}
    table = with_processes(listed, upward, rest)
    if np.isnan(ionization):
        warn_of_range(dissolved(state.n, n1, m, conditions.field_v_per_cm))
        return table.assign(rate_per_s=np.nan)
    return table
