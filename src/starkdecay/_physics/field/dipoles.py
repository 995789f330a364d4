"""Dipoles between the exact states of different shells, or of one.

A state is f1(xi) f2(eta) e^(i m phi), and the volume element is (xi + eta)/4. So z and x + iy
are sums of products of one-dimensional integrals, which the Laguerre bases give exactly.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._physics.field import laguerre, work
from starkdecay._physics.field.resonances import Resonances, resonances
from starkdecay._physics.field.waves import TAIL, ParabolicWaves, common_ray, waves
from starkdecay._physics.quantum.parabolic import overlaps

# Final states are followed further than initial ones, so that a state on the point of
# dissolving keeps the lines to its broader neighbours.
BROADEST_FINAL = 2.0
_FINAL_STATES_PER_BLOCK = 1000
_RESONANCES_PER_BATCH = 5000
_OVERLAPS_PER_BATCH = 30_000  # shells are done together up to this many
_MOST_OVERLAPS = 1_000_000  # and one shell in parts, past this many of 100 bytes each


class StarkLines(NamedTuple):
    """The lines from some of the initial states to final states of one |m'|."""

    initial: Ints  # their indices among the initial states
    order: int  # |m'|
    n_final: Ints
    n1_final: Ints
    scaled_width: Floats  # each final state's width times n'^3; NaN if it has dissolved
    gap: Numbers  # E - E' as [initial, final]; NaN if the final state has dissolved
    dipole: Numbers  # to one sign of m', likewise, and up to its sign; 0 if it has dissolved

    @property
    def frequency(self) -> Floats:
        return self.gap.real

    @property
    def squared_dipole(self) -> Floats:
        return np.abs(self.dipole) ** 2

    def signs(self, m: Ints) -> Ints:
        """How many values of m' each initial state reaches, given every initial |m|."""
        return np.where((m[self.initial] == 0) & (self.order == 1), 2, 1)


def lines(
    n: int, n1: Ints, m: Ints, field: float, shells: Ints, tail: float = TAIL
) -> Iterator[StarkLines]:
    """The lines from states of the shell n, with m >= 0, to those of `shells`, which ascend.

    They come in blocks of at most 1,000 final states, and a dissolved initial state is in none.
    Between two resonances, the dipole is that of their complex continuations. Each wave is followed
    until it has fallen to `tail`.
    """
    own = resonances(n, n1, m, field)
    alive = np.isfinite(own.mean_z)
    for order, n_final, n1_final, others in _final_states(m[alive], shells, field):
        initial = np.flatnonzero(alive & (np.abs(m - order) <= 1))
        start, exists = take(own, initial), np.isfinite(others.mean_z)
        opacity = np.append(start.opacity, others.opacity[exists])
        ray = common_ray(opacity, n_final[exists].max(initial=max(n, order)), order, tail)
        upper = waves(n + 0 * initial, n1[initial], m[initial], field, start, ray, tail)
        for part in work.batches(np.ones(len(exists)), _FINAL_STATES_PER_BLOCK):
            shell, nodes, shift = n_final[part], n1_final[part], others.shift[part]
            dipole = np.zeros((len(initial), len(part)), type(ray))
            if len(final := part[exists[part]]):
                numbers = (n_final[final], n1_final[final], order + 0 * final)
                lower = waves(*numbers, field, take(others, final), ray, tail)
                dipole[:, exists[part]] = between(upper, lower, ray)
            gap = (n - shell) * (n + shell) / (2.0 * (n * shell) ** 2)
            gap = gap + (start.shift[:, None] - shift)
            itself = (shell == n) & (nodes == n1[initial, None]) & (m[initial, None] == order)
            gap[itself] = 0  # the two solutions of one state differ by rounding
            scaled_width = take(others, part).width * shell**3
            yield StarkLines(initial, order, shell, nodes, scaled_width, gap, dipole)


def _final_states(
    m: Ints, shells: Ints, field: float
) -> Iterator[tuple[int, Ints, Ints, Resonances]]:
    """For each |m'| that these |m| reach: that |m'|, and its states' n, n1 and solutions."""
    orders, counts = work.final_states(m, shells)
    for part in work.batches(counts, _RESONANCES_PER_BATCH):
        sizes = shells - orders[part, None]
        index, shell, n1 = np.nonzero(np.arange(shells[-1]) < sizes[:, :, None])
        n, m_final = shells[shell], orders[part][index]
        solved = resonances(n, n1, m_final, field, broadest=BROADEST_FINAL)
        for order in orders[part].tolist():
            chosen = m_final == order
            yield order, n[chosen], n1[chosen], take(solved, chosen)


