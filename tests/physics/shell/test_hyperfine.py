"""Hyperfine structure against measured intervals and Breit and Rabi's formula."""

import math
import pickle

import numpy as np
import pytest
from helpers.support import close
from scipy import constants

import starkdecay as sd
from starkdecay._core.atom_records import RECORDS
from starkdecay._physics.shell import hyperfine

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the muon's")

MAGNETON_MHZ = constants.value("Bohr magneton in Hz/T") / 1e6
G_SPIN = -constants.value("electron g factor")
PROTON = constants.value("proton-electron mass ratio")


def energies_mhz(n, atom):
    return 1e3 * sd.levels(n, atom=atom, hyperfine=True).groupby("label")["energy_GHz"].first()


def interval_mhz(n, atom, level):
    return np.ptp(energies_mhz(n, atom).filter(like=level))


@pytest.mark.parametrize(
    ("atom", "n", "measured", "hertz"),
    [
        ("H", 1, 1420.405751768, 1e-3),  # an input: Hellwig and others (1970)
        ("D", 1, 327.3843525222, 1e-3),  # an input: Wineland and Ramsey (1972)
        ("H", 2, 177.5568343, 50),  # Kolachevsky and others (2009)
        ("anti-H", 2, 177.5568343, 50),
        ("D", 2, 40.924454, 20),  # Kolachevsky and others (2004)
        ("Mu", 1, 4463.302776, 45e3),  # Liu and others (1999)
    ],
)
def test_the_s_intervals(atom, n, measured, hertz):
    """Hydrogen's 2s is measured to 7 Hz. QED's change with n is 230 Hz of it, and recoil's 20."""
    close(interval_mhz(n, atom, "s"), measured, 0, hertz / 1e6)


@pytest.mark.parametrize(("atom", "structure_ppm"), [("H", -33), ("D", 138)])
def test_the_measured_interval_leaves_the_known_nuclear_structure(atom, structure_ppm):
    """An error in Fermi's term would hide in it. It also holds 7 ppm of higher orders of QED."""
    close(1e6 * hyperfine._nuclear_correction(RECORDS[atom]), structure_ppm, 0, 8)


def test_a_record_with_a_negative_moment_has_its_measured_interval_too(monkeypatch):
    monkeypatch.setitem(RECORDS, "H", RECORDS["H"]._replace(moment=-RECORDS["H"].moment))
    energies = energies_mhz(1, "H")
    close(energies["1s₁/₂, F=0"] - energies["1s₁/₂, F=1"], 1420.405751768, 1e-12)


def test_hydrogens_lamb_shift_line():
    # Bezginov and others (2019).
    lines = sd.spectrum(2, 2, atom="H", hyperfine=True).query("label == '2s₁/₂, F=0'")
    assert lines["label_final"].tolist() == ["2p₁/₂, F=1"] * 3
    close(1e3 * lines["shift_GHz"], 909.8717, 0, 0.1)


def test_muoniums_lamb_shift_lines():
    # As calculated by Mu-MASS (2022).
    lines = sd.spectrum(2, 2, atom="Mu", hyperfine=True).query("label.str.startswith('2s')")
    shifts = 1e3 * lines.groupby(["label", "label_final"])["shift_GHz"].first()
    pairs = [(f"2s₁/₂, F={a}", f"2p₁/₂, F={b}") for a, b in [(0, 1), (1, 0), (1, 1)]]
    assert shifts.index.tolist() == pairs
    close(shifts, [582.5, 1326.4, 1140.5], 0, 0.2)


@pytest.mark.parametrize(("n", "l", "letter"), [(2, 1, "p"), (5, 3, "f"), (9, 7, "k")])
def test_any_level_has_the_textbook_constant_but_for_the_anomaly_and_recoil(n, l, letter):
    """Bethe and Salpeter's A, which falls as 1 / (n^3 (2l + 1) j (j + 1))."""
    energies = energies_mhz(n, "D").filter(like=f"{n}{letter}").sort_values()
    contact = 327.384 / 1.5 * 0.75 / n**3
    for j, part in [(l - 0.5, energies[: 2 + (l > 1)]), (l + 0.5, energies[-3:])]:
        f = np.arange(abs(j - 1), j + 1.5)
        close(np.diff(part), f[1:] * contact / ((2 * l + 1) * j * (j + 1)), 3e-3)


