"""Dates: the functions against `datetime`, and dates as inputs and as columns of policy files."""

import calendar
import csv
import datetime
import random
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import lifecells
from lifecells import Input, LifecellsError
from lifecells.inputs.values import read_named, read_value
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.portfolio.plan import read_plan
from lifecells.portfolio.policies import file as policy_file
from lifecells.portfolio.running import run_policies
from lifecells.workbench.input_text import rewritten_inputs
from lifecells.workbench.session import Session
from lifecells.workbench.sheets import assumptions_sheet
from lifecells.workbench.viewer import Memory, Viewer
from support import edit, run, write_files
from workbooks import Workbook

DATE = Input("Valuation date", date=True)
FILES = {
    "spaces/dated/policy.py": """\
from lifecells import Input, add_months, age_last, months_between

valuation_date = Input("Valuation date", date=True)
date_of_birth = Input("Of the life assured", date=True)
premium = Input("Premium")
paid_on = Input("Dates of payment", date=True, by="number")
closing_basis = Input("Changes", changes=True)


def age() -> int:
    return age_last(date_of_birth(), valuation_date())


def born() -> int:
    return date_of_birth()


def cost() -> float:
    return premium() * age() + months_between(paid_on(1), valuation_date())


def years() -> range:
    return range(0, 15 if age() < 60 else 3)


def premiums(t: int) -> float:
    return premium() if t else 0.0


def fund(t: int) -> float:
    return premium() * t


def month_ends() -> list[int]:
    return [add_months(valuation_date(), t) for t in range(1, 3)]


def following(month: int) -> int:
    return add_months(month, 1)
""",
    "spaces/dated/office.py": """\
from lifecells import Input, Space

Policy = Space()
closing_basis = Input("Changes", changes=True)


def later_age() -> int:
    return Policy.given(closing_basis()).age()
""",
    "inputs/dated/assumptions.csv": "name,value\nvaluation_date,31.12.2025\n"
    "date_of_birth,1980-02-29\npremium,1.250\nclosing_basis,closing.csv\n",
    "inputs/dated/closing.csv": "name,value\nvaluation_date,1 March 2030\n",
    "inputs/dated/paid_on.csv": "number,paid_on\n1,03/04/2025\n2,30/04/2025\n",
    "outputs/dated.toml": """\
[tables.months]
rows = [{ each = "Policy.month_ends()", id = "{row:yyyy-mm}", label = "{row:mmm yyyy}" }]
cell = "Policy.following({row})"
format = "d mmmm yyyy"

[tables.ages]
rows = ["age", "cost", { id = "later", cell = "Office.later_age()" }]
cell = "Policy.{row}()"

[portfolio]
space = "Policy"
columns = ["date_of_birth", "premium"]
values = ["age", "born"]
account = ["premiums", "fund"]
""",
}


def serial(day):
    return (day - date(1899, 12, 30)).days


