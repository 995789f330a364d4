"""J_k(k eps) and J'_k(k eps), for real orders from 1 to 4e9 and 0 < eps <= 1.

Both are integrals along the path of steepest descent (Watson, Bessel Functions, 8.5):

    J  = (1/pi) int_0^pi exp(-k F) dtheta,
    J' = (1/pi) int_0^pi exp(-k F) (1 - eps^2 sinc(2 theta)) / (eps tanh(alpha)) dtheta,

with cosh(alpha) = theta / (eps sin theta) and F = alpha - theta cot(theta) tanh(alpha).
Nothing oscillates or cancels, whereas SciPy's `jvp` keeps seven digits at the top order.
F does not depend on k, so all the harmonics of an ellipse share one path.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander
from numpy.polynomial.polynomial import polyval

from starkdecay._core.arrays import Floats
from starkdecay._physics.classical.ellipse import Shape

_STEP = 0.125
_ORDERS_PER_BATCH = 8
_ORDERS_INTEGRATED = 72
_LOG_NEGLIGIBLE = -45.0


def kapteyn_bessel(orders: Floats, shapes: Shape) -> tuple[Floats, Floats]:
    """J_k(k eps) and J'_k(k eps), each as [ellipse, order]. `orders` is ascending."""
    theta, weights = _path_rule(float(orders.max(initial=1.0)))
    eps2, roundness = shapes.eps2[:, None], shapes.roundness[:, None]
    secant_excess = _excess_over_sine(theta) * (theta + np.sin(theta)) / np.sin(theta) ** 2
    sinh2 = (secant_excess + roundness) / eps2
    tanh = np.sqrt(sinh2 / (1 + sinh2))
    # 1 - theta cot(theta), from parts that do not cancel at small theta.
    cotangent_deficit = (2 * theta * np.sin(theta / 2) ** 2 - _excess_over_sine(theta)) / np.sin(
        theta
    )
    exponent = -(_excess_over_tanh(np.arcsinh(np.sqrt(sinh2)), tanh) + cotangent_deficit * tanh)
    slope = (roundness + eps2 * _excess_over_sine(2 * theta) / (2 * theta)) / (np.sqrt(eps2) * tanh)
    factors = np.stack([np.broadcast_to(weights, slope.shape), weights * slope], axis=-1)

    # The saddle's height is taken out, so that the integrand starts from 1 for every order.
    height = exponent[:, :1].copy()
    exponent -= height
    if len(orders) <= _ORDERS_INTEGRATED:
        integrals = _integrate(orders, exponent, factors)
    else:  # what is left is nearly a power of k, so a long list of orders is interpolated
        integrals = _interpolate(orders, lambda few: _integrate(few, exponent, factors))
    size = np.exp(orders * height)
    return integrals[:, 0] * size, integrals[:, 1] * size


def _integrate(orders: Floats, exponent: Floats, factors: Floats) -> Floats:
    """The sums of exp(k `exponent`) `factors` over the path, as [ellipse, J or J', order].

    `exponent` is [ellipse, node], and `factors` is [ellipse, node, J or J'].
    """
    integrals = np.empty((len(exponent), len(orders), 2))
    buffer = np.empty(exponent.size * _ORDERS_PER_BATCH)
    ceiling = exponent.max(axis=0)
    for first in range(0, len(orders), _ORDERS_PER_BATCH):
        batch = orders[first : first + _ORDERS_PER_BATCH]
        nodes = np.count_nonzero(batch[0] * ceiling > _LOG_NEGLIGIBLE)
        # The floor spares exp its slow path for results that underflow.
        floored = np.maximum(exponent[:, :nodes], _LOG_NEGLIGIBLE / batch[0])
        terms = buffer[: len(batch) * floored.size].reshape(len(batch), *floored.shape)
        np.exp(np.multiply(batch[:, None, None], floored, out=terms), out=terms)
        integrals[:, first : first + len(batch)] = terms.swapaxes(0, 1) @ factors[:, :nodes]
    return integrals.swapaxes(1, 2).copy()


def _interpolate(orders: Floats, integrate: Callable[[Floats], Floats]) -> Floats:
    """`integrate(orders)`, from a Chebyshev series for its logarithm in ln k."""
    x, nodes = np.log(orders), chebpts1(_ORDERS_INTEGRATED)
    centre, half = (x[-1] + x[0]) / 2, (x[-1] - x[0]) / 2
    to_series = chebvander(nodes, len(nodes) - 1) * 2 / len(nodes)
    to_series[:, 0] /= 2
    # A small product for each ellipse: one large one would wait on BLAS's threads.
    series = np.log(integrate(np.exp(centre + half * nodes))) @ to_series
    logs = series @ chebvander((x - centre) / half, len(nodes) - 1).T
    return np.exp(logs, out=logs)


def _path_rule(top_order: float) -> tuple[Floats, Floats]:
    """The nodes in theta, and their weights divided by pi.

    They are even in ln(theta), down to the width k^(-1/3) of the highest order's saddle.
    """
    finest = 0.05 * top_order ** (-1 / 3)
    u = np.arange(-3.1, math.log(60 / finest), _STEP)
    t = finest * np.exp(u - np.exp(-u))
    theta = 2 * np.arctan(t / 2)
    return theta, _STEP * t * (1 + np.exp(-u)) / (1 + t * t / 4) / np.pi


def _excess_over_sine(x: Floats) -> Floats:
    """x - sin(x)."""
    series = [(-1) ** j / math.factorial(2 * j + 3) for j in range(8)]
    return np.where(x < 0.7, x**3 * polyval(x * x, series), x - np.sin(x))


def _excess_over_tanh(alpha: Floats, tanh: Floats) -> Floats:
    """alpha - tanh(alpha)."""
    series = [1 / (2 * j + 3) for j in range(7)]
    return np.where(tanh < 0.1, tanh * tanh * tanh * polyval(tanh * tanh, series), alpha - tanh)
