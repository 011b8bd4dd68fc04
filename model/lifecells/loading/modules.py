"""One formula file, read from its syntax tree. The file itself is never imported or run."""

import ast
import builtins
import dataclasses
import importlib
import warnings
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.functions import FUNCTIONS
from lifecells.inputs.draws import DISTRIBUTIONS
from lifecells.loading.habits import habits_in
from lifecells.loading.operands import Operands
from lifecells.loading.project import Project

OVERRIDE = "override"
_FOR_ANNOTATIONS = ("__future__", "typing", "collections.abc")
_FROM_LIFECELLS = (
    "Columns",
    "Input",
    "Parameter",
    "Required",
    "Space",
    "Table",
    "inherit",
    OVERRIDE,
)


@dataclass(frozen=True)
class Located:
    name: str
    file: str
    line: int
    _: KW_ONLY
    is_hidden: bool = field(default=False, compare=False)  # A former name, which nothing lists.
    origin: str = field(default="", compare=False)  # The file of which it is a copy or a renaming.

    @property
    def written_in(self) -> str:
        return self.origin or self.file

    @property
    def place(self) -> str:
        return f"{self.written_in}, line {self.line}"


@dataclass(frozen=True)
class Formula(Located):
    source: str  # From its `def`, which is its line: a mark is no part of the formula.
    tree: ast.FunctionDef = field(compare=False, repr=False)

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(argument.arg for argument in self.tree.args.args)

    @property
    def description(self) -> str:
        return " ".join((ast.get_docstring(self.tree) or "").split())


@dataclass(frozen=True)
class Wanted(Located):
    """A cell that has no formula here."""

    declared: Input


@dataclass(frozen=True)
class DeclaredInput(Wanted):
    """A file supplies it, unless a cell does."""


@dataclass(frozen=True)
class Requirement(Wanted):
    """The inheriting space must supply it."""


@dataclass(frozen=True)
class Alias(Located):
    """`term = policy_term`: a second name for a cell or an input."""

    target: str


@dataclass(frozen=True)
class DeclaredParameter(Located):
    description: str
    example: object


@dataclass(frozen=True)
class DeclaredSpace(Located):
    """`Policy = Space()`."""


@dataclass(frozen=True)
class Constant(Located):
    """A literal, or something imported from outside the project."""

    value: object


@dataclass
class Module:
    file: str
    text: str
    description: str
    members: dict[str, Located] = field(default_factory=dict)
    bases: dict[str, int] = field(default_factory=dict)  # Each inherited file, and the line why.
    imported_names: list[tuple[Located, str]] = field(default_factory=list)  # With their files.
    marked: set[str] = field(default_factory=set)  # The members that say `override`.
    is_gone: bool = False  # The table of former names stands in for its file.


def read_module(project: Project, file: str, text: str | None = None) -> Module:
    return _Reader(project, file, project.read(file) if text is None else text).read()


