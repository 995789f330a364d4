"""Signed dipoles between all the exact states of some shells, with each state solved once.

Each state has the phase of the field-free Stark state that it grows from, which is the sum over l
of `stark_amplitudes(n, l, |m|)` times |n l m>, with Condon and Shortley's spherical harmonics and
radial functions that are positive at the origin. Between resonances a dipole is complex.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._core.progress import track
from starkdecay._physics.field.dipoles import BROADEST_FINAL, between
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.field.waves import ParabolicWaves, at_contact, common_ray, waves


class StarkBlock(NamedTuple):
    """The states of one |m|, ordered by n and then by n1, and their dipoles in bohr.

    A state is followed until its width is `BROADEST_FINAL` / n^3. Past that, its shift is NaN and
    its dipoles are 0.
    """

    m: int
    n: Ints
    n1: Ints
    shift: Floats  # Re E + 1/(2 n^2)
    z: Numbers  # <i| z |j>
    # <i| r_q |j> to state i of this |m| from state j of |m| - 1, for either sign of m, with
    # r_q = -+(x +- iy)/sqrt(2). The way back has the opposite sign.
    outward: Numbers


def blocks(shells: Ints, field: float) -> Iterator[StarkBlock]:
    """A block for each |m| from 0 up, in a field in atomic units. `shells` ascend."""
    top = int(shells[-1])
    m, shell, n1 = np.nonzero(np.arange(top) < (shells - np.arange(top)[:, None])[:, :, None])
    n = shells[shell]
    states = resonances(n, n1, m, field, broadest=BROADEST_FINAL)
    alive = np.isfinite(states.mean_z)
    ray = common_ray(states.opacity[alive], top, 0)

    inner, inner_alive = None, np.zeros(0, bool)
    for order in track(range(top), "values of m"):
        listed, chosen = m == order, (m == order) & alive
        own_alive, own = alive[listed], None
        z, outward = (
            np.zeros((len(own_alive), len(side)), type(ray)) for side in (own_alive, inner_alive)
        )
        if chosen.any():
            numbers = (n[chosen], n1[chosen], m[chosen])
            own = waves(*numbers, field, take(states, chosen), ray, signed=True)
            downward = _downward(own, own, ray)
            z[np.ix_(own_alive, own_alive)] = np.where(own.n[:, None] < own.n, downward.T, downward)
        if own and inner:
            outward[np.ix_(own_alive, inner_alive)] = np.where(
                own.n[:, None] < inner.n, _downward(inner, own, ray).T, _downward(own, inner, ray)
            )
        yield StarkBlock(order, n[listed], n1[listed], states.shift.real[listed], z, outward)
        inner, inner_alive = own, own_alive


def contact_amplitudes(n: int, field: float) -> Numbers:
    """The wave function at the nucleus of each n1 with m=0; NaN if the state has dissolved.

    In no field each is 1 / (sqrt(pi) n^2).
    """
    states, amplitudes = resonances(n, np.arange(n), 0, field), np.full(n, np.nan, complex)
    if len(n1 := np.flatnonzero(np.isfinite(states.mean_z))):
        ray = common_ray(states.opacity[n1], n, 0)
        solved = waves(n + 0 * n1, n1, 0 * n1, field, take(states, n1), ray, signed=True)
        amplitudes[n1] = at_contact(solved, ray)
    return amplitudes


def _downward(initial: ParabolicWaves, final: ParabolicWaves, ray: complex) -> Numbers:
    """The dipoles as [initial, final], with 0 where the final shell is the higher."""
    dipoles = np.zeros((len(initial.n), len(final.n)), type(ray))
    for n in np.unique(initial.n[initial.n >= final.n[0]]):
        rows, columns = initial.n == n, slice(np.searchsorted(final.n, n, side="right"))
        dipoles[rows, columns] = between(take(initial, rows), take(final, columns), ray)
    return dipoles
