"""Sequences, tables and Python's own functions, as terms."""

import functools
from collections.abc import Callable
from typing import Any

from lifecells.declarations import Input
from lifecells.inputs.basis import Basis
from lifecells.portfolio.compiler.arithmetic import Arithmetic, both, negation, refusal, required
from lifecells.portfolio.compiler.shapes import (
    Either,
    Generated,
    Keys,
    KeySet,
    Listed,
    Sequence,
    Span,
    Value,
    after_items,
    either,
    for_each_case,
    is_never,
    single,
)
from lifecells.portfolio.compiler.terms import (
    FALSE,
    NOTHING,
    ONE,
    TRUE,
    ZERO,
    Kind,
    Term,
    after,
    choice,
    constant,
    converted,
    join,
    series,
    term,
    variable,
)
from lifecells.translation.reading import Untranslatable

MOST_KEYS = 6


def kind_of(declared: Input) -> Kind:
    if declared.text or declared.choices:
        return Kind.TEXT
    return Kind.WHOLE if declared.whole or declared.switch else Kind.REAL


def give(item: Term) -> Term:
    return term("give", item.kind, item)


class Sequences(Arithmetic):
    def __init__(self, where: str, basis: Basis) -> None:
        super().__init__(where)
        self.basis = basis

    def test(self, value: Value) -> Term:
        if isinstance(value, Term):
            return self.truth(value)
        return self.truth(single(self.length(value)))

    def read_input(self, name: str, keys: list[Value]) -> Term:
        declared = self.basis.inputs[name]
        if len(keys) != len(declared.key_names) or len(keys) > MOST_KEYS:
            raise Untranslatable(f"'{name}' with {len(keys)} keys")
        if not keys:
            return term("input", kind_of(declared), detail=name)
        words = [self._key(single(each)) for each in keys]
        return term("look_up", kind_of(declared), *words, detail=(name, self.where))

    def stream(self, over: Value, use: Callable[[Value], Term]) -> Term:
        """The loops that do `use` for each item."""
        match over:
            case Span(start, stop, step):
                each = variable("each", Kind.WHOLE)
                body = use(each)
                cause = f"a range in {self.where} is too long."
                return term("each", body.kind, each, start, stop, step, body, detail=cause)
            case Keys():
                rows = Span(ZERO, single(self.length(over)), ONE)
                return self.stream(rows, lambda row: use(self.key_at(over, single(row))))
            case Listed(items):
                return after_items(over, series(*map(use, items)))
            case Generated(stream):
                return stream(use)
            case Either(test, then, otherwise):
                return choice(test, self.stream(then, use), self.stream(otherwise, use))
            case Term(kind=Kind.NEVER):
                return after(over, NOTHING)
        raise Untranslatable("a loop over something that is not a sequence")

    def length(self, of: Value) -> Value:
        def count(sequence: Value) -> Value:
            match sequence:
                case Listed(items):
                    return after_items(sequence, constant(len(items)))
                case Keys(table):
                    return term("rows", Kind.WHOLE, detail=(table, ""))
                case Span(start, stop, step) if step is ONE:
                    return self.extreme("max", self.binary("-", stop, start), ZERO)
            return self._fold("sum", sequence, lambda item: after_items(item, ONE))

        return for_each_case(of, count)

    def item(self, of: Value, index: Term) -> Value:
        cause = f"{self.where} asks for an item beyond the end of a sequence."
        length = constant(len(of.items)) if isinstance(of, Listed) else single(self.length(of))
        index = self.whole(index)
        index = choice(self.compare("<", index, ZERO), self.binary("+", index, length), index)
        inside = both(self.compare(">=", index, ZERO), self.compare("<", index, length))
        match of:
            case Listed(items):
                found: Value = refusal(cause)
                for position, each in enumerate(items):
                    found = either(self.compare("==", index, constant(position)), each, found)
                return after_items(of, found) if isinstance(found, Term) else found
            case Span(start, _, step):
                steps = self.binary("*", required(inside, index, cause), step)
                return self.binary("+", start, steps)
            case Keys():
                return self.key_at(of, required(inside, index, cause))
        index = required(inside, index, cause)
        # Items may be tuples: the first stream only finds out.
        widths: list[int] = []

        def note_width(item: Value) -> Term:
            widths.append(len(item.items) if isinstance(item, Listed) else 0)
            return NOTHING

        self.stream(of, note_width)
        if not any(widths):
            return self._fold("item", of, single, index)
        picks = [functools.partial(self._part, position) for position in range(max(widths))]
        return Listed(tuple(self._fold("item", of, pick, index) for pick in picks))

    def sliced(self, of: Value, start: Value, stop: Value, step: Value) -> Value:
        """A bound that is left out is an empty tuple."""
        bounds = [each if isinstance(each, Term) else None for each in (start, stop, step)]
        if isinstance(of, Listed) and all(not b or b.operator == "constant" for b in bounds):
            ends: list[Any] = [each.detail if each else None for each in bounds]
            return Listed(of.items[ends[0] : ends[1] : ends[2]])
        if bounds[2]:
            raise Untranslatable("a slice with a step")
        length = single(self.length(of))

        def position(bound: Term | None, default: Term) -> Term:
            bound = self.whole(bound or default)
            from_end = self.extreme("max", self.binary("+", bound, length), ZERO)
            return choice(
                self.compare("<", bound, ZERO), from_end, self.extreme("min", bound, length)
            )

        rows = Span(position(bounds[0], ZERO), position(bounds[1], length), ONE)
        return Generated(lambda use: self.stream(rows, lambda at: use(self.item(of, single(at)))))

    def equal(self, left: Value, right: Value) -> Term:
        if isinstance(left, Listed) and isinstance(right, Listed):
            tests = list(map(self.equal, left.items, right.items))
            return functools.reduce(both, tests, constant(len(left.items) == len(right.items)))
        return self.compare("==", single(left), single(right))

    def contains(self, among: Value, item: Value) -> Term:
        if isinstance(among, Keys):
            keys = item.items if isinstance(item, Listed) else (item,)
            if len(keys) != len(among.kinds):
                return FALSE
            words = [self._key(single(each)) for each in keys]
            return term("has", Kind.FLAG, *words, detail=(among.table, ""))
        if isinstance(among, Listed):
            tests = [self.equal(item, each) for each in reversed(among.items)]
            found = functools.reduce(lambda rest, test: choice(test, TRUE, rest), tests, FALSE)
            return after_items(Listed((item, among)), found)
        return after_items(item, self._fold("any", among, lambda each: self.equal(item, each)))

    def apply(self, name: str, arguments: list[Value], named: dict[str, Value]) -> Value:
        """One of Python's own functions."""
        if name in ("min", "max") and len(arguments) == 1 and list(named) == ["default"]:
            found = self.apply(name, arguments, {})
            found = either(self.test(arguments[0]), found, named["default"])
            # Python works out the default even when it is not used, so its fault counts.
            return after_items(named["default"], found) if isinstance(found, Term) else found
        if name == "sum" and list(named) == ["start"]:
            arguments, named = [*arguments, *named.values()], {}
        if named:
            raise Untranslatable(f"'{name}' with the argument '{next(iter(named))}'")
        if never := [each for each in arguments if is_never(each)]:
            return never[0]
        if arguments and all(isinstance(each, Term) for each in arguments):
            found_single = self._of_single_values(name, list(map(single, arguments)))
            if found_single is not None:
                return found_single
        elif (of_sequence := self._of_a_sequence(name, arguments)) is not None:
            return of_sequence
        raise Untranslatable(f"the function '{name}'")

    def _of_single_values(self, name: str, values: list[Term]) -> Value | None:
        match name, values:
            case "range", [_] | [_, _] | [_, _, _]:
                bounds = [*([ZERO] if len(values) == 1 else []), *map(self.whole, values), ONE]
                cause = f"a range in {self.where} has a step of nil."
                return Span(bounds[0], bounds[1], required(self.truth(bounds[2]), bounds[2], cause))
            case "min" | "max", [_, _, *_]:
                return functools.reduce(functools.partial(self.extreme, name), values)
            case "abs", [value]:
                return term("abs", self.number(value).kind, self.number(value))
            case "int", [value]:
                return self.truncated(value)
            case "float", [Term(operator="constant", detail="nan" | "inf" | "-inf" as text)]:
                return constant(float(text))
            case "float", [value]:
                return self.real(value)
            case "bool", [value]:
                return self.truth(value)
        return None

    def _of_a_sequence(self, name: str, arguments: list[Value]) -> Value | None:
        def number(item: Value) -> Term:
            return self.number(single(item))

        match name, arguments:
            case "list" | "tuple", [sequence] if isinstance(sequence, Sequence | Either):
                return sequence
            case "len", [sequence]:
                return self.length(sequence)
            case "min" | "max", [Span(start, stop, step)] if step is ONE:
                found = start if name == "min" else self.binary("-", stop, ONE)
                return required(self.compare("<", start, stop), found, self._empty(name))
            case "sum" | "min" | "max", [sequence]:
                return self._fold(name, sequence, number)
            case "sum", [sequence, start]:
                first = Generated(lambda use: series(use(start), self.stream(sequence, use)))
                return self._fold(name, first, number)
            case "any", [sequence]:
                return self._fold(name, sequence, self.test)
            case "all", [sequence]:
                return negation(self._fold("any", sequence, lambda each: negation(self.test(each))))
        return None

    def _fold(
        self, method: str, over: Value, item: Callable[[Value], Term], *further: Term
    ) -> Term:
        stream = self.stream(over, lambda each: give(item(each)))
        least = Kind.WHOLE if stream.kind < Kind.TEXT else Kind.NEVER
        kind = Kind.FLAG if method == "any" else join(least, stream.kind)
        cause = {
            "sum": f"a whole number in {self.where} is too large.",
            "min": self._empty(method),
            "max": self._empty(method),
        }.get(method, f"a sequence in {self.where} is too long.")
        return term("fold", kind, stream, *further, detail=(method, cause))

    def _empty(self, name: str) -> str:
        return f"{self.where} takes the {name} of nothing."

    def _part(self, position: int, of: Value) -> Term:
        return single(self.item(of, constant(position)))

    def keys(self, table: str, changed: tuple[Any, ...] | None = None) -> Keys:
        """`changed` are the keys that it has in a rerun."""
        own = tuple(self.basis.entries.get(table, ()))
        keys = own if changed is None else tuple(e if type(e) is tuple else (e,) for e in changed)
        kinds = [
            {Kind.TEXT if isinstance(key[position], str) else Kind.WHOLE for key in keys}
            for position in range(len(self.basis.inputs[table].key_names))
        ]
        if not kinds or any(len(each) > 1 for each in kinds):
            raise Untranslatable(f"the keys of '{table}', which are not all numbers or all words")
        found = table if keys == own else KeySet(keys)
        return Keys(found, tuple(min(each, default=Kind.WHOLE) for each in kinds))

    def key_at(self, keys: Keys, row: Term) -> Value:
        found = [
            term("key", kind, row, constant(position), detail=(keys.table, ""))
            for position, kind in enumerate(keys.kinds)
        ]
        return found[0] if len(found) == 1 else Listed(tuple(found))

    def _key(self, key: Term) -> Term:
        """40.0 finds the entry for 40, as in Python, and 40.5 finds none."""
        if key.kind in (Kind.REAL, Kind.MIXED):
            return term("as_key", Kind.WHOLE, key)
        return key if key.kind is Kind.TEXT else converted(key, Kind.WHOLE)
