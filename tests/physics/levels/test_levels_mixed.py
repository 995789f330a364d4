"""`levels` in strong fields: its values, and long maps against single calls."""

import numpy as np
import pytest
from helpers.support import close
from references import magnetic as reference_magnetic
from scipy import constants

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

V_PER_CM = constants.value("atomic unit of electric field") / 100
TESLA = constants.value("atomic unit of mag. flux density")
HARTREE_GHZ = constants.value("hartree-hertz relationship") / 1e9
SPIN_G = -constants.value("electron g factor")
SINGLET_PER_S = 7990.9e6


def spinless(n, volts, tesla):
    """Hydrogen's orbital energies and rates for each m. A small charge hides the fine structure."""
    z = 1e-3
    table = sd.levels(n, atom=sd.Atom(z), field=volts * z**3, magnetic_field=tesla * z**2)
    energy = table["energy_GHz"] / z**2 - SPIN_G / 4 * tesla / TESLA * HARTREE_GHZ
    rate = table["radiative_rate_per_s"] / z**4
    return table.assign(m=table["m_j"] - 0.5, energy=energy, rate=rate)


def rates_by_m(table):
    return 1 / table.sort_values(["m_j", "lifetime_s"])["lifetime_s"].to_numpy()


# From all the levels of a box, on a grid in the root of r. For each m, the shell's highest level.
ON_A_GRID = {
    (30, 0, 1): {
        -29: (-393.474998, 390.602398),
        29: (418.307207, 541.057046),
        10: (167.073531, 3743.48477),
        0: (29.0974655, 35082.4),
    },
    (30, 0, 3): {
        -29: (-1108.81077, 304.973341),
        29: (1326.53585, 782.371148),
        10: (653.957513, 4293.02501),
    },
    (10, 3000, 20): {
        -9: (-2455.34679, 107102.144),
        9: (2583.30138, 133079.45),
        2: (1008.19161, 671669.381),
        0: (534.75879, 2441078.71),
    },
}


@pytest.mark.parametrize(("n", "volts", "tesla"), ON_A_GRID)
def test_a_calculation_on_a_grid(n, volts, tesla):
    table = spinless(n, volts, tesla)
    for m, (ghz, rate) in ON_A_GRID[n, volts, tesla].items():
        level = table.loc[(table.loc[table["m"] == m, "energy"] - ghz).abs().idxmin()]
        close(level["energy"], ghz, 0, 1e-8 * HARTREE_GHZ / (2 * n * n))
        close(level["rate"], rate, 3e-5)


@pytest.mark.parametrize(("tesla", "rate"), [(30, 0.0501), (100, 1.857), (1000, 1875)])
def test_2s_emits_within_its_shell(tesla, rate):
    """Two photons go as the sixth power of the charge, so the small one hides them too."""
    close(spinless(2, 0, tesla)["rate"].min(), rate, 1e-3)


@pytest.mark.parametrize(("atom", "charge", "mass"), [("D", 1, 3670.483), ("He+", 2, 7294.2995)])
def test_another_atom_is_the_fixed_core_in_scaled_fields(atom, charge, mass):
    """The circular states, which spin only shifts. The core's own current lessens the Larmor term.

    Its diamagnetic term has the square of that factor, and the centre of mass's kinetic energy.
    """
    n, volts, tesla = 4, 3e5 * charge**3, 1500 * charge**2
    reduced, dipole = mass / (mass + 1), (mass + charge) / (mass + 1)
    hartree, bohr = reduced * charge**2, 1 / (reduced * charge)
    larmor = reduced * (1 - charge / mass**2) * tesla / TESLA / 2
    squeeze = reduced * larmor**2 / 2 + (dipole * tesla / TESLA) ** 2 / (2 * (mass + 1))
    electric = dipole * volts / V_PER_CM * bohr / hartree
    slow = reference_magnetic.Atom(
        n, electric, np.sqrt(8 * squeeze / hartree) * bohr, orders=(n - 2, n - 1)
    )
    slow.magnetic = 2 * larmor / hartree
    table = sd.levels(n, atom=atom, field=volts, magnetic_field=tesla).set_index("m_j")
    for sign in (1, -1):
        m, level = sign * (n - 1), table.loc[sign * (n - 0.5)]
        spin = sign * (SPIN_G / 4 - (charge * constants.alpha) ** 2 / (4 * n + 2)) * tesla / TESLA
        energy = (slow.energies(m) + 0.5 / n**2) * hartree + spin
        close(level["energy_GHz"], energy * HARTREE_GHZ, 0, 0.25 * charge**4)  # fine structure
        rate = slow.rates(m) * hartree**3 * (dipole * bohr) ** 2
        close(level["radiative_rate_per_s"], rate, 1e-6)


