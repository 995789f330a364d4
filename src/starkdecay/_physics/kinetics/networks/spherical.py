"""The states (n, l) of no field, with the radial integrals of `quantum.radial`.

Their rates do not depend on m, so it is summed over unless the answer needs it.
"""

from functools import lru_cache

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.networks.network import AxialNetwork, Emission, Network, triangle
from starkdecay._physics.kinetics.projection import as_spherical_states
from starkdecay._physics.magnetic.angular import unit_vector
from starkdecay._physics.quantum import radial
from starkdecay._physics.shell.decay import lyman_alpha_rate, two_photon_rate


class SphericalNetwork(Network):
    """Summed over m, and ordered by n and then by l. `metastable` explains `quenching`."""

    def __init__(self, top: int, conditions: Conditions, quenching: float) -> None:
        below, self.l = np.tril_indices(top)
        super().__init__(top, conditions.scales.rate, below + 1)
        self._quenched = quenching * lyman_alpha_rate(conditions)
        if top > 1:
            self.metastable, self.two_photon[1] = 1, two_photon_rate(conditions.species)

    def steps(self) -> list[slice]:
        return [slice(triangle(n), triangle(n + 1)) for n in range(self.top, 0, -1)]

    def lines(self, step: slice) -> list[Emission]:
        n = int(self.n[step.start])
        return [Emission(slice(step.start), self.rates_from(n))] if n > 1 else []

    def rates_from(self, n: int) -> Floats:
        """Per second into all the lower shells, as [final level, l]."""
        strengths = np.zeros((n - 1, n, n))  # [n_final - 1, l_final, l]
        for l, shells, falling, rising in radial.ladder_to_lower_shells(n):
            strengths[shells, l - 1, l] = falling.T * l / (2 * l + 1)
            strengths[shells, l, l - 1] = rising.T * l / (2 * l - 1)
        final = slice(triangle(n))
        factor = DIPOLE_RATE * self.scale * transition_frequency(n, self.n[final]) ** 3
        rates: Floats = strengths[self.n[final] - 1, self.l[final]] * factor[:, None]
        rates[0, 0] = self._quenched * (n == 2)
        return rates

    def populations(self, ensemble: Ensemble) -> Floats:
        own = as_spherical_states(ensemble.within(ensemble.n <= self.top))
        place = triangle(own.n) + own.rank + np.abs(own.m)
        return np.bincount(place, own.weight, len(self.n)) + 0.0

    def membership(self, states: Ensemble) -> Floats:
        """The mean over m, which is right if either the set or the atoms are isotropic."""
        return self.populations(states) / (2 * self.l + 1)

    def is_isotropic(self, ensemble: Ensemble) -> bool:
        """Whether every m of each (n, l) weighs the same."""
        own = as_spherical_states(ensemble.within(ensemble.n <= self.top))
        mean = self.membership(own)[triangle(own.n) + own.rank + np.abs(own.m)]
        return np.allclose(own.weight, mean, rtol=1e-9, atol=0)


class OrientedNetwork(AxialNetwork):
    """The same states with their m, as far as `start` can reach. The rank is l - |m|."""

    def __init__(self, summed: SphericalNetwork, start: Ensemble) -> None:
        super().__init__(summed.top, summed.scale, start.depth)
        self.l = self.rank + np.abs(self.m)
        self._summed = triangle(self.n) + self.l
        self._rates_from = lru_cache(1)(summed.rates_from)
        self.two_photon = summed.two_photon[self._summed]
        if self.two_photon.any():
            self.metastable = int(self.two_photon.argmax())

    def as_levels(self, ensemble: Ensemble) -> Ensemble:
        return as_spherical_states(ensemble)

    def lines(self, step: slice) -> list[Emission]:
        n, m, lines = int(self.n[step.start]), int(self.m[step.start]), []
        l = np.arange(n)
        for m_final in (k for k in (m - 1, m, m + 1) if abs(k) < n - 1):
            # The share of the line l -> l' that ends in m', as [l', l]. Quenched 2s keeps its l.
            shares = unit_vector(n, m_final, m) ** 2 * (2 * l + 1) / np.maximum.outer(l, l).clip(1)
            shares[0, 0] = m_final == m
            first = int(self.first(abs(m_final) + 1, m_final))
            final = slice(first, first + triangle(n - abs(m_final)))
            rates = self._rates_from(n)[self._summed[final], abs(m) :]
            lines.append(Emission(final, rates * shares[self.l[final], abs(m) :]))
        return lines
