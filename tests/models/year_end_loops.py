"""A year end in plain loops, policy by policy, and made-up books to try it on."""

import calendar
import csv
import datetime as dt
import random
from collections import defaultdict
from types import SimpleNamespace

COLUMNS = ["id", "product", "sex", "date_of_birth", "issue_date", "term", "sum_assured"]
COLUMNS += ["annual_premium", "count"]
NO_EXTRAS = {"expense_inflation": 0, "tax_rate": 0, "capital_of_reserve": 0, "capital_of_risk": 0}


def month_number(date):
    return 12 * date.year + date.month


def day_in(month, chance):
    year, index = divmod(month - 1, 12)
    return dt.date(year, index + 1, chance.randint(1, calendar.monthrange(year, index + 1)[1]))


def made_up_policies(count, closing_date, seed):
    """For each policy, its rows of the opening extract, the closing extract and the exits."""
    chance, close = random.Random(seed), month_number(closing_date)
    for number in range(count):
        term = chance.choice([2, 5, 10, 15, 20, 25])
        issue = close - chance.randint(0, 11 if chance.random() < 0.12 else 12 * term + 10)
        is_endowment = chance.random() < 0.4
        amount = 1000 * (chance.randint(10, 60) if is_endowment else chance.randint(50, 300))
        rate = chance.uniform(0.95, 1.2) / term if is_endowment else chance.uniform(0.002, 0.012)
        row = {
            "id": f"Q{number:07}",
            "product": "endowment" if is_endowment else "term",
            "sex": chance.choice("MF"),
            "date_of_birth": day_in(issue - chance.randint(20 * 12, 60 * 12), chance),
            "issue_date": day_in(issue, chance),
            "term": term,
            "sum_assured": amount,
            "annual_premium": round(amount * rate, 2),
            "count": chance.choice([1, 1, 2, 5]),
            "region": chance.choice(["North", "South", "O'Neil Bay"]),
            "premium_frequency": chance.choice([12, 12, 4, 1]),
        }
        first, last = max(issue, close - 11), issue + 12 * term - 1
        closing = exit = None
        if chance.random() < 0.12 and first < last:
            date = day_in(chance.randint(first, min(close, last - 1)), chance)
            exit = row | {"exit_date": date, "cause": chance.choice(["death", "lapse", "lapse"])}
        elif last > close:
            changed = {"sum_assured": amount + 5000, "term": term + 1, "count": 1}
            closing = row | (changed if chance.random() < 0.05 else {})
        yield (row if issue <= close - 12 else None), closing, exit


def write_book(folder, policies, extra=()):
    """Gives the inputs that name the three files."""
    names = {"opening_policies": [], "closing_policies": [], "exits": ["exit_date", "cause"]}
    files = [(folder / f"{name}.csv").open("w", newline="") for name in names]
    writers = [
        csv.DictWriter(file, [*COLUMNS, *extra, *own], extrasaction="ignore")
        for file, own in zip(files, names.values(), strict=True)
    ]
    for each in writers:
        each.writeheader()
    for rows in policies:
        for writer, row in zip(writers, rows, strict=True):
            if row:
                writer.writerow(row)
    for each in files:
        each.close()
    return {name: str(folder / f"{name}.csv") for name in names}


