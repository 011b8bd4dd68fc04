"""Random formulas of the vocabulary give the same in Python and in the workbook."""

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from lifecells.errors import LifecellsError
from lifecells.inputs.changes import change_of
from workbooks import Workbook, agrees, libreoffice, pip_engine, small_model

HEAD = """
a = Input("a")
b = Input("b")
n = Input("n", whole=True)
x = Input("x", by="t")
def series(t):
    return a() if t <= 0 else series(t - 1) / 2 + x(t)
"""
TABLE = {"x": "t,x\n" + "".join(f"{t},{t * 0.75 - 2}\n" for t in range(6))}
# Where a formula jumps, it does so on eighths, which both sides hold exactly.
EXACT = st.recursive(
    st.sampled_from(["a()", "b()", "n()", "t", "x(t)", "x(n())", "series(t)", "0", "2", "-1.5"]),
    lambda part: st.builds("({} {} {})".format, part, st.sampled_from("+-*"), part),
    max_leaves=3,
)
COMPARISON = st.builds(
    "{} {} {}".format, EXACT, st.sampled_from(["<", "<=", ">", ">=", "==", "!="]), EXACT
)
TEST = st.recursive(
    COMPARISON | EXACT | st.builds("{} in (0, 1, n())".format, EXACT),
    lambda part: (
        st.builds("not ({})".format, part)
        | st.builds("({} {} {})".format, part, st.sampled_from(["and", "or"]), part)
        | st.builds("{}({} for t in range(3))".format, st.sampled_from(["any", "all"]), COMPARISON)
    ),
    max_leaves=3,
)
JUMP = st.builds(
    str.format,
    st.sampled_from(["({} // {})", "({} % {})", "int({})", "round({})", "round({}, n() - 1)"]),
    EXACT,
    EXACT,
)
FORMS = [
    *("({0} + {1})", "{0} - {1}", "{0} * {1}", "({0}) / ({1})", "-({0})", "(-{0}) ** 2"),
    *("abs({0}) ** n()", "2 ** -abs({0})", "min({0}, {1})", "max({0}, {1}, 1)", "float({0})"),
    *("exp(-abs({0}))", "log(1 + abs({0}))", "sqrt({3})", "(({0}) if {2} else ({1}))", "({2})"),
    *("sum({0} for t in range(4))", "sum({0} for t in range(5, 1, -1))"),
    *("sum({0} for t in keys(x) if {2})", "max({0} for t in range(3) if {2})"),
    "percentile(({0} for t in range(4)), 0.4)",
]
NUMBER = st.recursive(
    EXACT | JUMP,
    lambda part: st.builds(str.format, st.sampled_from(FORMS), part, part, TEST, EXACT),
    max_leaves=5,
)
BODY = st.builds(
    "    local = {}\n    if {}:\n        return local + {}\n    return {} - local\n".format,
    EXACT,
    TEST,
    NUMBER,
    NUMBER,
)
EIGHTHS = st.integers(-24, 24).map(lambda count: count / 8)
INPUTS = st.fixed_dictionaries(
    {"a": EIGHTHS, "b": EIGHTHS, "n": st.integers(0, 4), "x[2]": EIGHTHS}
)


def outcome(reports, target):
    try:
        return float(reports.value(reports.resolve(target)))
    except LifecellsError:
        return None


def compare(folder, bodies, all_edits, engine):
    formulas = HEAD + "".join(f"def f{at}(t):\n{body}" for at, body in enumerate(bodies))
    reports = small_model(folder, formulas, {"a": 1.25, "b": -0.5, "n": 2}, TABLE)
    targets = [f"f{at}({t})" for at in range(len(bodies)) for t in (1, 2)]
    targets = ["a()", *(each for each in targets if outcome(reports, each) is not None)]
    workbook = Workbook(reports, folder / "random.xlsx", targets=targets)
    assert (workbook.summary.untranslated, workbook.frozen) == (0, set())
    all_edits = [
        {name: each[name] for name in each if name in workbook.inputs} for each in all_edits
    ]
    for edits, grid in zip(all_edits, engine([workbook.edited(e) for e in all_edits]), strict=True):
        reports.cells.change([change_of(name, value) for name, value in edits.items()])
        for target, row in zip(targets, grid["Results"][4:], strict=True):
            expected = outcome(reports, target)
            is_right = str(row[1])[0] == "#" if expected is None else agrees(row[1], expected, 1e3)
            assert is_right, (reports.cells.info(reports.resolve(target)).source, target, edits)


BATCH = {"bodies": st.lists(BODY, min_size=8, max_size=8)}
BATCH["all_edits"] = st.lists(INPUTS, min_size=3, max_size=3)
QUICK = settings(phases=[Phase.generate], suppress_health_check=list(HealthCheck))


@settings(QUICK, max_examples=18)
@given(**BATCH)
def test_random_formulas(tmp_path_factory, bodies, all_edits):
    compare(tmp_path_factory.mktemp("random"), bodies, all_edits, pip_engine)


@pytest.mark.slow
@settings(QUICK, max_examples=8)
@given(**BATCH)
def test_random_formulas_in_libreoffice(tmp_path_factory, bodies, all_edits):
    compare(tmp_path_factory.mktemp("random"), bodies, all_edits, libreoffice)
