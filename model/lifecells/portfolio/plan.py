"""The `[portfolio]` section of a layout: which space is one policy, and what to add up."""

import difflib
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from lifecells.declarations import Input
from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.inputs.records import plain_name
from lifecells.inputs.values import Value
from lifecells.loading.cells import space_form
from lifecells.loading.definition import SpaceDefinition
from lifecells.loading.modules import DeclaredParameter, Formula
from lifecells.loading.nodes import Place, parse_node
from lifecells.loading.project_cells import ProjectCells
from lifecells.portfolio.mapping import ColumnMapping, mapping_of
from lifecells.tables.layout import check_options
from lifecells.tables.reports import Reports

_SECTION = {
    "space": str,
    "columns": list,
    "headings": dict,
    "codes": dict,
    "dates": str,
    "years": str,
    "origin": str,
    "start": str,
    "step": str,
    "account": list,
    "values": list,
    "unit": str,
    "heading": str,
    "chart": list,
}
_COLUMN = {"id": str, "input": str, "optional": bool}
_LINE = {"id": str, "cell": str, "label": str, "format": str}
_OWN_HEADINGS = ("id", "year", "policies")


@dataclass(frozen=True)
class Column:
    """A column of a policy file, and the input or the parameter of the space that it supplies."""

    id: str
    name: str
    declared: Input
    is_parameter: bool = False
    optional: bool = False


@dataclass(frozen=True)
class Line:
    """A cell to report."""

    id: str
    cell: str
    label: str
    place: Place | None = None  # Of the cell, if that is not the policy's own space.
    format: str = "#,##0;(#,##0);-"
    total: bool = True  # A rate of return, say, belongs to one policy and is not added up.
    balance: bool = False  # A year has its last month's value, not the sum of its months.


@dataclass(frozen=True)
class Plan:
    cells: ProjectCells
    place: Place  # With no arguments if columns supply the parameters.
    columns: tuple[Column, ...]
    years: str = ""
    origin: str = ""
    account: tuple[Line, ...] = ()
    values: tuple[Line, ...] = ()
    unit: str = ""
    heading: str = ""
    chart: tuple[str, ...] = ()
    mapping: ColumnMapping = field(default_factory=ColumnMapping)
    start: str = ""  # The input that dates step 0, if the steps are months.
    _: KW_ONLY
    listed: str = ""  # A cell that gives all the values, as a list.
    eligible: frozenset[str] | None = None  # The inputs that columns may supply, if not all.

    def possible_columns(self) -> list[Column]:
        """Those of the layout, then every other scalar input that a policy could have to itself."""
        taken = {name for each in self.columns for name in (each.id, each.name)}
        return list(self.columns) + [
            Column(name, name, declared, optional=True)
            for name, declared in _scalar_inputs(self.cells).items()
            if name not in taken and name != "id" and name in (self.eligible or [name])
        ]

    def place_of(self, row: Mapping[Column, Value]) -> Place:
        given = {column.name: value for column, value in row.items() if column.is_parameter}
        names = self.cells.spaces[self.place.name].parameters if given else ()
        return self.place._replace(args=self.place.args or tuple(given[name] for name in names))


def read_plan(reports: Reports) -> Plan:
    cells, section = reports.cells, reports.layout.portfolio
    if not isinstance(cells, ProjectCells):
        raise LifecellsError(
            f"{cells.name}: is a saved modelx model. Policy files need a model of a project."
        )
    if not section:
        raise LifecellsError(_what_to_add(cells, reports.layout.file))
    faults = Faults()
    with faults.at(f"{reports.layout.file}, [portfolio]"):
        plan = plan_of(cells, section)
    faults.raise_any()
    return plan


def plan_of(cells: ProjectCells, section: dict[str, Any]) -> Plan:
    check_options(section, _SECTION)
    if "space" not in section:
        raise LifecellsError('name the space of one policy, as in space = "Policy".')
    place = _place(cells, section["space"])
    space = cells.definition.spaces[place.name]
    parameters = {} if place.args else space.of_kind(DeclaredParameter)
    columns = [_column(each, cells, parameters) for each in section.get("columns", ())]
    listed = [each.name for each in columns if each.is_parameter]
    columns += [_column(name, cells, parameters) for name in parameters if name not in listed]
    account = tuple(_line(each, cells, space, 1) for each in section.get("account", ()))
    values = tuple(_line(each, cells, space, 0) for each in section.get("values", ()))
    if not account and not values:
        raise LifecellsError("list the cells to report under 'account' or 'values'.")
    _refuse_repeats([*_OWN_HEADINGS, *(each.id for each in account + values)])
    _refuse_repeats(["id", *(each.id for each in columns)])
    _refuse_repeats([each.name for each in columns])
    years, origin = section.get("years", "years") if account else "", section.get("origin", "")
    for name in filter(None, (years, origin)):
        _require_cell(name, space, 0)
    ids = [each.id for each in account]
    for name in section.get("chart", ()):
        if name not in ids:
            raise LifecellsError(f"the account has no '{name}' to chart.{suggestion(name, ids)}")
    shown = section.get("unit", ""), section.get("heading", "Year"), tuple(section.get("chart", ()))
    mapping = mapping_of(section.get("headings"), section.get("codes"), section.get("dates"))
    plan = Plan(cells, place, tuple(columns), years, origin, account, values, *shown, mapping)
    _refuse_misspelt_names(plan)
    return replace(plan, start=_start(section, plan))


