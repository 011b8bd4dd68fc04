"""Policy files as actuaries save them, and the quick reading against the shared one."""

import datetime
import decimal
import random

import numpy as np
import openpyxl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from lifecells import Input, LifecellsError
from lifecells.inputs.numbers import marks_shown
from lifecells.inputs.records import open_records
from lifecells.inputs.values import read_value
from lifecells.opening import open_model
from lifecells.portfolio.plan import read_plan
from lifecells.portfolio.policies import batches, duplicates
from lifecells.portfolio.policies import file as policy_file
from lifecells.portfolio.policies.columns import column_marks, read_column
from portfolio_support import toy_project

CLEAN = [("7", 40, 3, 1250.5), ("8", 41, 2, 100000.0)]
HEADINGS = ["id", "age", "term", "sum_assured"]


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return read_plan(open_model("toy", toy_project(tmp_path_factory.mktemp("toy"))))


def contents(plan, path):
    """The good rows, and the faults of the others."""
    file, rows, faults = policy_file.PolicyFile(path, plan), [], []
    with file.read() as chunks:
        for chunk in chunks:
            rows += [(chunk.ids[at].as_py(), *chunk.row(at).values()) for at in chunk.good()]
            for at, found in sorted(chunk.faults.items()):
                faults += [file.describe(chunk.lines[at], each).split(", ", 1)[1] for each in found]
    return rows, faults


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "polices été.csv"
    path.write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "id,age,term,sum_assured\r7,40,3,1250.5\r8,41,2,1E+05",
        "Données\r\n\r\nSum Assured,,Term,Policy No,AGE\r\n"
        '"1,250.50",,3,7,40.0\r\n,,,,\r\n"100,000",,2,8,41\r\n',
        "sep=;\nid;age;term;sum_assured\n7;40;3;1.250,50 €\n8;41;2;100.000\n\n",
        "id\tage\tterm\tSumAssured\tnote\n7\t 40 \t3\t£1'250.50\n8\t41\t2\t100 000\tdéjà\n",
        '"id","name","age","term","sum_assured"\n'
        '"7","Lee, R\nE","40","3","1250.5"\n8,,41,2,100000\n',
        "id,age,term,sum_assured\n7,40,3,1250.5\n# 9,40,3,1\n"
        "id,age,term,sum_assured\n8,41,2,100000\n",
    ],
)
def test_a_text_file_gives_the_same_as_the_clean_one(plan, tmp_path, text, encoding):
    assert contents(plan, saved(tmp_path, text, encoding)) == (CLEAN, [])


def test_a_workbook(plan, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("In force")
    rows = [["Policies"], [], HEADINGS, [7, 40.0, "3", "1.250,5"], [8.0, 41, 2, "100.000"]]
    rows += [
        [9, 40, 1, 1.125],
        [10, "=20+20", 1, datetime.date(2020, 1, 1)],
        ["Total", None, None, 5],
    ]
    for row in rows:
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    good, faults = contents(plan, tmp_path / "book.xlsx")
    assert good == [*CLEAN, ("9", 40, 1, 1.125)]
    assert "sheet 'In force', row 7, column 'age': the cell holds a formula with no" in faults[0]
    assert "row 7, column 'sum_assured': the cell holds a date" in faults[1]
    assert "row 8: 'Total' looks like a totals row" in faults[2]


def test_parquet_of_any_types(plan, tmp_path):
    columns = {
        "Policy ID": pa.array([7.0, 8.0, 9.0, 10.0]),
        "age": pa.array(["40", " 41", "40", ""]).dictionary_encode(),
        "term": pa.array([3, 2, None, 1], pa.int8()),
        "sum_assured": pa.array([*map(decimal.Decimal, ("1250.5", "100000", "1", "1"))]),
        "interest": pa.array([0.08, 0.08, 8, np.nan], pa.float32()),
        "riders": pa.array([[1], [], None, [2]]),
    }
    parquet.write_table(pa.table(columns), tmp_path / "p.parquet")
    good, faults = contents(plan, tmp_path / "p.parquet")
    assert good == [(*row, 0.08) for row in CLEAN]
    assert [fault.split(":")[0] for fault in faults] == [
        *("row 3, column 'term'", "row 3, column 'interest'"),
        *("row 4, column 'age'", "row 4, column 'interest'"),
    ]
    assert "If you mean 8%" in faults[1]
    (tmp_path / "p.parquet").write_bytes((tmp_path / "p.parquet").read_bytes()[:200])
    with pytest.raises(LifecellsError, match="is damaged"):
        contents(plan, tmp_path / "p.parquet")


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ('7,40,3,"1,250",', "row 2, column 'sum_assured': '1,250' is ambiguous"),
        ("7,40,3,1,250", "row 2: 1,250 looks like one number split at its comma"),
        ("7,40,3,1250,x,y", "row 2: has more cells than there are headings"),
        ("7,40", "row 2, column 'term': the cell is empty"),
        ("#REF!,40,3,1,", "row 2, column 'id': the cell holds the spreadsheet error"),
        ("7,1e300,3,1,", "row 2, column 'age': 1e+300 is too large"),
        ("7,40,3,(250),", "row 2, column 'sum_assured': -250 is below the lowest"),
        ("SUM-1,40,3,1,\nGrand Total,40,3,1,", "row 3: 'Grand Total' looks like a totals row"),
    ],
)
def test_a_fault_names_its_row_column_and_cause(plan, tmp_path, rows, fault):
    _, faults = contents(plan, saved(tmp_path, f"id,age,term,sum_assured,note\n{rows}\n"))
    assert faults[0].startswith(fault)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,age,trem\n1,2,3\n", "has no column 'term'"),
        ("id,age,term,sum_asured\n1,2,3,4\n", "the column 'sum_asured' would not be read"),
        ("id,age,term,term\n1,2,3,4\n", "two columns are headed 'term'"),
        ("id,age,term\n", "has headings but no policies"),
        ('id,age,term\n"1,2,3\n4,5,6\n', "a quotation mark"),
        ("%PDF-1.4", "is a PDF document"),
    ],
)
def test_a_fault_of_the_whole_file(plan, tmp_path, text, message):
    with pytest.raises(LifecellsError, match=message):
        contents(plan, saved(tmp_path, text))


