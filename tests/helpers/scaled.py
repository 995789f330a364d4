"""Fields by their dimensionless strengths, and the spinless levels that a small charge leaves."""

import numpy as np

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import ELECTRON_ANOMALY, GHZ_PER_EV

# The fine structure falls as the square of the charge. A core whose squared mass is its charge
# carries the electron's own current, so that as in positronium there is no orbital Zeeman term.
SPINLESS = {1: sd.Atom(1e-3), 0: sd.Atom(1e-3, 1e-3**0.5)}


def fields(n, atom, stark, mixing):
    """The arguments for a Stark parameter n^4 F and a diamagnetic mixing n^3 B sqrt(8 D)."""
    conditions = Conditions.of(atom)
    unit_t = conditions.species.magnetic_unit_t / np.sqrt(8 * conditions.species.diamagnetism)
    volts = stark / n**4 * conditions.scales.field_v_per_cm
    return {"atom": atom, "field": volts, "magnetic_field": mixing / n**3 * unit_t}


def orbital_levels(n, stark, mixing, degrees, g=1, **more):
    """Energies, widths by ionization and radiative rates, for a fixed core of charge 1."""
    conditions = Conditions.of(SPINLESS[g])
    species, scales = conditions.species, conditions.scales
    options = fields(n, SPINLESS[g], stark, mixing)
    table = sd.levels(n, angle=degrees, **options, **more).dropna(subset="energy_GHz")
    energy = table["energy_GHz"].to_numpy() / (scales.energy_ev * GHZ_PER_EV)
    splitting = (1 + ELECTRON_ANOMALY) * options["magnetic_field"] / species.magnetic_unit_t
    # Each orbital level comes twice. The lowest that is left has its spin against the field.
    left, lower = list(range(len(energy))), []
    while left:
        lower.append(left.pop(0))
        left.remove(min(left, key=lambda k: abs(energy[k] - energy[lower[-1]] - splitting)))
    return (
        energy[lower] + splitting / 2 - 0.5 / n**2,
        table["ionization_rate_per_s"].to_numpy()[lower] * scales.time_s,
        table["radiative_rate_per_s"].to_numpy()[lower] / scales.rate,
    )
