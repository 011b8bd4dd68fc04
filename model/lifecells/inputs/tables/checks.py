"""A table as a whole: its order, its gaps and its total."""

import itertools

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.tables.request import Request
from lifecells.inputs.tables.source_table import SourceTable
from lifecells.inputs.tables.totals import total_faults
from lifecells.inputs.values import Entries, Key


def in_order(entries: Entries) -> Entries:
    """Numbers in rising order; words stay in the order in which they first came."""
    first_seen = {part: at for at, part in enumerate(dict.fromkeys(itertools.chain(*entries)))}

    def rank(key: Key) -> list[int]:
        return [first_seen[part] if isinstance(part, str) else part for part in key]

    return {key: entries[key] for key in sorted(entries, key=rank)}


def check_table(name: str, declared: Input, entries: Entries) -> None:
    """The faults of a table as a whole: no rows, a gap in its keys, a wrong total."""
    if not entries:
        if declared.optional:
            return
        raise LifecellsError(f"'{name}' has no rows.")
    faults = Faults()
    runs: dict[Key, list[int]] = {}
    for key in entries if not declared.gaps else ():
        if isinstance(key[-1], int):
            runs.setdefault(key[:-1], []).append(key[-1])
    for start, run in runs.items():
        for before, after in itertools.pairwise(sorted(run)):
            if after > before + 1:
                origin = entries[(*start, after)].origin
                place = origin.file + (f", row {origin.row}" if origin.row else "")
                span = f"{before + 1}" + (f" to {after - 1}" if after > before + 2 else "")
                faults.add(f"{place}: '{name}' has a gap: no {declared.key_names[-1]} {span}.")
    for fault in total_faults(name, declared, entries):
        faults.add(fault)
    faults.raise_any()


def check_bands(table: SourceTable, request: Request) -> None:
    """In a stepped table, the band before a gap would run on through it."""
    names = request.declared.key_names
    if table.has_bands and len(names) == 1 and names[0].startswith("from_"):
        for (before, was), (after, _) in itertools.pairwise(sorted(table.figures.items())):
            is_band = table.figures.get((int(before[0]) - 1,)) is was
            if is_band and int(after[0]) > int(before[0]) + 1:
                raise LifecellsError(
                    f"{table.label}, row {was.row}: the band ends at {before[0]}, "
                    f"but the next row starts at {after[0]}."
                )
