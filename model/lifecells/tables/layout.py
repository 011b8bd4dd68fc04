"""`outputs/<model>.toml`: which cell fills each figure of a table, and how it is shown."""

import tomllib
from dataclasses import dataclass, field
from typing import Any

from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.loading.project import Project

FORMAT_VERSION = 1
CHART_KINDS = ("line", "column", "stacked", "bar", "fan", "scatter", "waterfall")

_NUMBER = (int, float)
_STYLE = {"cell": str, "format": str, "scale": _NUMBER}
_LINE = _STYLE | {
    "id": (str, int),
    "label": str,
    "each": (str, list),
    "with": dict,
    "only": list,
    "cells": dict,
    "total": bool,
    "use": str,
    "as": str,
    "lines": list,
}
_CHART = {
    "title": str,
    "kind": str,
    "series": list,
    "along": str,
    "skip": list,
    "x_title": str,
    "y_title": str,
}
_TABLE = _STYLE | {
    "title": str,
    "unit": str,
    "note": str,
    "heading": str,
    "rows": list,
    "columns": list,
    "with": dict,
    "charts": list,
    "like": str,
}
_TOP = {
    "version": int,
    "title": str,
    "citation": str,
    "notes": list,
    "lines": dict,
    "tables": dict,
    "portfolio": dict,
}


@dataclass(frozen=True)
class ChartLayout:
    title: str
    kind: str = "line"
    series: tuple[str, ...] = ()  # All, if none are named.
    along: str = "rows"  # What runs along the horizontal axis.
    skip: tuple[str, ...] = ()
    x_title: str = ""
    y_title: str = ""


@dataclass(frozen=True)
class TableLayout:
    id: str
    title: str
    unit: str
    note: str
    heading: str
    style: dict[str, Any]  # The table's own cell, format, scale and `with`.
    rows: list[dict[str, Any]]
    columns: list[dict[str, Any]]
    charts: tuple[ChartLayout, ...]


@dataclass(frozen=True)
class Layout:
    file: str
    title: str
    citation: str = ""
    notes: tuple[str, ...] = ()
    tables: dict[str, TableLayout] = field(default_factory=dict)
    portfolio: dict[str, Any] = field(default_factory=dict)


def read_layout(project: Project, model: str) -> Layout:
    """A model without a layout has no tables, but can still be evaluated and traced."""
    file = f"outputs/{model}.toml"
    if not (project.root / file).exists():
        return Layout(file, model)
    try:
        content = tomllib.loads(project.read(file))
    except tomllib.TOMLDecodeError as error:
        raise LifecellsError(f"{file}: {error}.") from None
    return parse_layout(content, file, model)


def parse_layout(content: dict[str, Any], file: str, model: str) -> Layout:
    faults = Faults()
    with faults.at(file):
        check_options(content, _TOP)
        if content.get("version", FORMAT_VERSION) > FORMAT_VERSION:
            raise LifecellsError("was written for a later release of lifecells.")
    faults.raise_any()
    tables = {}
    written: dict[str, dict[str, Any]] = {}
    for table_id, options in content.get("tables", {}).items():
        with faults.at(f"{file}, table '{table_id}'"):
            check_options(options, _TABLE)
            if not table_id.isidentifier():
                raise LifecellsError("an id has only letters, digits and underscores.")
            if "like" in options:
                options = {
                    **_named(options["like"], written, "table above"),
                    "charts": [],
                    **options,
                }
            written[table_id] = options
            tables[table_id] = _table(table_id, options, content.get("lines", {}))
    faults.raise_any()
    notes = tuple(map(str, content.get("notes", ())))
    title, citation = content.get("title", model), content.get("citation", "")
    return Layout(file, title, citation, notes, tables, content.get("portfolio", {}))


def check_options(options: object, kinds: dict[str, Any]) -> None:
    """Refuse an unknown option or a value of the wrong kind, which would otherwise go unheeded."""
    if not isinstance(options, dict):
        raise LifecellsError(f"{options!r} should be a set of options, as in {{ name = value }}.")
    for name, value in options.items():
        if name not in kinds:
            raise LifecellsError(f"there is no option '{name}'.{suggestion(name, kinds)}")
        if not isinstance(value, kinds[name]) or (name == "scale" and not value):
            raise LifecellsError(f"'{name}' cannot be {value!r}.")


def _table(table_id: str, options: dict[str, Any], shared: dict[str, Any]) -> TableLayout:
    if "rows" not in options:
        raise LifecellsError("has no rows.")
    return TableLayout(
        table_id,
        options.get("title", table_id),
        options.get("unit", ""),
        options.get("note", ""),
        options.get("heading", ""),
        {name: options[name] for name in (*_STYLE, "with") if name in options},
        _lines(options["rows"], shared),
        _lines(options.get("columns", ["value"]), shared),
        tuple(map(_chart, options.get("charts", ()))),
    )


def _lines(entries: object, shared: dict[str, Any]) -> list[dict[str, Any]]:
    if not isinstance(entries, list):
        raise LifecellsError(f"{entries!r} should be a list of rows or columns.")
    lines = []
    for entry in entries:
        line: dict[str, Any] = {"id": entry} if isinstance(entry, str | int) else entry
        check_options(line, _LINE)
        if "use" in line:
            others = {name: each for name, each in shared.items() if name != line["use"]}
            extra = {name: value for name, value in line.items() if name != "use"}
            used = _lines(_named(line["use"], shared, "list under [lines]"), others)
            lines += [each | extra for each in used]
        elif "lines" in line:
            if "each" not in line or "as" not in line:
                raise LifecellsError("a block of 'lines' needs an 'each' and an 'as'.")
            lines.append(line | {"lines": _lines(line["lines"], shared)})
        elif "id" in line or "each" in line:
            lines.append(line)
        else:
            raise LifecellsError(f"{entry} needs an 'id', an 'each' or a 'use'.")
    return lines


def _chart(options: Any) -> ChartLayout:
    check_options(options, _CHART)
    ids = {name: tuple(map(str, options.get(name, ()))) for name in ("series", "skip")}
    chart = ChartLayout(**{"title": "", **options, **ids})
    if chart.kind not in CHART_KINDS:
        raise LifecellsError(f"a chart's kind is one of {', '.join(CHART_KINDS)}.")
    if chart.along not in ("rows", "columns"):
        raise LifecellsError("a chart runs along 'rows' or 'columns'.")
    return chart


def _named(name: str, known: dict[str, Any], kind: str) -> Any:
    if name not in known:
        raise LifecellsError(f"there is no {kind} named '{name}'.{suggestion(name, known)}")
    return known[name]
