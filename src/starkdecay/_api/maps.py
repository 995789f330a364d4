"""`stark_map`: the energies, dipoles and ionization rates of Stark states against the field."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from starkdecay._api.boundary import public
from starkdecay._api.decay.rows import Rows, paired
from starkdecay._api.ionization import check_method
from starkdecay._api.map_rows import COLUMNS, map_values
from starkdecay._api.results import conditions_of, is_table, remember_rows, with_labels
from starkdecay._api.states import Choice, chosen_shells, shell_rows
from starkdecay._core.arrays import Floats, Ints, take
from starkdecay._core.atom import Atom
from starkdecay._core.conditions import Conditions
from starkdecay._core.numbers import one_of, real_numbers, whole_number
from starkdecay._core.progress import meter, portion
from starkdecay._core.state import (
    MAX_N,
    Spherical,
    State,
    as_arrays,
    principal_number,
    state_columns,
)
from starkdecay._physics.classical import phase_curves
from starkdecay._physics.classical.actions import Actions
from starkdecay._physics.field.rates import MAX_FIELD_MANIFOLD_N, MAX_FIELD_N
from starkdecay._physics.regimes.lifetimes import blackbody_error
from starkdecay._physics.thresholds import NEGLIGIBLE
from starkdecay._tables.conditions import groups
from starkdecay._tables.inputs import States, StateTable

MAX_MAP_ROWS = 2_500_000


@public
def stark_map(
    states: States | int | Iterable[int] | None = None,
    fields: ArrayLike | None = None,
    m: Choice = None,
    method: str = "quantum",
    *,
    n: Choice = None,
    field: ArrayLike | None = None,
    atom: Atom | str | None = None,
    lifetimes: bool = False,
    temperature: float | str | None = None,
    steps: int = 50,
) -> pd.DataFrame:
    """Energies, dipoles and ionization rates, with a row for each state in each field.

    Parameters
    ----------
    states, n : int, iterable of int, State, DataFrame or path
        A shell, several shells, one state, or a table as for `lifetimes`, under either name.
    fields, field : float, str or a list of them, optional
        In V/cm, under either name. If a table has a column of fields, the default is each row's
        own. Otherwise it runs from 0 to where the highest shell starts to ionize classically.
    m : int or iterable of int, optional
        Which states of a shell to take. The default is every m >= 0.
    method : {"quantum", "classical"}
        "quantum" is exact, and follows a state until it dissolves. "classical" quantizes the
        exact actions, and its states do not ionize until they cease to exist.
    atom : str or Atom, optional
        As for `lifetime`.
    lifetimes : bool
        Whether to add each row's lifetime, up to n=200, or n=100 for a whole shell.
    temperature : float or str, optional
        In kelvin, for those lifetimes. It changes no other column.
    steps : int
        How many equal steps the default fields take.

    Returns
    -------
    DataFrame
        Up to 2.5 million rows. A table's other columns follow these:

        n, n1, n2, mu, m, field_V_per_cm
            The state and the field.
        energy_eV
            From the zero-field threshold.
        stark_shift_GHz
            From the Bohr level.
        dipole_debye
            -dE/dF.
        ionization_rate_per_s
            A rate below about 1e-8/s is given as 0.
        lifetime_s
            Only with `lifetimes`.

    Warns
    -----
    RangeWarning
        If a state has dissolved, so that its values are NaN, or if spin or relativity matters.

    Examples
    --------
    >>> table = sd.stark_map(n=6, m=4, field=[0, "10 kV/cm"])
    >>> table[["mu", "field_V_per_cm", "stark_shift_GHz"]].round(1)
       mu  field_V_per_cm  stark_shift_GHz
    0  -1             0.0              0.0
    1  -1         10000.0           -116.1
    2   1             0.0              0.0
    3   1         10000.0            114.2
    """
    check_method(method)
    subject, given = one_of(states=states, n=n), one_of(fields=fields, field=field)
    if lifetimes and method != "quantum":
        raise ValueError("lifetimes need the quantum method: drop lifetimes=True, or the method")
    name = "field" if fields is None else "fields"
    scan = None if given is None else real_numbers(name, given, "V/cm", most=MAX_MAP_ROWS)
    source, numbers = _chosen(subject, m, lifetimes)
    warm = {"temperature": temperature} if lifetimes else {}
    count = len(numbers[0])
    by_state = conditions_of(source, count, "stark_map", atom=atom, **warm, field=scan)
    atoms = set(by_state.get("atom", ["H_inf"]))
    if not lifetimes and temperature is not None:
        _check_cold(numbers[0], atoms, temperature)

    if (own := by_state.pop("field", None)) is not None:
        rows, each = Rows(*numbers, own), 1
    else:
        scan = _usual_fields(numbers[0], atoms, steps) if scan is None else scan
        rows, each = paired(*numbers, scan, MAX_MAP_ROWS), len(scan)
    values = np.full((4 + bool(lifetimes), count * each), np.nan)
    with meter(count) as advance:
        for setting, members in groups(by_state, count):
            part = (members[:, None] * each + np.arange(each)).ravel()
            conditions = Conditions.of(**{"atom": "H_inf", **setting})
            with portion(advance, len(members)):
                values[:, part] = map_values(take(rows, part), method, conditions, lifetimes)
    columns = {**state_columns(*rows[:3]), "field_V_per_cm": rows.field.copy()}
    table = pd.DataFrame(columns | dict(zip(COLUMNS, values, strict=False)), copy=False)
    defaults = {"atom": "H_inf"} | dict.fromkeys(warm, 0)
    table = with_labels(table, source, np.arange(count).repeat(each))
    return remember_rows(table, "stark_map", by_state, defaults, method=method)


def _chosen(
    subject: Any, m: Choice, lifetimes: bool
) -> tuple[StateTable | None, tuple[Ints, Ints, Ints]]:
    """The user's table if there is one, and n, n1 and m."""
    if subject is None:
        raise TypeError("stark_map needs n, a State or a table of states")
    most = MAX_FIELD_N if lifetimes else MAX_N
    work = "lifetimes in a map" if lifetimes else "stark_map"
    if not isinstance(subject, State | Spherical) and not is_table(subject):
        shells = chosen_shells(subject)
        principal_number(
            shells[-1], MAX_FIELD_MANIFOLD_N if lifetimes and m is None else most, work
        )
        return None, shell_rows(shells, m, MAX_MAP_ROWS)
    if m is not None:
        raise ValueError("m goes with a shell's n; a State has its own, and so has a table")
    if isinstance(subject, State):
        principal_number(subject.n, most, work)
        return None, as_arrays(subject)
    source = StateTable.of(subject)
    return source, source.stark(most, work)


def _check_cold(n: Ints, atoms: set[Atom | str], temperature: float | str) -> None:
    """Refuse a temperature that matters to the atoms, if the map has no column that shows it."""
    kt = max(Conditions.of(atom, temperature).kt for atom in atoms or ["H_inf"])
    if blackbody_error(int(n.max(initial=2)), kt) > NEGLIGIBLE:
        raise ValueError(
            "a temperature needs lifetimes=True, since it changes only the lifetimes: "
            "the ionization rate is that of the field alone"
        )


def _usual_fields(n: Ints, atoms: set[Atom | str], steps: int) -> Floats:
    """Equal steps from 0 to the classical threshold of the highest shell's most fragile state."""
    if not 1 <= (steps := whole_number("steps", steps)) < MAX_MAP_ROWS:
        raise ValueError(f"steps must be from 1 to {MAX_MAP_ROWS - 1:,}, not {steps}")
    unit = min((Conditions.of(atom).scales.field_v_per_cm for atom in atoms), default=1)
    end = unit * float(phase_curves.threshold(Actions.of(State(n.max(initial=1), 0, 0))))
    return np.linspace(0, float(f"{end:.2g}"), steps + 1)
