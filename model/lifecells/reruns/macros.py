"""Reruns in modelx. These run inside a model, as macros, and a saved model takes them with it.

A space has a twin, such as `Policy_given`, with the changes as a further parameter. Each cell of
the twin first asks whether the changes reach it; if not, it is the base run's cell that answers.
"""

from typing import Any

from lifecells.reruns.changes import (
    Changes,
    changed_formula,
    changed_keys,
    extended,
    narrowed,
    of_cell,
)

TWIN = "_given"
OUTLINES = "Rerun_outlines"
NOT_PREPARED = "no rerun has been prepared for"


def rerun_outline(model: Any, name: str) -> Any:
    if OUTLINES not in model.spaces or name not in model.spaces[OUTLINES].cells["outline"]:
        raise LookupError(NOT_PREPARED, name)
    return model.spaces[OUTLINES].cells["outline"](name)


def rerun_space(model: Any, name: str, arguments: tuple[Any, ...], changes: Changes) -> Any:
    """The space on the changes that reach it."""
    changes = narrowed(changes, rerun_outline(model, name)["reads"])
    if not changes:
        return model.spaces[name](*arguments) if arguments else model.spaces[name]
    return rerun_twin(model, name)(changes, *arguments)


def rerun_twin(model: Any, name: str) -> Any:
    if name + TWIN not in model.spaces:
        raise LookupError(NOT_PREPARED, name + TWIN)
    return model.spaces[name + TWIN]


def rerun_given(model: Any, name: str, arguments: Any, changes: Changes, parts: Any) -> Any:
    for keyword, _, value, source in parts[-1]:
        if not source and not isinstance(value, int | float | str):
            raise ValueError(f"a rerun must give '{keyword}' a number, a word or a table's name")
    outline, rules = rerun_outline(model, name), rerun_outline(model, "Inputs")["rules"]
    return rerun_space(model, name, arguments, extended(changes, parts, outline, rules))


def rerun_references(model: Any, name: str, arguments: Any, changes: Changes) -> Any:
    """What an item of a twin needs: its changed inputs, and who answers for its shared cells."""
    outline = rerun_outline(model, name)
    changed = {step[0] for layer in changes for step in layer[1]}

    def formula(name: str, rule: Any) -> Any:
        found = {"Inputs": model.Inputs, "nan": float("nan"), "inf": float("inf")}
        exec(changed_formula(name, rule, changes), found)
        return found[name.rpartition(".")[2]]

    if name == "Inputs":
        rules = outline["rules"]
        answers = {each: formula(each, rules[each]) for each in changed if each in rules}
        answers["table_keys"] = lambda table: changed_keys(table, changes, model.Inputs.table_keys)
        return {"refs": {"rerun__answers": answers}}

    class Items:
        def __init__(self, name: str) -> None:
            self.name = name

        def __call__(self, *given: Any) -> Any:
            return rerun_space(model, self.name, given, changes)

        def __getitem__(self, given: Any) -> Any:
            return self(*given) if isinstance(given, tuple) else self(given)

    def space(other: str) -> Any:
        return Items(other) if rerun_outline(model, other)["has_parameters"] else Items(other)()

    answers, homes = {}, {}
    for cell in outline["cells"]:
        kept = of_cell(changes, cell, outline)
        if kept != changes:
            if kept not in homes:
                homes[kept] = rerun_space(model, name, arguments, kept)
            answers[cell] = homes[kept].cells[cell]
        elif f"{name}.{cell}" in changed:
            answers[cell] = formula(f"{name}.{cell}", outline["rules"][f"{name}.{cell}"])
    found = {"rerun__answers": answers, "rerun__space": space}
    for own, given in outline["inputs"].items():
        if given in changed:
            home = rerun_twin(model, "Inputs")(narrowed(changes, frozenset([given])))
            found[own] = home.cells[given]
    return {"refs": found}
