"""`spectrum` against tabulated coefficients, the classic patterns, and its sum rules."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from scipy import constants

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the muon's")

MAGNETON_GHZ = constants.value("Bohr magneton in Hz/T") / 1e9
DIPOLE_GHZ = constants.e * constants.value("Bohr radius") * 100 / constants.h / 1e9  # per V/cm
STOKES = ["stokes_i", "stokes_q", "stokes_u", "stokes_v"]


def components(lines, unit):
    """The Stokes parameters, summed over the lines whose shifts round to one multiple of `unit`."""
    return lines.groupby((lines["shift_GHz"] / unit).round().astype(int))[STOKES].sum()


def test_nists_coefficients_of_balmer_alpha():
    """Wiese and Fuhr's multiplets, shared among the j by the rule of Ornstein and Burger."""
    rates = sd.spectrum(3, 2, atom="H").groupby(["label", "label_final", "level"])["rate_per_s"]
    expected = {
        ("3p₁/₂", "2s₁/₂"): 2.2449e7,
        ("3p₃/₂", "2s₁/₂"): 2.2449e7,
        ("3d₅/₂", "2p₃/₂"): 6.4651e7,
        ("3d₃/₂", "2p₁/₂"): 6.4651e7 * 5 / 6,
        ("3d₃/₂", "2p₃/₂"): 6.4651e7 / 6,
    }
    for pair, coefficient in expected.items():
        close(rates.sum()[pair], coefficient, 1e-4)
    close(rates.sum()["3s₁/₂", "2p₃/₂"], 2 * rates.sum()["3s₁/₂", "2p₁/₂"], 1e-4)
    assert len(rates.sum().droplevel("level").index.unique()) == 7


def test_nists_intervals_of_balmer_alpha():
    per_cm = {"2s₁/₂": 82258.9543992821, "2p₁/₂": 82258.9191133, "2p₃/₂": 82259.2850014}
    per_cm |= {"3s₁/₂": 97492.221701, "3p₁/₂": 97492.2112, "3p₃/₂": 97492.319611}
    per_cm |= {"3d₃/₂": 97492.319433, "3d₅/₂": 97492.355566}
    lines = sd.spectrum(3, 2, atom="H")
    expected = lines["label"].map(per_cm) - lines["label_final"].map(per_cm)
    close(1e7 / lines["wavelength_nm"], expected, 0, 2e6 / constants.c / 100)  # 2 MHz
    frequency = constants.c / lines["wavelength_nm"]
    close(frequency - lines["shift_GHz"], lines.attrs["unshifted_GHz"], 1e-12)


def test_the_columns():
    plain = ["level", "level_final", "label", "label_final", "wavelength_nm", "shift_GHz"]
    plain += ["width_GHz", "dipole_ea0", "rate_per_s"]
    assert list(sd.spectrum(2, 1, atom="H")) == [*plain, "polarization"]
    columns = list(sd.spectrum(2, 1, atom="H", field=[1], view=(0, 0)))
    assert columns == ["field_V_per_cm", *plain, *STOKES, "polarization"]


def test_it_warns_if_no_atom_is_named_and_keeps_the_fixed_nucleus():
    with pytest.warns(UserWarning, match="no atom was named"):
        unnamed = sd.spectrum(3, 2)
    assert unnamed.equals(sd.spectrum(3, 2, atom="H_inf"))
    close(unnamed["wavelength_nm"], 656.11, 0, 0.02)


def test_levels_that_no_line_joins_give_an_empty_table():
    options = {"atom": "H", "magnetic_field": 100, "view": (0, 0)}
    lines = sd.spectrum(3, 2, level=0, level_final=7, **options)
    assert lines.empty and list(lines) == list(sd.spectrum(3, 2, **options))


def test_a_line_has_einsteins_coefficient_and_both_widths():
    lines = sd.spectrum(3, 2, atom="He+", field=3e4, magnetic_field=1, angle=50)
    omega = 2e9 * math.pi * constants.c / lines["wavelength_nm"]
    dipole = lines["dipole_ea0"] * constants.e * constants.value("Bohr radius")
    einstein = (omega / constants.c) ** 3 * dipole**2 / (3 * math.pi * constants.epsilon_0)
    close(lines["rate_per_s"], einstein / constants.hbar, 4 * constants.alpha**2 * 2)

    upper, lower = (sd.levels(n, atom="He+", field=3e4, magnetic_field=1, angle=50) for n in (3, 2))
    upper, lower = upper.loc[lines["level"]], lower.loc[lines["level_final"]]
    rates = 1 / upper["lifetime_s"].to_numpy() + 1 / lower["lifetime_s"].to_numpy()
    close(lines["width_GHz"], rates / (2e9 * math.pi), 1e-12)
    close(lines["shift_GHz"], upper["energy_GHz"].to_numpy() - lower["energy_GHz"], 1e-12)
    assert lines["label_final"].tolist() == lower["label"].tolist()


