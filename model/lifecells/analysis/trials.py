"""A target's value on other bases."""

import math
import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from lifecells.analysis.input_moves import Move, moved
from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import entry_name
from lifecells.loading.nodes import show_value
from lifecells.tables.reports import Reports
from lifecells.tables.table import Figure

# Told the runs done, the runs in all (0 if that is not known) and what the next run changes.
# It may raise an exception to stop the work.
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class NoNumber:
    """What a target gave in place of a number: its text, or the fault that stopped it."""

    text: str
    failed: bool = False

    @property
    def word(self) -> str:
        """What a table shows in place of the number."""
        return "fails" if self.failed else self.text

    def __str__(self) -> str:
        return f"fails: {self.text}" if self.failed else f"is '{self.text}'"


Outcome = float | NoNumber


@dataclass(frozen=True)
class Subject:
    """What an analysis is of, as its reader needs to be told."""

    model: str
    target: str
    label: str  # In a report table's words; blank for a cell.
    percent: bool  # The target is shown as a percentage.
    settings: tuple[str, ...]  # How the starting basis differs from the model's own files.

    @property
    def title(self) -> str:
        return f"{self.target}: {self.label}" if self.label else self.target


class Trials:
    """Runs that move the model to other bases. Make them inside `Cells.restoring`."""

    def __init__(self, reports: Reports, target: str, progress: Progress | None) -> None:
        self.reports = reports
        self.text = target
        self.target = reports.resolve(target)
        self.progress = progress
        self.done = 0
        self.planned = 0
        cells = reports.cells
        self.subject = Subject(
            cells.name,
            str(self.target),
            _label(reports, self.target) if isinstance(self.target, Figure) else "",
            isinstance(self.target, Figure) and "%" in self.target.format,
            _settings(cells.basis, cells.first_basis),
        )

    def run(self, basis: Basis, label: str, moves: Iterable[Move] = ()) -> Outcome:
        if self.progress:
            self.progress(self.done, self.planned, label)
        self.done += 1
        try:
            self.reports.cells.use(moved(basis, moves))
            # Resolved afresh, because a table's rows may depend on the basis.
            value = self.reports.value(self.reports.resolve(self.text))
        except LifecellsError as error:
            return NoNumber(str(error), failed=True)
        if isinstance(value, numbers.Real) and math.isfinite(value):
            return float(value)
        return NoNumber(show_value(value))

    def number(self, basis: Basis, label: str) -> float:
        """A run that the analysis cannot do without."""
        outcome = self.run(basis, label)
        if isinstance(outcome, NoNumber):
            need = "" if outcome.failed else ", and this analysis needs a number."
            raise LifecellsError(f"with {label}, {self.target} {outcome}{need}")
        return outcome

    def finish(self) -> None:
        if self.progress:
            self.progress(self.done, self.done, "")


def _label(reports: Reports, figure: Figure) -> str:
    table = reports.table(figure.table)
    row, column = table.rows[figure.row], table.columns[figure.column]
    parts = [column.label] if len(table.columns) > 1 else []
    parts.append(
        f"{table.layout.heading} {row.label}".strip() if row.label.isdigit() else row.label
    )
    return ", ".join(parts) + (f" ({table.layout.unit})" if table.layout.unit else "")


def _settings(basis: Basis, own: Basis) -> tuple[str, ...]:
    changed: dict[str, list[str]] = {}
    for name, key, _, now in basis.typed_differences(own):
        changed.setdefault(name, []).append(f"{entry_name(name, key)} = {show_value(now)}")
    return tuple(
        each[0] if len(each) == 1 else f"{name} ({len(each):,} entries)"
        for name, each in changed.items()
    )
