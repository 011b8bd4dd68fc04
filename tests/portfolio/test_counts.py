"""Rows that stand for many policies."""

import json

import openpyxl
import pytest

import lifecells
from lifecells.opening import open_model
from lifecells.portfolio.plan import read_plan
from lifecells.portfolio.policies.file import PolicyFile
from portfolio_support import (
    BOOK,
    book_refusal,
    book_totals,
    cost,
    read,
    run_book,
    toy_project,
)
from support import edit, run, write_files

POINTS = """point_id,age,term,policy_count,sum_assured
1,47,10,86,1000
2,29,20,56,2000
3,51,10,0,5000
"""
WEIGHTED, UNWEIGHTED = (142, 198_000), (3, 8000)


def headed(heading):
    return POINTS.replace("policy_count", heading)


def with_input(book, name, cover="sum_assured()", value=1):
    edit(book / "spaces/book/policy.py", "sex = ", f'{name} = Input("Policies")\nsex = ')
    edit(book / "spaces/book/policy.py", "return sum_assured()", f"return {cover}")
    edit(book / "inputs/book/assumptions.csv", "sex,", f"{name},{value}\nsex,")


def test_a_count_weights_values_accounts_and_groups(book):
    outcome, totals = run_book(POINTS, "--by", "age", "--per-policy", "each.csv")
    assert "'policy_count' counts the policies. It weights every total" in outcome.err
    assert (totals["policies"], float(totals["cover"])) == ("142", 198_000)
    assert float(totals["attained_age"]) == 86 * 47 + 56 * 29
    groups = [(e["age"], e["policies"], e["cover"]) for e in read("out.csv") if e["policies"]]
    assert groups[1:] == [("29", "56", "112000.0"), ("47", "86", "86000.0"), ("51", "0", "0.0")]
    each = [(row["policies"], row["cover"]) for row in read("each.csv")]
    assert each == [("86", "1000"), ("56", "2000"), ("0", "5000")]
    record = json.loads((book / "out.run.json").read_text())
    assert (record["policies"], record["rows"], record["count_column"]) == (142, 3, "policy_count")
    assert record["weighting"] == "totals multiplied by the count"


def test_compiled_totals_with_fractional_counts_in_python_and_in_a_workbook(tmp_path):
    project = toy_project(tmp_path)
    rows = [(40 + at % 3, 1 + at % 2, 1000 + at, at / 4) for at in range(11)]
    lines = "".join(",".join(map(str, row)) + "\n" for row in [*rows, (44, 3, 1, 100)])
    (project / "p.csv").write_text("age,term,sum_assured,No. of policies\n" + lines)
    model = lifecells.load("toy", project=project)
    results = model.run(project / "p.csv", project / "out.xlsx", by="term", skip_bad=True)
    assert (results.policies, results.skipped) == (13.75, 1)
    assert list(results.values["policies"]) == [13.75, 7.5, 6.25]
    expected = sum(count * cost(*terms) for *terms, count in rows)
    assert results.values["cost"][0] == pytest.approx(expected, rel=1e-14)
    first_year = sum(count * amount * (age - 39) / 100 for age, _, amount, count in rows)
    assert results.account["claims"][0] == pytest.approx(first_year, rel=1e-14)
    sheet = openpyxl.load_workbook(project / "out.xlsx")["Values"]
    assert sheet["A2"].value.startswith("13.75 policies in 11 rows from p.csv")
    assert (sheet["B7"].value, sheet["C7"].value) == (13.75, pytest.approx(expected))


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return read_plan(open_model("book", write_files(tmp_path_factory.mktemp("book"), BOOK)))


@pytest.mark.parametrize(
    ("headings", "verdict"),
    [
        (
            "count|Policies|PolicyCount|no_of_policies|Number of policies|INIT_POLS_IF|num_pols|"
            "# policies|pols_if_init|policies in force|contract_count|POLCOUNT",
            "count",
        ),
        (
            "weight|number|N|lives|mp_count|InforceCount|Policies (000)|qty|Anzahl|no_of_lives|"
            "count_2024|in_force",
            "doubt",
        ),
        ("country|account|discount|body_weight|claim_count|policy_year|SPCODE|pol_number", "other"),
    ],
)
def test_which_headings_are_counts(plan, tmp_path, headings, verdict):
    for heading in headings.split("|"):
        (tmp_path / "p.csv").write_text(headed(heading))
        try:
            found = "count" if PolicyFile(tmp_path / "p.csv", plan).is_weighted else "other"
        except lifecells.LifecellsError as error:
            found = "doubt" if "--column count=none" in str(error) else str(error)
        assert found == verdict, heading


