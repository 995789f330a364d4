"""Lifetimes and channels in a field."""

import numpy as np
import pytest
from helpers.support import close
from references import electric as reference_field

import starkdecay as sd
from starkdecay._core.constants import ATOMIC_FIELD_V_PER_CM as FIELD
from starkdecay._core.constants import DIPOLE_RATE, HARTREE_EV
from starkdecay._physics.field import dipoles, rates, resonances
from starkdecay._physics.field.channels import channels

pytestmark = pytest.mark.filterwarnings("ignore::starkdecay.RangeWarning")
FINAL = ["n_final", "n1_final", "m_final"]


def emission(state, field, **options):
    return sd.branching(state, field=field, **options).query("process == 'emission'")


@pytest.mark.parametrize(
    ("numbers", "field"),
    [((3, 2, 0), 3e-4), ((3, 0, 2), 3e-4), ((3, 1, 0), 2e-3), ((3, 1, 1), 2e-3)],
    ids=["narrow", "narrow circular", "ionizing m=0", "ionizing m=1"],
)
def test_a_spherical_basis_gives_the_same_lines(numbers, field):
    expected = {}
    for n in (1, 2, 3):
        for m in range(numbers[2] - 1, numbers[2] + 2):
            for n1 in range(n - abs(m)):
                frequency, squared = reference_field.line(numbers, (n, n1, abs(m)), field)
                if frequency > 0:
                    expected[n, n1, m] = (
                        frequency * HARTREE_EV,
                        DIPOLE_RATE * frequency**3 * squared,
                    )
    table = emission(sd.State(*numbers), field * FIELD).set_index(FINAL)
    assert set(table.index) == set(expected)
    close(table[["photon_energy_eV", "rate_per_s"]], [expected[key] for key in table.index], 1e-6)


@pytest.mark.parametrize(("n", "slope"), [(2, 40), (3, 189.7077), (5, 1382.688)])
def test_the_first_order_change_from_pyorbits_dipoles(n, slope):
    field = 1e-3 / slope
    up, down = (1 / sd.lifetime(sd.State(n, n1, 0), field=field * FIELD) for n1 in (n - 1, 0))
    close((up - down) * sd.lifetime(sd.State(n, 0, 0)) / (2 * field), slope, 1e-5)


@pytest.mark.parametrize(
    ("state", "temperature"),
    [
        (sd.State(2, 1, 0), 0),
        (sd.State(45, 30, -1), 0),
        (sd.State(20, 0, 19), 0),
        (sd.State(9, 2, 0), 300),
        (sd.State(16, 1, -13), 300),
    ],
)
def test_a_vanishing_field_gives_the_field_free_channels(state, temperature):
    free = sd.branching(state, temperature=temperature).dropna().set_index(FINAL)
    weak = sd.branching(state, temperature=temperature, field=1e-14).dropna().set_index(FINAL)
    strong = free.query("fraction > 1e-9")
    columns = ["photon_energy_eV", "rate_per_s", "fraction"]
    close(weak.loc[strong.index, columns], strong[columns], 1e-7)
    assert list(weak.loc[strong.index, "polarization"]) == list(strong["polarization"])


def test_a_vanishing_field_at_large_n_and_no_field_at_all():
    state = sd.State(120, 30, 60)
    close(sd.lifetime(state, field=1e-12), sd.lifetime(state), 1e-9)
    assert sd.branching(state, field=0).equals(sd.branching(state))
    assert sd.manifold(200, "classical", field=0).equals(sd.manifold(200, "classical"))


@pytest.mark.parametrize("numbers", [(12, 0, 11), (14, 1, 11)])
def test_the_dipoles_sum_to_the_polarizability(numbers):
    """For these nearly circular states, the continuum adds nothing to the sum."""
    state, field = sd.State(*numbers), 100
    lines, _ = channels(state, field / FIELD, kt=1)
    along = lines.m_final == state.m
    summed = -2 * np.sum(lines.squared_dipole[along] / lines.frequency[along])
    mean_z = resonances.resonances(*numbers, field / FIELD * np.array([0.999, 1.001])).mean_z
    close(summed, -np.diff(mean_z) / (0.002 * field / FIELD), 1e-3)


