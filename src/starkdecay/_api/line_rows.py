"""The rows of `transitions` for one pair of ends, in real units and with their warnings."""

import numpy as np

from starkdecay._api.validity import warn_of_atom, warn_of_spin
from starkdecay._core.arrays import Numbers
from starkdecay._core.atom import Scales
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE, EV_TIMES_NM
from starkdecay._core.state import Spherical, State
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.regimes.weak_fields import is_like_no_field
from starkdecay._physics.transitions import DipoleLines, End, lines_between


def line_rows(start: State | Spherical, end: End, conditions: Conditions) -> dict[str, Numbers]:
    """The table's columns from n_final on."""
    lines = lines_between(start, end, conditions)
    if lost := np.isnan(lines.frequency).sum():
        warn_of_range(
            f"{lost} of {len(lines.frequency)} lines are NaN, since a state of theirs has "
            f"dissolved in {conditions.field_v_per_cm:g} V/cm"
        )
    warn_of_atom(conditions)
    if conditions.field:
        stark = [(start.n, start.m)] if isinstance(start, State) else []
        if "mu" in lines.final:
            stark += [(lines.final["n"][0], m) for m in np.unique(lines.final["m"])]
        n, m = np.array(stark, dtype=np.int64).reshape(-1, 2).T
        felt = ~is_like_no_field(n, m, conditions.field, conditions)
        warn_of_spin(n[felt], m[felt], conditions)
    return _columns(lines, conditions.scales)


def _columns(lines: DipoleLines, scales: Scales) -> dict[str, Numbers]:
    """The polarization is a code of `POLARIZATIONS`."""
    energy = lines.frequency * scales.energy_ev
    with np.errstate(divide="ignore"):
        wavelength = EV_TIMES_NM / energy
    if lines.gained_m is None:
        codes = np.full(len(energy), -1)
    else:
        codes = np.where(lines.upward, lines.gained_m, -lines.gained_m) + 1
    return {
        **{f"{name}_final": column for name, column in lines.final.items()},
        "photon_energy_eV": energy,
        "wavelength_nm": wavelength,
        "polarization": codes,
        "dipole_ea0": lines.dipole * scales.dipole_ea0,
        "rate_per_s": scales.rate * DIPOLE_RATE * lines.frequency**3 * lines.dipole**2,
    }
