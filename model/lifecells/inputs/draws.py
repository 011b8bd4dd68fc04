"""Random draws as an input table, so that a simulation traces and exports like any other run."""

import hashlib
import itertools
import math
from collections.abc import Callable
from statistics import NormalDist

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.inputs.values import Entries, Entry, Origin, entry_name

DISTRIBUTIONS: dict[str, Callable[[float], float]] = {
    "uniform": float,
    "normal": NormalDist().inv_cdf,
}
MOST_DRAWS = 500_000
_BITS = 48  # Few enough that a workbook's 15 digits tell every draw from 0 and 1.


def random_table(name: str, declared: Input, seed: int, counts: list[int]) -> Entries:
    """Each draw is a hash of the seed and its own name, so adding paths leaves the others as they
    were, on any machine and with any release of any library."""
    if math.prod(counts) > MOST_DRAWS:
        raise LifecellsError(f"'{name}' would need more than the limit of {MOST_DRAWS:,} draws.")
    origin = Origin(f"random draw, seed {seed}", None, "simulated")
    entries: Entries = {}
    for key in itertools.product(*(range(1, count + 1) for count in counts)):
        digest = hashlib.sha256(f"{seed} {entry_name(name, key)}".encode()).digest()
        uniform = (int.from_bytes(digest[: _BITS // 8]) + 0.5) / 2**_BITS
        entries[key] = Entry(DISTRIBUTIONS[declared.draws](uniform), origin)
    return entries
