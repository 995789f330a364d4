"""Several results on one ax share its axes, and can be told apart."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import starkdecay as sd

pytestmark = [
    pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning"),
    pytest.mark.filterwarnings("error:the . axis of ax"),
]
S = sd.State(5, 1, 1)
ISOTOPE_SHIFT_GHZ = 124.3  # of Balmer-alpha, from the two reduced masses
FIELDS = np.linspace(0, 1, 6)
RAMP = np.linspace(0, 1e-9, 60), np.linspace(1e5, 2e6, 60)
KINDS = {
    "lifetimes": lambda atom: sd.lifetimes(sd.states(n=[3, 4], m=1), atom=atom),
    "many series": lambda atom: sd.lifetimes(sd.states(n=range(4, 12)), atom=atom),
    "spherical_lifetimes": lambda atom: sd.spherical_lifetimes(4, atom=atom),
    "ionization_field": lambda atom: sd.ionization_field(sd.states(n=3, m=1), atom=atom),
    "stark_map": lambda atom: sd.stark_map(4, 2e6 * FIELDS, m=0, atom=atom),
    "shell_rates": lambda atom: sd.shell_rates(S, atom=atom, temperature=3000),
    "branching": lambda atom: sd.branching(sd.Spherical(5, 2), atom=atom),
    "transitions": lambda atom: sd.transitions(S, 3, atom=atom),
    "orbit": lambda atom: sd.orbit(S, np.linspace(0, 2e-14, 80), "perturbed", atom=atom),
    "levels": lambda atom: sd.levels(2, atom=atom),
    "map of levels": lambda atom: sd.levels(5, atom=atom, field=1000 * FIELDS),
    "evolve": lambda atom: sd.evolve(S, np.linspace(0, 1e-7, 30), atom=atom),
    "survival": lambda atom: sd.survival(S, *RAMP, atom=atom),
    "map of lines": lambda atom: sd.spectrum(2, 1, atom=atom, magnetic_field=FIELDS),
}


def together(*tables, **options):
    ax = Figure().subplots()
    for table in tables:
        sd.plot(table, ax=ax, **options)
    return ax


def entries(ax):
    return [text.get_text() for text in ax.get_legend().texts]


def line(ax, label):
    (named,) = (line for line in ax.lines if line.get_label() == label)
    return named


def balmer(atom):
    return sd.spectrum(3, 2, atom=atom)


@pytest.mark.parametrize("kind", KINDS)
def test_each_result_has_a_name_and_a_colour_under_one_title(kind):
    ax = together(*map(KINDS[kind], ("H", "D")))
    ax.figure.savefig(io.BytesIO(), format="png", dpi=20)
    handles, labels = ax.get_legend_handles_labels()
    assert entries(ax) == labels
    assert len(set(labels)) == len(labels)
    colours = {"H": set(), "D": set()}
    for handle, label in zip(handles, labels, strict=True):
        colour = handle.get_color() if handle in ax.lines else handle.get_edgecolor()
        colours[label.partition(":")[0]].add(to_hex(colour))
    assert len(colours["H"]) == len(colours["D"]) == 1
    assert colours["H"] != colours["D"]
    assert len(ax.get_title().splitlines()) <= 2
    assert not ax.get_title().startswith(("H", "D"))
    assert len(ax.figure.axes) <= 2  # one colour bar


@pytest.mark.parametrize(
    ("lines", "options", "label"),
    [
        (balmer, {}, r"$\pi$"),
        (balmer, {"width": 3}, "All lines"),
        (lambda atom: sd.transitions(sd.State(3, 1, 0), 2, atom=atom, field=100), {}, r"$\pi$"),
    ],
)
def test_the_isotope_shift_shows(lines, options, label):
    ax = together(lines("H"), lines("D"), **options)
    h, d = (line(ax, f"{atom}: {label}").get_xydata() for atom in "HD")
    centres = [np.average(x, weights=y) for x, y in (h.T, d.T)]
    assert centres[1] - centres[0] == pytest.approx(ISOTOPE_SHIFT_GHZ, abs=0.1)
    assert ax.viewLim.x0 <= h[:, 0].min() and d[:, 0].max() <= ax.viewLim.x1
    assert ax.get_xlabel() == together(lines("H"), **options).get_xlabel()


def test_spectra_that_have_forgotten_their_atoms_keep_the_shift():
    ax = together(*(pd.read_csv(io.StringIO(balmer(atom).to_csv())) for atom in "HD"))
    h, d = (line(ax, rf"Result ({number}): $\pi$").get_xdata() for number in (1, 2))
    assert d - h == pytest.approx(ISOTOPE_SHIFT_GHZ, abs=0.1)


def test_rounded_wavelengths_do_not_place_a_forgotten_line():
    table = pd.read_csv(io.StringIO(balmer("H").round({"wavelength_nm": 2}).to_csv()))
    assert together(table).get_xlabel() == "Shift from the Bohr line (GHz)"


def test_the_title_keeps_what_is_shared_and_the_legend_the_rest():
    ax = together(*(sd.manifold(4, m=1, atom="Ps", temperature=t) for t in (0, 77, 300)))
    assert ax.get_title() == "Ps, quantum: n=4, m=1"
    assert entries(ax) == ["0 K", "77 K", "300 K"]
    ax = together(*(sd.l_weights(sd.State(5, 1, m)) for m in (1, 2)))
    assert entries(ax) == ["n2=2, mu=-1, m=1", "n2=1, mu=0, m=2"]
    assert all(bar.get_alpha() < 1 for bar in ax.patches)


def test_the_users_own_title_label_and_colours_stay():
    ax = Figure().subplots()
    (measured,) = ax.plot([1], [1e-8], "o", color="C1", label="measured")
    sd.plot(sd.spherical_lifetimes(4, atom="H"), ax=ax)
    ax.set_title("mine")
    ax.lines[-1].set(label="theory", color="black")
    for atom in ("Ps", "Mu"):
        sd.plot(sd.spherical_lifetimes(4, atom=atom), ax=ax)
    assert ax.get_title() == "mine"
    assert entries(ax) == ["measured", "H: theory", "Ps", "Mu"]
    colours = [to_hex(line.get_color()) for line in ax.lines]
    assert colours[:2] == [to_hex(measured.get_color()), "#000000"]
    assert len(set(colours)) == 4


def test_a_cleared_panel_starts_afresh():
    ax = pickle.loads(pickle.dumps(together(balmer("H"))))
    ax.clear()
    sd.plot(balmer("D"), ax=ax)
    alone = together(balmer("D"))
    assert (ax.get_title(), ax.get_xlabel()) == (alone.get_title(), alone.get_xlabel())
    assert entries(ax) == entries(alone)


def test_our_own_figure_takes_a_second_result_in_all_its_panels():
    figure = sd.plot(balmer("H"))
    assert sd.plot(balmer("D"), ax=figure.axes[0]) is figure
    assert [len(ax.lines) for ax in figure.axes] == [2, 2, 2]
    assert figure.get_suptitle().startswith("n=3 to n=2")
    assert [len(legend.texts) for legend in figure.legends] == [6]
    with pytest.raises(ValueError, match="panels do not fit"):
        sd.plot(balmer("D").query("polarization == 'pi'"), ax=figure.axes[0])


def test_shades_share_one_scale():
    tables = [sd.spectrum(2, 1, atom=atom, magnetic_field=FIELDS) for atom in ("H", "He+")]
    first, second = together(*tables).collections
    assert first.norm is second.norm
    assert first.norm.vmin < tables[0]["rate_per_s"].max() / 999
    assert first.norm.vmax == tables[1]["rate_per_s"].max()
    assert first.cmap(0.5) != second.cmap(0.5)


def test_a_later_result_leaves_an_earlier_one_in_view():
    cold, warm = sd.shell_rates(S, atom="He+"), sd.shell_rates(S, atom="Ps", temperature=3000)
    for ax in (together(cold, warm), together(warm, cold)):
        assert ax.viewLim.y0 < warm["rate_per_s"].min() < cold["rate_per_s"].max() < ax.viewLim.y1
    times = np.linspace(0, 1e-6, 30), np.geomspace(1e-9, 1e-6, 30)
    assert together(*(sd.evolve(S, t) for t in times)).get_xscale() == "linear"


def test_levels_say_that_each_has_its_own_zero():
    assert "its own Bohr level" in together(sd.levels(2), sd.levels(3)).get_title()
    assert "its own Bohr level" not in together(sd.levels(2)).get_title()


def test_a_result_with_nothing_to_draw_is_a_note():
    ax = together(sd.stark_map(4, [1e9], m=0), sd.stark_map(3, 1e5 * FIELDS, m=0))
    assert ax.axison and not ax.texts
    assert "n=4] Every state has dissolved." in ax.get_title()


@pytest.mark.parametrize("cells", [sd.cascade, sd.cascade_lines, sd.branching])
def test_cells_that_would_hide_others_are_refused(cells):
    ax = together(cells(S))
    with pytest.raises(ValueError, match="a panel of its own"):
        sd.plot(cells(sd.State(5, 0, 1)), ax=ax)
    assert len(ax.collections) == 1


def test_different_quantities_on_one_axis_are_both_named():
    ax = together(balmer("H"))
    with pytest.warns(UserWarning, match="y axis of ax shows different quantities"):
        sd.plot(balmer("H"), ax=ax, width=3)
    assert [label.split()[0] for label in ax.get_ylabel().splitlines()] == ["Rate", "Photons"]
