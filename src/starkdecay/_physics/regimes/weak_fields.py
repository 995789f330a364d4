"""What a very weak electric field does to the real atom, whose fine structure keeps l apart.

The field couples a level (l, j) to the levels (l ± 1, j') of its shell. To second order, an element
V between two levels that differ by D in energy and by G in rate gives each a share

    p = V^2 / (D^2 + G^2 / 4)

of the other, which is the formula of Bethe and Lamb for the quenching of 2s. The tests hold these
estimates against `levels`. Fields are in the atom's unit.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import FINE_STRUCTURE
from starkdecay._physics.shell import fine_structure
from starkdecay._physics.shell.decay import radiative_rates
from starkdecay._physics.thresholds import NEGLIGIBLE


def is_like_no_field(n: Whole, m: Whole, field: Real, conditions: Conditions) -> NDArray[np.bool_]:
    """Whether the field is negligible beside the fine structure of the states (n, m).

    That compares the step between Stark states, 3 n F, with (Z alpha)^2 / (2 n^3). 2s is so
    long-lived that the field must also leave its rate alone.
    """
    fine = (conditions.atom.charge * FINE_STRUCTURE) ** 2 / 6
    is_weak = np.less(field, NEGLIGIBLE * fine / np.power(n, 4.0))
    if (holds_2s := is_weak & np.equal(n, 2) & np.equal(m, 0) & np.greater(field, 0)).any():
        return is_weak & ~(holds_2s & (field > np.sqrt(NEGLIGIBLE / l_mixing(2, conditions)[0])))
    return is_weak


def l_mixing(n: int, conditions: Conditions) -> Floats:
    """For each l, the relative change of its rates over F^2, in its most sensitive level.

    It is the admixture p, times the ratio of the rates where the other level decays faster.
    """
    species, rate = conditions.species, radiative_rates(n, conditions) * conditions.scales.time_s
    change = np.zeros(n)
    for s in species.spins:
        for offset, step in product(np.arange(-s, s + 1), (-1, 0, 1)):
            l = np.arange(n - 1)
            j, j_next = l + offset, l + offset + step
            exists = (j >= abs(l - s)) & (j_next >= abs(l + 1 - s)) & (j_next <= l + 1 + s)
            l, j, j_next = l[exists], j[exists], j_next[exists]
            spin = np.full(len(l), s)
            gap = fine_structure.energies(species, n, l + 1, spin, j_next)
            gap -= fine_structure.energies(species, n, l, spin, j)
            # Half the radial integral, for the most favourable m. Turning the spin costs 1/(j + 1).
            dipole = 0.75 * n * np.sqrt(n * n - (l + 1) ** 2) / (1 if step == 1 else j + 1)
            share = dipole**2 / (gap**2 + (rate[l] - rate[l + 1]) ** 2 / 4)
            for own, other in ((l, l + 1), (l + 1, l)):
                change[own] += share * np.maximum(rate[other] / rate[own], 1)
    return change


def lifetimes_of_2s(conditions: Conditions) -> tuple[float, float]:
    """In seconds: that of 2s in the field, and that of the Stark states that it turns into.

    The admixture of 2p levels off at a half, as it does in any system of two levels.
    """
    own, of_2p = radiative_rates(2, conditions)
    share = l_mixing(2, conditions)[0] * conditions.field**2 * own / of_2p
    share = (1 - 1 / np.sqrt(1 + 4 * share)) / 2
    return 1 / (own + share * (of_2p - own)), 2 / (own + of_2p)
