"""Single lines, against integrals of the wavefunctions, sum rules and published values."""

import itertools
import math

import numpy as np
import pytest
from helpers.support import close, landmarks, whole_shell
from scipy.special import eval_genlaguerre, roots_laguerre, roots_legendre, sph_harm_y

import starkdecay as sd
from starkdecay._physics.quantum.lines import stark_amplitudes

pytestmark = pytest.mark.filterwarnings("ignore:no atom was named")
P2 = sd.Spherical(2, 1, 1)
SPINS = {"sigma-": -1, "pi": 0, "sigma+": 1}


def spherical_shell(n):
    return [sd.Spherical(n, l, m) for l in range(n) for m in range(-l, l + 1)]


def wavefunction(state, r, cosine):
    """At azimuth 0, not normalized, and without its factor exp(-r/n)."""
    n, m = state.n, abs(state.m)
    if isinstance(state, sd.Spherical):
        radial = r**state.l * eval_genlaguerre(n - state.l - 1, 2 * state.l + 1, 2 * r / n)
        return radial * sph_harm_y(state.l, m, np.arccos(cosine), 0).real
    up, down = r * (1 + cosine) / n, r * (1 - cosine) / n
    laguerres = eval_genlaguerre(state.n1, m, up) * eval_genlaguerre(state.n2, m, down)
    return (up * down) ** (m / 2) * laguerres


def integral(a, b, operator):
    (x, x_weight), (cosine, weight) = roots_laguerre(12), roots_legendre(12)
    scale = 1 / (1 / a.n + 1 / b.n)
    r = scale * x[:, None]
    values = wavefunction(a, r, cosine) * wavefunction(b, r, cosine) * operator(r, cosine) * r**2
    return scale * x_weight @ values @ weight


def integrated_dipole(a, b):
    if abs(a.m - b.m) > 1 or a == b:
        return 0
    element = integral(a, b, lambda r, c: r * (c if a.m == b.m else np.sqrt((1 - c * c) / 2)))
    return abs(element) / math.sqrt(math.prod(integral(s, s, lambda r, c: 1) for s in (a, b)))


@pytest.mark.parametrize("shells", [(2, 4), (3, 2), (3, 3)])
@pytest.mark.parametrize("bases", [*itertools.product([whole_shell, spherical_shell], repeat=2)])
def test_every_pair_against_direct_integration(shells, bases):
    for a, b in itertools.product(bases[0](shells[0]), bases[1](shells[1])):
        close(sd.transitions(a, b)["dipole_ea0"].sum(), integrated_dipole(a, b), 1e-11, 1e-12)


def test_a_spectrum_is_its_lines():
    table = sd.transitions(P2, 5, atom="Ps")
    assert " ".join(table.columns) == (
        "n_final n1_final n2_final mu_final m_final photon_energy_eV wavelength_nm polarization "
        "dipole_ea0 rate_per_s"
    )
    assert len(table) == 5 + 4 + 3
    for row in table.itertuples():
        upper = sd.State(5, row.n1_final, row.m_final)
        assert SPINS[row.polarization] == upper.m - P2.m
        back = sd.transitions(upper, P2, atom="Ps").iloc[0]
        assert back.iloc[3:].tolist() == list(row[6:])


@pytest.mark.parametrize(
    ("upper", "lower", "published"),
    [((2, 1), (1, 0), 6.2649e8), ((3, 2), (2, 1), 6.4651e7), ((5, 1), (2, 0), 4.9484e6)],
)
def test_nists_coefficients(upper, lower, published):
    """Wiese and Fuhr's values for hydrogen, which include relativity."""
    upper, lower = sd.Spherical(*upper), sd.Spherical(*lower)
    for pair in ((upper, lower), (lower, upper)):
        close(sd.transitions(*pair, atom="H")["rate_per_s"].item(), published, 2e-4)


def test_lyman_alpha_and_its_scaling():
    line = sd.transitions(sd.Spherical(1, 0, 0), P2, atom="H").iloc[0]
    close(line["wavelength_nm"], 121.567, 2e-5)
    for atom, factor in (("H_inf", 1), ("Ps", 2), (sd.Atom(2), 0.5)):
        dipole = sd.transitions(sd.Spherical(1, 0, 0), P2, atom=atom)["dipole_ea0"].item()
        close(dipole, factor * 128 * math.sqrt(2) / 243, 1e-14)


def test_a_level_is_averaged_above_and_summed_below():
    def rate(initial, final):
        return sd.transitions(initial, final)["rate_per_s"].sum()

    d, p = sd.Spherical(3, 2), sd.Spherical(2, 1)
    sums = [rate(d, 2), rate(sd.Spherical(3, 2, -1), p), rate(p, sd.Spherical(3, 2, 2))]
    close([*sums, 3 * rate(d, P2), 3 / 5 * rate(P2, d)], rate(d, p), 1e-14)


@pytest.mark.parametrize("state", landmarks(9))
def test_stark_lines_are_the_channels_of_branching(state):
    channels = sd.branching(state, atom="He+", temperature=1e-9)
    for n in range(1, 9):
        lines = sd.transitions(state, n, atom="He+")
        both = lines.merge(channels, on=["n_final", "n1_final", "m_final", "polarization"])
        assert len(both) == len(lines) == (channels["n_final"] == n).sum()
        close(both["rate_per_s_x"], both["rate_per_s_y"], 1e-13)


@pytest.mark.parametrize("state", [sd.Spherical(60, 0, 0), sd.Spherical(60, 31, -7)])
def test_the_lines_down_add_up_to_the_lifetime(state):
    total = sum(sd.transitions(state, n)["rate_per_s"].sum() for n in range(1, 60))
    close(1 / total, sd.spherical_lifetimes(60)["lifetime_s"][state.l], 1e-12)


