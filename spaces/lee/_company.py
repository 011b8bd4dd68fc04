"""Mix of business, value of future new business, and value of the subsidiary."""

from formulas.accounts.tax_rates import overall_tax_rate
from formulas.value.new_business import future_value, has_limit, perpetuity_factor
from lifecells import Input, override

from ._plans import policies, subsidiary_plans

plan_value = Input("Present value of future profits of a plan's model policy", by="plan")
eawp_transfer_value = Input("Value to shareholders of one with-profits policy")
office = Input("The space of a variant of the revenue account", by="variant")
existing_business = Input("Value of the subsidiary's business in force")
risk_discount_rate = Input("Return required on unit-linked business", unit="rate")
conventional_risk_discount_rate = Input("Return required on conventional business", unit="rate")
estate_return = Input("Net return required on the estate", unit="rate")
gross_growth = Input("Unit growth before tax and charges", unit="rate")
shareholder_share = Input("Shareholders' share of all bonuses", unit="rate")
lower_new_business_discount = Input("Lower discount of future sales", unit="rate", low=0, high=1)
higher_new_business_discount = Input("Higher discount of future sales", unit="rate", low=0, high=1)
eawp_per_eanp = Input("With-profits policies sold for each one without, in section 11.4", low=0)
capital = Input("Capital locked in the subsidiary", unit="£", low=0)


def break_even_mix() -> float | str:
    """With-profits policies for each one without, at which the estate neither gains nor loses.

    It is negative when both plans gain, or both lose, so that no mix breaks even.
    """
    return "none" if plan_value("eawp") == 0 else -plan_value("eanp") / plan_value("eawp")


def mix_to_shareholders() -> float:
    """Value to shareholders of one policy without profits and its with-profits companions."""
    return eawp_per_eanp() * eawp_transfer_value()


def mix_to_estate() -> float:
    """Effect on the estate of one policy without profits and its with-profits companions."""
    return plan_value("eanp") + eawp_per_eanp() * plan_value("eawp")


def cost_of_revised_mix() -> float:
    """Value that the revised mix of income takes from the years of the revenue account."""
    return office("adjusted").value() - office("revised_mix").value()


def adjustment() -> float:
    """Value lost to the expense overrun and to the delay in tax relief."""
    return office("plain").value() - office("adjusted").value()


def two_year_losses() -> float:
    """Losses of the subsidiary's first two years."""
    return -office("adjusted").profit(1) - office("adjusted").profit(2)


def plan_sales_value(plan: str) -> float:
    """Value, when written, of the first year's sales of a plan."""
    return policies(plan) * plan_value(plan)


def sales_value(stream: str) -> float:
    """Value, when written, of the first year's sales, to the subsidiary, shareholders or estate."""
    if stream == "shareholders":
        return policies("eawp") * eawp_transfer_value()
    if stream == "estate":
        return plan_sales_value("eawp") + plan_sales_value("eanp")
    if stream not in ("subsidiary", "lower", "higher"):
        raise ValueError("the streams are subsidiary, lower, higher, shareholders and estate")
    return sum(plan_sales_value(plan) for plan in subsidiary_plans())


def stream_rate(stream: str) -> float:
    """Risk discount rate of business once it is written."""
    if stream == "shareholders":
        return conventional_risk_discount_rate()
    return estate_return() if stream == "estate" else risk_discount_rate()


@override
def selling_rate(stream: str) -> float:
    """Rate of discount of later years' sales; `lower` and `higher` vary the subsidiary's."""
    if stream == "lower":
        return lower_new_business_discount()
    return higher_new_business_discount() if stream == "higher" else stream_rate(stream)


def adjusted_value(stream: str) -> float | str:
    """Value of the subsidiary's future sales, after the adjustment."""
    return float(future_value(stream)) - adjustment() if has_limit(stream) else "no limit"


def lower_rate_increase() -> float | str:
    """Share by which the lower rate of discount raises the value of future sales."""
    if not has_limit("lower") or not has_limit("subsidiary"):
        return "no limit"
    return float(perpetuity_factor("lower")) / float(perpetuity_factor("subsidiary")) - 1


def share_of_estate() -> float | str:
    """Shareholders' share of what future sales add to the estate, once paid out as bonus."""
    if not has_limit("estate"):
        return "no limit"
    return shareholder_share() * float(future_value("estate"))


def conventional_value() -> float | str:
    """Shareholders' whole interest in future conventional sales."""
    if not has_limit("estate") or not has_limit("shareholders"):
        return "no limit"
    return float(future_value("shareholders")) + float(share_of_estate())


def net_yield() -> float:
    """Return after tax on the capital locked in."""
    return gross_growth() * (1 - overall_tax_rate())


def net_asset_value() -> float | str:
    """Value of the income on the capital, for ever, at the risk discount rate."""
    if risk_discount_rate() == 0:
        return "no limit"
    return capital() * net_yield() / risk_discount_rate()


def value() -> float | str:
    """Value of the subsidiary: future sales at the higher rate, business in force, net assets."""
    if not has_limit("higher") or risk_discount_rate() == 0:
        return "no limit"
    return float(adjusted_value("higher")) + existing_business() + float(net_asset_value())
