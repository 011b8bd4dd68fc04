"""What a model holds, as rows of text."""

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.values import entry_name
from lifecells.loading.cells import space_form
from lifecells.loading.nodes import show_value
from lifecells.tables.reports import Reports


def listings(reports: Reports) -> dict[str, list[tuple[str, ...]]]:
    cells = reports.cells
    inputs: list[tuple[str, ...]] = []
    for name, declared in sorted(cells.basis.declared.items()):
        entries = cells.basis.entries[name]
        value = f"{len(entries):,} rows" if declared.by else show_value(entries[()].value)
        sources = ", ".join(dict.fromkeys(entry.origin.source for entry in entries.values()))
        form = entry_name(name, declared.key_names)
        inputs.append((form, value, declared.unit, sources, declared.description))
    return {
        "Tables": [(table.id, table.title) for table in reports.layout.tables.values()],
        "Spaces": [
            (space_form(space), f"{len(space.cells)} cells", space.description)
            for space in cells.spaces.values()
        ],
        "Inputs": inputs,
    }


def cell_listing(reports: Reports, space: str) -> list[tuple[str, ...]]:
    spaces = reports.cells.spaces
    name = space.partition("[")[0]
    if name not in spaces:
        raise LifecellsError(
            f"{reports.cells.name} has no space '{name}'.{suggestion(name, spaces)}"
        )
    return [
        (f"{cell.name}({', '.join(cell.parameters)})", cell.description, f"{cell.file}:{cell.line}")
        for cell in spaces[name].cells.values()
    ]
