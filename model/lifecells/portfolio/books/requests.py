"""A total as one thing to add up over one file, with all that its value rests on."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

from lifecells.errors import LifecellsError
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entries, Entry, Origin
from lifecells.loading.definition import INPUTS
from lifecells.loading.modules import Constant
from lifecells.loading.nodes import Node, Place
from lifecells.loading.outlines import Outlines
from lifecells.loading.total_syntax import Total
from lifecells.reruns.changes import Changes, changed_formula, changed_keys, describe


@dataclass(frozen=True)
class Request:
    file: str
    node: Node  # Of one policy's share, or of a cell that finds a fault in it.

    @property
    def cell(self) -> tuple[str, str]:
        return self.node.place.name, self.node.cell

    def on(self, changes: Changes) -> "Request":
        place = self.node.place._replace(changes=changes)
        return Request(self.file, self.node._replace(place=place))


class Formulas:
    """What is known of a model's cells before any is run."""

    def __init__(self, outlines: Outlines) -> None:
        self.outlines, self.model = outlines, outlines.model
        self.inputs = {name: each.declared for name, each in self.model.inputs.items()}
        self.reads = cache(self._reads)
        self.fingerprint = cache(self._fingerprint)

    def total(self, node: Node) -> Total:
        return self.model.spaces[node.place.name].of_kind(Total)[node.cell]

    def totals(self, policy_space: str) -> list[tuple[str, Total]]:
        """All that are over files of this space, each after the name of its own space."""
        return [
            (name, each)
            for name, space in self.model.spaces.items()
            for each in space.of_kind(Total).values()
            if self.inputs[each.files[0]].policies == policy_space
        ]

    def _reads(self, cell: tuple[str, str]) -> frozenset[str]:
        return frozenset(self.outlines.of(cell[0])["cells"][cell[1]])

    def _fingerprint(self, cell: tuple[str, str]) -> str:
        found: list[Any] = []
        reached = sorted(self.outlines.dependencies.readers([cell]))
        for space, name in reached:
            members = self.model.inputs if space == INPUTS else self.model.spaces[space].members
            member = members[name]
            if isinstance(member, Total):
                raise LifecellsError(
                    f"{member.place}: this total is read for each policy of another, in "
                    f"{cell[0]}.{cell[1].partition('__')[0]}. Work it out first, and hand it to "
                    "the policy as an input: p.given(NAME=VALUE)."
                )
            found.append(vars(member).get("source") or vars(member).get("declared"))
        for space in sorted({space for space, _ in reached} - {INPUTS}):
            own = self.model.spaces[space]
            found += [(name, each.value) for name, each in own.of_kind(Constant).items()]
            found += [(name, own.members[name].name) for name in own.aliases]
            found += [own.supplied, own.parameters]
        return digest([reached, found])


class Bases:
    """A basis under the changes of each rerun, and the digests of their inputs."""

    def __init__(self, basis: Basis, formulas: Formulas) -> None:
        self.basis, self.formulas = basis, formulas
        self.on = cache(self._on)
        self._digest = cache(self._digest_of)

    def inputs(self, names: Iterable[str]) -> list[str]:
        """With the rows of any file of changes, and the inputs that those rows change."""
        found = [name for name in sorted(names) if name in self.basis.inputs]
        layers = (layer for name in found for layer in self.basis.change_files.get(name, ()))
        rows = [step[4] for _, steps in layers for step in steps if step[0] in found]
        return [*found, *rows]

    def content(self, request: Request) -> str:
        node, reads = request.node, self.formulas.reads(request.cell)
        for name, *_ in (step for _, steps in node.place.changes for step in steps):
            if "." in name and name in reads:
                raise LifecellsError(
                    f"{node.place}: a rerun of a total cannot replace the cell {name}, which is "
                    "read for each policy. Make that an input."
                )
        values = [self._digest(name, node.place.changes) for name in self.inputs(reads)]
        return digest([self.formulas.fingerprint(request.cell), node.place.args, node.args, values])

    def _digest_of(self, name: str, changes: Changes) -> str:
        entries = self.on(changes).entries.get(name)
        if name in self.basis.change_files:
            return digest([name, self.basis.change_files[name]])
        return digest([name, entries is not None and [(k, e.value) for k, e in entries.items()]])

    def _on(self, changes: Changes) -> Basis:
        """A rerun that is the same for every policy needs no code of its own."""
        names = {step[0] for _, steps in changes for step in steps if "." not in step[0]}
        if not names:
            return self.basis
        try:
            return self.basis.supplied({name: self._changed(name, changes) for name in names})
        except (ValueError, LookupError, ArithmeticError) as error:
            cause = f"there is no value for {error}" if isinstance(error, LookupError) else error
            raise LifecellsError(f"in the rerun {describe(changes)[1:]}, {cause}.") from None

    def _changed(self, name: str, changes: Changes) -> Entries:
        basis, origin = self.basis, Origin(f"the rerun {describe(changes)[1:]}")
        given = {each: partial(lambda n, *key: basis.value(n, key), each) for each in basis.inputs}
        found: dict[str, Any] = {INPUTS: SimpleNamespace(**given), "inf": float("inf")}
        exec(changed_formula(name, self.formulas.outlines.rule(name), changes), found)
        if not basis.inputs[name].by:
            return {(): Entry(found[name](), origin)}
        keys = changed_keys(name, changes, lambda each: list(basis.entries.get(each, ())))
        whole = [each if isinstance(each, tuple) else (each,) for each in keys]
        return {key: Entry(found[name](*key), origin) for key in whole}


def fault_requests(file: str, formulas: Formulas) -> list[Request]:
    declared = formulas.inputs[file]
    return [Request(file, Node(Place(declared.policies), each)) for each in declared.faults]


def digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()
