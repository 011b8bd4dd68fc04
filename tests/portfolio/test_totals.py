"""Totals over policy files as cells, on a product small enough to work out by hand."""

import json

import openpyxl
import pandas as pd
import pytest

from lifecells import LifecellsError, load
from lifecells.portfolio.books import passes
from lifecells.portfolio.compiler.kernel import Kernel
from support import edit, run, write_files

POLICY = """
    from lifecells import Input

    product = Input("Product", choices=("a", "b"))
    age = Input("Age", whole=True)
    amount = Input("Amount", low=0)
    count = Input("Policies", low=0)
    rate = Input("Interest", unit="rate", low=0, high=1)
    q = Input("Mortality", by="age", kind="mortality")

    def cost(t): return amount() * q(age() + t) / (1 + rate()) ** t

    def value(): return sum(cost(t) for t in range(2))
    """
OFFICE = """
    from lifecells import Input, Space

    Office = Space()

    book = Input("Extract", policies="Policy")
    later = Input("Changes", changes=True)
    floor = Input("Least held")
    q = Input("Mortality", by="age", kind="mortality")
    rate = Input("Interest", unit="rate", low=0, high=1)

    def value(product: str) -> float:
        return sum(p.count() * p.value() for p in book() if p.product() == product)

    def products(): return sorted({p.product() for p in book()})

    def held(): return sum(max(value(each), floor()) for each in products())

    def cost(t: int): return sum(p.count() * p.cost(t) for p in book())

    def share(): return cost(0) / (cost(0) + cost(1))

    def dearer(): return Office.given(q=1.5 * q, rate=rate() + 0.01).value("a")

    def closing(k): return sum(p.count() * p.given(later()[:k]).value() for p in book())

    def worst():
        return sum(p.count() * max(p.given(q=2 * q).value() - p.value(), 5) for p in book())

    def above_mean():
        return sum(p.count() for p in book() if p.amount() > mean())

    def mean(): return sum(p.count() * p.amount() for p in book()) / sum(p.count() for p in book())

    def flows(): return sum(p.count() * p.cost(t) * weight(t) for p in book() for t in range(2))

    def weight(t): return 1 + t * floor()

    def rows(): return sum(1 for p in book())
    """
ASSUMPTIONS = "name,value\nbook,book.csv\nlater,later.csv\nfloor,50\nrate,5%\n"
ROWS = [("A1", "a", 40, 1000, 2), ("A2", "a", 41, 5000, 1), ("B1", "b", 40, 300, 4)]
HEADINGS = ["id", "product", "age", "amount", "count"]
Q = {40: 0.01, 41: 0.02, 42: 0.04}


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [HEADINGS, *rows])


def worth(row, factor=1, rate=0.05):
    _, _, age, amount, count = row
    return count * amount * factor * (Q[age] + Q[age + 1] / (1 + rate))


def value_of(product, rows=ROWS, **basis):
    return sum(worth(row, **basis) for row in rows if row[1] == product)


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFECELLS_KEEP_TOTALS", "0")
    files = {
        "spaces/toy/policy.py": POLICY,
        "spaces/toy/office.py": OFFICE,
        "inputs/toy/assumptions.csv": ASSUMPTIONS,
        "inputs/toy/q.csv": "age,q\n" + "".join(f"{age},{q}\n" for age, q in Q.items()),
        "inputs/toy/later.csv": "name,value\nrate,2%\nq*=,3\n",
        "inputs/toy/book.csv": as_csv(ROWS),
        "outputs/toy.toml": """
            [tables.summary]
            cell = "Office.{row}()"
            rows = ["share", { id = "a", cell = "Office.value('a')" }, "dearer"]
            """,
    }
    monkeypatch.chdir(write_files(tmp_path, files))
    return tmp_path


@pytest.fixture
def runs(monkeypatch):
    """The number of totals in each pass that is made."""
    made, run_pass = [], passes.Pass.run

    def counted(self, pool):
        made.append(len(self.plan.values))
        return run_pass(self, pool)

    monkeypatch.setattr(passes.Pass, "run", counted)
    return made


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("Office.value(a)", value_of("a")),
        ("Office.value(c)", 0),
        ("held()", value_of("a") + 50),
        ("dearer()", value_of("a", factor=1.5, rate=0.06)),
        ("Office.given(rate=0.1).dearer()", value_of("a", factor=1.5, rate=0.11)),
        ("closing(1)", sum(worth(row, rate=0.02) for row in ROWS)),
        ("worst()", sum(max(worth(row), 5 * row[4]) for row in ROWS)),
        ("above_mean()", 1),
        ("flows()", sum(n * x * (Q[age] + 51 * Q[age + 1] / 1.05) for _, _, age, x, n in ROWS)),
    ],
)
def test_a_formula_uses_totals_on_any_rerun(project, target, expected):
    assert load("toy").value(target) == pytest.approx(expected)


