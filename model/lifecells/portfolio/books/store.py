"""Totals and the records of files, kept in the cache folder under digests of what they rest on."""

import functools
import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from lifecells.portfolio.books.requests import digest
from lifecells.portfolio.compiler.cache import cache_folder

MOST_KEPT = 200_000


def fetch(keys: Iterable[str]) -> dict[str, Any]:
    found = {}
    with suppress(sqlite3.Error, OSError, ValueError), _opened() as store:
        for key in keys:
            query = "SELECT content FROM kept WHERE key = ?"
            for (content,) in store.execute(query, [_engine() + key]):
                found[key] = json.loads(content)
    return found


def keep(contents: Mapping[str, Any]) -> None:
    """A store that cannot be written costs only time."""
    with suppress(sqlite3.Error, OSError), _opened() as store:
        rows = [(_engine() + key, json.dumps(each)) for key, each in contents.items()]
        store.executemany("REPLACE INTO kept VALUES (?, ?)", rows)
        oldest = "DELETE FROM kept WHERE rowid <= (SELECT max(rowid) FROM kept) - ?"
        store.execute(oldest, [MOST_KEPT])


@contextmanager
def _opened() -> Iterator[sqlite3.Connection]:
    path: Path | str = ":memory:"
    if os.environ.get("LIFECELLS_KEEP_TOTALS") != "0":
        cache_folder().mkdir(parents=True, exist_ok=True)
        path = cache_folder() / "totals.sqlite"
    with closing(sqlite3.connect(path, timeout=2)) as store, store:
        store.execute("CREATE TABLE IF NOT EXISTS kept (key TEXT PRIMARY KEY, content TEXT)")
        yield store


@functools.cache
def _engine() -> str:
    """So that no total outlives a change to lifecells itself."""
    package = Path(__file__).parents[2]
    return digest([path.read_bytes() for path in sorted(package.rglob("*.py"))])[:16]
