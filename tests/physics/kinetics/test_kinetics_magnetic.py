"""Cascades in a magnetic field."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from references.rate_equations import TWO_PHOTON, in_order, later, mean_times

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE, GHZ_PER_EV
from starkdecay._physics.magnetic.matrices import blocks_up_to

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
MOMENT = "magnetic_moment_bohr_magneton"


def rates_of(table):
    return (table["probability"] / table["mean_time_s"]).to_numpy()


def dense_rates(top, tesla):
    """Every level's n, rank and m, and every line between two of them, with no order assumed."""
    conditions = Conditions.of("H_inf", magnetic_field=tesla)
    computed = list(blocks_up_to(top, conditions))
    ms = range(1 - len(computed), len(computed))
    keys, energy, rows = [], [], []
    for m in ms:
        own = computed[abs(m)]
        keys += [(n, i - list(own.n).index(n), m) for i, n in enumerate(own.n.tolist())]
        energy += list(own.shift - 0.5 / own.n**2 + m * conditions.magnetic / 2)
        rows.append([np.zeros((len(own.n), len(computed[abs(other)].n))) for other in ms])
        for place, other in enumerate(ms):
            if other == m:
                rows[-1][place] = own.z
            elif abs(other - m) == 1:
                rows[-1][place] = (
                    own.outward if abs(m) > abs(other) else computed[abs(other)].outward.T
                )
    gaps = np.maximum(-np.subtract.outer(energy, energy), 0)
    rates = DIPOLE_RATE * gaps**3 * np.block(rows) ** 2
    rates[keys.index((1, 0, 0)), keys.index((2, 1, 0))] += TWO_PHOTON
    return keys, rates


def test_a_cascade_solves_the_dense_rate_equations():
    keys, rates = dense_rates(6, 500)
    start = np.array([n == 6 for n, _, _ in keys]) / 36
    spent, table = mean_times(rates, start), sd.cascade(sd.states(n=6), magnetic_field=500)
    close(in_order(table, "mean_time_s", keys), spent, 1e-9, floor=1e-25)
    close(table.attrs["time_share_of_2s"], spent[keys.index((2, 1, 0))] / spent.sum(), 1e-9)

    seekers, times = table[table[MOMENT] < -1], [0, 1e-8, 1e-6, 1e-3, 1e-2]
    computed = sd.evolve(sd.states(n=6), times, magnetic_field=500, watch={"seekers": seekers})
    expected = later(rates, start, times)
    close(
        computed["seekers"], expected @ (in_order(seekers, "probability", keys) > 0), 0, floor=1e-8
    )
    close(computed["initial"], expected @ (start > 0), 0, floor=1e-8)
    close(computed["shell_2"], expected @ [n == 2 for n, _, _ in keys], 0, floor=1e-8)


def test_n_30_in_one_tesla_meets_a_calculation_on_a_grid():
    """The values are from all the levels of a box, on a grid in the root of r."""
    circular = pd.DataFrame({"n": 30, "n1": 0, "m": [29, -29], "weight": [900, 1800]})
    start = pd.concat([circular, sd.states(n=30).assign(weight=3)], join="inner")
    with warnings.catch_warnings(action="error"):
        table = sd.evolve(start, 0.01, magnetic_field=1)
    expected = np.average([0.469735652, 0.233447978, 0.932530181], weights=[1, 2, 3])
    close(table["shell_1"] + table["shell_2"], expected, 1e-5)


def test_overlapping_shells_emit_upward_and_conserve_energy():
    fields = {"atom": "H", "magnetic_field": 19}
    table, lines = (one(sd.states(n=18), **fields) for one in (sd.cascade, sd.cascade_lines))
    assert (lines["n_final"] > lines["n"]).any()
    close(table["probability"].iloc[-1], 1, 1e-12)
    gap = sd.shell_rates(sd.State(18, 0, 1), atom="H")["photon_energy_eV"].iloc[-1]
    shifts = table.groupby("n")["energy_GHz"].mean() / GHZ_PER_EV
    close(lines["photons"] @ lines["photon_energy_eV"], gap + shifts[18] - shifts[1], 1e-11)


def test_antihydrogen_is_the_mirror_image_of_hydrogen():
    atom, anti = (
        sd.cascade(sd.State(6, 1, m), atom=name, magnetic_field=50).assign(m=lambda t, m=m: t.m * m)
        for name, m in (("H", 2), ("anti-H", -2))
    )
    keys = list(atom.set_index(["n", "n1", "m"]).index)
    for column in ("probability", "energy_GHz", MOMENT):
        close(in_order(anti, column, keys), atom[column], 1e-9)
    assert in_order(atom, MOMENT, [(2, 0, 2)]) < 0 < in_order(atom, MOMENT, [(2, 0, -2)])


@pytest.mark.parametrize("change", [{"atom": "H"}, {"magnetic_field": 60}, {"field": 1e4}])
def test_watching_the_levels_of_other_conditions_warns(change):
    state, trap = sd.State(3, 0, 2), {"atom": "anti-H", "magnetic_field": 50}
    watch = {"held": sd.cascade(state, **trap).query(f"{MOMENT} > 1")}
    with warnings.catch_warnings(action="error"):
        sd.evolve(state, 0, watch=watch, **trap)
    with pytest.warns(UserWarning, match="watch 'held': its levels are those of another"):
        sd.evolve(state, 0, watch=watch, **trap | change)


