"""The field-free actions, and the parabolic oscillators they describe (sections II A 2 to 4)."""

from typing import NamedTuple, Self

import numpy as np

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.state import State


class Actions(NamedTuple):
    """I+, I- and I0 = L_z, for one torus or for an array of them."""

    plus: Real
    minus: Real
    azimuthal: Real

    @classmethod
    def quantized(cls, n: Whole, n1: Whole, m: Whole) -> Self:
        """The WKB actions n1 + 1/2, n2 + 1/2 and m."""
        return cls(n1 + 0.5, n - np.abs(m) - n1 - 0.5, m * 1.0)

    @classmethod
    def of(cls, state: State) -> Self:
        return cls.quantized(state.n, state.n1, state.m)

    @property
    def principal(self) -> Real:
        return self.plus + self.minus + np.abs(self.azimuthal)

    @property
    def electric(self) -> Real:
        return self.plus - self.minus

    @property
    def sense(self) -> Floats:
        """sgn I0. An orbit with I0=0 is taken as the limit from above."""
        return np.where(np.asarray(self.azimuthal) < 0, -1.0, 1.0)

    def amplitudes(self) -> tuple[Floats, Floats]:
        """c+ and c- of eq:cpl and eq:cmin."""
        m = np.abs(self.azimuthal)
        return (
            np.sqrt(self.plus * (self.plus + m)) / self.principal,
            np.sqrt(self.minus * (self.minus + m)) / self.principal,
        )

    def turning_points(self) -> Floats:
        """The range of each coordinate in bohr: [xi+ or xi-, inner or outer]."""
        own, m = np.array([self.plus, self.minus]), np.abs(self.azimuthal)
        outer = (np.sqrt(own + m) + np.sqrt(own)) ** 2
        return self.principal * np.stack([m * m / outer, outer], axis=1)


def oscillator_probability(inner: float, outer: float, xi: Floats) -> Floats:
    """The classical probability below `xi`, weighted by xi as the quantum xi f(xi)^2 is.

    Its density goes as xi / sqrt((xi - inner) (outer - xi)).
    """
    psi = np.arccos(np.clip((outer + inner - 2 * xi) / (outer - inner), -1, 1))
    return (psi - (outer - inner) / (outer + inner) * np.sin(psi)) / np.pi