class _Reader:
    def __init__(self, project: Project, file: str, text: str) -> None:
        self.project = project
        self.module = Module(file, text, "")
        self.imported_files: dict[str, str] = {}
        self.shared_files: dict[str, list[ast.keyword]] = {}  # The options of each `Columns`.

    def read(self) -> Module:
        file, text = self.module.file, self.module.text
        if habits := list(habits_in(text, Operands)):
            raise LifecellsError(*(f"{file}, line {line}: {fault}" for line, fault in habits))
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(text, file)
                compile(tree, file, "exec")  # Finds what the parser lets by, such as a bare return.
        except SyntaxError as error:
            shown = f"\n    {error.text.strip()}" if error.text and error.text.strip() else ""
            raise LifecellsError(
                f"{file}, line {error.lineno}: syntax error: {error.msg}.{shown}"
            ) from None
        except (ValueError, RecursionError, MemoryError):
            raise LifecellsError(f"{file}: is not a file of Python formulas.") from None
        self.module.description = " ".join((ast.get_docstring(tree) or "").split())
        faults = Faults()
        for statement in tree.body:
            with faults.at(f"{file}, line {statement.lineno}"):
                self._statement(statement)
        faults.raise_any()
        return self.module

    def _statement(self, statement: ast.stmt) -> None:
        line = statement.lineno
        match statement:
            case ast.Expr(ast.Constant(str())):
                pass
            case ast.FunctionDef():
                self._function(statement)
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("Columns"), table, options)):
                if len(table) != 1:
                    raise LifecellsError(f'write {name} = Columns("file_name", by="key").')
                self.shared_files[name] = [*options, ast.keyword("table", table[0])]
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                self._add(self._assignment(name, value, line))
            case ast.Assign([*others, ast.Name(name)], value) if all(
                isinstance(each, ast.Name) for each in others
            ):
                self._add(self._assignment(name, value, line))
                for each in others:
                    self._add(Alias(ast.unparse(each), self.module.file, line, name))
            case ast.ImportFrom(str(package), aliases, 0):
                for alias in aliases:
                    self._import_from(package, alias, line)
            case ast.ImportFrom(sibling, aliases, 1):
                folder = self.module.file.rpartition("/")[0]
                for alias in aliases:
                    self._import_from_project(
                        f"{folder}/{sibling}" if sibling else folder, alias, line
                    )
            case ast.Import(aliases):
                for alias in aliases:
                    imported = alias.name if alias.asname else alias.name.partition(".")[0]
                    _outside_module(alias.name)
                    name = alias.asname or imported
                    self._add(Constant(name, self.module.file, line, _outside_module(imported)))
            case ast.Expr(ast.Call(ast.Name("inherit"), arguments, [])):
                for name in map(ast.unparse, arguments):
                    if name not in self.imported_files:
                        raise LifecellsError(f"write 'from formulas.TOPIC import {name}' above.")
                    self.module.bases.setdefault(self.imported_files[name], line)
            case _:
                raise LifecellsError(
                    "a formula file holds only cells (def), inputs, parameters, spaces and imports."
                )

    def _add(self, member: Located) -> None:
        if earlier := self.module.members.get(member.name):
            raise LifecellsError(f"'{member.name}' is defined twice, first in line {earlier.line}.")
        self.module.members[member.name] = member

    def _function(self, tree: ast.FunctionDef) -> None:
        arguments = tree.args
        if decorators := [ast.unparse(each) for each in tree.decorator_list]:
            if decorators != [OVERRIDE]:
                raise LifecellsError(f"the cell '{tree.name}' can have no decorator but @override.")
            self.module.marked.add(tree.name)
        if arguments.vararg or arguments.kwarg or arguments.kwonlyargs or arguments.posonlyargs:
            raise LifecellsError(f"the cell '{tree.name}' must have plain, named arguments.")
        for default in arguments.defaults:
            _literal(default)
        lines = self.module.text.split("\n")[tree.lineno - 1 : tree.end_lineno]
        self._add(Formula(tree.name, self.module.file, tree.lineno, "\n".join(lines), tree))

    def _assignment(self, name: str, value: ast.expr, line: int) -> Located:
        where = (name, self.module.file, line)
        match value:
            case ast.Call(ast.Name("override"), [marked], []):
                self.module.marked.add(name)
                return self._assignment(name, marked, line)
            case ast.Call(ast.Name("Input"), arguments, keywords):
                return DeclaredInput(*where, _input(arguments, keywords))
            case ast.Call(ast.Name(file), arguments, keywords) if file in self.shared_files:
                if len(arguments) != 2:
                    raise LifecellsError(f'write {name} = {file}("heading", "What it is").')
                options = [*self.shared_files[file], ast.keyword("column", arguments[0]), *keywords]
                return DeclaredInput(*where, _input(arguments[1:], options))
            case ast.Call(ast.Name("Required"), arguments, keywords):
                if {each.arg for each in keywords} - {"by", "unit"} or len(arguments) != 1:
                    raise LifecellsError(f'write {name} = Required("What it is", by="t").')
                return Requirement(*where, _input(arguments, keywords))
            case ast.Name(target):
                return Alias(*where, target)
            case ast.Call(ast.Name("Parameter"), [text], [ast.keyword("example", example)]):
                return DeclaredParameter(*where, str(_literal(text)), _literal(example))
            case ast.Call(ast.Name("Parameter")):
                raise LifecellsError(f'write {name} = Parameter("What it is", example=1).')
            case ast.Call(ast.Name("Space"), [], []):
                return DeclaredSpace(*where)
        return Constant(*where, _literal(value))

    def _import_from(self, package: str, alias: ast.alias, line: int) -> None:
        name = alias.asname or alias.name
        if package in _FOR_ANNOTATIONS:
            return
        if package.partition(".")[0] in ("formulas", "spaces"):
            self._import_from_project(package.replace(".", "/"), alias, line)
        elif package == "lifecells":
            known = (*_FROM_LIFECELLS, *FUNCTIONS)
            if name != alias.name or name not in known:
                raise LifecellsError(
                    f"lifecells offers formulas no '{name}'.{suggestion(name, known)}"
                )
        else:
            outside = _outside_module(package)
            if not hasattr(outside, alias.name):
                raise LifecellsError(f"{package} has no '{alias.name}'.")
            self._add(Constant(name, self.module.file, line, getattr(outside, alias.name)))

    def _import_from_project(self, path: str, alias: ast.alias, line: int) -> None:
        is_folder = self.project.locate(path, Path.is_dir) and not self.project.locate(f"{path}.py")
        file = f"{path}/{alias.name}.py" if is_folder else f"{path}.py"
        if not (self.project.locate(file) or self.project.is_gone(file)):
            raise LifecellsError(f"there is no file {file}.{self.project.nearest_file(file)}")
        if is_folder:
            self.imported_files[alias.asname or alias.name] = file
            return
        if alias.asname:
            raise LifecellsError(f"an inherited cell keeps its name: drop 'as {alias.asname}'.")
        self.module.bases.setdefault(file, line)
        if alias.name != "*":
            self.module.imported_names.append((Located(alias.name, self.module.file, line), file))


