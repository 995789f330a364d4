"""`levels` in both fields at any angle, and in a warm magnetic field, against slow references."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.scaled import fields, orbital_levels
from helpers.support import close
from references import magnetic, tilted
from scipy import constants
from scipy.optimize import linear_sum_assignment

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:a core of mass")

HARTREE_GHZ = constants.value("hartree-hertz relationship") / 1e9
HARTREE_K = constants.value("hartree-kelvin relationship")
SECOND = 1 / constants.value("atomic unit of time")


def with_stated_error(*arguments, **options):
    """The orbital levels, and the error that their warning states, or else the 3% of no warning."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        levels = orbital_levels(*arguments, **options)
    sizes = re.findall(r"may be about (\d+)% off", "".join(str(one.message) for one in caught))
    return levels, int(sizes[0]) / 100 if sizes else 0.03


@pytest.mark.parametrize(
    ("stark", "mixing", "degrees", "g"),
    [(0.08, 0.01, 90, 1), (0.08, 0.01, 40, 0), (0.06, 0.03, 60, 1), (0.13, 0.06, 0, 1)],
)
def test_ionization_against_all_shells_mixed_by_complex_rotation(stark, mixing, degrees, g):
    n = 3
    (energy, width, _), stated = with_stated_error(n, stark, mixing, degrees, g)
    slow = tilted.Atom(stark / n**4, mixing / n**3, degrees, 19, 2.6, 0.35, g, largest_m=4)
    exact = slow.near(energy.mean(), 14)
    distances = np.abs((energy - 0.5j * width)[:, None] - exact)
    exact = exact[linear_sum_assignment(distances**2)[1]]
    close(energy, exact.real, 0, 0.2 * mixing**2 / (2 * n * n))
    error = np.abs(width / (-2 * exact.imag) - 1).max()
    assert stated / 8 * (stated > 0.03) < error < (0.015 if mixing <= 0.01 else stated)


# n=5 in 800 kV/cm at right angles, by complex rotation: its lowest, middle and highest level.
@pytest.mark.parametrize(
    ("tesla", "rates", "tolerance"),
    [(18, [1.735e11, 3.100e9, 1.885e6], 0.01), (55, [1.616e11, 2.903e9, 1.788e6], 0.07)],
)
def test_the_narrowest_level_takes_no_width_from_its_broad_neighbours(tesla, rates, tolerance):
    (_, width, _), stated = with_stated_error(5, 0.097234, tesla * 125 / 235051.757, 90)
    close(width[[0, 10, 24]] * SECOND, rates, tolerance)
    assert tolerance <= stated <= 3 * tolerance


def test_no_level_that_ionizes_is_given_a_rate_of_0():
    with pytest.warns(sd.RangeWarning, match="far off"):
        table = sd.levels(4, angle=90, **fields(4, "H", 0.09, 0.45))
    assert table["ionization_rate_per_s"].min() > 1e3


@pytest.mark.parametrize(
    ("stark", "mixing", "degrees", "g", "most"),
    [
        (0.02, 0.05, 60, 1, 2e-3),
        (0.02, 0.2, 10, 1, 2e-3),
        (0.02, 0.2, 90, 1, 0.03),
        (0.003, 0.2, 60, 0, None),
    ],
)
def test_radiative_rates_against_all_shells_mixed(stark, mixing, degrees, g, most):
    (energy, _, rate), stated = with_stated_error(3, stark, mixing, degrees, g)
    slow = tilted.Atom(stark / 81, mixing / 27, degrees, 12, 2, g=g, largest_m=4)
    exact_energy, exact_rate = slow.shell(3)
    close(energy, exact_energy, 0, stark * mixing**2 * np.sin(np.radians(degrees)) / 9)
    close(rate, exact_rate, most or stated)
    assert (stated > 0.03) == (most is None)


@pytest.mark.parametrize("atom", ["H", "Ps"])
@pytest.mark.parametrize(("n", "stark", "mixing"), [(2, 0.1, 0.4), (4, 0.12, 0.5), (3, 0.02, 3)])
def test_the_sum_of_decay_matrices_stays_positive(atom, n, stark, mixing):
    with pytest.warns(sd.RangeWarning):
        decay = sd.operators(n, angle=50, temperature=3000, **fields(n, atom, stark, mixing)).decay
    assert np.linalg.eigvalsh(decay).min() > 0


