"""The total rate at which blackbody radiation empties a Stark state, from lines and sum rules.

No list of lines gives the total, since the higher shells dissolve into a continuum. So the exact
lines are summed to two shells up, and three sum rules, which hold in any field, fix the rest:

    sum d^2 = <r^2>,    sum omega d^2 = 3/2,    sum omega^2 d^2 = <p^2> = -2 E + 4 F <z>.

Here d is a line's dipole and omega = E' - E. The rest of the spectrum has the shape that it has in
no field, stretched until it has those three moments.
"""

from collections.abc import Iterable

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers, take
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import State
from starkdecay._physics.field import work
from starkdecay._physics.field.dipoles import BROADEST_FINAL, StarkLines
from starkdecay._physics.field.resonances import resonances
from starkdecay._physics.field.waves import common_ray, mean_square_radius, waves
from starkdecay._physics.quantum import radial, rates, weights
from starkdecay._physics.thresholds import NEGLIGIBLE

SHELLS_ABOVE = 2
_HIGHEST_ENERGY = 1e8  # an s state's last sum rule converges only as its power -3/2
_NEWTON_STEPS = 8
_STATES_PER_BATCH = 1000
_LEAST_ENERGY = 1e-150  # a line of this frequency has a rate of 0, and its occupation is finite
_LOW_SHELLS_DISSOLVE = 1e-3  # the field in which n=4 starts to dissolve
# In any field a blackbody rate is at most 1.42 kT^3 <r^2> in units of `DIPOLE_RATE`, since 1.42 is
# the peak of x^3 / (e^x - 1). For n=2, <r^2> is 36 and the spontaneous rate at least 0.0146. So
# below this kT, about 970 K in hydrogen, radiation is negligible. It is so for n=1 as well.
_COLD_FOR_LOW_SHELLS = (NEGLIGIBLE * 0.0146 / (1.42 * 36)) ** (1 / 3)


def line_sums(m: Ints, kt: float, blocks: Iterable[StarkLines]) -> Floats:
    """The sums of d^2, omega d^2, omega^2 d^2 and the rate over these lines: [sum, initial state].

    `m` holds the |m| of every initial state, and `kt` is in hartree.
    """
    sums = np.zeros((4, len(m)))
    for block in blocks:
        sums[:, block.initial] += block.signs(m) * _summed(block, kt)
    return sums


def total_rates(n: int, n1: Ints, m: Ints, field: float, kt: float, sums: Floats) -> Floats:
    """The blackbody rates of states of the shell n, per second for the paper's atom.

    The states have m >= 0, and one that has dissolved gets 0.
    `sums` are the `line_sums` to every shell up to `SHELLS_ABOVE` past the states' own.
    """
    moments, summed = sums[:3], sums[3].copy()
    solved = resonances(n, n1, m, field)
    alive = np.flatnonzero(np.isfinite(solved.mean_z))
    ray = common_ray(solved.opacity[alive], n, 0)
    for part in work.batches(np.ones(len(alive)), _STATES_PER_BATCH):
        rows = alive[part]
        own, numbers = take(solved, rows), (n1[rows], m[rows])
        r_squared = mean_square_radius(waves(n + 0 * rows, *numbers, field, own, ray), ray).real
        p_squared = 1 / n**2 - 2 * own.shift.real + 4 * field * own.mean_z
        missing = np.array([r_squared, 1.5 + 0 * r_squared, p_squared]) - moments[:, rows]
        summed[rows] += _remainder(n, *numbers, missing, kt)
    return np.maximum(summed, 0)


def line_rates(frequency: Numbers, squared_dipole: Numbers, kt: float) -> Numbers:
    """The rate of absorption or of stimulated emission, which obey one formula, per second.

    The frequency and `kt` are in hartree. The frequency may have either sign, or be complex.
    """
    energy = np.where(frequency.real < 0, -frequency, frequency)
    energy = np.where(np.abs(energy) < _LEAST_ENERGY, _LEAST_ENERGY, energy)
    photons = np.exp(-energy / kt) / -np.expm1(-energy / kt)
    return DIPOLE_RATE * energy**3 * photons * squared_dipole


def shortfall(n: int, field: float, kt: float) -> str | None:
    """The warning that a shell's total may be over 3% off, where that total matters at all."""
    if kt < _COLD_FOR_LOW_SHELLS or n > 2 or field < _LOW_SHELLS_DISSOLVE:
        return None
    return (
        f"the blackbody rate of n={n} may be over 3% off, since the field dissolves the shells "
        "just above it: take that part of the decay as a rough estimate"
    )


def _summed(block: StarkLines, kt: float) -> Floats:
    """The `line_sums` of one block, for one sign of m'."""
    alive = np.isfinite(block.scaled_width)
    frequency, dipole, scaled_width = (
        -block.gap[:, alive],
        block.dipole[:, alive],
        block.scaled_width[alive],
    )
    # A line fades into the remainder as it broadens, so that the total is smooth in the field.
    residue = dipole**2 * (1 - (scaled_width / BROADEST_FINAL) ** 2) ** 4
    terms = [residue * frequency**power for power in range(3)]
    return np.sum([*terms, line_rates(frequency, residue, kt)], axis=2).real


def _remainder(n: int, n1: Ints, m: Ints, moments: Floats, kt: float) -> Floats:
    """The rate into the spectrum past the lines, given its three `moments` as [moment, state].

    The field-free spectrum is stretched: each frequency becomes a constant times a power of itself,
    and the constant, the power and the total strength are fitted to the moments.
    The bounds act only where the moments are lost in rounding, or the state is about to dissolve.
    """
    frequency, by_l = _field_free_spectrum(n)
    share = np.array([weights.l_weights(State(n, *pair)) for pair in zip(n1, m, strict=True)])
    share = share @ by_l * frequency**2
    share /= share.sum(axis=1, keepdims=True)
    log_period = np.log(frequency[0] / frequency)

    zeroth, first, second = np.maximum(moments, 1e-100)
    power = np.ones(len(m))
    for _ in range(_NEWTON_STEPS):  # Newton's method on the spread of the periods
        period = np.exp(np.outer(power, log_period))
        once, twice = share * period, share * period**2
        mean, square = once.sum(axis=1), twice.sum(axis=1)
        excess = np.log(square / mean**2 * first**2 / (zeroth * second))
        slope = 2 * (twice @ log_period / square - once @ log_period / mean)
        power = np.clip(power - excess / slope, 0.5, 4)
    lowest = np.clip(mean * second / first, frequency[0] / 10, 3 * frequency[0])
    stretched = lowest[:, None] / period
    return second * line_rates(stretched, share / stretched**2, kt).sum(axis=1)


def _field_free_spectrum(n: int) -> tuple[Floats, Floats]:
    """Frequencies past the lines, from the lowest up, and their strengths as [l, frequency]."""
    last = n + rates.SHELLS_LISTED_ABOVE
    shells = np.arange(n + SHELLS_ABOVE + 1, last + 2)
    counted = np.ones(len(shells))
    counted[-2:] = 23 / 24, 1 / 24  # Euler and Maclaurin's join to the integral
    energy, weight = np.hstack(
        [
            (-0.5 / shells**2, counted / shells**3),
            rates.bound_tail_rule(n, last),
            rates.continuum_rule(n, finest=1, end=_HIGHEST_ENERGY),
        ]
    )
    return energy + 0.5 / n**2, radial.strength_densities_upward(n, energy) * weight
