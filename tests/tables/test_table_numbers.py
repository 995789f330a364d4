"""Numbers in tables: marks, powers, masks, and Astropy's tables."""

import io
import sys
import zipfile

import astropy.units as u
import numpy as np
import openpyxl
import pandas as pd
import pytest
from astropy.table import Column, MaskedColumn, QTable, Table
from astropy.time import Time
from astropy.utils.masked import Masked
from helpers.support import close
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import starkdecay as sd
from starkdecay._tables.inputs import StateTable

pytestmark = pytest.mark.filterwarnings("error")
PAIR = {"n": [20, 21], "n1": [4, 4], "m": [1, 1]}
ECSV = """# %ECSV 1.0
# ---
# datatype:
# - {name: n, datatype: int64}
# - {name: n1, datatype: int64}
# - {name: m, datatype: int64}
"""
MASKED = """# - {name: n1.mask, datatype: bool}
# meta: !!omap
# - __serialized_columns__:
#     n1:
#       __class__: astropy.table.column.MaskedColumn
#       data: !astropy.table.SerializedColumn {name: n1}
#       mask: !astropy.table.SerializedColumn {name: n1.mask}
# schema: astropy-2.0
n n1 m n1.mask
20 4 1 False
20 0 1 True
"""


def conditions(source):
    given = dict.fromkeys(["atom", "temperature", "field", "magnetic_field"])
    table = StateTable.of(source)
    return {name: values.tolist() for name, values in table.conditions("this", **given).items()}


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "states.txt").write_text(text.replace("¶", "\n"), encoding="utf-8")
        return tmp_path / "states.txt"

    return save


@pytest.mark.parametrize(
    ("cells", "fields"),
    [
        (["10³", "2×10³", "10² V/mm"], [1000, 2000, 1000]),
        (['"1,250.5"'], [1250.5]),
        (['"1.250,5"'], [1250.5]),
        (['"1,250.5"', '"2,000"', "1.125"], [1250.5, 2000, 1.125]),
        (['"1.250,5"', "2.000", '"1,125"'], [1250.5, 2000, 1.125]),
        (["1 250", "'630", '="4.5"', "1\u202f000.000\u202f5"], [1250, 630, 4.5, 1000.0005]),
    ],
)
def test_a_cell_is_read_whole(cells, fields, saved):
    rows = "".join(f"20,4,1,{cell}¶" for cell in cells)
    assert conditions(saved(f"n,n1,m,field (V/cm)¶{rows}")) == {"field": fields}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("n,n1,m,T (K)¶20,4,1,4 77", r"line 2: .*'4 77'.* only in threes \(column 'T \(K\)'\)"),
        ("n,n1,m,field¶20,4,1,630¹", "line 2: field must be a number, not '630¹': .*footnote"),
        ("n,n1,m¶20,4,1¶20¹,4,1", "line 3: n must be a whole number, not '20¹'"),
        ("n,l¶20,p¶2 0,p", "line 3: n must be a whole number, not '2 0'"),
        ("n,n1,m,weight¶20,4,1,5 5", "line 2: weight must be a number"),
        ('n,n1,m,field¶20,4,1,0.5¶20,4,1,"2,000"', "line 3: field is '2,000', which may be"),
        ("n|n1|m|field¶20|4|1|1,250.5¶20|4|1|0,5¶20|4|1|2,000", "line 4: field is '2,000'"),
        ("n|n1|m|tau|field¶20|4|1|1.250,5|1.500", "line 2: field is '1.500', which may be"),
        (ECSV + MASKED, "line 17: n1 is blank"),
    ],
)
def test_a_cell_is_refused_with_its_line_column_and_cause(lines, message, saved):
    with pytest.raises(ValueError, match=f"states.txt: {message}"):
        sd.evolve(saved(lines), [0])


def test_a_power_of_ten_may_be_the_unit_of_another_column(saved):
    assert conditions(saved("n,n1,m,field,rate¶,,,kV/cm,10^6¶20,4,1,2,3")) == {"field": [2000]}


