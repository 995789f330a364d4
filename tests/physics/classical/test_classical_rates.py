"""The paper's classical rates, against independent quadrature."""

import mpmath as mp
import numpy as np
import pytest
from helpers.support import close, landmarks, rates, states
from hypothesis import given
from references import zero_field as reference
from scipy import integrate

import starkdecay as sd
from starkdecay._physics.classical import bessel, formulas, radiation
from starkdecay._physics.classical.ellipse import Shape
from starkdecay._study.stages import correspondence

LARGE = [51, 109, 201, 1000, 2000]


@pytest.mark.parametrize("order", [1.0007, 2.3, 50, 1e3, 1e6, 4e9])
def test_bessel_functions(order):
    roundness = np.minimum((np.array([0, 0.03, 1, 4]) * order ** (-1 / 3)) ** 2, 1 - 2.0**-30)
    computed = bessel.kapteyn_bessel(np.array([order]), Shape(1 - roundness, roundness))
    exact = np.array([reference.bessel_pair(order, value) for value in roundness], dtype=float)
    close(np.hstack(computed), exact, 1e-10)


@given(states(30))
def test_every_rate_matches_quad(state):
    computed = rates(state, "classical")
    for index in np.flatnonzero(computed > 1e-12 * computed.sum()):
        close(
            computed[index], reference.classical_rate(state.n, state.n1, state.m, index + 1), 1e-8
        )


@pytest.mark.parametrize("n", LARGE)
def test_rates_at_large_n(n):
    table = sd.manifold(n, "classical").set_index(["m", "n1"])["lifetime_s"]
    assert np.all(np.isfinite(table) & (table > 0))
    for state in landmarks(n):
        computed = rates(state, "classical")
        close(table[abs(state.m), state.n1], 1 / computed.sum(), 1e-8)
        significant = np.flatnonzero(computed > 1e-12 * computed.sum()) + 1
        for delta_n in {1, 2, min(significant[-1], n // 2)}:
            close(
                computed[delta_n - 1], reference.classical_rate(n, state.n1, state.m, delta_n), 1e-8
            )
        if (last := int(significant[-1])) > n // 2:
            close(
                computed[last - 1],
                reference.precise_classical_rate(n, state.n1, state.m, last),
                1e-8,
            )


@pytest.mark.parametrize("eps", [0.1, 0.6, 0.9])
def test_the_harmonics_add_up_to_larmors_power(eps):
    harmonics = np.arange(1.0, 700)
    photons = radiation.harmonic_rates(
        1, harmonics, Shape(np.array([eps**2]), np.array([1 - eps**2]))
    )
    mean_squared_acceleration = (1 + eps**2 / 2) / (1 - eps**2) ** 2.5
    close(photons @ harmonics, reference.RATE / 2 * mean_squared_acceleration, 1e-9)


def printed_fit(x):
    return (1 + mp.mpf(19) / 88 * ((1 / x - 1) * mp.log(1 - x) + 1 - x / 2 - x**2 / 40)) / (1 - x)


@pytest.mark.parametrize(("n", "n1", "m"), [(20, 0, 1), (20, 9, 1), (20, 0, 19), (2000, 999, 1)])
def test_the_closed_formulas_are_phase_averages(n, n1, m):
    with mp.workdps(60):
        plus, minus = reference.amplitudes(n, n1, m)

        def average(rate):
            def at(delta):
                return rate((plus - minus) ** 2 + 4 * plus * minus * mp.cos(delta / 2) ** 2)

            mean = mp.quad(at, [0, 1 / n, 10 / n, 1, mp.pi], method="gauss-legendre", maxdegree=6)
            return float(mean / mp.pi) * reference.RATE / (2 * n**5)

        state = sd.State(n, n1, m)
        close(1 / sd.lifetime(state, "fitted"), average(printed_fit), 1e-9)
        close(1 / sd.lifetime(state, "simple"), average(lambda x: 1 / (1 - x)), 1e-9)


def test_the_fitted_formula_keeps_its_digits_near_a_circle():
    with mp.workdps(60):
        exact = float(printed_fit(mp.mpf("1e-13")))
    computed = formulas.fitted_ellipse_rate(20, Shape(np.array(1e-13), np.array(1 - 1e-13)))
    close(computed * formulas.time_scale(20), exact, 1e-14)


def test_the_curves_of_figure_7_enclose_their_rates():
    table = correspondence.rate_densities([(20, 0, 3), (20, 6, 1)], broadening=0.2)
    for _, curve in table.groupby(["panel", "method"]):
        area = integrate.trapezoid(curve["rate_density_per_s"], curve["eccentricity"])
        close(area, curve["area_per_s"].iloc[0], 0.01)
