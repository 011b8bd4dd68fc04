"""An annuitant's mortality: a table before vesting and one after, static or generational.

The life is exactly `age` at time 0, and year t is the calendar year `valuation_year` + t - 1.
"""

from formulas.lives.improvement import improvement_factor, is_improving, sex
from lifecells import Input, keys

age = Input("Age at time 0", unit="years", whole=True, low=0, high=120)
deferred_period = Input("Years until vesting", unit="years", whole=True, low=0, high=120)
mortality = Input("Mortality of the base year", by=("sex", "age"), kind="mortality")
deferred_mortality = Input(
    "Mortality before vesting, if it differs", by=("sex", "age"), kind="mortality", optional=True
)
mortality_factor = Input("Multiple of mortality after vesting", low=0, high=10)
deferred_mortality_factor = Input("Multiple of mortality before vesting", low=0, high=10)
mortality_decimals = Input("Decimals of a rate; 0 for no rounding", whole=True, low=0, high=12)
last_age = Input("Age in which all die; 0 for the table's last", whole=True, low=0, high=150)
improvement_method = Input("To which year rates improve", choices=("generational", "static"))
valuation_year = Input("Calendar year that starts at time 0", whole=True, low=0, high=2200)
projection_year = Input("Calendar year of static rates", whole=True, low=0, high=2200)
deferred_projection_year = Input(
    "The same before vesting; 0 if it does not differ", whole=True, low=0, high=2200
)


def attained_age(t: int) -> int:
    """Age at the start of year t."""
    return age() + t - 1


def table_end() -> int:
    """Last age of the table of mortality, for this sex."""
    if not any(key[0] == sex() for key in keys(mortality)):
        raise ValueError("mortality has no rates for this sex")
    return max(key[1] for key in keys(mortality) if key[0] == sex())


def lifespan() -> int:
    """Years by whose end the life has died: those up to and including the last age."""
    return (last_age() if last_age() > 0 else table_end()) - age() + 1


def base_qd(t: int) -> float:
    """Rate of the base table for year t; 1 at `last_age`, and after the life must have died."""
    if t > lifespan() or 0 < last_age() <= attained_age(t):
        return 1.0
    if t <= deferred_period() and len(keys(deferred_mortality)) > 0:
        return deferred_mortality(sex(), attained_age(t))
    return mortality(sex(), attained_age(t))


def improved_to(t: int) -> int:
    """Calendar year to which the rate of year t is improved."""
    if improvement_method() == "generational":
        if valuation_year() < 1800:
            raise ValueError("generational improvement needs valuation_year")
        return valuation_year() + t - 1
    is_own = t <= deferred_period() and deferred_projection_year() > 0
    year = deferred_projection_year() if is_own else projection_year()
    if year < 1800:
        raise ValueError("static improvement needs projection_year, a calendar year")
    return year


def improved_share(t: int) -> float:
    """Share of the base rate of year t that improvement leaves. A rate of 1 does not improve."""
    if not is_improving() or base_qd(t) == 1:
        return 1.0
    return improvement_factor(attained_age(t), improved_to(t))


def qd(t: int) -> float:
    """Rate of mortality in year t: improved, rounded once, and then times its factor."""
    if base_qd(t) == 1:
        return 1.0
    improved = base_qd(t) * improved_share(t)
    rate = round(improved, mortality_decimals()) if mortality_decimals() > 0 else improved
    factor = deferred_mortality_factor() if t <= deferred_period() else mortality_factor()
    return min(factor * rate, 1.0)