def test_positronium_in_940_tesla_radiates_and_annihilates_as_the_slow_reference_does():
    """Its units are half of a hartree and two bohr, and it has no orbital Zeeman term."""
    n, tesla = 3, 940
    slow = reference_magnetic.Atom(n, 0, 4 * tesla / TESLA, scale=1.7)
    slow.magnetic = 0
    table = sd.levels(n, atom="Ps", magnetic_field=tesla)
    expected = np.concatenate([slow.rates(m) / 2 for m in range(1 - n, n)]).repeat(4)
    close(np.sort(table["radiative_rate_per_s"]), np.sort(expected), 1e-3)

    # The field shares the singlet equally between two levels of each orbit.
    densities = np.sort(np.pi * slow.densities_at_contact())[1:]
    expected = (SINGLET_PER_S + 7.0404e6) / 2 * densities
    computed = np.sort(table["annihilation_rate_per_s"])[-4:].reshape(2, 2).mean(axis=1)
    close(computed, expected, 1e-3)
    assert abs(densities.sum() * n**3 - 1) > 0.1


def test_antihydrogen_mirrors_hydrogen_and_a_reversed_field_changes_nothing():
    fields = {"field": 1e5, "magnetic_field": 800}
    atom = sd.levels(5, atom="H", **fields)
    anti = sd.levels(5, atom="anti-H", angle=180, **fields)
    close(anti["m_j"], -atom["m_j"], 0)
    for column in ("energy_GHz", "lifetime_s"):
        close(anti[column], atom[column], 1e-9)


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_a_weak_magnetic_field_leaves_the_levels_of_an_electric_one(atom):
    options = {"atom": atom, "field": 1e5 / (1 + 3 * (atom == "Ps"))}
    alone, both = (sd.levels(6, magnetic_field=tesla, **options) for tesla in (0, 1e-9))
    close(rates_by_m(both), rates_by_m(alone), 1e-4)
    close(both["energy_GHz"], alone["energy_GHz"], 0, 1e-8 * HARTREE_GHZ / 72)


@pytest.mark.parametrize(
    ("n", "atom", "scanned", "values", "other"),
    [
        (5, "H", "magnetic_field", np.linspace(0, 930, 80), {}),
        (3, "Ps", "magnetic_field", np.linspace(1, 900, 80), {"field": 1e3}),
        (5, "anti-H", "field", np.linspace(0, 2e5, 80), {"magnetic_field": 30}),
        (2, "H", "field", np.linspace(0, 10, 80), {"magnetic_field": 300}),
        (3, "Ps", "field", np.linspace(0, 8e5, 80), {}),
    ],
)
def test_a_scan_gives_what_single_calls_do(n, atom, scanned, values, other):
    scan = sd.levels(n, atom=atom, **{scanned: values}, **other)
    for value in values[[1, 23, 74]]:
        single = sd.levels(n, atom=atom, **{scanned: value}, **other)
        rows = scan[scan.iloc[:, 0] == value]
        close(rates_by_m(rows), rates_by_m(single), 1e-4)
        close(rows["energy_GHz"], single["energy_GHz"], 0, 1e-7 * HARTREE_GHZ / (4 * n * n))


def test_each_pair_of_two_lists_gets_its_own_model():
    """No field, the series, each field alone, both, and both where the shell ionizes."""
    volts, teslas = [3e7, 0, 1, 1e6], [0, 5e3]
    table = sd.levels(2, field=volts, magnetic_field=teslas)
    for (field, tesla), rows in table.groupby(["field_V_per_cm", "magnetic_field_T"]):
        close(rates_by_m(rows), rates_by_m(sd.levels(2, field=field, magnetic_field=tesla)), 1e-5)
        assert (rows["ionization_rate_per_s"].min() > 1e6) == (field == 3e7)


def test_a_map_through_dissolving_has_no_negative_rate():
    with pytest.warns(sd.RangeWarning, match="dissolved"):
        table = sd.levels(12, atom="H", field=np.linspace(0, 6e4, 16))
    assert (table["radiative_rate_per_s"].dropna() >= 0).all()
