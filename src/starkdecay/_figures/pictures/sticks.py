"""Spectral lines as sticks, by polarization, or as dots along a field."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from starkdecay._figures.layout import marker_size, title
from starkdecay._figures.pictures.series import MANY_POINTS, POLARIZATIONS, label_x
from starkdecay._figures.pictures.sheet import Sheet, other_panels
from starkdecay._figures.pictures.style import MARKERS

Kinds = dict[str, pd.Series]  # for each label, which rows have it


def polarizations(rows: pd.DataFrame) -> Kinds:
    named = rows.get("polarization", pd.Series(index=rows.index))
    kinds = {label: named.isin([name]) for name, label in POLARIZATIONS.items()}
    return kinds | {"No single polarization": ~named.isin(POLARIZATIONS)}


def sticks(
    sheet: Sheet, x: pd.Series, y: pd.Series, kinds: Kinds, label: str, apart: bool = True
) -> Axes:
    """Each kind in a panel of its own if they are to be `apart`. Returns the lowest panel.

    Lines of one kind and one place add up to one stick.
    """
    present = [kind for kind, chosen in kinds.items() if chosen.any()]
    count = len(present) if apart else 1
    axes = sheet.panels(count, columns=1, height=max(0.45 / count, 0.2), sharex=True, sharey=True)
    if len(axes) > 1 and sheet.as_before("panels", present) != present:
        raise other_panels()
    place = (x / (1e-9 * x.abs().max() or 1)).round()
    summed = False
    for index, kind in enumerate(present):
        ax, chosen, number = axes[index % len(axes)], kinds[kind], list(kinds).index(kind)
        at, height = x[chosen].groupby(place).mean(), y[chosen].groupby(place).sum()
        summed |= len(at) < chosen.sum()
        look: dict[str, Any] = {"color": f"C{number}", "rasterized": len(at) > MANY_POINTS}
        ax.vlines(at, 0, height, lw=1.1 if len(at) < 100 else 0.5, **look)
        # Hollow, so that sticks of several kinds can share a place.
        ax.plot(
            at, height, MARKERS[number], ms=marker_size(len(at)), mfc="none", label=kind, **look
        )
        ax.ticklabel_format(axis="y", scilimits=(-3, 5), useMathText=True)
        if len(axes) > 1:
            title(ax, index, kind, loc="center")  # the left is for the axis's power of ten
    if summed:
        sheet.note("Lines that coincide are summed.")
    axes[0].set_ylim(0, 1.1 * max(ax.dataLim.ymax for ax in axes))
    if len(axes) > 1:
        axes[0].figure.supylabel(label, size="medium")
    else:
        axes[0].set_ylabel(label)
        sheet.legend()
    return axes[-1]


def line_map(sheet: Sheet, field: pd.Series, y: pd.Series, strength: pd.Series, label: str) -> None:
    """The stronger a line, the darker it is, and the later it is drawn."""
    ax, top, order = sheet.panel(0.6), strength.max(), strength.sort_values().index
    norm, size = LogNorm(top / 1000, top), marker_size(len(y)) ** 2
    colours = strength[order].clip(lower=norm.vmin)
    dots = ax.scatter(field[order], y[order], size, colours, norm=norm, cmap="viridis_r", lw=0)
    dots.set_rasterized(len(y) > MANY_POINTS)
    label_x(ax, str(field.name), field)
    sheet.colorbar(dots, label, extend="min" if strength.min() < norm.vmin else "neither")
