import decimal
import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import lifecells
from lifecells import functions
from lifecells.loading.project import Project
from support import edit, run, write_files
from workbooks import small_model


@pytest.mark.parametrize(
    ("number", "digits", "rounded"),
    [(2.5, None, 3), (-2.5, None, -3), (2.675, 2, 2.68), (1.005, 2, 1.01), (1250, -2, 1300)],
)
def test_round_is_the_spreadsheets(number, digits, rounded):
    assert functions.round(number, digits) == rounded


@pytest.mark.parametrize(
    ("arguments", "total"),
    [
        (([0.1] * 10,), 0.9999999999999999),
        (([0.2, 0.3], 0.1), 0.1 + 0.2 + 0.3),
        (([1, 1e100, 1, -1e100],), 0.0),
        (([10**30, 1, True],), 10**30 + 2),
        (([],), 0),
        (([1.0, math.inf, 0.1],), math.inf),
        (([1e308, 1e308],), math.inf),
        (([math.inf, -math.inf],), math.nan),
        (([[1], [2.5]], []), [1, 2.5]),
        (([Fraction(1, 3)] * 3,), Fraction(1)),
        (([0.5, np.array([1.0, 2.0])],), np.array([1.5, 2.5])),
    ],
)
def test_sum_adds_from_left_to_right_and_keeps_the_type(arguments, total):
    assert repr(functions.sum(*arguments)) == repr(total)


def test_sum_min_and_max_leave_no_node_and_a_saved_model_keeps_them(tmp_path):
    space = """
        from lifecells import Input
        step = Input("Step")
        def total():
            return sum(step() for t in range(10))
        def others():
            return [*map(max, (1, 4), (3, 2)), min("ab", "c", key=len), max([], default=7)]
        def missing():
            return max(0, float("nan"))
        """
    inputs = "name,value\nstep,0.1\n"
    write_files(tmp_path, {"spaces/m/s.py": space, "inputs/m/assumptions.csv": inputs})
    model = lifecells.load("m", project=tmp_path)
    assert model.value("total()") == 0.9999999999999999
    assert [each.obj.name for each in model.mx.S.total.preds()] == ["step"]
    model.mx.write(tmp_path / "saved")
    script = (
        "import sys; sys.modules['lifecells'] = None; import modelx; "
        "s = modelx.read_model('saved').S; print(s.total(), s.others(), s.missing())"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed.strip() == "0.9999999999999999 [3, 4, 'c', 7] nan"


@given(st.floats(-0.9, 20), st.integers(1, 40))
def test_irr_finds_the_rate_of_a_loan(rate, years):
    flows = [-1.0, *[rate] * (years - 1), 1 + rate]
    assert functions.irr(flows) == pytest.approx(rate, abs=1e-11)


def test_irr_with_no_rate_and_with_two():
    assert math.isnan(functions.irr([1, 2]))
    assert functions.irr_count([0, 0]) == 0
    assert functions.irr_count([-100, 230, -132]) == 2
    assert functions.irr([-100, 230, -132]) == pytest.approx(0.2)


def test_irr_of_1200_months_does_not_overflow():
    assert functions.irr([-1, *[0] * 1199, 1.004**1200]) == pytest.approx(0.004)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1), st.floats(0, 1))
def test_percentile_interpolates_linearly(values, share):
    assert functions.percentile(values, share) == pytest.approx(
        np.quantile(values, share), abs=1e-6
    )


def test_random_draws_follow_the_seed_and_keep_their_paths(tmp_path):
    space = """
        from lifecells import Input
        seed = Input("Seed", whole=True)
        paths = Input("Paths", whole=True)
        z = Input("Draws", by="path", draws="normal", seed="seed", counts=("paths",))
        def moment(n):
            return sum(z(k) ** n for k in range(1, paths() + 1)) / paths()
        """
    inputs = "name,value\nseed,1\npaths,3\n"
    write_files(tmp_path, {"spaces/m/s.py": space, "inputs/m/assumptions.csv": inputs})
    model = lifecells.load("m", project=tmp_path)
    second = model.value("z[2]")
    model.set(paths=4000)
    assert model.value("z[2]") == second
    assert model.value("moment(1)") == pytest.approx(0, abs=3 / math.sqrt(4000))
    assert model.value("moment(2)") == pytest.approx(1, abs=3 * math.sqrt(2 / 4000))
    model.set(seed=2)
    assert model.value("z[2]") != second
    with pytest.raises(lifecells.LifecellsError, match="limit"):
        model.set(paths=10**9)


