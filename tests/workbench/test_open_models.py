"""What the page is given: sheets, formulas with their values, traces and analyses."""

import base64
import io
import threading
import time

import openpyxl
import pytest

from lifecells.errors import LifecellsError
from lifecells.loading.project import Project, library
from lifecells.opening import open_model
from lifecells.workbench import worker
from lifecells.workbench.open_models import OpenModels
from support import TOY_COST, lifelib_model, write_files

ACCOUNT, POLICY = {"table": "account"}, {"space": "Policy"}


def ask(open_models, call, /, **arguments):
    return open_models.ask(call, arguments).result(120)


def column(sheet, label, field="text"):
    at = [each["label"] for each in sheet["columns"]].index(label)
    return {row["label"]: row["cells"][at].get(field) for row in sheet["rows"]}


def worked(open_models, at):
    pieces = ask(open_models, "details", at=at)["values"]
    return "".join(f"~{each['text']}~" if "skipped" in each else each["text"] for each in pieces)


def set_formula(open_models, at, source, view=POLICY):
    return ask(open_models, "set_formula", at=at, source=source, everywhere=False, view=view)


def test_a_table_has_the_workbooks_formats_and_charts(open_models):
    sheet = ask(open_models, "sheet", view=ACCOUNT)
    assert column(sheet, "Lp") == {"1": "0.9900", "2": "0.9702", "3": "0.9411"}
    (series,) = sheet["charts"][0]["series"]
    assert [each["value"] for each in series["cells"]] == pytest.approx([1, 1.98, 2.9106])


def test_a_space_has_the_rows_that_it_uses_and_any_that_are_asked_for(open_models):
    for _ in range(2):  # Its own values must not widen it.
        sheet = ask(open_models, "sheet", view=POLICY | {"args": ["41"]})
        assert column(sheet, "q") == {"0": "", "1": "0.020000", "2": "0.030000", "3": "0.040000"}
    longer = ask(open_models, "sheet", view=POLICY | {"args": ["41"], "from": "4", "to": "5"})
    assert column(longer, "q") == {"4": "0.050000", "5": "n/a"}
    single = ask(open_models, "sheet", view=POLICY, at="Policy[40].cost()")
    assert column(single, "Value", "value")["cost"] == pytest.approx(TOY_COST)


def test_only_the_sheet_on_screen_is_calculated(open_models):
    ask(open_models, "sheet", view=ACCOUNT)
    assert list(open_models.sessions["toy"].cells.top_space("Policy").itemspaces) == [40]


def test_figures_that_moved_show_their_old_values_even_if_never_seen(open_models):
    ask(open_models, "set_inputs", values={"mortality[42]": "0.06"})
    assert not ask(open_models, "sheet", view=ACCOUNT)["compared"]
    sheet = ask(open_models, "sheet", view=ACCOUNT, compare=True)
    assert column(sheet, "Claims", "old") == {"1": None, "2": None, "3": "2.91"}
    assert column(sheet, "Claims")["3"] == "5.82"


def test_a_formula_is_shown_with_its_values(open_models):
    assert worked(open_models, "account[2,claims]") == "return 100000 * 0.99 * 0.02"
    assert (
        worked(open_models, "Policy[40].lp(2)")
        == "if 2 == 0:\n    ~return 1.0~\nreturn 0.99 * (1 - 0.02)"
    )
    terms = [f"{claims} / (1 + 0.05) ** {t}" for t, claims in enumerate((1000, 1980, 2910.6), 1)]
    assert worked(open_models, "Policy[40].cost()") == f"return sum({', '.join(terms)})"
    source = 'def q(t):\n    "é"\n    x = -age  # é\n    return max(x, 0.5) if t else mortality(0)'
    set_formula(open_models, "Policy[40].q(1)", source)
    assert worked(open_models, "Policy[40].q(1)") == (
        "x = -40  # é\nreturn max((-40), 0.5) if 1 else ~mortality(0)~"
    )


