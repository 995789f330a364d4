"""The shells and fields for which the levels have converged."""

import math

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Real
from starkdecay._core.species import Species
from starkdecay._core.state import transition_frequency
from starkdecay._physics.classical.orbits import inglis_teller_field
from starkdecay._physics.magnetic.leaking import leaks

MAX_MAGNETIC_N = 50
# n^3 B for a fixed core. The last digit lets hydrogen, whose core moves, reach 0.5 too.
_MOST_MIXING = 0.502


def strongest_magnetic(n: int, species: Species) -> float:
    """The field, in the atom's unit, that gives any atom the same largest diamagnetic mixing."""
    return _MOST_MIXING / n**3 / math.sqrt(8 * species.diamagnetism)


def strongest_electric(n: int) -> float:
    """The Inglis-Teller field. The ground state takes that of n=2, far below its own."""
    return inglis_teller_field(max(n, 2))


def highest_met(n: int, species: Species, electric: float, magnetic: float) -> int:
    """The highest shell with a level below one of this shell's, or below one of the next m.

    The spread overstates the shifts by more than the Zeeman step between two m, so it needs no term
    for that. A shell that ionizes does not count: it is costly, and takes under 1e-6 of any rate.
    """
    spread = 2.5 * species.diamagnetism * magnetic**2 * n**4 + 3 * electric * n**2
    top = n + int(1.1 * spread / transition_frequency(n + 1, n) + 0.05)
    while top > n and leaks(top, electric):
        top -= 1
    return top


def in_reach(n: int, species: Species, electric: Real, magnetic: Real) -> NDArray[np.bool_]:
    weak = np.asarray(magnetic) <= strongest_magnetic(n, species)
    return weak & (electric <= strongest_electric(n)) & (n <= MAX_MAGNETIC_N)
