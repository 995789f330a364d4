"""The levels of a shell with spin: in one field, or as lines along a field."""

import re
import unicodedata
from itertools import pairwise
from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from starkdecay._core.heading import counted
from starkdecay._figures.layout import marker_size, title
from starkdecay._figures.pictures.series import (
    FEW_POINTS,
    LABELS,
    MANY_POINTS,
    NOT_JOINED,
    label_x,
    scanned_field,
)
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw
from starkdecay._figures.pictures.style import COLOURS, MARKERS
from starkdecay._figures.pictures.tracking import level_numbers

_ENERGY, _LIFETIME = "Energy from the Bohr level (GHz)", LABELS["lifetime_s"]
_ENDS = ("idxmin", "idxmax")
_FEWEST_FIELDS = 5  # through which levels are followed
_FEW_LABELS = 8  # in the weakest field, which then name every line
_GREYS = LinearSegmentedColormap.from_list("greys", ["0.8", "0.15"], N=32)


def levels(table: pd.DataFrame, sheet: Sheet) -> None:
    field, rows = scanned_field(table), table.dropna(subset="energy_GHz")
    if lost := len(table) - len(rows):
        sheet.note(f"Dissolved: {lost:,} of {counted(len(table), 'row' if field else 'level')}.")
    if rows.empty:
        sheet.say("Every level has dissolved.")
    elif field:
        _map(rows, sheet, field)
    else:
        _at_one_field(rows, sheet)
    sheet.caveat = "Each result's energies are from its own Bohr level."


def _at_one_field(table: pd.DataFrame, sheet: Sheet) -> None:
    if (rows := table[np.isfinite(table["lifetime_s"])]).empty:
        raise nothing_to_draw("nothing decays")
    if stable := len(table) - len(rows):
        sheet.note(f"Stable: {stable:,} of {counted(len(table), 'level')}.")
    ax, names = sheet.panel(), rows.sort_values("energy_GHz", kind="stable")["label"]
    if names.nunique() > len(COLOURS):
        names = _extremes(rows)["label"]
    if len(rest := rows[~rows["label"].isin(names)]):
        size, many = marker_size(len(rest)), len(rest) > MANY_POINTS
        ax.plot(rest["energy_GHz"], rest["lifetime_s"], "o", c="0.6", ms=size, mew=0)
        ax.lines[-1].set_rasterized(many)
    for index, name in enumerate(names.dropna().unique()):
        part, look = rows[rows["label"] == name], _look(index, name)
        ax.plot(part["energy_GHz"], part["lifetime_s"], ls="none", mfc="none", mew=1, **look)
    ax.set(xlabel=_ENERGY, ylabel=_LIFETIME, yscale="log")
    sheet.legend()


def _map(table: pd.DataFrame, sheet: Sheet, field: str) -> None:
    """A line for each level. Those that the legend does not name are grey, by their lifetime."""
    rows = table.sort_values([field, "energy_GHz"], kind="stable")
    count = rows[field].nunique()
    if count >= _FEWEST_FIELDS:
        rows = rows.assign(line=level_numbers(rows, field))
    else:
        rows = rows.assign(line=np.arange(len(rows)))
        sheet.note(NOT_JOINED)
    names, end = _line_names(rows, field)
    if (rows[rows["line"].isin(names.index)].groupby("line")["label"].nunique() > 1).any():
        sheet.note(f"The legend gives each line's label in its {end} field.")
    rest = rows[~rows["line"].isin(names.index)]

    lifetimes = rows["lifetime_s"][np.isfinite(rows["lifetime_s"])]
    views = [("energy_GHz", _ENERGY, "Energies"), ("lifetime_s", _LIFETIME, "Lifetimes")]
    axes = sheet.panels(2 if len(lifetimes) else 1, height=0.5, sharex=True)
    for panel, (ax, (column, label, text)) in enumerate(zip(axes, views, strict=False)):
        if len(rest):
            norm = LogNorm(0.99 * lifetimes.min(), 1.01 * lifetimes.max())
            greys = _grey_lines(ax, rest, field, column, norm)
        for index, (name, lines) in enumerate(names.groupby(names, sort=False)):
            look = _look(index, name) | {"ms": marker_size(3 * count) * 1.2, "mew": 0}
            _named_lines(ax, rows[rows["line"].isin(lines.index)], field, column, look)
        label_x(ax, field, rows[field])
        ax.set(ylabel=label, yscale="log" if panel else "linear")
        if len(axes) > 1:
            title(ax, panel, text)
    if len(rest):
        sheet.colorbar(greys, _LIFETIME)
    sheet.legend()


