"""The table of former names, which keeps older formula files and targets working.

`gone` rebuilds a file that no longer exists from the cells of today's. `kept` gives a file that
still exists the names that it has lost. docs/architecture.md describes the table.
"""

import tomllib
from dataclasses import dataclass, field
from functools import cache

from lifecells.errors import LifecellsError

TABLE = "formulas/former_names.toml"


@dataclass(frozen=True)
class FormerFile:
    inherits: list[str] = field(default_factory=list)
    takes: dict[str, list[str]] = field(default_factory=dict)  # Former names, by today's file.
    renamed: dict[str, str] = field(default_factory=dict)  # Former name to today's.
    written: str = ""  # Python, for what has no counterpart today.


@dataclass(frozen=True)
class FormerNames:
    gone: dict[str, FormerFile] = field(default_factory=dict)
    kept: dict[str, FormerFile] = field(default_factory=dict)


@cache
def read_former_names(text: str) -> FormerNames:
    try:
        parts = tomllib.loads(text)
        return FormerNames(
            **{
                part: {file: FormerFile(**entry) for file, entry in files.items()}
                for part, files in parts.items()
            }
        )
    except (tomllib.TOMLDecodeError, TypeError, AttributeError) as error:
        raise LifecellsError(f"{TABLE}: is damaged ({error}). Restore or delete it.") from None
