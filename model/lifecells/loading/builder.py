"""The modelx model of a definition and a basis."""

import ast
import builtins
import itertools
from typing import Any

import modelx

from lifecells.declarations import Input
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Key, Value
from lifecells.loading.definition import INPUTS, ModelDefinition, SpaceDefinition
from lifecells.loading.function_cells import add_functions
from lifecells.loading.modules import (
    Constant,
    DeclaredInput,
    DeclaredSpace,
    Formula,
    Requirement,
    with_quoted_annotations,
)
from lifecells.loading.names import TABLE_KEYS


def unused_model_name(name: str) -> str:
    """modelx keeps one registry of open models, and renames the older of two namesakes."""
    stem = name if name.isidentifier() and name[0] != "_" else "model"
    candidates = itertools.chain([stem], (f"{stem}_{count}" for count in itertools.count(2)))
    taken = {*modelx.get_models(), *vars(builtins)}  # In macros, the model's name hides others.
    return next(each for each in candidates if each not in taken)


class Builder:
    """Builds each space when it is first needed: modelx takes milliseconds to make a cell."""

    def __init__(self, definition: ModelDefinition, basis: Basis) -> None:
        self.definition = definition
        self.model = modelx.new_model(unused_model_name(definition.name))
        self.inputs = self.model.new_space(INPUTS)
        self.inputs.doc = "The inputs, as cells whose values are given."
        self.inputs.new_cells(TABLE_KEYS, _given_cell(TABLE_KEYS, ("name",), "A table's keys."))
        self.functions = add_functions(self.model)
        self.built: dict[str, Any] = {INPUTS: self.inputs}
        self.put_inputs(basis, None)

    def space(self, name: str) -> Any:
        if name not in self.built:
            self._build(self.definition.spaces[name])
        return self.built[name]

    def build_all(self) -> None:
        for name in self.definition.spaces:
            self.space(name)

    def put_inputs(self, basis: Basis, old: Basis | None) -> None:
        """Set what differs from the old basis. modelx then clears just what depends on that."""
        for name in old.declared.keys() - basis.declared.keys() if old else ():
            self.inputs.cells[name].clear_all()
            self.inputs.cells[TABLE_KEYS].clear_at(name)
        for name, declared in basis.declared.items():
            entries, earlier = basis.entries[name], old.entries.get(name) if old else None
            if entries is earlier:
                continue
            cells = self._input(name, declared)
            for key in (earlier or {}).keys() - entries.keys():
                cells.clear_at(*key)
            for key, entry in entries.items():
                if not earlier or key not in earlier or earlier[key].value != entry.value:
                    cells[key] = entry.value
            if declared.by and (earlier is None or list(earlier) != list(entries)):
                self.inputs.cells[TABLE_KEYS][name] = tuple(map(_as_argument, entries))

    def _input(self, name: str, declared: Input) -> Any:
        if name not in self.inputs.cells:
            self.inputs.new_cells(name, _given_cell(name, declared.key_names, declared.description))
        return self.inputs.cells[name]

    def redefine(self, definition: ModelDefinition) -> None:
        """Change the formulas that differ. The spaces, parameters and inputs must be the same.

        modelx clears what depends on each changed cell. It clears more in two cases: all the items
        of a space with parameters, and the whole of a space that gains or loses a name.
        """
        old, self.definition = self.definition, definition
        for name in [each for each in self.built if each != INPUTS]:
            self._rebuild(old.spaces[name], definition.spaces[name])

    def _rebuild(self, old: SpaceDefinition, new: SpaceDefinition) -> None:
        space = self.built[new.name]
        was, now = _sources(old), _sources(new)
        had, has = self.references(old), self.references(new)
        for name in (was.keys() - now.keys()) | (had.keys() - has.keys()):
            delattr(space, name)
        for name, source in now.items():
            if name not in was:
                space.new_cells(name, source, is_cached=name not in new.aliases)
            elif source != was[name]:
                space.cells[name].formula = source
                space.cells[name].is_cached = name not in new.aliases
        for name, each in has.items():
            if name not in had or (had[name] is not each and had[name] != each):
                space.absref(**{name: each})

    def _build(self, definition: SpaceDefinition) -> None:
        parameters = ", ".join(definition.parameters)
        formula = f"def _formula({parameters}):\n    return None" if parameters else None
        space = self.built[definition.name] = self.model.new_space(definition.name, formula=formula)
        space.doc = definition.description
        for name, source in _sources(definition).items():
            space.new_cells(name, source, is_cached=name not in definition.aliases)
        space.absref(**self.references(definition))

    def references(self, definition: SpaceDefinition) -> dict[str, Any]:
        """What the space's formulas can name, other than its own cells and parameters."""
        found = {
            name: each for name, each in self.functions.items() if name not in definition.members
        }
        for name, each in definition.members.items():
            if isinstance(each, DeclaredInput):
                found[name] = self._input(each.name, each.declared)
        found |= {name: each.value for name, each in definition.of_kind(Constant).items()}
        # A former cell may name a former space that the user's changes have done away with.
        spaces = (
            each for each in definition.of_kind(DeclaredSpace) if each in self.definition.spaces
        )
        return found | {name: self.space(name) for name in spaces}


