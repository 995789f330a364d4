"""Levels that a field has split, so that they emit within their shell and even into higher ones."""

from collections.abc import Sequence

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Emission, triangle


class OrderedNetwork(AxialNetwork):
    """Each level is a step of its own, in the order of energy.

    The arguments are lists by |m|, over the levels of all shells: their shifts from the Bohr
    level, to which `zeeman` times m is added, and the squared dipoles within |m| and from there
    to |m| + 1.
    """

    def __init__(
        self,
        scale: float,
        shifts: Sequence[Floats],
        along: Sequence[Floats],
        across: Sequence[Floats],
        zeeman: float = 0,
    ) -> None:
        super().__init__(len(shifts), scale, depth=len(shifts))
        self._along, self._across = along, across
        self.shift = self.for_both_signs(shifts) + zeeman * self.m
        # A state with no energy has dissolved, and goes above all others, where none can feed it.
        self.energy = np.nan_to_num(self.energy + self.shift, nan=1)
        # For each m: where its levels start, and the lowest energy from each level on.
        self._blocks = {}
        for m in range(1 - self.top, self.top):
            first = int(self.first(abs(m) + 1, m))
            own = self.energy[first : first + triangle(self.top - abs(m) + 1)]
            self._blocks[m] = first, np.minimum.accumulate(own[::-1])[::-1].copy()

    def for_both_signs(self, by_size_of_m: Sequence[Floats]) -> Floats:
        return np.concatenate([*by_size_of_m[:0:-1], *by_size_of_m])

    def steps(self) -> list[slice]:
        return [slice(level, level + 1) for level in np.argsort(-self.energy).tolist()]

    def lines(self, step: slice) -> list[Emission]:
        m, energy = int(self.m[step.start]), self.energy[step.start]
        place, lines = step.start - self._blocks[m][0], []
        for m_final in range(max(m - 1, 1 - self.top), min(m + 2, self.top)):
            first, floor = self._blocks[m_final]
            if count := floor.searchsorted(energy):
                final = slice(first, first + count)
                frequency = np.maximum(energy - self.energy[final], 0)
                dipoles = self._squared_dipoles(abs(m), place, abs(m_final))[:count]
                rates = DIPOLE_RATE * self.scale * frequency * frequency * frequency * dipoles
                lines.append(Emission(final, rates[:, None]))
        return lines

    def _squared_dipoles(self, m: int, place: int, m_final: int) -> Floats:
        if m_final < m:
            return self._across[m_final][:, place]
        return (self._along if m_final == m else self._across)[m][place]
