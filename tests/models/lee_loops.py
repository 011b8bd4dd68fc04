"""Lee's methods as plain loops, sharing nothing with the cells, to check them on any inputs."""

import warnings

from pymort import MortXML

ITEMS = ("premiums", "interest", "expenses", "commission", "death_claims", "exit_payments")


def soa_rates(table_id):
    with warnings.catch_warnings(action="ignore"):
        return [part.Values["vals"].to_dict() for part in MortXML.from_id(table_id).Tables]


SELECT, ULTIMATE = soa_rates(258)


def unit_linked(basis, plan):
    """One row a month, and the present value of future profits."""

    def term(name, default=0):
        return getattr(basis, f"{plan}_{name}", default)

    single, years, age = plan == "spp", term("term") or term("projection_years"), term("age")
    guarantee = term("sum_assured") or term("guarantee_share") * term("premium") * years
    growth = (1 + basis.gross_growth * (1 - basis.tax)) ** (1 / 12)
    funded = [(1 + term("funding_rate")) ** (m / 12 - years) for m in range(12 * years + 1)]
    indemnity, earning = term("commission") * term("premium"), term("earning_months", 1)
    weights = basis.first_year_lapse_weights
    lives, capital, units, arrears, held, rows = 1, 0, 0, 0, 0, []
    for m in range(1, 12 * years + 1):
        year, month = divmod(m - 1, 12)
        if month == 0:
            at_anniversary = lives
            q = ULTIMATE[age + year] if single or year > 1 else SELECT[age, year + 1]
            w = basis.spp_lapse if single else basis.regular_lapses[min(year + 1, 3)]
        share = 1 / 12 if single or year else weights[m] / sum(weights.values())
        died, lapsed = at_anniversary * q / 12, at_anniversary * w * share
        premium = term("premium") * (m == 1 if single else 1 / 12)
        bought = premium - (0 if single else basis.monthly_policy_fee)
        bought *= term("allocation") * (1 - basis.bid_offer_spread) * (m > term("nil_months"))
        capital += bought * (m <= term("capital_months"))
        units += bought * (m > term("capital_months"))
        arrears += q / 12 * max(guarantee - capital - units, 0)
        paid = min(arrears, units or capital)
        capital, units = (capital, units - paid) if units else (capital - paid, units)
        arrears -= paid
        interest = lives * (capital * funded[m - 1] + units) * (growth - 1) / (1 - basis.tax)
        capital *= growth * (1 - basis.capital_charge / 12)
        units *= growth * (1 - basis.accumulation_charge / 12)
        value = capital * funded[m] + units
        expenses = lives * basis.renewal_expense * (1 + basis.inflation) ** year
        expenses *= month == 0 if single else 1 / 12
        expenses += (m == 1) * (basis.initial_expense - basis.renewal_within_initial)
        commission = indemnity * ((m == 1) - lapsed * max(earning - m, 0) / earning)
        commission += (m > 12) * basis.renewal_commission * premium * lives
        deaths = died * max(guarantee, term("death_multiple", 1) * (capital + units))
        exits = lapsed * max(value - term("surrender_penalty") * capital, 0)
        exits *= m >= term("first_surrender_month")
        income, lives = lives * premium, lives - died - lapsed
        reserve = lives * value
        if plan == "rpp" and m == 12 * years:
            exits, reserve = exits + reserve, 0
        profit = income + interest * (1 - basis.tax) - deaths - exits - reserve + held
        profit -= (expenses + commission) * (1 - basis.expense_relief)
        row = dict(zip(ITEMS, (income, interest, expenses, commission, deaths, exits), strict=True))
        rows.append(row | {"reserve": reserve, "profit": profit})
        held = reserve
    r = basis.risk_discount_rate
    values = [row["profit"] / (1 + r) ** (m / 12) for m, row in enumerate(rows, 1)]
    tail = 0 if plan == "rpp" else sum(values[-12:]) * (1 - q - w) / (r + q + w)
    return rows, sum(values) + tail


