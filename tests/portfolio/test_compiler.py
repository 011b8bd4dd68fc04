"""Compiled formulas against modelx, policy by policy: the same figures and the same refusals."""

import math
import random
import re
import textwrap

import numpy as np
import pyarrow as pa
import pytest

from lifecells import functions
from lifecells.functions.rounding import rounded_in_binary
from lifecells.opening import open_model
from lifecells.portfolio import reference
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.compiler.specialising import NotCompiled
from lifecells.portfolio.plan import read_plan
from support import write_files

HEAD = """
from lifecells import Input, Space, exp, irr, irr_count, keys, log, percentile, sqrt

n = Input("", whole=True)
x = Input("")
kind = Input("", choices=("a", "b"))
rate = Input("", by="age")
grid = Input("", by=("band", "year"), gaps=True)
Columns = Space()
Other = Space()
"""
FILES = {
    "spaces/m/columns.py": """
        from lifecells import Input, Parameter

        basis = Parameter("", example="a")
        shift = Parameter("", example=0)
        rate = Input("", by="age")


        def l(age):
            return 1.0 if age <= 0 else l(age - 1) * (1 - rate(age - 1 + shift))


        def D(age, interest=0.04):
            return l(age) / (1 + (interest if basis == "a" else 2 * interest)) ** age
        """,
    "spaces/m/other.py": """
        from lifecells import Input

        x = Input("")


        def D(age, interest=0):
            return x() + age
        """,
    "inputs/m/assumptions.csv": "name,value\nn,1\nx,1\nkind,a\n",
    "inputs/m/rate.csv": "age,rate\n" + "".join(f"{age},0.0{age + 11}\n" for age in range(12)),
    "inputs/m/grid.csv": "band,year,grid\na,1,1.5\na,2,2.5\nb,1,-3\nb,1000000000,7\n",
}


def plan_of(folder, formulas):
    """Every cell whose name starts with `v_` is a value."""
    lines = ", ".join(
        f'{{ id = "{v}", total = false }}' for v in re.findall(r"def (v_\w+)", formulas)
    )
    layout = f'[portfolio]\nspace = "Policy"\ncolumns = ["n", "x", "kind"]\nvalues = [{lines}]'
    own = {"spaces/m/policy.py": HEAD + textwrap.dedent(formulas), "outputs/m.toml": layout}
    return read_plan(open_model("m", write_files(folder, FILES | own)))


def compiled_run(plan, rows):
    program = Compiled(plan, plan.columns)
    types = (pa.int64(), pa.float64(), pa.string())
    values = dict(zip(plan.columns, map(pa.array, zip(*rows, strict=True), types), strict=True))
    groups = np.zeros(len(rows), np.int64)
    return program, program.kernel.project(program.rows(values, np.arange(len(rows))), groups)


def compare(folder, formulas, rows):
    """Returns the cause of each refused row."""
    plan = plan_of(folder, formulas)
    program, found = compiled_run(plan, rows)
    expected = reference.project(
        plan,
        lambda at: dict(zip(plan.columns, rows[at], strict=True)),
        np.zeros(len(rows), np.int64),
        lambda done: None,
    )
    causes = {rows[at]: program.cause(fault) for at, fault in found.faults.items()}
    assert found.faults.keys() == expected.faults.keys(), (causes, expected.faults)
    for at in set(range(len(rows))) - set(found.faults):
        for line, one, other in zip(
            plan.values, found.values[at], expected.values[at], strict=True
        ):
            assert one == pytest.approx(other, rel=1e-12, abs=1e-13, nan_ok=True), (line, rows[at])
    return causes


ROWS = [(n, x, kind) for x in (-2.5, 0.0, 3.0, 7.25) for n in (3, 0, 1, 6) for kind in "ab"]


