"""Which exact solutions `levels`, `spectrum` and `operators` add to their series.

The series has energies to second order in the fields and rates to first, at any angle. Each exact
solution is added as a correction, from the field at which it starts to matter, so the results do
not step there. Fields are in the atom's units, and `tilt` is in radians, up to a right angle.

Three ratios measure the fields: the Stark parameter n^4 F, the Larmor frequency over Kepler's,
and the diamagnetic mixing n^3 B sqrt(8 D).
"""

import math
from enum import IntFlag
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import FINE_STRUCTURE
from starkdecay._core.species import Species
from starkdecay._physics.magnetic.reach import in_reach
from starkdecay._physics.magnetic.tunnelling import barrier_exponent
from starkdecay._physics.regimes import Choice
from starkdecay._physics.thresholds import LARGEST_Z_ALPHA, NEGLIGIBLE, RATE_TOLERANCE

# Below this Stark parameter and this mixing, the series gives every rate to NEGLIGIBLE / 10.
_WEAK_ELECTRIC, _WEAK_MAGNETIC = 2e-4, 1e-3
# A tenth of the accuracy of the exact energies, as a share of the binding energy.
_NEGLIGIBLE_ENERGY = 1e-8
# In the atom's hartree, and 13 Hz in hydrogen. The field-free energies are not known so well.
UNRESOLVED_SHIFT = 2e-15
# Past this shell, that shift is over 1% of the narrowest width, which falls as 1/n^5.
_NARROW_N = 16
# A smaller tilt changes a rate by about (n tilt)^2, and is taken for none.
NEGLIGIBLE_TILT = 1e-6
_LIGHTEST_CORE = 100  # in electron masses
# For some n, the Stark parameter from which the most downhill state ionizes in over NEGLIGIBLE
# of its decays.
_IONIZATION_ONSET = {1: 0.012, 2: 0.034, 3: 0.043, 5: 0.056, 10: 0.074, 20: 0.091, 100: 0.104}


class Model(IntFlag):
    """The series, and what is added to it."""

    SERIES = 0
    ELECTRIC = 1  # the exact Stark states
    MAGNETIC = 2  # the exact levels of the magnetic field alone
    PARALLEL = 4  # the exact levels of the electric field with the magnetic one's part along it
    TILTED = 8  # the fields have no common axis, so m is not conserved


class _Strengths(NamedTuple):
    stark: Floats
    zeeman: Floats
    mixing: Floats

    @classmethod
    def of(cls, n: int, species: Species, electric: Floats, magnetic: Floats) -> "_Strengths":
        scaled = n**3 * magnetic
        larmor = abs(species.orbital_g) / 2
        return cls(n**4 * electric, larmor * scaled, math.sqrt(8 * species.diamagnetism) * scaled)


def without_negligible(n: int, electric: Floats, magnetic: Floats) -> tuple[Floats, Floats]:
    """The pairs of fields, with the weaker one set to 0 if it shifts no level measurably.

    An electric field must also be small beside the widths. A magnetic one leaves pairs of opposite
    parity that only their widths part, and mixing those changes their rates.
    """
    stark, zeeman = 1.5 * n * n * electric, n * magnetic
    least_stark = UNRESOLVED_SHIFT * min(_NARROW_N / n, 1) ** 5
    return (
        np.where((stark < least_stark) & (stark < zeeman), 0, electric),
        np.where((zeeman < UNRESOLVED_SHIFT) & (zeeman <= stark), 0, magnetic),
    )


def models(n: int, species: Species, electric: Floats, magnetic: Floats, tilt: float) -> Ints:
    """The `Model` of each pair of fields."""
    stark, _, mixing = _Strengths.of(n, species, electric, magnetic)
    is_electric = stark > _WEAK_ELECTRIC
    is_magnetic = (mixing > _WEAK_MAGNETIC) & in_reach(n, species, 0.0, magnetic)
    along = _Strengths.of(n, species, electric, magnetic * math.cos(tilt))
    is_parallel = (is_electric | is_magnetic) & in_reach(n, species, electric, magnetic)
    is_parallel &= _fields_interact(n, species, along)
    return (
        Model.ELECTRIC * is_electric
        + Model.MAGNETIC * is_magnetic
        + Model.PARALLEL * is_parallel
        + Model.TILTED * ((electric > 0) & (magnetic > 0) & (tilt > 0))
    )


