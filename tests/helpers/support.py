"""What several test files share."""

from pathlib import Path

import numpy as np
from hypothesis import strategies as st

import starkdecay as sd

ROOT = Path(__file__).parents[2]


def close(actual, expected, rel, floor=0.0):
    """A relative comparison with no hidden absolute tolerance, and no pass for NaN."""
    np.testing.assert_allclose(actual, expected, rtol=rel, atol=floor, equal_nan=False)


def assert_refused(outcome, message):
    """A command's status, stdout and stderr are those of a refusal: 2, nothing, and one line."""
    status, text, errors = outcome
    assert (status, text, errors.count("\n")) == (2, "", 1), outcome
    assert message in errors, errors


def rates(state, method="quantum", **options):
    return sd.shell_rates(state, method, **options)["rate_per_s"].to_numpy()


def whole_shell(n):
    return [sd.State(n, n1, m) for m in range(1 - n, n) for n1 in range(n - abs(m))]


def landmarks(n):
    """Extreme, central and circular states, and one with no symmetry."""
    return [
        sd.State(n, 0, 0),
        sd.State(n, (n - 1) // 2, 0),
        sd.State(n, (n - 2) // 2, 1),
        sd.State(n, n // 7, -(n // 10)),
        sd.State(n, 0, n - 1),
    ]


@st.composite
def states(draw, largest=40):
    n = draw(st.integers(2, largest))
    m = draw(st.integers(1 - n, n - 1))
    return sd.State(n, draw(st.integers(0, n - abs(m) - 1)), m)
