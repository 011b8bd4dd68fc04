"""Dates, months and ages. A date is Excel's serial number: 2025-12-31 is 46022.

The calendar is plain arithmetic, since numba has no `datetime`.
"""

from lifecells.functions.declaration import declare, whole

FIRST_DATE = 61  # 1900-03-01. Before it Excel is a day out, as it takes 1900 for a leap year.
LAST_DATE = 2_958_465  # 9999-12-31.
_YEAR_NIL = -693_899  # 1 March of the year 0. Years that start in March end with their leap day.


def _serial(year: int, month: int, day: int) -> int:
    """A month beyond 12 runs on into later years."""
    months = 12 * year + month - 3
    years = months // 12
    leap_days = years // 4 - years // 100 + years // 400
    return _YEAR_NIL + 365 * years + leap_days + (153 * (months % 12) + 2) // 5 + day - 1


def _in_calendar(date: int) -> int:
    if not FIRST_DATE <= date <= LAST_DATE:
        raise ValueError("a date must be from 1900-03-01 to 9999-12-31")
    return date


def _month_count(date: int) -> int:
    """12 times the year, and the months of it that are over."""
    serial = _in_calendar(whole(date))
    months = (serial - _YEAR_NIL) * 4800 // 146_097 + 3  # By the mean month: never too few.
    while _serial(0, months + 1, 1) > serial:
        months -= 1
    return months


def _day_of_month(date: int) -> int:
    return whole(date) - _serial(0, _month_count(date) + 1, 0)


def _months_later(date: int, months: int) -> int:
    month = _month_count(date) + 1 + months
    return min(_serial(0, month, _day_of_month(date)), _serial(0, month + 1, 0))


def _months_of_age(birth: int, date: int) -> int:
    """A day that a month lacks is reached on the first of the next."""
    if date < birth:
        raise ValueError("an age is asked for at a date before the birth")
    months = _month_count(date) - _month_count(birth)
    return months - 1 if _day_of_month(date) < _day_of_month(birth) else months


def _if_dates(formula: str, *dates: str) -> str:
    """Excel's own functions would take any number from nil for a date."""
    tests = ",".join(f"{each}>={FIRST_DATE},{each}<={LAST_DATE}" for each in dates)
    return f'IF(AND({tests}),{formula},VALUE("Error: not a date"))'


def _age_in_excel(months_ahead: int) -> str:
    months = "12*(YEAR({date})-YEAR({birth}))+MONTH({date})-MONTH({birth})"
    months += "-IF(DAY({date})<DAY({birth}),1,0)" + (f"+{months_ahead}" if months_ahead else "")
    age = f'IF({{date}}<{{birth}},VALUE("Error: before the birth"),INT(({months})/12))'
    return _if_dates(age, "{birth}", "{date}")


_DATES = [(46022,), (45351,), (FIRST_DATE,), (LAST_DATE,), (FIRST_DATE - 1,), (LAST_DATE + 1,)]
# Born on 2000-02-29, at 28 February and 1 March 2025, and either side of the half year.
_AGES = [(36585, each) for each in (45716, 45717, 45897, 45898, 36585, 36584)] + [(0, 46022)]


@declare(
    excel="IF(AND({year}*12+{month}>=22803,{year}<=9999,{month}>=1,{month}<=12,{day}>=1,"
    "{day}<=DAY(EOMONTH(DATE({year},{month},1),0))),DATE({year},{month},{day}),"
    'VALUE("Error: not a date"))',
    samples=[
        *[(2025, 12, 31), (2024, 2, 29), (1900, 3, 1), (9999, 12, 31), (2100, 2, 29)],
        *[(2025, 13, 1), (2025, 0, 1), (2025, 1, 0), (25, 12, 31), (1900, 2, 28), (10_000, 1, 1)],
    ],
)
def date_of(year: int, month: int, day: int) -> int:
    """The date with this year, month and day. An error if there is none."""
    y, m, d = whole(year), whole(month), whole(day)
    if not (0 <= y <= 9999 and 1 <= m <= 12 and 1 <= d <= _serial(y, m + 1, 0) - _serial(y, m, 0)):
        raise ValueError("there is no date with this year, month and day")
    return _in_calendar(_serial(y, m, d))


@declare(excel=_if_dates("YEAR({date})", "{date}"), samples=_DATES)
def year_of(date: int) -> int:
    """The calendar year of a date."""
    return _month_count(date) // 12


@declare(excel=_if_dates("MONTH({date})", "{date}"), samples=_DATES)
def month_of(date: int) -> int:
    """The month of a date, from 1 to 12."""
    return _month_count(date) % 12 + 1


@declare(excel=_if_dates("DAY({date})", "{date}"), samples=_DATES)
def day_of(date: int) -> int:
    """The day of the month, from 1 to 31."""
    return _day_of_month(date)


@declare(excel=_if_dates("EOMONTH({date},0)", "{date}"), samples=_DATES)
def month_end(date: int) -> int:
    """The last day of the date's month."""
    return _serial(0, _month_count(date) + 2, 0)


@declare(
    excel=_if_dates("EDATE({date},{months})", "{date}", "EDATE({date},{months})"),
    samples=[(46022, 2), (46022, -22), (45716, 1), (46022, 0), (92, -2), (LAST_DATE, 1), (0, 12)],
)
def add_months(date: int, months: int) -> int:
    """The date so many months later, or earlier. A day that the month lacks becomes its last."""
    return _in_calendar(_months_later(date, max(-120_000, min(whole(months), 120_000))))


@declare(
    excel=_if_dates(
        "12*(YEAR({end})-YEAR({start}))+MONTH({end})-MONTH({start})+IF({end}>={start},"
        "-IF(DAY({end})<MIN(DAY({start}),DAY(EOMONTH({end},0))),1,0),"
        "IF(DAY({start})<MIN(DAY({end}),DAY(EOMONTH({start},0))),1,0))",
        "{start}",
        "{end}",
    ),
    samples=[(45688, 45716), (45688, 45715), (45716, 45688), (45715, 45688), (61, 46022), (0, 99)],
)
def months_between(start: int, end: int) -> int:
    """The complete months from start to end, as `add_months` counts; negative if end is earlier."""
    early, late = whole(start), whole(end)
    sign = 1
    if late < early:
        early, late, sign = late, early, -1
    months = _month_count(late) - _month_count(early)
    return sign * (months - 1 if _months_later(early, months) > late else months)


@declare(excel=_age_in_excel(0), samples=_AGES)
def age_last(birth: int, date: int) -> int:
    """The age last birthday at a date."""
    return _months_of_age(birth, date) // 12


@declare(excel=_age_in_excel(12), samples=_AGES)
def age_next(birth: int, date: int) -> int:
    """The age next birthday at a date: one more than the age last birthday."""
    return _months_of_age(birth, date) // 12 + 1


@declare(excel=_age_in_excel(6), samples=_AGES)
def age_nearest(birth: int, date: int) -> int:
    """The age nearest birthday at a date. It goes up six months after each birthday."""
    return (_months_of_age(birth, date) + 6) // 12