def _sources(space: SpaceDefinition) -> dict[str, str]:
    """A second name is a cell that keeps no values, and so leaves no node in a trace."""
    found = {}
    for name, each in space.members.items():
        if isinstance(each, Formula | Requirement) and name in space.aliases:
            found[name] = f"def {name}({signature(each)}):\n    return {each.name}({keys_of(each)})"
        elif isinstance(each, Formula):
            found[name] = _source(each)
        elif isinstance(each, Requirement):
            found[name] = _given_cell(name, each.declared.key_names, each.declared.description)
    return found


def keys_of(cell: Formula | Requirement) -> str:
    return ", ".join(cell.parameters if isinstance(cell, Formula) else cell.declared.key_names)


def signature(cell: Formula | Requirement) -> str:
    """The arguments with their defaults, and without their types."""
    if isinstance(cell, Requirement):
        return keys_of(cell)
    names = [ast.arg(name) for name in cell.parameters]
    return ast.unparse(ast.arguments([], names, None, [], [], None, cell.tree.args.defaults))


def _source(cell: Formula) -> str:
    """The formula as modelx runs it, on the same lines: `a in b` becomes `unshared(a) in b`."""
    source = with_quoted_annotations(cell)
    if not _sought(cell.tree):
        return source
    lines = [line.encode() for line in source.split("\n")]
    marks = []
    for each in _sought(ast.parse(source)):
        marks += [(each.lineno, each.col_offset, b"unshared((")]
        marks += [(each.end_lineno or 0, each.end_col_offset or 0, b"))")]
    for line, column, mark in sorted(marks, reverse=True):
        lines[line - 1] = lines[line - 1][:column] + mark + lines[line - 1][column:]
    return b"\n".join(lines).decode()


def _sought(tree: ast.AST) -> list[ast.expr]:
    """The left side of each `in` whose right side is not just a list of constants."""
    return [
        left
        for test in ast.walk(tree)
        if isinstance(test, ast.Compare)
        for operator, (left, right) in zip(
            test.ops, itertools.pairwise([test.left, *test.comparators]), strict=True
        )
        if isinstance(operator, ast.In | ast.NotIn)
        and not all(isinstance(each, ast.Constant) for each in getattr(right, "elts", [right]))
    ]


def _given_cell(name: str, key_names: tuple[str, ...], description: str) -> str:
    """The formula runs only for a key that has no value."""
    keys = ", ".join(key_names)
    return f"def {name}({keys}):\n    {description!r}\n    raise KeyError({keys})"


def _as_argument(key: Key) -> Key | Value:
    return key[0] if len(key) == 1 else key
