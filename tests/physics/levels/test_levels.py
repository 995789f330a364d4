"""`levels` in each limit that is known by another route, and against published values."""

import math

import numpy as np
import pytest
from helpers.support import close
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import constants

import starkdecay as sd
from starkdecay._physics.shell.bethe import bethe_logarithms

pytestmark = pytest.mark.filterwarnings(
    "error::UserWarning", "ignore:the muon's", "ignore:annihilation"
)

ATOMS = ["H_inf", "H", "D", "anti-H", "He+", "Ps", "Mu"]
MAGNETON_GHZ = constants.value("Bohr magneton in Hz/T") / 1e9
DIPOLE_GHZ = constants.e * constants.value("Bohr radius") * 100 / constants.h / 1e9  # per V/cm
G_SPIN = -constants.value("electron g factor")
PROTON = constants.value("proton-electron mass ratio")


def intervals_mhz(n, atom, top):
    energies = 1e3 * sd.levels(n, atom=atom).groupby("label")["energy_GHz"].first()
    return energies[top] - energies


def one(table, label, m_j):
    (row,) = table[(table["label"] == label) & (table["m_j"] == m_j)].itertuples()
    return row


def test_hydrogens_intervals():
    # Bezginov and others (2019); Hagley and Pipkin (1994).
    close(intervals_mhz(2, "H", "2s₁/₂")[["2p₁/₂", "2p₃/₂"]], [1057.8298, -9911.200], 0, 0.1)


def test_intervals_that_need_diracs_sixth_order():
    """It is 0.36 MHz of hydrogen's 2p splitting, and 23 MHz of the helium ion's."""
    close(intervals_mhz(2, "H", "2p₃/₂")["2p₁/₂"], 1057.8298 + 9911.200, 0, 0.04)
    # Measured at Harvard with three photons, to 0.13 MHz (OSTI 6996725).
    close(intervals_mhz(4, "He+", "4f₅/₂")["4s₁/₂"], 27446.529, 0, 0.13)
    # Patel, van Wijngaarden and Drake (1987), to 1.5 MHz.
    close(intervals_mhz(2, "He+", "2s₁/₂")["2p₁/₂"], 14041.9, 0, 1.5)


def test_nists_intervals_of_a_higher_shell():
    per_cm = [107440.4393319, 107440.4385022, 107440.447036, 107440.4470215, 107440.4498661]
    intervals = intervals_mhz(7, "H", "7s₁/₂")[["7s₁/₂", "7p₁/₂", "7p₃/₂", "7d₃/₂", "7d₅/₂"]]
    close(intervals, np.subtract(per_cm[0], per_cm) * constants.c / 1e4, 0, 0.01)


def test_positroniums_intervals():
    # Czarnecki, Melnikov and Yelkhovsky (1999); Ritter and others (1984).
    intervals = intervals_mhz(2, "Ps", "2³S₁")[["2³P₀", "2³P₁", "2³P₂", "2¹P₁", "2¹S₀"]]
    close(intervals, [18498.25, 13012.41, 8626.71, 11185.37, 25424.67], 2e-4)
    close(intervals_mhz(1, "Ps", "1³S₁")["1¹S₀"], 203389.10, 1e-4)


def test_energies_count_from_the_bohr_level():
    """Positronium's 1S-2S interval (Fee and others, 1993) lies 83 GHz below Bohr's."""
    ground, excited = (sd.levels(n, atom="Ps")["energy_GHz"].max() for n in (1, 2))
    bohr = 3 / 8 * constants.value("Rydberg constant times c in Hz") / 1e9
    close(excited - ground, 1_233_607.2164 - bohr, 2e-4)


def test_bethes_logarithms():
    # Drake and Swainson (1990).
    logarithms = [bethe_logarithms(n)[l] for n, l in [(1, 0), (2, 0), (2, 1), (4, 0)]]
    close(logarithms, [2.984128556, 2.811769893, -0.030016709, 2.749811840], 0, 1e-9)


@pytest.mark.parametrize(("n", "charge"), [(3, 1), (12, 2), (25, 5)])
def test_the_fine_structure_of_any_shell_is_diracs(n, charge):
    """But for the anomalous moment, which is a quarter of a percent of a splitting."""
    za, kappa = (
        charge * constants.alpha,
        np.arange(2, n + 1).repeat(4 * np.arange(2, n + 1))[: -2 * n],
    )
    ratio = (za / (n - kappa + np.sqrt(kappa**2 - za**2))) ** 2
    dirac = np.expm1(-np.log1p(ratio) / 2) + za**2 / (2 * n**2)
    energies = sd.levels(n, atom=sd.Atom(charge))["energy_GHz"][4:]
    close(energies, dirac * constants.m_e * constants.c**2 / constants.h / 1e9, 3e-3)


