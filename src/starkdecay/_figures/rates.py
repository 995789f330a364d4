"""Figures 4 to 6: rates and lifetimes."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import (
    CLASSICAL,
    QUANTUM,
    grid,
    marker_size,
    panels,
    shared_legend,
    time_unit,
    title,
)

_MOST_MARKERS = 25  # in a lifetime panel; past this a line joins a selection of them


def shell_rates(table: pd.DataFrame) -> Figure:
    figure, axes = grid(table["panel"].nunique(), sharex=True, sharey=True)
    for ax, rows in panels(table, "panel", axes):
        energy, size = rows["photon_energy_eV"], marker_size(len(rows))
        ax.plot(energy, rows["quantum_per_s"], **QUANTUM, ms=1.4 * size, mew=0, label="Quantum")
        ax.plot(
            energy,
            rows["classical_per_s"],
            **CLASSICAL,
            ms=1.3 * size,
            mfc="none",
            label="Classical",
        )
        highest = rows[["quantum_per_s", "classical_per_s"]].max(axis=1)
        for index, text, side in ((0, r"$\Delta n=1$", "left"), (-1, r"$n\prime=1$", "right")):
            ax.annotate(
                text,
                (energy.iloc[index], highest.iloc[index]),
                xytext=(-5 if side == "left" else 7, 8),
                textcoords="offset points",
                ha=side,
                size="small",
            )
        ax.set(xscale="log", yscale="log", xlabel="Photon energy (eV)", ylabel="Rate (s$^{-1}$)")
        ax.margins(x=0.06, y=0.18)
        ax.label_outer()
    shared_legend(figure)
    return figure


def lifetimes(table: pd.DataFrame) -> Figure:
    figure, axes = grid(table["m"].nunique())
    unit, name = time_unit(table["quantum_s"].median())
    series = {
        "quantum_s": {**QUANTUM, "ms": 7, "mew": 0, "label": "Quantum"},
        "classical_s": {**CLASSICAL, "label": r"Classical, summed over $\Delta n$"},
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
        for column, look in series.items():
            if rows[column].notna().any():
                ax.plot(rows["mu"], rows[column] / unit, **(look | joined))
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
