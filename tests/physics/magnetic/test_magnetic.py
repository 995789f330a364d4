"""The spinless levels in parallel fields, in atomic units and for a fixed core."""

from functools import cache

import numpy as np
import pytest
from helpers.support import close
from references import magnetic as reference_magnetic

from starkdecay._core.arrays import take
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.magnetic.angular import along_and_across
from starkdecay._physics.magnetic.leaking import LeakingSolver, solver_for
from starkdecay._physics.magnetic.matrices import blocks_up_to
from starkdecay._physics.magnetic.reach import highest_met, strongest_electric
from starkdecay._physics.magnetic.solver import Solver
from starkdecay._physics.quantum.rates import total_rates

FIXED = Conditions.of("H_inf")


@cache
def solved(top, electric, magnetic):
    tesla, volts = magnetic * FIXED.species.magnetic_unit_t, electric * FIXED.scales.field_v_per_cm
    conditions = Conditions.of("H_inf", 0, volts, tesla)
    met = highest_met(top, conditions.species, conditions.field, conditions.magnetic)
    return list(blocks_up_to(met, conditions))


def energies(block):
    return block.shift - 0.5 / block.n**2


def lines(computed, m, magnetic):
    """For each final m, that m, and the photon energies and squared dipoles as [final, initial]."""
    start = computed[abs(m)]
    for final in (k for k in (m - 1, m, m + 1) if abs(k) < len(computed)):
        end = computed[abs(final)]
        dipoles = end.z if final == m else end.outward if end.m > start.m else start.outward.T
        photons = energies(start) - energies(end)[:, None] + (m - final) * magnetic / 2
        yield final, photons, dipoles**2


def rates(computed, m, magnetic):
    each = [np.maximum(photons, 0) ** 3 * d for _, photons, d in lines(computed, m, magnetic)]
    return DIPOLE_RATE * np.vstack(each).sum(axis=0)


def test_the_ground_state_in_the_atomic_unit_of_field():
    """Kravchenko, Liberman and Johansson, Phys. Rev. A 54, 287 (1996). It is twice the reach."""
    (shift,) = Solver(1, 0, 1 / 8).levels(0, 0, 1 / 8).shift
    close(1 - shift, 0.831168896733, 1e-8)


@pytest.mark.parametrize(
    ("lower", "upper", "beta", "rydbergs", "squared"),
    [
        ((1, 0, 0), (2, 1, 0), 0.0056075, 0.750313, 0.556097),
        ((1, 0, 0), (2, 1, -1), 0.00511, 0.740352, 0.556877),
        ((1, 0, 0), (2, 1, 1), 0.00511, 0.760792, 0.556877),
        ((2, 0, 0), (3, 1, 0), 0.00495, 0.139908, 3.1801),
        ((2, 1, -1), (3, 2, -2), 0.00503, 0.130871, 9.16295),
        ((2, 1, 0), (3, 2, -1), 0.0049675, 0.130392, 4.55724),
    ],
)
def test_published_lines(lower, upper, beta, rydbergs, squared):
    """Schimeczek and Wunner's h2db, Astrophys. J. Suppl. 212, 26 (2014), between (n, l, m)."""
    computed = solved(3, 0, 2 * beta)

    def place(n, l, m):
        block = computed[abs(m)]
        return np.flatnonzero(block.n == n)[np.abs(block.states[n][l - abs(m)]).argmax()]

    _, photons, dipoles = next(x for x in lines(computed, upper[2], 2 * beta) if x[0] == lower[2])
    close(2 * photons[place(*lower), place(*upper)], rydbergs, 0, 1e-6)
    close(dipoles[place(*lower), place(*upper)], squared, 1e-5)


@pytest.mark.parametrize(
    ("n", "stark", "mixing"), [(2, 0.02, 0.5), (3, 0, 0.5), (4, 0.035, 0.4), (6, 0.01, 0.3)]
)
def test_the_slow_reference(n, stark, mixing):
    electric, magnetic = stark / n**4, mixing / n**3
    computed = solved(n, electric, magnetic)
    slow = reference_magnetic.Atom(n, electric, magnetic, scale=0.55 * n)
    for m in range(1 - n, n):
        own = computed[abs(m)].n == n
        close(energies(computed[abs(m)])[own] + m * magnetic / 2, slow.energies(m), 0, 1e-9 / n**2)
        close(rates(computed, m, magnetic)[own], slow.rates(m), 1e-6)


@pytest.mark.parametrize(("electric", "magnetic"), [(0, 0.5 / 5**3), (0.01 / 5**4, 0.3 / 5**3)])
def test_the_sum_rules(electric, magnetic):
    """Over the basis's whole spectrum, which stands for the continuum too.

    Without the Zeeman term, the sum of omega d^2 is 1/2 along the field and (1 +- m) / 2 across
    it. That of d^2 across the field is <x^2 + y^2>.
    """
    n, m, diamagnetic = 5, 2, magnetic**2 / 8
    solver = Solver(n, electric, diamagnetic)
    basis, levels = solver.basis, solver.levels(m, electric, diamagnetic)
    shell, across = take(levels, levels.n == n), 0
    for final in (m - 1, m, m + 1):
        cosine, sine_squared = along_and_across(len(basis.sizes), final)
        matrix = np.diag(basis.energies + 0.5 / n**2)
        matrix += basis.matrix(basis.r, electric * cosine, final)
        matrix += basis.matrix(basis.r_squared, diamagnetic * sine_squared, final)
        shifts, vectors = np.linalg.eigh(matrix)
        squares = solver.dipoles(vectors.T, final, shell.vectors, m) ** 2
        close(
            np.sum((shifts[:, None] - shell.shift) * squares, axis=0),
            (1 + (final - m) * m) / 2,
            1e-5,
        )
        across += squares.sum(axis=0) * (final != m)
    close(across, shell.area, 1e-6)


