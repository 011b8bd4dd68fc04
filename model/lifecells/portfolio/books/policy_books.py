"""The files of policies of a model, as its cells use them: see `loading/books.py`."""

import json
import logging
import math
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow.compute as pc

from lifecells.errors import MOST_FAULTS_SHOWN, LifecellsError, counted, notices
from lifecells.files import replacing
from lifecells.inputs.values import Origin, Value
from lifecells.loading.books import FileRecord, FileTotal
from lifecells.loading.nodes import Node
from lifecells.loading.project_cells import ProjectCells
from lifecells.loading.total_syntax import BAD_ROWS, SUM
from lifecells.portfolio.books.adding import Adder, Kept, RowsRefused
from lifecells.portfolio.books.options import BookOptions, Progress
from lifecells.portfolio.books.requests import Formulas, Request
from lifecells.portfolio.books.shelf import Files, Shelf
from lifecells.portfolio.record import record_of
from lifecells.portfolio.totals import MOST_GROUPS, natural_order
from lifecells.reruns.changes import narrowed
from lifecells.tables.layout import Layout

SECONDS_BETWEEN_LINES = 3


class PolicyBooks:
    def __init__(self, layout: Layout, options: BookOptions) -> None:
        self._layout, self._used = layout, dict[str, None]()
        self.progress: Progress = self._tell_progress
        self._shelf, self._kept = Shelf(layout.portfolio, options), Kept()
        self._adder: Adder | None = None
        self._told: set[str] = set()
        self._last_told = 0.0

    def work_out(self, model: ProjectCells, totals: list[Node]) -> tuple[dict[Node, Any], bool]:
        adder, is_afresh = self._on(model), False
        self._last_told = time.monotonic()
        requests = [each for node in totals for each in self._requests(adder, node)]
        files = self._involved(adder, totals)
        for file in files:
            for level, notice in adder.files.record(file).notices:
                self._tell(notice, level)
        while True:
            try:
                adder.require_sound(files)
                adder.add_up(requests)
                break
            except RowsRefused:
                is_afresh = True
        for file in files:
            self._tell_of(model, adder, file, [each for each in requests if each.file == file])
        self._used |= dict.fromkeys(files)
        if path := adder.options.record:
            self._write_record(model, path)
        return {each: self._value(adder, each) for each in totals}, is_afresh

    def by_file(self, model: ProjectCells, total: Node) -> dict[str, FileTotal]:
        adder = self._on(model)
        return {e.file: adder.kept.totals[adder.key(e)] for e in self._requests(adder, total)}

    def inputs_behind(self, model: ProjectCells, total: Node) -> list[str]:
        adder = self._on(model)
        site, inputs = adder.formulas.total(total), adder.formulas.inputs
        reads = frozenset([site.share]) & inputs.keys()
        reads = (
            adder.formulas.reads((total.place.name, site.share)) if site.method == SUM else reads
        )
        found = [each for file in site.files for each in adder.files.involved(file, reads)]
        for file in site.files:
            own = {each.name for each in adder.files.columns(file)}
            found += adder.bases.inputs(reads - own)
        found += [inputs[name].column_named_by for name in found + sorted(reads) if name in inputs]
        rows = [step[4] for _, steps in total.place.changes for step in steps if step[0] in found]
        return [each for each in dict.fromkeys([*found, *rows]) if each in model.basis.entries]

    def records(self, model: ProjectCells, total: Node) -> dict[str, FileRecord]:
        adder = self._on(model)
        return {file: adder.record(file) for file in self._involved(adder, [total])}

    def policy(
        self, model: ProjectCells, file: str, id: str
    ) -> dict[str, tuple[Value, Origin]] | None:
        adder = self._on(model)
        files, book = adder.files, adder.files.book(file)
        position = pc.index(book.ids, id).as_py()
        if position < 0:
            return None
        found = {}
        values = files.values(
            file, files.read_by_totals(file), adder.refused, position, position + 1
        )
        for column, cells in values.items():
            origin = Origin(book.record.label, int(book.lines[position]))
            if (name := column.declared.looks_in) not in ("", file):
                other = files.book(name)
                at = book.positions_in(other)[position]
                origin = Origin(other.record.label, reading=f"has no policy {id}")
                origin = origin if at < 0 else Origin(other.record.label, int(other.lines[at]))
            found[column.name] = cells[0].as_py(), origin
        return found

    def _on(self, model: ProjectCells) -> Adder:
        was = self._adder
        if was is None or was.formulas.model is not model.definition:
            self._kept.models.clear()
            self._kept.checked.clear()
            formulas = Formulas(model.outlines)
        elif was.files.basis is model.basis:
            return was
        else:
            formulas = was.formulas
        files = Files(self._shelf, model, model.basis, formulas, lambda *at: self.progress(*at))
        self._adder = Adder(files, self._kept)
        return self._adder

    def _requests(self, adder: Adder, node: Node) -> list[Request]:
        site = adder.formulas.total(node)
        if site.method != SUM:
            return []
        reads = adder.formulas.reads((node.place.name, site.share))
        place = node.place._replace(changes=narrowed(node.place.changes, reads))
        return [Request(file, Node(place, site.share, node.args)) for file in site.files]

    def _involved(self, adder: Adder, totals: list[Node]) -> list[str]:
        own = [file for each in totals for file in adder.formulas.total(each).files]
        return adder.involved(
            own, [each for node in totals for each in self._requests(adder, node)]
        )

    def _value(self, adder: Adder, node: Node) -> Any:
        site = adder.formulas.total(node)
        if site.method == SUM:
            return math.fsum(
                adder.kept.totals[adder.key(e)].value for e in self._requests(adder, node)
            )
        if site.method == BAD_ROWS:
            return sum(len(adder.left_out(each)) for each in site.files)
        found = {each for file in site.files for each in adder.files.distinct(file, site.share)}
        if len(found) > MOST_GROUPS:
            raise LifecellsError(
                f"{site.place}: '{site.share}' has more than the limit of {MOST_GROUPS:,} values."
            )
        return tuple(sorted(found, key=lambda each: natural_order(str(each))))

    def _write_record(self, model: ProjectCells, path: Path) -> None:
        files = {name: asdict(self._on(model).record(name)) for name in self._used}
        for each in files.values():
            each["notices"] = [notice for _, notice in each["notices"]]
        record = record_of(model, self._layout, {"policy_files": files})
        with replacing(path) as draft:
            draft.write_text(json.dumps(record, indent=2) + "\n", encoding="utf-8")

    def _tell_of(
        self, model: ProjectCells, adder: Adder, file: str, requests: list[Request]
    ) -> None:
        record = adder.files.record(file)
        for told, what in (
            (adder.left_out(file), "left out of every total"),
            (adder.unreconciled(file), "not reconciled"),
        ):
            if told:
                shown = [*told[:MOST_FAULTS_SHOWN], *["..."] * (len(told) > MOST_FAULTS_SHOWN)]
                self._tell(
                    "\n".join([*shown, f"{record.label}: {counted(len(told), 'row')} {what}."])
                )
        for space, share in sorted({each.cell for each in requests}) if record.counted_as else ():
            if record.counted_as not in adder.formulas.reads((space, share)):
                self._tell(
                    f"{record.label}: {space}.{share.partition('__')[0]} does not read "
                    f"'{record.counted_as}', and so is added up once for each row."
                )
        changed = {name for name, *_ in model.basis.differences(model.first_basis)}
        for name in sorted(changed & record.columns.keys()):
            self._tell(
                f"{record.label}: each policy has its own '{name}', so totals ignore the change."
            )

    def _tell(self, notice: str, level: int = logging.WARNING) -> None:
        if notice not in self._told:
            self._told.add(notice)
            notices.log(level, notice)

    def _tell_progress(self, done: int, count: int, doing: str) -> None:
        if done and time.monotonic() - self._last_told > SECONDS_BETWEEN_LINES:
            self._last_told = time.monotonic()
            notices.info(f"{doing}: {done:,}{f' of {count:,}' if count else ''} rows")
