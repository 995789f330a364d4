"""The dipole lines from one spinless state to another, or to every Stark state of a shell.

The selection rules are m' - m = 0 or ±1, and between spherical states l' - l = ±1. In no field the
dipoles are Gordon's, from quantum/. In a field they join the exact resonances of field/.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

from starkdecay._core.arrays import Floats, Ints
from starkdecay._core.conditions import Conditions
from starkdecay._core.state import (
    Spherical,
    State,
    state_columns,
    transition_frequency,
)
from starkdecay._physics.field import dipoles
from starkdecay._physics.quantum import lines, parabolic
from starkdecay._physics.regimes.lifetimes import for_lines

End: TypeAlias = State | Spherical | int
_LARGEST_LEVEL_L = 100  # 1.2 million lines to n=2000


class DipoleLines(NamedTuple):
    """Lines of the paper's atom, in atomic units."""

    final: dict[str, Ints]  # the quantum numbers
    gained_m: Ints | None  # by the atom, from the initial state to the final
    upward: NDArray[np.bool_]
    frequency: Floats
    dipole: Floats


def lines_between(initial: State | Spherical, final: End, conditions: Conditions) -> DipoleLines:
    """The allowed lines. A field that the dipoles can do without still shifts the Stark states."""
    solved = for_lines([initial, final], conditions).model
    if solved.field and isinstance(initial, State) and not isinstance(final, Spherical):
        return _in_field(initial, final, solved.field)
    if is_level(initial) and is_level(final):
        return _between_levels(initial, final)
    return _between_states(initial, final, conditions.field)


def is_level(end: End) -> TypeGuard[Spherical]:
    """Whether the end is a whole level (n, l), with every m."""
    return isinstance(end, Spherical) and end.m is None


def _in_field(initial: State, final: State | int, field: float) -> DipoleLines:
    """Between the exact states. A line to or from one that has dissolved is NaN.

    The dipoles are computed from the higher shell's side, where they keep the most digits.
    """
    n = final if isinstance(final, int) else final.n
    n1, m = _stark_ends(initial, final, n)

    gained, squared = np.full((2, len(m)), np.nan)
    own_n1, own_m = np.array([initial.n1]), np.array([abs(initial.m)])
    if n <= initial.n:
        for block in dipoles.lines(initial.n, own_n1, own_m, field, np.array([n])):
            rows = np.abs(m) == block.order
            gained[rows] = -block.frequency[0, n1[rows]]
            squared[rows] = block.squared_dipole[0, n1[rows]]
    elif len(m):
        for block in dipoles.lines(n, n1, np.abs(m), field, np.array([initial.n])):
            if block.order == abs(initial.m):
                gained[block.initial] = block.frequency[:, initial.n1]
                squared[block.initial] = block.squared_dipole[:, initial.n1]

    lost = np.isnan(gained)
    upward = np.where(lost, n > initial.n, gained > 0)
    dipole = np.sqrt(np.where(lost, np.nan, squared))
    return DipoleLines(state_columns(n, n1, m), m - initial.m, upward, np.abs(gained), dipole)


def _stark_ends(initial: State, final: State | int, n: int) -> tuple[Ints, Ints]:
    """n1 and m of the states of `final`, in the shell n, that a line from `initial` may reach."""
    orders = initial.m + np.arange(-1, 2)
    slot, n1 = np.nonzero(np.arange(n) < n - np.abs(orders)[:, None])
    m = orders[slot]
    wanted = (n != initial.n) | (n1 != initial.n1) | (m != initial.m)
    if isinstance(final, State):
        wanted &= (n1 == final.n1) & (m == final.m)
    return n1[wanted], m[wanted]


def _between_levels(initial: Spherical, final: Spherical) -> DipoleLines:
    """One line, with d^2 = R^2 max(l, l') / (2 l + 1) for the upper level's l."""
    upward = (final.n, final.l) > (initial.n, initial.l)
    sizes = []
    if abs(initial.l - final.l) == 1:
        radial = lines.radial_integral(initial.n, initial.l, final.n, final.l)
        upper = final if upward else initial
        sizes.append(abs(radial) * math.sqrt(max(initial.l, final.l) / (2 * upper.l + 1)))
    each = np.ones(len(sizes), dtype=np.int64)
    frequency = transition_frequency(initial.n, final.n * each)
    numbers = {"n": final.n * each, "l": final.l * each}
    return DipoleLines(numbers, None, upward * each > 0, frequency, np.array(sizes))


