"""Energies and lifetimes against the electric field."""

from typing import Any, cast

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from starkdecay._figures.layout import MARK, grid, shared_legend, title

_FIELD = "Field (V/cm)"
_SLOWEST_PER_S = 1e-3  # a state that ionizes more slowly is drawn grey


def coloured_levels(ax: Axes, table: pd.DataFrame) -> None:
    """A line for each state, coloured by its lifetime if the table has it, or by ionization."""
    rows = table.dropna(subset="energy_eV").sort_values(["n", "m", "n1", "field_V_per_cm"])
    points = rows[["field_V_per_cm", "energy_eV"]].to_numpy() * [1, 1e3]
    joined = ~rows[["n", "m", "n1"]].diff().any(axis=1).to_numpy()[1:]
    name = "lifetime_s" if "lifetime_s" in rows else "ionization_rate_per_s"
    value = rows.get(name, 0 * rows["energy_eV"]).clip(lower=1e-300, upper=1e300).to_numpy()
    shown = value[(value > (0 if name == "lifetime_s" else _SLOWEST_PER_S)) & (value < 1e300)]

    colours = mpl.colormaps["viridis" if name == "lifetime_s" else "plasma_r"]
    norm = LogNorm(shown.min() / 1.01, shown.max() * 1.01) if len(shown) else LogNorm(1, 10)
    style: dict[str, Any] = {"cmap": colours.with_extremes(under="0.55"), "norm": norm}
    drawn: Any
    if joined.any():
        segments = np.stack([points[:-1], points[1:]], axis=1)[joined]
        middle = (np.sqrt(value[:-1]) * np.sqrt(value[1:]))[joined]
        width = float(np.clip(40 / (len(joined) - joined.sum() + 1), 0.4, 1.5))
        drawn = LineCollection(
            cast(Any, segments), array=middle, lw=width, capstyle="round", **style
        )
        ax.add_collection(drawn)
    else:
        drawn = ax.scatter(points[:, 0], points[:, 1], c=value, s=9, **style)
    drawn.set_rasterized(len(points) > 20_000)
    ax.margins(x=0.01)
    ax.autoscale_view()
    ax.set(xlabel=_FIELD, ylabel="Energy (meV)")
    if len(shown):
        label = "Lifetime (s)" if name == "lifetime_s" else "Ionization rate (s$^{-1}$)"
        extend = "min" if value.min() < norm.vmin else "neither"
        ax.figure.colorbar(drawn, ax=ax, label=label, extend=extend)


def stark_map(table: pd.DataFrame) -> Figure:
    figure, (left, right) = grid(2, height=0.52, sharex=True, sharey=True)
    atom, n = table["atom"].iloc[0], table["n"].iloc[0]
    figure.suptitle(f"{MARK} The Stark map of {atom}, $n={n}$, $m=0$")
    quantum, classical, ends = (
        table[table["kind"] == kind] for kind in ("quantum", "classical", "threshold")
    )
    coloured_levels(left, quantum)
    width = min(20 / n, 1)
    for rows, style in (
        (quantum, {"color": "0.82", "lw": 3 * width, "label": "Quantum"}),
        (pd.concat([classical, ends]), {"color": "black", "lw": 0.7 * width, "label": "Classical"}),
    ):
        for _, line in rows.groupby("n1"):
            right.plot(line["field_V_per_cm"], 1e3 * line["energy_eV"], **style)
    dots = {"color": "C1", "ms": 3 * width**0.5, "label": "Classical threshold"}
    right.plot(ends["field_V_per_cm"], 1e3 * ends["energy_eV"], "o", **dots)
    right.set(xlabel=_FIELD, ylabel=left.get_ylabel())
    right.tick_params(labelleft=True)
    title(left, 0, "Exact, until each state dissolves")
    title(right, 1, "Quantized actions")
    shared_legend(figure, "lower")
    return figure


def lifetime_ionization(table: pd.DataFrame) -> Figure:
    figure, (left, right) = grid(2, height=0.46)
    atom, n = table["atom"].iloc[0], table["n"].iloc[0]
    figure.suptitle(f"{MARK} Lifetimes of {atom} in a field, $n={n}$")
    lifetimes, changes = (table[table["kind"] == kind] for kind in ("lifetime", "change"))
    lines = ("-", "--", "-.", ":")
    for (_, rows), line in zip(lifetimes.groupby(["m", "mu"]), lines, strict=True):
        name = rf"$m={rows['m'].iloc[0]}$, $\mu={{{rows['mu'].iloc[0]}}}$"
        left.semilogy(rows["field_V_per_cm"], rows["lifetime_s"], ls=line, lw=1.5, label=name)
    for (m, rows), line in zip(changes.groupby("m"), lines, strict=True):
        change = 100 * rows["change"]
        right.loglog(rows["field_V_per_cm"], change, ls=line, color="black", label=f"$m={m}$")
    worst = changes.groupby("field_V_per_cm")["change"].max()
    right.axhline(1, color="0.5", lw=0.6)
    if worst.min() < 0.01 < worst.max():
        limit = np.exp(np.interp(np.log(0.01), np.log(worst), np.log(worst.index)))
        right.plot(limit, 1, "o", color="black", ms=3)
        text = f"1% at {float(f'{limit:.3g}'):g} V/cm"
        right.annotate(text, (limit, 1), (-3, 4), textcoords="offset points", ha="right")
    title(left, 0, "Through ionization")
    title(right, 1, "Up to the Inglis–Teller field")
    left.set(xlabel=_FIELD, ylabel="Lifetime (s)")
    right.set(xlabel=_FIELD, ylabel="Largest change from no field (%)")
    figure.legend(handles=left.lines, loc="outside lower left", ncols=4)
    right.legend(loc="lower right")
    return figure
