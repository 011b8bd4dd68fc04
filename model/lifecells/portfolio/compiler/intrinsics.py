"""The small operations of compiled formulas, which numba writes in place wherever they are used.

`s` is the memory. A `cell` is three positions in it: those of a routine's address, of its tag and
of its shelf. A tag changes whenever a column changes on which the routine depends.

Routines call each other by address. Each is then compiled alone, and numba's cache, which cannot
load functions that call each other directly, can hold them. A fault is noted, not raised: every
routine then returns at once, and keeps nothing.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import cfunc, types
from numba.extending import intrinsic

from lifecells.portfolio.compiler.memory import (
    FAULT,
    FAULT_KEYS,
    INDEX,
    INDEX_MASK,
    LIMIT,
    LONGEST_RANGE,
    MIXER,
    TOP,
    Shelf,
)

_WORD, _REAL = ir.IntType(64), ir.DoubleType()
_TYPES = {"w": types.int64, "r": types.float64, "s": types.CPointer(types.int64)}


def routine(arguments: str, result: str) -> Any:
    """Compile a function of the memory, the depth and these arguments: w is whole, r is real."""
    signature = _TYPES[result](*(_TYPES[each] for each in "sw" + arguments))
    return cfunc(signature, cache=True, error_model="numpy")


def _inline(result: Any) -> Callable[[Callable[..., Any]], Any]:
    """An intrinsic from a function that builds it. `result` is a type, or an argument's place."""

    def define(build: Callable[..., Any]) -> Any:
        def typed(*given: Any) -> Any:
            given = tuple(map(types.unliteral, given))
            returned = given[result] if isinstance(result, int) else result
            return returned(*given), lambda _, builder, __, values: build(builder, *values)

        # numba reads the number of arguments from the definition.
        definitions: list[Callable[..., Any]] = [
            lambda _, a: typed(a),
            lambda _, a, b: typed(a, b),
            lambda _, a, b, c: typed(a, b, c),
            lambda _, a, b, c, d: typed(a, b, c, d),
        ]
        definition = definitions[build.__code__.co_argcount - 2]
        definition.__name__ = build.__name__
        return intrinsic(definition)

    return define


def _at(builder: Any, s: Any, position: Any) -> Any:
    return builder.gep(s, [_WORD(position) if isinstance(position, int) else position])


def _items(builder: Any, items: Any) -> list[Any]:
    return [builder.extract_value(items, position) for position in range(len(items.type))]


def _mixed(builder: Any, words: list[Any]) -> Any:
    mixed = _WORD(0)
    for each in words:
        mixed = builder.mul(builder.add(mixed, each), _WORD(MIXER))
    return mixed


def _entry(builder: Any, s: Any, cell: Any, arguments: Any) -> tuple[Any, list[Any]]:
    """Where the value for these arguments belongs, and the words that must stand before it."""
    _, tag, start = _items(builder, cell)
    tag, values = builder.load(_at(builder, s, tag)), _items(builder, arguments)
    shelf = Shelf.for_arguments([each.type == _REAL for each in values])
    words = [builder.bitcast(each, _WORD) for each in values]
    # Successive years lie side by side.
    last = words[-1:] if values and values[-1].type == _WORD else []
    index = builder.lshr(_mixed(builder, words[: len(words) - len(last)]), _WORD(49))
    index = builder.and_(builder.add(index, last[0]) if last else index, _WORD(shelf.entries - 1))
    entry = _at(builder, s, builder.add(start, builder.mul(index, _WORD(shelf.width))))
    if shelf.holds_arguments:
        return entry, [tag, *words]
    return entry, [builder.add(tag, last[0]) if last else tag]


def _starts_with(builder: Any, entry: Any, heading: list[Any]) -> Any:
    found = ir.IntType(1)(1)
    for position, each in enumerate(heading):
        stored = builder.load(_at(builder, entry, position))
        found = builder.and_(found, builder.icmp_signed("==", stored, each))
    return found


def _call(builder: Any, s: Any, depth: Any, address: Any, values: list[Any], result: Any) -> Any:
    shape = ir.FunctionType(result, [s.type, _WORD, *(each.type for each in values)])
    function = builder.inttoptr(address, shape.as_pointer())
    return builder.call(function, [s, builder.add(depth, _WORD(1)), *values])


