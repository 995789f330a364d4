"""Random quantum jumps between the states (n, l, m) of no field.

A jump draws the final shell, then whether l rises or falls, and then m by the squares of the
Clebsch-Gordan coefficients.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._physics.kinetics.ensemble import Atoms, Ensemble
from starkdecay._physics.kinetics.projection import as_spherical_states
from starkdecay._physics.kinetics.sampling.distributions import choose, invert_columns
from starkdecay._physics.kinetics.sampling.jumps import Jumps
from starkdecay._physics.kinetics.sampling.shell_rates import CumulativeRates, row
from starkdecay._physics.shell.decay import lyman_alpha_rate, two_photon_rate


class SphericalJumps(Jumps):
    """The rank of an atom is l - |m|. `metastable` explains `quenching`."""

    def __init__(
        self, conditions: Conditions, ceiling: int, generator: np.random.Generator, quenching: float
    ) -> None:
        super().__init__(conditions, ceiling, generator)
        self._shells = CumulativeRates(conditions.kt, ceiling, with_l=True)
        quenched = quenching * lyman_alpha_rate(conditions)
        self._out_of_2s = quenched + two_photon_rate(conditions.species)

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_spherical_states(ensemble)

    def depart(self, atoms: Atoms) -> tuple[Floats, Ints]:
        self._shells.extend_to(int(atoms.n.max(initial=0)))
        rows = row(atoms.n, atoms.n1 + np.abs(atoms.m))
        shell, total = invert_columns(self._shells.table, rows, self.uniform(len(rows)))
        rate = total.astype(float) * self.conditions.scales.rate
        self.add_channel(rate, shell, self._out_of_2s * (rows == row(2, 0)), 1)
        return rate, shell

    def arrive(self, atoms: Atoms, outcome: Ints) -> Atoms:
        l, m = atoms.n1 + np.abs(atoms.m), atoms.m
        rises = self.uniform(len(l)) <= self._shells.rising_share[outcome, row(atoms.n, l)]
        # Falling from l has the coefficients of rising from -l - 1.
        k = np.where(rises, l + 1, -l)
        weights = np.array([(k - m) * (k - m + 1), 2 * (k * k - m * m), (k + m) * (k + m + 1)])
        is_excited = outcome > 1  # 2s reaches the ground state with no change in l
        m = (m + choose(weights, self.uniform(len(l))) - 1) * is_excited
        return Atoms(outcome, (l + 2 * rises - 1) * is_excited - np.abs(m), m)
