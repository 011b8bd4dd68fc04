"""The files of policies on one basis: their records, their rows, and what each looks up."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.policy_sources import NO_POLICIES
from lifecells.inputs.records import plain_name
from lifecells.loading.books import FileRecord
from lifecells.loading.nodes import Place
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.total_syntax import DISTINCT, SUM
from lifecells.portfolio.books import store
from lifecells.portfolio.books.book import Book, digest_of, read_book
from lifecells.portfolio.books.options import BookOptions, Progress
from lifecells.portfolio.books.requests import Formulas, digest, fault_requests
from lifecells.portfolio.plan import Column, Line, Plan, plan_of
from lifecells.portfolio.policies.batches import Array

MOST_BOOKS_HELD = 6


class Shelf:
    """Outlives any basis, so that a file is read once however the other inputs change."""

    def __init__(self, section: Mapping[str, Any], options: BookOptions) -> None:
        self.section, self.options = section, options
        self.books: dict[str, Book] = {}
        self.records: dict[str, FileRecord] = {}
        self.spellings: dict[tuple[str, str], str] = {}  # So that all files spell a group alike.


class Files:
    def __init__(
        self,
        shelf: Shelf,
        cells: ProjectCells,
        basis: Basis,
        formulas: Formulas,
        progress: Progress,
    ) -> None:
        self.shelf, self.cells, self.basis, self.formulas = shelf, cells, basis, formulas
        self.progress = progress
        self.key, self.plan = cache(self._key), cache(self._plan)
        self.read_by_totals = cache(self._read_by_totals)

    def record(self, file: str) -> FileRecord:
        key, records = self.key(file), self.shelf.records
        if key not in records and (kept := store.fetch([key])):
            records[key] = FileRecord(**kept[key])
        return records[key] if key in records else self.book(file).record

    def book(self, file: str) -> Book:
        key, shelf, source = self.key(file), self.shelf, self.basis.policy_files[file]
        if key not in shelf.books:
            for oldest in list(shelf.books)[: 1 - MOST_BOOKS_HELD]:
                del shelf.books[oldest]
            book = read_book(
                source,
                self.plan(file),
                self._named(file),
                shelf.spellings,
                shelf.options.skip_bad,
                lambda rows: self.progress(rows, 0, f"Reading {source.label}"),
            )
            book.record = shelf.records.setdefault(key, book.record)
            shelf.books[key] = book
        return shelf.books[key]

    def keep(self, file: str) -> None:
        record = self.record(file)
        if not record.left_out:
            store.keep({self.key(file): asdict(record)})

    def involved(self, file: str, reads: Iterable[str]) -> list[str]:
        """The file, and those that it looks in for these inputs."""
        inputs = self.formulas.inputs
        others = (inputs[name].looks_in for name in sorted(reads) if name in inputs)
        return list(dict.fromkeys([file, *filter(None, others)]))

    def columns(self, file: str) -> list[Column]:
        """The inputs that may differ by policy, in the same order for every file."""
        own, reads = self.record(file).columns, self.read_by_totals(file)
        return [
            Column(name, name, each)
            for name, each in self.formulas.inputs.items()
            if name in own or (name in reads and each.looks_in)
        ]

    def values(
        self,
        file: str,
        reads: frozenset[str],
        refused: Mapping[str, Any],
        start: int,
        stop: int,
    ) -> dict[Column, Array]:
        """`refused` has the positions of the rows of each file that count as not being there."""
        book, found = self.book(file), {}
        for column in self.columns(file):
            name, other = column.name, column.declared.looks_in
            if name in book.values:
                found[column] = book.values[name][start:stop].combine_chunks()
                continue
            rows = np.full(stop - start, -1)
            if name in reads:
                rows = (
                    book.positions_in(self.book(other))[start:stop]
                    if other != file
                    else np.arange(start, stop)
                )
                rows = np.where(np.isin(rows, list(refused.get(other, ()))), -1, rows)
            if column.declared.listed_in:
                found[column] = pa.array((rows >= 0).astype(np.int64))
                continue
            blank = self._blank(column)
            found[column] = pa.repeat(blank, len(rows))
            if (rows >= 0).any():
                taken = self.book(other).values[name].take(pa.array(rows, mask=rows < 0))
                found[column] = pc.fill_null(taken.combine_chunks(), blank)
        return found

    def distinct(self, file: str, name: str) -> list[Any]:
        key = digest([self.key(file), name])
        if name in self.record(file).columns:
            if kept := store.fetch([key]):
                return list(kept[key])
            found: list[Any] = self.book(file).values[name].unique().to_pylist()
            store.keep({key: found})
            return found
        if self.formulas.inputs[name].looks_in:
            raise LifecellsError(f"'{name}' comes from another file. List its values there.")
        if name not in self.basis.entries and self.record(file).rows:
            raise LifecellsError(f"{self.record(file).label}: has no column '{name}'.")
        return [self.basis.value(name)] if self.record(file).rows else []

    def _blank(self, column: Column) -> Any:
        """The value for a policy that the other file lacks."""
        if column.name not in self.basis.entries:
            raise LifecellsError(
                f"{self.basis.lack_of(column.name)} It is the value for a policy that is not in "
                f"{column.declared.taken_from}."
            )
        return pa.scalar(self.basis.value(column.name))

    def _key(self, file: str) -> str:
        if file not in self.basis.policy_files:
            raise LifecellsError(self.basis.lack_of(file))
        source, plan = self.basis.policy_files[file], self.plan(file)
        sheet = source.reference.rpartition("#")[2] if "#" in source.reference else ""
        columns = [(each, each.name in self.basis.entries) for each in plan.possible_columns()]
        reads = [
            sorted(self.formulas.reads((str(e.place), e.cell)) & {c.name for c, _ in columns})
            for e in plan.values
        ]
        reading = columns, sorted(set().union(*reads)), plan.mapping, self._named(file)
        return digest(
            [source.label, digest_of(source), sheet, reading, self.shelf.options.skip_bad]
        )

    def _named(self, file: str) -> dict[str, str]:
        inputs, basis = self.formulas.inputs, self.basis
        namers = {n: inputs[n].column_named_by for n in sorted(self.read_by_totals(file))}
        named = {n: plain_name(basis.value(e)) for n, e in namers.items() if e in basis.entries}
        return {name: each for name, each in named.items() if each != NO_POLICIES}

    def _read_by_totals(self, file: str) -> frozenset[str]:
        formulas, space = self.formulas, self.formulas.inputs[file].policies
        found: set[str] = set()
        for name, total in formulas.totals(space):
            found |= formulas.reads((name, total.share)) if total.method == SUM else set()
            found |= {total.share} if total.method == DISTINCT else set()
        for other in (n for n, each in formulas.inputs.items() if each.policies == space):
            found = found.union(*(formulas.reads(e.cell) for e in fault_requests(other, formulas)))
        return frozenset(found & formulas.inputs.keys())

    def _plan(self, file: str) -> Plan:
        """The layout's [portfolio] says which columns a file of its space must have."""
        formulas, inputs, section = self.formulas, self.formulas.inputs, self.shelf.section
        space = inputs[file].policies
        own = frozenset(
            name
            for name in self.read_by_totals(file)
            if not (inputs[name].listed_in or inputs[name].column_named_by or inputs[name].is_file)
            and inputs[name].taken_from in ("", file)
        )
        plan = Plan(self.cells, Place(space), (), eligible=own)
        if section.get("space") == space:
            plan = replace(plan_of(self.cells, dict(section)), account=(), eligible=own)
            columns = [e for e in plan.columns if inputs[e.name].taken_from in ("", file)]
        else:
            columns = plan.possible_columns()
        taken = [name for name in sorted(own) if inputs[name].taken_from]
        columns = [each for each in columns if each.name not in taken]
        columns += [Column(name, name, inputs[name]) for name in taken]
        shares = [(name, each) for name, each in formulas.totals(space) if each.method == SUM]
        lines = tuple(Line(each.cell, each.share, "", Place(name)) for name, each in shares)
        mapping = plan.mapping.under(self.shelf.options.mapping)
        return replace(plan, columns=tuple(columns), values=lines, mapping=mapping)
