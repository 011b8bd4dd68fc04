"""`lifecells run`, on a toy whose results are worked out again here."""

import csv
import json
import os
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

from lifecells.files import file_hash
from lifecells.portfolio.compiler import cache
from lifecells.portfolio.compiler.kernel import Kernel
from lifecells.portfolio.policies import file as policy_file
from portfolio_support import POLICIES, Q, cost, many_policies, read, toy_project
from support import edit, run


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(toy_project(tmp_path))
    return tmp_path / "mon modèle"


def totals(*options, policies="policies.csv"):
    outcome = run("run", "toy", policies, "--out", "out.csv", *options)
    assert outcome.code == 0, outcome.err
    return read("out.csv")


def test_totals_by_year_and_group_and_each_policys_values(project):
    rows = totals("--by", "Region", "--per-policy", "each.csv")
    assert [(row["region"], row["year"], row["policies"]) for row in rows] == [
        *[("total", "1", "3"), ("total", "2", ""), ("total", "3", "")],
        *[("'=north", "1", "1"), ("'=north", "2", "")],
        *[("south", "1", "2"), ("south", "2", ""), ("south", "3", "")],
    ]
    costs = [cost(40, 3, 1000), cost(41, 2, 2500.5), cost(42, 1, 400)]
    assert float(rows[0]["cost"]) == pytest.approx(sum(costs), rel=1e-14)
    assert float(rows[1]["claims"]) == pytest.approx(1000 * 0.99 * 0.02 + 2500.5 * 0.98 * 0.03)
    assert float(rows[5]["cost"]) == pytest.approx(costs[0] + costs[2], rel=1e-14)
    each = read("each.csv")
    assert [(row["id"], row["region"]) for row in each][:2] == [("A1", "south"), ("'@2", "'=north")]
    assert [float(row["cost"]) for row in each] == pytest.approx(costs, rel=1e-14)


def test_workbook_and_parquet(project):
    options = ["--out", "out.xlsx", "--by", "region,age", "--per-policy", "each.parquet"]
    outcome = run("run", "toy", "policies.csv", *options)
    assert outcome.code == 0 and "3 of 3 rows" in outcome.err and "Total" in outcome.out
    book = openpyxl.load_workbook("out.xlsx")
    assert book.sheetnames == ["Values", "Account", "Account by group", "Run"]
    assert (book["Values"]["A5"].value, book["Values"]["A5"].data_type) == ("=north", "s")
    assert book["Values"]["D5"].value == pytest.approx(cost(41, 2, 2500.5))
    assert book["Account"]["B7"].value == pytest.approx(1000 * 0.99 * 0.98 * 0.03)
    assert file_hash(project / "policies.csv") in [row[2] for row in book["Run"].values]
    assert list(pd.read_parquet("each.parquet")["id"]) == ["A1", "@2", "A3"]


def test_an_assumption_does_not_recompile_and_an_edit_is_never_stale(project):
    def record():
        return json.loads((project / "out.run.json").read_text())

    totals()
    first, compiled = record(), set(cache.cache_folder().rglob("*.nbc"))
    changed = totals(
        "--set", "interest=0.1", "--set", "mortality[42]=0.5", "--set", "mortality[45]=1"
    )
    rates = {**Q, 42: 0.5}
    expected = sum(
        cost(*each, 0.1, rates) for each in ((40, 3, 1000), (41, 2, 2500.5), (42, 1, 400))
    )
    assert float(changed[0]["cost"]) == pytest.approx(expected, rel=1e-14)
    assert set(cache.cache_folder().rglob("*.nbc")) == compiled != set()
    second = record()
    assert second["changed_inputs"]["interest"] == 0.1
    assert second["inputs_hash"] != first["inputs_hash"]
    assert second["formulas_hash"] == first["formulas_hash"]
    before = float(totals()[0]["cost"])
    edit(project / "formulas/survival.py", "return 1.0", "return 2.0")
    assert float(totals()[0]["cost"]) == 2 * before
    assert record()["formulas_hash"] != first["formulas_hash"]
    assert record()["inputs_hash"] == first["inputs_hash"]


