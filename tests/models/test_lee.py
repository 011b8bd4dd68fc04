"""Lee (1984): the printed figures, identities, and changed inputs against plain loops."""

import contextlib
import random
from types import SimpleNamespace

import pytest

import lifecells
from lifecells.errors import LifecellsError
from models.lee_loops import (
    ITEMS,
    adjusted_profits,
    endowment,
    mid_year_value,
    office,
    soa_rates,
    unit_linked,
)
from support import run

KINDS = ("unfranked", "franked", "realized_gains", "unrealized_gains")
PLANS = {"spp": "SinglePremium", "rpp": "RegularPremium", "protection": "Protection"}
RANGES = {
    "gross_growth": (0.03, 0.15),
    "inflation": (0, 0.06),
    "risk_discount_rate": (0.07, 0.2),
    "expense_relief": (0.1, 0.4),
    "initial_expense": (80, 300),
    "renewal_within_initial": (0, 20),
    "renewal_expense": (5, 30),
    "renewal_commission": (0, 0.05),
    "bid_offer_spread": (0.02, 0.07),
    "accumulation_charge": (0.005, 0.02),
    "capital_charge": (0.02, 0.06),
    "monthly_policy_fee": (0, 3),
    "spp_premium": (2000, 20000),
    "spp_allocation": (0.95, 1.03),
    "spp_commission": (0.01, 0.05),
    "spp_death_multiple": (1, 1.3),
    "spp_lapse": (0.02, 0.2),
    "rpp_premium": (300, 2000),
    "rpp_allocation": (0.9, 1.05),
    "rpp_commission": (0.1, 0.6),
    "rpp_guarantee_share": (0.5, 3),
    "rpp_funding_rate": (0.01, 0.05),
    "rpp_surrender_penalty": (0, 0.3),
    "protection_premium": (300, 900),
    "protection_sum_assured": (10000, 90000),
    "protection_allocation": (0.9, 1.05),
    "protection_commission": (0.5, 1.5),
    "conventional_interest": (0.05, 0.12),
    "conventional_risk_discount_rate": (0.07, 0.15),
    "estate_return": (0.07, 0.15),
    "reversionary_bonus": (0.01, 0.06),
    "terminal_bonus": (0, 0.5),
    "shareholder_share": (0.05, 0.2),
    "published_valuation_rate": (0.02, 0.05),
    "reserve_rate": (0.03, 0.08),
    "surrender_rate": (0.03, 0.07),
    "surrender_share": (0.7, 1),
    "surrender_deduction": (0, 0.04),
    "early_lapse_recovery": (0, 100),
    "real_growth": (0, 0.3),
    "higher_new_business_discount": (0.1, 0.2),
    "capital": (1e5, 5e6),
    "spp_policies": (500, 3000),
    "rpp_policies": (500, 3000),
    **{f"{plan}_premium": (300, 900) for plan in ("eanp", "eawp")},
    **{f"{plan}_sum_assured": (2000, 9000) for plan in ("eanp", "eawp")},
    **{f"{plan}_commission": (0.1, 0.7) for plan in ("eanp", "eawp")},
}
WHOLE_RANGES = {
    **{f"{plan}_age": (25, 60) for plan in (*PLANS, "eanp", "eawp")},
    **{f"{plan}_term": (6, 14) for plan in ("eanp", "eawp")},
    **{f"{plan}_earning_months": (6, 24) for plan in ("rpp", "protection")},
    **{f"{plan}_projection_years": (5, 7) for plan in ("spp", "protection")},
    "rpp_term": (3, 4),  # So that policies mature within the office's five years.
    "rpp_capital_months": (6, 24),
    "rpp_first_surrender_month": (1, 24),
    "protection_nil_months": (3, 24),
}


def random_inputs(seed):
    draw = random.Random(seed)
    shares = [draw.uniform(1, 5) for _ in KINDS]
    return {
        **{name: draw.uniform(*limits) for name, limits in RANGES.items()},
        **{name: draw.randint(*limits) for name, limits in WHOLE_RANGES.items()},
        **{
            f"{plan}_lapses": {year: draw.uniform(0, 0.2) for year in (1, 2, 3)}
            for plan in ("regular", "eanp", "eawp")
        },
        "first_year_lapse_weights": {month: draw.uniform(0, 5) for month in range(1, 13)},
        "income_tax_rates": dict(zip(KINDS, draw.sample([0.4, 0.25, 0.25, 0], 4), strict=True)),
        "income_mix": {kind: part / sum(shares) for kind, part in zip(KINDS, shares, strict=True)},
        "actual_expenses": {1: draw.uniform(300, 900), 2: draw.uniform(300, 900)},
        "opening_interest_adjustment": seed % 2,
        "final_interest_adjustment": seed // 2,
    }


@pytest.fixture(scope="module")
def reused():
    """Every seed sets the same inputs, so one model serves them all."""
    return lifecells.load("lee")


@pytest.fixture(scope="module", params=(1, 2))
def changed(request, reused):
    inputs = random_inputs(request.param)
    tax = sum(inputs["income_mix"][kind] * inputs["income_tax_rates"][kind] for kind in KINDS)
    reused.set(inputs)
    return reused, SimpleNamespace(**inputs, tax=tax)


