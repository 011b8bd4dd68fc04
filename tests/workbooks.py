"""Editing workbooks, recalculating them in other engines, and comparing them with modelx.

Nothing here knows how a workbook was made: a node is found by the labels that a reader sees.
"""

import ast
import math
import random
import re
import subprocess
import zipfile
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from lifecells.errors import LifecellsError
from lifecells.excel.workbook import write_workbook
from lifecells.inputs.changes import change_of
from lifecells.inputs.values import bounds, entry_name
from lifecells.loading.nodes import Node, parse_node
from lifecells.opening import open_model
from support import program, write_files

TOLERANCE = 1e-9
INPUT_SHEETS = ("Inputs", "Input tables", "Input tables (long)")


class Workbook:
    def __init__(self, reports, path, **options):
        self.reports, self.path = reports, path
        self.summary = write_workbook(reports, path, **options)
        book = openpyxl.load_workbook(path, read_only=True)
        self.sheets = book.sheetnames
        self.names = {name: next(each.destinations) for name, each in book.defined_names.items()}
        self.inputs, self.frozen = {}, set()
        for sheet in (name for name in INPUT_SHEETS if name in self.sheets):
            width = 1 if sheet == "Inputs" else 2
            for row, cells in enumerate(book[sheet].iter_rows(min_row=5, values_only=True), 5):
                if cells and cells[0]:
                    name = cells[0] if width == 1 else f"{cells[0]}[{cells[1]}]"
                    self.inputs[name] = sheet, f"{get_column_letter(width + 1)}{row}"
                    self.frozen |= {name} if cells[width + 1] == "Frozen" else set()
        book.close()
        self._copies = 0

    def edited(self, edits=None):
        """A copy with no stored values. An edit's key is an input, or a sheet and an address."""
        places = {self.inputs.get(where, where): value for where, value in (edits or {}).items()}
        self._copies += 1
        copy = self.path.with_name(f"{self.path.stem} {self._copies}.xlsx")
        with zipfile.ZipFile(self.path) as old, zipfile.ZipFile(copy, "w") as new:
            for part in old.namelist():
                content = old.read(part)
                if number := re.fullmatch(r"xl/worksheets/sheet(\d+)\.xml", part):
                    text = re.sub(r"</f><v>[^<]*</v>", "</f><v></v>", content.decode())
                    for (sheet, address), value in places.items():
                        if sheet == self.sheets[int(number[1]) - 1]:
                            text = _with_cell(text, address, value)
                    content = text.encode()
                new.writestr(part, content)
        return copy

    def recalculated(self, edits=None, engine=None):
        return (engine or pip_engine)([self.edited(edits)])[0]

    def formula(self, target):
        """What the cell of a node holds."""
        sheet, row, column = self.places()[self.reports.cells.resolve(target)]
        return openpyxl.load_workbook(self.path)[sheet].cell(row + 1, column + 1).value

    def places(self, grid=None):
        if not hasattr(self, "_places"):
            grid = grid or stored(self.path)
            found = dict(_nodes(grid, self.reports.cells))
            self._places = {node: at for node, at in found.items() if type(node.place) is not str}
            changed = _count_changed_inputs(grid.get("Reruns", ()))
            # These are compared only through the cells that read them.
            self.unnamed = len(found) - len(self._places) + changed
        return self._places

    def named(self, grid, name):
        sheet, area = self.names[name]
        left, top, right, bottom = range_boundaries(area.replace("$", ""))
        width = range(left - 1, right)
        return [[_at(grid[sheet], row, at) for at in width] for row in range(top - 1, bottom)]

    def assert_follows(self, edits=None, grid=None):
        """Every cell and figure equals modelx's, with the same edits made to both."""
        grid = grid or self.recalculated(edits)
        cells = self.reports.cells
        places = self.places(grid)
        with cells.restoring():
            cells.change([change_of(name, value) for name, value in (edits or {}).items()])
            wrong = self._wrong_figures(grid) + _wrong_nodes(grid, places, cells)
        assert not wrong, (len(wrong), wrong[:8], edits)
        assert status(grid).startswith("OK"), (edits, status(grid))
        return len(places)

    def _wrong_figures(self, grid):
        wrong = []
        for name in (name for name in self.reports.layout.tables if name in self.names):
            table = self.reports.table(name)
            figures = self.reports.figures(table)
            values = {at: self.reports.value(figure) for at, figure in figures.items()}
            size = _size(values.values())
            body = self.named(grid, name if name not in self.inputs else f"{name}_")
            for row, line in zip(table.rows, body, strict=True):
                for column, found in zip(table.columns, line, strict=True):
                    value = values.get((row, column))
                    if not agrees(found, "n/a" if value != value else value, size):
                        wrong.append((name, row, column, found, value))
        return wrong


