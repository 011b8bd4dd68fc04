"""The model that a pass runs: the user's own, with one more cell that lists a policy's shares.

The arguments of the shares are held in tables, and every share whose kinds of argument are known is
written in, wanted or not. So one compilation serves other totals, files, bases and reruns.
"""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entries, Entry, Origin
from lifecells.loading.definition import ModelDefinition, SpaceDefinition
from lifecells.loading.modules import (
    DeclaredInput,
    DeclaredParameter,
    DeclaredSpace,
    Formula,
    Located,
)
from lifecells.loading.nodes import Node, Place
from lifecells.loading.project import Project
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.total_syntax import SUM, Share
from lifecells.portfolio.books.requests import Formulas, Request
from lifecells.portfolio.compiler.compiled_plan import Compiled
from lifecells.portfolio.compiler.specialising import NotCompiled
from lifecells.portfolio.plan import Column, Line, Plan

PASS, LISTED = "Pass__", "shares"
_BLANKS: dict[type, Any] = {int: 0, float: 0.0, str: ""}


@dataclass(frozen=True, order=True)
class Form:
    """A share as it is compiled: each argument is a kind, read from a table, or is written in."""

    space: str
    cell: str
    parameters: str = ""  # Of its space, as they are written.
    arguments: tuple[str, ...] = ()


def form_of(node: Node, formulas: Formulas) -> Form:
    share = formulas.model.spaces[node.place.name].members[node.cell]
    parameters = _parameters(node.place.name, node.cell, formulas)
    parameters = _index(node.place.args) if parameters is None else parameters
    arguments = []
    for at, value in enumerate(node.args):
        assert isinstance(share, Share)
        kind = next((each for each in _BLANKS if isinstance(value, each)), None)
        kind = float if kind is int and share.kinds[at] is float else kind
        arguments.append(_literal(value) if share.fixed[at] or kind is None else kind.__name__)
    return Form(node.place.name, node.cell, parameters, tuple(arguments))


def foreseen_forms(policy_space: str, formulas: Formulas) -> set[Form]:
    inputs = formulas.inputs.values()
    found = {Form(policy_space, n) for e in inputs if e.policies == policy_space for n in e.faults}
    for name, total in formulas.totals(policy_space):
        space = formulas.model.spaces[name]
        share = space.members.get(total.share) if total.method == SUM else None
        parameters = _parameters(name, total.share, formulas) if share else None
        if isinstance(share, Share) and parameters is not None and not any(share.fixed):
            kinds = tuple(each.__name__ for each in share.kinds if each)
            found |= (
                {Form(name, share.name, parameters, kinds)}
                if len(kinds) == len(share.kinds)
                else set()
            )
    return found


def _parameters(space: str, cell: str, formulas: Formulas) -> str | None:
    """Any will do for a share that does not read them. For one that does, None."""
    own = formulas.model.spaces[space].of_kind(DeclaredParameter)
    reached = formulas.outlines.dependencies.readers([(space, cell)]) if own else {}
    if any((space, each) in reached for each in own):
        return None
    return _index([each.example for each in own.values()])


def _index(values: Sequence[Any]) -> str:
    return f"[{', '.join(map(_literal, values))}]" if values else ""


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({''.join(_literal(each) + ', ' for each in value)})"
    if isinstance(value, bool | int | float | str | range):
        return repr(value)
    raise LifecellsError(
        f"a total can be given numbers, words and ranges of them, but not {type(value).__name__}."
    )


