"""The public function for single lines: their energies, dipoles and Einstein coefficients."""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import field_list
from starkdecay._api.decay.tables import POLARIZATIONS
from starkdecay._api.line_rows import line_rows
from starkdecay._api.results import conditions_of, is_table, remember_rows, with_labels
from starkdecay._api.states import chosen_shells
from starkdecay._api.validity import warn_of_unnamed_atom
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.constants import GHZ_PER_EV
from starkdecay._core.heading import shells_text
from starkdecay._core.numbers import is_list
from starkdecay._core.progress import meter
from starkdecay._core.state import (
    Spherical,
    State,
    described,
    quantum_numbers,
    transition_frequency,
)
from starkdecay._physics.transitions import End, is_level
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
        In V/cm. It makes the lines between Stark states exact, up to n=200. A `Spherical`, or a
        higher n, takes only a field too weak to change a dipole. Initial states, final ends and
        fields may make 100,000 combinations.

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
    if not (isinstance(initial, State | Spherical | str) or is_table(initial)):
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

    pairs = list(product(range(len(starts)), fields, ends))
    costs = [_cost(starts[row], end) for row, _, end in pairs]
    labels, parts = [], []
    with meter(sum(costs)) as advance:
        for (row, volts, end), cost in zip(pairs, costs, strict=True):
            own = {name: values.item(row) for name, values in by_row.items()}
            setting = {"atom": "H_inf", "field": volts} | own
            parts.append(line_rows(starts[row], end, Conditions.of(**setting)))
            label: dict[str, Any] = {} if source is None else quantum_numbers(starts[row])
            if scan is not None or (field is None and "field" in by_row):
                label["field_V_per_cm"] = setting["field"]
            labels.append(label)
            advance(cost)
    counts = [len(part["n_final"]) for part in parts]
    columns = {name: np.repeat([label[name] for label in labels], counts) for name in labels[0]}
    for name in list(parts[0]):  # each column's parts are freed as it is joined
        columns[name] = np.concatenate([part.pop(name) for part in parts])
    table = pd.DataFrame(columns, copy=False)
    table["polarization"] = pd.Categorical.from_codes(table["polarization"], dtype=POLARIZATIONS)

    if len(table) and "atom" not in by_row:
        warn_of_unnamed_atom()
    table = with_labels(table, source, np.repeat([row for row, *_ in pairs], counts))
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
    """The final ends, and their name for a heading.

    A table of them is warned of if it has other conditions than those `used`.
    """
    if isinstance(final, State | Spherical):
        return [final], described(final)
    if is_table(final):
        table = StateTable.of(final)
        table.conditions("the final end of a line", **used)
        return [*_listed(table)], "a table of states"
    shells = chosen_shells(final)
    return [*shells], shells_text(shells)


def _check_size(starts: int, ends: list[End]) -> None:
    """`starts` counts the initial states, each once for every field."""
    advice = "split the states, shells or fields over several calls"
    if (pairs := starts * len(ends)) > MAX_PAIRS:
        raise ValueError(
            f"{pairs:,} combinations of an initial state, a final end and a field are past the "
            f"limit of {MAX_PAIRS:,}: {advice}"
        )
    if (lines := 3 * starts * sum(end for end in ends if isinstance(end, int))) > MAX_LINES:
        raise ValueError(f"up to {lines:,} lines are past the limit of {MAX_LINES:,}: {advice}")


def _cost(start: State | Spherical, end: End) -> float:
    """Roughly the time that a pair's lines take, in any unit, for the progress bar."""
    if not isinstance(end, int):
        return 30 + max(start.n, end.n) / 10
    return (30 + end) * (2 * start.l + 1 if is_level(start) else 1)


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
