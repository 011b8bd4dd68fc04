"""How formulas are translated: what stays live, what is frozen, and what Excel would get wrong."""

import math
import re
import textwrap

import openpyxl
import pytest

from lifecells.errors import LifecellsError
from lifecells.excel import placement
from lifecells.opening import open_model
from workbooks import Workbook, libreoffice, pip_engine, small_model, status, stored

ENGINES = [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)]
RATES = {"q": "age,q\n40,0.01\n41,0.02\n42,0.03\n43,0.04\n"}
Q = 'q = Input("Mortality", by="age", low=0, high=1)\n'


def exported(folder, formulas, inputs, tables=None, targets=("result()",)):
    """An input is an amount, or a whole number if its value is."""
    kinds = {int: "whole=True", float: "", str: "text=True"}
    declared = "".join(
        f'{name} = Input("x", {kinds[type(each)]})\n' for name, each in inputs.items()
    )
    body = textwrap.dedent(formulas)
    reports = small_model(folder, declared + (Q if tables is RATES else "") + body, inputs, tables)
    return Workbook(reports, folder / "small.xlsx", targets=targets)


def result(grid, row=0):
    return grid["Results"][4 + row][1]


def follows(workbook, all_edits, engine=pip_engine):
    grids = engine([workbook.edited(edits) for edits in all_edits])
    for edits, grid in zip(all_edits, grids, strict=True):
        workbook.assert_follows(edits, grid)
    return grids


def test_formulas_read_as_a_modeller_would_write_them(toy, tmp_path):
    workbook = Workbook(open_model("toy", toy), tmp_path / "toy.xlsx")
    assert workbook.formula("Policy[40].lp(2)") == "=C11*(1-B12)"
    assert workbook.formula("Policy[40].q(2)") == "=INDEX(mortality,$B$5+$A12-1-39)"
    assert workbook.formula("Policy[40].claims(2)") == "=sum_assured*C11*B12"
    assert workbook.formula("Policy[40].cost()") == "=SUMPRODUCT(D11:D13/(1+interest)^A11:A13)"
    book = openpyxl.load_workbook(workbook.path)
    assert book["Account"]["C6"].value == "=Policy!D12/1000"
    assert [book["Policy"][each].value for each in ("A4", "A9", "D9")] == [
        "Policy[40]",
        "t",
        "claims",
    ]
    note = book["Policy"]["D9"].comment.text
    assert note.startswith("Claims at the end of year t.") and "sum_assured() * lp(t - 1)" in note
    assert workbook.frozen == {"term"}
    workbook.assert_follows(grid=stored(workbook.path))


def test_the_arm_not_taken_is_translated_though_modelx_never_ran_it(tmp_path):
    formulas = """
        def fund(t):
            return 100.0 if t == 0 else fund(t - 1) * (1 + rate())
        def result():
            return fund(30) if rate() > hurdle() else max(rate(), 0.02)
        """
    workbook = exported(tmp_path, formulas, {"rate": 0.01, "hurdle": 0.05})
    assert re.fullmatch(r"=IF\(rate>hurdle,B\d+,MAX\(rate,0.02\)\)", workbook.formula("result()"))
    assert result(follows(workbook, [{"rate": 0.06}])[0]) == pytest.approx(100 * 1.06**30)


@pytest.mark.parametrize("failing", ["q(99)", "1 / 0", "refuse()", "endless(0)", "1 / nil()"])
def test_an_arm_that_would_fail_gives_an_error_and_a_red_check(tmp_path, failing):
    formulas = f"""
        def refuse():
            raise ValueError("no")
        def endless(t):
            return endless(t + 1)
        def result():
            return {failing} if rate() > 0.5 else rate()
        """
    workbook = exported(tmp_path, formulas, {"rate": 0.1, "nil": 0.0}, RATES)
    follows(workbook, [{"rate": 0.2}])
    grid = workbook.recalculated({"rate": 0.6})
    assert result(grid).startswith("#")
    assert "'Results' must show no error" in status(grid)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_look_up_by_an_input_stays_live_and_fails_outside_the_table(tmp_path, engine):
    formulas = """
        select = Input("Select", by=("age", "year"))
        def result():
            return q(age()) + select(age(), 2) + [1, 2, q(40)][age() - 42]
        """
    rows = "".join(f"{age},{year},{age * year}\n" for age in range(39, 45) for year in (1, 2))
    tables = RATES | {"select": "age,year,select\n" + rows}
    workbook = exported(tmp_path, Q + textwrap.dedent(formulas), {"age": 41}, tables)
    assert not workbook.frozen
    follows(workbook, [{"age": 40}, {"age": 43, "q[43]": 0.5, "select[43,2]": 7}], engine)
    for grid in engine([workbook.edited({"age": age}) for age in (39, 44, 40.5)]):
        assert result(grid).startswith("#") and status(grid).startswith("CHECK FAILS")


