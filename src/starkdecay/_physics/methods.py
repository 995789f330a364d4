"""The ways of computing a rate in zero field: what each offers, and how far in n each goes.

"quantum" is exact. "classical" (eq:Clrate), "fitted" (eq:Hessels) and "simple" (eq:simple) are the
paper's. "midpoint" and "wkb" are the rules of docs/semiclassical.md.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NoReturn

import numpy as np

from starkdecay._core.arrays import Floats, Whole
from starkdecay._core.state import MAX_N, State
from starkdecay._physics.classical import ellipse, formulas, midpoint, radiation, wkb
from starkdecay._physics.quantum import parabolic, rates, weights

Feature = Literal["manifold", "shell_rates", "l_weights", "squared_dipoles"]


def _not_offered(*_: object) -> NoReturn:
    raise NotImplementedError("the method lacks this routine: ask `choose` for one that has it")


@dataclass(frozen=True)
class Method:
    """Routines for the paper's atom at 0 K in no field. Rates are per second."""

    manifold: Callable[[int], Floats]  # total rates, in the order of `shell_states`
    shell_rates: Callable[[State], Floats] = _not_offered  # into the shells n - 1 down to 1
    closed_total: Callable[[State], float] | None = None  # for m != 0, in place of shell rates
    l_weights: Callable[[State], Floats] = _not_offered
    # Of n, n1, m >= 0 and the final shells, as [m' - m + 1, n1', final shell], in bohr^2.
    squared_dipoles: Callable[[Whole, Whole, Whole, Whole], Floats] = _not_offered
    max_n: int = MAX_N
    max_manifold_n: int = MAX_N

    def total_rate(self, state: State) -> float:
        """NaN where the method leaves it undefined."""
        if self.closed_total:
            return self.closed_total(state) if state.m else np.nan
        return float(self.shell_rates(state).sum())


def _wkb_weights(state: State) -> Floats:
    return wkb.l_weights(state.n, np.array([state.n1]), state.m)[0]


METHODS = {
    "quantum": Method(
        manifold=lambda n: weights.shell_average(rates.total_rates(n)),
        shell_rates=lambda state: rates.mean_spontaneous_rates(weights.l_weights(state)),
        l_weights=weights.l_weights,
        squared_dipoles=parabolic.squared_dipoles,
    ),
    "classical": Method(
        manifold=radiation.manifold_rates,
        shell_rates=radiation.shell_rates,
        l_weights=ellipse.l_weights,
    ),
    "fitted": Method(manifold=formulas.fitted_manifold_rates, closed_total=formulas.fitted_rate),
    "simple": Method(
        manifold=formulas.simple_manifold_rates,
        closed_total=lambda state: float(formulas.simple_rate(state.n, state.m)),
    ),
    "midpoint": Method(
        manifold=midpoint.manifold_rates,
        shell_rates=midpoint.shell_rates,
        squared_dipoles=midpoint.squared_dipoles,
        max_n=1000,
        max_manifold_n=100,
    ),
    "wkb": Method(
        manifold=wkb.manifold_rates,
        shell_rates=lambda state: _wkb_weights(state) @ wkb.spherical_rates(state.n),
        l_weights=_wkb_weights,
        max_manifold_n=500,
    ),
}


def offering(feature: Feature) -> list[str]:
    """The names of the methods that have this feature."""
    return [
        name for name, method in METHODS.items() if getattr(method, feature) is not _not_offered
    ]


def check_defined(name: str, m: int) -> None:
    """Refuse one state that the method leaves undefined. In a table it is NaN instead."""
    if not m and METHODS[name].closed_total:
        others = ", ".join(offering("shell_rates"))
        raise ValueError(f"method {name!r} needs m other than 0; at m=0 use one of {others}")


def choose(name: str, feature: Feature) -> Method:
    """The method of this name, if it has the feature."""
    allowed = offering(feature)
    if name not in allowed:
        raise ValueError(f"method must be one of {', '.join(allowed)} here, not {name!r}")
    return METHODS[name]
