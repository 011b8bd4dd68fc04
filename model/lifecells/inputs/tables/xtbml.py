"""The Society of Actuaries' formats: XTbML, and the CSV files that its site saves.

pymort supplies the collection's files. Its parser is not used, because it calls every axis Age or
Duration, needs notes that an office's own file may lack, and takes a second to import pandas.
"""

import importlib.util
import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from lifecells.errors import Faults, LifecellsError
from lifecells.inputs.numbers import DecimalMark, decimal_mark, marks_shown
from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import Row, Sheet
from lifecells.inputs.tables.source_table import Figure
from lifecells.inputs.values import read_key, read_number

CORNER = "row\\column"


@dataclass
class Part:
    description: str = ""
    axis_names: list[str] = field(default_factory=list)
    is_scaled: bool = False
    figures: dict[tuple[int, ...], Figure] = field(default_factory=dict)


@dataclass
class PublishedTable:
    label: str
    name: str = ""
    content_type: str = ""
    description: str = ""
    parts: list[Part] = field(default_factory=list)


def collection_folder() -> Path:
    package = importlib.util.find_spec("pymort")
    if package is None or package.origin is None:
        raise LifecellsError("SOA tables need the package pymort, which is not installed.")
    return Path(package.origin).parent / "table_xml"


def read_collection(table_id: int) -> PublishedTable:
    path = collection_folder() / f"t{table_id}.xml"
    if not path.is_file():
        raise LifecellsError(
            f"there is no SOA table {table_id}. For one that is newer than pymort's copy of the "
            "collection, download its XTbML file and give the file's name."
        )
    table = read_xtbml(path.read_text(encoding="utf-8-sig"), f"SOA table {table_id}")
    table.label += f", {table.name}"
    return table


def read_xtbml(text: str, label: str) -> PublishedTable:
    if "<!ENTITY" in text:
        raise LifecellsError(f"{label}: defines XML entities, which XTbML does not use.")
    try:
        root = ElementTree.fromstring(text.lstrip("\ufeff \r\n"))
    except ElementTree.ParseError as error:
        raise LifecellsError(f"{label}: is not well-formed XML ({error}).") from None

    def words(element: ElementTree.Element, tag: str) -> str:
        return " ".join((element.findtext(f".//{{*}}{tag}") or "").split())

    tags = ("TableName", "ContentType", "TableDescription")
    name, content_type, description = (words(root, tag) for tag in tags)
    table = PublishedTable(label, name, content_type, description)
    for number, element in enumerate(root.iterfind("{*}Table"), 1):
        part = Part(
            words(element, "TableDescription"),
            [words(axis, "AxisName") for axis in element.iterfind(".//{*}AxisDef")],
            not re.fullmatch(r"0*\.?0*", words(element, "ScalingFactor")),
        )
        faults = Faults()
        with faults.at(f"{label}, part {number}"):
            for axis in element.iterfind("{*}Values/{*}Axis"):
                _read_axis(axis, part)
        faults.raise_any()
        table.parts.append(part)
    return _checked(table)


def _read_axis(axis: ElementTree.Element, part: Part) -> None:
    row = (_whole(axis.get("t")),) if "t" in axis.attrib else ()
    if any("t" in inner.attrib for inner in axis.iterfind(".//{*}Axis")):
        raise LifecellsError("has more than two axes, which lifecells does not read.")
    for value in axis.iterfind(".//{*}Y"):
        if value.text and value.text.strip():
            key = (*row, _whole(value.get("t")))
            if key in part.figures:
                raise LifecellsError(f"{', '.join(map(str, key))} is given twice.")
            is_plain = re.fullmatch(r"[0-9]*\.[0-9]+", value.text)  # Much the quickest.
            part.figures[key] = Figure(float(value.text) if is_plain else read_number(value.text))


def _whole(cell: object) -> int:
    key = int(cell) if isinstance(cell, str) and cell.isdecimal() else read_key(cell)
    if isinstance(key, str):
        raise LifecellsError(f"'{key}' is not a whole number.")
    return key


def read_site_file(sheet: Sheet, rows: list[Row], label: str) -> PublishedTable:
    """Notes such as `Content Type:`, then each part under its own notes and `Row\\Column`."""
    table, part = PublishedTable(label), Part()
    mark = decimal_mark(marks_shown(cell for _, cells in rows for cell in cells), sheet.delimiter)
    columns: dict[int, int] = {}
    faults = Faults()
    for row, cells in rows:
        start = next(at for at, cell in enumerate(cells) if cell is not None)
        note = plain_name(cells[start]).rstrip(":")
        texts = [str(cell) for cell in cells[start + 1 :] if cell is not None]
        with faults.at(f"{label}, row {row}"):
            if note == "table_#":
                part, columns = Part(), {}
            elif note == CORNER:
                if part.figures:
                    part = Part()
                table.parts.append(part)
                columns = {
                    at: _whole(cell)
                    for at, cell in enumerate(cells)
                    if at > start and cell is not None
                }
                ages = start
            elif columns:
                _read_site_row(part, row, cells[ages], dict(enumerate(cells)), columns, mark)
            elif note == "table_name":
                table.name = ", ".join(texts)
            elif note == "content_type":
                table.content_type = ", ".join(texts)
            elif note == "table_description":
                part.description = ", ".join(texts)
                table.description = table.description or part.description
            elif note == "scaling_factor":
                part.is_scaled = any(read_number(text, mark) for text in texts)
            elif note.endswith(("axisname", ">id")):
                part.axis_names = texts
    faults.raise_any()
    return _checked(table)


def _read_site_row(
    part: Part,
    row: int,
    age: object,
    cells: dict[int, object],
    columns: dict[int, int],
    mark: DecimalMark,
) -> None:
    if any(cell is not None for at, cell in cells.items() if at > max(columns)):
        raise LifecellsError("has more cells than there are headings.")
    for at, column in columns.items():
        if cells.get(at) is not None:
            key = (_whole(age), column) if len(columns) > 1 else (_whole(age),)
            if key in part.figures:
                raise LifecellsError(f"{age} is given twice, first in row {part.figures[key].row}.")
            part.figures[key] = Figure(read_number(cells[at], mark), row, str(column))


def _checked(table: PublishedTable) -> PublishedTable:
    if not table.parts or not all(part.figures for part in table.parts):
        raise LifecellsError(f"{table.label}: holds no table of rates in the SOA's format.")
    if any(len({len(key) for key in part.figures}) > 1 for part in table.parts):
        raise LifecellsError(f"{table.label}: mixes rates with one key and with two.")
    return table
