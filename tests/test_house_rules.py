"""Rules that every shipped formula, and the engine's own structure, must keep."""

import ast
import graphlib
import re
from importlib.util import resolve_name

import pytest

from lifecells.functions import FUNCTIONS
from lifecells.loading.definition import define_model
from lifecells.loading.modules import Constant, Formula, read_module
from lifecells.loading.project import Project, library
from lifecells.translation import expressions
from lifecells.translation.reading import read_formula, walk
from support import ROOT, write_files

FILES = sorted(
    path.relative_to(ROOT).as_posix()
    for folder in ("formulas", "spaces")
    for path in (ROOT / folder).rglob("*.py")
)
BUILT_IN = {
    "sum",
    "min",
    "max",
    "any",
    "all",
    "range",
    "len",
    "list",
    "abs",
    "int",
    "float",
    "round",
}

# A package may import those of earlier layers only.
LAYERS = [
    {"version", "errors"},
    {"files", "declarations", "functions", "reruns"},
    {"inputs"},
    {"loading"},
    {"tables"},
    {"tracing"},
    {"translation"},
    {"excel", "catalogue"},
    {"portfolio", "analysis"},
    {"opening"},
    {"starters"},
    {"api", "workbench"},
    {"cli"},
    {"__init__", "__main__"},
]


@pytest.mark.parametrize("file", FILES)
def test_cells_are_documented_typed_and_in_the_vocabulary(file):
    module = read_module(library(), file)
    assert module.description
    assert not [each for each in module.members.values() if isinstance(each, Constant)]
    known = {
        *BUILT_IN,
        *FUNCTIONS,
        *module.members,
        *(each.name for each, _ in module.imported_names),
    }
    for cell in (each for each in module.members.values() if isinstance(each, Formula)):
        assert cell.description, cell.place
        assert cell.tree.returns and all(each.annotation for each in cell.tree.args.args), (
            cell.place
        )
        assert not any(isinstance(node, ast.AugAssign) for node in ast.walk(cell.tree)), cell.place
        # A list of a file's values is read before any formula is translated.
        source = re.sub(r"sorted\(\{.*\}\)", "()", cell.source)
        for each in walk(read_formula(source).body):
            if isinstance(each, expressions.Call) and isinstance(each.function, expressions.Name):
                assert each.function.name in {*known, *cell.parameters}, cell.place


def only_renames(cell):
    """Whether the body is just `return other(args)` or `return Some.other(args)`."""
    match cell.body[1:]:
        case [ast.Return(ast.Call(ast.Name() | ast.Attribute(), arguments, []))]:
            return list(map(ast.unparse, arguments)) == [each.arg for each in cell.args.args]
    return False


def test_under_a_twentieth_of_the_cells_of_spaces_only_rename_another():
    modules = [read_module(library(), file) for file in FILES if file.startswith("spaces/")]
    cells = [each for one in modules for each in one.members.values() if isinstance(each, Formula)]
    renaming = [each.place for each in cells if only_renames(each.tree)]
    assert 0 < len(renaming) < 0.05 * len(cells), renaming


def test_every_formula_file_is_used_by_a_model():
    used = {file for model in library().models() for file in define_model(library(), model).modules}
    assert used == set(FILES)


def test_the_library_marks_all_that_it_replaces():
    for project in (library(), Project(ROOT / "tests/benchmarks/project")):
        for model in project.models():
            assert list(map(str, define_model(project, model).unmarked)) == []
    assert library().folder_notices() == []


def test_imports_run_one_way_and_the_engine_knows_no_paper():
    rank = {name: position for position, layer in enumerate(LAYERS) for name in layer}
    package = ROOT / "model" / "lifecells"
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        text = path.read_text(encoding="utf-8")
        assert not any(
            name in text.lower() for name in ("howroyd", "darbellay", "keeler", "swinhoe")
        )
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("lifecells"):
                parts = node.module.split(".")
                for other in parts[1:2] or [alias.name for alias in node.names]:
                    assert other == own or rank[other] < rank[own], f"{path} imports {other}"


def import_circle(package):
    """The modules of one circle, if there is any. Every import counts, wherever it stands."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    imports = {name.removesuffix(".__init__"): set() for name in paths}
    for name, path in paths.items():
        found = imports[name.removesuffix(".__init__")]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                inside = (f"{base}.{alias.name}" for alias in node.names)
                found.update(each if each in imports else base for each in inside)
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as error:
        return sorted(set(error.args[1]))
    return []


def test_the_engine_has_no_import_circle():
    assert import_circle(ROOT / "model" / "lifecells") == []


def test_a_circle_is_found_inside_a_function_and_under_type_checking(tmp_path):
    files = {
        "a.py": "def f():\n    from engine import b",
        "b.py": "if TYPE_CHECKING:\n    from .c import C",
        "c.py": "import engine.a",
        "d.py": "import engine.a",
    }
    package = write_files(tmp_path / "engine", files)
    assert import_circle(package) == ["engine.a", "engine.b", "engine.c"]