def test_the_slope_in_the_magnetic_field_is_that_of_the_energies():
    low, middle, high = (solved(4, 2e-5, 0.005 + step)[1] for step in (-1e-6, 0, 1e-6))
    close(middle.slope, (high.shift - low.shift) / 2e-6, 1e-6)


def test_a_weak_field_leaves_the_rates_of_no_field():
    n = 7
    computed = solved(n, 0, 1e-7 / n**3)
    for m in range(n):
        block = computed[m]
        expected = total_rates(n)[m:] @ block.states[n] ** 2
        close(rates(computed, m, 0)[block.n == n], expected, 1e-9)


def test_a_weak_field_gives_the_diamagnetic_shifts_of_first_order():
    """Within a shell, <r^2 sin^2(theta)> is known for each l, and their sum is the trace."""
    n, magnetic = 7, 1e-7 / 7**3
    for block in solved(n, 0, magnetic):
        l, m = np.arange(block.m, n), block.m
        r_squared = n * n * (5 * n * n + 1 - 3 * l * (l + 1)) / 2
        sine_squared = 2 * (l * l + l - 1 + m * m) / ((2 * l - 1) * (2 * l + 3))
        close(block.shift[block.n == n].sum(), magnetic**2 / 8 * r_squared @ sine_squared, 1e-9)


@pytest.mark.parametrize("n", [2, 3, 8])
def test_a_weak_magnetic_field_leaves_the_stark_resonances(n):
    """At the Inglis-Teller field, where the lowest shells already ionize."""
    electric = strongest_electric(n)
    assert isinstance(solver_for(n, electric, 0), LeakingSolver) == (n < 8)
    for block in solved(n, electric, 1e-9):
        if block.m < n:
            stark = resonances(n, np.arange(n - block.m), block.m, electric, 1e-25)
            close(block.shift[block.n == n], stark.shift.real, 0, 1e-8 / n**2)
            close(block.width[block.n == n], stark.width, 1e-4, 1e-14)


def test_both_solvers_agree_where_a_shell_starts_to_leak():
    n, electric, diamagnetic = 2, 0.025 / 2**4, (0.4 / 2**3) ** 2 / 8
    results = []
    for solver in (Solver(n, electric, diamagnetic), LeakingSolver(n)):
        s, p = (solver.levels(m, electric, diamagnetic) for m in (0, 1))
        dipoles, contact = solver.dipoles(s.vectors, 0, p.vectors, 1), solver.contact(s.vectors, n)
        results.append(np.concatenate([s.shift.real, s.area, dipoles.ravel() ** 2, contact**2]))
    close(*results, 3e-5)


def test_pairs_that_are_degenerate_to_rounding_keep_their_parity():
    n, diamagnetic = 36, (0.01 / 36**3) ** 2 / 8
    solver = Solver(n, 0, diamagnetic)
    levels = solver.levels(0, 0, diamagnetic)
    shell = take(levels, levels.n == n)
    close(shell.shift[0], shell.shift[1], 0, np.spacing(0.5 / n**2))
    odd = np.sum(shell.vectors[:2, solver.basis.l % 2 == 1] ** 2, axis=1)
    close(odd, [0, 1], 0, 1e-12)


@pytest.mark.parametrize(("n", "mixing"), [(8, 0.5), (10, 0.45), (14, 0.35), (14, 0.05)])
def test_no_level_of_a_shell_that_is_left_out_lies_below_one_that_could_emit_into_it(n, mixing):
    """In the strongest electric field that still leaves the next shell out."""
    magnetic = mixing / n**3
    fields = np.linspace(0, strongest_electric(n), 200)
    electric = max(f for f in fields if highest_met(n, FIXED.species, f, magnetic) == n)
    solver = Solver(n + 1, electric, magnetic**2 / 8)
    levels = [solver.levels(m, electric, magnetic**2 / 8) for m in range(3)]

    def energies_of(shell, m):
        own = levels[abs(m)]
        return own.shift[own.n == shell] - 0.5 / shell**2 + magnetic * m / 2

    gaps = [energies_of(n + 1, m - 1).min() - energies_of(n, m).max() for m in range(-1, 3)]
    assert 0 < min(gaps) < 0.3 / n**3


def test_a_longer_basis_changes_nothing_where_shells_overlap():
    n, m, magnetic = 15, 6, 0.5 / 15**3
    electric, diamagnetic = strongest_electric(n), magnetic**2 / 8
    top = highest_met(n, FIXED.species, electric, magnetic)
    assert top > n
    results = []
    for solver in (
        Solver(top, electric, diamagnetic),
        Solver(top + 2, electric, diamagnetic, 1e-7),
    ):
        upper, lower = (solver.levels(k, electric, diamagnetic) for k in (m, m - 1))
        upper, lower = take(upper, upper.n == n), take(lower, lower.n < n)
        squares = solver.dipoles(lower.vectors, m - 1, upper.vectors, m) ** 2
        results.append((upper.shift, lower.n**-6.0 @ squares))
    close(results[0][0], results[1][0], 0, 1e-7 / (2 * n * n))
    close(results[0][1], results[1][1], 1e-4)
