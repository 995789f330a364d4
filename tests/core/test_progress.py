"""Progress bars: they never fail a calculation, and the outermost one speaks for the call."""

import io
import os
import threading
import time

import numpy as np
import pandas as pd
import pytest
import tqdm

import starkdecay as sd
from starkdecay._core import progress


class Logger:
    def write(self, text):
        pass

    def flush(self):
        pass


class Terminal(io.StringIO):
    def isatty(self):
        return True


class OnlyIsatty:
    def isatty(self):
        return True


class Failing(Terminal):
    """It takes some writes, as a window does until it is closed."""

    def __init__(self, writes):
        super().__init__()
        self.writes = writes

    def write(self, text):
        self.writes -= 1
        if self.writes < 0:
            raise RuntimeError("the window has been closed")

    def flush(self):
        self.write("")


class OutStream:
    """It has the name of a notebook's stream, and nothing else."""


def closed():
    stream = io.StringIO()
    stream.close()
    return stream


STREAMS = {
    "none": lambda: None,
    "logger": Logger,
    "closed": closed,
    "only isatty": OnlyIsatty,
    "broken": lambda: Failing(0),
    "breaking": lambda: Failing(3),
    "notebook": OutStream,
}


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(progress, "_DELAY_S", 0)
    monkeypatch.setattr(progress, "_REDRAW_S", 0.001)


@pytest.fixture
def bars(monkeypatch):
    """Every bar that is opened, with its delay and the shares that it has passed through."""
    opened = []

    class Bar(tqdm.tqdm):
        def __init__(self, **options):
            super().__init__(**options | {"disable": False, "file": io.StringIO()})
            self.shares = []
            opened.append(self)

        def update(self, step):
            if step:
                super().update(step)
                self.shares.append(self.n / self.total)

    monkeypatch.setattr(tqdm, "tqdm", Bar)
    monkeypatch.setattr(progress, "_is_watched", lambda: True)
    return opened


@pytest.mark.parametrize("stream", STREAMS)
def test_no_stderr_fails_a_calculation(stream, monkeypatch):
    expected = sd.levels(3, atom="H", field=100)
    monkeypatch.setattr("sys.stderr", STREAMS[stream]())
    pd.testing.assert_frame_equal(sd.levels(3, atom="H", field=100), expected)


def test_a_stream_that_breaks_in_a_long_step_blocks_no_later_bar(monkeypatch):
    monkeypatch.setattr("sys.stderr", stream := Failing(2))
    deadline = time.monotonic() + 30
    with progress.meter(1):
        while stream.writes >= 0 and time.monotonic() < deadline:
            time.sleep(0.01)
    assert stream.writes < 0
    assert tqdm.tqdm.get_lock().locks[-1].acquire(timeout=5)
    tqdm.tqdm.get_lock().locks[-1].release()


@pytest.mark.parametrize("part", [(tqdm, "tqdm"), (threading.Thread, "start")])
def test_work_goes_on_if_no_bar_can_be_made(part, monkeypatch):
    monkeypatch.setattr("sys.stderr", Terminal())
    monkeypatch.setattr(tqdm.tqdm, "monitor_interval", 0)
    monkeypatch.setattr(*part, lambda *_, **__: 1 / 0)
    assert list(progress.track(range(3), "steps")) == [0, 1, 2]


def test_a_terminal_of_no_size_gets_a_bar(monkeypatch):
    screen, program = pytest.importorskip("pty").openpty()
    with os.fdopen(screen, "rb", buffering=0) as seen, os.fdopen(program, "w") as stream:
        monkeypatch.setattr("sys.stderr", stream)
        list(progress.track(range(3), "steps"))
        print(file=stream, flush=True)  # so that the read cannot block
        assert b"0%|" in seen.read(1000)


def test_an_error_of_the_work_passes_through_the_bar(bars):
    with (
        pytest.raises(KeyError),
        progress.meter(1) as advance,
        progress.portion(advance, 1),
    ):
        raise KeyError
    with progress.meter(2) as advance:
        advance(1)
    assert [bar.shares for bar in bars] == [[], [0.5]]


def test_a_meter_in_a_portion_advances_the_outer_bar(bars):
    with progress.meter(8) as advance:
        with progress.portion(advance, 4), progress.meter(10) as inner:
            inner(5)
            inner(500)
        with progress.portion(advance, 4), progress.meter(4) as inner:
            inner(1)
    assert [bar.shares for bar in bars] == [[0.25, 0.5, 0.625, 1]]


def test_an_inner_bar_waits_as_long_as_the_work_before_it(bars):
    with progress.meter(2):
        time.sleep(0.05)
        list(progress.track(range(3), "steps"))
    list(progress.track(range(3), "steps"))
    outer, inner, later = (bar.delay for bar in bars)
    assert outer == later == 0
    assert inner >= 0.05


@pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
@pytest.mark.parametrize(
    "call",
    [
        lambda: sd.manifold(6, field=[1e3, 2e3]),
        lambda: sd.branching(sd.State(6, 2, 1), field=1e3, temperature=300),
        lambda: sd.stark_map(5, [1e3, 5e5], lifetimes=True),
        lambda: sd.survival(sd.states(n=[2, 3]), [0, 1e-8], [1e4, 1e5]),
        lambda: sd.orbit(sd.State(6, 2, 1), [1e-13], field=1e3),
    ],
)
def test_the_outermost_bar_runs_to_its_end_in_small_steps(call, bars):
    call()
    shares = [0, *bars[0].shares]
    assert shares[-1] == pytest.approx(1)
    assert np.all((np.diff(shares) >= 0) & (np.diff(shares) < 0.5))
