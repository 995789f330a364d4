"""The dipole lines between the levels of two shells."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Complexes, Floats, Ints, take
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.progress import Advance
from starkdecay._core.species import Species
from starkdecay._physics.levels import limits
from starkdecay._physics.levels.dipoles import Dipoles, dipoles_of
from starkdecay._physics.levels.eigenstates import Eigenstates, eigenstates, total_rate
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.shell.shell import Shell

Wanted: TypeAlias = tuple[NDArray[np.bool_], NDArray[np.bool_]]  # marks each shell's levels

_VECTOR_ELEMENTS_AT_ONCE = 3_000_000  # each takes about 200 bytes, with its dipoles


class LevelLines(NamedTuple):
    row: Ints  # the pair of fields
    level: Ints
    level_final: Ints
    label: Ints  # of those two levels, each among the labels of its shell
    label_final: Ints
    width: Floats  # the sum of their total rates
    frequency: Floats
    shift: Floats  # from the Bohr line
    dipole: Complexes  # [line, axis]: <lower| r |upper>, in the frame that they were solved in
    rate: Floats
    photon_m: Floats


def most_lines(shells: tuple[int, int], species: Species, fields: Fields, wanted: Wanted) -> int:
    """The number of pairs of levels that m allows, or for some levels a bound on it."""
    first, second = (np.array(limits.block_sizes(n, species, False)) for n in sorted(shells))
    partners = np.convolve(np.pad(first, (len(second) - len(first)) // 2), [1, 1, 1])[1:-1]
    counts = [int(marks.sum()) for marks in wanted]
    reach = [3 * max(limits.block_sizes(n, species, False)) for n in shells]
    tilted = counts[0] * counts[1]
    axial = min(int(partners @ second), tilted, counts[0] * reach[1], counts[1] * reach[0])
    return int(np.where(fields.tilted, tilted, axial).sum())


def between(
    first: Shell, second: Shell, fields: Fields, wanted: Wanted, advance: Advance
) -> LevelLines:
    """In the order of the fields, of the first shell's levels and of the second's."""
    if first.n < second.n:
        lines = _joined(list(_downward(second, first, fields, wanted[::-1], advance)))
        lines = lines._replace(
            level=lines.level_final,
            level_final=lines.level,
            label=lines.label_final,
            label_final=lines.label,
        )
    else:
        lines = _joined(list(_downward(first, second, fields, wanted, advance)))
    place = (lines.row * len(first.basis) + lines.level) * len(second.basis) + lines.level_final
    return take(lines, np.argsort(place))


def _downward(
    upper: Shell, lower: Shell, fields: Fields, wanted: Wanted, advance: Advance
) -> Iterator[LevelLines]:
    dipoles = dipoles_of(upper, lower)
    for rows in _groups(upper, fields):
        some = fields.take(rows)
        if lower is upper:
            starts = ends = _solved(upper, some, wanted[0] | wanted[1], advance)
        elif wanted[0].mean() < wanted[1].mean():  # the shell that keeps least comes first
            starts = _solved(upper, some, wanted[0], advance)
            ends = _solved(lower, some, wanted[1], advance)
        else:
            ends = _solved(lower, some, wanted[1], advance)
            starts = _solved(upper, some, wanted[0], advance)
        for lines in _lines(dipoles, some, starts, ends, wanted, advance):
            yield lines._replace(row=rows[lines.row])


def _solved(
    shell: Shell, fields: Fields, wanted: NDArray[np.bool_], advance: Advance
) -> Eigenstates:
    """Only the blocks that hold a wanted level are kept, since a map's vectors may take 1 GB."""
    levels, parts = eigenstates(shell, fields, advance, with_vectors=True)
    return Eigenstates(levels, [part for part in parts if wanted[part.places].any()])


def _groups(shell: Shell, fields: Fields) -> Iterator[Ints]:
    """The pairs of fields to solve together. Tilted ones take much memory, so they come in turn.

    The others may be interpolated. They stay together, as in `levels`, or close levels could
    come in another order than there.
    """
    axial, tilted = np.flatnonzero(~fields.tilted), np.flatnonzero(fields.tilted)
    step = max(_VECTOR_ELEMENTS_AT_ONCE // len(shell.basis) ** 2, 1)
    return filter(len, [axial, *np.split(tilted, range(step, len(tilted), step))])


def _lines(
    dipoles: Dipoles,
    fields: Fields,
    starts: Eigenstates,
    ends: Eigenstates,
    wanted: Wanted,
    advance: Advance,
) -> Iterator[LevelLines]:
    upper, lower = dipoles.upper, dipoles.lower
    bohr = 0.5 / lower.n**2 - 0.5 / upper.n**2
    # An empty record first gives the columns their types, even if no two blocks are joined.
    whole, real, dipole = np.zeros(0, int), np.zeros(0), np.zeros((0, 3), complex)
    yield LevelLines(whole, whole, whole, whole, whole, real, real, real, dipole, real, real)
    for initial, final, vector in dipoles.blocks(fields, starts, ends, advance):
        strength = (np.abs(vector) ** 2).sum(axis=0)
        rows = initial.rows[:, None]
        energy, energy_final = (
            states.levels["energy"][rows, part.places]
            for states, part in ((starts, initial), (ends, final))
        )
        shift = energy[:, None, :] - energy_final[:, :, None]
        is_line = (strength > dipoles.faintest) & (np.abs(bohr + shift) > 0 if bohr else shift > 0)
        is_line &= wanted[0][initial.places][:, None, :] & wanted[1][final.places][:, :, None]

        row, k_final, k = np.nonzero(is_line)
        level, level_final = initial.places[row, k], final.places[row, k_final]
        shift, dipole = shift[is_line], vector[:, is_line].T
        photon = np.abs(bohr + shift - dipoles.spin_shifts(initial)[row, k])
        rate = DIPOLE_RATE * upper.conditions.scales.rate * photon**3 * strength[is_line]
        # A field can lift a level of the lower shell above one of the higher.
        inverted = bohr + shift < 0
        row = initial.rows[row]
        start, end = starts.levels[row, level], ends.levels[row, level_final]
        yield LevelLines(
            row,
            level,
            level_final,
            start["label"],
            end["label"],
            total_rate(start) + total_rate(end),
            np.abs(bohr + shift),
            np.where(inverted, -2 * bohr - shift, shift),
            np.where(inverted[:, None], dipole.conj(), dipole),
            rate,
            np.where(inverted, -1, 1) * (initial.block.m - final.block.m),
        )


def _joined(parts: list[LevelLines]) -> LevelLines:
    return LevelLines(*map(np.concatenate, zip(*parts, strict=True)))
