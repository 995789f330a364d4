"""The public orbits."""

import numpy as np
import pytest
from helpers.support import close, states
from hypothesis import given, settings
from hypothesis import strategies as st

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM as FIELD
from starkdecay._core.constants import ATOMIC_TIME_S, HARTREE_EV

POSITION, MOMENTUM = ["x_bohr", "y_bohr", "z_bohr"], ["px_au", "py_au", "pz_au"]


def periods(n, count, points=40):
    return np.linspace(0, count * 2 * np.pi * n**3 * ATOMIC_TIME_S, points)


@settings(max_examples=12)
@given(states(), st.floats(0, 0.999))
@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_the_exact_orbit_keeps_the_energy_of_the_classical_map(state, share):
    field = share * sd.ionization_field(state, method="classical")
    orbit = sd.orbit(state, periods(state.n, 3.3), field=field)
    r, p = orbit[POSITION].to_numpy(), orbit[MOMENTUM].to_numpy()
    energy = np.sum(p * p, axis=1) / 2 - 1 / np.linalg.norm(r, axis=1) + field / FIELD * r[:, 2]
    mapped = sd.stark_map(state, field, method="classical")["energy_eV"][0]
    close(energy * HARTREE_EV, mapped, 1e-7)
    close(np.cross(r, p)[:, 2], state.m, 1e-8, floor=1e-8)


@pytest.mark.parametrize("numbers", [(20, 0, 3), (20, 8, -3), (12, 4, 0)])
def test_the_two_methods_meet_as_the_field_falls(numbers):
    state = sd.State(*numbers)

    def gap(field):
        exact, perturbed = (
            sd.orbit(state, periods(state.n, 2.3), method, field=field)[POSITION]
            for method in ("exact", "perturbed")
        )
        return np.abs(exact - perturbed).to_numpy().max() / state.n**2

    assert gap(0) < 1e-8
    close(gap(1) / gap(10), 0.1, 0.02)


def test_the_eccentricity_breathes_between_the_papers_limits():
    breath = 2 * np.pi / (3 * 20 * 241 / FIELD) * ATOMIC_TIME_S
    orbit = sd.orbit(sd.State(20, 4, 3), np.linspace(0, breath, 2001), "perturbed", field=241)
    plus, minus = np.sqrt(4.5 * 7.5) / 20, np.sqrt(12.5 * 15.5) / 20
    close(orbit["eccentricity"].agg(["min", "max"]), [minus - plus, minus + plus], 1e-5)


def test_positroniums_orbit_is_twice_as_large_and_slow():
    state, times = sd.State(5, 1, 1), periods(5, 1.5)
    own, other = sd.orbit(state, times, field=4e4), sd.orbit(state, 2 * times, field=1e4, atom="Ps")
    close(other, own * [2, 2, 2, 2, 0.5, 0.5, 0.5, 1], 1e-9)


def test_limits():
    state = sd.State(20, 0, 0)
    with pytest.raises(ValueError, match="no bound orbit past 4213"):
        sd.orbit(state, 0, field=4300)
    with pytest.raises(ValueError, match="10,000 Kepler periods"):
        sd.orbit(state, 1e-6)
    with pytest.raises(ValueError, match="exact, perturbed"):
        sd.orbit(state, 0, "quantum")
    with pytest.warns(UserWarning, match="Inglis-Teller"):
        sd.orbit(state, 0, "perturbed", field=600)
