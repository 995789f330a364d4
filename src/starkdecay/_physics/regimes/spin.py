"""Where a lifetime is off by more than about 10% for want of spin, relativity or another decay.

These are estimates in closed form, quick at any n. The tests hold those of spin against `levels`.
"""

import numpy as np

from starkdecay._core.arrays import Floats, Real, Whole
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE, FINE_STRUCTURE
from starkdecay._core.species import Species
from starkdecay._physics.quantum.rates import total_rates
from starkdecay._physics.regimes.weak_fields import is_like_no_field, lifetimes_of_2s
from starkdecay._physics.shell import decay
from starkdecay._physics.thresholds import LARGEST_Z_ALPHA, SPIN_TOLERANCE

# The largest shells that are solved with spin: with one axis, and in tilted fields.
MAX_AXIAL_N, MAX_TILTED_N = 100, 30
# When no field is named, positronium is taken to be in one of at most this.
_WEAK_V_PER_CM = 100


def spin_warning(n: int, m: int, conditions: Conditions, *, field_given: bool) -> str | None:
    """Why the Stark states (n, m) are not the real levels, if they are not.

    Without `field_given`, the question is about a weak field that still makes Stark states.
    """
    is_positronium = conditions.species.is_positronium
    reasons = []
    # An S state is 1/n of each Stark state with m=0.
    contact = 1 / n**4 if is_positronium and m == 0 else 0
    if decay.SINGLET_RATE * contact > SPIN_TOLERANCE * sum(_typical_rates(n, m, conditions)):
        reasons.append(_annihilation(f"n={n}, m=0", contact))
    field = conditions.field_v_per_cm
    least = least_stark_field(n, m, conditions) * conditions.scales.field_v_per_cm
    rounded = float(f"{least:.3g}")
    needed = f"the {rounded:g} V/cm that n={n}, m={m} needs to overcome the fine structure"
    # A circular state has one l, so in no field its lifetime is exact.
    is_exact = abs(m) == n - 1 and is_like_no_field(n, m, conditions.field, conditions)
    if field_given and field < least and not is_exact:
        reasons.append(
            f"{field:g} V/cm is below {needed}: the states are not yet Stark states, "
            f"and {_lifetime_error(n, m, conditions)}"
        )
    elif not field_given and is_positronium and least > _WEAK_V_PER_CM:
        reasons.append(f"these are Stark states only above {needed}")
    return _advice(n, "; ".join(reasons)) if reasons else None


def spherical_warning(n: int, l: int, conditions: Conditions) -> str | None:
    """Why the field-free state (n, l) decays faster than one photon at a time allows, if so."""
    species = conditions.species
    if l == 0 and species.is_positronium:
        # A singlet always annihilates faster than it radiates, so only a blackbody can hide it.
        _, thermal = _typical_rates(n, 0, conditions)
        if decay.SINGLET_RATE / n**3 > SPIN_TOLERANCE * thermal:
            return _advice(n, _annihilation(f"n={n}, l=0", 1 / n**3))
    elif (n, l) == (2, 0):
        rate = decay.two_photon_rate(species)
        if rate > SPIN_TOLERANCE * total_rates(n, conditions.kt)[l] * conditions.scales.rate:
            return _advice(n, f"two-photon decay is left out, and ends 2s after {1 / rate:.3g} s")
    return None


def relativity_warning(species: Species) -> str | None:
    """Why Schroedinger's equation is not enough for this atom, if it is not."""
    charge = species.atom.charge
    if charge * FINE_STRUCTURE <= LARGEST_Z_ALPHA:
        return None
    return (
        f"relativity is left out, and with a charge of {charge:g} it changes energies and rates "
        f"by up to about (Z alpha)^2, which is {(charge * FINE_STRUCTURE) ** 2:.0%}"
    )


def core_decay_warning(species: Species, seconds: Real) -> str | None:
    """Why an atom with an unstable core does not last the longest of these times, if so."""
    record = species.record
    if not np.any(np.greater(seconds, SPIN_TOLERANCE * record.lifetime_s)):
        return None
    core = "muon" if record.is_lepton else "nucleus"
    return (
        f"the {core}'s own decay is left out, and ends the atom after {record.lifetime_s:.2g} s: "
        f"add {1 / record.lifetime_s:.3g}/s to the rate of every state"
    )


def least_stark_field(n: Whole, m: Whole, conditions: Conditions) -> Floats:
    """The field, in the atom's unit, below which spin moves a lifetime of (n, m) by 10%.

    The relative error of the worst state falls as the fine structure over the Stark splitting.
    In no field it levels off at n / |m| - 1, the spread of the rates over l. Blackbody rates
    hardly depend on l, and dilute it.
    """
    shell, m = np.asarray(n, dtype=float), np.abs(m)
    spontaneous, thermal = _typical_rates(shell, m, conditions)
    diluted = spontaneous / (spontaneous + thermal)
    saturation = SPIN_TOLERANCE * m / (n - m)
    # These three numbers are fitted to `levels`.
    splitting = 3.6 / np.maximum(m**2, 3.6 / 2.8) * np.maximum(diluted - saturation, 0) * (n > 1)
    if conditions.species.is_positronium:
        splitting *= 1.6
    return splitting * (conditions.atom.charge * FINE_STRUCTURE) ** 2 / (6 * shell**4)


def field_deficit(n: Whole, m: Whole, field: Floats, conditions: Conditions) -> Floats:
    """The share of `least_stark_field` by which a field falls short of it, from 0 to 1."""
    least = least_stark_field(n, m, conditions)
    return np.fmax(least - field, 0) / np.fmax(least, 1e-300)


def _typical_rates(n: Real, m: Whole, conditions: Conditions) -> tuple[Real, Real]:
    """The spontaneous rate by the paper's simple formula, and Farley and Wing's blackbody rate.

    Both are the atom's own, per second. The second is cut off where kT falls below the gap to the
    next shell.
    """
    scale, kt = DIPOLE_RATE * conditions.scales.rate, conditions.kt
    return scale / (2 * n**4 * np.maximum(np.abs(m), 1)), scale * n * kt**2 / (1 + kt * n**3)


def _lifetime_error(n: int, m: int, conditions: Conditions) -> str:
    """How far off the Stark states' lifetimes are, in a field that is too weak to make them."""
    if (n, m) == (2, 0) and not conditions.species.is_positronium:
        real, spinless = lifetimes_of_2s(conditions)
        if real > 2 * spinless:
            return f"2s lives about {real:.2g} s where they would live {spinless:.2g} s"
    return f"a lifetime may be over {SPIN_TOLERANCE:.0%} off"


def _annihilation(state: str, contact: float) -> str:
    """The warning for a state whose density at the origin is `contact` times that of 1s."""
    singlet, triplet = (1 / (rate * contact) for rate in (decay.SINGLET_RATE, decay.TRIPLET_RATE))
    return (
        f"annihilation is left out, which alone would end a singlet of {state} "
        f"after {singlet:.3g} s and a triplet after {triplet:.3g} s"
    )


def _advice(n: int, reason: str) -> str:
    reach = "" if n <= MAX_AXIAL_N else f", up to n={MAX_AXIAL_N}"
    return f"{reason}. `levels` gives the lifetimes with spin{reach}"
