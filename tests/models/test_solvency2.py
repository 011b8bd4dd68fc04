import csv
import datetime as dt
import math
from collections import defaultdict

import pytest

from lifecells import LifecellsError, load
from lifecells.loading.project import Project
from models.year_end_loops import Projection
from support import ROOT, run

INPUTS = ROOT / "inputs/solvency2"
RISKS = ["mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe"]
LAPSES = ["lapse_up", "lapse_down", "mass_lapse"]
MATRIX = [
    [1, -0.25, 0.25, 0.25, 0, 0, 0.25],
    [-0.25, 1, 0, 0.25, 0.25, 0.25, 0],
    [0.25, 0, 1, 0.5, 0, 0, 0.25],
    [0.25, 0.25, 0.5, 1, 0.5, 0.5, 0.25],
    [0, 0.25, 0, 0.5, 1, 0, 0],
    [0, 0.25, 0, 0.5, 0, 1, 0.25],
    [0.25, 0, 0.25, 0.25, 0, 0.25, 1],
]
WHOLE_MATRIX = {(a, b): MATRIX[i][j] for i, a in enumerate(RISKS) for j, b in enumerate(RISKS)}
CURVE = {1: 0.02, 2: 0.025, 3: 0.028, 4: 0.03, 5: 0.031}
HEADINGS = "group,run,year,premiums,expenses,claims\n"


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def aggregated(losses):
    capital = {risk: max(losses[risk], 0) for risk in RISKS}
    capital["lapse"] = max(losses[shock] for shock in LAPSES)
    return math.sqrt(sum(each * capital[a] * capital[b] for (a, b), each in WHOLE_MATRIX.items()))


@pytest.fixture(scope="module")
def shared():
    return load("solvency2")


@pytest.fixture
def model(shared):
    with shared._reports.cells.restoring():
        yield shared


@pytest.mark.parametrize(
    ("target", "published", "recomputed"),
    [
        ("summary[scr,value]", 6122.273488, 6122.273027),
        ("projection[5,scr]", 3617.542482, 3617.542116),
        ("summary[risk_margin,value]", 2429.310506, 2429.310526),
        ("projection[5,risk_margin]", 1051.023274, 1051.023302),
    ],
)
def test_lifelibs_first_policy(shared, target, published, recomputed):
    assert shared.value(target) == pytest.approx(published, abs=0.002)
    assert shared.value(target) == pytest.approx(recomputed, abs=5e-7)


def test_all_seven_risks_on_half_the_matrix_and_on_all_of_it(model):
    model.set(capital={(0, risk): 100 * n for n, risk in enumerate(RISKS, 1)})
    assert model.value("Office.SCR(0)") == pytest.approx(1620.185175, abs=5e-7)
    model.set(correlation=WHOLE_MATRIX)
    assert model.value("Office.SCR(0)") == pytest.approx(1620.185175, abs=5e-7)
    shares = [model.value(f"life_module[{risk},allocated]") for risk in RISKS]
    assert sum(shares) == pytest.approx(1620.185175, abs=5e-7)


def test_a_tapered_margin_on_a_curve_with_a_run_off(model):
    driver = [50, 45, 30, 20, 5]
    model.set(capital={(0, "longevity"): 1000}, run_off=dict(enumerate(driver)))
    model.set(risk_free_curve=CURVE, cost_of_capital=0.0475, taper=0.8, taper_floor=0.6)
    v = [1] + [(1 + rate) ** -term for term, rate in CURVE.items()]
    for t in (0, 2):
        costs = [max(0.8 ** (s - t), 0.6) * 20 * driver[s] * v[s + 1] for s in range(t, 5)]
        assert model.value(f"Office.risk_margin({t})") == pytest.approx(0.0475 * sum(costs) / v[t])


