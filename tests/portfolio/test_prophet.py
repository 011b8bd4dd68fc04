"""Prophet's model point files."""

import pytest

from lifecells.portfolio.policies import batches
from portfolio_support import book_refusal, book_totals

PROPHET = """OUTPUT_FORMAT, example
NUMLINES, 2
VARIABLE_TYPES,T1,I,T4,I,I,N
!,SPCODE,ID,AGE,TERM,SUM_ASSURED
*,1,"P1",47,10,1000
*,1,"P2",29,20,2000
##END##
"""
NATIVE = """VARIABLE_TYPES,T1,I,I,I,N,N
!,SPCODE,AGE_AT_ENTRY,POL_TERM_Y,SUM_ASSURED,INIT_POLS_IF
*,1,47,10,1000,3
*,1,29,20,2000,5
##END##
"""
NATIVE_NAMES = "--column age=AGE_AT_ENTRY --column term=POL_TERM_Y"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("\n", "\r\n"),
        (",", ", "),
        ("!", "!1"),
        ("!", "&"),
        ('"P1"', '"P,1 ""a"""'),
        ("##END##\n", ""),
        ("##END##\n", "\n##END##,,,,,\nWritten at 10:30, by, a, b, c, d, e, f\n\x1a"),
        ("OUTPUT_FORMAT, example", "Term business\n\nOUTPUT_FORMAT,ID,AGE,TERM,SUM_ASSURED"),
        ("SUM_ASSURED\n", "SUM_ASSURED\nVARIABLE_TYPES,T1,I,T4,I,I,N\n"),
    ],
)
def test_a_model_point_file_is_read(book, old, new):
    assert book_totals(PROPHET.replace(old, new)) == (2, 3000)


def test_prophets_own_names_and_count(book):
    assert book_refusal(NATIVE).rstrip().endswith(NATIVE_NAMES)
    assert book_totals(NATIVE, *NATIVE_NAMES.split()) == (8, 13_000)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NUMLINES, 2", "NUMLINES, 3", "has 2 model points, but its NUMLINES says 3"),
        ("NUMLINES, 2", "NUMLINES, 1", "has 2 model points, but its NUMLINES says 1"),
        ("NUMLINES, 2", "NUMLINES, two", "row 2: NUMLINES needs one whole number"),
        ('*,1,"P2"', ',1,"P2"', "row 6: does not start with *"),
        ('*,1,"P2"', 'Page 2\n*,1,"P2"', "row 6: does not start with *"),
        ("##END##\n", "##END##\n" + PROPHET, "is a model point, but ##END## stands above it"),
        ("VARIABLE", '*,1,"P0",47,10,1\nVARIABLE', "row 3: a model point is above the headings"),
    ],
)
def test_a_file_that_is_cut_short_or_spliced_is_refused_whole(book, old, new, message):
    assert message in book_refusal(PROPHET.replace(old, new), "--skip-bad")


def test_the_end_is_found_wherever_a_block_ends(book, monkeypatch):
    for size in range(60, 64):
        monkeypatch.setattr(batches, "BLOCK", size)
        assert book_totals(PROPHET + "Trailer\n" * 20) == (2, 3000)
        assert "stands above it" in book_refusal(PROPHET + "Trailer\n" * 20 + "*,1,P3,1,1,1\n")


def test_the_end_does_not_cost_a_slow_second_reading(book, monkeypatch):
    monkeypatch.delattr(batches, "row_batches")
    assert book_totals(PROPHET + "Trailer\n") == (2, 3000)


def test_its_bad_rows_can_be_mended_and_run(book):
    options = NATIVE_NAMES.split()
    assert book_totals(NATIVE.replace("29", "x29"), *options, "--skip-bad") == (3, 3000)
    mended = (book / "out.bad_rows.csv").read_text().replace("x29", "29")
    assert book_totals(mended, *options) == (5, 10_000)
