"""Every shipped model's workbook, stripped of its values and recalculated, against modelx."""

import gc

import pytest

from lifecells.inputs.changes import change_of
from lifecells.inputs.values import entry_name
from lifecells.loading.evaluation import without_collection
from lifecells.loading.project import library
from lifecells.opening import open_model
from workbooks import Workbook, changes, libreoffice

# Fewer ages, years and paths: every formula is still there, in a fraction of the cells.
SMALLER = {
    "howroyd": {
        "age_weights": {35: 2, 60: 1},
        "actual_sums_assured": {1987: 90, 1988: 60, 1989: 70},
    },
    "darbellay": {"app1_term": 8, "app2_term": 8, "app3_term": 8, "simulation_paths": 10},
}
SLOW = pytest.mark.slow
LONG = {"year_end", "lee", "darbellay"}
CASES = [
    *(
        pytest.param((name, SMALLER.get(name, {})), id=name, marks=[SLOW] * (name in LONG))
        for name in library().models()
    ),
    *(pytest.param((name, {}), id=f"{name} in full", marks=SLOW) for name in SMALLER),
]


@pytest.fixture(scope="module", params=CASES)
def workbook(request, tmp_path_factory):
    model, inputs = request.param
    path = tmp_path_factory.mktemp(model) / f"{model}.xlsx"
    reports = open_model(model, library(), (), [change_of(*each) for each in inputs.items()])
    with without_collection():  # Passes over millions of living objects would double the time.
        yield Workbook(reports, path)
    gc.collect()


def at_once(workbook, seed):
    return {name: value for edits in changes(workbook, seed) for name, value in edits.items()}


def test_every_node_is_a_formula_that_gives_the_value_of_modelx(workbook):
    assert workbook.summary.untranslated == 0
    compared = workbook.assert_follows() + workbook.unnamed
    # The items of this list have cells, but only head a report's rows, and are not nodes.
    headings = sum(node.cell == "month_ends" and bool(node.args) for node in workbook.places())
    assert compared - headings == workbook.summary.nodes


def test_only_whole_numbers_choices_and_what_is_behind_totals_are_frozen(workbook):
    cells = workbook.reports.cells
    for figure in workbook.reports.all_figures() if workbook.summary.totals else ():
        cells.evaluate(figure.node)
    totals = cells.totals.evaluated()
    assert bool(workbook.summary.totals) == bool(cells.basis.policy_files)
    behind = {entry_name(e.cell, e.args) for total in totals for e in cells.precedents(total)}
    assert behind <= workbook.frozen
    for name in workbook.frozen - behind:
        declared = cells.basis.declared[name.partition("[")[0]]
        is_word = declared.choices or declared.text or declared.is_file
        assert declared.whole or declared.switch or is_word, name


def test_the_workbook_follows_a_change_to_every_live_input_at_once(workbook):
    edits = at_once(workbook, seed=1)
    declared = workbook.reports.cells.basis.declared
    scalars = {name for name in workbook.inputs if "[" not in name and not declared[name].text}
    assert scalars - workbook.frozen <= edits.keys()
    workbook.assert_follows(edits)


@pytest.mark.slow
def test_libreoffice_agrees_before_and_after_changes(workbook):
    all_edits = [{}, at_once(workbook, seed=2)]
    all_edits[1].pop("hedging", None)  # unit_linked refuses a closed form on the other edits.
    grids = libreoffice([workbook.edited(edits) for edits in all_edits])
    for edits, grid in zip(all_edits, grids, strict=True):
        workbook.assert_follows(edits, grid)
