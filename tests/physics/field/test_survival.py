"""Atoms in a field that changes."""

import warnings
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from helpers.support import close
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

import starkdecay as sd
from starkdecay._physics.field import ramp_rates, ramps

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
SHARES = ["initial", "ionized", "radiated"]
STATE = sd.State(6, 1, 0)  # it radiates 1e7 times a second, and ionizes as fast in 370 kV/cm


@pytest.fixture(scope="module")
def rates():
    """Splines through the rates of single calls."""
    fields = np.linspace(250e3, 450e3, 101)
    ionization = sd.stark_map(STATE, fields)["ionization_rate_per_s"].to_numpy()
    totals = np.array([1 / sd.lifetime(STATE, field=field) for field in fields[::20]])
    return CubicSpline(fields, np.log(ionization)), CubicSpline(
        fields[::20], totals - ionization[::20]
    )


@pytest.mark.parametrize(
    ("nanoseconds", "kilovolts"),
    [
        ([0, 100], [250, 450]),
        ([0, 1], [250, 450]),
        ([0, 1e5], [380, 250]),
        ([0, 30, 60], [250, 400, 250]),
        ([5, 6, 50, 51, 500], [250, 370, 370, 330, 420]),
    ],
    ids=["rising", "fast", "falling slowly", "pulse", "held"],
)
def test_an_integration_of_single_lifetimes_agrees(rates, nanoseconds, kilovolts):
    def slopes(time, shares):
        field = 1e3 * np.interp(time, nanoseconds, kilovolts)
        out = np.array([np.exp(rates[0](field)), rates[1](field)]) * 1e-9 * shares[0]
        return [-out.sum(), *out]

    expected = [[1, 0, 0]]
    for leg in pairwise(nanoseconds):
        expected.append(
            solve_ivp(slopes, leg, expected[-1], "LSODA", rtol=1e-9, atol=1e-11).y[:, -1]
        )
    ramp = sd.survival(STATE, np.multiply(nanoseconds, 1e-9), np.multiply(kilovolts, 1e3))
    close(ramp[SHARES], expected, 0, 3e-5)
    assert min(expected[-1][1:]) > 5e-4


@pytest.mark.parametrize(
    ("seconds", "fields"), [(1e-7, [0, 4.5e5]), (1e-5, [3.7e5, 2.5e5])], ids=["rates", "steps"]
)
def test_stricter_settings_move_a_share_by_a_tenth_of_its_accuracy(seconds, fields, monkeypatch):
    usual = sd.survival(STATE, [0, seconds], fields)
    monkeypatch.setattr(ramp_rates, "_TOLERANCE", 1e-7)
    monkeypatch.setattr(ramps, "_STEP_ERROR", 1e-9)
    close(usual[SHARES], sd.survival(STATE, [0, seconds], fields)[SHARES], 0, 1e-5)


def test_a_held_field_gives_the_lifetime_of_any_atom_at_any_temperature():
    state, conditions = sd.State(9, 2, -1), {"atom": "Ps", "temperature": 600}
    field = sd.ionization_field(state, 3e5, atom="Ps")
    lifetime, times = sd.lifetime(state, field=field, **conditions), np.array([0, 1e-6, 1.0])
    ramp = sd.survival(state, times, field=field, **conditions)
    close(ramp["initial"], np.exp(-times / lifetime), 0, 1e-5)
    close(ramp["ionized"], 3e5 * lifetime * (1 - ramp["initial"]), 0, 1e-5)
    assert ramp.attrs["atom"] == "Ps" and ramp.attrs["temperature_K"] == 600


def test_a_mixture_is_the_mean_of_its_states_on_any_grid():
    table = pd.DataFrame({"n": [5, 5, 5, 4], "n1": [0, 0, 4, 1], "m": [1, -1, 0, 2]})
    weight, ends = np.array([1, 2, 3, 4]), ([0, 2e-8], [1e5, 4e6])
    each = [sd.survival(sd.State(*row), *ends)[SHARES] for row in table.to_numpy()[1:]]
    fine = sd.survival(table.assign(weight=weight), *(np.linspace(*pair, 500) for pair in ends))
    close(fine[SHARES].iloc[[0, -1]], np.average(each, 0, [3, 3, 4]), 0, 3e-5)
    close(fine[SHARES].sum(axis=1), 1, 1e-12)
    assert np.all(np.diff(fine[["ionized", "radiated"]], axis=0) >= 0)


def test_batches_give_the_shares_of_the_whole(monkeypatch):
    ramp = (sd.states(n=5), np.linspace(0, 2e-8, 5), np.linspace(1e5, 2e6, 5))
    whole, sizes, fates = sd.survival(*ramp), [], ramps.fates
    monkeypatch.setattr(ramps, "_POINTS_PER_BATCH", 1000)
    monkeypatch.setattr(
        ramps, "fates", lambda *given: sizes.append(given[0].m.size) or fates(*given)
    )
    close(sd.survival(*ramp)[SHARES], whole[SHARES], 0, 3e-5)
    assert sum(sizes) == 15 and len(sizes) > 1


def test_a_dissolved_state_counts_as_ionized():
    lost = sd.manifold(6, field=9e5, m=0)["lifetime_s"].isna().mean()
    shell = sd.states(n=6, m=0)
    assert 0 < lost < 1
    close(sd.survival(shell, [0], [9e5])["ionized"], lost, 1e-12)
    step = sd.survival(shell, [0, 0, 0], [1e5, 9e5, 1e5])
    close(step["ionized"], [0, lost, lost], 1e-12)
    close(sd.survival(shell, [0, 1], 1e300)[SHARES], [[0, 1, 0]] * 2, 1e-12)


def test_the_ground_state_outlasts_any_weak_field():
    close(sd.survival(sd.State(1, 0, 0), [0, 1e9], [0, 1e4])[SHARES], [[1, 0, 0]] * 2, 0)


def test_a_ramp_through_too_weak_a_field_warns():
    state = sd.State(10, 3, 1)
    with pytest.warns(sd.RangeWarning, match="passes through 0 V/cm.*labels"):
        sd.survival(state, [0, 1e-6, 2e-6], [1000, 0, 1000], atom="H")
    with warnings.catch_warnings(action="error"):
        sd.survival(state, [0, "1 us"], ["1 kV/cm", "5 kV/cm"], atom="H")
        close(
            sd.survival(state, [0, 1e-6], 0)["initial"][1], np.exp(-1e-6 / sd.lifetime(state)), 1e-6
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((STATE, [0, 2, 1], 5), "1 s follows 2 s"),
        ((STATE, [0, 1, 2], [5, 6]), "one field for each time"),
        ((STATE, [0, 1], [5, -6]), "fields must be 0 or more"),
        ((STATE, [0, np.nan], 5), "times_s"),
        ((STATE, range(100_001), 5), "100,000"),
        ((STATE, range(100_000), [0, 4e5] * 50_000), "too often"),
        ((sd.State(201, 0, 0), [0, 1], 5), "n=200"),
        ((sd.Spherical(3, 1), [0, 1], 5), "Stark states"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        sd.survival(*arguments)
