"""Cascades and evolution, against dense linear algebra on small systems."""

import importlib
from functools import cache

import mpmath
import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from scipy.linalg import expm

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.field.rates import ionization_rates
from starkdecay._physics.kinetics import solve
from starkdecay._physics.regimes import cascades

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


@cache
def rate_matrix(top, depth=None, field=0, **options):
    """The generator over all states up to `top`, then higher shells, then ions.

    With a `depth`, only over states with m >= 0 near the circular ones, and all the lowest.
    """
    states = [state for n in range(1, top + 1) for state in whole_shell(n, depth)]
    index = {(s.n, s.n1, s.m): i for i, s in enumerate(states)}
    matrix = np.zeros((len(states) + 2, len(states) + 2))
    for n, n1, m in (key for key in index if key[2] >= 0):
        table = sd.branching(sd.State(n, n1, m), **options)
        finals = table[["n_final", "n1_final", "m_final"]].fillna(top + 1).to_numpy(int)
        rates, inside = table["rate_per_s"].to_numpy(), finals[:, 0] <= top
        for sign in (1, -1) if (n, n1, -m) in index else (1,):  # -m is the mirror image
            source = index[n, n1, sign * m]
            rows = [index[a, b, sign * c] for a, b, c in finals[inside].tolist()]
            matrix[rows, source] = rates[inside]
            if "process" in table:
                matrix[-2:, source] = rates[~inside][:-1].sum(), rates[-1]
    if field:
        numbers = np.array(list(index)).T
        matrix[-1, :-2] += ionization_rates(*numbers, Conditions.of(options["atom"], 0, field))
    return states, matrix - np.diag(matrix.sum(axis=0))


def whole_shell(n, depth=None):
    ms = range(1 - n, n) if depth is None or n <= depth else range(n - depth, n)
    return [sd.State(n, n1, m) for m in ms for n1 in range(n - abs(m))]


def table_of(states, **more):
    return pd.DataFrame([(s.n, s.n1, s.m) for s in states], columns=["n", "n1", "m"]).assign(**more)


def columns_of(populations, states, start, watch):
    """The columns of `evolve`, from populations as [time, state]."""
    sets = {"initial": start, **watch}
    sets |= {f"shell_{n}": [s for s in states if s.n == n] for n in range(1, states[-1].n + 1)}
    computed = {
        name: populations[:, [states.index(s) for s in chosen]].sum(axis=1)
        for name, chosen in sets.items()
    }
    return computed | {"higher_shells": populations[:, -2], "ionized": populations[:, -1]}


MIXTURE = {sd.State(6, 1, -1): 2, sd.State(6, 0, 5): 1, sd.State(4, 1, -1): 4, sd.State(3, 2, 0): 1}


def mixture_vector(states):
    return np.array([MIXTURE.get(state, 0) / 8 for state in states])


@pytest.mark.parametrize("start", [sd.State(7, 1, 1), sd.State(7, 4, -2), sd.State(7, 3, 0)])
def test_a_cascade_solves_the_absorbing_chain(start):
    states, matrix = rate_matrix(7)
    flows = matrix[:-2, :-2] - np.diag(np.diag(matrix)[:-2])
    steps = flows / np.maximum(flows.sum(axis=0), 1)
    visits = np.linalg.solve(np.eye(len(states)) - steps, [state == start for state in states])
    computed = sd.cascade(start).set_index(["n", "n1", "m"])["probability"]
    close([computed.get((s.n, s.n1, s.m), 0) for s in states], visits, 1e-10, floor=1e-16)

    shell = np.array([state.n for state in states])
    for line in sd.cascade_lines(start).itertuples():
        close(
            line.photons, (steps * visits)[shell == line.n_final][:, shell == line.n].sum(), 1e-10
        )


def test_a_mixture_spends_the_times_of_the_inverse_generator():
    states, matrix = rate_matrix(6, atom="He+")
    times = np.linalg.solve(-matrix[1:-2, 1:-2], mixture_vector(states)[1:])
    start = table_of(MIXTURE, weight=list(MIXTURE.values()))
    computed = sd.cascade(start, atom="He+").set_index(["n", "n1", "m"])["mean_time_s"]
    close([computed.get((s.n, s.n1, s.m), 0) for s in states], [0, *times], 1e-10, floor=1e-25)
    lines = sd.cascade_lines(start).set_index(["n", "n_final"])["photons"]
    each = [sd.cascade_lines(s).set_index(["n", "n_final"])["photons"] for s in MIXTURE]
    mean = pd.concat(each, axis=1).fillna(0) @ (np.array(list(MIXTURE.values())) / 8)
    close(lines, mean[lines.index], 1e-12)


def test_the_mean_time_is_the_area_under_the_excited_population():
    shell, times = sd.states(n=14), np.geomspace(1e-16, 1e-2, 300)
    excited = 1 - sd.evolve(shell, times)["shell_1"]
    area = np.trapezoid(excited * times, np.log(times))
    close(sd.cascade(shell)["mean_time_s"].sum(), area, 1e-8)


def test_a_long_cascade_conserves_probability_and_energy():
    state = sd.State(28, 9, 4)
    close(sd.cascade(state)["probability"].iloc[[0, -1]], 1, 1e-11)
    lines, direct = sd.cascade_lines(state, atom="Ps"), sd.shell_rates(state, atom="Ps")
    close(lines["photons"] @ lines["photon_energy_eV"], direct["photon_energy_eV"].iloc[-1], 1e-11)


def test_a_circular_state_comes_down_through_circular_states():
    table = sd.cascade(sd.State(12, 0, -11))
    assert table["m"].tolist() == list(range(-11, 1))
    close(table["probability"], 1, 1e-12)