@pytest.fixture
def project(tmp_path, monkeypatch):
    write_files(tmp_path, FILES)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def months_later(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def test_the_functions_agree_with_datetime():
    draw = random.Random(13)
    edges = [
        date(year, 3, 1) - timedelta(back) for year in (2000, 2024, 2100) for back in range(32)
    ]
    days = [date(1930, 1, 1) + timedelta(draw.randrange(60_000)) for _ in range(300)] + edges
    for day in [*days, date(1900, 3, 1), date(9999, 12, 31)]:
        number = lifecells.date_of(day.year, day.month, day.day)
        parts = lifecells.year_of(number), lifecells.month_of(number), lifecells.day_of(number)
        assert (number, parts) == (serial(day), (day.year, day.month, day.day))
        last = day.replace(day=calendar.monthrange(day.year, day.month)[1])
        assert lifecells.month_end(number) == serial(last)
    for day in days:
        months = draw.randrange(-300, 300)
        assert lifecells.add_months(serial(day), months) == serial(months_later(day, months))
        early, late = sorted([day, draw.choice(days if months % 2 else edges)])
        pair = serial(early), serial(late)
        between = lifecells.months_between(*pair)
        assert months_later(early, between) <= late < months_later(early, between + 1)
        assert lifecells.months_between(*reversed(pair)) == -between
        age = late.year - early.year - ((late.month, late.day) < (early.month, early.day))
        half = months_later(early, 12 * age + 6)
        half += timedelta(half.day < early.day)
        assert (lifecells.age_last(*pair), lifecells.age_next(*pair)) == (age, age + 1)
        assert lifecells.age_nearest(*pair) == age + (late >= half)


def test_every_month_of_a_whole_cycle_of_leap_years_starts_rightly():
    for first in (date(year, month, 1) for year in range(1901, 2301) for month in range(1, 13)):
        assert lifecells.day_of(serial(first)) == 1
        assert lifecells.month_end(serial(first) - 1) == serial(first) - 1


def test_the_ends_of_february():
    leapling, february = serial(date(2000, 2, 29)), serial(date(2025, 2, 28))
    assert [lifecells.age_last(leapling, february + days) for days in (0, 1)] == [24, 25]
    assert lifecells.months_between(serial(date(2025, 1, 31)), february) == 1
    with pytest.raises(ValueError, match="before the birth"):
        lifecells.age_last(february, leapling)


@pytest.mark.parametrize(
    "cell",
    [
        *("2025-12-31", "2025-12-31 00:00:00", "2025-12-31T00:00:00.000Z", "2025/12/31"),
        *("31/12/2025", "12/31/2025", "31.12.2025", "12/31/2025 12:00:00 AM", "31/12/25"),
        *("31-Dec-25", "31 December 2025", "Dec 31, 2025", "31st Dec. 2025", "31DEC2025"),
        *("20251231", 20251231, "46022", 46022.0, np.int64(46022), date(2025, 12, 31)),
        *(datetime.datetime(2025, 12, 31), pd.Timestamp("2025-12-31", tz="Europe/Zurich")),
        *(np.datetime64("2025-12-31"), np.datetime64("2025-12-31", "ns")),
    ],
)
def test_forms_of_a_date(cell):
    assert read_value(cell, DATE) == 46022


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("03/04/2025", "Write 2025-04-03 or 2025-03-04"),
        ("2025-12-30 23:00", "time of day"),
        ("1900-02-28", "before the earliest allowed, 1900-03-01"),
        *((each, "not a date") for each in ("2025-02-29", "Dec-25", "Dec 2025", 2025, 251231)),
        *((each, "not a date") for each in (46022.5, True, pd.NaT, "31122025", "13/13/2025")),
    ],
)
def test_what_is_no_clear_date_is_refused(cell, cause):
    with pytest.raises(LifecellsError, match=cause):
        read_value(cell, DATE)


def test_a_century_is_never_chosen_in_silence():
    ahead = date.today().year + 2
    for name, text, year in [
        ("dob", f"15-Mar-{ahead % 100}", ahead - 100),
        ("date_of_birth", "15-Mar-62", 1962),
        ("date_of_birth", "15-Mar-05", 2005),
        ("maturity_date", "15-Mar-28", 2028),
        ("issue_date", "15-Mar-72", 1972),
    ]:
        value, notice = read_named(name, text, DATE, "typed")
        assert value == serial(date(year, 3, 15))
        assert f"'{text}' is {year}-03-15" in notice
    bounded = Input("", date=True, earliest="2000-01-01")
    assert read_named("end", "15-Mar-72", bounded, "typed") == (serial(date(2072, 3, 15)), "")


def test_dates_in_a_models_files_and_how_they_show(project):
    model = lifecells.load("dated")
    assert model.value("premium") == 1.25  # The points of 31.12.2025 group no thousands.
    assert model.value("paid_on(1)") == serial(date(2025, 4, 3))
    assert (model.value("Policy.age()"), model.value("Office.later_age()")) == (45, 50)
    assert "2025-12-31" in run("list", "dated").out
    assert "date_of_birth() = 1980-02-29" in run("trace", "dated", "Policy.age()").out
    walk = model.walk("Policy.age()", {"valuation_date": date(2026, 3, 1)})
    assert "2025-12-31 to 2026-03-01" in repr(walk.steps)
    table = run("table", "dated", "months").out
    assert "Jan 2026" in table
    assert "28 February 2026" in table
    assert list(model.table("months").index) == ["2026-01", "2026-02"]


