"""Checks on the names that formulas use, so that a misspelling is found before any run."""

import ast
import builtins
from collections.abc import Collection, Iterator

from modelx.core.space import ItemSpace, UserSpace

from lifecells.declarations import Input
from lifecells.errors import Faults, suggestion
from lifecells.functions import FUNCTIONS
from lifecells.loading.definition import ModelDefinition, SpaceDefinition
from lifecells.loading.habits import habits_in
from lifecells.loading.lowering import is_rerun
from lifecells.loading.modules import (
    Constant,
    DeclaredInput,
    DeclaredParameter,
    DeclaredSpace,
    Formula,
    Located,
    Wanted,
)
from lifecells.loading.operands import Operands
from lifecells.loading.outlines import Outlines
from lifecells.loading.rerun_checks import rerun_faults, tables_in_reruns
from lifecells.loading.table_arguments import tables_as_values
from lifecells.loading.total_syntax import Share

TABLE_KEYS = "table_keys"


def check_names(model: ModelDefinition, only: Collection[str] | None = None) -> None:
    """`only` names the spaces to look at, when the others are known to be sound."""
    faults, outlines = Faults(), Outlines(model)
    for space in model.spaces.values():
        if space.is_hidden or (only is not None and space.name not in only):
            continue
        for member in (space.members | space.aliases).values():
            if member.is_hidden and not isinstance(member, Share):
                continue
            if fault := _unusable(member, model):
                faults.add(f"{member.place}: {fault}")
            elif isinstance(member, Formula):
                for line, fault in (
                    *_misuses(member, space, model),
                    *_habits(member, space, model),
                    *rerun_faults(member, space, outlines),
                ):
                    faults.add(f"{member.file}, line {line}: {fault}")
    for name, each in model.inputs.items():
        for needed in each.declared.filled_from:
            scalar = model.inputs[needed].declared if needed in model.inputs else None
            if scalar is None or scalar.by or not scalar.whole:
                faults.add(f"{each.place}: '{name}' needs an input '{needed}' with whole=True.")
        for fault in _policy_file_faults(each.declared, model):
            faults.add(f"{each.place}: {fault}")
    faults.raise_any()


def _policy_file_faults(declared: Input, model: ModelDefinition) -> Iterator[str]:
    inputs = {name: each.declared for name, each in model.inputs.items()}
    if (other := declared.looks_in) and not (other in inputs and inputs[other].policies):
        yield f"'{other}' is not an input that is a file of policies.{suggestion(other, inputs)}"
    if (other := declared.column_named_by) and not (other in inputs and inputs[other].text):
        yield f"'{other}' is not an input with text=True.{suggestion(other, inputs)}"
    if (name := declared.policies) and name not in model.spaces:
        yield f"the model has no space '{name}'.{suggestion(name, model.spaces)}"
    elif name and model.spaces[name].parameters:
        yield f"{name} has parameters. For totals, make them inputs, which columns supply."
    elif name:
        cells = [
            n for n, each in model.spaces[name].of_kind(Formula).items() if not each.parameters
        ]
        for each in set(declared.faults) - set(cells):
            yield f"{name} has no cell {each}().{suggestion(each, cells)}"


def _unusable(member: Located, model: ModelDefinition) -> str:
    name = member.name
    if isinstance(member, DeclaredSpace) and name not in model.spaces:
        return f"the model has no space '{name}'.{suggestion(name, model.spaces)}"
    taken = hasattr(UserSpace, name) or hasattr(ItemSpace, name) or name in ("keys", TABLE_KEYS)
    if taken or name.startswith("_"):
        return f"the name '{name}' is reserved. Choose another."
    return ""


def _misuses(
    formula: Formula, space: SpaceDefinition, model: ModelDefinition
) -> Iterator[tuple[int, str]]:
    nodes = [node for statement in formula.tree.body for node in ast.walk(statement)]
    local = {*formula.parameters, *_bound_names(nodes)}
    calls = {id(node.func): node for node in nodes if isinstance(node, ast.Call)}
    sought = {id(e) for c in calls.values() if getattr(c.func, "id", "") == "keys" for e in c.args}
    as_values = tables_as_values(formula.tree) | tables_in_reruns(formula)
    for node in nodes:
        if isinstance(node, ast.Name) and node.id not in local:
            if node.id in space.members:
                member = space.members[node.id]
                is_table = isinstance(member, Wanted) and (
                    member.declared.by or (member.declared.changes and id(node) in sought)
                )
                if isinstance(member, Formula) and id(node) in sought:
                    fault = f"'{formula.name}' reads the keys of the table '{node.id}', but "
                    fault += f"{member.place} makes that a cell. Replace '{formula.name}' instead."
                    yield node.lineno, fault
                elif not (is_table and id(node) in as_values):
                    fault = _misuse(member, calls.get(id(node)))
                    yield from [(node.lineno, fault)] if fault else []
            elif node.id not in FUNCTIONS and not hasattr(builtins, node.id):
                yield node.lineno, _unknown(node.id, space, model, local)
        elif isinstance(node, ast.Attribute):
            fault = _misuse_across(node, calls.get(id(node)), space, model, local)
            yield from [(node.lineno, fault)] if fault else []


