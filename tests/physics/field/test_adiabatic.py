"""When a ramp is too fast for states to keep their quantum numbers."""

import warnings

import numpy as np
import pytest
from helpers.support import close
from references import electric, zero_field

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM, ATOMIC_TIME_S
from starkdecay._physics.field.adiabatic import transition_shares

N = 8
ORBIT, MIXING = 2 * np.pi * N**3, 1 / (3 * N**5)  # the Kepler period, and the Inglis-Teller field
# Times in orbits, and fields in units of MIXING.
RAMPS = {
    "jump": ([0, 0], [0.3, 0.4]),
    "within an orbit": ([0, 0.3], [0.3, 0.4]),
    "several orbits": ([0, 3], [0.3, 0.6]),
    "up from zero": ([0, 60], [0, 0.7]),
    "down to zero and back": ([0, 40, 80], [0.5, 0, 0.5]),
    "resonant": (np.arange(7) * 0.55, 0.3 + 0.01 * (np.arange(7) % 2)),
}


def schroedinger(n1, m, time, field):
    """The most that is ever out of the state, from the motion in nine spherical shells."""
    basis = [(n, l) for n in range(N - 4, N + 5) for l in range(m, n)]
    z = np.zeros((len(basis), len(basis)))
    for i, (n, l) in enumerate(basis):
        for j, (other, k) in enumerate(basis):
            if k == l - 1:
                within = -1.5 * n * np.sqrt(n * n - l * l)
                radial = within if n == other else float(zero_field.radial(n, l, other))
                z[i, j] = z[j, i] = radial * np.sqrt((l * l - m * m) / (4 * l * l - 1))
    free = np.diag([-0.5 / n**2 for n, _ in basis])

    places = np.linspace(0, len(time) - 1, 241)
    time, field = (np.interp(places, np.arange(len(time)), column) for column in (time, field))
    wave, most = None, 0
    for strength, span in zip(np.maximum(field, 1e-12), np.gradient(time), strict=True):
        energies, states = np.linalg.eigh(free + strength * z)
        own = np.argmin(np.abs(energies - electric.series_energy(N, n1, m, strength)))
        amplitudes = states.T @ (states[:, own] if wave is None else wave)
        most = max(most, 1 - abs(amplitudes[own]) ** 2)
        wave = states @ (amplitudes * np.exp(-1j * energies * span))
    return most


def estimate(n1, m, time, field):
    return transition_shares(N, np.array([n1]), np.array([m]), np.ones(1), time, field).max()


def scaled(name):
    time, field = RAMPS[name]
    return np.multiply(time, ORBIT), np.multiply(field, MIXING)


@pytest.mark.parametrize("name", RAMPS)
def test_schroedingers_equation_moves_as_many_within_a_factor_of_two(name):
    time, field = scaled(name)
    places = np.linspace(0, len(time) - 1, 3001)
    finely = [np.interp(places, np.arange(len(time)), column) for column in (time, field)]
    exact = schroedinger(3, 1, time, field)
    assert 0.5 < estimate(3, 1, time, field) / exact < 2
    assert 0.9 < estimate(3, 1, *finely) / exact < 2


def test_a_jump_from_the_ground_state_is_bounded_by_its_known_overlap():
    """The first-order wave function of 1s has the norm (43/8) F^2."""
    jump = transition_shares(
        1, *np.zeros((2, 1), int), np.ones(1), np.zeros(2), np.array([0, 1e-3])
    )
    assert 1 < jump[0] / (43 / 8 * 1e-6) < 1.4


def speed_warnings(*arguments, **conditions):
    with warnings.catch_warnings(record=True, action="always") as caught:
        sd.survival(*arguments, **conditions)
    assert all(warning.category is sd.RangeWarning for warning in caught)
    return [line for w in caught for line in str(w.message).splitlines() if "too fast" in line]


@pytest.mark.parametrize("points", [2, 1000])
def test_a_ramp_through_ionization_within_an_orbit_warns(points):
    state, fields = sd.State(30, 0, 29), np.linspace(10, 1500, points)
    (line,) = speed_warnings(state, np.linspace(0, 1e-12, points), fields)
    assert "n=30 takes 4.1e-12 s" in line
    assert not speed_warnings(state, np.linspace(0, 1e-9, points), fields)


@pytest.mark.parametrize("atom", ["H_inf", "Ps"])
def test_the_warning_starts_at_one_percent_of_all_the_atoms(atom):
    unit = ATOMIC_FIELD_V_PER_CM / (4 if atom == "Ps" else 1)
    time = np.array([0, 2 * ORBIT])
    seconds = time * ATOMIC_TIME_S * (2 if atom == "Ps" else 1)
    rises = np.linspace(0, 4 * MIXING, 200)
    shares = [estimate(3, 1, time, MIXING + np.array([0, rise])) for rise in rises]
    for share, warned in ((0.009, False), (0.011, True)):
        volts = unit * (MIXING + np.array([0, np.interp(share, shares, rises)]))
        assert bool(speed_warnings(sd.State(N, 3, 1), seconds, volts, atom=atom)) == warned
    faint = sd.states(n=[2, N], m=1).query("n == 2 or n1 == 3")
    assert not speed_warnings(faint, seconds, volts, atom=atom)


def test_a_large_jump_warns_only_while_atoms_are_left():
    state = sd.State(N, 3, 1)
    (line,) = speed_warnings(state, [0, 1e-8, 1e-8], [1e3, 2e3, 9e4])
    assert "from 1e-08 s and 2000 V/cm on" in line
    assert not speed_warnings(state, [0, 1e-8, 1e-8], [1e3, 2e3, 3e3])
    assert not speed_warnings(state, [0, 1e-4, 1e-4], [1e3, 2e3, 9e4])


def test_extreme_ramps_give_shares():
    time, field = np.array([0, 5e-324, 1, 1e30, 1e30]), np.array([0, 1e-300, 1e-300, 1e290, 0])
    shares = transition_shares(200, np.array([99]), np.array([0]), np.ones(1), time, field)
    close(shares, [0, 0, 1, 1], 1e-12)