def test_a_date_is_never_shocked(project):
    model = lifecells.load("dated")
    moved = [each.input for each in model.sensitivity("Policy.cost()").effects if each.swing]
    assert moved == ["premium"]
    for attempt in (
        lambda: model.set(valuation_date="*=1.1"),
        lambda: model.sensitivity("Policy.cost()", ["valuation_date"]),
        lambda: model.seek("Policy.age()", to=50, by="valuation_date"),
    ):
        with pytest.raises(LifecellsError, match="is a date"):
            attempt()


def test_a_workbook_has_live_date_cells_and_is_read_back(project):
    workbook = Workbook(open_model("dated", project), project / "dated.xlsx")
    assert "date_of_birth" not in workbook.frozen
    workbook.assert_follows({"date_of_birth": serial(date(1960, 12, 31))})
    book = openpyxl.load_workbook(workbook.path)
    sheet, address = workbook.inputs["date_of_birth"]
    assert book[sheet][address].value == datetime.datetime(1980, 2, 29)
    book[sheet][address] = date(1970, 1, 2)
    book.save("edited.xlsx")
    result = run("value", "dated", "Policy.age()", "--inputs", "edited.xlsx")
    assert result.out.strip() == "55"
    assert "1 input changed:\n  date_of_birth: 1980-02-29 -> 1970-01-02" in result.err


def test_the_workbench_shows_and_saves_dates(project):
    session = Session(Project(project), lambda found: open_model("dated", found))
    before = session.state.basis
    session.set_inputs({"valuation_date": "30 June 2026"})
    assert session.edits() == ["valuation_date = 2026-06-30"]
    rows = assumptions_sheet(Viewer(session, Memory(), lambda *_: None))["rows"]
    cell = next(row["cells"][0] for row in rows if row["label"] == "valuation_date")
    assert (cell["text"], "value" in cell) == ("2026-06-30", False)
    (file,) = rewritten_inputs("dated", before, session.edited_inputs())
    assert "valuation_date,2026-06-30\n" in file.text()


def policies(*births):
    rows = "".join(f"P{at},{each},10\n" for at, each in enumerate(births))
    Path("book.csv").write_text("id,date_of_birth,premium\n" + rows, encoding="utf-8")
    return "book.csv"


def births_in(path):
    plan = read_plan(open_model("dated"))
    with policy_file.PolicyFile(path, plan).read() as chunks:
        return [each for chunk in chunks for each in chunk.values[plan.columns[0]].to_pylist()]


def totals(path, *options):
    return run("run", "dated", path, "--out", "out.csv", "--no-compile", *options)


def rows_of(path):
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_last_row_of_a_file_settles_its_first(project, monkeypatch):
    monkeypatch.setattr(policy_file, "CHUNK", 2)
    start = ["03/04/1980", "1980-01-02", "03/04/1980", "05/05/1980"]
    assert births_in(policies(*start, "13/04/1980"))[::2] == [29314, 29314, 29324]
    assert births_in(policies(*start, "04/13/1980"))[::2] == [29284, 29284, 29324]
    with pytest.raises(LifecellsError, match=r"'13/04/1980' in row 7 .* '04/13/1980' in row 2"):
        births_in(policies("04/13/1980", *start, "13/04/1980"))


def test_the_user_settles_what_the_column_does_not(project):
    path = policies("03/04/1980")
    assert "--dates day-first" in totals(path).err
    assert totals(path, "--dates", "month-first").code == 0
    assert float(rows_of("out.csv")[0]["born"]) == 29284
    edit(project / "outputs/dated.toml", "[portfolio]", '[portfolio]\ndates = "day-first"')
    assert births_in(path) == [29314]
    traced = run(
        "trace", "dated", "age", "--policies", path, "--policy", "P0", "--dates=month-first"
    )
    assert "1980-03-04" in traced.out
    assert "said to be day-first, but '04/13/1980' in row 2" in totals(policies("04/13/1980")).err


