"""What users stored with an earlier release opens whole."""

import openpyxl
import pytest

from support import ROOT, run

RELEASES = ROOT / "tests" / "releases"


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
