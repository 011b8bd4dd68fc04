"""What a formula file declares beside its cells.

The loader reads these from the file's syntax tree. They are real objects too, so that ruff, mypy
and editors understand a formula file as it stands.
"""

import datetime
from dataclasses import KW_ONLY, dataclass
from types import ModuleType
from typing import Any, TypeVar

from lifecells.errors import LifecellsError

Example = TypeVar("Example")
Marked = TypeVar("Marked")

KINDS = ("mortality", "lapse", "improvement", "factors", "any")


@dataclass(frozen=True)
class Input:
    """A value or a table that the input files supply, unless the space has a cell of its name.

    Attributes:
        unit: shown beside the value. A "rate" is a decimal, such as 0.08.
        low, high: the bounds of the value, both allowed.
        whole: the value is a whole number.
        date: the value is a date, held as Excel's serial number.
        earliest, latest: a date's bounds, as in "1990-01-01". They become `low` and `high`.
        switch: the value is on (1) or off (0).
        choices: the value is one of these words.
        text: the value is any text.
        by: the name or names of the keys, which make the input a table.
        gaps: the table's keys need not run on without a gap, and a change may add new ones.
        optional: the table may be empty or absent.
        total: what the table's values must add up to.
        across: the key over which they do so, for each combination of the other keys.
        table: the name of a file of several columns, shared with other inputs.
        column: the heading of the input's column, if it is not the input's name.
        kind: "mortality", "lapse", "improvement", "factors" or "any"; others are refused.
            The first two are rates from 0 to 1, unless the other options say otherwise.
        measure: "q", "p", "l" or "m": a table of another measure is converted.
        per: what the values are per, such as 1000: a table on another scale is converted.
        ages: "entry" or "attained": which age a select table's key is.
        durations_from: 0 or 1: the key of the first policy year.
        soa_id: the scalar input that holds the id of the SOA table which fills this one.
        draws: "uniform" or "normal": the table is filled with random draws.
        changes: the value is a file of changes to other inputs, for `given`; or "none".
        policies: the value is a file of policies, each projected by this space; or "none".
        faults: cells of that space that are true of a policy which must not be in the file.
        listed_in: in a total, this switch says whether that file of policies has the same id.
        taken_from: in a total, the value is from that file's row of the same id, if it has one.
        column_named_by: in a total, the value is from the column that this text input names.
        seed, counts: the scalar inputs that hold the draws' seed, and how far each key runs from 1.
    """

    description: str
    _: KW_ONLY
    unit: str = ""
    low: float | None = None
    high: float | None = None
    whole: bool = False
    switch: bool = False
    choices: tuple[str, ...] = ()
    text: bool = False
    by: str | tuple[str, ...] = ()
    gaps: bool = False
    optional: bool = False
    total: float | None = None
    across: str = ""
    table: str = ""
    column: str = ""
    soa_id: str = ""
    draws: str = ""
    seed: str = ""
    counts: tuple[str, ...] = ()
    kind: str = ""
    measure: str = ""
    per: float | None = None
    ages: str = ""
    durations_from: int | None = None
    changes: bool = False
    date: bool = False
    earliest: str = ""
    latest: str = ""
    policies: str = ""
    faults: tuple[str, ...] = ()
    listed_in: str = ""
    taken_from: str = ""
    column_named_by: str = ""

    def __post_init__(self) -> None:
        allowed = {
            "kind": KINDS,
            "measure": ("q", "p", "l", "m"),
            "ages": ("entry", "attained"),
            "durations_from": (0, 1),
        }
        for option, values in allowed.items():
            if getattr(self, option) not in ("", None, *values):
                raise LifecellsError(f"Input's {option} is one of {', '.join(map(repr, values))}.")
        self._settle_date()
        is_probability = self.kind in ("mortality", "lapse") and self.measure in ("", "q", "p")
        if is_probability and self.unit in ("", "rate") and self.per is None:
            for option, value in (("unit", "rate"), ("low", 0), ("high", 1)):
                if getattr(self, option) in ("", None):
                    object.__setattr__(self, option, value)
        if self.by and (self.is_file or self.looks_in or self.column_named_by):
            raise LifecellsError("a file, or a column of one, has no keys: drop its `by`.")
        if self.faults and not self.policies:
            raise LifecellsError("only a file of policies has faults.")
        if self.listed_in or self.column_named_by or self.is_file:
            object.__setattr__(self, "switch" if self.listed_in else "text", True)
        if self.per is not None and self.per <= 0:
            raise LifecellsError("Input's per must be above 0, as in per=1000.")
        if self.measure and self.kind not in ("", "mortality", "lapse"):
            raise LifecellsError("only a table of mortality or lapses has a measure.")
        if len({key.casefold() for key in map(str, self.key_names)}) < len(self.key_names):
            raise LifecellsError(f"Input's keys each need a name of their own, not by={self.by}.")
        if self.across and self.across not in self.key_names:
            raise LifecellsError(f"Input's across='{self.across}' is not in by={self.by!r}.")
        if self.across and self.total is None:
            raise LifecellsError("Input's across needs a total, as in total=1.")

    def _settle_date(self) -> None:
        if self.date:
            if self.text or self.choices or self.switch or self.changes or self.kind or self.draws:
                raise LifecellsError("an Input with date=True cannot be of another kind too.")
            object.__setattr__(self, "whole", True)
            object.__setattr__(self, "unit", self.unit or "date")
            if isinstance(self.low, str) or isinstance(self.high, str):
                raise LifecellsError('bound a date with earliest="1990-01-01" and latest=.')
        for option, bound in (("earliest", "low"), ("latest", "high")):
            if text := getattr(self, option):
                try:
                    days = datetime.date.fromisoformat(text) - datetime.date(1899, 12, 30)
                except (ValueError, TypeError):
                    days = None
                if days is None or not self.date:
                    raise LifecellsError(f'write date=True, {option}="1990-01-01", in that form.')
                object.__setattr__(self, bound, days.days)
                object.__setattr__(self, option, "")

    @property
    def filled_from(self) -> tuple[str, ...]:
        """The scalar inputs from which the engine fills this table, if it does."""
        return (self.seed, *self.counts) if self.draws else (self.soa_id,) if self.soa_id else ()

    @property
    def is_file(self) -> bool:
        return self.changes or bool(self.policies)

    @property
    def looks_in(self) -> str:
        """The other file of policies from which it gets its value, if any."""
        return self.listed_in or self.taken_from

    @property
    def key_names(self) -> tuple[str, ...]:
        return (self.by,) if isinstance(self.by, str) else tuple(self.by)

    def __call__(self, *key: Any) -> Any:
        raise _not_loaded()

    def __mul__(self, amount: float) -> "Input":
        """In a rerun, a table may be multiplied, divided, added to or deducted from."""
        raise _not_loaded()

    __rmul__ = __truediv__ = __add__ = __radd__ = __sub__ = __mul__


