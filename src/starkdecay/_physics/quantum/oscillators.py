"""The wave functions of the parabolic oscillators in no field (section III B 2).

They are Laguerre functions, and come from the three-term recurrence in the number of nodes.
"""

import math

import numpy as np

from starkdecay._core.arrays import Floats


def density(n: int, nodes: int, m: int, xi: Floats) -> Floats:
    """xi f(xi)^2 per bohr, of unit area, for the oscillator with n1 or n2 = `nodes`.

    f is a normalized Laguerre function of xi/n. Its size is carried as a logarithm, since
    the polynomial overflows where the exponential underflows.
    """
    m = abs(m)
    x = np.maximum(xi / n, np.finfo(float).tiny)
    log_size = (m * np.log(x) - x - math.lgamma(m + 1)) / 2
    previous, current = np.zeros_like(x), np.ones_like(x)
    for k in range(nodes):
        following = (2 * k + m + 1 - x) * current - math.sqrt(k * (k + m)) * previous
        following /= math.sqrt((k + 1) * (k + m + 1))
        size = np.hypot(current, following)
        previous, current = current / size, following / size
        log_size += np.log(size)
    return x * (current * np.exp(log_size)) ** 2 / (n * (2 * nodes + m + 1))


def inflection_points(n: int, nodes: int, m: int) -> tuple[float, float]:
    """Where sqrt(xi) f(xi) has no curvature, nodes apart, in bohr; for |m| >= 1.

    They are the turning points of the radial equation, whose barrier goes as m^2 - 1.
    """
    centre = 2 * nodes + abs(m) + 1
    half_range = math.sqrt(centre**2 - (m * m - 1))
    return n * (centre - half_range), n * (centre + half_range)
