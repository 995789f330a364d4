"""How much work `levels` takes on, and estimates of it for the progress bar."""

import numpy as np

from starkdecay._core.conditions import Conditions
from starkdecay._core.species import Species
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.mixing.exact import Term
from starkdecay._physics.mixing.interpolation import solves
from starkdecay._physics.regimes.spin import MAX_AXIAL_N, MAX_TILTED_N
from starkdecay._physics.shell.basis import spin_states

MAX_ROWS = 1_000_000
# In units of `block_work`, each of which takes two or three nanoseconds.
_MAX_WORK = 2e10


def block_work(size: int) -> int:
    """The cost of diagonalizing a block of this size."""
    return size**2 * (size + 300)


def block_sizes(n: int, species: Species, tilted: bool) -> list[int]:
    """The sizes of the blocks of a shell's matrix. With one axis they are in the order of m."""
    if tilted:
        copies = 2 if species.is_positronium else 1
        return [species.spin_states * n * n // copies] * copies
    _, m_s, m_i = spin_states(species).T
    spins = np.bincount(np.rint(m_s + m_i - min(m_s + m_i)).astype(int))
    return list(np.convolve(n - np.abs(np.arange(1 - n, n)), spins).tolist())


def solving_work(n: int, term: Term) -> float:
    """The cost of one exact solution, from measured times, in the unit of `block_work`."""
    each = 5e3 * n**3
    if term.magnetic.any():
        each = 15 * n**4.7 * (1 + 10 * n**3 * term.magnetic.mean()) * (1 + term.electric.any())
    return (3e7 + each) * (1 + term.is_warm) * solves(term.electric, term.magnetic)


def work(n: int, conditions: Conditions, fields: Fields, *, with_dipoles: bool = False) -> float:
    """The cost of a shell's levels in all the fields, and of the dipoles from it if asked."""
    total = 0.0
    for rows, model in fields.by_model(n, conditions.species):
        some = fields.take(rows)
        terms = some.terms(model, warm=bool(conditions.kt)) + some.terms(model) * with_dipoles
        total += sum(solving_work(n, term) for term in terms)
        total += len(rows) * sum(map(block_work, block_sizes(n, conditions.species, some.tilt > 0)))
    return total


def most_fields(n: int, species: Species, tilted: bool) -> int:
    """The length of the longest map of this shell."""
    each = sum(map(block_work, block_sizes(n, species, tilted)))
    if species.is_positronium and not tilted:  # -m always mirrors m
        each //= 2
    return min(int(_MAX_WORK / each), MAX_ROWS // (species.spin_states * n * n))


def largest_n(species: Species, tilted: bool) -> int:
    """The largest shell that is accepted. A core's spin enlarges the blocks, and lowers it."""
    shells = range(MAX_TILTED_N if tilted else MAX_AXIAL_N, 0, -1)
    return next(n for n in shells if most_fields(n, species, tilted))


def one_shell_field(n: int) -> float:
    """The electric field, in the atom's unit, past which the field-free dipoles do not serve.

    It is that of Inglis and Teller. Below n=9 it is less: the field that changes the rates by
    10%, since in low shells that comes first. The ground state is given the value of n=2.
    """
    return min(0.5 / n**3, 0.06 / max(n, 2) ** 2) / (1.5 * max(n, 2) ** 2)
