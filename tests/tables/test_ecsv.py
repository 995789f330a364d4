"""ECSV: what we write is read by Astropy, pandas and ourselves, and what Astropy writes by us."""

import astropy.units as u
import numpy as np
import pandas as pd
import pytest
from astropy import constants
from astropy.table import QTable, Table
from helpers.support import close

import starkdecay as sd
from starkdecay._core.attributes import remember
from starkdecay._tables.ecsv import write_ecsv
from starkdecay._tables.inputs import StateTable

pytestmark = pytest.mark.filterwarnings("error")
ALL = dict.fromkeys(["atom", "temperature", "field", "magnetic_field"])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "table.ecsv"


def save(table, path):
    with path.open("w", encoding="utf-8") as file:
        write_ecsv(table, file)
    return path


def test_astropy_and_pandas_read_every_kind_of_column(path):
    table = pd.DataFrame(
        {
            "# run": ["#1", 'a "b", c\n# d', None],
            "n_final": pd.array([2, None, 3], dtype="Int64"),
            "lifetime_s": [1 / 3, np.inf, np.nan],
            "dipole_ea0": [1.0, 2.0, 3.0],
            "process": pd.Categorical(["émission", None, "=1+2"]),
            "kept": [True, False, True],
            "F": list([1, 2, 3] * u.kV / u.cm),
        }
    )
    remember(table, "f", atom=sd.Atom(2), field=5, subject="a\n# b: é", view=np.array([1.0, 2]))
    read = Table.read(save(table, path))
    assert dict(read.meta) == table.attrs | {"view": [1, 2]}
    assert (read["lifetime_s"].unit, read["F"].unit) == (u.s, u.kV / u.cm)
    close((read["dipole_ea0"].quantity[0] / constants.e.si / constants.a0).to_value(""), 1, 1e-8)
    expected = table.assign(F=[1, 2, 3], process=["émission", None, "'=1+2"])
    expected.loc[1, "# run"] = 'a "b", c # d'
    for copy in (read.to_pandas(), pd.read_csv(path, comment="#")):
        assert list(copy) == list(table)
        for name in table:
            assert copy[name].dropna().to_dict() == expected[name].dropna().to_dict()


@pytest.mark.parametrize("atom", ["anti-H", sd.Atom(3), sd.Atom(2, 7294.3)])
def test_our_conditions_apply_when_the_file_is_read(atom, path):
    made = {"atom": atom, "temperature": 300, "field": 1e-05, "magnetic_field": 1}
    states = remember(sd.states(3).assign(lifetime_s=0.1 + 0.2), "manifold", **made)
    table = StateTable.of(save(states, path))
    assert table.frame.equals(states)
    assert table.shared_conditions("this", **ALL) == made
    with pytest.warns(UserWarning, match="given wins over the file's temperature 300 K"):
        assert table.shared_conditions("this", **ALL | {"temperature": 4})["temperature"] == 4
    with pytest.warns(UserWarning, match="file's magnetic field 1 T.*cascade takes none"):
        table.conditions("cascade", atom=None, temperature=None, field=None)


def test_the_units_and_meta_of_astropys_own_file_count(path):
    columns = {"n": [20], "n1": [4], "m": [1], "F": [2] * u.kV / u.cm, "B": [130] * u.G}
    meta = {"species": "Ps", "T": 25 * u.deg_C, "shots": np.arange(3), "pair": (1, 2)}
    QTable(columns, meta=meta).write(path)
    conditions = StateTable.of(path).shared_conditions("this", **ALL)
    assert conditions == pytest.approx(dict(zip(ALL, ["Ps", 298.15, 2000, 0.013], strict=True)))


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("datatype: [", "ECSV header cannot be read"),
        ("datatype: 3", "ECSV header cannot be read"),
        ("datatype: []\n# meta: {atom: {colour: 1}}", "atom in its ECSV header"),
        ("datatype: []\n# meta: {temperature_K: warm}", "temperature must be a number"),
    ],
)
def test_a_broken_header_is_refused(header, message, path):
    path.write_text(f"# %ECSV 1.0\n# ---\n# {header}\nn n1 m\n20 4 1\n")
    with pytest.raises(ValueError, match=message):
        StateTable.of(path)
