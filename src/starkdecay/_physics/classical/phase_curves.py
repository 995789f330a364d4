"""The actions of eq:phasecurvep and eq:phasecurvem in a field, which the paper sets aside.

On either curve, with x = xi+ or xi- and b+ + b- = 1,

    (x pi)^2 = -m^2/4 + b x + E x^2/2 -+ F x^3/4 = (amplitude^2 - (x - centre)^2) (A +- F x/4).

The code calls A the stiffness. Newton's method finds the energy and the two centres that give the
wanted actions.
 Unlike a root of the cubic, a centre stays smooth where turning points meet, and
turns complex once the barrier in xi- is gone.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from starkdecay._core.arrays import Floats, Numbers
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.coordinates import Parabolic

_NODES, _WEIGHTS = leggauss(40)
_COSINES = np.cos(np.pi / 2 * (_NODES + 1))
_MEASURE = _WEIGHTS / 2 * (1 - _COSINES**2)  # sin^2(psi) dpsi / pi
_MOST_STEPS = 60


class Torus(NamedTuple):
    """The constants of the motion, as flat arrays."""

    energy: Numbers
    charge: Numbers  # b+, which is (1 - A_z) / 2
    mean_z: Numbers  # the mean of z over time, which is dE/dF
    centres: Numbers  # of xi+ and of xi-


class _Curve(NamedTuple):
    """An oscillator's action and b, and their slopes in E and in the centre."""

    action: Numbers
    charge: Numbers
    action_slopes: Numbers
    charge_slopes: Numbers


def threshold(actions: Actions) -> Floats:
    """The field at which the well in xi- no longer holds these actions."""
    return _at_threshold(actions)[0]


@np.errstate(all="ignore")
def torus(actions: Actions, field: Floats) -> Torus:
    """The motion with these actions, for flat arrays.

    Past the threshold it is continued to complex energies, with NaN where that fails.
    """
    limit, last_energy, last_centres = _at_threshold(actions)
    n, m = np.asarray(actions.principal), np.abs(actions.azimuthal)
    wanted = np.array([actions.plus, actions.minus])
    share = field / limit
    first_centres = n * (2 * wanted + m)
    energy = (share - 1) / (2 * n * n) + share * last_energy + 0j
    # The centre in xi- goes as a square root at the threshold, and then into the upper half plane.
    remaining = np.array([1 - share, np.sqrt(1 - share + 0j).conj()])
    centres = last_centres * (first_centres / last_centres) ** remaining

    charge = np.full(len(field), np.nan + 0j)
    live = np.arange(len(field))
    for _ in range(_MOST_STEPS):
        force = np.array([field[live], -field[live]])
        curve = _curve(energy[live], centres[:, live], m[live], force)
        residual, excess = wanted[:, live] - curve.action, curve.charge.sum(axis=0) - 1
        exchange = curve.charge_slopes[1] / curve.action_slopes[1]  # db/dI at a fixed energy
        slope = np.sum(curve.charge_slopes[0] - exchange * curve.action_slopes[0], axis=0)
        energy_step = -(excess + np.sum(exchange * residual, axis=0)) / slope
        centre_step = (residual - curve.action_slopes[0] * energy_step) / curve.action_slopes[1]
        error = np.abs(residual).sum(axis=0) / n[live] + np.abs(excess)
        done = error < 1e-13
        charge[live[done]] = curve.charge[0, done]
        damping = np.maximum(3 * np.abs(centre_step / centres[:, live]).max(axis=0), 1)
        energy[live] += np.where(done, 0, energy_step / damping)
        centres[:, live] += np.where(done, 0, centre_step / damping)
        if not len(live := live[error >= 1e-13]):
            break
    energy[np.isnan(charge)] = np.nan
    return Torus(energy, charge, _mean_z(energy, centres, m, field), centres)


def point_on_torus(actions: Actions, field: float, psi: Floats, azimuth: float) -> Parabolic:
    """The point of one bound torus at the phases psi+ and psi-, as in eq:psip and eq:psim."""
    solved = torus(Actions._make(np.array(actions)[:, None]), np.array([field]))
    centre, force = solved.centres[:, 0].real, np.array([field, -field])
    stiffness = (force * centre - solved.energy.real) / 2
    amplitude = np.sqrt(centre**2 - actions.azimuthal**2 / (4 * stiffness))
    xi = centre - amplitude * np.cos(psi)
    pi = amplitude * np.sin(psi) * np.sqrt(stiffness + force * xi / 4) / xi
    return Parabolic(np.append(xi, azimuth), np.append(pi, actions.azimuthal))


