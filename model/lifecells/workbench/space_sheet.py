"""A space as a grid: time down and cells across.

A cell does not say which arguments it is meant for. So the rows are those that the space's own
single values reach, which is where the model itself uses its cells.
"""

import ast
import numbers
import re
import statistics
from collections import Counter
from collections.abc import Mapping
from typing import Any

from lifecells.errors import LifecellsError, suggestion
from lifecells.loading.cells import CellInfo, SpaceInfo
from lifecells.loading.modules import DeclaredParameter
from lifecells.loading.nodes import Node, Place
from lifecells.tracing.graph import reach
from lifecells.workbench.viewer import Fault, Json, Viewer, column_format, page_of, sheet

SINGLE, OTHER = "single values", "others"
VALUES_A_PAGE = 5000
MOST_ROWS_A_PAGE = 250
MOST_LISTED = 200
WIDEST_RANGE = 100_000

Keys = dict[str, set[Any]]  # The arguments known to be in use, by cell.


def space_sheet(viewer: Viewer, view: Mapping[str, Any], focus: Node | None) -> Json:
    space = viewer.cells.spaces.get(view["space"])
    if space is None:
        hint = suggestion(view["space"], viewer.cells.spaces)
        raise LifecellsError(f"{viewer.cells.name} has no space '{view['space']}'.{hint}")
    is_here = focus is not None and focus.place.path == space.name and focus.cell in space.cells
    focus = focus if is_here else None
    place = focus.place if focus else _place(viewer, space, view.get("args"))
    viewer.cells.run(lambda: viewer.cells.space(place))  # A saved model may refuse the parameters.
    shown_cells = space.shown_cells | ({focus.cell: space.cells[focus.cell]} if focus else {})
    counts = Counter(map(_axis, shown_cells.values()))
    axes = sorted(counts, key=lambda axis: (axis == OTHER, axis == SINGLE, -counts[axis]))
    axis = _axis(space.cells[focus.cell]) if focus else view.get("axis")
    axis = axis if axis in axes else next(iter(axes), SINGLE)
    infos = [info for info in shown_cells.values() if _axis(info) == axis]
    shown: Json = {"space": space.name, "args": [str(each) for each in place.args], "axis": axis}
    if axis in (SINGLE, OTHER):
        body = _listing(viewer, place, infos, focus)
    else:
        shown |= {end: view[end] for end in ("from", "to") if view.get(end) not in (None, "")}
        body = _grid(viewer, space, place, infos, {**view, **shown}, focus)
        shown |= {"page": body["paging"]["page"]} if "paging" in body else {}
    return body | {
        "title": str(place),
        "subtitle": space.description,
        "view": shown,
        "axes": [{"id": each, "count": counts[each]} for each in axes],
        "parameters": _selectors(viewer, space, place),
    }


def example_place(viewer: Viewer, space: SpaceInfo) -> Place:
    return _place(viewer, space, None)


def _axis(info: CellInfo) -> str:
    return SINGLE if not info.parameters else OTHER if info.parameters[1:] else info.parameters[0]


def _place(viewer: Viewer, space: SpaceInfo, typed: list[str] | None) -> Place:
    """A saved model's space may stand bare; a project's needs all its parameters."""
    *outer, name = space.name.split(".")
    parent = None
    for each in outer:
        parent = Place(each, (), parent)
    args = tuple(map(_argument, typed)) if typed else space.example
    if not viewer.cells.accepts_parameters(space, args):
        raise LifecellsError(f"{space.name} needs a value for {' and '.join(space.parameters)}.")
    return Place(name, args, parent)


def _argument(typed: str) -> Any:
    try:
        value = ast.literal_eval(typed.strip())
        hash(value)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return typed.strip()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _selectors(viewer: Viewer, space: SpaceInfo, place: Place) -> list[Json]:
    """Each parameter, with the values that the model has used so far to choose from."""
    used = [space.example, place.args]
    if space.parameters:
        items = viewer.cells.space(place._replace(args=())).itemspaces.values()
        used += [tuple(each.argvalues) for each in items]
    declared = {}
    if viewer.session.can_edit:
        declared = viewer.session.cells.definition.spaces[space.name].of_kind(DeclaredParameter)
    return [
        {
            "name": name,
            "description": declared[name].description if name in declared else "",
            "value": str(place.args[at]) if place.args[at:] else "",
            "options": [str(each) for each in _ordered({args[at] for args in used if args[at:]})],
        }
        for at, name in enumerate(space.parameters)
    ]


