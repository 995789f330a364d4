"""A line is drawn only where the table shows it, and a level's line stays with that level."""

from itertools import pairwise

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.optimize import linear_sum_assignment

import starkdecay as sd
from starkdecay._figures.pictures.tracking import level_numbers

pytestmark = [
    pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning"),
    pytest.mark.filterwarnings("error:the ramp has too few points"),
]
S = sd.State(6, 1, 1)


def drawn(*tables):
    ax = Figure().subplots()
    for table in tables:
        sd.plot(table, ax=ax)
    return ax


def joined(ax):
    return [line for line in ax.lines if line.get_linestyle() != "None"]


def ramp(points, states=None):
    states = sd.State(30, 10, 1) if states is None else states
    return sd.survival(states, np.linspace(0, 1e-6, points), np.linspace(10, 1500, points))


@pytest.mark.parametrize("points", [2, 11, 31])
def test_a_coarse_ramp_shows_its_points_and_says_how_to_get_more(points):
    table = ramp(points)
    with pytest.warns(UserWarning, match=r"too few points.*V/cm.*np\.linspace"):
        (ax,) = sd.plot(table).axes
    assert not ax.patches and not joined(ax)
    assert ax.lines[0].get_ydata().tolist() == table["ionized"].tolist()


def test_the_signal_of_a_fine_ramp_holds_the_ions_at_their_field():
    table = ramp(51)
    signal, edges, _ = drawn(table).patches[0].get_data()
    assert signal @ np.diff(edges) == pytest.approx(table["ionized"].iloc[-1])
    threshold = sd.ionization_field(sd.State(30, 10, 1), rate_per_s=1e8)
    assert edges[signal.argmax()] == pytest.approx(threshold, abs=45)


def test_a_coarse_ramp_beside_a_signal_is_points_of_that_signal():
    with pytest.warns(UserWarning, match="too few points"):
        ax = drawn(ramp(51), ramp(3))
    assert len(ax.patches) == 1 and not joined(ax)
    assert ax.lines[0].get_xdata().tolist() == [382.5, 1127.5]


@pytest.mark.parametrize(
    ("table", "few", "enough"),
    [
        (lambda k: sd.evolve(S, np.linspace(0, 1e-5, k)), 12, 21),
        (lambda k: sd.evolve(S, np.geomspace(1e-12, 1e-3, k)), 4, 21),
        (lambda k: sd.survival(S, np.linspace(0, 1e-5, k), 0), 12, 21),
        (lambda k: sd.manifold(4, m=2, field=np.linspace(1e5, 2.4e6, k)), 4, 21),
        (lambda k: sd.levels(2, atom="H", magnetic_field=np.linspace(0, 1, k)), 4, 5),
        (lambda k: sd.orbit(S, np.linspace(0, 3e-14, k), "perturbed"), 8, 80),
    ],
)
def test_points_are_joined_only_if_they_are_close(table, few, enough):
    coarse, fine = drawn(table(few)), drawn(table(enough))
    assert "too far apart" in coarse.get_title() and not joined(coarse)
    assert "too far apart" not in fine.get_title() and joined(fine)


def test_an_orbit_that_is_seen_once_a_period_is_not_a_path():
    period = 2 * np.pi * S.n**3 * 2.4188843e-17
    times = period * (0.4 + np.arange(60))
    assert not joined(drawn(sd.orbit(S, times, "perturbed", field=2e4)))


def test_a_coarse_stark_map_marks_every_point():
    table = sd.stark_map(4, [1e6, 3e6], m=0)
    points = drawn(table).collections[-1].get_offsets()
    assert sorted(points[:, 1]) == sorted(1e3 * table["energy_eV"].dropna())
    assert len(drawn(sd.stark_map(4, np.linspace(0, 1e6, 11), m=0)).collections) == 1


def followed(n, teslas, **conditions):
    """[level, field]: the energies along eigenvectors that overlap from one field to the next."""
    table = sd.levels(n, magnetic_field=teslas, **conditions)
    energies = table["energy_GHz"].to_numpy().reshape(len(teslas), -1)
    vectors = [sd.operators(n, magnetic_field=b, **conditions).eigenvectors for b in teslas]
    rows = [np.arange(energies.shape[1])]
    for old, new in pairwise(vectors):
        rows.append(linear_sum_assignment(-np.abs(old.conj().T @ new))[1][rows[-1]])
    return table, np.take_along_axis(energies, np.array(rows), axis=1).T


