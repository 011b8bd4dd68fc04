import csv
import io
import json
import sys
import zipfile

import modelx
import openpyxl
import pytest

from lifecells import LifecellsError, load
from lifecells.cli import main
from support import run


def by_input(result):
    return {row.input: row for row in result.rows}


def test_values_and_elasticities_are_ranked(lab):
    result = lab.sensitivity("product()")
    y, x = result.effects
    assert (result.base, y.input, x.input) == (18, "y", "x")
    assert (y.down, y.up, y.swing, y.elasticity) == pytest.approx((14.58, 21.78, 7.2, 2))
    assert (x.down, x.up, x.swing, x.elasticity) == pytest.approx((16.2, 19.8, 3.6, 1))


def test_every_input_of_the_trace_is_shocked_or_told_of(lab):
    result = lab.sensitivity("everything()")
    rows = by_input(result)
    moves = {name: (row.input_down, row.input_up) for name, row in rows.items()}
    assert moves == {
        "x": pytest.approx((1.8, 2.2)),
        "y": pytest.approx((2.7, 3.3)),
        "rate": pytest.approx((0.045, 0.055)),
        "cap": (0.9, None),
        "nil_rate": (-0.01, 0.01),
        "nil_amount": (None, 1),
        "count": (3, 5),
        "doubled": (None, 1),
        "size=medium": (None, "medium"),
        "size=large": (None, "large"),
        "costs": ("x 0.9", "x 1.1"),
        "q": ("x 0.9", "x 1.1"),
        "label": (None, None),
        "mix": (None, None),
    }
    base = result.base
    assert (rows["size=large"].up, rows["doubled"].up) == pytest.approx((5 * base, 2 * base))
    assert (rows["costs"].down, rows["costs"].up) == pytest.approx((base - 6, base + 4))
    assert rows["count"].elasticity == pytest.approx(4 / base)
    assert rows["cap"].elasticity == pytest.approx(1 / base)
    assert rows["nil_rate"].elasticity is None
    for name in ("cap", "nil_rate", "nil_amount", "costs", "label", "mix"):
        assert f"{name}: {rows[name].note}" in repr(result)
        assert rows[name].note
    assert [row.input for row in result.effects[-2:]] == ["label", "mix"]


def test_named_inputs_entries_and_steps(lab):
    names = ["costs[2]", "mix[a]", "unused", "table_id"]
    result = lab.sensitivity("everything()", names, shock="20%", steps={"rate": "1%"})
    rows = by_input(result)
    assert rows.keys() == {*names, "rate"}
    assert rows["costs[2]"].up - result.base == pytest.approx(4)
    assert rows["mix[a]"].up - result.base == pytest.approx(10 * 0.1 - 20 * 0.05 - 40 * 0.05)
    assert (rows["rate"].input_down, rows["rate"].input_up) == pytest.approx((0.04, 0.06))
    assert rows["unused"].swing == 0
    assert "not shocked" in rows["table_id"].note


def test_a_number_of_draws_is_shocked_but_the_draws_and_their_seed_are_not(lab):
    rows = by_input(lab.sensitivity("drawn()"))
    assert rows["paths"].down == pytest.approx(lab.value("drawn()") - lab.value("draw(10)"))
    assert 0 < rows["paths"].up - lab.value("drawn()") < 1
    assert "random draws" in rows["draw"].note
    assert "not shocked" in lab.sensitivity("drawn()", "seed").effects[0].note


def test_together_moves_all_one_way_and_then_to_the_extremes(toy):
    model = load("toy", project=toy)
    same_way, extremes = model.sensitivity(
        "costs[40]", ["interest", "sum_assured"], together=True
    ).together

    def cost(interest, sum_assured):
        model.set(interest=interest, sum_assured=sum_assured)
        return pytest.approx(model.value("costs[40]"))

    assert (same_way.down, same_way.up) == (cost(0.045, 90_000), cost(0.055, 110_000))
    assert (extremes.down, extremes.up) == (cost(0.055, 90_000), cost(0.045, 110_000))


