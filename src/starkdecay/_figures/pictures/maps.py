"""The table of `stark_map`: energies against the electric field, or against mu in one field."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from starkdecay._core.heading import counted
from starkdecay._figures.layout import marker_size
from starkdecay._figures.maps import coloured_levels
from starkdecay._figures.pictures.series import draw_series, label_x, varying
from starkdecay._figures.pictures.sheet import Sheet, one_row_each

_STATE, _FIELD = ["n", "n1", "m"], "field_V_per_cm"
_FEW_FIELDS = 10  # up to it, a line may hide a curve or a threshold


def stark_map(table: pd.DataFrame, sheet: Sheet) -> None:
    table = one_row_each(table, [*_STATE, _FIELD], "energy_eV")
    rows = table.dropna(subset="energy_eV")
    if rows.empty:
        sheet.say("Every state has dissolved.")
        return
    if lost := len(table[table["energy_eV"].isna()].drop_duplicates(_STATE)):
        every = counted(len(table.drop_duplicates(_STATE)), "state")
        sheet.note(f"Dissolved by {table[_FIELD].max():g} V/cm: {lost:,} of {every}.")
    if varying(rows, [_FIELD]) or "mu" not in rows:
        coloured_levels(sheet.panel(0.6), rows)
        if 1 < (count := rows[_FIELD].nunique()) <= _FEW_FIELDS:
            _mark_points(sheet.panel(), rows)
            sheet.note(f"Straight lines join the {count} fields of the table.")
        label_x(sheet.panel(), _FIELD, rows[_FIELD])
    else:
        draw_series(
            sheet, rows.assign(energy_meV=1e3 * rows["energy_eV"]), "mu", "energy_meV", ["m"]
        )


def _mark_points(ax: Axes, rows: pd.DataFrame) -> None:
    """In the colours of the lines. A state that dissolves after one field has only its point."""
    lines: Any = ax.collections[-1]
    values = rows.get("lifetime_s", rows.get("ionization_rate_per_s", 0 * rows["energy_eV"]))
    area, colours = marker_size(len(rows)) ** 2, values.clip(1e-300, 1e300)
    x, y = rows[_FIELD], 1e3 * rows["energy_eV"]
    ax.scatter(x, y, area, colours, norm=lines.norm, cmap=lines.cmap, lw=0, zorder=3)
