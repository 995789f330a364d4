"""The public function that lists states."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from starkdecay._api.boundary import public
from starkdecay._core.arrays import Ints
from starkdecay._core.attributes import remember
from starkdecay._core.heading import shells_text
from starkdecay._core.numbers import is_list, one_of, whole_number
from starkdecay._core.state import MAX_N, State, principal_number, shell_states, state_columns

MAX_STATES = 5_000_000  # the largest shell has 4 million
Choice: TypeAlias = int | Iterable[int] | None


@public
def states(
    n: Choice = None, *, mu: Choice = None, k: Choice = None, m: Choice = None
) -> pd.DataFrame:
    """Every Stark state that exists with these quantum numbers.

    Each is one whole number, or several in a range or a list. One that is left out takes all
    its values, so ``states(n=30)`` is the 900 states of that shell, with both signs of m.

    Parameters
    ----------
    n : int or iterable of int, optional
        The principal quantum number, up to 2000.
    mu, k : int or iterable of int, optional
        The electric quantum number n1 - n2, under either name.
    m : int or iterable of int, optional
        The azimuthal quantum number.

    Returns
    -------
    DataFrame
        The columns n, n1, n2, mu and m, ordered by n, m and mu. There may be 5 million rows.

    Examples
    --------
    >>> sd.states(n=range(2, 5), k=0, m=[0, 1])
       n  n1  n2  mu  m
    0  2   0   0   0  1
    1  3   1   1   0  0
    2  4   1   1   0  1
    """
    shells, mu = _values("n", range(1, MAX_N + 1) if n is None else n), one_of(mu=mu, k=k)
    every = np.arange(1 - MAX_N, MAX_N)
    mus, ms = every if mu is None else _values("mu", mu), every if m is None else _values("m", m)

    # A pair (n, m) allows mu from -top to top in steps of 2, which is a run of this list.
    even_then_odd = np.concatenate([mus[mus % 2 == 0], mus[mus % 2 == 1]])
    keys = even_then_odd + 4 * MAX_N * (even_then_odd % 2)
    shell, which_m = np.nonzero(np.abs(ms) < shells[:, None])
    top = shells[shell] - np.abs(ms[which_m]) - 1
    first = np.searchsorted(keys, 4 * MAX_N * (top % 2) - top)
    count = np.searchsorted(keys, 4 * MAX_N * (top % 2) + top, side="right") - first
    if (total := int(count.sum())) > MAX_STATES:
        raise ValueError(
            f"{total:,} states are past the limit of {MAX_STATES:,}: narrow n, mu or m"
        )

    pair = np.repeat(np.arange(len(count)), count)
    place = np.arange(total) + (first + count - np.cumsum(count))[pair]
    n1 = (top[pair] + even_then_odd[place]) // 2
    columns = state_columns(shells[shell][pair], n1, ms[which_m][pair])
    return remember(pd.DataFrame(columns, copy=False), "states")


def chosen_shells(n: object) -> list[int]:
    """One n, or several in rising order."""
    if not (shells := _values("n", n).tolist()):
        raise ValueError("n must name at least one shell")
    return shells


def shell_rows(shells: list[int], m: Choice, most: int = MAX_STATES) -> tuple[Ints, Ints, Ints]:
    """n, n1 and m of the states of these shells with this m, or with every m >= 0."""
    if m is None:
        if (total := sum(n * (n + 1) // 2 for n in shells)) > most:
            raise ValueError(f"{total:,} states are past the limit of {most:,}: narrow n or m")
        parts = [(np.full(n * (n + 1) // 2, n), *shell_states(n)) for n in shells]
        n, n1, order = (np.concatenate(column) for column in zip(*parts, strict=True))
        return n, n1, order
    table = states(shells, m=m if is_list(m) else State(shells[-1], 0, m).m)  # type: ignore[arg-type]
    if table.empty:
        raise ValueError(f"no state of {shells_text(shells)} has such an m")
    return table["n"].to_numpy(), table["n1"].to_numpy(), table["m"].to_numpy()


def _values(name: str, choice: object) -> Ints:
    """The distinct values, in order. An n must be within the limit; others need not exist."""
    items: Iterable[object]
    if isinstance(choice, range) and choice[4 * MAX_N :]:  # too long to walk through
        ends = [choice[0], choice[-1]]
        items = ends + [value for value in range(-MAX_N, MAX_N + 1) if value in choice]
    elif np.iterable(choice) and not isinstance(choice, str | bytes):
        items = choice
    else:
        items = [choice]
    distinct = {
        principal_number(item) if name == "n" else whole_number(name, item) for item in items
    }
    return np.array(sorted(value for value in distinct if abs(value) <= MAX_N), dtype=np.int64)
