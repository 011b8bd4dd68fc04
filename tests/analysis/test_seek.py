import math
import random

import pytest

from lifecells import LifecellsError, load
from lifecells.analysis.roots import Search
from support import run


@pytest.mark.parametrize(
    ("target", "to", "by", "answer"),
    [
        ("product()", 90, "x", 10),
        ("product()", -9e9, "x", -1e9),
        ("product()", "1,000.00", "y", math.sqrt(500)),  # The negative root is out of bounds.
        ("product()", 0, "y", 0),
        ("product()", 18, "x", 2),
        ("shown[thousands]", 9, "x", 1000),
        ("shown[percent]", "4%", "rate", 0.08),
        ("shown[percent]", "4", "rate", 0.08),
        ("shown[decimal]", "4%", "rate", 0.08),
        ("share()", 0.5, "rate", 1),
        ("cost()", 45, "costs[2]", 5),
        ("cost()", 30, "costs", 0.5),
        ("cost()", 76, "costs", 1.5),  # The third entry stops at its bound.
        ("blend()", 25, "mix[A]", 0.25),
        ("pole()", 8, "x", math.pi + 0.5),
        ("logarithm()", -12, "x", 1 + math.exp(-12)),
        ("wordy()", 2.1001, "x", 2.1001),
        ("narrow()", 0, "x", 6.9),
    ],
)
def test_solves(lab, target, to, by, answer):
    assert lab.seek(target, to=to, by=by).value == pytest.approx(answer, rel=1e-10, abs=1e-12)


def test_a_whole_number_is_solved_as_one(lab):
    solution = lab.seek("triple()", to=6 * 777, by="count")
    assert (solution.value, type(solution.value)) == (777, int)


def test_any_point_of_the_right_stair_is_a_solution(lab):
    solution = lab.seek("stairs()", to=7.3, by="x")
    assert 7.25 <= solution.value < 7.35
    assert solution.reached == 7.3


@pytest.mark.parametrize(
    ("target", "to", "by", "message"),
    [
        ("share()", 0.6, "rate", "rate from 0 to 1. The nearest is 0.5, at 1"),
        ("decay()", -1, "y", "not found to reach -1"),
        ("triple()", 40, "count", "it is 36 at 6 and 42 at 7"),
        ("stairs()", 7.3001, "x", "jumps past 7.3001, from 7.3 to 7.4, where x is 7.35"),
        ("wordy()", 1, "x", "it is 'none'"),
        ("wordy()", 1, "y", "is no number for any value tried"),
        ("product()", 1, "unused", "stays at 18"),
        ("product()", 1, "size", "a switch or a choice"),
        ("product()", 1, "label", "is text"),
        ("product()", 1, "table_id", "how the table q is filled"),
        ("blend()", 1, "mix", "must add up to 1"),
        ("cost()", 1, "costs[9]", r"no entry costs\[9\]"),
        ("cost()", 1, "x[9]", "not a table"),
        ("cost()", 1, "cots", "Did you mean 'costs'"),
        ("cost()", "1,250", "x", "the goal: '1,250' is ambiguous"),
        ("cost()", math.nan, "x", "not a finite number"),
    ],
)
def test_says_why_there_is_no_solution(lab, target, to, by, message):
    with pytest.raises(LifecellsError, match=message):
        lab.seek(target, to=to, by=by)


def test_a_pole_is_not_a_root():
    search = Search(lambda x: 1 / (x * x - 2), 1.0, 0, 10, whole=False)
    assert search.root() is None
    assert search.poles == [pytest.approx((math.sqrt(2), math.sqrt(2)))]
    assert not search.jumps


def test_a_pole_of_a_model_is_not_a_solution(lab):
    with pytest.raises(LifecellsError, match="not found to reach 0"):
        lab.seek("pole()", to=0, by="x")


def test_a_root_beyond_a_pole_is_found():
    search = Search(lambda x: (x - 50) / (x * x - 2), 1.0, 0, math.inf, whole=False)
    assert search.root() == pytest.approx(50)


def test_rounding_error_is_not_taken_for_a_jump():
    search = Search(lambda x: (1e8 + x * x) - (1e8 + 2) + 1e-9, 1.0, 0, 10, whole=False)
    assert search.root() == pytest.approx(math.sqrt(2), rel=1e-7)


def test_random_problems_are_solved_within_their_bounds_in_few_runs():
    chance = random.Random(1)
    for _ in range(200):
        root, start = (10 ** chance.uniform(-3, 6) for _ in range(2))
        power = chance.choice([-2, -0.5, 0.3, 1, 3])
        search = Search(
            lambda x, root=root, power=power: (x / root) ** power - 1,
            start,
            1e-4,
            math.inf,
            whole=False,
        )
        assert search.root() == pytest.approx(root, rel=1e-8)
        assert min(search.tried) >= 1e-4
        assert len(search.tried) < 90


@pytest.mark.parametrize("stop", [KeyboardInterrupt, LifecellsError])
def test_the_model_is_put_back_when_the_work_is_stopped(lab, stop):
    def progress(done, total, label):
        if done == 3:
            raise stop

    with pytest.raises(stop):
        lab.seek("product()", to=1e6, by="x", progress=progress)
    assert lab.value("x") == 2


def test_a_row_that_a_trial_removes_has_no_value(toy):
    model = load("toy", project=toy)
    with pytest.raises(LifecellsError, match="has no row '3'"):
        model.seek("account[3,claims]", to=1, by="term")


def test_the_command_prints_a_value_that_can_be_set(toy):
    found = run("seek", "toy", "costs[40]", "--to", "5000", "--by", "interest", "--project", toy)
    last = found.out.splitlines()[-1]
    again = run("value", "toy", "costs[40]", "--set", f"interest={last}", "--project", toy)
    assert float(again.out) == pytest.approx(5000, rel=1e-12)


def test_the_command_prints_nothing_without_a_solution(toy):
    found = run("seek", "toy", "costs[40]", "--to", "-5", "--by", "interest", "--project", toy)
    assert (found.code, found.out) == (2, "")
    assert "no solution" in found.err
