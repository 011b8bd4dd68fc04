"""`--inputs` with one of our own workbooks."""

import openpyxl
import pytest

import lifecells
from lifecells.inputs.changes import change_of
from lifecells.opening import open_model
from support import TOY_COST, run
from workbooks import Workbook, saved_by_libreoffice, small_model

COST = "Policy[40].cost()"


def edited(toy, change, *options):
    assert run("build", "toy", "--project", toy, *options).code == 0
    path = toy / "outputs" / "toy.xlsx"
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def value(toy, path, target=COST):
    return run("value", "toy", target, "--project", toy, "--inputs", path)


def put(sheet, **cells):
    def change(book):
        for address, content in cells.items():
            book[sheet][address] = content

    return change


@pytest.mark.parametrize("options", [(), ("--values",)])
def test_edits_are_read_and_listed(toy, options):
    def change(book):
        put("Inputs", B5=0.1, B7=2)(book)
        put("Input tables", C6=0.5)(book)

    path = edited(toy, change, *options)
    outcome = value(toy, path)
    assert float(outcome.out) == pytest.approx(1000 / 1.1 + 49_500 / 1.21)
    assert outcome.err.splitlines() == [
        f"{path}: 3 inputs changed:",
        "  mortality[41]: 0.02 -> 0.5",
        "  interest: 0.05 -> 0.1",
        "  term: 3 -> 2",
    ]
    traced = run("trace", "toy", COST, "--project", toy, "--inputs", path, "--inputs")
    assert "toy.xlsx#Input tables:6" in traced.out


def test_an_unedited_workbook_changes_nothing_but_carries_what_it_was_built_with(toy):
    outcome = value(toy, edited(toy, put("Inputs")))
    assert float(outcome.out) == pytest.approx(TOY_COST) and "0 inputs changed." in outcome.err
    path = edited(toy, put("Inputs"), "--set", "sum_assured=200000")
    assert float(value(toy, path).out) == pytest.approx(2 * TOY_COST)


def test_rows_may_be_added_and_deleted(toy):
    path = edited(toy, put("Input tables", A10="mortality", B10=45, C10=0.25))
    assert float(value(toy, path, "mortality(45)").out) == 0.25
    path = edited(toy, lambda book: book["Input tables"].delete_rows(9))
    outcome = value(toy, path, "mortality(44)")
    assert "mortality[44]: 0.05 -> no entry" in outcome.err and outcome.code == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (put("Inputs", B5=8), "sheet 'Inputs', row 5, column 'value' (interest): 8 is above"),
        (put("Inputs", B5=None), "the cell is empty"),
        (put("Inputs", A5="intrest"), "'interest' is no longer on the sheets"),
        (put("Input tables", C6="high"), "row 6, column 'value' (mortality[41])"),
        (put("Input tables", B6=40), "'mortality[40]' is given twice"),
        (put("Input tables", A6=None), "row 6: the row has no name"),
        (put("Input tables", C4="Rate"), "has lost its headings"),
        (lambda book: book.remove(book["Input tables"]), "'mortality' is no longer"),
    ],
)
def test_faults_are_refused_with_their_place(toy, change, message):
    outcome = value(toy, edited(toy, change))
    assert outcome.code == 2 and message in outcome.err


def test_overtyped_formulas_are_named(toy):
    def change(book):
        put("Policy", D12=5, B13="=B12*0.9", C13=None)(book)
        put("Account", C5=1)(book)

    outcome = value(toy, edited(toy, change))
    assert float(outcome.out) == pytest.approx(TOY_COST)
    assert "4 formulas were overtyped" in outcome.err
    for line in ("D12 is now 5", "B13 is now =B12*0.9", "C13 is now empty", "'Account'!C5 is"):
        assert line in outcome.err


def test_a_new_seed_draws_afresh_and_an_edited_draw_is_kept(tmp_path):
    formulas = """
        seed = Input("Seed", whole=True)
        paths = Input("Paths", whole=True)
        shock = Input("Shock", by="path", draws="normal", seed="seed", counts=("paths",))
        def last():
            return shock(1200)
        """
    reports = small_model(tmp_path, formulas, {"seed": 1, "paths": 1200})
    workbook = Workbook(reports, tmp_path / "small.xlsx", targets=["last()"])
    assert workbook.inputs["shock[1200]"][0] == "Input tables (long)"

    def last(inputs):
        return lifecells.load("small", project=tmp_path, inputs=inputs).value("last()")

    assert last(workbook.edited({"seed": 2})) == last({"seed": 2}) != last({})
    assert last(workbook.edited({f"shock[{path}]": 4 for path in range(900, 1201)})) == 4


def test_a_table_that_was_emptied_stays_empty(tmp_path):
    formulas = """
        extra = Input("Extra", by="t", optional=True)
        def total():
            return sum(extra(t) for t in keys(extra))
        """
    reports = small_model(tmp_path, formulas, {}, {"extra": "t,extra\n1,5\n"})
    reports.cells.change([change_of("extra", "none")])
    workbook = Workbook(reports, tmp_path / "small.xlsx", targets=["total()"])
    assert lifecells.load("small", project=tmp_path, inputs=workbook.path).value("total()") == 0


def test_another_models_workbook_is_refused(toy):
    outcome = run("value", "profit_test", "premium", "--inputs", edited(toy, put("Inputs")))
    assert outcome.code == 2 and "there is no input 'interest'" in outcome.err


@pytest.mark.slow
@pytest.mark.parametrize("model", ["profit_test", "edwards_swinhoe", "collins_keeler"])
def test_saving_in_libreoffice_changes_no_input_and_no_formula(tmp_path, model):
    workbook = Workbook(open_model(model), tmp_path / "book.xlsx")
    basis = workbook.reports.cells.basis
    name = next(
        name for name, each in basis.declared.items() if each.unit == "rate" and not each.by
    )
    [path] = saved_by_libreoffice([workbook.edited({name: 0.0123})])
    outcome = run("value", model, name, "--inputs", path)
    assert outcome.err.splitlines() == [
        f"{path}: 1 input changed:",
        f"  {name}: {basis.value(name):g} -> 0.0123",
    ]