def test_the_moment_is_the_slope_of_the_energy():
    low, middle, high = (
        sd.cascade(sd.states(n=5), atom="Ps", field=2e4, magnetic_field=tesla)
        for tesla in (99.99, 100, 100.01)
    )
    bohr_magneton_ghz_per_t = 13.9962449
    slope = (high["energy_GHz"] - low["energy_GHz"]) / 0.02 / bohr_magneton_ghz_per_t
    close(middle[MOMENT], -slope, 1e-5)


def test_a_weak_magnetic_field_leaves_the_cascade_of_an_electric_one():
    start = sd.State(5, 1, -1)
    alone, both = (sd.cascade(start, field=2e5, magnetic_field=tesla) for tesla in (0, 1e-3))
    keys = list(alone.set_index(["n", "n1", "m"]).index)
    close(in_order(both, "probability", keys), alone["probability"], 1e-4, floor=1e-9)
    close(both["mean_time_s"].sum(), alone["mean_time_s"].sum(), 1e-4)


def test_a_weak_magnetic_field_leaves_the_cascade_through_n_and_l():
    """No level on this way down has a second l of its parity to mix with."""
    start, times = sd.Spherical(4, 2, 2), [1e-8, 1e-7, 0.1]
    none, weak = (sd.evolve(start, times, magnetic_field=tesla) for tesla in (0, 1e-3))
    close(weak, none, 1e-5, floor=1e-10)


@pytest.mark.parametrize(
    ("field", "tesla"), [(0, 1), (0, 300), (1, 1), (1, 30), (100, 0.05), (5e3, 3)]
)
def test_2s_lives_as_long_as_it_does_with_spin(field, tesla):
    fields = {"atom": "H", "field": field, "magnetic_field": tesla}
    table = sd.cascade(sd.Spherical(3, 1), **fields)
    true = sd.levels(2, **fields)["lifetime_s"].nlargest(2).mean()
    close(1 / rates_of(table[table["n"] == 2]).min(), true, 0.01)
    if field <= 1 and tesla == 30:  # 3p is not mixed, and feeds 2s as in no field
        close(table.loc[table["mean_time_s"].idxmax(), "probability"], 0.118, 0.02)


def test_a_state_is_shared_among_the_levels_of_its_shell():
    start = sd.State(8, 2, 1)
    table = sd.evolve(start, [0], magnetic_field=20, watch={"m": sd.states(n=8, m=1), "own": start})
    close(table[["initial", "shell_8", "m"]], 1, 1e-12)
    shares = sd.cascade(start, magnetic_field=20).query("n == 8 and m == 1")["probability"]
    assert shares.max() < 0.5
    close(table["own"], shares @ shares, 1e-5)
    unsigned = sd.cascade(pd.DataFrame({"n": [4], "n1": 0, "|m|": 3}), magnetic_field=20)
    close(in_order(unsigned, "probability", [(4, 0, 3), (4, 0, -3)]), 0.5, 1e-6)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (51, {"magnetic_field": 0.1}, "n=50"),
        (30, {"magnetic_field": 5}, "exact up to 4.3"),
        (30, {"field": 80, "magnetic_field": 3}, "Inglis-Teller"),
    ],
)
def test_refusals(n, options, message):
    with pytest.raises(ValueError, match=message):
        sd.evolve(sd.State(n, 0, 0), **{"magnetic_field": 1} | options)


@pytest.mark.parametrize(
    ("start", "options", "message"),
    [
        (sd.State(6, 1, 1), {"magnetic_field": 0.1}, "fine structure of n=6, m=1"),
        (sd.Spherical(6, 2), {"atom": "Ps"}, "annihilation"),
        (sd.Spherical(3, 1), {"atom": "Mu"}, "muon"),
        (sd.State(45, 2, 42), {"field": 100}, "stops at n=40.*% off"),
    ],
)
def test_what_is_left_out_is_warned_of(start, options, message):
    with pytest.warns(sd.RangeWarning, match=message):
        sd.cascade(start, **options)


def test_a_field_that_hardly_matters_is_quiet_past_the_exact_reach():
    with warnings.catch_warnings(action="error"):
        sd.cascade(sd.State(45, 2, 42), field=5)


def test_a_command_adds_no_stark_shifts_in_a_magnetic_field(cli):
    for command in ("cascade", "evolve"):
        line = f"{command} --n 3 --magnetic-field 300 --format csv"
        assert cli(f"{line} --field 0")[1] == cli(line)[1]


def test_the_commands_print_the_functions_tables(cli):
    options, line = {"atom": "anti-H", "magnetic_field": 30}, "--atom anti-H --magnetic-field 300kG"
    for command, expected in {
        "cascade --n 4-5": sd.cascade(sd.states(n=[4, 5]), **options),
        "cascade --n 5 --l 1 --lines": sd.cascade_lines(sd.Spherical(5, 1), **options),
        "evolve --n 5 --k 2 --m 0": sd.evolve(sd.State(5, 3, 0), **options),
    }.items():
        computed = pd.read_csv(io.StringIO(cli(f"{command} {line} --format csv")[1]))
        pd.testing.assert_frame_equal(computed, expected, rtol=1e-12, atol=1e-14, check_dtype=False)
    assert "is spent in 2s" in " ".join(cli(f"cascade --n 5 {line}")[1].split())