@pytest.mark.parametrize(
    ("atom", "field", "tesla", "label", "m_j", "lifetime"),
    [
        ("H", 10, 0, "2s₁/₂", 0.5, 1 / 2.806e5),
        ("H", 475, 0, "2s₁/₂", -0.5, 1 / 2.064e8),
        ("Ps", 0, 0, "2³S₁", 0, 1136.3e-9),
        ("Ps", 0, 0.013, "2³S₁", 0, 922.2e-9),
        ("Ps", 500, 0, "2³S₁", 0, 30.56e-9),
        ("Ps", 500, 0.013, "2³S₁", 0, 30.28e-9),
    ],
)
def test_lifetimes_that_follow_from_measured_intervals(atom, field, tesla, label, m_j, lifetime):
    table = sd.levels(2, atom=atom, field=field, magnetic_field=tesla)
    close(one(table, label, m_j).lifetime_s, lifetime, 1e-3)


@pytest.mark.parametrize(
    ("atom", "kelvin"), list(zip([*ATOMS, sd.Atom(3, 12_000)], [0, 300] * 4, strict=True))
)
def test_no_field_gives_the_spherical_lifetimes(atom, kelvin):
    table = sd.levels(7, atom=atom, temperature=kelvin)
    assert len(table) == (4 if atom == "Ps" else 2) * 49
    l = table["label"].str.extract("([a-zA-Z])")[0].str.lower().map("spdfghi".index)
    expected = sd.spherical_lifetimes(7, atom=atom, temperature=kelvin)["lifetime_s"][l]
    close(1 / table["radiative_rate_per_s"], expected, 1e-12)
    close(table["label_weight"], 1, 1e-12)
    assert ((table["annihilation_rate_per_s"] > 0) == (l == 0) & (atom == "Ps")).all()


def test_the_states_that_cannot_emit_one_photon():
    assert sd.levels(1, atom="H", field=100)["lifetime_s"].tolist() == [math.inf] * 2
    close(sd.levels(1, atom="Ps")["lifetime_s"], [125.14e-12] + 3 * [142.04e-9], 1e-4)
    close(one(sd.levels(2, atom="H"), "2s₁/₂", 0.5).lifetime_s, 0.1216, 1e-3)
    close(one(sd.levels(2, atom="He+"), "2s₁/₂", 0.5).lifetime_s, 1.90e-3, 2e-3)


@pytest.mark.parametrize(("n", "atom", "field"), [(3, "H", 5e5), (8, "He+", 4e5), (12, "D", 5e3)])
def test_a_strong_field_gives_the_manifold(n, atom, field):
    table = sd.levels(n, atom=atom, field=field, temperature=77)
    stark = table["label"].str.extract(r"n1=(\d+), n2=\d+, m=-?(\d+)").astype(float)
    # Only the two stretched states keep a j, and they are circular.
    assert table["m_j"][stark[0].isna()].abs().tolist() == [n - 0.5] * 2
    keys = list(stark.fillna({0: 0, 1: n - 1}).itertuples(index=False))
    expected = sd.manifold(n, atom=atom, field=field, temperature=77).set_index(["n1", "m"])
    close(table["lifetime_s"], expected["lifetime_s"][keys], 1e-3)
    assert table["label_weight"].min() > 0.999
    assert table["label"].iloc[-1] == f"n1={n - 1}, n2=0, m=0"


def test_a_singlet_stark_state_annihilates_by_its_share_of_s():
    table = sd.levels(6, atom="Ps", field=1e4)
    singlets = table[table["label"].str.endswith("|m|=0, singlet")]
    close(singlets["annihilation_rate_per_s"], [7990.9e6 / 6**4] * 6, 0.02)


@pytest.mark.parametrize(("atom", "sign"), [("H", 1), ("anti-H", -1)])
def test_a_weak_magnetic_field_gives_landes_factors(atom, sign):
    free, table = (sd.levels(4, atom=atom, magnetic_field=tesla) for tesla in (0, 1e-7))
    for label, l, j in [("4s₁/₂", 0, 0.5), ("4p₁/₂", 1, 0.5), ("4d₃/₂", 2, 1.5), ("4f₇/₂", 3, 3.5)]:
        spin_share = (j * (j + 1) - l * (l + 1) + 0.75) / (2 * j * (j + 1))
        g = (1 - 1 / PROTON) * (1 - spin_share) + G_SPIN * spin_share
        for m_j in np.arange(-j, j + 1):
            shift = one(table, label, m_j).energy_GHz - one(free, label, m_j).energy_GHz
            close(shift, sign * g * m_j * MAGNETON_GHZ * 1e-7, 2e-5)


