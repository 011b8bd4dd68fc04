"""The modelx spaces in which reruns are evaluated. See `reruns/macros.py`."""

import ast
from collections.abc import Mapping
from typing import Any

from lifecells.declarations import Input
from lifecells.loading.function_cells import held_macro
from lifecells.loading.lowering import GIVEN
from lifecells.loading.signatures import parameter_names
from lifecells.reruns import macros

CHANGES = "rerun__changes"
LINES_ADDED = 1  # To each formula of a twin.


def twin_formula(name: str, parameters: tuple[str, ...]) -> str:
    own = "".join(f"{each}, " for each in parameters)
    found = f"rerun__references(rerun__model, {name!r}, ({own}), {CHANGES})"
    return f"def _formula({CHANGES}, {own}):\n    return {found}"


def given_formula(name: str, parameters: tuple[str, ...], is_twin: bool) -> str:
    own = "".join(f"{each}, " for each in parameters)
    given = f"rerun__model, {name!r}, ({own}), {CHANGES if is_twin else '()'}, rerun__parts"
    return f"def {GIVEN}(rerun__parts):\n    return rerun__start({given})"


def rerun_references(model: Any) -> dict[str, Any]:
    return {
        "rerun__model": model,
        "rerun__start": held_macro(model, macros.rerun_given),
        "rerun__references": held_macro(model, macros.rerun_references),
    }


def answered_first(source: str) -> str:
    """The formula, but for a first line that leaves it to the base run or to a given value."""
    function = ast.parse(source).body[0]
    assert isinstance(function, ast.FunctionDef)
    name, first = function.name, function.body[0]
    arguments = ", ".join(each.arg for each in function.args.args)
    guard = f"if {name!r} in rerun__answers: return rerun__answers[{name!r}]({arguments})"
    lines = source.split("\n")
    line = lines[first.lineno - 1].encode()
    before, after = line[: first.col_offset].decode(), line[first.col_offset :].decode()
    new = [before + guard, before + after]
    if before.strip():  # The whole formula is on the line of its def.
        new = [before, f"    {guard}", f"    {after}"]
    return "\n".join([*lines[: first.lineno - 1], *new, *lines[first.lineno :]])


def changed_input_formulas(inputs: Mapping[str, Input], table_keys: str) -> dict[str, str]:
    keys = {name: ", ".join(parameter_names(each.key_names)) for name, each in inputs.items()}
    return {
        name: f"def {name}({own}):\n    return rerun__answers[{name!r}]({own})"
        for name, own in (keys | {table_keys: "name"}).items()
    }
