"""Every shipped model's workbook, stripped of its values and recalculated, against modelx."""

import gc
import random

import pytest

from lifecells.excel.live.calculation import without_collection
from lifecells.inputs.values import bounds, entry_name
from lifecells.loading.project import library
from lifecells.opening import open_model
from workbooks import Workbook, libreoffice, pip_engine

SMALL = 20_000  # Nodes.


@pytest.fixture(scope="module", params=library().models())
def workbook(request, tmp_path_factory):
    path = tmp_path_factory.mktemp(request.param) / f"{request.param}.xlsx"
    with without_collection():  # Passes over millions of living objects would double the time.
        yield Workbook(open_model(request.param, library()), path)
    gc.collect()


def changes(workbook, seed):
    """A new value for each live scalar, and for a sample of each table's entries."""
    draw = random.Random(seed)
    basis = workbook.reports.cells.basis
    for name, declared in basis.declared.items():
        keys = [key for key in basis.entries[name] if entry_name(name, key) not in workbook.frozen]
        if declared.total is not None:
            values = [basis.value(name, key) for key in keys]
            largest = values.index(max(values))
            moved = {largest: 0.8, (largest + 7) % len(keys): 0.2}
            yield {
                entry_name(name, keys[at]): share * max(values) + values[at] * (at != largest)
                for at, share in moved.items()
            }
        elif keys and not declared.text:
            sample = draw.sample(keys, min(len(keys), 4 + len(keys) // 10))
            yield {
                entry_name(name, key): another(basis.value(name, key), declared, draw)
                for key in sample
            }


def another(value, declared, draw):
    if declared.choices:
        return draw.choice([each for each in declared.choices if each != value])
    if declared.switch:
        return 1 - value
    low, high = bounds(declared)
    step = 1 if declared.whole else (abs(value) or 0.02) * draw.uniform(0.02, 0.08)
    steps = [each for each in (step, -step) if low is None or value + each >= low]
    steps = [each for each in steps if high is None or value + each <= high]
    return value + draw.choice(steps) if steps else value


def at_once(workbook, seed):
    return {name: value for edits in changes(workbook, seed) for name, value in edits.items()}


def test_every_node_is_a_formula_that_gives_the_value_of_modelx(workbook):
    assert workbook.summary.untranslated == 0
    assert workbook.assert_follows() == workbook.summary.nodes


def test_only_whole_numbers_and_choices_are_frozen(workbook):
    for name in workbook.frozen:
        declared = workbook.reports.cells.basis.declared[name.partition("[")[0]]
        assert declared.whole or declared.switch or declared.choices or declared.text, name


def test_the_workbook_follows_a_change_to_every_live_input_at_once(workbook):
    edits = at_once(workbook, seed=1)
    scalars = {name for name in workbook.inputs if "[" not in name}
    assert scalars - workbook.frozen <= edits.keys()
    workbook.assert_follows(edits)


@pytest.mark.libreoffice
def test_libreoffice_agrees_before_and_after_changes(workbook):
    all_edits = [{}, at_once(workbook, seed=2)]
    grids = libreoffice([workbook.edited(edits) for edits in all_edits])
    for edits, grid in zip(all_edits, grids, strict=True):
        workbook.assert_follows(edits, grid)


@pytest.mark.libreoffice
def test_the_smaller_workbooks_follow_each_input_alone(workbook):
    for edits in changes(workbook, seed=3) if workbook.summary.nodes < SMALL else ():
        workbook.assert_follows(edits, pip_engine([workbook.edited(edits)])[0])
