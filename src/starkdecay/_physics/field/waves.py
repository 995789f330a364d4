"""The wave functions f1(xi) f2(eta) of exact states, in the Laguerre basis of each one's shell."""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Numbers
from starkdecay._physics.field import laguerre
from starkdecay._physics.field.resonances import Resonances, oscillators

TAIL = 1e-10


class ParabolicWaves(NamedTuple):
    """The wave functions of many states, which lie along the first axis of each array."""

    n: Ints
    m: Ints
    coefficients: Numbers  # [state, xi or eta, j]
    norm: Numbers  # 1 / sqrt(<xi> + <eta>), up to a sign


def common_ray(opacity: Floats, n: int, m: int, tail: float = TAIL) -> complex:
    """One direction e^(i angle) of eta for all the states whose dipoles are wanted together.

    `opacity` holds those of their barriers, n is their highest shell and m their least |m|.
    """
    if opacity.min(initial=np.inf) > 3 - np.log(tail):
        return 1.0  # every wave is below `tail` outside its barrier, so it can stay real
    return complex(np.exp(1j * laguerre.ray_angle(n - m, m)))


def waves(
    n: Ints,
    n1: Ints,
    m: Ints,
    field: float,
    known: Resonances,
    ray: complex,
    tail: float = TAIL,
    signed: bool = False,
) -> ParabolicWaves:
    """Solve for the waves of states that have not dissolved, given their `known` energies.

    eta runs along `ray`. If `signed`, each wave is positive near the nucleus.
    """
    energy, charge = known.shift - 0.5 / n**2, known.charge
    if ray == 1:
        energy, charge = energy.real, charge.real
    pairs = oscillators(n, n1, m, field, energy, charge, np.array(ray))
    both = laguerre.eigenfunctions(pairs, tail, sweeps=2)
    norm = 1 / np.sqrt(both.mean.reshape(2, -1).sum(axis=0))
    if signed:
        inside = _before_the_first_node(pairs) / pairs.scale
        phases = laguerre.log_value(both.coefficients, pairs.m, inside).imag
        norm *= np.sign(np.cos(phases.reshape(2, -1).sum(axis=0)))
    return ParabolicWaves(n, m, both.coefficients.reshape(2, len(n), -1).swapaxes(0, 1), norm)


def at_contact(states: ParabolicWaves, ray: complex) -> Numbers:
    """The wave function at the nucleus, where every Laguerre function of order 0 is 1."""
    product = states.coefficients.sum(axis=2).prod(axis=1) * (states.m == 0)
    return product * states.norm * np.sqrt(2 / (np.pi * ray)) / states.n


def mean_square_radius(states: ParabolicWaves, ray: complex) -> Numbers:
    """<r^2>, where r is (xi + eta) / 2."""
    plain, m = np.pad(states.coefficients, [(0, 0), (0, 0), (0, 2)]), states.m[:, None, None]
    scale = states.n[:, None, None] * np.array([[1], [ray]])
    once = scale * laguerre.times_rho(plain, m)
    twice = scale * laguerre.times_rho(once, m)
    first, second, third = (np.sum(once * wave, axis=2) for wave in (plain, once, twice))
    return np.sum(third + 3 * second * first[:, ::-1], axis=1) * states.norm**2 / 4


def _before_the_first_node(pairs: laguerre.Oscillators) -> Numbers:
    """An x at which to read the sign of each wave, close to its inner turning point.

    No node lies further in, but much further in the wave is lost in rounding.
    """
    _, m, _, force, energy, charge = pairs
    x = np.zeros_like(charge)
    for _ in range(4):  # Newton's method approaches it from below
        excess = x * (charge + x * (energy / 2 - force * x / 4)) - m * m / 4
        x -= excess / (charge + x * (energy - 0.75 * force * x))
    return x + 1e-9
