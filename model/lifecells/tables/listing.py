"""What a model holds, as rows of text."""

from lifecells.errors import LifecellsError, suggestion
from lifecells.inputs.values import as_typed, entry_name
from lifecells.loading.cells import space_form
from lifecells.loading.modules import Requirement
from lifecells.loading.nodes import show_value
from lifecells.loading.project_cells import ProjectCells
from lifecells.tables.reports import Reports


def listings(reports: Reports) -> dict[str, list[tuple[str, ...]]]:
    cells = reports.cells
    inputs: list[tuple[str, ...]] = []
    for name, declared in sorted(cells.basis.declared.items()):
        entries = cells.basis.entries[name]
        value = f"{len(entries):,} rows"
        if not declared.by:
            value = show_value(as_typed(entries[()].value, declared))
        sources = ", ".join(dict.fromkeys(entry.origin.source for entry in entries.values()))
        form = entry_name(name, declared.key_names)
        inputs.append((form, value, declared.unit, sources, declared.description))
    for name, declared in sorted(cells.basis.unsupplied.items()):
        form = entry_name(name, declared.key_names)
        inputs.append((form, "not supplied", declared.unit, "", declared.description))
    return {
        "Tables": [(table.id, table.title) for table in reports.layout.tables.values()],
        "Spaces": [
            (space_form(space), f"{len(space.shown_cells)} cells", space.description)
            for space in cells.shown_spaces.values()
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
    rows: list[tuple[str, ...]] = [
        (f"{cell.name}({', '.join(cell.parameters)})", cell.description, f"{cell.file}:{cell.line}")
        for cell in spaces[name].shown_cells.values()
    ]
    if isinstance(reports.cells, ProjectCells):
        defined = reports.cells.definition.spaces[name]
        for each in defined.aliases.values():
            place = f"{each.written_in}:{each.line}"
            rows += [] if each.is_hidden else [(each.name, f"The same as {each.target}.", place)]
        for wanted in defined.of_kind(Requirement).values():
            form = f"{wanted.name}({', '.join(wanted.declared.key_names)})"
            what = f"Required, and not yet written: {wanted.declared.description}"
            rows.append((form, what, f"{wanted.written_in}:{wanted.line}"))
    return rows
