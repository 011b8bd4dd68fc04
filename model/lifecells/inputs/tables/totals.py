"""Tables whose values must add up to a total: as a whole, or across one key."""

import math
from collections.abc import Iterable, Iterator

from lifecells.declarations import Input
from lifecells.inputs.values import Entries, Key, Origin

# Twelfths typed to four places pass; a share left out or typed twice does not.
TOLERANCE = 5e-4
# In a row of transition probabilities, a whole rate of mortality may be less than that.
TOLERANCE_ACROSS = 5e-6


def tolerance(declared: Input) -> float:
    return TOLERANCE_ACROSS if declared.across else TOLERANCE


def group_of(declared: Input, key: Key) -> Key:
    """Entries that add up together have one group: their keys other than `across`."""
    if not declared.across:
        return ()
    at = declared.key_names.index(declared.across)
    return key[:at] + key[at + 1 :]


def groups(declared: Input, keys: Iterable[Key]) -> dict[Key, list[Key]]:
    """Empty for a table with no total."""
    found: dict[Key, list[Key]] = {}
    for key in keys if declared.total is not None else ():
        found.setdefault(group_of(declared, key), []).append(key)
    return found


def group_in_words(declared: Input, group: Key = ()) -> str:
    """As in " across 'to' where year=1, from=sick", to follow "adds up to 1"."""
    if not declared.across:
        return ""
    others = (name for name in declared.key_names if name != declared.across)
    where = ", ".join(f"{name}={part}" for name, part in zip(others, group, strict=False))
    return f" across '{declared.across}'" + (f" where {where}" if where else "")


def total_in_words(declared: Input, group: Key = ()) -> str:
    return f"must add up to {declared.total:g}{group_in_words(declared, group)}"


def total_faults(name: str, declared: Input, entries: Entries) -> Iterator[str]:
    for group, keys in groups(declared, entries).items():
        found = math.fsum(float(entries[key].value) for key in keys)
        if abs(found - (declared.total or 0)) > tolerance(declared):
            yield (
                f"{_places(entries[key].origin for key in keys)}: '{name}' adds up to "
                f"{found:.10g}, not {declared.total:g}{',' * bool(declared.across)}"
                f"{group_in_words(declared, group)}."
            )


def _places(origins: Iterable[Origin]) -> str:
    """Each file; with its row, if the entries stand in one, as in a matrix."""
    rows: dict[str, list[int | None]] = {}
    for origin in origins:
        rows.setdefault(origin.file, []).append(origin.row)
    return " and ".join(
        f"{file}, row {each[0]}" if each[0] and len(each) > 1 and len(set(each)) == 1 else file
        for file, each in rows.items()
    )
