"""Where one step of decay changes its model or starts to warn, what is left out is still small.

Each test finds the switch by bisection, from outside, and measures the real effect there by
another route. The effect must be below the stated accuracy, and not far below it.
"""

import re
import warnings

import numpy as np
import pytest
from helpers.support import close

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
STATED = 1e-4


def complaint(ask, size):
    """The text of the call's refusal or warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            ask(size)
        except ValueError as error:
            return str(error)
    return "\n".join(str(one.message) for one in caught)


def onset(ask, words, low, high):
    """The largest size, to 1%, at which the call does not complain in these words."""
    assert words not in complaint(ask, low)
    assert words in complaint(ask, high)
    while high > 1.01 * low:
        middle = np.sqrt(low * high)
        low, high = (low, middle) if words in complaint(ask, middle) else (middle, high)
    return low


def change(first, second):
    return np.max(np.abs(np.asarray(first) / np.asarray(second) - 1))


def quoted_share(text):
    return float(re.search(r"up to about ([\d.]+)%", text)[1]) / 100


@pytest.mark.parametrize(("n", "atom", "kelvin"), [(2, "H", 0), (9, "Ps", 0), (9, "He+", 3e4)])
def test_a_method_that_takes_no_field(n, atom, kelvin):
    def ask(field):
        return sd.manifold(n, "classical", atom=atom, field=field)

    def effect(field):
        exact = (sd.manifold(n, atom=atom, temperature=kelvin, field=f) for f in (0, field))
        return change(*(table["lifetime_s"] for table in exact))

    field = onset(ask, "those of zero field", 1e-3, 1e5)
    assert STATED / 2 < effect(field * 1.2) < STATED * 1.25
    assert 0.4 < effect(30 * field) / quoted_share(complaint(ask, 30 * field)) < 1.05


def test_the_end_of_a_whole_shells_exact_reach():
    def ask(field):
        return sd.manifold(101, field=field)

    field = onset(ask, "for chosen values of m it reaches n=200", 5e-4, 2e-3)
    rough, exact = ask(field).query("m == 0"), sd.manifold(101, m=0, field=field)
    assert STATED / 3 < change(rough["lifetime_s"], exact["lifetime_s"]) < STATED
    shifts = exact["stark_shift_GHz"]
    close(rough["stark_shift_GHz"], shifts, 0, STATED * shifts.max())


def test_a_table_is_warned_of_by_its_worst_shell():
    table = sd.states([5, 9, 12], m=1, k=[0, 1]).assign(field=[1e3, 1e4, 1e3])
    assert "10000 V/cm changes those of n=9" in complaint(lambda _: sd.lifetimes(table, "wkb"), 0)


@pytest.mark.parametrize(("n", "least"), [(2, 0.1), (20, 0.4), (150, 0.8)])
def test_a_method_that_takes_no_temperature(n, least):
    def ask(kelvin):
        return sd.lifetime(sd.State(n, 0, 1), "simple", temperature=kelvin)

    kelvin = onset(ask, "cannot take a temperature", 1e-3, 1e4)
    exact = (sd.manifold(n, temperature=t)["lifetime_s"] for t in (0, kelvin))
    assert least * STATED < change(*exact) < STATED


def test_any_absorption_matters_to_the_ground_state():
    def ask(kelvin):
        return sd.lifetime(sd.State(1, 0, 0), "classical", temperature=kelvin)

    kelvin = onset(ask, "cannot take a temperature", 1, 1e4)
    assert ask(kelvin) == sd.lifetime(sd.State(1, 0, 0), temperature=kelvin) == np.inf


@pytest.mark.parametrize(
    ("n", "l", "atom", "kelvin"),
    [(2, 0, "H", 0), (2, 0, "H", 3000), (2, 1, "He+", 0), (3, 2, "H", 0), (7, 0, "Ps", 0)],
)
def test_a_spherical_state_in_a_field(n, l, atom, kelvin):
    given = {"atom": atom, "temperature": kelvin}

    def ask(field):
        return sd.lifetime(sd.Spherical(n, l), **given, field=field)

    def with_spin(field):
        table = sd.levels(n, **given, field=field)
        own = table["label"].str.lower().str.contains("spd"[l])
        return np.sort(table["radiative_rate_per_s"][own])

    field = onset(ask, "mixes spherical", 1e-6, 1e3)
    assert STATED / 2 < change(with_spin(field), with_spin(0)) < STATED * 1.05


def test_each_spherical_row_has_its_own_field():
    table = sd.spherical_lifetimes([2])[["n", "l"]]
    close(sd.lifetimes(table.assign(field=[0, 1]))["lifetime_s"][1], 1.595e-9, 1e-3)
    with pytest.raises(ValueError, match="n=2, l=0 by a large factor"):
        sd.lifetimes(table.assign(field=[1, 2]))


def test_a_field_can_ionize_the_spherical_ground_state():
    with pytest.raises(ValueError, match="mixes spherical"):
        sd.lifetime(sd.Spherical(1, 0), field=1e8)


def test_lines_from_a_spherical_state():
    """2p with m=1 is also a Stark state, whose lines are exact."""

    def ask(field):
        return sd.transitions(sd.Spherical(2, 1, 1), 30, atom="H", field=field)

    field = onset(ask, "Stark states at both ends", 1e-3, 10)
    lines, exact = ask(field), sd.transitions(sd.State(2, 0, 1), 30, atom="H", field=field)
    error = (lines["rate_per_s"] - exact["rate_per_s"]).abs().max() / exact["rate_per_s"].max()
    assert STATED / 10 < error < STATED
    assert change(ask(0)["photon_energy_eV"], exact["photon_energy_eV"]) > 1e-7
    close(lines["photon_energy_eV"], exact["photon_energy_eV"], 1e-11)
    down = sd.transitions(sd.State(30, 0, 0), sd.Spherical(2, 1, 1), atom="H", field=field)
    close(down["photon_energy_eV"].item(), exact["photon_energy_eV"][0], 1e-11)
    assert "n=30, m=0 needs" in complaint(ask, field)
    assert "n=2" not in complaint(ask, field)


def test_a_spherical_end_of_a_line_takes_the_field_that_its_lifetime_takes():
    state = sd.Spherical(3, 0)
    of_line = onset(lambda f: sd.transitions(sd.Spherical(2, 1), state, field=f), "mixes", 1e-3, 9)
    close(of_line, onset(lambda f: sd.lifetime(state, field=f), "mixes", 1e-3, 9), 0.02)


@pytest.mark.parametrize(
    ("state", "atom"), [(sd.State(3, 0, 0), "H_inf"), (sd.State(3, 0, 2), "He+")]
)
def test_where_a_field_starts_to_count_beside_the_fine_structure(state, atom):
    """Both are exempt from the warning in no field: the paper's atom, and a circular state."""
    field = onset(lambda f: sd.lifetime(state, atom=atom, field=f), "fine structure", 1e-3, 100)
    step = sd.stark_map(sd.State(3, 2, 0), field, atom=atom)["stark_shift_GHz"].item()
    # From j=1/2 to j=5/2, Dirac's levels spread over 2/3 of (Z alpha)^2 / (2 n^3).
    close(step / (1.5 * np.ptp(sd.levels(3, atom=atom)["energy_GHz"])), STATED, 0.02)