@pytest.fixture(scope="module")
def paper():
    """The model on the paper's inputs. Change them only within `setting`."""
    return lifecells.load("lee")


@contextlib.contextmanager
def setting(model, changes):
    before = {name: model.value(name) for name in changes}
    model.set(changes)
    try:
        yield
    finally:
        model.set(before)


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-7)


def test_all_printed_figures():
    outcome = run("check", "lee")
    assert outcome.code == 0
    assert "1,101 of 1,101 figures pass" in outcome.out


def test_no_profit_without_charges_costs_or_guarantees():
    nil = [
        *("bid_offer_spread", "accumulation_charge", "capital_charge", "monthly_policy_fee"),
        *("initial_expense", "renewal_expense", "renewal_commission", "protection_nil_months"),
        *("rpp_funding_rate", "rpp_surrender_penalty", "rpp_first_surrender_month"),
        *("rpp_guarantee_share", "protection_sum_assured"),
        *(f"{plan}_commission" for plan in PLANS),
    ]
    whole = ["spp_death_multiple", *(f"{plan}_allocation" for plan in PLANS)]
    inputs = random_inputs(0) | dict.fromkeys(nil, 0) | dict.fromkeys(whole, 1)
    model = lifecells.load("lee", inputs=inputs)
    for space in PLANS.values():
        assert model.value(f"{space}.reserve(2)") > 100
        assert model.value(f"{space}.npv()") == close(0)
        assert [model.value(f"{space}.month_profit({m})") for m in range(1, 61)] == close([0] * 60)
        assert model.value(f"{space}.break_even_month()") == 0
        assert model.value(f"{space}.profit_ratio()") == "no profit"


