"""Life-office models as cell formulas: traced, tested, and exported to Excel alive."""

from lifecells.api import Model, load
from lifecells.declarations import Input, Parameter, Required, Space, inherit, override
from lifecells.errors import LifecellsError
from lifecells.functions import exp, irr, irr_count, keys, log, percentile, sqrt
from lifecells.version import __version__

__all__ = [
    "Input",
    "LifecellsError",
    "Model",
    "Parameter",
    "Required",
    "Space",
    "__version__",
    "exp",
    "inherit",
    "irr",
    "irr_count",
    "keys",
    "load",
    "log",
    "override",
    "percentile",
    "sqrt",
]
