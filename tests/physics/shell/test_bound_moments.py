"""The bound electron's and core's g against Dirac's equation, published values and quadrature."""

import numpy as np
import pytest
from helpers.support import close
from scipy import constants, special

import starkdecay as sd
from starkdecay._core.species import Species
from starkdecay._physics.shell import bound_moments
from starkdecay._physics.shell.basis import Basis
from starkdecay._physics.shell.hamiltonian import spin_zeeman

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the muon's")

ALPHA = constants.alpha
MAGNETON_GHZ = constants.value("Bohr magneton in Hz/T") / 1e9
G_FREE = -constants.value("electron g factor")


def electrons_g(n, atom):
    table = sd.levels(n, atom=atom, magnetic_field=0.01).query("label.str.contains('s₁')")
    return np.ptp(table["energy_GHz"]) / (0.01 * MAGNETON_GHZ)


@pytest.mark.parametrize("atom", ["H", "anti-H"])
def test_the_electrons_g_in_hydrogen(atom):
    close(electrons_g(1, atom), 2.002283845, 0, 2.6e-8)  # measured, to that error
    close(electrons_g(1, atom) / G_FREE - 1, -17.7054e-6, 0, 5e-10)  # CODATA's theory


def test_the_electrons_g_in_the_helium_ion():
    """Breit's exact value, with the leading terms of QED and of recoil (Grotch and Hegstrom)."""
    za, mass = 2 * ALPHA, constants.value("alpha particle-electron mass ratio")
    breit = 2 / 3 * (1 + 2 * np.sqrt(1 - za**2))
    close(electrons_g(1, "He+"), breit + (G_FREE - 2) * (1 + za**2 / 6) + za**2 / mass, 0, 1e-8)


@pytest.mark.parametrize(
    ("atom", "spin", "moment", "shielding"),
    [
        ("H", 0.5, 2.79284734463, 17.7354e-6),  # CODATA's theory
        ("D", 1, 0.8574382335, 17.7461e-6),
        (sd.Atom(3, spin=1.5, moment=-2), 1.5, -2, ALPHA**2),  # Lamb's Z alpha^2 / 3
    ],
)
def test_the_electron_shields_the_nucleus(atom, spin, moment, shielding):
    """The stretched states' splitting is that of the electron's moment less the core's."""
    table = sd.levels(1, atom=atom, magnetic_field=1, hyperfine=True)
    splitting = np.ptp(table["energy_GHz"][table["m_f"].abs() > spin])
    bound = (np.ptp(sd.levels(1, atom=atom, magnetic_field=1)["energy_GHz"]) - splitting) / 2
    free = moment * MAGNETON_GHZ / constants.value("proton-electron mass ratio")
    close(1 - bound / free, shielding, 0, 5e-9)


def test_positroniums_g():
    """Grotch and Kashuba's value, from the product of the two m=0 levels' complex shifts."""
    table = sd.levels(1, atom="Ps", magnetic_field=1)
    singlet, triplet, _, mixed = table["energy_GHz"] - 1j / (4e9 * np.pi * table["lifetime_s"])
    g = np.sqrt((mixed - triplet) * (triplet - singlet)) / MAGNETON_GHZ
    close(g, 2 * (1 + (anomaly := G_FREE / 2 - 1) - (5 + anomaly) * ALPHA**2 / 24), 1e-9)


def test_positronium_has_no_moment_but_between_singlet_and_triplet():
    """Charge conjugation forbids any other, the bound orbit's included."""
    basis = Basis.of(3, species := Species.of("Ps"))
    zeeman = spin_zeeman(species, basis, 0.7).toarray()
    close(zeeman[basis.s == basis.s[:, None]], 0, 0, 1e-15)


def test_binding_moves_antihydrogens_1s_2s_line():
    """For the trapped spin it is alpha^2 mu_B B / 4, which is 186 kHz in 1 T."""
    shift_ghz = (electrons_g(2, "anti-H") - electrons_g(1, "anti-H")) / 2 * MAGNETON_GHZ
    close(shift_ghz, ALPHA**2 * MAGNETON_GHZ / 4, 3e-3)