def _input(arguments: list[ast.expr], keywords: list[ast.keyword]) -> Input:
    options = {str(keyword.arg): _literal(keyword.value) for keyword in keywords}
    kinds = {each.name: each for each in dataclasses.fields(Input)}
    for option, value in options.items():
        if option not in kinds:
            raise LifecellsError(f"Input has no option '{option}'.{suggestion(option, kinds)}")
        if isinstance(value, list):
            options[option] = value = tuple(value)
        expected = {"by": (str, tuple), "description": str}.get(option, type(kinds[option].default))
        if not isinstance(value, int | float | None if expected is type(None) else expected):  # type: ignore[arg-type]
            raise LifecellsError(f"Input cannot take {option}={value!r}.")
    try:
        declared = Input(*map(_literal, arguments), **options)  # type: ignore[arg-type]
    except TypeError:
        raise LifecellsError('write Input("What it is", unit=..., low=..., high=...).') from None
    if not all(isinstance(key, str) and key.isidentifier() for key in declared.key_names):
        raise LifecellsError('the keys of a table must be names, as in by="policy_year".')
    if declared.draws and (
        declared.draws not in DISTRIBUTIONS or len(declared.counts) != len(declared.key_names)
    ):
        raise LifecellsError('draws are "uniform" or "normal", with one of `counts` for each key.')
    return declared


def _literal(expression: ast.expr) -> object:
    try:
        return ast.literal_eval(expression)
    except (ValueError, TypeError):
        raise LifecellsError(
            f"'{ast.unparse(expression)}' is not a plain value. Calculate it in a cell (def)."
        ) from None


def _outside_module(name: str) -> object:
    if name.partition(".")[0] in ("formulas", "spaces", "lifecells"):
        raise LifecellsError(f"write 'from {name} import ...'.")
    try:
        return importlib.import_module(name)
    except ImportError:
        raise LifecellsError(f"the package '{name}' is not installed.") from None


def with_quoted_annotations(formula: Formula) -> str:
    """The source for modelx, which evaluates annotations where only built-in names exist."""
    tree = formula.tree
    lines = [line.encode() for line in formula.source.split("\n")]
    for annotation in reversed([*(each.annotation for each in tree.args.args), tree.returns]):
        if annotation is None or annotation.lineno != annotation.end_lineno:
            continue
        names = (node.id for node in ast.walk(annotation) if isinstance(node, ast.Name))
        if not all(hasattr(builtins, name) for name in names):
            at = annotation.lineno - tree.lineno
            quoted = repr(ast.unparse(annotation)).encode()
            line = lines[at]
            lines[at] = line[: annotation.col_offset] + quoted + line[annotation.end_col_offset :]
    return b"\n".join(lines).decode()