def small_model(folder, formulas, inputs, tables=None, layout=None):
    """A model with the one space `Main`."""
    rows = "".join(f"{name},{value}\n" for name, value in inputs.items())
    header = "from lifecells import Input, exp, irr, irr_count, keys, log, percentile, sqrt\n"
    files = {"spaces/small/main.py": header, "inputs/small/assumptions.csv": "name,value\n" + rows}
    files |= {f"inputs/small/{name}.csv": text for name, text in (tables or {}).items()}
    write_files(
        folder, files | {"body": formulas} | ({"outputs/small.toml": layout} if layout else {})
    )
    body = (folder / "body").read_text(encoding="utf-8")
    (folder / "spaces/small/main.py").write_text(header + body, encoding="utf-8")
    return open_model("small", folder)


def changes(workbook, seed):
    """A new value for each live scalar, and for a sample of each table's entries."""
    draw = random.Random(seed)
    basis = workbook.reports.cells.basis
    for name, declared in basis.declared.items():
        keys = [key for key in basis.entries[name] if entry_name(name, key) not in workbook.frozen]
        if declared.total is not None and keys:
            if declared.across:  # An amount may move only within a row.
                over = declared.key_names.index(declared.across)
                rest = [key[:over] + key[over + 1 :] for key in keys]
                keys = [
                    key for key, row in zip(keys, rest, strict=True) if row == rest[len(rest) // 2]
                ]
            values = [basis.value(name, key) for key in keys]
            largest = values.index(max(values))
            moved = {largest: 0.8, (largest + 7) % len(keys): 0.2}
            yield {
                entry_name(name, keys[at]): share * max(values) + values[at] * (at != largest)
                for at, share in moved.items()
            }
        elif keys and not declared.text:
            sample = draw.sample(keys, min(len(keys), 4 + len(keys) // 10))
            yield {
                entry_name(name, key): another(basis.value(name, key), declared, draw)
                for key in sample
            }


def another(value, declared, draw):
    if declared.choices:
        return draw.choice([each for each in declared.choices if each != value])
    if declared.switch:
        return 1 - value
    low, high = bounds(declared)
    step = 1 if declared.whole else (abs(value) or 0.02) * draw.uniform(0.02, 0.08)
    steps = [each for each in (step, -step) if low is None or value + each >= low]
    steps = [each for each in steps if high is None or value + each <= high]
    return value + draw.choice(steps) if steps else value


def status(grid):
    return grid["Contents"][2][0]


def stored(path):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    grid = {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book}
    book.close()
    return grid


def pip_engine(paths):
    import ironcalc

    grids = []
    for path in paths:
        model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        model.evaluate()
        names = [each["name"] for each in model.get_worksheets_properties()]
        grid = {name: [] for name in names}
        for sheet, row, column in model.get_all_cells():
            rows = grid[names[sheet]]
            rows += [[] for _ in range(row - len(rows))]
            cells = rows[row - 1]
            cells += [None] * (column - len(cells))
            cells[column - 1] = model.get_cell_value(sheet, row, column)
        grids.append(grid)
    return grids


def saved_by_libreoffice(paths):
    folder = paths[0].parent / "libreoffice"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "xlsx"]
    subprocess.run([*command, "--outdir", folder, *paths], check=True, capture_output=True)
    return [folder / path.name for path in paths]


def libreoffice(paths):
    return [stored(path) for path in saved_by_libreoffice(paths)]


def agrees(found, value, size=0.0):
    """To 1e-9 of itself. What is left when large amounts cancel is judged by their size."""
    if isinstance(value, str) or value is None:
        return found == value
    if value != value:
        return found == "#N/A"
    if not isinstance(found, int | float):
        return False
    return math.isclose(found, value, rel_tol=TOLERANCE, abs_tol=1e-12 * size)


def _size(values):
    return max(
        (abs(each) for each in values if isinstance(each, float) and each == each), default=0
    )


def _wrong_nodes(grid, places, cells):
    values, sizes, columns = {}, {}, {}
    for label in places:
        node = _with_tables(label, cells)
        name = node.place, node.cell
        if name not in columns:
            found = cells.space(node.place).cells[node.cell]
            columns[name] = found, len(found.parameters)
        found, count = columns[name]
        args = node.args[:count]
        try:
            value = found(*args) if args in found else cells.evaluate(node._replace(args=args))
            for position in node.args[count:]:
                value = value[position]
        except LifecellsError:
            value = LifecellsError
        values[label] = value = value.item() if getattr(value, "ndim", None) == 0 else value
        if isinstance(value, float) and abs(value) > sizes.get(label.place, 0):
            sizes[label.place] = abs(value)
    wrong = []
    for node, value in values.items():
        sheet, row, column = places[node]
        found = _at(grid[sheet], row, column)
        if value is LifecellsError:
            is_right = str(found).startswith("#")
        else:
            is_structure = not isinstance(value, int | float | str)
            is_right = is_structure or agrees(found, value, sizes.get(node.place, 0))
        if not is_right:
            wrong.append((str(node), found, value))
    return wrong


def _with_tables(node, cells):
    """A label may be the name of a table."""
    names = (each for each in (*node.place.args, *node.args) if isinstance(each, str))
    tables = [each for each in names if each.rpartition(".")[2] in cells.basis.declared]
    text = str(node)
    for each in tables:
        text = text.replace(repr(each), each)
    return cells.resolve(text) if tables else node


def _count_changed_inputs(rows):
    """The scalars and table entries that reruns change: a row each, below their blocks' titles."""
    count, is_input = 0, False
    for row in rows:
        filled = [each for each in row if each not in (None, "")]
        if len(filled) == 1:
            is_input = str(filled[0]).startswith("Inputs.given")
        elif is_input and filled:
            count += "As changed for this rerun." in filled or not isinstance(filled[-1], str)
    return count


def _nodes(grid, cells):
    """Each node on the calculation sheets, with its sheet, row and column."""
    for sheet, rows in grid.items():
        space = cells.spaces.get(_at(rows, 0, 0))
        if space is None or not str(_at(rows, 3, 0)).startswith(space.name.partition(".")[0]):
            continue
        place, headings, labels = None, None, 0
        for number, row in enumerate(rows[3:], 3):
            filled = {at: each for at, each in enumerate(row) if each not in (None, "")}
            if not filled:
                headings = None
            elif len(filled) == 1 and headings is None and number in (3, *_after_gap(rows, number)):
                # A rerun on a live value has no name that lasts beyond an edit.
                place = row[0] if "<" in row[0] else _place(row[0], cells)
            elif place is None:
                continue
            elif headings is not None:
                count = sum(
                    at < labels or (name not in space.cells and name[0] != "(")
                    for at, name in headings.items()
                )
                args = tuple(_label(row[at]) for at in range(count))
                for at in (at for at in filled if at >= count and headings[at] in space.cells):
                    yield Node(place, headings[at], args), (sheet, number, at)
            elif (labels := _count_of_labels(filled, space)) > 0:
                headings = filled
            elif row[0] in space.cells:
                at = sorted(filled)[1]
                yield Node(place, row[0]), (sheet, number, at)


def _place(title, cells):
    place = parse_node(f"{title}.x")[0]
    return cells.with_changes(place) if place.changes else place


def _after_gap(rows, number):
    return [number] if not any(each not in (None, "") for each in rows[number - 1]) else []


def _count_of_labels(filled, space):
    """In a row of headings, the arguments of the cells come before their names."""
    last = space.cells.get(filled[max(filled)])
    if last is None or filled[0] != (*last.parameters, "item")[0]:
        return 0
    return max(len(last.parameters), 1)


def _label(label):
    if isinstance(label, str) and (label in ("None", "True", "False") or label[:1] == "("):
        return ast.literal_eval(label)
    return int(label) if isinstance(label, float) and label.is_integer() else label


def _at(rows, row, column):
    found = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
    return None if found == "" else found


def _with_cell(text, address, value):
    if isinstance(value, str) and value.startswith("="):
        content = f"><f>{escape(value[1:])}</f></c>"
    elif isinstance(value, str):
        content = f' t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    else:
        content = "/>" if value is None else f"><v>{value!r}</v></c>"
    found = re.search(rf'<c r="{address}"[^>]*?(/>|>.*?</c>)', text)
    if found is None:  # Only at the end of a row, or in a new one above others.
        row = int(address[1:])
        if f'<row r="{row}"' not in text:
            text = text.replace(f'<row r="{row + 1}"', f'<row r="{row}"></row><row r="{row + 1}"')
        found = re.compile("(?=</row>)").search(text, text.index(f'<row r="{row}"'))
    return f'{text[: found.start()]}<c r="{address}"{content}{text[found.end() :]}'
