"""Howroyd (1991): the printed figures, and the identities that must hold on any inputs."""

import itertools
import random

import pytest

import lifecells
from support import edit, run, write_files


def random_inputs(seed):
    """A small office, which is quick to project, on a basis far from the paper's."""
    draw = random.Random(seed)
    term = draw.randint(5, 8)
    instalments = [12, 4, 2, 1][seed % 4]
    due = range(1, 13, 12 // instalments)
    return {
        "policy_term": term,
        "premium_term": draw.choice([0, term - 2]) if seed else term - 2,
        "premium_fractions": {month: (month in due) / instalments for month in range(1, 13)},
        "age_weights": {age: draw.uniform(1, 5) for age in draw.sample(range(20, 70), 2)},
        "actual_sums_assured": {year: draw.uniform(10, 200) for year in range(1984, 1991)},
        "withdrawal_rates": {year: draw.uniform(0, 0.2) for year in (1, 2, 4)},
        "experience_mortality_factor": draw.uniform(0.5, 2),
        "fund_interest": draw.uniform(0.02, 0.12),
        "risk_discount_rate": draw.uniform(0.05, 0.2),
        "valuation_interest": draw.uniform(0, 0.06),
        "surrender_interest": draw.uniform(0.02, 0.06),
        "surrender_nil_years": draw.randint(0, 3),
        "surrender_penalty_per_year": draw.uniform(0, 0.03),
        "bonus_rate": draw.uniform(0, 0.05),
        "zillmer_rate": draw.uniform(0, 0.04),
        "renewal_commission_rate": draw.uniform(0.01, 0.05),
        "expense_inflation": draw.uniform(0, 0.1),
        "premium_decimals": 10,
    }


@pytest.fixture(scope="module", params=range(4))
def changed(request):
    inputs = random_inputs(request.param)
    return lifecells.load("howroyd", inputs=inputs), inputs


def test_all_printed_figures():
    outcome = run("check", "howroyd")
    assert outcome.code == 0
    assert "2,159 of 2,159 figures pass" in outcome.out


def test_check_fails_when_a_formula_is_broken(library_copy):
    expected = library_copy / "outputs/expected/howroyd.csv"
    expected.write_text("".join(expected.read_text().splitlines(keepends=True)[:3]))
    assert run("check", "howroyd", "--project", library_copy).code == 0
    edit(library_copy / "formulas/lives/decrements.py", "(1 - qd(t) / 2)", "2")
    assert run("check", "howroyd", "--project", library_copy).code == 1


def test_the_sources_add_to_the_surplus(changed):
    model, _ = changed
    for analysis, account in (
        ("appendix_2_table_3", "appendix_2_table_2"),
        ("existing_analysis", "appendix_5"),
    ):
        sources, lines = model.table(analysis), model.table(account).iloc[1:]
        for total in ("surplus", "reserve", "fund"):
            assert list(sources[f"{total}_total"]) == pytest.approx(list(lines[total]), abs=1e-8)


def test_the_groups_project_to_the_run_off_of_the_tranches(changed):
    model, inputs = changed
    for line in (
        "premiums",
        "interest",
        "renewal_commission",
        "surrenders",
        "maturities",
        "surplus",
        "vif",
    ):
        for year in range(1991, 1992 + inputs["policy_term"]):
            run_off = model.value(f"Actual.{line}({year})")
            assert model.value(f"Existing.{line}({year})") == pytest.approx(run_off, abs=1e-5)


def test_embedded_value_is_the_accumulated_subsidies_only_while_premiums_are_solved(changed):
    model, inputs = changed
    subsidies = model.value("Actual.accumulated_subsidies(1990)")
    assert model.value("Existing.embedded_value()") == pytest.approx(subsidies, abs=1e-2)
    held = {age: model.value(f"Policy[{age}].premium_rate()") for age in inputs["age_weights"]}
    model.set(fixed_premium_rates=held, fund_interest=inputs["fund_interest"] + 0.01)
    gap = model.value("Actual.vif(1990)") - model.value("Actual.accumulated_subsidies(1990)")
    model.set(fixed_premium_rates="none", fund_interest=inputs["fund_interest"])
    assert gap > 100_000


def test_a_policy_against_an_independent_projection(changed):
    model, inputs = changed
    age = min(inputs["age_weights"])
    q = {x: model.value(f"mortality_rates[{x}]") for x in range(15, 90)}
    surpluses = project(inputs, q, age, model.value(f"Policy[{age}].premium_rate()"))
    computed = [model.value(f"Policy[{age}].surplus({t})") for t in range(1, len(surpluses) + 1)]
    assert computed == pytest.approx([100 * each for each in surpluses], rel=1e-9)
    value = sum(each / (1 + inputs["risk_discount_rate"]) ** t for t, each in enumerate(surpluses))
    assert value == pytest.approx(0, abs=1e-8)


def project(basis, q, x, premium):
    """Surplus per 1,000 by a plain month loop, with reserves summed from the life table."""
    n = basis["policy_term"]
    paying = basis["premium_term"] or n
    fractions = basis["premium_fractions"]
    lives = {15: 1.0}
    for age in range(15, 89):
        lives[age + 1] = lives[age] * (1 - q[age])
        lives[age + 0.5] = (lives[age] + lives[age + 1]) / 2
    v = 1 / (1 + basis["valuation_interest"])
    end = x + n - 0.5

    def endowment(y):
        steps = [y, *range(int(y) + 1, x + n), end]
        deaths = sum(
            (lives[a] - lives[b]) * v ** (int(a) + 0.5 - y) for a, b in itertools.pairwise(steps)
        )
        return (deaths + lives[end] * v ** (end - y)) / lives[y]

    def annuity(y):
        due = (x - 0.5 + k for k in range(paying))
        return sum(lives[a] * v ** (a - y) for a in due if a >= y) / lives[y]

    net = 1000 * (endowment(x - 0.5) + basis["zillmer_rate"]) / annuity(x - 0.5)
    u, paid_up = 1 / (1 + basis["surrender_interest"]), {n: 1.0}
    for t in range(n - 1, -1, -1):
        paid_up[t] = u**0.5 * q[x + t] + u * (1 - q[x + t]) * paid_up[t + 1]
    first = max(0.5, (105 - x) / 100)
    fund, bonus, in_force, surpluses = 0.0, 0.0, 1.0, []
    for t in range(1, n + 1):
        select = {1: first, 2: (1 + first) / 2, 3: (2 + first) / 3}.get(t, 1)
        qd = basis["experience_mortality_factor"] * select * (q[x + t - 1] + q[x + t - 2]) / 2
        qw = basis["withdrawal_rates"][{1: 1, 2: 2, 3: 2}.get(t, 4)]
        dying, leaving = in_force * qd * (1 - qw / 2) / 12, in_force * qw * (1 - qd / 2) / 12
        renewal = basis["renewal_commission_rate"] + 0.065 * (1 + basis["expense_inflation"]) ** (
            t - 2
        )
        costs = 0.03 * min(n, 75 - x) * 1.35 + 0.35 if t == 1 else renewal
        for month in range(1, 13):
            fund += premium * fractions[month] * (t <= paying) * in_force * (1 - costs)
            fund *= (1 + basis["fund_interest"]) ** (1 / 12)
            paid = min(t - 1 + sum(fractions[k] for k in range(1, month + 1)), paying) / paying
            factor = paid_up[t - 1] + (paid_up[t] - paid_up[t - 1]) * month / 12
            factor *= 1 - basis["surrender_penalty_per_year"] * (n - t + 1 - month / 12)
            surrender = (1000 * paid + bonus) * factor * (t > basis["surrender_nil_years"])
            fund -= dying * (1000 + bonus) + leaving * surrender
            in_force -= dying + leaving
            if month == 6:
                bonus += basis["bonus_rate"] * (1000 + bonus) / (2 if t == 1 else 1)
                deferred = sum(fractions[k] for k in range(7, 13)) * (t <= paying)
                y = x + t - 1
                reserve = in_force * ((1000 + bonus) * endowment(y) - net * (annuity(y) + deferred))
                surpluses.append(fund - reserve)
                fund = reserve
    return [*surpluses, fund - in_force * (1000 + bonus) * (1 + basis["bonus_rate"] / 2)]


def test_the_users_own_groups_replace_the_derived_ones(changed, tmp_path):
    model, _ = changed
    derived = model.table("appendix_4").filter(regex=r"^\d+_\d+$", axis=0)
    lines = ["Entry Year,Entry Age,Sums Assured,Existing Bonus,Annual Premiums"]
    for group in derived.index:
        cells = ("sum_assured", "existing_bonus", "premium")
        place = group.replace("_", ",")
        lines.append(
            ",".join([place, *(repr(2 * model.value(f"Group[{place}].{c}()")) for c in cells)])
        )
    write_files(tmp_path, {"groups.csv": "\n".join(lines)})
    value = model.value("Existing.embedded_value()")
    model.set(valuation_groups=tmp_path / "groups.csv")
    doubled = model.value("Existing.embedded_value()")
    model.set(valuation_groups="none")
    assert doubled == pytest.approx(2 * value)


@pytest.mark.parametrize("year", [1970, 1991])
def test_a_group_that_is_not_in_force_is_refused(tmp_path, year):
    text = (
        f"entry_year,entry_age,sums_assured,existing_bonus,annual_premiums\n{year},40,1000,0,50\n"
    )
    write_files(tmp_path, {"groups.csv": text})
    setting = f"valuation_groups={tmp_path / 'groups.csv'}"
    outcome = run("value", "howroyd", "Existing.embedded_value()", "--set", setting)
    assert outcome.code == 2
    assert f"Group[{year}, 40]" in outcome.err
    assert "not in force at the valuation date" in outcome.err


def test_the_overrun_adds_to_the_subsidy():
    model = lifecells.load("howroyd", inputs={"age_weights": {40: 1}, "expense_budget[1981]": 2})
    first = model.table("expense_overrun").loc["1981"]
    assert first["expense_overrun"] == pytest.approx(2 - 0.35 * 50 * 51.12 / 1000)
    assert first["subsidy_with_overrun"] == pytest.approx(
        first["subsidy"] + first["expense_overrun"]
    )


def test_subsidies_of_a_fixed_period_are_net_of_surplus():
    """The premium is so rich that surplus soon emerges. Figures are from a plain calculation."""
    inputs = {"age_weights": {40: 1}, "fixed_premium_rates": {40: 60}}
    model = lifecells.load("howroyd", inputs=inputs)
    subsidies = model.table("table_6")["subsidy"]
    assert subsidies["total"] == pytest.approx(subsidies.drop("total").sum())
    for target, millions in {
        "table_6[total,subsidy]": -2.102050788,
        "section_6[actual,total_subsidies]": -2.102050788,
        "section_6[actual,mean_subsidy]": -0.2102050788,
        "section_12[capital,consumed]": -2.102050788,
        "section_5[initial_plan,mean_subsidy_10_years]": -0.3453472271,
        "section_9[plan_a,subsidies_5_years]": -38.92735257,
        "table_7[total,subsidy]": -38.92735257,
        "table_8[total_subsidies,plan_a]": 0,
    }.items():
        assert model.value(target) == pytest.approx(millions, rel=1e-8), target


def test_a_plan_sells_nothing_before_its_stated_years():
    model = lifecells.load("howroyd", inputs={"age_weights": {40: 1}, "first_year": 1980})
    premiums = model.table("table_4")["new_premiums"]
    assert list(premiums[["1980", "1981"]]) == pytest.approx([0, 50 * 51.12 / 1000])


def test_premium_fractions_must_make_a_whole_premium():
    outcome = run("value", "howroyd", "Tranche.vif(1)", "--set", "premium_fractions[7]=0.5")
    assert "'premium_fractions' adds up to 1.5, not 1" in outcome.err


def test_no_rate_is_given_when_costs_take_the_whole_premium():
    outcome = run("value", "howroyd", "Policy[40].premium_rate()", "--set", "premium_term=1")
    assert outcome.code == 2
    assert "no premium earns the return" in outcome.err


def test_the_former_trials_fix_the_same_rate(changed):
    model, inputs = changed
    age = min(inputs["age_weights"])
    nil, one = (model.value(f"Trial[{age}, {rate}].value_less_strain()") for rate in (0, 1))
    assert model.value(f"Rates.solved_rate({age})") == pytest.approx(nil / (nil - one), rel=1e-9)