def _recall(builder: Any, s: Any, depth: Any, cell: Any, arguments: Any, result: Any) -> Any:
    entry, heading = _entry(builder, s, cell, arguments)
    with builder.if_else(_starts_with(builder, entry, heading), likely=True) as (kept, missing):
        with kept:
            old = builder.bitcast(builder.load(_at(builder, entry, len(heading))), result)
            old_block = builder.block
        with missing:
            address = builder.load(_at(builder, s, builder.extract_value(cell, 0)))
            new = _call(builder, s, depth, address, _items(builder, arguments), result)
            new_block = builder.block
    value = builder.phi(result)
    value.add_incoming(old, old_block)
    value.add_incoming(new, new_block)
    return value


def _find(builder: Any, s: Any, table: Any, keys: list[Any]) -> Any:
    """The address of the table's row with these keys, or 0."""
    index, mask = (
        builder.load(_at(builder, _at(builder, s, table), at)) for at in (INDEX, INDEX_MASK)
    )
    start, before = builder.lshr(_mixed(builder, keys), _WORD(32)), builder.block
    probe, compare, done = (builder.append_basic_block() for _ in range(3))
    builder.branch(probe)
    builder.position_at_end(probe)
    place = builder.phi(_WORD)
    row = builder.load(_at(builder, s, builder.add(index, builder.and_(place, mask))))
    builder.cbranch(builder.icmp_signed("==", row, _WORD(0)), done, compare)
    builder.position_at_end(compare)
    place.add_incoming(start, before)
    place.add_incoming(builder.add(place, _WORD(1)), compare)
    builder.cbranch(_starts_with(builder, _at(builder, s, row), keys), done, probe)
    builder.position_at_end(done)
    return row


def _is_sound(builder: Any, s: Any) -> Any:
    return builder.icmp_signed("==", builder.load(_at(builder, s, FAULT)), _WORD(0))


def _require(builder: Any, s: Any, holds: Any, check: Any, keys: Sequence[Any] = ()) -> None:
    with builder.if_then(builder.not_(holds), likely=False), builder.if_then(_is_sound(builder, s)):
        builder.store(check, _at(builder, s, FAULT))
        for position, key in enumerate(keys, FAULT_KEYS):
            builder.store(key, _at(builder, s, position))


def _exactly(builder: Any, s: Any, pair: Any, check: Any) -> Any:
    _require(builder, s, builder.not_(builder.extract_value(pair, 1)), check)
    return builder.extract_value(pair, 0)


def _llvm(builder: Any, name: str, *values: Any) -> Any:
    shape = ir.FunctionType(_REAL, [_REAL] * len(values))
    return builder.call(builder.module.declare_intrinsic(f"llvm.{name}", [_REAL], shape), values)


def _extreme(builder: Any, symbol: str, first: Any, second: Any) -> Any:
    """Of equals, the first; and a NaN, whichever it is."""
    if first.type == _WORD:
        return builder.select(builder.icmp_signed(symbol, second, first), second, first)
    better = builder.select(builder.fcmp_ordered(symbol, second, first), second, first)
    return builder.select(builder.fcmp_unordered("uno", second, second), second, better)


@_inline(types.float64)
def real_cell(builder: Any, s: Any, depth: Any, cell: Any, arguments: Any) -> Any:
    return _recall(builder, s, depth, cell, arguments, _REAL)


@_inline(types.int64)
def whole_cell(builder: Any, s: Any, depth: Any, cell: Any, arguments: Any) -> Any:
    return _recall(builder, s, depth, cell, arguments, _WORD)


@_inline(types.int64)
def call_root(builder: Any, s: Any, address: Any) -> Any:
    return _call(builder, s, _WORD(0), address, [], _WORD)


@_inline(types.int64)
def whole_at(builder: Any, s: Any, position: Any) -> Any:
    """As `s[position]`, which numba is much slower to compile."""
    return builder.load(_at(builder, s, position))


@_inline(types.float64)
def real_at(builder: Any, s: Any, position: Any) -> Any:
    return builder.bitcast(builder.load(_at(builder, s, position)), _REAL)


@_inline(types.boolean)
def has_failed(builder: Any, s: Any) -> Any:
    return builder.not_(_is_sound(builder, s))


@_inline(types.int64)
def near(builder: Any, s: Any, start: Any, stop: Any, check: Any) -> Any:
    """The stop of a range, unless a mistake has put it so far off that the run would hang."""
    distance = builder.add(builder.sub(stop, start), _WORD(LONGEST_RANGE))
    is_near = builder.icmp_unsigned("<=", distance, _WORD(2 * LONGEST_RANGE))
    _require(builder, s, is_near, check)
    return builder.select(is_near, stop, start)