def test_dates_of_workbooks_and_parquet_files(project):
    days = [date(1904, 3, 4), date(1980, 2, 29)]
    frame = pd.DataFrame({"date_of_birth": days, "premium": 10})
    frame.to_parquet("dates.parquet")
    frame.assign(date_of_birth=pd.to_datetime(days).tz_localize("UTC")).to_parquet("times.parquet")
    frame.to_excel("1900.xlsx", index=False)
    book = openpyxl.load_workbook("1900.xlsx")
    book.epoch = CALENDAR_MAC_1904
    book.save("1904.xlsx")
    for path in ("dates.parquet", "times.parquet", "1900.xlsx", "1904.xlsx"):
        assert births_in(path) == list(map(serial, days)), path


def test_a_workbook_that_excel_half_converted_is_noticed(project):
    frame = pd.DataFrame({"date_of_birth": [date(1980, 3, 4), "13/04/1980"], "premium": 10})
    frame.to_excel("book.xlsx", index=False)
    assert "swapped days and months" in totals("book.xlsx").err


def test_bad_rows_and_groups_keep_their_dates(project):
    path = policies("13/04/1980", "03/04/2080", "30/02/1980", "")
    assert totals(path, "--skip-bad", "--by", "date_of_birth").code == 0
    assert {row["date_of_birth"] for row in rows_of("out.csv")} == {"total", "1980-04-13"}
    bad = rows_of("out.bad_rows.csv")
    assert [row["date_of_birth"] for row in bad] == ["2080-04-03", "30/02/1980", ""]
    for row, cause in zip(bad, ("before the birth", "not a date", "empty"), strict=True):
        assert cause in row["fault"]


def by_months(project):
    layout = project / "outputs/dated.toml"
    edit(layout, "[portfolio]", '[portfolio]\nstart = "valuation_date"\nstep = "month"')
    edit(layout, '"fund"]', '{ id = "fund", balance = true }]')
    return policies("1980-01-01", "1950-01-01")


@pytest.mark.parametrize("start", ["2025-12-31", "2026-01-01"])
def test_steps_are_headed_as_months(project, start):
    assert totals(by_months(project), "--set", f"valuation_date={start}").code == 0
    months = [row["month"] for row in rows_of("out.csv")]
    assert (months[:2], months[-1]) == (["2025-12", "2026-01"], "2027-02")


def test_months_in_a_workbook_and_a_dataframe(project):
    path = by_months(project)
    results = run_policies(open_model("dated"), path, "out.xlsx", compiled=False)
    assert results.account.set_index("month").loc["2026-02", "fund"] == 40
    sheet = openpyxl.load_workbook("out.xlsx")["Account"]
    assert (sheet["A4"].value, sheet["A6"].number_format) == ("Month", "mmm yyyy")
    assert sheet["A6"].value == datetime.datetime(2026, 1, 31)


def test_calendar_years_add_flows_and_keep_balances(project):
    assert 'step = "month"' in totals(policies("1980-01-01"), "--yearly").err
    assert totals(by_months(project), "--yearly", "--by", "date_of_birth").code == 0
    rows = rows_of("out.csv")
    found = [(row["year"], float(row["premiums"]), float(row["fund"])) for row in rows]
    assert found[:3] == [("2025", 0, 0), ("2026", 140, 120), ("2027", 20, 140)]
    assert found[3:5] == [("2025", 0, 0), ("2026", 20, 0)]  # It ended in February.


def test_months_need_one_start_for_all(project):
    by_months(project)
    Path("own.csv").write_text("date_of_birth,premium,valuation_date\n1980-01-01,1,2024-01-01\n")
    assert "cannot differ by policy" in totals("own.csv").err
