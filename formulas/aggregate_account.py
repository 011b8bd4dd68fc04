"""The revenue account and embedded value of a book of business, summed over its parts."""

from formulas.aggregation import lag, part, parts, size


def brought_forward(t: int) -> float:
    """Fund at the start of year t."""
    return sum(size(k) * part(k).brought_forward(t - lag(k)) for k in parts(t))


def premiums(t: int) -> float:
    """Premiums received in year t."""
    return sum(size(k) * part(k).premiums(t - lag(k)) for k in parts(t))


def interest(t: int) -> float:
    """Interest earned in year t."""
    return sum(size(k) * part(k).interest(t - lag(k)) for k in parts(t))


def initial_commission(t: int) -> float:
    """Initial commission paid in year t."""
    return sum(size(k) * part(k).initial_commission(t - lag(k)) for k in parts(t))


def renewal_commission(t: int) -> float:
    """Renewal commission paid in year t."""
    return sum(size(k) * part(k).renewal_commission(t - lag(k)) for k in parts(t))


def initial_expenses(t: int) -> float:
    """Initial expenses paid in year t."""
    return sum(size(k) * part(k).initial_expenses(t - lag(k)) for k in parts(t))


def renewal_expenses(t: int) -> float:
    """Renewal expenses paid in year t."""
    return sum(size(k) * part(k).renewal_expenses(t - lag(k)) for k in parts(t))


def death_claims(t: int) -> float:
    """Death claims paid in year t."""
    return sum(size(k) * part(k).death_claims(t - lag(k)) for k in parts(t))


def surrenders(t: int) -> float:
    """Surrender values paid in year t."""
    return sum(size(k) * part(k).surrenders(t - lag(k)) for k in parts(t))


def maturities(t: int) -> float:
    """Maturity claims paid in year t."""
    return sum(size(k) * part(k).maturities(t - lag(k)) for k in parts(t))


def fund(t: int) -> float:
    """Fund at the end of year t, before the transfer of surplus."""
    return sum(size(k) * part(k).fund(t - lag(k)) for k in parts(t))


def reserve(t: int) -> float:
    """Reserve held at the end of year t."""
    return sum(size(k) * part(k).reserve(t - lag(k)) for k in parts(t))


def surplus(t: int) -> float:
    """Surplus transferred at the end of year t; a strain is negative."""
    return sum(size(k) * part(k).surplus(t - lag(k)) for k in parts(t))


def EV(t: int) -> float:
    """Embedded value at the end of year t of the business written by then."""
    return sum(size(k) * part(k).EV(t - lag(k)) for k in parts(t))
