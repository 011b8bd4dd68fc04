"""Any saved modelx model, such as one of lifelib's, as cells.

Such a model keeps its data in references. Those that are plain numbers or text are its inputs, by
their own names; a table held as a reference is traced as one lump.
"""

import inspect
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import modelx
from modelx.core.base import Interface

from lifecells.declarations import Input
from lifecells.errors import LifecellsError
from lifecells.files import file_hash
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entries, Entry, Origin
from lifecells.loading.builder import unused_model_name
from lifecells.loading.cells import CellInfo, Cells, SpaceInfo, close_unused_models
from lifecells.loading.nodes import Node, Place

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
        spaces = dict(_all_spaces(model))
        self._files = {path: self._file_of(path) for path in spaces}
        self.owners = _plain_references(model, spaces)  # By the input's name: holder and own name.
        declared = {}
        entries: dict[str, Entries] = {}
        for name, (owner, own_name) in self.owners.items():
            value = owner.refs[own_name]
            where = "the model" if owner is model else owner.name
            declared[name] = Input(f"A reference of {where}", text=isinstance(value, str))
            file = self._files.get(
                owner.fullname.partition(".")[2], f"{self.folder.name}/__init__.py"
            )
            entries[name] = {(): Entry(value, Origin(file, None, SOURCE))}
        described = {path: self._describe(path, space) for path, space in spaces.items()}
        basis = Basis(declared, entries, {}, self.folder.parent)
        super().__init__(self.folder.name, model, described, basis)

    @property
    def mx(self) -> Any:
        self._closer.detach()
        return self.modelx_model

    def top_space(self, name: str) -> Any:
        return self.modelx_model.spaces[name]

    def put_inputs(self, basis: Basis, old: Basis) -> None:
        for name, _, _, value in basis.differences(old):
            # A reference does not say whether it must be whole, so stay whole where we can.
            was_whole = isinstance(self.first_basis.value(name), int)
            is_whole = was_whole and isinstance(value, float) and value.is_integer()
            setattr(*self.owners[name], int(value or 0) if is_whole else value)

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
        return node._replace(place=self.run(lambda: self.place_of(self.space(node.place))))

    def evaluate(self, node: Node) -> Any:
        return super().evaluate(node) if self.info(node) else self._owner(node).refs[node.cell]

    def precedents(self, node: Node) -> list[Node]:
        if self.entry(node) or not self.info(node):
            return []
        found = []
        for each in self.space(node.place).cells[node.cell].precedents(*node.args):
            if cell := self.node_of(each):
                found.append(cell)
            elif not hasattr(each.obj, "formula") and _is_data(each.value):
                reference = Node(self._place_of_owner(each.obj.parent), each.obj.name)
                is_parameter = reference.cell in self.spaces[node.place.path].parameters
                if reference.cell in self._owner(reference).refs and not is_parameter:
                    found.append(reference)
        return list(dict.fromkeys(found))

    def dependents(self, node: Node) -> list[Node]:
        if self.info(node):
            return super().dependents(node)
        raise LifecellsError(f"{node.cell} is a reference, whose dependents modelx does not list.")

    def entry(self, node: Node) -> Entry | None:
        file = self._files.get(node.place.path, f"{self.name}/__init__.py")
        if self.info(node) is None:
            for name, (owner, own_name) in self.owners.items():
                if own_name == node.cell and owner is self._owner(node):
                    return self.basis.entries[name][()]
            return Entry(self.evaluate(node), Origin(file, None, SOURCE))
        cells = self.space(node.place).cells[node.cell]
        if cells.is_cached and cells.node(*node.args).has_value() and cells.is_input(*node.args):
            return Entry(cells(*node.args), Origin(file, None, SOURCE))
        return None

    def _place_of_owner(self, owner: Any) -> Place:
        """A reference belongs to the space itself, not to one of its items."""
        if owner is self.modelx_model:
            return Place(self.name)
        return _bare(self.place_of(owner))

    def _owner(self, node: Node) -> Any:
        return self.space(node.place) if node.place.path in self.spaces else self.modelx_model

    def _file_of(self, path: str) -> str:
        stem = "/".join([self.folder.name, *path.split(".")])
        return (
            f"{stem}.py" if (self.folder.parent / f"{stem}.py").exists() else f"{stem}/__init__.py"
        )

    def _describe(self, path: str, space: Any) -> SpaceInfo:
        file = self._files[path]
        saved = self.folder.parent / file
        lines = saved.read_text("utf-8", "replace").split("\n") if saved.exists() else []
        starts = {
            line[4:].partition("(")[0]: at for at, line in enumerate(lines, 1) if line[:4] == "def "
        }
        cells = {
            name: CellInfo(
                name,
                tuple(each.parameters),
                _summary(each.doc),
                each.formula.source or "",
                file,
                starts.get(name, 1),
            )
            for name, each in space.cells.items()
        }
        parameters = tuple(space.parameters or ())
        example = tuple(space.refs[name] for name in parameters if name in space.refs)
        example = example if len(example) == len(parameters) else ()
        return SpaceInfo(path, parameters, _summary(space.doc), cells, file, example)


def _all_spaces(parent: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, space in parent.spaces.items():
        yield prefix + name, space
        yield from _all_spaces(space, f"{prefix}{name}.")


def _plain_references(model: Any, spaces: dict[str, Any]) -> dict[str, tuple[Any, str]]:
    """A name that several spaces use is prefixed with its space. Parameters are not inputs."""
    found = [
        (path, owner, name)
        for path, owner in {"": model, **spaces}.items()
        for name, value in owner.refs.items()
        if type(value) in (int, float, str)
        and (owner is model or (name not in model.refs and name not in (owner.parameters or ())))
        and not name.startswith("_")
    ]
    uses = Counter(name for _, _, name in found)
    return {
        name if uses[name] == 1 else f"{path.replace('.', '_')}_{name}": (owner, name)
        for path, owner, name in found
    }


def _bare(place: Place) -> Place:
    return Place(place.name, (), place.parent and _bare(place.parent))


def _is_data(value: object) -> bool:
    return not (isinstance(value, Interface) or inspect.ismodule(value) or callable(value))


def _summary(doc: str | None) -> str:
    return " ".join(inspect.cleandoc(doc or "").partition("\n\n")[0].split())
