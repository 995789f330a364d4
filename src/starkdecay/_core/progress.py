"""Progress bars for long work, on a terminal or in a notebook. TQDM_DISABLE=1 hides them.

A bar never fails a calculation: if stderr cannot take it, the work goes on without one.

The outermost bar estimates the whole call. A `meter` inside a `portion` of it advances that bar.
Any other loop inside a meter gets a second line only once it has taken as long as all the work
before it, which is when the outer estimate is of little use.
"""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

Advance: TypeAlias = Callable[[float], object]  # takes the size of a step that has been done

_Item = TypeVar("_Item")
_DELAY_S, _REDRAW_S = 0.5, 0.25
_USUAL_COLUMNS = 80
_METER_FORMAT = "{percentage:3.0f}%|{bar}| {elapsed} gone, about {remaining} left"
# When the outermost meter began, and what takes the shares of the portion that is under way.
_began: ContextVar[float | None] = ContextVar("began", default=None)
_portion: ContextVar[Advance | None] = ContextVar("portion", default=None)


def track(items: Iterable[_Item], unit: str) -> Iterable[_Item]:
    """Iterate, with a bar on stderr once the loop has run for half a second."""
    return _tracked(items, unit) if _is_watched() else items


@contextmanager
def meter(total: float) -> Iterator[Advance]:
    """The same bar for work in uneven steps. Yields a function that takes each step's size."""
    with ExitStack() as stack:
        if outer := _portion.get():
            advance: Advance = lambda step: outer(step / (total or 1))  # noqa: E731
        elif _is_watched():
            advance = stack.enter_context(_bar(total=total, bar_format=_METER_FORMAT))
        else:
            advance = _ignore
        stack.callback(_began.reset, _began.set(_began.get() or time.monotonic()))
        stack.callback(_portion.reset, _portion.set(None))
        yield _capped(advance, total)


@contextmanager
def portion(advance: Advance, size: float) -> Iterator[None]:
    """One step of a meter, of this size. A meter inside it advances the step as it goes."""
    within = _capped(advance, size)
    token = _portion.set(lambda share: within(share * size))
    try:
        yield
    finally:
        _portion.reset(token)
    within(size)


def _capped(advance: Advance, total: float) -> Advance:
    """Pass steps on until they add up to the total."""

    def capped(step: float) -> None:
        nonlocal total
        advance(step := min(step, total))
        total -= step

    return capped


def _ignore(_: float) -> None:
    """The `Advance` of work that nobody watches."""


def _tracked(items: Iterable[_Item], unit: str) -> Iterator[_Item]:
    with _bar(total=len(items) if isinstance(items, Sized) else None, unit=f" {unit}") as advance:
        for item in items:
            yield item
            advance(1)


@contextmanager
def _bar(**options: Any) -> Iterator[Advance]:
    """tqdm draws only on an update, so a thread keeps the bar alive through one long step."""

    def advance(step: float) -> None:
        with suppress(Exception):
            bar.update(min(step, bar.total - bar.n) if bar.total else step)

    def redraw() -> None:
        while not done.wait(_REDRAW_S):
            advance(0)

    now, done = time.monotonic(), threading.Event()
    options |= {"delay": max(_DELAY_S, now - (_began.get() or now)), "file": _Lenient(sys.stderr)}
    with ExitStack() as stack:
        with suppress(Exception):  # such as a bad TQDM_ variable, or a platform without threads
            from tqdm import tqdm

            bar = tqdm(miniters=0, leave=False, smoothing=0, ncols=_columns() - 1, **options)
            stack.callback(bar.close)
            (clock := threading.Thread(target=redraw, daemon=True)).start()
            stack.callback(clock.join)
            stack.callback(done.set)
        yield advance


class _Lenient:
    """A stream that drops what it cannot write. An error would leave tqdm's lock held for good."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> None:
        with suppress(Exception):
            self._stream.write(text)

    def flush(self) -> None:
        with suppress(Exception):
            self._stream.flush()


def _columns() -> int:
    """The width of stderr. A terminal in a container may give 0, on which tqdm draws nothing."""
    with suppress(Exception):
        return os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS
    return _USUAL_COLUMNS


def _is_watched() -> bool:
    """Whether stderr is a terminal or a notebook's. A logger or a GUI may put anything there."""
    try:
        return type(sys.stderr).__name__ == "OutStream" or bool(sys.stderr.isatty())
    except Exception:
        return False