def test_typed_cash_flows_against_plain_loops(model):
    path = INPUTS / "sample_cash_flows.csv"
    model.set(capital="none", cash_flows=str(path), risk_free_curve=CURVE)
    v = [1] + [(1 + rate) ** -term for term, rate in CURVE.items()]
    values, outgo, losses = defaultdict(float), defaultdict(float), defaultdict(float)
    for row in rows_of(path):
        t = int(row["year"])
        paid = float(row["expenses"]) * v[t - 1] + float(row["claims"]) * v[t]
        values[row["group"], row["run"]] += paid - float(row["premiums"]) * v[t - 1]
        outgo[t] += paid * (row["run"] == "base")
    for (group, shock), value in values.items():
        losses[shock] += max(value - values[group, "base"], 0)
    assert values["annuity", "mortality"] < values["annuity", "base"]  # A gain that must not count.
    scr, bel = aggregated(losses), values["term", "base"] + values["annuity", "base"]
    left = [sum(outgo[s] for s in range(t + 1, 6)) / v[t] for t in range(5)]
    margin = 0.06 * sum(scr * left[t] / left[0] * v[t + 1] for t in range(5))
    assert model.value("Office.SCR(0)") == pytest.approx(scr)
    assert model.value("Office.best_estimate()") == pytest.approx(bel)
    assert model.value("Office.technical_provisions()") == pytest.approx(bel + margin)


def test_expense_gains_offset_and_the_worst_lapse_shock_is_chosen_on_totals(model, tmp_path):
    claims = {"a": (100, 130, 150, 100), "b": (100, 90, 80, 140)}
    runs = ("base", "expense", "lapse_up", "mass_lapse")
    lines = [f"{g},{r},0,0,0,{x}\n" for g in claims for r, x in zip(runs, claims[g], strict=True)]
    (tmp_path / "flows.csv").write_text(HEADINGS + "".join(lines))
    model.set(capital="none", cash_flows=str(tmp_path / "flows.csv"))
    assert [model.value(f"life_module[{risk},capital]") for risk in ("expense", "lapse")] == [
        20,
        50,
    ]


@pytest.mark.parametrize(
    ("inputs", "flows", "cause"),
    [
        ({"capital": {(0, "mortallity"): 1}}, "", "neither a life risk"),
        ({"capital": {(0, "lapse"): 1, (1, "lapse"): 1, (0, "expense"): 1}}, "", "capital"),
        ({"capital": "none"}, "", "give capital"),
        ({"run_off": {0: 1, 1: 0.5}}, "", "time 0 only"),
        ({"correlation": WHOLE_MATRIX | {("lapse", "expense"): 0.4}}, "", "twice"),
        ({}, "a,base,1,0,0,1\na,expense,1,0,0,2\n", "capital=none"),
        ({"capital": "none"}, "a,base,1,0,0,1\na,laps_up,1,0,0,2\n", "must be base"),
        ({"capital": "none"}, "a,base,1,0,0,1\nb,expense,1,0,0,2\n", "no run named base"),
        ({"capital": "none"}, "a,base,1,0,0,1\na,base,2,0,0,1\na,expense,1,0,0,2\n", "ends before"),
    ],
)
def test_inconsistent_inputs_are_refused(model, tmp_path, inputs, flows, cause):
    (tmp_path / "flows.csv").write_text(HEADINGS + flows)
    model.set(**inputs, **({"cash_flows": str(tmp_path / "flows.csv")} if flows else {}))
    with pytest.raises(LifecellsError, match=cause):
        model.value("Office.risk_margin(0)")


@pytest.mark.slow
def test_a_copy_has_the_product_and_no_second_model(tmp_path):
    assert run("new", tmp_path, "--from", "solvency2", "--name", "mine").code == 0
    assert Project(tmp_path).models() == ["mine"]
    assert "mine: 4 of 4" in run("check", "--project", tmp_path).out


