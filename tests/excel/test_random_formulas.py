"""The same random formulas give the same in modelx, in the workbook and compiled."""

import io
import math
import re
import tokenize

import numpy as np
import pyarrow as pa
import pytest

import random_formulas
from lifecells.errors import LifecellsError
from lifecells.inputs.changes import change_of
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.plan import read_plan
from random_formulas import HEAD, INPUTS, OTHER, TABLE
from support import ROOT, write_files
from workbooks import Workbook, agrees, libreoffice, pip_engine, small_model

EVERYDAY = 1, 24  # The seed, and how many formulas.
REFUSED = None
RED = "a check that names the cell fails"
DISCARDING = re.compile(r"\[n\(\) % 3|\b(len|any|all)\([\[(l]|default=|\*\* [0n]")
LAYOUT = f"""
[portfolio]
space = "Main"
columns = {[*INPUTS, "which"]}
values = [{{ id = "chosen", total = false }}]
"""


def model_of(folder, cells, inputs):
    """A policy works out only the cell that it names, so that one fault hides no other value."""
    chosen = "".join(f"    if which() == {at}: return f{at}(2)\n" for at in range(len(cells)))
    text = f'{HEAD}{"".join(cells)}which = Input("", whole=True)\ndef chosen():\n{chosen}'
    write_files(folder, {"spaces/small/other.py": OTHER})
    return small_model(folder, text, inputs | {"which": 0}, TABLE, LAYOUT)


def on_modelx(reports, count, inputs):
    def outcome(at):
        try:
            return float(reports.value(reports.resolve(f"f{at}(2)")))
        except LifecellsError:
            return REFUSED

    with reports.cells.restoring():
        reports.cells.change([change_of(name, value) for name, value in inputs.items()])
        return [outcome(at) for at in range(count)]


def compiled(reports, count, input_sets):
    plan = read_plan(reports)
    rows = [inputs | {"which": at} for inputs in input_sets for at in range(count)]
    values = {column: pa.array([row[column.name] for row in rows]) for column in plan.columns}
    program = Compiled(plan, plan.columns)
    policies = program.rows(values, np.arange(len(rows)))
    found = program.kernel.project(policies, np.zeros(len(rows), np.int64))
    figures = [REFUSED if at in found.faults else each for at, (each,) in enumerate(found.values)]
    return [figures[at : at + count] for at in range(0, len(rows), count)]


def in_workbook(reports, built, input_sets, engine):
    """By the number of the formula. One that fails on the basis as built cannot be exported."""
    numbers = [at for at, value in enumerate(built) if value is not REFUSED]
    path = reports.project.root / "random.xlsx"
    workbook = Workbook(reports, path, targets=[f"f{at}(2)" for at in numbers])
    assert (workbook.summary.untranslated, workbook.frozen) == (0, set())
    sheets = []
    for grid in engine([workbook.edited(each) for each in input_sets]):
        failed = " ".join(row[0] for row in grid["Checks"][5:] if row[1] == 1)
        figures = zip(numbers, grid["Results"][4:], strict=True)
        sheets.append({at: RED if f"Main.f{at}(2)" in failed else row[1] for at, row in figures})
    return sheets


def shows(found, value, cell, inputs):
    """A workbook may pass over a fault that the result does not need, as docs/excel.md says."""
    if found is RED:
        return "tenth" in cell and inputs["tenth"] == 0.1
    if value is REFUSED:
        is_missing = inputs["a"] <= 0 and re.search("missing|pair|rate|figure", cell)
        return str(found).startswith("#") or is_missing or DISCARDING.search(cell)
    return found == "n/a" if value != value else agrees(found, value, 1e3)


