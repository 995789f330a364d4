"""Transformations, conserved quantities, and the perturbed orbit against the exact one."""

import numpy as np
import pytest
from helpers.support import close, states
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import starkdecay as sd
from starkdecay._physics.classical import angles, coordinates, ellipse, exact_orbits, orbits
from starkdecay._physics.classical.actions import Actions, oscillator_probability
from starkdecay._study.audit.mechanics import angles_and_actions, bracket_error

phases = st.tuples(st.floats(0.5, 2.5), st.floats(0.5, 2.5), st.floats(0.1, 6)).map(np.array)
TORI = [Actions.quantized(20, n1, m) for n1, m in [(0, 3), (8, 3), (4, -1), (9, 0), (0, 0)]]


@given(states(), phases)
def test_the_transformations_invert(state, theta):
    actions = Actions.of(state)
    point = angles.from_action_angle(actions, theta)
    parabolic = coordinates.to_parabolic(point)
    recovered = angles.from_action_angle(*angles.to_action_angle(parabolic))
    for back in (coordinates.to_cartesian(parabolic), recovered):
        for recovered, given_ in zip(back, point, strict=True):
            if state.m or back is not recovered:  # at m=0, rounding picks the sense of rotation
                close(recovered, given_, 0, floor=1e-9 * np.linalg.norm(given_))
    recovered, recovered_theta = angles.to_action_angle(parabolic)
    close(np.array(recovered), np.array(actions), 0, floor=1e-9)
    close(np.exp(1j * recovered_theta[:2]), np.exp(1j * theta[:2]), 1e-8)


@pytest.mark.parametrize("actions", TORI[:3])
def test_the_transformations_are_canonical(actions):
    point = angles.from_action_angle(actions, np.array([2.0, 1.1, 0.3]))
    assert bracket_error(lambda p: np.concatenate(coordinates.to_parabolic(p)), point) < 1e-7
    assert bracket_error(angles_and_actions, point) < 1e-7
    assert bracket_error(lambda p: 1.001 * angles_and_actions(p), point) > 1e-4


@given(states(), phases, st.floats(0, 1e-6))
def test_both_coordinate_systems_give_the_same_invariants(state, theta, field):
    point = angles.from_action_angle(Actions.of(state), theta)
    for invariant in (coordinates.hamiltonian, coordinates.runge_lenz_z):
        close(invariant(coordinates.to_parabolic(point), field), invariant(point, field), 0, 1e-12)
    momentum = np.linalg.norm(coordinates.angular_momentum(point))
    eps = ellipse.eccentricity(Actions.of(state), theta[0] - theta[1])
    close(eps**2, 1 - (momentum / state.n) ** 2, 0, floor=1e-12)


def test_an_unbound_point_has_no_actions():
    fast = coordinates.Cartesian(np.array([1.0, 1, 1]), np.array([2.0, 0, 0]))
    with pytest.raises(ValueError, match="bound"):
        angles.to_action_angle(coordinates.to_parabolic(fast))


@pytest.mark.parametrize("actions", TORI)
def test_the_exact_orbit_conserves_energy_l_z_and_a_z(actions):
    field = orbits.inglis_teller_field(20)
    start = exact_orbits.launch(actions, field, (2.0, 2.0, 0.0))  # delta=0: m=0 aims at the nucleus
    path = exact_orbits.exact_orbit(
        start, field, np.linspace(0, 20 * orbits.kepler_period(20), 997)
    )
    close(coordinates.hamiltonian(path, field), orbits.energy(actions, field), 1e-7)
    close(coordinates.angular_momentum(path)[2], actions.azimuthal, 0, floor=1e-9)
    close(coordinates.runge_lenz_z(path, field), coordinates.runge_lenz_z(start, field), 0, 1e-9)


def test_a_line_orbit_passes_the_nucleus_and_comes_back():
    start = coordinates.Cartesian(np.array([0.0, 0, 2]), np.zeros(3))
    path = exact_orbits.exact_orbit(start, 0.0, np.array([np.pi - 1e-6, 2 * np.pi]))
    assert path.position[2, 0] < 1e-3
    close(path.position[:, 1], start.position, 0, floor=1e-9)


def test_the_exact_orbit_obeys_newton():
    field, times = 1e-7, np.linspace(0, 2 * orbits.kepler_period(20), 50)
    start = exact_orbits.launch(TORI[0], field, (1.0, 2.0, 3.0))

    def newton(_, y):
        return [*y[3:], *(-y[:3] / np.linalg.norm(y[:3]) ** 3 - [0, 0, field])]

    direct = solve_ivp(
        newton, times[[0, -1]], np.concatenate(start), "DOP853", times, rtol=1e-12, atol=1e-12
    )
    close(exact_orbits.exact_orbit(start, field, times).position, direct.y[:3], 0, floor=1e-5)


@pytest.mark.parametrize("actions", TORI[:4])
def test_the_perturbed_orbit_converges_as_the_field_falls(actions):
    errors = []
    for strength in (0.8, 0.2, 0.05):
        field, start = strength * orbits.inglis_teller_field(20), (0.3, 0.1, 0.0)
        # The same share of a breathing period each time, so a wrong frequency would not fade.
        times = np.linspace(0, orbits.breathing_period(20, field) / 4, 1500)
        exact = exact_orbits.exact_orbit(exact_orbits.launch(actions, field, start), field, times)
        gap = exact.position - orbits.perturbed_orbit(actions, field, times, start).position
        errors.append(np.linalg.norm(gap, axis=0).mean())
    close(np.divide(errors[:-1], errors[1:]), 4, 0.15)


def test_the_downhill_state_ionizes_near_the_saddle_point_field():
    downhill, saddle = Actions.quantized(100, 0, 1), 1 / (9 * 100**4)
    assert not exact_orbits.ionizes(downhill, 0.9 * saddle)
    for strength in (1.1, 3, 10, 1e6):
        assert exact_orbits.ionizes(downhill, strength * saddle)


@pytest.mark.parametrize("state", [sd.State(20, 0, 3), sd.State(20, 6, 1), sd.State(20, 9, 0)])
def test_distributions_match_histograms_of_the_orbit(state):
    actions, count = Actions.of(state), 200_000
    theta = np.random.default_rng(1).uniform(0, 2 * np.pi, (3, count))
    points = angles.from_action_angle(actions, theta)
    momentum = np.linalg.norm(coordinates.angular_momentum(points), axis=0)
    histogram = np.histogram(momentum, np.arange(state.m, 21))[0] / count
    close(sd.l_weights(state, "classical")["weight"], histogram, 0, floor=4e-3)

    both = coordinates.to_parabolic(points).xi[:2]
    for xi, (inner, outer) in zip(both, actions.turning_points(), strict=True):
        close([xi.min(), xi.max()], [inner, outer], 0, floor=1e-4 * outer)
        # A step of time is (xi+ + xi-) steps of psi, and the figure weights those by xi.
        edges, weights = np.linspace(inner, outer, 9), xi / both.sum(axis=0)
        histogram = np.histogram(xi, edges, weights=weights / weights.sum())[0]
        close(np.diff(oscillator_probability(inner, outer, edges)), histogram, 0, floor=5e-3)