@pytest.mark.parametrize("plan", PLANS)
def test_unit_linked_plans_against_a_plain_loop(changed, plan):
    model, basis = changed
    rows, pvfp = unit_linked(basis, plan)
    assert model.value(f"{PLANS[plan]}.npv()") == close(pvfp)
    for t in range(1, len(rows) // 12 + 1):
        for item in (*ITEMS, "profit"):
            expected = sum(row[item] for row in rows[12 * t - 12 : 12 * t])
            assert model.value(f"{PLANS[plan]}.{item}({t})") == close(expected), (item, t)


def test_a_sensitivity_case_is_the_standard_case_on_changed_inputs(changed):
    model, basis = changed
    for case, changes in {
        "double_premium": {"rpp_premium": 2 * basis.rpp_premium},
        "older": {"rpp_age": basis.rpp_age + 15},
        "low_growth": {"gross_growth": 0.05, "inflation": 0.04, "risk_discount_rate": 0.07},
        "high_initial_expense": {"initial_expense": 200, "expense_relief": 0.35},
    }.items():
        _, pvfp = unit_linked(SimpleNamespace(**vars(basis) | changes), "rpp")
        assert model.value(f"Sensitivity.npv('rpp', '{case}')") == close(pvfp), case


@pytest.mark.slow
def test_the_former_spaces_of_cases_and_contracts_agree_with_the_reruns(paper):
    for plan, case in (("spp", "no_lapses"), ("rpp", "low_growth")):
        rerun = paper.value(f"Sensitivity.npv('{plan}', '{case}')")
        assert paper.value(f"{plan.title()}['{case}'].npv()") == close(rerun)
    assert paper.value("RppContract.npv()") == close(paper.value("Contract.npv()"))


@pytest.mark.parametrize(("plan", "table"), [("eanp", "table_3"), ("eawp", "table_4")])
def test_endowments_against_a_plain_loop(changed, plan, table):
    model, basis = changed
    profits, transfers = endowment(basis, plan)
    figures = model.table(table)
    assert list(figures["profit"]) == close(
        [*profits, mid_year_value(profits, basis.estate_return)]
    )
    assert list(figures["props"])[:-1] == close(list(transfers))
    to_shareholders = mid_year_value(transfers, basis.conventional_risk_discount_rate)
    assert model.value(f"{plan.title()}.shareholder_value(0)") == close(to_shareholders)


def test_office_against_sixty_cohorts(changed):
    model, basis = changed
    for t, year in enumerate(office(basis, basis.inflation), 1):
        for item, expected in year.items():
            assert model.value(f"Office['plain'].{item}({t})") == close(expected), (item, t)
        assert model.value(f"Book['inflation'].fund({t})") == close(
            year["reserve"] + year["profit"]
        )
        assert model.value(f"Book['inflation'].surplus({t})") == close(year["profit"])
        closing = model.value(f"Book['inflation'].brought_forward({t + 1})")
        assert closing == close(year["reserve"])
    for variant, real in (("adjusted", 0), ("real_growth", basis.real_growth)):
        profits = [model.value(f"Office['{variant}'].profit({t})") for t in range(1, 6)]
        assert profits == close(adjusted_profits(basis, basis.inflation + real))


def test_company_value_against_a_plain_sum(changed):
    model, basis = changed
    r, higher = basis.risk_discount_rate, basis.higher_new_business_discount
    sales = sum(getattr(basis, f"{p}_policies") * unit_linked(basis, p)[1] for p in ("spp", "rpp"))
    future = sales / (1 + r) ** 0.5 / (1 - (1 + basis.inflation) / (1 + higher))
    before = mid_year_value([year["profit"] for year in office(basis, basis.inflation)], r)
    after = mid_year_value(adjusted_profits(basis, basis.inflation), r)
    assets = basis.capital * basis.gross_growth * (1 - basis.tax) / r
    assert model.value("Company.value()") == close(future - before + after + assets)


def test_value_in_force_is_the_value_of_the_unexpired_term(changed):
    model, basis = changed
    rows, _ = unit_linked(basis, "rpp")

    def later(m):
        rate = 1 + basis.risk_discount_rate
        return sum(row["profit"] / rate ** (k / 12) for k, row in enumerate(rows[m:], 1))

    assert model.value("Cohorts['rpp'].vif(2)") == close(sum(map(later, range(13, 25))) / 12)
    survivors = model.value("RegularPremium.lp(2)")
    assert model.value("section_16_3[2,rpp]") == close(later(24) / survivors)
    assert model.value("section_16_3[9,rpp]") == 0
    assert model.value("section_16_3[9,spp]") == close(model.value("section_16_3[7,spp]"))


def test_business_in_force_adds_to_the_company(paper):
    before = paper.value("Company.value()")
    block = 200 * paper.value("section_16_3[3,spp]") + 500 * paper.value("section_16_3[2,rpp]")
    assert block > 50_000
    with setting(paper, {"spp_in_force[3]": 200, "rpp_in_force[2]": 500}):
        assert paper.value("Company.value()") == close(before + block)


def test_minimum_tax_bites_where_profit_would_escape_tax(paper):
    before = paper.table("section_13_9")
    with setting(paper, {"minimum_tax": 1}):
        after = paper.table("section_13_9")
    untaxed = before.loc["profit"] + before.loc["tax"]
    floors = [max(tax, 0.375 * each) for tax, each in zip(before.loc["tax"], untaxed, strict=True)]
    assert list(after.loc["tax"]) == close(floors)
    assert before.loc["tax"].iloc[2] == 0
    assert after.loc["tax"].iloc[2] > 40


def test_group_pensions_against_a_plain_loop(paper):
    fund, profits = 100e6, []
    for t in range(20):
        closing = fund * 1.1 + ((12e6 - 0.6e6) * 1.08**t - 0.12 * fund) * 1.1**0.5
        profits.append(0.0025 * (fund + closing) / 2)
        fund = closing
    assert paper.value("GroupPensions.vif(0)") == close(mid_year_value(profits, 0.12))


def test_sales_that_outgrow_their_discount_have_no_limit(paper):
    with setting(paper, {"higher_new_business_discount": 0.08, "estate_return": 0.05}):
        assert paper.value("section_16_5[total,value]") == "no limit"
        assert paper.value("section_15_conventional[combined,value]") == "no limit"
        assert paper.value("section_15_2[factor,value]") == close(28)


def test_the_break_even_mix_is_negative_when_both_endowments_lose(paper):
    with setting(paper, {"eanp_term": 20}):
        assert paper.value("section_11_4[break_even_mix,value]") == close(-0.643563701352633)


def test_full_relief_is_found_beyond_the_tenth_year(paper):
    with setting(paper, {"gross_growth": 0.085}):
        assert paper.value("section_13_years[further_years_to_full_relief,value]") == 7


def test_mortality_is_select_then_ultimate_and_traceable(paper):
    """A1967-70: q[40], q[40]+1 and q42."""
    rates = [paper.value(f"Protection.qd({t})") for t in (1, 2, 3)]
    assert rates == pytest.approx([0.00101601, 0.00135021, 0.00183145], abs=5e-9)
    assert "select_rates(40, 2) = 0.00135021  SOA table 258" in repr(
        paper.trace("Protection.qd(2)")
    )


def test_any_soa_table_can_be_named(paper):
    with setting(paper, {"mortality_table_id": 259}):
        assert paper.value("Protection.qd(5)") == soa_rates(259)[0][40, 5]
        paper.set(mortality_table_id=42)  # An ultimate table.
        assert paper.value("Protection.qd(1)") == soa_rates(42)[0][40]


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("Sensitivity.npv('spp', 'olde')", "no such case"),
        ("Spp['olde'].npv()", "no such case"),
        ("Office['grown'].profit(1)", "the variants are"),
        ("Book['fast'].premiums(1)", "'inflation' or 'real'"),
        ("Company.plan_value('bond')", "the plans are"),
        ("Company.future_value('state')", "the streams are"),
        ("Commutation['fund'].v()", "the bases are"),
        ("QuotedEmergence['bond'].PV(1)", "the plans are"),
    ],
)
def test_a_misspelt_name_is_refused(paper, target, words):
    with pytest.raises(LifecellsError, match=words):
        paper.value(target)