@pytest.mark.parametrize(
    ("state", "share", "temperature"),
    [(sd.State(8, 0, 0), 1, 0), (sd.State(11, 6, -2), 0.4, 0), (sd.State(5, 1, -3), 0.7, 3000)],
)
def test_every_table_has_the_same_total(state, share, temperature):
    field = share * sd.ionization_field(state, method="classical", atom="Ps")
    conditions = {"atom": "Ps", "temperature": temperature, "field": field}
    rate = 1 / sd.lifetime(state, **conditions)
    lines, shells = sd.branching(state, **conditions), sd.shell_rates(state, **conditions)
    close([lines["rate_per_s"].sum(), shells["rate_per_s"].sum()], rate, 1e-9)
    close(lines["fraction"].sum(), 1, 1e-12)
    by_shell = lines.groupby("n_final")["rate_per_s"].sum()
    close(shells.set_index("n_final").loc[by_shell.index, "rate_per_s"], by_shell, 1e-9)
    whole = sd.manifold(state.n, **conditions).set_index(["n1", "m"])
    close(whole.loc[(state.n1, abs(state.m)), "lifetime_s"], 1 / rate, 1e-9)


def test_ionization_is_a_row_only_where_it_happens():
    close(sd.lifetime(sd.State(20, 0, 0), field=3400), 0.193e-6, 2e-3)
    state = sd.State(6, 0, 0)
    for function in (sd.branching, sd.shell_rates):
        assert set(function(state, field=241)["process"]) == {"emission"}
        last = function(state, field=4e5).iloc[-1]
        assert last["process"] == "field ionization"
        assert last["rate_per_s"] == sd.stark_map(state, 4e5)["ionization_rate_per_s"][0]


def test_what_is_left_out_is_within_the_stated_bounds(monkeypatch):
    n1, m = np.array([9, 10, 11]), np.zeros(3, int)  # the uphill states lose the most

    def totals(top):
        summed = np.zeros(len(m))
        for scaled in (0.22, 0.34):
            for block in dipoles.lines(12, n1, m, scaled / 12**4, np.arange(1, top + 1)):
                lines = rates.emission(block.frequency, block.squared_dipole)
                summed[block.initial] += lines.sum(axis=1)
        return summed

    kept = totals(12)
    assert 0 < np.max(totals(16) / kept - 1) < 1e-4
    monkeypatch.setattr(dipoles, "BROADEST_FINAL", 4)
    assert 1e-12 < np.max(totals(12) / kept - 1) < 1e-4


def test_a_dissolved_state_gives_nan_and_a_warning():
    state = sd.State(6, 0, 0)
    with pytest.warns(UserWarning, match="has dissolved"):
        assert np.isnan(sd.lifetime(state, field=1e6))
    for function in (sd.branching, sd.shell_rates):
        with pytest.warns(UserWarning, match="has dissolved"):
            assert function(state, field=1e6, temperature=4)["rate_per_s"].isna().all()
    with pytest.warns(UserWarning, match="more of the shell have"):
        lost = sd.manifold(6, field=1e6).query("m == 0")["lifetime_s"].isna()
    assert lost.iloc[0] and not lost.iloc[-1]


@pytest.mark.parametrize(
    ("function", "arguments", "reason"),
    [
        (sd.lifetime, [sd.State(201, 0, 0)], "stops at n=200"),
        (sd.branching, [sd.State(201, 0, 198)], "stops at n=200"),
        (sd.manifold, [101], "stops at n=100"),
        (sd.manifold, [5, "classical"], "does not take a field"),
    ],
)
def test_past_the_exact_reach_the_rates_are_those_of_zero_field(function, arguments, reason):
    with pytest.warns(sd.RangeWarning, match=f"{reason}, so rates are those of zero field"):
        table = function(*arguments, field=1e-3 if "stops" in reason else 1e4)
    free = function(*arguments)
    assert table == free if function is sd.lifetime else table[free.columns].equals(free)


def test_a_negative_field_is_refused():
    with pytest.raises(ValueError, match="field must be 0 or more"):
        sd.manifold(5, field=-1)


@pytest.mark.slow
def test_the_longest_bases_give_dipoles_that_follow_from_those_of_weaker_fields():
    """Over its barrier, this state's basis passes 2000 functions."""
    ends, fields = (sd.State(200, 199, 0), sd.State(199, 198, 0)), [1.22, 1.26, 1.30]
    first, second, last = sd.transitions(*ends, atom="H_inf", field=fields)["dipole_ea0"]
    close(last, 2 * second - first, 0.01)
