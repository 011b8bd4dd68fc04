"""A term as the text of an Excel formula, within Excel's limits."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from lifecells.errors import LifecellsError
from lifecells.excel.input_sheets import PlacedInput
from lifecells.excel.live.grid import Slot
from lifecells.excel.live.terms import Term, value_of
from lifecells.excel.placement import Page, Placement
from lifecells.excel.ranges import Patterns, run_of, whole, with_runs
from lifecells.inputs.values import bounds

# Excel allows 8,192 characters, 64 levels of functions and 255 arguments. A longer or deeper part
# of a formula gets a cell of its own on the workings sheet.
LONGEST_FORMULA = 8_192
LONGEST_PART = 1_500
MOST_BRACKETS = 50
LONGEST_LIST = 400
LONGEST_TEXT = 250
LONGEST_SEARCHED_TABLE = 1_000

COMPARING, JOINING, ADDING, MULTIPLYING, RAISING, ATOM = range(6)
_OPERATORS = {
    **{sign: (sign, COMPARING) for sign in ("<", "<=", ">", ">=")},
    **{"==": ("=", COMPARING), "!=": ("<>", COMPARING), "+": ("+", ADDING), "-": ("-", ADDING)},
    **{"*": ("*", MULTIPLYING), "/": ("/", MULTIPLYING)},
}
Text = tuple[str, int]  # With how tightly it binds.

letters: Callable[[int], str] = cache(xl_col_to_name)


class FormulaWriter:
    def __init__(self, placement: Placement, inputs: dict[str, PlacedInput], live: int) -> None:
        self.live = live  # The bits of the inputs that are not frozen.
        self.placement = placement
        self.inputs = inputs
        self._patterns = Patterns(placement, self._may_be_nil_to_nil)
        self._moved: dict[Term, Slot] = {}
        self._lists: dict[Term, Term] = {}
        self._page: Page | None = None
        self._owner: Any = ""
        self._forms: dict[str, Callable[[Term], Text]] = {
            "input": self._entry,
            "entry": self._entry,
            "search": self._search,
            "key": self._key,
            "range": self._range,
            "labels": self._range,
            "same": lambda term: self._text(term.parts[0]),
            "shared": lambda term: self._text(self._move(term.parts[0])),
            "negative": self._negative,
            "**": self._power,
            "//": lambda term: (f"INT({self._text(Term('/', term.parts, None, 0))[0]})", ATOM),
            "%": lambda term: self._function("MOD", term.parts),
            "SUM": self._sum,
            "MIN": self._extreme,
            "MAX": self._extreme,
            "list": lambda term: self._text(self._gathered(term.parts)),
            "key below": self._nearest_key,
            "key above": self._nearest_key,
            "position": lambda term: self._function("MATCH", [*self._listed(term), 0]),
            "item": self._item,
        }

    def formula(self, item: Any, page: Page | None, owner: Any) -> str:
        """As written on this page. The owner names any workings that it needs."""
        self._page, self._owner = page, owner
        text = "=" + self._text(item)[0]
        if len(text) > LONGEST_FORMULA:
            raise LifecellsError(
                f"{getattr(owner, 'node', owner)} needs a formula longer than Excel's "
                f"{LONGEST_FORMULA:,} characters, which cannot be split. Build with --values."
            )
        return text

    def _text(self, item: Any) -> Text:
        if not isinstance(item, Term):
            return constant(item)
        name = item.operation
        if name == "cell":
            page, row, column = item.at  # type: ignore[attr-defined]
            prefix = "" if page is self._page else page.prefix
            fixed = "" if item.args else "$"  # type: ignore[attr-defined]
            return f"{prefix}{fixed}{letters(column)}{fixed}{row + 1}", ATOM
        if name in _OPERATORS:
            sign, level = _OPERATORS[name]
            left = self._part(item.parts[0], level or JOINING)
            return f"{left}{sign}{self._part(item.parts[1], level + 1)}", level
        form = self._template if "{" in name else self._forms.get(name)
        return form(item) if form else self._function(name, item.parts)

    def _part(self, item: Any, level: int = COMPARING) -> str:
        """The item as an operand or an argument: in brackets if it binds less than the level."""
        if type(item) is Term and item in self._moved:
            item = self._moved[item]
        text, binding = self._text(item)
        is_large = len(text) > 100 and (len(text) > LONGEST_PART or text.count("(") > MOST_BRACKETS)
        if is_large and value_of(item) is not None:  # What runs over ranges has no one value.
            return self._text(self._move(item))[0]
        return text if binding >= level else f"({text})"

    def _move(self, item: Any) -> Slot:
        if not isinstance(item, Term):
            return self._workings("part", [item])[0]
        if item not in self._moved:
            self._moved[item] = self._workings("part", [item])[0]
        return self._moved[item]

    def _workings(self, name: str, items: Sequence[Any]) -> list[Slot]:
        owner = self._owner
        if isinstance(owner, Slot):
            block = owner.column.block
            owner = owner.node if block.space is not None else block.title.removeprefix("For ")
        return self.placement.workings(f"For {owner}", name, items)

    def _function(self, name: str, parts: Sequence[Any]) -> Text:
        return f"{name}({','.join([self._part(each) for each in parts])})", ATOM

    def _template(self, term: Term) -> Text:
        def part(field: re.Match[str]) -> str:
            before, after = field.string[: field.start()], field.string[field.end() :]
            is_argument = before.endswith(("(", ",")) and after.startswith((")", ","))
            return self._part(term.parts[int(field[1])], COMPARING if is_argument else ATOM)

        return re.sub(r"\{(\d+)\}", part, term.operation), _binding(term.operation)

    def _key(self, term: Term) -> Text:
        slot, position = term.parts
        page, row, _ = slot.at
        return f"{'' if page is self._page else page.prefix}${letters(position)}{row + 1}", ATOM

    def _range(self, term: Term) -> Text:
        first, count, *labels = term.parts
        page, row, column = first.at
        if isinstance(page, PlacedInput) and count == len(page.keys):
            return page.defined_name, ATOM
        letter = letters(labels[0] if labels else column)
        prefix = "" if page is self._page else page.prefix
        return f"{prefix}{letter}{row + 1}:{letter}{row + count}", ATOM

    def _negative(self, term: Term) -> Text:
        """Some programs drop the brackets of -(a*b), which matter under a power or a division."""
        operand = self._part(term.parts[0], ATOM)
        is_product = getattr(term.parts[0], "operation", "") in ("*", "/", "negative", "same")
        return f"-1*{operand}" if is_product else f"-{operand}", MULTIPLYING

    def _power(self, term: Term) -> Text:
        """Excel makes an error of 0^0, which is 1 in Python."""
        base, exponent = (self._part(each, ATOM) for each in term.parts)
        plain = f"{base}^{exponent}"
        if term.value is None or not self._may_be_nil_to_nil(term):  # `Patterns` guards ranges.
            return plain, RAISING
        return f"IF({exponent}=0,1,{plain})", ATOM

    def _may_be_nil_to_nil(self, power: Term) -> bool:
        return all(map(self._may_be_nil, reversed(power.parts)))

    def _may_be_nil(self, item: Any) -> bool:
        is_live = isinstance(item, Term) and item.inputs & self.live
        return bool(value_of(item) == 0 or (is_live and self._least(item) <= 0))

    def _least(self, item: Any, depth: int = 4) -> float:
        """As far as the inputs' bounds show it: enough to tell that `1 + interest` is never nil."""
        if not isinstance(item, Term):
            return item if isinstance(item, int | float) else -math.inf
        if item.operation == "input":
            low, _ = bounds(self.inputs[item.column.name].declared)  # type: ignore[attr-defined]
            return -math.inf if low is None else low
        if isinstance(item, Slot) and depth:
            return self._least(item.formula, depth - 1)
        if item.operation == "+":
            return sum(self._least(each, depth) for each in item.parts)
        if item.operation == "/" and min(self._least(each, depth) for each in item.parts) > 0:
            return math.ulp(0)
        return -math.inf

    def _entry(self, term: Term) -> Text:
        parts: Sequence[Any] = term.parts or (term,)
        slot, key = parts[0], parts[1:]
        table = self.inputs[slot.column.name]
        name, key = table.defined_name, key or slot.args
        if not key:
            return name, ATOM
        position = table.rows[slot.args] - table.first_row + 1
        if _is_step_of(table, key[0]):
            row = self._match(table, key)
        elif table.counts_up and isinstance(key[0], Term):
            offset = position - slot.args[0]
            row = self._part(key[0], ADDING) + (f"{offset:+}" if offset else "")
        elif slot.column.is_searchable and len(table.keys) <= LONGEST_SEARCHED_TABLE:
            row = self._match(table, key)
        else:
            row = str(position)
        return f"INDEX({name},{row})", ATOM

    def _search(self, term: Term) -> Text:
        """#N/A is kept for "not a number", which a comparison passes over."""
        table = self.inputs[term.parts[0].name]
        row = _inside(table, self._match(table, term.parts[1:]))
        return f"INDEX({table.defined_name},{row})", ATOM

    def _nearest_key(self, term: Term) -> Text:
        table, x = self.inputs[term.parts[0].name], self._part(term.parts[1], JOINING)
        row = f"MATCH({x},{table.keys_name},1)"
        if term.operation == "key above":
            row += f"+(INDEX({table.keys_name},{row})<{x})"
        return _inside(table, f"INDEX({table.keys_name},{row})"), ATOM

    def _match(self, table: PlacedInput, key: Sequence[Any]) -> str:
        if _is_step_of(table, key[0]):
            return f"MATCH({self._part(key[0].parts[1])},{table.keys_name},1)"
        if len(key) == 1:
            return f"MATCH({self._part(key[0])},{table.keys_name},0)"
        pieces: list[Any] = [""]
        for position, part in enumerate(key):
            pieces[-1] += "," if position else ""
            if isinstance(part, Term):
                pieces += [part, ""]
            else:
                pieces[-1] += str(int(part) if isinstance(part, float) else part)
        wanted = [self._part(each, ADDING) for each in pieces if isinstance(each, Term) or each]
        return f"MATCH({'&'.join(wanted)},{table.keys_name},0)"

    def _sum(self, term: Term) -> Text:
        if len(term.parts) == 1:
            return self._text(term.parts[0])
        pattern = self._patterns.over_ranges(term.parts)
        if pattern is None:
            return self._extreme(term)
        if pattern.operation == "range":
            return self._function("SUM", [pattern])
        are_ranges = all(getattr(each, "operation", "") == "range" for each in pattern.parts)
        factors = pattern.parts if pattern.operation == "*" and are_ranges else [pattern]
        text = self._function("SUMPRODUCT", factors)
        return text if len(text[0]) <= LONGEST_PART else self._extreme(term)

    def _extreme(self, term: Term) -> Text:
        """A short list is written out, and a long one gets a column of workings."""
        parts = with_runs(term.parts)
        if len(parts) <= LONGEST_LIST // 10:
            text = self._function(term.operation, parts)
            if len(parts) <= 3 or len(text[0]) <= LONGEST_LIST:
                return text
        if term not in self._lists:
            self._lists[term] = self._gathered(term.parts)
        return self._function(term.operation, [self._lists[term]])

    def _gathered(self, items: Sequence[Any]) -> Term:
        found = run_of(items)
        return whole(self._workings("term", items)[0], len(items)) if found is None else found

    def _listed(self, term: Term) -> list[Any]:
        """The term's first part, and the others as one range."""
        return [term.parts[0], self._gathered(term.parts[1:])]

    def _item(self, term: Term) -> Text:
        """Python counts back from the end for a negative position, and has none beyond."""
        position, items = (self._part(each, ATOM) for each in self._listed(term))
        count = len(term.parts) - 1
        is_inside = f"AND({position}>=-{count},{position}<{count},{position}=INT({position}))"
        found = f"INDEX({items},MOD({position},{count})+1)"
        return f'IF({is_inside},{found},VALUE("Error: outside the list"))', ATOM