def _listing(viewer: Viewer, place: Place, infos: list[CellInfo], focus: Node | None) -> Json:
    """One row a value. Cells of several arguments show the values that are in use."""
    nodes: dict[str, list[Node]] = {}
    for info in infos:
        used = _calculated(viewer, place, info) if info.parameters else [()]
        nodes[info.name] = [Node(place, info.name, args) for args in _ordered(used)[:MOST_LISTED]]
    if focus and len(focus.args) == len(
        viewer.cells.spaces[place.path].cells[focus.cell].parameters
    ):
        nodes[focus.cell] = list(dict.fromkeys([*nodes[focus.cell], focus]))
    values = viewer.values(node for each in nodes.values() for node in each)
    rows = []
    for info in infos:
        words = {"text": info.description}
        for node in nodes[info.name]:
            value = viewer.shown(node, values[node], column_format([values[node]]))
            rows.append({"label": node.call.removesuffix("()"), "cells": [value, words]})
        if not nodes[info.name]:
            bare = {"text": "not in use", "node": f"{place}.{info.name}", "faint": True}
            rows.append({"label": _form(info), "cells": [bare, words]})
    columns: list[Json] = [{"label": "Value"}, {"label": "Description", "words": True}]
    return sheet("", columns, rows, heading="Cell")


