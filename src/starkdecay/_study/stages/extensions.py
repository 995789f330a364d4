"""The numbers of the figures that are not in the paper, from the library's public functions."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

import starkdecay as sd
from starkdecay._core.state import State
from starkdecay._core.warnings import one_range_warning
from starkdecay._physics.methods import METHODS
from starkdecay._study import Triple
from starkdecay._study.stages import fields, labels, levels, magnetic


def branching_map(state: Triple) -> pd.DataFrame:
    """The branching fraction into each final state, exact and by the midpoint rule."""
    initial = State(*state)
    quantum = sd.branching(initial).astype({"polarization": str})
    final = [f"{number}_final" for number in ("n", "n1", "n2", "mu", "m")]
    table = quantum[[*final, "photon_energy_eV", "polarization"]].assign(
        quantum_fraction=quantum["fraction"],
        midpoint_fraction=sd.branching(initial, "midpoint")["fraction"],
    )
    return _labelled(initial, table)


def h_alpha() -> pd.DataFrame:
    """The components seen across the field, with all the states of n=3 equally filled."""
    states = [State(3, n1, m) for m in range(-2, 3) for n1 in range(3 - abs(m))]
    intensities = {}
    for method in ("quantum", "midpoint"):
        lines = pd.concat(sd.branching(state, method).assign(mu=state.mu) for state in states)
        lines = lines[lines["n_final"] == 2]
        is_pi = lines["polarization"] == "pi"
        seen = lines.assign(
            shift=3 * lines["mu"] - 2 * lines["mu_final"],
            polarization=np.where(is_pi, "pi", "sigma"),
            rate_per_s=lines["rate_per_s"] * np.where(is_pi, 1, 0.5),
        )
        summed = seen.groupby(["shift", "polarization"])["rate_per_s"].sum()
        intensities[f"{method}_intensity"] = summed / summed.sum()
    return pd.DataFrame(intensities).reset_index()


def lifetime_errors(n: int) -> pd.DataFrame:
    """Each approximate method's lifetime over the quantum one, for every state of the shell."""
    exact = sd.manifold(n)
    ratios = {
        f"{method}_over_quantum": sd.manifold(n, method)["lifetime_s"] / exact["lifetime_s"]
        for method in METHODS
        if method != "quantum"
    }
    return exact[["n", "n1", "n2", "mu", "m"]].assign(quantum_s=exact["lifetime_s"], **ratios)


def lifetime_temperature(n: int, atom: str, hottest: float) -> pd.DataFrame:
    """Four states, from the shortest-lived to the circular one, between 1 K and `hottest` K."""
    states = [State(n, 0, m) for m in (0, 1, max(n // 4, 2), n - 1)]
    rows = []
    for state in states:
        for kelvin in np.geomspace(1, hottest, 40):
            channels = sd.shell_rates(state, atom=atom, temperature=kelvin)
            total = channels["rate_per_s"].sum()
            ionization = channels.loc[channels["process"] == "ionization", "rate_per_s"].sum()
            result = {"lifetime_s": 1 / total, "ionized_fraction": ionization / total}
            rows.append({"atom": atom, **labels(state), "temperature_K": kelvin, **result})
    return pd.DataFrame(rows)


def cascade(state: Triple) -> pd.DataFrame:
    """The probability of passing through each (n, m), and the photons of each line."""
    initial = State(*state)
    passing, lines = sd.cascade(initial), sd.cascade_lines(initial)
    passing = passing.groupby(["n", "m"], as_index=False)[["probability"]].sum()
    passing = passing.rename(columns={"n": "shell", "m": "m_there"})
    lines = lines.rename(columns={"n": "shell", "photons": "probability"})
    both = pd.concat([passing.assign(kind="passage"), lines.assign(kind="line")], ignore_index=True)
    order = ["kind", "shell", "m_there", "n_final", "photon_energy_eV", "probability"]
    return _labelled(initial, both[order])


def _labelled(state: State, table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(labels(state), index=table.index).join(table)


_STAGES: dict[str, Callable[..., pd.DataFrame]] = {
    stage.__name__: stage
    for stage in (
        branching_map,
        h_alpha,
        lifetime_errors,
        lifetime_temperature,
        cascade,
        fields.stark_map,
        fields.lifetime_ionization,
        levels.lifetime_spin,
        magnetic.magnetic_cascade,
    )
}


def compute(stage: str, arguments: Mapping[str, Any]) -> pd.DataFrame:
    """The table of one extension, with all of the library's warnings gathered into one.

    The warning that a state has dissolved is dropped, because the figures against the field follow
    the states that far on purpose.
    """
    with one_range_warning() as reasons:
        table = _STAGES[stage](**arguments)
        for reason in [reason for reason in reasons if "has dissolved" in reason]:
            del reasons[reason]
    return table
