"""Figures 2 and 3: orbits in three dimensions."""

from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import grid, label_in_powers, panels, shared_legend, time_unit

_XYZ = ["x_bohr", "y_bohr", "z_bohr"]


def clouds(table: pd.DataFrame) -> Figure:
    count = table["orbit"].nunique()
    figure, axes = _scene(table, "One orbit" if count == 1 else f"An ensemble of {count} orbits")
    for ax, rows in panels(table, "panel", axes):
        dots = {"ls": "none", "marker": "o", "color": "C0", "markeredgewidth": 0}
        ax.plot(*rows[_XYZ].to_numpy().T, markersize=1.3, alpha=0.55, **dots)
        ax.plot([], [], [], markersize=3, label="Electron, at random times", **dots)
        _frame(ax, rows)
    shared_legend(figure, "lower")
    return figure


def early(table: pd.DataFrame) -> Figure:
    figure, axes = _scene(table, "The start of the orbit")
    step = table.loc[table["kind"] == "snapshot", "time_s"].diff().max()
    label = "The start"  # an orbit shorter than one step has no other snapshot
    if step > 0:
        unit, name = time_unit(step)
        label = rf"Every $\Delta t$ = {step / unit:.3g} {name}"
    for ax, rows in panels(table, "panel", axes):
        line, snapshots = (rows[rows["kind"] == kind] for kind in ("line", "snapshot"))
        exact = line[[f"exact_{column}" for column in _XYZ]].to_numpy().T
        ax.plot(*line[_XYZ].to_numpy().T, color="black", lw=0.7, zorder=3, label="Perturbed orbit")
        ax.plot(*exact, color="C4", lw=1.6, alpha=0.6, zorder=2, label="Exact orbit")
        ax.plot(*snapshots[_XYZ].to_numpy().T, "o", color="C0", ms=2.6, zorder=4, label=label)
        _frame(ax, rows)
    shared_legend(figure, "lower")
    return figure


def _scene(table: pd.DataFrame, subject: str) -> tuple[Figure, list[Any]]:
    """A three-dimensional panel for each state, under a heading that starts with `subject`."""
    options = {"projection": "3d", "computed_zorder": False}
    figure, axes = grid(table["panel"].nunique(), height=0.47, subplot_kw=options)
    # The layout overlooks the labels of three-dimensional axes.
    pad = 3 + 2 * max(mpl.rcParams["font.size"] - 10, 0)
    figure.set_layout_engine("constrained", rect=(0, 0, 0.97, 1), h_pad=pad / 72)
    duration = table["time_s"].max()
    unit, name = time_unit(duration)
    field = np.format_float_positional(table["field_V_per_cm"].iloc[0], 3, False, False, "-")
    figure.suptitle(f"{subject}, over {duration / unit:.3g} {name} in {field} V/cm along $z$")
    return figure, axes


def _frame(ax: Any, rows: pd.DataFrame) -> None:
    """The nucleus, and a cube with the same scale on all three axes."""
    ax.plot([0], [0], [0], "o", color="C1", ms=6, mec="white", zorder=5, label="Nucleus")
    low, high = rows[_XYZ].min().clip(upper=0), rows[_XYZ].max().clip(lower=0)
    half = 0.5 * (high - low).max()
    for name, centre in zip("xyz", (high + low) / 2, strict=True):
        axis = getattr(ax, f"{name}axis")
        getattr(ax, f"set_{name}lim")(centre - half, centre + half)
        reach = half if name == "z" else 0.9 * half  # or the labels of x and y collide
        ticks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(centre - half, centre + half)
        axis.set_ticks([tick for tick in ticks if abs(tick - centre) < reach])
        axis.set_pane_color("white")
        label_in_powers(axis, f"${name}$", "a_0", 2 * half)
        # In three dimensions, Matplotlib does not move a label out of its ticks' way.
        axis.labelpad = (1 if name == "z" else -3) + 1.5 * (mpl.rcParams["font.size"] - 10)
        axis.set_tick_params(pad=1 if name == "z" else -2, labelsize="small")
    ax.set_box_aspect((1, 1, 1), zoom=0.94)

    # Of two viewpoints, take the one that shows more of the points' broad side.
    normal = np.linalg.eigh(np.cov(rows[_XYZ].to_numpy().T))[1][:, 0]
    ax.view_init(elev=20, azim=-25 if abs(normal[0]) > 0.7 else -55)
