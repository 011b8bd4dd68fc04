"""Reruns and goal seeks, compiled."""

import pytest

from portfolio_support import read
from rerun_support import expected, rerun_project
from support import edit, run

POLICIES = [(40, 2500, 100_000), (42, 5000, 80_000), (41, 900, 20_000)]


@pytest.mark.slow
def test_each_policy_has_its_own_reruns_and_solutions(tmp_path, monkeypatch):
    monkeypatch.chdir(rerun_project(tmp_path))
    rows = "".join(f"{age},{premium},{cover}\n" for age, premium, cover in POLICIES)
    (tmp_path / "p.csv").write_text(f"age,premium,sum_assured\n{rows}")
    command = ("run", "toy", "p.csv", "--out", "out.csv", "--per-policy", "each.csv")
    done = run(*command)
    assert (done.code, "runs on modelx" in done.err, "compiled" in done.out + done.err) == (
        0,
        False,
        True,
    ), done.err
    for (age, premium, cover), row in zip(POLICIES, read("each.csv"), strict=True):
        wanted = expected(age=age, premium=premium, sum_assured=cover)
        assert {name: float(row[name]) for name in wanted} == pytest.approx(wanted, rel=1e-9)
    refused = run(*command, "--set", "target=1.5")
    assert (refused.code, "solve finds no solution (in the cell 'priced')" in refused.err) == (
        2,
        True,
    )


def test_a_column_may_supply_an_input_that_has_no_row(tmp_path, monkeypatch):
    monkeypatch.chdir(rerun_project(tmp_path))
    edit(tmp_path / "inputs/toy/assumptions.csv", "premium,2500\n", "")
    edit(tmp_path / "outputs/toy.toml", "values = [", 'values = ["npv"]\n#')
    (tmp_path / "p.csv").write_text("age,premium,sum_assured\n40,3000,100000\n")
    assert run("run", "toy", "p.csv", "--out", "out.csv").code == 0
    assert float(read("out.csv")[0]["npv"]) == pytest.approx(expected()["dearer"])
    edit(tmp_path / "inputs/toy/assumptions.csv", "method,flat\n", "")
    refused = run("run", "toy", "p.csv", "--out", "out.csv")
    assert (refused.code, "the input 'method' (Reserves) is missing" in refused.err) == (2, True)
