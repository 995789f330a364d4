"""The warnings of the commands without spin, held against `levels` itself."""

import pytest

import starkdecay as sd
from starkdecay._core.conditions import Conditions
from starkdecay._physics.regimes.spin import least_stark_field, spherical_warning, spin_warning

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")


def warning(n, m, atom, field=None, kelvin=0):
    conditions = Conditions.of(atom, kelvin, field or 0)
    return spin_warning(n, m, conditions, field_given=field is not None)


def worst_error(n, m, atom, field, kelvin):
    """Of `manifold`, over the levels that are named after a Stark state with this |m|."""
    table = sd.levels(n, atom=atom, field=field, temperature=kelvin)
    named = table["label"].str.extract(r"n1=(?P<n1>\d+).*m\|?=-?(?P<m>\d+)").dropna().astype(int)
    both = named.join(table).merge(sd.manifold(n, atom=atom, temperature=kelvin), on=["n1", "m"])
    both = both[both["m"] == m]
    assert len(both)
    return (both["lifetime_s_x"] / both["lifetime_s_y"] - 1).abs().max()


@pytest.mark.parametrize(
    ("n", "m", "atom", "kelvin"),
    [
        (2, 0, "H", 0),
        (2, 1, "Mu", 0),
        (3, 1, "Ps", 0),
        (4, 2, "He+", 0),
        (6, 0, "D", 0),
        (10, 1, "H", 0),
        (10, 3, "Ps", 0),
        (14, 0, "H", 0),
        (14, 5, "H", 0),
        (20, 12, "H", 0),
        (24, 2, "H", 300),
    ],
)
def test_the_warning_starts_where_the_error_is_about_a_tenth(n, m, atom, kelvin):
    conditions = Conditions.of(atom, kelvin)
    least = least_stark_field(n, m, conditions) * conditions.scales.field_v_per_cm
    assert warning(n, m, atom, 1.01 * least, kelvin) is None
    assert "`levels`" in warning(n, m, atom, 0.99 * least, kelvin)
    assert worst_error(n, m, atom, least, kelvin) < 0.12
    assert worst_error(n, m, atom, least / 2.5, kelvin) > 0.1


@pytest.mark.parametrize(("n", "m", "kelvin"), [(20, 19, 0), (25, 15, 300)])
def test_some_states_need_no_field(n, m, kelvin):
    assert warning(n, m, "H", 1e-9, kelvin) is None
    free = sd.spherical_lifetimes(n, temperature=kelvin)["lifetime_s"][m:]
    stark = sd.manifold(n, temperature=kelvin).query("m == @m")["lifetime_s"]
    assert max(free.max() / stark.min(), stark.max() / free.min()) < 1.1


def test_without_a_field_only_positronium_is_warned_of():
    assert not any(warning(n, m, "H") for n, m in [(1, 0), (2, 0), (20, 0), (2000, 1)])
    assert not any(warning(n, m, "Ps") for n, m in [(10, 1), (30, -1), (30, 29)])
    assert all("Stark states only above" in warning(n, m, "Ps") for n, m in [(2, 1), (4, -1)])
    assert all("annihilation" in warning(n, 0, sd.Atom(1, 1)) for n in (1, 2, 30))
    assert warning(2000, 0, "Ps").endswith("up to n=100")


def test_annihilation_rivals_radiation_at_m_0_until_a_blackbody_hides_it():
    table = sd.levels(12, atom="Ps", field=300)
    assert (table["annihilation_rate_per_s"] * table["lifetime_s"]).max() > 0.3
    assert "annihilation" in warning(12, 0, "Ps", 300)
    assert warning(100, 0, "Ps", kelvin=300) is None
    assert (
        7990.9e6 / 100**4 * sd.manifold(100, atom="Ps", temperature=300)["lifetime_s"].max() < 0.1
    )


def test_a_field_of_zero_leaves_only_the_circular_states():
    assert "0 V/cm is below" in warning(20, 0, "H", 0)
    assert warning(1, 0, "H", 0) is warning(3, -2, "H", 0) is None
    assert warning(3, -2, "H", 10)


@pytest.mark.parametrize(("atom", "kelvin"), [("H", 0), ("H", 300), ("H", 5000), ("Ps", 0)])
@pytest.mark.parametrize("n", [2, 3, 6])
def test_a_field_free_state_is_warned_of_where_it_is_wrong(n, atom, kelvin):
    table = sd.levels(n, atom=atom, temperature=kelvin)
    plain = sd.spherical_lifetimes(n, atom=atom, temperature=kelvin)["lifetime_s"]
    for l, letter in enumerate("sp"):
        shortest = table[table["label"].str.lower().str.contains(letter)]["lifetime_s"].min()
        text = spherical_warning(n, l, Conditions.of(atom, kelvin))
        assert bool(text and "`levels`" in text) == (plain[l] > 1.1 * shortest)
