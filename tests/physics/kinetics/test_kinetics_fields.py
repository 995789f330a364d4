"""Cascades through the states (n, l) and in fields, against dense matrices from other sources."""

import numpy as np
import pandas as pd
import pytest
from helpers.support import close, whole_shell
from references import zero_field as reference
from references.rate_equations import TWO_PHOTON, in_order, later, mean_times

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


@pytest.fixture(scope="module")
def spherical():
    """The levels (n, l) up to n=7, and their rates by Gordon's series."""
    keys = [(n, l) for n in range(1, 8) for l in range(n)]
    rates = np.zeros((len(keys), len(keys)))
    for source, (n, l) in enumerate(keys):
        for n_final in range(1, n):
            strengths = {
                l - 1: l * reference.radial(n, l, n_final) ** 2 if 1 <= l <= n_final else 0,
                l + 1: (l + 1) * reference.radial(n_final, l + 1, n) ** 2 if l + 1 < n_final else 0,
            }
            for l_final in (one for one in strengths if strengths[one]):
                share = strengths[l_final] / sum(strengths.values())
                rate = share * reference.spherical_rate(n, l, n_final)
                rates[keys.index((n_final, l_final)), source] = rate
    rates[0, 1] = TWO_PHOTON
    return keys, rates


def test_a_spherical_cascade_solves_the_rate_equations(spherical):
    keys, rates = spherical
    table = pd.DataFrame({"n": [7, 7, 5], "l": [3, 0, 1], "weight": [2, 1, 1]})
    start = in_order(table, "weight", keys) / 4
    spent, computed = mean_times(rates, start), sd.cascade(table)
    close(in_order(computed, "mean_time_s", keys), spent, 1e-10, floor=1e-25)
    close(computed.attrs["time_share_of_2s"], spent[1] / spent.sum(), 1e-10)

    times = [0, 1e-9, 1e-7, 1e-5, 1e-2]
    expected = later(rates, start, times)
    computed = sd.evolve(table, times, watch={"2s": sd.Spherical(2, 0), "two": sd.states(n=2)})
    close(computed["initial"], expected @ (start > 0), 0, floor=1e-8)
    close(computed["2s"], expected[:, 1], 0, floor=1e-8)
    close(computed["two"], expected[:, 1:3].sum(axis=1), 0, floor=1e-8)


def test_2s_empties_by_two_photons_long_after_all_else():
    start, times = sd.Spherical(20, 1), np.array([1e-12, 0.1, 1, 1e300])
    held = in_order(sd.cascade(start), "probability", [(2, 0)])
    computed = sd.evolve(start, times)
    close(computed["shell_2"][1:], held * np.exp(-TWO_PHOTON * times[1:]), 2e-4, floor=1e-10)
    close(computed["shell_1"].iloc[-1], 1, 1e-10)
    lines = sd.cascade_lines(start).set_index("process")
    close(lines.loc["two-photon", "photons"], 2 * held, 1e-12)


def test_the_states_n_l_keep_their_m_where_it_is_watched():
    """3d with m=1 emits sigma+, pi and sigma- light in the ratio 3 : 3 : 0."""
    watch = {str(m): sd.Spherical(2, 1, m) for m in (-1, 0, 1)}
    oriented = sd.evolve(sd.Spherical(3, 2, 1), watch=watch)
    close(oriented[list(watch)], np.outer(oriented["shell_2"], [0, 0.5, 0.5]), 1e-9, floor=1e-12)
    isotropic = sd.evolve(sd.Spherical(3, 2), watch={"up": sd.Spherical(2, 1, 1)})
    close(isotropic["up"], isotropic["shell_2"] / 3, 1e-9, floor=1e-12)


STRONG = {"atom": "H", "field": 1.4e6}


@pytest.fixture(scope="module")
def electric():
    """The Stark states up to n=4 and then the ions, with the rates of `branching`."""
    keys = [(s.n, s.n1, s.m) for n in range(1, 5) for s in whole_shell(n)]
    rates = np.zeros((len(keys) + 1, len(keys) + 1))
    for n, n1, m in (key for key in keys if key[2] >= 0):
        for row in sd.branching(sd.State(n, n1, m), **STRONG).itertuples():
            for sign in (1, -1):
                is_line = row.process == "emission"
                final = (
                    keys.index((row.n_final, row.n1_final, sign * row.m_final)) if is_line else -1
                )
                rates[final, keys.index((n, n1, sign * m))] = row.rate_per_s
    return keys, rates


def test_a_cascade_in_a_field_has_the_exact_rates(electric):
    keys, rates = electric
    table = sd.states(n=4).assign(weight=range(16))
    start = np.append(in_order(table, "weight", keys), 0) / 120
    spent, computed = mean_times(rates, start)[:-1], sd.cascade(table, **STRONG)
    close(in_order(computed, "mean_time_s", keys), spent, 1e-7, floor=1e-22)
    close(in_order(computed, "ionized", keys), spent * rates[-1, :-1], 1e-7, floor=1e-14)
    assert 0.05 < computed["ionized"].sum() < 0.95

    times, left = [1e-11, 1e-8, 1e-7, 1e-6], sd.states(n=range(1, 5), m=-1)
    expected = later(rates, start, times)
    computed = sd.evolve(table, times, watch={"left": left}, **STRONG)
    close(computed["ionized"], expected[:, -1], 0, floor=1e-8)
    close(computed["left"], expected[:, :-1] @ [m == -1 for _, _, m in keys], 0, floor=1e-8)


@pytest.mark.parametrize(
    ("state", "field"), [(sd.State(5, 0, 0), 5e5), (sd.State(8, 5, -1), 1.6e5)]
)
def test_a_state_in_a_field_lives_its_lifetime(state, field):
    lifetime = sd.lifetime(state, atom="H", field=field)
    close(sd.evolve(state, lifetime, atom="H", field=field)["initial"], np.exp(-1), 1e-7)


@pytest.mark.parametrize(
    ("start", "fields"), [(sd.Spherical(9, 2), {}), (sd.State(6, 4, 1), {"field": 2e4})]
)
def test_the_photons_carry_off_the_energy(start, fields):
    lines = sd.cascade_lines(start, atom="He+", **fields)
    gap = sd.shell_rates(sd.State(start.n, 0, 1), atom="He+")["photon_energy_eV"].iloc[-1]
    if fields:
        shifts = sd.cascade(start, atom="He+", **fields).set_index(["n", "n1", "m"])
        gap += shifts.loc[(6, 4, 1), "stark_shift_eV"] - shifts.loc[(1, 0, 0), "stark_shift_eV"]
    close(lines["photons"] @ lines["photon_energy_eV"], gap, 1e-10)


def test_a_weak_field_gives_the_rates_of_no_field():
    start, keys = (
        sd.State(7, 2, -1),
        [(s.n, s.n1, s.m) for n in range(1, 8) for s in whole_shell(n)],
    )
    weak, none = (in_order(sd.cascade(start, field=f), "probability", keys) for f in (1e-3, 0))
    close(weak, none, 1e-6, floor=1e-12)


@pytest.mark.parametrize("kelvin", [0, 300])
def test_a_spherical_state_in_a_field_is_shared_by_overlap(kelvin):
    shares = sd.states(n=6, m=1).assign(weight=[reference.weight(6, n1, 1, 3) for n1 in range(5)])
    options = {"field": 500, "temperature": kelvin, "samples": 100}
    computed, expected = (
        sd.evolve(start, [1e-7], **options) for start in (sd.Spherical(6, 3, 1), shares)
    )
    close(computed["shell_5"], expected["shell_5"], 1e-9)
