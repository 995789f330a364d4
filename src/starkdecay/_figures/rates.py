"""Figures 4 to 6: rates and lifetimes."""

from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import (
    grid,
    panels,
    shared_legend,
    time_unit,
    title,
)

_MOST_MARKERS = 25  # in a lifetime panel; past this a line joins a selection of them
_RATE_MARKERS: dict[str, dict[str, Any]] = {
    "Quantum": {"marker": "*", "edgecolors": "k", "facecolors": "k", "lw": 0.3, "zorder": 3},
    "Classical": {"marker": "o", "edgecolors": "C1", "facecolors": "none", "lw": 0.7},
}


def shell_rates(table: pd.DataFrame) -> Figure:
    figure, axes = grid(table["panel"].nunique(), sharex=True, sharey=True)
    # A rate may be exactly 0, or tens of decades down. The axis does not follow it there.
    values = table[["quantum_per_s", "classical_per_s"]].to_numpy()
    shown = values[values > 1e-3 * np.median(values)]
    margin = (shown.max() / shown.min()) ** 0.16
    bottom, top = shown.min() / margin, shown.max() * margin
    for ax, rows in panels(table, "panel", axes):
        energy = rows["photon_energy_eV"].to_numpy()
        # Markers shrink where they crowd.
        spacing = np.gradient(np.log(energy)) / np.log(energy[-1] / energy[0])
        area = (1.35 * mpl.rcParams["lines.markersize"] * np.clip(35 * spacing, 0.4, 1)) ** 2
        for name, style in _RATE_MARKERS.items():
            rate = rows[f"{name.lower()}_per_s"].to_numpy()
            on = rate >= shown.min()
            ax.scatter(energy[on], rate[on], area[on], **style)
            ax.scatter([], [], area.max(), label=name, **style)
            if not on.all():
                edge = np.full(np.count_nonzero(~on), bottom * margin**0.3)
                label = f"{name}, below the axis or 0"
                ax.plot(energy[~on], edge, "v", color=style["edgecolors"], label=label)
        highest = rows[["quantum_per_s", "classical_per_s"]].max(axis=1)
        for index, text, side in ((0, r"$\Delta n=1$", "left"), (-1, r"$n\prime=1$", "right")):
            ax.annotate(
                text,
                (energy[index], highest.iloc[index]),
                xytext=(-5 if side == "left" else 7, 8),
                textcoords="offset points",
                ha=side,
                size="small",
            )
        ax.set(xscale="log", yscale="log", xlabel="Photon energy (eV)", ylabel="Rate (s$^{-1}$)")
        ax.set(xmargin=0.06, ylim=(bottom, top))
        ax.label_outer()
    shared_legend(figure)
    return figure


def lifetimes(table: pd.DataFrame) -> Figure:
    figure, axes = grid(table["m"].nunique())
    unit, name = time_unit(table["quantum_s"].median())
    series: dict[str, dict[str, Any]] = {
        "quantum_s": {
            "marker": "*",
            "color": "k",
            "zorder": 3,
            "ms": 7,
            "mew": 0,
            "label": "Quantum",
        },
        "classical_s": {
            "marker": "o",
            "color": "C1",
            "label": r"Classical, summed over $\Delta n$",
        },
        "fitted_s": {
            "marker": "s",
            "color": "C0",
            "mfc": "none",
            "ms": 5,
            "label": "Fitted formula",
        },
    }
    for index, (ax, (m, rows)) in enumerate(zip(axes, table.groupby("m"), strict=True)):
        title(ax, index, f"$n={rows['n'].iloc[0]}$, $m={m}$")
        every = -(-len(rows) // _MOST_MARKERS)
        marked = [i for i in range(len(rows)) if min(i, len(rows) - 1 - i) % every == 0]
        joined = {"linestyle": "-" if every > 1 else "none", "lw": 0.6, "markevery": marked}
        for column, style in series.items():
            if rows[column].notna().any():
                ax.plot(rows["mu"], rows[column] / unit, **(style | joined))
        if m:
            label = r"Simple formula $\tau_0|m|/n$"
            ax.axhline(rows["simple_s"].iloc[0] / unit, color="C1", ls="--", label=label)
        ax.set(xlabel=r"$\mu=n_1-n_2$", ylabel=f"Lifetime ({name})")
        ax.xaxis.set_major_locator(
            MaxNLocator(7, integer=True, symmetric=True, steps=[1, 2, 5, 10])
        )
        ax.margins(y=0.1)
    shared_legend(figure)
    return figure
