"""Finding repeated ids exactly, in memory that does not grow with the number of policies.

A first pass files a hash of each id on disk, in parts small enough to sort. In the second, only
the ids whose hash came twice are remembered.
"""

from pathlib import Path
from typing import Any

import numpy as np

from lifecells.portfolio.policies.batches import Array, text_bytes

PARTS = 64
HELD = 250_000  # Hashes gathered before they are filed.
_WEIGHTS = np.random.default_rng(0).integers(0, 2**64, 256, np.uint64) | np.uint64(1)
_STARTS = np.arange(1, PARTS, dtype=np.uint64) * np.uint64(2**64 // PARTS)


class Duplicates:
    def __init__(self, folder: Path) -> None:
        self.parts = [folder / f"ids-{part}" for part in range(PARTS)]
        self.held: list[Any] = []
        self.suspects: Any = np.empty(0, np.uint64)
        self.first_lines: dict[str, int] = {}

    def note(self, ids: Array) -> None:
        self.held.append(_hashes(ids.drop_null()))
        if sum(map(len, self.held)) >= HELD:
            for path, part in zip(self.parts, self._held_parts(), strict=True):
                with path.open("ab") as file:
                    file.write(part.tobytes())

    def end_first_pass(self) -> None:
        repeated = []
        for path, part in zip(self.parts, self._held_parts(), strict=True):
            filed = np.fromfile(path, np.uint64) if path.exists() else part[:0]
            hashes = np.sort(np.concatenate([filed, part]))
            repeated.append(np.unique(hashes[1:][hashes[1:] == hashes[:-1]]))
        self.suspects = np.concatenate(repeated)

    def repeats(self, ids: Array, lines: Any) -> dict[int, int]:
        """The positions of the ids seen before, each with the line on which it first stood."""
        if not self.suspects.size:
            return {}
        hashes = _hashes(ids)
        nearest = np.searchsorted(self.suspects, hashes).clip(max=self.suspects.size - 1)
        positions = np.flatnonzero(self.suspects[nearest] == hashes)
        found = {}
        for position, text in zip(positions.tolist(), ids.take(positions).to_pylist(), strict=True):
            line = int(lines[position])
            if text is not None and self.first_lines.setdefault(text, line) != line:
                found[position] = self.first_lines[text]
        return found

    def _held_parts(self) -> list[Any]:
        hashes = np.sort(np.concatenate([self.suspects[:0], *self.held]))
        self.held = []
        return np.split(hashes, np.searchsorted(hashes, _STARTS))


def _hashes(ids: Array) -> Any:
    """The sum of each id's bytes, weighted by their places."""
    ends, content = text_bytes(ids)
    places = (np.arange(len(content), dtype=np.int32) - np.repeat(ends[:-1], np.diff(ends))) & 255
    running = np.zeros(len(content) + 1, np.uint64)
    np.cumsum(_WEIGHTS.take(places) * content, out=running[1:])
    return np.diff(running[ends])
