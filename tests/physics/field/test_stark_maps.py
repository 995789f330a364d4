"""Energies, dipole moments and ionization rates in a field, quantum and classical."""

import numpy as np
import pytest
from helpers.support import close, states
from hypothesis import given, settings
from hypothesis import strategies as st
from references import electric as reference_field
from scipy import constants, integrate, optimize

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM as FIELD
from starkdecay._core.constants import ATOMIC_TIME_S, DEBYE_PER_EA0, GHZ_PER_EV, HARTREE_EV
from starkdecay._physics.field import resonances

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def atomic(state, fields, **options):
    """The energy, the width and dE/dF, in atomic units."""
    table = sd.stark_map(state, np.multiply(fields, FIELD), **options)
    columns = table[["energy_eV", "ionization_rate_per_s", "dipole_debye"]].to_numpy()
    return (columns * [1 / HARTREE_EV, ATOMIC_TIME_S, -1 / DEBYE_PER_EA0]).T


def threshold(state):
    return sd.ionization_field(state, method="classical") / FIELD


@pytest.mark.parametrize(
    ("n", "n1", "field", "energy", "width", "digits"),
    [
        (1, 0, 0.1, -0.527418174, 1.45381155e-2, 1e-8),  # Yu and Ho, Phys. Plasmas 12, 043302
        (2, 0, 0.02, -0.2066822365, 6.07857120e-2, 1e-9),  # Lin and Ho, J. Phys. B 44, 175001
        (10, 0, 1.4e-5, -7.212084472616482e-3, 8.014043105e-5, 1e-12),  # arXiv:1506.05797
        (1, 0, 0.02, -0.500909224259292, 5.54590384159e-13, 1e-12),  # Gorlov and Shishlo, PyORBIT
        (5, 4, 2e-4, -0.0145352051767673, 4.0248381147e-8, 1e-12),  # the same
    ],
)
def test_published_resonances(n, n1, field, energy, width, digits):
    computed = atomic(sd.State(n, n1, 0), field)
    close(computed[0], energy, digits)
    close(computed[1], width, 2e-5)


@pytest.mark.parametrize("numbers", [(3, 0, 0), (3, 1, 0), (3, 2, 0), (3, 0, 1), (3, 0, 2)])
@pytest.mark.parametrize("field", [3e-4, 2e-3])
def test_a_spherical_basis_agrees(numbers, field):
    expected, vector = reference_field.resonance(*numbers, field)
    height = vector @ reference_field.position(numbers[2], numbers[2]) @ vector
    energy, width, slope = atomic(sd.State(*numbers), field)
    close(energy, expected.real, 1e-10)
    close(width, -2 * expected.imag, 1e-4, floor=1e-11)
    close(slope, height.real, 1e-6)


@settings(max_examples=20)
@given(states(largest=300))
def test_the_stark_series_errs_at_fourth_order(state):
    fields = np.array([1e-9, 1e-3]) / state.n**4
    series = reference_field.series_energy(state.n, state.n1, state.m, fields)
    close(atomic(state, fields)[0], series, 1e-10)
    shift = sd.stark_map(state, fields[0] * FIELD)["stark_shift_GHz"] / GHZ_PER_EV / HARTREE_EV
    if state.mu:  # no digits are lost to the energy of the shell
        close(shift, 1.5 * state.n * state.mu * fields[0], 1e-9 * state.n)


@pytest.mark.parametrize("numbers", [(4, 1, 1), (40, 0, 0), (40, 39, 0), (200, 0, 199)])
def test_the_flux_and_the_complex_energy_give_one_width(numbers, monkeypatch):
    state = sd.State(*numbers)
    field = sd.ionization_field(state, 2e-7 / state.n**3 / ATOMIC_TIME_S) / FIELD
    widths = []
    for thin in (4, 9):
        monkeypatch.setattr(resonances, "_THIN_BARRIER", thin)
        widths.append(atomic(state, field)[1])
    assert widths[0] != widths[1]
    close(*widths, 3e-5)


@settings(max_examples=12)
@given(states(largest=250))
def test_a_state_is_followed_smoothly_until_it_dissolves(state):
    n, past = state.n, np.linspace(0, 1.45, 34) ** 2 / np.cbrt(state.n)
    fields = threshold(state) * np.append(1 - np.linspace(1, 0, 25)[:-1] ** 2, 1 + past)
    energy, width, slope = atomic(state, fields)
    alive = np.isfinite(energy).sum()
    assert np.isnan([energy[alive:], width[alive:], slope[alive:]]).all()
    assert 0.35 < width[alive - 1] * n**3 <= 0.5
    assert np.all(np.diff(width[:alive]) >= 0)
    assert width[0] == 0
    # Another state's energy would be a step of at least 3 n F that the dipole does not explain.
    step = np.diff(energy) - np.diff(fields) * (slope[1:] + slope[:-1]) / 2
    assert np.all(np.abs(step / (3 * n * fields[1:]))[: alive - 1] < 0.02)


@settings(max_examples=15)
@given(st.integers(2, 60), st.integers(0, 3), st.floats(0.01, 0.25))
def test_the_states_of_one_m_keep_their_order(n, m, scaled):
    table = sd.stark_map(n, scaled / n**4 * FIELD, m=min(m, n - 1)).dropna()
    assert np.all(np.diff(table["energy_eV"]) > 0)
    assert np.all(np.diff(table["ionization_rate_per_s"]) <= 0)


