"""What cells need of whoever works out their totals, and what is known of a total."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from lifecells.errors import counted
from lifecells.inputs.values import Origin, Value
from lifecells.loading.nodes import Node


class Contribution(NamedTuple):
    id: str
    row: int
    value: float


@dataclass
class FileTotal:
    """A total over one file."""

    value: float = 0.0
    largest: list[Contribution] = field(default_factory=list)
    groups: dict[str, float] = field(default_factory=dict)  # By the file's `grouped_by`.


@dataclass
class FileRecord:
    """What was read of a file of policies."""

    label: str
    digest: str
    rows: int = 0
    policies: float = 0
    columns: dict[str, str] = field(default_factory=dict)  # The heading of each input.
    weighting: str = ""
    counted_as: str = ""  # The input by which the model does its own weighting, if any.
    grouped_by: str = ""
    notices: list[tuple[int, str]] = field(default_factory=list)  # Each with its level.
    left_out: list[str] = field(default_factory=list)
    unreconciled: list[str] = field(default_factory=list)
    projected: str = ""
    checked: int = 0  # The policies that were also projected on modelx.

    @property
    def extent(self) -> str:
        return f"{self.policies:,.12g} policies in {counted(self.rows, 'row')}"


class Books(Protocol):
    """`model` is the `ProjectCells` that asks."""

    progress: Callable[
        [int, int, str], None
    ]  # Rows done, rows in all or 0, and what is being done.

    def work_out(self, model: Any, totals: list[Node]) -> tuple[dict[Node, Any], bool]:
        """Their values, and whether rows were left out that earlier totals had counted."""

    def by_file(self, model: Any, total: Node) -> Mapping[str, FileTotal]: ...

    def inputs_behind(self, model: Any, total: Node) -> list[str]: ...

    def records(self, model: Any, total: Node) -> Mapping[str, FileRecord]:
        """Of the files that it adds up or looks in."""

    def policy(self, model: Any, file: str, id: str) -> dict[str, tuple[Value, Origin]] | None:
        """The inputs that are this policy's own."""
