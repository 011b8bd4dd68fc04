"""Routines as Python source for numba. It holds no input's value and none of the user's text."""

import collections
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field

from lifecells.functions.goal_seek import MOST_TRIALS
from lifecells.portfolio.compiler import memory
from lifecells.portfolio.compiler.shapes import KeySet
from lifecells.portfolio.compiler.specialising import ROOT, Key, Routine
from lifecells.portfolio.compiler.terms import ONE, TRUE, Kind, Term, converted, parts
from lifecells.portfolio.compiler.text_operations import TextOperation

_OPERATIONS = {
    **{symbol: f"({{0}} {symbol} {{1}})" for symbol in ("+", "-", "*", "/", "//", "%")},
    **{symbol: f"({{0}} {symbol} {{1}})" for symbol in ("<", "<=", ">", ">=", "==", "!=")},
    "**": "finite(s, {keys}, {0} ** {1}, {check})",
    "exact +": "exact_sum(s, {0}, {1}, {check})",
    "exact -": "exact_difference(s, {0}, {1}, {check})",
    "exact *": "exact_product(s, {0}, {1}, {check})",
    "require": "require(s, {0}, {1}, {check})",
    "negative": "(-{0})",
    "not": "(not {0})",
    "abs": "abs({0})",
    "min": "pick_min({0}, {1})",
    "max": "pick_max({0}, {1})",
    "truncate": "int({0})",
    "inline": "{template}",
    "finite": "finite(s, {keys}, {template}, {check})",
    "is_whole": "({0} % 1.0 == 0.0)",
    "is_text": f"(word({{0}}) >= {memory.FIRST_TEXT})",
    "same": "runtime.same({0}, {1})",
    "as_key": "runtime.as_key({0})",
    "rows": f"s[{{table}} + {memory.ROW_COUNT}]",
    "key": f"s[s[{{table}} + {memory.ROWS}] + {{0}} * s[{{table}} + {memory.ROW_WIDTH}] + {{1}}]",
    "rank": "runtime.rank(s, word({table}), {0})",
    "has": "has(s, {table}, {keys})",
    "look_up": "look_up(s, {table}, {keys}, {check})",
}
_HEADER = """\
# Written by lifecells from the formulas of a model. It is safe to delete.
import math

import {runtime} as runtime
from lifecells.portfolio.compiler.intrinsics import *
"""
Check = str | tuple[str | TextOperation, str]  # A cause; or a table, and the cell that reads it.


@dataclass
class Program:
    """Source, and the slots of the memory in which it expects things."""

    source: str = ""
    addresses: dict[str, int] = field(default_factory=dict)  # By function, the root first.
    tags: dict[frozenset[str], int] = field(default_factory=dict)  # By the columns depended on.
    inputs: dict[str, int] = field(default_factory=dict)
    tables: dict[str | KeySet | TextOperation, int] = field(default_factory=dict)
    size: int = memory.FIRST_SLOT
    words: dict[str, int] = field(default_factory=dict)
    checks: dict[Check, int] = field(default_factory=dict)
    users: collections.Counter[str] = field(default_factory=collections.Counter)  # Of each column.

    def claim(self, size: int) -> int:
        self.size += size
        return self.size - size

    def word(self, text: str) -> int:
        return self.words.setdefault(text, memory.FIRST_TEXT + len(self.words))

    def check(self, check: Check) -> int:
        return self.checks.setdefault(check, len(self.checks) + 1)


def emit(routines: list[Routine], runtime: str) -> Program:
    program = Program()
    names = {each.key: f"{_plain(each.key.cell)}_{at}" for at, each in enumerate(routines)}
    for each in routines:
        program.addresses[f"work_out_{names[each.key]}"] = program.claim(1)
        if each.columns not in program.tags:
            program.tags[each.columns] = program.claim(1)
        program.users.update(each.columns)
    functions = [_Writer(program, names, each).function() for each in routines]
    cells = []
    for each, address in zip(routines, program.addresses.values(), strict=True):
        shelf = memory.Shelf.for_arguments([_is_real(one.kind) for one in each.parameters])
        # The odd length keeps year t of every cell from contending for one line of the cache.
        start = program.claim(shelf.entries * shelf.width + 40 * (shelf.entries > 1))
        cells.append(f"cell_{names[each.key]} = {address, program.tags[each.columns], start}")
    header = _HEADER.format(runtime=runtime) + "\n" + "\n".join(cells)
    program.source = "\n\n\n".join([header, *functions]) + "\n"
    return program


def _plain(name: str) -> str:
    return name if name.isascii() else "x"


