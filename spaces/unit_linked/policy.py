"""Units, guarantees and yearly profit test of one unit-linked policy.

The method is in formulas/products/non_unit.py and unit_guarantees.py. Replace any of their cells
here with @override, such as `death_floor(t)`, `cover_charge(t)` or `qd(t)`. Year t ends at time t.
"""

from formulas.products import unit_guarantees
from lifecells import Input, inherit

inherit(unit_guarantees)

entry_age = age = Input("Age at entry", unit="years", whole=True, low=0, high=120)