def between(initial: ParabolicWaves, final: ParabolicWaves, ray: complex) -> Numbers:
    """z, or sqrt((x^2 + y^2) / 2) where m changes, as [initial, final].

    The initial states share a shell. The final ones share m, and their shells ascend. With A(p)
    and B(p) the integrals of xi^p and eta^p between the waves, z is (A(2) B(0) - A(0) B(2)) / 2
    and x + iy is A(3/2) B(1/2) + A(1/2) B(3/2), before the norms. `ray` is the waves' direction of
    eta in the complex plane.
    """
    n, order = int(initial.n[0]), int(final.m[0])
    along = (initial.m == order)[:, None]
    source = _in_order(initial.coefficients.swapaxes(0, 1), initial.m, order)
    shells, starts = np.unique(final.n, return_index=True)
    used = np.logical_or.reduceat(final.coefficients.any(axis=1), starts)
    lengths = used.shape[1] - np.argmax(used[:, ::-1], axis=1)

    dipoles = []
    # Powers of rho act in the final shell's basis, so a much higher final shell costs digits.
    projections = _projections(source, n, shells, order, lengths + 2)
    blocks = np.split(final.coefficients, starts[1:])
    for shell, plain, block in zip(shells.tolist(), projections, blocks, strict=True):
        once = laguerre.times_rho(plain, order)
        powered = np.where(along, shell * laguerre.times_rho(once, order) / 2, n * once)
        length = plain.shape[-1] - 2
        block = block[..., :length].transpose(1, 2, 0)
        low, high = plain[..., :length] @ block, powered[..., :length] @ block
        dipole = high[0] * low[1] + low[0] * high[1] * np.where(along, -(ray**2), ray)
        dipoles.append(dipole * shell)
    norms = np.outer(initial.norm, final.norm)
    return np.hstack(dipoles) * np.where(along, 1, np.sqrt(ray / 2)) * norms


def _in_order(coefficients: Numbers, m: Ints, order: int) -> Numbers:
    """Expand waves in the Laguerre functions of another order, which is |m| or |m| +- 1.

    Where the order differs from |m|, the wave is multiplied by sqrt(rho). `coefficients` and the
    result are [xi or eta, state, j].
    """
    padded = np.pad(coefficients, [(0, 0), (0, 0), (1, 2)])
    below, same, above = padded[..., :-2], padded[..., 1:-1], padded[..., 2:]
    j = np.arange(same.shape[-1])
    raised = np.sqrt(j + order) * same - np.sqrt(j + 1) * above
    lowered = np.sqrt(j + order + 1) * same - np.sqrt(j) * below
    return np.select([m[:, None] < order, m[:, None] > order], [raised, lowered], same)


def _projections(
    source: Numbers, n: int, shells: Ints, order: int, lengths: Ints
) -> Iterator[Numbers]:
    """Project waves from the basis of the shell n onto that of each of `shells`, in turn.

    `source` is [xi or eta, state, j], and each projection keeps its first `lengths` coefficients.
    """
    used = np.flatnonzero(source.any(axis=(0, 1)))
    for chosen in work.batches(lengths * len(used), _OVERLAPS_PER_BATCH):
        others = shells[chosen][shells[chosen] != n]
        tables: Iterator[Floats] = iter(())
        if len(others):
            tau = np.repeat(np.abs(n - others) / (n + others), len(used))
            a, size = np.tile(used, len(others)), int(lengths[chosen].max())
            parts = work.batches(np.full(len(a), size), _MOST_OVERLAPS)
            table = np.hstack([overlaps(a[p], order + 0 * p, tau[p], size)[1:] for p in parts])
            tables = iter(np.split(table, len(others), axis=1))
        for shell, length in zip(shells[chosen], lengths[chosen], strict=True):
            if shell == n:
                yield np.pad(source, [(0, 0), (0, 0), (0, length)])[..., :length]
                continue
            # `overlaps` leaves out the sign of the more compact basis's functions.
            signs = (-1.0) ** (np.arange(length) if shell < n else used[:, None])
            yield source[..., used] @ (next(tables)[:length].T * signs)
