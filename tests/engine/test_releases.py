"""What users stored with an earlier release opens whole."""

import re
import shutil

import openpyxl
import pytest

import lifecells
from lifecells.loading.definition import define_model, define_space, space_name
from lifecells.loading.inheritance import Resolver
from lifecells.loading.modules import Wanted
from lifecells.loading.project import library
from lifecells.opening import open_model
from lifecells.tables.layout import read_layout
from portfolio_support import read
from support import ROOT, run, write_files
from workbooks import Workbook

RELEASES = ROOT / "tests" / "releases"
LISTED = (RELEASES / "version_1_names.txt").read_text(encoding="utf-8")
NAMES = {head: words.split() for head, words in re.findall(r"(?m)^(\S+):(.*(?:\n .*)*)", LISTED)}
MODELS = [head.removeprefix("inputs/") for head in NAMES if head.startswith("inputs/")]


def names_of(file):
    words = NAMES[file]
    return {name for word in words for name in (names_of(word[1:]) if word[0] == "<" else [word])}


def test_every_formula_file_of_version_1_gives_all_its_names():
    resolver = Resolver(library())
    files = [head for head in NAMES if head.endswith(".py")]
    assert sum(file.startswith("formulas/") for file in files) == 59
    for file in files:
        assert names_of(file) - define_space(resolver, file).members.keys() == set(), file


@pytest.mark.parametrize("model", MODELS)
def test_every_space_input_and_table_of_version_1_is_there(model):
    definition = define_model(library(), model)
    for file in (head for head in NAMES if re.match(f"spaces/{model}/[a-z]", head)):
        members = definition.spaces[space_name(file)].members
        lacking = (name for name in names_of(file) if isinstance(members[name], Wanted))
        assert {members[name].name for name in lacking} <= definition.inputs.keys(), file
    assert set(NAMES[f"inputs/{model}"]) <= definition.inputs.keys()
    assert set(NAMES[f"outputs/{model}"]) <= read_layout(library(), model).tables.keys()


def test_a_users_model_of_version_1_runs_in_a_new_project(tmp_path):
    """Its expected figures are those that version 1 gives."""
    project = tmp_path / "project"
    assert run("new", project).code == 0
    shutil.copytree(RELEASES / "version_1_own_model", project, dirs_exist_ok=True)
    checked = run("check", "own", "--project", project)
    assert (checked.code, checked.err) == (0, "")
    assert "25 of 25 figures pass" in checked.out

    book = Workbook(open_model("own", project), tmp_path / "own.xlsx")
    assert book.summary.untranslated == 0
    book.assert_follows({"premium": 2500, "interest_rate": 0.04})

    write_files(tmp_path, {"p.csv": "entry_age,term,premium\n50,4,2300\n50,4,2300\n"})
    ran = run("run", "own", tmp_path / "p.csv", "--out", tmp_path / "out.csv", "--project", project)
    assert "The formulas ran compiled" in ran.err, ran.err
    expected = float(read(project / "outputs/expected/own.csv")[-1]["printed"])
    assert float(read(tmp_path / "out.csv")[0]["vif"]) == pytest.approx(2 * expected, abs=2e-8)


@pytest.mark.parametrize(
    ("own", "same_as"),
    [
        ("def lapse_rate(t): return 0.1", {"lapse_rate": 0.1}),
        ("def reserve(t): return 0.0", {"reserve_method": "none"}),
        ("def expenses(t): return 700 if t == 0 else 62.5", {"renewal_expense": 10}),
    ],
)
def test_a_users_cell_of_version_1_still_changes_the_starter(library_copy, own, same_as):
    heir = f"from formulas.embedded_value import EV\nfrom .policy import premium\n{own}\n"
    write_files(library_copy, {"spaces/profit_test/mine.py": heir})
    mine = lifecells.load("profit_test", project=library_copy).value("Mine.EV(0)")
    assert mine == pytest.approx(
        lifecells.load("profit_test", inputs=same_as).value("Policy.vif(0)")
    )


def test_a_cell_that_is_no_longer_read_is_not_replaced_in_silence(library_copy):
    heir = "from .policy import premium\ndef valuation_columns(): return Valuation\n"
    write_files(library_copy, {"spaces/profit_test/mine.py": heir})
    told = run("value", "profit_test", "Mine.npv()", "--project", library_copy)
    assert "'valuation_columns' is a former cell" in told.err


def test_a_project_of_version_1_gives_its_printed_figures():
    outcome = run("check", "profit_test", "--project", RELEASES / "version_1")
    assert outcome.code == 0, outcome.err


@pytest.mark.parametrize("project", [RELEASES / "version_1", ROOT])
def test_a_workbook_of_version_1_brings_its_edits_back(tmp_path, project):
    book = openpyxl.load_workbook(RELEASES / "workbooks" / "version_1.xlsx")
    rows = list(book["Inputs"].iter_rows())
    headings = next(names for row in rows if "Value" in (names := [each.value for each in row]))
    (row,) = (row for row in rows if row[headings.index("Name")].value == "premium")
    row[headings.index("Value")].value = 1600
    book.save(tmp_path / "edited.xlsx")
    asked = ("value", "profit_test", "Policy.npv()", "--project", project)
    edited = run(*asked, "--inputs", tmp_path / "edited.xlsx")
    assert edited.out == run(*asked, "--set", "premium=1600").out != run(*asked).out
    assert "1 input changed" in edited.err
