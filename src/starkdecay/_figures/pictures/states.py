"""Tables with a row for each state, drawn against the quantum numbers or conditions that vary."""

import warnings

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm, Normalize

from starkdecay._core.attributes import CONDITIONS, remembered
from starkdecay._core.heading import atom_text, counted, subject_of
from starkdecay._core.state import state_columns
from starkdecay._figures.pictures.series import LABELS, MOST_SERIES, draw_series, label_x, varying
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw, one_row_each
from starkdecay._tables.condition_columns import condition_columns
from starkdecay._tables.inputs import StateTable

_SCANS = ["field_V_per_cm", "temperature_K"]
_FEW_FIELDS = 3  # are series; more make the axis
_NUMBERS = ["n", "l", "mu", "m"]


def states(table: pd.DataFrame, sheet: Sheet) -> None:
    """Where the states lie, with their weights if they have any."""
    ax, rows = sheet.panel(), _states_and_conditions(table)
    up = "n" if varying(rows, ["n", "m"]) == ["n"] else "m"
    is_weighted = "weight" in table and pd.api.types.is_numeric_dtype(table["weight"])
    rows["value"] = table["weight"] if is_weighted else 1
    cells = rows.groupby(["mu", up], as_index=False)[["value"]].sum()
    top, width = cells["value"].max(), 1 if up == "m" and varying(rows, ["n"]) else 2
    if is_weighted or top > 1:
        drawn = sheet.tiles(ax, cells["mu"], cells[up], cells["value"], Normalize(0, top), width)
        sheet.colorbar(drawn, "Weight" if is_weighted else "States")
        ax.set(xlabel=LABELS["mu"], ylabel=LABELS[up])
    else:
        draw_series(sheet, cells, "mu", up, [])
        ax.locator_params(axis="y", integer=True, min_n_ticks=1)
    low, high = rows["n"].min(), rows["n"].max()
    sheet.subject = f"{counted(len(rows), 'state')} of n={low}" + f" to {high}" * int(high > low)


def lifetimes(table: pd.DataFrame, sheet: Sheet) -> None:
    rows = _states_and_conditions(table).assign(lifetime_s=table["lifetime_s"].astype(float))
    stable, blank = np.isinf(rows["lifetime_s"]), rows["lifetime_s"].isna()
    if stable.all():
        raise nothing_to_draw("nothing decays")
    fields = rows.get("field_V_per_cm", pd.Series(remembered(table).get("field", 0), rows.index))
    cause = "Dissolved" if fields[blank].all() else "Dissolved or undefined"
    if table.attrs.get("method") in ("fitted", "simple"):
        cause = "Undefined by this method"
    noun = "row" if varying(rows, _SCANS) else "state"
    for name, lost in ((cause, blank), ("Stable", stable)):
        if lost.any():
            sheet.note(f"{name}: {lost.sum():,} of {counted(len(rows), noun)}.")
    if (stable | blank).all():
        sheet.say("No state has a lifetime to draw.")
    else:
        _by_state(sheet, rows[~stable], "lifetime_s", logarithmic=True)


def ionization_fields(table: pd.DataFrame, sheet: Sheet) -> None:
    name = "ionization_field_V_per_cm"
    rows = (
        _states_and_conditions(table)
        .drop(columns=_SCANS, errors="ignore")
        .assign(**{name: table[name]})
    )
    if (rate := table.attrs.get("rate_per_s")) and table.attrs.get("method") != "classical":
        sheet.note(f"The field in which a state ionizes at {rate:g}/s.")
    _by_state(sheet, rows, name, logarithmic=bool(rows[name].max() > 10 * rows[name].min()))


def l_weights(table: pd.DataFrame, sheet: Sheet) -> None:
    ax, rows = sheet.panel(0.5), one_row_each(table, ["l"], "weight")
    ax.bar(rows["l"], rows["weight"], width=0.8 if len(rows) < 200 else 1)
    label_x(ax, "l", rows["l"])
    ax.set_ylabel("Probability")


