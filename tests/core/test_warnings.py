"""What the library says of its range, and of its progress."""

import io
import time
import warnings

import numpy as np
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._core import progress

LOW, RED, CIRCULAR = sd.State(2, 1, 0), sd.State(8, 0, 0), sd.State(30, 0, 29)
URANIUM = sd.Atom(92)
DECAY = [
    sd.lifetime,
    sd.lifetimes,
    sd.shell_rates,
    sd.branching,
    lambda state, field=None, **more: sd.lifetime(state, field=field and [field], **more),
    lambda state, **more: sd.manifold(state.n, m=state.m, **more),
]


def said(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(*arguments, **keywords)
    assert [(w.category, w.filename) for w in caught] in ([], [(sd.RangeWarning, __file__)])
    return str(caught[0].message) if caught else ""


@pytest.mark.parametrize("function", DECAY)
@pytest.mark.parametrize(
    ("state", "conditions", "reason"),
    [
        (LOW, {"atom": "H", "field": 10}, "fine structure"),
        (LOW, {"atom": "Ps"}, "annihilation"),
        (LOW, {"atom": URANIUM}, "relativity"),
        (CIRCULAR, {"atom": "Mu"}, "muon"),
        (RED, {"field": 1.2e5}, "the numbers include that"),
        (RED, {"field": 1e7}, "dissolved"),
        (RED, {"field": 1.2e5, "method": "midpoint"}, "the numbers leave that out"),
        (LOW, {}, ""),
        (LOW, {"field": 0}, ""),
        (LOW, {"atom": "Mu"}, ""),
        (RED, {"atom": "He+", "field": 1e4}, ""),
    ],
)
def test_every_function_of_decay_warns_once_or_not_at_all(function, state, conditions, reason):
    text = said(function, state, **conditions)
    assert reason in text
    assert bool(text) == bool(reason)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: sd.transitions(LOW, 1, atom=URANIUM), "relativity"),
        (lambda: sd.ionization_field(LOW, method="classical", atom=URANIUM), "relativity"),
        (lambda: sd.stark_map(2, 1e12, atom=URANIUM), "relativity"),
        (lambda: sd.orbit(LOW, [0], atom=URANIUM), "relativity"),
        (lambda: sd.transitions(LOW, 9, atom="H", field=10), "n=2, m=0 needs"),
        (lambda: sd.stark_map(2, [0, 10]), "10 V/cm is below"),
        (lambda: sd.stark_map(2, [0, 1e4], atom="H"), ""),
        (lambda: sd.manifold([2, 3], atom="Ps"), "singlet of n=3"),
        (lambda: sd.lifetime(sd.Spherical(2, 0), atom="H"), "two-photon"),
        (lambda: sd.spherical_lifetimes(2, atom="Mu"), "muon"),
        (lambda: sd.spherical_lifetimes(2), ""),
        (lambda: sd.lifetime(RED, field=[1e7, 1.2e5, 1e3]), "120000 V/cm, n=8, n1=0, m=0 ionizes"),
    ],
)
def test_other_questions_warn_too(call, reason):
    text = said(call)
    assert reason in text
    assert bool(text) == bool(reason)


@pytest.mark.parametrize(
    ("state", "method"), [(sd.State(201, 9, 1), "quantum"), (sd.State(99, 0, 0), "wkb")]
)
def test_out_of_reach_the_rates_are_field_free_and_the_shift_linear(state, method):
    with pytest.warns(sd.RangeWarning, match="those of zero field"):
        table = sd.lifetimes(state, method, field=[0.01, 0.02])
    close(table["lifetime_s"], sd.lifetime(state, method), 1e-12)
    linear = 1.5 * state.n * state.mu * 5.29177210544e-9 * np.array([0.01, 0.02])
    close(table["stark_shift_eV"], linear, 1e-9)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def terminal(monkeypatch):
    """Bars come at once. Call it in the test, since pytest swaps stderr after the fixtures."""
    monkeypatch.setattr(progress, "_DELAY_S", 0)
    monkeypatch.setattr(progress, "_REDRAW_S", 0.01)
    return lambda: monkeypatch.setattr("sys.stderr", screen := Terminal()) or screen


@pytest.mark.parametrize(
    "call", [lambda: sd.lifetimes(sd.states(3)), lambda: sd.orbit(LOW, [1e-15])]
)
def test_long_work_has_a_bar(call, terminal):
    screen = terminal()
    call()
    assert "%|" in screen.getvalue()


def test_a_bar_is_drawn_during_one_long_step(terminal, monkeypatch):
    monkeypatch.setattr(progress, "_DELAY_S", 0.05)
    screen, deadline = terminal(), time.monotonic() + 30
    with progress.meter(1):
        while not screen.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
        assert "0%|" in screen.getvalue()
