"""The outgoing flux through the barrier in eta, which gives widths too narrow to read from Im E.

In t = ln(eta) the oscillator is f'' = -P f, with P = -m^2/4 + b eta + E eta^2/2 + F eta^3/4.
The barrier is the range of eta in which P < 0.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers

_ANGLES = np.pi * (np.arange(6) + 0.5) / 6
_AIRY_LENGTHS = 5.5  # outside the barrier, within which the wrong wave dies away by e^-17
_STEPS_OUTSIDE, _STEPS_INSIDE = 24, 320


class Barrier(NamedTuple):
    """The barriers of many states, as flat arrays."""

    m: Ints
    energy: Floats  # Re E
    charge: Floats  # Re b2
    field: Floats

    @np.errstate(all="ignore")
    def edges(self) -> tuple[Floats, Floats]:
        """The inner and outer turning points in eta, which are the two largest roots of P.

        They are NaN where the state lies above the barrier.
        """
        mean = -2 * self.energy / (3 * self.field)
        linear, constant = 4 * self.charge / self.field / mean**2, self.m**2 / self.field / mean**3
        radius = np.sqrt(1 - linear / 3)
        third = np.arccos((2 - linear + constant) / (2 * radius**3)) / 3
        outer = mean * (1 + 2 * radius * np.cos(third))
        # The other two come from their product and sum, since in a weak field they are tiny.
        product = self.m**2 / self.field / outer
        half_sum = (4 * self.charge / self.field - product) / (2 * outer)
        return half_sum + np.sqrt(half_sum**2 - product), outer

    @np.errstate(all="ignore")
    def opacity(self) -> Floats:
        """The WKB integral of |p| across the barrier, by a rough quadrature; 0 above the barrier.

        The wave falls by exp(-opacity) on its way through, and the width by the square of that.
        """
        inner, outer = self.edges()
        innermost = self.m**2 / (self.field * inner * outer)
        # Nodes even in the angle of sqrt(eta) resolve the inner edge of a long barrier.
        low, high = np.sqrt(inner), np.sqrt(outer)
        root = (high + low) / 2 + (high - low) / 2 * np.cos(_ANGLES)[:, None]
        smooth = np.sqrt((root + low) * (root + high) * (1 - innermost / root**2))
        mean = np.mean(smooth * np.sin(_ANGLES)[:, None] ** 2, axis=0)
        opacity = np.pi / 4 * np.sqrt(self.field) * (high - low) ** 2 * mean
        return np.where(self.energy < 0, np.nan_to_num(opacity, posinf=np.inf), 0)

    def log_flux(self, inside: Numbers) -> Floats:
        """ln of eta Im(f* f') for the outgoing wave with |f| = 1 at the complex point `inside`.

        The wave is integrated inward, the way in which it grows. Its flux is read at the outer
        edge, where it is as large as the wave, so no digits are lost however thick the barrier.
        """
        outer = self.edges()[1]
        slope = outer * (self.charge + outer * (self.energy + 0.75 * self.field * outer))
        edge = np.log(outer)
        far = edge + _AIRY_LENGTHS * np.exp(1j * np.pi / 3) / np.cbrt(slope)
        start = -np.sqrt(-self._cubic(far))
        at_edge, _ = self._integrate(start, far, edge, _STEPS_OUTSIDE)
        _, growth = self._integrate(at_edge, edge, np.log(inside), _STEPS_INSIDE)
        return np.log(at_edge.imag) - 2 * growth

    def _cubic(self, t: Numbers) -> Numbers:
        """P at t = ln(eta)."""
        eta = np.exp(t)
        return eta * (self.charge + eta * (self.energy / 2 + eta * self.field / 4)) - self.m**2 / 4

    def _integrate(
        self, log_slope: Numbers, start: Numbers, end: Numbers, steps: int
    ) -> tuple[Numbers, Floats]:
        """Integrate from t = `start`, where f'/f is `log_slope`, by a fourth-order Magnus rule.

        Returns f'/f at t = `end`, and the gain in ln |f|.
        """
        h = (end - start) / steps
        middle = start + h * (np.arange(steps) + 0.5)[:, None]
        early, late = (self._cubic(middle + side * h / 12**0.5) for side in (-1, 1))
        commutator, potential = h * h * (late - early) / 48**0.5, -h * (early + late) / 2
        phase = np.sqrt(commutator**2 + h * potential)
        cosh, sinhc = np.cosh(phase), np.sinh(phase) / phase
        gain = np.ones_like(log_slope)
        for c, s, d, p in zip(cosh, sinhc, commutator, potential, strict=True):
            factor = c + s * (d + h * log_slope)
            log_slope = (c * log_slope + s * (p - d * log_slope)) / factor
            gain = gain * factor
        return log_slope, np.log(np.abs(gain))