def test_a_second_process_loads_the_cache_and_survives_its_damage(project, tmp_path):
    expected = totals()
    command = [sys.executable, "-m", "lifecells", "run", "toy", "policies.csv", "--out", "new.csv"]
    environment = {**os.environ, "NUMBA_DEBUG_CACHE": "1"}
    log = subprocess.run(
        command, env=environment, capture_output=True, text=True, check=True
    ).stdout
    assert "data loaded" in log and "data saved" not in log
    assert read("new.csv") == expected
    name = f"x = {tmp_path.name!r}"
    (tmp_path / "file").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIFECELLS_CACHE", str(tmp_path / "file" / "cannot be made"))
        assert cache.load(name).x == tmp_path.name
    source = "from lifecells.portfolio.compiler.intrinsics import routine\n"
    source += "@routine('w', 'w')\ndef twice(s, depth, t): return 2 * t\n"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LIFECELLS_CACHE", str(tmp_path / "own"))
        del sys.modules[cache.load(source).__name__]
        (machine_code,) = (tmp_path / "own").rglob("*.nbc")
        machine_code.write_bytes(machine_code.read_bytes()[:99])
        assert cache.load(source).twice.ctypes(None, 0, 21) == 42


@pytest.mark.parametrize("counted", [False, True])
def test_totals_are_the_same_on_any_number_of_threads(project, monkeypatch, counted):
    monkeypatch.setattr(policy_file, "CHUNK", 70)
    expected = many_policies(project / "many.csv", 1000, counted)
    runs = [totals("--threads", count, "--by", "age", policies="many.csv") for count in (1, 2, 5)]
    assert runs[0] == runs[1] == runs[2]
    assert float(runs[0][0]["cost"]) == pytest.approx(expected, rel=1e-13)
    claims = [float(row["claims"]) / 1.05 ** int(row["year"]) for row in runs[0][:3]]
    assert sum(claims) == pytest.approx(expected, rel=1e-13)


def test_a_difference_from_modelx_stops_the_run(project, monkeypatch):
    honest = Kernel._project

    def astray(*arguments):
        found = honest(*arguments)
        found.accounts[:, -1, 1] *= 1 + 3e-9
        return found

    monkeypatch.setattr(Kernel, "_project", astray)
    outcome = run("run", "toy", "policies.csv", "--out", "out.csv", "--per-policy", "each.csv")
    assert outcome.code == 1
    assert "row 2 (policy A1)" in outcome.err and "claims in year 3" in outcome.err
    assert not list(project.glob("*out*.*")) and not list(project.glob("*each*"))


def test_a_model_that_cannot_be_compiled_runs_on_modelx(project):
    expected = totals("--by", "region")
    assert totals("--by", "region", "--no-compile") == expected
    loop = "for each in [t]:\n        return mortality(age + each - 1)"
    edit(project / "spaces/toy/policy.py", "return mortality(age + t - 1)", loop)
    (project / "policies.csv").write_text(POLICIES + "A4,west,44,2,1\n")
    outcome = run("run", "toy", "policies.csv", "--out", "out.csv", "--by", "region", "--skip-bad")
    assert "Policy.q (spaces/toy/policy.py, line 14) uses a 'for' statement" in outcome.err
    assert read("out.csv") == expected
    assert "mortality(45), which is outside the table" in read("out.bad_rows.csv")[0]["fault"]


BAD = "B1,x,44,2,100\nB2,x,40,,#N/A\nA1,x,40,1,100\nB4,x,40.5,0,abc\n,x,40,1,100\nTotal,,,,4300\n"


def test_bad_rows_are_all_reported_and_leave_earlier_results_whole(project):
    earlier = totals()
    (project / "policies.csv").write_text(POLICIES + BAD)
    outcome = run("run", "toy", "policies.csv", "--out", "out.csv")
    assert outcome.code == 2 and read("out.csv") == earlier
    assert outcome.err.partition("error: ")[2].replace("policies.csv, ", "").splitlines() == [
        "row 5: the cell 'q' reads mortality(45), which is outside the table: "
        "inputs/toy/mortality.csv has age 40 to 44.",
        "row 6, column 'term': the cell is empty.",
        "row 6, column 'sum_assured': the cell holds the spreadsheet error #N/A.",
        "row 7, column 'id': 'A1' is given twice, first in row 2.",
        "row 8, column 'age': 40.5 is not a whole number.",
        "row 8, column 'term': 0 is below the lowest allowed, 1.",
        "row 8, column 'sum_assured': 'abc' is not a number.",
        "row 9, column 'id': the cell is empty.",
        "row 10: 'Total' looks like a totals row. Delete the row.",
        "policies.csv: has 6 bad rows. Nothing was written. "
        "With --skip-bad the run goes on without them.",
    ]


