"""The Kepler ellipse as a function of the oscillators' phase difference delta (section II A 6).

By eq:eps_delta, eps^2 = c+^2 + c-^2 + 2 c+ c- cos(delta). A weak field turns delta uniformly, so a
classical Stark state is an even mixture of these ellipses.
"""

from typing import NamedTuple

import numpy as np

from starkdecay._core.arrays import Floats, Real
from starkdecay._core.state import State
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.quadrature import graded_rule


class Shape(NamedTuple):
    """The shapes of ellipses. Both are kept, since 1 - x loses the digits of a small result."""

    eps2: Floats  # the square of the eccentricity
    roundness: Floats  # 1 - eps^2, which is (L/n)^2 and the square of the ratio of the axes

    @classmethod
    def langer(cls, n: int, l: Floats) -> "Shape":
        """The ellipse with L = l + 1/2 (eq:Langer)."""
        return cls((n - l - 0.5) * (n + l + 0.5) / n**2, ((l + 0.5) / n) ** 2)


def shape(actions: Actions, delta: Real) -> Shape:
    """eq:eps_delta, as a mixture of the extremes at delta=0 and pi, so that nothing cancels."""
    n, m, mu = actions.principal, np.abs(actions.azimuthal), actions.electric
    eps_max = np.add(*actions.amplitudes())
    eps_min = mu / (n * eps_max)
    # The largest and smallest components of L across the field.
    widest = np.sqrt((actions.plus + m) * actions.minus) + np.sqrt(
        (actions.minus + m) * actions.plus
    )
    narrowest = m * mu / widest
    near, far = np.cos(delta / 2) ** 2, np.sin(delta / 2) ** 2
    return Shape(
        eps_max**2 * near + eps_min**2 * far,
        (m * m + narrowest**2) / n**2 * near + (m * m + widest**2) / n**2 * far,
    )


def eccentricity(actions: Actions, delta: Real) -> Floats:
    return np.sqrt(np.minimum(shape(actions, delta).eps2, 1))


def angular_momentum_range(actions: Actions) -> tuple[Floats, Floats]:
    """The least and the greatest |L|."""
    least, most = (actions.principal * np.sqrt(shape(actions, d).roundness) for d in (0, np.pi))
    return least, most


def phase_at(actions: Actions, angular_momentum: Floats) -> Floats:
    """The delta at which |L| has this value: 0 below the allowed range and pi above it."""
    least, most = angular_momentum_range(actions)
    above, below = angular_momentum**2 - least**2, most**2 - angular_momentum**2
    return 2 * np.arctan2(np.sqrt(np.maximum(above, 0)), np.sqrt(np.maximum(below, 0)))


def l_weights(state: State) -> Floats:
    """The share of phases with l <= |L| < l + 1, for l from 0 to n-1."""
    edges = phase_at(Actions.of(state), np.arange(state.n + 1.0))
    # |m| <= |L| <= n exactly, and the square root would magnify a rounding error there.
    edges[: abs(state.m) + 1], edges[-1] = 0, np.pi
    return np.diff(edges) / np.pi


def phase_rule(n: int, order: int) -> tuple[Floats, Floats]:
    """Nodes in delta, and weights that sum to 1, for averages over the phase.

    Rates spike over a width of 1/n at delta=0. At delta=pi, where a central state passes
    through a circle, they go as a small fractional power of the distance.
    """
    head, head_weights = graded_rule(1 / n, np.pi / 2, growth=2.5, order=order)
    tail, tail_weights = graded_rule(2e-5, np.pi / 2, growth=4.5, order=order - 3)
    return np.append(head, np.pi - tail), np.append(head_weights, tail_weights) / np.pi
