"""`trace`."""

from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecells.cli.book_options import Codes, DateOrder, Headings
from lifecells.cli.options import (
    Format,
    ModelName,
    OutputFormat,
    ProjectFolder,
    Settings,
    TargetText,
    opened,
)
from lifecells.errors import LifecellsError

if TYPE_CHECKING:
    from lifecells.tracing.trace import Step, Trace

_BARE_INPUTS = "--bare-inputs"


def mark_bare_inputs_flag(arguments: list[str]) -> list[str]:
    """On `trace`, `--inputs` with no file after it is a flag. Typer has no such option."""

    def is_file(word: str) -> bool:
        suffix = Path(word.partition("#")[0]).suffix
        return not word.startswith("-") and (suffix[1:].isalpha() or Path(word).is_file())

    if arguments[:1] != ["trace"]:
        return arguments
    return [
        _BARE_INPUTS if word == "--inputs" and not is_file(following) else word
        for word, following in zip(arguments, [*arguments[1:], ""], strict=True)
    ]


def trace(
    model: ModelName,
    target: TargetText,
    depth: Annotated[int | None, typer.Option(min=0, metavar="N", help="Levels to show.")] = None,
    inputs: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[FILE]",
            help="Alone: list the input values behind the number. With a file: use its values.",
        ),
    ] = None,
    leaves: Annotated[bool, typer.Option(_BARE_INPUTS, hidden=True)] = False,
    dependents: Annotated[
        bool, typer.Option("--dependents", help="Go the other way, as far as the tables.")
    ] = False,
    policies: Annotated[
        str | None, typer.Option(metavar="FILE", help="A policy file, for --policy.")
    ] = None,
    policy: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Explain this policy of the file, or of a total."),
    ] = None,
    columns: Headings = None,
    codes: Codes = None,
    dates: DateOrder = None,
    output: OutputFormat = Format.text,
    project: ProjectFolder = None,
    settings: Settings = None,
) -> None:
    """Show the formulas and values behind a number, down to the rows of the input files."""
    from lifecells.tracing.trace import trace as trace_of

    if leaves and dependents:
        raise LifecellsError("--inputs looks back and --dependents looks ahead. Choose one.")
    reports = opened(model, project, inputs, settings)
    is_of_totals = policies is None and bool(reports.cells.basis.policy_files)
    if (policies is None) != (policy is None) and not is_of_totals:
        raise LifecellsError("--policies FILE and --policy ID go together. Give both.")
    if (columns or codes) and policies is None and not is_of_totals:
        raise LifecellsError("--column and --code are for the file that --policies names.")
    if dates and policies is None and not is_of_totals:
        raise LifecellsError("--dates is for the file that --policies names.")
    if policies is not None and policy is not None:
        from lifecells.portfolio.mapping import parse_mapping
        from lifecells.portfolio.one_policy import policy_target, use_policy

        place = use_policy(reports, policies, policy, parse_mapping(columns, codes, dates))
        target = policy_target(reports, place, target)
    found = trace_of(
        reports, reports.resolve(target), depth, dependents, policy if is_of_totals else None
    )
    (_print_leaves if leaves else _print_tree)(found, output)


def _print_leaves(found: "Trace", output: Format) -> None:
    from lifecells.cli.output import print_csv, print_json, print_rows
    from lifecells.loading.nodes import show_value

    headings = ("name", "key", "value", "source")
    if output is Format.csv:
        print_csv(headings, map(astuple, found.inputs))
    elif output is Format.json:
        print_json([asdict(leaf) for leaf in found.inputs])
    else:
        rows = [(leaf.name, leaf.key, show_value(leaf.value), leaf.source) for leaf in found.inputs]
        print_rows("", headings, rows)


def _print_tree(found: "Trace", output: Format) -> None:
    from lifecells.cli.output import console, print_csv, print_json
    from lifecells.tracing.display import trace_tree

    if output is Format.csv:
        steps = [
            (depth, step.target, step.value, step.formula, step.source, step.note)
            for depth, step in found.root.walk()
        ]
        figures = [("", figure, value, "", "", "") for figure, value in found.figures.items()]
        print_csv(("depth", "target", "value", "formula", "source", "note"), [*steps, *figures])
    elif output is Format.json:
        print_json(_as_dict(found.root) | ({"figures": found.figures} if found.figures else {}))
    else:
        console().print(trace_tree(found))


def _as_dict(step: "Step") -> dict[str, object]:
    return vars(step) | {"children": [_as_dict(child) for child in step.children]}