def _habits(
    formula: Formula, space: SpaceDefinition, model: ModelDefinition
) -> Iterator[tuple[int, str]]:
    """Those that its file could not show: `a() ^ b()` is right only if both cells are tests."""

    def callee(function: ast.expr) -> ast.FunctionDef | bool | None:
        homes = [space, *model.spaces.values()]
        match function:
            case ast.Attribute(ast.Name(owner) | ast.Subscript(ast.Name(owner)), name):
                homes.insert(0, model.spaces.get(owner, space))
            case ast.Attribute(_, name) | ast.Name(name):
                pass
            case _:
                return None
        match next((each.members[name] for each in homes if name in each.members), None):
            case Formula(tree=tree):
                return tree
            case DeclaredInput(declared=given):
                return given.switch or (given.whole and (given.low, given.high) == (0, 1))
            case Constant(value=value) | DeclaredParameter(example=value):
                return isinstance(value, bool | set)
        return None

    if any(sign in formula.source for sign in "^&|"):
        for line, fault in habits_in(formula.source, lambda cell: Operands(cell, callee)):
            yield formula.line + line - 1, fault


def _bound_names(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Name(name, ast.Store()) | ast.arg(name) | ast.FunctionDef(name):
                yield name
            case ast.ExceptHandler(name=str(name)) | ast.MatchAs(name=str(name)):
                yield name
            case ast.alias(name, alias):
                yield alias or name.partition(".")[0]


def _unknown(name: str, space: SpaceDefinition, model: ModelDefinition, local: set[str]) -> str:
    if name in model.spaces:
        hint = f" To use that space, add the line: {name} = Space()"
    elif name in model.inputs:
        hint = f" Declare it here, or import it from {model.inputs[name].file}."
    else:
        hint = suggestion(name, [*space.members, *local, *FUNCTIONS])
    return f"there is no cell or input '{name}'.{hint}"


def _misuse(member: Located, call: ast.Call | None) -> str:
    """A cell must be called, and with the right number of arguments."""
    if isinstance(member, Formula):
        names, optional = member.parameters, len(member.tree.args.defaults)
    elif isinstance(member, Wanted):
        names, optional = member.declared.key_names, 0
        if member.declared.changes and call and call.args:
            names = ("group",)
    else:
        return ""
    form = f"{member.name}({', '.join(names)})"
    if call is None:
        return f"'{member.name}' is a cell, so it needs its brackets: write {form}."
    given = len(call.args) + len(call.keywords)
    starred = any(isinstance(argument, ast.Starred) for argument in call.args)
    if not starred and not len(names) - optional <= given <= len(names):
        return f"'{ast.unparse(call)}' has the wrong number of arguments: the cell is {form}."
    return ""


def _misuse_across(
    node: ast.Attribute,
    call: ast.Call | None,
    space: SpaceDefinition,
    model: ModelDefinition,
    local: set[str],
) -> str:
    item = node.value
    while (
        isinstance(item, ast.Call)
        and isinstance(item.func, ast.Attribute)
        and is_rerun(item, model)
    ):
        item = item.func.value
    owner = item.value if isinstance(item, ast.Subscript) else item
    if not isinstance(owner, ast.Name) or owner.id in local or owner.id not in model.spaces:
        return ""
    if not isinstance(space.members.get(owner.id), DeclaredSpace):
        return ""
    other = model.spaces[owner.id]
    index = item.slice if isinstance(item, ast.Subscript) else None
    given = 0 if index is None else len(index.elts) if isinstance(index, ast.Tuple) else 1
    if given != len(other.parameters):
        form = other.name + (f"[{', '.join(other.parameters)}]" if other.parameters else "")
        return f"'{ast.unparse(item)}' has the wrong parameters: the space is {form}."
    if call and is_rerun(call, model):
        return ""
    if node.attr not in other.members:
        return f"{other.name} has no cell '{node.attr}'.{suggestion(node.attr, other.members)}"
    return _misuse(other.members[node.attr], call)
