"""Rates of tax on a mix of investment income and gains, and of relief on expenses."""

from lifecells import Input, keys

income_tax_rates = Input("Tax on each kind of income", unit="rate", by="income", low=0, high=0.9)
income_mix = Input("Share of income, by kind", unit="share", by="income", low=0, high=1, total=1)
expense_relief = Input("Rate of tax relief on expenses and commission", unit="rate", low=0, high=1)


def income_share(kind: str) -> float:
    """Share of investment income and gains that is of this kind."""
    return income_mix(kind)


def overall_tax_rate() -> float:
    """Mean rate of tax on investment income and gains."""
    return sum(income_share(kind) * income_tax_rates(kind) for kind in keys(income_tax_rates))
