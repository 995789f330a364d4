"""State-to-state rates, exact and semiclassical."""

import numpy as np
import pandas as pd
import pytest
from helpers.support import close, landmarks, rates, states, whole_shell
from hypothesis import given
from references import zero_field as reference
from scipy import special

import starkdecay as sd
from starkdecay._physics.classical import angles, ellipse, midpoint, radiation
from starkdecay._physics.classical.actions import Actions
from starkdecay._study.stages import extensions


def coherent(state, row):
    final = row.n_final, row.n1_final, row.m_final
    return reference.coherent_rate(state.n, state.n1, state.m, *final)


def test_schroedingers_h_alpha_intensities():
    """As the FIDASIM user guide lists them."""
    published = pd.Series({0: 5490, 1: 1936, 2: 729, 3: 2304, 4: 1681, 5: 16, 6: 18, 8: 1})
    computed = extensions.h_alpha().set_index("shift")["quantum_intensity"]
    assert len(computed) == 15
    close(computed / computed[8], published[abs(computed.index)], 1e-12)


@given(states(9))
def test_every_channel_matches_the_coherent_sum_over_l(state):
    table = sd.branching(state)
    expected = {
        (n, n1, m)
        for n in range(1, state.n)
        for m in range(state.m - 1, state.m + 2)
        for n1 in range(n - abs(m))
    }
    assert sorted(map(tuple, table[["n_final", "n1_final", "m_final"]].to_numpy())) == sorted(
        expected
    )
    exact = [coherent(state, row) for row in table.itertuples()]
    close(table["rate_per_s"], exact, 1e-11, floor=1e-25 * sum(exact))


def test_the_coherent_sum_matches_integration_in_parabolic_coordinates():
    x, weights = special.roots_laguerre(30)

    def wave(n, n1, m, xi, eta):  # without its exponential, which the weights supply
        def part(k, u):
            norm = np.sqrt(special.factorial(k) / special.factorial(k + m))
            return norm * u ** (m / 2) * special.eval_genlaguerre(k, m, u)

        return np.sqrt(2) / n**2 * part(n1, xi / n) * part(n - m - 1 - n1, eta / n)

    state = sd.State(7, 2, 1)
    for row in sd.branching(state).itertuples():
        length = 2 / (1 / 7 + 1 / row.n_final)
        xi, eta = x[:, None] * length, x * length
        dipole = (xi - eta) / 2 if row.m_final == 1 else np.sqrt(xi * eta / 2)
        both = wave(7, 2, 1, xi, eta) * wave(row.n_final, row.n1_final, row.m_final, xi, eta)
        element = weights @ (both * dipole * (xi + eta) / 4) @ weights * length**2
        rate = reference.RATE * float(reference.frequency(7, row.n_final)) ** 3 * element**2
        close([row.rate_per_s, coherent(state, row)], rate, 1e-8)


@pytest.mark.parametrize("state", [*landmarks(300), sd.State(1000, 400, 30)], ids=str)
def test_large_n(state):
    table = sd.branching(state)
    close(table["fraction"].sum(skipna=False), 1, 1e-12)
    by_shell = table.groupby("n_final")["rate_per_s"].sum()
    close(by_shell[::-1], rates(state)[: len(by_shell)], 1e-10, floor=1e-290)
    weakest = table.query("fraction > 1e-9 and n_final < 300").nsmallest(3, "fraction")
    for row in weakest.itertuples():
        close(row.rate_per_s, coherent(state, row), 1e-9)


@pytest.mark.parametrize("n", [6, 12, 21, 35, 48])
def test_the_channels_of_every_state_add_up_to_its_shell_rates(n):
    """Some overlaps vanish by accident, and the recurrences must step over each such node."""
    for state in (state for state in whole_shell(n) if state.m >= 0 and state.mu <= 0):
        table = sd.branching(state)
        by_shell = np.bincount(n - 1 - table["n_final"], table["rate_per_s"], minlength=n - 1)
        close(by_shell, rates(state), 1e-11, floor=1e-25 * by_shell.sum())


def test_polarization_is_the_photons_angular_momentum():
    for m in (-2, 0, 2):
        table = sd.branching(sd.State(6, 1, m), temperature=3000).dropna()
        spin = table["polarization"].map({"sigma+": 1, "pi": 0, "sigma-": -1}).astype(int)
        taken = np.where(table["process"] == "emission", spin, -spin)
        assert (table["m_final"] + taken == m).all()


def test_a_channel_forbidden_by_parity_is_exactly_zero():
    rows = sd.branching(sd.State(20, 9, 1)).query("mu_final == 0 and m_final == 1")
    assert rows["rate_per_s"].tolist() == [0] * 9


@pytest.mark.parametrize("actions", [Actions(2.5, 4.5, 3.0), Actions(1.0, 3.0, 0.5)])
def test_amplitudes_match_an_fft_of_the_orbit(actions):
    size = 512
    turn = 2 * np.pi * np.arange(size) / size
    grid = np.array(np.meshgrid(turn, turn, [0.0], indexing="ij"))[..., 0]
    x, y, z = angles.from_action_angle(actions, grid).position / actions.principal**2
    for d, component in ((0, z), (1, (x + 1j * y) / np.sqrt(2)), (-1, (x - 1j * y) / np.sqrt(2))):
        spectrum = np.abs(np.fft.fft2(component) / size**2) ** 2
        for plus, minus in [(2, 0), (1, 1), (0, 2), (3, -1), (2, 4), (-1, 5)]:
            computed = midpoint.squared_amplitude(actions, plus, minus, d)
            close(computed, spectrum[plus, minus], 1e-4, floor=1e-12)


@pytest.mark.parametrize("k", [1, 2, 7])
def test_amplitudes_add_up_to_the_papers_coefficients(k):
    actions, plus = Actions.quantized(20, 4, 2), np.arange(-40, 41)
    total = sum(
        midpoint.squared_amplitude(actions, plus, k - d - plus, d).sum() for d in (-1, 0, 1)
    )
    delta, weights = ellipse.phase_rule(20, order=14)
    b, c = radiation.fourier_coefficients(np.array([float(k)]), ellipse.shape(actions, delta))
    close(total, weights @ (b * b + c * c) / 4, 1e-11)


def test_the_midpoint_rule_meets_its_targets():
    for state in (sd.State(20, n1, m) for m in range(4) for n1 in range(20 - m)):
        computed, exact = rates(state, "midpoint"), rates(state)
        close(computed[0], exact[0], 1e-3)
        close(computed[:5], exact[:5], 2e-2)
        close(sd.branching(state, "midpoint")["rate_per_s"].sum(), computed.sum(), 1e-12)


@pytest.mark.parametrize("n", [10, 20, 40, 80])
def test_the_wkb_rule_is_within_ten_percent_for_every_state(n):
    close(sd.manifold(n, "wkb")["lifetime_s"], sd.manifold(n)["lifetime_s"], 0.1)


@given(states(120))
def test_wkb_weights_follow_the_quantum_ones(state):
    gap = sd.l_weights(state, "wkb")["weight"] - sd.l_weights(state)["weight"]
    assert gap.abs().sum(skipna=False) < 0.1
