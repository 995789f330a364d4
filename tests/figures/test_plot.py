"""sd.plot draws every table, and any part of one, without touching the user's Matplotlib."""

import io
import os
import subprocess
import sys
import threading
from functools import cache

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
S = sd.State(6, 1, 1)
# Each table, and a label that only its own picture has.
TABLES = {
    "states": (lambda: sd.states(n=3), "$m$"),
    "lifetimes": (lambda: sd.lifetimes(sd.states(n=[3, 4], k=0), field=[1, 2]), "Lifetime"),
    "manifold": (lambda: sd.manifold(4, atom="Ps"), "Lifetime"),
    "spherical_lifetimes": (lambda: sd.spherical_lifetimes(4), "Lifetime"),
    "ionization_field": (lambda: sd.ionization_field(sd.states(n=3, m=1)), "Ionization field"),
    "stark_map": (lambda: sd.stark_map(4, [0, 1e5, 2e5], m=0), "Energy (meV)"),
    "shell_rates": (lambda: sd.shell_rates(S, temperature=300), "Rate"),
    "branching": (lambda: sd.branching(S), "Branching"),
    "spherical_branching": (lambda: sd.branching(sd.Spherical(5, 2)), "Branching"),
    "transitions": (lambda: sd.transitions(S, 5, atom="H", field=1000), "Squared dipole"),
    "free_transitions": (
        lambda: sd.transitions(sd.Spherical(2, 1, 1), 4, atom="H"),
        "Squared dipole",
    ),
    "l_weights": (lambda: sd.l_weights(S), "Probability"),
    "orbit": (lambda: sd.orbit(S, np.linspace(0, 4e-14, 50), "perturbed"), "$z$"),
    "levels": (lambda: sd.levels(2, atom="H", field=[0, 100]), "Bohr level"),
    "cascade": (lambda: sd.cascade(S), "Probability per atom"),
    "cascade_lines": (lambda: sd.cascade_lines(S), "Photons per atom"),
    "evolve": (lambda: sd.evolve(S, [0, 1e-7, 1e-6]), "Population"),
    "spectrum": (lambda: sd.spectrum(2, 1, atom="H", magnetic_field=1, view=(60, 0)), "Stokes"),
}


@cache
def made(name):
    return TABLES[name][0]()


def read_back(table):
    return pd.read_csv(io.StringIO(table.to_csv()))


def labels(figure):
    texts = [text for ax in figure.axes for text in (ax.get_xlabel(), ax.get_ylabel())]
    return " | ".join([*texts, figure.get_supylabel()])


