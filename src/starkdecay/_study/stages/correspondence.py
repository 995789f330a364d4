"""Quantum distributions beside their classical partners (figures 1, 7 and 8).

The quantum weights P_l are those of eq:Wigner. Their classical partners follow from a uniform
distribution of the oscillators' phase difference delta, which fixes the eccentricity
(eq:eps_delta). The rate of one ellipse is the fitted formula, eq:Hessels.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from starkdecay._core.arrays import Floats
from starkdecay._core.state import State
from starkdecay._physics.classical import ellipse, formulas
from starkdecay._physics.classical.actions import Actions, oscillator_probability
from starkdecay._physics.quantum import oscillators, weights
from starkdecay._study import Triple
from starkdecay._study.stages import labels

_CLASSICAL_POINTS = 300
_HISTOGRAM_BINS = 25


def l_weights(rows: Sequence[Sequence[Triple]]) -> pd.DataFrame:
    """Both weights of each l, for the states in each row of figure 1."""
    tables = []
    for row, triples in enumerate(rows):
        for state in (State(*triple) for triple in triples):
            least, most = ellipse.angular_momentum_range(Actions.of(state))
            l = np.arange(state.m, state.n)
            columns = {
                "l": l,
                "quantum_weight": weights.l_weights(state)[l],
                "classical_weight": ellipse.l_weights(state)[l],
                "classical_l_min": least - 0.5,
                "classical_l_max": most - 0.5,
            }
            tables.append(pd.DataFrame({"row": row, **labels(state), **columns}))
    return pd.concat(tables, ignore_index=True)


def peak_areas(state: State) -> Floats:
    """P_l times eq:Hessels at the eccentricity of eq:Langer, per second, for each l."""
    shapes = ellipse.Shape.langer(state.n, np.arange(state.n, dtype=float))
    return weights.l_weights(state) * formulas.fitted_ellipse_rate(state.n, shapes)


def rate_densities(states: Sequence[Triple], broadening: float) -> pd.DataFrame:
    """The rate per unit of eccentricity. `broadening` is the quantum peaks' width (sigma) in l."""
    tables = []
    for panel, state in enumerate(State(*triple) for triple in states):
        actions = Actions.of(state)
        limits = {
            "eccentricity_min": float(ellipse.eccentricity(actions, np.pi)),
            "eccentricity_max": float(ellipse.eccentricity(actions, 0)),
        }
        curves = {
            "quantum": (*_quantum_density(state, broadening), peak_areas(state).sum()),
            "classical": (*_classical_density(state), formulas.fitted_rate(state)),
        }
        for method, (eps, density, area) in curves.items():
            columns = {"eccentricity": eps, "rate_density_per_s": density, "area_per_s": area}
            heading = {"panel": panel, **labels(state), "method": method}
            tables.append(pd.DataFrame({**heading, **columns, **limits}))
    return pd.concat(tables, ignore_index=True)


def _quantum_density(state: State, broadening: float) -> tuple[Floats, Floats]:
    """Eccentricities, and the rate per second and unit of eccentricity at each.

    Each peak is a Gaussian in L = n sqrt(1 - eps^2), so all are resolved alike.
    """
    n, steps = state.n, round(3 * state.n / broadening)
    L = n * (np.arange(steps, 0, -1) - 0.5) / steps
    per_l = np.zeros_like(L)
    for l, area in enumerate(peak_areas(state)):
        per_l += area * np.exp(-(((L - l - 0.5) / broadening) ** 2) / 2)
    eps = np.sqrt(1 - (L / n) ** 2)
    return eps, per_l / (broadening * np.sqrt(2 * np.pi)) * n * n * eps / L


def _classical_density(state: State) -> tuple[Floats, Floats]:
    """The same from the orbits: the rate of each ellipse, times |d delta / d eps| / pi."""
    actions = Actions.of(state)
    delta = np.pi * np.sin(np.linspace(np.pi / 2, 0, _CLASSICAL_POINTS + 2)[1:-1]) ** 2
    shapes = ellipse.shape(actions, delta)
    eps = np.sqrt(shapes.eps2)
    phase_per_eps = eps / (np.prod(actions.amplitudes()) * np.sin(delta))
    return eps, formulas.fitted_ellipse_rate(state.n, shapes) * phase_per_eps / np.pi


def oscillator_densities(states: Sequence[Triple]) -> pd.DataFrame:
    """The quantum curve, and a classical histogram between the turning points."""
    tables = []
    for row, state in enumerate(State(*triple) for triple in states):
        ranges = Actions.of(state).turning_points()
        for side, nodes, (inner, outer) in zip(
            ("plus", "minus"), (state.n1, state.n2), ranges, strict=True
        ):
            tail = 6 * state.n * np.cbrt(outer / state.n)  # past the last lobe's Airy width
            xi = (outer + tail) * np.linspace(0, 1, 200 + 16 * nodes) ** 2
            edges = np.linspace(inner, outer, _HISTOGRAM_BINS + 1)
            binned = np.diff(oscillator_probability(inner, outer, edges)) / np.diff(edges)
            curves = {
                "quantum": (xi, oscillators.density(state.n, nodes, state.m, xi)),
                "classical": ((edges[1:] + edges[:-1]) / 2, binned),
            }
            for method, (positions, density) in curves.items():
                columns = {
                    "oscillator": side,
                    "method": method,
                    "xi_bohr": positions,
                    "density_per_bohr": density,
                    "inner_turning_point_bohr": inner,
                    "outer_turning_point_bohr": outer,
                }
                tables.append(pd.DataFrame({"row": row, **labels(state), **columns}))
    return pd.concat(tables, ignore_index=True)
