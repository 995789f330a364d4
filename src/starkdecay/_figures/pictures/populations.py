"""Populations against time, and the signal of a ramp."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from starkdecay._core.attributes import unit_of
from starkdecay._core.warnings import warn
from starkdecay._figures.layout import marker_size, title
from starkdecay._figures.pictures.series import (
    FEW_POINTS,
    NOT_JOINED,
    can_be_joined,
    label_x,
    step_boxes,
)
from starkdecay._figures.pictures.sheet import Sheet, one_row_each
from starkdecay._figures.pictures.style import DASHES, MARKERS, plain

# The most that one step may hold: its share of the ions, times its share of the axis. Any 50 even
# steps, which the command line takes by default, pass.
_LARGEST_SIGNAL_STEP = 0.021
_MOST_SHELLS = 4  # that are drawn singly
_MOST_WATCHED = 15
_SHELLS = r"^shell_\d+$"


def evolve(table: pd.DataFrame, sheet: Sheet) -> None:
    first = table.filter(regex=f"^initial$|^ionized$|{_SHELLS}").columns[0]
    rows = one_row_each(table, ["time_s"], first).sort_values("time_s")
    ax = sheet.panel()
    shares = pd.concat([rows.filter(["initial"]), _shells(rows), rows.filter(["ionized"])], axis=1)
    watched = _watched(rows)
    is_joined = can_be_joined(rows["time_s"], pd.concat([shares, rows[watched]], axis=1))
    _shares(sheet, ax, rows["time_s"], shares, is_joined)
    if not is_joined:
        sheet.note(NOT_JOINED)
    for index, name in enumerate(watched[:_MOST_WATCHED]):
        look = {"color": str(index % 3 / 3), "marker": MARKERS[index % 5], "ls": "-" * is_joined}
        every = 0.1 if len(rows) > 20 and is_joined else 1
        ax.plot(rows["time_s"], rows[name], markevery=every, label=plain(name), **look)
    if watched[_MOST_WATCHED:]:
        sheet.note(f"The first {_MOST_WATCHED} of {len(watched)} watched sets are drawn.")
    if "standard_error" in rows and (error := rows["standard_error"].max()):
        sheet.note(f"Sampled, with standard errors of up to {error:.1g}.")
    label_x(ax, "time_s", rows["time_s"])


def survival(table: pd.DataFrame, sheet: Sheet) -> None:
    """The signal is the share that ionizes between two rows, over the step between them."""
    # A step in the field may give one time two rows.
    rows = one_row_each(table, ["time_s", "field_V_per_cm"], "ionized")
    rows = rows.sort_values(["time_s", "ionized"], kind="stable")
    is_ramp = len(rows) > 1 and bool((np.diff(rows["field_V_per_cm"]) > 0).all())
    is_ramp &= sheet.as_before("against the field", is_ramp)
    x, unit = ("field_V_per_cm", "per V/cm") if is_ramp else ("time_s", "s$^{-1}$")
    steps = rows.drop_duplicates(x, keep="last")
    ionizes = steps["ionized"].max() > steps["ionized"].min()
    is_coarse = ionizes and _warn_if_coarse(steps, x)
    has_signal = sheet.as_before("signal", bool(ionizes and not is_coarse))
    axes = sheet.panels(1 + has_signal, columns=1, height=0.55 - 0.27 * has_signal, sharex=True)
    if is_coarse:
        sheet.note("The ramp has too few points to show the ionization signal.")
    if has_signal:
        edges = steps[x].to_numpy()
        signal = np.diff(steps["ionized"]) / np.diff(edges)
        if is_coarse:  # beside an earlier signal
            axes[0].plot((edges[1:] + edges[:-1]) / 2, signal, "o")
        else:
            axes[0].stairs(signal, edges, fill=not sheet.is_one_panel, lw=1.1)
        axes[0].set_ylabel(f"Ionization signal ({unit})")
        axes[0].ticklabel_format(axis="y", scilimits=(-3, 4), useMathText=True)
    if len(axes) > 1:
        title(axes[0], 0, "The signal, averaged from each point to the next", loc="center")
        title(axes[1], 1, "Where the atoms are", loc="center")
    if len(axes) > has_signal:
        shares = rows.filter(["ionized", "initial", "radiated"])
        is_joined = not is_coarse and can_be_joined(rows[x], shares)
        _shares(sheet, axes[-1], rows[x], shares, is_joined)
        if not (is_joined or is_coarse):
            sheet.note(NOT_JOINED)
    label_x(axes[-1], x, rows[x])


def _warn_if_coarse(steps: pd.DataFrame, x: str) -> bool:
    """Whether one step is so wide, and ionizes so much, that its mean is not the signal."""
    share = steps["ionized"] / (steps["ionized"].max() - steps["ionized"].min())
    boxes = step_boxes(steps[x], share)
    if is_coarse := bool(boxes.max() > _LARGEST_SIGNAL_STEP):
        end = int(boxes.argmax())
        (low, high), unit = steps[x].iloc[end - 1 : end + 1], "s" if x == "time_s" else "V/cm"
        warn(
            "the ramp has too few points to show its ionization signal: "
            f"{share.diff().iloc[end]:.0%} of the ions appear in the one step from {low:g} to "
            f"{high:g} {unit}, so only points are drawn. Give survival more times and fields along "
            "the same ramp, as with np.linspace(first, last, 200), or --steps 200 in the command"
        )
    return is_coarse


def _shares(sheet: Sheet, ax: Axes, x: pd.Series, shares: pd.DataFrame, is_joined: bool) -> None:
    """Each share keeps its colour, line and marker, even if another is left out for being 0."""
    is_marked, is_empty = not is_joined or len(x) <= FEW_POINTS, not ax.has_data()
    for index, (name, values) in enumerate(shares.items()):
        if values.any() or not index:
            look: dict[str, Any] = {
                "color": f"C{index}" if is_empty else None,
                "ls": DASHES[index % len(DASHES)] if is_joined else "none",
                "marker": MARKERS[index] if is_marked else "",
            }
            size = 1.3 * marker_size(len(x))
            ax.plot(x, values, lw=1.5, ms=size, mfc="none", mew=1, label=plain(name), **look)
    ax.set(ylabel="Population", ylim=(-0.02, 1.02))
    sheet.legend()


def _shells(rows: pd.DataFrame) -> pd.DataFrame:
    """In groups around the initial shells, or the fullest few if those are not known."""
    shells = rows.filter(regex=_SHELLS)
    n = np.array([int(name.removeprefix("shell_")) for name in shells.columns], np.int64)
    initial = rows.attrs.get("initial_shells", n[shells[rows["time_s"] == 0].any().to_numpy()])
    if len(initial) and {"shell_1", "higher_shells"} <= set(rows):
        low, high = min(initial), max(initial)
        own = f"n={low}" + f" to {high}" * int(high > low)
        groups = {
            f"all of {own}": shells.loc[:, (low <= n) & (n <= high)].sum(axis=1),
            "above": shells.loc[:, n > high].sum(axis=1) + rows["higher_shells"],
            "below": shells.loc[:, n < low].sum(axis=1),
            "ground": shells["shell_1"],
        }
        return pd.DataFrame(groups)
    fullest = shells.max().nlargest(_MOST_SHELLS - (len(n) > _MOST_SHELLS)).index
    single = shells[fullest].rename(columns=lambda name: name.replace("shell_", "n="))
    rest = rows.filter(regex=f"{_SHELLS}|^higher_shells$").drop(columns=fullest)
    return single.assign(other_shells=rest.sum(axis=1))


def _watched(rows: pd.DataFrame) -> list[str]:
    """If the table has forgotten them, they are the shares that follow our own columns."""
    if "watched" in rows.attrs:
        return [name for name in rows.attrs["watched"] if name in rows]
    if "standard_error" not in rows:
        return []
    later = rows.loc[:, "standard_error":].iloc[:, 1:].select_dtypes("number")
    return [
        name
        for name in later.columns
        if not unit_of(name) and later[name].between(0, 1 + 1e-9).all()
    ]