def _between_states(initial: State | Spherical, final: End, field: float) -> DipoleLines:
    """With the dipoles of zero field, and the linear Stark shift of each end that has one."""
    n_final = final if isinstance(final, int) else final.n
    if is_level(initial) and isinstance(final, int) and initial.l > _LARGEST_LEVEL_L:
        raise ValueError(
            f"l={initial.l} is past the limit for a whole level's lines to a shell, which is "
            f"l={_LARGEST_LEVEL_L}: give m"
        )
    rows = np.array(list(_rows(initial, final, n_final))).reshape(-1, 4)
    m, m_final, which = rows[:, :3].T.astype(np.int64)
    dipole, shell = np.abs(rows[:, 3]), np.full(len(rows), n_final)
    if isinstance(final, Spherical):
        numbers = {"n": shell, "l": which, "m": m_final}
    else:
        numbers = state_columns(n_final, which, m_final)

    upward = shell > initial.n if n_final != initial.n else _upward_within_shell(initial, numbers)
    if is_level(initial) and n_final < initial.n:
        dipole /= math.sqrt(2 * initial.l + 1)
    own_mu = initial.mu if isinstance(initial, State) else 0
    shift = 1.5 * field * (n_final * numbers.get("mu", 0) - initial.n * own_mu)
    frequency = np.abs(transition_frequency(initial.n, shell) + np.where(upward, shift, -shift))
    return DipoleLines(numbers, m_final - m, upward, frequency, dipole)


def _upward_within_shell(initial: State | Spherical, final: dict[str, Ints]) -> NDArray[np.bool_]:
    """The upper state is that of larger mu, or of larger l, or else the Stark state."""
    if isinstance(initial, State) and "mu" in final:
        return final["mu"] > initial.mu  # as in the weakest field
    if isinstance(initial, Spherical) and "l" in final:
        return final["l"] > initial.l
    return np.full(len(final["n"]), "mu" in final)


def _rows(initial: State | Spherical, final: End, n: int) -> Iterator[tuple[int, int, int, float]]:
    """m, m', the final l or n1, and the dipole, of each line into the shell n."""
    wanted = range(1 - n, n) if isinstance(final, int) else _m_values(final)
    for m in _m_values(initial):
        for m_final in (value for value in (m - 1, m, m + 1) if value in wanted):
            if isinstance(final, Spherical):
                reached = _to_spherical(initial, m, final, m_final)
            else:
                reached = _to_stark(initial, m, n, m_final)
            for which, dipole in reached.items():
                if not isinstance(final, State) or which == final.n1:
                    yield m, m_final, which, dipole


def _m_values(state: State | Spherical) -> range:
    if isinstance(state, State):
        return range(state.m, state.m + 1)
    return range(-state.l, state.l + 1) if state.m is None else range(state.m, state.m + 1)


def _to_spherical(
    initial: State | Spherical, m: int, final: Spherical, m_final: int
) -> dict[int, float]:
    """The dipole from this m of `initial`, keyed by the final l. It is empty if forbidden."""
    if isinstance(initial, State):
        back = _to_stark(final, m_final, initial.n, m)
        return {final.l: back[initial.n1]} if back else {}
    if abs(initial.l - final.l) != 1:
        return {}
    radial = lines.radial_integral(initial.n, initial.l, final.n, final.l)
    return {final.l: radial * lines.angular_integral(initial.l, m, final.l, m_final)}


def _to_stark(initial: State | Spherical, m: int, n: int, m_final: int) -> dict[int, float]:
    """The dipole to each n1 of the shell n, with this final m, that has a line."""
    if isinstance(initial, Spherical):
        if not lines.reachable_l(initial.l, n, m_final):
            return {}
        return dict(enumerate(lines.spherical_to_stark(initial.n, initial.l, m, n, m_final)))
    if n == initial.n:
        return {n1: size for n1, size in enumerate(lines.within_shell(initial, m_final)) if size}
    squares = parabolic.squared_dipoles(initial.n, initial.n1, abs(m), np.array([n]))
    return dict(enumerate(np.sqrt(squares[abs(m_final) - abs(m) + 1, : n - abs(m_final), 0])))
