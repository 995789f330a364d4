"""The tables of `shell_rates` and `branching`: the rates of one step of decay."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.colors import LogNorm

from starkdecay._core.arrays import Ints
from starkdecay._figures.layout import title
from starkdecay._figures.pictures.series import LABELS, POLARIZATIONS, draw_series, whole_ticks
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw, one_row_each
from starkdecay._figures.pictures.style import plain

_MOST_CHANNELS = 40


def rates(table: pd.DataFrame, sheet: Sheet) -> None:
    """A point for each final shell, and a horizontal line for each rate that has none."""
    if table["rate_per_s"].isna().all():
        sheet.say("The state has dissolved: it ionizes within an orbit.")
        return
    if not (positive := table["rate_per_s"][table["rate_per_s"] > 0]).size:
        raise nothing_to_draw("nothing decays")
    ax, has_processes = sheet.panel(), "process" in table
    shown = ax.get_ylim() if sheet.earlier else ()
    ax.set(xlabel=LABELS["n_final"], ylabel="Rate (s$^{-1}$)", yscale="log")
    processes = table.groupby(table.get("process", lambda _: ""), sort=False, dropna=False)
    for process, rows in processes:
        rate = rows["rate_per_s"].sum()
        name = "Emission" if pd.isna(process) else plain(process).capitalize()
        label = f"{name}: {100 * rate / positive.sum():.3g}%" if has_processes else None
        is_listed = rows["n_final"].notna().all()
        rows = rows[rows["rate_per_s"] > 0]
        if is_listed:
            ax.plot(rows["n_final"].astype(int), rows["rate_per_s"], "o", ms=3, label=label)
        else:
            style = "--" if "ionization" in str(process) else ":"
            across = ax.get_yaxis_transform()
            ax.plot([0, 1], [rate or np.nan] * 2, style, transform=across, label=label)
    if len(shells := table["n_final"].dropna()):
        whole_ticks(ax, shells)
    if has_processes:
        sheet.legend()
    if has_processes or sheet.earlier:
        limits = [max(positive.min(), 1e-12 * positive.max()) / 2, 2 * positive.max(), *shown]
        ax.set_ylim(min(limits), max(limits))


def branching(table: pd.DataFrame, sheet: Sheet) -> None:
    listed = table.dropna(subset="n_final").astype({"n_final": int})
    if not listed["fraction"].max() > 0:  # the state only ionizes
        rates(table, sheet)
        return
    keys = ["n_final", "mu_final", "l_final", "m_final", "polarization", "process"]
    listed = one_row_each(listed, keys, "fraction")
    shown = (_stark_channels if "mu_final" in listed else _spherical_channels)(listed, sheet)
    note = f"The channels shown take {shown:.1%} of the rate"
    if "process" in table:
        ionized = table["fraction"][table["process"].str.contains("ionization", na=False)].sum()
        note += f", and ionization {ionized:.1%}" if ionized else ""
    if shown < 0.9995:
        sheet.note(f"{note}.")


def _spherical_channels(listed: pd.DataFrame, sheet: Sheet) -> float:
    rows = listed[listed["fraction"] > 0]
    sheet.panel().set_yscale("log")
    draw_series(sheet, rows, "n_final", "fraction", ["l_final", "polarization"])
    if rows["l_final"].nunique() == 1:
        sheet.note(f"All lead to l={rows['l_final'].iloc[0]:g}.")
    return rows["fraction"].sum()


def _stark_channels(listed: pd.DataFrame, sheet: Sheet) -> float:
    """The strong channels and their neighbours. The axes skip what lies between."""
    is_split = "polarization" in listed and not sheet.is_one_panel
    panel = listed["polarization"].astype(str) if is_split else ""
    listed = listed.assign(panel=panel).astype({"mu_final": int})
    cells = listed.groupby(["panel", "n_final", "mu_final"], as_index=False)[["fraction"]].sum()
    top = cells["fraction"].max()
    strong = cells[cells["fraction"] >= top / 100].nlargest(_MOST_CHANNELS, "fraction")
    shells = _axis_places(strong["n_final"], cells["n_final"])
    mus = _axis_places(strong["mu_final"], cells["mu_final"])
    shown = cells[cells["n_final"].isin(shells.index) & cells["mu_final"].isin(mus.index)]

    names = list(POLARIZATIONS) if is_split else [""]
    axes = sheet.panels(len(names), columns=3, height=0.46, sharex=True, sharey=True)
    norm = LogNorm(top / 1000, top)
    width = 2 if is_split else 1  # one polarization reaches only every other mu
    for index, (ax, name) in enumerate(zip(axes, names, strict=True)):
        rows = shown[shown["panel"] == name]
        mu, n = rows["mu_final"].map(mus), rows["n_final"].map(shells)
        drawn = sheet.tiles(ax, mu, n, rows["fraction"], norm, width)
        if is_split:
            share = cells["fraction"][cells["panel"] == name].sum()
            title(ax, index, f"{POLARIZATIONS[name]}: {share:.1%} in all")
        ax.set_xlabel(r"Final $\mu$′")
    for ax in axes:
        _label_runs(ax.xaxis, mus, ax.axvline, ticks=5 if is_split else 10)
        _label_runs(ax.yaxis, shells, ax.axhline, ticks=10)
        ax.set(xlim=(-width / 2, mus.max() + width / 2), ylim=(-0.5, shells.max() + 0.5))
    axes[0].set_ylabel(r"Final $n$′")
    sheet.colorbar(drawn, LABELS["fraction"], extend="min")
    return shown["fraction"].sum()


def _axis_places(strong: pd.Series, every: pd.Series) -> pd.Series:
    """The place on an axis of each value within 1 of a strong one. A longer gap takes 2 places."""
    near = np.unique(strong.to_numpy()[:, None] + np.arange(-1, 2))
    values = np.concatenate(
        [np.arange(run[0], run[-1] + 1) for run in _consecutive_runs(near, gap=6)]
    )
    values = values[(every.min() <= values) & (values <= every.max())]
    skips = np.cumsum(np.diff(values, prepend=values[0]) > 1)
    return pd.Series(np.arange(len(values)) + 2 * skips, index=values)


def _consecutive_runs(values: Ints, gap: int = 1) -> list[Ints]:
    return np.split(values, np.flatnonzero(np.diff(values) > gap) + 1)


def _label_runs(axis: Axis, places: pd.Series, rule: Callable[..., object], ticks: int) -> None:
    """Ticks at round values, and a dotted rule wherever values are skipped."""
    runs = _consecutive_runs(places.index.to_numpy())
    labelled: list[int] = []
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100) if step * ticks >= places.max())
    for run in runs:
        for value in run[run % step == 0].tolist() or [int(run[len(run) // 2])]:
            if not labelled or places[value] - places[labelled[-1]] >= 0.7 * step:
                labelled.append(value)
        if run is not runs[0]:
            rule(places[run[0]] - 1.5, c="0.4", ls=":", lw=0.8)
    axis.set_ticks(places[labelled], [str(value).replace("-", "−") for value in labelled])
