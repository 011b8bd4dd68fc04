import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lifecells
from lifecells import functions
from support import write_files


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
