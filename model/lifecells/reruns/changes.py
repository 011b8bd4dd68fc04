"""The changes of a rerun, as tuples, so that a saved modelx model can hold them without lifecells.

A **step** changes one input: (name, key, operator, value, source).
- `name` is an input's, or "Space.cell" for a cell that is given a value.
- `key` picks entries, as (position, part) pairs. With none, the step is for them all.
- `operator` is one of = * / + -, with `value` or else the scalar input `source` as its operand;
  or it is "table", and the entries become those of the table `source`.

A **layer** is (label, steps): one call of `given`, or a group of a file of changes, whose label is
(the file's input, the group). **Changes** are the layers in the order in which they were made.

The functions here are copied into modelx models, so they use nothing from outside this file.
"""

from collections.abc import Callable, Mapping
from typing import Any

Step = tuple[str, tuple[tuple[int, Any], ...], str, Any, str]
Layer = tuple[tuple[str, ...], tuple[Step, ...]]
Changes = tuple[Layer, ...]
Outline = Mapping[str, Any]  # Of a space: see `loading/outlines.py`.
Rule = Mapping[str, Any]  # What an input's values must be: see the same.

MOST_NESTED = 12


def narrowed(changes: Changes, reads: frozenset[str], whole_layers: bool = False) -> Changes:
    """The steps that matter to what reads these names. The rest of the run is shared."""
    kept = []
    for label, steps in reversed(changes):
        needed = []
        for step in reversed(steps):
            if step[0] in reads:
                needed.append(step)
                reads = reads | {step[4]} if step[2] == "table" else reads
        if needed:
            kept.append((label, steps if whole_layers else tuple(reversed(needed))))
    return tuple(reversed(kept))


def of_cell(changes: Changes, cell: str, outline: Outline) -> Changes:
    """A cell keeps or drops whole layers, so that one rerun of a space stays one block."""
    kept = narrowed(changes, outline["cells"][cell], True)
    return changes if len(kept) == len(changes) else narrowed(kept, outline["reads"])


def extended(changes: Changes, parts: Any, outline: Outline, rules: Mapping[str, Rule]) -> Changes:
    """With the arguments of one call of `given`: files of changes, and last its own keywords."""
    *files, keywords = parts
    for layers in files:
        if not isinstance(layers, tuple) or not all(isinstance(e, tuple) for e in layers):
            raise ValueError("given takes NAME=VALUE, or an input that has changes=True")
        changes += layers
    steps = []
    for keyword, operator, value, source in keywords:
        name = changed_name(keyword, outline, rules)
        rule = outline["rules"].get(name) or rules[name]
        if operator != "=" and not rule["keys"]:
            raise ValueError(f"'{keyword}' is not a table, so a rerun cannot give it one")
        if operator == "table" and rule["meaning"] != rules[source]["meaning"]:
            raise ValueError(f"'{source}' has other keys, or another meaning, than '{keyword}'")
        if operator != "table" and rule["has_total"]:
            raise ValueError(f"'{keyword}' has a total, so a rerun can only give it another table")
        if operator != "table" or source != name:
            steps.append((name, (), operator, value, source))
    if steps:
        changes += (((), tuple(steps)),)
    if len([layer for layer in changes if not layer[0]]) > MOST_NESTED:
        raise ValueError(
            f"reruns are nested more than {MOST_NESTED} deep: does a cell rerun itself?"
        )
    return changes


def changed_name(keyword: str, outline: Outline, rules: Mapping[str, Rule]) -> str:
    name: str = outline["changeable"].get(keyword, keyword)
    if not name:
        raise ValueError(
            f"in {outline['name']}, '{keyword}' is neither an input nor a cell with no arguments, "
            "so a rerun cannot change it"
        )
    if name not in rules and name not in outline["rules"]:
        raise ValueError(f"a rerun of {outline['name']} has no input '{keyword}' to change")
    if name in rules and rules[name]["fixed"]:
        raise ValueError(f"a rerun cannot change '{keyword}': {rules[name]['fixed']}")
    return name


