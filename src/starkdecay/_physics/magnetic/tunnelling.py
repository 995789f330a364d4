"""How a weak magnetic field slows the field ionization of a Stark state.

Both terms are WKB integrals to order B^2, through the triangular barrier of a short-range well of
the same binding energy. They overstate the effect in a Coulomb barrier, by up to about a half.
"""

from starkdecay._core.arrays import Floats, Real
from starkdecay._core.species import Species


def barrier_exponent(
    n: int, species: Species, electric: Floats, along: Real, across: Real, quanta: Real
) -> Floats:
    """Minus the logarithm of the factor on the rate. The fields are in the atom's units.

    The magnetic field `across` the electric one bends the path of escape, and so thickens the
    barrier. The part `along` it narrows the escaping wave, which costs a share for each of that
    wave's transverse `quanta`, 2 n1 + |m| + 1.
    """
    time = 1 / (n * electric + 1e-30)  # that the electron spends under the barrier
    bending = (4 / 15 * species.diamagnetism - species.orbital_g**2 / 90) * time / n**2
    narrowing = 4 / 3 * species.diamagnetism * quanta
    return time**2 * (bending * across**2 + narrowing * along**2)