def _curve(energy: Numbers, centre: Numbers, m: Floats, force: Floats) -> _Curve:
    """The phase curves with this energy and these centres. `force` is F for xi+ and -F for xi-."""
    stiffness, kappa, amplitude2, root = _shape(energy, centre, m, force)
    offset = np.sqrt(amplitude2)[..., None] * _COSINES
    # The integrand's pole at x=0 is integrated exactly, which leaves this smooth remainder.
    remainder = (1 / (1 + root)) @ _MEASURE
    action = kappa * centre - m / 2 + force * amplitude2 * remainder / (4 * kappa)
    charge = 2 * centre * stiffness - force * m * m / (16 * stiffness)

    by_stiffness = 2 * centre + force * (m / (4 * stiffness)) ** 2
    charge_slopes = np.array([-by_stiffness / 2, 2 * stiffness + force * by_stiffness / 2])
    by_charge = (1 / root) @ _WEIGHTS / (4 * kappa)
    by_energy = ((centre[..., None] + offset) / root) @ _WEIGHTS / (8 * kappa)
    action_slopes = by_charge * charge_slopes
    action_slopes[0] += by_energy
    return _Curve(action, charge, action_slopes, charge_slopes)


def _shape(
    energy: Numbers, centre: Numbers, m: Floats, force: Floats
) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """A, its root, amplitude^2, and sqrt(1 +- F x / 4A) at the nodes."""
    stiffness = (force * centre - energy) / 2
    # At positive energies the outgoing wave takes A below the negative real axis.
    kappa = np.sqrt(1j * stiffness) / np.sqrt(1j)
    amplitude2 = centre**2 - m * m / (4 * stiffness)
    x = centre[..., None] + np.sqrt(amplitude2)[..., None] * _COSINES
    return stiffness, kappa, amplitude2, np.sqrt(1 + x * (force / (4 * stiffness))[..., None])


def _mean_z(energy: Numbers, centres: Numbers, m: Floats, field: Floats) -> Numbers:
    """The mean of z over time, on the torus with these centres as [xi+ or xi-, torus]."""
    _, _, amplitude2, root = _shape(energy, centres, m, np.array([field, -field]))
    x = centres[..., None] + np.sqrt(amplitude2)[..., None] * _COSINES
    period, first, second = (x**power / root @ _WEIGHTS for power in range(3))
    return np.subtract(*(second / period)) / (2 * np.sum(first / period, axis=0))


def _at_threshold(actions: Actions) -> tuple[Floats, Floats, Floats]:
    """The field, the energy and the two centres at the classical ionization threshold.

    At F=1, the curve in xi- through the top of its barrier has its action in closed form.
    That fixes E, and with it the curve in xi+. Rescaling b+ + b- to 1 then gives the field.
    """
    plus, minus, m = np.broadcast_arrays(actions.plus, actions.minus, np.abs(actions.azimuthal))
    # The outer turning point is w^2, the inner one m^2 / w^4, and their distance s^2.
    low, high = np.cbrt(m), np.cbrt(1.5 * np.pi * (minus + m))
    for _ in range(52):
        w = (low + high) / 2
        inner = (m / w**2) ** 2
        s = np.sqrt(w * w - inner)
        action = (s * w * w - s**3 / 3 - m * np.arctan2(s, m / w**2)) / np.pi
        low, high = np.where(action < minus, w, low), np.where(action < minus, high, w)
    energy, charge = -(w * w + inner / 2), w * w * (w * w + 2 * inner) / 4

    centre = np.cbrt(2 * plus + m) ** 2
    for _ in range(8):
        curve = _curve(energy, centre, m, np.ones_like(centre))
        centre = centre + ((plus - curve.action) / curve.action_slopes[1]).real
    unit = curve.charge.real + charge
    return unit**-3, energy / unit**2, unit * np.array([centre, (w * w + inner) / 2])
