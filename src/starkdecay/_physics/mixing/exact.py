"""The exact solutions whose sum stands for a shell in fields at any angle.

Let E(F) be an operator of the shell in an electric field along z, M_b(B) the same in a magnetic
field along b, and P(F, B) that in parallel fields. With B_z the part of B along z, the sum is

    P(F, B_z) + M_b(B) - M_z(B_z).

It is exact if either field vanishes, and if the tilt does. Where the fields hardly affect each
other, or P is out of reach, B_z is taken as 0, and P is E. What blackbody radiation drives is
always that of E plus that of M_b. The Zeeman term is exact as it stands, and is in none of these.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from starkdecay._core.arrays import Floats
from starkdecay._core.conditions import Conditions
from starkdecay._core.species import Species
from starkdecay._physics.mixing import parallel, stark
from starkdecay._physics.mixing.orbitals import DipoleBlocks, Orbitals
from starkdecay._physics.regimes.levels import Model


class Term(NamedTuple):
    """One exact solution in the sum, in each of some pairs of fields."""

    weight: int
    electric: Floats
    magnetic: Floats
    tilt: float  # of its axis from z, in radians
    is_warm: bool

    def orbitals(self, n: int, conditions: Conditions) -> dict[int, Orbitals]:
        """For each m. Of `conditions`, only the atom and the temperature count."""
        conditions = conditions if self.is_warm else replace(conditions, kt=0.0)
        with threadpool_limits(1):  # threads crawl on many small matrices
            if self.magnetic.any():
                return parallel.orbitals(n, conditions, self.electric, self.magnetic)
            return stark.orbitals(n, conditions, self.electric)

    def dipoles(self, n: int, n_final: int, species: Species) -> DipoleBlocks:
        """From a shell to itself or to a lower one."""
        with threadpool_limits(1):
            if self.magnetic.any():
                blocks = parallel.dipoles(n, n_final, species, self.electric, self.magnetic)
            else:
                blocks = stark.dipoles(n, n_final, self.electric)
        return blocks | {(-m, -m_final): block for (m, m_final), block in blocks.items()}


def terms(model: Model, electric: Floats, magnetic: Floats, tilt: float, warm: bool) -> list[Term]:
    """The terms of a model. If any has an electric field, the first does, and gives ionization."""
    zero, along = np.zeros_like(electric), magnetic * math.cos(tilt)
    fields = {
        "P": (electric, along, 0.0),
        "E": (electric, zero, 0.0),
        "M_b": (zero, magnetic, tilt),
        "M_z": (zero, along, 0.0),
    }
    alone = ["E"] * (Model.ELECTRIC in model) + ["M_b"] * (Model.MAGNETIC in model)
    cold = dict.fromkeys(alone, 1)
    if Model.PARALLEL in model:
        cold = {"P": 1, "M_b": 1, "M_z": -1} if tilt else {"P": 1}
    weights = Counter({(name, False): weight for name, weight in cold.items()})
    for name in alone if warm else ():
        weights[name, True] += 1
        weights[name, False] -= 1
    return [
        Term(weight, *fields[name], is_warm)
        for (name, is_warm), weight in weights.items()
        if weight
    ]