@pytest.mark.parametrize("kelvin", [0, 12_000])
def test_sampling_matches_the_matrix_exponential(kelvin, monkeypatch):
    monkeypatch.setattr(solve, "CEILING", 5)
    monkeypatch.setattr(cascades, "MAX_SWEPT_N", 0)
    start, times = sd.State(4, 1, -1), np.array([3e-7, 0, 1e-11, 1e-8, 5e-8])
    options = {"atom": "Ps", "temperature": kelvin}
    states, matrix = rate_matrix(5, **options)
    shell = np.array([state.n for state in states] + [0, 0])
    table = sd.evolve(start, times, samples=200_000, **options)
    assert table["time_s"].tolist() == times.tolist()
    assert table["standard_error"].max() < 1.2e-3
    for _, row in table.iterrows():
        exact = expm(matrix * row["time_s"])[:, states.index(start)]
        expected = [exact[states.index(start)], *(exact[shell == n].sum() for n in range(1, 6))]
        computed = [row["initial"], *(row.get(f"shell_{n}", 0) for n in range(1, 6))]
        computed += [row["higher_shells"], row["ionized"]]
        close(computed, [*expected, *exact[-2:]], 0, floor=4 * row["standard_error"] + 1e-12)
    if kelvin:  # the initial state is refilled, far beyond its own exponential
        assert table["initial"][0] > 100 * np.exp(-times[0] / sd.lifetime(start, **options))


def test_evolution_at_room_temperature_conserves_probability_and_repeats():
    def run(seed):
        times = np.linspace(0, 3e-4, 6)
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


@pytest.mark.parametrize(
    ("kelvin", "field", "exact"),
    [(0, None, True), (0, 9.5e4, True), (0, 9.5e4, False), (9000, 9.5e4, False)],
)
def test_a_watched_mixture_matches_the_matrix_exponential(kelvin, field, exact, monkeypatch):
    monkeypatch.setattr(solve, "CEILING", 6)
    monkeypatch.setattr(cascades, "MAX_SWEPT_N", 6 * exact)
    monkeypatch.setattr(cascades, "MAX_ELECTRIC_N", 0)
    options = {"atom": "Ps", "temperature": kelvin, "field": field}
    states, matrix = rate_matrix(6, **options)
    watch = {
        "blue": [s for s in states if s.mu > 0],
        "left": [s for s in states if s.m < 0],
        "one": [sd.State(2, 0, 0)],
    }
    times = [0, 1e-13, 1e-10, 1e-8, 1e-7, 1e-6]
    table = sd.evolve(
        table_of(MIXTURE, weight=list(MIXTURE.values())),
        times,
        watch={name: table_of(chosen) for name, chosen in watch.items()},
        samples=40_000,
        **options,
    )
    start = np.append(mixture_vector(states), [0, 0])
    populations = np.array([expm(matrix * time) @ start for time in times])
    assert (populations[-1, -1] > 0.1) == bool(field)
    assert table["standard_error"].any() != exact
    for name, expected in columns_of(populations, states, MIXTURE, watch).items():
        assert (abs(table[name] - expected) <= 4 * table["standard_error"] + 1e-10).all(), name


def test_the_longest_chain_is_batemans():
    """Circular states, whose like rates are the hardest case for a contour."""
    times = [1e-13, 1e-4, 0.02, 0.1, 0.3, 0.5, 0.7, 1, 2, 5, 1e300]
    table = sd.evolve(sd.State(60, 0, 59), times)
    with mpmath.workdps(80):
        rates = [mpmath.mpf(1 / sd.lifetime(sd.State(n, 0, n - 1))) for n in range(60, 0, -1)]
        terms = [mpmath.mpf(1)]  # of each exponential, in the shell that has been reached
        for step, rate in enumerate(rates):
            if step:
                terms = [
                    c * rates[step - 1] / (rate - r) for c, r in zip(terms, rates, strict=False)
                ]
                terms.append(-sum(terms))
            exact = [
                float(sum(c * mpmath.exp(-r * t) for c, r in zip(terms, rates, strict=False)))
                for t in times
            ]
            close(table[f"shell_{60 - step}"], exact, 0, floor=1e-10)


def test_n_50_matches_the_matrix_exponential(monkeypatch):
    exact = importlib.import_module("starkdecay._physics.kinetics.exact")
    monkeypatch.setattr(exact, "_ELEMENTS_PER_SWEEP", 1_500_000)  # so that it takes several
    states, matrix = rate_matrix(50, depth=3)
    start, watch = [sd.State(50, 0, 47)], {"red": [s for s in states if s.mu < 0]}
    step, populations = expm(matrix * 0.03), [np.eye(len(matrix))[states.index(*start)]]
    for _ in range(12):
        populations.append(step @ populations[-1])
    table = sd.evolve(*start, 0.03 * np.arange(13), watch={"red": table_of(watch["red"])})
    for name, expected in columns_of(np.array(populations), states, start, watch).items():
        close(table[name], expected, 0, floor=1e-8)


def test_sampling_agrees_with_the_exact_solution_for_a_rydberg_state(monkeypatch):
    shells = range(2, 31)
    watch = {"blue": sd.states(n=shells, mu=range(5, 30)), "left": sd.states(n=shells, m=[-3, -1])}
    question = sd.State(30, 20, -4), np.geomspace(1e-6, 3e-3, 8)
    exact = sd.evolve(*question, watch=watch)
    monkeypatch.setattr(cascades, "MAX_SWEPT_N", 0)
    sampled = sd.evolve(*question, watch=watch, samples=200_000)
    error = sampled.pop("standard_error")
    assert (sampled - exact).abs().max(axis=1).le(4 * error).all()
    close(sampled["initial"], exact["initial"], 1e-11)
