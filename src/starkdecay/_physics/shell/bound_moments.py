"""The magnetic moments of the bound electron and core, to order (Z alpha)^2 at any ratio of masses.

They are the terms linear in B of the two-body Breit-Pauli Hamiltonian, for an atom at rest. A
particle of mass m, beside a partner of mass m' and charge +-q', has for its spin s the energy
(B/2) (G s)_b, with the tensor

    G = g - (p/m)^2 [k + (g/2 - k) T] + (q'/r) [(g - k) / 2m - g / 2m'] (1 - T).

g is its free factor in Bohr magnetons, k half of Dirac's value for it, and T the projector on the
direction of r; p^2 and 1/r carry alpha^2. The second term is the relativistic mass. The third is
the spin's coupling to its own orbit and its partner's, as the field changes them; for a nucleus it
is Lamb's shielding. The relativistic mass also takes p^2 (1 - 1/M^3) / 2 from the orbit's g_L.

An s state has T = 1/3, which gives Grotch and Hegstrom's factors. A fixed core and g = 2 give
Dirac's g_j for every level. Within a shell the virial theorem makes p p equal to r r / r^3, so
one tensor serves both terms.
"""

from functools import lru_cache

from scipy import sparse

from starkdecay._core.constants import ELECTRON_ANOMALY as ANOMALY
from starkdecay._core.constants import FINE_STRUCTURE as ALPHA
from starkdecay._core.species import Species
from starkdecay._physics.shell.angular_momenta import Momenta
from starkdecay._physics.shell.basis import Sparse
from starkdecay._physics.shell.operators import Vector, orbital_states, orbital_vectors

_ELECTRON_G = 2 * (1 + ANOMALY)


@lru_cache(maxsize=8)  # it takes as long to build as a low shell takes to solve
def bound_moment(species: Species, n: int, angle: float) -> Sparse:
    """Twice the energy in a unit field at `angle` radians from z, on the uncoupled states.

    The spinless atom's g_L L_b is left out.
    """
    charge, mass, reduced = species.atom.charge, species.atom.mass, species.reduced_mass
    p_squared, inverse_r = (charge * ALPHA * reduced / n) ** 2, charge * reduced * (ALPHA / n) ** 2

    def factors(g: float, k: float, own: float, partner: float, q: float) -> tuple[float, float]:
        """Those of 1 and of T in G. `own` and `partner` are the masses."""
        speed_squared = p_squared / own / own
        spin_orbit = q * inverse_r * ((g - k) / own - g / partner) / 2
        return g - k * speed_squared + spin_orbit, -(g / 2 - k) * speed_squared - spin_orbit

    core_g = _ELECTRON_G if species.is_positronium else species.core_g
    electron = factors(_ELECTRON_G, 1, 1, mass, charge)
    core = factors(-core_g, -charge / mass, mass, 1, 1)
    momenta = Momenta(species, n)
    isotropic, anisotropic = (
        Vector(*(a * s + b * i for s, i in zip(momenta.electron, momenta.core, strict=True)))
        for a, b in zip(electron, core, strict=True)
    )
    moment = isotropic.along(angle) + _radial_part(momenta, n, anisotropic, angle)
    moment -= p_squared / 2 * (1 - (1 / mass) ** 3) * momenta.orbit.along(angle)
    return -moment if species.anti else moment


def _radial_part(momenta: Momenta, n: int, spin: Vector, angle: float) -> Sparse:
    """(T s)_b, with T weighted by 1/r: the shell's matrix of n^2 r_b (r.s) / r^3.

    Within one l it is a polynomial in L. It also joins l to l - 2, with the radial integral
    n^2 <1/r> = sqrt((n - l) (n - l + 1) / ((n + l) (n + l - 1))). That is two of K's steps down
    in l, each divided by n + l.
    """
    l, l_b, l_s = momenta.l, momenta.orbit.along(angle), momenta.dot(momenta.orbit, spin)
    same_l = (2 * l * (l + 1) - 1) * spin.along(angle) - l_b @ l_s - l_s @ l_b
    same_l = same_l / ((2 * l - 1) * (2 * l + 3))

    steps = (sparse.triu(k) / (n + orbital_states(n)[0]) for k in orbital_vectors(n)[1])
    lowering = momenta.spinless(Vector(*steps))
    two_down = lowering.along(angle) @ momenta.dot(lowering, spin)
    return same_l + two_down + two_down.T