def _line_names(rows: pd.DataFrame, field: str) -> tuple[pd.Series, str]:
    """The label of each line that the legend names, and the end of the line that gives it.

    A label changes along a line. If those of the weakest field are few, they name every line.
    Otherwise only the extremes of the strongest field are named.
    """
    first = rows.groupby("line", sort=False)["label"].first().dropna()
    if first.nunique() <= _FEW_LABELS or rows["label"].nunique() <= len(COLOURS):
        return first, "weakest"
    extremes = _extremes(rows[rows[field] == rows[field].max()])
    return extremes.set_index("line")["label"], "strongest"


def _extremes(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of the lowest and highest energy, and of the shortest and longest lifetime."""
    ends = [rows[name].agg(end) for name in ("energy_GHz", "lifetime_s") for end in _ENDS]
    return rows.loc[list(dict.fromkeys(ends))]


def _look(index: int, name: object) -> dict[str, Any]:
    return {"c": COLOURS[index], "marker": MARKERS[index % len(MARKERS)], "label": _typeset(name)}


def _named_lines(ax: Axes, rows: pd.DataFrame, x: str, y: str, look: dict[str, Any]) -> None:
    """The lines of one label, with one entry in the legend. Lone points are not joined."""
    is_joined = rows["line"].duplicated(keep=False)
    marker = look["marker"] if rows[x].nunique() <= FEW_POINTS else ""
    for _, line in rows[is_joined].groupby("line"):
        ax.plot(line[x], line[y], **look)[0].set_marker(marker)
        look = look | {"label": None}
    if len(lone := rows[~is_joined]):
        ax.plot(lone[x], lone[y], ls="none", **look)


def _grey_lines(ax: Axes, rows: pd.DataFrame, x: str, y: str, norm: LogNorm) -> Collection:
    """Each line is cut where its shade of grey changes, which takes far fewer pieces than steps."""
    rows = rows.sort_values("line", kind="stable")
    points, lifetime = rows[[x, y]].to_numpy(), rows["lifetime_s"].clip(upper=norm.vmax).to_numpy()
    look: dict[str, Any] = {"norm": norm, "cmap": _GREYS, "rasterized": len(rows) > MANY_POINTS}
    continues = np.diff(rows["line"], append=-1) == 0
    # The longest-lived levels are the few that one looks for, so they go on top.
    lone = np.flatnonzero(~rows["line"].duplicated(keep=False))
    lone = lone[np.argsort(lifetime[lone])]
    if len(lone):
        area = marker_size(len(rows)) ** 2
        dots = ax.scatter(points[lone, 0], points[lone, 1], area, lifetime[lone], lw=0, **look)
    if not continues.any():
        return dots
    shade = np.where(continues, np.floor(_GREYS.N * norm(lifetime)), -1)
    cuts = np.flatnonzero(np.diff(shade, prepend=-1))
    pieces = sorted(
        (cut for cut in pairwise(cuts) if continues[cut[0]]), key=lambda cut: shade[cut[0]]
    )
    paths, values = [points[a : b + 1] for a, b in pieces], [lifetime[a] for a, _ in pieces]
    width = float(np.clip(40 / rows["line"].nunique(), 0.3, 0.8))
    lines = LineCollection(cast(Any, paths), array=values, lw=width, zorder=1, **look)
    ax.add_collection(lines)
    ax.autoscale_view()
    return lines


def _typeset(label: object) -> str:
    """Quantum numbers as formulae. The style's font has no subscript digits of its own."""
    text = str(label).replace("$", r"\$").lstrip("_")
    text = re.sub(
        r"(?:n[12]|\|m\||\b(?:m_s|m|F))=[-\d/]+", lambda x: f"${x[0].replace('n', 'n_')}$", text
    )
    text = re.sub(r"=(-[\d/]+)\$", r"={\1}$", text)
    return re.sub("[₀-₉][₀-₉/]*", lambda j: f"$_{{{unicodedata.normalize('NFKC', j[0])}}}$", text)
