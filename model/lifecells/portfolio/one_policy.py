"""One policy of a file, put into the modelx model so that it can be valued and traced."""

from collections.abc import Mapping
from dataclasses import replace

from lifecells.errors import LifecellsError, notices
from lifecells.files import file_hash
from lifecells.inputs.basis import Basis
from lifecells.inputs.values import Entries, Entry, Origin, Value
from lifecells.loading.nodes import Place
from lifecells.portfolio.mapping import ColumnMapping
from lifecells.portfolio.plan import Column, read_plan
from lifecells.tables.reports import Reports


def use_policy(
    reports: Reports, policies: str, policy_id: str, mapping: ColumnMapping | None = None
) -> Place:
    """Give the inputs the values of the row with this id, and return the policy's space."""
    import pyarrow.compute as pc

    from lifecells.portfolio.policies.file import PolicyFile

    plan = read_plan(reports)
    file = PolicyFile(policies, plan, mapping=mapping, for_totals=False)
    with file.read() as chunks:
        for chunk in chunks:
            position = pc.index(chunk.ids, policy_id.strip()).as_py()
            if position >= 0 and position not in chunk.left_out:
                break
        else:
            hint = "" if "id" in file.records.columns else " With no column 'id', give its row."
            raise LifecellsError(f"{file.records.label}: has no policy '{policy_id}'.{hint}")
    line, row = int(chunk.lines[position]), chunk.row(position)
    if position in chunk.faults:
        raise LifecellsError(*(file.describe(line, each) for each in chunk.faults[position]))
    if file.is_weighted and (count := chunk.counts[position]) != 1:
        notices.warning(
            f"{file.records.place(line)}: stands for {count:,.12g} policies. "
            "These figures are for one."
        )
    basis = with_row(reports.cells.basis, row, Origin(file.records.label, line))
    reports.cells.use(replace(basis, files={**basis.files, str(file.path): file_hash(file.path)}))
    return plan.place_of(row)


def policy_target(reports: Reports, place: Place, target: str) -> str:
    """A bare cell, or a line of the portfolio's results, is taken to be this policy's."""
    name, bracket, rest = target.strip().partition("(")
    plan = read_plan(reports)
    for line in plan.account + plan.values:
        if line.id == name:
            return f"{line.place or place}.{line.cell}{bracket}{rest}"
    space = reports.cells.spaces[place.name]
    return f"{place}.{target.strip()}" if name in (*space.cells, *space.aliases) else target


def with_row(basis: Basis, row: Mapping[Column, Value], origin: Origin) -> Basis:
    given: dict[str, Entries] = {
        column.name: {(): Entry(value, origin)}
        for column, value in row.items()
        if not column.is_parameter
    }
    return basis.supplied(given)
