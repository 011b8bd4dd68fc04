"""IFRS 17: the fulfilment cash flows of a group, at locked-in and at current rates.

A line is premiums, acquisition_cash_flows, claims, investment_component (a part of the claims),
expenses, risk_adjustment or coverage_units. Estimates are made at time s, for each later year t.
A part is net, all outgo less premiums; or service, the claims and expenses that pay for cover.
"""

from formulas.interest.curves import forward_rate
from lifecells import Input, Required, keys

discount_rate = Input("Locked-in rate, if there is no curve", unit="rate", low=-0.5, high=1)
locked_in_curve = Input(
    "Locked-in spot rates from time 0", unit="rate", by="term", low=-0.5, high=1, optional=True
)
current_rates = Input(
    "Spot rates at the end of year `at`",
    unit="rate",
    by=("at", "term"),
    low=-0.5,
    high=1,
    optional=True,
    gaps=True,
)
risk_adjustment_rate = Input(
    "Further risk adjustment, of the value of claims and expenses", unit="rate", low=0, high=1
)
in_force = Input("The group was recognised before time 0", switch=True)

estimates = Required("The space that gives the group's expected and actual cash flows")


def last_year() -> int:
    """The last year of cover."""
    final = estimates().last_year()
    if any(not 0 <= key[0] <= final or key[1] < 1 for key in keys(current_rates)):
        raise ValueError("current_rates has a date outside the years of cover, or a term below 1")
    if not in_force() and any(key[0] == 0 for key in keys(current_rates)):
        raise ValueError("a new group's rates at time 0 are the locked-in ones, not current_rates")
    return int(final)


def years() -> range:
    """The years of cover."""
    return range(1, last_year() + 1)


def times() -> range:
    """Time 0 and the end of each year."""
    return range(last_year() + 1)


def locked_in_rate(t: int) -> float:
    """Rate for year t, as fixed when the group was recognised."""
    return forward_rate(locked_in_curve, t) if len(keys(locked_in_curve)) > 0 else discount_rate()


def curve_date(t: int) -> int:
    """Time of the latest current rates by time t; -1 if the locked-in rates still hold."""
    return max([-1] + [key[0] for key in keys(current_rates) if key[0] <= t])


def spot_growth(at: int, term: int) -> float:
    """What 1 grows to over a term, on the current rates of a date."""
    return 1.0 if term == 0 else (1 + current_rates(at, term)) ** term


def year_growth(at: int, t: int) -> float:
    """What 1 grows to in year t, on the rates of a date. Beyond a curve its last year holds."""
    if at < 0:
        return 1 + locked_in_rate(t)
    term = min(t - at, max(key[1] for key in keys(current_rates) if key[0] == at))
    return spot_growth(at, term) / spot_growth(at, term - 1)


def line_value(line: str, s: int, at: int, t: int) -> float:
    """Value at the start of year t of that year's payments of a line."""
    return sum(
        estimates().payment(line, s, t, j) / year_growth(at, t) ** estimates().paid_at(line, j)
        for j in range(1, estimates().payments_a_year() + 1)
    )


def future_value(part: str, s: int, at: int, t: int) -> float:
    """Value at time t of a part of the later cash flows, estimated at s, on the rates of a date."""
    if t >= last_year():
        return 0.0
    later = future_value(part, s, at, t + 1) / year_growth(at, t + 1)
    outgo = line_value("claims", s, at, t + 1) + line_value("expenses", s, at, t + 1) + later
    if part == "service":
        return outgo - line_value("investment_component", s, at, t + 1)
    acquisition = line_value("acquisition_cash_flows", s, at, t + 1)
    return outgo + acquisition - line_value("premiums", s, at, t + 1)


def locked_in_value(part: str, s: int, t: int) -> float:
    """The same at the locked-in rates."""
    return future_value(part, estimates().revised_at(s), -1, t)


def current_value(part: str, s: int, t: int) -> float:
    """The same at the rates current at time t."""
    return future_value(part, estimates().revised_at(s), curve_date(t), t)


def present_value(t: int) -> float:
    """Present value of the future cash flows at time t: outgo less premiums."""
    return current_value("net", t, t)


def estimated_risk(s: int, t: int) -> float:
    """Risk adjustment at time t, as estimated at time s."""
    if t >= last_year():
        return 0.0
    given = estimates().estimate("risk_adjustment", s, t + 1)
    return given + risk_adjustment_rate() * locked_in_value("service", s, t)


def closing_risk(t: int) -> float:
    """Risk adjustment at time t."""
    return estimated_risk(t, t)


def fulfilment_cash_flows(t: int) -> float:
    """The present value and the risk adjustment, at time t."""
    return present_value(t) + closing_risk(t)


def expected(line: str, t: int) -> float:
    """A line of year t, as expected at its start."""
    return float(estimates().estimate(line, t - 1, t))


def paid(line: str, t: int) -> float:
    """A line of year t, as it turned out."""
    return float(estimates().actual(line, t))


def variance(line: str, t: int) -> float:
    """A line of year t: actual less expected."""
    return paid(line, t) - expected(line, t)


def expected_service(t: int) -> float:
    """Claims and expenses expected in year t, without the investment component."""
    return expected("claims", t) + expected("expenses", t) - expected("investment_component", t)


def experience(t: int) -> float:
    """Outgo less premiums of year t: actual less expected."""
    outgo = variance("claims", t) + variance("expenses", t) + variance("acquisition_cash_flows", t)
    return outgo - variance("premiums", t)


def net_cash(t: int) -> float:
    """Premiums received in year t, less all that was paid."""
    outgo = expected("claims", t) + expected("expenses", t) + expected("acquisition_cash_flows", t)
    return expected("premiums", t) - outgo - experience(t)


def value_interest(t: int) -> float:
    """Interest of year t on the present value and the expected cash flows, at locked-in rates."""
    growth = locked_in_value("net", t - 1, t) - locked_in_value("net", t - 1, t - 1)
    return growth - net_cash(t) - experience(t)


def rate_gap(t: int) -> float:
    """The present value at current rates, less that at locked-in rates."""
    return present_value(t) - locked_in_value("net", t, t)


def rate_effect(t: int) -> float:
    """Finance expense of year t from measuring at current rates."""
    return rate_gap(t) - rate_gap(t - 1)


def value_revision(t: int) -> float:
    """Rise in the present value from the new estimates of time t, at locked-in rates."""
    return locked_in_value("net", t, t) - locked_in_value("net", t - 1, t)


def risk_release(t: int) -> float:
    """Risk adjustment released in year t. None of its change is counted as finance."""
    return closing_risk(t - 1) - estimated_risk(t - 1, t)


def risk_revision(t: int) -> float:
    """Rise in the risk adjustment from the new estimates of time t."""
    return closing_risk(t) - estimated_risk(t - 1, t)
