"""Quantum numbers: single states, whole shells, and the gaps between shells."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from starkdecay._core.arrays import Floats, Ints, Whole
from starkdecay._core.numbers import one_of, whole_number

MAX_N = 2000


def principal_number(value: object, limit: int = MAX_N, work: str = "starkdecay") -> int:
    """Return `value` as a principal quantum number that `work` can handle."""
    n = whole_number("n", value)
    if n < 1:
        raise ValueError(f"n must be from 1 to {limit}, not {n}")
    if n > limit:
        raise ValueError(f"n={n} is past the limit of {work}, which is n={limit}")
    return n


def _azimuthal_number(n: int, value: object) -> int:
    m = whole_number("m", value)
    if abs(m) >= n:
        raise ValueError(f"m must be from {1 - n} to {n - 1} for n={n}, not {m}")
    return m


@dataclass(frozen=True)
class State:
    """A hydrogenic Stark state, with n = n1 + n2 + abs(m) + 1.

    Parameters
    ----------
    n : int
        The principal quantum number, from 1 to 2000.
    n1 : int
        The first parabolic quantum number, from 0 to n - abs(m) - 1.
    m : int
        The orbital angular momentum along the field, in units of ħ.

    Raises
    ------
    ValueError
        If no such state exists.

    Examples
    --------
    >>> state = sd.State(n=20, n1=4, m=1)
    >>> state.n2, state.mu
    (14, -10)
    >>> state == sd.State.from_mu(n=20, k=-10, m=1)
    True
    """

    __module__ = "starkdecay"  # pickles then name the public path
    n: int
    n1: int
    m: int

    def __post_init__(self) -> None:
        n = principal_number(self.n)
        m = _azimuthal_number(n, self.m)
        n1 = whole_number("n1", self.n1)
        if not 0 <= n1 < n - abs(m):
            raise ValueError(f"n1 must be from 0 to {n - abs(m) - 1} for n={n}, m={m}, not {n1}")
        for name, value in (("n", n), ("n1", n1), ("m", m)):
            object.__setattr__(self, name, value)

    @classmethod
    def from_mu(
        cls, n: int, mu: int | None = None, m: int | None = None, *, k: int | None = None
    ) -> Self:
        """The state with a given electric quantum number.

        Parameters
        ----------
        n, m : int
            As for `State`.
        mu, k : int
            n1 - n2, under either name. It runs from -(n - abs(m) - 1) upward in steps of 2.

        Returns
        -------
        State

        Examples
        --------
        >>> sd.State.from_mu(30, 20, 1)
        State(n=30, n1=24, m=1)
        """
        name, given = "mu" if k is None else "k", one_of(mu=mu, k=k)
        if given is None or m is None:
            raise TypeError("from_mu needs n, mu (or k) and m")
        n = principal_number(n)
        m = _azimuthal_number(n, m)
        mu = whole_number(name, given)
        top = n - abs(m) - 1
        if abs(mu) > top or (top + mu) % 2:
            raise ValueError(
                f"{name} must be from {-top} to {top} in steps of 2 for n={n}, m={m}, not {mu}"
            )
        return cls(n, (top + mu) // 2, m)

    @property
    def n2(self) -> int:
        """The second parabolic quantum number."""
        return self.n - abs(self.m) - 1 - self.n1

    @property
    def mu(self) -> int:
        """The electric quantum number n1 - n2. States with mu > 0 rise in a field."""
        return self.n1 - self.n2

    @property
    def k(self) -> int:
        """Another name for `mu`."""
        return self.mu


@dataclass(frozen=True)
class Spherical:
    """A field-free state (n, l, m), or the whole level (n, l).

    Parameters
    ----------
    n : int
        The principal quantum number, from 1 to 2000.
    l : int
        The orbital quantum number, from 0 to n - 1.
    m : int, optional
        From -l to l. Without it, every m has an equal share.

    Raises
    ------
    ValueError
        If no such state exists.

    Examples
    --------
    >>> print(f"{sd.lifetime(sd.Spherical(2, 1), atom='H'):.4g} s")
    1.596e-09 s
    """

    __module__ = "starkdecay"
    n: int
    l: int
    m: int | None = None

    def __post_init__(self) -> None:
        n, l = principal_number(self.n), whole_number("l", self.l)
        if not 0 <= l < n:
            raise ValueError(f"l must be from 0 to {n - 1} for n={n}, not {l}")
        m = None if self.m is None else whole_number("m", self.m)
        if m is not None and abs(m) > l:
            raise ValueError(f"m must be from {-l} to {l} for l={l}, not {m}")
        for name, value in (("n", n), ("l", l), ("m", m)):
            object.__setattr__(self, name, value)


def shell_states(n: int) -> tuple[Ints, Ints]:
    """n1 and m of every state of a shell with m >= 0, ordered by m and then by n1."""
    m, n1 = np.nonzero(np.add.outer(np.arange(n), np.arange(n)) < n)
    return n1, m


def unfold_shell(half: Floats) -> Floats:
    """Spread a table [m, n1], filled where n1 <= n2, over `shell_states` by mu -> -mu."""
    n = len(half)
    n1, m = shell_states(n)
    return half[m, np.minimum(n1, n - 1 - m - n1)]


def transition_frequency(n: Whole, n_final: Whole) -> Floats:
    """The gap between two shells, in hartree, without cancellation between neighbours."""
    return np.abs((n - n_final) * (n + n_final)) / (2.0 * (n * n_final) ** 2)


def require_state(value: object, *, or_spherical: bool = False) -> None:
    if not isinstance(value, State | Spherical if or_spherical else State):
        kinds = "a State, such as State(n=20, n1=4, m=1)," + " or a Spherical," * or_spherical
        given = (
            "a table, which `lifetimes` takes" if hasattr(value, "columns") else f"{value!r:.80}"
        )
        raise TypeError(f"expected {kinds} not {given}")


def as_arrays(state: State) -> tuple[Ints, Ints, Ints]:
    """n, n1 and m, as a table of one row has them."""
    return np.array([state.n]), np.array([state.n1]), np.array([state.m])


def described(state: State | Spherical) -> str:
    """Its quantum numbers, for a heading."""
    return ", ".join(f"{name}={value}" for name, value in quantum_numbers(state).items())


def quantum_numbers(state: State | Spherical) -> dict[str, int]:
    names = ("n", "n1", "n2", "mu", "m") if isinstance(state, State) else ("n", "l", "m")
    return {name: value for name in names if (value := getattr(state, name)) is not None}


def state_columns(n: Whole, n1: Ints, m: Ints) -> dict[str, Ints]:
    """The columns that name states in a table."""
    n2 = n - np.abs(m) - 1 - n1
    return {"n": n + np.zeros_like(n1), "n1": n1, "n2": n2, "mu": n1 - n2, "m": m}
