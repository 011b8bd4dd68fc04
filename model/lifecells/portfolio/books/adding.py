"""Adding up requests on one basis: from what is kept, or else by a pass over each file."""

from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from lifecells.errors import MOST_FAULTS_SHOWN, Faults, LifecellsError, counted, notices
from lifecells.loading.books import Contribution, FileRecord, FileTotal
from lifecells.loading.modules import Formula
from lifecells.portfolio import workers
from lifecells.portfolio.books import store
from lifecells.portfolio.books.pass_model import Form, PassModel, foreseen_forms, form_of
from lifecells.portfolio.books.passes import Pass
from lifecells.portfolio.books.requests import Bases, Request, digest, fault_requests
from lifecells.portfolio.books.shelf import Files
from lifecells.portfolio.compiler.specialising import NotCompiled
from lifecells.reruns.changes import Changes

ADVICE = "With --skip-bad (in Python, skip_bad=True) the run goes on"


class RowsRefused(Exception):
    """With --skip-bad: every total must now leave these out, so the work starts again."""


@dataclass
class Kept:
    """What outlives a basis."""

    totals: dict[str, FileTotal] = field(default_factory=dict)  # By content.
    flagged: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    models: dict[frozenset[Form], PassModel] = field(default_factory=dict)
    checked: set[Any] = field(default_factory=set)


