"""Every shipped model's workbook, stripped of its values and recalculated, against modelx."""

import gc

import pytest

from lifecells.loading.evaluation import without_collection
from lifecells.loading.project import library
from lifecells.opening import open_model
from workbooks import Workbook, changes, libreoffice


@pytest.fixture(scope="module", params=library().models())
def workbook(request, tmp_path_factory):
    path = tmp_path_factory.mktemp(request.param) / f"{request.param}.xlsx"
    with without_collection():  # Passes over millions of living objects would double the time.
        yield Workbook(open_model(request.param, library()), path)
    gc.collect()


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
