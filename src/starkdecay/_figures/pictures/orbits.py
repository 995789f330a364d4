"""A classical orbit."""

import numpy as np
import pandas as pd

from starkdecay._figures.layout import marker_size, title
from starkdecay._figures.pictures.overlay import GUIDE
from starkdecay._figures.pictures.series import MANY_POINTS, NOT_JOINED, label_x
from starkdecay._figures.pictures.sheet import Sheet, one_row_each

_LONGEST_STEP = 0.1  # of the orbit's size
_LEAST_COSINE = 0.95  # between a step and the momentum at its ends


def orbit(table: pd.DataFrame, sheet: Sheet) -> None:
    """The path, seen from its broader side, and the eccentricity."""
    rows = one_row_each(table, ["time_s"], "z_bohr").sort_values("time_s")
    path, *others = sheet.panels(2 if "eccentricity" in rows else 1, height=0.46)
    broader = max("xy", key=lambda name: rows[f"{name}_bohr"].abs().max())
    across = sheet.as_before("side", broader)
    if not (is_path := _is_path(rows)) and len(rows) > 1:
        sheet.note(NOT_JOINED)
    look = {"lw": 0.6} if is_path else {"ls": "", "marker": "o", "ms": marker_size(len(rows))}
    look |= {"mew": 0, "rasterized": len(rows) > MANY_POINTS}

    path.plot(rows[f"{across}_bohr"], rows["z_bohr"], **look)
    path.plot(0, 0, "+", color="black", ms=7, mew=1, gid=GUIDE)
    path.set(xlabel=f"${across}$ ($a_0$)", ylabel="$z$ ($a_0$)")
    path.set_aspect("equal", adjustable="box" if sheet.is_one_panel else "datalim")
    for ax in others:
        ax.plot(rows["time_s"], rows["eccentricity"], **look)
        label_x(ax, "time_s", rows["time_s"])
        ax.set(ylabel="Eccentricity", ylim=(0, 1.05 * max(rows["eccentricity"].max(), 1)))
        title(path, 0, "The electron around the core (+)")
        title(ax, 1, "The shape of its ellipse")


def _is_path(rows: pd.DataFrame) -> bool:
    """Whether lines between the points follow the electron: most are short, and run its way.

    Points that are whole periods apart are close together too, but do not lie along the momentum.
    """
    points = rows[["x_bohr", "y_bohr", "z_bohr"]].to_numpy()
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    if len(steps) < 2 or np.median(lengths) >= _LONGEST_STEP * np.abs(points).max():
        return False
    momenta = rows.filter(["px_au", "py_au", "pz_au"]).to_numpy()
    if momenta.shape != points.shape:
        return True
    mean = momenta[1:] + momenta[:-1]
    least = _LEAST_COSINE * lengths * np.linalg.norm(mean, axis=1)
    return bool(np.mean((steps * mean).sum(axis=1) > least) > 0.5)
