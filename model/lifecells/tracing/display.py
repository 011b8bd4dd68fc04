"""A trace, and how it shows itself in a terminal or a notebook."""

import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.text import Text
from rich.tree import Tree

from lifecells.errors import counted
from lifecells.loading.nodes import show_value

LEVELS_OPEN = 2
UNWRAPPED = 400


@dataclass(frozen=True)
class Step:
    """One line of a trace. `source` is a formula's file and line, or an input's file and row."""

    target: str
    value: Any
    description: str = ""
    formula: str = ""
    source: str = ""
    note: str = ""
    is_input: bool = False
    children: tuple["Step", ...] = ()

    def walk(self, depth: int = 0) -> Iterator[tuple[int, "Step"]]:
        yield depth, self
        for child in self.children:
            yield from child.walk(depth + 1)


@dataclass(frozen=True)
class Leaf:
    name: str
    key: str
    value: Any
    source: str


@dataclass(frozen=True, repr=False)
class Trace:
    """`inputs` lists every input value behind the target; `figures`, every figure ahead of it."""

    root: Step
    inputs: list[Leaf] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return trace_text(self)

    def _repr_html_(self) -> str:
        return trace_html(self)


def trace_tree(trace: Trace) -> RenderableType:
    return Group(_tree(trace.root), Text("\n" + "\n".join(_summary(trace))))


def trace_text(trace: Trace) -> str:
    text = io.StringIO()
    Console(file=text, width=UNWRAPPED, force_jupyter=False, color_system=None).print(
        trace_tree(trace)
    )
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def trace_html(trace: Trace) -> str:
    summary = "<br>".join(map(escape, _summary(trace)))
    return (
        f'<div style="font-size:13px;line-height:1.5">{_html(trace.root, 0)}<p>{summary}</p></div>'
    )


def _summary(trace: Trace) -> list[str]:
    if trace.inputs:
        names = len({leaf.name for leaf in trace.inputs})
        return [f"Input values behind it: {len(trace.inputs):,}, of {counted(names, 'input')}."]
    counts = Counter(figure.partition("[")[0] for figure in trace.figures)
    if not counts:
        return []
    return [
        f"Figures that depend on it: {len(trace.figures):,}.",
        *(f"  {table}: {count:,}" for table, count in counts.items()),
    ]


def _tree(step: Step) -> Tree:
    label = Text.assemble(
        (step.target, "bold blue" if step.is_input else "bold"),
        " = ",
        (show_value(step.value), "green"),
    )
    for text, style in ((step.note and f"({step.note})", "yellow"), (step.source, "dim")):
        if text:
            label.append("  " + text, style)
    if step.description:
        label.append(f"\n  {step.description}", "dim italic")
    if step.formula:
        lead = "\n  " if "\n" in step.formula else "\n  = "
        label.append(lead + step.formula.replace("\n", "\n  "), "cyan")
    tree = Tree(label, guide_style="dim")
    tree.children = [_tree(child) for child in step.children]
    return tree


def _html(step: Step, level: int) -> str:
    colour = "color:#1f6fd0" if step.is_input else ""
    aside = escape(" · ".join(filter(None, (step.description, step.note, step.source))))
    line = (
        f'<b style="font-family:monospace;{colour}">{escape(step.target)}</b> = '
        f'{escape(show_value(step.value))} <span style="opacity:.6">{aside}</span>'
    )
    if not (step.children or step.formula):
        return f'<div style="margin-left:1em">{line}</div>'
    formula = f'<pre style="margin:2px 0">{escape(step.formula)}</pre>' if step.formula else ""
    children = "".join(_html(child, level + 1) for child in step.children)
    return (
        f"<details{' open' * (level < LEVELS_OPEN)}>"
        f'<summary style="display:list-item">{line}</summary>'
        f'<div style="margin-left:.3em;padding-left:1em;border-left:1px solid #8884">'
        f"{formula}{children}</div></details>"
    )
