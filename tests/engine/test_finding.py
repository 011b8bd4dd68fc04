"""Which project is in use, when a folder holds only part of one."""

import shutil

import pytest

import lifecells
from support import ROOT, TOY, TOY_COST, edit, run, write_files

TERM = ("value", "profit_test", "term")


def copy(folder, *parts):
    for part in parts:
        shutil.copytree(ROOT / part.lower(), folder / part)


@pytest.mark.parametrize(
    ("parts", "missing"),
    [
        (["spaces/profit_test"], "has no formulas/, inputs/ or outputs/"),
        (["inputs/profit_test", "outputs/expected"], "has no formulas/ or spaces/"),
        (["formulas"], "has no spaces/, inputs/ or outputs/"),
    ],
)
@pytest.mark.parametrize("below", ["", "notes/2026"])
def test_part_of_a_project_is_told_with_the_one_in_use(
    tmp_path, monkeypatch, parts, missing, below
):
    copy(tmp_path, *parts)
    (tmp_path / below).mkdir(parents=True, exist_ok=True)
    monkeypatch.chdir(tmp_path / below)
    for done in (run(*TERM), run("list")):
        (notice,) = done.err.splitlines()
        assert notice.startswith(f"Using the bundled library, and not the files in {tmp_path}.")
        assert (done.code, missing in notice) == (0, True)
    done = run(*TERM, "--project", tmp_path)
    assert (done.code, missing in done.err) == (2, True)


@pytest.mark.parametrize("spaces", ["spaces", "Spaces"])
def test_an_edited_model_never_gets_the_librarys_number(tmp_path, monkeypatch, caplog, spaces):
    copy(tmp_path, f"{spaces}/profit_test")
    edit(tmp_path / spaces / "profit_test/policy.py", "return lapse_rate(t)", "return 0.0")
    monkeypatch.chdir(tmp_path)
    done = run(*TERM)
    assert (done.code, done.out) == (2, "")
    assert "policy.py: would be ignored" in done.err
    assert ("rename Spaces/ to spaces/" in done.err) == (not (tmp_path / "spaces").exists())
    caplog.clear()
    with pytest.raises(lifecells.LifecellsError, match="would be ignored"):
        lifecells.load("profit_test")
    assert "Using the bundled library" in caplog.text


def test_part_of_a_project_inside_a_whole_one(toy, monkeypatch):
    file = "spaces/toy/policy.py"
    monkeypatch.chdir(write_files(toy / "trial", {file: TOY[file]}))
    done = run("value", "toy", "costs[40]")
    assert float(done.out) == pytest.approx(TOY_COST)
    assert done.err.startswith(f"Using the project {toy}, and not the files in {toy / 'trial'}.")
    edit(toy / "trial" / file, "* q(t)", "* 2 * q(t)")
    assert run("value", "toy", "costs[40]").code == 2
    assert run("value", "toy", "costs[40]", "--project", toy).err == ""


def test_a_project_in_use_says_what_it_lacks(toy):
    shutil.rmtree(toy / "outputs")
    done = run("value", "toy", "term", "--project", toy)
    assert (done.out, done.err) == ("3\n", f"Using the project {toy}, which has no outputs/.\n")
    shutil.rmtree(toy / "formulas")
    told = run("list", "toy", "--project", toy).err
    assert "which has no formulas/" in told
    assert "there is no file formulas/survival.py" in told


def test_unrelated_folders_and_whole_projects_are_quiet(tmp_path, toy, monkeypatch):
    files = ["inputs/basis.csv", "inputs/2026/rates.csv", "outputs/profit_test.xlsx"]
    write_files(tmp_path, dict.fromkeys([*files, "formulas/notes.py", "Spaces/plan.txt"], ""))
    monkeypatch.chdir(tmp_path)
    assert vars(run(*TERM)) == {"code": 0, "out": "10\n", "err": ""}
    for folder in ("", "spaces", "spaces/toy", "inputs"):
        monkeypatch.chdir(toy / folder)
        assert run("value", "toy", "term").err == ""
