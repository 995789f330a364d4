"""Stimulated emission, absorption and photoionization."""

import numpy as np
import pytest
from helpers.support import close, states
from hypothesis import given, settings
from references import zero_field as reference
from scipy import constants, integrate

import starkdecay as sd
from starkdecay._physics.quantum import radial
from starkdecay._physics.quantum import rates as spherical

HARTREE_K = constants.value("hartree-kelvin relationship")


@pytest.mark.parametrize("n", [1, 2, 30, 200, 2000])
def test_oscillator_strengths_sum_to_one_with_the_continuum(n):
    binding, upper = 0.5 / n**2, np.arange(n + 1, n + 502)

    def strength(energy):
        return 2 / 3 * (energy + binding) * radial.strength_densities_upward(n, energy)

    down = 2 / 3 * radial.strengths_to_lower_shells(n) @ (binding - 0.5 / np.arange(1, n) ** 2)
    shells = strength(-0.5 / upper**2) / upper**3
    bound = shells[:, :-1].sum(axis=1) + (shells[:, -1] - shells[:, -2]) / 24
    tail, free = (
        strength(energy) @ weights
        for energy, weights in (
            spherical.bound_tail_rule(n, upper[-2]),
            spherical.continuum_rule(n, finest=1, end=1e4),
        )
    )
    close(down + bound + tail + free, 1, 1e-6)
    assert free[0] > 1e-3  # so the test would notice its loss


@pytest.mark.parametrize("kelvin", [3e4, 1e6])
def test_ionization_of_the_ground_state_matches_stobbes_cross_section(kelvin):
    def rate_density(energy):
        kappa, omega = np.sqrt(2 * energy), energy + 0.5
        section = 2**9 * np.pi**2 / 3 * constants.alpha * (0.5 / omega) ** 4
        section *= np.exp(-4 * np.arctan(kappa) / kappa) / -np.expm1(-2 * np.pi / kappa)
        return (
            section * (omega * constants.alpha / np.pi) ** 2 / np.expm1(omega * HARTREE_K / kelvin)
        )

    area, _ = integrate.quad(rate_density, 0, 60 * kelvin / HARTREE_K, epsabs=0, limit=200)
    ionization = sd.shell_rates(sd.State(1, 0, 0), temperature=kelvin)["rate_per_s"].iloc[-1]
    close(ionization, area / constants.value("atomic unit of time"), 1e-7)


def test_absorption_is_exact():
    state, table = sd.State(12, 3, 2), sd.shell_rates(sd.State(12, 3, 2), temperature=500)
    for n_final in (5, 13, 40, 112):
        photons = 1 / np.expm1(float(reference.frequency(12, n_final)) * HARTREE_K / 500)
        exact = reference.quantum_rate(12, state.n1, state.m, n_final) * (photons + (n_final < 12))
        close(table.loc[table["n_final"] == n_final, "rate_per_s"], exact, 1e-9)


@pytest.mark.parametrize(("n", "kelvin"), [(3, 1e4), (30, 300), (30, 2), (300, 4), (1000, 300)])
def test_the_sum_has_converged(n, kelvin):
    kt = kelvin / HARTREE_K
    close(spherical.total_rates(n, kt), spherical.thermal_rates(n, kt, n + 5000).total(), 1e-7)


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
@settings(max_examples=15)
@given(states(12))
def test_detailed_balance(state):
    for down in sd.branching(state, atom="Ps", temperature=4000).dropna().head(3).itertuples():
        if down.process == "emission":
            lower = sd.State(down.n_final, down.n1_final, down.m_final)
            up = sd.branching(lower, atom="Ps", temperature=4000).dropna()
            up = up.set_index(["n_final", "n1_final", "m_final"]).loc[state.n, state.n1, state.m]
            boltzmann = np.exp(-down.photon_energy_eV * constants.e / (constants.k * 4000))
            close(up["rate_per_s"], down.rate_per_s * boltzmann, 1e-10, floor=1e-20)


@given(states(30))
def test_all_the_tables_tell_one_story(state):
    options = {"atom": "H", "temperature": 300}
    channels, shells = sd.branching(state, **options), sd.shell_rates(state, **options)
    assert channels["process"].tolist()[-2:] == ["higher shells", "ionization"]
    close(channels["fraction"].sum(skipna=False), 1, 1e-12)
    lifetime = sd.lifetime(state, **options)
    close([channels["rate_per_s"].sum(), shells["rate_per_s"].sum()], 1 / lifetime, 1e-11)
    table = sd.manifold(state.n, **options).set_index(["n1", "m"])
    close(table["lifetime_s"][state.n1, abs(state.m)], lifetime, 1e-11)


@pytest.mark.parametrize("kelvin", [0.1, 1e-9, 1e-320])
def test_the_cold_limit(kelvin):
    cold = sd.spherical_lifetimes(20, temperature=kelvin)
    close(cold["lifetime_s"], sd.spherical_lifetimes(20)["lifetime_s"], 1e-13)


def test_the_hot_limit_is_farley_and_wings():
    """Where kT exceeds every gap that matters, any state is left at 4 alpha^3 kT / 3n^2."""
    warm, cold = (1 / sd.spherical_lifetimes(1000, temperature=t)["lifetime_s"] for t in (300, 0))
    # An orbit of low l passes the nucleus so fast that it radiates above kT.
    close((warm - cold)[100:], reference.RATE * 300 / HARTREE_K / 1000**2, 5e-3)


def test_the_peers_circular_state():
    microseconds = 1e6 * sd.lifetime(sd.State(50, 0, 49), atom="H", temperature=300)
    close(microseconds, 122.85, 5e-5)  # rydstate 0.14.0, to its last digit
    close(microseconds, 122.96, 1e-3)  # ARC 3.10.2
