"""A product of one short file on the library's profit test, against a plain calculation."""

import pytest
from scipy.optimize import brentq

from lifecells import load
from lifecells.opening import open_model
from support import run, write_files
from workbooks import Workbook

POLICY = "spaces/loan/policy.py"
Q = [0.004 * 1.2**year for year in range(5)]
FILES = {
    POLICY: '''
        """Decreasing term assurance."""

        from formulas.products import profit_test
        from formulas.products.policy import sum_assured, term
        from lifecells import inherit, override

        inherit(profit_test)


        @override
        def death_benefit(t: int) -> float:
            """The cover falls in equal steps."""
            return sum_assured() * (1 - (t - 1) / term())
        ''',
    "inputs/loan/assumptions.csv": """
        name,value
        entry_age,50
        term,5
        sum_assured,100000
        premium,420
        initial_expense,100
        renewal_expense,20
        earned_rate,4%
        risk_discount_rate,9%
        reserve_method,zeroised
        """,
    "inputs/loan/mortality.csv": "age,q\n" + "".join(f"{50 + t},{q}\n" for t, q in enumerate(Q)),
    "outputs/loan.toml": """
        [tables.summary]
        rows = [{ id = "npv", cell = "Policy.npv()" }]
        """,
}
COVER = [100_000, 80_000, 60_000, 40_000, 20_000]


@pytest.fixture
def project(tmp_path):
    return write_files(tmp_path / "project", FILES)


def add(project, text):
    with (project / POLICY).open("a", encoding="utf-8") as file:
        file.write(f"\n\n{text}\n")


def npv(reserves, premiums, lapse=0.0):
    value, alive = -100 - reserves[0], 1.0
    for t, q in enumerate(Q):
        staying = (1 - q) * (1 - lapse)
        profit = (reserves[t] + premiums[t] - 20) * 1.04 - q * COVER[t] - staying * reserves[t + 1]
        value += alive * profit / 1.09 ** (t + 1)
        alive *= staying
    return value


def test_it_needs_no_lapses_surrender_values_or_valuation_basis(project, tmp_path):
    reserves = [0.0]
    for t in reversed(range(5)):
        reserves.insert(0, max((Q[t] * COVER[t] + (1 - Q[t]) * reserves[0]) / 1.04 - 380, 0))
    assert reserves[0] > 0
    model = load("loan", project=project, inputs={"premium": 400})
    assert model.value("summary[npv]") == pytest.approx(npv(reserves, [400] * 5))
    book = Workbook(open_model("loan", project), tmp_path / "loan.xlsx")
    assert book.summary.untranslated == 0
    book.assert_follows({"premium": 400})


def test_a_table_of_lapses_is_used_once_it_is_there(project):
    lapses = "policy_year,rate\n" + "".join(f"{t},0.1\n" for t in range(1, 6))
    write_files(project, {"inputs/loan/lapse_rate.csv": lapses})
    model = load("loan", project=project, inputs={"reserve_method": "none"})
    assert model.value("summary[npv]") == pytest.approx(npv([0] * 6, [420] * 5, lapse=0.1))


def test_the_net_premium_reserve_follows_the_cover_and_the_premiums_due(project):
    add(project, "@override\ndef premium_due(t): return premium() if t <= 3 else 0.0")

    def reserves(net_premium):
        found = [0.0]
        for t in reversed(range(5)):
            cost = (Q[t] * COVER[t] + (1 - Q[t]) * found[0]) / 1.03
            found.insert(0, cost - net_premium * (t < 3))
        return found

    basis = {"valuation_rate": 0.03, "valuation_mortality": dict(enumerate(Q, 50))}
    model = load("loan", project=project, inputs=basis | {"reserve_method": "net_premium"})
    expected = reserves(brentq(lambda premium: reserves(premium)[0], 0, 1e4))
    assert model.value("summary[npv]") == pytest.approx(npv(expected, [420, 420, 420, 0, 0]))


def test_mortality_has_no_default(project):
    (project / "inputs/loan/mortality.csv").unlink()
    told = run("value", "loan", "summary[npv]", "--project", project)
    assert (told.code, "the input 'mortality'" in told.err) == (2, True)


def test_a_cell_in_place_of_the_lapse_table_is_pointed_to_qw(project):
    add(project, "def lapse_rate(t): return 0.1")
    told = run("value", "loan", "summary[npv]", "--project", project)
    assert (told.code, "Replace 'qw' instead" in told.err) == (2, True)
