"""The named functions that a workbook can follow."""

import builtins
import math
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from lifecells import functions
from lifecells.excel.live import terms
from lifecells.excel.live.declared_calls import DeclaredCalls
from lifecells.excel.live.grid import Array, Frame
from lifecells.excel.live.operations import Method, Operations, paired, total
from lifecells.excel.live.pandas_selection import PandasSelection
from lifecells.excel.live.terms import (
    TEXT,
    Term,
    apply,
    arithmetic,
    either,
    number,
)
from lifecells.translation.reading import Untranslatable

BEYOND_ALL = 1e300
LONGEST_CHAIN = 6  # Of IFs. A longer `any` or `all` reads better as a count over a range.
REDUCTIONS = (sum, min, max, any, all, len, functions.sum, functions.min, functions.max)


class Perhaps(NamedTuple):
    """An item of a comprehension whose `if` is live."""

    test: Term
    item: Any


class FunctionCalls:
    def __init__(self, operations: Operations) -> None:
        self.on = operations
        self.declared = DeclaredCalls(operations)
        self.searches = self.declared.searches
        items = operations.items
        self.handlers: dict[Any, Callable[..., Any]] = {
            **{each: partial(self._sum, each) for each in (sum, functions.sum)},
            **{each: partial(self._extreme, each) for each in (functions.min, functions.max)},
            **{each: partial(self._extreme, each) for each in (min, max)},
            any: partial(self._decided, True),
            all: partial(self._decided, False),
            len: self._len,
            abs: partial(self._each, "ABS", abs),
            int: self._int,
            float: self._float,
            bool: lambda item: operations.unary("not", operations.unary("not", item)),
            round: self._round_to_even,
            pow: partial(operations.binary, "**"),
            range: lambda *bounds: range(*operations.known(bounds)),
            str: lambda item: str(*operations.settled([item])),
            sorted: lambda each, **how: sorted(operations.settled(items(each)), **how),
            dict: lambda pairs=(): {operations.known(key): each for key, each in items(pairs)},
            list: lambda each=(): list(items(each)),
            tuple: lambda each=(): tuple(items(each)),
            reversed: lambda each: list(items(each))[::-1],
            enumerate: lambda each, start=0: list(enumerate(items(each), operations.known(start))),
            zip: lambda *each, strict=False: list(zip(*map(items, each), strict=bool(strict))),
            math.pow: partial(operations.binary, "**"),
            math.isclose: self._is_close,
            functions.unshared: lambda item: item,
        }
        for each in functions.DECLARED.values():
            call = partial(self.declared.call, each)
            self.handlers |= {each.python: call, each.standard or each.python: call}
        if numpy := sys.modules.get("numpy"):
            self.handlers |= {
                numpy.array: lambda each: Array(items(each)),
                numpy.sum: lambda each: self._sum(sum, each),
                numpy.minimum: partial(self._pairwise, functions.min),
                numpy.maximum: partial(self._pairwise, functions.max),
                numpy.abs: self.handlers[abs],
                numpy.exp: self.handlers[math.exp],
                numpy.log: self.handlers[math.log],
                numpy.sqrt: self.handlers[math.sqrt],
            }
        if pandas := sys.modules.get("pandas"):
            self.handlers[pandas.DataFrame] = lambda data, index=None: self._frame(data)
            self.handlers[pandas.DataFrame.from_dict] = self._frame
            self.handlers[pandas.isna] = self._is_missing
            self.handlers[pandas.Index] = lambda labels, name=None: labels

    def call(self, function: Any, arguments: list[Any], named: dict[str, Any]) -> Any:
        if isinstance(function, Method):
            known = {name: self.on.known(each) for name, each in named.items()}
            return self.on.sources.from_modelx(
                function.function(*self.on.settled(arguments), **known)
            )
        if isinstance(function, partial) and function.func in REDUCTIONS:
            function, arguments = function.func, [*function.args, *arguments]
        if function not in self.handlers:
            self.on.known(function)
            raise Untranslatable(f"the function {getattr(function, '__name__', function)}")
        return self.handlers[function](*arguments, **named)

    def _frame(self, data: Any, orient: str = "columns", columns: Any = None) -> Frame:
        if type(data) is not dict or not all(isinstance(each, list) for each in data.values()):
            raise Untranslatable("a DataFrame that is not made of lists")
        lines = list(map(tuple, data.values()))
        return Frame(lines if orient == "index" else list(zip(*lines, strict=True)))

    def _is_missing(self, item: Any) -> Any:
        """The checks see to it that no input is blank."""
        if isinstance(item, Term):
            return terms.comparison("!=", item, item) if terms.may_be_nan(item) else False
        return self.on.known(item) is None or item != item

    def _each(self, name: str, function: Callable[[Any], Any], item: Any) -> Any:
        if isinstance(item, Array):
            return Array([self._each(name, function, each) for each in item])
        return apply(name, function, (number(item),))

    def _pairwise(self, function: Any, left: Any, right: Any) -> Any:
        if terms.is_scalar(left) and terms.is_scalar(right):
            return self._extreme(function, left, right)
        return Array([self._extreme(function, *pair) for pair in paired(left, right)])

    def _int(self, item: Any) -> Any:
        if not isinstance(item, Term) or item.kind is TEXT:
            return int(self.on.known(item))
        return self.declared.cut("TRUNC({0})", int, item)

    def _float(self, item: Any) -> Any:
        if not isinstance(item, Term) or item.kind is TEXT:
            return float(self.on.known(item))
        return apply("same", float, (number(item),))

    def _sum(self, add: Any, sequence: Any, start: Any = 0) -> Any:
        items = [
            either(each.test, number(each.item), 0) if type(each) is Perhaps else number(each)
            for each in self.on.items(sequence)
        ]
        if not isinstance(start, Term) and start == 0:
            return total(items, add)
        found = total([number(start), *items], add)
        if isinstance(found, Term) and items:  # Written apart, so that the items can be a range.
            found.operation, found.parts = "+", (number(start), total(items, add))
        return found

    def _decided(self, truth: bool, sequence: Any) -> Any:
        """`any`, which a true item decides, or `all`, which a false one does."""
        tests = []
        for each in self.on.items(sequence):
            false = self.on.unary("not", each.item if type(each) is Perhaps else each)
            test = self.on.unary("not", false) if truth else false
            tests.append(either(each.test, test, False) if type(each) is Perhaps else test)
        has_fault = any(type(terms.value_of(each)) is terms.Fault for each in tests)
        if len(tests) > LONGEST_CHAIN and not has_fault:
            return self.on.compare(">" if truth else "==", self._sum(sum, tests), 0)
        # As in Python, a fault after the item that decides does not matter.
        found: Any = not truth
        for test in reversed(tests):
            if isinstance(test, Term):
                found = either(test, truth, found)
            elif test:
                found = truth
        return found

    def _len(self, sequence: Any) -> Any:
        if isinstance(sequence, PandasSelection) and not sequence.row:
            return len(sequence.table)
        items = self.on.items(sequence)
        return total([number(each.test) if type(each) is Perhaps else 1 for each in items])

    def _extreme(self, function: Any, *arguments: Any, **named: Any) -> Any:
        if named.keys() - {"default"}:
            raise Untranslatable(f"{function.__name__} with a key")
        items = self.on.items(arguments[0]) if len(arguments) == 1 else arguments
        if not any(isinstance(each, Term | Perhaps) for each in items):
            return function(self.on.known(list(items)), **named)
        never = BEYOND_ALL if function.__name__ == "min" else -BEYOND_ALL
        parts = [
            either(each.test, number(each.item), never) if type(each) is Perhaps else number(each)
            for each in items
        ]
        if function in (min, max) and any(map(terms.may_be_nan, parts)):
            raise Untranslatable(f"Python's own {function.__name__} of what may not be a number")
        found = apply(function.__name__.upper(), lambda *values: function(values), parts)
        if not all(type(each) is Perhaps for each in items):
            return found
        found = terms.shared(found)
        empty = named.get("default", terms.failure(f"{function.__name__} of no values"))
        return either(terms.comparison("==", found, never), empty, found)

    def _is_close(self, a: Any, b: Any, rel_tol: Any = 1e-9, abs_tol: Any = 0.0) -> Any:
        size = self.handlers[abs]
        relative = arithmetic("*", rel_tol, self._extreme(functions.max, size(a), size(b)))
        allowed = self._extreme(functions.max, relative, abs_tol)
        return terms.comparison("<=", size(arithmetic("-", a, b)), allowed)

    def _round_to_even(self, item: Any, ndigits: Any = None) -> Any:
        """Python's own `round` goes by the exact binary value, and takes a true half to even."""
        digits = self.on.known(ndigits)
        if not isinstance(item, Term):
            return builtins.round(item, digits)
        x, unit = terms.shared(number(item)), 10 ** abs(digits or 0)
        up, down = ("*", "/") if (digits or 0) >= 0 else ("/", "*")
        below = terms.shared(apply("INT", math.floor, (arithmetic(up, x, unit),)))
        half = arithmetic("+", below, 0.5)
        if up == "/":
            excess = arithmetic("-", x, arithmetic("*", half, unit))
        else:  # In two parts, so that neither product is rounded.
            high = arithmetic("/", apply("INT", math.floor, (arithmetic("*", x, 2**20),)), 2**20)
            high = terms.shared(high)
            rest = arithmetic("*", arithmetic("-", x, high), unit)
            excess = arithmetic("+", arithmetic("-", arithmetic("*", high, unit), half), rest)
        excess = terms.shared(excess)
        is_tie, is_over = (terms.comparison(name, excess, 0) for name in ("==", ">"))
        step = either(is_tie, arithmetic("%", below, 2), number(is_over))
        at_half = terms.shared(arithmetic(down, arithmetic("+", below, step), unit))
        is_near_half = terms.comparison("<", self._each("ABS", abs, excess), 1e-3)
        found = either(is_near_half, at_half, self.handlers[functions.round](x, digits or 0))
        found.value = apply("", lambda value: builtins.round(value, digits), (x,)).value
        return found
