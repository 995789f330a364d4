"""The public function for single lines: their energies, dipoles and Einstein coefficients."""

import os
from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import field_list
from starkdecay._api.decay.tables import POLARIZATIONS
from starkdecay._api.results import conditions_of, is_table, remember_rows, with_labels
from starkdecay._api.states import chosen_shells
from starkdecay._api.validity import warn_of_atom, warn_of_spin, warn_of_unnamed_atom
from starkdecay._core.arrays import Numbers
from starkdecay._core.atom import Atom, Scales
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import DIPOLE_RATE, EV_TIMES_NM, GHZ_PER_EV
from starkdecay._core.heading import shells_text
from starkdecay._core.numbers import is_list
from starkdecay._core.progress import track
from starkdecay._core.state import (
    Spherical,
    State,
    described,
    quantum_numbers,
    transition_frequency,
)
from starkdecay._core.warnings import warn_of_range
from starkdecay._physics.regimes.weak_fields import is_like_no_field
from starkdecay._physics.transitions import DipoleLines, End, lines_between
from starkdecay._tables.conditions import RowConditions, shared
from starkdecay._tables.inputs import States, StateTable

MAX_PAIRS, MAX_LINES = 100_000, 10_000_000


@public
def transitions(
    initial: States,
    final: States | int | Iterable[int],
    *,
    atom: Atom | str | None = None,
    field: ArrayLike | None = None,
) -> pd.DataFrame:
    """The dipole lines from a state to another, or to every Stark state of a shell.

    A pair that the selection rules forbid has no row. Within a shell and in no field, the upper
    state is that of larger mu, or of larger l, or else the Stark state.

    Parameters
    ----------
    initial : State, Spherical, DataFrame or path
        One state, or a table as for `lifetimes`. A `Spherical` without m is a whole level.
    final : State, Spherical, int, iterable of int, DataFrame or path
        The other end: a state, one shell or several, or a table of states. Two whole levels give
        the tabulated coefficient, averaged over the upper level's m and summed over the lower's.
    atom : str or Atom, optional
        As for `lifetime`: the one given, or else the initial table's, or else "H_inf".
    field : float, str or a list of them, optional
        In V/cm. It makes the lines between Stark states exact, up to n=200. Initial states, final
        ends and fields may make 100,000 combinations.

    Returns
    -------
    DataFrame
        n, n1, n2, mu, m
            The initial state, if those are a table, whose other columns come last. A spherical
            one has n, l and m.
        field_V_per_cm
            Only for a list or a column of fields.
        n_final, n1_final, n2_final, mu_final, m_final
            The final state. A spherical one has n_final, l_final and m_final.
        photon_energy_eV, wavelength_nm
            Positive, whichever state is higher; in vacuum.
        polarization
            "sigma+", "pi" or "sigma-": m of the upper state less m of the lower is 1, 0 or -1.
        dipole_ea0
            The size of the dipole's matrix element, for the line's own unit polarization.
        rate_per_s
            Einstein's A from the upper state to the lower, whichever is `initial`.

    Warns
    -----
    RangeWarning
        If a state has dissolved, so that its lines are NaN; if the field is too weak to make
        Stark states; or if relativity matters.
    UserWarning
        If no atom is named, since the wavelengths of "H_inf" are 0.054% shorter than hydrogen's.

    Examples
    --------
    >>> line = sd.transitions(sd.Spherical(3, 2), sd.Spherical(2, 1), atom="H").iloc[0]
    >>> print(f"{line.wavelength_nm:.1f} nm, {line.rate_per_s:.4g}/s")
    656.5 nm, 6.465e+07/s
    """
    if not isinstance(initial, State | Spherical | pd.DataFrame | str | os.PathLike):
        raise TypeError(
            f"expected a State, a Spherical such as Spherical(2, 1, 0), or a table, not {initial!r}"
        )
    source: StateTable | None = None
    if isinstance(initial, State | Spherical):
        starts = [initial]
    else:
        starts = _listed(source := StateTable.of(initial))
    scan = field_list(field) if is_list(field) else None
    by_row = conditions_of(
        source, 1, "transitions", atom=atom, field=field if scan is None else scan
    )
    ends, ends_text = _ends(final, shared(by_row) | ({} if scan is None else {"field": scan}))
    fields = [None] if scan is None else scan.tolist()
    _check_size(len(starts) * len(fields), ends)

    parts, origin = [], []
    for row, volts, end in track(list(product(range(len(starts)), fields, ends)), "pairs"):
        setting = {"atom": "H_inf", "field": volts} | {key: by_row[key].item(row) for key in by_row}
        conditions = Conditions.of(**setting)
        columns = _checked_lines(starts[row], end, conditions)
        lead: dict[str, Any] = {} if source is None else quantum_numbers(starts[row])
        if scan is not None or (field is None and "field" in by_row):
            lead["field_V_per_cm"] = setting["field"]
        origin.append(np.full(count := len(columns["n_final"]), row))
        parts.append({name: np.full(count, value) for name, value in lead.items()} | columns)
    table = pd.DataFrame({key: np.concatenate([part[key] for part in parts]) for key in parts[0]})
    table["polarization"] = pd.Categorical.from_codes(table["polarization"], dtype=POLARIZATIONS)

    if len(table) and "atom" not in by_row:
        warn_of_unnamed_atom()
    table = with_labels(table, source, np.concatenate(origin))
    subject = f"{described(starts[0]) if source is None else 'a table of states'} to {ends_text}"
    more = {"subject": subject, "unshifted_GHz": _unshifted(starts, ends, by_row)}
    return remember_rows(table, "transitions", by_row, {"atom": "H_inf"}, **more)