def _start(section: dict[str, Any], plan: Plan) -> str:
    if "start" not in section and "step" not in section:
        return ""
    start: str = section.get("start", "")
    dates = [name for name, each in _scalar_inputs(plan.cells).items() if each.date]
    if section.get("step") != "month" or start not in dates:
        hint = "" if start in dates else suggestion(start, dates)
        raise LifecellsError(
            'for an account by months, write step = "month", and as start the name of an input '
            f'with date=True, as in start = "valuation_date".{hint}'
        )
    _refuse_repeats(["month", *(each.id for each in plan.account + plan.values)])
    return start


def _refuse_misspelt_names(plan: Plan) -> None:
    """Any other name is taken as one to group by, so a slip would leave an input unread."""
    known = ["id", "count"]
    known += [plain_name(name) for each in plan.possible_columns() for name in (each.id, each.name)]
    for name in plan.mapping.names:
        if name not in known and (near := difflib.get_close_matches(name, known, 1, 0.8)):
            raise LifecellsError(f"'{name}' is mapped, but is no column. Did you mean '{near[0]}'?")


def _place(cells: ProjectCells, text: str) -> Place:
    parent, name, args, _ = parse_node(text)
    if parent or name not in cells.spaces:
        raise LifecellsError(f"the model has no space '{text}'.{suggestion(name, cells.spaces)}")
    if args and len(args) != len(cells.spaces[name].parameters):
        raise LifecellsError(f"'{text}': the space is {space_form(cells.spaces[name])}.")
    return Place(name, args)


def _scalar_inputs(cells: ProjectCells) -> dict[str, Input]:
    declared = cells.basis.inputs
    fill_tables = {name for each in declared.values() for name in each.filled_from}
    fill_tables |= {name for name, each in declared.items() if each.is_file}
    return {
        name: each for name, each in declared.items() if not each.by and name not in fill_tables
    }


def _options(entry: Any, kinds: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {"id": entry} if isinstance(entry, str) else entry
    check_options(options, kinds)
    if "id" not in options:
        raise LifecellsError(f"{entry} needs an 'id'.")
    return options


def _column(entry: Any, cells: ProjectCells, parameters: dict[str, DeclaredParameter]) -> Column:
    options = _options(entry, _COLUMN)
    name, inputs = options.get("input", options["id"]), _scalar_inputs(cells)
    if name in parameters:
        example = parameters[name].example
        declared = Input(
            parameters[name].description,
            whole=isinstance(example, int),
            text=isinstance(example, str),
        )
        return Column(options["id"], name, declared, is_parameter=True)
    if name not in inputs:
        raise LifecellsError(
            f"the column '{options['id']}' needs a scalar input, or a parameter of the space, "
            f"named '{name}'.{suggestion(name, [*inputs, *parameters])}"
        )
    return Column(options["id"], name, inputs[name], optional=options.get("optional", False))


def _line(entry: Any, cells: ProjectCells, space: SpaceDefinition, arguments: int) -> Line:
    options = _options(entry, _LINE | {"balance" if arguments else "total": bool})
    words = options["id"].replace("_", " ")
    other, _, cell = options.get("cell", options["id"]).rpartition(".")
    place = _place(cells, other) if other else None
    if place:
        space = cells.definition.spaces[place.name]
        if space.parameters and not place.args:
            raise LifecellsError(f"'{other}': the space is {space_form(cells.spaces[place.name])}.")
    _require_cell(cell, space, arguments)
    label = words[:1].upper() + words[1:]
    return Line(**{"label": label, **options, "cell": cell, "place": place})


def _require_cell(name: str, space: SpaceDefinition, arguments: int) -> None:
    member = space.members.get(name)
    if member is None:
        raise LifecellsError(f"{space.name} has no cell '{name}'.{suggestion(name, space.members)}")
    if isinstance(member, Formula):
        takes = len(member.parameters)
        fits = takes - len(member.tree.args.defaults) <= arguments <= takes
    else:
        declared = getattr(member, "declared", None)
        fits = declared is not None and len(declared.key_names) == arguments
    if not fits:
        form = f"{name}(t), with the year as its argument" if arguments else f"{name}()"
        raise LifecellsError(f"'{name}' must be a cell {form}.")


def _refuse_repeats(names: list[str]) -> None:
    for name in names:
        if names.count(name) > 1:
            raise LifecellsError(f"the name '{name}' is already in use. Give another 'id'.")


def _what_to_add(cells: ProjectCells, file: str) -> str:
    space = max(
        cells.shown_spaces.values(), key=lambda each: (each.name == "Policy", len(each.cells))
    )

    def last_cells(arguments: int) -> list[str]:
        found = [
            name for name, each in space.shown_cells.items() if len(each.parameters) == arguments
        ]
        return [name for name in found if name != "years"][-3:]

    members = cells.definition.spaces[space.name].members
    inputs = [name for name in _scalar_inputs(cells) if name in members]
    lines = {
        f'space = "{space.name}"': "the space that projects one policy",
        f"columns = {[*space.parameters, *inputs[:2]]}": "inputs that differ by policy",
        'years = "years"': "a cell that gives the range of years",
        f"account = {last_cells(1)}": "cells by year, to add up",
        f"values = {last_cells(0)}": "cells with no argument, to add up",
    }
    example = "\n".join(f"{line}  # {why}".replace("'", '"') for line, why in lines.items())
    return (
        f"{file}: does not say how to run a file of policies. Add a section such as this:\n\n"
        f"[portfolio]\n{example}"
    )