def test_positroniums_ground_state_follows_breit_and_rabi():
    tesla = 3.0
    singlet, triplet = sd.levels(1, atom="Ps")["energy_GHz"][:2]
    table = sd.levels(1, atom="Ps", magnetic_field=tesla)
    # e^2 B^2 <x^2 + y^2> / 4m, in an atom twice the size of hydrogen.
    moment = constants.e * tesla * constants.value("Bohr radius")
    shifted = table["energy_GHz"] - 2 * moment**2 / constants.m_e / constants.h / 1e9
    root = math.hypot((triplet - singlet) / 2, G_SPIN * MAGNETON_GHZ * tesla)
    middle = (triplet + singlet) / 2
    close(shifted, [middle - root, triplet, triplet, middle + root], 0, 0.002)
    assert table["m_j"].tolist() == [0, -1, 1, 0]


@pytest.mark.parametrize("angle", [0, 25, 90, 140, 180])
def test_paulis_two_momenta_precess_at_any_angle(angle):
    """A core of small charge has no fine structure to speak of, so the spin only doubles them."""
    n, charge, field, tesla = 5, 0.001, 1e-8, 2e-8
    table = sd.levels(n, atom=sd.Atom(charge), field=field, magnetic_field=tesla, angle=angle)
    larmor = MAGNETON_GHZ * tesla * np.exp(1j * np.radians(angle))
    stark = 1.5 * n * DIPOLE_GHZ * field / charge
    first, second, spin = np.meshgrid(np.arange(-2, 3), np.arange(-2, 3), [-0.5, 0.5])
    pauli = first * abs(larmor + stark) + second * abs(larmor - stark) + spin * G_SPIN * abs(larmor)
    close(table["energy_GHz"], np.sort(pauli, axis=None), 0, 2e-4 * pauli.max())
    assert table["m_j"].isna().all() == (angle not in (0, 180))


def test_2s_crosses_2p_near_57_mt():
    teslas = np.linspace(0.05, 0.065, 301)
    table = sd.levels(2, atom="H", magnetic_field=teslas).set_index(["label", "m_j"]).sort_index()
    s, p = (table.loc[key, "energy_GHz"].to_numpy() for key in [("2s₁/₂", -0.5), ("2p₁/₂", 0.5)])
    crossing = np.interp(0, p - s, teslas)
    assert 0.057 < crossing < 0.058

    # There the width of 2p limits the quenching to 4 V^2 / Gamma; H alone would give Gamma / 2.
    across, along = (
        sd.levels(2, atom="H", field=0.5, magnetic_field=crossing, angle=angle).query(
            "label == '2s₁/₂'"
        )["lifetime_s"]
        for angle in (90, 0)
    )
    # The share of m=1 in that 2p state, with the spin partly uncoupled by the field.
    x = (G_SPIN - 1) * MAGNETON_GHZ * crossing / 10.969
    share = (1 + (x + 1 / 3) / math.sqrt(1 + 2 * x / 3 + x**2)) / 2
    coupling = 2e9 * math.pi * 3 * DIPOLE_GHZ * 0.5 * math.sqrt(share / 2)
    close(1 / across.min(), 4 * coupling**2 / 6.2649e8, 5e-3)
    assert along.min() > 100 * across.min()


@settings(max_examples=20)
@given(
    n=st.integers(1, 5),
    atom=st.sampled_from(ATOMS),
    field=st.just(0) | st.floats(-1, 5).map(lambda power: 10**power),
    tesla=st.just(0) | st.floats(-5, 1).map(lambda power: 10**power),
    angle=st.sampled_from([0, 90]) | st.floats(-360, 360),
    kelvin=st.sampled_from([0, 300]),
)
def test_weak_fields_keep_the_sum_of_the_rates(n, atom, field, tesla, angle, kelvin):
    """Their first order only shares the rates out anew."""
    field, tesla = field / n**4, tesla / n**3
    free = sd.levels(n, atom=atom, temperature=kelvin)
    table = sd.levels(
        n, atom=atom, field=field, magnetic_field=tesla, angle=angle, temperature=kelvin
    )
    close((1 / table["lifetime_s"]).sum(), (1 / free["lifetime_s"]).sum(), 1e-8)
    assert len(table) == len(free)
    assert table["energy_GHz"].is_monotonic_increasing
    assert table["label_weight"].between(1 / len(table), 1).all()
