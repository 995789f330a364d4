"""Fine structure and the Lamb shift: the energies of the field-free levels (l, s, j) of a shell.

They count from the Bohr level, in the atom's hartree. The terms for a heavy core are those of
the CODATA adjustments (Mohr, Newell and Taylor). Positronium's are Ferrell's at order alpha^4 and
Fulton and Martin's at order alpha^5.
"""

from math import log, pi

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.constants import BOHR_RADIUS_FM
from starkdecay._core.constants import ELECTRON_ANOMALY as ANOMALY
from starkdecay._core.constants import FINE_STRUCTURE as ALPHA
from starkdecay._core.species import Species
from starkdecay._physics.shell.bethe import bethe_logarithms

# The rest of an s level's self-energy at order alpha (Z alpha)^6. It varies by 3% with n.
_SELF_ENERGY_REMAINDER = -31


def energies(species: Species, n: int, l: Ints, s: Floats, j: Floats) -> Floats:
    """One for each element of the arrays of l, s and j."""
    if species.is_positronium:
        return _positronium(n, l, s, j)
    return _dirac(species, n, l, j) + _lamb_shift(species, n, l, j)


def _dirac(species: Species, n: int, l: Ints, j: Floats) -> Floats:
    """Order (Z alpha)^4 for any ratio of masses (Barker and Glover), and Dirac's next order."""
    recoil = species.reduced_mass / species.atom.mass
    fixed_core = 3 / (4 * n) - 1 / (j + 0.5)
    moving_core = recoil**2 * (l > 0) * (1 / (j + 0.5) - 1 / (l + 0.5))
    moving_core -= recoil * species.reduced_mass / (4 * n)
    za, ratio = species.atom.charge * ALPHA, n / (j + 0.5)
    sixth = -(ratio**3 + 3 * ratio**2 - 6 * ratio + 2.5) / (4 * n**3)
    return za**2 / (2 * n**3) * (fixed_core + moving_core + za**2 * sixth)


def _lamb_shift(species: Species, n: int, l: Ints, j: Floats) -> Floats:
    """The electron's self-energy, vacuum polarization, Salpeter's recoil and the core's size."""
    z, mass, reduced = species.atom.charge, species.atom.mass, species.reduced_mass
    za, bethe, harmonic = z * ALPHA, bethe_logarithms(n)[l], harmonic_number(n)
    log_za = -log(reduced * za**2)

    single_log = 4 * (harmonic - log(n)) + 28 / 3 * log(2) - 601 / 180 - 77 / (45 * n**2)
    contact = (
        (4 / 3 * log_za + 10 / 9 - 4 / 15)
        + za * pi * (139 / 32 - 2 * log(2) + 5 / 48)
        + za**2 * (-(log_za**2) + single_log * log_za + _SELF_ENERGY_REMAINDER)
    )
    moment = pi * ANOMALY / ALPHA / reduced * _l_dot_s(l, 0.5, j) * inverse_cube(l)
    radiative = ALPHA * (contact * (l == 0) - 4 / 3 * bethe + moment)

    recoil_contact = -2 / 3 * log(za) - 1 / 9 + 14 / 3 * (log(2 / n) + harmonic + 1 - 0.5 / n)
    recoil = za / mass * (recoil_contact * (l == 0) - 8 / 3 * bethe - 7 / 6 * inverse_cube(l))

    radius = species.record.radius_fm / BOHR_RADIUS_FM * z * reduced
    size = 2 / 3 * radius**2 * (l == 0)
    return ((za * reduced) ** 2 / pi * (radiative + recoil) + size) / n**3


def _positronium(n: int, l: Ints, s: Floats, j: Floats) -> Floats:
    """The tensor force joins l to l + 2, but not within a shell, where that <1/r^3> is zero."""
    is_s, cube, l_dot_s = l == 0, inverse_cube(l), _l_dot_s(l, s, j)
    tensor = s * (8 * l * (l + 1) - 6 * l_dot_s - 12 * l_dot_s**2) / ((2 * l - 1) * (2 * l + 3))
    spin = cube / 8 * ((1.5 + 2 * ANOMALY) * l_dot_s + (1 + ANOMALY) ** 2 / 4 * tensor)
    fourth = 11 / (64 * n) - 1 / (4 * l + 2) + 7 / 12 * s * is_s + spin

    contact = (
        14 / 3 * (7 / 15 + log(4 / n) + (n - 1) / (2 * n) + harmonic_number(n))
        - 6 * log(ALPHA)
        - 4 * (16 / 9 + log(2)) * s
    )
    fifth = contact * is_s - 16 / 3 * bethe_logarithms(n)[l] - 7 / 6 * cube
    return 2 * ALPHA**2 / n**3 * (fourth + ALPHA / (8 * pi) * fifth)


def _l_dot_s(l: Ints, s: Floats | float, j: Floats) -> Floats:
    return (j * (j + 1) - l * (l + 1) - s * (s + 1)) / 2


def inverse_cube(l: Ints) -> Floats:
    """n^3 <1/r^3>; 0 for an s state, where contact terms take its place."""
    return (l > 0) / np.maximum(l * (l + 0.5) * (l + 1), 1)


def harmonic_number(n: int) -> float:
    return sum(1 / k for k in range(1, n + 1))
