"""Policy files with another system's headings and codes, or with dates."""

import json
import shlex

import openpyxl
import pyarrow as pa
import pytest
from pyarrow import parquet

import lifecells
from lifecells.opening import open_model
from lifecells.portfolio.mapping import mapping_of
from lifecells.portfolio.plan import read_plan
from lifecells.portfolio.policies.file import PolicyFile
from portfolio_support import book_refusal, book_totals, cost, read, run_book, toy_project
from support import edit, run

OTHER_NAMES = "point_id,age_at_entry,policy_term,face_amount\n1,47,10,1000\n2,29,20,2000\n"
PLAIN = "id,age,term,sum_assured,sex,frequency\nA,40,1,10,M,1\nB,40,1,20,F,12\n"
CODED = "POL_NO,ENTRY AGE (years),term,sum_assured,sex,FREQ\nA,40,1,10,1.0,1\nB,40,1,20,2,2\n"
MAPPING = """
headings = { age = "ENTRY AGE (years)", id = "POL_NO", frequency = "FREQ", region = "REG" }
codes = { sex = { 1 = "M", 2 = "F" }, frequency = { 1 = 12, 2 = 4 }, region = { 1 = "North" } }
"""


def add_to_layout(book, text):
    edit(book / "outputs/book.toml", "account =", f"{text}\naccount =")


def payments(text, *options):
    outcome, totals = run_book(text, *options)
    assert outcome.code == 0, outcome.err
    return float(totals["mens_payments"])


@pytest.mark.parametrize(
    "text", [OTHER_NAMES, "In force\n\n" + OTHER_NAMES.replace(",", ";").replace("_", " ")]
)
def test_other_headings_are_refused_with_the_options_that_map_them(book, text):
    refusal = book_refusal(text)
    assert "'point id', 'age at entry', 'policy term', 'face amount'" in refusal.replace("_", " ")
    assert book_totals(None, *shlex.split(refusal[refusal.index("--column") :])) == (2, 3000)


def test_no_heading_is_suggested_where_two_would_do(book):
    refusal = book_refusal("entry_age,attained_age,term,sum_assured\n1,2,3,4\n")
    assert "--column age=HEADING" in refusal


def test_a_layout_maps_headings_and_codes_and_still_takes_plain_files(book):
    add_to_layout(book, MAPPING)
    assert payments(CODED, "--per-policy", "each.csv") == 12
    assert [row["id"] for row in read("each.csv")] == ["A", "B"]
    record = json.loads((book / "out.run.json").read_text())
    assert record["headings"] == {"id": "POL_NO", "age": "ENTRY AGE (years)", "frequency": "FREQ"}
    assert record["codes"]["sex:2"] == "F"
    assert payments(PLAIN) == 1  # Not 12: under the plain heading, 1 is no code.
    assert payments(CODED, "--code", "sex:2=M") == 16
    assert payments(CODED, "--column", "frequency=none") == 1
    tree = run("trace", "book", "cover", "--policies", "p.csv", "--policy", "B", "--format", "json")
    assert json.loads(tree.out)["value"] == 20


def test_codes_of_groups_and_a_bad_rows_file_that_runs_with_the_same_options(book):
    text = "A,term,sum_assured,REG,N\n40,1,1,1,2\n40,1,2,NORTH,2\n40,1,4,,2\n40,1,8,3,2\n"
    options = shlex.split("--column age=A --column region=REG --column count=N --by region")
    options += ["--code", "region:1.0=North"]
    assert "row 5, column 'reg': '3' is not one of the codes 1." in book_refusal(text, *options)
    assert book_totals(text, *options, "--skip-bad") == (6, 14)
    groups = [(row["region"], float(row["cover"])) for row in read("out.csv")]
    assert groups == [("total", 14), ("(blank)", 8), ("North", 6)]
    bad_rows = (book / "out.bad_rows.csv").read_text()
    assert book_totals(bad_rows, *options, "--code", "region:3=South") == (2, 16)


def test_a_cell_that_is_neither_a_code_nor_a_value_of_one_is_a_bad_row(book):
    codes = ["--code", "frequency:m=12", "--code", "frequency:=1"]
    rows = "age,term,sum_assured,frequency\n40,1,1,M\n40,1,1,12.0\n40,1,1,\n"
    assert payments(rows, *codes) == 25
    assert "--code frequency:4=VALUE" in book_refusal(rows + "40,1,1,4\n", *codes)


def test_a_stored_number_is_the_same_code_as_its_text(book):
    rows = [["age", "term", "sum_assured", "sex"], [40, 1, 1, 1], [40, 1, 1, 2.0]]
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save("p.xlsx")
    parquet.write_table(pa.table({n: cells for n, *cells in zip(*rows, strict=True)}), "p.parquet")
    plan, mapping = (
        read_plan(open_model("book", book)),
        mapping_of({}, {"sex": {1.0: "m", "2": "F"}}),
    )
    for name in ("p.xlsx", "p.parquet"):
        with PolicyFile(name, plan, mapping=mapping).read() as chunks:
            (chunk,) = chunks
        assert [[*chunk.row(at).values()][-1] for at in chunk.good()] == ["M", "F"]