@pytest.mark.parametrize(("n", "charge"), [(1, 1), (2, 1), (5, 3), (12, 2)])
def test_without_the_anomaly_every_level_has_diracs_g(n, charge, monkeypatch):
    """Margenau's g_j = kappa (kappa E - 1/2) / (j (j + 1)), with E the exact energy over m c^2."""
    monkeypatch.setattr(bound_moments, "_ELECTRON_G", 2)
    basis = Basis.of(n, species := Species.of(sd.Atom(charge)))
    l, j, za = basis.l, basis.j, charge * ALPHA
    orbits_share = (j * (j + 1) + l * (l + 1) - 0.75) / (2 * j * (j + 1))
    moment = basis.coupled(bound_moments.bound_moment.__wrapped__(species, n, 0))  # not cached
    g = moment.diagonal() / basis.m + orbits_share
    kappa = np.where(j > l, -1, 1) * (j + 0.5)
    energy = (1 + (za / (n - abs(kappa) + np.sqrt(kappa**2 - za**2))) ** 2) ** -0.5
    close(g, kappa * (kappa * energy - 0.5) / (j * (j + 1)), 0, za**4 / n**3)


def on_a_grid(n):
    """For each |l m>: its wave function and gradient times the weights' roots; and the points."""
    x, radial_weights = special.roots_laguerre(n + 3)
    cosine, polar_weights = special.roots_legendre(n + 3)
    r, cosine, phi = np.meshgrid(n * x / 2, cosine, np.arange(16) * np.pi / 8, indexing="ij")
    sine = np.sqrt(1 - cosine**2)
    points = (r * np.array([sine * np.cos(phi), sine * np.sin(phi), cosine])).reshape(3, -1)
    roots = (r * np.sqrt(np.outer(radial_weights * np.exp(x), polar_weights))[..., None]).ravel()

    def waves(points):
        r = np.linalg.norm(points, axis=0)
        angles = np.arccos(points[2] / r), np.arctan2(points[1], points[0])
        return roots * [
            (-1) ** (n - l - 1)
            * (r**l * np.exp(-r / n) * special.eval_genlaguerre(n - l - 1, 2 * l + 1, 2 * r / n))
            * special.sph_harm_y(l, m, *angles)
            for l in range(n)
            for m in range(-l, l + 1)
        ]

    norms = np.linalg.norm(waves(points), axis=1, keepdims=True)
    gradient = [(waves(points + h) - waves(points - h)) / 2e-4 for h in 1e-4 * np.eye(3)[..., None]]
    return waves(points) / norms, np.array(gradient) / norms, points


@pytest.mark.parametrize("angle", [0, 0.7, np.pi / 2])
def test_the_whole_matrix_is_that_of_the_breit_pauli_hamiltonian(angle):
    """With its elements between l and l + 2, which a Stark state feels at first order."""
    n, anomaly, b = 4, G_FREE / 2 - 1, np.array([np.sin(angle), 0, np.cos(angle)])
    waves, gradient, points = on_a_grid(n)
    spin = np.array([[[0, 1], [1, 0]], [[0, 1j], [-1j, 0]], [[-1, 0], [0, 1]]]) / 2
    p_p = np.einsum("iap,jbp->ijab", gradient.conj(), gradient)
    r_r = points * points[:, None] / np.linalg.norm(points, axis=0) ** 3
    r_r = np.einsum("ap,ijp,bp->ijab", waves.conj(), r_r, waves)
    l_b = waves.conj() @ np.einsum("ip,iap->pa", np.cross(b, points, axis=0), -1j * gradient)

    def with_spin(tensor):
        return sum(b[i] * np.kron(tensor[i, j], spin[j]) for i in range(3) for j in range(3))

    s_b = np.tensordot(b, spin, 1)
    expected = -np.kron(np.trace(p_p), s_b) - np.kron(np.trace(p_p) @ l_b, np.eye(2)) / 2
    expected += (0.5 + anomaly) * (np.kron(np.trace(r_r), s_b) - with_spin(r_r))
    expected -= anomaly * with_spin(p_p)
    moment = bound_moments.bound_moment(Species.of("H_inf"), n, angle).toarray()
    close((moment - G_FREE * np.kron(np.eye(n * n), s_b)) / ALPHA**2, expected, 0, 1e-6)


@pytest.mark.parametrize("atom", ["Ps", "anti-H", "D"])
def test_the_zeeman_term_is_a_symmetric_vector(atom):
    species = Species.of(atom) if atom == "Ps" else Species.of(atom).with_hyperfine()
    basis = Basis.of(4, species)
    along, across, tilted = (spin_zeeman(species, basis, a).toarray() for a in (0, np.pi / 2, 2))
    close(tilted, np.cos(2) * along + np.sin(2) * across, 0, 1e-14)
    close(tilted, tilted.T, 0, 1e-14)
    close(np.linalg.eigvalsh(tilted), np.linalg.eigvalsh(along), 0, 1e-14)
