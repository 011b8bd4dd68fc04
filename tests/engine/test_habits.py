"""Spreadsheet habits are refused with the line to write, and real Python goes on working."""

import pytest

import lifecells
from lifecells.loading.definition import define_model
from lifecells.loading.names import check_names
from lifecells.loading.project import Project
from support import edit, run, write_files

FILE = "spaces/small/sheet.py"
HEAD = '''"""100% of t^2, or 1,000."""
from lifecells import Input, Space
Sheet = Space()
ON = True
flag = Input("A switch, 5% of the time", switch=True)
def premium(): return 1000.0
def two(): return 2
def is_late(t): return t > 5
def is_odd(t) -> bool: return bool(t % 2)
def is_early(t):
    if t > 2:
        return 0
    return 1
def ages(): return {1, 2}
def result(t: int, x: float) -> float:
'''
LINE = HEAD.count("\n") + 1


def faults(tmp_path, text):
    write_files(tmp_path, {FILE: text})
    try:
        check_names(define_model(Project(tmp_path), "small"))
    except lifecells.LifecellsError as error:
        return str(error)
    return ""


@pytest.mark.parametrize(
    ("typed", "mended"),
    [
        ("premium() * 3.5% + 25", "premium() * 0.035 + 25"),
        ("premium() * 3.5 % + 25", "premium() * 0.035 + 25"),
        ("premium() * 3.5 % +25", "premium() * 0.035 +25"),
        ("premium() * 5 % -25", "premium() * 0.05 -25"),
        ("premium()*5%-25", "premium()*0.05-25"),
        ("5% - x", "0.05 - x"),
        ("5 % -x", "0.05 -x"),
        ("100% - t / 10", "1 - t / 10"),
        ("100 % -t / 10", "1 -t / 10"),
        ("premium() * 5% * 2", "premium() * 0.05 * 2"),
        ("x * 5%", "x * 0.05"),
        ("x * 0.07%  # 5% more", "x * 0.0007  # 5% more"),
        ("max(x, .5%) if x < 1e1% else 110%", "max(x, 0.005) if x < 0.1 else 1.1"),
        ("5% (x + 1)", "0.05 * (x + 1)"),
        ("5%(1 + premium())", "0.05 * (1 + premium())"),
        ("5% premium()^2", "0.05 * premium()**2"),
        ("premium()% + 25", "premium() / 100 + 25"),
        ("(x + 1)% - 2", "(x + 1) / 100 - 2"),
        ("len('é%') * 2% + t % 12", "len('é%') * 0.02 + t % 12"),
        ("t^2", "t**2"),
        ("x * t ^ 2 + 1", "x * t ** 2 + 1"),
        ("(1 + 5%)^-t", "(1 + 0.05)**-t"),
        ("premium()^two()", "premium()**two()"),
        ("Sheet.two()^Sheet.two()", "Sheet.two()**Sheet.two()"),
        ("two()^flag()", "two()**flag()"),
        ("x^(t > 0)", "x**(t > 0)"),
        ("(t % 2)^2", "(t % 2)**2"),
        ("1,000 * x", "1_000 * x"),
        ("1,500 * x", "1_500 * x"),
        ("x * 1,250,000.50", "x * 1_250_000.50"),
        ("max(x, 1,000)", "max(x, 1_000)"),
        ("min(x,2,500)", "min(x,2_500)"),
        ("max(x, 0,5)", "max(x, 0.5)"),
        ("x * 0,05", "x * 0.05"),
        ("x if t > 1 & t < 5 else 0", "x if t > 1 and t < 5 else 0"),
        ("x if t==1|t==2 else 0", "x if t==1 or t==2 else 0"),
        ("x if is_late(t) & t < 9 else 0", "x if is_late(t) and t < 9 else 0"),
        ("x if t == 1 or 2 else 0", "x if t in (1, 2) else 0"),
    ],
)
def test_a_habit_is_refused_with_the_line_to_write(tmp_path, typed, mended):
    told = faults(tmp_path, f"{HEAD}    return {typed}\n").split("\n")
    assert told[0].startswith(f"{FILE}, line {LINE}: ")
    assert told[1] == f"    return {mended}"
    assert faults(tmp_path, f"{HEAD}{told[1]}\n") == ""


