"""`operators` and `spectrum` against explicit wave functions, in the user's own frame."""

import math
from functools import cache

import numpy as np
import pytest
from helpers.support import close
from scipy import constants, special

import starkdecay as sd

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the muon's")

HARTREE_GHZ = constants.value("hartree-hertz relationship") / 1e9
MAGNETON_GHZ = constants.value("Bohr magneton in Hz/T") / 1e9
DIPOLE_GHZ = constants.e * constants.value("Bohr radius") * 100 / constants.h / 1e9  # per V/cm
G_SPIN = -constants.value("electron g factor")
PROTON = constants.value("proton-electron mass ratio")
G_PROTON = 2 * constants.value("proton mag. mom. to Bohr magneton ratio")
HALF = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2  # up, down


def with_half(j, m, total, up):
    """<j, m -+ 1/2; 1/2, +-1/2 | total, m>, from Condon and Shortley's table."""
    side = 1 if total > j else -1
    return (side if up else 1) * math.sqrt((j + (side if up else -side) * m + 0.5) / (2 * j + 1))


@cache
def wave_functions():
    """Hydrogen's states of n=2 and 3 with both spins: r, the direction, L and the amplitudes."""
    basis = sd.operators([2, 3], atom="H", hyperfine=True).basis
    orbitals = [(n, l, m) for n in (2, 3) for l in range(n) for m in range(-l, l + 1)]
    states = np.zeros((len(orbitals), 2, 2, len(basis)))
    for k, row in enumerate(basis.itertuples()):
        for s, i in np.ndindex(2, 2):
            m_j = row.m_f - 0.5 + i
            if (orbital := (row.n, row.l, m_j - 0.5 + s)) in orbitals and abs(m_j) <= row.j:
                amplitude = with_half(row.l, m_j, row.j, s == 0)
                amplitude *= with_half(row.j, row.m_f, row.f, i == 0)
                states[orbitals.index(orbital), s, i, k] = amplitude

    r, dr = (part * 40 for part in special.roots_legendre(90))
    r += 40
    u = np.array(
        [
            r ** (l + 1)
            * np.exp(-r / n)
            * special.eval_genlaguerre(n - l - 1, 2 * l + 1, 2 * r / n)
            for n, l, _ in orbitals
        ]
    ) * np.sqrt(dr)
    u /= np.linalg.norm(u, axis=1, keepdims=True)
    cosine, weights = special.roots_legendre(6)
    theta, phi = np.meshgrid(np.arccos(cosine), np.arange(12) * math.pi / 6)
    y = np.array([special.sph_harm_y(l, m, theta, phi) for _, l, m in orbitals])
    y *= np.sqrt(weights * math.pi / 6)
    unit = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    position = (u * r) @ u.T * np.einsum("apt,xpt,bpt->xab", y.conj(), unit, y)

    n, l, m = np.array(orbitals).T
    raising = np.diag(np.sqrt((l - m) * (l + m + 1))[:-1], -1)
    momentum = np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)])
    cube = (u / r**3) @ u.T * (n == n[:, None]) * np.outer(l > 0, l > 0)
    dyad = np.einsum("apt,xpt,ypt,bpt->xyab", y.conj(), unit, unit, y)
    return states, position, momentum, cube * dyad, basis


def matrix(orbital=None, spin=None, core=None):
    states = wave_functions()[0]
    orbital = np.eye(len(states)) if orbital is None else orbital
    spin, core = (np.eye(2) if part is None else part for part in (spin, core))
    return states.reshape(-1, 52).T @ np.kron(np.kron(orbital, spin), core) @ states.reshape(-1, 52)


def test_the_hyperfine_matrix_is_that_of_two_magnets_and_a_current():
    _, _, momentum, dyad, basis = wave_functions()
    cube = np.trace(dyad)
    field = [
        (1 + (1 - 1 / (G_PROTON * PROTON)) / PROTON) * matrix(cube @ momentum[x], None, HALF[x])
        + G_SPIN
        / 2
        * sum(matrix(3 * dyad[x, y] - (x == y) * cube, HALF[y], HALF[x]) for y in range(3))
        for x in range(3)
    ]
    expected = sum(field) * constants.alpha**2 * G_PROTON / 2 * HARTREE_GHZ / (1 + 1 / PROTON) ** 3

    fine = {n: sd.levels(n, atom="H").groupby("label")["energy_GHz"].first() for n in (2, 3)}
    centres = [fine[row.n][row.label.split(",")[0]] for row in basis.itertuples()]
    computed = sd.operators([2, 3], atom="H", hyperfine=True).hamiltonian - np.diag(centres)
    has_l = np.ix_(basis["l"] > 0, basis["l"] > 0)
    close(computed[has_l], expected[has_l], 1e-7, 1e-12)
    assert np.abs(np.triu(computed, 1)).max() > 0.004  # between the two j of 2p


