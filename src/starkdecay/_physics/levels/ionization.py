"""Field ionization of a shell's states with spin, in a magnetic field at any angle.

Each exact spinless state ionizes into a continuum of its own, so their rates add without
interference. A magnetic field across the electric one tips the axes about which Pauli's two
momenta precess. Redmond's conserved vector shows that, to first order, this only rotates each
resonance and leaves its width unchanged. So the rates belong to the rotated states. Left on the
unrotated ones, they would give a narrow level a share of its broad neighbours, which it lacks.
"""

import math
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._physics.levels.components import components, rotation
from starkdecay._physics.levels.fields import Fields
from starkdecay._physics.magnetic.tunnelling import barrier_exponent
from starkdecay._physics.mixing.exact import Term
from starkdecay._physics.mixing.orbitals import Orbitals
from starkdecay._physics.shell.blocks import Block
from starkdecay._physics.shell.shell import Shell

# Past this the barrier's formula is out of its range, and the call warns. No rate is taken to 0.
_LARGEST_EXPONENT = 2


class IonizingStates(NamedTuple):
    """Orthonormal states k, each with its own rate. Pairs of fields are the first axis."""

    overlaps: Floats  # [k, state of the block]
    rates: Floats  # [k], per second; NaN if the state has dissolved

    @property
    def matrix(self) -> Floats:
        """The decay matrix, without the dissolved states."""
        return self.overlaps.mT * np.nan_to_num(self.rates)[:, None] @ self.overlaps

    def decoupled(self, operator: Floats) -> Floats:
        """Without the elements that join dissolved states to the rest, so that they stay apart."""
        if not (is_dissolved := np.isnan(self.rates)).any():
            return operator
        projector = self.overlaps.mT * is_dissolved[:, None] @ self.overlaps
        joining = projector @ operator
        joining -= joining @ projector
        return operator - joining - joining.mT


class Ionization:
    """Built from the exact solution that holds the electric field, if there is one."""

    def __init__(self, shell: Shell, fields: Fields) -> None:
        self._shell, self._fields = shell, fields
        self._states: dict[int, Floats] = {}
        self._rates: dict[int, Floats] = {}

    def take_from(self, term: Term, orbitals: dict[int, Orbitals]) -> None:
        """Only the first term with an electric field counts, and only if something ionizes."""
        if self._rates or not any(one.ionization.any() for one in orbitals.values()):
            return
        n, species, fields = self._shell.n, self._shell.species, self._fields
        # A term with a magnetic field is exact for it. Without one, its states k have n1 = k.
        along = fields.magnetic * math.cos(fields.tilt) - term.magnetic
        across = fields.magnetic * math.sin(fields.tilt)
        electric, along, across = np.array([fields.electric, along, across])[:, :, None]
        for m, one in orbitals.items():
            quanta = 2 * np.arange(n - abs(m)) + abs(m) + 1.0
            exponent = barrier_exponent(n, species, electric, along, across, quanta)
            self._states[m] = one.states
            self._rates[m] = one.ionization * np.exp(-np.minimum(exponent, _LARGEST_EXPONENT))

    def states(self, block: Block, rows: Ints) -> IonizingStates:
        """For these rows of the fields."""
        if not self._rates:
            return IonizingStates(np.zeros((len(rows), 0, block.size)), np.zeros((len(rows), 0)))
        parts = components(self._shell, block, self._precession(rows)).items()
        return IonizingStates(
            np.concatenate([self._states[m][rows].mT @ part for (_, m), part in parts], axis=1),
            np.hstack([self._rates[m][rows] for (_, m), _ in parts]),
        )

    def _precession(self, rows: Ints) -> Floats | None:
        """The rotation from z to the axes of Pauli's momenta, unless they are along z."""
        n, g, fields = self._shell.n, self._shell.species.orbital_g, self._fields
        if not (fields.tilt and g):
            return None
        stark, larmor = 1.5 * n * fields.electric[rows], g / 2 * fields.magnetic[rows]
        along, across = larmor * math.cos(fields.tilt), larmor * math.sin(fields.tilt)
        with np.errstate(divide="ignore"):
            return rotation(n, *np.arctan(across / np.array([along + stark, along - stark])))
