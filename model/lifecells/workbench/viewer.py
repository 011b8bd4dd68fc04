"""Values as the page shows them: as text, against the saved model, and with their faults."""

import math
import numbers
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.dates import ISO_FORMAT
from lifecells.inputs.values import entry_name
from lifecells.loading.cells import Cells
from lifecells.loading.definition import INPUTS
from lifecells.loading.nodes import Node, Place, parse_node, show_value
from lifecells.tables.formats import format_figure
from lifecells.tables.reports import Target, node_of
from lifecells.workbench.session import Session, State
from lifecells.workbench.worker import Tick

Json = dict[str, Any]
SECONDS_OF_FAULTS = 3.0  # After so long on values that fail, a sheet gives up.


@dataclass(frozen=True)
class Fault:
    message: str


@dataclass(frozen=True)
class LastSheet:
    """An edit is tried on the sheet on screen, which is then asked for: it is built only once."""

    state: State
    at: str
    sheet: Json
    good: set[Node]


@dataclass
class Memory:
    """What is kept about a model from one request to the next."""

    names: dict[str, Node] = field(default_factory=dict)  # For nodes that no target can name.
    rows: dict[tuple[Place, str], dict[str, set[Any]]] = field(default_factory=dict)
    last: LastSheet | None = None


class Viewer:
    """Lives for one request."""

    def __init__(self, session: Session, memory: Memory, tick: Tick) -> None:
        self.session = session
        self.memory = memory
        self.tick = tick
        self.compare = False  # Whether the saved model may be run for old values.
        self.is_edited = session.edit_count() > 0
        self.is_compared = True
        self.good: set[Node] = set()
        self.must_work: set[Node] = set()  # A fault in one of these is raised.

    @property
    def cells(self) -> Cells:
        return self.session.reports.cells

    def again(self) -> "Viewer":
        """A viewer of the model as it is now, which may have been edited since."""
        return Viewer(self.session, self.memory, self.tick)

    def target(self, text: str) -> Target:
        return self.memory.names.get(text) or self.session.reports.resolve(text)

    def node(self, text: str) -> Node:
        """As a target, but a cell may come without its arguments, for the sake of its formula."""
        try:
            return node_of(self.target(text))
        except LifecellsError:
            place, cell, args, _ = parse_node(text)
            space = self.cells.spaces.get(place.path) if place else None
            is_cell = space is not None and cell in space.cells and not args
            if place and space and is_cell and self.cells.accepts_parameters(space, place.args):
                return Node(place, cell)
            raise

    def name(self, node: Node) -> str:
        if not self.session.can_edit:
            self.memory.names[str(node)] = node
        return str(node)

    def value(self, node: Node) -> Any:
        try:
            value = self.cells.readable(self.cells.evaluate(node))
        except LifecellsError as error:
            if node in self.must_work:
                raise
            return Fault(str(error))
        self.good.add(node)
        if not self.is_edited and self.session.can_edit:
            self.session.baseline.known[node] = value
        return value

    def values(self, nodes: Iterable[Node]) -> dict[Node, Any]:
        wanted = list(dict.fromkeys(nodes))
        found: dict[Node, Any] = {}
        wasted = 0.0
        self.cells.expect(wanted)  # So that their totals take one pass over each file.
        for done, node in enumerate(wanted):
            self.tick(done, len(wanted), "Calculating")
            if wasted > SECONDS_OF_FAULTS and not self.is_calculated(node):
                found[node] = Fault("Not calculated, because other figures here fail.")
                continue
            start = time.process_time()
            found[node] = self.value(node)
            if isinstance(found[node], Fault):
                wasted += time.process_time() - start
        compared = wanted if self.compare and self.is_edited else []
        self.session.baseline.expect(compared)
        for done, node in enumerate(compared):
            self.tick(done, len(wanted), "Comparing with the saved model")
            if not isinstance(found[node], Fault):
                self.session.baseline.value(node)
        return found

    def is_calculated(self, node: Node) -> bool:
        cells = self.cells.space(node.place).cells[node.cell]
        return bool(cells.is_cached and cells.node(*self.cells.modelx_args(node.args)).has_value())

    def shown(self, node: Node, value: Any, form: str = "", scale: float = 1) -> Json:
        """`form` is a number format; without one, a number has ten significant digits."""
        shown: Json = {"node": self.name(node)}
        if isinstance(value, Fault):
            return shown | {"text": "#error", "error": value.message}
        declared = self.cells.basis.declared.get(node.cell)
        is_date = not form and declared and declared.date and self.cells.entry(node)
        form = ISO_FORMAT if is_date else form
        shown["text"] = _text(value, form, scale)
        if is_number(value) and math.isfinite(value) and not is_date:  # A date is edited as text.
            shown["value"] = float(value) / scale + 0.0
        if self.is_edited and not self.session.baseline.is_known(node):
            self.is_compared = False
        elif self.is_edited and _differs(old := self.session.baseline.value(node), value):
            shown["old"] = "" if old is None else _text(old, form, scale)
            if shown["old"] == shown["text"]:
                shown["old"] = _text(old, "", scale)
                shown["slight"] = True  # It does not show in the digits printed.
            if is_number(old) and math.isfinite(old):
                shown["oldValue"] = float(old) / scale
        return shown

    def input_name(self, node: Node) -> str:
        """What `--set` would call the node, if the user may type over it."""
        is_input = node.place == Place(INPUTS) and self.session.can_edit
        return entry_name(node.cell, node.args) if is_input else ""


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def column_format(values: Iterable[Any]) -> str:
    """About six significant digits in the largest, and the same decimals all the way down."""
    found = [each for each in values if is_number(each) and math.isfinite(each)]
    largest = max(map(abs, found), default=0)
    if all(isinstance(each, numbers.Integral) for each in found):
        return "0" if largest < 10_000 else "#,##0"
    if largest >= 1e15 or 0 < largest < 1e-6:
        return ""
    digits = math.floor(math.log10(largest)) + 1 if largest else 4
    decimals = 0 if digits > 6 else max(2, min(6 - digits, max(6, 4 - digits)))
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def sheet(title: str, columns: list[Json], rows: list[Json], **others: Any) -> Json:
    return {"title": title, "columns": columns, "rows": rows, **others}


def page_of(
    count: int, size: int, view: Mapping[str, Any], focus: int | None
) -> tuple[slice, Json]:
    """The rows of a long sheet to show: those around the focus, or the page asked for."""
    if not str(view.get("page", 0)).isdecimal():
        raise LifecellsError("The page must be a whole number.")
    page = int(view.get("page", 0)) if focus is None else focus // size
    page = max(0, min(page, (count - 1) // size))
    rows = slice(page * size, min((page + 1) * size, count))
    paging = {"page": page, "first": rows.start + 1, "last": rows.stop, "count": count}
    return rows, ({"paging": paging} if count > size else {})


def _text(value: Any, form: str, scale: float) -> str:
    if is_number(value):
        return format_figure(float(value) / scale, form) if form else show_value(value / scale)
    if getattr(value, "ndim", 0):
        return f"{type(value).__name__} {' × '.join(f'{size:,}' for size in value.shape)}"
    return show_value(value)


def _differs(old: Any, new: Any) -> bool:
    if is_number(old) and is_number(new):
        both_void = math.isnan(old) and math.isnan(new)
        return not both_void and not math.isclose(old, new, rel_tol=1e-12, abs_tol=1e-9 * (not old))
    return repr(old) != repr(new)
