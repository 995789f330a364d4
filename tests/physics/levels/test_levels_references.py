"""`levels` against plain calculations that share no code or basis with it."""

import numpy as np
import pytest
from helpers.support import close
from scipy import constants, linalg, special

import starkdecay as sd

HARTREE_GHZ = constants.value("hartree-hertz relationship") / 1e9
V_PER_CM = constants.value("atomic unit of electric field") / 100
TESLA = constants.value("atomic unit of mag. flux density")
G_SPIN = -constants.value("electron g factor")
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def sturmians(scale, l, count):
    """Nodes r, the functions r R(r) there times the weights' roots, and H0 acting on them."""
    x, weights = special.roots_laguerre(count + 30)
    r, nodes = x * scale / 2, np.arange(count)[:, None]
    u = np.sqrt(weights) * x ** (l + 1) * special.eval_genlaguerre(nodes, 2 * l + 1, x)
    u /= np.linalg.norm(u, axis=1, keepdims=True)
    return r, u, u * (((nodes + l + 1) / scale - 1) / r - 0.5 / scale**2)


def all_shells(n, electric, magnetic, angle):
    """The n^2 energies without spin, from a basis that spans the other shells too."""
    orbitals = [(l, m) for l in range(n + 2) for m in range(-l, l + 1)]
    cosine, weights = special.roots_legendre(12)
    phi = np.linspace(0, 2 * np.pi, 24, endpoint=False)[:, None]
    y = np.array([special.sph_harm_y(l, m, np.arccos(cosine), phi) for l, m in orbitals])
    r = sturmians(n, 0, 9)[0]
    u, h_u = (np.array([sturmians(n, l, 9)[part] for l, _ in orbitals]) for part in (1, 2))

    def matrix(angular, radial):
        over_angles = np.einsum("apt,pt,bpt->ab", y.conj(), angular * weights + 0 * phi, y).real
        over_r = np.einsum("air,bjr->aibj", u, radial)
        return (over_angles[:, None, :, None] * over_r).reshape(9 * len(y), -1) * np.pi / 12

    sine, m = np.sqrt(1 - cosine**2), np.array(orbitals)[:, 1, None, None]
    along_field = np.cos(angle) * cosine + np.sin(angle) * sine * np.cos(phi)
    hamiltonian = (
        matrix(1, h_u + magnetic / 2 * m * u)
        + electric * matrix(along_field, u * r)
        + magnetic**2 / 8 * matrix(sine**2, u * r**2)
    )
    shifts = linalg.eigvalsh(hamiltonian, matrix(1, u)) + 0.5 / n**2
    return np.sort(shifts[np.argsort(np.abs(shifts))[: n * n]])


@pytest.mark.parametrize("angle", [0, 50, 90])
@pytest.mark.parametrize(("electric", "magnetic"), [(3e-6, 4e-5), (1e-6, 5e-5), (0, 4e-5)])
def test_the_second_order_is_that_of_all_shells(electric, magnetic, angle):
    """The second-order shifts are 10^-9 to 10^-7 here, and the third-order ones 10^-11."""
    n, charge = 3, 0.001
    table = sd.levels(
        n,
        atom=sd.Atom(charge),
        field=electric * charge**3 * V_PER_CM,
        magnetic_field=magnetic * charge**2 * TESLA,
        angle=angle,
    )
    spin = np.array([[-1], [1]]) * G_SPIN * magnetic / 4
    expected = np.sort(all_shells(n, electric, magnetic, np.radians(angle)) + spin, axis=None)
    close(table["energy_GHz"] / (charge**2 * HARTREE_GHZ), expected, 0, 3e-11)


def test_the_two_photon_rate_is_the_sum_over_p_states():
    states = []
    for l in (0, 1):
        r, u, h_u = sturmians(1.5, l, 30)
        energies, vectors = linalg.eigh(u @ h_u.T, u @ u.T)
        states.append((energies, vectors.T @ u))
    (_, s), (energies, p) = states
    x, weights = special.roots_legendre(100)
    photons = 3 / 16 * np.array([1 + x, 1 - x])
    paths = (p @ (r * s[0])) * (p @ (r * s[1])) / (energies + 1 / 8 + photons[..., None])
    integral = 3 / 16 * weights @ (photons.prod(axis=0) ** 3 * paths.sum(axis=(0, 2)) ** 2)
    rate = 4 * constants.alpha**6 / (27 * np.pi) * integral / constants.value("atomic unit of time")
    close(sd.levels(2)["radiative_rate_per_s"].min(), rate, 2e-6)


def cartesian_shell(atom, field, tesla, angle):
    """Energies and rates of n=2 in the states s, px, py and pz, from its field-free levels."""
    is_ps, sign = atom == "Ps", -1 if atom == "anti-H" else 1
    mass = 1 if is_ps else constants.value("proton-electron mass ratio")
    electron = np.kron(PAULI / 2, np.eye(1 + is_ps))
    positron = np.kron(np.eye(2), PAULI / 2) if is_ps else 0 * electron
    momentum, position = np.zeros((2, 3, 4, 4), complex)
    for a in range(3):
        b, c = 1 + (a + 1) % 3, 1 + (a + 2) % 3
        momentum[a, b, c], momentum[a, c, b] = -1j, 1j
        position[a, 0, 1 + a] = position[a, 1 + a, 0] = 3 * (1 + 1 / mass)
    momentum, position = (np.kron(x, np.eye(len(electron[0]))) for x in (momentum, position))
    electron, positron = (np.kron(np.eye(4), x) for x in (electron, positron))

    spin = electron + positron
    squares = [(x @ x).sum(axis=0) for x in (momentum, spin, momentum + spin)]
    _, states = linalg.eigh(100 * squares[0] + 10 * squares[1] + squares[2])
    order = ["2¹S₀", "2³S₁", "2¹P₁", "2³P₀", "2³P₁", "2³P₂", "2s₁/₂", "2p₁/₂", "2p₃/₂"]
    free = sd.levels(2, atom=atom).sort_values("label", key=lambda x: x.map(order.index))
    diagonal = (free["energy_GHz"] - 1j / (4e9 * np.pi * free["lifetime_s"])).to_numpy()

    direction = np.array([0, np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    moment = sign * ((1 - 1 / mass) * momentum + G_SPIN * (electron - positron))
    fields = field / V_PER_CM * np.tensordot(direction, position, 1) + tesla / TESLA / 2 * moment[2]
    values, vectors = linalg.eig(states * diagonal @ states.conj().T + HARTREE_GHZ * fields)
    m_j = np.einsum("ak,ab,bk->k", vectors.conj(), (momentum + spin)[2], vectors).real
    rank = np.argsort(values.real)
    return values.real[rank], -4e9 * np.pi * values.imag[rank], m_j[rank]


@pytest.mark.parametrize("angle", [0, 90, 180, -120])
@pytest.mark.parametrize("atom", ["H", "anti-H", "Ps"])
def test_n2_matches_a_cartesian_calculation(atom, angle):
    """That one lacks the second-order terms, which are about 0.1 MHz here."""
    table = sd.levels(2, atom=atom, field=400, magnetic_field=0.05, angle=angle)
    energies, rates, m_j = cartesian_shell(atom, 400, 0.05, angle)
    close(table["energy_GHz"], energies, 0, 2e-4)
    close(1 / table["lifetime_s"], rates, 2e-4)
    if angle % 180 == 0 and atom != "Ps":  # whose m_j and -m_j are degenerate
        close(table["m_j"], m_j, 1e-9)