def test_a_trace_goes_both_ways(open_models):
    (rate,) = ask(open_models, "details", at="Policy[40].q(2)")["precedents"]
    assert rate["entry"]["place"] == "inputs/toy/mortality.csv, row 3"
    groups = ask(open_models, "inputs", at="account[2,claims]")["groups"]
    assert [(each["name"], each["count"]) for each in groups] == [
        ("mortality", 2),
        ("sum_assured", 1),
    ]
    found = ask(open_models, "dependents", at=rate["node"], everything=True)
    assert {each["node"] for each in found["items"]} == {"Policy[40].q(2)", "Policy[41].q(1)"}
    assert [each["count"] for each in found["tables"]] == [4, 2]


def test_an_edit_that_breaks_another_figure_on_screen_is_refused(open_models):
    with pytest.raises(LifecellsError, match=r"division by zero in Policy\[40\].claims\(3\)"):
        set_formula(
            open_models, "account[1,claims]", "def claims(t):\n    return 1 / (t - 3)", ACCOUNT
        )
    assert column(ask(open_models, "sheet", view=ACCOUNT), "Claims")["3"] == "2.91"


def test_a_formula_cannot_end_the_workbench(open_models):
    with pytest.raises(LifecellsError, match="end the program"):
        set_formula(open_models, "Policy[40].q(1)", "def q(t):\n    raise SystemExit")
    assert ask(open_models, "details", at="Policy[40].q(1)")["value"] == 0.01


def test_a_model_that_fails_can_be_mended(open_models):
    ask(open_models, "set_inputs", values={"term": "6"})
    assert (
        "outside the table" in column(ask(open_models, "sheet", view=ACCOUNT), "Lp", "error")["6"]
    )
    set_formula(
        open_models, "Policy[40].q(6)", "def q(t):\n    return mortality(min(age + t - 1, 44))"
    )
    assert not any(column(ask(open_models, "sheet", view=ACCOUNT), "Lp", "error").values())


def test_a_new_cell_must_work_somewhere(open_models):
    with pytest.raises(LifecellsError, match="circular"):
        ask(open_models, "add_cell", source="def deaths(t):\n    return deaths(t)", view=POLICY)
    added = ask(
        open_models, "add_cell", source="def deaths(t):\n    return lp(t - 1) - lp(t)", view=POLICY
    )
    assert added["at"] == "Policy[40].deaths(1)"
    assert column(ask(open_models, "sheet", view=POLICY, compare=True), "deaths", "old")["2"] == ""


def test_a_formula_that_never_ends_can_be_stopped(open_models, tmp_path, monkeypatch):
    monkeypatch.setattr(worker, "PATIENCE", 0.01)
    ask(open_models, "set_inputs", values={"sum_assured": "200000"})
    sign = tmp_path / "started"
    source = f"def cost():\n    open({str(sign)!r}, 'w').close()\n    while True:\n        pass"
    edit = {"at": "Policy[40].cost()", "source": source, "everywhere": False, "view": POLICY}
    running = open_models.ask("set_formula", edit)
    while not (sign.exists() or running.done()):
        time.sleep(0.01)
    open_models.worker.stop()
    assert isinstance(running.exception(120), worker.Stopped)
    assert ask(open_models, "details", at="Policy[40].cost()")["value"] == pytest.approx(
        2 * TOY_COST
    )


def test_a_sheet_gives_way_to_a_newer_request(open_models):
    gate = threading.Event()
    open_models.worker.submit(gate.wait)
    first, second = (
        open_models.ask("sheet", {"view": ACCOUNT}),
        open_models.ask("sheet", {"view": POLICY}),
    )
    retried = open_models.ask("sheet", {"view": ACCOUNT, "again": True})
    gate.set()
    assert isinstance(first.exception(120), worker.Yielded)
    assert second.result(120)["title"] == "Policy[40]"
    assert retried.result(120)["title"] == "Claims by year"