@pytest.mark.parametrize("n", [30, 2000])
def test_the_two_routes_agree_where_a_state_is_of_both_kinds(n):
    for low in (1, 2, n - 1):
        stark = sd.transitions(sd.State(low, 0, low - 1), n)
        spherical = sd.transitions(sd.Spherical(low, low - 1, low - 1), n)
        close(stark["dipole_ea0"], spherical["dipole_ea0"], 1e-9, 1e-11 * stark["dipole_ea0"].max())


@pytest.mark.parametrize(("l", "m"), [(3, 0), (900, 400), (1999, 0)])
def test_amplitudes_square_to_the_weights_at_the_largest_n(l, m):
    for n1 in (0, 300, 799):
        weight = sd.l_weights(sd.State(2000, n1, m))["weight"][l - m]
        close(stark_amplitudes(2000, l, m)[n1] ** 2, weight, 1e-11, 1e-290)


def test_a_line_within_a_shell_has_no_energy():
    lines = sd.transitions(sd.State(30, 0, 29), 30)
    assert lines[["mu_final", "polarization"]].to_numpy().tolist() == [
        [-1, "sigma+"],
        [1, "sigma-"],
    ]
    assert set(lines["wavelength_nm"]) == {math.inf}
    assert not lines["rate_per_s"].any()


@pytest.mark.parametrize(
    "pair",
    [(P2, sd.State(9, 0, 3)), (sd.Spherical(3, 2), sd.Spherical(1, 0)), (sd.State(9, 0, 8), 2)],
)
def test_a_forbidden_pair_has_no_row(pair):
    assert sd.transitions(*pair).empty


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sd.Spherical(2, 2), "l must be from 0 to 1"),
        (lambda: sd.Spherical(3, 1, -2), "m must be from -1 to 1"),
        (lambda: sd.transitions(P2, 2001), "n=2000"),
        (lambda: sd.transitions(sd.Spherical(102, 101), 2000), "give m"),
        (lambda: sd.transitions(P2, 30, field=10), "Stark states at both ends"),
        (lambda: sd.transitions(sd.State(2, 0, 1), 201, field=10), "n=200$"),
        (lambda: sd.transitions(P2, "3d"), "whole number"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
@pytest.mark.parametrize("shell", [2, 9, 10, 200])
def test_a_weak_field_changes_nothing(shell):
    state = sd.State(9, 2, -1)
    free, weak = (sd.transitions(state, shell, field=field) for field in (0, 1e-12))
    weak = weak[weak["dipole_ea0"] > 1e-6] if shell == state.n else weak
    for name in ("mu_final", "m_final", "polarization"):
        assert weak[name].tolist() == free[name].tolist()
    close(weak["dipole_ea0"], free["dipole_ea0"], 1e-8, 1e-10 * free["dipole_ea0"].max())


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
def test_a_line_in_a_field_follows_the_stark_series():
    """Alliluev and Malkin's, to third order."""

    def energy(n, mu, m, f):
        second = n**4 / 16 * (17 * n**2 - 3 * mu**2 - 9 * m**2 + 19)
        third = 3 / 32 * n**7 * mu * (23 * n**2 - mu**2 + 11 * m**2 + 39)
        return -0.5 / n**2 + 1.5 * n * mu * f - second * f**2 + third * f**3

    lines = sd.transitions(sd.State(2, 1, 0), 20, field=50)
    f = 50 / 5.14220675112e9
    expected = energy(20, lines["mu_final"], lines["m_final"], f) - energy(2, 1, 0, f)
    close(lines["photon_energy_eV"], expected * 27.211386245981, 1e-11)


def test_a_rate_in_a_field_from_either_end():
    """The value is from complex rotation in 50 digits; with no field it is 197/s."""
    upper, ground = sd.State(20, 9, 0), sd.State(1, 0, 0)
    for pair in ((upper, ground), (ground, upper)):
        close(sd.transitions(*pair, field=241)["rate_per_s"].item(), 155.043102706, 1e-8)


def test_a_higher_shell_may_hold_the_lower_state():
    blue, red = sd.State(30, 28, 1), sd.State(31, 0, 2)
    assert [sd.transitions(blue, red, field=f)["polarization"].item() for f in (10, 200)] == [
        "sigma+",
        "sigma-",
    ]


def test_dissolved_states_give_nan_and_one_warning():
    with pytest.warns(UserWarning, match="dissolved") as caught:
        lines = sd.transitions(sd.State(2, 0, 1), 30, atom="H", field=1000)
    assert len(caught) == 1
    lost = lines["dipole_ea0"].isna()
    assert lines["mu_final"][lost].max() < lines["mu_final"].max()
    assert lines["rate_per_s"].isna().equals(lost)


@pytest.mark.parametrize("initial", [P2, sd.states(2), sd.manifold(2)])
def test_lines_warn_if_no_atom_is_named(initial):
    """A table that only remembers the default atom has not named it."""
    with pytest.warns(UserWarning, match="no atom was named.* 0.054% longer") as caught:
        fixed = sd.transitions(initial, 3)["wavelength_nm"]
    assert [(one.category, one.filename) for one in caught] == [(UserWarning, __file__)]
    close(sd.transitions(initial, 3, atom="H")["wavelength_nm"] / fixed - 1, 0.00054, 0.01)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("atom", ["H_inf", "H"])
def test_an_argument_or_a_column_names_the_atom(atom):
    by_column = sd.transitions(sd.states(2).assign(atom=atom), 3)
    close(
        by_column["wavelength_nm"], sd.transitions(sd.states(2), 3, atom=atom)["wavelength_nm"], 0
    )
