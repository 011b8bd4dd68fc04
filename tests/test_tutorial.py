"""Follows the manual: makes its edits, runs its commands and looks for the lines that it shows."""

import re
import shlex
from pathlib import Path

import openpyxl
import pytest
from scipy.optimize import brentq

from lifecells import load
from support import ROOT, edit, run

BLOCK = re.compile(r"(?P<lead>.*?)```(?P<kind>\w+)\n(?P<body>.*?)```", re.DOTALL)


def change_file(lead, kind, body):
    """The file is the last one that the text above the block names."""
    sentence = " ".join(lead.strip().split("\n\n")[-1].split())
    path = Path(re.findall(r"`([\w/]+\.(?:csv|py|toml))`", sentence)[-1])
    if kind == "diff":
        for hunk in re.findall(r"(?:^[ -].*\n)+(?:^\+.*\n)+", body, re.MULTILINE):
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(at[1:] for at in lines if at[0] != mark) for mark in "+-")
            edit(path, "\n" + old, "\n" + new)
    else:
        kept = path.read_text(encoding="utf-8") if "at the end of" in sentence else ""
        path.write_text(kept + body, encoding="utf-8")


def words(line):
    """Without its spacing, or the branches of a trace."""
    return " ".join(line.lstrip("│├└─ ").split())


def run_session(body, monkeypatch):
    for step in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        program, *arguments = shlex.split(command)
        if program == "cd":
            monkeypatch.chdir(*arguments)
            continue
        assert program == "lifecells"
        saved_as = arguments[-1] if ">" in arguments else None
        done = run(*arguments[: -2 if saved_as else None])
        fails = any(line.startswith("error:") for line in shown)
        assert done.code == 2 * fails, f"{command}\n{done.err}"
        assert "override" not in done.err
        if saved_as:
            Path(saved_as).write_text(done.out, encoding="utf-8")
        printed = map(words, (done.err if fails else done.out).splitlines())
        for line in shown:
            pattern = re.escape(words(line)).replace(r"\.\.\.", r"\d*")
            assert any(re.fullmatch(pattern, each) for each in printed), f"{line}\n{done.out}"


def follow(page, monkeypatch):
    for lead, kind, body in BLOCK.findall((ROOT / "docs" / page).read_text(encoding="utf-8")):
        if kind == "console":
            run_session(body, monkeypatch)
        elif body.startswith("import lifecells"):
            exec(body, {})
        else:
            change_file(lead, kind, body)


def test_the_examples_of_the_analyses_work_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("analysis.md", monkeypatch)
    assert openpyxl.load_workbook("tornado.xlsx").active["A5"].value == "mortality"


def test_the_tutorial_works_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("tutorial.md", monkeypatch)
    for name in ("tornado.xlsx", "waterfall.xlsx"):
        assert openpyxl.load_workbook(name).active._charts
    book = openpyxl.load_workbook("outputs/profit_test.xlsx", data_only=True)

    def named(name):
        ((sheet, cells),) = book.defined_names[name].destinations
        return book[sheet][cells.replace("$", "")]

    assert named("commission_rate").value == 0.4
    assert named("summary")[2][0].value == pytest.approx(0.1, abs=5e-5)
    assert run("check", "profit_test").code == 1

    written = (
        "spaces/mortgage/policy.py",
        "inputs/mortgage/assumptions.csv",
        "outputs/mortgage.toml",
    )
    assert sum(len(Path(each).read_text("utf-8").splitlines()) for each in written) < 40
    mortgage = load("mortgage")
    rates = {age: mortgage.value(f"mortality({age})") for age in range(40, 60)}
    expected = brentq(mortgage_shortfall, 1, 5000, args=(rates,))
    assert mortgage.value("premium()") == pytest.approx(expected)


@pytest.mark.slow
def test_the_year_end_tutorial_works_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow("year_end_tutorial.md", monkeypatch)
    book = openpyxl.load_workbook("outputs/year_end.xlsx", data_only=True)
    assert book["Movement"]._charts
    assert book["Embedded value"]._charts
    assert 80_000 in [row[1] for row in book["Policy A103"].values]
    saved = Path("margins_2025.csv").read_text("utf-8").splitlines()[1].split(",")
    assert saved[1:3] == ["opening_margin", "endowment"]
    read = run("value", "year_end", "opening_margin(endowment)", "--inputs", "margins_2025.csv")
    assert float(read.out) == pytest.approx(float(saved[3]))


def mortgage_shortfall(premium, rates):
    """The tutorial's new product, with the loan run off by instalments and no cells."""
    instalment, loans = 200_000 * 0.05 / (1 - 1.05**-20), [200_000]
    for _ in range(19):
        loans.append(loans[-1] * 1.05 - instalment)
    reserve = value = annuity = 0
    for year in reversed(range(20)):
        q = rates[40 + year]
        outgo = q * loans[year] + (1 - q) * reserve
        reserve = max(outgo / 1.04 - premium + 40, 0)
        value = ((reserve + premium - 40) * 1.04 - outgo + (1 - q) * value) / 1.09
        annuity = 1 + (1 - q) * annuity / 1.09
    return 0.1 * premium * annuity - (value - 300 - reserve)
