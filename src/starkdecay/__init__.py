"""Lifetimes, energies, spectra and decay paths of hydrogenic atoms in static fields.

>>> import starkdecay as sd
>>> round(sd.lifetime(sd.State(n=20, n1=4, m=1)) * 1e6, 2)
14.51

The names in `__all__` are the whole public interface, and `help` describes each.

Citing
------
Please cite this software, with its `__version__`, and the paper that it rebuilds:
Michael Horbatsch and Marko Horbatsch, "Classical calculation of radiative decay rates of
hydrogenic Stark states", arXiv:2011.02645 (2020). `__citation__` has both for BibTeX.
"""

from importlib import import_module

TYPE_CHECKING = False  # `typing` is slow to load, and Ctrl-C is quiet only once `main` runs
__version__ = "0.4.0"
__citation__ = f"""@software{{starkdecay,
  author = {{{{The starkdecay developers}}}},
  title = {{starkdecay}},
  version = {{{__version__}}},
}}
@article{{horbatsch2020,
  author = {{Horbatsch, Michael and Horbatsch, Marko}},
  title = {{Classical calculation of radiative decay rates of hydrogenic {{Stark}} states}},
  year = {{2020}},
  eprint = {{2011.02645}},
  archiveprefix = {{arXiv}},
}}"""

__all__ = [
    "Atom",
    "RangeWarning",
    "Spherical",
    "State",
    "branching",
    "cascade",
    "cascade_lines",
    "evolve",
    "ionization_field",
    "l_weights",
    "levels",
    "lifetime",
    "lifetimes",
    "manifold",
    "operators",
    "orbit",
    "plot",
    "shell_rates",
    "spectrum",
    "spherical_lifetimes",
    "stark_map",
    "states",
    "survival",
    "transitions",
]

if TYPE_CHECKING:
    from starkdecay._api.cascade import cascade, cascade_lines
    from starkdecay._api.channels import branching, shell_rates
    from starkdecay._api.evolve import evolve
    from starkdecay._api.ionization import ionization_field
    from starkdecay._api.levels import levels
    from starkdecay._api.lifetimes import l_weights, lifetime
    from starkdecay._api.maps import stark_map
    from starkdecay._api.operators import operators
    from starkdecay._api.orbit import orbit
    from starkdecay._api.shells import manifold, spherical_lifetimes
    from starkdecay._api.spectrum import spectrum
    from starkdecay._api.states import states
    from starkdecay._api.survival import survival
    from starkdecay._api.table_lifetimes import lifetimes
    from starkdecay._api.transitions import transitions
    from starkdecay._core.atom import Atom
    from starkdecay._core.state import Spherical, State
    from starkdecay._core.warnings import RangeWarning
    from starkdecay._figures.plot import plot
else:
    # Each name is loaded on first use, so that `starkdecay --help` need not wait for pandas.
    _MODULES = {
        "_api.cascade": ["cascade", "cascade_lines"],
        "_api.channels": ["branching", "shell_rates"],
        "_api.evolve": ["evolve"],
        "_api.ionization": ["ionization_field"],
        "_api.levels": ["levels"],
        "_api.lifetimes": ["l_weights", "lifetime"],
        "_api.maps": ["stark_map"],
        "_api.operators": ["operators"],
        "_api.orbit": ["orbit"],
        "_api.shells": ["manifold", "spherical_lifetimes"],
        "_api.spectrum": ["spectrum"],
        "_api.states": ["states"],
        "_api.survival": ["survival"],
        "_api.table_lifetimes": ["lifetimes"],
        "_api.transitions": ["transitions"],
        "_core.atom": ["Atom"],
        "_core.state": ["Spherical", "State"],
        "_core.warnings": ["RangeWarning"],
        "_figures.plot": ["plot"],
    }

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__citation__", "__version__"]
