"""Energies well below threshold, from each oscillator's perturbation series.

With E = -1/(2 nu^2) and x = nu rho, an oscillator's nu b depends only on its nodes, m and
the coupling +-F nu^3/4. So every shell and field shares the coefficients. They come from the
hypervirial relations, and a conformal map of the coupling extends the range of their sum.
"""

import math
from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Ints

_ORDER = 24
_TOLERANCE = 1e-13
_MOST_STEPS = 8
# Takes a series in 4z / (1 - z)^2 to one in z.
_MAPPING = np.array(
    [
        [4.0**j * math.comb(r + j - 1, r - j) if j <= r else 0 for j in range(1, _ORDER + 1)]
        for r in range(1, _ORDER + 1)
    ]
)


class Sums(NamedTuple):
    """Flat arrays, with NaN wherever the series falls short of full precision."""

    shift: Floats  # from -1/(2 n^2)
    charge: Floats  # b1
    mean_z: Floats  # <z>, which is dE/dF


@np.errstate(all="ignore")
def summed(n: Ints, n1: Ints, m: Ints, field: Floats) -> Sums:
    """Solve nu b1 + nu b2 = nu by Newton's method, for flat arrays of states with m >= 0."""
    nodes = np.array([n1, n - m - 1 - n1])
    keys, place = np.unique(nodes * (m.max() + 1) + m, return_inverse=True)
    radii, table = _mapped_series(*np.divmod(keys, m.max() + 1))
    radius, terms = radii[place], table[:, place]

    mu, sign = nodes[0] - nodes[1], np.array([[1], [-1]])
    second = (17.0 * n * n - 3 * mu * mu - 9 * m * m + 19) * (n**3 * field) ** 2 / 8
    defect = n * np.expm1(-np.log1p(second - 3 * field * n**3 * mu) / 2)  # nu - n
    for _ in range(_MOST_STEPS):
        nu = n + defect
        coupling = sign * (field * nu**3 / 4)
        root = np.sqrt(1 + coupling / radius)
        z = coupling / radius / (1 + root) ** 2
        quotient, slope = _horner(terms, z)
        change = quotient * z
        slope = np.subtract(*((quotient + slope * z) / (radius * root * (1 + root) ** 2)))
        derivative = 1 - 0.75 * field * nu**2 * slope
        step = (change.sum(axis=0) - defect) / derivative
        defect += step
        error = np.sum((np.abs(terms[-1] * z) + np.abs(terms[-2])) * np.abs(z) ** (_ORDER - 1), 0)
        if not np.any((np.abs(step) > _TOLERANCE * n) & (error < 1e-9 * n)):
            break
    defect[~((error < _TOLERANCE * n) & (np.abs(step) <= _TOLERANCE * n))] = np.nan
    nu = n + defect
    return Sums(
        shift=defect * (n + nu) / (2 * (n * nu) ** 2),
        charge=(n1 + (m + 1) / 2 + change[0]) / nu,
        mean_z=slope / (4 * derivative) + 0 * defect,
    )


def _horner(terms: Floats, z: Floats) -> tuple[Floats, Floats]:
    """A polynomial and its derivative."""
    value, slope = terms[-1].copy(), np.zeros_like(z)
    for term in terms[-2::-1]:
        slope *= z
        slope += value
        value *= z
        value += term
    return value, slope


def _mapped_series(nodes: Ints, m: Ints) -> tuple[Floats, Floats]:
    """A radius R, and the coefficients of z, z^2, ..., where the coupling is 4 R z / (1 - z)^2.

    The plain series diverges once the coupling, of either sign, is as large as the one that
    ionizes. The map sends that singularity to the edge of the disc, and all of xi's range
    inside it.
    """
    plain = _plain_series(nodes + (m + 1) / 2, m)
    radius = 0.9 * np.abs(plain[-2] / plain[-1])
    scaled = plain * radius ** np.arange(1, _ORDER + 1)[:, None]
    return radius, np.einsum("rj,js->rs", _MAPPING, scaled)


def _plain_series(unperturbed: Floats, m: Ints) -> Floats:
    """Orders 1 to `_ORDER` of beta = nu b, from the hypervirial relations for M(j) = <rho^j>:

    (j+1) M(j+1) = j (j^2 - m^2) M(j-1) + (4j+2) beta M(j) - (4j+6) coupling M(j+2).
    """
    beta = np.zeros((_ORDER + 1, len(m)))
    moments = np.zeros((_ORDER + 3, _ORDER, len(m)))  # [j, order]
    beta[0], moments[0, 0] = unperturbed, 1
    j = np.arange(_ORDER + 1)[:, None]
    centrifugal = j * (j * j - m * m) / (j + 1)
    gain = (4 * j + 2) / (j + 1)
    own = gain * unperturbed
    for order in range(_ORDER):
        count = _ORDER + 1 - order
        known = gain[:count] * np.einsum("jrs,rs->js", moments[:count, :order], beta[order:0:-1])
        if order:
            known -= ((4 * j + 6) / (j + 1))[:count] * moments[2 : count + 2, order - 1]
        column = moments[:, order]
        for i in range(count):
            column[i + 1] = known[i] + own[i] * column[i] + centrifugal[i] * column[i - 1]
        beta[order + 1] = column[2] / (order + 1)  # Hellmann and Feynman
    return beta[1:]
