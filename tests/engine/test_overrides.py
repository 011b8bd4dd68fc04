"""Replacing an inherited cell: marked, unmarked, and as the first release left it."""

import shutil

import pytest

import lifecells
from lifecells.loading.definition import define_model
from lifecells.loading.project import Project
from lifecells.loading.replacements import RELEASED, replacement_notices
from support import ROOT, TOY, edit, run, write_files

POLICY = "spaces/profit_test/policy.py"
DEATHS = "def deaths(t: int) -> float:\n    return 1.1 * lp(t - 1) * aqd(t)\n"
BASE = """
    from lifecells import Input, Parameter, Space, exp

    Heir = Space()
    LIMIT = 5
    age = Parameter("Age", example=40)
    rate = Input("Rate")

    def growth():
        return exp(rate())
    """


@pytest.fixture
def released(tmp_path):
    """The starter model, as `lifecells new` of 0.1.0 wrote it."""
    return shutil.copytree(ROOT / "tests/releases/version_1", tmp_path / "released")


def append(path, text):
    path.write_text(f"{path.read_text(encoding='utf-8')}\n\n{text}", encoding="utf-8")


def npv(project):
    done = run("value", "profit_test", "summary[npv]", "--project", project)
    return round(float(done.out), 2), done.err.splitlines()


def told(project):
    return replacement_notices(define_model(Project(project), "profit_test").unmarked)


def unmarked(folder, heir, sibling=""):
    head = "from . import _base, _sibling\ninherit(_base, _sibling)\n"
    files = {"_base.py": BASE, "_sibling.py": sibling, "heir.py": head + heir}
    write_files(folder / "spaces/small", files)
    return [str(each) for each in define_model(Project(folder), "small").unmarked]


def test_an_unmarked_replacement_works_and_names_both_places(library_copy):
    append(library_copy / POLICY, DEATHS)
    value, (notice,) = npv(library_copy)
    assert value != 74.13
    line = (library_copy / POLICY).read_text().partition("def deaths")[0].count("\n") + 1
    assert notice.startswith(f"{POLICY}, line {line}: 'deaths' replaces")
    assert "formulas/lives/decrements.py, line 45" in notice
    edit(library_copy / POLICY, "def deaths", "@override\ndef deaths")
    assert npv(library_copy) == (value, [])


@pytest.mark.parametrize(
    ("plain", "marked", "line"),
    [
        ("def growth(): return 1", "@override\ndef growth(): return 1", 8),
        ('growth = Input("Growth")', 'growth = override(Input("Growth"))', 8),
        ("growth = 2", "growth = override(2)", 8),
        ('growth = Parameter("G", example=1)', 'growth = override(Parameter("G", example=1))', 8),
        ("LIMIT = 6", "LIMIT = override(6)", 4),
        ("def age(): return 1", "@override\ndef age(): return 1", 5),
        ("def exp(t): return 50", "@override\ndef exp(t): return 50", 8),
    ],
)
def test_every_kind_of_replacement_is_told_until_it_is_marked(tmp_path, plain, marked, line):
    (notice,) = unmarked(tmp_path, plain)
    assert notice.startswith("spaces/small/heir.py, line 3: ")
    assert f"spaces/small/_base.py, line {line}" in notice
    assert unmarked(tmp_path, marked) == []


def test_a_sibling_that_supplies_what_other_spaces_read_from_the_files_is_told(tmp_path):
    sibling = "def rate(): return 1"
    assert unmarked(tmp_path, "", sibling) == []
    write_files(tmp_path, {"spaces/small/plain.py": "from ._base import growth"})
    (notice,) = unmarked(tmp_path, "", sibling)
    assert "_sibling.py, line 1: 'rate'" in notice and "_base.py, line 6" in notice
    assert unmarked(tmp_path, notice.split("'")[-2], sibling) == []


def test_a_sibling_that_hides_a_function_is_told(tmp_path):
    (notice,) = unmarked(tmp_path, "", sibling="def exp(t): return 50")
    assert "_sibling.py, line 1: 'exp' replaces the function exp that 'growth' uses" in notice


@pytest.mark.parametrize(
    "heir",
    [
        "def rate(): return 0.05",
        "@override\ndef rate(): return 0.05",
        'rate = Input("Rate", low=0)',
        'age = Parameter("Age", example=50)',
        "LIMIT = 5\nHeir = Space()",
        "def log(t): return 1",
    ],
)
def test_supplying_or_declaring_again_needs_no_mark(tmp_path, heir):
    assert unmarked(tmp_path, heir) == []


