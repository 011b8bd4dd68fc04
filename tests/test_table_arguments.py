"""Tables as arguments and results, and the stepped and interpolated look-ups."""

import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest

import lifecells
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.plan import read_plan
from support import run, write_files
from workbooks import Workbook, small_model, stored

FORMULAS = """
from lifecells import Space, Table, interpolated, stepped
male = Input("", by="age")
female = Input("", by="age")
lapses = Input("", by="year", gaps=True)
words = Input("", by="kind")
sex = Input("", choices=("M", "F"))
duration = Input("")
Columns = Space()
def rates() -> Table:
    return male if sex() == "M" else female
def rate_at(table: Table, x: int) -> float:
    return table(x)
def alive(table: Table, x: int) -> float:
    return 1.0 if x == min(keys(table)) else alive(table, x - 1) * (1 - rate_at(table, x - 1))
def w(t: int) -> float:
    return stepped(lapses, t) + interpolated(lapses, t)
def named(source: str) -> int:
    return 1 if source == "male" else 0
def by_word() -> float:
    return stepped(words, 1)
def total() -> float:
    own = alive(rates(), 43) + rate_at(table=female, x=41) + len(keys(rates()))
    between = interpolated(rates(), 40 + duration() / 4) + stepped(lapses, duration())
    return own + between + sum(w(t) for t in range(1, 6)) + Columns[rates()].p(41)
"""
COLUMNS = """
from lifecells import Parameter
table = Parameter("", example="male")
def p(x):
    return 1 - table(x)
"""
TABLES = {
    "male": "age,q\n40,0.01\n41,0.02\n42,0.03\n",
    "female": "age,q\n40,0.005\n41,0.01\n42,0.02\n",
    "lapses": "year,rate\n5,0.02\n1,0.1\n3,0.06\n",
    "words": "kind,value\na,1\n",
}
LAYOUT = '[portfolio]\nspace = "Main"\ncolumns = ["sex", "duration"]\nvalues = ["total"]\n'
LAPSES = 0.2 + 0.18 + 0.12 + 0.10 + 0.04
MALE = 0.99 * 0.98 * 0.97 + 0.01 + 3 + 0.01625 + 0.1 + LAPSES + 0.98  # At duration 2.5.
FEMALE = 0.995 * 0.99 * 0.98 + 0.01 + 3 + 0.01 + 0.06 + LAPSES + 0.99  # At duration 4.


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("tables"), {"spaces/small/columns.py": COLUMNS})
    return small_model(folder, FORMULAS, {"sex": "M", "duration": 2.5}, TABLES, LAYOUT)


@pytest.fixture(scope="module")
def model(reports):
    return lifecells.load("small", project=reports.project.root)


def test_a_trace_names_the_table_and_each_line_is_a_target(model):
    assert model.value("total()") == pytest.approx(MALE)
    steps = {step.target: step.value for _, step in model.trace("total()").root.walk()}
    assert steps["rates()"] == "male" and steps["Columns[male].p(41)"] == 0.98
    for target in ("alive(male, 43)", "rate_at(female, 41)", "Columns[male].p(41)"):
        assert model.value(target) == steps[target]
    assert model.value("named(male)") == 1


def test_a_trace_reaches_just_the_entries_used(model):
    assert [each.key for each in model.trace("w(4)").inputs] == ["3", "5"]
    assert [each.key for each in model.trace("w(3)").inputs] == ["3"]


def test_a_new_key_is_followed(reports):
    changed = lifecells.load("small", project=reports.project.root)
    assert changed.value("w(2)") == pytest.approx(0.18)
    changed.set(**{"lapses[2]": 0.5})
    assert changed.value("w(2)") == 1


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("w(0)", "Main.w(0): 0 is outside the table lapses, whose first key is 1"),
        ("w(6)", "Main.w(6): 6 is outside the table lapses, whose last key is 5"),
        ("by_word()", "one whole-number key, unlike words"),
        ("rate_at(mael, 40)", "no table 'mael'. Did you mean 'male'"),
        ("rate_at(male, 50)", "Main.rate_at(male, 50) reads male(50), which is outside"),
    ],
)
def test_faults(model, target, message):
    with pytest.raises(lifecells.LifecellsError) as fault:
        model.value(target)
    assert message in str(fault.value)


def test_the_command_line_shows_a_table_by_name(reports):
    assert run("value", "small", "rates()", "--project", reports.project.root).out == "male\n"


def test_the_workbook_is_alive(reports, tmp_path):
    workbook = Workbook(reports, tmp_path / "tables.xlsx", targets=["total()"])
    assert (workbook.summary.untranslated, workbook.frozen) == (0, {"sex"})
    assert ("female", 41) in [row[:2] for row in stored(workbook.path)["Main"]]
    edits = {"duration": 4.0, "male[41]": 0.3, "lapses[3]": 0.5, "female[41]": 0.2}
    workbook.assert_follows(edits)


@pytest.mark.slow
def test_compiled(reports):
    plan = read_plan(reports)
    program = Compiled(plan, plan.columns)
    columns = map(pa.array, (["M", "F", "M", "F"], [2.5, 4.0, 0.5, 8.5]))
    rows = program.rows(dict(zip(plan.columns, columns, strict=True)), np.arange(4))
    found = program.kernel.project(rows, np.zeros(4, np.int64))
    assert found.values[:2, 0] == pytest.approx([MALE, FEMALE])
    assert [program.cause(each) for each in found.faults.values()] == [
        "the cell 'total' looks outside the table lapses, below its first key.",
        "the cell 'total' looks outside the table female, above its last key.",
    ]


def test_a_saved_model_needs_only_modelx(model, tmp_path):
    model.mx.write(tmp_path / "saved")
    script = (
        "import sys; sys.modules['lifecells'] = None; import modelx; "
        "print(modelx.read_model('saved').Main.total())"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert float(printed) == pytest.approx(MALE)
    assert "alive(male, 43)" in run("trace", tmp_path / "saved", "Main.total()").out
    assert run("build", tmp_path / "saved", "--target", "Main.total()", "--out", tmp_path).code == 0
