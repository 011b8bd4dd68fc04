"""What follows from each function's declaration: its export, its line in the manual, and the
agreement of the three evaluators on its samples.

Run this file as a program to write the manual's list afresh.
"""

import math
import re
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest

import lifecells
from lifecells import functions
from lifecells.errors import LifecellsError
from lifecells.functions import DECLARED, FUNCTIONS
from lifecells.functions.declaration import kinds_taken
from lifecells.inputs.changes import change_of
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.plan import read_plan
from support import ROOT
from workbooks import Workbook, agrees, libreoffice, pip_engine, small_model

MANUAL = ROOT / "docs/formulas.md"
LIST = re.compile(r"(?<=<!-- functions -->\n).*(?=<!-- end of functions -->)", re.DOTALL)
MISSING = -12345.0  # No input can be not-a-number, so this stands for it.
REFUSED = None
LAYOUT = """
[portfolio]
space = "Main"
columns = ["which"]
values = [{ id = "chosen", total = false }]
"""


def manual_list():
    rows = [
        f"| `{name}({', '.join(each.signature.parameters)})` | {each.doc} |\n"
        for name, each in sorted(DECLARED.items())
    ]
    return "| function | gives |\n|---|---|\n" + "".join(rows)


def test_the_manual_lists_every_function():
    listed = LIST.search(MANUAL.read_text(encoding="utf-8"))[0]
    assert listed == manual_list(), "run: python tests/test_declared_functions.py"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_is_exported(name):
    assert name in lifecells.__all__
    assert getattr(lifecells, name) is getattr(functions, name) is functions.NAMED[name]


def test_declaring_them_imports_no_heavy_library():
    script = "import sys, lifecells; print({'numba', 'scipy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def cases_of(function):
    """Its samples; and the first of each length, with each number missing, or not whole."""
    yield from function.samples
    for sample in {len(each): each for each in reversed(function.samples)}.values():
        for at, (kind, each) in enumerate(zip(kinds_taken(function.python), sample, strict=False)):
            odd = [[MISSING, *each[1:]]] if kind is list else [MISSING] * (type(each) is not dict)
            for one in odd + ([each + 0.5] if kind is int else []):
                yield (*sample[:at], one, *sample[at + 1 :])


def numbers_in(sample):
    lists = (
        [] if type(each) is dict else each if type(each) is list else [each] for each in sample
    )
    return [float(number) for each in lists for number in each]


class Samples:
    """One model, built on arguments that work and then edited to those of each case."""

    def __init__(self, folder):
        self.cases, self.edits, tables, shapes, first = [], {}, {}, {}, {}
        for name, function in DECLARED.items():
            for sample in sorted(cases_of(function), key=lambda each: len(numbers_in(each))):
                slots = (f"number(case, {at})" for at in range(99))
                call = f"{name}({', '.join(self._text(each, slots, tables) for each in sample)})"
                call = (
                    f"sum({call})" if "tuple" in str(function.signature.return_annotation) else call
                )
                cell, sound = shapes.setdefault(call, (f"f{len(shapes)}", numbers_in(sample)))
                case = len(self.cases)
                self.cases.append((f"{cell}({case})", name, sample))
                for at, number in enumerate(numbers_in(sample)):
                    first[case, at], self.edits[f"given[{case},{at}]"] = sound[at], number
        lines = [
            'which = Input("", whole=True)',
            'given = Input("", by=("which", "position"), gaps=True)',
            *(f'{name} = Input("", by="key", gaps=True)' for name in tables.values()),
            "def number(case, at):",
            f"    return float('nan') if given(case, at) == {MISSING} else given(case, at)",
            *(f"def {cell}(case): return {call}" for call, (cell, _) in shapes.items()),
            "def chosen():",
        ]
        last = {target.partition("(")[0]: at for at, (target, _, _) in enumerate(self.cases)}
        lines += [f"    if which() <= {at}: return {cell}(which())" for cell, at in last.items()]
        files = {name: "key,value\n" + rows for rows, name in tables.items()}
        files["given"] = "which,position,given\n" + "".join(
            f"{case},{at},{number!r}\n" for (case, at), number in first.items()
        )
        self.reports = small_model(folder, "\n".join(lines) + "\n", {"which": 0}, files, LAYOUT)
        targets = [target for target, _, _ in self.cases]
        self.workbook = Workbook(self.reports, folder / "samples.xlsx", targets=targets)
        self.reports.cells.change([change_of(*each) for each in self.edits.items()])
        self.expected = list(map(self._on_modelx, targets))

    def _text(self, argument, slots, tables):
        if type(argument) is dict:
            rows = "".join(f"{key},{value}\n" for key, value in argument.items())
            return tables.setdefault(rows, f"table{len(tables)}")
        if type(argument) is list:
            return f"[{', '.join(next(slots) for _ in argument)}]"
        return next(slots)

    def _on_modelx(self, target):
        try:
            return float(self.reports.value(self.reports.resolve(target)))
        except LifecellsError:
            return REFUSED

    def wrong(self, found, is_same):
        rows = zip(self.cases, found, self.expected, strict=True)
        return [(*case[1:], one, other) for case, one, other in rows if not is_same(one, other)]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    return Samples(tmp_path_factory.mktemp("samples"))


def is_identical(one, other):
    return one == other or (one != one and other != other)


def test_the_copy_in_modelx_is_the_function(samples):
    def called(name, sample, in_model):
        def plain(each):
            return (
                list(map(plain, each))
                if type(each) is list
                else math.nan
                if each == MISSING
                else each
            )

        try:
            has_table = any(type(each) is dict for each in sample)  # Only a model has those.
            return in_model if has_table else getattr(functions, name)(*map(plain, sample))
        except (ValueError, ArithmeticError):
            return REFUSED

    pairs = zip(samples.cases, samples.expected, strict=True)
    assert samples.wrong([called(*case[1:], value) for case, value in pairs], is_identical) == []


@pytest.mark.slow
def test_compiled_functions_agree_to_the_last_bit(samples):
    plan, count = read_plan(samples.reports), len(samples.cases)
    program = Compiled(plan, plan.columns)
    rows = program.rows({plan.columns[0]: pa.array(range(count))}, np.arange(count))
    found = program.kernel.project(rows, np.zeros(count, np.int64))
    figures = [REFUSED if at in found.faults else each for at, (each,) in enumerate(found.values)]
    assert samples.wrong(figures, is_identical) == []
    causes = {
        samples.cases[at][1:]: program.cause(found.faults[at])
        for at in found.faults
        if samples.cases[at][1] == "binomial_quantile"
    }
    assert "trials (in the cell" in causes["binomial_quantile", (-1, 0.3, 0.5)]
    assert "a level from 0 to 1" in causes["binomial_quantile", (0, 1.5, 0.5)]


@pytest.mark.parametrize("engine", [pip_engine, pytest.param(libreoffice, marks=pytest.mark.slow)])
def test_a_recalculated_workbook_agrees(samples, engine):
    def shows(found, value):
        if value is REFUSED:
            return str(found).startswith("#") and found != "#N/A"
        return found == "n/a" if value != value else agrees(found, value)

    assert (samples.workbook.summary.untranslated, samples.workbook.frozen) == (0, set())
    grid = samples.workbook.recalculated(samples.edits, engine)
    assert samples.wrong([row[1] for row in grid["Results"][4:]], shows) == []


if __name__ == "__main__":
    text = MANUAL.read_text(encoding="utf-8")
    MANUAL.write_text(LIST.sub(lambda _: manual_list(), text), encoding="utf-8", newline="\n")
