"""What every workbook holds, how it is written, and the `build` command."""

import errno
import hashlib
import shutil
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

import lifecells
from lifecells.excel import workbook as writing
from lifecells.opening import open_model
from support import TOY_COST, edit, run, write_files
from workbooks import Workbook, stored

BOTH_KINDS = pytest.mark.parametrize("options", [(), ("--values",)])


def built(toy, *options):
    outcome = run("build", "toy", "--project", toy, *options)
    assert outcome.code == 0, outcome.err
    assert outcome.out == f"{toy / 'outputs' / 'toy.xlsx'}\n"
    return toy / "outputs" / "toy.xlsx"


def texts(rows):
    return "\n".join(" ".join(str(each) for each in row if each is not None) for row in rows)


def formulas(path):
    book = openpyxl.load_workbook(path)
    return [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


@BOTH_KINDS
def test_contents_link_to_every_sheet_and_give_the_version_and_hashes(toy, options):
    path = built(toy, *options)
    book = openpyxl.load_workbook(path)
    links = {cell.hyperlink.location for row in book["Contents"] for cell in row if cell.hyperlink}
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert {link.removesuffix("!A1").strip("'") for link in links} == set(shown[1:])
    contents = texts(stored(path)["Contents"])
    assert f"version {lifecells.__version__}" in contents
    for file in ("inputs/toy/mortality.csv", "formulas/survival.py"):
        assert f"{file} SHA-256 {hashlib.sha256((toy / file).read_bytes()).hexdigest()}" in contents


def test_a_sheet_lists_the_warnings_to_hide_once(toy):
    with zipfile.ZipFile(built(toy)) as book:
        sheets = [book.read(name) for name in book.namelist() if "worksheets/sheet" in name]
    found = [ElementTree.fromstring(each).findall(".//{*}ignoredError") for each in sheets]
    assert [[each.attrib for each in elements] for elements in found if elements] == [
        [{"sqref": "A1:XFD1048576", "formula": "1", "formulaRange": "1"}]
    ]


@pytest.mark.parametrize("values", [False, True])
def test_inputs_and_tables_are_defined_names_with_stored_values(toy, tmp_path, values):
    workbook = Workbook(open_model("toy", toy), tmp_path / "toy.xlsx", values=values)
    grid = stored(workbook.path)
    assert workbook.named(grid, "interest") == [[0.05]]
    assert workbook.named(grid, "costs")[0] == [pytest.approx(TOY_COST)]
    table = lifecells.load("toy", project=toy).table("account")
    assert workbook.named(grid, "account") == [pytest.approx(list(row)) for row in table.values]
    assert "inferred inputs/toy/assumptions.csv, row 3 Sum assured" in texts(grid["Inputs"])
    assert "inputs/toy/mortality.csv, row 6" in texts(grid["Input tables"])
    written = formulas(workbook.path)
    assert len(written) == workbook.summary.formulas and bool(written) != values
    assert all(grid[c.parent.title][c.row - 1][c.column - 1] is not None for c in written)


@BOTH_KINDS
def test_a_report_is_fit_to_print_and_has_its_chart(toy, options):
    path = built(toy, *options)
    sheet = openpyxl.load_workbook(path)["Account"]
    assert [sheet[each].value for each in ("A1", "A2", "A4", "C4")] == [
        "Claims by year",
        "Thousands",
        "Year",
        "Claims",
    ]
    assert (sheet["B5"].number_format, sheet.freeze_panes) == ("0.0000", "B5")
    assert sheet.print_title_rows == "$4:$4" and sheet.sheet_properties.pageSetUpPr.fitToPage
    chart = zipfile.ZipFile(path).read("xl/charts/chart1.xml").decode()
    assert "<c:barChart>" in chart and "Account!$C$5:$C$7" in chart
    assert "<c:v>1.98" in chart


@BOTH_KINDS
def test_the_reconciliation_is_shown_only_on_the_papers_basis(toy, options):
    rows = stored(built(toy, *options))["Reconciliation"]
    assert rows[5][:5] == ("account", "2", "claims", 1.98, pytest.approx(1.98))
    assert [row[7:9] for row in rows[5:]] == [("inferred", "agrees"), ("open", "open")]
    grid = stored(built(toy, "--set", "interest=0.06", *options))
    assert "Reconciliation" not in grid
    assert "interest 0.06, in place of 0.05" in texts(grid["Contents"])
    edit(toy / "inputs/toy/mortality.csv", "0.02", "0.025")
    grid = stored(built(toy, *options))
    assert "Reconciliation" not in grid and "no longer the paper's" in texts(grid["Contents"])


def test_the_reconciliation_says_when_inputs_are_edited_in_the_workbook(toy, tmp_path):
    workbook = Workbook(open_model("toy", toy), tmp_path / "toy.xlsx")
    assert "this sheet has not" in workbook.recalculated({"interest": 0.1})["Reconciliation"][2][1]


@BOTH_KINDS
def test_text_stays_text(toy, options):
    hostile = '=HYPERLINK("http://example.com")'
    edit(toy / "outputs/toy.toml", '"Claims by year"', f"'{hostile}'")
    edit(toy / "outputs/toy.toml", "rows = [40, 41]", 'rows = [{ id = 40, label = "@SUM(1)" }]')
    edit(toy / "outputs/toy.toml", "[{row}].cost()", "[{row}].remark('-1+1')")
    edit(toy / "inputs/toy/assumptions.csv", "inferred", "+1+1")
    edit(toy / "inputs/toy/assumptions.csv", "term,", "word,=1+1\nterm,")
    remark = f'def remark(key):\n    "=2+2"\n    return {hostile!r} if word() != key else word()\n'
    edit(toy / "spaces/toy/policy.py", "def q(", f'word = Input("w", text=True)\n{remark}def q(')
    workbook = Workbook(open_model("toy", toy), toy / "toy.xlsx", values=bool(options))
    for grid in (stored(workbook.path), workbook.recalculated()):
        assert grid["Account"][0][0] == hostile
        assert tuple(grid["Costs"][4][:2]) == ("@SUM(1)", hostile)
        assert "+1+1" in texts(grid["Inputs"]) and "word =1+1" in texts(grid["Inputs"])
    assert not [each for each in formulas(workbook.path) if each.value in (hostile, "=1+1", "=2+2")]


def test_names_that_excel_would_misread_or_that_clash_still_work(toy, tmp_path):
    for file in ("spaces/toy/policy.py", "inputs/toy/assumptions.csv"):
        text = (toy / file).read_text(encoding="utf-8")
        (toy / file).write_text(
            text.replace("interest", "r").replace("sum_assured", "sa1"), "utf-8"
        )
    edit(toy / "outputs/toy.toml", "tables.costs", "tables.policy")
    edit(toy / "outputs/toy.toml", "tables.account", "tables.mortality")
    workbook = Workbook(open_model("toy", toy), tmp_path / "toy.xlsx")
    assert workbook.names["mortality"][0] == "Mortality" and "Policy cells" in workbook.sheets
    workbook.assert_follows({"r": 0.2, "sa1": 5, "mortality[41]": 0.3})


def test_chosen_tables_bring_only_the_cells_that_they_need(toy):
    grid = stored(built(toy, "--table", "account"))
    assert "Costs" not in grid and len(grid["Reconciliation"]) == 6
    assert "Policy[41]" not in texts(grid["Policy"]) and "cost" not in texts(grid["Policy"])
    grid = stored(built(toy, "--target", "account[2,claims]", "--target", "interest"))
    assert [row[1] for row in grid["Results"][4:]] == [pytest.approx(1.98), 0.05]
    assert [row[2] for row in grid["Inputs"][4:]] == ["Live", "Live", "Not used"]
    outcome = run("build", "toy", "--project", toy, "--table", "acount")
    assert outcome.code == 2 and "Did you mean 'account'?" in outcome.err


@BOTH_KINDS
def test_a_workbook_open_in_excel_is_kept(toy, options):
    path = built(toy, *options)
    before = path.read_bytes()
    path.with_name("~$toy.xlsx").touch()
    outcome = run("build", "toy", "--project", toy, "--set", "interest=0.1", *options)
    assert outcome.code == 2 and "is open in Excel" in outcome.err
    assert path.read_bytes() == before


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interrupt_leaves_the_old_file(toy, monkeypatch, failure):
    path = built(toy)
    before, beside = path.read_bytes(), set(path.parent.iterdir())
    write = zipfile.ZipFile.write

    def fail_half_way(archive, *arguments):
        if len(archive.namelist()) > 3:
            raise failure
        write(archive, *arguments)

    monkeypatch.setattr(zipfile.ZipFile, "write", fail_half_way)
    with pytest.raises((lifecells.LifecellsError, KeyboardInterrupt)) as raised:
        writing.write_workbook(open_model("toy", toy), path)
    assert isinstance(failure, KeyboardInterrupt) or "No space left" in str(raised.value)
    assert path.read_bytes() == before and set(path.parent.iterdir()) == beside


@pytest.fixture
def three_models(toy):
    for folder in ("spaces", "inputs"):
        shutil.copytree(toy / folder / "toy", toy / folder / "broken")
    shutil.copy(toy / "outputs/toy.toml", toy / "outputs/broken.toml")
    edit(toy / "inputs/broken/assumptions.csv", "term,3", "term,30")
    other = 'from lifecells import Input\nprice = Input("Price")\n'
    files = {"spaces/other/main.py": other, "inputs/other/assumptions.csv": "name,value\nprice,1\n"}
    return write_files(toy, files)


def test_one_models_failure_does_not_stop_the_others(three_models, capfd):
    outcome = run("build", "--project", three_models)
    assert outcome.code == 2 and "broken: " in outcome.err and "outside the table" in outcome.err
    made = sorted(path.name for path in (three_models / "outputs").glob("*.xlsx"))
    assert made == ["other.xlsx", "toy.xlsx"] and len(outcome.out.splitlines()) == 2
    assert "100% live, 0 untranslated; frozen: term" in capfd.readouterr().err


def test_a_setting_with_no_model_named_builds_the_models_that_have_it(three_models):
    outcome = run("build", "--project", three_models, "--set", "price=2")
    assert (outcome.code, outcome.out) == (0, f"{three_models / 'outputs' / 'other.xlsx'}\n")
    assert "toy: left out, because there is no input 'price'" in outcome.err
    outcome = run("build", "--project", three_models, "--set", "prise=2")
    assert outcome.code == 2 and "Did you mean 'price'?" in outcome.err