@pytest.mark.parametrize(
    ("atom", "field", "angle"),
    [
        *(("H", 30, angle) for angle in (0, 180, 40, 130, -70, 250)),
        *(("anti-H", 30, angle) for angle in (180, -70)),
        ("H", 0, -180),
        ("anti-H", 0, 65),
    ],
)
def test_the_fields_the_dipole_and_the_light(atom, field, angle):
    charge = 1 if atom == "anti-H" else -1
    _, position, momentum, _, basis = wave_functions()
    tesla, options = 0.004, {"atom": atom, "hyperfine": True}
    free = sd.operators([2, 3], **options)
    options |= {"field": field, "magnetic_field": tesla, "angle": angle}
    ops = sd.operators([2, 3], **options)

    dipole = charge * (1 + 1 / PROTON) * np.array([matrix(part) for part in position])
    close(ops.dipole, dipole, 1e-9, 1e-9)
    b = tesla * np.array([math.sin(math.radians(angle)), 0, math.cos(math.radians(angle))])
    l_b, s_b = np.tensordot(b, momentum, 1), np.tensordot(b, HALF, 1)
    moment = matrix((1 - 1 / PROTON) * l_b, None) + matrix(None, G_SPIN * s_b)
    moment = charge * MAGNETON_GHZ * (moment - matrix(None, None, G_PROTON * s_b))
    same_shell = np.equal.outer(*[basis["n"].to_numpy()] * 2)
    hamiltonian = free.hamiltonian - moment - same_shell * DIPOLE_GHZ * field * dipole[2]
    close(ops.hamiltonian, hamiltonian, 0, 1e-6)

    # The light of each upper level, summed over the lower ones, from its classical dipole.
    values, vectors = np.linalg.eig((hamiltonian - 1j * free.decay / (4e9 * math.pi))[16:, 16:])
    amplitudes = dipole[:, :16, 16:] @ vectors[:, np.argsort(values.real)]
    towards = np.array([2, -1, 2]) / 3
    east = np.cross([0, 0, 1], towards) / math.hypot(*towards[:2])
    south = np.cross(east, towards)

    def through(analyser):
        passed = np.abs(np.tensordot(np.conj(analyser), amplitudes, 1)) ** 2
        return passed.sum(axis=0) / np.vdot(analyser, analyser).real

    # With exp(-i omega t), south + i east turns from south to east: about the ray, right-handed.
    expected = [through(south) + through(east), through(south) - through(east)]
    expected += [through(south + turn * east) - through(south - turn * east) for turn in (1, 1j)]
    view = np.degrees([math.acos(towards[2]), math.atan2(towards[1], towards[0])])
    light = sd.spectrum(3, 2, view=view, **options).groupby("level").sum(numeric_only=True)
    computed = light.filter(like="stokes").to_numpy().T / light["rate_per_s"].to_numpy()
    total = (np.abs(amplitudes) ** 2).sum(axis=(0, 1))
    close(computed * 8 * math.pi / 3, np.array(expected) / total, 0, 1e-3)


@pytest.mark.parametrize(
    ("atom", "options"),
    [
        ("H", {"field": 500, "magnetic_field": 0.01, "angle": 30, "hyperfine": True}),
        ("D", {"magnetic_field": 0.3, "angle": 100, "hyperfine": True, "temperature": 3000}),
        ("anti-H", {"field": 700, "magnetic_field": 0.1, "angle": -180}),
        ("He+", {"field": 2e4}),
        ("Ps", {"field": 900, "magnetic_field": 0.2}),
        ("Ps", {"field": 900, "magnetic_field": 0.2, "angle": 200}),
    ],
)
def test_the_eigenvectors_are_those_of_the_matrices_and_of_levels(atom, options):
    ops = sd.operators([3, 1, 2], atom=atom, **options)
    tables = [sd.levels(n, atom=atom, **options) for n in (3, 1, 2)]
    values = np.concatenate(
        [t["energy_GHz"] - 1j / (4e9 * math.pi * t["lifetime_s"]) for t in tables]
    )
    vectors = ops.eigenvectors
    close((ops.hamiltonian - 1j * ops.decay / (4e9 * math.pi)) @ vectors, vectors * values, 0, 1e-9)
    close(np.linalg.norm(vectors, axis=0), 1, 1e-12)
    close(vectors.real.max(axis=0), np.abs(vectors).max(axis=0), 1e-8)
    assert np.array_equal(ops.hamiltonian, ops.hamiltonian.T)
    close(ops.dipole, ops.dipole.conj().mT, 1e-12, 1e-12)
    assert ops.basis["n"].unique().tolist() == [3, 1, 2]


@pytest.mark.parametrize(("name", "onset"), [("field", 5.95e4), ("magnetic_field", 217)])
def test_it_warns_where_the_fields_change_a_strong_dipole_by_3_per_cent(name, onset):
    with pytest.warns(sd.RangeWarning, match="the dipole is that of no field"):
        sd.operators([6, 2], **{name: 1.01 * onset})
    ops, lines = (
        sd.operators([6, 2], **{name: onset}),
        sd.spectrum(6, 2, atom="H_inf", **{name: onset}),
    )
    lines = lines[lines["dipole_ea0"] > 0.3 * lines["dipole_ea0"].max()]
    free = np.linalg.norm(ops.eigenvectors.conj().T @ ops.dipole @ ops.eigenvectors, axis=0)
    changes = free[lines["level"], 72 + lines["level_final"]] / lines["dipole_ea0"] - 1
    assert 0.02 < abs(changes).max() < 0.035


def test_it_warns_of_the_muon_as_levels_does():
    with pytest.warns(sd.RangeWarning, match="the muon's own decay"):
        sd.operators([3, 2], atom="Mu")


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        ([], {}, "at least one shell"),
        ([2, 2], {}, "each shell once"),
        (range(1, 10**9), {}, "limit of operators"),
        ([30, 31, 32], {}, "5,770 states are past the limit"),
        (2, {"field": [1, 2]}, "field must be one value"),
    ],
)
def test_bad_input_is_refused(n, options, message):
    with pytest.raises(ValueError, match=message):
        sd.operators(n, **options)
