"""Whether tilted fields may be given one axis, for a shell too large to be solved with the tilt.

The stronger field sets the axis, and the weaker one keeps only its part along it. In Pauli's
solution, the shell is two angular momenta that precess about the sum and the difference of the
Stark frequency 3nF/2 and the Larmor frequency. The part that is left out would turn those axes by
at most the angle

    theta = (its frequency) / |Stark frequency - Larmor frequency|.

That changes a rate by a multiple of (n theta)^2, and an energy in second order. The spin follows
the magnetic field however weak it is, so turning that field also changes energies in first order.
Fields are in the atom's units, and `tilt` is in radians, up to a right angle.
"""

import math

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._physics.regimes import Choice
from starkdecay._physics.regimes.levels import UNRESOLVED_SHIFT
from starkdecay._physics.thresholds import NEGLIGIBLE, RATE_TOLERANCE

# These two are typical of the worst level, against the tilted solutions of n=10 and 16.
_RATE_FACTOR, _ENERGY_FACTOR = 50, 2
# Past this estimate the tilt is needed. The margin is for levels that nearly cross, which were up
# to five times further off.
LARGEST_AXIS_ERROR = RATE_TOLERANCE / 3
_ENERGY_TOLERANCE = 1e-7  # the accuracy of the exact energies, as a share of the binding energy
# With less of an orbital Zeeman term, as in positronium, levels of different m are degenerate.
# The least tilt then mixes them.
_LEAST_ORBITAL_G = 0.5


def choose_axis(
    shells: list[int], conditions: Conditions, electric: Floats, magnetic: Floats, tilt: float
) -> Choice[NDArray[np.bool_]]:
    """For each pair of fields, whether the axis is that of the magnetic one."""
    top, orbital_g = max(shells), abs(conditions.species.orbital_g)
    if orbital_g < _LEAST_ORBITAL_G:
        left_out = np.minimum(1.5 * top * electric, magnetic) * top * math.sin(tilt)
        is_unresolved = left_out.max() < UNRESOLVED_SHIFT
        return Choice(magnetic > 1.5 * top * electric, 0 if is_unresolved else math.inf)

    n = np.array(shells)[:, None]
    stark, larmor = 1.5 * n * electric, orbital_g * magnetic / 2
    is_magnetic = larmor > 1.5 * top * electric
    across = np.where(is_magnetic, stark, larmor) * math.sin(tilt)
    theta = across / np.maximum(np.abs(stark - larmor), 1e-100)
    error = _RATE_FACTOR * float((n * theta).max()) ** 2
    spin = np.where(is_magnetic, 0, magnetic / 2 * (1 - math.cos(tilt)))
    shift = _ENERGY_FACTOR * float((n * across * theta / 2 + spin).max())
    if error <= NEGLIGIBLE and shift <= _ENERGY_TOLERANCE / (2 * top**2):
        return Choice(is_magnetic, error)
    megahertz = 1e3 * shift * conditions.scales.energy_ev * GHZ_PER_EV
    reason = (
        f"n={top} is too large for tilted fields, so the weaker field keeps only its part along "
        f"the stronger: that may move a level by {megahertz:.2g} MHz, and a rate by a share of "
        f"{error:.1g}. m_j and mean_m are along the stronger field"
    )
    return Choice(is_magnetic, error, reason)