class Adder:
    def __init__(self, files: Files, kept: Kept) -> None:
        self.files, self.kept, self.formulas = files, kept, files.formulas
        self.bases, self.options = Bases(files.basis, files.formulas), files.shelf.options
        self.refused: dict[str, dict[int, str]] = {}  # By file, the rows that a formula refuses.

    def key(self, request: Request) -> str:
        involved = self.files.involved(request.file, self.formulas.reads(request.cell))
        files = [(e, self.files.key(e), sorted(self.refused.get(e, ()))) for e in involved]
        return digest([self.bases.content(request), files])

    def involved(self, files: list[str], requests: list[Request]) -> list[str]:
        """With those that the requests look in, and that the checks of all these do."""
        cells = dict.fromkeys((each.file, each.cell) for each in requests)
        found = [
            e for file, cell in cells for e in self.files.involved(file, self.formulas.reads(cell))
        ]
        found = list(dict.fromkeys([*files, *found]))
        for file in found:
            for check in fault_requests(file, self.formulas):
                others = self.files.involved(file, self.formulas.reads(check.cell))
                found += [each for each in others if each not in found]
        return found

    def left_out(self, file: str) -> list[str]:
        refused = sorted(self.refused.get(file, {}).items())
        told = (f"{self.files.book(file).place(at)}: {cause}" for at, cause in refused)
        return [*self.files.record(file).left_out, *told]

    def unreconciled(self, file: str) -> list[str]:
        checks = fault_requests(file, self.formulas)
        self.add_up(checks)
        found = (each for check in checks for each in self.kept.flagged.get(self.key(check), ()))
        return [told for _, told in sorted(found)]

    def record(self, file: str) -> FileRecord:
        unreconciled = self.unreconciled(file)
        return replace(
            self.files.record(file), left_out=self.left_out(file), unreconciled=unreconciled
        )

    def require_sound(self, files: list[str]) -> None:
        """Every file's faults are told at once, and before any long run."""
        faults = Faults()
        for file in files:
            with faults.at():
                self._refuse(file, self.files.record(file).left_out, "bad row", "without them")
        faults.raise_any()
        for file in files:
            with faults.at():
                carried = "and the model carries them apart"
                self._refuse(file, self.unreconciled(file), "fault", carried, len(files))
        faults.raise_any()

    def add_up(self, requests: list[Request]) -> None:
        keys, known = {each: self.key(each) for each in requests}, self.kept.totals
        unknown_keys = {*keys.values()} - known.keys() if self.options.compiled else ()
        for key, each in store.fetch(unknown_keys).items():
            largest = [Contribution(*one) for one in each["largest"]]
            known[key] = FileTotal(each["value"], largest, each["groups"])
        passes: dict[tuple[str, Changes], dict[str, Request]] = {}
        for request in sorted(keys, key=lambda e: -sum(len(x) for _, x in e.node.place.changes)):
            if (key := keys[request]) not in known:
                # A rerun with further changes will do, if they do not reach this total.
                others = (request.on(changes) for file, changes in passes if file == request.file)
                same = next((each for each in others if self.key(each) == key), request)
                passes.setdefault((same.file, same.node.place.changes), {})[key] = same
        forms = {form_of(e.node, self.formulas) for each in passes.values() for e in each.values()}
        with ExitStack() as stack:
            pools: dict[bool, workers.Workers] = {}
            for (file, changes), wanted in passes.items():
                if unknown := [each for key, each in wanted.items() if key not in known]:
                    self._pass(file, changes, unknown, forms, partial(self._pool, stack, pools))

    def _refuse(self, file: str, told: list[str], noun: str, then: str, share: int = 1) -> None:
        if told and not self.options.skip_bad:
            shown = told[: MOST_FAULTS_SHOWN // share - 2]
            summary = f"{self.files.record(file).label}: has {counted(len(told), noun)}."
            more = ["..."] * (len(told) > len(shown))
            raise LifecellsError(*shown, *more, f"{summary} {ADVICE} {then}.")

    def _pool(
        self, stack: ExitStack, pools: dict[bool, workers.Workers], is_compiled: bool
    ) -> workers.Workers:
        is_remote = bool(is_compiled and self.options.scheduler)
        if is_remote not in pools:
            count = self.options.threads or workers.available_cores()
            pool = (
                workers.cluster(str(self.options.scheduler))
                if is_remote
                else workers.threads(count)
            )
            pools[is_remote] = stack.enter_context(pool)
        return pools[is_remote]

    def _pass(
        self, file: str, changes: Changes, requests: list[Request], forms: set[Form], pool_for: Any
    ) -> None:
        book = self.files.book(file)
        if not len(book):
            self.kept.totals |= {self.key(each): FileTotal() for each in requests}
            return
        reads = frozenset().union(*(self.formulas.reads(each.cell) for each in requests))
        self._refuse_changed_columns(file, changes, reads)
        one, requests = self._prepared(file, changes, requests, forms, reads)
        pool = pool_for(one.program is not None)
        totals = dict(zip(map(self.key, requests), one.run(pool), strict=True))
        if one.refused:
            self._refused(file, one.refused)
        for position, line in one.rows:
            space, cell = requests[line].cell
            check = self.formulas.model.spaces[space].of_kind(Formula)[cell]
            cause = check.description[:1].lower() + check.description[1:] or f"{cell}."
            told = position, f"{book.place(position)}: {cause}"
            self.kept.flagged.setdefault(self.key(requests[line]), []).append(told)
        self.kept.totals |= totals
        self.kept.checked |= {(file, each.cell) for each in requests}
        book.record.projected = f"compiled, on {pool.description}" if one.program else "on modelx"
        book.record.checked += one.checked
        self.files.keep(file)
        if one.program and not one.rows:  # A formula that is not compiled may read anything.
            store.keep({key: asdict(each) for key, each in totals.items()})

    def _prepared(
        self,
        file: str,
        changes: Changes,
        requests: list[Request],
        forms: set[Form],
        reads: frozenset[str],
    ) -> tuple[Pass, list[Request]]:
        book, basis, formulas = self.files.book(file), self.bases.on(changes), self.formulas
        wanted: dict[Form, list[Request]] = {}
        for each in requests:
            wanted.setdefault(form_of(each.node, formulas), []).append(each)
        self.files.progress(0, 0, f"Preparing the formulas for {book.record.label}")
        wide = frozenset(foreseen_forms(formulas.inputs[file].policies, formulas) | forms)
        program, reason = None, ""
        for some in dict.fromkeys([wide, frozenset(wanted)]):
            if some not in self.kept.models:
                project = self.files.cells.project
                self.kept.models[some] = PassModel(project, formulas.model, set(some), basis)
            model, here = self.kept.models[some], not self.options.scheduler
            plan, requests = model.plan(basis, wanted)
            try:
                if self.options.compiled:
                    program = model.compiled(plan, self.files.columns(file), here)
                break
            except NotCompiled as error:
                reason = str(error)
        if program is None and reason and reason not in self.kept.checked:
            self.kept.checked.add(reason)
            notices.warning(
                f"The totals over {file} cannot be compiled: {reason}. "
                "They run on modelx instead, on this machine, at a few policies a second."
            )
        is_check = requests[0].node.cell in formulas.inputs[file].faults
        doing = f"{'Checking' if is_check else 'Projecting'} {book.record.label}"
        one = Pass(
            book,
            plan,
            program,
            partial(self.files.values, file, reads, self.refused),
            np.array(sorted(self.refused.get(file, ())), np.int64),
            lists_rows=is_check,
            is_checked_in_full=any((file, e.cell) not in self.kept.checked for e in requests),
            goes_on=self.options.skip_bad,
            progress=lambda done: self.files.progress(done, len(book), doing),
        )
        return one, requests

    def _refused(self, file: str, causes: dict[int, str]) -> None:
        book, basis = self.files.book(file), self.files.basis
        for name in basis.unsupplied:
            if any(basis.lack_of(name) in cause for cause in causes.values()):
                column = f"{book.record.label} has no column '{name}' either."
                raise LifecellsError(basis.lack_of(name), *[column] * (not basis.inputs[name].by))
        if len(causes) == len(book) > 1 and len(same := set(causes.values())) == 1:
            raise LifecellsError(f"{book.record.label}: no row can be projected: {same.pop()}")
        told = [f"{book.place(at)}: {cause}" for at, cause in sorted(causes.items())]
        self._refuse(file, told, "bad row", "without them")
        self.refused.setdefault(file, {}).update(causes)
        if len(self.refused[file]) == len(book):
            raise LifecellsError(*told[:3], f"{book.record.label}: has no row that is not bad.")
        raise RowsRefused

    def _refuse_changed_columns(self, file: str, changes: Changes, reads: frozenset[str]) -> None:
        own = {each.name for each in self.files.columns(file)} & reads
        for name in own & {step[0] for _, steps in changes for step in steps}:
            raise LifecellsError(
                f"a rerun changes '{name}', but each policy of {self.files.record(file).label} has "
                f"its own. Change it inside the total, as in p.given({name}=1.1 * p.{name}())."
            )