def test_a_doubt_is_settled_by_the_option_that_the_message_gives(book):
    assert "add --column count=weight. If" in book_refusal(headed("weight"))
    assert book_totals(None, "--column", "count=weight") == WEIGHTED
    assert book_totals(None, "--column", "count=none") == UNWEIGHTED
    two = "age,term,sum_assured,count,No of policies\n40,1,10,2,3\n"
    assert '--column count=count or --column "count=No of policies"' in book_refusal(two)
    assert book_totals(two, "--column", "count=No of policies") == (3, 30)
    assert book_totals("age,term,sum_assured,number\n40,1,10,A17\n") == (1, 10)


def test_the_layout_names_the_count_or_says_that_there_is_none(book):
    edit(book / "outputs/book.toml", "account", 'headings = { count = "N" }\naccount')
    assert book_totals(headed("N")) == book_totals(POINTS) == WEIGHTED
    assert "could each be" in book_refusal("age,term,sum_assured,N,count\n40,1,10,2,3\n")
    assert "has no column 'N', the layout's count" in run_book(headed("other"))[0].err
    edit(book / "outputs/book.toml", '"N"', '"none"')
    assert book_totals(headed("weight")) == UNWEIGHTED
    assert "'policy_count' weights nothing" in run_book(POINTS)[0].err
    assert book_totals(POINTS, "--column", "count=policy_count") == WEIGHTED


def test_a_count_is_never_negative_or_blank(book):
    text = POINTS + "4,40,1,-2,10\n5,40,1,,10\n"
    refusal = book_refusal(text)
    assert "row 5, column 'policy_count': -2 is below the lowest" in refusal
    assert "row 6, column 'policy_count': the cell is empty" in refusal
    assert book_totals(text, "--skip-bad") == WEIGHTED


def test_a_count_follows_the_files_decimal_mark(book):
    assert book_totals("age;term;sum_assured;count\n40;1;10;1.250\n40;1;10;0,5\n") == (
        1250.5,
        12505,
    )


@pytest.mark.parametrize(
    ("name", "heading", "options"),
    [
        ("policy_count", "policy_count", []),
        ("count", "N", ["--column", "count=N"]),
        ("size", "INIT_POLS_IF", ["--column", "size=INIT_POLS_IF"]),
        ("size", "size", ["--column", "count=size"]),
    ],
)
def test_a_model_that_reads_the_count_is_not_weighted_twice(book, name, heading, options):
    with_input(book, name, f"sum_assured() * {name}()")
    outcome, totals = run_book(headed(heading), *options)
    assert (float(totals["policies"]), float(totals["cover"])) == WEIGHTED
    assert "The model reads it" in outcome.err
    assert "once for each row: attained_age (row 2), mens_payments (row 2)." in outcome.err


def test_the_count_may_be_read_in_another_space_that_a_cell_chooses(book):
    other = 'from lifecells import Input\ncount = Input("N")\ndef size() -> float: return count()\n'
    write_files(book, {"spaces/book/cohort.py": other})
    edit(book / "inputs/book/assumptions.csv", "sex,", "count,1\nsex,")
    assert book_totals(headed("count")) == WEIGHTED  # As yet, no total comes to that space.
    chosen = "plan().size() * sum_assured()\nCohort = Space()\ndef plan() -> Space: return Cohort"
    edit(book / "spaces/book/policy.py", "return sum_assured()", f"return {chosen}")
    edit(book / "spaces/book/policy.py", "import Input", "import Input, Space")
    assert book_totals(None) == WEIGHTED


def test_an_input_that_no_total_reads_does_not_stop_the_weighting(book):
    unread = "\ndef all_cover() -> float: return cover() * count()"
    with_input(book, "count", "sum(count for count in [sum_assured()])" + unread)
    assert book_totals(headed("count")) == WEIGHTED


def test_a_count_is_not_multiplied_by_the_models_own_in_silence(book):
    with_input(book, "policy_count", "sum_assured() * policy_count()", value=100)
    assert "add --column policy_count=INIT_POLS_IF" in book_refusal(headed("INIT_POLS_IF"))
    assert book_totals(None, "--column", "policy_count=INIT_POLS_IF") == WEIGHTED


def test_trace_shows_one_policy_and_says_so(book):
    trace = ["trace", "book", "cover", "--policies", "p.csv", "--policy", "2", "--format", "json"]
    (book / "p.csv").write_text(POINTS)
    outcome = run(*trace)
    assert json.loads(outcome.out)["value"] == 2000
    assert "row 3: stands for 56 policies. These figures are for one." in outcome.err
    (book / "p.csv").write_text(headed("weight"))
    assert json.loads(run(*trace).out)["value"] == 2000