def test_the_papers_atom_is_warned_of_as_soon_as_a_field_quenches_2s():
    field = onset(lambda f: sd.lifetime(sd.State(2, 0, 0), field=f), "2s lives", 1e-6, 1)
    close(change(*(sd.levels(2, field=f)["lifetime_s"].max() for f in (0, field))), STATED, 0.03)


@pytest.mark.parametrize(("atom", "field"), [("H", 0), ("H", 5), ("H", 150), ("He+", 300)])
def test_the_warning_gives_the_true_lifetime_of_2s(atom, field):
    text = complaint(lambda f: sd.manifold(2, atom=atom, field=f), field)
    real, spinless = re.search(
        r"2s lives about (\S+) s where they would live (\S+) s", text
    ).groups()
    close(float(real), sd.levels(2, atom=atom, field=field)["lifetime_s"].max(), 0.05)
    close(float(spinless), sd.lifetime(sd.State(2, 0, 0), atom=atom), 0.05)


def test_2s_is_not_singled_out_once_it_is_nearly_a_stark_state():
    text = complaint(lambda f: sd.manifold(2, atom="H", field=f), 1000)
    assert "a lifetime may be over 10% off" in text


def test_ionization_is_warned_of_at_a_hundredth_of_the_radiative_rate():
    state = sd.State(5, 0, 0)
    fields = [sd.ionization_field(state, share / sd.lifetime(state)) for share in (0.008, 0.0125)]
    texts = [complaint(lambda f: sd.lifetime(state, field=f), field) for field in fields]
    assert ["ionizes at" in text for text in texts] == [False, True]


def test_the_muons_decay_is_warned_of_at_a_tenth_of_a_rate():
    below, above = (sd.Spherical(n, 0) for n in (3, 4))
    assert sd.lifetime(below, atom="Mu") < 0.22e-6 < sd.lifetime(above, atom="Mu") < 0.24e-6
    texts = [complaint(lambda s: sd.lifetime(s, atom="Mu"), state) for state in (below, above)]
    assert ["add 4.55e+05/s" in text for text in texts] == [False, True]


@pytest.mark.parametrize(("method", "stated"), [("quantum", 1e-10), ("classical", 1e-8)])
def test_few_states_are_solved_singly_and_many_together(method, stated):
    states = sd.states(40, m=1)
    few, many = (sd.lifetimes(states[:count], method)["lifetime_s"] for count in (14, 15))
    close(few, many[:14], stated)
