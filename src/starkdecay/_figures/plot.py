"""The public function that draws any of our tables."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.style
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from starkdecay import __version__
from starkdecay._api.boundary import public
from starkdecay._core.attributes import VERSION
from starkdecay._figures import render
from starkdecay._figures.pictures import (
    cascades,
    channels,
    levels,
    lines,
    maps,
    orbits,
    populations,
    spectra,
    states,
)
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw
from starkdecay._figures.pictures.style import StyledFigure, styled
from starkdecay._tables.headers import with_index_columns
from starkdecay._tables.spellings import listed


class _Picture(NamedTuple):
    functions: str  # that make such a table
    columns: str  # a pattern for each column that the drawing needs
    draw: Callable[..., None]
    scanned: Sequence[str] = ()  # the fields that its function may give a column


_ELECTRIC, _BOTH = ["field_V_per_cm"], ["field_V_per_cm", "magnetic_field_T"]
# Where several fit a table that has forgotten its function, the first counts.
_PICTURES = [
    _Picture("spectrum", "shift_GHz rate_per_s|stokes_i", spectra.spectrum, _BOTH),
    _Picture("levels", "energy_GHz label lifetime_s", levels.levels, _BOTH),
    _Picture("stark_map", "n n1 m field_V_per_cm energy_eV", maps.stark_map, _ELECTRIC),
    _Picture("ionization_field", "ionization_field_V_per_cm", states.ionization_fields),
    _Picture("lifetimes manifold spherical_lifetimes", "lifetime_s", states.lifetimes, _ELECTRIC),
    _Picture(
        "transitions", "(mu|l)_final photon_energy_eV dipole_ea0", lines.transitions, _ELECTRIC
    ),
    _Picture("branching", "n_final (mu|l)_final rate_per_s fraction", channels.branching),
    _Picture("shell_rates", "n_final rate_per_s", channels.rates),
    _Picture("cascade_lines", "n n_final photons", cascades.photons),
    _Picture("cascade", "n m|l probability", cascades.passage),
    _Picture("survival", "time_s field_V_per_cm ionized radiated", populations.survival, _ELECTRIC),
    _Picture("evolve", r"time_s initial|ionized|shell_\d+", populations.evolve),
    _Picture("orbit", "time_s x_bohr y_bohr z_bohr", orbits.orbit),
    _Picture("", "n mu|k m", states.states),  # a column that the user has added comes first
    _Picture("l_weights", "l weight", states.l_weights),
]


@public
def plot(
    table: pd.DataFrame, ax: Axes | None = None, *, width: float | str | None = None
) -> Figure:
    """Draw any table that starkdecay has made, or a part of one.

    The picture is chosen by the table's columns, so the table may have been filtered, sorted,
    extended or read back from a file. The heading comes from `table.attrs`, and also counts any
    rows that cannot be drawn, such as dissolved states.

    Parameters
    ----------
    table : DataFrame
        The result of any of our functions.
    ax : matplotlib.axes.Axes, optional
        A panel of your own to draw in, in your own style. A picture that has several panels is
        then drawn in one. Results that are drawn on the same `ax` each get one colour. The title
        keeps what they share, and the legend says how they differ.
    width : float or str, optional
        For a `spectrum`, the instrument's full width at half maximum, in GHz or with a unit, as
        in ``"0.05 nm"``. The sticks then become a profile: each line's natural Lorentzian,
        folded with a Gaussian of this width. Every upper level counts as holding one atom.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that ``--plot`` saves, or the one that holds `ax`.

    Raises
    ------
    ValueError
        If the table is not one of ours, holds nothing to draw, or joins results that would hide
        each other. Two pictures of coloured cells, such as cascades, cannot share an `ax`.

    Warns
    -----
    UserWarning
        If a ramp has too few points to show its ionization signal, or if `ax` already shows other
        quantities.

    Notes
    -----
    Only the table's rows are drawn, and nothing is computed between them. Where they are too far
    apart for a line to be true, the points are not joined.

    Your backend and `rcParams` are left as they were, also when several threads call `plot`.
    They draw one at a time. Since pyplot does not know of a new figure, a notebook shows it only
    as a cell's last value, or with ``display``. For a window, pass
    ``ax=plt.gca()`` and call ``plt.show()``. A notebook shows pyplot's own figures unasked, so
    end a cell's last line with a semicolon if it passes such an `ax`.

    Examples
    --------
    >>> table = sd.manifold(10, atom="Ps")
    >>> figure = sd.plot(table[table.m == 1])
    >>> figure.axes[0].get_ylabel()
    'Lifetime (s)'

    ``figure.savefig("lifetimes.pdf")`` saves it.
    """
    if not isinstance(table, pd.DataFrame):
        raise TypeError(
            f"expected a table, such as manifold(10), not a {type(table).__name__}"
            + (": for one row, write table.iloc[[0]]" if isinstance(table, pd.Series) else "")
        )
    if ax is not None and not (isinstance(ax, Axes) and ax.name == "rectilinear"):
        raise TypeError(f"ax must be one flat Matplotlib Axes, not {ax!r:.80}")
    rows = _plain(table)
    picture = _recognize(rows)
    draw = picture.draw
    if rows.empty:
        is_lines = draw is lines.transitions
        raise nothing_to_draw("no line is allowed" if is_lines else "the table has no rows")
    if width is not None:
        if draw is not spectra.spectrum:
            raise ValueError("width is for a table of `spectrum`, and this is not one")
        draw = partial(draw, width=width)
    with styled(ax is None or isinstance(ax.figure, StyledFigure)):
        sheet = Sheet(ax)
        draw(rows, sheet)
        return sheet.finish(_with_shared_fields(rows, picture.scanned))


def save_plot(table: pd.DataFrame, path: Path, **options: Any) -> None:
    """What --plot does. The file's bytes do not depend on the user's matplotlibrc."""
    with styled(False), matplotlib.style.context("default"):
        render.save(plot(table, **options), path, dpi=200)


def _plain(table: pd.DataFrame) -> pd.DataFrame:
    """With its index among the columns, each name once, and NaN in place of pandas' NA."""
    rows = with_index_columns(table).reset_index(drop=True)
    rows = rows.loc[:, ~rows.columns.duplicated(keep="last")]
    for name, column in rows.items():
        if pd.api.types.is_extension_array_dtype(column) and column.dtype.kind in "iuf":
            rows[name] = column.to_numpy()
    return rows


def _with_shared_fields(rows: pd.DataFrame, scanned: Sequence[str]) -> pd.DataFrame:
    """A part of a map that has one field is headed by it, as a table made in that field is."""
    fields = rows.filter(list(scanned)).select_dtypes("number")
    shared = fields.loc[:, fields.nunique(dropna=False) == 1].iloc[0].dropna().to_dict()
    rows.attrs = {VERSION: __version__} | shared | rows.attrs
    return rows


def _recognize(table: pd.DataFrame) -> _Picture:
    names = [str(name) for name in table.columns]
    fitting = [
        picture
        for picture in _PICTURES
        if all(any(re.fullmatch(need, name) for name in names) for need in picture.columns.split())
    ]
    own = [p for p in _PICTURES if table.attrs.get("function") in p.functions.split()]
    if chosen := [picture for picture in fitting if picture in own or not own]:
        return chosen[0]
    present = f"the columns {listed(names)}" if names else "no columns"
    if own:
        needed = ", ".join(own[0].columns.replace(r"\d+", "n").split()).replace("|", " or ")
        raise ValueError(f"this picture needs the columns {needed}, but the table has {present}")
    raise ValueError(
        f"plot draws only the tables that starkdecay makes, and one with {present} is none of them"
    )
