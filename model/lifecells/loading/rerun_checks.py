"""Faults in the reruns that a formula or a target asks for, found before any run."""

import ast
from collections.abc import Iterator
from typing import Any

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.values import read_value
from lifecells.loading.definition import SpaceDefinition
from lifecells.loading.dependencies import named_space
from lifecells.loading.lowering import is_rerun, tables_of
from lifecells.loading.modules import Formula
from lifecells.loading.outlines import Outlines
from lifecells.reruns.changes import Changes, changed_name, extended, narrowed
from lifecells.reruns.syntax import table_steps


def rerun_faults(
    formula: Formula, space: SpaceDefinition, outlines: Outlines
) -> Iterator[tuple[int, str]]:
    model = outlines.model
    for call in ast.walk(formula.tree) if "given" in formula.source else ():
        if not (isinstance(call, ast.Call) and is_rerun(call, model)):
            continue
        owner = named_space(call, space)[0]
        if any(isinstance(each, ast.Starred) for each in call.args):
            yield call.lineno, "given cannot take *."
        for keyword in call.keywords:
            try:
                if keyword.arg is None:
                    raise LifecellsError("given cannot take **. Name each input.")
                if owner in model.spaces:
                    _check_change(owner, keyword, space, outlines)
                elif not any(keyword.arg in each.members for each in model.spaces.values()):
                    hint = suggestion(keyword.arg, model.inputs)
                    raise LifecellsError(f"there is no input '{keyword.arg}' to change.{hint}")
            except LifecellsError as error:
                yield keyword.value.lineno, str(error)


def tables_in_reruns(formula: Formula) -> set[int]:
    """The ids of the expressions that may be a table with no brackets, as in `1.1 * mortality`."""
    nodes = ast.walk(formula.tree) if "given" in formula.source else ()
    calls = [e for e in nodes if isinstance(e, ast.Call) and getattr(e.func, "attr", "") == "given"]
    pending = [each.value for call in calls for each in call.keywords]
    for each in pending:
        pending += [each.left, each.right] if isinstance(each, ast.BinOp) else []
    return set(map(id, pending))


def checked_changes(owner: str, changes: Changes, parts: Any, outlines: Outlines) -> Changes:
    """As `extended`, with its faults in the user's terms."""
    outline, rules = outlines.of(owner), outlines.rules
    try:
        return extended(changes, parts, outline, rules)
    except ValueError as error:
        known = [*rules, *outline["changeable"]]
        unknown = [each[0] for each in parts[-1] if each[0] not in known]
        raise LifecellsError(
            f"{error}.{suggestion(unknown[0], known) if unknown else ''}"
        ) from None


def effective(owner: str, changes: Changes, outlines: Outlines) -> Changes:
    """Those that reach the space. One named by a keyword that could have no effect is a fault."""
    kept = narrowed(changes, outlines.of(owner)["reads"])
    reached = {step[0] for _, steps in kept for step in steps}
    for name in {step[0] for label, steps in changes if not label for step in steps} - reached:
        raise LifecellsError(f"{owner} never reads '{name}', so a rerun would change nothing.")
    return kept


def _check_change(
    owner: str, keyword: ast.keyword, space: SpaceDefinition, outlines: Outlines
) -> None:
    name, table_of = str(keyword.arg), tables_of(space)
    steps = table_steps(keyword.value, table_of)
    sides = (each for each in ast.walk(keyword.value) if isinstance(each, ast.BinOp))
    if not steps and any(
        table_steps(e, table_of) for each in sides for e in (each.left, each.right)
    ):
        raise LifecellsError(
            f"'{ast.unparse(keyword.value)}' is not a table times, over, plus or less a number."
        )
    own = [(name, sign, 0, table) for sign, _, table in steps or [("=", None, "")]]
    changes = checked_changes(owner, (), [own], outlines)
    if not table_of(name):  # A table may be changed for the sake of another.
        effective(owner, changes, outlines)
    given = outlines.model.inputs.get(changed_name(name, outlines.of(owner), outlines.rules))
    if given and isinstance(keyword.value, ast.Constant):
        value = keyword.value.value
        try:
            read = read_value(value, given.declared)
        except LifecellsError as error:
            raise LifecellsError(f"{name}: {error}") from None
        if read != value:
            raise LifecellsError(f"write {name}={read!r}.")
