"""Progress bars for long loops. The library is silent; the command line turns them on."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")
_shown = ContextVar("progress_shown", default=False)


@contextmanager
def showing_progress() -> Iterator[None]:
    token = _shown.set(True)
    try:
        yield
    finally:
        _shown.reset(token)


def track(items: Iterable[_Item], unit: str) -> Iterable[_Item]:
    """Iterate, with a bar on a terminal's stderr once the loop has run for a second."""
    if not _shown.get():
        return items
    from tqdm import tqdm

    return tqdm(items, unit=f" {unit}", delay=1, leave=False, disable=None)
