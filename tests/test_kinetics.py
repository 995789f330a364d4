"""Cascades and evolution, against dense linear algebra on small systems."""

import importlib

import numpy as np
import pytest
from scipy.linalg import expm
from support import close, whole_shell

import starkdecay as sd


def rate_matrix(top, **options):
    """The generator over all states up to `top`, then higher shells, then ions."""
    states = [state for n in range(1, top + 1) for state in whole_shell(n)]
    index = {(s.n, s.n1, s.m): i for i, s in enumerate(states)}
    matrix = np.zeros((len(states) + 2, len(states) + 2))
    for source, state in enumerate(states):
        table = sd.branching(state, **options)
        inside = table[table["n_final"].fillna(top + 1) <= top]
        for row in inside.itertuples():
            matrix[index[row.n_final, row.n1_final, row.m_final], source] = row.rate_per_s
        if "process" in table:
            outside = table.drop(inside.index)["rate_per_s"]
            matrix[-2:, source] = outside.iloc[:-1].sum(), outside.iloc[-1]
        matrix[source, source] = -matrix[:, source].sum()
    return states, matrix


@pytest.mark.parametrize("start", [sd.State(7, 1, 1), sd.State(7, 4, -2), sd.State(7, 3, 0)])
def test_a_cascade_solves_the_absorbing_chain(start):
    states, matrix = rate_matrix(7)
    flows = matrix[:-2, :-2] - np.diag(np.diag(matrix)[:-2])
    steps = flows / np.maximum(flows.sum(axis=0), 1)
    visits = np.linalg.solve(np.eye(len(states)) - steps, [state == start for state in states])
    found = sd.cascade(start).set_index(["n", "n1", "m"])["probability"]
    close([found.get((s.n, s.n1, s.m), 0) for s in states], visits, 1e-10, floor=1e-16)

    shell = np.array([state.n for state in states])
    for line in sd.cascade_lines(start).itertuples():
        close(
            line.photons, (steps * visits)[shell == line.n_final][:, shell == line.n].sum(), 1e-10
        )


def test_a_long_cascade_conserves_probability_and_energy():
    state = sd.State(35, 9, 4)
    close(sd.cascade(state)["probability"].iloc[[0, -1]], 1, 1e-11)
    lines, direct = sd.cascade_lines(state, atom="Ps"), sd.shell_rates(state, atom="Ps")
    close(lines["photons"] @ lines["photon_energy_eV"], direct["photon_energy_eV"].iloc[-1], 1e-11)


def test_a_circular_state_comes_down_through_circular_states():
    table = sd.cascade(sd.State(12, 0, -11))
    assert table["m"].tolist() == list(range(-11, 1))
    close(table["probability"], 1, 1e-12)


@pytest.mark.parametrize("kelvin", [0, 12_000])
def test_evolution_matches_the_matrix_exponential(kelvin, monkeypatch):
    monkeypatch.setattr(importlib.import_module("starkdecay._kinetics.evolve"), "CEILING", 6)
    start, times = sd.State(4, 1, -1), np.array([3e-7, 0, 1e-11, 1e-8, 5e-8])
    options = {"atom": "Ps", "temperature": kelvin}
    states, matrix = rate_matrix(6, **options)
    shell = np.array([state.n for state in states] + [0, 0])
    table = sd.evolve(start, times, samples=200_000, **options)
    assert table["time_s"].tolist() == times.tolist()
    assert table["standard_error"].max() < 1.2e-3
    for _, row in table.iterrows():
        exact = expm(matrix * row["time_s"])[:, states.index(start)]
        expected = [exact[states.index(start)], *(exact[shell == n].sum() for n in range(1, 7))]
        found = [row["initial"], *(row.get(f"shell_{n}", 0) for n in range(1, 7))]
        found += [row["higher_shells"], row["ionized"]]
        close(found, [*expected, *exact[-2:]], 0, floor=4 * row["standard_error"] + 1e-12)
    if kelvin:  # the initial state is refilled, far beyond its own exponential
        assert table["initial"][0] > 100 * np.exp(-times[0] / sd.lifetime(start, **options))


def test_evolution_at_room_temperature_conserves_probability_and_repeats():
    def run(seed):
        times = np.linspace(0, 1e-3, 6)
        return sd.evolve(sd.State(30, 20, 1), times, temperature=300, samples=1500, seed=seed)

    table = run(seed=0)
    close(table.loc[:, "shell_1":"ionized"].sum(axis=1), 1, 1e-12)
    assert table.min(axis=None) >= 0
    assert table["ionized"].is_monotonic_increasing
    assert table.equals(run(seed=0))
    assert not table.equals(run(seed=1))


@pytest.mark.parametrize("kelvin", [0, 1, 300])
def test_the_ground_state_stays(kelvin):
    table = sd.evolve(sd.State(1, 0, 0), [0, 1], temperature=kelvin, samples=100)
    close(table[["initial", "shell_1"]], 1, 1e-12)
