"""All business in force at the start of the year, on one run. Amounts are in $m."""

from lifecells import Parameter, Space, inherit, override

from . import _accounts

inherit(_accounts)

run = Parameter("p1 to p5, p6_mortality, p6_morbidity, p7, p8 or budget", example="p5")

Run = Space()


def products() -> tuple[str, ...]:
    """The products in force."""
    return ("term", "annuity", "disability", "unit_linked")


def premium_income() -> float:
    """Premiums."""
    return sum(Run[run].book(each).premium_income() for each in products())


def investment_income() -> float:
    """Income on the assets that back the policy liability."""
    return sum(Run[run].book(each).investment_income() for each in products())


@override
def capital_income() -> float:
    """Income on the assets held above the policy liability."""
    return sum(Run[run].book(each).capital_income() for each in products())


def death_outgo() -> float:
    """Death claims."""
    return sum(Run[run].book(each).death_outgo() for each in products())


def disability_outgo() -> float:
    """Disability claims."""
    return sum(Run[run].book(each).disability_outgo() for each in products())


def surrender_outgo() -> float:
    """Surrender values."""
    return sum(Run[run].book(each).surrender_outgo() for each in products())


def annuity_outgo() -> float:
    """Annuities paid."""
    return sum(Run[run].book(each).annuity_outgo() for each in products())


def maintenance_expenses() -> float:
    """Maintenance expenses."""
    return sum(Run[run].book(each).maintenance_expenses() for each in products())


def cash_flow() -> float:
    """Income less outgo, with the investment income."""
    return sum(Run[run].book(each).cash_flow() for each in products())


def bel_start() -> float:
    """Best estimate liability at the start of the year."""
    return sum(Run[run].book(each).bel_start() for each in products())


def margins_start() -> float:
    """Value of future profit margins at the start of the year."""
    return sum(Run[run].book(each).margins_start() for each in products())


def bel_end() -> float:
    """Best estimate liability at the end of the year."""
    return sum(Run[run].book(each).bel_end() for each in products())


def margins_end() -> float:
    """Value of future profit margins at the end of the year."""
    return sum(Run[run].book(each).margins_end() for each in products())


def capad_start() -> float:
    """Capital adequacy reserve at the start of the year."""
    return sum(Run[run].book(each).capad_start() for each in products())


def capad_end() -> float:
    """Capital adequacy reserve at the end of the year."""
    return sum(Run[run].book(each).capad_end() for each in products())


def lives_start() -> float:
    """Lives in force at the start of the year."""
    return sum(Run[run].book(each).lives_start() for each in products())


def deaths() -> float:
    """Number of deaths."""
    return sum(Run[run].book(each).deaths() for each in products())


def surrenders() -> float:
    """Number of lapses and surrenders."""
    return sum(Run[run].book(each).surrenders() for each in products())


def disabilities() -> float:
    """Number of new disability claims."""
    return sum(Run[run].book(each).disabilities() for each in products())


def lives_end() -> float:
    """Lives in force at the end of the year."""
    return sum(Run[run].book(each).lives_end() for each in products())
