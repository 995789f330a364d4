"""The tables of `cascade` and `cascade_lines`, as cells that are coloured by probability."""

import math

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm

from starkdecay._figures.layout import marker_size, title
from starkdecay._figures.pictures.series import LABELS, MANY_POINTS
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw, one_row_each

_DECADES = 6
_MOMENT = "magnetic_moment_bohr_magneton"


def passage(table: pd.DataFrame, sheet: Sheet) -> None:
    """The probability to pass each n and m, or l. A second panel has any magnetic moments."""
    across = "m" if "m" in table else "l"
    if "n1" in table or "l" in table:
        table = one_row_each(table, ["n", "l", "n1", "m"], "probability")
    is_magnetic = _MOMENT in table
    left, *others = sheet.panels(1 + is_magnetic, height=0.55, sharey=True)
    cells = _summed_cells(sheet, left, table, across, "probability")
    left.set_xlabel(LABELS[across])
    for ax in others:
        rows = table[table["probability"] >= cells.norm.vmin].sort_values("probability")
        area = marker_size(len(rows)) ** 2
        dots = ax.scatter(
            rows[_MOMENT], rows["n"], area, rows["probability"], norm=cells.norm, lw=0
        )
        dots.set_rasterized(len(rows) > MANY_POINTS)
        ax.axvline(0, color="0.4", ls=":", lw=0.8)
        ax.set_xlabel(r"Magnetic moment ($\mu_B$); below 0 seeks low fields")
        title(left, 0, "Summed over the levels of one $m$")
        title(ax, 1, "Each level")
    sheet.colorbar(cells, "Probability per atom", extend="min")
    if "ionized" in table and (ionized := table["ionized"].sum()):
        sheet.note(f"{100 * ionized:.3g}% of the atoms ionize from these states.")


def photons(table: pd.DataFrame, sheet: Sheet) -> None:
    ax = sheet.panel()
    rows = one_row_each(table, ["n", "n_final", "process"], "photons")
    cells = _summed_cells(sheet, ax, rows, "n_final", "photons")
    ax.set_xlabel(LABELS["n_final"])
    sheet.colorbar(cells, "Photons per atom", extend="min")


def _summed_cells(
    sheet: Sheet, ax: Axes, table: pd.DataFrame, across: str, value: str
) -> ScalarMappable:
    rows = table.groupby(["n", across], as_index=False)[[value]].sum()
    if not (largest := rows[value].max()) > 0:
        raise nothing_to_draw(f"every row has {value} 0")
    top = max(10.0 ** min(math.ceil(math.log10(largest)), 0), largest)
    ax.set_ylabel(LABELS["n"])
    return sheet.tiles(
        ax, rows[across], rows["n"], rows[value], LogNorm(top / 10**_DECADES, top), 1
    )