@pytest.mark.parametrize(
    ("heir", "fault"),
    [
        ("@override\ndef growht(): return 1", "line 4: 'growht' is marked .* mean 'growth'"),
        ("bonus = override(1)", "line 3: 'bonus' is marked .* Take the mark off"),
        ("@cache\ndef growth(): return 1", "no decorator but @override"),
    ],
)
def test_a_mark_that_does_nothing_is_refused(tmp_path, heir, fault):
    with pytest.raises(lifecells.LifecellsError, match=fault):
        unmarked(tmp_path, heir)


def test_a_marked_cell_is_traced_saved_and_blamed_by_its_own_lines(toy, tmp_path):
    heavy = (
        "from . import policy\ninherit(policy)\n@override\n# Why.\ndef q(t):\n    return 1 / t\n"
    )
    write_files(toy, {"spaces/toy/heavy.py": heavy})
    assert "heavy.py:5" in run("trace", "toy", "Heavy[40].q(2)", "--project", toy).out
    assert (
        "heavy.py, line 6: division" in run("value", "toy", "Heavy[40].q(0)", "--project", toy).err
    )
    lifecells.load("toy", project=toy).mx.write(tmp_path / "saved")
    assert run("value", tmp_path / "saved", "Heavy[40].q(4)").out == "0.25\n"


@pytest.mark.parametrize(
    "command",
    [
        "list",
        "list toy",
        "table toy",
        "trace toy costs[40]",
        "check",
        "build toy --values",
        pytest.param("build --values", marks=pytest.mark.slow),
        "seek toy costs[40] --to 1 --by sum_assured",
        "sensitivity toy costs[40]",
        "walk toy costs[40] --to inputs/toy/assumptions.csv",
    ],
)
def test_every_command_gives_the_notice_once(toy, monkeypatch, capfd, command):
    twin = {name.replace("toy", "twin"): text for name, text in TOY.items()}
    shared = "from formulas import survival\ninherit(survival)\ndef lp(t):\n    return 1.0\n"
    write_files(toy, twin | {"formulas/immortal.py": shared})
    for model in ("toy", "twin"):
        edit(toy / f"spaces/{model}/policy.py", "formulas.survival", "formulas.immortal")
    monkeypatch.chdir(toy)
    done = run(*command.split())
    assert done.code == (command == "check")
    assert (done.err + capfd.readouterr().err).count("immortal.py, line 3: 'lp' replaces") == 1


def test_a_project_of_the_first_release_gets_one_short_notice(released, caplog):
    assert npv(released) == (74.13, [RELEASED])
    caplog.clear()
    lifecells.load("profit_test", project=released)
    assert caplog.messages == [RELEASED]


def test_the_users_own_replacement_is_still_named_and_never_marked_for_them(released):
    shared = released / "formulas/year_end_withdrawals.py"
    shared.write_bytes(shared.read_bytes().replace(b"\n", b"\r\n"))
    append(released / POLICY, DEATHS)
    own, short = told(released)
    assert (own.startswith(f"{POLICY}, line 144: 'deaths'"), short) == (True, RELEASED)
    done = run("check", "--mark-overrides", "--project", released)
    assert (done.code, done.out) == (0, "formulas/year_end_withdrawals.py\n")
    assert b"import override\r\n\r\n\r\n@override\r\ndef aqd" in shared.read_bytes()
    assert told(released) == [own]


def test_a_mark_taken_off_is_named_in_full_but_one_of_the_users_changes_nothing(released):
    shared = released / "formulas/year_end_withdrawals.py"
    append(shared, "@override\ndef opening_lives():\n    return 1.0\n")
    assert told(released) == [RELEASED]
    run("check", "--mark-overrides", "--project", released)
    edit(shared, "@override\ndef aqd", "def aqd")
    (notice,) = told(released)
    assert "'aqd' replaces" in notice


def test_a_released_model_is_known_under_another_name_by_its_words(tmp_path):
    tranche = (ROOT / "spaces/howroyd/tranche.py").read_text(encoding="utf-8")
    size = tranche.partition("@override\n")[2].partition("\n\n\n")[0]
    head = "from formulas import aggregation\ninherit(aggregation)\n"
    write_files(tmp_path, {"formulas/aggregation.py": "def size(k): return 1"})
    for cell, is_released in ((size, True), ("def size(k): return 2", False)):
        write_files(tmp_path, {"spaces/mine/tranche.py": head + cell})
        (found,) = define_model(Project(tmp_path), "mine").unmarked
        assert found.is_released == is_released