def _inside(table: PlacedInput, text: str) -> str:
    outside = constant(f"Error: outside the table {table.name}"[:LONGEST_TEXT])[0]
    return f"IFERROR({text},VALUE({outside}))"


def _is_step_of(table: PlacedInput, key: Any) -> bool:
    return getattr(key, "operation", "") == "key below" and key.parts[0].name == table.name


@cache
def _binding(template: str) -> int:
    """One call of a function needs no brackets."""
    outline, count = template, 1
    while count:
        outline, count = re.subn(r'"[^"]*"|\([^()"]*\)', "", outline)
    return ATOM if re.fullmatch(r"[\w.]+", outline) else COMPARING


def constant(value: Any) -> Text:
    if isinstance(value, bool):
        return str(value).upper(), ATOM
    if not isinstance(value, str):
        text = repr(value).removesuffix(".0").upper()
        return text, MULTIPLYING if text[0] == "-" else ATOM
    pieces = [
        f"CHAR({ord(piece)})" if piece and piece < " " else '"' + piece.replace('"', '""') + '"'
        for piece in re.findall(rf"[^\x00-\x1f]{{1,{LONGEST_TEXT}}}|[\x00-\x1f]", value) or [""]
    ]
    return "&".join(pieces), JOINING if len(pieces) > 1 else ATOM
