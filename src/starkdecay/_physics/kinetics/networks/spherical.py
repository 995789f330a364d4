"""The states (n, l) in no field. Their rates do not depend on m, so it is summed over."""

import numpy as np

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE
from starkdecay._core.state import transition_frequency
from starkdecay._physics.kinetics.ensemble import Ensemble
from starkdecay._physics.kinetics.networks.network import Emission, Network, triangle
from starkdecay._physics.magnetic.angular import parabolic_states
from starkdecay._physics.quantum import radial
from starkdecay._physics.shell.decay import two_photon_rate


class SphericalNetwork(Network):
    """Ordered by n, and then by l."""

    def __init__(self, top: int, conditions: Conditions) -> None:
        below, self.l = np.tril_indices(top)
        super().__init__(top, conditions.scales.rate, below + 1)
        self.two_photon[(self.n == 2) & (self.l == 0)] = two_photon_rate(conditions.species)

    def steps(self) -> list[slice]:
        return [slice(triangle(n), triangle(n + 1)) for n in range(self.top, 0, -1)]

    def lines(self, step: slice) -> list[Emission]:
        n = int(self.n[step.start])
        if n == 1:
            return []
        strengths = np.zeros((n - 1, n, n))  # [n_final - 1, l_final, l]
        for l, shells, falling, rising in radial.ladder_to_lower_shells(n):
            strengths[shells, l - 1, l] = falling.T * l / (2 * l + 1)
            strengths[shells, l, l - 1] = rising.T * l / (2 * l - 1)
        final = slice(step.start)
        factor = DIPOLE_RATE * self.scale * transition_frequency(n, self.n[final]) ** 3
        return [Emission(final, strengths[self.n[final] - 1, self.l[final]] * factor[:, None])]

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


def as_spherical_states(ensemble: Ensemble) -> Ensemble:
    if ensemble.basis == "spherical":
        return ensemble
    return ensemble.shared("spherical", lambda n, m: parabolic_states(n, m) ** 2)
