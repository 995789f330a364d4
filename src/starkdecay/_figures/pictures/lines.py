"""The table of `transitions`: squared dipoles, as sticks or as a map along a field."""

import numpy as np
import pandas as pd

from starkdecay._core.attributes import remembered
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._core.heading import counted
from starkdecay._figures.pictures.series import SYMBOLS, scanned_field, whole_ticks
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw
from starkdecay._figures.pictures.sticks import line_map, polarizations, sticks

_STRENGTH = "Squared dipole ($e^2 a_0^2$)"


def transitions(table: pd.DataFrame, sheet: Sheet) -> None:
    """Against frequency in a field. Lines of one energy are set apart by their final state."""
    rows = table.dropna(subset="dipole_ea0")
    if rows.empty:
        sheet.say("Every line has a dissolved state.")
        return
    if lost := len(table) - len(rows):
        sheet.note(f"Dissolved: the states of {lost:,} of {counted(len(table), 'line')}.")
    if not (strength := rows["dipole_ea0"] ** 2).any():
        raise nothing_to_draw("no line is allowed")

    frequency = rows["photon_energy_eV"] * GHZ_PER_EV
    is_split = frequency.nunique() > 1 or bool(remembered(rows).get("field"))
    is_split |= sheet.as_before("against frequency", is_split)
    if is_split:
        origin, label = sheet.as_before(
            "origin", _origin(frequency, rows.attrs.get("unshifted_GHz"))
        )
        x = frequency - origin
    else:
        x, label = _finals(rows, sheet)
    if field := scanned_field(rows):
        line_map(sheet, rows[field], x, strength, _STRENGTH)
        sheet.panel().set_ylabel(label)
        return
    ax = sticks(sheet, x, strength, polarizations(rows), _STRENGTH)
    ax.set_xlabel(label)
    if not is_split:
        whole_ticks(ax, x)
    elif sheet.earlier:
        ax.autoscale(axis="x")
    elif rows.attrs.get("unshifted_GHz"):
        reach = 1.08 * max(x.abs().max(), *np.abs(ax.dataLim.intervalx)) or 1
        ax.set_xlim(-reach, reach)


def _finals(rows: pd.DataFrame, sheet: Sheet) -> tuple[pd.Series, str]:
    name = next(key for key in ("mu_final", "m_final", "l_final") if key in rows)
    if "wavelength_nm" in rows and np.isfinite(wavelength := rows["wavelength_nm"].iloc[0]):
        sheet.note(f"The lines are at {wavelength:,.7g} nm.")
    return rows[name], f"Final {SYMBOLS[name]}"


def _origin(frequency: pd.Series, unshifted: float | None) -> tuple[float, str]:
    """The frequency in GHz that the axis starts from, and the label that says so."""
    if unshifted:
        return unshifted, f"Shift (GHz) from the unshifted line at {unshifted:,.7g} GHz"
    # The table has forgotten its line, or lies within one shell. Ticks still have to be short.
    spread = float(np.ptp(frequency))
    decimals = max(1 - int(np.floor(np.log10(spread or 1))), 0)
    centre = round((frequency.min() + frequency.max()) / 2, decimals)
    if centre < 1000 * spread + 1:
        return 0, "Frequency (GHz)"
    return centre, f"Frequency (GHz), less {centre:,.{decimals}f} GHz"
