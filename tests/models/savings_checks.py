"""Checks that the tests of universal_life and unit_linked share."""

import csv

import pytest

from support import ROOT, run


def use_example(model, name):
    """Apply a shipped file of inputs to the shared model, which is quicker than opening another."""
    folder = ROOT / "inputs" / model.name
    for key, value in csv.reader((folder / name).read_text(encoding="utf-8").splitlines()[2:]):
        model.set({key: str(folder / value) if value.endswith(".csv") else value})


def assert_figure(model, cell, published, tolerance, recomputed):
    value = model.value(f"Policy.{cell}")
    assert value == pytest.approx(published, abs=tolerance)
    assert f"{value:.{len(recomputed.partition('.')[2])}f}" == recomputed


def assert_sample_compiles_and_adds_up(model, out):
    policies = ROOT / "inputs" / model.name / "sample_policies.csv"
    outcome = run("run", model.name, policies, "--out", out)
    assert outcome.code == 0
    assert "The formulas ran compiled" in outcome.err
    total = 0
    for row in csv.DictReader(policies.read_text(encoding="utf-8").splitlines()):
        model.set({name: value for name, value in row.items() if name not in ("id", "plan")})
        total += model.value("Policy.npv()")
    first = next(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    assert float(first["npv"]) == pytest.approx(total)
