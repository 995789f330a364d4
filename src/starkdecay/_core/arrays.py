"""Names for the array types used throughout, and records of arrays."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.int64]
Complexes: TypeAlias = NDArray[np.complex128]
Numbers: TypeAlias = NDArray[Any]  # real or complex
Real: TypeAlias = float | Floats
Whole: TypeAlias = int | Ints

_Record = TypeVar("_Record", bound=tuple[Any, ...])


def take(record: _Record, chosen: Any) -> _Record:
    """The same entries of each array in a named tuple."""
    return type(record)(*(column[chosen] for column in record))


def grouped(keys: Numbers) -> list[Ints]:
    """The positions of the entries that share a key, for each key in rising order."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []
