"""A small product with reruns and goal seeks, and the same worked out in plain Python."""

from scipy.optimize import brentq

from support import write_files

POLICY = """
    from lifecells import Input, Space, Table, interpolated, keys, solve, stepped

    Policy = Space()
    Reserve = Space()

    age = Input("Age", whole=True, low=40, high=44)
    term = Input("Term", unit="years", whole=True, low=1)
    premium = Input("Premium", low=0)
    sum_assured = Input("Sum assured", low=0)
    interest = Input("Interest", unit="rate", low=-0.5, high=1)
    method = Input("Reserves", choices=("none", "flat"))
    target = Input("Target margin", unit="rate", low=0, high=2)
    mortality = Input("Mortality", unit="rate", by="age", kind="mortality", low=0, high=1)
    heavy = Input("Other mortality", unit="rate", by="age", kind="mortality", low=0, high=1)
    lapses = Input("Lapses", unit="rate", by="from_year", low=0, high=1, gaps=True)
    closing = Input("Changes at the year end", changes=True)

    def expense(): return 30.0

    def lp(t):
        if t == 0:
            return 1.0
        return lp(t - 1) * (1 - mortality(age() + t - 1)) * (1 - stepped(lapses, t))

    def claims(t):
        return lp(t - 1) * mortality(age() + t - 1) * sum_assured()

    def held():
        return Reserve[2].cost() if method() == "flat" else 0.0

    def income():
        return sum(lp(t) * premium() / (1 + interest()) ** t for t in range(term()))

    def npv():
        outgo = sum(claims(t) / (1 + interest()) ** t for t in range(1, term() + 1))
        return income() - outgo - expense() - held()

    def margin(): return npv() / income()

    def last_lapse(): return at(lapses, max(keys(lapses))) + interpolated(lapses, 1 + interest())

    def at(table: Table, x): return table(x)

    def dearer(): return Policy.given(premium=premium() * 1.2).npv()

    def unreserved(): return Policy.given(method="none", expense=2 * expense()).npv()

    def shocked():
        return Policy.given(
            mortality=(1 + interest()) * mortality + 0.001,
            lapses=lapses / 2,
        ).npv()

    def swapped(): return Policy.given(heavy=2 * heavy).given(mortality=heavy).npv()

    def certain(): return Policy.given(mortality=60 * mortality).npv()

    def at_close(): return Policy.given(closing()).npv()

    def part_way(): return Policy.given(closing()[:1]).npv()

    def by_group(): return sum(Policy.given(closing(g)).npv() for g in ("rates", "people"))

    def closing_lapse(): return Policy.given(closing(), lapses=2 * lapses).last_lapse()

    def nested(): return Policy.given(interest=interest() + 0.01).shocked()

    def break_even(): return solve(lambda p: Policy.given(premium=p).npv(), near=premium())

    def priced():
        return solve(lambda p: Policy.given(premium=p).margin() - target(), near=premium())

    def yielded(): return solve(lambda i: Policy.given(interest=i).npv() - 0.9 * npv(), near=0.0)

    def repriced(): return Policy.given(mortality=1.5 * mortality).priced()
    """
FILES = {
    "spaces/toy/policy.py": POLICY,
    "spaces/toy/reserve.py": """
        from lifecells import Input, Parameter
        scale = Parameter("Multiple", example=1)
        mortality = Input("Mortality", by="age")
        def cost(): return scale * 100 * mortality(40)
        """,
    "inputs/toy/assumptions.csv": """
        name,value
        closing,closing.csv
        age,40
        term,3
        premium,2500
        sum_assured,100000
        interest,0.05
        method,flat
        target,0.1
        """,
    "inputs/toy/mortality.csv": "age,q\n40,0.01\n41,0.02\n42,0.03\n43,0.04\n44,0.05\n",
    "inputs/toy/heavy.csv": "age,q\n40,0.011\n41,0.023\n42,0.035\n43,0.047\n44,0.059\n",
    "inputs/toy/lapses.csv": "from_year,lapse\n1,0.1\n3,0.04\n",
    "inputs/toy/new_lapses.csv": "from_year,lapse\n1,0.2\n2,0.12\n",
    "inputs/toy/closing.csv": """
        name,value,group
        interest,6%,rates
        mortality*=,0.9,people
        mortality[41],0.025,people
        lapses,new_lapses.csv,people
        lapses[5],0.01,people
        """,
}
BASE = {"age": 40, "term": 3, "premium": 2500, "sum_assured": 100_000, "interest": 0.05}
BASE |= {"method": "flat", "target": 0.1, "closing_interest": 0.06}
MORTALITY = {40: 0.01, 41: 0.02, 42: 0.03, 43: 0.04, 44: 0.05}
HEAVY = {40: 0.011, 41: 0.023, 42: 0.035, 43: 0.047, 44: 0.059}


def expected(**given):
    """Every rerun and goal seek of the product."""
    base = BASE | {"q": MORTALITY, "w": {1: 0.1, 3: 0.04}, "expense": 30} | given

    def values(**changed):
        b = base | changed
        alive, income, outgo = 1, 0, b["expense"] + (200 * b["q"][40] * (b["method"] == "flat"))
        for t in range(b["term"]):
            q, w = b["q"][b["age"] + t], b["w"][max(k for k in b["w"] if k <= t + 1)]
            income += alive * b["premium"] / (1 + b["interest"]) ** t
            outgo += alive * q * b["sum_assured"] / (1 + b["interest"]) ** (t + 1)
            alive *= (1 - q) * (1 - w)
        return income - outgo, income

    def npv(**changed):
        return values(**changed)[0]

    def times(table, factor, added=0):
        return {key: min(each * factor, 1) + added for key, each in table.items()}

    def shocked(i):
        return npv(interest=i, q=times(base["q"], 1 + i, 0.001), w=times(base["w"], 0.5))

    def priced(**changed):
        def miss(premium):
            value, income = values(premium=premium, **changed)
            return value / income - base["target"]

        return brentq(miss, 1, 1e7, xtol=1e-12)

    rates = {"interest": base["closing_interest"]}
    people = {"q": times(base["q"], 0.9) | {41: 0.025}, "w": {1: 0.2, 2: 0.12, 5: 0.01}}
    return {
        "dearer": npv(premium=base["premium"] * 1.2),
        "unreserved": npv(method="none", expense=60),
        "shocked": shocked(base["interest"]),
        "swapped": npv(q=times(HEAVY, 2)),
        "certain": npv(q=times(base["q"], 60)),
        "at_close": npv(**rates, **people),
        "part_way": npv(**rates),
        "by_group": npv(**rates) + npv(**people),
        "closing_lapse": 0.02 + 0.4 - 0.16 * rates["interest"],
        "nested": shocked(base["interest"] + 0.01),
        "break_even": brentq(lambda p: npv(premium=p), 0, 1e7, xtol=1e-12),
        "priced": priced(),
        "yielded": brentq(lambda i: npv(interest=i) - 0.9 * npv(), -0.3, 0.2, xtol=1e-15),
        "repriced": priced(q=times(base["q"], 1.5)),
    }


def rerun_project(folder):
    names = list(expected())
    layout = f"""
        [tables.results]
        cell = "Policy.{{row}}()"
        rows = {names}

        [portfolio]
        space = "Policy"
        columns = ["age", "premium", "sum_assured"]
        values = {names}
        """
    return write_files(folder, FILES | {"outputs/toy.toml": layout})
