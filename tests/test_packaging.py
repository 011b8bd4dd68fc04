"""The product installed outside the checkout, from a wheel and from a git URL."""

import os
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from support import ROOT, edit

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SHIPPED = ["model", "formulas", "spaces", "inputs", "outputs"]
# One entry age keeps the builds quick.
SMALL = {"ages.csv": "entry_age,weight\n40,1\n"}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    for name in SHIPPED:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.xlsx"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    (folder / "outputs" / "built.xlsx").touch()
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
        subprocess.run([*git, *command], check=True)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([*PIP, "wheel", *OFFLINE, "-w", folder, repository], check=True)
    return next(folder.glob("*.whl"))


def test_the_wheel_carries_the_library_and_nothing_built(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert "lifecells/library/inputs/howroyd/assumptions.csv" in names
    assert all(name.startswith("lifecells") for name in names)
    assert not [name for name in names if name.endswith((".xlsx", ".pyc"))]


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
def test_build_copy_edit_and_rebuild(source, wheel, repository, tmp_path):
    site, work = tmp_path / "site", tmp_path / "my work é"
    requirement = wheel if source == "wheel" else f"git+{repository.as_uri()}"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", site, requirement], check=True)
    work.mkdir()
    for name, text in SMALL.items():
        (work / name).write_text(text)

    def lifecells(folder, *arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        subprocess.run(
            [sys.executable, "-m", "lifecells", *arguments], cwd=folder, env=environment, check=True
        )

    def built_rate(folder, workbook):
        small = [f"--set=age_weights={work / 'ages.csv'}"]
        lifecells(folder, "build", "howroyd", "--table", "table_1", *small)
        book = openpyxl.load_workbook(workbook, data_only=True)
        [(sheet, cell)] = book.defined_names["table_1"].destinations
        return book[sheet][cell.replace("$", "")].value

    edit(site / "lifecells/library/formulas/lives/decrements.py", "Double decrement", "Installed")
    assert built_rate(work, work / "howroyd.xlsx") == pytest.approx(51.12)
    lifecells(work, "new", "mine")
    assert "Installed" in (work / "mine/formulas/lives/decrements.py").read_text()
    edit(work / "mine/spaces/howroyd/policy.py", "premium_decimals())", "0)")
    assert built_rate(work / "mine", work / "mine/outputs/howroyd.xlsx") == 51
