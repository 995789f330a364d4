"""One state, or a few, in many fields."""

import numpy as np
import pandas as pd
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._physics.field import blackbody, dipoles, scans
from starkdecay._physics.field.curves import Curves, refine

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def test_many_fields_give_the_single_calls_from_few(monkeypatch):
    state, random = sd.State(3, 1, 1), np.random.default_rng(0)
    fields = np.concatenate([random.uniform(0, 3e7, 15_000), np.geomspace(1e-3, 3e7, 5000), [0]])
    calls, exact = [], scans.photon_rates
    monkeypatch.setattr(scans, "photon_rates", lambda *given: calls.append(1) or exact(*given))
    interpolated = sd.lifetime(state, field=fields, temperature=3000)
    assert len(calls) < 50

    order = np.argsort(fields)
    last = np.count_nonzero(np.isfinite(interpolated)) - 1
    rows = order[np.append(np.linspace(0, last, 8).astype(int), last + 1)]
    single = [sd.lifetime(state, field=field, temperature=3000) for field in fields[rows]]
    close(interpolated[rows[:-1]], single[:-1], 1e-6)
    assert np.isnan(single[-1]) and np.isnan(interpolated[order[last + 1 :]]).all()


def test_the_states_of_a_map_share_their_exact_fields(monkeypatch):
    fields, calls, exact = np.linspace(0, 2e5, 300), [], scans.photon_rates
    monkeypatch.setattr(scans, "photon_rates", lambda *given: calls.append(1) or exact(*given))
    table = sd.manifold(5, field=fields)
    assert len(calls) < 20
    columns = ["lifetime_s", "stark_shift_GHz"]
    there = table[table["field_V_per_cm"] == fields[101]]
    close(there[columns], sd.manifold(5, field=fields[101])[columns], 1e-6)


def test_batches_and_blocks_give_the_rows_of_the_whole(monkeypatch):
    """Some of the states dissolve, and the batches part some states' fields between them."""
    asked = {"field": np.linspace(0, 5e6, 3), "temperature": 5000}
    whole, sizes, batch = sd.manifold(4, **asked), [], scans._batch
    monkeypatch.setattr(scans, "_POINTS_PER_BATCH", 8)
    monkeypatch.setattr(scans, "_batch", lambda *given: sizes.append(given[1]) or batch(*given))
    monkeypatch.setattr(dipoles, "_FINAL_STATES_PER_BLOCK", 4)
    monkeypatch.setattr(dipoles, "_RESONANCES_PER_BATCH", 20)
    monkeypatch.setattr(dipoles, "_MOST_OVERLAPS", 3000)
    monkeypatch.setattr(blackbody, "_STATES_PER_BATCH", 2)
    parted = sd.manifold(4, **asked)
    assert whole["lifetime_s"].isna().any() and max(len(size.field) for size in sizes) <= 8
    pd.testing.assert_frame_equal(parted, whole, rtol=1e-7, atol=0)


def test_the_error_check_finds_steps_kinks_and_edges():
    x = np.tile(np.linspace(0, 1, 5000), 2)
    curve = np.repeat([0, 1], 5000)
    stepped = np.sin(3 * x) + 1e-5 * (x > 0.3137) + 1e-2 * np.abs(x - 0.77)
    exact = np.where(
        curve, np.select([x < 0.1, x > 0.9], [-np.inf, np.nan], 1 / (x + 0.01)), stepped
    )
    used = []
    (interpolated,) = refine(
        [Curves(10)],
        curve,
        x,
        lambda rows: used.extend(rows) or [exact[rows]],
        lambda estimate: estimate.error > 2e-8,
    )
    np.testing.assert_allclose(interpolated, exact, rtol=0, atol=1e-6)
    assert len(used) < 400
