"""A small book of annuities through the year end, against plain loops."""

import datetime as dt

import pytest

from lifecells import LifecellsError, load
from models.year_end_loops import month_number, write_book

DATE = dt.date(2025, 12, 31)
TABLE = {
    (sex, age): 1.0 if age == 110 else 0.004 * 1.1 ** (age - 60) * (1.3 if sex == "M" else 1)
    for sex in "MF"
    for age in range(55, 111)
}
BASIS = {
    "annuitant_mortality": TABLE,
    "mortality_factor": 0.95,
    "annuitant_valuation_factor": 0.8,
    "valuation_rate": 0.025,
    "earned_rate": 0.04,
    "risk_discount_rate": 0.08,
    "actual_earned_rate": 0.05,
    "initial_expense": 300,
    "single_commission_rate": 0.015,
    "renewal_expense": 60,
    "actual_expenses": 6000,
}
# Sex, age at entry, issue, term, annuity, escalation, single premium, count and date of death.
BOOK = [
    ("M", 65, dt.date(2015, 3, 10), 100, 6000, 0, 0, 3, None),
    ("F", 60, dt.date(2001, 12, 31), 100, 2400, 0.03, 0, 1, None),
    ("M", 72, dt.date(2012, 7, 1), 100, 9000, 0.02, 150_000, 1, dt.date(2025, 8, 20)),
    ("F", 58, dt.date(2020, 6, 15), 5, 12_000, 0, 0, 1, None),
    ("F", 67, dt.date(2025, 4, 9), 100, 5000, 0.025, 125_000, 2, None),
    ("M", 80, dt.date(2025, 2, 2), 100, 4000, 0, 45_000, 1, dt.date(2025, 11, 3)),
]


class Annuity:
    def __init__(self, number, sex, age, issue, term, amount, rise, price, count, death):
        self.row = {"id": number, "product": "annuity", "sex": sex, "issue_date": issue}
        self.row |= {"date_of_birth": dt.date(issue.year - age, 1, 1), "term": term, "count": count}
        self.row |= {"sum_assured": 0, "annual_premium": 0, "annuity": amount}
        self.row |= {"escalation": rise, "single_premium": price}
        self.count, self.price, self.death = count, price, death
        self.end = month_number(DATE) - month_number(issue) + 1
        self.start, self.last = max(self.end - 12, 0), 12 * min(term, 111 - age)
        self.dies = month_number(death) - month_number(issue) + 1 if death else 9999
        months = range(1, self.last + 1)
        self.q = {m: TABLE[sex, age + (m - 1) // 12] for m in months}
        self.paid = {m: amount / 12 * (1 + rise) ** ((m - 1) // 12) for m in months}
        self.cost = {m: 5 + (m == 1) * (300 + 0.015 * price) for m in months}
        self.V = [0] + [self.reserve(m) for m in months]
        self.stays = not death and self.end < self.last

    def rows(self, cause="death"):
        exit = self.death and self.row | {"exit_date": self.death, "cause": cause}
        return self.row if self.start else None, self.row if self.stays else None, exit

    def reserve(self, start):
        alive, total = 1, 0
        for m in range(start + 1, self.last + 1):
            alive *= (1 - 0.8 * self.q[m]) ** (1 / 12)
            total += alive * self.paid[m] / 1.025 ** ((m - start) / 12)
        return total

    def vif(self, start):
        alive, total = 1, 0
        for m in range(start + 1, self.last + 1):
            p = (1 - 0.95 * self.q[m]) ** (1 / 12)
            fund = (self.V[m - 1] + (m == 1) * self.price - self.cost[m]) * 1.04 ** (1 / 12)
            total += alive * (fund - p * (self.paid[m] + self.V[m])) / 1.08 ** ((m - start) / 12)
            alive *= p
        return total

    def months(self):
        return range(self.start + 1, min(self.end, self.last, self.dies) + 1)

    def profit(self, scale):
        fund = self.V[self.start] * 1.05
        for m in self.months():
            early = ((m == 1) * self.price - scale * self.cost[m]) * 1.05 ** (1 / 12)
            fund += (early - self.paid[m] * (m < self.dies)) * 1.05 ** ((self.end - m) / 12)
        return fund - (self.V[self.end] if self.stays else 0)


@pytest.mark.slow
def test_a_book_of_annuities_agrees_with_plain_loops(tmp_path):
    book = [Annuity(number, *each) for number, each in enumerate(BOOK, 1)]
    columns = ["annuity", "escalation", "single_premium"]
    files = write_book(tmp_path, [each.rows() for each in book], columns)
    model = load("year_end", inputs=BASIS | files | {"closing_basis": "none"})
    opening, closing = [a for a in book if a.start], [a for a in book if a.stays]
    scale = 6000 / sum(a.count * a.cost[m] for a in book for m in a.months())
    expected = {
        "valuation[opening,reserve]": sum(a.count * a.V[a.start] for a in opening),
        "valuation[closing,reserve]": sum(a.count * a.V[a.end] for a in closing),
        "movement[opening,vif]": sum(a.count * a.vif(a.start) for a in opening),
        "movement[closing,vif]": sum(a.count * a.vif(a.end) for a in closing),
        "movement[closing,profit]": sum(a.count * a.profit(scale) for a in book),
    }
    movement = model.table("movement")
    assert {target: model.value(target) for target in expected} == pytest.approx(expected, rel=1e-9)
    for row in ("lapses", "alterations", "unreconciled", "unexplained"):
        assert list(movement.loc[row]) == pytest.approx([0, 0, 0], abs=1e-6), row
    assert movement.loc["mortality", "profit"] > 0  # Deaths release reserves.

    alone = {"product": "annuity", "annuity": 100, "sum_assured": 0, "annual_premium": 0}
    alone |= {"issue_date": "2023-08-03", "date_of_birth": "1955-01-01", "in_exits": 0}
    for wrong, message in [
        ({"product": "term"}, "only the product annuity"),
        ({"annuity": 0}, "an annuity needs annuity"),
        ({"issue_date": "2025-08-03"}, "needs its single_premium"),
        ({"in_exits": 1, "cause": "lapse"}, "cannot lapse"),
    ]:
        model.set(alone | wrong)
        with pytest.raises(LifecellsError, match=message):
            model.value("Policy.closing_vif()")
