"""How the files behind totals are to be read and run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from lifecells.errors import LifecellsError
from lifecells.portfolio.mapping import ColumnMapping

# Told the rows done, the rows in all (0 if that is not known) and what is being done.
# It may raise an exception to stop the work.
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class BookOptions:
    skip_bad: bool = False
    threads: int | None = None
    scheduler: str | None = None
    mapping: ColumnMapping = field(default_factory=ColumnMapping)
    record: Path | None = None  # Where to write the record of the run.
    compiled: bool = True

    def __post_init__(self) -> None:
        check_workers(self.threads, self.scheduler)


def check_workers(threads: int | None, scheduler: str | None) -> None:
    if threads is not None and (threads < 1 or scheduler):
        raise LifecellsError("Give either --threads, at least 1, or --scheduler.")
