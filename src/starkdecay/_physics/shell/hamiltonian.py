"""What the fields add to the Hamiltonian of a shell, to second order.

The electric field lies along z, and the magnetic field at an angle from it. Each term is a
polynomial in L and the Runge-Lenz vector K, as the table under Method in docs/levels.md lists.
"""

from scipy import sparse

from starkdecay._core.species import Species
from starkdecay._physics.shell.basis import Basis, Sparse
from starkdecay._physics.shell.bound_moments import bound_moment
from starkdecay._physics.shell.operators import commutator, orbital_states, orbital_vectors


def field_terms(species: Species, basis: Basis, angle: float) -> dict[tuple[int, int], Sparse]:
    """The matrix that multiplies F^p B^q, for each (p, q). `angle` is in radians."""
    n = basis.n
    momentum, runge_lenz = orbital_vectors(n)
    l, _ = orbital_states(n)
    one, l_squared = sparse.eye_array(n * n), sparse.diags_array(l * (l + 1.0))
    m, mu = momentum.z, runge_lenz.z
    l_b, k_b = momentum.along(angle), runge_lenz.along(angle)

    zeeman = species.orbital_g / 2 * l_b
    across_squared = n**2 / 2 * ((5 * n**2 - 1) * one - 4 * l_squared + l_b @ l_b - 5 * k_b @ k_b)
    # Solov'ev's second-order Stark operator holds L^2, which joins mu to mu +- 2. The unitary
    # exp(F generator) removes that part, so that a strong field leaves pure Stark states. It
    # transforms a tilted Zeeman term too, and so leaves a term in F B.
    generator = n**3 / 4 * commutator(mu, l_squared)
    orbital = {
        (1, 0): 1.5 * n * mu,
        (2, 0): -(n**4) / 16 * ((17 * n**2 + 19) * one - 3 * mu @ mu - 9 * m @ m),
        (0, 1): zeeman,
        (0, 2): species.diamagnetism * across_squared,
        (1, 1): commutator(zeeman, generator),
    }
    terms = {powers: basis.spinless(term) for powers, term in orbital.items()}
    terms[0, 1] += spin_zeeman(species, basis, angle)
    return terms


def spin_zeeman(species: Species, basis: Basis, angle: float) -> Sparse:
    """All of the term in B but the spinless atom's g_L L_b / 2. `angle` is in radians."""
    return basis.coupled(bound_moment(species, basis.n, angle) / 2)