def changed_formula(
    name: str, rule: Rule, changes: Changes, operand: Callable[[int], str] | None = None
) -> str:
    """The input as a cell of the rerun. `operand` writes the value of the step at a position."""
    steps = [step for layer in changes for step in layer[1]]
    keys = ", ".join(rule["keys"])

    def after(count: int, table: str) -> str:
        found = f"Inputs.{table}({keys})"
        for at, (changed, key, operator, value, source) in enumerate(steps[:count]):
            if changed != table:
                continue
            new = f"Inputs.{source}()" if source else operand(at) if operand else repr(value)
            test = " and ".join(f"{rule['keys'][position]} == {part!r}" for position, part in key)
            if operator in ("=", "table"):
                new = f"({after(at, source)})" if operator == "table" else new
                found = f"{new} if {test} else {found}" if test else new
                continue
            new = f"({new} if {test} else {int(operator in '*/')})" if test else new
            found = f"({found}) {operator} {new}"
            if operator in "*/" and rule["certain"]:  # A table closes with a rate of 1.
                found = f"min({found}, {rule['certain']!r})"
        return found

    cell = name.rpartition(".")[2]
    lines = [f"def {cell}({keys}):", f"    value = {after(len(steps), name)}"]
    is_from_file = all(step[4] and step[2] == "=" for step in steps)  # Then it has been checked.
    for test, fault in () if is_from_file else rule["checks"]:
        lines += [f"    if not {test}:", f"        raise ValueError({f'{cell} {fault}'!r})"]
    return "\n".join([*lines, f"    return {'int(value)' if rule['whole'] else 'value'}"])


def changed_keys(name: str, changes: Changes, keys_of: Callable[[str], Any]) -> tuple[Any, ...]:
    """A table's keys in the rerun, given those of the tables of the base run."""
    steps = [step for layer in changes for step in layer[1]]

    def after(count: int, table: str) -> list[tuple[Any, ...]]:
        found = None
        for at, (changed, key, operator, _, source) in enumerate(steps[:count]):
            if changed != table or not (operator == "table" or (operator == "=" and key)):
                continue
            new = after(at, source) if operator == "table" else [tuple(each[1] for each in key)]
            old = [] if not key else after(0, table) if found is None else found
            kept = [e for e in old if operator == "=" or any(e[at] != part for at, part in key)]
            found = list(dict.fromkeys([*kept, *new]))
        if found is None:
            return [each if isinstance(each, tuple) else (each,) for each in keys_of(table)]
        words = [part for each in found for part in each]
        return sorted(found, key=lambda e: [words.index(p) if type(p) is str else p for p in e])

    return tuple(each if len(each) > 1 else each[0] for each in after(len(steps), name))


def describe(changes: Changes) -> str:
    """As a target has it: `.given(premium=1600, mortality=1.1*mortality)`."""
    calls: list[list[str]] = []
    last: tuple[str, ...] = ()
    for label, steps in changes:
        if label and last and label[0] == last[0]:
            calls[-1][0] = f"{calls[-1][0][:-1]}, {label[1]!r})"
        elif label:
            calls.append([f"{label[0]}({label[1]!r})"])
        else:
            values: dict[str, str] = {}
            for name, _, operator, value, source in steps:
                keyword = name.rpartition(".")[2]
                was = values.get(keyword, keyword)
                was = was if was.isidentifier() else f"({was})"
                if operator in ("=", "table"):
                    values[keyword] = source or repr(value)
                elif operator == "*":
                    values[keyword] = f"{value!r}*{was}"
                else:
                    values[keyword] = f"{was}{operator}{value!r}"
            calls.append([f"{keyword}={value}" for keyword, value in values.items()])
        last = label
    return "".join(f".given({', '.join(each)})" for each in calls)