def test_the_series_keeps_the_decay_of_2s_positive():
    decay = sd.operators(2, **fields(2, "H", 1.9e-4, 0)).decay
    close(np.linalg.eigvalsh(decay).min(), 8.22, 0.01)


def test_lines_add_up_in_strong_tilted_fields():
    """The dipoles and the decay matrices are added up apart, so they agree to the cross term."""
    options = fields(4, "H", 0.03, 0.1) | {"angle": 55}
    lines = pd.concat([sd.spectrum(4, lower, **options) for lower in range(1, 5)])
    expected = sd.levels(4, **options)["radiative_rate_per_s"]
    close(lines.groupby("level")["rate_per_s"].sum(), expected, 0.01)


def test_the_mean_m_is_the_orbital_share_of_the_slope_in_the_magnetic_field():
    """Hellmann and Feynman: in a weak field, dE/dB is (m + g m_s) Bohr magnetons."""
    for angle in (0, 50):
        options = {"atom": sd.Atom(1e-3), "field": 3e-9, "angle": angle}
        low, high = (sd.levels(3, magnetic_field=tesla, **options) for tesla in (1e-9, 1.00001e-9))
        magneton_ghz = constants.value("Bohr magneton in Hz/T") / 1e9
        slope = (high["energy_GHz"] - low["energy_GHz"]) / 1e-14 / magneton_ghz
        close(np.abs(slope - low["mean_m"]), 1.00116, 0, 0.02)
    assert sd.levels(3, field=1e5)["mean_m"].round().value_counts()[[-2, 0, 2]].tolist() == [
        2,
        6,
        2,
    ]


def driven(n, kelvin, **options):
    warm, cold = (sd.levels(n, temperature=t, **options) for t in (kelvin, 0))
    return cold.assign(rate=warm["radiative_rate_per_s"] - cold["radiative_rate_per_s"])


@pytest.mark.parametrize(("n", "mixing", "kt"), [(2, 0.5, 0.1), (2, 9e-4, 0.008), (4, 0.4, 0.02)])
def test_blackbody_rates_in_a_magnetic_field_against_the_spectrum_of_a_box(n, mixing, kt):
    kelvin = kt * HARTREE_K * 1e-6
    warm, cold = (orbital_levels(n, 0, mixing, 0, temperature=t)[2] for t in (kelvin, 0))
    box = magnetic.Box(n, mixing / n**3, size=n + 16)
    exact = np.concatenate([box.driven(m, kt) for m in range(1 - n, n)])
    close(np.sort(warm - cold), np.sort(exact), 1e-3 if mixing > 1e-3 else 3e-3)


def test_blackbody_rates_of_circular_states_in_a_trap():
    """From the whole spectrum of a box on a radial grid: n=30 in 1 T at 300 K."""
    table = driven(30, 300, magnetic_field=1).set_index("m_j")
    close(table["rate"][[-29.5, 29.5]], [19941, 24814], 1e-3)


def test_the_series_has_the_zeeman_shift_of_the_blackbody_photons():
    """Just below and above its reach, the two circular states differ by the same 0.2%."""
    for mixing in (0.999e-3, 1.001e-3):
        rate = driven(12, 3000, **fields(12, "H", 0, mixing)).set_index("m_j")["rate"]
        close(rate[11.5] / rate[-11.5] - 1, 1.8e-3, 0.1)


def test_in_parallel_fields_each_adds_its_own_change_to_the_blackbody_rate():
    def circular(stark, mixing):
        return driven(5, 3e4, **fields(5, "H", stark, mixing)).set_index("m_j")["rate"][4.5]

    none, electric, magnet = circular(0, 0), circular(0.04, 0), circular(0, 0.1)
    assert abs(electric / none - 1) > 1e-3 and abs(magnet / none - 1) > 0.05
    close(circular(0.04, 0.1), electric + magnet - none, 1e-5)
