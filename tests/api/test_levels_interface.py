"""The table of `levels`, its limits and warnings, its command and its figure."""

import io
import json
import math
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers.support import ROOT, assert_refused, close

import starkdecay as sd
from starkdecay._core.species import Species
from starkdecay._figures import levels as drawing
from starkdecay._figures.render import save, styled
from starkdecay._physics.levels import limits
from starkdecay._study.stages import levels as stage

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:annihilation")

COLUMNS = [
    "energy_GHz",
    "lifetime_s",
    "radiative_rate_per_s",
    "annihilation_rate_per_s",
    "m_j",
    "label",
    "label_weight",
    "ionization_rate_per_s",
    "mean_m",
]


@pytest.mark.parametrize("atom", ["anti-H", "Ps"])
def test_a_map_is_its_single_fields_in_turn(atom):
    volts, teslas = [300, 0, 20], (0, 0.02)
    table = sd.levels(3, atom=atom, field=volts, magnetic_field=teslas, angle=40)
    assert list(table) == ["field_V_per_cm", "magnetic_field_T", *COLUMNS]
    singles = [
        sd.levels(3, atom=atom, field=f, magnetic_field=b, angle=40) for f in volts for b in teslas
    ]
    pd.testing.assert_frame_equal(table[COLUMNS], pd.concat(singles, ignore_index=True), atol=1e-6)
    is_tilted = table["field_V_per_cm"] * table["magnetic_field_T"] > 0
    assert (table["m_j"].isna() == is_tilted).all()
    assert list(sd.levels(2, magnetic_field=np.array([0.1]))) == ["magnetic_field_T", *COLUMNS]


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_a_vanishing_field_changes_nothing_at_any_angle(atom):
    """So the mirrored blocks, the solved ones and the tilted ones agree."""
    for fields, faint in [({"field": 90}, "magnetic_field"), ({"magnetic_field": 0.02}, "field")]:
        plain = sd.levels(4, atom=atom, **fields)
        for angle in (0, 70):
            table = sd.levels(4, atom=atom, angle=angle, **fields, **{faint: 1e-9})
            close(table["energy_GHz"], plain["energy_GHz"], 0, 1e-6)
            close(table["lifetime_s"], plain["lifetime_s"], 1e-5)
        names = ["m_j", "label"]
        table = sd.levels(4, atom=atom, **fields, **{faint: 1e-9})
        assert table.value_counts(names).to_dict() == plain.value_counts(names).to_dict()


def test_labels():
    assert sd.levels(2, atom="Ps")["label"].unique().tolist() == (
        ["2¹S₀", "2³P₀", "2³P₁", "2¹P₁", "2³P₂", "2³S₁"]
    )
    assert sd.levels(23)["label"].iloc[-1] == "23[22]₄₅/₂"
    strong = sd.levels(2, atom="H", field=1e5).query("m_j == -0.5")
    assert strong["label"].tolist() == ["n1=0, n2=1, m=0", "n1=0, n2=0, m=-1", "n1=1, n2=0, m=0"]
    # First-order mixing: the 2s state holds (sqrt(3) e a F / Lamb shift)^2 of 2p.
    weak = sd.levels(2, atom="H", field=10).query("label == '2s₁/₂'")
    close(1 - weak["label_weight"], 3 * (12.795 / 1057.8) ** 2, 0.03)


def test_an_atom_is_matter_and_a_core_like_a_positron_is_one():
    fields = {"field": 50, "magnetic_field": 0.1}
    for atom, name in [(sd.Atom(1, 1), "ps"), (sd.Atom(1, 1836.152673426), " h")]:
        assert sd.levels(2, atom=atom, **fields).equals(sd.levels(2, atom=name, **fields))
    matter, anti = (sd.levels(2, atom=name, **fields) for name in ("H", "ANTI-h"))
    assert anti["m_j"].equals(-matter["m_j"])
    close(anti["lifetime_s"], matter["lifetime_s"], 1e-9)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (0, {}, "n must be from 1 to 100"),
        (101, {}, "limit of levels, which is n=100"),
        (31, {"field": [0, 1], "magnetic_field": 1e-3, "angle": 1}, "tilted fields, which is n=30"),
        (100, {"field": np.linspace(0, 0.1, 50)}, "a map of 50 fields is past the limit"),
        (2, {"field": range(10**5), "magnetic_field": range(10**5)}, "past the limit"),
        (2, {"field": -1}, "field must be from 0"),
        (2, {"field": "500"}, "field must be"),
        (2, {"field": []}, "flat list"),
        (2, {"field": [[1, 2]]}, "flat list"),
        (2, {"magnetic_field": [0, math.nan]}, "magnetic_field must be"),
        (2, {"angle": [0, 90]}, "angle must be"),
        (2, {"temperature": -1}, "temperature must be"),
        (2, {"atom": "Rb"}, "unknown atom"),
    ],
)
def test_bad_input_is_refused(n, options, message):
    with pytest.raises(ValueError, match=message):
        sd.levels(n, **options)


