"""`levels` and `spectrum` with the other shells, against the exact spinless results."""

import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from scipy import constants

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

V_PER_CM = constants.value("atomic unit of electric field") / 100
TESLA = constants.value("atomic unit of mag. flux density")
RYDBERG_GHZ = constants.value("Rydberg constant times c in Hz") / 1e9


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore", category=sd.RangeWarning):
        return function(*arguments, **options)


def stark_keys(labels, n):
    """n1 and |m|. Only the stretched states keep a j in a strong field, and they are circular."""
    numbers = labels.str.extract(r"n1=(\d+), n2=\d+, m=-?(\d+)").astype(float)
    return list(numbers.fillna({0: 0, 1: n - 1}).astype(int).itertuples(index=False, name=None))


@pytest.mark.parametrize(("n", "field", "kelvin"), [(14, 6000, 0), (8, 5e4, 300), (8, 3.2e5, 0)])
def test_an_electric_field_alone_gives_the_exact_stark_states(n, field, kelvin):
    table = quietly(sd.levels, n, atom="H", field=field, temperature=kelvin)
    keys = stark_keys(table["label"], n)
    stark = quietly(sd.stark_map, n, [field], atom="H").set_index(["n1", "m"]).loc[keys]
    exact = quietly(sd.manifold, n, atom="H", field=field, temperature=kelvin)
    lifetimes = exact.set_index(["n1", "m"])["lifetime_s"][keys].to_numpy()
    whole = stark["energy_eV"].notna().to_numpy()
    assert table["energy_GHz"].notna().tolist() == whole.tolist() == sorted(whole, reverse=True)
    assert whole.all() == (field < 1e5)
    close(table["energy_GHz"][whole], stark["stark_shift_GHz"][whole], 0, 200 / n**3)
    close(table["lifetime_s"][whole], lifetimes[whole], 1e-3)
    close(
        (table["ionization_rate_per_s"] * lifetimes)[whole],
        (stark["ionization_rate_per_s"] * lifetimes)[whole],
        0,
        1e-3,
    )


def test_dissolved_levels_are_warned_of_and_have_no_lines_or_matrices():
    with pytest.warns(
        sd.RangeWarning, match="n=6 have dissolved in 900000 V/cm, and some in 1 more"
    ):
        table = sd.levels(6, field=[1e6, 9e5]).query("field_V_per_cm == 9e5").reset_index()
    with pytest.warns(sd.RangeWarning, match="dissolved"):
        lines = sd.spectrum(6, 1, atom="H_inf", field=9e5)
    assert lines["level"].max() == table.dropna().index.max() < table.index.max()
    assert lines.notna().all(axis=None)
    with pytest.raises(ValueError, match="dissolved"):
        sd.operators(6, field=9e5)


def test_the_zeeman_shift_opens_a_line_from_2s_within_its_shell():
    table = sd.levels(2, atom="H", magnetic_field=300)
    metastable = table.index[table["label"] == "2s₁/₂"]
    close(table["lifetime_s"][metastable], 0.017, 0.02)
    lines = sd.spectrum(2, 2, atom="H", magnetic_field=300, level=metastable)
    close(
        lines.groupby("level")["rate_per_s"].sum() + 8.22, 1 / table["lifetime_s"][metastable], 0.01
    )


@pytest.mark.parametrize(("atom", "sign"), [("H", 1), ("anti-H", -1)])
def test_a_circular_state_lives_longer_with_its_moment_along_the_field(atom, sign):
    """Its one line has the frequency of no field, plus or minus Larmor's."""
    n, tesla = 12, 5
    table = sd.levels(n, atom=atom, magnetic_field=tesla).set_index("m_j")
    larmor = tesla * constants.value("Bohr magneton in Hz/T") / 1e9
    ratio = larmor / (RYDBERG_GHZ * (1 / (n - 1) ** 2 - 1 / n**2))
    computed = table["lifetime_s"][-sign * (n - 0.5)] / table["lifetime_s"][sign * (n - 0.5)]
    close(computed, ((1 + ratio) / (1 - ratio)) ** 3, 3e-4)


