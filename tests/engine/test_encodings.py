"""Output into a pipe or a file in Windows-1252, which is what it gets on Windows."""

import contextlib
import csv
import io
import json

import pytest

from lifecells.cli import main
from lifecells.cli.app import COMMANDS
from support import edit

FOREIGN = "Σ−é"  # The last of these is in the code page.
ESCAPED = r"\u03a3\u2212é"


def piped(*arguments):
    """The bytes of the output, and the notices."""
    out, err = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True), io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        main([str(each) for each in arguments])
    assert not ended.value.code, err.getvalue()
    return out.buffer.getvalue(), err.getvalue()


@pytest.fixture
def foreign(toy, monkeypatch):
    edit(toy / "spaces/toy/policy.py", "Value of the claims.", FOREIGN)
    edit(toy / "outputs/toy.toml", "A toy", FOREIGN)
    edit(toy / "outputs/toy.toml", "rows = [40, 41]", f'rows = [{{each = [40], id = "{FOREIGN}"}}]')
    edit(toy / "outputs/expected/toy.csv", "costs,40", f"costs,{FOREIGN}")
    monkeypatch.chdir(toy)
    return toy


@pytest.mark.parametrize(
    "command",
    [
        ["--help"],
        *([name, "--help"] for name in COMMANDS),
        ["table", "toy"],
        ["table", "toy", "--format=csv"],
        ["trace", "toy", "costs[40]"],
        ["trace", "toy", "costs[40]", "--inputs"],
        ["seek", "toy", "costs[40]", "--to=5000", "--by=interest"],
        ["sensitivity", "toy", "costs[40]"],
        ["walk", "toy", "costs[40]", "--to=other.csv"],
    ],
    ids=" ".join,
)
def test_our_own_words_and_lines_fit(toy, monkeypatch, command):
    monkeypatch.chdir(toy)
    (toy / "other.csv").write_text("name,value\ninterest,0.06\n")
    out, told = piped(*command)
    assert out.decode("cp1252").strip()
    assert "lacks" not in told


@pytest.mark.parametrize(
    "command",
    [
        ["list"],
        ["list", "toy"],
        ["list", "toy", "Policy"],
        ["trace", "toy", "Policy[40].cost()"],
        ["check", "toy"],
        ["build", "toy", "--values", "--out", FOREIGN],
        ["new", FOREIGN],
    ],
    ids=lambda command: command[0],
)
def test_other_characters_are_written_as_codes_with_a_notice(foreign, command):
    out, told = piped(*command)
    assert ESCAPED in out.decode("cp1252")
    assert told.count("cp1252 lacks") == 1


def test_columns_stay_in_line(foreign):
    lines = piped("list", "toy", "Policy")[0].decode("cp1252").splitlines()
    assert len({line.index(line.split()[-1]) for line in lines}) == 1


def test_csv_and_json_keep_the_text_itself(foreign):
    out, told = piped("table", "toy", "costs", "--format=csv")
    assert out.startswith(b"\xef\xbb\xbf") and "is in UTF-8" in told
    assert next(csv.DictReader(io.StringIO(out.decode("utf-8-sig"))))["row"] == FOREIGN
    out, told = piped("table", "toy", "costs", "--format=json")
    assert (json.loads(out.decode("cp1252"))[0]["row"], told) == (FOREIGN, "")
