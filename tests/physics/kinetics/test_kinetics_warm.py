"""Atoms in blackbody radiation, among the levels of a field and the states (n, l)."""

import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from references import warm_trap, zero_field
from references.rate_equations import TWO_PHOTON, later

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics import solve
from starkdecay._physics.kinetics.ensemble import Atoms
from starkdecay._physics.kinetics.networks.magnetic import MagneticNetwork
from starkdecay._physics.kinetics.sampling.levels import LevelJumps
from starkdecay._physics.kinetics.sampling.stark import StarkJumps
from starkdecay._physics.quantum.rates import thermal_rates
from starkdecay._physics.regimes import cascades

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
MOMENT = "magnetic_moment_bohr_magneton"
TOP, TESLA, KELVIN = 6, 250, 4000


def levels_of(keys):
    return pd.DataFrame(keys, columns=["n", "n1", "m"]).assign(**{MOMENT: 0})


def within_errors(table, expected, below=0.0):
    """Each column, which may also lie up to `below` above its expected values."""
    for name, values in expected.items():
        excess, allowed = table[name] - values, 4 * table["standard_error"] + 1e-9
        assert ((-allowed <= excess) & (excess <= allowed + below)).all(), name


@pytest.fixture(scope="module")
def box():
    return warm_trap.rates(TOP, TESLA, KELVIN)


def test_each_level_leaves_at_the_rates_of_a_whole_spectrum(box):
    """The rates past the network are the one approximation, so they are held to account alone."""
    keys, rates = box
    conditions = Conditions.of("H_inf", KELVIN, None, TESLA)
    beyond = StarkJumps(conditions, 300, np.random.default_rng(0), None, 1)
    jumps = LevelJumps(MagneticNetwork(TOP, conditions, 0), beyond)
    count = 2000
    rate, outcome = jumps.depart(Atoms(*np.repeat(np.transpose(keys), count, axis=1)))
    n, m = np.abs(keys)[:, [0, 2]].T
    total = rates.sum(axis=0)[:-1]
    close(rate[::count][n < TOP], total[n < TOP], 0.005, floor=1e-3)
    close(rate[::count], total, 0.05, floor=1e-3)  # the top shell absorbs only into the rest
    leaving = (rate * (outcome >= 0)).reshape(-1, count).mean(axis=1)
    for chosen in (n == 5, n == 6, (n > 4) & (m == 0), m == 5):
        close(leaving[chosen].sum(), rates[-1, :-1][chosen].sum(), 0.05)


def test_a_warm_trap_solves_the_dense_rate_equations(box, monkeypatch):
    """With the shells past the box's as one sink, as they are there."""
    monkeypatch.setattr(solve, "CEILING", TOP)
    monkeypatch.setattr(cascades, "_highest_reached", lambda *_: TOP)
    keys, rates = box
    n, _, m = np.transpose(keys)
    start, times = (n == 4) & (m > 0), [0, 1e-9, 2e-8, 1e-7, 1e-6]
    sets = {"initial": start, "left": m < 0, "2s": [key == (2, 1, 0) for key in keys]}
    watch = {name: levels_of(keys)[sets[name]] for name in ("left", "2s")}
    table = sd.evolve(
        levels_of(keys)[start], times, magnetic_field=TESLA, temperature=KELVIN, watch=watch
    )
    populations = later(rates, np.append(start / start.sum(), 0), times)
    sets |= {f"shell_{k}": n == k for k in range(1, TOP + 1)}
    expected = {name: populations[:, :-1] @ chosen for name, chosen in sets.items()}
    table["gone"] = table["higher_shells"] + table["ionized"]
    assert populations[-1, -1] > 0.05
    within_errors(table, expected | {"gone": populations[:, -1]})


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ({"magnetic_field": 1000}, sd.State(3, 0, 2)),
        ({"magnetic_field": 1000, "field": 2e5}, sd.State(3, 0, 2)),
        ({}, sd.Spherical(3, 2, 2)),
    ],
)
def test_detailed_balance(fields, start, monkeypatch):
    """In a closed set of shells, every level settles at Boltzmann's share."""
    top, kelvin = 3, 60_000
    monkeypatch.setattr(solve, "CEILING", top)
    monkeypatch.setattr(cascades, "_highest_reached", lambda *_: top)
    monkeypatch.setattr(solve, "checked_jumps", lambda *_: 1)
    monkeypatch.setattr("starkdecay._physics.kinetics.sampling.levels._LARGEST_FACTOR", 0)
    monkeypatch.setattr(
        "starkdecay._physics.kinetics.sampling.shell_rates.CumulativeRates._final_energies",
        lambda _, first, last: (-0.5 / (n := np.arange(first + 1.0, top + 1)) ** 2, n**-3),
    )
    levels = sd.cascade(sd.states(n=range(1, top + 1)), **fields)
    hartree = -0.5 / levels["n"] ** 2 + levels.get("energy_GHz", 0) / 6579683.92
    boltzmann = np.exp(-hartree / (kelvin * warm_trap.KELVIN))
    sets = {
        f"{n} {m}": (levels["n"] == n) & (levels["m"] == m) for n, m in levels[["n", "m"]].values
    }
    watch = {name: levels[chosen] for name, chosen in sets.items()}
    table = sd.evolve(start, 2e-7, temperature=kelvin, watch=watch, samples=10_000, **fields)
    within_errors(
        table, {k: boltzmann[chosen].sum() / boltzmann.sum() for k, chosen in sets.items()}
    )


