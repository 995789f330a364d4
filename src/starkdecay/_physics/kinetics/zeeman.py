"""A magnetic field's shifts, on states that it hardly mixes: g B m / 2 + D B^2 <x^2 + y^2>."""

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole
from starkdecay._core.conditions import Conditions


def shift_and_moment(m: Ints, area: Floats, conditions: Conditions) -> tuple[Floats, Floats]:
    """In hartree, and -dE/dB in Bohr magnetons. `area` is <x^2 + y^2>, in bohr^2."""
    species, magnetic = conditions.species, conditions.magnetic
    zeeman, diamagnetic = species.orbital_g * m / 2, species.diamagnetism * magnetic * area
    return (zeeman + diamagnetic) * magnetic + 0.0, 0.0 - 2 * zeeman - 4 * diamagnetic


def stark_area(n: Ints, n1: Ints, m: Whole) -> Floats:
    """<x^2 + y^2> of Stark states in no field."""
    mu = 2 * n1 + np.abs(m) + 1 - n
    return n**2 * (3 * n**2 - 3 * mu**2 - m**2 + 1) / 2


def spherical_area(n: Ints, l: Ints, m: Ints) -> Floats:
    """<x^2 + y^2> of the states (n, l, m)."""
    squared = l * (l + 1)
    return n**2 * (5 * n**2 + 1 - 3 * squared) * (squared + m**2 - 1) / (4 * squared - 3)
