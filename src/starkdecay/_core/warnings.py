"""The library's warnings. The command line prints each line of one as a line of its own."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import FrameType

_PACKAGE = str(Path(__file__).parents[1])
_MOST_REASONS = 5
_reasons: ContextVar[dict[str, None] | None] = ContextVar("reasons", default=None)


class RangeWarning(UserWarning):
    """A number lies outside the range of the model that gave it.

    A call gives at most one, with a line for each reason. The paper's own limit, the atom
    ``"H_inf"`` in no field, gives none. Nor does a field or a temperature too small to matter add
    one.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=sd.RangeWarning):
    ...     print(f"{sd.lifetime(sd.State(30, 0, 29), atom='Mu'):.2g} s")
    0.0022 s
    """

    __module__ = "starkdecay"


def warn(message: str, category: type[UserWarning] = UserWarning) -> None:
    """Issue a warning that points at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = outermost = 1
    while frame:
        if frame.f_code.co_filename.startswith(_PACKAGE):
            outermost = level
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=outermost + 1)


def warn_of_range(reason: str | None) -> None:
    """Add a reason, if there is one, to the call's one RangeWarning."""
    with one_range_warning() as reasons:
        if reason:
            reasons[reason] = None


@contextmanager
def one_range_warning() -> Iterator[dict[str, None]]:
    """Gather the distinct reasons of a block, and issue them as the outermost such block ends."""
    if (outer := _reasons.get()) is not None:
        yield outer
        return
    reasons: dict[str, None] = {}
    token = _reasons.set(reasons)
    try:
        yield reasons
    finally:
        _reasons.reset(token)
    lines = list(reasons)
    if (more := len(lines) - _MOST_REASONS) > 1:
        lines[_MOST_REASONS:] = [f"{more:,} more warnings like these are left out"]
    if lines:
        warn("\n".join(lines), RangeWarning)