def test_operators_functions_and_text(tmp_path):
    formulas = """
        def v_whole(): return (n() - 4) // 3 + 10 * ((n() - 4) % 3) + 100 * (-n() // -4) + (n() > 2)
        def v_real(): return x() // 2 + x() % -2 + int(x()) + abs(x()) + float(n()) / 4 - x() ** 2
        def v_named(): return exp(x()) + log(n() + 1) + sqrt(abs(x())) + 2 ** -n() + round(x())
        def v_extremes(): return min(x(), n(), 2) * 10 + max(n(), x())
        def v_logic(): return (n() and x()) + (x() or 9) + (not n()) + (0 < n() <= 3 < x())
        def v_guarded(): return 1 / x() if x() != 0 and 1 / x() < 1 else -1
        def word(): return "never" if n() == 0 else n()
        def v_mixed(): return -1 if word() == "never" else word() + (word() == 3)
        def tagged(word): return word + "_" + kind()
        def v_joined(): return tagged("x" if n() else "y") == "x_b"
        def v_ordered(): return "aa" < kind() + "b" < "b"
        def v_text(): return word()
        def v_in(): return (kind() in ["b", "c"]) + 2 * (x() not in range(1, 7, 2))
        def v_locals():
            a, b = x(), n()
            a, b = b, a + b
            if a > 2:
                b = b * 2
            return a - b
        """
    assert compare(tmp_path, formulas, ROWS) == {}


def test_sequences_tables_and_spaces(tmp_path):
    formulas = """
        def span(): return range(0) if n() == 0 else range(n(), -2, -2)
        def odd(): return [t * t for t in range(n() + 2) if t % 2]
        def pair(t): return (1.0, 0) if t == 0 else (pair(t - 1)[0] * x(), pair(t - 1)[1] + t)
        def columns(): return Columns[kind(), 1] if n() < 5 else Other
        def weight(key): return grid(key[0], key[1])
        def v_span(): return sum(span()) + 100 * len(span()) + (span()[-1] if span() else 0.5)
        def v_bands(): return sum(range(0, n() * 10**7, 10**6))
        def v_list(): return odd()[-1] + max(odd()) + len(odd()) + sum(odd()[1:]) + (9 in odd())
        def v_nested(): return sum(a * b for a in range(n()) for b in (1, x(), a) if b != 1)
        def v_any(): return any(1 / (3 - t) > 0.9 for t in range(n())) + 2 * all(t for t in span())
        def v_pair():
            power, total = pair(n())
            return power + total + (5, x(), 7)[n() % 3]
        def v_keys(): return sum(grid(b, y) * y for b, y in keys(grid) if b == kind())
        def v_nth_key(): return keys(rate)[n()]
        def v_has(): return ((kind(), n()) in keys(grid)) + (rate(x()) if x() in keys(rate) else 5)
        def v_key(): return min(weight(key) for key in keys(grid))
        def v_space(): return columns().D(n()) + Columns["b", n() % 2].D(interest=x() / 99, age=4)
        def flow(t): return -5 - x() if t == 0 else 2.0 - (t == 5) * 9
        def v_irr(): return irr(flow(t) for t in range(n() + 1))
        def v_irr_count(): return irr_count(flow(t) for t in range(n() + 1))
        def v_percentile(): return percentile((t * 7 % 11 * x() for t in range(9 * n() + 1)), 0.37)
        """
    assert compare(tmp_path, formulas, ROWS) == {}


RECURSIONS = """
    def alive(t): return 1.0 if t == 0 else alive(t - 1) - dying(t)
    def dying(t): return alive(t - 1) * 0.0001 * n()
    def value(t): return 0.0 if t >= 5000 else (value(t + 1) + x()) / 1.001
    def triangle(r, k): return 1 if k in (0, r) else triangle(r - 1, k - 1) + triangle(r - 1, k)
    def steps(k): return 0 if k == 1 else 1 + steps(k // 2 if k % 2 == 0 else 3 * k + 1)
    def skipping(t): return x() if t < 2 else skipping(t - 2) * 0.999 + 1
    def restarting(t): return rate(t % 12) if t % 12 == 7 else restarting(t - 1) + rate(t % 12)
    def v_loops(): return alive(5000) + alive(904) + value(0) + value(4096) + restarting(2030)
    def v_two_arguments(): return triangle(30 + n(), 15)
    def v_unscheduled(): return steps(27 + n()) + skipping(9000)
    """


