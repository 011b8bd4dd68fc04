"""The library's reference page, which running this file writes; and the search by word."""

from pathlib import Path

from lifecells.catalogue import reference_page
from lifecells.loading.project import library

PAGE = Path(__file__).resolve().parents[1] / "docs/library.md"


def test_the_reference_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == reference_page(library()), f"Run {__file__}"


def test_the_library_is_searched_by_word(toy):
    from support import run

    found = run("list", "--search", "Net premium RESERVES", "--project", toy).out
    assert "formulas.reserves.net_premium" in found
    assert "net_premium_reserve(t)" in found
    assert "lp(t)" not in found
    assert "formulas.survival" in run("list", "--search", "survivors", "--project", toy).out
    assert run("list", "--search", "zebra").code == 2


if __name__ == "__main__":
    PAGE.write_text(reference_page(library()), encoding="utf-8", newline="\n")
