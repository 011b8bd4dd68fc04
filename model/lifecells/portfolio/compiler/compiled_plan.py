"""Compiling a plan, and putting inputs and policies into the form that the result reads."""

import copy
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from lifecells.errors import notices
from lifecells.inputs.values import Key, Value
from lifecells.loading.definition import INPUTS
from lifecells.loading.failures import explain
from lifecells.loading.nodes import Node, Place
from lifecells.portfolio.compiler import cache, memory
from lifecells.portfolio.compiler.emitting import emit
from lifecells.portfolio.compiler.kernel import Kernel
from lifecells.portfolio.compiler.scheduling import schedule
from lifecells.portfolio.compiler.sequences import kind_of
from lifecells.portfolio.compiler.shapes import KeySet
from lifecells.portfolio.compiler.specialising import NotCompiled, slot_name, specialise
from lifecells.portfolio.compiler.terms import Kind
from lifecells.portfolio.compiler.text_operations import TextOperation
from lifecells.portfolio.plan import Column, Plan
from lifecells.portfolio.projection import not_a_number

MOST_JOINED = 250_000


class Compiled:
    """Raises NotCompiled. The machine code itself is made by whoever first runs the kernel."""

    def __init__(self, plan: Plan, columns: Sequence[Column]) -> None:
        self.plan = plan
        self.basis = plan.cells.basis
        kinds = {slot_name(each): kind_of(each.declared) for each in columns}
        try:
            routines = schedule(specialise(plan, columns), kinds)
            self.program = emit(routines, cache.module_name(cache.runtime_source()))
            compile(self.program.source, "", "exec")
        except (RecursionError, SyntaxError, MemoryError):
            raise NotCompiled("its formulas are nested too deeply") from None
        self.columns = [each for each in columns if slot_name(each) in self.program.inputs]
        self.checks = list(self.program.checks)
        self.kinds, self.kernel = kinds, self._kernel(kinds)
        self.causes: dict[tuple[int, ...], str] = {}

    def with_inputs(self, plan: Plan) -> "Compiled":
        """The same code, for a plan whose inputs have other values but the same keys."""
        other = copy.copy(self)
        other.plan, other.basis, other.causes = plan, plan.cells.basis, {}
        other.kernel = other._kernel(self.kinds)
        return other

    def make_machine_code(self) -> None:
        if not cache.is_compiled(self.program.source):
            notices.info("Compiling the formulas. This is done once for each change to them.")
        from numba.core.errors import NumbaError

        try:
            self.kernel.load()
        except NumbaError as error:
            found = re.search(r"def work_out_(\w+)_[0-9]+\(", str(error))
            raise NotCompiled(
                f"numba fails on {f'the cell {found[1]!r}' if found else 'it'}"
            ) from None

    def rows(self, values: Mapping[Column, Any], positions: Any) -> Any:
        rows = np.empty((len(positions), len(self.columns)), np.int64)
        for at, column in enumerate(self.columns):
            if pa.types.is_string(values[column].type):
                coded = values[column].dictionary_encode()
                words = np.array([self.program.word(each) for each in coded.dictionary.to_pylist()])
                rows[:, at] = words[coded.indices.to_numpy()[positions]]
            else:
                rows[:, at] = values[column].to_numpy().view(np.int64)[positions]
        return rows

    def cause(self, fault: tuple[int, ...]) -> str:
        """The words for a fault as the kernel gives it."""
        number, *words = fault
        if number < 0:
            return not_a_number((self.plan.account + self.plan.values)[-number - 1])
        if isinstance(check := self.checks[number - 1], str):
            return check
        table, reader = check
        if isinstance(table, TextOperation):
            return f"{reader} joins text that was itself joined, which cannot be compiled."
        known = (number, *words[: len(self.basis.declared[table].key_names)])
        if known not in self.causes:
            node = Node(Place(INPUTS), table, tuple(map(self._key, known[1:])))
            outside = explain(KeyError(), [(node, 0)], lambda node: None, self.basis)
            self.causes[known] = f"{reader} reads {node.call}, which{outside[len(node.call) :]}"
        return self.causes[known]

    def _key(self, word: int) -> Value:
        if 0 <= word - memory.FIRST_TEXT < len(self.program.words):
            return list(self.program.words)[word - memory.FIRST_TEXT]
        return word if abs(word) < 2**52 else float(np.int64(word).view(np.float64))

    def _word(self, value: Value, kind: Kind) -> int:
        if isinstance(value, str):
            return self.program.word(value)
        return int(np.float64(value).view(np.int64)) if kind is Kind.REAL else int(value)

    def _kernel(self, kinds: dict[str, Kind]) -> Kernel:
        program, declared = self.program, self.basis.declared
        claimed = [*program.addresses.values(), *program.tags.values(), *program.inputs.values()]
        slots = np.zeros(max([*claimed, *program.tables.values()]) + memory.HEADER, np.int64)
        slots[list(program.tags.values())] = memory.MIXER
        slots[memory.LIMIT] = program.size + memory.SCRATCH
        for scalar, slot in program.inputs.items():
            if scalar not in kinds:
                slots[slot] = self._word(self.basis.value(scalar), kind_of(declared[scalar]))
        tables: list[int] = []
        # Last the tables of text, and of those the ranks, since each needs the words before it.
        for name in sorted(
            program.tables,
            key=lambda each: (isinstance(each, TextOperation), each == TextOperation()),
        ):
            slot, start = program.tables[name], program.size + memory.SCRATCH + 1 + len(tables)
            header, words = self._table(*self._entries(name), start)
            slots[slot : slot + memory.HEADER] = header
            tables += words
        names = list(map(slot_name, self.columns))
        repeating = [at for at, name in enumerate(names) if kinds[name] is not Kind.REAL]
        bits = {name: 1 << min(at, 62) for at, name in enumerate(names)}
        return Kernel(
            cache.engine_hash(),
            program.source,
            program.addresses,
            slots,
            program.size,
            np.array(tables, np.int64),
            np.array([program.inputs[name] for name in names], np.int64),
            sorted(repeating, key=lambda at: -program.users[names[at]]),
            np.array(list(program.tags.values()), np.int64),
            np.array([sum({bits[name] for name in each}) for each in program.tags], np.int64),
            np.array([line.total for line in self.plan.values], bool),
            len(self.plan.account),
        )

    def _entries(self, name: str | KeySet | TextOperation) -> tuple[dict[Key, Value], Kind]:
        if isinstance(name, KeySet):
            return dict.fromkeys(name.keys, 0), Kind.WHOLE
        if isinstance(name, str):
            entries = {key: entry.value for key, entry in self.basis.entries[name].items()}
            return entries, kind_of(self.basis.declared[name])
        for word in (word for each in self.columns for word in each.declared.choices):
            self.program.word(word)
        is_open = any(each.declared.text for each in self.columns)
        if is_open or len(self.program.words) ** name.pieces.count(None) > MOST_JOINED:
            reader = next(each[1] for each in self.checks if each[0] == name)
            raise NotCompiled(f"{reader} joins or orders text that could be almost anything")
        return name.table(self.program.words), Kind.WHOLE

    def _table(
        self, entries: dict[Key, Value], kind: Kind, start: int
    ) -> tuple[list[int], list[int]]:
        """Its header; and its rows, followed by the index that `look_up` searches."""
        width, size = len(next(iter(entries), ())) + 1, 4 << len(entries).bit_length()
        rows: list[int] = []
        index = [0] * size
        for key, value in entries.items():
            words, mixed = [self._word(part, Kind.WHOLE) for part in key], 0
            for word in words:
                mixed = (mixed + word) * memory.MIXER % 2**64
            place = mixed >> 32
            while index[place % size]:
                place += 1
            index[place % size] = start + len(rows)
            rows += [*words, self._word(value, kind)]
        return [len(entries), width, start, start + len(rows), size - 1], rows + index