def best_estimate(each, start, q, w, cost):
    """Forwards from month `start`, on yearly rates and expenses that are functions of the month."""
    total, weight = 0, 1
    for m in range(start + 1, each.last + 1):
        dies, lapses = (1 - (1 - min(rate(m), 1)) ** (1 / 12) for rate in (q, w))
        total += weight * (cost(m) - each.premium[m])
        weight /= each.growth[m]
        total += weight * each.claims(m, dies, lapses)
        weight *= (1 - dies) * (1 - lapses)
    return total


def policy_losses(each, start):
    """Each shock is projected afresh from its own date."""
    q, w = ({m: 1 - (1 - x) ** 12 for m, x in rates.items()}.get for rates in (each.q, each.w))
    faster = (1.01 + each.b.expense_inflation) / (1 + each.b.expense_inflation)
    shocks = {
        "mortality": {"q": lambda m: 1.15 * q(m)},
        "longevity": {"q": lambda m: 0.8 * q(m)},
        "catastrophe": {"q": lambda m: q(m) + 0.0015 * (m <= start + 12)},
        "lapse_up": {"w": lambda m: 1.5 * w(m)},
        "lapse_down": {"w": lambda m: max(0.5 * w(m), w(m) - 0.2)},
        "expense": {"cost": lambda m: 1.1 * each.cost[m] * faster ** ((m - start + 11) // 12)},
    }
    basis = {"q": q, "w": w, "cost": each.cost.get}
    base = best_estimate(each, start, **basis)
    rises = {name: best_estimate(each, start, **basis | one) - base for name, one in shocks.items()}
    surrender = each.b.surrender_share * each.V[start] * (each.p.product == "endowment")
    return rises | {"mass_lapse": 0.4 * (surrender - base)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [{}, {"expense_inflation": 0.03, "lapse_factor": 6, "surrender_share": 1, "risk_free_rate": 0}],
)
def test_the_book_of_year_end_against_plain_loops(changes, caplog):
    model = load("solvency2", inputs=INPUTS / "year_end.csv")
    model.set(**changes)
    given = {row["name"]: row["value"] for row in rows_of(INPUTS / "year_end.csv")}
    basis = {name: float(x) for name, x in given.items() if x.replace(".", "").isdigit()} | changes
    rates = rows_of(INPUTS / given["mortality"])
    basis["mortality"] = {(row["sex"], int(row["age"])): float(row["mortality"]) for row in rates}
    rates = rows_of(INPUTS / given["lapse_rate"])
    basis["lapse_rate"] = {int(row["year"]): float(row["lapse_rate"]) for row in rates}
    basis |= {"earned_rate": basis["risk_free_rate"], "risk_discount_rate": 0}
    bel, losses = 0, defaultdict(lambda: defaultdict(float))
    for row in rows_of(INPUTS / given["book"]):
        row |= {name: dt.date.fromisoformat(row[name]) for name in ("date_of_birth", "issue_date")}
        row |= {name: float(row[name]) for name in ("sum_assured", "annual_premium", "count")}
        each = Projection(row | {"term": int(row["term"])}, basis, dt.date(2025, 12, 31))
        bel += each.values(each.end)["bel"]
        for m, alive, _, _ in each.future(each.end):
            t, month = divmod(m - 1 - each.end, 12)
            for shock, rise in policy_losses(each, m - 1).items() if month == 0 else ():
                losses[t][shock] += each.p.count * alive * max(rise, 0)
    costs = [0.06 * aggregated(losses[t]) / (1 + basis["earned_rate"]) ** (t + 1) for t in losses]
    assert model.value("Office.technical_provisions()") == pytest.approx(bel + sum(costs), rel=1e-9)
    assert model.value("Office.best_estimate()") == pytest.approx(bel, rel=1e-9)
    assert model.value("Office.last_time()") == max(losses)
    for t, by_shock in losses.items():
        for shock, loss in by_shock.items():
            found = model.value(f"Office.loss('{shock}', {t})")
            assert found == pytest.approx(loss, rel=1e-8, abs=1e-6), (shock, t)
    assert "modelx instead" not in caplog.text
