"""One column against another, with a series for each value of the rest."""

from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import marker_size
from starkdecay._figures.pictures.sheet import Sheet
from starkdecay._figures.pictures.style import MARKERS, plain

# A prime stands outside the formula, where every font sets it well.
SYMBOLS = {"n": "$n$", "l": "$l$", "mu": r"$\mu$", "m": "$m$", "|m|": "$|m|$"}
SYMBOLS |= {f"{name}_final": f"{symbol}′" for name, symbol in SYMBOLS.items()}
FIELDS = {"field_V_per_cm": "Electric field (V/cm)", "magnetic_field_T": "Magnetic field (T)"}
LABELS = {
    **SYMBOLS,
    "n_final": "Final shell $n$′",
    **FIELDS,
    "temperature_K": "Temperature (K)",
    "fraction": "Branching fraction",
    "time_s": "Time (s)",
    "lifetime_s": "Lifetime (s)",
    "energy_meV": "Energy (meV)",
    "ionization_field_V_per_cm": "Ionization field (V/cm)",
}
POLARIZATIONS = {"sigma+": r"$\sigma^+$", "pi": r"$\pi$", "sigma-": r"$\sigma^-$"}
MOST_SERIES = 6  # as many as the style has colours
MANY_POINTS = 5000  # past it, a vector file holds them as an image
FEW_POINTS = 15  # up to it, the points of any curve are marked
NOT_JOINED = "The points are too far apart to be joined."
# The largest box that one step of a curve may span, as a share of the panel. Any 20 even steps,
# which the command line takes by default, pass.
_LARGEST_STEP = 0.051
_UNITS = {"field_V_per_cm": "V/cm", "magnetic_field_T": "T", "temperature_K": "K"}


def varying(table: pd.DataFrame, names: list[str]) -> list[str]:
    return [name for name in names if name in table and table[name].nunique(dropna=False) > 1]


def scanned_field(table: pd.DataFrame) -> str | None:
    """The field that varies. Both may, if one fixes the other, as for a moving atom."""
    fields = varying(table, list(FIELDS))
    if fields[1:] and table[fields].drop_duplicates()[fields[0]].duplicated().any():
        raise ValueError(
            "a map is drawn along one field, but both vary in this table: "
            f"select the rows with one value of {fields[0]} or of {fields[1]}"
        )
    return fields[0] if fields else None


def step_boxes(x: pd.Series, y: pd.DataFrame | pd.Series) -> pd.Series:
    """For each row, the box that the step to it spans, as a share of the panel's area.

    Between two rows a monotonic curve may be anywhere in that box. `x` is sorted, and `y` is in
    units of the panel's height. Of several columns, the one that changes most counts.
    """
    across = pd.Series(np.log(x)) if _is_logarithmic(x) else x
    return pd.DataFrame(y).diff().abs().max(axis=1) * across.diff() / (across.max() - across.min())


def can_be_joined(x: pd.Series, y: pd.DataFrame | pd.Series) -> bool:
    """Whether straight lines between the rows show the curve. See `step_boxes`."""
    return not (step_boxes(x, y) > _LARGEST_STEP).any()


def draw_series(sheet: Sheet, table: pd.DataFrame, x: str, y: str, keys: list[str]) -> None:
    """A few series get a legend, and many are coloured by the first of the `keys`."""
    ax, rows = sheet.panel(), table.sort_values(x, kind="stable")
    keys = varying(rows, [key for key in keys if key != x])
    series = rows.groupby(keys or (lambda _: 0), dropna=False)
    is_curve = x not in SYMBOLS and not rows.duplicated([*keys, x]).any()
    if is_curve and not _are_resolved(ax, rows, x, y, keys):
        is_curve = False
        sheet.note(NOT_JOINED)
    if series.ngroups > MOST_SERIES and keys != ["atom"]:
        _series_by_colour(sheet, rows, x, y, keys, is_curve and series.ngroups < len(rows))
    else:
        for index, (_, part) in enumerate(series):
            ax.plot(
                part[x],
                part[y],
                marker=""
                if is_curve and len(part) > 2 * FEW_POINTS
                else MARKERS[index % len(MARKERS)],
                ms=marker_size(len(rows) // series.ngroups),
                mfc="none" if keys else None,
                ls="-" if is_curve else "none",
                label=_name_of(part, keys) or None,
                rasterized=len(part) > MANY_POINTS and not is_curve,
            )
        if keys:
            sheet.legend()
    label_x(ax, x, rows[x])
    ax.set_ylabel(LABELS[y])


def label_x(ax: Axes, name: str, values: pd.Series) -> None:
    """Whole ticks for a quantum number, and a logarithmic axis for values that are spaced so."""
    ax.set_xlabel(LABELS[name])
    if name in SYMBOLS:
        whole_ticks(ax, values)
    elif _is_logarithmic(values) and ax.dataLim.xmin > 0:  # an earlier result may start at 0
        ax.set_xscale("log")
    elif ax.get_xscale() == "linear":
        ax.ticklabel_format(axis="x", scilimits=(-2, 6), useMathText=True)


def whole_ticks(ax: Axes, values: pd.Series) -> None:
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.update_datalim([(values.mean() - 1, 1), (values.mean() + 1, 1)], updatey=False)
    ax.autoscale_view()


def _is_logarithmic(values: pd.Series) -> bool:
    distinct = values.drop_duplicates()
    return bool(distinct.min() > 0 and distinct.median() < distinct.max() / 5)


def _are_resolved(ax: Axes, rows: pd.DataFrame, x: str, y: str, keys: list[str]) -> bool:
    """Whether every series can be joined, on the scale of the panel's y axis."""
    height = pd.Series(np.log(rows[y])) if ax.get_yscale() == "log" else rows[y]
    scaled = rows.assign(height=height / (height.max() - height.min()))
    curves = scaled.pivot(index=x, columns=keys, values="height") if keys else scaled["height"]
    return can_be_joined(curves.index.to_series() if keys else rows[x], curves)


def _name_of(rows: pd.DataFrame, keys: list[str]) -> str:
    """The values of these columns in the first row."""
    words = []
    for key in keys:
        value = rows[key].iloc[0]
        if key in SYMBOLS:
            words.append(f"{SYMBOLS[key]} = {value:g}".replace("-", "−"))
        elif key in _UNITS:
            words.append(f"{value:g} {_UNITS[key]}")
        else:
            words.append(POLARIZATIONS.get(value) or plain(value))
    return ", ".join(words)


def _series_by_colour(
    sheet: Sheet, rows: pd.DataFrame, x: str, y: str, keys: list[str], is_curve: bool
) -> None:
    ax, key = sheet.panel(), next(key for key in keys if key != "atom")
    drawn: Any
    if is_curve:
        parts = [part.to_numpy(float) for _, part in rows.groupby(keys)[[x, y, key]]]
        curves, colours = [part[:, :2] for part in parts], [part[0, 2] for part in parts]
        width = float(np.clip(40 / len(parts), 0.4, 1.1))
        drawn = ax.add_collection(LineCollection(cast(Any, curves), array=colours, lw=width))
        ax.autoscale_view()
    else:
        drawn = ax.scatter(rows[x], rows[y], marker_size(len(rows)) ** 2, rows[key], lw=0)
    drawn.set_rasterized(len(rows) > MANY_POINTS)
    whole = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]) if key in SYMBOLS else None
    sheet.colorbar(drawn, LABELS[key], ticks=whole)
    if "atom" in keys:
        sheet.note(f"The table holds {rows['atom'].nunique()} kinds of atom.")
