"""Life-office models as cell formulas: traced, tested, and exported to Excel alive."""

from lifecells.api import Model, load
from lifecells.declarations import Columns, Input, Parameter, Required, Space, inherit, override
from lifecells.errors import LifecellsError
from lifecells.functions.dates import (
    add_months,
    age_last,
    age_nearest,
    age_next,
    date_of,
    day_of,
    month_end,
    month_of,
    months_between,
    year_of,
)
from lifecells.functions.declaration import Table
from lifecells.functions.distributions import (
    binomial_quantile,
    normal_cdf,
    normal_inverse,
    percentile,
)
from lifecells.functions.elementary import exp, log, sqrt
from lifecells.functions.goal_seek import solve
from lifecells.functions.look_ups import interpolated, keys, stepped
from lifecells.functions.rates_of_return import irr, irr_count
from lifecells.functions.rounding import ceil, floor
from lifecells.version import __version__

__all__ = [
    "Columns",
    "Input",
    "LifecellsError",
    "Model",
    "Parameter",
    "Required",
    "Space",
    "Table",
    "__version__",
    "add_months",
    "age_last",
    "age_nearest",
    "age_next",
    "binomial_quantile",
    "ceil",
    "date_of",
    "day_of",
    "exp",
    "floor",
    "inherit",
    "interpolated",
    "irr",
    "irr_count",
    "keys",
    "load",
    "log",
    "month_end",
    "month_of",
    "months_between",
    "normal_cdf",
    "normal_inverse",
    "override",
    "percentile",
    "solve",
    "sqrt",
    "stepped",
    "year_of",
]