def _by_state(sheet: Sheet, rows: pd.DataFrame, value: str, logarithmic: bool) -> None:
    """Against a condition that is scanned, or else against the quantum numbers that vary."""
    numbers, conditions = varying(rows, _NUMBERS), varying(rows, [*_SCANS, "atom"])
    shared = [name for name in _NUMBERS if name in rows and name not in numbers]
    if not subject_of(rows) or ("n" in shared and shared[1:]):
        sheet.subject = ", ".join(f"{name}={rows[name].iloc[0]}" for name in shared)
    if numbers == ["mu", "m"] and not conditions and _fills_mu_and_m(rows):
        _shell_cells(sheet, rows, value, logarithmic)
        return

    if "m" in numbers[1:] and rows["m"].min() < 0:  # the sign of m changes nothing
        rows = rows.assign(m=rows["m"].abs()).rename(columns={"m": "|m|"}).drop_duplicates()
        numbers[-1] = "|m|"
    if logarithmic:
        sheet.panel().set_yscale("log")
    scans = sorted(varying(rows, _SCANS), key=lambda name: -rows[name].nunique())
    if scans and (not numbers or rows[scans[0]].nunique() > _FEW_FIELDS):
        draw_series(sheet, rows, scans[0], value, conditions + numbers)
        return
    if numbers[1:] and numbers[0] == "n":  # a few shells are series, along their own states
        shells, along = (rows[name].nunique() for name in numbers[:2])
        if shells <= min(MOST_SERIES, along - 1):
            numbers = [*numbers[1:], "n"]
    x, *others = numbers or shared[::-1]
    # Where mu and m follow from n, as in circular states, they make no series of their own.
    follow = rows[x].is_unique and others and not rows.duplicated(others).any()
    if follow or (conditions and len(rows.drop_duplicates(conditions + others)) > MOST_SERIES):
        others = []
    draw_series(sheet, rows, x, value, conditions + others[::-1])  # m matters most


def _fills_mu_and_m(rows: pd.DataFrame) -> bool:
    keys = ["mu", "m"]
    return rows["m"].nunique() > 2 and rows["mu"].nunique() > 2 and not rows.duplicated(keys).any()


def _shell_cells(sheet: Sheet, rows: pd.DataFrame, value: str, logarithmic: bool) -> None:
    ax, values = sheet.panel(0.5), rows[value]
    norm = (LogNorm if logarithmic else Normalize)(0.99 * values.min(), 1.01 * values.max())
    cells = sheet.tiles(ax, rows["mu"], rows["m"], values, norm, width=2)
    cells.set_cmap(cells.get_cmap().with_extremes(bad="0.8"))
    if values.isna().any():
        sheet.note("Grey cells have no value.")
    ax.set(xlabel=LABELS["mu"], ylabel=LABELS["m"])
    sheet.colorbar(cells, LABELS[value])


def _states_and_conditions(table: pd.DataFrame) -> pd.DataFrame:
    """Each row's state and conditions under our own names, however the user has spelled them."""
    try:
        with warnings.catch_warnings(action="ignore"):  # the table's own function has warned
            given = StateTable.of(table)
        if given.is_spherical:
            rows = pd.DataFrame(dict(zip("nlm", given.spherical(), strict=True))).dropna(axis=1)
        else:
            rows = pd.DataFrame(state_columns(*given.stark()))
    except ValueError:  # too few columns to fix a state may still be enough to draw
        if (rows := table.filter(_NUMBERS)).empty:
            raise
    for column in condition_columns(table)[0]:
        name = column.condition.name
        if name in remembered(table):  # an argument won over the column
            continue
        if name == "atom":
            rows[name] = pd.Series(column.read()).map(atom_text)
        else:
            rows[CONDITIONS[name][0]] = column.read()
    rows.attrs = table.attrs
    return rows
