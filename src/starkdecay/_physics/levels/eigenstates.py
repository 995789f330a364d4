"""The eigenstates of H - i Gamma / 2 within a shell, in each of many fields."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.levels.models import Exact, Matrices, Series
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.shell import Shell

Advance: TypeAlias = Callable[[float], object]  # is told of each piece of `limits.work`
Levels: TypeAlias = NDArray[np.void]

_CAUSES = ("radiative", "annihilation", "ionization")
_LEVEL = np.dtype(
    [(name, float) for name in ("energy", *_CAUSES, "m", "weight")] + [("label", int)]
)


class Part(NamedTuple):
    """The eigenstates of one block, in the pairs of fields that one model serves."""

    block: Block
    rows: Ints
    places: Ints  # [row, k]: of each among the shell's levels
    vectors: Complexes  # [row, state of the block, k]


class Eigenstates(NamedTuple):
    levels: Levels  # [pair of fields, level], by rising energy; the dissolved ones are last
    parts: list[Part]


def eigenstates(
    shell: Shell, fields: Fields, advance: Advance, *, with_vectors: bool = False
) -> Eigenstates:
    found = np.empty((len(fields), len(shell.basis)), _LEVEL)
    kept = []
    for rows, model in models(shell, fields):
        # -m mirrors m without a magnetic field, and in positronium even with one.
        is_mirrored = (fields.magnetic[rows] == 0) | shell.species.is_positronium
        solved = _each_block(shell, model, is_mirrored, advance, with_vectors)
        for block, levels, vectors in solved:
            found[rows, block.span] = levels
            if with_vectors:
                kept.append((block, rows, vectors))
    _warn_of_dissolved(shell, fields, found)
    order = np.lexsort((found["m"], found["energy"]))
    rank = np.argsort(order)
    parts = [Part(block, rows, rank[rows, block.span], vectors) for block, rows, vectors in kept]
    return Eigenstates(np.take_along_axis(found, order, axis=1), parts)


def models(shell: Shell, fields: Fields) -> Iterator[tuple[Ints, Series | Exact]]:
    """The pairs of fields that each model serves, and that model of them."""
    is_exact = fields.exact(shell.n, shell.species)
    if len(rows := np.flatnonzero(is_exact)):
        yield rows, Exact(shell, fields.take(rows))
    for chosen, tilt in [(~is_exact & ~fields.tilted, 0), (fields.tilted, fields.tilt)]:
        if len(rows := np.flatnonzero(chosen)):
            yield rows, Series(shell, fields.take(rows), tilt)


def total_rate(levels: Levels) -> Floats:
    return np.sum([levels[cause] for cause in _CAUSES], axis=0)


def _each_block(
    shell: Shell,
    model: Series | Exact,
    is_mirrored: NDArray[np.bool_],
    advance: Advance,
    with_vectors: bool,
) -> Iterator[tuple[Block, Levels, Complexes]]:
    count = len(is_mirrored)
    for block in model.blocks:
        work = limits.block_work(block.size)
        if not block.m < 0:
            levels, unsolved = np.empty((count, block.size), _LEVEL), np.arange(count)
            vectors = np.empty((count * with_vectors, block.size, block.size), complex)
        else:  # the mirror image of the block before
            levels, vectors, unsolved = levels.copy(), vectors.copy(), np.flatnonzero(~is_mirrored)
            levels["m"], levels["label"] = block.m, shell.labels.mirrored[levels["label"]]
            advance(work * (count - len(unsolved)))
        for matrices in model.matrices(block, unsolved) if len(unsolved) else ():
            levels[matrices.rows], solved = _solve(shell, block, matrices)
            if with_vectors:
                vectors[matrices.rows] = solved
            advance(work * len(matrices.rows))
        yield block, levels, vectors


def _solve(shell: Shell, block: Block, matrices: Matrices) -> tuple[Levels, Complexes]:
    time_s = shell.conditions.scales.time_s
    values, vectors = np.linalg.eig(matrices.energy - 0.5j * time_s * matrices.decay)
    found = np.empty(values.shape, _LEVEL)
    found["energy"], found["m"] = values.real, block.m

    # For a unit right eigenvector v, -2 Im(E) is exactly v* Gamma v. That sum keeps the digits of
    # a narrow width, and it parts the causes.
    shares, is_lost = np.abs(vectors) ** 2, np.isnan(matrices.ionization)
    radiative = sum(
        (part * (matrices.radiative @ part)).sum(axis=1) for part in (vectors.real, vectors.imag)
    )
    found["radiative"] = np.maximum(radiative, 0)
    found["annihilation"] = (np.abs(matrices.contact @ vectors) ** 2).sum(axis=1)
    found["ionization"] = np.einsum("fs,fsk->fk", np.nan_to_num(matrices.ionization), shares)
    has_dissolved = np.einsum("fs,fsk->fk", is_lost, shares) > 0.5
    for name in ("energy", *_CAUSES):
        found[name][has_dissolved] = np.nan

    if matrices.states is not None:
        vectors = matrices.states @ vectors
    names, weights = shell.labels.largest(block.states, np.hstack(list(vectors)))
    found["label"], found["weight"] = names.reshape(values.shape), weights.reshape(values.shape)
    return found, vectors


def _warn_of_dissolved(shell: Shell, fields: Fields, found: Levels) -> None:
    counts = np.isnan(found["energy"]).sum(axis=1)
    if len(rows := np.flatnonzero(counts)):
        weakest = rows[fields.electric[rows].argmin()]
        volts = fields.electric[weakest] * shell.conditions.scales.field_v_per_cm
        more = f", and some in {len(rows) - 1:,} more of the fields" if len(rows) > 1 else ""
        warn_of_range(
            f"{counts[weakest]:,} levels of n={shell.n} have dissolved in {volts:g} V/cm{more}: "
            "they ionize within an orbit, so their values are NaN and they have no lines"
        )