def legend(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def curves(figure):
    return {line.get_label(): line.get_xydata().T for ax in figure.axes for line in ax.lines}


def png(figure):
    figure.savefig(file := io.BytesIO(), format="png", dpi=30)
    return file.getvalue()


@pytest.mark.parametrize("name", TABLES)
def test_a_table_and_its_parts_are_drawn(name):
    table = made(name)
    before = table.copy()
    shuffled = read_back(table).assign(run="a").sample(frac=1, random_state=0)
    for part in (table.iloc[[1]], shuffled.set_index(table.columns[0])):
        assert TABLES[name][1] in labels(sd.plot(part))
    mine, other = Figure().subplots(2)
    assert sd.plot(table, ax=mine) is mine.figure
    assert png(mine.figure)
    assert mine.has_data()
    assert not other.has_data()
    pd.testing.assert_frame_equal(table, before)
    assert table.attrs == before.attrs


@pytest.mark.parametrize(
    ("table", "options", "error", "message"),
    [
        (lambda: pd.DataFrame({"a": [1]}), {}, ValueError, "tables that starkdecay makes"),
        (lambda: made("orbit")[["time_s"]], {}, ValueError, "needs the columns time_s, x_bohr"),
        (lambda: made("manifold").head(0), {}, ValueError, "no rows"),
        (lambda: made("manifold").iloc[0], {}, TypeError, "for one row"),
        (lambda: sd.manifold(1), {}, ValueError, "nothing decays"),
        (lambda: made("manifold"), {"width": 1}, ValueError, "width is for"),
        (lambda: made("spectrum"), {"width": "1 K"}, ValueError, "width must be"),
        (lambda: made("manifold"), {"ax": [1, 2]}, TypeError, "one flat"),
        (lambda: sd.levels(2, field=[0, 1], magnetic_field=[0, 1]), {}, ValueError, "one field"),
        (
            lambda: pd.concat([made("cascade"), sd.cascade(sd.State(6, 0, 1))]),
            {},
            ValueError,
            "joined",
        ),
    ],
)
def test_refusals(table, options, error, message):
    with pytest.raises(error, match=message):
        sd.plot(table(), **options)


def test_the_users_settings_neither_change_nor_matter():
    expected = png(sd.plot(made("evolve")))
    mine = {"font.size": 20, "axes.prop_cycle": mpl.cycler(color="rk"), "savefig.facecolor": "k"}
    with mpl.rc_context(mine):
        before = dict(dict.items(mpl.rcParams))
        assert png(sd.plot(made("evolve"))) == expected
        assert dict(dict.items(mpl.rcParams)) == before


def test_threads_leave_the_users_settings_as_they_were(monkeypatch):
    """The second thread arrives while the first draws, and is the last to leave."""
    table, arrived, left = made("l_weights"), threading.Event(), threading.Event()
    expected, bar, pictures = png(sd.plot(table)), Axes.bar, []

    def held_bar(*arguments, **options):
        if threading.current_thread() is second:
            arrived.set()
            left.wait(10)
        else:
            mpl.rcParams["lines.linewidth"] = 7  # as a third thread of the user's might
            second.start()
            arrived.wait(0.3)
        return bar(*arguments, **options)

    second = threading.Thread(target=lambda: pictures.append(png(sd.plot(table))))
    monkeypatch.setattr(Axes, "bar", held_bar)
    with mpl.rc_context({"font.size": 20}):
        before = dict(dict.items(mpl.rcParams))
        sd.plot(table)
        left.set()
        second.join()
        assert dict(dict.items(mpl.rcParams)) == before | {"lines.linewidth": 7}
    assert pictures == [expected]


def test_a_notebook_can_show_it_without_pyplot_and_keeps_its_backend():
    code = """if True:
        import sys, starkdecay as sd
        picture = sd.plot(sd.states(n=2))._repr_png_()
        import matplotlib
        print(picture[1:4].decode(), "matplotlib.pyplot" in sys.modules, matplotlib.get_backend())
    """
    environment = os.environ | {"MPLBACKEND": "svg", "PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert run.stdout.split() == [b"PNG", b"False", b"svg"], run.stderr


def test_the_heading_follows_the_rows():
    table = sd.manifold(4, atom="anti-H", temperature=4, field=[100, 200])
    part = table.query("m == 1 and field_V_per_cm == 200")
    assert sd.plot(part).get_suptitle() == "anti-H at 4 K in 200 V/cm, quantum: n=4, m=1"


def test_joined_shells_keep_their_conditions_and_are_series():
    figure = sd.plot(pd.concat([sd.manifold(n, m=1, atom="Ps") for n in (4, 6)]))
    assert figure.get_suptitle() == "Ps at 0 K, quantum: the shells n=4, 6, m=1"
    assert legend(figure) == ["$n$ = 4", "$n$ = 6"]


def test_a_users_own_columns_are_understood():
    given = pd.DataFrame({"N": 5, "k": 0, "m": 2, "species": "Ps", "F (kV/cm)": [3, 1, 2]})
    table = sd.lifetimes(given)
    (line,) = sd.plot(table).axes[0].lines
    assert line.get_xdata().tolist() == [1000, 2000, 3000]
    assert line.get_ydata().tolist() == table["lifetime_s"][[1, 2, 0]].tolist()


def test_a_manifold_counts_its_dissolved_states():
    table = sd.manifold(6, field=9e5)
    lost = table["lifetime_s"].isna().sum()
    assert 0 < lost < len(table)
    assert f"Dissolved: {lost} of 21 states" in sd.plot(table).get_suptitle()


def test_transitions_are_centred_on_the_unshifted_line():
    table = sd.transitions(sd.State(3, 2, 0), 2, atom="H_inf", field=1000)
    figure = sd.plot(table)
    low, high = figure.axes[0].get_xlim()
    assert low == -high
    step = 1.5 * 1.27954e-3 * 1000  # GHz, from e a0 / h = 1.27954 MHz per V/cm
    assert curves(figure)[r"$\pi$"][0] == pytest.approx([4 * step, 8 * step], rel=1e-3)


def test_a_map_names_its_levels():
    assert legend(sd.plot(made("levels"))) == ["2p$_{1/2}$", "2s$_{1/2}$", "2p$_{3/2}$"]
    assert "2p, $m=1$, $m_s={-1/2}$" in legend(sd.plot(sd.levels(2, atom="H", magnetic_field=1)))
    many = legend(sd.plot(sd.levels(5, atom="H", field=[0, 1000])))
    assert many[:2] == ["$n_1=0$, $n_2=4$, $m=0$", "$n_1=4$, $n_2=0$, $m=0$"]


@pytest.mark.parametrize("state", [sd.State.from_mu(30, 20, 1), sd.State(150, 140, 1)])
def test_strong_channels_fill_the_picture(state):
    table = sd.branching(state, temperature=300)
    panels = sd.plot(table).axes[:3]
    assert max(ax.viewLim.width * ax.viewLim.height for ax in panels) < 2 * 1000
    drawn = {value for ax in panels for value in ax.collections[0].get_array().tolist()}
    assert set(table.dropna()["fraction"].nlargest(20)) <= drawn


def test_a_state_that_only_ionizes_is_drawn():
    assert legend(sd.plot(sd.branching(sd.State(1, 0, 0), field=2e8))) == ["Field ionization: 100%"]


def test_the_picture_of_rates_shows_ionization():
    table = sd.shell_rates(sd.State(30, 24, 1), temperature=300)
    (ax,) = sd.plot(table).axes
    (line,) = (line for line in ax.lines if line.get_label().startswith("Ionization"))
    assert ax.viewLim.y0 < line.get_ydata()[0] == table["rate_per_s"].iloc[-1] < ax.viewLim.y1


@pytest.mark.parametrize("passed", [lambda table: table, read_back])
def test_evolve_groups_its_shells_and_keeps_a_name_as_text(passed):
    table = sd.evolve(S, [0, 1e-7, 1e-6], watch={r"_$\oops$": sd.states(n=2)})
    figure = sd.plot(passed(table))
    assert legend(figure) == ["initial", "all of n=6", "below", "ground", r" \$\oops\$"]
    assert curves(figure)["below"][1] == pytest.approx(1 - table["shell_6"])
    assert png(figure)


def test_sticks_hold_all_the_light_by_polarization():
    table = sd.spectrum(2, 1, atom="H")
    heights = curves(sd.plot(table))
    for name in (r"$\sigma^+$", r"$\pi$", r"$\sigma^-$"):
        assert heights[name][1] / table["rate_per_s"].sum() == pytest.approx([1 / 9, 2 / 9], 1e-3)


def test_lines_within_a_shell_are_drawn_by_their_dipoles():
    """The Lamb shift is 1.06 GHz, and the squared dipole of each of its two pi lines is 3."""
    x, y = curves(sd.plot(sd.spectrum(2, 2, atom="H")))[r"$\pi$"]
    assert (x[0], y[0]) == pytest.approx((1.058, 6), rel=0.01)


@pytest.mark.parametrize(("width", "ghz"), [(20, 20), ("0.001 nm", 20.285), ("1 kHz", 0.09971)])
def test_a_profile_has_the_lines_area_and_width(width, ghz):
    """Lyman-alpha's natural width is 99.7 MHz."""
    line = sd.spectrum(2, 1, atom="H").nlargest(1, "rate_per_s")
    x, y = curves(sd.plot(line, width=width))["All lines"]
    assert np.ptp(x[y >= y.max() / 2]) == pytest.approx(ghz, rel=0.01)
    assert x[y.argmax()] == pytest.approx(line["shift_GHz"].item(), abs=ghz / 100)
    area = y.max() * ghz * (np.pi / 2 if ghz < 1 else np.sqrt(np.pi / np.log(16)))
    assert area == pytest.approx(line["rate_per_s"].item(), rel=0.01)
