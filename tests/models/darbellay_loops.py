"""Darbellay's calculations as plain loops, in the paper's notation: k counts years from 0."""

import functools
import math
import warnings
from types import SimpleNamespace

from pymort import MortXML

PRODUCTS = ("endowment", "single", "term", "annuity")
BUSINESSES = ("app1", "profitable", "non_profitable", *PRODUCTS)
OPTIMISTIC = {
    **{"expenses": -1, "risk_discount_rate": 1, "retained": 1, "mortality": -1},
    **{"taxes": -1, "inflation": -1, "surrender_value": -1, "surrender_rate": -1},
}


@functools.cache
def mortality(table):
    with warnings.catch_warnings(action="ignore"):  # pymort uses deprecated calls.
        return MortXML.from_id(table).Tables[0].Values["vals"].to_dict()


def assumptions(inputs, business):
    app = "app1" if business == "app1" else "app3" if business in PRODUCTS else "app2"
    found = {"retained": inputs.get(f"app2_retained_{business}"), "commission_rate": 0}
    for prefix in (f"{app}_", f"{business}_"):
        found |= {n.removeprefix(prefix): v for n, v in inputs.items() if n.startswith(prefix)}
    a = SimpleNamespace(**found, business=business, lapse_factor=1)
    a.x, a.n, a.ignore_deaths = int(a.age), int(a.term), inputs["surrenders_ignore_deaths"]
    rates = mortality(int(a.mortality_table))
    a.q = [rates[a.x + k] for k in range(a.n)]
    a.A1, a.E, a.due = [0.0], [1.0], [0.0]
    v = 1 / (1 + a.technical_rate)
    for q in reversed(a.q):
        a.A1.insert(0, v * (q + (1 - q) * a.A1[0]))
        a.E.insert(0, v * (1 - q) * a.E[0])
        a.due.insert(0, 1 + v * (1 - q) * a.due[0])
    a.A = [A1 + (0 if business == "term" else E) for A1, E in zip(a.A1, a.E, strict=True)]
    return a


def shocked(a, parameters, sign):
    a = SimpleNamespace(**vars(a))
    names = {"expenses": "expense_factor", "mortality": "mortality_factor", "taxes": "tax_rate"}
    names |= {"surrender_value": "surrender_share", "surrender_rate": "lapse_factor"}
    inflation = a.inflation
    for each in parameters:
        direction = 1 if (a.business, each) == ("annuity", "mortality") else OPTIMISTIC[each]
        vars(a)[names.get(each, each)] *= 1 + sign * direction * a.shock
    earned = (1 + a.earned_rate) * (1 + a.inflation) / (1 + inflation) - 1
    a.risk_discount_rate *= earned / a.earned_rate
    a.net_asset_rate *= earned / a.earned_rate
    a.earned_rate = earned
    return a


def portfolio_profits(a):
    P = (a.A[0] + a.alpha + a.gamma * a.due[0]) / ((1 - a.beta) * a.due[0])
    V = [A - a.A[0] * due / a.due[0] for A, due in zip(a.A, a.due, strict=True)]
    Z = [max(each - a.alpha * due / a.due[0], 0) for each, due in zip(V, a.due, strict=True)]
    lives, H = a.lives, []
    for k in range(a.n):
        q = a.mortality_factor * a.q[k]
        u = a.lapse_early if k < a.lapse_early_years else a.lapse_late
        start = V[k] + P * (1 - a.collection_cost_rate) - a.admin_cost_rate
        start -= a.bonus_initial * (1 + a.bonus_growth) ** (k - 1) if k else a.acquisition_cost_rate
        paid = q + (1 - q) * u * a.surrender_share * Z[k + 1 - a.surrender_value_lag]
        H.append(lives * (start * (1 + a.earned_rate) - paid - (1 - q) * (1 - u) * V[k + 1]))
        lives *= (1 - q) * (1 - u)
    return H