@pytest.mark.parametrize(
    ("atom", "core", "spin", "sign", "binding_ppm", "shielding_ppm"),
    [  # CODATA's ratios of the bound g factors to the free ones
        ("H", "proton", 0.5, 1, 17.7054, 17.7354),
        ("anti-H", "proton", 0.5, -1, 17.7054, 17.7354),
        ("D", "deuteron", 1, 1, 17.7126, 17.7461),
        ("Mu", "muon", 0.5, 1, 17.591, 17.622),
    ],
)
@pytest.mark.parametrize("tesla", [0.003, 0.05, 1])
def test_breit_and_rabis_formula(atom, core, spin, sign, binding_ppm, shielding_ppm, tesla):
    free, table = (sd.levels(1, atom=atom, magnetic_field=b, hyperfine=True) for b in (0, tesla))
    interval = 1e3 * np.ptp(free["energy_GHz"])
    g_core = abs(constants.value(f"{core} mag. mom. to Bohr magneton ratio")) / spin
    g_core *= 1 - shielding_ppm / 1e6
    x = (G_SPIN * (1 - binding_ppm / 1e6) + g_core) * MAGNETON_MHZ * tesla / interval
    m = sign * table["m_f"]
    upper = ~m.duplicated(keep="last")
    root = np.where(abs(m) > spin, 1 + np.sign(m) * x, np.sqrt(1 + 2 * m * x / (spin + 0.5) + x**2))
    expected = np.where(upper, 1, -1) * interval / 2 * root - g_core * MAGNETON_MHZ * tesla * m
    energies = 1e3 * table["energy_GHz"]
    close(energies - energies.mean(), expected - expected.mean(), 0, 2e-5)
    assert table["m_j"].isna().all()


def test_2s_crosses_2p_twice():
    teslas = np.linspace(0.05, 0.065, 151)
    table = sd.levels(2, atom="H", magnetic_field=teslas, hyperfine=True)
    energies = table.set_index(["label", "m_f"]).sort_index(kind="stable")["energy_GHz"]
    # An electric field across B joins these, and leaves the proton's spin alone.
    pairs = [(("2s₁/₂, F=0", 0), ("2p₁/₂, F=1", 1)), (("2s₁/₂, F=1", -1), ("2p₁/₂, F=1", 0))]
    gaps = [energies[p].to_numpy() - energies[s].to_numpy() for s, p in pairs]
    close([np.interp(0, gap, teslas) for gap in gaps], [0.0538, 0.0605], 0, 1.5e-4)


def test_an_atom_may_be_given_its_cores_spin_and_moment():
    fields = {"field": 20, "magnetic_field": 0.01, "angle": 40, "hyperfine": True}
    expected = sd.levels(2, atom="H", **fields)
    for atom in (sd.Atom(1, PROTON), sd.Atom(1, PROTON, spin=0.5, moment=2.79284734463)):
        assert sd.levels(2, atom=atom, **fields).equals(expected)
    assert sd.levels(2, atom=atom).equals(sd.levels(2, atom="H"))
    assert sd.Atom(**sd.levels(1, atom=atom).attrs["atom"]) == atom

    # A negative moment puts the largest F lowest.
    table = sd.levels(3, atom=sd.Atom(4, 16424, spin=1.5, moment=-1.177), hyperfine=True)
    assert len(table) == 4 * 18
    names = table["label"][table["label"].str.startswith("3d₅")].unique()
    assert names.tolist() == [f"3d₅/₂, F={f}" for f in (4, 3, 2, 1)]


def test_an_atom_pickled_before_it_had_a_spin():
    atom = pickle.loads(
        b"ccopy_reg\n_reconstructor\n(cstarkdecay._atom\nAtom\nc__builtin__\nobject\nNtR"
        b"(dVcharge\nI2\nsVmass\nF5000.0\nsb."
    )
    assert {atom, sd.Atom(2, 5000.0)} == {atom}
    assert repr(atom) == "Atom(charge=2, mass=5000.0)"
    assert len(sd.levels(2, atom=atom)) == 8


@pytest.mark.parametrize(
    ("core", "message"),
    [
        ({"spin": 0.5}, "both the core's spin and its moment"),
        ({"spin": 0.7, "moment": 1}, "multiple of 1/2"),
        ({"spin": 0, "moment": 0}, "spin must be from 0.5"),
        ({"spin": 1, "moment": math.nan}, "moment, in nuclear magnetons, must be"),
        ({"mass": 1, "spin": 0.5, "moment": 1}, "positronium"),
    ],
)
def test_a_bad_spin_or_moment_is_refused(core, message):
    with pytest.raises(ValueError, match=message):
        sd.Atom(**core)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (2, {}, "H_inf has a core with no spin"),
        (2, {"atom": "He+"}, r"He\+ has a core with no spin"),
        (2, {"atom": "Ps"}, "always have both spins"),
        (2, {"atom": sd.Atom(3, 12_000)}, "was given no spin"),
        (
            30,
            {"atom": "D", "field": 1, "magnetic_field": 1, "angle": 9},
            "with hyperfine structure",
        ),
    ],
)
def test_what_has_no_hyperfine_levels_is_refused(n, options, message):
    with pytest.raises(ValueError, match=message):
        sd.levels(n, hyperfine=True, **options)