def _listed(source: StateTable) -> list[State | Spherical]:
    if not 0 < len(source) <= MAX_PAIRS:
        raise ValueError(f"transitions takes from 1 to {MAX_PAIRS:,} states, not {len(source):,}")
    kind = Spherical if source.is_spherical else State
    numbers = source.spherical() if source.is_spherical else source.stark()
    return [kind(*row) for row in zip(*(c.tolist() for c in numbers if c is not None), strict=True)]


def _ends(final: Any, used: dict[str, Any]) -> tuple[list[End], str]:
    """With their name in a heading. A table is warned of if it has other conditions than `used`."""
    if isinstance(final, State | Spherical):
        return [final], described(final)
    if is_table(final):
        table = StateTable.of(final)
        table.conditions("the final end of a line", **used)
        return [*_listed(table)], "a table of states"
    shells = chosen_shells(final)
    return [*shells], shells_text(shells)


def _check_size(starts: int, ends: list[End]) -> None:
    if (pairs := starts * len(ends)) > MAX_PAIRS:
        raise ValueError(f"{pairs:,} pairs of ends and fields are past the limit of {MAX_PAIRS:,}")
    if (lines := 3 * starts * sum(end for end in ends if isinstance(end, int))) > MAX_LINES:
        raise ValueError(f"up to {lines:,} lines are past the limit of {MAX_LINES:,}")


def _checked_lines(
    start: State | Spherical, end: End, conditions: Conditions
) -> dict[str, Numbers]:
    lines = lines_between(start, end, conditions)
    if lost := np.isnan(lines.frequency).sum():
        warn_of_range(
            f"{lost} of {len(lines.frequency)} lines are NaN, since a state of theirs has "
            f"dissolved in {conditions.field_v_per_cm:g} V/cm"
        )
    warn_of_atom(conditions)
    if conditions.field:
        n, m = lines.final["n"], lines.final.get("m", lines.final["n"])
        is_stark = np.append(isinstance(start, State), np.full(len(n), "mu" in lines.final))
        n, m = np.append(start.n, n), np.append(start.m or 0, m)
        felt = is_stark & ~is_like_no_field(n, m, conditions.field, conditions)
        warn_of_spin(n[felt], m[felt], conditions)
    return _columns(lines, conditions.scales)


def _columns(lines: DipoleLines, scales: Scales) -> dict[str, Numbers]:
    """The polarization is a code of `POLARIZATIONS`."""
    energy = lines.frequency * scales.energy_ev
    with np.errstate(divide="ignore"):
        wavelength = EV_TIMES_NM / energy
    if lines.gained_m is None:
        codes = np.full(len(energy), -1)
    else:
        codes = np.where(lines.upward, lines.gained_m, -lines.gained_m) + 1
    return {
        **{f"{name}_final": column for name, column in lines.final.items()},
        "photon_energy_eV": energy,
        "wavelength_nm": wavelength,
        "polarization": codes,
        "dipole_ea0": lines.dipole * scales.dipole_ea0,
        "rate_per_s": scales.rate * DIPOLE_RATE * lines.frequency**3 * lines.dipole**2,
    }


def _unshifted(
    starts: list[State | Spherical], ends: list[End], by_row: RowConditions
) -> float | None:
    """The field-free line in GHz, if all rows have the same."""
    lower, upper = (
        {end if isinstance(end, int) else end.n for end in side} for side in (starts, ends)
    )
    atom = shared(by_row).get("atom") if "atom" in by_row else "H_inf"
    if len(lower) > 1 or len(upper) > 1 or atom is None:
        return None
    hartree = Conditions.of(atom).scales.energy_ev * GHZ_PER_EV
    return float(transition_frequency(lower.pop(), upper.pop())) * hartree