def test_analyses_leave_the_edits_as_they_were(open_models):
    target = "costs[40,value]"
    ask(open_models, "set_inputs", values={"sum_assured": "200000", "interest": "0"})
    total = 2 * (1000 + 1980 + 2910.6)
    solved = ask(open_models, "seek", target=target, to=str(total / 4), by="sum_assured")
    assert float(solved["changes"]["sum_assured"]) == pytest.approx(50000)
    (bar,) = ask(open_models, "sensitivity", target=target, by=["sum_assured"], shock="10%")["bars"]
    assert (bar["down"], bar["up"]) == pytest.approx((0.9 * total, 1.1 * total))
    walked = ask(open_models, "walk", target=target, order_free=False)
    assert (walked["start"], walked["end"]) == pytest.approx((TOY_COST, total))
    file = {"name": "mine.csv", "content": base64.b64encode(b"name,value\nterm,1\n").decode()}
    assert ask(open_models, "walk", target=target, order_free=False, file=file)["end"] == 2000
    file["content"] = base64.b64encode(b"name,value\nterm,x\n").decode()
    with pytest.raises(LifecellsError, match=r"^mine\.csv, row 2"):
        ask(open_models, "walk", target=target, order_free=False, file=file)
    assert ask(open_models, "details", at=target)["value"] == pytest.approx(total)


def test_a_goal_seek_on_a_whole_table_gives_all_its_entries(open_models):
    solved = ask(open_models, "seek", target="Policy[40].claims(1)", to="500", by="mortality")
    ask(open_models, "set_inputs", values=solved["changes"])
    assert ask(open_models, "details", at="mortality[44]")["value"] == pytest.approx(0.025)


def test_the_workbook_has_the_unsaved_edits(open_models):
    set_formula(open_models, "Policy[40].claims(1)", "def claims(t):\n    return 7 * sum_assured()")
    book = openpyxl.load_workbook(io.BytesIO(ask(open_models, "workbook")), data_only=True)
    ((sheet, cells),) = book.defined_names["account"].destinations
    assert book[sheet][cells][0][1].value == 700


def test_the_library_is_copied_out_with_the_edits(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    open_models = OpenModels(library(), "howroyd", lambda project: open_model("howroyd", project))
    assert ask(open_models, "set_inputs", values={"fund_interest": "9%"})["status"]["readOnly"]
    for name in ("../out", str(tmp_path / "out"), ""):
        with pytest.raises(LifecellsError, match="plain name"):
            ask(open_models, "copy_out", name=name)
    ask(open_models, "copy_out", name="mine")
    ask(open_models, "save", digest=ask(open_models, "plan_save")["digest"])
    assert open_model("howroyd", tmp_path / "mine").cells.basis.value("fund_interest") == 0.09
    assert open_model("howroyd", library()).cells.basis.value("fund_interest") == 0.08


def test_the_page_opens_only_the_projects_own_models(toy, open_models):
    with pytest.raises(LifecellsError, match="there is no model"):
        ask(open_models, "contents", model=str(lifelib_model("basiclife/BasicTerm_S")))
    write_files(toy, {"spaces/second/one.py": "def one():\n    return 1\n"})
    assert ask(open_models, "contents", model="second")["models"] == ["second", "toy"]


def test_a_lifelib_model_is_browsed_and_traced(toy):
    folder = str(lifelib_model("basiclife/BasicTerm_S"))
    open_models = OpenModels(Project(toy), folder, lambda project: open_model(folder, project))
    sheet = ask(open_models, "sheet", view={"space": "Projection", "args": ["2"]})
    assert (sheet["title"], sheet["range"]) == ("Projection[2]", [0, 240])
    assert worked(open_models, "Projection[2].pols_death(0)").startswith("return 1 * ")
    behind = ask(open_models, "inputs", at="Projection[2].claims(5)")["groups"]
    table = next(each for each in behind if each["name"] == "mort_table")["items"][0]["node"]
    assert "Age" in ask(open_models, "details", at=table)["contents"]
    for each in ask(open_models, "contents")["inputs"]:
        assert ask(open_models, "sheet", view={"input": each["name"]})["rows"]
    with pytest.raises(LifecellsError, match="not edited"):
        set_formula(
            open_models, "Projection[2].claims(5)", "def claims(t):\n    return 0", sheet["view"]
        )