def test_schroedingers_stark_intensities():
    """A small charge has next to no fine structure. Across the field, pi is along the meridian."""
    charge, field = 0.001, 1e-5
    lines = sd.spectrum(3, 2, atom=sd.Atom(charge), field=field, view=(90, 30))
    computed = components(lines, 1.5 * DIPOLE_GHZ * field / charge)
    steps = np.array([0, 1, 2, 3, 4, 5, 6, 8])
    for side in (computed.loc[steps], computed.loc[-steps]):
        intensities = 5490 * side["stokes_i"] / side["stokes_i"][0]
        close(intensities, [5490, 1936, 729, 2304, 1681, 16, 18, 1], 3e-3)
        close(side["stokes_q"] / side["stokes_i"], [-1, -1, 1, 1, 1, -1, -1, 1], 3e-3)


@pytest.mark.parametrize(("atom", "sense"), [("H", 1), ("anti-H", -1)])
@pytest.mark.parametrize("angle", [0, 60, 180, -110])
def test_the_normal_zeeman_triplet_turns_as_the_charge_does(atom, sense, angle):
    """Lorentz's electron circles anticlockwise about B, and is faster in that sense."""
    tesla, options = 40, {"atom": atom, "angle": angle}
    along = (abs(angle), 0 if angle >= 0 else 180)
    against = (180 - along[0], 180 - along[1])

    def triplet(view):
        lines = sd.spectrum(2, 1, magnetic_field=tesla, view=view, **options)
        return components(lines, MAGNETON_GHZ * tesla).loc[[-1, 0, 1]]

    for view, side in [(along, sense), (against, -sense)]:
        computed = triplet(view)
        close((computed["stokes_v"] / computed["stokes_i"])[[-1, 1]], [-side, side], 1e-3)
        assert computed["stokes_i"][0] < 1e-3 * computed["stokes_i"][1]

    # Seen from +y, z is up and +x is to the left: B lies `angle` anticlockwise from the meridian.
    computed = triplet((90, 90))
    close(computed["stokes_i"] / computed["stokes_i"][0], [0.5, 1, 0.5], 3e-3)
    linear = (computed["stokes_q"] + 1j * computed["stokes_u"]) / computed["stokes_i"]
    close(linear, np.array([-1, 1, -1]) * np.exp(2j * math.radians(angle)), 1e-3)


def test_the_anomalous_zeeman_pattern_of_lyman_alpha():
    """That of sodium's D lines: shifts in thirds of Lorentz's, and whole-number strengths."""
    both = sd.spectrum(2, 1, atom="H", magnetic_field=[0, 1e-5], view=(90, 0))
    free, split = (part for _, part in both.groupby("magnetic_field_T"))
    centres = split["label"].map(free.groupby("label")["shift_GHz"].first())
    thirds = 3 * (split["shift_GHz"] - centres) / (MAGNETON_GHZ * 1e-5)
    close(thirds, thirds.round(), 1e-2)
    computed = split.assign(thirds=thirds.round()).sort_values(["label", "thirds"])
    assert computed["thirds"].tolist() == [-4, -2, 2, 4, -5, -3, -1, 1, 3, 5]
    close(
        4 * computed["stokes_i"] / computed["stokes_i"].max(), [2, 2, 2, 2, 1, 3, 4, 4, 3, 1], 1e-4
    )
    hands = [-1, 0, 0, 1, -1, -1, 0, 0, 1, 1]
    assert (computed["polarization"].cat.codes - 1).tolist() == hands

    along = sd.spectrum(2, 1, atom="H", magnetic_field=1e-5, view=(0, 0))
    along = along.sort_values(["label", "shift_GHz"])
    close(along["stokes_v"], hands * along["stokes_i"], 1e-12)


@pytest.mark.parametrize("angle", [0, 70])
def test_stokes_i_over_all_directions_is_the_rate(angle):
    """I is of second degree in the direction, so the six axes integrate it exactly."""
    fields = {"atom": "D", "field": 2e3, "magnetic_field": 0.3, "angle": angle}
    views = [(0, 0), (180, 0), (90, 0), (90, 90), (90, 180), (90, 270)]
    tables = [sd.spectrum(3, 2, view=view, **fields) for view in views]
    close(4 * math.pi / 6 * sum(t["stokes_i"] for t in tables), tables[0]["rate_per_s"], 1e-12)
    slanted = sd.spectrum(3, 2, view=(35, 200), **fields)
    close(np.linalg.norm(slanted[STOKES[1:]], axis=1), slanted["stokes_i"], 1e-12)


