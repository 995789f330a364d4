"""A shell too large for tilted fields is answered where the tilt hardly matters."""

import re

import numpy as np
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._physics.levels import limits

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def lower_the_limit(monkeypatch):
    """So that small shells, whose tilted solution is known, take the path of large ones."""
    return lambda: monkeypatch.setattr(limits, "MAX_TILTED_N", 2)


@pytest.mark.parametrize(
    ("plain", "added"),
    [
        ({"magnetic_field": 0.2}, {"field": 1e-9, "angle": 70}),
        ({"atom": "Ps", "magnetic_field": 0.01}, {"field": 3e-10, "angle": 70}),
        ({"field": 100}, {"magnetic_field": 1e-7, "angle": 110}),
        ({"field": 1, "magnetic_field": 0.1}, {"angle": 0.001}),
    ],
)
def test_a_negligible_tilt_brings_no_refusal_and_no_warning(plain, added):
    expected, computed = (sd.levels(31, **{"atom": "H"} | plain | more) for more in ({}, added))
    close(np.sort(computed["lifetime_s"]), np.sort(expected["lifetime_s"]), 1e-4)
    assert np.abs(computed["energy_GHz"] - expected["energy_GHz"]).max() < 1e-4


def test_an_electric_field_that_mixes_narrow_levels_is_kept():
    """It shifts no level by 13 Hz. The change is of second order, so it has no step."""
    fields = [0, 1e-9, 3e-9]
    table = sd.levels(31, atom="H", magnetic_field=0.2, field=fields)
    without, *within = np.sort(table["lifetime_s"].to_numpy().reshape(len(fields), -1))
    weak, strong = np.abs(within / without - 1).max(axis=1)
    assert strong > 1e-3
    close(strong / weak, 9, 0.3)


@pytest.mark.parametrize(
    ("field", "magnetic_field", "angle"),
    [(100, 5e-5, 63), (30, 5e-5, 90), (1e4, 5e-3, 135), (1, 1, 70), (1e4, 1, 0.5)],
)
def test_the_warning_gives_the_size_of_the_error(field, magnetic_field, angle, lower_the_limit):
    conditions = {"atom": "H", "field": field, "magnetic_field": magnetic_field, "angle": angle}
    exact = sd.levels(8, **conditions)
    lower_the_limit()
    with pytest.warns(sd.RangeWarning, match="too large for tilted fields") as caught:
        rough = sd.levels(8, **conditions)
    sizes = re.search(r"by (\S+) MHz, .* share of (\S+)\. ", str(caught[0].message))
    megahertz, share = map(float, sizes.groups())
    assert 0.2 < 1e3 * np.abs(rough["energy_GHz"] - exact["energy_GHz"]).max() / megahertz < 1.2
    assert np.abs(np.sort(rough["lifetime_s"]) / np.sort(exact["lifetime_s"]) - 1).max() < share


@pytest.mark.filterwarnings("ignore:.*too large for tilted fields")
@pytest.mark.parametrize("angle", [30, 90, 120, -50, -170, 300])
def test_the_results_are_in_the_users_frame(angle, lower_the_limit):
    def results():
        """Each of the two fields is in turn the stronger."""
        for field, magnetic_field in ((1, 1), (1e4, 1e-4)):
            yield sd.operators(3, atom="H", field=field, magnetic_field=magnetic_field, angle=angle)
        lines = sd.spectrum(
            3, 2, atom="H", field=[0, 1], magnetic_field=1, angle=angle, view=(50, 20)
        )
        # The weight parts the pi lines from the sigma lines.
        weighted = lines.filter(like="stokes_").mul(lines["shift_GHz"].clip(lower=0), axis=0)
        yield weighted.groupby(lines["field_V_per_cm"]).sum().to_numpy()

    *exact, exact_light = results()
    lower_the_limit()
    *rough, rough_light = results()
    close(rough_light, exact_light, 0, floor=1e-4 * exact_light.max())
    for expected, computed in zip(exact, rough, strict=True):
        whole = np.abs(expected.hamiltonian).max()
        assert 0 < np.abs(computed.hamiltonian - expected.hamiltonian).max() < 1e-3 * whole


@pytest.mark.parametrize(
    "conditions",
    [
        {"atom": "H", "field": 10, "magnetic_field": 5e-5},
        {"atom": "H", "field": 0.5, "magnetic_field": 0.1},
        {"atom": "H", "field": [100, 0.01], "magnetic_field": 5e-5},
        {"atom": "Ps", "field": 100, "magnetic_field": 1e-7},
    ],
)
def test_a_tilt_that_matters_is_refused(conditions):
    with pytest.raises(ValueError, match="limit of levels in tilted fields, which is n=30"):
        sd.levels(31, **conditions, angle=90)