@_inline(2)
def finite(builder: Any, s: Any, operands: Any, value: Any, check: Any) -> Any:
    """Python's powers and logarithms let a NaN or an infinity through, but never make one."""

    def is_finite(number: Any) -> Any:
        return builder.fcmp_ordered("<", _llvm(builder, "fabs", number), _REAL(math.inf))

    is_sound = is_finite(value)
    for each in _items(builder, operands):
        is_sound = builder.or_(is_sound, builder.not_(is_finite(each)))
    _require(builder, s, is_sound, check)
    return value


@_inline(types.int64)
def next_tag(builder: Any, tag: Any) -> Any:
    """It wraps round, which numba's own addition is taken never to do."""
    return builder.add(tag, _WORD(MIXER))


@_inline(types.boolean)
def is_kept(builder: Any, s: Any, cell: Any, arguments: Any) -> Any:
    return _starts_with(builder, *_entry(builder, s, cell, arguments))


@_inline(3)
def keep(builder: Any, s: Any, cell: Any, arguments: Any, value: Any) -> Any:
    with builder.if_then(_is_sound(builder, s), likely=True):
        entry, heading = _entry(builder, s, cell, arguments)
        for position, each in enumerate([*heading, builder.bitcast(value, _WORD)]):
            builder.store(each, _at(builder, entry, position))
    return value


@_inline(types.boolean)
def has(builder: Any, s: Any, table: Any, keys: Any) -> Any:
    return builder.icmp_signed("!=", _find(builder, s, table, _items(builder, keys)), _WORD(0))


@_inline(types.int64)
def look_up(builder: Any, s: Any, table: Any, keys: Any, check: Any) -> Any:
    words = _items(builder, keys)
    row = _find(builder, s, table, words)
    _require(builder, s, builder.icmp_signed("!=", row, _WORD(0)), check, words)
    return builder.load(_at(builder, _at(builder, s, row), len(words)))


@_inline(2)
def require(builder: Any, s: Any, holds: Any, value: Any, check: Any) -> Any:
    """The value, or nil after a fault: it may go on to index the memory."""
    _require(builder, s, holds, check)
    return builder.select(holds, value, value.type(0)) if value.type == _WORD else value


@_inline(types.int64)
def push(builder: Any, s: Any, value: Any, check: Any) -> Any:
    """Add to the scratch list."""
    top = builder.load(_at(builder, s, TOP))
    has_room = builder.icmp_signed("<", top, builder.load(_at(builder, s, LIMIT)))
    _require(builder, s, has_room, check)
    builder.store(builder.bitcast(value, _WORD), _at(builder, s, top))
    builder.store(builder.add(top, builder.zext(has_room, _WORD)), _at(builder, s, TOP))
    return top


@_inline(types.int64)
def exact_sum(builder: Any, s: Any, left: Any, right: Any, check: Any) -> Any:
    return _exactly(builder, s, builder.sadd_with_overflow(left, right), check)


@_inline(types.int64)
def exact_difference(builder: Any, s: Any, left: Any, right: Any, check: Any) -> Any:
    return _exactly(builder, s, builder.ssub_with_overflow(left, right), check)


@_inline(types.int64)
def exact_product(builder: Any, s: Any, left: Any, right: Any, check: Any) -> Any:
    return _exactly(builder, s, builder.smul_with_overflow(left, right), check)


@_inline(0)
def pick_min(builder: Any, first: Any, second: Any) -> Any:
    return _extreme(builder, "<", first, second)


@_inline(0)
def pick_max(builder: Any, first: Any, second: Any) -> Any:
    return _extreme(builder, ">", first, second)


@_inline(1)
def pick(builder: Any, test: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(test, then, otherwise)


@_inline(types.float64)
def real(builder: Any, bits: Any) -> Any:
    return builder.bitcast(bits, _REAL)


@_inline(types.int64)
def word(builder: Any, value: Any) -> Any:
    return builder.bitcast(value, _WORD)


@_inline(_TYPES["s"])
def pointer(builder: Any, address: Any) -> Any:
    return builder.inttoptr(address, _WORD.as_pointer())


@_inline(types.float64)
def floor(builder: Any, value: Any) -> Any:
    return _llvm(builder, "floor", value)


@_inline(types.CPointer(types.float64))
def reals_at(builder: Any, s: Any, position: Any) -> Any:
    return builder.bitcast(_at(builder, s, position), _REAL.as_pointer())
