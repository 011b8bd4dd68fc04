"""The named functions of the formula vocabulary. `declaration.py` says how to add one."""

import builtins
import importlib
import pkgutil
from collections.abc import Callable
from typing import Any

from lifecells.functions.built_in import max, min, sum, unshared
from lifecells.functions.declaration import DECLARED
from lifecells.functions.goal_seek import solve
from lifecells.functions.rates_of_return import irr_brackets, irr_value
from lifecells.functions.rounding import round

__all__ = ["DECLARED", "FUNCTIONS", "NAMED", "irr_brackets", "irr_value"]
__all__ += ["max", "min", "round", "sum", "unshared"]

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

# With those that take a generator or a lambda, which each back end follows itself.
NAMED: dict[str, Callable[..., Any]] = {name: each.python for name, each in DECLARED.items()}
NAMED |= {"sum": sum, "min": min, "max": max, "unshared": unshared, "solve": solve}
# Those that a formula file imports from lifecells.
FUNCTIONS = tuple(sorted(NAMED.keys() - vars(builtins).keys() - {"unshared"}))
__all__ += FUNCTIONS


def __getattr__(name: str) -> Any:
    if name in DECLARED:
        return DECLARED[name].python
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