def test_a_run_that_fails_or_gives_text_is_shown(lab_project):
    model = load("lab", project=lab_project, inputs={"x": 2.2})
    (row,) = model.sensitivity("wordy()").effects
    assert (row.down, row.up, row.elasticity) == ("none", pytest.approx(2.42), pytest.approx(1))
    (row,) = model.sensitivity("logarithm()", shock=0.6).effects
    assert row.down == "fails"
    assert "bench.py" in row.note


def test_a_target_that_is_nil_but_for_rounding_has_no_elasticity(lab_project):
    result = load("lab", project=lab_project, inputs={"x": 6.9}).sensitivity("narrow()")
    assert result.base != 0
    assert result.effects[0].elasticity is None
    assert "no elasticities" in repr(result)


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("wordy()", {}, "is 'none', and this analysis needs a number"),
        ("product()", {"shock": 10}, "write 10% or 0.1"),
        ("product()", {"shock": 0}, "more than nil"),
        ("product()", {"by": ["z"]}, "no input 'z'"),
        ("product()", {"steps": {"count": 0.5}}, "not a whole number"),
        ("product()", {"steps": {"size": 1}}, "takes no step"),
        ("cost()", {"by": ["costs", "costs[1]"], "together": True}, "the same entries"),
    ],
)
def test_bad_requests(lab, target, options, message):
    with pytest.raises(LifecellsError, match=message):
        lab.sensitivity(target, **options)


def test_progress_counts_the_runs_and_may_stop_them(lab):
    told = []
    lab.sensitivity("product()", together=True, progress=lambda *each: told.append(each[:2]))
    assert told[1:] == [(done, 9) for done in range(1, 10)]

    def stop(done, total, label):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lab.sensitivity("product()", progress=stop)


def test_a_terminal_is_shown_a_progress_bar(toy, monkeypatch, capsys):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setenv("TERM", "xterm")
    with pytest.raises(SystemExit):
        main(["sensitivity", "toy", "costs[40]", "--project", str(toy)])
    assert "9/9" in terminal.getvalue()
    assert "sum_assured" in capsys.readouterr().out


def test_a_saved_model_has_its_numbers_shocked_and_its_data_told_of(tmp_path):
    saved = modelx.new_model("saved_for_shocks")
    space = saved.new_space("Space")
    space.price, space.weights = 4.0, [1, 2]
    space.new_cells("cost", "def cost():\n    return price * sum(weights)")
    saved.write(tmp_path / "saved")
    saved.close()
    model = load(tmp_path / "saved")
    price, weights = model.sensitivity("cost()").effects
    assert (price.down, price.up) == pytest.approx((10.8, 13.2))
    assert (weights.input, weights.swing) == ("weights", None)
    assert model.seek("cost()", to=30, by="price").value == pytest.approx(10)
    assert model.value("cost()") == 12


def test_the_command_gives_csv_json_and_a_tornado(lab_project, tmp_path):
    command = ["sensitivity", "lab", "product()", "--project", lab_project, "--set", "x=4"]
    rows = list(csv.DictReader(io.StringIO(run(*command, "--format", "csv").out)))
    path = tmp_path / "tornado.xlsx"
    records = json.loads(run(*command, "--format", "json", "--out", path).out)
    assert [float(row["up"]) for row in rows] == [each["up"] for each in records]
    assert [each["up"] for each in records] == pytest.approx([43.56, 39.6])
    table = list(openpyxl.load_workbook(path, data_only=True).active.values)
    assert table[4] == pytest.approx(("y", 3, 2.7, 3.3, 29.16, 43.56, -6.84, 7.56, 14.4, 2))
    assert "with x = 4" in table[-1][0]
    with zipfile.ZipFile(path) as book:
        chart = book.read("xl/charts/chart1.xml").decode()
    assert '<c:barDir val="bar"/>' in chart
    assert "Sensitivity!$G$5:$G$6" in chart
    assert "Sensitivity!$H$5:$H$6" in chart
    assert ".xlsx" in run(*command, "--out", tmp_path / "tornado.csv").err


def test_a_notebook_is_given_a_table_and_a_frame(lab_project):
    model = load("lab", project=lab_project, inputs={"label": "<b>bold"})
    result = model.sensitivity("everything()", ["x", "label"])
    assert "&lt;b&gt;bold" in result._repr_html_()
    assert result.to_frame().loc["x", "swing"] == pytest.approx(3.6)
