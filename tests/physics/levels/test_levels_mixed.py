"""`levels` in strong fields: its values, the seams between its models, and its warnings."""

import numpy as np
import pytest
from helpers.support import close
from references import magnetic as reference_magnetic
from scipy import constants

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.regimes.levels import needs_exact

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
        spin = sign * SPIN_G / 4 * tesla / TESLA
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
    found = np.sort(table["annihilation_rate_per_s"])[-4:].reshape(2, 2).mean(axis=1)
    close(found, expected, 1e-3)
    assert abs(densities.sum() * n**3 - 1) > 0.1


def test_antihydrogen_mirrors_hydrogen_and_a_reversed_field_changes_nothing():
    fields = {"field": 1e5, "magnetic_field": 800}
    atom = sd.levels(5, atom="H", **fields)
    anti = sd.levels(5, atom="anti-H", angle=180, **fields)
    close(anti["m_j"], -atom["m_j"], 0)
    for column in ("energy_GHz", "lifetime_s"):
        close(anti[column], atom[column], 1e-9)


@pytest.mark.parametrize("atom", ["H", "Ps"])
@pytest.mark.parametrize(("stark", "mixing"), [(2e-4, 0), (0, 1e-3), (2e-4, 1e-5), (1e-6, 1e-3)])
@pytest.mark.parametrize("n", [2, 6])
def test_nothing_jumps_where_the_series_gives_way_to_the_exact_states(n, stark, mixing, atom):
    species = Conditions.of(atom).species
    steps = np.array([1 - 1e-9, 1 + 1e-9])
    electric, magnetic = steps * stark / n**4, steps * mixing / n**3
    magnetic /= np.sqrt(8 * species.diamagnetism)
    assert needs_exact(n, species, electric, magnetic).tolist() == [False, True]
    volts = electric * Conditions.of(atom).scales.field_v_per_cm
    series, exact = (
        sd.levels(n, atom=atom, field=f, magnetic_field=b)
        for f, b in zip(volts, magnetic * species.magnetic_unit_t, strict=True)
    )
    close(rates_by_m(series), rates_by_m(exact), 1e-4)
    close(series["energy_GHz"], exact["energy_GHz"], 0, 1e-10 * HARTREE_GHZ / n**2)


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_a_weak_magnetic_field_leaves_the_levels_of_an_electric_one(atom):
    options = {"atom": atom, "field": 1e5 / (1 + 3 * (atom == "Ps"))}
    alone, both = (sd.levels(6, magnetic_field=tesla, **options) for tesla in (0, 1e-9))
    close(rates_by_m(both), rates_by_m(alone), 1e-4)
    close(both["energy_GHz"], alone["energy_GHz"], 0, 1e-8 * HARTREE_GHZ / 72)


@pytest.mark.parametrize(("volts", "tesla"), [(4e4, 1e-3), (300, 20), (2e4, 10)])
def test_what_a_slight_tilt_changes_is_of_second_order(volts, tesla):
    def change(scale):
        fields = {"atom": sd.Atom(0.01), "field": scale * volts / 1e6}
        fields["magnetic_field"] = scale * tesla / 1e4
        parallel, tilted = (
            np.sort(sd.levels(6, angle=angle, **fields)["lifetime_s"]) for angle in (0, 1e-4)
        )
        return np.abs(tilted / parallel - 1).max()

    assert change(1) < 2e-3
    close(change(1) / change(0.5), 4, 0.1)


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


@pytest.mark.parametrize(
    ("n", "options", "size"),
    [
        (10, {"magnetic_field": 119}, "(far|about 4)"),
        (1, {"atom": "Ps", "magnetic_field": 3e4}, "about 3"),
        (3, {"atom": "Ps", "magnetic_field": 940, "field": 1, "angle": 30}, "about 2"),
        (10, {"field": 2.8e4, "magnetic_field": 1e-3}, "about 4%"),
        (10, {"field": 4.5e4, "magnetic_field": 1e-3}, "far"),  # for want of ionization
        (5, {"magnetic_field": 280, "temperature": 3000}, "about"),
    ],
)
def test_past_the_reach_there_is_a_warning(n, options, size):
    with pytest.warns(sd.RangeWarning, match=f"may be {size}"):
        sd.levels(n, **options)


def test_past_the_inglis_teller_field_the_series_is_quiet_while_it_is_good_to_3_per_cent():
    series, exact = (sd.levels(10, field=2.5e4, magnetic_field=tesla) for tesla in (1e-9, 0))
    assert 0.02 < np.abs(rates_by_m(series) / rates_by_m(exact) - 1).max() < 0.03