def choose(
    n: int, conditions: Conditions, electric: Floats, magnetic: Floats, tilt: float
) -> Choice[Ints]:
    """The models of some pairs of fields, with the largest error that is left among them."""
    species = conditions.species
    model = models(n, species, electric, magnetic, tilt)
    strengths = stark, zeeman, mixing = _Strengths.of(n, species, electric, magnetic)
    is_parallel = model & Model.PARALLEL > 0
    unsolved = np.where(is_parallel, math.sin(tilt), 1)  # the share of B that is taken apart from F
    # The ground state emits nothing, but a magnetic field compresses it as it does the others.
    second_order = 2 * zeeman**2 * (n > 1) + 1.4 * mixing**2
    ionizes = stark > np.interp(n, list(_IONIZATION_ONSET), list(_IONIZATION_ONSET.values()))
    errors = {
        "the magnetic field is past the reach of the exact levels, so its effect on the rates is "
        "taken to first order": np.where(
            model & (Model.MAGNETIC | Model.PARALLEL), 0, second_order
        ),
        "each field's effect on the rates is found without the other": unsolved
        * _cross_error(n, species, strengths),
        "the magnetic field's effect on ionization is only estimated": unsolved
        * np.where(ionizes, _ionization_error(n, species, electric, magnetic, tilt), 0),
    }
    total = np.sum(list(errors.values()), axis=0)
    if not len(rough := np.flatnonzero(total > RATE_TOLERANCE)):
        return Choice(model, total.max())
    row = rough[total[rough].argmin()]
    cause = max(errors, key=lambda name: errors[name][row])
    size = f"about {total[row]:.0%}" if total[row] < 0.5 else "far"
    more = f", as in {len(rough) - 1:,} more of the fields" if len(rough) > 1 else ""
    fields = _in_words(conditions, electric[row], magnetic[row], tilt)
    reason = f"the rates of n={n} may be {size} off in {fields}{more}, because {cause}"
    return Choice(model, total.max(), reason)


def atom_warning(species: Species) -> str | None:
    """Why the field-free levels of this atom are rough, if they are."""
    charge, mass = species.atom.charge, species.atom.mass
    if charge * FINE_STRUCTURE > LARGEST_Z_ALPHA:
        return (
            f"a charge of {charge:g} is past the {LARGEST_Z_ALPHA / FINE_STRUCTURE:.1f} up to "
            "which the series in Z alpha holds: the Lamb shift and the rates need full relativity"
        )
    if mass < _LIGHTEST_CORE and not species.is_positronium:
        return (
            f"a core of mass {mass:g} has a magnetic moment and a self-energy that rival the "
            "electron's, and they are left out; only charge 1 with mass 1 is positronium"
        )
    return None


def _cross_error(n: int, species: Species, strengths: _Strengths) -> Floats:
    """The relative error of a rate if the effects of the two fields are only added up.

    The factors are read from exact rates: of n=2 to 20 in parallel fields, and of n=3 and 4 in
    tilted ones. The second term is for levels that nearly cross, which many more do where no
    orbital Zeeman term parts them, as in positronium.
    """
    stark, zeeman, mixing = strengths
    crossings = np.interp(abs(species.orbital_g), [0, 1], [1.6, 0.3]) * np.minimum(1000 * stark, 1)
    return (8 * stark * zeeman + crossings * mixing**2) * (n > 1)


def _fields_interact(n: int, species: Species, strengths: _Strengths) -> NDArray[np.bool_]:
    """Whether parallel fields have to be solved together, for the accuracy of the exact levels.

    A magnetic field leaves pairs of levels nearly degenerate. An electric one mixes them once it
    rivals their fine structure, through a dipole that the magnetic field has changed.
    """
    stark, _, mixing = strengths
    fine_structure = (species.atom.charge * FINE_STRUCTURE) ** 2 / (20 * n**4)
    pair_mixing = np.minimum(1.5 * stark / n**2 / fine_structure, 1) ** 2
    return (
        (_cross_error(n, species, strengths) > NEGLIGIBLE / 10)
        | (pair_mixing * mixing**2 > NEGLIGIBLE)
        | (stark * mixing**2 > _NEGLIGIBLE_ENERGY)
    )


def _ionization_error(
    n: int, species: Species, electric: Floats, magnetic: Floats, tilt: float
) -> Floats:
    """The relative error of a rate of ionization that is corrected by `barrier_exponent`.

    Against all shells mixed by complex rotation, up to 60% of that correction is in error.
    """
    along, across = magnetic * math.cos(tilt), magnetic * math.sin(tilt)
    exponent = barrier_exponent(n, species, electric, along, across, quanta=n)
    return np.expm1(np.minimum(0.6 * exponent, 10))


def _in_words(conditions: Conditions, electric: float, magnetic: float, tilt: float) -> str:
    volts = electric * conditions.scales.field_v_per_cm
    teslas = magnetic * conditions.species.magnetic_unit_t
    text = " and ".join(
        f"{size:g} {unit}" for size, unit in ((volts, "V/cm"), (teslas, "T")) if size
    )
    return text + (f" at {math.degrees(tilt):g}°" if volts and teslas and tilt else "")
