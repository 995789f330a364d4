"""The core's magnetic moment in the field of the electron, in the atom's hartree.

It is a matrix on the uncoupled states, so it joins the two j of one l. It would join l to l + 2
too, but within a shell that <1/r^3> is zero.
"""

from math import log, pi

import numpy as np
from scipy import sparse

from starkdecay._core.constants import ELECTRON_ANOMALY as ANOMALY
from starkdecay._core.constants import FINE_STRUCTURE as ALPHA
from starkdecay._core.species import Species
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.fine_structure import inverse_cube
from starkdecay._physics.shell.operators import (
    Vector,
    commutator,
    orbital_states,
    orbital_vectors,
    spin_vector,
)


def coupling(species: Species, n: int) -> Sparse:
    """Fermi's contact term, and the fields of the electron's orbit and of its spin."""
    factors = orbital_vectors(n)[0], spin_vector(0.5), spin_vector(species.core_spin)
    orbit, spin, core = (_among(factors, place) for place in range(3))
    i_l, i_s, l_s = _dot(core, orbit), _dot(core, spin), _dot(orbit, spin)

    l = orbital_states(n)[0].repeat(species.spin_states)
    charge, mass, g = species.atom.charge, species.atom.mass, species.core_g
    # The core circles too, and Thomas's precession takes part of what that adds.
    orbital = (g * (1 + 1 / mass) - charge / mass**2) * i_l
    tensor = (2 * l * (l + 1) * i_s - 3 * (i_l @ l_s + l_s @ i_l)) / ((2 * l - 1) * (2 * l + 3))
    contact = 8 / 3 * g * (1 + _contact_correction(species, n)) * (l == 0) * i_s
    total = contact + inverse_cube(l) * (orbital + g * (1 + ANOMALY) * tensor)
    return charge * (ALPHA * species.reduced_mass) ** 2 / (2 * n**3) * total


def _contact_correction(species: Species, n: int) -> float:
    """The anomalous moment, relativity (Breit), binding (Kroll and Pollock), and the core."""
    za, mass = species.atom.charge * ALPHA, species.atom.mass
    relativity = za**2 * (11 * n**2 + 9 * n - 11) / (6 * n**2)
    binding = ALPHA * za * (log(2) - 5 / 2)
    # A muon has no structure, and its recoil is known (Arnowitt; Newcomb and Salpeter).
    recoil = -3 * za / pi * log(mass) / (mass - 1 / mass) if species.record.is_lepton else 0
    return ANOMALY + relativity + binding + recoil + species.record.hyperfine_structure


def _among(factors: tuple[Vector, ...], place: int) -> Vector:
    """One of the momenta, on the product of the states of all."""
    sizes = [factor.z.shape[0] for factor in factors]
    before, after = (sparse.eye_array(int(np.prod(s))) for s in (sizes[:place], sizes[place + 1 :]))
    return Vector(*(sparse.kron(sparse.kron(before, c), after, "csr") for c in factors[place]))


def _dot(a: Vector, b: Vector) -> Sparse:
    """Of two angular momenta, for each of which [J_z, J_x] is i J_y."""
    return a.x @ b.x - commutator(a.z, a.x) @ commutator(b.z, b.x) + a.z @ b.z