def test_the_decimal_mark_and_repeated_ids_are_judged_on_the_whole_file(
    plan, tmp_path, monkeypatch
):
    monkeypatch.setattr(policy_file, "CHUNK", 10)
    monkeypatch.setattr(duplicates, "HELD", 25)
    lines = [f"P{at};40;1;1.250" for at in range(100)] + ["P3;40;1;5", "3P;40;1;0,5"]
    path = saved(tmp_path, "id;age;term;sum_assured\n" + "\n".join(lines))
    good, faults = contents(plan, path)
    assert [row[3] for row in good] == [1250] * 100 + [0.5]
    assert faults == ["row 102, column 'id': 'P3' is given twice, first in row 5."]
    monkeypatch.setattr(duplicates, "_hashes", lambda ids: np.zeros(len(ids), np.uint64))
    assert contents(plan, path) == (good, faults)


NUMBER = st.from_regex(
    r"[-+(R$ ]{0,2}[0-9]{0,4}([.,' ][0-9]{1,4}){0,2}\.?([eE]-?[0-9]{1,3})?[%)€]?", fullmatch=True
)


@settings(max_examples=250)
@given(
    st.lists(st.none() | NUMBER | st.text("0159.,-", min_size=1, max_size=7), min_size=1),
    st.sampled_from([".", ",", "typed", "unknown"]),
    st.sampled_from([Input(""), Input("", whole=True, low=1, high=5000)]),
)
def test_a_column_is_read_exactly_as_its_cells_would_be(cells, mark, declared):
    cells = [(cell and (cell.strip() or None)) or None for cell in cells]
    column = pa.array(["9", *cells], pa.string())[1:]
    values, faults = read_column(column, declared, mark)
    for at, cell in enumerate(cells):
        try:
            expected = read_value(cell, declared, mark)
        except LifecellsError as error:
            expected = str(error)
        assert repr(faults.get(at, values[at].as_py())) == repr(expected)
    assert column_marks(column) == marks_shown(cells)


def test_quick_splitting_gives_the_cells_and_lines_of_the_shared_reader(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "BLOCK", 64)
    shared, by_rows = batches.row_batches, []
    monkeypatch.setattr(batches, "row_batches", lambda *given: by_rows.append(1) or shared(*given))
    plain = ["1", "2.5", "", " x ", '"a"', '""', '"b,;""c"', "é\u00a0", "NA", "\t"]
    odd = ['"x\ny"', ' "q"', 'a"b', '"a"b', "\ufeff1", "1,2;3"]
    draw = random.Random(1)
    for _ in range(300):
        delimiter, end = draw.choice(",;"), draw.choice(["\n", "\r\n", "\r"])
        cells = plain * 9 + odd * draw.randint(0, 1)
        rows = [draw.choices(cells, k=draw.choice([3] * 30 + [0, 0, 2])) for _ in range(12)]
        lines = [["title"], ["a", "b", "c"], ["1", "1", "1"], *rows]
        path = saved(tmp_path, end.join(map(delimiter.join, lines)) + draw.choice([end, ""]))
        records = open_records(path, ["a", "b", "c"])
        quick, slow = batches.read_batches(records, path, set()), shared(records)
        assert pa.concat_tables(quick).to_pylist() == pa.concat_tables(slow).to_pylist()
    assert 50 < len(by_rows) < 250