@pytest.mark.parametrize(
    ("text", "line", "shown"),
    [
        ("def f(t):\n    t ^= 2\n    return t\n", 2, "t **= 2"),
        ("def f(t):\n    return (t * 5%\n        + 25)\n", 2, "return (t * 0.05"),
        ("def f(t):\n    a = t * 5%\n    return a\n", 2, "a = t * 0.05"),
        ("def f(t):\n    return t\n    + 25\n", 3, "brackets round the whole"),
        ("def f(t):\n    return -t^2\n", 2, "-x**2 is -(x**2); a spreadsheet's -x^2 is (-x)**2"),
        ("def f(t):\n    return 2^3^t\n", 2, "a spreadsheet's a^b^c is (a**b)**c"),
        ('def f():\n    """No end.\ndef g():\n    """At 5%."""\n', 4, "syntax error"),
        ("RATE = 5%\n", 1, "RATE = 0.05"),
        ("SIZE = 2^10\n", 1, "SIZE = 2**10"),
        ("LIMIT = 100,000\n", 1, "LIMIT = 100_000"),
        ("FEE = 1,500\ndef f(t):\n    return t * FEE\n", 1, "FEE = 1_500"),
        ('rate = Input("Rate", high=100%)\n', 1, 'Input("Rate", high=1)'),
    ],
)
def test_habits_in_other_places(tmp_path, text, line, shown):
    told = faults(tmp_path, text)
    assert told.startswith(f"{FILE}, line {line}: ")
    assert shown in told


REAL = [
    *("t % 12", "t%12", "(t - 1) % 12", "12 % t", "12%t", "t % -3", "t%-3", "t % - 3", "7 % -3"),
    *("12 % (t + 1)", "12%(t+1)", "12 % -t", "2 * t % -3", "t * 7 % 11", "x % 0.25", "2.5 % x"),
    *("x * 5 % (-two())", "premium() % -two()", "(t\n % 12)", "(t %\n 12)", "t % \\\n 12"),
    *('len("%d" % t)', 'len("5%% + %s" % (t,))', 'len(f"{x:.1%}^")', "t ** 2"),
    *("(t > 1) ^ (x > 1)", "is_late(t) ^ is_odd(t)", "flag() ^ is_early(t)", "flag() ^ 1"),
    *("ON ^ (t > 1) ^ (not t)", "Sheet.is_late(t) ^ True", "int(t > 1) ^ int(t > 9)"),
    *("len({1, t} ^ {1})", "len(ages() ^ ages())", "(t ^ 5) >> 1", "t ^ 0x5C"),
    *(
        "(t > 1) & (t < 9)",
        "t & 1 == 1",
        "(is_late(t) | is_odd(t)) == 1",
        "t == 1 or t == 2",
        "(t == 1) or 0.5",
    ),
    *("max(t,100)", "max(1,100)", "max(x, 1, 500)", "max(x,0,100)", "len(range(1,100))"),
    *("sum([100,200,300])", "sum((1,500))", "round(2.567,2)", "t in (10,100)"),
]


def test_real_remainders_exclusive_ors_and_commas_keep_their_values(tmp_path):
    head = HEAD.rpartition("def result")[0] + "BANDS = 100,200\ndef pair(): return 1,100\n"
    cells = "".join(f"def f{n}(t: int, x: float):\n return {e}\n" for n, e in enumerate(REAL))
    files = {FILE: head + cells, "inputs/small/assumptions.csv": "name,value\nflag,1\n"}
    model = lifecells.load("small", project=write_files(tmp_path, files))
    python = {}
    exec(head + cells, python)
    python |= {"flag": lambda: 1, "Sheet": type("Sheet", (), {"is_late": python["is_late"]})}
    for n, text in enumerate(REAL):
        assert model.value(f"f{n}(7, 1.5)") == python[f"f{n}"](7, 1.5), text


def test_every_line_is_told_at_once_and_nothing_is_printed(toy):
    edit(toy / "spaces/toy/policy.py", "* q(t)", "* q(t) * 3.5% + 25")
    edit(toy / "spaces/toy/policy.py", ") ** t", ")^t")
    done = run("value", "toy", "costs[40]", "--project", toy)
    assert (done.code, done.out) == (2, "")
    assert "line 21" in done.err and "q(t) * 0.035 + 25" in done.err
    assert "line 31" in done.err and "(1 + interest())**t" in done.err
