"""Collins and Keeler: the printed figures, the identities, and a separate projection."""

import csv
import random

import pytest

import lifecells
from lifecells.errors import LifecellsError
from support import ROOT, run

INPUTS = ROOT / "inputs" / "collins_keeler"
COHORTS = ["new", "in_force"]
SOURCES = ["interest", "expense", "mortality", "surrender"]
CHANGES = ["risk_rate", *SOURCES]
HEADINGS = "entry_age,term,duration,policies,sum_assured,maturity_value,premium"


def read(name):
    with (INPUTS / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


DEFAULTS = {r["name"]: float(r["value"]) for r in read("assumptions") if "csv" not in r["value"]}


def near(value):
    return pytest.approx(value, rel=1e-9, abs=1e-6)


@pytest.fixture(scope="module")
def loaded():
    return lifecells.load("collins_keeler", project=ROOT)


@pytest.fixture
def model(loaded):
    loaded.set(DEFAULTS, model_points=str(INPUTS / "model_points.csv"))
    return loaded


def shake(model, seed, use_projection, folder):
    """Change every scalar input and the model points at random, and return them."""
    rng = random.Random(seed)
    basis = {
        name: value * rng.uniform(0.6, 1.4) if value else rng.uniform(0, 900)
        for name, value in DEFAULTS.items()
    } | {"use_projection": use_projection}
    points = []
    for term, duration in [(12, 0), (1, 0), (9, rng.randint(1, 7)), (6, 5)]:
        assured = rng.randint(5, 50) * 1000
        maturity = rng.choice([0, assured // 2, assured])
        premium = round((maturity / term + assured / 100) * rng.uniform(0.7, 1.2))
        points.append(
            (rng.randint(25, 60), term, duration, rng.randint(1, 99), assured, maturity, premium)
        )
    model.set(basis, model_points=write_points(folder, points))
    return basis, points


def write_points(folder, points):
    path = folder / "points.csv"
    path.write_text("\n".join([HEADINGS, *(",".join(map(str, each)) for each in points)]))
    return str(path)


def grid(model, table):
    return model.table(table).astype(float).fillna(0.0)


def test_the_printed_figures_are_reproduced():
    outcome = run("check", "collins_keeler", "--project", ROOT)
    assert outcome.code == 0
    assert "326 of 326" in outcome.out


@pytest.mark.parametrize("use_projection", [0, 1])
@pytest.mark.parametrize("seed", [1, 2])
def test_every_analysis_adds_up(model, tmp_path, seed, use_projection):
    basis, _ = shake(model, seed, use_projection, tmp_path)
    profit = grid(model, "appendix_b").loc["profit"]
    for table in ["appendix_b", "appendix_c", "appendix_f", "appendix_g", "table_4", "table_5",
                  "pricing_analysis", "changes_of_basis", "restated_plan", "unit_linked_analysis",
                  "table_10", "appendix_j", "appendix_l_table_10"]:  # fmt: skip
        figures = grid(model, table)
        assert list(figures.iloc[:-1].sum()) == near(list(figures.iloc[-1])), table
    for table in ["table_4", "table_5", "pricing_analysis", "table_6", "table_8"]:
        figures = grid(model, table)
        assert list(figures.loc["profit"]) == near(list(profit)), table
        assert list(figures["new"] + figures["in_force"]) == near(list(figures["total"])), table
    for table in ["table_6", "table_8"]:
        figures = grid(model, table)
        assert list(figures.iloc[:4].sum()) == near(list(figures.loc["subtotal"]))
        assert list(figures.loc["subtotal"] + figures.loc["planned_profit"]) == near(list(profit))
    for table in ["table_9", "appendix_l_table_9"]:
        figures = grid(model, table)
        assert list(figures.drop(["subtotal", "closing"]).sum()) == near(list(figures.iloc[-1]))
        assert list(figures.iloc[:, :-1].sum(axis=1)) == near(list(figures["total"]))
    natural = grid(model, "appendix_e")
    assert list(natural.iloc[:-2].sum()) == near(list(natural.loc["closing_reserve"]))
    interest, split = grid(model, "table_7")["income"], grid(model, "rate_and_volume")
    assert interest["volume_variance"] + interest["rate_variance"] == near(
        model.value("table_6[gain_interest,in_force]")
    )
    assert split.loc["interest", "rate"] == near(model.value("table_8[gain_interest,total]"))
    assert model.value("Office.embedded_value(1)") == near(
        basis["opening_net_assets"] * (1 + basis["net_assets_rate"])
        + profit["total"]
        + basis["capital_injection"]
        - basis["dividend"]
        + model.value("appendix_k[total,actual]")
        + model.value("Value['total'].basis_change()")
    )


def test_the_ledger_agrees_with_a_separate_calculation(model, tmp_path):
    basis, _ = shake(model, 3, 0, tmp_path)

    def profit(cohort, experience):
        def get(line):
            return basis.get(f"{cohort}_{experience}_{line}", basis.get(f"{cohort}_{line}", 0))

        i, iv = basis[f"{experience}_earned_rate"], basis["valuation_rate"]
        start = get("opening_reserve") + get("premiums")
        assets = (start - get("expenses")) * (1 + i) - get("death_claims") * (1 + i / 2)
        reserve = (start - get("loadings")) * (1 + iv) - get("death_decrease") * (1 + iv / 2)
        return assets - get("surrender_values") - reserve + get("surrender_decrease")

    for cohort in COHORTS:
        assert model.value(f"appendix_b[profit,{cohort}]") == near(profit(cohort, "actual"))
        grown = basis[f"{cohort}_opening_value"] * (1 + basis["risk_discount_rate"])
        rest = basis[f"{cohort}_actual_closing_value"] - basis[f"{cohort}_mortality_value_variance"]
        assert model.value(f"table_10[{cohort}_surrender,value_in_force]") == near(
            rest - grown + profit(cohort, "expected")
        )


@pytest.mark.parametrize("use_projection", [0, 1])
def test_experience_as_expected_leaves_no_variance(model, tmp_path, use_projection):
    basis, _ = shake(model, 4, use_projection, tmp_path)
    twins = {name: name.replace("actual_", "expected_") for name in basis if "actual_" in name}
    model.set({name: basis[twin] for name, twin in twins.items() if twin in basis})
    model.set(actual_surrender_value_factor=1)
    for cohort in COHORTS:
        expected = model.value(f"appendix_k[{cohort},expected]")
        model.set(
            {f"{cohort}_actual_closing_value": expected, f"{cohort}_mortality_value_variance": 0}
        )
    for table, rows in [("table_6", 5), ("table_8", 5), ("table_10", 8), ("rate_and_volume", 3)]:
        assert grid(model, table).iloc[:rows].abs().to_numpy().max() == near(0), table


@pytest.mark.parametrize("seed", [5, 6])
def test_the_two_identities_of_the_projection_feed(model, tmp_path, seed):
    basis, points = shake(model, seed, 1, tmp_path)
    actual = (f"expected_{x}_factor={basis[f'actual_{x}_factor']}" for x in ("mortality", "lapse"))
    reruns = {"expected": "", "actual": f".given({', '.join(actual)})"}
    if seed == 6:
        model.set(valuation_rate=0)
    for cohort in COHORTS:
        years = {k + 1: p[2] + 1 for k, p in enumerate(points) if (p[2] == 0) == (cohort == "new")}

        def projected(experience, cell, years=years):
            return sum(
                model.value(f"Point[{row}]{reruns[experience]}.{cell}({year})")
                for row, year in years.items()
            )

        for experience in ["expected", "actual"]:
            developed = model.value(f"Account['{cohort}', '{experience}'].reserve(1)")
            assert developed == near(projected(experience, "reserve"))
        assert model.value(f"appendix_k[{cohort},expected]") == near(projected("expected", "vif"))


def by_hand(basis, point):
    """The method's recursions for one model point, with no commutation columns or reruns."""
    age, term, duration, lives, assured, maturity, premium = point
    table = {int(row["age"]): float(row["q"]) for row in read("mortality_rates")}
    iv = basis["valuation_rate"]

    def stepped(name, year):
        return [float(v) for k, v in map(dict.values, read(name)) if int(k) <= year][-1]

    def reserves(net):
        values = {term: maturity}
        for t in reversed(range(term)):
            q = table[age + t] * basis["valuation_mortality_factor"]
            values[t] = (q * assured * (1 + iv / 2) + (1 - q) * values[t + 1]) / (1 + iv) - net
        return values

    V = reserves(reserves(0)[0] / (reserves(0)[0] - reserves(1)[0]))

    def year(t, name, changed=()):
        """Survival, and cash flow at the year end, of policy year t + 1."""

        def factor(kind, item):
            return basis[f"{name}_{kind}_factor"] * (
                1 + basis[f"{item}_change"] * (item in changed)
            )

        i = basis.get(f"{name}_earned_rate", basis["pricing_rate"])
        i += basis["interest_change"] * ("interest" in changed)
        q = table[age + t] * factor("mortality", "mortality")
        w = stepped("lapse_rates", t + 1) * factor("lapse", "surrender")
        inflated = basis["renewal_expense_rate"] * (1 + basis["expense_inflation"]) ** (t - 1)
        initial = basis["initial_commission_rate"] + basis["initial_expense_rate"]
        cost = (basis["renewal_commission_rate"] + inflated if t else initial) * premium
        paid = stepped("surrender_value_shares", t + 1) * max(V[t + 1], 0)
        paid *= basis.get(f"{name}_surrender_value_factor", 1)
        start = premium - cost * factor("expense", "expense")
        flow = start * (1 + i) - q * assured * (1 + i / 2) - (1 - q) * w * paid
        stay = (1 - q) * (1 - w)
        return {"stay": stay, "flow": flow, "profit": V[t] * (1 + i) + flow - stay * V[t + 1]}

    def U(t, changed=()):
        if t == term:
            return 0
        each = year(t, "expected", changed)
        j = basis["risk_discount_rate"] + basis["risk_rate_change"] * ("risk_rate" in changed)
        return (each["profit"] + each["stay"] * U(t + 1, changed)) / (1 + j)

    def N(t, margin):
        if t == term:
            return maturity
        each = year(t, "pricing")
        needed = each["stay"] * N(t + 1, margin) + margin * premium - each["flow"]
        return needed / (1 + basis["pricing_rate"])

    margin = N(0, 0) / (N(0, 0) - N(0, 1))
    actual, expected = year(duration, "actual"), year(duration, "expected")
    q = table[age + duration]
    qe, qa = (q * basis[f"{name}_mortality_factor"] for name in ("expected", "actual"))
    closing = [actual["stay"] * U(duration + 1, CHANGES[:step]) for step in range(6)]
    figures = {
        "table_1[profit,total]": actual["profit"],
        "table_6[planned_profit,total]": expected["profit"],
        "appendix_e[opening_reserve,total]": N(duration, margin),
        "table_5[profit_loading,total]": margin * premium,
        "appendix_k[total,opening]": U(duration),
        "appendix_k[total,actual]": closing[0],
        "table_9[closing,value_in_force]": closing[-1],
        "Value['total'].value_variance_from('mortality')": (
            (qe - qa) * expected["stay"] / (1 - qe) * U(duration + 1)
        ),
        "Office.reserve_released_on_death()": qa * V[duration + 1],
    }
    for step, item in enumerate(CHANGES):
        figures[f"table_10[change_{item},total]"] = closing[step + 1] - closing[step]
    return {target: lives * value for target, value in figures.items()}


def test_the_projection_agrees_with_a_separate_calculation(model, tmp_path):
    basis, points = shake(model, 7, 1, tmp_path)
    results = [by_hand(basis, point) for point in points]
    for target in results[0]:
        assert model.value(target) == near(sum(each[target] for each in results)), target


def test_surrender_values_on_scale_leave_only_a_volume_variance(model, tmp_path):
    points = [(40, 10, 4, 100, 1000, 1000, 95)]
    model.set(use_projection=1, model_points=write_points(tmp_path, points))
    volume = model.value("rate_and_volume[surrender,volume]")
    assert volume > 100
    assert model.value("rate_and_volume[surrender,rate]") == near(0)
    paid = model.value("Account['total', 'actual'].surrenders(1)")
    model.set(actual_surrender_value_factor=1.1)
    assert model.value("rate_and_volume[surrender,volume]") == near(volume)
    assert model.value("rate_and_volume[surrender,rate]") == near(-0.1 * paid)


def test_shareholders_close_with_their_new_share_of_the_excess_assets(model):
    model.set(with_profit_closing_share=0.2)
    moved = sum(
        float(value)
        for name in ("with_profit_variances", "with_profit_changes")
        for row in read(name)
        for column, value in row.items()
        if column.endswith("excess_assets")
    )
    closing = model.value("appendix_l_table_9[closing,excess_assets]")
    assert closing == near(0.2 * (241_000 * 1.09 + moved))


@pytest.mark.parametrize("office", ["Office", "WithProfitOffice"])
def test_the_statement_agrees_with_the_embedded_value_and_its_return(model, office):
    model.set(net_assets_rate=0.07, capital_injection=900, in_force_basis_change=-450)
    opening, subtotal, closing = (
        model.value(f"{office}.line('{step}', 'total')")
        for step in ("opening", "subtotal", "closing")
    )
    assert model.value(f"{office}.value_added(1)") == near(closing - opening)
    assert model.value(f"{office}.total_rate_of_return(1)") == near(subtotal / opening - 1)
    with pytest.raises(lifecells.LifecellsError, match="cover one year"):
        model.value(f"{office}.embedded_value(2)")


def test_the_closing_risk_rate_may_be_negative(model):
    model.set(use_projection=1, risk_discount_rate=0)
    closing = sum(
        model.value(f"Projection[{row}, 'actual', 5].vif({int(point['duration']) + 1})")
        for row, point in enumerate(read("model_points"), 1)
    )
    assert model.value("changes_of_basis[new_basis,total]") == near(closing)


def test_a_matured_model_point_is_refused(model, tmp_path):
    points = [(40, 10, 10, 1, 1000, 1000, 95)]
    model.set(use_projection=1, model_points=write_points(tmp_path, points))
    with pytest.raises(LifecellsError, match="has matured"):
        model.table("table_1")


def test_every_table_can_be_filled(model):
    assert all(model.table(table).notna().any(axis=1).all() for table in model.tables)
