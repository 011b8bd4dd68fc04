"""Other ways to value lifelib's BasicTerm. Each gives a function from nothing to the total."""

import modelx
import numba
import numpy as np
from basic_term import LIFELIB_MODEL, table
from heavylight import Model

ULTIMATE = 5


def lifelib_vectors():
    """BasicTerm_M itself."""
    model = modelx.read_model(LIFELIB_MODEL)

    def total():
        model.clear_all()
        return model.Projection.pv_net_cf().sum()

    return total


def arrays():
    points, rates = table("model_point_table"), table("mort_table")
    mortality = np.zeros((rates.index.max() + 1, rates.shape[1]))
    mortality[rates.index] = rates
    columns = (points[name].to_numpy() for name in ("age_at_entry", "policy_term", "sum_assured"))
    return *columns, mortality, table("disc_rate_ann")["zero_spot"].to_numpy()


class Vectors(Model):
    """The formulas of `basic_term` in heavylight, with a vector of all policies in each cell."""

    def death_rate(self, t):
        return 1 - (1 - self.mortality[self.age + t // 12, min(t // 12, ULTIMATE)]) ** (1 / 12)

    def lapse_rate(self, t):
        return 1 - (1 - max(0.1 - 0.02 * (t // 12), 0.02)) ** (1 / 12)

    def in_force(self, t):
        if t == 0:
            return np.ones(len(self.age))
        staying = self.in_force(t - 1) - self.deaths(t - 1) - self.lapses(t - 1)
        return staying * (t < 12 * self.term)

    def deaths(self, t):
        return self.in_force(t) * self.death_rate(t)

    def lapses(self, t):
        return (self.in_force(t) - self.deaths(t)) * self.lapse_rate(t)

    def claims(self, t):
        return self.sum_assured * self.deaths(t)

    def premiums(self, t):
        return self.premium() * self.in_force(t)

    def expenses(self, t):
        return self.in_force(t) * (5 * 1.01 ** (t / 12) + 300 * (t == 0))

    def commissions(self, t):
        return self.premiums(t) * (t < 12)

    def discount(self, t):
        return (1 + self.spot[t // 12]) ** (-t / 12)

    def value(self, flow):
        return sum(flow(t) * self.discount(t) for t in range(12 * self.term.max()))

    def premium(self):
        return np.round(1.5 * self.value(self.claims) / self.value(self.in_force), 2)

    def net_value(self):
        outgo = (self.claims, self.expenses, self.commissions)
        return self.value(self.premiums) - sum(map(self.value, outgo))


class TunedVectors(Vectors):
    """Rearranged by hand: one power a year, and no cell of lapses."""

    def deaths(self, t):
        return self.in_force(t) * self.death_rate(t - t % 12)

    def in_force(self, t):
        if t == 0:
            return np.ones(len(self.age))
        staying = (self.in_force(t - 1) - self.deaths(t - 1)) * (1 - self.lapse_rate(t - 1))
        return staying * (t < 12 * self.term)


def heavylight_vectors(model):
    given = dict(zip(("age", "term", "sum_assured", "mortality", "spot"), arrays(), strict=True))
    return lambda: model(**given).net_value().sum()


@numba.njit
def _tuned(age, term, sum_assured, mortality, spot):
    months = np.arange(12 * term.max())
    dying = 1 - (1 - mortality) ** (1 / 12)
    staying = (1 - np.maximum(0.1 - 0.02 * np.arange(term.max()), 0.02)) ** (1 / 12)
    discount = (1 + spot[months // 12]) ** (-months / 12)
    expense = 5 * 1.01 ** (months / 12) * discount
    total = 0.0
    for policy in range(len(age)):
        lives, annuity, first_year, claims, expenses = 1.0, 0.0, 0.0, 0.0, 300.0
        for year in range(term[policy]):
            q = dying[age[policy] + year, min(year, ULTIMATE)]
            survival, in_year = (1 - q) * staying[year], 0.0
            for month in range(12 * year, 12 * year + 12):
                in_year += lives * discount[month]
                expenses += lives * expense[month]
                lives *= survival
            annuity += in_year
            claims += q * in_year
            first_year = first_year if year else in_year
        claims *= sum_assured[policy]
        total += round(1.5 * claims / annuity, 2) * (annuity - first_year) - claims - expenses
    return total


def tuned_loop():
    """One pass a policy, with the algebra rearranged and every power taken beforehand."""
    given = arrays()
    return lambda: _tuned(*given)
