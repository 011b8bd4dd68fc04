"""The column that says how many policies a row stands for, and who multiplies by it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from lifecells.errors import notices
from lifecells.inputs.numbers import looks_like_number
from lifecells.loading.definition import INPUTS
from lifecells.loading.dependencies import Dependencies, named
from lifecells.portfolio.mapping import NONE, column_option
from lifecells.portfolio.plan import Column, Plan
from lifecells.portfolio.policies.headings import Table, Wanted, words

_POLICIES = "(policies|pols|contracts)"
# Matched to a heading's words run together.
_COUNT = re.compile(
    rf"counts?|(pol|policy|contract|{_POLICIES})(count|cnt)"
    rf"|(init|initial)?((n|no|nb|nr|num|number|count|#)(of)?)?{_POLICIES}(if|inforce)?(init)?"
)
# Matched to its words with spaces between: what may be a count, unless it is of something else.
_MAY_BE_COUNT = re.compile(
    r"^(n|nb|num|number|in ?force|scale|scaling( factor)?|multiplier|exposure)$"
    r"|(?<!ac)(?<!dis)counts?\b|(policies|pols|contracts|lives|weight|weights|weighting)\b"
    r"|\b(cnt|wt|wgt|qty|quantity|multiplicity|members|anzahl|aantal|antal|nombre|cantidad)\b"
    r"|^(n|no|nb|nr|num|number|#) (of )?(pol|policy|life|in ?force|if|insureds?|annuitants)$"
)
_OF_SOMETHING_ELSE = re.compile(
    r"\b(claims?|child|children|depend[ae]nts?|riders?|payments?|premiums?|days?|body|birth|kg|lbs?)\b"
)


@dataclass(frozen=True)
class Count:
    position: int
    heading: str
    # The model's column that it supplies, if the totals' own formulas read that.
    read_as: Column | None

    @property
    def weights(self) -> bool:
        return self.read_as is None


def is_count(heading: str) -> bool:
    is_scaled = re.search("[0-9%]", heading)  # As in `Policies (000)`.
    return not is_scaled and _COUNT.fullmatch("".join(words(heading))) is not None


def find_count(
    table: Table, wanted: Wanted, plan: Plan, columns: Sequence[Column], must_settle: bool
) -> Count | None:
    """`columns` are those that the file supplies. A doubt is refused, or else means no count."""
    if wanted.is_left_out:
        if not wanted.given and (sure := [e for e in table.unused() if is_count(table.written(e))]):
            notices.warning(
                f"{table.records.label}: {table.listed(sure)} weights nothing, since the layout "
                f"says that there is no count. To use it, add {wanted.option('HEADING')}."
            )
        return None
    positions, read = table.records.columns, _read_by_totals(plan)
    inputs = {positions[each.id]: each for each in columns if each in read}
    named = positions.get(wanted.name)
    own = [each for each in read if is_count(each.id) or is_count(each.name)]
    free = [at for at in table.headed() if at != positions.get("id")]
    sure = [at for at in free if is_count(table.written(at)) or inputs.get(at) in own]
    doubtful = [at for at in free if at not in inputs and _may_be_count(table, at)]
    if named is not None:
        found = [named] if wanted.given else sorted({named, *sure})
    else:
        found = sorted({*sure, *doubtful})
    if not found:
        if wanted.stated and must_settle:
            notices.warning(
                f"{table.records.label}: has no column '{wanted.stated}', the layout's count, "
                "so each row is one policy."
            )
        return None
    at, heading = found[0], table.written(found[0])
    if len(found) > 1 or at not in (named, *sure):
        options = " or ".join(wanted.option(table.written(each)) for each in found)
        doubt = (
            f"{table.listed(found)} {'could each' if found[1:] else 'may'} be the number of "
            f"policies that a row stands for. To weight the totals, add {options}. If a row is "
            f"one policy, add {wanted.option(NONE)}."
        )
    elif (other := _other_count(plan, own, columns)) and at not in inputs and named is None:
        doubt = (
            f"'{heading}' counts policies, and so does the model's input '{other.id}'. To give it "
            f"to that input, add {column_option(other.id, heading)}. To multiply by both, add "
            f"{wanted.option(heading)}."
        )
    else:
        return Count(at, heading, inputs.get(at))
    if must_settle:
        raise table.fault(doubt)
    return None


def _may_be_count(table: Table, position: int) -> bool:
    text, cells = " ".join(words(table.written(position))), table.first_cells(position)
    has_numbers = not cells or any(map(looks_like_number, cells))
    return has_numbers and bool(_MAY_BE_COUNT.search(text)) and not _OF_SOMETHING_ELSE.search(text)


def _other_count(plan: Plan, own: list[Column], columns: Sequence[Column]) -> Column | None:
    """An input by which the model already multiplies every row."""
    absent = (e for e in own if e not in columns and e.name in plan.cells.basis.declared)
    return next((each for each in absent if plan.cells.basis.value(each.name) != 1), None)


def _read_by_totals(plan: Plan) -> list[Column]:
    """The columns that are named in a formula which a line that is added up may come to."""
    model = plan.cells.definition
    lines = (line for line in plan.account + plan.values if line.total)
    starts = (named(model.spaces[(line.place or plan.place).name], [line.cell]) for line in lines)
    read = Dependencies(model).readers(name for each in starts for name in each)
    return [
        each
        for each in plan.possible_columns()
        if (plan.place.name if each.is_parameter else INPUTS, each.name) in read
    ]
