"""Arguments that carry a unit, and NumPy's narrow types."""

import datetime

import numpy as np
import pandas as pd
import pytest
from helpers.support import close

import starkdecay as sd
from starkdecay._core.numbers import real_number, real_numbers

S = sd.State(8, 2, 1)
MICROSECONDS = np.array([10, 100], "timedelta64[us]")


def seconds(times):
    return real_numbers("times", times, "s", most=9)


@pytest.fixture(params=["pint", "astropy"])
def quantity(request):
    if request.param == "pint":
        return pytest.importorskip("pint").get_application_registry().Quantity
    return pytest.importorskip("astropy.units").Quantity


@pytest.mark.parametrize(
    "times",
    [
        MICROSECONDS,
        MICROSECONDS.astype("timedelta64[fs]"),
        MICROSECONDS.astype("timedelta64[10us]"),
        MICROSECONDS.astype(object),
        list(MICROSECONDS),
        pd.Series(MICROSECONDS),
        pd.to_timedelta(MICROSECONDS),
        pd.array(MICROSECONDS),
        [pd.Timedelta(10_000, "ns"), 1e-4],
        (1e-5, datetime.timedelta(microseconds=100)),
    ],
)
def test_timedeltas_are_converted(times):
    close(seconds(times), [1e-5, 1e-4], 1e-15)


def test_a_timedelta_keeps_its_nanoseconds():
    close(seconds(pd.Timedelta(1500, "ns")), [1.5e-6], 1e-15)


@pytest.mark.parametrize(
    "call",
    [
        lambda: seconds(np.array([10], "timedelta64")),
        lambda: seconds(np.array([1], "timedelta64[M]")),
        lambda: seconds(np.array(["NaT"], "timedelta64[s]")),
        lambda: seconds(np.array(["2020-01-01"], "datetime64[D]")),
        lambda: seconds(pd.Series(pd.to_datetime(["2020-01-01"], utc=True))),
        lambda: seconds(np.array([1j])),
        lambda: seconds(np.ma.masked_array([1.0, 2.0], [False, True])),
        lambda: seconds(type("Other", (np.ndarray,), {"units": "ms"})(1)),
        lambda: sd.lifetime(S, temperature=np.timedelta64(300, "s")),
        lambda: sd.lifetime(S, temperature=10**400),
        lambda: sd.State(np.timedelta64(8, "s"), 2, 1),
        lambda: sd.Atom(np.timedelta64(2, "s")),
        lambda: sd.Atom(np.True_),
    ],
)
def test_what_cannot_be_converted_is_refused(call):
    with pytest.raises(ValueError, match="must"):
        call()


def test_quantities_are_converted(quantity):
    mixed = [quantity(10, "us"), quantity(0.1, "ms")]
    for times in (quantity([10, 100], "us"), mixed, pd.Series(mixed, dtype=object)):
        close(seconds(times), [1e-5, 1e-4], 1e-15)
    warm = sd.lifetime(S, temperature=300)
    celsius = "deg_C" if "astropy" in quantity.__module__ else "degC"
    for temperature in (quantity(3e5, "mK"), quantity(26.85, celsius)):
        close(sd.lifetime(S, temperature=temperature), warm, 1e-14)
    close(real_number("field", quantity(2, "kV/m"), "V/cm"), 20, 1e-15)
    close(sd.Atom(quantity(3.204353268e-19, "C")).charge, 2, 1e-9)
    close(sd.Atom(1, quantity(1.67262192595e-27, "kg")).mass, 1836.15267, 1e-8)


def test_a_quantity_of_the_wrong_kind_is_refused(quantity):
    for call in (
        lambda: seconds([quantity(1, "m")]),
        lambda: sd.lifetime(S, temperature=quantity(1, "s")),
        lambda: sd.State(quantity(8, "s"), 2, 1),
        lambda: sd.states(n=quantity([8, 9], "s")),
    ):
        with pytest.raises(ValueError, match="cannot be converted"):
            call()


@pytest.mark.parametrize("kind", [np.uint8, np.int16, np.float16, np.float32, np.longdouble])
def test_numpy_scalars_act_as_pythons(kind):
    def lifetime(number):
        state = sd.State.from_mu(number(200), number(198), number(1))
        return sd.lifetime(state, atom=sd.Atom(number(3), number(255)), temperature=number(250))

    assert lifetime(kind) == lifetime(int)
    assert sd.states(kind(200), m=kind(199)).equals(sd.states(200, m=199))


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int64])
def test_a_quantity_keeps_its_unit_inside_pandas_and_xarray(kind):
    units, xarray = pytest.importorskip("astropy.units"), pytest.importorskip("xarray")
    times = units.Quantity([10, 100], "us", dtype=kind)
    column = pd.DataFrame({"a": [0, 1]}).assign(t=times)["t"]
    of_pint = pytest.importorskip("pint").Quantity(np.array([10, 100], kind), "us")
    for held in (column, pd.Index(times), xarray.DataArray(times), xarray.DataArray(of_pint)):
        close(seconds(held), [1e-5, 1e-4], 1e-7)


def test_a_gauss_is_a_magnetic_field_and_a_volt_per_metre_is_not(quantity):
    for field in (quantity(130, "G"), quantity(13, "mT"), "0.13 kG"):
        close(real_number("field", field, "T"), 0.013, 1e-15)
    for field, unit in ((quantity(1, "V/m"), "T"), (quantity(1, "G"), "V/cm")):
        with pytest.raises(ValueError, match="cannot be converted"):
            real_number("field", field, unit)


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_text_may_carry_a_unit(kind):
    close(seconds(kind(["10us", "0.1 ms"])), [1e-5, 1e-4], 1e-15)
