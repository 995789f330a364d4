"""Rates into each shell, and the lifetimes that they sum to (figures 4 to 6).

A quantum rate is the sum of the (n, l) rates with the weights of eq:Wigner. A classical rate is
that of one ellipse (eq:Clrate), averaged over the eccentricity (eq:eccaverage). The lifetimes
"fitted" and "simple" come from eq:Hessels and the corrected eq:simple, which need m > 0.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats
from starkdecay._core.constants import HARTREE_EV
from starkdecay._core.state import State, transition_frequency
from starkdecay._physics.classical import formulas, radiation
from starkdecay._physics.quantum import rates, weights
from starkdecay._study import Triple
from starkdecay._study.stages import labels

_STATE = ["n", "m", "n1", "n2", "mu"]


def quantum_rates(n: int, m_values: Sequence[int]) -> pd.DataFrame:
    spherical = rates.spontaneous_rates(n)
    return _rates(n, m_values, "quantum_per_s", lambda state: weights.l_weights(state) @ spherical)


def classical_rates(n: int, m_values: Sequence[int]) -> pd.DataFrame:
    return _rates(n, m_values, "classical_per_s", radiation.shell_rates)


def _rates(
    n: int, m_values: Sequence[int], column: str, compute: Callable[[State], Floats]
) -> pd.DataFrame:
    """`compute` gives a state's rates per second, from delta_n = 1 to n - 1, for `column`."""
    delta_n = np.arange(1, n)
    photons = {
        "delta_n": delta_n,
        "photon_energy_eV": transition_frequency(n, n - delta_n) * HARTREE_EV,
    }
    tables = []
    for m in m_values:
        half = [compute(State(n, n1, m)) for n1 in range((n - m + 1) // 2)]  # mu and -mu agree
        for state in (State(n, n1, m) for n1 in range(n - m)):
            rate = half[min(state.n1, state.n2)]
            tables.append(pd.DataFrame({**labels(state), **photons, column: rate}))
    return pd.concat(tables, ignore_index=True)


def side_by_side(
    quantum: pd.DataFrame, classical: pd.DataFrame, m_values: Sequence[int]
) -> pd.DataFrame:
    both = quantum.assign(classical_per_s=classical["classical_per_s"])
    return both[both["m"].isin(m_values)]


def panels(
    quantum: pd.DataFrame, classical: pd.DataFrame, states: Sequence[Triple]
) -> pd.DataFrame:
    """Both rates of each of these states, with its place in `states` as the column `panel`."""
    both = side_by_side(quantum, classical, [m for _, _, m in states])
    chosen = [both[(both["n1"] == n1) & (both["m"] == m)] for _, n1, m in states]
    return pd.concat(chosen, keys=range(len(chosen)), names=["panel"]).reset_index(level="panel")


def lifetimes(shell_rates: pd.DataFrame) -> pd.DataFrame:
    totals = shell_rates.groupby(_STATE, as_index=False)[["quantum_per_s", "classical_per_s"]].sum()
    states = [State(n, n1, m) for n, n1, m in totals[["n", "n1", "m"]].to_numpy()]
    return totals[_STATE].assign(
        quantum_s=1 / totals["quantum_per_s"],
        classical_s=1 / totals["classical_per_s"],
        fitted_s=[1 / formulas.fitted_rate(s) if s.m else np.nan for s in states],
        simple_s=[1 / float(formulas.simple_rate(s.n, s.m)) if s.m else np.nan for s in states],
    )


def lifetimes_latex(table: pd.DataFrame) -> str:
    """A table for the LaTeX packages longtable and booktabs, in microseconds."""
    heading = [
        r"\toprule",
        r"$n$ & $m$ & $n_1$ & $n_2$ & $\mu$ & Quantum & Classical & Fitted & Simple \\",
        r"\midrule",
    ]
    lines = [
        r"% Needs \usepackage{booktabs,longtable}",
        r"\begin{longtable}{rrrrrrrrr}",
        r"\caption{Lifetimes of hydrogenic Stark states, in $\mu$s.} \\",
        *heading,
        r"\endfirsthead",
        r"\caption[]{Lifetimes in $\mu$s, continued.} \\",  # [] keeps it off the list of tables
        *heading,
        r"\endhead",
    ]
    decimals = max(3 - math.floor(math.log10(table["quantum_s"].min() * 1e6)), 0)
    for row in table.itertuples(index=False):
        times = ["--" if math.isnan(time) else f"{time * 1e6:.{decimals}f}" for time in row[5:]]
        lines.append(" & ".join([*(f"${number}$" for number in row[:5]), *times]) + r" \\")
    return "\n".join([*lines, r"\bottomrule", r"\end{longtable}", ""])
