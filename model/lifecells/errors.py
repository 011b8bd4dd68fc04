"""Faults that the user can mend, told in the user's terms."""

import difflib
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

MOST_FAULTS_SHOWN = 50
MOST_FAULTS_SOUGHT = 1000

# The command line prints these to standard error; in Python they are ordinary log records.
notices = logging.getLogger("lifecells")


class LifecellsError(Exception):
    """One or more faults in a project, a file or a request, each naming its place and cause."""

    exit_code = 2

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        shown = list(self.faults[:MOST_FAULTS_SHOWN])
        if len(self.faults) > len(shown):
            least = "at least " if len(self.faults) >= MOST_FAULTS_SOUGHT else ""
            shown.append(f"... and {least}{len(self.faults) - len(shown):,} more")
        return "\n".join(shown)

    def _render_traceback_(self) -> list[str]:
        """Let a notebook show the message alone."""
        return str(self).splitlines()


class Faults:
    """Gathers faults, so that the user hears of them all at once."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, fault: str) -> None:
        self.found.append(fault)
        if len(self.found) >= MOST_FAULTS_SOUGHT:
            raise LifecellsError(*self.found)

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Note a fault raised in the block, under the name of its place, and go on."""
        try:
            yield
        except LifecellsError as error:
            if len(self.found) >= MOST_FAULTS_SOUGHT:
                raise
            for fault in error.faults:
                self.add(f"{place}: {fault}" if place else fault)

    def raise_any(self) -> None:
        if self.found:
            raise LifecellsError(*dict.fromkeys(self.found))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, naming the known name nearest to a mistyped one."""
    by_lower_case = {each.lower(): each for each in known}
    nearest = difflib.get_close_matches(name.lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