class Projection:
    """One policy on one basis. `rate(n)` is the interest of the nth year after this one."""

    def __init__(self, row, basis, closing_date):
        self.p, self.b = p, b = SimpleNamespace(**row), SimpleNamespace(**NO_EXTRAS | basis)
        born, issued = p.date_of_birth, p.issue_date
        age = issued.year - born.year - ((issued.month, issued.day) < (born.month, born.day))
        self.end = month_number(closing_date) - month_number(issued) + 1
        self.start, self.last = self.end - 12, 12 * p.term
        months = range(1, self.last + 1)
        table = {
            m: basis.get("select_mortality", {}).get((p.sex, age, (m + 11) // 12))
            or b.mortality[p.sex, age + (m - 1) // 12]
            for m in months
        }
        lapses = {m: b.lapse_rate[min((m + 11) // 12, max(b.lapse_rate))] for m in months}
        self.q = {m: 1 - (1 - b.mortality_factor * table[m]) ** (1 / 12) for m in months}
        self.w = {m: 1 - (1 - b.lapse_factor * lapses[m]) ** (1 / 12) for m in months}
        self.w[self.last] = 0
        self.maturity = p.sum_assured * (p.product == "endowment")
        gap = 12 // row.get("premium_frequency", 12)
        due = {m: gap / 12 * ((m - 1) % gap == 0) for m in months}
        self.premium = {m: p.annual_premium * due[m] for m in months}
        year = {m: (m - self.start - 1) // 12 for m in months}
        self.cost = {
            m: b.renewal_expense / 12 * (1 + b.expense_inflation) ** year[m] for m in months
        }
        self.cost[1] += b.initial_expense + b.initial_commission_rate * p.annual_premium
        self.rate = basis.get("rate", lambda n: b.earned_rate)
        self.growth = {m: (1 + self.rate(year[m])) ** (1 / 12) for m in months}
        heavy = {m: 1 - (1 - b.valuation_mortality_factor * table[m]) ** (1 / 12) for m in months}
        self.V = self._reserves(heavy, due, (1 + b.valuation_rate) ** (1 / 12))

    def _reserves(self, q, due, growth):
        """Forwards from issue, on the net premium that ends with just the maturity benefit."""

        def rolled(premium):
            found = [0]
            for m in range(1, self.last + 1):
                fund = (found[-1] + premium * due[m]) * growth - q[m] * self.p.sum_assured
                found.append(fund / (1 - q[m]))
            return found

        low, high = rolled(0)[-1], rolled(self.p.sum_assured)[-1]
        found = rolled(self.p.sum_assured * (self.maturity - low) / (high - low))
        return [max(each, 0) for each in found[:-1]] + [0]

    def claims(self, m, q, w):
        surrender = self.b.surrender_share * self.V[m] * (self.p.product == "endowment")
        stays = (1 - w) * self.maturity * (m == self.last)
        return q * self.p.sum_assured + (1 - q) * (w * surrender + stays)

    def future(self, start):
        """Each later month, with the share in force at its start, and its claims and profit."""
        alive = 1
        for m in range(start + 1, self.last + 1):
            stay = (1 - self.q[m]) * (1 - self.w[m])
            claims = self.claims(m, self.q[m], self.w[m])
            fund = (self.V[m - 1] + self.premium[m] - self.cost[m]) * self.growth[m]
            yield m, alive, claims, fund - claims - stay * self.V[m]
            alive *= stay

    def values(self, start):
        b, found, discount = self.b, defaultdict(float), 1
        risk = (1 + b.risk_discount_rate) ** (1 / 12)
        for m, alive, claims, profit in self.future(start):
            found["bel"] += alive * discount * (self.cost[m] - self.premium[m])
            discount /= self.growth[m]
            found["bel"] += alive * discount * claims
            found["carrier"] += alive * discount * claims
            found["vif"] += alive * profit / risk ** (m - start)
            found["premiums"] += alive * self.premium[m] / risk ** (m - 1 - start)
            held = b.capital_of_reserve * self.V[m - 1]
            held += b.capital_of_risk * max(self.p.sum_assured - self.V[m - 1], 0)
            drag = risk - 1 - (self.growth[m] - 1) * (1 - b.tax_rate)
            found["capital_cost"] += alive * held * drag / risk ** (m - start)
        found["reserve"] = self.V[min(start, self.last)]
        found |= {"policies": 1, "sum_assured": self.p.sum_assured}
        return defaultdict(float, {name: self.p.count * each for name, each in found.items()})

    def exit_month(self, exit):
        return self.end + (1 if not exit else self._since_end(exit["exit_date"]))

    def _since_end(self, date):
        return month_number(date) - month_number(self.p.issue_date) + 1 - self.end

    def year(self, exit, actual, rate, scale=1):
        """The fund at the year end, the share still in force, and the expenses before interest."""
        at, cause = self.exit_month(exit), exit and exit["cause"]
        first, growth = max(self.start, 0), (1 + rate) ** (1 / 12)
        fund, alive, spent = self.V[first], 1, 0
        for m in range(first + 1, self.end + 1):
            if m > self.last:
                fund, alive = fund * growth, 0
                continue
            q, w = self.q[m], self.w[m]
            if "death" in actual and m <= at:
                q = float(m == at and cause == "death")
            if "lapse" in actual:
                w = float(m == at and cause == "lapse")
            spent += alive * self.cost[m]
            fund += alive * (self.premium[m] - scale * self.cost[m])
            fund = fund * growth - alive * self.claims(m, q, w)
            alive *= (1 - q) * (1 - w)
        return self.p.count * fund, alive * (self.end < self.last), self.p.count * spent


def total(rows, basis, date, when):
    found = defaultdict(float)
    for row in rows:
        each = Projection(row, basis, date)
        for name, value in each.values(
            {"opening": each.start, "closing": each.end, "issue": 0}[when]
        ).items():
            found[name] += value
    return found


def year_end(policies, basis, closing_basis, date):
    """The tables `valuation`, `movement` and `experience`, by row and column."""
    openings, closings = ([each[at] for each in policies if each[at]] for at in (0, 1))
    followed = [(Projection(a or b or c, basis, date), c, a is None) for a, b, c in policies]
    held = [each.values(each.end) for each, _, _ in followed]
    earned = followed[0][0].rate(0)

    def run(actual, rate, scale=1, with_new=True):
        profit = vif = 0
        for (each, exit, is_new), values in zip(followed, held, strict=True):
            if with_new or not is_new:
                fund, alive, _ = each.year(exit, actual, rate, scale)
                profit, vif = profit + fund - alive * values["reserve"], vif + alive * values["vif"]
        return profit, vif

    both, rate = ("death", "lapse"), basis["actual_earned_rate"]
    scale = basis["actual_expenses"] / sum(e.year(exit, both, 0)[2] for e, exit, _ in followed)
    fund = sum(each.year(exit, both, rate, scale)[0] for each, exit, _ in followed)
    opening = total(openings, basis, date, "opening")
    altered, closing = (total(closings, each, date, "closing") for each in (basis, closing_basis))
    runs = {
        "opening": (0, opening["vif"]),
        "expected": run((), earned, with_new=False),
        "new_business": run((), earned),
        "mortality": run(("death",), earned),
        "lapses": run(both, earned),
        "expenses": run(both, earned, scale),
        "interest": run(both, rate, scale),
        "alterations": (fund - altered["reserve"], altered["vif"]),
        "assumptions": (fund - closing["reserve"], closing["vif"]),
    }
    found, before = {}, (0, 0)
    for row, now in [*runs.items(), ("closing", runs["assumptions"])]:
        profit, vif = now if row == "closing" else (now[0] - before[0], now[1] - before[1])
        found |= {("movement", row, "profit"): profit, ("movement", row, "vif"): vif}
        found["movement", row, "total"], before = profit + vif, now
    for row, values in (("opening", opening), ("closing", closing)):
        for column in ("policies", "sum_assured", "reserve", "bel", "vif"):
            found["valuation", row, column] = values[column]
    return found | experience(followed)


def experience(followed):
    found = defaultdict(float)
    for each, exit, _ in followed:
        at, cause, count = each.exit_month(exit), exit and exit["cause"], each.p.count
        for m in range(max(each.start, 0) + 1, min(at, each.end, each.last) + 1):
            dies, lapses = (m == at and cause == one for one in ("death", "lapse"))
            amounts = {("deaths", "actual"): dies, ("deaths", "expected"): each.q[m]}
            amounts |= {
                ("lapses", "actual"): lapses,
                ("lapses", "expected"): each.w[m] * (not dies),
            }
            for (row, column), amount in amounts.items():
                found["experience", row, column] += count * amount
                year = str(min((m + 11) // 12, 11))
                found["experience_by_year", year, f"{row}_{column}"] += count * amount
    return found
