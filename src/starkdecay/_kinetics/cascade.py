"""The way down to the ground state at 0 K, summed over all paths."""

import numpy as np
import pandas as pd

from starkdecay._arrays import Floats
from starkdecay._atom import Atom, Scales
from starkdecay._constants import DIPOLE_RATE
from starkdecay._progress import track
from starkdecay._quantum import parabolic, rates, weights
from starkdecay._state import (
    State,
    principal_number,
    require_state,
    shell_states,
    state_columns,
    transition_frequency,
)

MAX_CASCADE_N = 100  # the work grows as n^5
_ROWS_PER_BATCH = 512


def cascade(state: State, *, atom: Atom | str = "H_inf") -> pd.DataFrame:
    """The probability of passing through each state: n, n1, n2, mu, m, probability.

    Every state that can be reached is listed, from the first to the ground state. The
    result is the same for every atom. n is at most 100.
    """
    return cascade_tables(state, atom)[0]


def cascade_lines(state: State, *, atom: Atom | str = "H_inf") -> pd.DataFrame:
    """The photons that one atom emits on each line: n, n_final, photon_energy_eV, photons."""
    return cascade_tables(state, atom)[1]


def cascade_tables(state: State, atom: Atom | str = "H_inf") -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of `cascade` and of `cascade_lines`, from one sweep."""
    scales = Scales.of(atom)
    passing, photons = _flow(state)
    return _passage_table(passing), _line_table(photons, scales)


def _passage_table(passing: dict[int, Floats]) -> pd.DataFrame:
    tables = []
    for n, probability in passing.items():
        negative, m, n1 = np.nonzero(probability)
        columns = state_columns(n, n1, np.where(negative, -m, m))
        tables.append(pd.DataFrame({**columns, "probability": probability[negative, m, n1]}))
    table = pd.concat(tables)
    return table.sort_values(["n", "m", "n1"], ascending=[False, True, True], ignore_index=True)


def _line_table(photons: Floats, scales: Scales) -> pd.DataFrame:
    n, n_final = (index[::-1] for index in np.nonzero(photons))
    return pd.DataFrame(
        {
            "n": n,
            "n_final": n_final,
            "photon_energy_eV": transition_frequency(n, n_final) * scales.energy_ev,
            "photons": photons[n, n_final],
        }
    )


@np.errstate(under="ignore")
def _flow(state: State) -> tuple[dict[int, Floats], Floats]:
    """Each shell's probabilities as [m < 0, |m|, n1], and the photons as [n, n_final]."""
    require_state(state)
    top = principal_number(state.n, MAX_CASCADE_N, "a cascade")
    passing: dict[int, Floats] = {n: np.zeros((2, n, n)) for n in range(1, top + 1)}
    passing[top][int(state.m < 0), abs(state.m), state.n1] = 1
    photons = np.zeros((top + 1, top + 1))
    for n in track(range(top, 1, -1), "shells"):
        dwell = np.zeros((2, n, n))  # the mean time spent in each state, in seconds
        n1, m = shell_states(n)
        dwell[:, m, n1] = passing[n][:, m, n1] / weights.shell_average(rates.total_rates(n))
        for n_final in range(1, n):
            arriving = _arrivals(n, n_final, dwell)
            passing[n_final] += arriving
            photons[n, n_final] = arriving.sum()
    return passing, photons


def _arrivals(n: int, n_final: int, dwell: Floats) -> Floats:
    """The probability that shell n sends to each state of a lower shell."""
    arriving = np.zeros((2, n_final + 3, n_final + 1))  # [m < 0, |m| + 1, n1]
    all_m, all_n1 = np.nonzero(dwell[:, : n_final + 1].any(axis=0))
    for first in range(0, len(all_m), _ROWS_PER_BATCH):
        m, n1 = all_m[first : first + _ROWS_PER_BATCH], all_n1[first : first + _ROWS_PER_BATCH]
        dipoles = parabolic.squared_dipoles(n, n1, m, n_final)
        distinct, starts = np.unique(m, return_index=True)
        for sign in (0, 1):
            summed = np.add.reduceat(dipoles * dwell[sign, m, n1], starts, axis=2)
            for slot in range(3):
                arriving[sign, distinct + slot, : dipoles.shape[1]] += summed[slot].T
    # m=0 is kept with the positive m, and its step to "|m| = -1" is the step to m = -1.
    arriving[1, 2] += arriving[0, 0]
    arriving[0, 1] += arriving[1, 1]
    arriving[1, 1] = 0
    return (
        arriving[:, 1 : n_final + 1, :n_final] * DIPOLE_RATE * transition_frequency(n, n_final) ** 3
    )