def test_a_dissolved_state_is_nan_with_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match="n=20, n1=0, m=0 has dissolved in 6000 V/cm") as caught:
        table = sd.stark_map(20, [1e300, 0, 6000], m=0).set_index(["n1", "field_V_per_cm"])
    assert [warning.filename for warning in caught] == [__file__]
    assert table.loc[(0, 6000), "energy_eV":].isna().all()
    assert table.loc[(19, 6000)].notna().all()


def test_the_table_of_a_shell():
    table = sd.stark_map(3, [100, 0])
    assert " ".join(table) == (
        "n n1 n2 mu m field_V_per_cm energy_eV stark_shift_GHz dipole_debye ionization_rate_per_s"
    )
    assert table["field_V_per_cm"].tolist() == [100, 0] * 6
    free = table[1::2]
    assert (free["energy_eV"] == -0.5 / 9 * HARTREE_EV).all()
    debye = constants.e * constants.value("Bohr radius") * constants.c / 1e-21
    close(free["dipole_debye"], -1.5 * 3 * free["mu"] * debye, 1e-9)
    assert (
        sd.stark_map(3, 100, m=-1)
        .drop(columns="m")
        .equals(sd.stark_map(3, 100, m=1).drop(columns="m"))
    )


@pytest.mark.parametrize(
    ("atom", "field", "energy"), [("Ps", 1 / 4, 1 / 2), (sd.Atom(2), 8, 4)], ids=["Ps", "Z=2"]
)
def test_other_atoms_are_rescalings(atom, field, energy):
    state = sd.State(20, 3, 1)
    own, other = sd.stark_map(state, 3600), sd.stark_map(state, 3600 * field, atom=atom)
    ratios = (other / own).loc[0, "energy_eV":]
    close(ratios, [energy, energy, energy / field, energy], 1e-9)


@pytest.mark.parametrize("rate", [1e-6, 1e6, 1e12])
def test_the_ionization_field_gives_its_rate(rate):
    state = sd.State(20, 9, -1)
    field = sd.ionization_field(state, rate, atom="Ps")
    close(sd.stark_map(state, field, atom="Ps")["ionization_rate_per_s"], rate, 1e-5)


@pytest.mark.parametrize(
    ("numbers", "share"), [((20, 4, 3), 0.6), ((20, 19, 0), 0.99), ((5, 0, 4), 0.9)]
)
def test_the_classical_map_has_the_quantized_actions(numbers, share):
    """The phase curves, integrated between the roots of their cubics by another rule."""
    state = sd.State(*numbers)
    field = share * threshold(state)
    (energy,), _, (slope,) = atomic(state, field, method="classical")

    def action(charge, sign):
        cubic = np.polynomial.Polynomial([-(state.m**2) / 4, charge, energy / 2, -sign * field / 4])
        roots = np.sort(cubic.roots().real)
        span = roots[1:] if sign > 0 else roots[:2]
        return integrate.quad(lambda x: abs(cubic(x)) ** 0.5 / x, *span, epsrel=1e-11)[0] / np.pi

    charge = optimize.newton(lambda b: action(b, 1) - state.n1 - 0.5, 0.9, tol=1e-12)
    close(action(1 - charge, -1), state.n2 + 0.5, 1e-8)
    above, below = atomic(state, field * np.array([1 + 1e-5, 1 - 1e-5]), method="classical")[0]
    close(slope, (above - below) / (2e-5 * field), 1e-6)


def test_classical_thresholds_at_large_n():
    """Banks and Leopold's downhill and circular orbits; the first is 2^10 / (3 pi)^4."""
    close(threshold(sd.State(2000, 0, 0)) * 2000**4, 2**10 / (3 * np.pi) ** 4, 5e-4)
    close(threshold(sd.State(2000, 0, 1999)) * 2000**4, 2**12 / 3**9, 5e-3)


@settings(max_examples=12)
@given(states(largest=200))
def test_the_classical_state_ends_where_the_barrier_stops_holding_the_quantum_one(state):
    limit = threshold(state)
    with pytest.warns(UserWarning, match="dissolved"):
        energy, width, _ = atomic(state, limit * np.array([0.5, 1, 1 + 1e-9]), method="classical")
    assert np.isnan(energy).tolist() == [False, False, True]
    assert width[:2].tolist() == [0, 0]
    exact, leak, _ = atomic(state, limit * np.array([0.5, 1]))
    assert np.all(np.abs(exact - energy[:2]) * state.n**3 < 0.05)
    assert 0.005 < leak[1] * state.n**3 < 0.1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sd.stark_map(20, [-1]), "fields must be 0 or more"),
        (lambda: sd.stark_map(20, [np.nan]), "fields must be 0 or more"),
        (lambda: sd.stark_map(20, []), "flat list"),
        (lambda: sd.stark_map(20, 1, m=20), "m must be from -19 to 19"),
        (lambda: sd.stark_map(sd.State(2, 0, 0), 1, m=0), "a State has its own"),
        (lambda: sd.stark_map(2000, [1, 2]), "past the limit"),
        (lambda: sd.stark_map(2, 1, method="wkb"), "quantum, classical"),
        (lambda: sd.ionization_field(sd.State(20, 0, 0), 0), "rate_per_s must be"),
        (lambda: sd.ionization_field(sd.State(20, 0, 0), 1e13), "dissolves"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
