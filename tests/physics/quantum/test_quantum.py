"""Quantum rates against exact arithmetic, sum rules and published values."""

import numpy as np
import pytest
from helpers.support import close, landmarks, rates, states, whole_shell
from hypothesis import given
from references import zero_field as reference
from scipy import integrate, special

import starkdecay as sd
from starkdecay._physics.quantum import oscillators, parabolic, quadrupole
from starkdecay._physics.quantum.rates import spontaneous_rates

LARGE = [51, 109, 201, 1000, 2000]

# NIST (Wiese and Fuhr), per second. They include relativistic corrections of up to 2e-4.
NIST_SHELL_AVERAGES = {
    (3, 1): 5.5751e7,
    (4, 1): 1.2785e7,
    (5, 1): 4.1250e6,
    (3, 2): 4.4101e7,
    (4, 2): 8.4193e6,
    (5, 2): 2.5304e6,
    (4, 3): 8.9860e6,
    (5, 3): 2.2008e6,
    (5, 4): 2.6993e6,
}


@pytest.mark.parametrize(("line", "published"), NIST_SHELL_AVERAGES.items())
def test_nist_shell_averages(line, published):
    n, n_final = line
    mean = np.mean([rates(state, atom="H")[n - n_final - 1] for state in whole_shell(n)])
    close(mean, published, 2e-4)


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_nist_lifetimes():
    close(1 / sd.spherical_lifetimes(2, atom="H")["lifetime_s"][1], 6.2649e8, 2e-4)
    close(1 / sd.spherical_lifetimes(3, atom="H")["lifetime_s"][2], 6.4651e7, 2e-4)


@given(states(24))
def test_every_rate_is_exact(state):
    n = state.n
    exact = [reference.quantum_rate(n, state.n1, state.m, n - step) for step in range(1, n)]
    close(rates(state), exact, 1e-10)  # with no floor, so a forbidden rate must be exactly 0


def test_parity_zeros_are_exact():
    assert not sd.l_weights(sd.State(20, 9, 1)).query("l % 2 == 0")["weight"].any()
    assert rates(sd.State(1001, 500, 0))[-1] == 0  # no p component, so no way to n=1