@pytest.mark.slow
def test_recursions_of_every_shape_and_longer_than_a_shelf(tmp_path):
    assert compare(tmp_path, RECURSIONS, [(1, 2.0, "a"), (2, 2.0, "a"), (1, -1.0, "a")]) == {}


def test_recursions_become_loops_and_shared_cells_are_hoisted(tmp_path):
    plan = plan_of(
        tmp_path, RECURSIONS + "def v_power(): return sum(x() * 1.1**t for t in range(9))"
    )
    program = Compiled(plan, plan.columns).program
    functions_of = dict(
        re.findall(r"def work_out_(\w+)_\d+\((.*?)\n\n", program.source + "\n", re.S)
    )
    assert "# Forward" in functions_of["alive"] and "# Forward" in functions_of["restarting"]
    assert "# Backward" in functions_of["value"]
    (power,) = (name for name, source in functions_of.items() if "**" in source)
    assert f", {program.tags[frozenset()]}, " in re.search(rf"cell_{power}_.*", program.source)[0]
    assert {frozenset(), frozenset("n"), frozenset("x")} <= set(program.tags)


def test_each_fault_refuses_its_own_row_only(tmp_path):
    formulas = """
        def word(): return "never" if x() < 0 else 1
        def circle(t): return circle(1 - t)
        def endless(t): return endless(t - 1) + 1
        def v_fault():
            if n() == 0: return rate(x())
            if n() == 1: return Columns["a", 0].D(int(x()))
            if n() == 2: return 1 / (x() - 40) + 5 % int(x() + 1)
            if n() == 3: return x() ** 0.5 + log(x() - 1.5) + exp(20 * x())
            if n() == 4: return word() + 1
            if n() == 5: return max(t for t in range(int(x()))) + (1, 2)[int(x()) - 1]
            if n() == 6: return grid(kind(), 2)
            if n() == 7 and x() < 0: return circle(0)
            if n() == 8 and x() < 0: return endless(0)
            if n() == 9: raise ValueError("nine is too many")
            if n() == 10:
                unused = rate(99)
                return 1
            if n() == 12: return (1, 1 / (x() + 1))[0] + len([1 / (x() - 40) for t in range(2)])
            if n() < 11: return 0
        """
    rows = [(n, x, kind) for n in range(13) for x, kind in ((2.0, "a"), (40.0, "b"), (-1.0, "a"))]
    causes = compare(tmp_path, formulas, [*rows, (0, 1.5, "a"), (1, 12.0, "a")])
    assert causes[0, 40.0, "b"] == (
        "the cell 'v_fault' reads rate(40), which is outside the table: "
        "inputs/m/rate.csv has age 0 to 11."
    )
    assert "rate(1.5)" in causes[0, 1.5, "a"]
    assert "the cell 'l' reads rate(12)" in causes[1, 40.0, "b"]
    assert "division by zero" in causes[2, 40.0, "b"]
    assert "grid('b', 2)" in causes[6, 40.0, "b"]
    assert "circular" in causes[7, -1.0, "a"] and "30,000" in causes[8, -1.0, "a"]
    assert "nine is too many" in causes[9, 2.0, "a"]
    assert not [row for row in causes if row[0] < 9 and row[1] in (2.0, 12.0)]


def test_a_whole_number_too_large_is_refused_rather_than_wrapped(tmp_path):
    formulas = """
        def factorial(k): return 1 if k == 0 else k * factorial(k - 1)
        def v_large(): return factorial(n())
        """
    program, found = compiled_run(plan_of(tmp_path, formulas), [(20, 0.0, "a"), (21, 0.0, "a")])
    assert found.values[0, 0] == float(math.factorial(20))
    assert list(found.faults) == [1] and "too large" in program.cause(found.faults[1])


