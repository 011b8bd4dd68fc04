"""Value of the assets that support participating business, from valuations and interest ($m)."""

from lifecells import Input

vsa_opening_liability = Input("Policy liabilities at the start of the year", unit="$m")
vsa_expected_cash_flow = Input("Expected cash flow, without interest", unit="$m")
vsa_actual_closing_liability = Input("Closing policy liabilities, on the old basis", unit="$m")
vsa_expected_interest = Input("Interest expected", unit="rate", low=-0.5, high=1)
vsa_actual_interest = Input("Interest earned", unit="rate", low=-0.9, high=1)
vsa_shareholder_margin_paid = Input("Shareholders' margin on the bonuses paid", unit="$m", low=0)


def expected_assets() -> float:
    """Mean assets expected during the year."""
    return vsa_opening_liability() + vsa_expected_cash_flow() / 2


def expected_closing_liability() -> float:
    """Policy liabilities expected at the end of the year."""
    interest = vsa_expected_interest() * expected_assets()
    return vsa_opening_liability() + vsa_expected_cash_flow() + interest


def excess_rate() -> float:
    """Rate of interest earned above that expected."""
    return vsa_actual_interest() - vsa_expected_interest()


def interest_on_expected() -> float:
    """Excess interest on the expected assets."""
    return excess_rate() * expected_assets()


def interest_on_variance() -> float:
    """Half a year's excess interest on the closing liabilities beyond those expected."""
    return excess_rate() * (vsa_actual_closing_liability() - expected_closing_liability()) / 2


def vsa() -> float:
    """Value of supporting assets at the end of the year."""
    interest = interest_on_expected() + interest_on_variance()
    return vsa_actual_closing_liability() + interest - vsa_shareholder_margin_paid()
