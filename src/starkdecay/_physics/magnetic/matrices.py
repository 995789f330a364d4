"""All the levels of the shells up to some n, and the signed dipoles between them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._core.conditions import Conditions
from starkdecay._core.progress import meter
from starkdecay._physics.magnetic.leaking import solver_for


class MagneticBlock(NamedTuple):
    """The levels of one |m|, by n and then by energy."""

    m: int
    n: Ints
    shift: Floats  # E + 1/(2 n^2), without the Zeeman term
    slope: Floats  # its derivative in B
    width: Floats  # by field ionization
    states: dict[int, Floats]  # for each n, its levels on |n l m>, as an orthogonal [l - m, level]
    z: Floats  # <i| z |j>
    # <i| r_q |j> to level i of this |m| from level j of |m| - 1, for either sign of m, with
    # r_q = -+(x +- iy)/sqrt(2). The way back has the opposite sign.
    outward: Floats


def blocks_up_to(top: int, conditions: Conditions) -> Iterator[MagneticBlock]:
    """The levels of the shells up to `top`, in one block for each |m| from 0 up."""
    field, factor = conditions.field, conditions.species.diamagnetism * conditions.magnetic
    diamagnetic = factor * conditions.magnetic
    solver = solver_for(top, field, diamagnetic)
    inner: Numbers = np.zeros((0, len(solver.basis.l)))
    work = (len(solver.basis.l) - solver.basis.starts[:top]) ** 2.0  # about, at these sizes
    with meter(work.sum()) as advance:
        for m in range(top):
            levels = solver.levels(m, field, diamagnetic)
            shells = {n: take(levels, levels.n == n) for n in range(m + 1, top + 1)}
            states = {n: solver.states(shell.vectors, n, m, field) for n, shell in shells.items()}
            yield MagneticBlock(
                m,
                levels.n,
                levels.shift.real,
                2 * factor * levels.area,
                np.concatenate([solver.widths(shells[n], states[n], m, field) for n in shells]),
                states,
                solver.dipoles(levels.vectors, m, levels.vectors, m),
                solver.dipoles(levels.vectors, m, inner, m - 1),
            )
            inner = levels.vectors
            advance(work[m])