class PassModel:
    def __init__(
        self, project: Project, model: ModelDefinition, forms: set[Form], basis: Basis
    ) -> None:
        self.forms = sorted(forms)
        self.declared: dict[str, Input] = {}
        self.programs: dict[Any, Compiled | NotCompiled] = {}
        spaces = {name: dict(each.members) for name, each in model.spaces.items()}
        own: dict[str, Located] = {}
        lists = []
        for at, form in enumerate(self.forms):
            cell = self._share(at, form, spaces[form.space])
            own[form.space] = DeclaredSpace(form.space, "", 0)
            count = f"count__{at}"
            own[count] = self._input(count, int)
            lists.append(f"[{form.space}{form.parameters}.{cell}(i) for i in range({count}())]")
        own[LISTED] = _formula(LISTED, f"def {LISTED}(): return {_joined(lists)}", "", 0)
        defined = {n: replace(e, members=spaces[n]) for n, e in model.spaces.items()}
        defined[PASS] = SpaceDefinition(PASS, "", "", own, {}, {})
        inputs = {name: DeclaredInput(name, "", 0, each) for name, each in self.declared.items()}
        definition = replace(model, spaces=defined, inputs=model.inputs | inputs)
        self.cells = ProjectCells(
            project, model.name, self._basis(basis, {}), definition=definition
        )

    def plan(self, basis: Basis, wanted: dict[Form, list[Request]]) -> tuple[Plan, list[Request]]:
        """And the requests, in the order of its values."""
        self.cells.use(self._basis(basis, wanted))
        requests = [each for form in self.forms for each in wanted.get(form, ())]
        names = (f"{each.cell[0]}.{each.cell[1].partition('__')[0]}" for each in requests)
        lines = tuple(Line(name, "", "") for name in names)
        return Plan(self.cells, Place(PASS), (), values=lines, listed=LISTED), requests

    def compiled(self, plan: Plan, columns: Sequence[Column], here: bool) -> Compiled:
        """Raises NotCompiled. The code rests on the inputs' keys, but not on their values."""
        basis = plan.cells.basis
        keys = [(name, *each) for name, each in basis.entries.items() if name not in self.declared]
        key = tuple(each.name for each in columns), tuple(keys), repr(basis.change_files)
        if key not in self.programs:
            try:
                self.programs[key] = program = Compiled(plan, columns)
                if here:
                    program.make_machine_code()
            except NotCompiled as reason:
                self.programs[key] = reason
        found = self.programs[key]
        if isinstance(found, NotCompiled):
            raise found
        return found.with_inputs(plan)

    def _share(self, at: int, form: Form, members: dict[str, Located]) -> str:
        written, name = members[form.cell], f"{form.cell.partition('__')[0]}__{at}"
        assert isinstance(written, Formula)
        steps = []
        for position, (own, given) in enumerate(
            zip(written.parameters, form.arguments, strict=True)
        ):
            if kind := next((each for each in _BLANKS if each.__name__ == given), None):
                table = f"argument__{at}_{position}"
                members[table], given = self._input(table, kind, "i"), f"{table}(request__)"
            steps.append(f"{own} = {given}; ")
        value = f"1 if {form.cell}() else 0"
        if isinstance(written, Share):
            value = written.source.partition(": return ")[2]
        source = f"def {name}(request__):\n    {''.join(steps)}return {value}"
        members[name] = _formula(name, source, written.file, written.line - 1)
        return name

    def _input(self, name: str, kind: type, by: str = "") -> DeclaredInput:
        self.declared[name] = Input("", whole=kind is int, text=kind is str, by=by or ())
        return DeclaredInput(name, "", 0, self.declared[name])

    def _basis(self, basis: Basis, wanted: dict[Form, list[Request]]) -> Basis:
        origin = Origin("")
        entries: dict[str, Entries] = {}
        for at, form in enumerate(self.forms):
            requests = wanted.get(form, [])
            entries[f"count__{at}"] = {(): Entry(len(requests), origin)}
            for kind, blank in _BLANKS.items():
                for position in (
                    p for p, each in enumerate(form.arguments) if each == kind.__name__
                ):
                    values = [kind(each.node.args[position]) for each in requests] or [blank]
                    table: Entries = {
                        (row,): Entry(each, origin) for row, each in enumerate(values)
                    }
                    entries[f"argument__{at}_{position}"] = table
        declared = {**basis.declared, **self.declared}
        return replace(basis, declared=declared, entries={**basis.entries, **entries})


def _joined(lists: list[str]) -> str:
    """By halves, since a long chain of + would be nested too deeply to compile."""
    half = len(lists) // 2
    return f"({_joined(lists[:half])} + {_joined(lists[half:])})" if half else lists[0]


def _formula(name: str, source: str, file: str, line: int) -> Formula:
    tree = ast.parse(source).body[0]
    assert isinstance(tree, ast.FunctionDef)
    return Formula(name, file, line, source, tree)
