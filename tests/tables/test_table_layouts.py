"""One table in many layouts: each gives the clean table's numbers, or names the cause."""

import csv
import io
import random
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from astropy.table import Table
from helpers.support import close

import starkdecay as sd
from starkdecay._tables.inputs import StateTable

# Each title, with its units and how to turn the library's value into them.
CONDITIONS = {
    "field": (["field", "Electric field"], {"V/cm": 1, "kV/cm": 1e-3, "V/m": 100}),
    "temperature": (["temperature", "Temp"], {"K": 1, "mK": 1e3}),
    "magnetic_field": (["magnetic field", "B"], {"T": 1, "G": 1e4, "mT": 1e3}),
}


def read(path):
    """The states, the conditions and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        table = StateTable.of(path)
        states = np.transpose(table.stark()).tolist()
        conditions = table.conditions("this", **dict.fromkeys(["atom", *CONDITIONS]))
    return states, {k: v.tolist() for k, v in conditions.items()}, [str(w.message) for w in caught]


def typed(rng, table, units, marks="."):
    """The rows as a person lays them out, with the units in one of six places."""
    titles, rows = list(table), table.astype(object).to_numpy().tolist()
    if marks == ",":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    line = [units.get(title, "") for title in titles]
    head = [titles]
    match rng.choice(["title", "above", "below", "comment", "cell", "column"]):
        case "title":
            head = [[f"{t} ({unit})" if unit else t for t, unit in zip(titles, line, strict=True)]]
        case "above":
            head = [line, titles]
        case "below":
            head = [titles, [(unit and f"[{unit}]") or rng.choice(["", "-"]) for unit in line]]
        case "comment":
            head.insert(rng.randrange(2), [f"# units: {', '.join(filter(None, line))}"])
        case "cell":
            rows = [
                [f"{c} {u}" if u else c for c, u in zip(row, line, strict=True)] for row in rows
            ]
        case "column":
            head = [titles + [f"{title} unit" for title in units]]
            rows = [row + list(units.values()) for row in rows]
    for _ in range(rng.randrange(3)):
        aside = rng.choice([[], ['# the "second" run, 3 May'], [f"# {rows[0][0]}", *rows[0][1:]]])
        rows.insert(rng.randrange(1, len(rows) + 1), aside)
    notes = rng.choice([[], [["Mean", "", 4.05]], [[], ["Taken after the bake"]]])
    return rng.choice([[], [["States by n k m"], []]]) + head + rows + notes, bool(notes)


def by_hand(rng, table, units, path):
    delimiter = rng.choice(",;\t|")
    rows, has_notes = typed(rng, table, units, "." if delimiter == "," else rng.choice(".,"))
    with path.open("w", encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16"]), newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    return has_notes


def by_openpyxl(rng, table, units, path):
    rows, has_notes = typed(rng, table, units)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return has_notes


def by_numpy(rng, table, units, path):
    table = table.select_dtypes("number")
    gap, names = rng.choice(" ,\t"), [title.replace(" ", "_") for title in table]
    lines = [names, [units.get(title, "-") for title in table]]
    if rng.random() < 0.5:
        lines = [[f"{n} [{unit}]" if unit != "-" else n for n, unit in zip(*lines, strict=True)]]
    header = "\n".join(rng.choice([gap, ","]).join(line) for line in lines)
    fmt = rng.choice(["%.18e", "%.12g"])
    np.savetxt(path, table, fmt, gap, header=f"run 4\n{header}", footer=rng.choice(["", "end"]))


def by_pandas(rng, table, units, path):
    if rng.random() < 0.5:  # two rows of titles
        table = table.set_axis([list(table), [units.get(title, "") for title in table]], axis=1)
    else:  # an index of two columns, whose cells a workbook merges
        table = table.rename(columns={title: f"{title} / {unit}" for title, unit in units.items()})
        table = table.set_index([title for title in table if title not in ("n", "k", "m")][:2])
    if rng.random() < 0.5:
        table.to_excel(path, engine="openpyxl")
    else:
        table.to_csv(path, **rng.choice([{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}]))


def by_astropy(rng, table, units, path):
    form = rng.choice(["ecsv", "ecsv", "commented_header", "fixed_width", "basic", "tab"])
    if form != "ecsv":
        table = table.rename(columns={title: f"{title} ({unit})" for title, unit in units.items()})
    options = {"delimiter": rng.choice(" ,")} if form == "ecsv" else {}
    made = Table.from_pandas(table, units=units if form == "ecsv" else None)
    made.meta["comments"] = ["second run"]
    made.write(path, format=f"ascii.{form}", overwrite=True, **options)


@pytest.mark.parametrize("write", [by_hand, by_openpyxl, by_numpy, by_pandas, by_astropy])
def test_every_layout_gives_the_clean_tables_numbers(write, tmp_path):
    refused, count = 0, 16
    for seed in range(count):
        rng = random.Random(f"{write.__name__}{seed}")
        states = sd.states([3, 12]).sample(4, random_state=seed).reset_index(drop=True)
        columns = {"n": states["n"], "k": states["mu"], "m": states["m"]}
        clean, units = {}, {}
        for name in rng.sample(list(CONDITIONS), rng.randint(2, 3)):
            titles, factors = CONDITIONS[name]
            title, unit = rng.choice(titles), rng.choice(list(factors))
            clean[name] = sorted(rng.choices([0.5, 2.0, 630.0, 1985.0], k=4))
            columns[title], units[title] = np.round(np.array(clean[name]) * factors[unit], 9), unit
        atoms = sorted(rng.choices(["Ps", "anti-H"], k=4))
        if write is not by_numpy:
            columns["species"] = atoms
        table = pd.DataFrame(columns)[rng.sample(list(columns), len(columns))]
        path = tmp_path / f"{seed}.xlsx"  # the name does not count
        has_notes = write(rng, table, units, path)
        try:
            numbers, conditions, messages = read(path)
        except ValueError as error:
            assert "1985" in str(error) and "may be thousands" in str(error), seed
            refused += 1
            continue
        assert numbers == states[["n", "n1", "m"]].to_numpy().tolist(), seed
        assert conditions.pop("atom", atoms) == atoms and ("species" in table) != (
            write is by_numpy
        )
        assert conditions.keys() == clean.keys(), seed
        close([conditions[name] for name in clean], list(clean.values()), 1e-12)
        assert ["skipped as a note" in m for m in messages] == [True] * bool(has_notes), seed
        if seed % 4 == 0:  # what a result keeps of the table says the same again
            with warnings.catch_warnings(action="ignore"):
                table = StateTable.of(path)
            table.frame.assign(**table.units).to_csv(path, index=False)
            again = read(path)[1]
            close([again[name] for name in clean], list(clean.values()), 1e-12)
    assert refused <= count // 10


@pytest.fixture
def text(tmp_path):
    def text(lines):
        (tmp_path / "states.txt").write_text(lines.replace("¶", "\n"), encoding="utf-8")
        return read(tmp_path / "states.txt")

    return text


@pytest.mark.parametrize(
    "lines",
    [
        "# states by n k m¶# n k m field¶# - - - kV/cm¶12 4 1 2",
        "# n is n and k is k and m is m¶n,k,m,field¶12,4,1,2000",
        "# n k m F (kV/cm)¶12,4,1,2",
        "# n k m field¶1 12 4 1 2000",
        "#,n,k,m,field¶7,12,4,1,2000",
        "run,n,k,m,field¶#1,12,4,1,2000",
        "run,n,k,m,field¶A,12,+4,±1,2000¶# B,30,0,29,1",
        "# was: n,m,k,field¶n,k,m,field¶# n,m,k,field¶12,4,1,2000",
        "# a comment¶" * 300 + "n k m F¶12 4 1 2kV/cm # the best",
        "n,k,m,field¶1,1,1,kV/cm¶12,4,1,2¶n,k,m,field¶1,1,1,kV/cm",
        "n,k,m,field¶-,-,-,-¶,,,V/cm,,¶12,4,1,2000",
        "n k m field¶      kV/cm¶12 4 1 2",
        "n,k,m,field¶12,4,1,2¶# The field is in kV/cm.",
        "n,k,m,field,tau,unit¶12,4,1,2000,3,us",
        "n,k,m,field,Einheit¶12,4,1,2,kV/cm",
        "n,k,m,Field,¶,,,value,unit¶12,4,1,2,kV/cm",
        ",,,Conditions¶n,k,m,field¶12,4,1,2000",
        "State,,,Field (kV/cm)¶n,k,m,¶12,4,1,2",
        'n,k,m,"Field¶(kV/cm)"¶12,4,1,2',
        "| n | k | m | field |¶|---|---|--:|---|¶| 12 | 4 | 1 | 2000 |",
    ],
)
def test_layouts_that_no_library_writes(lines, text):
    assert text(lines) == ([[12, 7, 1]], {"field": [2000]}, [])


@pytest.mark.parametrize("head", [",,,kV/cm,us¶n,k,m,F,tau", "n,k,m,F,tau¶,,,[kV/cm],us"])
@pytest.mark.parametrize("form", ["csv", "ecsv"])
def test_a_result_keeps_the_typed_titles_and_their_units(head, form, text, cli, tmp_path):
    text(f"{head}¶12,4,1,2,3.5")
    table = sd.lifetimes(path := tmp_path / "states.txt")
    assert list(table)[:6] == ["n", "k", "m", "F", "tau", "lifetime_s"]
    assert table.iloc[0, -2:].to_dict() == {"F_unit": "kV/cm", "tau_unit": "us"}
    assert text(cli(f"lifetime --format {form} --states", path)[1])[1]["field"] == [2000]


def test_a_short_row_between_spaces_is_named(text):
    states, _, (warning,) = text("n k m tau¶12 4 1 3.1¶12 4 1")
    assert states == [[12, 7, 1]] * 2
    assert "line 3 ('12, 4, 1') is short of cells" in warning


def test_a_column_settles_its_own_decimal_mark(text):
    assert text("n;k;m;F (kV/cm)¶12;4;1;0,630¶12;4;1;1,985")[1] == {"field": [630, 1985]}
    assert text("n;k;m;F (kV/cm)¶12;4;1;0.63¶12;4;1;1.985")[1] == {"field": [630, 1985]}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Ps at 300 K¶n,k,m¶12,4,1", "line 1 ('Ps at 300 K') may give the atom and the temp"),
        ("Field,2,kV/cm¶n,k,m¶12,4,1", "line 1 ('Field, 2, kV/cm') may give the field"),
        ("n k m¶12 4 1 # B = 1", "line 2 ('B = 1') may give the magnetic field"),
        ("n,k,m,note¶12,4,1,at 300 K", "the column 'note' may give the temperature"),
        ("# thresholds in kV/cm¶n,k,m,field¶12,4,1,2", "'field' is read in V/cm"),
        ("# limit in kV/cm¶n,k,m,field,limit¶12,4,1,2,3", "'field' is read in V/cm"),
        ("# thresholds quoted as kV/cm¶n k m field¶12 4 1 2", "'field' is read in V/cm"),
        (",,,a.u.¶n,k,m,field¶12,4,1,2", "'field (a.u.)' is kept but not used"),
        ("n,k,m,field¶,,,a.u.¶12,4,1,2", "'field (a.u.)' is kept but not used"),
        ("n,k,m,Ez (V/cm),Ex (V/cm)¶12,4,1,2,3", "'Ex (V/cm)' is kept but not used"),
        ("n,k,m,Z¶12,4,1,2", "rename it 'core charge (e)'"),
        ("n,k,m,mass¶12,4,1,7294", "rename it 'core mass (m_e)'"),
        ("n,k,m,target¶12,4,1,Ps", "'target' is kept but not used"),
        ("n,k,m,angle¶12,4,1,90", "the table's angle is not used"),
        ("n,k,m,l¶12,4,1,3", "the column 'l' is not used"),
        ("n,k,m,,field¶12,4,1,200", "column 4 has no title"),
        ("run,n,k,m¶1,12,4,1¶#2,12,6,1", "line 3 ('#2, 12, 6, 1') starts with #"),
        ("run,n,k,m¶a,12,4,1¶Mean,12,4,1¶3 May, 2024, me", "as a note, as is line 4"),
        ("12,6,1¶n,k,m¶12,4,1", "line 1 ('12, 6, 1') stands above the header"),
    ],
)
def test_what_is_not_used_is_named(lines, message, text):
    states, _, (warning,) = text(lines)
    assert states == [[12, 7, 1]]
    assert message in warning


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("# n n1 m¶20 4 1 1", "line 2: 4 cells, but the header has 3"),
        ("n k m electric field¶12 4 1 2", "line 2: 4 cells, but the header has 5"),
        ("# n k m¶12 4 1¶# n m k¶12 1 6", "line 3: a second header differs"),
        ("n,k,m,field (V/cm)¶,,,kV/cm¶12,4,1,2", "line 2: .* is given a second unit"),
        ("n,k,m,field,unit¶12,4,1,2,a.u.", "line 2: 'a.u.' is not a unit of the field"),
        ("n,k,m,field,unit¶12,4,1,2,kV/cm¶12,4,1,2,", "line 3: field needs a unit"),
        ("atom,n,k,m¶Ps,,,¶,12,4,1", "line 2: 'Ps' is neither a state nor a row of units"),
        ("n,k,m¶12,4,1¶1O,4,1", "line 3: n must be a whole number"),
        ("n,k,m¶12,4,1¶12,(4),(1)", "line 3: m must be a whole number"),
        ("n,k,m¶12,4,1¶12,,", "line 3: m is blank"),
        ("n,k,m¶12,4,1¶second run¶12,4,1", "line 3: n must be a whole number"),
        ("field,n,k,m¶2,12,4,1¶#REF!,12,4,1", "line 3: field must be a number, not '#REF!'"),
        ("n\tk\tm\ttemp\tfield¶12\t4\t1\t4,2\t1.500", "line 2: field is '1.500', which may be"),
    ],
)
def test_what_cannot_be_settled_is_refused(lines, message, text):
    with pytest.raises(ValueError, match=f"states.txt: {message}"):
        text(lines)


def sheet(path, rows, merged=(), formats=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, code in formats:
        book.active[cell].number_format = code
    book.save(path / "states.xlsx")
    return path / "states.xlsx"


def test_merged_titles_and_units_in_formats_count(tmp_path):
    rows = [["State", None, None, "field", "T (K)", "U"], ["n", "k", "m"]]
    rows += [[12, 4, 1, 1.125, "4,2", "#N/A"]]
    path = sheet(tmp_path, rows, ["A1:C1", "D1:D2", "E1:E2", "F1:F2"], [("D3", '0.0 "kV/cm"')])
    assert read(path) == ([[12, 7, 1]], {"temperature": [4.2], "field": [1125]}, [])


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("#REF!", "row 2: cell E2 holds the error '#REF!'"),
        ("=D2/0.8", "row 2: cell E2 holds a formula whose value was never saved"),
        ("1.500", "row 2: field is '1.500', which may be thousands"),
    ],
)
def test_a_workbooks_bad_cell_is_named(cell, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read(sheet(tmp_path, [["n", "k", "m", "T (K)", "field"], [12, 4, 1, "4,2", cell]]))


def test_a_formula_gives_its_saved_value_but_not_a_stand_in(tmp_path):
    path = sheet(tmp_path, [["n", "k", "m", "field"], [12, 4, 1, "=A2/8"]])
    source = zipfile.ZipFile(io.BytesIO(path.read_bytes()))

    def saved_as(value):
        with zipfile.ZipFile(path, "w") as archive:
            for name in source.namelist():
                data = source.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
                archive.writestr(name, data.replace(b"<v />", b"<v>%s</v>" % value))
        return read(path)[1]

    assert saved_as(b"1.5") == {"field": [1.5]}
    with pytest.raises(ValueError, match="never saved"):
        saved_as(b"0")
