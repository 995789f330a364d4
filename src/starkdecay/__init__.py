"""Radiative lifetimes and decay paths of hydrogenic Stark states.

>>> import starkdecay as sd
>>> round(sd.lifetime(sd.State(n=20, n1=4, m=1)) * 1e6, 2)
14.51

The names in `__all__` are the whole public interface.
"""

from starkdecay._atom import Atom
from starkdecay._channels import branching, shell_rates
from starkdecay._kinetics.cascade import cascade, cascade_lines
from starkdecay._kinetics.evolve import evolve
from starkdecay._lifetimes import l_weights, lifetime, manifold, spherical_lifetimes
from starkdecay._state import State

__version__ = "0.1.0"

__all__ = [
    "Atom",
    "State",
    "branching",
    "cascade",
    "cascade_lines",
    "evolve",
    "l_weights",
    "lifetime",
    "manifold",
    "shell_rates",
    "spherical_lifetimes",
]
