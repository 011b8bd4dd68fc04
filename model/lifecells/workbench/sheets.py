"""Report tables, spaces and inputs as sheets."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from lifecells.inputs.tables.totals import total_in_words
from lifecells.inputs.values import Entry, Key, key_text
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place
from lifecells.tables.table import Chart, Table, readable
from lifecells.workbench.space_sheet import space_sheet
from lifecells.workbench.viewer import Json, LastSheet, Viewer, page_of, sheet

ROWS_A_PAGE = 250
WIDEST_TABLE = 60  # A table of two keys with more columns than this is shown as a list.


def any_sheet(viewer: Viewer, view: Json, at: str = "", compare: bool = False) -> Json:
    """The sheet that the view names, opened where `at` is.

    With `compare`, old values that were never on screen are worked out too.
    """
    last = viewer.memory.last
    is_current = last and last.state is viewer.session.state and last.sheet["view"] == view
    if last and is_current and at in ("", last.at) and not compare:
        viewer.good |= last.good
        return last.sheet
    viewer.compare = compare
    focus = viewer.node(at) if at else None
    if "table" in view:
        found = table_sheet(viewer, view["table"])
    elif "space" in view:
        found = space_sheet(viewer, view, focus)
    else:
        found = input_sheet(viewer, view, focus)
    found |= {"compared": viewer.is_compared}
    viewer.memory.last = LastSheet(viewer.session.state, at, found, viewer.good)
    return found


def table_sheet(viewer: Viewer, table_id: str) -> Json:
    reports = viewer.session.reports
    table = reports.table(table_id)
    figures = reports.figures(table)
    values = viewer.values(figure.node for figure in figures.values())
    shown = {
        at: viewer.shown(each.node, values[each.node], each.format, each.scale)
        | {"figure": str(each)}
        for at, each in figures.items()
    }
    rows = [
        {
            "label": row.label,
            "total": row.total,
            "cells": [shown.get((row.id, column)) for column in table.columns],
        }
        for row in table.rows.values()
    ]
    layout = table.layout
    return sheet(
        layout.title,
        [{"label": column.label} for column in table.columns.values()],
        rows,
        view={"table": table_id},
        subtitle=readable(layout.unit),
        heading=layout.heading,
        note=layout.note,
        charts=[_chart(table, each, shown) for each in table.charts if each.points and each.series],
    )


def _chart(table: Table, chart: Chart, shown: Mapping[tuple[str, str], Json]) -> Json:
    layout = chart.layout
    series = [
        {
            "label": each.label,
            "cells": [shown.get(chart.position(point, each), {}) for point in chart.points],
        }
        for each in chart.series
    ]
    return asdict(layout) | {
        "x_title": layout.x_title or (table.layout.heading if layout.along == "rows" else ""),
        "y_title": layout.y_title or readable(table.layout.unit),
        "points": [point.label for point in chart.points],
        "levels": [point.total for point in chart.points],
        "series": series,
    }


def assumptions_sheet(viewer: Viewer) -> Json:
    basis = viewer.cells.basis
    rows = []
    for name, declared in sorted(basis.declared.items()):
        if not declared.by:
            entry = basis.entries[name][()]
            unit, about = ({"text": each} for each in (declared.unit, declared.description))
            value = _entry_cell(viewer, name, (), entry)
            rows.append({"label": name, "cells": [value, unit, _source(entry), about]})
    words = [{"label": label, "words": True} for label in ("Unit", "Source", "Description")]
    return sheet(
        "Assumptions",
        [{"label": "Value"}, *words],
        rows,
        view={"input": ""},
        subtitle="Type over a value to change it. A rate may be typed as 9% or 0.09."
        if viewer.session.can_edit
        else "The model's references that are plain numbers or text.",
        heading="Input",
    )


def input_sheet(viewer: Viewer, view: Mapping[str, Any], focus: Node | None) -> Json:
    basis = viewer.cells.basis
    name = view.get("input") and basis.name_of(view["input"])
    if not name or not basis.declared[name].by:
        return assumptions_sheet(viewer)
    declared, entries = basis.declared[name], basis.entries[name]
    names = declared.key_names
    across: list[Key] = [()]
    if len(names) == 2 and 0 < len({key[1] for key in entries}) <= WIDEST_TABLE:
        across = list(dict.fromkeys(key[1:] for key in entries))
        across = sorted(across) if isinstance(across[0][0], int) else across
    depth = len(names) - len(across[0])
    down = list(dict.fromkeys(key[:depth] for key in entries))
    is_here = focus is not None and focus.cell == name and focus.args in entries
    at = down.index(focus.args[:depth]) if focus and is_here else None
    page, paging = page_of(len(down), ROWS_A_PAGE // (1 + len(across) // 20), view, at)
    rows = []
    for start in down[page]:
        found = [(start + end, entries.get(start + end)) for end in across]
        cells = [entry and _entry_cell(viewer, name, key, entry) for key, entry in found]
        if across == [()]:
            cells += [_source(entries[start]), {"text": entries[start].origin.in_words}]
        rows.append({"label": key_text(start), "cells": cells})
    if across == [()]:
        columns: list[Json] = [
            {"label": "Value"},
            *({"label": x, "words": True} for x in ("Source", "From")),
        ]
    else:
        columns = [{"label": f"{readable(names[1])} {end[0]}"} for end in across]
    total = "" if declared.total is None else total_in_words(declared)
    return sheet(
        name,
        columns,
        rows,
        view={"input": name} | ({"page": paging["paging"]["page"]} if paging else {}),
        subtitle=" · ".join(filter(None, (declared.description, declared.unit, total))),
        heading=", ".join(map(readable, names[:depth])),
        note="" if entries else "This table has no rows.",
        keys=names,
        hasTotal=declared.total is not None,
        **paging,
    )


def _entry_cell(viewer: Viewer, name: str, key: Key, entry: Entry) -> Json:
    node = Node(Place(INPUTS), name, key) if key else viewer.cells.resolve(name)
    return viewer.shown(node, entry.value) | {"input": viewer.input_name(node)}


def _source(entry: Entry) -> Json:
    return {"text": entry.origin.source, "tag": True}