def endowment(basis, plan):
    """Each year's profit to the estate and transfer to shareholders."""
    age, n, premium, basic, commission, lapses = (
        getattr(basis, f"{plan}_{name}")
        for name in ("age", "term", "premium", "sum_assured", "commission", "lapses")
    )
    q = [(ULTIMATE[age + k - 1] + ULTIMATE[age + k]) / 2 for k in range(n)]
    ninth = basis.shareholder_share / (1 - basis.shareholder_share)

    def assured(t):
        return basic * (1 + basis.reversionary_bonus * (plan == "eawp")) ** t

    def terminal(t):
        return basis.terminal_bonus * (assured(t) - basic)

    def backwards(rate, at_maturity, flows):
        values = [at_maturity]
        for k in reversed(range(n)):
            values.insert(0, flows[k] / (1 + rate) ** 0.5 + (1 - q[k]) * values[0] / (1 + rate))
        return values

    published = backwards(basis.published_valuation_rate, 1, q)
    A = backwards(basis.surrender_rate, 1, q)
    a = backwards(basis.surrender_rate, 0, [1 - each / 2 for each in q])
    net = [assured(t) * A[t] - basic * A[0] / a[0] * a[t] for t in range(n + 1)]
    cost, props, flows = [], [], []
    for k in range(n):
        inflated = basis.renewal_expense * (1 + basis.inflation) ** (k + 0.5)
        cost.append(basis.renewal_commission * premium + inflated)
        props.append(ninth * (assured(k + 1) - assured(k)) * sum(published[k : k + 2]) / 2)
        income = premium - (1 - basis.expense_relief) * cost[k]
        income *= (1 + basis.reserve_rate) ** (1 / 24)
        claim = assured(k + 0.5) + (1 + ninth) * terminal(k + 0.5)
        flows.append(q[k] * claim + (1 - q[k] / 2) * (props[k] - income))
    W = backwards(basis.reserve_rate, assured(n) + (1 + ninth) * terminal(n), flows)
    Z = [max(0, -(W[k] + W[k + 1]) / 2) for k in range(n)]
    outset = basis.initial_expense - basis.renewal_within_initial
    lives, held, rows = 1, 0, []
    for k in range(n):
        w, last = lapses[min(k + 1, 3)], k == n - 1
        died, lapsed = lives * q[k] * (1 - w / 2), lives * w * (1 - q[k] / 2)
        mean, lives = lives - (died + lapsed) / 2, lives - died - lapsed
        costs = mean * cost[k] + (k == 0) * (outset + commission * premium)
        costs -= (k < 2) * basis.early_lapse_recovery * lapsed
        deaths = died * (assured(k + 0.5) + terminal(k + 0.5))
        cash = max(0, (net[k] + net[k + 1]) / 2 - basis.surrender_deduction * basic)
        flow = mean * premium - costs - deaths - lapsed * basis.surrender_share * cash
        fund = held + flow / 2 - last * basis.final_interest_adjustment * deaths / 2
        fund += (k == 0) * basis.opening_interest_adjustment * (max(W[0], 0) + outset)
        transfer = mean * props[k] + ninth * (died * terminal(k + 0.5) + last * lives * terminal(n))
        due = assured(n) + terminal(n) if last else max(0, W[k + 1] + (Z[k] + Z[k + 1]) / 2)
        profit = held + flow + basis.conventional_interest * fund * (1 - basis.tax)
        held = lives * due
        rows.append((profit + basis.expense_relief * costs - transfer - held, transfer))
    return zip(*rows, strict=True)


def office(basis, growth):
    """Five years' accounts, adding up sixty monthly cohorts one by one."""
    years = [dict.fromkeys((*ITEMS, "reserve", "profit"), 0) for _ in range(5)]
    for plan in ("spp", "rpp"):
        rows, _ = unit_linked(basis, plan)
        for start in range(60):
            size = getattr(basis, f"{plan}_policies") / 12 * (1 + growth) ** (start // 12)
            for month, row in zip(range(start, 60), rows, strict=False):
                for item, amount in row.items():
                    if item != "reserve" or month % 12 == 11:
                        years[month // 12][item] += size * amount
    return years


def adjusted_profits(basis, growth):
    base, unrelieved, profits = office(basis, basis.inflation), 0, []
    for t, year in enumerate(office(basis, growth), 1):
        given = basis.actual_expenses.get(t)
        overrun = 1000 * given - base[t - 1]["expenses"] if given else 0
        costs = year["expenses"] + year["commission"]
        unrelieved, tax = unrelieved + costs + overrun, 0
        for kind, rate in sorted(basis.income_tax_rates.items(), key=lambda each: -each[1]):
            income = year["interest"] * basis.income_mix[kind] * (rate > 0)
            tax += rate * max(income - unrelieved, 0)
            unrelieved = max(unrelieved - income, 0)
        priced = basis.tax * year["interest"] - basis.expense_relief * costs
        profits.append(year["profit"] + priced - overrun - tax)
    return profits


def mid_year_value(amounts, rate):
    return sum(amount / (1 + rate) ** (t + 0.5) for t, amount in enumerate(amounts))
