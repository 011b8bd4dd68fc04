"""The workbench in headless Chromium."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from lifecells.errors import LifecellsError
from lifecells.loading.project import Project
from lifecells.opening import open_model
from lifecells.portfolio.books.passes import Pass
from lifecells.starters.projects import copy_library
from lifecells.workbench.open_models import OpenModels
from shop_support import shop
from support import edit, program, run

PATIENCE = 120_000  # Milliseconds: only a failing test waits so long.
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET, timeout=PATIENCE)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    context.set_default_timeout(PATIENCE)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda each: "//127.0.0.1:" in each.url or faults.append(each.url))
    yield page
    context.close()
    assert faults == []


@pytest.fixture(scope="module")
def howroyd(browser, tmp_path_factory):
    """The address that the real command prints, and its project. Tests leave no edit unsaved."""
    project = copy_library(tmp_path_factory.mktemp("project")).root
    options = ["--project", project, "--port", "0", "--no-browser"]
    command = [sys.executable, "-m", "lifecells", "serve", "howroyd", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield server.stdout.readline().strip(), project
        server.terminate()


@pytest.fixture
def toy_page(page, serving, open_models):
    page.goto(serving(open_models).address)
    return page


def cell(page, name):
    return page.locator(f'#grid td[data-node="{name}"], #grid td[data-figure="{name}"]').first


def open_sheet(page, title):
    page.locator("#tree").get_by_role("link", name=title).first.click()
    expect(page.locator("h1")).to_contain_text(title)


def select(page, name, node=None):
    cell(page, name).click()
    expect(page.locator("#name-box")).to_have_value(node or name)


def write_formula(page, source):
    page.get_by_role("textbox", name="Formula").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(source)


def press(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name, exact=True).click()


def test_a_reserve_is_traced_to_a_mortality_rate(page, howroyd):
    address, project = howroyd
    page.goto(address)
    open_sheet(page, "Appendix 2, Table 2")
    expect(page.locator("#charts canvas")).to_have_count(2)
    select(page, "appendix_2_table_2[5,reserve]", "Tranche.reserve(5)")
    expect(page.locator("#editor")).to_contain_text("def reserve(t: int)")
    steps = ["reserve(5)", "lcal(5)", "lp(5)", "deaths(5)", "aqd(5)", "qd(5)"]
    for node in [*(f"Policy[40].{each}" for each in steps), "Inputs.mortality_rates(44)"]:
        page.locator(f'#trace [data-node="{node}"]').click()
        expect(page.locator("#name-box")).to_have_value(node)
    rows = (project / "inputs/howroyd/mortality_rates.csv").read_text().splitlines()
    row = next(at for at, line in enumerate(rows, 1) if line.startswith("44,"))
    expect(page.locator("#trace .origin")).to_contain_text(f"mortality_rates.csv, row {row}")
    expect(page.locator("#bar-value")).to_have_text(f"= {float(rows[row - 1].split(',')[1])}")
    press(page, "← Back")
    expect(page.locator("#name-box")).to_have_value("Policy[40].qd(5)")
    press(page, "← Back")
    expect(cell(page, "Policy[40].aqd(5)")).to_contain_class("active")
    expect(cell(page, "Policy[40].qd(5)")).to_contain_class("lit")
    expect(page.locator("#with-values")).to_contain_text("0.00412")
    page.get_by_role("tab", name="All inputs").click()
    expect(page.locator("#trace-list")).to_contain_text("mortality_rates")

    link = page.url
    page.goto("about:blank")
    page.goto(link)
    expect(cell(page, "Policy[40].aqd(5)")).to_contain_class("active")


def test_fund_interest_of_nine_per_cent_gives_the_published_premium(page, howroyd):
    page.goto(howroyd[0])
    rate = cell(page, "Policy[40].premium_rate()")
    expect(rate).to_be_visible()
    old = rate.inner_text()
    open_sheet(page, "Assumptions")
    select(page, "Inputs.fund_interest()")
    page.keyboard.type("9%\n")
    expect(page.locator("#edits")).to_be_visible()
    open_sheet(page, "Table 1")
    page.reload()
    expect(rate).to_have_text("47.04")
    expect(rate).to_have_attribute("data-old", old)
    press(page, "↶ Undo")
    expect(rate).to_have_text(old)
    expect(rate).not_to_contain_class("moved")


def test_a_formula_is_broken_mended_and_saved(page, howroyd):
    address, project = howroyd
    target, file = "Policy[40].final_surplus()", project / "spaces/howroyd/policy.py"
    before = file.read_text()
    page.goto(f"{address}#at={target}")
    expect(cell(page, target)).to_contain_class("active")
    good = cell(page, target).inner_text()
    head = 'def final_surplus() -> float:\n    """Surplus of the last complete calendar year."""\n'
    for body, cause in [("surplus(term()) +", "syntax error"), ("2 * final_surplus()", "circular")]:
        write_formula(page, f"{head}    return {body}")
        press(page, "Apply")
        expect(page.locator("#bar-error")).to_contain_text(cause)
    page.reload()
    expect(page.locator("#bar-error")).to_contain_text("circular")
    expect(page.locator("#editor")).to_contain_text("2 * final_surplus()")
    expect(cell(page, target)).to_have_text(good)

    write_formula(page, f"{head}    return surplus(term() - 1)")
    press(page, "Apply")
    expect(cell(page, target)).to_have_attribute("data-old", good)
    expect(page.locator("#bar-error")).to_be_hidden()
    shown = float(page.locator("#bar-value").inner_text().strip("= ").replace(",", ""))
    press(page, "Save…")
    expect(page.locator("dialog ins")).to_have_text(["+    return surplus(term() - 1)"])
    assert file.read_text() == before
    press(page, "Save", "dialog")
    expect(page.locator("#edits")).to_be_hidden()
    assert file.read_text() == before.replace("surplus(term())", "surplus(term() - 1)")
    printed = run("value", "howroyd", target, "--project", project).out
    assert float(printed) == pytest.approx(shown, rel=1e-9)


def test_the_page_is_refused_without_the_token(page, howroyd):
    bare = howroyd[0].partition("?")[0]
    for address in (bare, f"{bare}?token=wrong", f"{bare}static/main.js"):
        assert page.goto(address).status == 403
        expect(page.locator("body")).to_contain_text("Refused")


def test_keys_move_and_a_range_is_copied_and_pasted(toy_page):
    page = toy_page
    select(page, "Policy[40].lp(1)")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#name-box")).to_have_value("Policy[40].lp(2)")
    for key in ("Shift+ArrowRight", "Shift+ArrowUp", "ControlOrMeta+c"):
        page.keyboard.press(key)
    copied = page.evaluate("navigator.clipboard.readText()").splitlines()
    assert [[*map(float, line.split("\t"))] for line in copied] == [[0.99, 1], [0.99 * 0.98, 1.98]]

    open_sheet(page, "mortality")
    select(page, "Inputs.mortality(41)")
    page.keyboard.type("2\n")
    expect(page.locator("#sheet-error")).to_contain_text("above the highest allowed")
    expect(cell(page, "Inputs.mortality(41)")).to_contain_class("refused")
    page.keyboard.press("ArrowUp")
    page.evaluate("navigator.clipboard.writeText('0.5\\r\\n25%\\r\\n')")
    page.keyboard.press("ControlOrMeta+v")
    expect(cell(page, "Inputs.mortality(42)")).to_have_text("0.25")
    page.keyboard.press("ControlOrMeta+z")
    expect(cell(page, "Inputs.mortality(41)")).to_have_text("0.02")
    page.keyboard.type("0.11\n0.12\n0.13\n")  # Faster than the server answers.
    expect(page.locator("#grid td.input")).to_have_text(["0.01", "0.11", "0.12", "0.13", "0.05"])


def test_a_cell_is_found_changed_everywhere_and_added(toy_page, toy):
    page = toy_page
    expect(page.locator("h1")).to_be_visible()
    page.get_by_label("Search").fill("survivors")
    page.keyboard.press("Enter")
    expect(page.locator("#name-box")).to_have_value("Policy[40].lp(0)")
    page.get_by_label("age", exact=True).fill("41")
    page.keyboard.press("Enter")
    select(page, "Policy[41].lp(1)")
    write_formula(page, "def lp(t):\n    return 1 - ")
    page.keyboard.type("inte")
    page.get_by_role("option", name="interest").click()
    page.keyboard.insert_text("()")
    page.get_by_label("Everywhere").check()
    press(page, "Apply")
    expect(cell(page, "Policy[41].lp(2)")).to_have_text("0.950000")
    press(page, "+ Add cell")
    write_formula(page, "def twice(t):\n    return 2 * t")
    page.keyboard.press("ControlOrMeta+Enter")
    expect(cell(page, "Policy[41].twice(3)")).to_have_text("6")

    edit(toy / "formulas/survival.py", "Survivors.", "Lives.")
    press(page, "Save…")
    press(page, "Load them and keep my edits")
    expect(page.locator("dialog h3")).to_have_count(2)
    press(page, "Save", "dialog")
    expect(page.locator("#edits")).to_be_hidden()
    saved = (toy / "formulas/survival.py").read_text()
    assert "Lives." in saved
    assert "return 1 - interest()" in saved


def test_analyses_and_the_workbook(toy_page):
    page = toy_page
    select(page, "Policy[40].claims(1)")
    press(page, "Goal seek")
    page.get_by_label("Set it to").fill("3")
    page.get_by_label("by changing").fill("sum_assured")
    press(page, "Solve")
    press(page, "Use this value")
    expect(cell(page, "Policy[40].claims(1)")).to_have_text("3.00")
    for name, figure in (("Sensitivity", "3.30000"), ("Walk", "2.00000")):
        press(page, name)
        press(page, "Run")
        expect(page.locator("dialog canvas")).to_be_visible()
        expect(page.locator("dialog table")).to_contain_text(figure)
        press(page, "Close")
    with page.expect_download() as started:
        press(page, "Download workbook")
    assert started.value.suggested_filename == "toy.xlsx"
    assert started.value.path().read_bytes().startswith(b"PK")


def test_users_text_stays_text(page, serving, toy):
    markup = "<img src=x onerror=alert(1)><b>bold</b>"
    edit(toy / "outputs/toy.toml", "Claims by year", markup)
    edit(toy / "outputs/toy.toml", 'id = "lp"', 'id = "lp", label = "=1+1"')
    edit(toy / "formulas/survival.py", "Survivors at the end of year t.", markup)
    page.goto(
        serving(OpenModels(Project(toy), "toy", lambda each: open_model("toy", each))).address
    )
    select(page, "Policy[40].lp(2)")
    for part in ("h1", "#tree", "#bar-description", "#trace-list"):
        expect(page.locator(part)).to_contain_text(markup)
    assert page.locator("img[src=x]").count() == 0
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.press("ControlOrMeta+c")
    assert page.evaluate("navigator.clipboard.readText()").startswith("Year\t'=1+1\tClaims")


def test_a_new_cell_that_another_space_replaces_brings_a_notice(page, serving, toy):
    heavy = "from . import policy\ninherit(policy)\ndef loading(t):\n    return 2\n"
    (toy / "spaces/toy/heavy.py").write_text(heavy)
    page.goto(
        serving(OpenModels(Project(toy), "toy", lambda each: open_model("toy", each))).address
    )
    open_sheet(page, "Policy")
    expect(page.locator("#notices")).to_be_hidden()
    press(page, "+ Add cell")
    write_formula(page, "def loading(t):\n    return 1")
    page.keyboard.press("ControlOrMeta+Enter")
    expect(page.locator("#notices")).to_contain_text("heavy.py, line 3: 'loading' replaces")
    open_sheet(page, "Heavy")
    select(page, "Heavy[40].loading(1)")
    page.get_by_role("textbox", name="Formula").click()
    page.keyboard.press("ControlOrMeta+Home")
    page.keyboard.type("@override \n")
    page.keyboard.press("ControlOrMeta+Enter")
    expect(page.locator("#notices")).to_be_hidden()
    page.reload()
    expect(page.locator("#editor")).to_contain_text("@override")


@pytest.mark.slow
def test_a_total_is_traced_to_a_row_and_runs_again_only_when_it_must(
    page, serving, tmp_path, monkeypatch
):
    passes, run_pass = [], Pass.run
    monkeypatch.setattr(Pass, "run", lambda *given: passes.append(1) or run_pass(*given))
    edit(shop(tmp_path) / "inputs/shop/book.csv", "\nA,", "\nZ,")  # So that no total is cached.
    (tmp_path / "other.csv").write_text("id,product,premium\nA,term,700\n")
    models = OpenModels(Project(tmp_path), "shop", lambda project: open_model("shop", project))
    page.goto(serving(models).address)
    expect(page.locator("#charts canvas")).to_have_count(1)

    def change(name, value, closing):
        page.locator("#name-box").fill(name)
        page.keyboard.press("Enter")
        expect(page.locator("#name-box")).to_have_value(f"Inputs.{name}()")
        page.locator("#input-value").fill(value)
        page.keyboard.press("Enter")
        expect(cell(page, "year[closing,value]")).to_have_text(closing)
        return len(passes)

    before = len(passes)
    assert change("overheads", "40", "40") == before
    assert change("margin", "20%", "140") > before

    select(page, "year[profit,value]", "Office.profit()")
    page.locator("#with-values").get_by_role("button", name="200").click()
    expect(page.locator(".policy-file")).to_contain_text("5 policies in 3 rows")
    expect(page.locator("#formula-place")).to_contain_text("part of a total")
    with pytest.raises(LifecellsError, match="a total in 'profit'"):
        models.sessions["shop"].set_formula("Office", "profit__each", "def profit__each(): ...")
    for node in ["Office.{}.profit__each()", "Policy.{}.profit()", "Inputs.{}.premium()"]:
        node = node.format("given(book('B'))")
        page.locator(f'#trace [data-node="{node}"]').click()
        expect(page.locator("#name-box")).to_have_value(node)
    expect(page.locator("#trace .origin")).to_contain_text("book.csv, row 3")

    open_sheet(page, "The year")
    change("book", "other.csv", "80")
    change("later_margin", "0.4", "80")
    change("overheads", "50", "70")
    press(page, "Save…")
    press(page, "Save", within="dialog[open]")
    expect(page.locator("#edits")).to_be_hidden()
    assert float(run("value", "shop", "Office.closing()", "--project", tmp_path).out) == 70
    assert (tmp_path / "inputs/shop/later.csv").read_text() == "name,value\nmargin,0.4\n"
    (tmp_path / "other.csv").write_text("id,product,premium\nA,term,7000\n")
    assert models.sessions["shop"].disk.changed() == ["other.csv"]