def test_each_line_of_a_warm_trap_obeys_detailed_balance():
    conditions = Conditions.of("anti-H", 2000, 3e3, 300)
    network, kt = MagneticNetwork(5, conditions, None), conditions.kt
    jumps = LevelJumps(network, StarkJumps(conditions, 300, np.random.default_rng(0), None, 1))
    rates = np.zeros((len(network.n), len(network.n)))
    for m in range(-4, 5):
        finals = network.with_m(m - 1, m + 1)
        rates[network.with_m(m, m), finals] = jumps.rates_from(m)[:, : finals.stop - finals.start]
    flows = (rates * np.exp(-network.energy / kt)[:, None])[network.n > 1][:, network.n > 1]
    close(flows, flows.T, 1e-6, floor=1e-12 * flows.max())


def test_the_states_n_l_solve_the_dense_rate_equations(monkeypatch):
    top, kelvin = 7, 5000
    monkeypatch.setattr(solve, "CEILING", top)
    keys = [(n, l) for n in range(1, top + 1) for l in range(n)]
    rates = np.zeros((len(keys) + 2, len(keys) + 2))
    for source, (n, l) in enumerate(keys):
        for final, (n_final, l_final) in enumerate(keys):
            if abs(l - l_final) == 1 and n != n_final:
                ends = (n, l, n_final) if l > l_final else (n_final, l_final, n)
                square = float(zero_field.radial(*ends)) ** 2 * max(l, l_final) / (2 * l + 1)
                photon = abs(0.5 / n**2 - 0.5 / n_final**2)
                photons = 1 / np.expm1(photon / (kelvin * warm_trap.KELVIN)) + (n_final < n)
                rates[final, source] = warm_trap.magnetic.RATE * photon**3 * square * photons
        thermal = thermal_rates(n, kelvin * warm_trap.KELVIN)
        rates[-1, source] = thermal.ionization[l]
        rates[-2, source] = thermal.total()[l] - rates[:, source].sum()
    rates[0, 1] += TWO_PHOTON
    times = [0, 1e-9, 3e-8, 3e-7, 1e-5]
    watch = {"2s": sd.Spherical(2, 0), "5g": sd.Spherical(5, 4), "3p": sd.Spherical(3, 1)}
    table = sd.evolve(sd.Spherical(4, 2), times, temperature=kelvin, watch=watch)
    populations = later(rates, np.eye(len(rates))[keys.index((4, 2))], times)
    places = {"initial": (4, 2), "2s": (2, 0), "5g": (5, 4), "3p": (3, 1), "shell_1": (1, 0)}
    expected = {name: populations[:, keys.index(key)] for name, key in places.items()}
    within_errors(table, expected | {"ionized": populations[:, -1]})


def test_the_states_n_l_keep_their_m_in_the_warm():
    """Just warm enough to be sampled."""
    start, times = sd.Spherical(7, 3, -2), [1e-7, 1e-6]
    watch = {str(m): sd.states(n=range(2, 7), m=m) for m in range(-3, 2)}
    cold, warm = (sd.evolve(start, times, temperature=t, watch=watch) for t in (0, 110))
    assert warm["standard_error"].all()
    within_errors(warm, cold[[*watch, "initial", "shell_2"]])


def test_a_state_shared_among_levels_starts_in_the_initial_states():
    start, options = (
        sd.Spherical(8, 2, 1),
        {"magnetic_field": 20, "watch": {"s": sd.State(8, 2, 1)}},
    )
    cold, warm = (sd.evolve(start, [0, 1e-7, 1e-6], temperature=t, **options) for t in (0, 70))
    assert warm["standard_error"].any()
    within_errors(warm, cold[["initial", "s", "shell_1", "shell_2", "shell_8"]])


@pytest.mark.parametrize(
    ("start", "tesla", "kelvin", "times", "arrived", "unknown"),
    [
        (sd.State(10, 0, 9), 10, 300, [2e-5, 5e-5], [0.62337, 0.89849], 0.00108),
        pytest.param(
            sd.states(n=30), 1, 10, [1e-3, 1e-2], [0.42464, 0.92555], 2e-4, marks=pytest.mark.slow
        ),
        pytest.param(
            sd.State(20, 0, 19), 1, 300, [1e-3], [0.40473], 0.07033, marks=pytest.mark.slow
        ),
    ],
)
def test_a_calculation_on_a_grid_is_met(start, tesla, kelvin, times, arrived, unknown):
    """It gives the share in n=1 and 2, but loses track of up to `unknown` of the atoms."""
    table = sd.evolve(start, times, magnetic_field=tesla, temperature=kelvin)
    close(table.loc[:, "shell_1":"ionized"].sum(axis=1), 1, 1e-10)
    table["arrived"] = table["shell_1"] + table["shell_2"]
    within_errors(table, {"arrived": arrived}, unknown)


@pytest.mark.parametrize(("kelvin", "is_warned"), [(75, False), (110, True)])
def test_atoms_past_the_exact_levels_are_followed_and_warned_of(kelvin, is_warned):
    """n=9 is the last exact shell in this field."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = sd.evolve(sd.State(9, 0, 8), [3e-6, 1e-3], magnetic_field=130, temperature=kelvin)
    assert ["past n=9" in str(one.message) for one in caught] == [True] * is_warned
    assert table["shell_10"][0] > 0
    close(table["shell_1"][1], 1, 1e-3)
