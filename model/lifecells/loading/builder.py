"""The modelx model of a definition and a basis."""

import builtins
import itertools
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import modelx

from lifecells.declarations import Input
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Key, Value
from lifecells.loading import twins
from lifecells.loading.cell_sources import cell_sources, given_cell, has_reruns
from lifecells.loading.definition import INPUTS, ModelDefinition, SpaceDefinition
from lifecells.loading.function_cells import functions_for
from lifecells.loading.known_totals import KNOWN, LOOK_UP, KnownTotals
from lifecells.loading.lowering import GIVEN
from lifecells.loading.modules import Constant, DeclaredInput, DeclaredSpace, Formula
from lifecells.loading.names import TABLE_KEYS
from lifecells.loading.outlines import Outlines
from lifecells.loading.total_syntax import Total
from lifecells.reruns.macros import OUTLINES, TWIN


def unused_model_name(name: str) -> str:
    """modelx keeps one registry of open models, and renames the older of two namesakes."""
    stem = name if name.isidentifier() and name[0] != "_" else "model"
    candidates = itertools.chain([stem], (f"{stem}_{count}" for count in itertools.count(2)))
    taken = {*modelx.get_models(), *vars(builtins)}  # In macros, the model's name hides others.
    return next(each for each in candidates if each not in taken)