def disagreements(folder, cells, input_sets, engine, built_on=0):
    reports = model_of(folder, cells, input_sets[built_on])
    expected = [on_modelx(reports, len(cells), each) for each in input_sets]
    sheets = in_workbook(reports, expected[built_on], input_sets, engine)
    machine = compiled(reports, len(cells), input_sets)
    wrong = []
    for inputs, values, sheet, figures in zip(input_sets, expected, sheets, machine, strict=True):
        for at, (cell, value, figure) in enumerate(zip(cells, values, figures, strict=True)):
            if not (figure == value or (figure != figure and value != value)):
                wrong.append(("compiled", figure, value, cell, inputs))
            if at in sheet and not shows(sheet[at], value, cell, inputs):
                wrong.append(("workbook", sheet[at], value, cell, inputs))
    return wrong


def words_of(text):
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return {each.string for each in tokens if each.type in (tokenize.NAME, tokenize.OP)}


def test_every_word_of_the_vocabulary_is_generated():
    page = (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8")
    table = page.partition("## Vocabulary")[2].split("\n\n")[2]
    listed = set().union(*map(words_of, re.findall("`(.+?)`", table)))
    placeholders = {"test", "premiums", "table"}
    assert {"//", "not", "float", "raise"} <= listed
    assert listed - placeholders - words_of("".join(random_formulas.formulas(*EVERYDAY))) == set()


def test_random_formulas(tmp_path):
    cells, input_sets = random_formulas.formulas(*EVERYDAY), random_formulas.input_sets(1, 6)
    assert disagreements(tmp_path, cells, input_sets, pip_engine) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2, 6))
def test_more_random_formulas(tmp_path, seed):
    cells, input_sets = random_formulas.formulas(seed, 32), random_formulas.input_sets(seed, 8)
    engine = libreoffice if seed % 2 else pip_engine
    assert disagreements(tmp_path, cells, input_sets, engine, built_on=seed % 3) == []


NAN = math.nan
AT_THRESHOLD = "500.0 if sum(tenth() for t in range(10)) >= 1 else 0.0"
# What each must give where `a` is nil, and so there is no rate of return.
RIGHT_VALUES = {
    AT_THRESHOLD: 0,
    "500.0 if round(sum(tenth() for t in range(10)), 10) >= 1 else 0.0": 500,
    "100 if max(0, rate()) >= 0 else 0": 0,
    "min(1, rate())": NAN,
    "max(rate(), 1)": NAN,
    "max(rate() if t == 2 else t for t in times())": NAN,
    "percentile((1, 2, rate()), 0)": NAN,
    "round(rate(), 2)": NAN,
    "irr((-1, rate(), 2))": NAN,
    "rate() ** 0 + 1 ** rate()": 2,
    "missing() in pair()": 0,
    "figure() == 'never'": 0,
    "any(1 / (a() + 2 - t) > 0 for t in times())": 1,
    "int(rate()) > 0": REFUSED,
    "round(rate()) > 0": REFUSED,
    "irr_count((-1, rate(), 2))": REFUSED,
    "(1, 2)[int(rate())] > 0": REFUSED,
    "1 / a() > 0 and False": REFUSED,
}


@pytest.mark.parametrize("engine", [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)])
def test_thresholds_and_missing_values_have_their_stated_meaning(tmp_path, engine):
    cells = [f"def f{at}(t):\n    return {each}\n" for at, each in enumerate(RIGHT_VALUES)]
    reports, inputs = model_of(tmp_path, cells, INPUTS), INPUTS | {"a": 0.0, "b": 1.0, "tenth": 0.1}
    (sheet,) = in_workbook(reports, on_modelx(reports, len(cells), INPUTS), [inputs], engine)
    assert [at for at in sheet if sheet[at] is RED] == [0]
    read = {RED: 0, "n/a": NAN, "#VALUE!": REFUSED, "#DIV/0!": REFUSED}
    for values in (
        on_modelx(reports, len(cells), inputs),
        *compiled(reports, len(cells), [inputs]),
        [read.get(each, each) for each in sheet.values()],
    ):
        np.testing.assert_equal(dict(zip(RIGHT_VALUES, values, strict=True)), RIGHT_VALUES)
