"""The lines of `spectrum`: sticks, an instrument's profile, or a map along a field."""

import numpy as np
import pandas as pd

from starkdecay._core.constants import EV_TIMES_NM, GHZ_PER_EV
from starkdecay._core.heading import counted
from starkdecay._core.numbers import real_number
from starkdecay._figures.pictures.profiles import profiles
from starkdecay._figures.pictures.series import FIELDS, scanned_field
from starkdecay._figures.pictures.sheet import Sheet, nothing_to_draw, one_row_each
from starkdecay._figures.pictures.sticks import Kinds, line_map, polarizations, sticks

_NM_TIMES_GHZ = EV_TIMES_NM * GHZ_PER_EV
_STOKES = ["stokes_i", "stokes_q", "stokes_u", "stokes_v"]
_FAINTEST = 1e-3  # of the strongest line
_SAME_LINE_GHZ = 1e-3  # rows that imply Bohr lines further apart are rounded, or of several lines
_STRENGTHS = {
    "stokes_i": ("Stokes $I$", "s$^{-1}$ sr$^{-1}$"),
    "rate_per_s": ("Rate", "s$^{-1}$"),
    "squared": ("Squared dipole", "$e^2 a_0^2$"),
}
# By the Stokes parameter that is largest in size, and its sign.
_STOKES_KINDS = {
    ("stokes_q", 1): "Along the meridian ($Q>0$)",
    ("stokes_q", -1): "Across it ($Q<0$)",
    ("stokes_v", 1): "Circular ($V>0$)",
    ("stokes_v", -1): "Circular ($V<0$)",
    ("stokes_u", 1): "Diagonal ($U>0$)",
    ("stokes_u", -1): "Diagonal ($U<0$)",
}


def spectrum(table: pd.DataFrame, sheet: Sheet, width: object = None) -> None:
    strength = "stokes_i" if "stokes_i" in table else "rate_per_s"
    bohr_line = _bohr_line_ghz(table)
    if bohr_line == 0 and strength == "rate_per_s" and "dipole_ea0" in table:
        # Lines within a shell are driven, and their own rates are all but 0.
        table, strength = table.assign(squared=table["dipole_ea0"] ** 2), "squared"
    rows = table[table[strength] > 0].dropna(subset="shift_GHz")
    if rows.empty:
        raise nothing_to_draw(
            "no light is emitted" + " towards the view" * (strength == "stokes_i")
        )
    field = scanned_field(rows)
    if "level" in rows:
        rows = one_row_each(rows, [*FIELDS, "level", "level_final"], strength)
    # Every spectrum on one axis is drawn from the Bohr line of the first.
    origin = None if bohr_line is None else sheet.as_before("Bohr line", bohr_line)
    if origin is not None and bohr_line is not None:
        rows = rows.assign(shift_GHz=rows["shift_GHz"] + (bohr_line - origin))
    if width is not None:
        if field:
            raise ValueError(
                f"width needs the lines of one field, but the table has {rows[field].nunique():,}: "
                f"select the rows with one value of {field}"
            )
        _profile(rows, sheet, strength, _width_ghz(width, rows))
        sheet.panel().set_xlabel(_shift_label(origin))
        return

    is_bright = rows[strength] >= _FAINTEST * rows[strength].max()
    if faint := int((~is_bright).sum()):
        share = rows[strength][~is_bright].sum() / rows[strength].sum()
        sheet.note(
            f"Too faint to draw: {counted(faint, 'line')}, with {100 * share:.2g}% of the total."
        )
    rows = rows[is_bright]
    label = "{} ({})".format(*_STRENGTHS[strength])
    if field:
        line_map(sheet, rows[field], rows["shift_GHz"], rows[strength], label)
        sheet.panel().set_ylabel(_shift_label(origin))
    else:
        has_view = set(_STOKES) <= set(rows)
        kinds = _stokes_kinds(rows) if has_view else polarizations(rows)
        ax = sticks(sheet, rows["shift_GHz"], rows[strength], kinds, label, apart=not has_view)
        ax.set_xlabel(_shift_label(origin))


def _stokes_kinds(rows: pd.DataFrame) -> Kinds:
    largest = rows[_STOKES[1:]].abs().idxmax(axis=1)
    return {
        label: (largest == name) & ((rows[name] >= 0) == (sign > 0))
        for (name, sign), label in _STOKES_KINDS.items()
    }


def _profile(rows: pd.DataFrame, sheet: Sheet, strength: str, width: float) -> None:
    """The total, with the other Stokes parameters, or else with each polarization's part."""
    ax = sheet.panel(0.45)
    if strength == "stokes_i":
        parts = {f"${name[-1].upper()}$": rows[name] for name in _STOKES if name in rows}
    else:
        parts = {label: rows[strength] * chosen for label, chosen in polarizations(rows).items()}
        parts = {"All lines": rows[strength]} | dict(list(parts.items())[:-1])
    natural = rows["width_GHz"].to_numpy() if "width_GHz" in rows else np.zeros(len(rows))
    areas = pd.DataFrame(parts).to_numpy()
    x, curves = profiles(rows["shift_GHz"].to_numpy(), natural, areas, width)
    for index, (label, curve) in enumerate(zip(parts, curves.T, strict=True)):
        if not index:
            ax.plot(x, curve, color=None if ax.has_data() else "black", label=label)
        elif np.abs(curve).max() > _FAINTEST * curves[:, 0].max():
            ax.plot(x, curve, [":", "--", "-."][index % 3], color=f"C{index - 1}", label=label)
    name, unit = _STRENGTHS[strength]
    name = name if strength == "squared" else "Photons"
    ax.set(ylabel=f"{name} ({unit} GHz$^{{-1}}$)", xmargin=0)
    ax.ticklabel_format(axis="y", scilimits=(-3, 5), useMathText=True)
    sheet.note(f"Folded with a Gaussian of full width {width:.3g} GHz.")
    if len(ax.lines) > 1:
        sheet.legend()


def _bohr_line_ghz(table: pd.DataFrame) -> float | None:
    """The frequency that the shifts are from. A table that has forgotten it may still imply it."""
    if "unshifted_GHz" in table.attrs or "wavelength_nm" not in table:
        return table.attrs.get("unshifted_GHz")
    implied = (_NM_TIMES_GHZ / table["wavelength_nm"] - table["shift_GHz"]).dropna()
    if implied.max() - implied.min() < _SAME_LINE_GHZ:
        return float(implied.median()) if implied.median() > _SAME_LINE_GHZ else 0.0
    return None


def _shift_label(origin: float | None) -> str:
    if origin is None:
        return "Shift from the Bohr line (GHz)"
    if not origin:
        return "Frequency (GHz)"
    return f"Shift (GHz) from the Bohr line at {_NM_TIMES_GHZ / origin:,.7g} nm"


def _width_ghz(width: object, rows: pd.DataFrame) -> float:
    """A spectrometer's width may be a length, which counts at the lines' own wavelength."""
    for unit in ("GHz", "nm"):
        try:
            value = real_number("width", width, unit)
        except ValueError:
            continue
        if unit == "nm" and "wavelength_nm" not in rows:
            raise ValueError("a width in nm needs the column wavelength_nm")
        if unit == "nm":
            value *= _NM_TIMES_GHZ / rows["wavelength_nm"].median() ** 2
        if value > 0:
            return value
    raise ValueError(f"width must be above 0, in GHz or with a unit as in '0.05 nm', not {width!r}")
