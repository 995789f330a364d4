"""Bounds on the relative change that a field makes in the field-free rates of Stark states.

They decide when to warn. The coefficients are envelopes of the exact rates of shells from n=2 to
32, in fields up to ionization. The field is in atomic units, and the arguments broadcast.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.state import transition_frequency

_LARGEST = 1e3  # past this, the rate that it multiplies is lost in the rounding of the total


def spontaneous_drift(n: Whole, n1: Whole, m: Whole, field: Real) -> Floats:
    """The bound for spontaneous emission, to second order in n^4 F."""
    strength, dipole = _scaled(n, n1, m, field)
    for_zero_m = (5 * dipole + 22 * strength) * strength  # an orbit of m=0 reaches the nucleus
    return np.where(m == 0, for_zero_m, (1.8 * dipole + 14 * strength) * strength)


def blackbody_drift(n: Whole, n1: Whole, m: Whole, field: Real, kt: float) -> Floats:
    """The bound for the rate that radiation drives at the temperature `kt`, in hartree.

    Two more terms grow as kT falls below the gap to the next shell. The field opens lines within
    the shell, whose photons are then far more plentiful, and it shifts the other lines along the
    steep tail of Planck's law.
    """
    strength, dipole = _scaled(n, n1, m, field)
    if not kt:
        return 0 * strength
    splitting, gap = 1.5 * n * field / kt + 1e-100, transition_frequency(n, n + 1) / kt
    with np.errstate(over="ignore"):
        ratio = (splitting / gap) ** 3 * np.exp(np.minimum(gap - splitting, 700))
        within = (
            2.7 * (1 - dipole**2 - (m / n) ** 2) * ratio * np.expm1(-gap) / np.expm1(-splitting)
        )
        shifted = np.expm1((2 * dipole + splitting) * splitting * np.tanh(gap / 8))
    return np.minimum((3.4 * dipole + 8 * strength) * strength + within + shifted, _LARGEST)


def _scaled(n: Whole, n1: Whole, m: Whole, field: Real) -> tuple[Floats, Floats]:
    """n^4 F, and |mu| / n."""
    return field * np.power(n, 4.0), np.abs(2 * n1 + np.abs(m) + 1 - n) / n
