import csv
import io
import itertools
import math
import random
import statistics

import ironcalc
import openpyxl
import pytest

from lifecells import LifecellsError, load
from lifecells.analysis.walk import MOST_ORDER_FREE_STEPS
from support import run, write_files


def basis_file(folder, text):
    return write_files(folder, {"new.csv": text}) / "new.csv"


def effects(walk):
    return [(step.name, step.effect) for step in walk.steps]


def test_steps_follow_the_order_given(lab):
    assert effects(lab.walk("product()", {"x": 5, "y": 4})) == [("x", 27), ("y", 35)]
    walk = lab.walk("product()", {"y": 4, "unused": 1, "x": 5})
    assert effects(walk) == [("y", 14), ("unused", 0), ("x", 48)]
    assert (walk.start, walk.change, walk.end) == (18, 62, 80)
    assert [step.value for step in walk.steps] == [32, 32, 80]


def test_a_group_stands_where_its_first_row_does(lab, tmp_path):
    file = basis_file(tmp_path, "name,value,group\nx,5,Prices\ncount,10,\ny,4,prices\n")
    walk = lab.walk("triple()", file)
    assert effects(walk) == [("Prices", 56), ("count", 120)]
    assert walk.steps[0].changes == "x: 2 to 5; y: 3 to 4"


def test_entries_of_a_table_with_a_total_move_in_one_step(lab, tmp_path):
    assert effects(lab.walk("blend()", {"mix[a]": 0.25, "mix[c]": 0.5})) == [("mix", 7.5)]
    file = basis_file(tmp_path, "name,value,group\nmix[a],0.25,One\nmix[c],0.5,Two\n")
    with pytest.raises(LifecellsError, match=r"only 'One' changed(.|\n)*adds up to 0.75"):
        lab.walk("blend()", file)


def test_the_walk_ends_on_the_basis_that_the_file_gives(lab, lab_project, tmp_path):
    write_files(tmp_path, {"dearer.csv": "year,cost\n1,11\n2,22\n"})
    rows = "x;2,5;A\ncosts;dearer.csv;B\ncosts[2];7;A\ntable_id;256;\nsize;large;\n"
    file = basis_file(tmp_path, "name;value;group\n" + rows)
    end = load("lab", project=lab_project, inputs=file).value("everything()")
    assert lab.walk("everything()", file).end == end
    assert lab.walk("everything()", file, order_free=True).end == end


def test_order_free_effects_are_the_mean_over_every_order(lab):
    chance = random.Random(2)
    for _ in range(3):
        new = {"x": chance.uniform(-9, 9), "y": chance.uniform(0, 9), "doubled": 1, "cap": 0.5}
        walks = [
            lab.walk("everything()", dict(order)) for order in itertools.permutations(new.items())
        ]
        free = lab.walk("everything()", new, order_free=True)
        for name, effect in effects(free):
            mean = statistics.fmean(dict(effects(each))[name] for each in walks)
            assert effect == pytest.approx(mean, rel=1e-12)
        for each in (free, *walks):
            total = math.fsum(step.effect for step in each.steps)
            assert total == pytest.approx(free.end - free.start, rel=1e-14)
            assert each.steps[-1].value == free.end


def test_the_limit_of_an_order_free_walk_is_stated(lab):
    new = {f"q[{40 + each}]": 0.1 for each in range(MOST_ORDER_FREE_STEPS + 1)}
    with pytest.raises(LifecellsError, match=f"at most {MOST_ORDER_FREE_STEPS} steps"):
        lab.walk("everything()", new, order_free=True)
    assert f"at most {MOST_ORDER_FREE_STEPS} steps" in " ".join(run("walk", "--help").out.split())


@pytest.mark.parametrize(
    ("target", "rows", "message"),
    [
        ("product()", "x,1\nrate,8\nz,1\n", r"row 3(.|\n)*row 4.*no input 'z'"),
        ("product()", "x,1\nx,2\n", "given twice"),
        ("product()", "", "no changes|no rows"),
        ("logarithm()", "y,1\nx,0\n", "with the steps up to 'x', .* fails"),
        ("wordy()", "x,5\n", "with the opening inputs, .* is 'none'"),
    ],
)
def test_bad_walks(lab, tmp_path, target, rows, message):
    with pytest.raises(LifecellsError, match=message):
        lab.walk(target, basis_file(tmp_path, "name,value\n" + rows))


def test_an_interrupt_leaves_the_model_as_it_was(lab):
    def stop(done, total, label):
        assert total == 4
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lab.walk("product()", {"x": 5, "y": 4}, order_free=True, progress=stop)


def test_the_command_starts_from_the_settings_and_keeps_text_as_text(lab_project, tmp_path):
    file = basis_file(tmp_path, "name,value,group\nx,5,=1+1\ny,4,\n")
    command = ["walk", "lab", "product()", "--to", file, "--project", lab_project, "--set", "x=1"]
    done = run(*command, "--format", "csv", "--out", tmp_path / "walk.xlsx")
    assert [row[:3] for row in csv.reader(io.StringIO(done.out))] == [
        ["step", "effect", "value"],
        ["opening", "", "9.0"],
        ["'=1+1", "36.0", "45.0"],
        ["y", "35.0", "80.0"],
        ["closing", "", "80.0"],
    ]
    cell = openpyxl.load_workbook(tmp_path / "walk.xlsx")["Walk"]["A6"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_the_workbook_may_not_replace_the_file_walked_to(lab_project, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "value"])
    book.active.append(["x", 5])
    book.save(file := tmp_path / "new.xlsx")
    content = file.read_bytes()
    done = run("walk", "lab", "product()", "--to", file, "--out", file, "--project", lab_project)
    assert (done.code, file.read_bytes()) == (2, content)


def test_each_bar_of_the_waterfall_spans_its_step_on_either_side_of_nil(lab, tmp_path):
    walk = lab.walk("triple()", {"y": 6, "x": -1, "count": 8, "unused": 0})
    walk.to_excel(path := tmp_path / "walk.xlsx")
    stored = openpyxl.load_workbook(path, data_only=True)
    assert [row[:9] for row in list(stored["Bars"].values)[4:]] == [
        # Bar, from, to, gap, total, rise, fall, rise below nil, fall below nil.
        ("Opening", 0, 24, 0, 24, 0, 0, 0, 0),
        ("y", 24, 48, 24, 0, 24, 0, 0, 0),
        ("x", 48, -24, 0, 0, 0, 48, 0, -24),
        ("count", -24, -48, -24, 0, 0, 0, 0, -24),
        ("unused", -48, -48, -48, 0, 0, 0, 0, 0),
        ("Closing", 0, -48, 0, -48, 0, 0, 0, 0),
    ]
    live = openpyxl.load_workbook(path)
    assert len(live["Walk"]._charts) == 1
    live.save(path)  # Drops the stored values.
    engine = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    engine.evaluate()
    for number, sheet in enumerate(live):
        for cell in itertools.chain(*sheet.rows):
            if cell.data_type == "f":
                shown = engine.get_formatted_cell_value(number, cell.row, cell.column)
                assert float(shown) == stored[sheet.title][cell.coordinate].value
