"""The rates of interest of the bases."""

from lifecells import Input

expected_earned_rate = Input("Interest earned, in the plan", unit="rate", low=-0.5, high=1)
actual_earned_rate = Input("Interest actually earned", unit="rate", low=-0.9, high=1)
pricing_rate = Input("Interest of the pricing basis", unit="rate", low=-0.5, high=1)
valuation_rate = Input("Interest of the statutory valuation", unit="rate", low=-0.1, high=0.5)
risk_discount_rate = Input("Return required on capital", unit="rate", low=0, high=1)