def test_a_request_makes_one_pass_for_each_basis_and_none_for_an_edit_above(project, runs):
    model = load("toy")
    model.table("summary")
    assert runs == [1, 3]
    model.value("held()")
    model.set(floor=1000)
    assert (model.value("held()"), runs[2:]) == (2000, [1])
    model.set({"q[41]": 0.5})
    assert model.value("summary[a]") > value_of("a")
    model.set({"q[41]": 0.02})
    assert (model.value("summary[a]"), runs[3:]) == (pytest.approx(value_of("a")), [1])


def test_a_test_of_one_total_neither_hides_the_others_nor_is_guessed(project, runs):
    formulas = """cost(0) + guarded() + cost(1)

def guarded(): return cost(9) if value("a") < 0 else 0"""
    edit(project / "spaces/toy/office.py", "sum(1 for p in book())", formulas)
    assert load("toy").value("rows()") == pytest.approx(value_of("a") + value_of("b"))
    assert runs == [3]


@pytest.mark.slow
def test_totals_are_kept_between_commands_by_their_content(project, runs, monkeypatch):
    monkeypatch.delenv("LIFECELLS_KEEP_TOTALS")
    monkeypatch.setattr("lifecells.portfolio.books.store.cache_folder", lambda: project / "cache")

    def value(*options):
        done = run("value", "toy", "held()", *options)
        assert "the inputs are product, age, amount, count" in done.err
        return float(done.out)

    assert value() == pytest.approx(value_of("a") + 50)
    assert (value("--set", "floor=0"), len(runs)) == (
        pytest.approx(value_of("a") + value_of("b")),
        1,
    )
    edit(project / "inputs/toy/book.csv", "5000", "6000")
    assert value() == pytest.approx(value_of("a") + worth(("", "", 41, 1000, 1)) + 50)
    edit(project / "inputs/toy/book.csv", "6000", "5000")
    edit(project / "spaces/toy/policy.py", "return amount()", "return 2 * amount()")
    assert value() == pytest.approx(2 * (value_of("a") + value_of("b")))
    (project / "cache/totals.sqlite").write_text("damaged")
    assert value() == pytest.approx(2 * (value_of("a") + value_of("b")))


def test_a_total_is_the_same_to_the_digit_in_any_company_and_on_any_threads(project, monkeypatch):
    rows = [(f"P{n}", "ab"[n % 2], 40 + n % 2, 1000 / (n + 1), n % 3) for n in range(2300)]
    (project / "inputs/toy/book.csv").write_text(as_csv(rows))
    alone = load("toy", threads=1).value("summary[a]")
    monkeypatch.setattr(passes, "MOST_FIGURES", 1500)
    assert load("toy", threads=3).table("summary").loc["a", "value"] == alone
    assert alone == pytest.approx(value_of("a", rows))


def test_python_may_give_a_frame(project):
    frame = pd.DataFrame(ROWS[:1], columns=HEADINGS).set_index("id")
    model = load("toy", inputs={"book": frame})
    frame["amount"] = -1
    assert model.value("summary[a]") == pytest.approx(worth(ROWS[0]))
    model.set(book=frame)
    with pytest.raises(LifecellsError, match="DataFrame for book, row 1, column 'amount'"):
        model.value("summary[a]")


def test_the_analyses_work_on_totals(project):
    model = load("toy")
    assert model.seek("summary[a]", to=value_of("a", rate=0.2), by="rate").value == pytest.approx(
        0.2
    )
    shocked = run("sensitivity", "toy", "summary[a]", "--format", "csv").out
    assert {line.split(",")[0] for line in shocked.splitlines()[1:]} == {"q", "rate", "book"}
    (project / "other.csv").write_text(as_csv(ROWS[1:]))
    (project / "next.csv").write_text("name,value\nbook,other.csv\nrate,0\n")
    closing = run("walk", "toy", "summary[a]", "--to", "next.csv").out
    assert f"{worth(ROWS[1], rate=0):,.2f}" in closing.partition("closing")[2]


