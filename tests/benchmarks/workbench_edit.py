"""The time from an edit to the refreshed grid of one policy. The aim is under half a second.

    python tests/benchmarks/workbench_edit.py

The clock runs in Chromium, from the key that applies the edit until the new grid is painted.
Nothing is saved. Opening the same grid from cold is the yardstick.
"""

import shutil
import statistics
import sys
import threading
import time

from playwright.sync_api import expect, sync_playwright

from lifecells.loading.project import library
from lifecells.opening import open_model
from lifecells.workbench.open_models import OpenModels
from lifecells.workbench.server import Server

REPEATS = 7
SHEET = "#space=Policy&arg=40&axis=t"
START_CLOCK = """() => {
    window.elapsed = new Promise((resolve, reject) => {
        let start;
        const pressed = (event) => event.key === "Enter" && (start ??= performance.now());
        const stop = () => resolve(performance.now() - start);
        const drawn = () => start && requestAnimationFrame(() => setTimeout(stop));
        addEventListener("keydown", pressed, true);
        new MutationObserver(drawn).observe(document.getElementById("grid"), { childList: true });
        setTimeout(() => reject(new Error(document.getElementById("bar").innerText)), 30000);
    });
}"""


def new_models():
    return OpenModels(library(), "howroyd", lambda project: open_model("howroyd", project))


def cold_seconds():
    start = time.process_time()
    new_models().ask("sheet", {"view": {"space": "Policy"}}).result()
    return time.process_time() - start


def select(page, target):
    page.fill("#name-box", target)
    page.keyboard.press("Enter")
    expect(page.locator("#trace .here")).to_contain_text(target)
    expect(page.locator("#grid")).to_be_focused()


def type_input(page, turn):
    page.fill("#input-value", f"{9 + turn / 10}%")
    return "Enter"


def type_formula(page, turn):
    page.get_by_role("textbox", name="Formula").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(f"def selection(t: int) -> float:\n    return 1 + {turn + 1} / 100")
    return "ControlOrMeta+Enter"


def measure(page, type_edit):
    """Medians of the wall time, and of the processor time of the server's process."""
    walls, works = [], []
    for turn in range(REPEATS):
        page.wait_for_timeout(500)  # For what follows the paint, so that it is not counted next.
        key = type_edit(page, turn)
        page.evaluate(START_CLOCK)
        start = time.process_time()
        page.keyboard.press(key)
        walls.append(page.evaluate("window.elapsed") / 1000)
        works.append(time.process_time() - start)
        assert page.locator("#grid td.moved").count() > 100
    return statistics.median(walls), statistics.median(works)


def main():
    chromium = shutil.which("chromium") or sys.exit("This benchmark needs chromium on the PATH.")
    cold = statistics.median(cold_seconds() for _ in range(3))
    server = Server(new_models(), 0)
    threading.Thread(target=server.run, daemon=True).start()
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(server.address + SHEET)
        expect(page.locator("h1")).to_have_text("Policy[40]")
        print(f"Policy[40] of howroyd, {page.locator('#grid td').count():,} numbers")
        print(f"{'opened from cold':24}{'':21}{cold:5.2f} s of server")
        for name, target, type_edit in [
            ("input fund_interest", "fund_interest", type_input),
            ("formula selection(t)", "Policy[40].selection(2)", type_formula),
        ]:
            select(page, target)
            wall, work = measure(page, type_edit)
            share = f"{work / cold:.0%} of cold"
            print(f"{name:24}{wall:5.2f} s to the paint {work:5.2f} s of server ({share})")


if __name__ == "__main__":
    main()
