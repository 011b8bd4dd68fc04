"""The disability portfolio that shows the loss multiplier. It earns no interest."""

from lifecells import Input

loss_multiplier_margin_rate = Input("Profit margin on claims", unit="rate", low=0, high=3)
loss_multiplier_active_opening_bel = Input("Opening BEL of active lives", unit="$m")
loss_multiplier_active_opening_margins = Input("Opening margins of active lives", unit="$m", low=0)
loss_multiplier_open_opening_bel = Input("Opening BEL of open claims", unit="$m", low=0)
loss_multiplier_premium = Input("Premiums", unit="$m", low=0)
loss_multiplier_new_claim_payments = Input("Expected payments on new claims", unit="$m", low=0)
loss_multiplier_new_claim_reserves = Input("Expected closing BEL of new claims", unit="$m", low=0)
loss_multiplier_open_claim_payments = Input("Expected payments on open claims", unit="$m", low=0)
loss_multiplier_extra_payments = Input("Payments on claims beyond those expected", unit="$m")
loss_multiplier_extra_reserves = Input("Closing BEL of claims beyond those expected", unit="$m")
