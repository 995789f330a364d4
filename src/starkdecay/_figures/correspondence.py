"""Figures 1, 7 and 8: quantum distributions beside classical ones."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import (
    grid,
    label_in_powers,
    marker_size,
    panels,
    shared_legend,
    title,
)

_MOST_POINTS_JOINED = 50  # past this, lines between alternating weights fill the panel


def l_weights(table: pd.DataFrame) -> Figure:
    figure, axes = grid(2 * table["row"].nunique(), height=0.3, sharey="row")
    n = table["n"].iloc[0]
    for row, (_, states) in enumerate(table.groupby("row")):
        visible = states[states["quantum_weight"] > 1e-4 * states["quantum_weight"].max()]
        last = n - 1 if n <= _MOST_POINTS_JOINED else min(visible["l"].max() + 2, n - 1)
        n1 = ", ".join(map(str, states.groupby("m", sort=False)["n1"].first()))
        n1 = str(states["n1"].iloc[0]) if states["n1"].nunique() == 1 else n1
        for side, method in enumerate(("quantum", "classical")):
            ax = axes[2 * row + side]
            title(ax, 2 * row + side, f"{method.capitalize()}, $n={n}$, $n_1$ = {n1}")
            for index, (m, state) in enumerate(states.groupby("m", sort=False)):
                ax.plot(
                    state["l"],
                    state[f"{method}_weight"],
                    color=f"C{index}",
                    marker="os^DvP"[index],
                    markersize=0.85 * marker_size(last),
                    markerfacecolor="none" if index % 2 else f"C{index}",
                    linewidth=0.7 if last <= _MOST_POINTS_JOINED else 0,
                    label=f"$m={m}$",
                )
                for limit in ("classical_l_min", "classical_l_max") if side else ():
                    ax.axvline(state[limit].iloc[0], color=f"C{index}", ls="--", lw=0.7, zorder=1)
            ax.set_xlim(-0.5 - 0.025 * last, 0.5 + 1.025 * last)
            ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes[2 * row].set_ylabel("Weight $P_l$")
    for ax in axes[-2:]:
        ax.set_xlabel("Orbital quantum number $l$")
    axes[-1].plot([], [], color="0.4", ls="--", lw=0.7, label="Classical limits")
    shared_legend(figure)
    return figure


def eccentricity(table: pd.DataFrame) -> Figure:
    figure, axes = grid(table["panel"].nunique(), height=0.36)
    for ax, rows in panels(table, "panel", axes):
        quantum, classical = (rows[rows["method"] == name] for name in ("quantum", "classical"))
        curve = ["eccentricity", "rate_density_per_s"]
        ax.plot(*quantum[curve].to_numpy().T, color="C0", lw=0.8, label="Quantum, broadened")
        ax.plot(*classical[curve].to_numpy().T, color="C1", ls="--", lw=1.4, label="Classical")
        for limit in ("eccentricity_min", "eccentricity_max"):
            label = r"$\epsilon_\mathrm{min}$ and $\epsilon_\mathrm{max}$"
            ax.axvline(rows[limit].iloc[0], color="black", ls=":", lw=0.9, label=label)

        floor = classical["rate_density_per_s"].min() / 100
        shown = quantum[quantum["rate_density_per_s"] > floor]
        left = min(shown["eccentricity"].min(), rows["eccentricity_min"].iloc[0])
        right = max(shown["eccentricity"].max(), rows["eccentricity_max"].iloc[0])
        ax.set(
            yscale="log",
            xlim=(left - 0.04 * (right - left), right + 0.04 * (right - left)),
            ylim=(floor, 8 * quantum["rate_density_per_s"].max()),
            xlabel=r"Eccentricity $\epsilon$",
            ylabel=r"$\mathrm{d}R/\mathrm{d}\epsilon$ (s$^{-1}$)",
        )
        ratio = quantum["area_per_s"].iloc[0] / classical["area_per_s"].iloc[0]
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        note = f"Areas, quantum / classical: {ratio:.3f}"
        ax.text(0.04, 0.94, note, transform=ax.transAxes, va="top", size="small", bbox=backing)
    shared_legend(figure)
    return figure


def oscillators(table: pd.DataFrame) -> Figure:
    figure, axes = grid(2 * table["row"].nunique())
    table = table.assign(panel=2 * table["row"] + (table["oscillator"] == "minus"))
    for ax, rows in panels(table, "panel", axes):
        quantum, classical = (rows[rows["method"] == name] for name in ("quantum", "classical"))
        inner, outer = (rows[f"{end}_turning_point_bohr"].iloc[0] for end in ("inner", "outer"))
        width = 1.1 if len(quantum) < 1000 else 0.4
        ax.plot(quantum["xi_bohr"], quantum["density_per_bohr"], "C0", lw=width, label="Quantum")
        edges = np.linspace(inner, outer, len(classical) + 1)
        bins = classical["density_per_bohr"]
        ax.stairs(bins, edges, fill=True, color="C1", alpha=0.25, lw=0)
        ax.stairs(bins, edges, color="C1", lw=1, zorder=3, label="Classical")
        for point in (inner, outer):
            ax.axvline(point, color="black", ls="--", lw=0.7, label="Turning points")
        sign = "+" if rows["oscillator"].iloc[0] == "plus" else "-"
        end = quantum["xi_bohr"].max()
        ax.set(xlim=(-0.03 * end, end), ylim=(0, None))
        label_in_powers(ax.xaxis, rf"$\xi_{sign}$", "a_0", end)
        label_in_powers(ax.yaxis, "Density", "a_0^{-1}", ax.get_ylim()[1])
    shared_legend(figure)
    return figure
