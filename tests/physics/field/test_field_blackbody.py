"""What blackbody radiation drives in a field."""

import numpy as np
import pytest
from helpers.support import close
from references import blackbody as reference_blackbody

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM as FIELD
from starkdecay._core.constants import BOLTZMANN_EV_PER_K, DIPOLE_RATE, HARTREE_EV
from starkdecay._core.state import shell_states
from starkdecay._physics.field import blackbody, drift, rates

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
FINAL = ["n_final", "n1_final", "m_final"]


def driven(state, temperature, **conditions):
    warm, cold = (sd.lifetime(state, temperature=t, **conditions) for t in (temperature, 0))
    return 1 / warm - 1 / cold


@pytest.mark.parametrize(("numbers", "field"), [((10, 7, 1), 6e4), ((9, 0, 0), 5.5e4)])
def test_the_whole_spectrum_of_a_box_gives_the_same_total(numbers, field):
    """Both states are near ionization, and the shell two above each has begun to dissolve."""
    state = sd.State(*numbers)
    energy = sd.stark_map(state, field)["energy_eV"][0] / HARTREE_EV
    spectrum = reference_blackbody.spectrum(*numbers, field / FIELD, energy, size=56, steps=12)
    close(spectrum[0] @ spectrum[1], 1.5, 1e-4)
    for kelvin in (10, 77, 300, 3000):
        kt = kelvin * BOLTZMANN_EV_PER_K / HARTREE_EV
        expected = DIPOLE_RATE * reference_blackbody.driven(spectrum, kt)
        close(driven(state, kelvin, field=field), expected, 0.01)
    assert abs(driven(state, 3000) / expected - 1) > 0.1


@pytest.mark.parametrize("numbers", [(1, 0, 0), (12, 2, 0), (40, 0, 39)])
def test_a_vanishing_field_gives_the_field_free_total(numbers):
    state = sd.State(*numbers)
    kelvin = 1e5 / state.n**2
    close(driven(state, kelvin, field=1e-9), driven(state, kelvin), 1e-8)


@pytest.mark.parametrize("field", [1e-100, 1e-300, 1e-312])
def test_no_field_is_too_small(field):
    state = sd.State(7, 2, 1)
    close(driven(state, 300, field=field), driven(state, 300), 1e-8)


def test_the_lines_are_those_of_transitions():
    state, conditions = sd.State.from_mu(14, 8, -1), {"atom": "Ps", "field": 4000}
    table = sd.branching(state, temperature=300, **conditions).dropna().set_index(FINAL)
    for n in (13, 14, 15, 18):
        lines = sd.transitions(state, n, **conditions).dropna().set_index(FINAL)
        assert set(table.query("n_final == @n").index) == set(lines.index)
        lines = lines[lines["dipole_ea0"] > 1e-3]
        rows = table.loc[lines.index]
        photons = 1 / np.expm1(lines["photon_energy_eV"] / (300 * BOLTZMANN_EV_PER_K))
        expected = lines["rate_per_s"] * (photons + (rows["process"] == "emission").to_numpy())
        close(rows["rate_per_s"], expected, 1e-6)
        close(rows["photon_energy_eV"], lines["photon_energy_eV"], 1e-9)
        assert list(rows["polarization"]) == list(lines["polarization"])
    assert set(table.query("n_final == 14")["process"]) == {"emission", "absorption"}


def test_lines_to_broad_states_are_cut_to_fit_a_smooth_total():
    state, fields = sd.State(3, 1, 1), [5.8e6, 5.9e6, 6e6]  # a state of n=5 dissolves among them
    below, total, above = (driven(state, 3000, field=field) for field in fields)
    close(total, (below + above) / 2, 1e-3)
    warm, cold = (sd.branching(state, temperature=t, field=fields[1]) for t in (3000, 0))
    close(warm["rate_per_s"].sum() - cold["rate_per_s"].sum(), total, 1e-6)
    assert warm["rate_per_s"].min() >= 0


def test_the_rest_is_ionization_once_the_higher_shells_have_dissolved():
    def rest(field):
        table = sd.shell_rates(sd.State(8, 2, 1), temperature=3000, field=field)
        return table.set_index("process").loc[["higher shells", "ionization"], "rate_per_s"]

    close(rest(1e-9), rest(0), 1e-4)
    higher, ionization = rest(5e4)
    assert higher == 0 and ionization > 2 * rest(0).sum()


def test_the_lowest_shells_warn_in_a_field_that_dissolves_the_next():
    with pytest.warns(sd.RangeWarning, match="blackbody rate of n=2 may be over 3% off"):
        sd.lifetime(sd.State(2, 1, 0), temperature=3000, field=1e7)


def test_the_lowest_shells_do_not_warn_of_radiation_that_is_negligible():
    states, field = (2, *shell_states(2)), 5e-3
    warns = [kt for kt in np.geomspace(1e-20, 0.1, 2000) if blackbody.shortfall(2, field, kt)]
    spontaneous, thermal = rates.photon_rates(*states, field, warns[0])
    assert 1e-6 < np.max(thermal / spontaneous) < 1e-4
    assert not blackbody.shortfall(3, field, 0.1) and not blackbody.shortfall(2, 9e-4, 0.1)


@pytest.mark.parametrize("quanta", [0.15, 10], ids=["cold", "hot"])
def test_the_estimates_of_the_drift_are_close_upper_bounds(quanta):
    states, field, kt = (7, *shell_states(7)), 0.025 / 7**4, quanta / 7**3
    actual = np.divide(rates.photon_rates(*states, field, kt), rates.photon_rates(*states, 0.0, kt))
    bounds = [drift.spontaneous_drift(*states, field), drift.blackbody_drift(*states, field, kt)]
    worst = np.max(np.abs(actual - 1) / bounds, axis=1)
    assert np.all((worst > 0.5) & (worst < 1.05))