@pytest.mark.parametrize("n", LARGE)
def test_weights_and_radial_integrals_at_large_n(n):
    for state in landmarks(n):
        weights = sd.l_weights(state).set_index("l")["weight"]
        for l in weights.index[:: len(weights) // 9 + 1].union(weights.index[[0, -1]]):
            close(weights[l], reference.weight(n, state.n1, state.m, l), 1e-11, floor=1e-300)
    spherical = spontaneous_rates(n)
    for n_final in (2, n // 3, 2 * n // 3, n - 1):
        for l in (0, 1, n_final // 2, n_final):
            close(spherical[l, n - n_final - 1], reference.spherical_rate(n, l, n_final), 1e-10)


@pytest.mark.parametrize("n", LARGE)
def test_shell_rates_at_large_n(n):
    for state in landmarks(n):
        computed, m = rates(state), abs(state.m)
        assert np.all(computed[: n - max(m, 2)] > 0)
        assert not computed[n - max(m, 1) :].any()
        finals = {max(m, 1), min(m + 30, n - 1)} | ({n // 2, n - 1} if n <= 201 else set())
        for n_final in finals:
            exact = reference.quantum_rate(n, state.n1, m, n_final)
            close(computed[n - n_final - 1], exact, 1e-10)


@pytest.mark.parametrize("n", LARGE)
def test_a_large_manifold_obeys_its_sum_rule_and_matches_single_states(n):
    table = sd.manifold(n).set_index(["m", "n1"])["lifetime_s"]
    by_l = 1 / sd.spherical_lifetimes(n)["lifetime_s"]
    # The states of one m span the same space in either basis.
    close((1 / table).groupby("m").sum(), by_l[::-1].cumsum()[::-1], 1e-11)
    for state in landmarks(n):
        close(table[abs(state.m), state.n1], sd.lifetime(state), 1e-11)


@given(states(400))
def test_mean_l_squared(state):
    table = sd.l_weights(state)
    exact = (state.n**2 - 1 + state.m**2 - state.mu**2) / 2
    close(table["weight"] @ (table["l"] * (table["l"] + 1)), exact, 1e-12)


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_other_atoms():
    # 30d: Advances in High Energy Physics 2015, article 379642, table 2.
    for atom, microseconds in (("H", 14.2), ("ps", 28.4)):
        assert (
            round(sd.spherical_lifetimes(30, atom=atom)["lifetime_s"][2] * 1e6, 1) == microseconds
        )
    state, mass = sd.State(9, 2, 1), 7294.29954171
    reduced, charge = mass / (mass + 1), (mass + 2) / (mass + 1)
    ion, paper = sd.shell_rates(state, atom="HE+"), sd.shell_rates(state)
    close(ion["rate_per_s"], 16 * reduced * charge**2 * paper["rate_per_s"], 1e-14)
    close(ion["photon_energy_eV"], 4 * reduced * paper["photon_energy_eV"], 1e-14)
    close(sd.lifetime(state, atom=sd.Atom(charge=2, mass=mass)), sd.lifetime(state, atom="He+"), 0)
    assert sd.lifetime(state, atom="anti-H") == sd.lifetime(state, atom="H")


def test_quadrupole_rates_by_direct_integration():
    r = np.linspace(0, 400, 40001)

    def wave(n, l):
        values = r**l * np.exp(-r / n) * special.genlaguerre(n - l - 1, 2 * l + 1)(2 * r / n)
        return values / np.sqrt(integrate.simpson((r * values) ** 2, x=r))

    x, weights = special.roots_legendre(12)
    legendre = [special.eval_legendre(l, x) for l in range(6)]
    scale = reference.RATE * 3 / 4 * reference.constants.alpha**2 / 15
    for l, n_final in [(2, 1), (1, 2), (0, 3), (3, 5), (5, 4)]:
        strength = sum(
            (k + 0.5)
            * (weights @ (legendre[l] * legendre[2] * legendre[k]))
            * integrate.simpson(wave(6, l) * wave(n_final, k) * r**4, x=r) ** 2
            for k in range(n_final)
        )
        expected = scale * float(reference.frequency(6, n_final)) ** 5 * strength
        close(quadrupole.quadrupole_rates(6)[l, 5 - n_final], expected, 1e-6)
    # The prefactor: 3d -> 1s is 594 per second, from <1s|r^2|3d>^2 = 3^9 5 / 2^15 exactly.
    close(quadrupole.quadrupole_rates(3)[2, 1], 594, 1e-3)


@pytest.mark.parametrize(
    ("n", "nodes", "m"), [(20, 0, 3), (20, 16, 3), (20, 5, 0), (2000, 1500, 3)]
)
def test_oscillator_densities_have_the_exact_moments(n, nodes, m):
    centre = 2 * nodes + m + 1
    root = np.linspace(0, np.sqrt(n * (2.2 * centre + 60)), 20001)
    density = oscillators.density(n, nodes, m, root**2) * 2 * root
    close(integrate.simpson(density, x=root), 1, 1e-8)
    mean = n * (3 * centre**2 - m * m + 1) / (2 * centre)
    close(integrate.simpson(density * root**2, x=root), mean, 1e-8)


@pytest.mark.parametrize("nodes", [0, 6])
def test_inflection_points_have_no_curvature(nodes):
    for point in oscillators.inflection_points(20, nodes, 3):
        wave = np.sqrt(oscillators.density(20, nodes, 3, point * (1 + 1e-3 * np.arange(-2, 3))))
        before, _, after = np.diff(wave, 2)
        assert before * after < 0


def test_overlaps_keep_the_norm_of_a_function_far_past_the_largest_shell():
    """The basis of a state that ionizes has such functions."""
    overlaps = parabolic.overlaps(np.array([2100]), np.array([3]), np.array([1 / 399]), 2300)
    close(np.sum(overlaps**2), 1, 1e-10)