def test_a_mapping_in_python_and_for_trace(tmp_path):
    project = toy_project(tmp_path)
    (path := project / "p.csv").write_text("NR,X,term,sum_assured,weight\n7,40,long,10,80\n")
    model = lifecells.load("toy", project=project)
    mapping = {"columns": {"age": "X", "count": None}, "codes": {"term": {"long": 3}}}
    results = model.run(path, project / "out.csv", **mapping)
    assert results.values["cost"][0] == pytest.approx(cost(40, 3, 10))
    options = shlex.split("--column age=X --column id=NR --code term:long=3 --format json")
    options += ["--project", project, "--policies", path, "--policy", "7"]
    tree = json.loads(run("trace", "toy", "cost", *options).out)
    assert tree["value"] == pytest.approx(cost(40, 3, 10))
    with pytest.raises(lifecells.LifecellsError, match="give the value of each code of 'term'"):
        model.run(path, project / "out.csv", codes={"term": "long"})


def test_a_mapped_heading_beside_the_plain_one(book):
    text = "age,term,sum_assured,FACE\n40,1,10,500\n"
    outcome, totals = run_book(text, "--column", "sum_assured=FACE")
    assert totals["cover"] == "500.0" and "not from the column 'sum_assured'" in outcome.err
    add_to_layout(book, 'headings = { sum_assured = "FACE" }')
    assert "--column sum_assured=FACE or --column sum_assured=sum_assured" in book_refusal(text)
    assert book_totals(text, "--column", "sum_assured=sum_assured") == (1, 10)


def test_a_mapped_heading_does_not_also_supply_the_input_of_its_name_unasked(book):
    text, mapped = "age,duration,sum_assured\n40,3,10\n", ["--column", "term=duration"]
    assert "else --column duration=none" in book_refusal(text, *mapped)
    assert book_totals(text, *mapped, "--column", "duration=none") == (1, 10)
    assert len(read("out.csv")) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--column age", "write NAME=HEADING"),
        ("--code sex=M", "write NAME:CODE=VALUE"),
        ("--column aeg=age", "'aeg' is mapped, but is not a column of the model"),
        ("--column count=N", "has no column 'N', which --column names"),
        ("--column frequency=FREQ", "has no column 'FREQ', which --column names"),
        ("--column age=none", "'age' is needed"),
        ("--column age=age --column Age=term", "is mapped twice"),
        ("--code sex:1=M --code sex:1.0=F", "is mapped twice"),
        ("--code sex:1=X", "the code '1' of 'sex': 'X' is not one of M, F"),
        ("--code id:A=B", "'id' cannot have codes"),
        ("--code duration:A=1", "has no column 'duration', for which codes are given"),
    ],
)
def test_a_bad_mapping_is_refused(book, options, message):
    assert message in book_refusal(PLAIN, *options.split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('headings = { frequncy = "F" }', "Did you mean 'frequency'?"),
        ('headings = { age = ["A"] }', "the heading of 'age' cannot be"),
        ('codes = { sex = { 1.0 = "M" } }', "the code '1' of 'sex' cannot stand for"),
    ],
)
def test_a_fault_in_the_layouts_mapping_is_named(book, text, message):
    add_to_layout(book, text)
    refusal = book_refusal(PLAIN)
    assert "outputs/book.toml, [portfolio]" in refusal and message in refusal


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (("date_of_birth", "issue_date"), ("1980-01-15,2020-02-29", "1975-06-01,2015-07-01")),
        (("geboren", "Beginn"), ("15.01.1980,20200229", "01.06.1975,20150701")),
    ],
)
def test_dates_in_place_of_an_age_are_named(book, headings, cells):
    text = "id,{},{},term,sum_assured\nA1,{},10,1000\nA2,{},20,2000\n".format(*headings, *cells)
    refusal = book_refusal(text)
    assert "It has dates, in '{}', '{}'".format(*headings) in refusal
    assert "Add a column for age" in refusal
    assert f"row 2, column '{headings[1].lower()}'" in book_refusal(
        text, "--column", f"age={headings[1]}"
    )


def test_dates_in_place_of_an_optional_duration(book):
    edit(book / "outputs/book.toml", '"term", ', '"term", { id = "duration", optional = true }, ')
    text = "age,term,sum_assured,issue_date\n40,10,5,2020-02-29\n"
    assert "has no column 'duration'. It has dates, in 'issue_date'" in book_refusal(text)
    assert book_totals(text, "--column", "duration=none") == (1, 5)
    assert book_totals(text.replace("issue_date", "dob")) == (1, 5)


def test_a_date_never_becomes_a_term_or_a_duration(book):
    rows = ["20251231,0", "2045,0", "10,20251231", "10,46022"]
    text = "age,sum_assured,term,duration\n" + "".join(f"40,20251231,{row}\n" for row in rows)
    assert "has 4 bad rows" in (refusal := book_refusal(text))
    assert "row 3, column 'term': 2045 looks like a date" in refusal
    assert "'sum_assured'" not in refusal