@pytest.mark.parametrize("test", ["t >= term()", "t == term()"])
def test_an_input_that_ends_a_recursion_is_frozen(tmp_path, test):
    formulas = f"""
        def value(t):
            if {test}:
                return 0.0
            return (value(t + 1) + (0 if t < holiday() else 1)) / (1 + rate())
        def result():
            return value(0)
        """
    workbook = exported(tmp_path, formulas, {"term": 5, "holiday": 2, "rate": 0.1})
    assert workbook.frozen == {"term"}
    assert workbook.summary.nodes == 7
    follows(workbook, [{"holiday": 4, "rate": 0.2}])


def test_an_input_frozen_late_leaves_no_branch_on_it(tmp_path):
    formulas = """
        def early():
            return rate() if term() > 3 else never()
        def never():
            return 1.0
        def result():
            return early() + sum(rate() for t in range(term()))
        """
    workbook = exported(tmp_path, formulas, {"term": 5, "rate": 0.1})
    assert workbook.formula("early()") == "=rate"
    assert workbook.summary.nodes == 2


def test_a_result_that_shapes_the_grid_is_checked_and_its_inputs_stay_live(tmp_path):
    formulas = """
        def years():
            return int(target() / 10)
        def paid(t):
            return target() * t
        def result():
            return paid(years())
        """
    workbook = exported(tmp_path, formulas, {"target": 35.0})
    assert not workbook.frozen
    follows(workbook, [{"target": 39.0}])
    assert "Main.years() fixes the grid" in status(workbook.recalculated({"target": 41.0}))


def test_a_search_that_runs_on_fails_beyond_its_rows(tmp_path):
    formulas = """
        def first(t):
            return t if (1 + rate()) ** t > 2 else first(t + 1)
        def result():
            return first(0)
        """
    workbook = exported(tmp_path, formulas, {"rate": 0.1})
    assert result(follows(workbook, [{"rate": 0.3}])[0]) == 3
    assert result(workbook.recalculated({"rate": 0.05})).startswith("#")


def test_arms_that_read_each_other_make_no_circular_reference(tmp_path):
    formulas = """
        def gross():
            return given() if is_gross() else result() * 2
        def result():
            return gross() / 2 if is_gross() else given()
        """
    workbook = exported(tmp_path, formulas, {"is_gross": 1, "given": 8.0})
    assert workbook.frozen == {"is_gross"}
    follows(workbook, [{"given": 3.0}])


@pytest.mark.parametrize("engine", ENGINES)
def test_where_excel_and_python_differ_the_workbook_follows_python(tmp_path, engine):
    expressions = [
        "-a() ** 2",
        "2 ** -a() ** 2",
        "2 ** a() ** 2",
        "a() - (b() - 1) / (2 * (a() + 9))",
        "(a() // 2) + 10 * (a() % 2) + 100 * int(a())",
        "(a() - a()) ** (b() - b())",
        "sum(is_over(t) for t in range(4)) + max(is_over(t) for t in range(4))",
        "(is_over(0) == 1) + 2 * (is_over(0) > 5)",
        "a() or b()",
        "a() and b()",
        "a() != 0 and 1 / a() > 0.1",
        "1 < a() < 3 or not b()",
        "int(a()) in (2, -3)",
        "word() == 'Yes'",
        "maybe()",
        "maybe() == 'never'",
        "any(is_over(t) for t in range(1, 4)) + 2 * all(is_over(t) for t in range(2))",
        "sum(t / a() for t in range(5) if a() > t)",
        "min((t for t in range(5) if a() < t), default=-1)",
        "len([t for t in range(5) if a() < t])",
        "round(a() + 0.175, 2) + round(a()) + round(b() * 1000, -2)",
        "exp(a()) + log(abs(a()) + 1) + log(8, 2) + sqrt(abs(b()))",
        "percentile((a() * t - t * t for t in range(7)), 0.3)",
        "pair()[0] - pair()[1]",
    ]
    formulas = """
        def is_over(t):
            return a() > t
        def maybe():
            return "never" if a() < 0 else a()
        def pair():
            low, high = (a(), b()) if a() < b() else (b(), a())
            return low * 2, high
        """
    formulas = textwrap.dedent(formulas) + "".join(
        f"def f{at}():\n    return {each}\n" for at, each in enumerate(expressions)
    )
    targets = [f"f{at}()" for at in range(len(expressions))]
    workbook = exported(tmp_path, formulas, {"a": 2.5, "b": 1.25, "word": "Yes"}, targets=targets)
    assert (workbook.summary.untranslated, workbook.frozen) == (0, set())
    follows(workbook, [{}, {"a": -3.5, "word": "yes"}, {"a": 0.0, "b": 0.0}, {"a": 7.0}], engine)