@pytest.mark.parametrize(
    ("n", "lower", "beta", "photon_m", "rydbergs", "squared"),
    [(2, 1, 0.00511, "sigma-", 0.740352, 0.556877), (3, 2, 0.00503, "sigma-", 0.130871, 9.16295)],
)
def test_published_lines_in_a_strong_magnetic_field(n, lower, beta, photon_m, rydbergs, squared):
    """Schimeczek and Wunner's h2db (2014), between circular states. A small charge hides spin."""
    charge = 0.01
    options = {"atom": sd.Atom(charge), "magnetic_field": 2 * beta * TESLA * charge**2}
    circular = sd.levels(n, **options)["m_j"].idxmin()
    (line,) = sd.spectrum(n, lower, level=circular, **options).itertuples()
    assert line.polarization == photon_m
    close(constants.c / line.wavelength_nm / RYDBERG_GHZ / charge**2, rydbergs, 0, 2e-6)
    close((line.dipole_ea0 * charge) ** 2, squared, 1e-5)


def test_lines_in_an_electric_field_are_those_of_transitions():
    options = {"atom": sd.Atom(0.01), "field": 0.4}  # as 400 kV/cm is to hydrogen
    lines = sd.spectrum(5, 3, **options).query("label == 'n1=1, n2=2, m=1' and dipole_ea0 > 1e-3")
    lines = lines[lines["level"] == lines["level"].min()].sort_values(["dipole_ea0"])
    expected = quietly(sd.transitions, sd.State(5, 1, 1), 3, **options).sort_values("dipole_ea0")
    for column in ("dipole_ea0", "rate_per_s", "wavelength_nm"):
        close(lines[column], expected[column], 1e-5)


def test_the_lines_into_dissolved_levels_are_no_share_of_a_levels_decay():
    table = quietly(sd.levels, 3, field=2e7).dropna()
    lines = pd.concat(
        [quietly(sd.spectrum, 3, lower, atom="H_inf", field=2e7) for lower in (1, 2, 3)]
    )
    missing = table["radiative_rate_per_s"] - lines.groupby("level")["rate_per_s"].sum()
    assert (missing * table["lifetime_s"]).between(0, 1e-7).all()


def test_a_line_runs_downward_where_a_field_makes_shells_overlap():
    options = {"atom": "H", "field": 1.5e6}
    lines = sd.spectrum(5, 4, **options)
    first, second = (
        sd.levels(n, **options).loc[lines[c]] for n, c in [(5, "level"), (4, "level_final")]
    )
    gap = lines.attrs["unshifted_GHz"] + first["energy_GHz"].to_numpy() - second["energy_GHz"]
    assert (gap < 0).any()
    close(constants.c / lines["wavelength_nm"], abs(gap), 1e-9)
    close(lines["shift_GHz"] + lines.attrs["unshifted_GHz"], abs(gap), 1e-9)
    lost_m = np.sign(gap) * (first["m_j"].to_numpy() - second["m_j"])
    assert (lines["polarization"].cat.codes - 1).tolist() == lost_m.tolist()


def test_the_rows_of_an_interpolated_map_are_those_of_levels(monkeypatch):
    monkeypatch.setattr("starkdecay._physics.levels.lines._VECTOR_ELEMENTS_AT_ONCE", 1000)
    options = {"atom": "H", "magnetic_field": np.linspace(10, 100, 40)}
    lines, table = sd.spectrum(5, 1, **options), sd.levels(5, **options)
    table["level"] = table.groupby("magnetic_field_T").cumcount()
    both = lines.merge(table, on=["magnetic_field_T", "level", "label"])
    assert len(both) == len(lines)
    close(2e9 * np.pi * both["width_GHz"], 1 / both["lifetime_s"], 1e-13)


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_a_slight_tilt_changes_little(atom):
    """These fields move the rates by a few per cent, and what is left is of second order."""
    n = 8
    fields = {
        "atom": atom,
        "field": 1e4 / (1 + 3 * (atom == "Ps")),
        "magnetic_field": 8 if atom == "H" else 1,
    }
    parallel, tilted = (sd.levels(n, angle=angle, **fields) for angle in (0, 1e-3))
    for column in ("radiative_rate_per_s", "annihilation_rate_per_s"):
        close(np.sort(tilted[column]), np.sort(parallel[column]), 3e-3, 10)
    close(tilted["energy_GHz"], parallel["energy_GHz"], 0, 1e-3 * parallel["energy_GHz"].max())
