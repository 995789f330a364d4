"""The paper's two closed formulas for total rates, eq:simple and eq:Hessels. Both need m != 0."""

import numpy as np

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import State, shell_states
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.classical.ellipse import Shape, phase_rule, shape
from starkdecay._physics.classical.radiation import shell_average


def time_scale(n: int) -> float:
    """tau_0 = 3 n^5 / (2 alpha^3) atomic units, in seconds."""
    return 2 * n**5 / DIPOLE_RATE


def simple_rate(n: int, m: Whole) -> Real:
    """n / (|m| tau_0), per second: the phase average of 1 / (tau_0 (1 - eps^2)).

    eq:simple prints the lifetime as tau_0 / (n |m|), with |m| on the wrong side.
    """
    return n / (np.abs(m) * time_scale(n))


def simple_manifold_rates(n: int) -> Floats:
    _, m = shell_states(n)
    return np.where(m > 0, simple_rate(n, np.maximum(m, 1)), np.nan)


def fitted_ellipse_rate(n: int, shapes: Shape) -> Floats:
    """eq:Hessels, per second."""
    eps2, roundness = shapes
    # ln(1 - eps^2) / eps^2 keeps its digits at both ends in this form.
    logarithm = -np.log1p(eps2 / roundness) / eps2
    bracket = roundness * logarithm + 1 - eps2 / 2 - eps2**2 / 40
    return (1 + 19 / 88 * bracket) / (time_scale(n) * roundness)


def fitted_rate(state: State) -> float:
    """eq:Hessels averaged over the phase, per second."""
    delta, weights = phase_rule(state.n, order=14)
    return float(weights @ fitted_ellipse_rate(state.n, shape(Actions.of(state), delta)))


def fitted_manifold_rates(n: int) -> Floats:
    _, m = shell_states(n)
    return np.where(m > 0, shell_average(n, lambda shapes: fitted_ellipse_rate(n, shapes)), np.nan)