@pytest.mark.parametrize("engine", ENGINES)
def test_rates_of_return_are_found_as_in_python_after_edits(tmp_path, engine):
    formulas = """
        flow = Input("Cash flow", by="t")
        def result():
            return irr(flow(t) for t in keys(flow))
        def count():
            return irr_count(flow(t) for t in keys(flow))
        def is_good():
            return result() > 0.05
        """
    tables = {"flow": "t,flow\n0,-100\n1,60\n2,60\n"}
    workbook = exported(tmp_path, formulas, {}, tables, ["result()", "count()", "is_good()"])
    cases = [(-100, 60, 60), (-100, 230, -132), (100, 1, 1), (-100, 5, 5), (-1, 70, 0), (0, 0, 0)]
    grids = follows(workbook, [{f"flow[{t}]": x for t, x in enumerate(c)} for c in cases], engine)
    assert [result(grid, 1) for grid in grids] == [1, 2, 0, 1, 1, 0]
    assert [result(grids[1]), result(grids[2])] == [pytest.approx(0.2), "n/a"]
    assert sum(str(row[0]).startswith("Rate of") for row in grids[0]["IRR"] if row) == 1


@pytest.mark.parametrize("engine", ENGINES)
def test_formulas_past_the_limits_of_excel_are_split(tmp_path, engine):
    nested = "".join(f"    if a() < {step}:\n        return {step}.5\n" for step in range(90))
    doubled = "    x = x * a() / 80 - x / 3\n" * 14
    formulas = (
        f"def nested():\n{nested}    return 0.0\n"
        f"def doubled():\n    x = a()\n{doubled}    return x\n"
        "def long():\n    return sum(max(a() - t, 0) for t in range(3000))\n"
        f"def text():\n    return {'words ' * 100!r} if a() > 0 else 'none'\n"
    )
    targets = ["nested()", "doubled()", "long()", "text()"]
    workbook = exported(tmp_path, formulas, {"a": 70.0}, targets=targets)
    follows(workbook, [{"a": 85.0}], engine)
    for sheet in openpyxl.load_workbook(workbook.path):
        for formula in (cell.value for row in sheet for cell in row if cell.data_type == "f"):
            depths = [0]
            for sign in re.sub('"[^"]*"', "", formula):
                depths.append(depths[-1] + (sign == "(") - (sign == ")"))
            assert len(formula) <= 8192 and max(depths) <= 64
            assert all(len(text) <= 255 for text in re.findall('"([^"]*)"', formula))


def test_a_chain_as_deep_as_modelx_allows_is_exported(tmp_path):
    formulas = """
        def fund(t):
            return rate() if t == 0 else sum(fund(s) for s in [t - 1]) + 1
        def result():
            return fund(12000)
        """
    workbook = exported(tmp_path, formulas, {"rate": 0.5})
    assert (workbook.summary.nodes, workbook.summary.untranslated) == (12002, 0)


def test_blocks_go_on_to_another_sheet_and_one_too_long_is_refused(toy, tmp_path, monkeypatch):
    monkeypatch.setattr(placement, "MOST_ROWS", 20)
    workbook = Workbook(open_model("toy", toy), tmp_path / "toy.xlsx")
    assert {"Policy", "Policy cells"} <= set(workbook.sheets)
    follows(workbook, [{"interest": 0.1}])
    monkeypatch.setattr(placement, "MOST_ROWS", 10)
    with pytest.raises(LifecellsError, match=r"Policy\[40\] needs 11 rows.*--table"):
        Workbook(open_model("toy", toy), tmp_path / "toy.xlsx")


