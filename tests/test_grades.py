"""The manual claims of each model just what its expected figures' grades say."""

import csv
import re
from collections import Counter

import pytest

from lifecells.loading.project import library
from lifecells.tables.check import GRADES, OPEN
from support import ROOT, run


def grades(model):
    with (ROOT / f"outputs/expected/{model}.csv").open(encoding="utf-8", newline="") as file:
        return Counter(row["grade"] for row in csv.DictReader(file))


def test_the_readme_counts_and_defines_each_grade():
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    table = re.search(r"^\| model \|.*?\n\n", text, re.MULTILINE | re.DOTALL)[0]
    headings, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in table.strip().splitlines()
    )
    assert headings[2:] == list(GRADES)
    shown = {
        re.search(r"\w+", name)[0]: Counter(
            {grade: int(n.replace(",", "")) for grade, n in zip(GRADES, counts, strict=True)}
        )
        for name, _, *counts in rows
    }
    counted = {model: grades(model) for model in library().models()}
    assert shown == counted | {"all": sum(counted.values(), Counter())}
    assert all(f"**{grade}**" in text for grade in GRADES)


@pytest.mark.parametrize("model", library().models())
def test_a_models_page_gives_its_grades(model):
    text = (ROOT / f"docs/models/{model}.md").read_text(encoding="utf-8")
    claim = " ".join(text.partition(f"`lifecells check {model}`")[2].split("\n\n")[0].split())
    counted = grades(model)
    for grade, count in counted.items():
        assert re.search(rf" {count:,} (more are )?{grade.removesuffix('um')}", claim), grade
    assert f"holds it to {counted.total() - counted[OPEN]:,} " in claim


def test_check_prints_each_grade_with_its_meaning(toy):
    lines = [" ".join(each.split()) for each in run("check", "--project", toy).out.splitlines()]
    assert lines[1:4] == [
        f"exact 1 of 1 {GRADES['exact']}",
        f"inferred 1 of 1 {GRADES['inferred']}",
        f"open 1 {GRADES['open']}",
    ]
