"""Larmor radiation into each lower shell, averaged over the phase (section III A).

An ellipse radiates at the harmonics k of its Kepler frequency, with amplitudes J_k(k eps) and
J'_k(k eps). eq:Clrate gives each lower shell the harmonic that has its photon's energy, and
eq:eccaverage averages that rate over the ellipses of a Stark state.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebpts1

from starkdecay._core.arrays import Floats
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.progress import track
from starkdecay._core.state import State, shell_states, unfold_shell
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.bessel import kapteyn_bessel
from starkdecay._physics.classical.ellipse import Shape, phase_rule, shape

_STATES_PER_BATCH = 100
_TABLE_DEGREE = 220
_TABLE_PIECES = 2000


def rescaled_harmonics(n: int) -> Floats:
    """The harmonic k of the Kepler frequency that has the photon energy of each delta_n."""
    final = np.arange(n - 1, 0, -1)
    return n * (n - final) * (n + final) / (2 * final**2)


def fourier_coefficients(harmonics: Floats, shapes: Shape) -> tuple[Floats, Floats]:
    """b_k and c_k, along the major and the minor axis in units of a: [ellipse, harmonic]."""
    value, slope = kapteyn_bessel(harmonics, shapes)
    aspect = np.sqrt(shapes.roundness / shapes.eps2)[:, None]
    return 2 * slope / harmonics, 2 * aspect * value / harmonics


def harmonic_rates(n: int, harmonics: Floats, shapes: Shape) -> Floats:
    """Photons per second that each ellipse radiates at each harmonic: [ellipse, harmonic]."""
    b, c = fourier_coefficients(harmonics, shapes)
    return (b * b + c * c) * (DIPOLE_RATE / (4 * n**5) * harmonics**3)


def ellipse_rates(n: int, shapes: Shape) -> Floats:
    """eq:Clrate, per second: [ellipse, delta_n - 1]."""
    harmonics_per_shell = (n / np.arange(n - 1, 0, -1)) ** 3
    return harmonic_rates(n, rescaled_harmonics(n), shapes) * harmonics_per_shell


def shell_rates(state: State) -> Floats:
    """eq:eccaverage, per second, for delta_n from 1 to n-1."""
    delta, weights = phase_rule(state.n, order=14)
    return weights @ ellipse_rates(state.n, shape(Actions.of(state), delta))


def manifold_rates(n: int) -> Floats:
    """The total rate of every state of `shell_states(n)`, per second."""
    return shell_average(n, _tabulate_total_rate(n)) if n > 1 else np.zeros(1)


def shell_average(n: int, rate: Callable[[Shape], Floats]) -> Floats:
    """The phase average of a smooth rate, for every state of `shell_states(n)`."""
    delta, weights = phase_rule(n, order=12)
    n1, m = shell_states(n)
    n1, m = n1[2 * n1 + m < n], m[2 * n1 + m < n]
    half = np.zeros((n, (n + 1) // 2))
    for first in track(range(0, len(m), _STATES_PER_BATCH), "blocks"):
        batch = slice(first, first + _STATES_PER_BATCH)
        actions = Actions.quantized(n, n1[batch, None], m[batch, None])
        half[m[batch], n1[batch]] = rate(shape(actions, delta)) @ weights
    return unfold_shell(half)


def _tabulate_total_rate(n: int) -> Callable[[Shape], Floats]:
    """The sum of eq:Clrate over delta_n, as a table that the whole shell shares.

    Its logarithm is smooth in y = ln[(1 + L^2) / eps^2], which stretches both ends, and
    varies most near y=2, so the table's variable is z = ln(1 + y/2). A Chebyshev series
    fitted in z is cut into cubics, which are quick to look up.
    """
    top = 3.4  # y=58, a rounder ellipse than the phase rule ever asks for

    def log_total(z: Floats) -> Floats:
        stretch = np.expm1(2 * np.expm1(z))
        whole = n * n + 1 + stretch
        return np.log(ellipse_rates(n, Shape((n * n + 1) / whole, stretch / whole)).sum(axis=1))

    series = Chebyshev.interpolate(log_total, _TABLE_DEGREE, domain=[0, top])
    width = top / _TABLE_PIECES
    knots = (1 + chebpts1(4)) / 2
    samples = np.exp(series(width * (np.arange(_TABLE_PIECES) + knots[:, None])))
    cubic = np.linalg.solve(np.vander(knots), samples)

    def total_rate(shapes: Shape) -> Floats:
        y = np.log((1 + n * n * shapes.roundness) / shapes.eps2)
        place = np.log(1 + y / 2) / width
        piece = place.astype(np.intp)
        place -= piece
        value = cubic[0].take(piece)
        for coefficient in cubic[1:]:
            value *= place
            value += coefficient.take(piece)
        return value

    return total_rate