def _is_real(kind: Kind) -> bool:
    return kind in (Kind.REAL, Kind.MIXED)


def _tuple(items: list[str]) -> str:
    return f"({', '.join(items)}{',' * (len(items) == 1)})"


def _same_each_turn(part: Term, variable: Term) -> Iterator[Term]:
    """The cells that a loop's first turn is sure to read, and that no later turn reads anew."""
    if part.operator == "call" and variable not in part.variables:
        yield part
    elif part.callees and part.operator not in ("fold", "each", "series", "solve"):
        for each in part.operands[:1] if part.operator == "choice" else part.operands:
            yield from _same_each_turn(each, variable)


class _Writer:
    def __init__(self, program: Program, names: dict[Key, str], routine: Routine) -> None:
        self.program, self.names, self.routine = program, names, routine
        self.lines: list[str] = []
        self.indent = "    "
        self.count = 0
        self.known = {each: self._name(each.detail[0]) for each in routine.parameters}
        wholes = [routine.body, *(routine.loop[2:] if routine.loop else ())]
        every = dict.fromkeys(part for whole in wholes for part in parts(whole))
        self.uses = collections.Counter(each for part in every for each in part.operands)

    def function(self) -> str:
        routine, name = self.routine, self.names[self.routine.key]
        arguments = [self.known[each] for each in routine.parameters]
        kinds = [each.kind for each in (*routine.parameters, routine.body)]
        *taken, given = ("r" if _is_real(kind) else "w" for kind in kinds)
        cause = (
            f"the cell '{routine.key.cell}' is in a circular reference, or in a chain of "
            f"more than {memory.DEEPEST:,} cells."
        )
        if routine.is_recursive:
            self._line(f"require(s, depth < {memory.DEEPEST}, 0, {self.program.check(cause)})")
        with self._block("if has_failed(s):"):
            self._line("return 0.0" if given == "r" else "return 0")
        if routine.key == ROOT:
            self._line(f"return {self.value(routine.body)}")
        elif routine.loop:
            self._loop(*routine.loop, cause)
        else:
            self._line(f"return {self._kept()}")
        heading = f"def work_out_{name}({', '.join(['s', 'depth', *arguments])}):"
        return "\n".join([f"@routine({''.join(taken)!r}, {given!r})", heading, *self.lines])

    def _cell(self) -> str:
        arguments = _tuple([self.known[each] for each in self.routine.parameters])
        return f"cell_{self.names[self.routine.key]}, {arguments}"

    def _kept(self) -> str:
        return f"keep(s, {self._cell()}, {self.value(self.routine.body)})"

    def _loop(self, stepping: Term, direction: int, needs_previous: Term, cause: str) -> None:
        """Step back to the last value kept, or to the one that needs no other; then loop."""
        last, back = self.known[stepping], "-" if direction > 0 else "+"
        self._line(f"first = {last}")
        self.known[stepping] = f"first {back} 1"
        with self._block(f"while not is_kept(s, {self._cell()}):"):
            self.known[stepping] = "first"
            is_near = f"abs({last} - first) < {memory.DEEPEST}"
            needed = "True" if needs_previous is TRUE else self.value(needs_previous)
            with self._block(f"if has_failed(s) or not {needed}:"):
                self._line("break")
            self._line(f"require(s, {is_near}, 0, {self.program.check(cause)})")
            self._line(f"first {back}= 1")
        self.known[stepping] = "step"
        self._line(f"value = {'0.0' if _is_real(self.routine.body.kind) else '0'}")
        way = "Forward" if direction > 0 else "Backward"
        with self._block(f"for step in range(first, {last} + {direction}, {direction}):  # {way}"):
            self._line(f"value = {self._kept()}")
        self._line("return value")

    def value(self, of: Term) -> str:
        """An expression for the term, after any statements that it needs."""
        if of in self.known:
            return self.known[of]
        if of.operator == "constant":
            return self._constant(of.detail)
        text = self._expression(of)
        if self.uses[of] > 1:
            self.known[of] = text = self._named(text)
        return text

    def _expression(self, of: Term) -> str:
        program = self.program
        match of.operator:
            case "input":
                if of.detail not in program.inputs:
                    program.inputs[of.detail] = program.claim(1)
                return (
                    f"{'real' if _is_real(of.kind) else 'whole'}_at(s, {program.inputs[of.detail]})"
                )
            case "after":
                self._work_out(of.operands[0])
                return self.value(of.operands[1])
            case "convert":
                return self._conversion(self.value(of.operands[0]), of.operands[0].kind, of.kind)
            case "choice":
                return self._choice(of)
            case "fold":
                return self._fold(of)
            case "solve":
                return self._solve(of)
        operands = list(map(self.value, of.operands))
        if of.operator == "call":
            function = "real_cell" if _is_real(of.kind) else "whole_cell"
            return f"{function}(s, depth, cell_{self.names[of.detail]}, {_tuple(operands)})"
        if of.operator == "numba":
            return self._declared(of.detail, operands, of.operands)
        template, table, cause = _OPERATIONS[of.operator], 0, of.detail
        if "{template}" in template:
            template, cause = template.replace("{template}", of.detail[0]), of.detail[1]
        if template.startswith("finite"):
            operands = list(map(self._named, operands))
        if "{table}" in template:
            if of.detail[0] not in program.tables:
                program.tables[of.detail[0]] = program.claim(memory.HEADER)
            table = program.tables[of.detail[0]]
        check = program.check(cause) if "{check}" in template else 0
        text = template.format(*operands, keys=_tuple(operands), table=table, check=check)
        return self._from_word(text, of.kind) if of.operator == "look_up" else text

    def _declared(
        self, call: tuple[str, tuple[str, ...]], texts: list[str], operands: Sequence[Term]
    ) -> str:
        """Given a bare whole number, numba would compile the function again for that number."""
        name, causes = call
        why = _tuple([f"word({self.program.check(each)})" for each in causes])
        pairs = zip(texts, operands, strict=True)
        arguments = [text if _is_real(each.kind) else f"word({text})" for text, each in pairs]
        return f"runtime.{name}({', '.join(['s', why, *arguments])})"

    def _work_out(self, first: Term) -> None:
        if not first.is_leaf:
            self.known[first] = self._named(self.value(first))

    def _constant(self, value: float | str) -> str:
        if isinstance(value, str):
            return str(self.program.word(value))
        if not math.isfinite(value):
            return f"({value})".replace("nan", "math.nan").replace("inf", "math.inf")
        return f"({value!r})" if repr(value).startswith("-") else repr(value)

    def _from_word(self, text: str, kind: Kind) -> str:
        return f"real({text})" if _is_real(kind) else text

    def _conversion(self, text: str, old: Kind, new: Kind) -> str:
        if new is Kind.FLAG:
            return f"({text} != 0)"
        if old is Kind.FLAG:
            return f"pick({text}, 1.0, 0.0)" if _is_real(new) else f"pick({text}, 1, 0)"
        if _is_real(new) and not _is_real(old):
            return f"real({text})" if old is Kind.TEXT else f"float({text})"
        return text

    def _choice(self, of: Term) -> str:
        test, *branches = of.operands
        if self._is_simple(of):
            then, otherwise = (self.value(converted(each, of.kind)) for each in branches)
            return f"pick({self.value(test)}, {then}, {otherwise})"
        self._assign(name := self._name("chosen"), of, of.kind)
        return name

    def _is_simple(self, choice: Term) -> bool:
        """Whether, once the test is made, neither branch has anything left to work out."""
        test, *branches = choice.operands
        self.known[test] = self.value(test)
        return all(each.is_leaf or each in self.known for each in branches)

    def _assign(self, name: str, of: Term, kind: Kind) -> None:
        while of.operator == "after" and of not in self.known:
            self._work_out(of.operands[0])
            of = of.operands[1]
        if of.operator != "choice" or of in self.known or self._is_simple(of):
            self._line(f"{name} = {self.value(converted(of, kind))}")
            return
        test, *branches = of.operands
        for heading, branch in zip((f"if {self.value(test)}:", "else:"), branches, strict=True):
            with self._block(heading):
                self._assign(name, branch, kind)

    def _fold(self, of: Term) -> str:
        (method, cause), (stream, *further) = of.detail, of.operands
        check, name = (
            self.program.check(cause),
            self._name(f"{method}_of" if isinstance(method, str) else "list"),
        )
        nil = "0.0" if _is_real(of.kind) else "0"
        item = f"{name}_item"
        if method == "sum":
            added = (
                f"{name} + {{}}" if _is_real(of.kind) else f"exact_sum(s, {name}, {{}}, {check})"
            )
            self._line(f"{name} = {nil}")
            self._stream(stream, of.kind, [f"{name} = {added}"])
        elif method == "any":
            self._line(f"{name} = False")
            self._stream(stream, of.kind, [f"{name} = {{}}"], unless=name)
        elif method in ("min", "max"):
            self._line(f"{name}, {name}_met = {nil}, False")
            better = f"pick({name}_met, pick_{method}({name}, {item}), {item})"
            self._stream(
                stream, of.kind, [f"{item} = {{}}", f"{name}, {name}_met = {better}, True"]
            )
            return f"require(s, {name}_met, {name}, {check})"
        else:
            arguments = [self._named(self.value(each)) for each in further]
            self._line(f"{name} = s[{memory.TOP}]")
            kind = of.kind if method == "item" else Kind.MIXED
            self._stream(stream, kind, [f"push(s, {{}}, {check})"])
            if method != "list":
                if method == "item":
                    found = self._from_word(f"whole_at(s, {name} + {arguments[0]})", kind)
                else:
                    found = self._declared(method, [name, *arguments], [ONE, *further])
                found = self._named(found)
                self._line(f"s[{memory.TOP}] = {name}")
                return found
        return name

    def _solve(self, of: Term) -> str:
        """The loop of `functions.goal_seek.solve`."""
        trial, *bounds, miss = of.operands
        near, low, high = (self._named(self.value(each)) for each in bounds)
        x, check = self._name("trial"), self.program.check(of.detail)
        self._line(
            f"{x} = {x}last = {x}older = {x}side = pick_min(pick_max({near}, {low}), {high})"
        )
        self._line(f"{x}last_miss = {x}older_miss = {x}span = {x}solved = 0.0")
        with self._block(f"for {x}count in range({MOST_TRIALS}):"):
            self.known[trial] = x
            self._line(f"{x}miss = {self.value(miss)}")
            with self._block(
                f"if has_failed(s) or not {x}miss - {x}miss == 0 or not {low} < {high}:"
            ):
                self._line("break")
            state = [
                "count",
                "",
                "miss",
                "last",
                "last_miss",
                "older",
                "older_miss",
                "side",
                "span",
            ]
            step = f"runtime.solve__next_trial(s, (), {', '.join(x + each for each in state)}"
            self._line(f"{x}solved, {x}next, {x}side, {x}span = {step}, {low}, {high})")
            with self._block(f"if {x}solved:"):
                self._line("break")
            self._line(f"{x}older, {x}older_miss = {x}last, {x}last_miss")
            self._line(f"{x}last, {x}last_miss, {x} = {x}, {x}miss, {x}next")
        return f"require(s, {x}solved != 0, {x}, {check})"

    def _stream(self, stream: Term, kind: Kind, statements: list[str], unless: str = "") -> None:
        """The statements for each item, until the variable `unless` is true."""
        match stream.operator, stream.operands:
            case "give", [item]:
                text = self.value(converted(item, kind))
                for statement in statements:
                    self._line(statement.format(text))
            case "after", [first, rest]:
                self._work_out(first)
                self._stream(rest, kind, statements, unless)
            case "choice", [test, *branches]:
                for heading, each in zip(
                    (f"if {self.value(test)}:", "else:"), branches, strict=True
                ):
                    with self._block(heading):
                        self._stream(each, kind, statements, unless)
            case "series", streams:
                for each in streams:
                    with self._block(f"if not {unless}:") if unless else nullcontext():
                        self._stream(each, kind, statements, unless)
            case "each", [variable, start, stop, step, body]:
                low, name = self._named(self.value(start)), self._name("t")
                by = "" if step is ONE else f", {self.value(step)} or 1"
                check, end = self.program.check(stream.detail), self.value(stop)
                end = self._named(end if by else f"near(s, {low}, {end}, {check})")
                early = [] if by else list(_same_each_turn(body, variable))
                with self._block(f"if {low} < {end}:") if early else nullcontext():
                    for each in early:
                        self._work_out(each)
                    with self._block(f"for {name} in range({low}, {end}{by}):"):
                        self.known[variable] = name
                        self._stream(body, kind, statements, unless)
                        if unless:
                            with self._block(f"if {unless}:"):
                                self._line("break")

    def _name(self, stem: str) -> str:
        self.count += 1
        return f"{_plain(stem)}_{self.count}_"

    def _named(self, text: str) -> str:
        if text.isidentifier() or text.isdigit():
            return text
        self._line(f"{(name := self._name('value'))} = {text}")
        return name

    def _line(self, text: str) -> None:
        self.lines.append(self.indent + text)

    @contextmanager
    def _block(self, heading: str) -> Iterator[None]:
        """What is worked out inside is not known outside."""
        self._line(heading)
        indent, known, length = self.indent, dict(self.known), len(self.lines)
        self.indent += "    "
        yield
        if len(self.lines) == length:
            self._line("pass")
        self.indent, self.known = indent, known
