"""Python's operators on whatever formulas handle: terms, sequences, spaces and tables."""

import builtins
import inspect
import operator
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from lifecells import functions
from lifecells.excel.live import terms
from lifecells.excel.live.freezing import Freezer
from lifecells.excel.live.grid import Array, Block, InputColumn, Slot
from lifecells.excel.live.near_ties import NearTies
from lifecells.excel.live.pandas_selection import PandasSelection
from lifecells.excel.live.sources import Sources
from lifecells.excel.live.terms import BOOLEAN, CONTINUOUS, NUMBER, TEXT, Term, kind_of
from lifecells.loading.cells import Cells
from lifecells.loading.saved_tables import key_part
from lifecells.translation.reading import Untranslatable

_PLAIN_OWNERS = (str, int, float, tuple, list, dict, range)
_PLAIN_METHODS = re.compile(
    r"max|min|index|count|get|keys|values|items|tolist|start|stop|step|size"
    r"|lower|upper|strip|split|startswith|endswith|format|join"
)


class Method:
    """A method of a known value, such as `"a".upper`."""

    def __init__(self, function: Any) -> None:
        self.function = function


class Operations(Freezer):
    def __init__(self, cells: Cells) -> None:
        super().__init__()
        self.sources = Sources(cells, self)
        self.undecided: dict[Slot, list[int]] = {}  # The inputs of each test or key left live.
        self.near_ties = NearTies()

    def is_live(self, item: Any) -> bool:
        """Whether a test or a key can move. If it is frozen later, the slot is translated again."""
        if not isinstance(item, Term) or not item.inputs & self.live:
            return False
        if not item.inputs & CONTINUOUS:
            self.undecided.setdefault(self.current, []).append(item.inputs)
        return True

    def test(self, item: Any) -> Any:
        """The item's truth: a bool, or a term if it is live."""
        if not isinstance(item, Term):
            return bool(item if type(item) in (bool, list, tuple) else self.known(item))
        if item.kind not in (BOOLEAN, NUMBER) or not self.is_live(item):
            return bool(self.known(item))
        return item if item.kind is BOOLEAN else self.compare("!=", item, 0)

    def unary(self, name: str, item: Any) -> Any:
        if name != "not":
            if isinstance(item, Array):
                return Array([self.unary(name, each) for each in item])
            item = terms.number(item)
            return (
                item if name == "+" else terms.negative(item) if isinstance(item, Term) else -item
            )
        if isinstance(item, Term) and item.kind in (BOOLEAN, NUMBER):
            is_test = item.kind is BOOLEAN
            return terms.opposite(item) if is_test else self.compare("==", item, 0)
        return not self.test(item)

    def binary(self, name: str, left: Any, right: Any) -> Any:
        if isinstance(left, (Term, int, float)) and isinstance(right, (Term, int, float)):
            if TEXT not in (kind_of(left), kind_of(right)):
                # 1/12 reads better than its decimal.
                if isinstance(left, Term) or isinstance(right, Term) or name in ("/", "**"):
                    if name in ("//", "%"):
                        self.near_ties.note_cut(self.current, left, right, operator.floordiv)
                    return terms.arithmetic(name, left, right)
                return terms.ARITHMETIC[name](left, right)
        elif isinstance(left, Array) or isinstance(right, Array):
            return Array([self.binary(name, *pair) for pair in paired(left, right)])
        elif name == "+" and type(left) is type(right) and type(left) in (list, tuple):
            return left + right
        elif name == "*" and type(left) in (list, tuple):
            return left * self.known(right)
        return self.sources.from_modelx(terms.ARITHMETIC[name](*self.settled([left, right])))

    def compare(self, name: str, left: Any, right: Any) -> Any:
        if name in ("is", "is not"):
            if left is not None and right is not None:
                left, right = self.known(left), self.known(right)
            return (left is right) == (name == "is")
        if name in ("in", "not in"):
            found = self._contains(right, left)
            return found if name == "in" else self.unary("not", found)
        if isinstance(left, Term) or isinstance(right, Term):
            is_ordering_text = name not in ("==", "!=") and TEXT in (kind_of(left), kind_of(right))
            if terms.is_scalar(left) and terms.is_scalar(right) and not is_ordering_text:
                self.near_ties.note_test(self.current, left, right)
                return terms.comparison(name, left, right)
        return self.sources.from_modelx(terms.COMPARISONS[name](*self.settled([left, right])))

    def settled(self, items: Sequence[Any]) -> list[Any]:
        """Known values for an operation that Excel lacks. It must not hide an amount or a rate."""
        for item in items:
            if isinstance(item, Term) and item.inputs & CONTINUOUS and item.kind is NUMBER:
                raise Untranslatable("an operation on a number that Excel cannot follow")
        return [self.known(item) for item in items]

    def attribute(self, owner: Any, name: str) -> Any:
        if type(owner) is Block:
            return self.sources.member(owner, name)
        if isinstance(owner, PandasSelection) and name == "index" and owner.lacks_row:
            return (owner.table.loc[self.known(owner.row)] if owner.row else owner.table).index
        if isinstance(owner, PandasSelection):
            return self._viewed(owner.attribute(name))
        if isinstance(owner, Array) and name in ("sum", "max", "min"):
            return partial(getattr(builtins, name), owner)
        if inspect.ismodule(owner) or inspect.isclass(owner):
            return self.sources.from_modelx(getattr(owner, name))
        owner = owner if type(owner) is dict else self.known(owner)
        is_plain = isinstance(owner, _PLAIN_OWNERS) or type(owner).__name__.endswith("Index")
        if not (is_plain and _PLAIN_METHODS.fullmatch(name)):
            raise Untranslatable(f"'.{name}'")
        found = getattr(owner, name)
        return Method(found) if callable(found) else self.sources.from_modelx(found)

    def item(self, owner: Any, index: Any) -> Any:
        if type(owner) is Block:
            return self.item_space(owner, index if isinstance(index, tuple) else (index,))
        if isinstance(owner, PandasSelection):
            return self._viewed(owner.narrowed(self.known(index) if owner.way == "iloc" else index))
        if not isinstance(owner, (tuple, list)):
            holder = owner if type(owner) is dict else self.known(owner)
            return self.sources.from_modelx(holder[self.known(index)])
        is_live = self.is_live(index) and index.kind is NUMBER and len(owner) > 0
        if is_live and all(terms.is_scalar(each) and kind_of(each) is NUMBER for each in owner):
            return _chosen(owner, terms.present(index))
        found = owner[self.known(index)]
        return Array(found) if isinstance(owner, Array) and isinstance(index, slice) else found

    def item_space(self, owner: Block, parameters: Sequence[Any]) -> Block:
        return self.sources.block(owner.place._replace(args=self.known(tuple(parameters))))

    def items(self, sequence: Any) -> Sequence[Any]:
        if isinstance(sequence, (range, tuple, list)):
            return sequence
        if (
            isinstance(sequence, PandasSelection)
            and sequence.lacks_row
            and not sequence.lacks_column
        ):
            by_position = sequence.attribute("iloc")
            return [self.item(by_position, at) for at in range(len(sequence.table))]
        plain = sequence if type(sequence) is dict else self.known(sequence)
        return [self.sources.from_modelx(each) for each in plain]

    def look_up(self, table: InputColumn, key: Sequence[Any]) -> Term:
        """An input's entry. A live number as a key stays live, and fails outside the table."""
        key = [part if kind_of(part) is NUMBER else self.known(part) for part in key]
        if not any(map(self.is_live, key)) or not table.is_searchable:
            entry = self.sources.entry(table, self.known(tuple(key)))
            return (
                Term("entry", (entry, *key), entry.value, entry.inputs, entry.kind)
                if key
                else entry
            )
        table.is_read = table.is_searched = True

        def entry_at(*parts: Any) -> Any:
            return table.values[parts].value if parts in table.values else terms.BAD_VALUE

        is_text = isinstance(next(iter(table.values.values())).value, str)
        found = terms.apply("search", entry_at, key, TEXT if is_text else NUMBER)
        return Term("search", (table, *key), found.value, found.inputs | CONTINUOUS, found.kind)

    def _viewed(self, view: Any) -> Any:
        """A view that has come down to one value is that value."""
        if not isinstance(view, PandasSelection):
            return view
        if not all(terms.is_scalar(each) for each in view.row + view.column):
            raise Untranslatable("several rows or columns of a table at once")
        if view.lacks_row or view.lacks_column:
            return view
        labels = tuple(map(terms.value_of, view.row + view.column))
        if terms.BAD_VALUE not in labels and tuple(map(key_part, labels)) not in view.input.values:
            # Text and blanks are not inputs: the workbook holds them as constants.
            row = self.known(view.row)
            series = view.table[self.known(view.column[0])] if view.column else view.table
            return self.sources.from_modelx(series.loc[row if len(row) > 1 else row[0]])
        key = [
            part if isinstance(part, Term) and part.kind is NUMBER else key_part(self.known(part))
            for part in view.row + view.column
        ]
        return self.look_up(view.input, key)

    def _contains(self, container: Any, wanted: Any) -> Any:
        if isinstance(container, (range, tuple, list)) and terms.is_scalar(wanted):
            has_terms = not isinstance(container, range) and any(map(self.is_live, container))
            if has_terms or self.is_live(wanted):
                tests = [self.compare("==", wanted, each) for each in container]
                count = total([terms.number(each) for each in tests])
                return self.compare(">", count, 0)
        return functions.unshared(self.known(wanted)) in self.known(container)


def total(items: Sequence[Any], add: Callable[[Any], Any] = sum) -> Any:
    if not any(isinstance(item, Term) for item in items):
        return add(items)
    return terms.apply("SUM", lambda *values: add(values), items)


def paired(left: Any, right: Any) -> list[tuple[Any, Any]]:
    """The pairs of items that numpy would combine."""
    sizes = {len(each) for each in (left, right) if not terms.is_scalar(each)}
    if len(sizes) > 1:
        raise Untranslatable("arrays of different sizes")
    size = sizes.pop()
    lists = ([each] * size if terms.is_scalar(each) else each for each in (left, right))
    return list(zip(*lists, strict=True))


def _chosen(items: Sequence[Any], position: Term) -> Term:
    def item_at(at: Any, *values: Any) -> Any:
        return values[at] if -len(values) <= at < len(values) else terms.BAD_VALUE

    found = terms.apply("item", item_at, (position, *map(terms.number, items)))
    if type(position.value) is int:  # A fault in another item does not matter.
        found.value = terms.value_of(item_at(position.value, *items))
    return found
