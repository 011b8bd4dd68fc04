"""Any saved modelx model, such as one of lifelib's, as cells.

Such a model keeps its data in references. Those that are plain numbers, text or pandas tables are
its inputs, by their own names, and so are the tables that its cells read from files. A table is
traced as one lump.
"""

import math
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import modelx
from modelx.core.space import ItemSpace, UserSpace

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.files import file_hash
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entries, Entry, Origin, entry_name
from lifecells.loading.builder import unused_model_name
from lifecells.loading.cells import Cells, SpaceInfo, close_unused_models
from lifecells.loading.definition import INPUTS
from lifecells.loading.evaluation import uninterrupted
from lifecells.loading.nodes import Node, Place
from lifecells.loading.saved_links import clear_calculated, read_by
from lifecells.loading.saved_spaces import all_spaces, describe_spaces, path_of
from lifecells.loading.saved_tables import READS_A_FILE, SavedTable, is_table, like

SOURCE = "saved model"


def is_saved_model(path: Path) -> bool:
    return (path / "_system.json").is_file()


class SavedCells(Cells):
    def __init__(self, folder: Path) -> None:
        close_unused_models()
        self.folder = folder.resolve()
        try:
            with warnings.catch_warnings(action="ignore"):
                model = modelx.read_model(self.folder, name=unused_model_name(self.folder.name))
        except Exception as error:  # Reading a model runs its code, which can raise anything.
            raise LifecellsError(f"{folder}: modelx cannot read this model ({error!r}).") from None
        spaces = {path_of(space): space for space in all_spaces(model)}
        described = describe_spaces(self.folder, spaces)
        self._bases: dict[Place, str] = {}  # For each item, the space whose formulas it has.
        self._has_uncached = any(
            not each.is_cached for space in spaces.values() for each in space.cells.values()
        )
        super().__init__(self.folder.name, model, described, Basis({}, {}, {}, self.folder.parent))
        self.owners: dict[str, tuple[Any, str]] = {}  # By a scalar's name: holder and own name.
        self.tables: dict[str, SavedTable] = {}
        self._names: dict[
            tuple[str, str], str
        ] = {}  # An input's, by its holder's path and its own.
        self.basis = self.first_basis = self._find_inputs(spaces)

    @property
    def mx(self) -> Any:
        self._closer.detach()
        return self.modelx_model

    def top_space(self, name: str) -> Any:
        return self.modelx_model.spaces[name]

    def use(self, basis: Basis) -> None:
        """A table that a cell reads follows the name of its file, and keeps the edits to it."""
        with uninterrupted():
            self._use(basis)

    def _use(self, basis: Basis) -> None:
        old = self.basis
        self.put_inputs(basis, old)
        self.basis = basis
        entries = dict(basis.entries)
        try:
            for name, table in self.tables.items():
                moved = any(basis.value(each) != old.value(each) for each in table.read_with or ())
                if moved or entries[name] is not old.entries[name]:
                    entries[name] = self._put_table(name, entries[name], reread=moved)
        except LifecellsError:
            self._use(old)
            raise
        self.basis = replace(basis, entries=entries)

    def put_inputs(self, basis: Basis, old: Basis) -> None:
        # A space's reference passes its value to those derived from it, which are inputs too.
        for name, (owner, own_name) in [*self.owners.items()] * 2:
            value = like(self.first_basis.value(name), basis.value(name))
            if owner.refs[own_name] != value:
                self._set_reference(owner, own_name, value)

    def _set_reference(self, owner: Any, name: str, value: Any) -> None:
        setattr(owner, name, value)
        if self._has_uncached:  # modelx keeps what one of these made from `Space.name`.
            for space in self.modelx_model.spaces.values():
                clear_calculated(space)

    def input_name(self, place: Place, own_name: str) -> str | None:
        """The input that a reference or a table-reading cell of this space is, if it is one."""
        return self._names.get((place.path, own_name)) or self._names.get(("", own_name))

    def formula_hashes(self) -> dict[str, str]:
        paths = (path for path in sorted(self.folder.rglob("*")) if path.is_file())
        return {
            path.relative_to(self.folder.parent).as_posix(): file_hash(path)
            for path in paths
            if path.suffix != ".pyc"
        }

    def accepts_parameters(self, space: SpaceInfo, args: tuple[Any, ...]) -> bool:
        """A saved space also works bare, on the references that stand in for its parameters."""
        return len(args) <= len(space.parameters)

    def resolve(self, text: str) -> Node:
        if text.strip() in self.owners:
            owner, name = self.owners[text.strip()]
            return Node(self._place_of_owner(owner), name)
        node = super().resolve(text)
        if node.cell in self.owners and not self.info(node):
            return self.resolve(node.cell)
        return node

    def filled(self, place: Place) -> Place:
        return self.place_of(self.run(lambda: self.space(place)))

    def place_of(self, space: Any) -> Place:
        place = super().place_of(space)
        if not isinstance(space, UserSpace):
            self._bases[place] = path_of(space.bases[0])
        return place

    def space_info(self, place: Place) -> SpaceInfo | None:
        """A space's own formula may make an item out of another space's cells."""
        return self.spaces.get(self._bases.get(place, place.path))

    def evaluate(self, node: Node) -> Any:
        if node.place.name == INPUTS and node.cell in self.tables:
            if node.args not in self.basis.entries[node.cell]:
                raise LifecellsError(f"there is no entry {entry_name(node.cell, node.args)}.")
            return self.basis.value(node.cell, node.args)
        return super().evaluate(node) if self.info(node) else self._owner(node).refs[node.cell]

    def precedents(self, node: Node) -> list[Node]:
        if not self.info(node) or self.entry(node):
            return []
        cells = self.space(node.place).cells[node.cell]
        nodes, references = read_by(cells, self.modelx_args(node.args), self.run)
        found = self._nodes_of(nodes)
        for owner, name, value in references:
            reference = Node(self._place_of_owner(owner), name)
            holder = self._owner(reference)
            # An item's parameters, and what its space's formula sets, are not the model's data.
            is_given = name in holder.refs and holder.refs[name] is value
            if is_given and not (isinstance(owner, ItemSpace) and name in owner.parameters):
                found.append(reference)
        return list(dict.fromkeys(found))

    def dependents(self, node: Node) -> list[Node]:
        if self.info(node) and self.space(node.place).cells[node.cell].is_cached:
            return super().dependents(node)
        kind = "an uncached cell" if self.info(node) else "a reference"
        raise LifecellsError(f"{node.cell} is {kind}, whose dependents modelx does not list.")

    def entry(self, node: Node) -> Entry | None:
        if node.place.name == INPUTS and node.cell in self.tables:
            return self.basis.entries[node.cell].get(node.args)
        file = self._file_of(node.place.path)
        if self.info(node) is None:
            for name, (owner, own_name) in self.owners.items():
                if own_name == node.cell and owner is self._owner(node):
                    return self.basis.entries[name][()]
            return Entry(self.evaluate(node), Origin(file, None, SOURCE))
        cells, args = self.space(node.place).cells[node.cell], self.modelx_args(node.args)
        if cells.is_cached and cells.node(*args).has_value() and cells.is_input(*args):
            return Entry(cells(*args), Origin(file, None, SOURCE))
        return None

    def _find_inputs(self, spaces: dict[str, Any]) -> Basis:
        """A name that several spaces use is prefixed with its space."""
        found = [*_references(self.modelx_model, spaces), *self._tables_read(spaces)]
        uses = Counter(own_name for _, own_name, _ in found)
        declared = {}
        entries: dict[str, Entries] = {}
        for path, own_name, value in found:
            name = own_name if uses[own_name] == 1 else f"{path.replace('.', '_')}_{own_name}"
            self._names[path, own_name] = name
            owner = spaces.get(path, self.modelx_model)
            origin = Origin(self._file_of(path), None, SOURCE)
            where = owner.name if path else "the model"
            if isinstance(value, int | float | str):
                self.owners[name] = owner, own_name
                declared[name] = Input(f"A reference of {where}", text=isinstance(value, str))
                entries[name] = {(): Entry(value, origin)}
            else:
                table = self.tables[name] = SavedTable(owner, own_name, value, origin)
                if own_name not in owner.refs:
                    table.read_with = self._scalars_behind(Node(self.place_of(owner), own_name))
                declared[name], entries[name] = table.declared(where), table.entries()
        return Basis(declared, entries, {}, self.folder.parent)

    def _tables_read(self, spaces: dict[str, Any]) -> Iterator[tuple[str, str, Any]]:
        for path, space in spaces.items():
            for name, cell in self.spaces[path].cells.items():
                is_single = not (cell.parameters or space.parameters)
                if is_single and READS_A_FILE.search(cell.source) and space.cells[name].is_cached:
                    with suppress(LifecellsError):  # It is reported if the cell is ever needed.
                        if is_table(value := self.evaluate(Node(self.place_of(space), name))):
                            yield path, name, value

    def _scalars_behind(self, node: Node) -> tuple[str, ...]:
        behind = self.precedents(node)
        names = [self.input_name(each.place, each.cell) for each in behind if not self.info(each)]
        names += [name for each in behind for name in self._scalars_behind(each)]
        return tuple(name for name in names if name in self.owners)

    def _put_table(self, name: str, entries: Entries, reread: bool) -> Entries:
        table = self.tables[name]
        if table.read_with is not None:
            table.owner.cells[table.own_name].clear_all()
        if reread:
            read = self.evaluate(Node(self.place_of(table.owner), table.own_name))
            if not is_table(read):
                raise LifecellsError(f"'{name}' is no longer a table of numbers.")
            table.original = read
        own = table.entries()
        edits = {key: entry for key, entry in entries.items() if entry.origin != table.origin}
        if odd := edits.keys() - own.keys() or (() if reread else own.keys() - entries.keys()):
            raise LifecellsError(
                f"{entry_name(name, next(iter(odd)))}: the numbers of a saved model's table "
                "can be changed, but none can be added or removed."
            )
        if table.read_with is None:
            self._set_reference(table.owner, table.own_name, table.edited(edits))
        elif edits:
            table.owner.cells[table.own_name][()] = table.edited(edits)
        return own | edits if reread else entries

    def _place_of_owner(self, owner: Any) -> Place:
        """A reference belongs to the space itself, not to one of its items."""
        if owner is self.modelx_model:
            return Place(self.name)
        return _bare(self.place_of(owner))

    def _owner(self, node: Node) -> Any:
        return self.space(node.place) if node.place.path in self.spaces else self.modelx_model

    def _file_of(self, path: str) -> str:
        return self.spaces[path].file if path in self.spaces else f"{self.name}/__init__.py"


def _references(model: Any, spaces: dict[str, Any]) -> list[tuple[str, str, Any]]:
    """The holder's path, the name and the value of each input. Parameters are not inputs."""
    return [
        (path, name, value)
        for path, owner in {"": model, **spaces}.items()
        for name, value in owner.refs.items()
        if (owner is model or (name not in model.refs and name not in (owner.parameters or ())))
        and not name.startswith("_")
        and (type(value) in (int, str) or _is_finite(value) or is_table(value))
    ]


def _is_finite(value: object) -> bool:
    return type(value) is float and math.isfinite(value)


def _bare(place: Place) -> Place:
    parent = place.parent and _bare(place.parent)
    return parent if parent and not place.name else Place(place.name, (), parent)