@pytest.mark.parametrize("atom", ["H", "Ps"])
def test_the_largest_shells_are_within_the_limit_on_work(atom):
    assert limits.most_fields(limits.MAX_AXIAL_N, Species.of(atom), tilted=False) >= 1
    assert limits.most_fields(limits.MAX_TILTED_N, Species.of(atom), tilted=True) >= 1


def test_opposite_fields_have_the_limit_of_parallel_ones():
    assert len(sd.levels(31, field=1, magnetic_field=1e-3, angle=180)) == 2 * 31**2


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (
            6,
            {"field": [4e5, 1e3, 5e5], "magnetic_field": 60, "angle": 150},
            r"of n=6 may be about \d+% off in 500000 V/cm and 60 T at 30°, as in 1 more",
        ),
        (1, {"field": 2e8, "magnetic_field": 3e3, "angle": 90}, "on ionization is only estimated"),
        (10, {"magnetic_field": 300}, "past the reach of the exact levels"),
        (10, {"magnetic_field": 60, "atom": "Ps"}, "past the reach of the exact levels"),
        (2, {"atom": "Mu"}, "the muon's own decay"),
        (2, {"atom": sd.Atom(26)}, "relativity"),
        (2, {"atom": sd.Atom(2, 1)}, "only charge 1 with mass 1 is positronium"),
    ],
)
def test_it_warns_outside_its_range(n, options, message):
    with pytest.warns(sd.RangeWarning, match=message) as caught:
        sd.levels(n, **options)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("charge", [0.001, 1000])
@pytest.mark.parametrize("mass", [0.001, 1, math.inf])
def test_the_extremes_of_every_argument_give_numbers(charge, mass):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        fields = {"field": [0, 1e-300, 1e12], "magnetic_field": [0, 1e-300, 1e6]}
        table = sd.levels(3, atom=sd.Atom(charge, mass), angle=60, temperature=1e6, **fields)
    dissolved = table["energy_GHz"].isna()
    assert (table["field_V_per_cm"][dissolved] == 1e12).all()
    assert np.isfinite(table[~dissolved].drop(columns=["m_j", "label"])).all(axis=None)


def test_the_command_prints_the_librarys_table(cli):
    line = "levels --n 2 --atom anti-h --field 0 10 50 --steps 2 --magnetic-field 0.05 --angle 30"
    status, out, err = cli(line, "--temperature", 300, "--format", "csv")
    assert (status, err) == (0, "")
    fields = {"field": [0, 5, 10, 30, 50], "magnetic_field": 0.05, "angle": 30}
    expected = sd.levels(2, atom="anti-H", temperature=300, **fields)
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out)), expected, check_dtype=False)
    assert json.loads(cli(line, "--format", "json")[1])[-1]["m_j"] is None
    assert "in 0.05 T, tilted by 30°" in cli(line)[1]
    assert "2³S₁" in cli("levels --n 2 --charge 1 --mass 1")[1]


def test_the_readable_table_shows_ionization_only_where_there_is_some(cli):
    assert "ionization" not in cli("levels --n 2 --field 500")[1]
    assert "ionization" in cli("levels --n 2 --field 2e7")[1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--n 2 --field -1", "--field must be 0 or more"),
        ("--n 2 --magnetic-field 0 nan", "--magnetic-field must be a number, not 'nan'"),
        ("--n 2 --field 5 --steps 3", "two ends"),
        ("--n 2 --field 0 5 --steps 0", "--steps must be"),
        ("--n 2 --field 0 5 --magnetic-field 0 1 --plot x.png", "along one field"),
        ("--n 1 --plot x.png", "nothing decays"),
        ("--n 500", "limit of levels"),
    ],
)
def test_the_command_refuses_in_one_line(cli, line, message):
    assert_refused(cli(f"levels {line}"), message)


@pytest.mark.parametrize("line", ["--n 3 --field 9", "--n 2 --magnetic-field 0 0.1"])
def test_the_command_plots(cli, line, tmp_path):
    status, _, err = cli(f"levels {line} --plot", tmp_path / "levels.svg")
    assert (status, err) == (0, "")
    assert "Energy from the Bohr level" in (tmp_path / "levels.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("n", "atom"), [(3, "He+"), (16, "H")])
def test_the_figure_runs_from_one_limit_to_the_other(n, atom):
    kinds = dict(list(stage.lifetime_spin(n, atom).groupby("kind")))
    fields = kinds["level"]["field_V_per_cm"]
    # At the strong end, the field itself has begun to move the paper's lifetimes.
    for kind, end, most in [("spherical", fields.min(), 0.02), ("stark", fields.max(), 0.03)]:
        ratios = np.divide.outer(
            kinds["level"]["lifetime_s"][fields == end].to_numpy(),
            kinds[kind]["lifetime_s"].to_numpy(),
        )
        assert np.abs(ratios - 1).min(axis=0).max() < most
        assert np.abs(ratios - 1).min(axis=1).max() < most


def test_the_figure_draws_every_level_even_where_one_never_decays(tmp_path):
    table = stage.lifetime_spin(2, "Ps")
    with styled([ROOT / "config/style.mplstyle"]):
        save(figure := drawing.lifetime_spin(table), tmp_path / "figure.png", dpi=50)
    assert len(figure.axes[0].collections[0].get_offsets()) == (table["kind"] == "level").sum()
