"""Pairs of fields at one angle, and the way from the frame that they are solved in to the user's.

For the user, the electric field is along z and the magnetic one is `degrees` from it towards +x.
A shell is solved with the angle folded into the first quadrant, and with a magnetic field that
is alone turned onto z.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import cosdg, sindg

from starkdecay._core.arrays import Floats, Ints, Real
from starkdecay._core.species import Species
from starkdecay._physics.mixing import exact
from starkdecay._physics.regimes.levels import NEGLIGIBLE_TILT, Model, models


@dataclass(frozen=True)
class Fields:
    """The strengths are in the atom's own units."""

    electric: Floats
    magnetic: Floats
    degrees: float
    axes: Floats | None = None  # from `aligned`: the degrees by which each pair was turned onto z

    def __len__(self) -> int:
        return len(self.electric)

    def take(self, rows: Any) -> Self:
        axes = None if self.axes is None else self.axes[rows]
        return replace(self, electric=self.electric[rows], magnetic=self.magnetic[rows], axes=axes)

    def aligned(self, is_magnetic: NDArray[np.bool_]) -> "Fields":
        """Each pair's parts along its magnetic field where that is said, or else its electric."""
        cosine = cosdg(self.degrees)
        degrees = 0 if cosine >= 0 else 180
        return Fields(
            self.electric * np.where(is_magnetic, abs(cosine), 1),
            self.magnetic * np.where(is_magnetic, 1, abs(cosine)),
            degrees,
            np.where(is_magnetic, self.degrees - degrees, 0),
        )

    @property
    def tilted(self) -> NDArray[np.bool_]:
        """Whether each pair has no common axis."""
        return (self.electric > 0) & (self.magnetic > 0) & (self._folded > NEGLIGIBLE_TILT)

    @property
    def tilt(self) -> float:
        """The folded angle in radians, or 0 if every pair has a common axis."""
        return self._folded if self.tilted.any() else 0.0

    def by_model(self, n: int, species: Species) -> Iterator[tuple[Ints, Model]]:
        """The pairs that each model serves for the shell n."""
        chosen = models(n, species, self.electric, self.magnetic, self.tilt)
        for model in np.unique(chosen).tolist():
            yield np.flatnonzero(chosen == model), Model(model)

    def terms(self, model: Model, *, warm: bool = False) -> list[exact.Term]:
        """The exact solutions that are added up, if this model serves every pair."""
        return exact.terms(model, self.electric, self.magnetic, self.tilt, warm)

    @property
    def frames(self) -> Floats:
        """For each pair, the rotation or reflection that takes a dipole to the user's frame."""
        cosine, sine = cosdg(self.degrees), sindg(self.degrees)
        # A mirror that holds z keeps the electric field, and reverses B within its own plane.
        across, along = (-1 if part < 0 else 1 for part in (sine, cosine))
        unfolded = np.diag([across * along, across, 1])
        kind = (self.magnetic > 0) * (1 + (self.electric > 0))
        frames = np.array([np.eye(3), turned(self.degrees), unfolded])[kind]
        return frames if self.axes is None else turned(self.axes) @ frames

    @property
    def _folded(self) -> float:
        return math.radians(abs(math.remainder(self.degrees, 180)))


def turned(degrees: Real) -> Floats:
    """The matrices that turn z towards +x by these angles."""
    cosine, sine, zero = cosdg(degrees), sindg(degrees), np.zeros_like(degrees)
    rows = [[cosine, zero, sine], [zero, zero + 1, zero], [-sine, zero, cosine]]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))
