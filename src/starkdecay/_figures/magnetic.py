"""A shell's cascade in magnetic fields."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from starkdecay._figures.layout import MARK, grid, shared_legend, title

_LINE_STYLES: tuple[dict[str, Any], ...] = (  # the solid line lies under the broken ones
    {"color": "black", "ls": ":", "lw": 1.4, "zorder": 5},
    {"color": "C0", "ls": "--", "lw": 1.4, "zorder": 4},
    {"color": "C1", "ls": "-", "lw": 1.4, "zorder": 2},
)


def magnetic_cascade(table: pd.DataFrame) -> Figure:
    figure, (left, right) = grid(2, height=0.42)
    atom, n = table["atom"].iloc[0], table["n"].iloc[0]
    figure.suptitle(f"{MARK} The cascade of {atom} from all of $n={n}$ in a magnetic field, at 0 K")
    free = table.query("kind == 'lifetime' and magnetic_field_T == 0")["lifetime_s"].to_numpy()
    for (tesla, rows), style in zip(table.groupby("magnetic_field_T"), _LINE_STYLES, strict=True):
        shares, levels = (rows[rows["kind"] == kind] for kind in ("population", "lifetime"))
        left.semilogx(shares["time_s"], 100 * shares["arrived"], label=f"{tesla:g} T", **style)
        right.plot(levels["m"], levels["lifetime_s"] / free, **style)
    title(left, 0, r"Arrival in $n\leq2$")
    title(right, 1, f"The levels of $n={n}$, for each $m$")
    left.set(xlabel="Time (s)", ylabel="Share of the atoms (%)")
    right.set(xlabel="$m$", ylabel="Lifetime, relative to no field")
    right.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    shared_legend(figure, "lower")
    return figure
