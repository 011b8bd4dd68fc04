"""Mortality improvement from a base year, on a scale by age or by age and calendar year.

The scale's rate for a year takes mortality from the year before to that year. A fall in mortality
is a positive rate. With no scale, nothing improves.
"""

from lifecells import Input, keys

sex = Input("Sex of the life", choices=("M", "F"))
improvement = Input(
    "Yearly fall in mortality",
    unit="rate",
    by=("sex", "age"),
    kind="improvement",
    low=-0.5,
    high=0.5,
    optional=True,
)
improvement_by_year = Input(
    "Fall in mortality in each calendar year; the last year's holds",
    unit="rate",
    by=("sex", "age", "year"),
    kind="improvement",
    low=-0.5,
    high=0.5,
    optional=True,
)
base_year = Input("Calendar year of the mortality tables", whole=True, low=0, high=2200)


def is_improving() -> bool:
    """Whether there is a scale of improvement."""
    if len(keys(improvement)) > 0 and len(keys(improvement_by_year)) > 0:
        raise ValueError("give improvement or improvement_by_year, and set the other to none")
    return len(keys(improvement)) + len(keys(improvement_by_year)) > 0


def last_scale_age() -> int:
    """Last age of the scale by age, for this sex."""
    return max([0] + [key[1] for key in keys(improvement) if key[0] == sex()])


def last_scale_year() -> int:
    """Last year of the scale by age and year, for this sex."""
    return max([0] + [key[2] for key in keys(improvement_by_year) if key[0] == sex()])


def improvement_rate(x: int, year: int) -> float:
    """Fall in mortality at age x in a year. A scale by age that ends at nil stays there."""
    if len(keys(improvement)) == 0:
        return improvement_by_year(sex(), x, min(year, last_scale_year()))
    if x > last_scale_age() and improvement(sex(), last_scale_age()) == 0:
        return 0.0
    return improvement(sex(), x)


def improvement_factor(x: int, year: int) -> float:
    """Mortality at age x in a calendar year, over that of the base year."""
    if not is_improving():
        return 1.0
    if base_year() < 1800:
        raise ValueError("improvement needs base_year, the calendar year of the mortality tables")
    if len(keys(improvement)) > 0:
        return (1 - improvement_rate(x, year)) ** (year - base_year())
    if year < base_year():
        return improvement_factor(x, year + 1) / (1 - improvement_rate(x, year + 1))
    if year == base_year():
        return 1.0
    return improvement_factor(x, year - 1) * (1 - improvement_rate(x, year))
