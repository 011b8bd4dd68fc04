"""One input at a time, so that no change hides another. Too slow for the larger models."""

import pytest

from lifecells.loading.project import library
from lifecells.opening import open_model
from workbooks import Workbook, changes


@pytest.mark.slow  # For its length: it runs in CI's slower step.
@pytest.mark.parametrize("model", ["profit_test", "collins_keeler", "edwards_swinhoe"])
def test_the_workbook_follows_each_input_alone(model, tmp_path):
    workbook = Workbook(open_model(model, library()), tmp_path / f"{model}.xlsx")
    for edits in changes(workbook, seed=3):
        workbook.assert_follows(edits)