def policy_test(a, bonus=None):
    """Statutory profits, policies in force and the bonus per policy, for applications 2 and 3."""
    n, years, annuity = a.n, range(a.n), a.business == "annuity"
    once = a.business in ("single", "annuity")
    C, R = (0, a.amount) if annuity else (a.sum_assured, 0)
    if annuity:
        V = [R * (1 + a.gamma) * (a.due[t] - 1 + a.E[t]) for t in range(n + 1)]
        P = V[0] / (1 - a.alpha)
    elif once:
        V = [C * (a.A[t] + a.gamma * a.due[t]) for t in range(n + 1)]
        P = V[0] + C * a.alpha
    else:
        net = (a.A[0] + a.zillmer_share * a.alpha) / a.due[0]
        V = [C * max(a.A[t] - net * a.due[t], 0) for t in range(n + 1)]
        P = C * ((a.A[0] + a.alpha) / a.due[0] + a.gamma)
    V[0], r = 0, 1 + a.earned_rate
    q = [a.mortality_factor * each for each in a.q]
    u = [max(a.lapse_scale / (a.x + k - a.lapse_age_offset), a.lapse_floor) for k in years]
    u = [0 if annuity else a.lapse_factor * each for each in u]
    p = [(1 - q[k]) * (1 - u[k]) for k in years]
    alive = [math.prod(p[:k]) for k in range(n + 1)]
    D = [alive[k] / r**k for k in range(n + 1)]
    G = [a.expense_factor * (1 + a.inflation) ** k * a.admin_cost for k in years]
    M = [a.expense_factor * (1 + a.inflation) ** k * a.surrender_cost * u[k] for k in years]
    income = [P if k == 0 or not once else 0 for k in years]
    income[0] -= a.expense_factor * (a.fixed_acquisition_cost + a.commission_rate * (C or P))
    leaving = [u[k] * (1 if a.ignore_deaths else 1 - q[k]) for k in years]
    Y = [q[k] * C + leaving[k] * a.surrender_share * V[k + 1] + p[k] * R for k in years]
    if bonus is None:
        m = a.margin_admin_delay
        W = sum(D[k] * (income[k] - G[k] / r**m - (Y[k] + M[k]) / r) for k in years) - D[n] * V[n]
        first = 1 if once else int(a.bonus_first_premium) - 1
        steps = {k: k - 1 if once else k - first + 1 for k in range(first, n)}
        divisor = p[1] / r if once and a.bonus_step_undeferred else 1
        scale = sum(
            D[k + annuity] * (a.bonus_b1 + a.bonus_b2 * step / divisor) for k, step in steps.items()
        )
        weights = [a.bonus_b1 + a.bonus_b2 * steps[k] if k in steps else 0 for k in years]
        bonus = [(1 - a.retained) * W / scale * weight for weight in weights]
    end = [Y[k] + p[k] * V[k + 1] + bonus[k] * (p[k] if annuity else r) for k in years]
    H = [alive[k] * ((V[k] + income[k] - G[k] - M[k]) * r - end[k]) for k in years]
    return SimpleNamespace(H=H, alive=alive, bonus=bonus)


def after_tax(a, H):
    return [each - a.tax_rate * max(each, 0) for each in H]


def worth(flows, rate):
    return sum(each / (1 + rate) ** k for k, each in enumerate(flows, 1))


def book(a, cohorts):
    """Distributable profit by calendar year, of cohorts given as (volume, profits)."""
    total = [0.0] * (a.n + 6)
    for s, (volume, H) in enumerate(cohorts):
        for k, each in enumerate(H):
            total[s + k] += volume * each
    return after_tax(a, total)


def embedded_values(a, H, volumes, contributions):
    dividend_rate, interest_tax = (0, 0) if a.business == "app1" else (a.dividend_rate, a.tax_rate)
    F, values = a.initial_net_assets, []
    for t in range(a.n):
        N = book(a, [(volume, H) for volume in volumes[: t + 1]])
        F += a.net_asset_rate * (F - interest_tax * max(F, 0)) + contributions.get(t, 0)
        F += N[t] - dividend_rate * max(N[t], 0)
        values.append(F + worth(N[t + 1 :], a.risk_discount_rate))
    return values


def sales(a):
    if a.business not in PRODUCTS:
        return [1]
    return [(1 + a.sales_growth) ** s for s in range(int(a.sales_years))]