def test_skipped_rows_go_to_a_file_of_their_own(project):
    expected = totals("--by", "region")
    (project / "policies.csv").write_text(POLICIES + BAD)
    assert totals("--by", "region", "--skip-bad", "--per-policy", "each.csv") == expected
    assert len(read("each.csv")) == 3
    with (project / "out.bad_rows.csv").open(newline="") as file:
        _, *rows = csv.reader(file)
    assert [row[0] for row in rows] == ["5", "6", "7", "8", "9", "10"]
    assert [",".join(row[2:]) for row in rows] == BAD.splitlines()


def test_a_skipped_row_keeps_its_meaning_away_from_its_files_decimal_mark(project):
    book = openpyxl.Workbook()
    for row in (["age", "term", "sum_assured"], [40, 1, "500,5"], [40, None, "1.250"]):
        book.active.append(row)
    book.save("p.xlsx")
    totals("--skip-bad", policies="p.xlsx")
    assert read("out.bad_rows.csv")[0]["sum_assured"] == "1250"


def test_a_file_that_is_all_bad_is_not_read_to_its_end(project, monkeypatch):
    monkeypatch.setattr(policy_file, "CHUNK", 600)
    (project / "p.csv").write_text("age,term\n" + "40,\n" * 5000)
    outcome = run("run", "toy", "p.csv", "--out", "out.csv")
    assert "has 1,200 bad rows among its first 1,200" in outcome.err
    assert len(outcome.err.splitlines()) < 60


def test_no_infinity_or_nan_reaches_a_total(project):
    edit(project / "spaces/toy/policy.py", "return sum_assured() *", "return 1e9 * sum_assured() *")
    (project / "policies.csv").write_text(POLICIES + "A4,x,40,1,1e305\n")
    assert totals("--skip-bad")[0]["policies"] == "3"
    assert read("out.bad_rows.csv")[0]["fault"].startswith("'claims' is not a finite number")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "policies.csv"], "cannot hold both"),
        (["--out", "out.txt"], ".xlsx or .csv"),
        (["--out", "out.csv", "--per-policy", "each.xlsx"], ".csv or .parquet"),
        (["--out", "out.csv", "--by", "regoin"], "has no column 'regoin'"),
        (["--out", "out.csv", "--by", "id"], "Use --per-policy"),
        (["--out", "policies.csv/out.csv"], "cannot be written"),
    ],
)
def test_a_bad_request_is_refused(project, options, message):
    outcome = run("run", "toy", "policies.csv", *options)
    assert outcome.code == 2 and message in outcome.err
    assert (project / "policies.csv").read_text() == POLICIES


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Policy"\n', '"Polcy"\n', "Did you mean 'Policy'?"),
        ('"term", ', '"trem", ', "Did you mean 'term'?"),
        ('account = ["claims"]', 'account = ["cost"]', "must be a cell cost(t)"),
        ("values = [", "value = [", "Did you mean 'values'?"),
    ],
)
def test_a_fault_in_the_section_is_named(project, old, new, message):
    edit(project / "outputs/toy.toml", old, new)
    outcome = run("run", "toy", "policies.csv", "--out", "out.csv")
    assert outcome.code == 2 and "outputs/toy.toml, [portfolio]" in outcome.err
    assert message in outcome.err


def test_a_model_without_the_section_is_shown_one_that_works(toy, monkeypatch):
    monkeypatch.chdir(toy)
    (toy / "policies.csv").write_text("age,interest,sum_assured\n41,0.1,50\n")
    refused = run("run", "toy", "policies.csv", "--out", "out.csv")
    assert refused.code == 2
    with (toy / "outputs/toy.toml").open("a") as layout:
        layout.write(refused.err[refused.err.index("[portfolio]") :])
    assert float(totals("--no-compile")[0]["cost"]) == pytest.approx(cost(41, 3, 50, 0.1))


def test_trace_explains_one_policy_down_to_its_row(project):
    options = ["--policies", "policies.csv", "--policy"]
    tree = json.loads(run("trace", "toy", "cost", *options, "@2", "--format", "json").out)
    assert tree["target"] == "Policy[41].cost()"
    assert tree["value"] == pytest.approx(cost(41, 2, 2500.5))
    leaves = run("trace", "toy", "claims(1)", *options, "A3", "--inputs", "--format", "csv").out
    assert "sum_assured,,400.0,policies.csv:4 (user)" in leaves
    assert "has no policy 'A9'" in run("trace", "toy", "cost", *options, "A9").err
    assert "go together" in run("trace", "toy", "cost", "--policy", "A1").err