class Columns:
    """A file whose columns are each an input table. The options, such as `by`, are for them all."""

    def __init__(self, table: str, **options: Any) -> None:
        self.options: dict[str, Any] = options | {"table": table}

    def __call__(self, column: str, description: str, **options: Any) -> Input:
        return Input(description, column=column, **self.options | options)


@dataclass(frozen=True)
class Required:
    """A cell that the inheriting space must supply. `by` names its arguments."""

    description: str
    _: KW_ONLY
    by: str | tuple[str, ...] = ()
    unit: str = ""

    def __call__(self, *key: Any) -> Any:
        raise _not_loaded()


class Space:
    """Another space of the model: `Policy = Space()` is the one in `policy.py`."""

    def __getitem__(self, parameters: Any) -> "Space":
        raise _not_loaded()

    def given(self, *files: Any, **changes: Any) -> "Space":
        """This space rerun on other inputs: `Policy.given(premium=p, mortality=1.1 * mortality)`.

        Each of `files` is an input that has `changes=True`, as in `Policy.given(closing_basis())`.
        """
        raise _not_loaded()

    def __getattr__(self, cell: str) -> Input:
        raise AttributeError(cell)


def Parameter(description: str, *, example: Example) -> Example:
    """A parameter of the space, such as the 40 of `Policy[40]`; formulas use its bare name."""
    return example


def inherit(*modules: ModuleType) -> None:
    """Take all the cells and inputs of these formula files into this one."""


def override(replacement: Marked) -> Marked:
    """Say that this replaces an inherited cell on purpose. It changes no value.

    Write `@override` above a cell, and `term = override(Input(...))` for anything else.
    """
    return replacement


def _not_loaded() -> LifecellsError:
    return LifecellsError("Formulas run inside a model: open it with lifecells.load(name).")