def test_the_normal_distribution_far_into_its_tails():
    draw = np.random.default_rng(1)
    for x in draw.uniform(-37, 8, 300):  # scipy itself loses x * x / 2 units of the last place.
        assert functions.normal_cdf(x) == pytest.approx(special.ndtr(x), 4e-16 * (2 + x * x), 0)
    # From erfc's continued fraction, in 60 digits.
    with decimal.localcontext(prec=60):
        x, fraction = decimal.Decimal(-37), decimal.Decimal(0)
        for k in range(200, 0, -1):
            fraction = k / (fraction - x)
        exact = float((-x * x / 2).exp() / (fraction - x)) / math.sqrt(2 * math.pi)
    assert functions.normal_cdf(-37) == pytest.approx(exact, 1e-15, 0)
    tails = 10 ** -draw.uniform(1, 15, 100)
    for level in (*draw.random(300), *10 ** -draw.uniform(0, 307, 300), *1 - tails, *0.5 + tails):
        assert functions.normal_inverse(level) == pytest.approx(special.ndtri(level), 2e-15, 0)
    assert -38.5 < functions.normal_inverse(5e-324) < -38.4


def test_binomial_quantile_is_scipys():
    draw = np.random.default_rng(1)
    for _ in range(400):
        trials, small, tail = int(10 ** draw.uniform(0, 7)), *10 ** -draw.uniform(0, 9, 2)
        probability, level = (draw.choice([x, 1 - x, draw.random()]) for x in (small, tail))
        found = functions.binomial_quantile(trials, probability, level)
        assert found == stats.binom.ppf(level, trials, probability), (trials, probability, level)


def test_binomial_quantile_on_each_step_and_just_past_it():
    for trials in (1, 2, 5, 20):
        for count in range(trials):
            level = sum(math.comb(trials, k) for k in range(count + 1)) / 2**trials
            assert functions.binomial_quantile(trials, 0.5, level) == count
            past = level + 1e-9 * min(level, 1 - level)
            assert functions.binomial_quantile(trials, 0.5, past) == count + 1
    edges = [(0, 0.3, 0.5), (9, 0, 1), (9, 1, 0.1), (9, 0.3, 0), (9, 0.3, 1), (9, 5e-324, 0.9)]
    assert [functions.binomial_quantile(*each) for each in edges] == [0, 0, 9, 0, 9, 0]


@pytest.mark.parametrize(("imports", "notices"), [("", 0), ("from lifecells import floor\n", 1)])
def test_a_project_keeps_its_own_names(tmp_path, imports, notices):
    space = """
        from math import ceil
        from formulas.base import least
        from lifecells import Input
        stepped = Input("Step")
        def floor(x):
            return 100 * x
        def total():
            return least() + stepped() + ceil(0.5)
        """
    files = {"spaces/m/s.py": space, "inputs/m/assumptions.csv": "name,value\nstepped,10\n"}
    write_files(tmp_path, files | {"formulas/base.py": f"{imports}def least(): return floor(2)\n"})
    outcome = run("value", "m", "total()", "--project", tmp_path)
    assert (outcome.out, outcome.err.count("replaces the function floor")) == ("211.0\n", notices)


def test_a_function_is_copied_when_an_edit_first_names_it(tmp_path):
    cells = small_model(tmp_path, "def a(): return 1\ndef b(): return 2\n", {}).cells
    assert cells.evaluate(cells.resolve("a()")) == 1 and "normal_cdf" not in cells.mx.macros
    edit(tmp_path / "spaces/small/main.py", "return 2", "return normal_cdf(0)")
    cells.redefine(Project(tmp_path))
    assert cells.evaluate(cells.resolve("b()")) == 0.5