def random_formula(draw, depth, cells):
    def inner():
        return random_formula(draw, depth - 1, cells)

    if depth == 0:
        return draw.choice(["t", "n()", "x()", "2", "0.5", "rate(t)", "(kind() == 'a')", *cells])
    forms = [
        lambda: f"({inner()} {draw.choice('+-*+-')} {inner()})",
        lambda: f"({inner()} {draw.choice(['/', '//', '%'])} ({inner()} + 3))",
        lambda: (
            f"({inner()} if {inner()} {draw.choice(['<', '>=', '!='])} {inner()} else {inner()})"
        ),
        lambda: f"({inner()} {draw.choice(['and', 'or'])} {inner()})",
        lambda: f"{draw.choice(['min', 'max'])}({inner()}, {inner()})",
        lambda: f"sum({inner()} for t in range(t) if {inner()})",
    ]
    return draw.choice(forms)()


def random_model(seed, count):
    draw, cells, lines = random.Random(seed), [], []
    for number in range(count):
        first, later = (random_formula(draw, depth, cells) for depth in (1, 2))
        end, step = draw.choice([("t <= 0", "t - 1"), ("t >= 4", "t + 1")])
        later = f"{later} + c{number}({step}) / 2" if draw.random() < 0.5 else later
        lines.append(f"def c{number}(t): return {first} if {end} else {later}")
        lines += [f"def v_{number}(): return c{number}(n())"] * (number >= count - 4)
        cells += [f"c{number}(t)", f"c{number}(t // 2)"]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_formulas(tmp_path, seed):
    assert len(compare(tmp_path, random_model(seed, 10), ROWS)) < len(ROWS)


def test_sums_and_rates_of_return_are_the_same_to_the_last_bit(tmp_path):
    formulas = """
        def flow(t): return -7 if t == 0 else x() * (t % 3 - 0.4) / t
        def v_sum(): return sum((flow(t) * 1e9 if t % 2 else t for t in range(n())), x())
        def v_irr(): return irr(flow(t) for t in range(n()))
        """
    draw = random.Random(1)
    rows = [(draw.randint(5, 60), draw.uniform(3, 30), "a") for _ in range(40)]
    plan = plan_of(tmp_path, formulas)
    expected = [reference.evaluate(plan, dict(zip(plan.columns, row, strict=True))) for row in rows]
    assert compiled_run(plan, rows)[1].values.tolist() == [values for values, _ in expected]


def test_round_is_the_spreadsheets():
    rounded, draw = rounded_in_binary, random.Random(1)
    assert (rounded(2.675, 2), rounded(-2.5, 0), rounded(1250.0, -2)) == (2.68, -3, 1300)
    for _ in range(20_000):
        digits = draw.randint(-3, 6)
        half = (draw.randint(-(10 ** draw.randint(0, 10)), 10**6) + 0.5) / 10**digits
        number = draw.choice([half, half * (1 + draw.uniform(-1e-14, 1e-14)), draw.uniform(-9, 9)])
        assert rounded(number, digits) == functions.round(number, digits), (number, digits)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("for t in range(2): return t", "a 'for' statement"),
        ("return sorted([x(), 1])[0]", "the function 'sorted'"),
        ("return n() in {1, 2}", "'{1, 2}'"),
        ("return kind() * 2", "text where a number is needed"),
        ("return kind().count('a')", "the attribute 'count'"),
    ],
)
def test_what_cannot_be_compiled_is_named(tmp_path, formula, reason):
    plan = plan_of(tmp_path, f"def odd():\n    {formula}\ndef v_odd(): return odd()")
    with pytest.raises(NotCompiled) as refusal:
        Compiled(plan, plan.columns)
    assert str(refusal.value) == f"Policy.odd (spaces/m/policy.py, line 10) uses {reason}"
