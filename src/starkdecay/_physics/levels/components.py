"""The states of a block, resolved into spinless states |l m> along any axis.

The exact solutions are matrices on l for each m. These components set them between the states
with spin.
"""

import math
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from scipy import linalg

from starkdecay._core.arrays import Floats, Ints, Real
from starkdecay._physics.shell.basis import spin_states
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.operators import commutator, orbital_vectors
from starkdecay._physics.shell.shell import Shell

# For each state of the spins and each m, <l m, spins| state of the block> as [..., l - |m|, state].
Components: TypeAlias = dict[tuple[int, int], Floats]


def components(shell: Shell, block: Block, rotation: Floats | None = None) -> Components:
    """Along z, or else on the columns of a `rotation` of |l m>, which may be one for each row."""
    n, spins = shell.n, spin_states(shell.species)
    uncoupled = (shell.basis.uncoupled @ block.states).tocsr()
    if math.isnan(block.m):
        keys = [(spin, m) for spin in range(len(spins)) for m in range(1 - n, n)]
        uncoupled = uncoupled.toarray()
        if rotation is not None:
            rotated = rotation.mT @ uncoupled.reshape(n * n, -1)
            uncoupled = rotated.reshape(*rotation.shape[:-2], -1, block.size)
    else:
        keys = [(spin, round(block.m - m_s - m_i)) for spin, (_, m_s, m_i) in enumerate(spins)]

    def part(spin: int, m: int) -> Floats:
        l = np.arange(abs(m), n)
        places = (l * (l + 1) + m) * len(spins) + spin
        return uncoupled[..., places, :] if math.isnan(block.m) else uncoupled[places].toarray()

    return {(spin, m): part(spin, m) for spin, m in keys if abs(m) < n}


def along_axis(shell: Shell, block: Block, tilt: float) -> Components:
    """The components along the axis that is `tilt` radians from z, towards x."""
    return components(shell, block, rotation(shell.n, tilt, tilt) if tilt else None)


def between(
    final: Components,
    operator: Mapping[tuple[int, int], Floats],
    initial: Components,
    rows: Ints,
    q: int = 0,
) -> Real:
    """A spinless operator that adds q to m, as [row, final state, initial state].

    `operator` has a matrix [row, l', l] for each (m, m'), of which `rows` are taken. The
    result is a plain 0 if q does not join the two blocks.
    """
    keys = [(spin, m) for spin, m in initial if (spin, m + q) in final]
    if not keys:
        return 0.0
    bras = np.concatenate([final[spin, m + q] for spin, m in keys])
    return bras.T @ np.concatenate(
        [operator[m, m + q][rows] @ initial[spin, m] for spin, m in keys], 1
    )


def rotation(n: int, first: Real, second: Real) -> Floats:
    """Turn Pauli's momenta (L + K) / 2 and (L - K) / 2 about y, each by its own angle in radians.

    With equal angles this is a rotation of space. Arrays of angles give a matrix for each.
    """
    momentum, runge_lenz = orbital_vectors(n)
    i_l_y, i_k_y = (commutator(momentum.z, vector.x).toarray() for vector in (momentum, runge_lenz))
    generator = np.multiply.outer(first + second, i_l_y) + np.multiply.outer(first - second, i_k_y)
    return linalg.expm(-generator / 2)