def assert_lines_are(ax, energies):
    lines = sorted((line.get_ydata() for line in joined(ax)), key=lambda y: y[-1])
    np.testing.assert_allclose(lines, sorted(energies, key=lambda y: y[-1]), atol=1e-6)


@pytest.mark.parametrize(
    ("n", "teslas", "conditions"),
    [
        (1, (0, 0.05, 11), {"atom": "D", "hyperfine": True}),
        (2, (0, 2, 21), {"atom": "H"}),  # 2s crosses 2p of the same m_j
        (2, (0, 0.13, 7), {"atom": "H"}),  # and does so in the last step
        (2, (0.01, 0.1, 21), {"atom": "H", "hyperfine": True}),
        (2, (0.02, 0.3, 21), {"atom": "H", "field": 100}),  # that crossing is avoided
        (2, (0.2, 1.5, 31), {"atom": "H", "field": 500, "angle": 45}),  # there is no m_j
        (2, (0.2, 1.5, 41), {"atom": "H", "field": 100, "angle": 90}),  # both kinds of crossing
        (2, (0.1, 1.5, 21), {"atom": "Ps", "field": 500}),
    ],
)
def test_a_line_follows_its_eigenvector(n, teslas, conditions):
    table, energies = followed(n, np.linspace(*teslas), **conditions)
    assert_lines_are(drawn(table.sample(frac=1, random_state=0)), energies)


def test_a_line_keeps_its_m_however_coarse_the_map():
    table = sd.levels(3, atom="H", magnetic_field=np.linspace(0.001, 2, 5))
    m_j = table.set_index("energy_GHz")["m_j"]
    assert [m_j[line.get_ydata()].nunique() for line in joined(drawn(table))] == [1] * 18


def test_levels_that_merge_in_no_field_are_told_apart_by_their_lifetimes():
    """The highest level is mostly 6p, which is the lowest in no field."""
    table = sd.levels(6, atom="H", magnetic_field=np.linspace(0, 20, 5)).query("m_j == 1.5")
    numbers = level_numbers(table, "magnetic_field_T")
    line = table[(numbers == numbers[table.index[-1]]).reindex(table.index)]
    assert line["label"].str[:2].tolist() == ["6p"] * 5


def test_levels_cross_without_a_column_for_m():
    table, energies = followed(2, np.linspace(0.01, 2, 31), atom="H")
    assert (np.diff(np.argsort(energies, axis=0)) != 0).any(axis=0).sum() >= 4
    assert_lines_are(
        drawn(table[["magnetic_field_T", "energy_GHz", "lifetime_s", "label"]]), energies
    )


def test_lines_end_where_rows_were_dropped():
    """At 0.5 T one level leaves the table as another enters, and from 1.4 T a third is missing."""
    table = sd.levels(2, atom="H", magnetic_field=np.linspace(0.05, 2, 40)).drop(columns="m_j")
    rank, teslas = table.index % 8, table["magnetic_field_T"]
    swapped = table[np.where(teslas < 0.5, rank != 0, rank != 7)]
    assert max(np.abs(np.diff(line.get_ydata())).max() for line in joined(drawn(swapped))) < 1.5

    table = sd.levels(1, atom="H", magnetic_field=np.arange(9))
    holed = table.query("m_j > 0 or not 2 < magnetic_field_T < 6")
    assert sorted(len(line.get_xdata()) for line in joined(drawn(holed))) == [3, 3, 9]


def test_unnamed_levels_are_grey_lines_through_every_row():
    table = sd.levels(6, atom="H", field=np.linspace(0, 9e5, 12)).dropna(subset="energy_GHz")
    ax = drawn(table)
    pieces = [*ax.collections[-1].get_segments(), *(line.get_xydata() for line in ax.lines)]
    assert sum(len(piece) - 1 for piece in pieces) == len(table) - 72
    assert {y for piece in pieces for y in piece[:, 1]} == set(table["energy_GHz"])
