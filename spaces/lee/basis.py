"""The standard basis, from which the sensitivity cases of section 10 depart."""

from lifecells import Input, inherit

from . import _costs

inherit(_costs)

gross_growth = Input("Unit growth before tax and charges", unit="rate")
risk_discount_rate = Input(
    "Net return that shareholders require of unit-linked business", unit="rate"
)
expense_relief = Input("Rate of tax relief on expenses and commission", unit="rate")
