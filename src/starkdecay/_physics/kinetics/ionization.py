"""Field ionization, as one more way out of each state."""

import numpy as np

from starkdecay._core.arrays import Floats, take
from starkdecay._core.conditions import Conditions
from starkdecay._physics.field.rates import ionization_rates
from starkdecay._physics.kinetics.ensemble import Atoms, state_index, states_up_to

AT_ONCE = 1e40  # per second: the rate of a state that has dissolved


class FieldIonization:
    """The rate of any state up to the shell `ceiling`, per second. Each is computed once."""

    def __init__(self, conditions: Conditions, ceiling: int) -> None:
        self._conditions = conditions
        self._rates = np.zeros(states_up_to(ceiling))
        self._is_known = np.zeros(len(self._rates), dtype=bool)

    def __call__(self, atoms: Atoms) -> Floats:
        index = state_index(atoms.n, atoms.n1, np.abs(atoms.m))
        if len(unknown := np.flatnonzero(~self._is_known[index])):
            new, first = np.unique(index[unknown], return_index=True)
            rates = ionization_rates(*take(atoms, unknown[first]), self._conditions)
            self._rates[new], self._is_known[new] = np.nan_to_num(rates, nan=AT_ONCE), True
        return self._rates[index]