def test_what_cannot_be_translated_is_marked_counted_listed_and_checked(tmp_path, caplog):
    formulas = """
        def looped():
            total = 0.0
            for age in (40, 41):
                total += q(age) * doubled()
            return total
        def doubled():
            return 2 * a()
        def result():
            return looped() + b() + q(42)
        """
    workbook = exported(tmp_path, formulas, {"a": 1.0, "b": 2.0}, RATES)
    assert "66.6% live, 1 untranslated" in str(workbook.summary)
    assert "Main.looped() is written as a value: it uses a 'for' statement" in caplog.text
    assert ("Main.looped()", "it uses a 'for' statement") in stored(workbook.path)["Contents"]
    sheet, row, column = workbook.places()[workbook.reports.resolve("looped()")]
    cell = openpyxl.load_workbook(workbook.path)[sheet].cell(row + 1, column + 1)
    assert math.isclose(cell.value, 0.06) and cell.fill.fgColor.rgb == "FFFCD5B4"
    assert workbook.frozen == {"a", "q[40]", "q[41]"}
    follows(workbook, [{"b": 5.0, "q[42]": 0.5}])
    for edits in ({"a": 1.5}, {"q[41]": 0.5}):
        assert "is behind looped" in status(workbook.recalculated(edits))


def test_only_functions_that_excel_2016_and_libreoffice_share_are_written(tmp_path):
    workbook = Workbook(open_model("profit_test"), tmp_path / "profit_test.xlsx")
    used = {
        name
        for sheet in openpyxl.load_workbook(workbook.path, read_only=True)
        for row in sheet.iter_rows(values_only=True)
        for cell in row
        if str(cell).startswith("=")
        for name in re.findall(r"([A-Z]+)\(", re.sub('"[^"]*"', "", cell))
    }
    known = "ABS AND COUNTA EXACT EXP IF IFERROR IFNA INDEX INT ISERROR ISFORMULA ISNUMBER ISTEXT"
    known += " LEN LN MATCH MAX MIN MOD NA NOT OR ROUND SERIESSUM SIGN SINH SUM SUMPRODUCT VALUE"
    assert {"SUMPRODUCT", "INDEX", "IF"} <= used <= set(known.split())


@pytest.mark.parametrize(
    ("expression", "is_near"),
    [
        ("a() + 0.2 > 0.3", True),
        ("a() + 0.2 - 0.3 > 0", True),
        ("1 // a()", True),
        ("int((a() + 0.7) * 10)", True),
        ("round(a() + 0.2, 10) > 0.3", False),
        ("sum(a() for t in range(10)) >= 1", True),
        ("a() * 1e-20 > 0", False),
    ],
)
def test_what_turns_on_the_last_digits_gets_a_notice(tmp_path, caplog, expression, is_near):
    exported(tmp_path, f"def result():\n    return {expression}\n", {"a": 0.1})
    assert ("Main.result() may come out differently in a spreadsheet" in caplog.text) == is_near


@pytest.mark.parametrize("engine", ENGINES)
def test_an_edit_that_brings_a_rounded_sum_to_its_threshold_turns_red(tmp_path, engine):
    formulas = """
        def total():
            return sum(a() for t in range(10))
        def result():
            return b() if total() >= limit() else 0.0
        """
    workbook = exported(tmp_path, formulas, {"a": 0.2, "b": 500.0, "limit": 1.0})
    follows(workbook, [{"a": 0.11}, {"a": 0.25, "limit": 2.5}, {"b": 1.0}], engine)
    for grid in engine([workbook.edited(each) for each in ({"a": 0.1}, {"limit": 2.0})]):
        assert status(grid).startswith("CHECK FAILS") and "Main.result()" in status(grid)


@pytest.mark.parametrize("engine", ENGINES)
def test_nil_to_the_power_of_nil_is_one_inside_a_sum(tmp_path, engine):
    formulas = """
        interest = Input("Interest", low=-0.5)
        def paid(t):
            return a() + t
        def result():
            return sum(paid(t) * a() ** t for t in range(4)) + sum(paid(t) ** 0 for t in range(4))
        def value():
            return sum(paid(t) / (1 + interest()) ** t for t in range(4))
        """
    formulas = 'a = Input("a")\n' + textwrap.dedent(formulas)
    reports = small_model(tmp_path, formulas, {"a": 2, "interest": 0.1})
    workbook = Workbook(reports, tmp_path / "small.xlsx", targets=["result()", "value()"])
    assert workbook.formula("result()").count("SUMPRODUCT") == 2
    assert "=0" not in workbook.formula("value()")
    grids = follows(workbook, [{"a": 0}, {"a": -1}], engine)
    assert [result(each) for each in grids] == [4, 2]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_figure_that_recalculates_differently_turns_the_check_red(tmp_path, engine):
    formulas = "def result():\n    return 100 if a() + 0.2 > 0.3 else 0\n"
    grid = exported(tmp_path, formulas, {"a": 0.1}).recalculated(engine=engine)
    assert result(grid) == 0
    assert "CHECK FAILS" in status(grid) and "'Results'!B5 must be as lifecells" in status(grid)
