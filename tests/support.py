"""Helpers shared by the tests."""

import contextlib
import io
import os
import shutil
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

from lifecells.cli import main

ROOT = Path(__file__).resolve().parents[1]


@dataclass
class Outcome:
    code: int
    out: str
    err: str


def run(*arguments):
    """Run the command line in this process. A traceback would fail the test."""
    out, err = io.StringIO(), io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        main([str(each) for each in arguments])
    return Outcome(ended.value.code or 0, out.getvalue(), err.getvalue())


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.write_text(textwrap.dedent(content).lstrip("\n"), encoding="utf-8", newline="")
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def program(*names):
    """The path of an outside program. Without it the test skips, except in CI."""
    for name in names:
        if found := shutil.which(name):
            return found
    message = f"{names[0]} is not installed"
    return pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)


def lifelib_model(relative):
    import lifelib

    return Path(lifelib.__file__).parent / "libraries" / relative


TOY = {
    "formulas/survival.py": '''
        """Survivors."""

        from lifecells import Input

        q = Input("Rate of mortality in year t", by="t")


        def lp(t: int) -> float:
            """Survivors at the end of year t."""
            if t == 0:
                return 1.0
            return lp(t - 1) * (1 - q(t))
        ''',
    "spaces/toy/policy.py": '''
        """A term assurance."""

        from formulas.survival import lp
        from lifecells import Input, Parameter

        age = Parameter("Age at entry", example=40)

        mortality = Input("Rates of mortality", unit="rate", by="age", low=0, high=1)
        interest = Input("Rate of interest", unit="rate", low=0, high=1)
        sum_assured = Input("Sum assured", low=0)
        term = Input("Term", unit="years", whole=True, low=1)


        def q(t: int) -> float:
            """Rate of mortality in year t."""
            return mortality(age + t - 1)


        def claims(t: int) -> float:
            """Claims at the end of year t."""
            return sum_assured() * lp(t - 1) * q(t)


        def years() -> range:
            """The policy years."""
            return range(1, term() + 1)


        def cost() -> float:
            """Value of the claims."""
            return sum(claims(t) / (1 + interest()) ** t for t in years())
        ''',
    "inputs/toy/assumptions.csv": """
        name,value,unit,source,description
        interest,0.05,rate,published,Rate of interest
        sum_assured,100000,,inferred,Sum assured
        term,3,years,published,Term
        """,
    "inputs/toy/mortality.csv": "age,q\n40,0.01\n41,0.02\n42,0.03\n43,0.04\n44,0.05\n",
    "outputs/toy.toml": """
        title = "A toy"

        [tables.account]
        title = "Claims by year"
        unit = "thousands"
        heading = "Year"
        cell = "Policy[40].{column}({row})"
        rows = [{ each = "Policy[40].years()" }]
        columns = [{ id = "lp", format = "0.0000" }, { id = "claims", scale = 1000 }]
        charts = [{ title = "Claims", kind = "column", series = ["claims"] }]

        [tables.costs]
        rows = [40, 41]
        cell = "Policy[{row}].cost()"
        """,
    "outputs/expected/toy.csv": """
        table,row,column,printed,tolerance,grade,note
        account,1,claims,1.00,0.005,exact,
        account,2,claims,1.98,0.005,inferred,
        costs,40,value,1,,open,
        """,
}
TOY_COST = 1000 / 1.05 + 1980 / 1.05**2 + 2910.6 / 1.05**3