@pytest.mark.parametrize(
    ("n", "options", "tolerance"),
    [
        (5, {"atom": "Ps"}, 1e-7),
        (4, {"atom": "Mu", "hyperfine": True}, 1e-7),
        # The levels of n=3 overlap here, and those of n=2 at their crossing.
        (4, {"atom": "H", "field": 2}, 1e-7),
        (3, {"atom": "H", "field": 8, "magnetic_field": 0.0575, "angle": 90}, 1e-5),
        # In these fields the other shells count.
        (3, {"atom": "H", "field": 1.6e7}, 1e-4),  # every level ionizes, and none has dissolved
        (4, {"atom": "anti-H", "field": 1e5, "magnetic_field": 400, "angle": 180}, 1e-5),
        (3, {"atom": "Ps", "magnetic_field": 400}, 1e-5),
        (3, {"atom": "H", "magnetic_field": 4000, "hyperfine": True}, 2e-5),
        (4, {"atom": "D", "field": 4e4, "magnetic_field": 2, "angle": 70}, 1e-4),
    ],
)
def test_a_levels_lines_add_up_to_its_radiative_rate(n, options, tolerance):
    lines = pd.concat([sd.spectrum(n, lower, **options) for lower in range(1, n + 1)])
    expected = sd.levels(n, **options)["radiative_rate_per_s"]
    close(lines.groupby("level")["rate_per_s"].sum(), expected, tolerance)


def test_either_shell_may_come_first():
    options = {
        "atom": "Ps",
        "field": [0, 900],
        "magnetic_field": 0.1,
        "angle": 130,
        "view": (20, 70),
    }
    down, up = sd.spectrum(4, 2, **options), sd.spectrum(2, 4, **options)
    names = {"level": "level_final", "label": "label_final"}
    swapped = up.rename(columns=names | {new: old for old, new in names.items()})[list(down)]
    order = ["field_V_per_cm", "level", "level_final"]
    pd.testing.assert_frame_equal(swapped.sort_values(order, ignore_index=True), down)
    assert up.equals(up.sort_values(order))


def test_the_microwave_lines_of_one_shell():
    lines = sd.spectrum(2, 2, atom="H").groupby(["label", "label_final"])
    assert list(lines.groups) == [("2p₃/₂", "2s₁/₂"), ("2s₁/₂", "2p₁/₂")]
    close(lines["shift_GHz"].mean(), [9.9112, 1.05783], 1e-4)
    close(lines["width_GHz"].mean(), 6.2649e8 / (2e9 * math.pi), 1e-4)
    # <2s| r |2p> is 3 sqrt(3) in size, and the two j take their shares of it.
    close(lines["dipole_ea0"].agg(lambda d: (d**2).sum()), [36, 18], 2e-3)
    assert sd.spectrum(1, 1, atom="H", hyperfine=True).empty


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (sd.Spherical(3, 2, 1), sd.Spherical(3, 1, 0)),
        (sd.State(3, 1, 1), sd.State(3, 1, 0)),
        (sd.State(3, 0, 1), sd.Spherical(3, 2, 0)),
    ],
)
def test_a_spinless_line_within_a_shell_is_the_same_from_either_end(upper, lower):
    down, up = (sd.transitions(*ends, atom="H") for ends in [(upper, lower), (lower, upper)])
    assert down["polarization"].item() == up["polarization"].item() == "sigma+"
    close(up["dipole_ea0"], down["dipole_ea0"], 1e-12)


def test_a_map_is_its_single_fields_in_turn(monkeypatch):
    monkeypatch.setattr("starkdecay._physics.levels.lines._VECTOR_ELEMENTS_AT_ONCE", 1000)
    volts, teslas = [300, 0, 20], ["0 G", "200 G"]
    options = {"atom": "anti-H", "angle": -140, "view": (50, 10)}
    table = sd.spectrum(3, 2, field=volts, magnetic_field=teslas, **options)
    singles = [
        sd.spectrum(3, 2, field=[f], magnetic_field=[b], **options) for f in volts for b in teslas
    ]
    pd.testing.assert_frame_equal(table, pd.concat(singles, ignore_index=True), atol=1e-3)
    is_tilted = table["field_V_per_cm"] * table["magnetic_field_T"] > 0
    assert (table["polarization"].isna() == is_tilted).all()
    assert json.loads(json.dumps(table.attrs))["view"] == [50, 10]
    assert table.attrs["units"]["stokes_q"] == "1 / (s sr)"


def test_some_levels_are_those_rows_of_the_whole():
    options = {"atom": "H", "magnetic_field": 0.1}
    whole = sd.spectrum(5, 4, **options)
    some = sd.spectrum(5, 4, level=[49, 3], level_final=range(2, 32), **options)
    expected = whole.query("level in (3, 49) and level_final >= 2").reset_index(drop=True)
    pd.testing.assert_frame_equal(some, expected)
    assert 0 < len(some) < len(whole)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 101}, "limit of spectrum, which is n=100"),
        ({"n": 100, "n_final": 99}, "choose some levels"),
        ({"field": range(1, 20_000), "magnetic_field": 1, "angle": 5}, "limit of 2,500,000"),
        ({"n": 69, "n_final": 68}, "choose some levels"),
        ({"n_final": 2.5}, "n_final must be a whole number"),
        ({"view": 90}, "a polar angle and an azimuth"),
        ({"view": (200, 0)}, "polar angle must be from 0 to 180"),
        ({"level": 18}, "level must be from 0 to 17"),
        ({"level_final": ["2s₁/₂"]}, "level_final must be a whole number"),
        ({"hyperfine": "no"}, "True or False"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        sd.spectrum(**{"n": 3, "n_final": 2} | options)