def test_a_trace_goes_to_the_groups_the_largest_policies_and_a_row(project):
    text = " ".join(run("trace", "toy", "Office.cost(0)").out.split())
    for part in (
        "book = 132 (7 policies in 3 rows) inputs/toy/book.csv",
        "product a = 120",
        "policy A2 = 100 inputs/toy/book.csv:3",
        "amount() = 5000 inputs/toy/book.csv:3",
        "rate() = 0.05 inputs/toy/assumptions.csv:5",
    ):
        assert part in text
    assert "amount() = 300 inputs/toy/book.csv:4" in " ".join(
        repr(load("toy").trace("share()", policy="B1")).split()
    )
    assert "has a policy 'B9'" in run("trace", "toy", "share()", "--policy", "B9").err
    assert load("toy").value("Policy.given(book(B1)).value()") == pytest.approx(worth(ROWS[2]) / 4)
    assert set(load("toy").trace("q(42)", dependents=True).figures) >= {"summary[a,value]"}


def test_a_workbook_marks_its_totals_and_freezes_what_is_behind_them(project):
    done = run("build", "toy", "--target", "held()", "--target", "dearer()")
    assert "0 untranslated, 4 totals of policies as values; frozen: book, rate, q" in done.err
    rows = list(openpyxl.load_workbook("outputs/toy.xlsx")["Policy files"].values)
    facts = {item: value for _, item, value in rows[4:]}
    assert (facts["File"], facts["Policies"], len(facts["SHA-256"])) == (
        "inputs/toy/book.csv",
        7,
        64,
    )


def test_a_bad_row_fails_the_run_or_leaves_every_total(project):
    (project / "inputs/toy/book.csv").write_text(as_csv([*ROWS, ("A3", "a", 42, 10, 1)]))
    done = run("table", "toy")
    assert done.code == 2
    assert "book.csv, row 5 (policy A3): the cell 'cost' reads q(43), which is outside" in done.err
    model = load("toy", skip_bad=True)
    assert model.value("Office.cost(0)") == pytest.approx(132.4)
    assert model.value("summary[a]") == pytest.approx(value_of("a"))
    assert model.value("Office.cost(0)") == pytest.approx(132)
    done = run("table", "toy", "--skip-bad", "--record", "record.json")
    assert "1 row left out of every total" in done.err
    record = json.loads((project / "record.json").read_text())
    assert "policy A3" in record["policy_files"]["book"]["left_out"][0]


@pytest.mark.slow
def test_headings_are_mapped_and_a_count_weights_unless_the_model_reads_it(project):
    assert (
        "Office.rows does not read 'count', and so is added up once"
        in run("value", "toy", "rows()").err
    )
    edit(project / "inputs/toy/book.csv", "amount,count", "SUM,INIT_POLS_IF")
    edit(project / "inputs/toy/assumptions.csv", "floor", "count,1\nfloor")
    assert "has no column 'amount'" in run("value", "toy", "summary[a]").err
    done = run("value", "toy", "summary[a]", "--column", "amount=SUM")
    assert float(done.out) == pytest.approx(value_of("a"))


def test_what_does_not_compile_runs_on_modelx(project):
    edit(project / "spaces/toy/policy.py", "return amount() *", "return float(str(amount())) *")
    done = run("value", "toy", "summary[a]")
    assert "cannot be compiled" in done.err
    assert float(done.out) == pytest.approx(value_of("a"))


def test_a_difference_from_modelx_fails_the_check(project, monkeypatch):
    project_rows = Kernel.project

    def wrongly(*arguments):
        found = project_rows(*arguments)
        found.values *= 1.001
        return found

    monkeypatch.setattr(Kernel, "project", wrongly)
    done = run("value", "toy", "summary[a]")
    assert (done.code, done.out) == (1, "")
    assert "the check against modelx failed" in done.err
    done = run("value", "toy", "summary[a]", "--no-compile")
    assert float(done.out) == pytest.approx(value_of("a"))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("max(p.age() for p in book())", "is a file of policies, which a formula can only add up"),
        ("sum(p.valeu() for p in book())", "Policy has no cell 'valeu'. Did you mean 'value'?"),
        ("sum(p.product() for p in book())", "is not a finite number"),
        ("sum(value(p.product()) for p in book())", "is read for each policy of another"),
        ("sorted({p.value() for p in book()})", "only an input's values can be listed"),
        ("Office.given(amount=1).value('a')", "each policy of inputs/toy/book.csv has its own"),
        ("Office.given(book='x').value('a')", "a rerun cannot change 'book'"),
    ],
)
def test_what_a_total_cannot_say_is_refused(project, formula, message):
    edit(project / "spaces/toy/office.py", "sum(1 for p in book())", formula)
    done = run("value", "toy", "rows()")
    assert done.code == 2
    assert message in done.err


def test_a_missing_file_is_named(project):
    assert "there is no file" in run("value", "toy", "rows()", "--set", "book=lost.csv").err
