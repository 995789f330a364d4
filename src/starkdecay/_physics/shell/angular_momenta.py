"""The orbit's and the spins' angular momenta, as matrices on all the uncoupled states of a shell.

Hyperfine structure and the bound moments are written in scalar products of these.
"""

import math

import numpy as np
from scipy import sparse

from starkdecay._core.species import Species
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.operators import (
    Vector,
    commutator,
    orbital_states,
    orbital_vectors,
    spin_vector,
)


class Momenta:
    """L, the electron's spin S, and the core's spin I, which in positronium is the positron's."""

    def __init__(self, species: Species, n: int) -> None:
        self._any_spin = sparse.eye_array(species.spin_states)
        self.l = orbital_states(n)[0].repeat(species.spin_states)
        self.orbit = self.spinless(orbital_vectors(n)[0])
        self.electron, self.core = (
            Vector(*(sparse.kron(sparse.eye_array(n * n), part, "csr") for part in spin))
            for spin in _spins(species)
        )
        self._m = self.orbit.z + self.electron.z + self.core.z

    def spinless(self, vector: Vector) -> Vector:
        """A vector on |l m> alone, on the uncoupled states."""
        return Vector(*(sparse.kron(part, self._any_spin, "csr") for part in vector))

    def dot(self, a: Vector, b: Vector) -> Sparse:
        """The scalar product. Any vector's y component follows from i V_y = [F_z, V_x]."""
        return a.x @ b.x - commutator(self._m, a.x) @ commutator(self._m, b.x) + a.z @ b.z


def _spins(species: Species) -> tuple[Vector, Vector]:
    """The electron's and the core's, on the states of `spin_states`."""
    electron = spin_vector(0.5)
    core = spin_vector(0.5 if species.is_positronium else species.core_spin)
    first = [np.kron(part.toarray(), np.eye(core.z.shape[0])) for part in electron]
    second = [np.kron(np.eye(2), part.toarray()) for part in core]
    if species.is_positronium:
        # Rows: the singlet, then the triplet by rising m. Columns: down-down, down-up, ...
        half = math.sqrt(0.5)
        states = np.array([[0, -half, half, 0], [1, 0, 0, 0], [0, half, half, 0], [0, 0, 0, 1]])
        first, second = ([states @ part @ states.T for part in spin] for spin in (first, second))
    return Vector(*first), Vector(*second)
