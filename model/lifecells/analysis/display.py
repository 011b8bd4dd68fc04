"""How a result shows itself: in a terminal, at the Python prompt and in a notebook."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from lifecells.analysis.trials import Subject

if TYPE_CHECKING:
    import pandas as pd

SIGNIFICANT_DIGITS = 6
Record = dict[str, float | str | None]


@dataclass(frozen=True)
class Display:
    """A table of text whose first column is words and the rest numbers, with notes below it."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    notes: list[str]


class Result(ABC):
    @abstractmethod
    def display(self) -> Display: ...

    @abstractmethod
    def records(self) -> list[Record]:
        """The rows at full precision, as CSV and JSON give them."""

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.records())
        return frame.set_index(frame.columns[0])

    def __repr__(self) -> str:
        shown = self.display()
        rows = [shown.headings, *shown.rows]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = [
            "  ".join([label.ljust(first), *map(str.rjust, rest, widths)]).rstrip()
            for label, *rest in rows
        ]
        return "\n".join([shown.title, *lines, *shown.notes])

    def _repr_html_(self) -> str:
        shown = self.display()

        def row(tag: str, texts: list[str]) -> str:
            sides = ["left"] + ["right"] * (len(texts) - 1)
            cells = (
                f'<{tag} style="text-align:{side}">{escape(text)}</{tag}>'
                for side, text in zip(sides, texts, strict=True)
            )
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(row("td", each) for each in shown.rows)
        title = "<br>".join(map(escape, shown.title.splitlines()))
        notes = "<br>".join(map(escape, shown.notes))
        return (
            f"<p><b>{title}</b></p>"
            f"<table><thead>{row('th', shown.headings)}</thead><tbody>{body}</tbody></table>"
            f"<p>{notes}</p>"
        )


def number_format(subject: Subject, values: Iterable[float]) -> str:
    """One Excel format for all of a target's values."""
    if subject.percent:
        return "0.000%"
    largest = max(map(abs, values), default=0) or 1
    decimals = max(SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(largest)), 0)
    decimals = min(decimals, 2 if largest >= 10 else 15)
    return "#,##0" + ("." + "0" * decimals if decimals else "")