class Builder:
    """Builds each space when it is first needed: modelx takes milliseconds to make a cell."""

    def __init__(self, definition: ModelDefinition, basis: Basis) -> None:
        self.definition = definition
        self.model = modelx.new_model(unused_model_name(definition.name))
        self.inputs = self.model.new_space(INPUTS)
        self.inputs.doc = "The inputs, as cells whose values are given."
        self.inputs.new_cells(TABLE_KEYS, given_cell(TABLE_KEYS, ("name",), "A table's keys."))
        self.built: dict[str, Any] = {INPUTS: self.inputs}
        self.twins: set[str] = set()
        self.totals = KnownTotals()
        if definition.has_policy_files:
            known = self.model.new_space(KNOWN)
            known.new_cells(LOOK_UP, f"def {LOOK_UP}(key):\n    return totals[key]")
            known.totals = self.totals
        self.put_inputs(basis, None)

    @cached_property
    def outlines(self) -> Outlines:
        return Outlines(self.definition)

    @cached_property
    def _has_reruns(self) -> bool:
        return has_reruns(self.definition)

    def space(self, name: str) -> Any:
        if name not in self.built:
            self._build(self.definition.spaces[name])
        return self.built[name]

    def build_all(self) -> None:
        for name in self.definition.spaces:
            self.space(name)
        for name in (INPUTS, *self.definition.spaces) if self._has_reruns else ():
            self.prepare(name)
            self.prepare(name + TWIN)

    def prepare(self, wanted: str) -> None:
        """Make what a rerun has found that it lacks: a space's outline, or its twin."""
        name = wanted.removesuffix(TWIN)
        self.space(name)
        if wanted == name:
            if OUTLINES not in self.model.spaces:
                source = given_cell("outline", ("name",), "What a rerun must know of a space.")
                self.model.new_space(OUTLINES).new_cells("outline", source)
            if name not in self.model.spaces[OUTLINES].cells["outline"]:
                self.model.spaces[OUTLINES].cells["outline"][name] = self.outlines.of(name)
        elif wanted not in self.twins:
            self.twins.add(wanted)
            self._build_twin(name)

    def clear_reruns(self) -> None:
        """Each before those that it rests on: modelx fails if one item takes another with it."""
        items = [
            (name != INPUTS + TWIN, sum(len(steps) for _, steps in key[0]), name, key)
            for name in self.twins
            for key in (
                tuple(each.argvalues) for each in self.model.spaces[name].itemspaces.values()
            )
        ]
        for *_, name, key in sorted(items, key=lambda each: each[:2], reverse=True):
            self.model.spaces[name].clear_at(*key)

    def forget_totals(self, keys: Iterable[Any] | None = None) -> None:
        """All, or these. Each is kept by its content elsewhere, so to ask again costs little."""
        if KNOWN in self.model.spaces:
            cells = self.model.spaces[KNOWN].cells[LOOK_UP]
            for key in keys or ():
                cells.clear_at(key)
            if keys is None:
                cells.clear_all()
                self.totals.clear()

    def put_inputs(self, basis: Basis, old: Basis | None) -> None:
        """Set what differs from the old basis. modelx then clears just what depends on that."""
        if basis is not old:
            self.forget_totals()
        for name in old.declared.keys() - basis.declared.keys() if old else ():
            self.inputs.cells[name].clear_all()
            self.inputs.cells[TABLE_KEYS].clear_at(name)
        for name, declared in basis.declared.items():
            entries, earlier = basis.entries[name], old.entries.get(name) if old else None
            if entries is earlier:
                continue
            cells = self._input(name, declared)
            if declared.changes:
                layers = basis.change_files[name]
                cells.clear_all()
                for group, each in (("", layers), *((one[0][1], (one,)) for one in layers)):
                    cells[group] = each
                self.inputs.cells[TABLE_KEYS][name] = tuple(label[1] for label, _ in layers)
                continue
            for key in (earlier or {}).keys() - entries.keys():
                cells.clear_at(*key)
            for key, entry in entries.items():
                if not earlier or key not in earlier or earlier[key].value != entry.value:
                    cells[key] = entry.value
            if declared.by and (earlier is None or list(earlier) != list(entries)):
                self.inputs.cells[TABLE_KEYS][name] = tuple(map(_as_argument, entries))

    def _input(self, name: str, declared: Input) -> Any:
        if name not in self.inputs.cells:
            source = given_cell(name, declared.key_names, declared.description)
            if declared.changes:
                source = f"def {name}(group=''):\n    raise ValueError(f'no group {{group!r}}')"
            _new_cell(self.inputs, name, source)
        return self.inputs.cells[name]

    def redefine(self, definition: ModelDefinition) -> None:
        """Change the formulas that differ. The spaces, parameters and inputs must be the same.

        modelx clears what depends on each changed cell. It clears more in two cases: all the items
        of a space with parameters, and the whole of a space that gains or loses a name.
        """
        spaces = [each for each in self.built if each != INPUTS]
        before = {name: self._contents(self.definition.spaces[name]) for name in spaces}
        self.definition = definition
        for name in ("outlines", "_has_reruns"):
            vars(self).pop(name, None)
        self.forget_totals()
        self.clear_reruns()
        if OUTLINES in self.model.spaces:  # What a change reaches may now be different.
            self.model.spaces[OUTLINES].cells["outline"].clear_all()
        while self.twins:
            delattr(self.model, self.twins.pop())
        for name in spaces:
            self._fill(self.built[name], definition.spaces[name], *before[name])

    def _build(self, definition: SpaceDefinition) -> None:
        parameters = ", ".join(definition.parameters)
        formula = f"def _formula({parameters}):\n    return None" if parameters else None
        space = self.built[definition.name] = self.model.new_space(definition.name, formula=formula)
        space.doc = definition.description
        self._fill(space, definition, {}, {})

    def _fill(
        self, space: Any, definition: SpaceDefinition, was: dict[str, str], had: dict[str, Any]
    ) -> None:
        now, has = self._contents(definition)
        for name in (was.keys() - now.keys()) | (had.keys() - has.keys()):
            delattr(space, name)
        space.absref(  # First, since modelx tells every cell of each new name.
            **{n: e for n, e in has.items() if n not in had or (had[n] is not e and had[n] != e)}
        )
        for name, source in now.items():
            is_cached = name not in definition.aliases and name != GIVEN
            if name not in was:
                _new_cell(space, name, source, is_cached)
            elif source != was[name]:
                space.cells[name].formula = source
                space.cells[name].is_cached = is_cached

    def _contents(self, definition: SpaceDefinition) -> tuple[dict[str, str], dict[str, Any]]:
        sources, found = cell_sources(definition, self.definition), self.references(definition)
        if self._has_reruns:
            sources[GIVEN] = twins.given_formula(definition.name, definition.parameters, False)
            found |= twins.rerun_references(self.model)
        # A former cell may name a former space that the user's changes have done away with.
        named = [
            each for each in definition.of_kind(DeclaredSpace) if each in self.definition.spaces
        ]
        return sources, found | {name: self.space(name) for name in named}

    def _build_twin(self, name: str) -> None:
        own = self.definition.spaces.get(name)
        parameters = own.parameters if own else ()
        twin = self.model.new_space(name + TWIN, formula=twins.twin_formula(name, parameters))
        twin.doc = f"The reruns of {name}."
        if own:
            sources = cell_sources(own, self.definition, is_twin=True)
            sources[GIVEN] = twins.given_formula(name, parameters, True)
        else:
            inputs = {each: given.declared for each, given in self.definition.inputs.items()}
            sources = twins.changed_input_formulas(inputs, TABLE_KEYS)
        twin.absref(**twins.rerun_references(self.model), **(self.references(own) if own else {}))
        uncached = (GIVEN, *(own.aliases if own else ()))
        for cell, source in sources.items():
            _new_cell(twin, cell, source, cell not in uncached)

    def references(self, definition: SpaceDefinition) -> dict[str, Any]:
        """What the space's formulas can name, other than cells, parameters and spaces."""
        sources = (each.source for each in definition.of_kind(Formula).values())
        functions = functions_for(self.model, sources)
        found = {name: each for name, each in functions.items() if name not in definition.members}
        for name, each in definition.members.items():
            if isinstance(each, DeclaredInput):
                found[name] = self._input(each.name, each.declared)
        if definition.of_kind(Total):
            found[LOOK_UP] = self.model.spaces[KNOWN].cells[LOOK_UP]
        return found | {name: each.value for name, each in definition.of_kind(Constant).items()}


def _new_cell(space: Any, name: str, source: str, is_cached: bool = True) -> None:
    """If it is told the name, modelx reads the source a second time, to write the name into it."""
    is_named = source.startswith(f"def {name}(") and name not in space.cells
    space.new_cells(None if is_named else name, source, is_cached=is_cached)


def _as_argument(key: Key) -> Key | Value:
    return key[0] if len(key) == 1 else key
