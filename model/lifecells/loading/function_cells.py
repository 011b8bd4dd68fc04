"""The named functions, copied into a modelx model so that a saved one needs no lifecells.

They are macros. Unlike cells, those take any arguments, leave no node in a trace, stay off
modelx's stack, and can be added to a model without clearing any value.
"""

import ast
import copy
import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from lifecells.functions import DECLARED, NAMED
from lifecells.functions.source import free_names, standalone

# Every space has these, as formulas added through `model.mx` have always been able to expect.
ALWAYS_THERE = ["sum", "min", "max", "unshared", "round", "exp", "log", "sqrt", "keys"]
ALWAYS_THERE += ["percentile", "irr", "irr_count"]
_OTHERS = re.compile(rf"\b(?:{'|'.join(name for name in NAMED if name not in ALWAYS_THERE)})\b")


def functions_for(model: Any, sources: Iterable[str]) -> dict[str, Any]:
    """What the functions' names must refer to in a space with these formulas.

    Each is copied when it is first named, since modelx takes milliseconds to make one.
    """
    names = dict.fromkeys([*ALWAYS_THERE, *_OTHERS.findall("\n".join(sources))])
    return {name: _held(model, name) for name in names}


def function_of(macro: Any) -> Callable[..., Any] | None:
    """The function of which a macro is a copy, also in a project that was saved by modelx."""
    ours = NAMED.get(macro.name)
    return ours if ours and macro.formula.source.strip() == _macro_source(ours) else None


def held_macro(model: Any, function: Callable[..., Any]) -> Any:
    name = function.__name__
    if name in model.macros:
        return model.macros[name]
    return model.new_macro(name, _macro_source(function))


def _held(model: Any, name: str) -> Any:
    return (name in DECLARED and DECLARED[name].standard) or held_macro(model, NAMED[name])


@cache
def _macro_source(python: Callable[..., Any]) -> str:
    """One `def`, with all that it needs inside it."""
    statements = standalone(python)
    # Among macros, `max` would be ours even where the source means Python's.
    hidden = {each for one in statements.values() for each in free_names(one) if each in NAMED}
    restored = [f"from builtins import {each}" for each in sorted(hidden - statements.keys())]
    function = copy.copy(statements.pop(python.__name__))
    assert isinstance(function, ast.FunctionDef)
    start = 1 if ast.get_docstring(function) else 0
    needs = [*ast.parse("\n".join(restored)).body, *statements.values()]
    function.body = [*function.body[:start], *needs, *function.body[start:]]
    return ast.unparse(function)