def _grid(
    viewer: Viewer,
    space: SpaceInfo,
    place: Place,
    infos: list[CellInfo],
    view: Mapping[str, Any],
    focus: Node | None,
) -> Json:
    used = _keys_in_use(viewer, space, place, infos)
    keys, usual = _rows(used, view)
    if focus and len(focus.args) == 1:
        used.setdefault(focus.cell, set()).add(focus.args[0])
        keys = keys if focus.args[0] in keys else _ordered({*keys, focus.args[0]})
    size = max(25, min(VALUES_A_PAGE // len(infos), MOST_ROWS_A_PAGE))
    at = keys.index(focus.args[0]) if focus and len(focus.args) == 1 else None
    page, paging = page_of(len(keys), size, view, at)
    nodes = {(i.name, key): Node(place, i.name, (key,)) for key in keys[page] for i in infos}
    # At the ends, as at t = 0, a cell may mean nothing: it shows only if the model uses it there.
    values = viewer.values(
        node for (name, key), node in nodes.items() if key in usual or key in used.get(name, ())
    )
    values |= viewer.values(
        node for node in nodes.values() if node not in values and viewer.is_calculated(node)
    )
    forms = {
        info.name: column_format(values.get(nodes[info.name, key]) for key in keys[page])
        for info in infos
    }

    is_sound = viewer.good.issuperset(_singles(space, place))

    def shown(node: Node) -> Json:
        if node not in values:
            return {"text": "", "node": viewer.name(node)}
        found = viewer.shown(node, values[node], forms[node.cell])
        # A cell that serves only some rows, such as a budget's, is not at fault in the others.
        worked = viewer.is_edited and viewer.session.baseline.known.get(node) is not None
        if "error" in found and is_sound and not worked:
            return {"text": "n/a", "node": found["node"], "faint": True}
        return found

    rows = [
        {"label": str(key), "cells": [shown(nodes[info.name, key]) for info in infos]}
        for key in keys[page]
    ]
    ends = {"range": [keys[0], keys[-1]]} if keys and all(type(key) is int for key in keys) else {}
    return sheet(
        "",
        [{"label": info.name, "tip": info.description, "code": True} for info in infos],
        rows,
        heading=view["axis"],
        **ends,
        **paging,
    )


def _rows(used: Keys, view: Mapping[str, Any]) -> tuple[list[Any], set[Any]]:
    """All the rows, and those at which every cell is worked out."""
    keys = _ordered(set().union(*used.values()))
    if not all(isinstance(key, numbers.Integral) for key in keys):
        return keys, set(keys)
    keys = [int(key) for key in keys] or [1]
    try:
        low, high = int(view.get("from", keys[0])), int(view.get("to", keys[-1]))
    except ValueError:
        raise LifecellsError("The first and last rows must be whole numbers.") from None
    is_chosen = "from" in view or "to" in view
    if not is_chosen and len(keys) * 2 < high - low:
        return keys, set(keys)  # Such as the ages 20, 25, 30.
    if not 0 <= high - low < WIDEST_RANGE:
        raise LifecellsError(f"The rows must run upwards, and be fewer than {WIDEST_RANGE:,}.")
    runs = [each for each in used.values() if len(each) > 2] or [*used.values()] or [set(keys)]
    first = low if "from" in view else statistics.median_high(min(each) for each in runs)
    last = high if "to" in view else statistics.median_low(max(each) for each in runs)
    return list(range(low, high + 1)), set(range(first, last + 1))


def _singles(space: SpaceInfo, place: Place) -> list[Node]:
    return [Node(place, name) for name, info in space.cells.items() if not info.parameters]


def _keys_in_use(viewer: Viewer, space: SpaceInfo, place: Place, infos: list[CellInfo]) -> Keys:
    cells = viewer.cells
    singles = _singles(space, place)
    unseen = viewer.again()  # These are not on the screen, so they need no old values.
    unseen.good, unseen.must_work = viewer.good, viewer.must_work
    values = unseen.values(singles)
    used: Keys = {}
    working = [node for node in singles if not isinstance(values[node], Fault)]
    names = {info.name for info in infos}
    for node in reach(
        working, lambda node: [n for n in cells.precedents(node) if n.place == place]
    ):
        if node.cell in names:
            used.setdefault(node.cell, set()).add(node.args[0])
    is_main = Counter(map(_axis, space.cells.values()))[_axis(infos[0])] * 3 >= len(space.cells)
    spans = [each for each in values.values() if isinstance(each, range) and each]
    if (
        spans
        and is_main
        and len(span := max(spans, key=len)) > max(map(len, used.values()), default=0)
    ):
        return {name: {*span, *used.get(name, ())} for name in names}
    if max(map(len, used.values()), default=0) > 2:
        return used
    return _keys_used_by_others(viewer, place, infos) or used


def _keys_used_by_others(viewer: Viewer, place: Place, infos: list[CellInfo]) -> Keys:
    """A space such as the commutation columns has only the rows that the reports ask it for."""
    remembered = viewer.memory.rows
    key = (place, _axis(infos[0]))

    def calculated() -> Keys:
        places = [place]
        if place.args:
            items = viewer.cells.space(place._replace(args=())).itemspaces.values()
            places += map(viewer.cells.place_of, items)
        for each in places:
            found = {i.name: {args[0] for args in _calculated(viewer, each, i)} for i in infos}
            if any(found.values()):
                return {name: keys for name, keys in found.items() if keys}
        return {}

    # Remembered, since the grid's own values would otherwise widen it on every visit.
    reports = viewer.session.reports
    for table_id in (
        reports.layout.tables if key not in remembered and _are_named(viewer, infos) else ()
    ):
        if calculated():
            break
        viewer.again().values(
            each.node for each in reports.figures(reports.table(table_id)).values()
        )
    if key not in remembered:
        remembered[key] = calculated()
    inner = _ordered(set().union(*remembered[key].values()))[1:-1]
    return {name: {*keys, *inner} for name, keys in remembered[key].items()}


def _are_named(viewer: Viewer, infos: list[CellInfo]) -> bool:
    """Whether any other formula or any table could use these cells. A new one is not yet used."""
    cells = (cell for space in viewer.cells.spaces.values() for cell in space.cells.values())
    texts = {cell.source for cell in cells} - {info.source for info in infos}
    words = set(re.findall(r"\w+", " ".join([*texts, repr(viewer.session.reports.layout)])))
    return any(info.name in words for info in infos)


def _calculated(viewer: Viewer, place: Place, info: CellInfo) -> list[tuple[Any, ...]]:
    cells = viewer.cells.run(lambda: viewer.cells.space(place).cells[info.name])
    return [viewer.cells.node_args(key if info.parameters[1:] else (key,)) for key in cells]


def _ordered(keys: Any) -> list[Any]:
    try:
        return sorted(keys)
    except TypeError:
        return sorted(keys, key=str)


def _form(info: CellInfo) -> str:
    return f"{info.name}({', '.join(info.parameters)})"
