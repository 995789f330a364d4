"""The warnings of a cascade that do not depend on the choice of model."""

from dataclasses import replace

import numpy as np

from starkdecay._api.kinetics.sample import Sample
from starkdecay._api.validity import warn_of_spin
from starkdecay._core.conditions import Conditions
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.field.rates import ionization_rates
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.projection import as_stark_states


def warn_of_model(sample: Sample) -> None:
    """Of Stark states that are not real, of annihilation, and of states that have dissolved."""
    start, model, _ = sample.problem
    conditions, is_positronium = model.conditions, model.conditions.species.is_positronium
    if model.kind == "stark" and start.basis != "spherical":
        # The shell n=2 needs no Stark states, where its own model holds 2s apart.
        doubted = start.within((start.n > 2) | (not model.has_2s) | is_positronium)
        warn_of_spin(doubted.n, doubted.m, replace(conditions, field=sample.conditions.field))
    elif is_positronium and _reaches_2s(start):
        warn_of_range(
            "annihilation is left out, which ends positronium's S states, and above all 2s, "
            "long before they radiate. `levels` gives the lifetimes with spin"
        )
    if model.kind == "stark" and conditions.field:
        _warn_of_dissolved(as_stark_states(start), conditions)


def _warn_of_dissolved(start: Ensemble, conditions: Conditions) -> None:
    if len(gone := np.flatnonzero(np.isnan(ionization_rates(*start.states, conditions)))):
        n, n1, m = (numbers[gone[0]] for numbers in start.states)
        more = f", as have {len(gone) - 1:,} more of the initial states" * (len(gone) > 1)
        warn_of_range(
            f"n={n}, n1={n1}, m={m} has dissolved in {conditions.field_v_per_cm:g} V/cm{more}: "
            "it counts as ionized at once"
        )


def _reaches_2s(start: Ensemble) -> bool:
    """Circular states come down through circular states. Every other can end in 2s."""
    l = np.abs(start.m) + start.rank * (start.basis == "spherical")
    return bool(np.any(l < start.n - 1))
