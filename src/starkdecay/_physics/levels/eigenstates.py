"""The eigenstates of H - i Gamma / 2 within a shell, in each of many fields."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Complexes, Floats, Ints
from starkdecay._core.progress import Advance
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.assembly import Assembly, Matrices
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.operators import orbital_vectors
from starkdecay._physics.shell.shell import Shell, kept_for_low_shells

LevelRecords: TypeAlias = NDArray[np.void]  # with the fields of `_LEVEL`

_CAUSES = ("radiative", "annihilation", "ionization")
_LEVEL = np.dtype(
    [(name, float) for name in ("energy", *_CAUSES, "m", "orbital_m", "weight")] + [("label", int)]
)


class BlockStates(NamedTuple):
    """The eigenstates of one block, in the pairs of fields that one model serves."""

    block: Block
    rows: Ints
    places: Ints  # [row, k]: of each among the shell's levels
    vectors: Complexes  # [row, state of the block, k]


class Eigenstates(NamedTuple):
    levels: LevelRecords  # [pair of fields, level], by rising energy; the dissolved ones are last
    parts: list[BlockStates]


def eigenstates(
    shell: Shell, fields: Fields, advance: Advance, *, with_vectors: bool = False
) -> Eigenstates:
    """`advance` is told of each piece of `limits.work` as it is done."""
    assemblies = (
        (rows, Assembly(shell, fields.take(rows), model, advance))
        for rows, model in fields.by_model(shell.n, shell.species)
    )
    return diagonalized(shell, fields, assemblies, advance, with_vectors=with_vectors)


def diagonalized(
    shell: Shell,
    fields: Fields,
    assemblies: Iterable[tuple[Ints, Assembly]],
    advance: Advance,
    *,
    with_vectors: bool,
) -> Eigenstates:
    """The `eigenstates` of assemblies, each given with the rows of the fields that it serves."""
    table = np.empty((len(fields), len(shell.basis)), _LEVEL)
    kept = []
    for rows, assembly in assemblies:
        for block, levels, vectors in _each_block(shell, assembly, advance, with_vectors):
            table[rows, block.span] = levels
            if with_vectors:
                kept.append((block, rows, vectors))
    _warn_of_dissolved(shell, fields, table)
    order = np.lexsort((table["m"], table["energy"]))
    rank = np.argsort(order)
    parts = [BlockStates(block, rows, rank[rows, block.span], v) for block, rows, v in kept]
    return Eigenstates(np.take_along_axis(table, order, axis=1), parts)


def total_rate(levels: LevelRecords) -> Floats:
    return np.sum([levels[cause] for cause in _CAUSES], axis=0)


def _each_block(
    shell: Shell, assembly: Assembly, advance: Advance, with_vectors: bool
) -> Iterator[tuple[Block, LevelRecords, Complexes]]:
    fields = assembly.fields
    # -m mirrors m without a magnetic field, and in positronium even with one.
    is_mirrored = (fields.magnetic == 0) | shell.species.is_positronium
    count, momentum = len(fields), _orbital_momentum(shell, fields.tilt)
    for block in assembly.blocks:
        work = limits.block_work(block.size)
        if not block.m < 0:
            levels, unsolved = np.empty((count, block.size), _LEVEL), np.arange(count)
            vectors = np.empty((count * with_vectors, block.size, block.size), complex)
        else:  # the mirror image of the block before
            levels, vectors, unsolved = levels.copy(), vectors.copy(), np.flatnonzero(~is_mirrored)
            levels["m"], levels["label"] = block.m, shell.labels.mirrored[levels["label"]]
            levels["orbital_m"] *= -1
            advance(work * (count - len(unsolved)))
        for matrices in assembly.matrices(block, unsolved) if len(unsolved) else ():
            levels[matrices.rows], solved = _solve(shell, block, matrices, fields.tilt, momentum)
            if with_vectors:
                vectors[matrices.rows] = solved
            advance(work * len(matrices.rows))
        yield block, levels, vectors


def _solve(
    shell: Shell, block: Block, matrices: Matrices, tilt: float, momentum: Sparse
) -> tuple[LevelRecords, Complexes]:
    time_s = shell.conditions.scales.time_s
    values, vectors = np.linalg.eig(matrices.energy - 0.5j * time_s * matrices.decay)
    levels = np.empty(values.shape, _LEVEL)
    levels["energy"], levels["m"] = values.real, block.m

    # For a unit right eigenvector v, -2 Im(E) is exactly v* Gamma v. That sum keeps the digits of
    # a narrow width, and it parts the causes.
    radiative = sum(
        (part * (matrices.radiative @ part)).sum(axis=1) for part in (vectors.real, vectors.imag)
    )
    levels["radiative"] = np.maximum(radiative, 0)
    levels["annihilation"] = (np.abs(matrices.contact @ vectors) ** 2).sum(axis=1)
    shares, rates = np.abs(matrices.ionizing.overlaps @ vectors) ** 2, matrices.ionizing.rates
    levels["ionization"] = np.einsum("fs,fsk->fk", np.nan_to_num(rates), shares)
    has_dissolved = np.einsum("fs,fsk->fk", np.isnan(rates), shares) > 0.5
    for name in ("energy", *_CAUSES):
        levels[name][has_dissolved] = np.nan

    columns = np.hstack(list(vectors))
    mean_m = np.sum(columns.conj() * (momentum[block.span, block.span] @ columns), axis=0).real
    names, weights = shell.labels.largest(block.states, columns, tilt)
    for name, column in (("orbital_m", mean_m), ("label", names), ("weight", weights)):
        levels[name] = column.reshape(values.shape)
    return levels, vectors


@kept_for_low_shells
def _orbital_momentum(shell: Shell, tilt: float) -> Sparse:
    """L along the magnetic field, between the blocks."""
    momentum, _ = orbital_vectors(shell.n)
    return shell.blocks(tilt > 0).arranged(shell.basis.spinless(momentum.along(tilt)))


def _warn_of_dissolved(shell: Shell, fields: Fields, levels: LevelRecords) -> None:
    counts = np.isnan(levels["energy"]).sum(axis=1)
    if len(rows := np.flatnonzero(counts)):
        weakest = rows[fields.electric[rows].argmin()]
        volts = fields.electric[weakest] * shell.conditions.scales.field_v_per_cm
        more = f", and some in {len(rows) - 1:,} more of the fields" if len(rows) > 1 else ""
        warn_of_range(
            f"{counts[weakest]:,} levels of n={shell.n} have dissolved in {volts:g} V/cm{more}: "
            "they ionize within an orbit, so their values are NaN and they have no lines"
        )
