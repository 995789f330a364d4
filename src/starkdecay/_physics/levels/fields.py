"""Pairs of fields at one angle, and the way from the frame that they are solved in to the user's.

For the user, the electric field is along z and the magnetic one is `degrees` from it towards +x.
A shell is solved with the angle folded into the first quadrant, and with a magnetic field that
is alone turned onto z.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import cosdg, sindg

from starkdecay._core.arrays import Floats
from starkdecay._core.species import Species
from starkdecay._physics.regimes.levels import needs_exact


@dataclass(frozen=True)
class Fields:
    """In the atom's own units."""

    electric: Floats
    magnetic: Floats
    degrees: float

    def __len__(self) -> int:
        return len(self.electric)

    def take(self, rows: Any) -> Self:
        return replace(self, electric=self.electric[rows], magnetic=self.magnetic[rows])

    @property
    def tilt(self) -> float:
        """The folded angle, in radians."""
        return math.radians(abs(math.remainder(self.degrees, 180)))

    @property
    def tilted(self) -> NDArray[np.bool_]:
        """Whether each pair has no common axis."""
        return (self.electric > 0) & (self.magnetic > 0) & (self.tilt != 0)

    def exact(self, n: int, species: Species) -> NDArray[np.bool_]:
        """Whether each pair is solved from the shell's exact spinless states."""
        return ~self.tilted & needs_exact(n, species, self.electric, self.magnetic)

    @property
    def frames(self) -> Floats:
        """For each pair, the rotation or reflection that takes a dipole to the user's frame."""
        cosine, sine = cosdg(self.degrees), sindg(self.degrees)
        turned = np.array([[cosine, 0, sine], [0, 1, 0], [-sine, 0, cosine]])
        # A mirror that holds z keeps the electric field, and reverses B within its own plane.
        across, along = (-1 if part < 0 else 1 for part in (sine, cosine))
        unfolded = np.diag([across * along, across, 1])
        kind = (self.magnetic > 0) * (1 + (self.electric > 0))
        return np.array([np.eye(3), turned, unfolded])[kind]
