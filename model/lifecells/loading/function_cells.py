"""The named functions, copied into a modelx model so that a saved one needs no lifecells."""

import inspect
from typing import Any

from lifecells import functions

FUNCTIONS_SPACE = "Functions"
_COPIED_FUNCTIONS = ("keys", "round", "percentile", "irr_value", "irr_brackets", "irr_count", "irr")
# Macros are saved with a model too. Unlike cells, they take any number of arguments, and stay off
# modelx's stack, where they would count as steps of a chain and be taken for its readers.
MACROS = ("sum", "min", "max", "unshared")


def add_functions(model: Any) -> dict[str, Any]:
    """What each function's name must refer to in the model's spaces."""
    space = model.new_space(FUNCTIONS_SPACE)
    space.doc = "The named functions that formulas may use."
    found = {name: getattr(functions, name) for name in ("exp", "log", "sqrt")}
    for name in _COPIED_FUNCTIONS:
        # Not cached, so that they take lists and leave no node of their own in a trace.
        source = inspect.getsource(getattr(functions, name))
        found[name] = space.new_cells(name, source, is_cached=False)
    for name in MACROS:
        found[name] = model.new_macro(name, inspect.getsource(getattr(functions, name)))
    return found
