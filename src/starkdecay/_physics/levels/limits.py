"""How much work `levels` takes on, and the fields and atoms for which one shell is enough."""

from typing import TYPE_CHECKING

import numpy as np

from starkdecay._core.constants import FINE_STRUCTURE
from starkdecay._core.species import Species
from starkdecay._physics.regimes.spin import MAX_AXIAL_N, MAX_TILTED_N
from starkdecay._physics.shell.basis import spin_states
from starkdecay._physics.thresholds import LARGEST_Z_ALPHA

if TYPE_CHECKING:  # the functions without spin read these limits, and need none of the solvers
    from starkdecay._physics.levels.fields import Fields

MAX_ROWS = 1_000_000
# A block of d states costs d^2 (d + 300) of these, each of one or two nanoseconds.
_MAX_WORK = 2e10
_LIGHTEST_CORE = 100


def block_work(size: int) -> int:
    return size**2 * (size + 300)


def block_sizes(n: int, species: Species, tilted: bool) -> list[int]:
    """Of a shell's matrix; with one axis, in the order of m."""
    if tilted:
        copies = 2 if species.is_positronium else 1
        return [species.spin_states * n * n // copies] * copies
    _, m_s, m_i = spin_states(species).T
    spins = np.bincount(np.rint(m_s + m_i - min(m_s + m_i)).astype(int))
    return list(np.convolve(n - np.abs(np.arange(1 - n, n)), spins).tolist())


def work(n: int, species: Species, fields: "Fields") -> int:
    return sum(
        block_work(size) * int((fields.tilted == tilted).sum())
        for tilted in (False, True)
        for size in block_sizes(n, species, tilted)
    )


def most_fields(n: int, species: Species, tilted: bool) -> int:
    """The length of the longest map of this shell."""
    each = sum(map(block_work, block_sizes(n, species, tilted)))
    if species.is_positronium and not tilted:  # -m always mirrors m
        each //= 2
    return min(int(_MAX_WORK / each), MAX_ROWS // (species.spin_states * n * n))


def largest_n(species: Species, tilted: bool) -> int:
    """A core's spin enlarges the blocks, and so lowers it."""
    shells = range(MAX_TILTED_N if tilted else MAX_AXIAL_N, 0, -1)
    return next(n for n in shells if most_fields(n, species, tilted))


def one_shell_field(n: int) -> float:
    """The electric field, in the atom's unit, past which the field-free dipoles do not serve.

    It is that of Inglis and Teller. Below n=9 it is less: the field that changes the rates by
    10%, since in low shells that comes first. The ground state is given the value of n=2.
    """
    return min(0.5 / n**3, 0.06 / max(n, 2) ** 2) / (1.5 * max(n, 2) ** 2)


def atom_warning(species: Species) -> str | None:
    """Why the field-free levels of this atom are rough, if they are."""
    charge, mass = species.atom.charge, species.atom.mass
    if charge * FINE_STRUCTURE > LARGEST_Z_ALPHA:
        return (
            f"a charge of {charge:g} is past the {LARGEST_Z_ALPHA / FINE_STRUCTURE:.1f} up to "
            "which the series in Z alpha holds: the Lamb shift and the rates need full relativity"
        )
    if mass < _LIGHTEST_CORE and not species.is_positronium:
        return (
            f"a core of mass {mass:g} has a magnetic moment and a self-energy that rival the "
            "electron's, and they are left out; only charge 1 with mass 1 is positronium"
        )
    return None
