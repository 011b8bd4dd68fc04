"""`lifecells new --from` and `--empty`."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lifecells.errors import LifecellsError
from lifecells.loading.definition import define_model
from lifecells.loading.project import Project, library
from lifecells.starters.writing import add_files
from support import ROOT, TOY_COST, edit, run, write_files

SURVIVAL = "formulas/survival.py"


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def files(folder):
    return {name for name, content in contents(folder).items() if content}


def refusal(folder, *options):
    before = contents(folder.parent)
    outcome = run("new", folder, *options)
    assert outcome.code == 2, outcome.err
    assert contents(folder.parent) == before
    return outcome.err


@pytest.fixture
def mine(tmp_path):
    assert run("new", tmp_path / "my office", "--empty").code == 0
    return tmp_path / "my office"


def test_an_empty_project_is_four_files_and_the_steps_suggested_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _, change_folder, *steps = run("new", "a b", "--empty", "--name", "term").err.splitlines()
    assert len(files(tmp_path / "a b")) == 4
    assert change_folder == '  cd "a b"'
    monkeypatch.chdir("a b")
    assert [run(*step.split()[1:]).code for step in steps] == [0, 0, 0]
    assert Path("outputs/term.xlsx").exists()
    checked = run("check")
    assert (checked.out.splitlines()[0], checked.err) == ("term: 1 of 1 figures pass", "")


def test_a_model_comes_with_just_the_formulas_that_it_needs(tmp_path):
    write_files(tmp_path, {".git/HEAD": "x", ".gitignore": "mine"})
    done = run("new", tmp_path, "--from", "profit_test", "--name", "term")
    assert (done.code, "differs" in done.err) == (0, False)
    needed = define_model(Project(tmp_path), "term").modules
    assert {each for each in files(tmp_path) if each.endswith(".py")} == set(needed)
    assert "inputs/term/sample_policies.csv" in files(tmp_path)
    assert (tmp_path / ".gitignore").read_text() == "mine"
    assert "term: 17 of 17" in run("check", "--project", tmp_path).out


def test_a_new_name_reaches_imports_and_formulas_may_be_in_folders(toy, mine):
    write_files(toy, {"spaces/toy/other.py": "from spaces.toy.policy import cost\n"})
    write_files(toy, {"formulas/unused.py": "", "inputs/common/q.csv": "age,q\n40,0.5\n"})
    (toy / "formulas/lives").mkdir()
    (toy / SURVIVAL).rename(toy / "formulas/lives/alive.py")
    edit(toy / "spaces/toy/policy.py", "formulas.survival", "formulas.lives.alive")
    (toy / "inputs/toy/mortality.csv").replace(toy / "inputs/common/q.csv")
    edit(toy / "inputs/toy/assumptions.csv", "term,3", "mortality,../common/q.csv,,,\nterm,3")
    options = ("--from", "toy", "--project", toy, "--name", "copy")
    write_files(mine, {"formulas/lives.py": ""})
    assert "lives.py: imports would confuse it" in refusal(mine, *options)
    (mine / "formulas/lives.py").unlink()
    before = contents(mine)
    assert run("new", mine, *options).code == 0
    assert before.items() <= contents(mine).items()
    assert not [each for each in contents(mine) if "toy" in each or "unused" in each]
    value = run("value", "copy", "Other[40].cost()", "--project", mine).out
    assert float(value) == pytest.approx(TOY_COST)


@pytest.mark.parametrize(
    ("options", "told"),
    [
        (["--empty"], "my_model: already exists. Give the new model another name"),
        (["--from", "lee", "--name", "My_Model"], "differs only by case"),
        *(
            (["--empty", "--name", name], "cannot name a model")
            for name in ("my term", "2x", "../x", "", "_x", "class", "Con")
        ),
        (["--empty", "--name", "old"], "old.toml: already exists"),
        (["--from", "leee"], "Did you mean 'lee'?"),
        (["--from", "lee", "--empty"], "not both"),
        (["--name", "x"], "needs --from MODEL or --empty"),
        (["--empty", "--project", "."], "needs --from MODEL"),
        ([], "To add a model to it, use --from"),
    ],
)
def test_a_bad_request_changes_nothing(mine, options, told):
    write_files(mine, {"outputs/old.toml": "title = 'Old'"})
    assert told in refusal(mine, *options)


def test_a_folder_of_other_things_is_left_alone(tmp_path):
    write_files(tmp_path, {"papers/notes.txt": "x"})
    assert "is not a project" in refusal(tmp_path / "papers", "--empty")
    assert "is a file" in refusal(tmp_path / "papers/notes.txt", "--from", "profit_test")
    assert "cannot be written" in run("new", tmp_path / "papers/notes.txt/x", "--empty").err


@pytest.mark.parametrize(
    ("old", "new", "code", "told"),
    [
        ("Survivors at", "Lives at", 0, "cells and input values are the same"),
        ("1 - q(t)", "1 - min(q(t), 0.5)", 0, "differs in lp. Its tables give the same figures"),
        ("1 - q(t)", "1 - 2 * q(t)", 2, "differ: account[1,lp] would be 0.98, not 0.99"),
        ("def lp", "def alive", 2, "has no 'lp'"),
        ("1 - q(t))", '1 - q(t) - w())\nw = Input("Lapses")', 2, "'w' (Lapses) is missing"),
    ],
)
def test_the_projects_own_formula_file_is_kept(toy, mine, old, new, code, told):
    write_files(mine, {SURVIVAL: (toy / SURVIVAL).read_bytes()})
    edit(mine / SURVIVAL, old, new)
    before = contents(mine)
    outcome = run("new", mine, "--from", "toy", "--project", toy)
    assert outcome.code == code
    assert told in outcome.err and SURVIVAL in outcome.err
    assert contents(mine) == before if code else before.items() < contents(mine).items()


def test_an_edited_library_file_is_not_brought_into_another_project(tmp_path, mine):
    run("new", tmp_path / "theirs", "--from", "profit_test")
    path = next((tmp_path / "theirs/formulas").rglob("*.py"))
    path.write_bytes(path.read_bytes() + b"# Edited\n")
    told = refusal(mine, "--from", "profit_test", "--project", tmp_path / "theirs")
    assert f"{path.name} is not the library's" in told


def test_a_model_joins_a_project_of_an_earlier_release(tmp_path):
    old = shutil.copytree(ROOT / "tests/releases/version_1", tmp_path / "old")
    before = contents(old)
    assert run("new", old, "--from", "profit_test", "--name", "term").code == 0
    assert before.items() < contents(old).items()
    assert "term: 17 of 17" in run("check", "term", "--project", old).out


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_write_that_stops_part_way_is_undone(tmp_path, mine, monkeypatch, error):
    replace = Path.replace

    def failing(path, target):
        if target.suffix == ".toml":
            raise error
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", failing)
    before = contents(tmp_path)
    for folder in (mine, tmp_path / "new/deep"):
        assert run("new", folder, "--empty", "--name", "term").code != 0
        assert contents(tmp_path) == before


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path):
    write_files(tmp_path, {"b": "theirs"})
    with pytest.raises(LifecellsError, match="b: cannot be written"):
        add_files(tmp_path, {"x/a": b"ours", "b": b"ours"})
    assert contents(tmp_path) == {"b": b"theirs"}


@pytest.mark.slow
def test_every_model_can_be_added_and_the_project_passes_ruff_and_mypy(mine):
    for model in library().models():
        assert run("new", mine, "--from", model, "--name", f"my_{model}").code == 0
    assert len(Project(mine).models()) == len(library().models()) + 1
    for command in (["ruff", "check"], ["mypy", "."]):
        done = subprocess.run(
            [sys.executable, "-m", *command],
            cwd=mine,
            env=os.environ | {"MYPYPATH": str(ROOT / "model")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout
