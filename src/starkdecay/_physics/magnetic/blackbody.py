"""What blackbody radiation drives in a magnetic field alone.

Stimulated emission, absorption and photoionization are one sum over the whole spectrum,

    rate = (4 alpha^3 / 3) sum |omega|^3 N(|omega|) d^2,

in which N is Planck's occupation. The spectrum is that of a finite basis which reaches well past
the shell. Its eigenstates near the shell are true levels. The rest stand for the higher shells and
the continuum as the nodes of a Gaussian quadrature do, since the summand is smooth there.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Real
from starkdecay._physics.quantum.rates import occupation

# The basis reaches so many Sturmians past the shell, which gives the sum to 1e-3.
EXTRA_STURMIANS = 12


def driving(frequency: Real, kt: float) -> Floats:
    """|omega|^3 times Planck's occupation, which drives a line up or down alike."""
    omega = np.abs(frequency) + 1e-100
    return omega**3 * occupation(omega, kt)