@pytest.mark.parametrize("is_shared", [False, True])
def test_a_superscript_that_is_only_a_format_counts(is_shared, tmp_path):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["n", "n1", "m", "field"])
    book.active.append([20, 4, 1])
    book.active["D2"] = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "3"))
    book.save(data)
    parts = {name: zipfile.ZipFile(data).read(name) for name in zipfile.ZipFile(data).namelist()}
    if is_shared:  # as Excel saves it
        sheet = parts["xl/worksheets/sheet1.xml"]
        runs = sheet[sheet.index(b"<r>") : sheet.rindex(b"</r>") + 4]
        parts["xl/sharedStrings.xml"] = b"<sst><si>%s</si></sst>" % runs
        parts["xl/worksheets/sheet1.xml"] = sheet.replace(
            b't="inlineStr"><is>%s</is>' % runs, b't="s"><v>0</v>'
        )
        assert b"superscript" not in parts["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(tmp_path / "states.xlsx", "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    assert conditions(tmp_path / "states.xlsx") == {"field": [1000]}


def test_only_astropys_own_mask_hides_a_cell(saved):
    path = saved(ECSV + MASKED.replace("__serialized_columns__", "mine"))
    assert StateTable.of(path).stark()[1].tolist() == [4, 0]


def test_an_ecsv_unit_with_powers(saved):
    column = "# - {name: field, unit: kV.cm**-1, datatype: float64}¶"
    assert conditions(saved(f"{ECSV}{column}n n1 m field¶20 4 1 1.0")) == {"field": [1000]}


@pytest.mark.parametrize(
    ("meta", "expected"),
    [
        ("¶# - run:¶#     day: 3", {}),
        ("[{run: {day: 3}}, {atom: Ps, shots: 5}, second, 7]", {"atom": ["Ps"]}),
        ("second", {}),
    ],
)
def test_ecsv_meta_of_any_shape(meta, expected, saved):
    assert conditions(saved(f"{ECSV}# meta: {meta}¶n n1 m¶20 4 1")) == expected


def test_a_note_in_meta_is_named(saved):
    with pytest.warns(UserWarning, match=r"the ECSV header \('at 300 K'\) may give the temp"):
        assert conditions(saved(f"{ECSV}# meta: [at 300 K]¶n n1 m¶20 4 1")) == {}


@pytest.fixture(params=[Table, QTable, "file"])
def astropy_table(request, tmp_path):
    def make(columns, **options):
        if request.param != "file":
            return request.param(PAIR | columns, **options)
        path = tmp_path / "table.ecsv"
        QTable(PAIR | columns, **options).write(path, serialize_method="data_mask", overwrite=True)
        return path

    return make


def test_astropys_units_and_meta_count(astropy_table):
    columns = {"F": MaskedColumn([1, 2], unit="kV/cm"), "B": [10, 20] * u.G}
    table = astropy_table(columns, meta={"atom": "Ps", "T": 4 * u.K, "shots": np.arange(3)})
    expected = {"atom": ["Ps"] * 2, "temperature": [4, 4], "field": [1000, 2000]}
    assert conditions(table) == expected | {"magnetic_field": pytest.approx([1e-3, 2e-3])}


@pytest.mark.parametrize(("name", "unit"), [("n1", None), ("field", "kV/cm"), ("weight", "%")])
def test_a_masked_cell_is_blank(name, unit, astropy_table):
    table = astropy_table({name: MaskedColumn([1, 2], mask=[False, True], unit=unit)})
    with pytest.raises(ValueError, match=rf"(row 1|line \d+): {name} is blank"):
        sd.cascade(table)


def test_a_wholly_masked_column_is_an_empty_one(astropy_table):
    assert conditions(astropy_table({"field": MaskedColumn([1, 2], mask=True)})) == {}


@pytest.mark.parametrize("name", ["field", "weight"])
def test_a_mask_counts_in_a_dataframe_too(name):
    values = Masked([1.0, 2.0] * u.V / u.cm, mask=[False, True])
    with pytest.raises(ValueError, match=f"row 1: {name} is blank"):
        sd.cascade(pd.DataFrame(PAIR).assign(**{name: values}))


def test_a_masked_argument_is_refused():
    with pytest.raises(ValueError, match="fields must be"):
        sd.stark_map(3, MaskedColumn([1.0, 2.0], mask=[False, True], unit="V/cm"))


def test_an_astropy_table_keeps_its_other_columns():
    others = {
        "label": MaskedColumn([b"a", b"b"], mask=[True, False]),
        "count": np.array([1, 2], ">i4"),
        "when": Time(["2020-01-01", "2020-01-02"]),
        "place": np.ones((2, 3)),
        "field": Column(["10", "20"], unit="V/mm"),
    }
    result = sd.lifetimes(Table(PAIR | others))
    assert list(result)[:8] == [*PAIR, *others]
    assert (result["label"].isna().tolist(), result["label"][1]) == ([True, False], "b")
    assert (result["count"].sum(), result["when"][1]) == (3, Time("2020-01-02"))
    expected = sd.lifetimes(pd.DataFrame(PAIR).assign(field=[100, 200]))
    close(result["lifetime_s"], expected["lifetime_s"], 1e-14)
    assert len(sd.stark_map(Table(PAIR), [100])) == 2


def test_our_file_says_the_same_by_way_of_astropy(cli, saved):
    path = saved(cli("stark-map --n 9 --m 7 --atom Ps --field 2000 --format ecsv")[1])
    by_astropy = sd.lifetimes(QTable.read(path, format="ascii.ecsv"))
    pd.testing.assert_frame_equal(by_astropy, sd.lifetimes(path))


def test_astropy_is_not_needed_for_other_tables(monkeypatch, saved):
    for name in [name for name in sys.modules if name.partition(".")[0] == "astropy"]:
        monkeypatch.setitem(sys.modules, name, None)  # so that an import fails
    assert len(sd.stark_map(saved(f"{ECSV}n n1 m¶20 4 1"), [100])) == 1
