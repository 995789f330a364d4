"""Levels that a field has split, so that they emit within their shell and even into higher ones."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Emission, triangle


class OrderedNetwork(AxialNetwork):
    """Each level is a step of its own, in the order of energy.

    The arguments are lists by |m|, over the levels of all shells: their shifts from the Bohr
    level without the Zeeman term, and the squared dipoles within |m| and from there to |m| + 1.
    """

    def __init__(
        self,
        conditions: Conditions,
        shifts: Sequence[Floats],
        along: Sequence[Floats],
        across: Sequence[Floats],
    ) -> None:
        super().__init__(len(shifts), conditions.scales.rate, depth=len(shifts))
        self._along, self._across = along, across
        zeeman = conditions.species.orbital_g * conditions.magnetic / 2
        self.shift = self.for_both_signs(shifts) + zeeman * self.m
        # A state with no energy has dissolved, and goes above all others, where none can feed it.
        self.energy = np.nan_to_num(self.energy + self.shift, nan=1)
        # For each m: where its levels start, and the lowest energy from each level on.
        self._blocks = {}
        for m in range(1 - self.top, self.top):
            own = self.with_m(m, m)
            self._blocks[m] = own.start, np.minimum.accumulate(self.energy[own][::-1])[::-1].copy()

    @abstractmethod
    def states(self, n: int, m: int) -> Floats:
        """The levels of one n and |m| on the states |n l m>, as [l - |m|, level]."""

    def for_both_signs(self, by_size_of_m: Sequence[Floats]) -> Floats:
        return np.concatenate([*by_size_of_m[:0:-1], *by_size_of_m])

    def with_m(self, least: int, most: int) -> slice:
        """The levels whose m lies in this range."""
        least, most = max(least, 1 - self.top), min(most, self.top - 1)
        first, last = (int(self.first(abs(m) + 1, m)) for m in (least, most))
        return slice(first, last + int(triangle(self.top - abs(most) + 1)))

    def steps(self) -> list[slice]:
        return [slice(level, level + 1) for level in np.argsort(-self.energy).tolist()]

    def lines(self, step: slice) -> list[Emission]:
        m, energy = int(self.m[step.start]), self.energy[step.start]
        place, lines = step.start - self._blocks[m][0], []
        for m_final in self._reached_from(m):
            first, floor = self._blocks[m_final]
            if count := floor.searchsorted(energy):
                final = slice(first, first + count)
                frequency = np.maximum(energy - self.energy[final], 0)
                dipoles = self._squared_dipoles(abs(m), abs(m_final))[place, :count]
                rates = DIPOLE_RATE * self.scale * frequency * frequency * frequency * dipoles
                lines.append(Emission(final, rates[:, None]))
        return lines

    def all_lines(self, m: int) -> tuple[Floats, Floats]:
        """The photon energies and squared dipoles from the levels of one m, as [initial, final].

        The final levels are `with_m(m - 1, m + 1)`. An energy is negative for absorption.
        """
        dipoles = np.hstack([self._squared_dipoles(abs(m), abs(k)) for k in self._reached_from(m)])
        frequency = self.energy[self.with_m(m, m), None] - self.energy[self.with_m(m - 1, m + 1)]
        return frequency, dipoles

    def _reached_from(self, m: int) -> range:
        return range(max(m - 1, 1 - self.top), min(m + 2, self.top))

    def _squared_dipoles(self, m: int, m_final: int) -> Floats:
        """Between two values of |m|, as [initial, final]."""
        if m_final < m:
            return self._across[m_final].T
        return (self._along if m_final == m else self._across)[m]
