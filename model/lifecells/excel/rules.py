"""What an input may be: as a test in a formula, in words, and as Excel's data validation."""

from typing import Any

from lifecells.declarations import Input
from lifecells.excel.formula_text import constant
from lifecells.excel.input_sheets import PlacedInput
from lifecells.inputs.dates import dates_allowed
from lifecells.inputs.values import bounds

LONGEST_MESSAGE = 255
REBUILD = "Save the workbook, and build again with --inputs."


def same_as(cell: str, value: Any, built: str = "") -> str:
    """The test that a cell holds the value, which the cell `built` may hold too."""
    built = built or constant(value)[0]
    return (
        f"EXACT({cell},{built})" if isinstance(value, str) else f"ISNUMBER({cell}),{cell}={built}"
    )


def allowed(declared: Input, cell: str) -> str:
    """The arguments of an AND."""
    if declared.choices:
        return f"OR({','.join(same_as(cell, choice) for choice in declared.choices)})"
    if declared.text:
        return f"ISTEXT({cell}),LEN({cell})>0"
    low, high = _limits(declared)
    tests = [f"ISNUMBER({cell})"]
    tests += [] if low is None else [f"{cell}>={constant(low)[0]}"]
    tests += [] if high is None else [f"{cell}<={constant(high)[0]}"]
    tests += [f"{cell}=INT({cell})"] if declared.whole or declared.switch else []
    return ",".join(tests)


def in_words(declared: Input) -> str:
    if declared.choices:
        return f"one of {', '.join(declared.choices)}"
    if declared.text or declared.switch:
        return "1 or 0" if declared.switch else "text"
    if declared.date:
        return dates_allowed(declared)
    kind = "a whole number" if declared.whole else "a number"
    low, high = (None if each is None else f"{each:,.12g}" for each in _limits(declared))
    if low and high:
        return f"{kind} from {low} to {high}"
    return f"{kind}, at least {low}" if low else f"{kind}, at most {high}" if high else kind


def validate(placed: PlacedInput, is_frozen: bool) -> None:
    """A frozen input only warns, since the way to change it is to edit it and build again."""
    declared = placed.declared
    options: dict[str, Any] = {
        "error_title": placed.name[:32],
        "error_message": f"This must be {in_words(declared)}."[:LONGEST_MESSAGE],
        "ignore_blank": False,
    }
    listed = ",".join(declared.choices)
    if is_frozen:
        options |= {"validate": "custom", "value": "=FALSE", "error_type": "warning"}
        options["error_message"] = f"This is frozen: the figures will not follow it. {REBUILD}"
    elif declared.text or declared.choices:
        if (
            not listed
            or len(listed) > LONGEST_MESSAGE
            or listed.count(",") >= len(declared.choices)
        ):
            return
        options |= {"validate": "list", "source": list(declared.choices)}
    else:
        low, high = _limits(declared)
        options |= {
            "validate": "integer" if declared.whole or declared.switch else "decimal",
            "criteria": "between",
            "minimum": -1e300 if low is None else low,
            "maximum": 1e300 if high is None else high,
        }
    column = placed.column
    placed.sheet.data_validation(placed.first_row, column, placed.last_row, column, options)


def _limits(declared: Input) -> tuple[float | None, float | None]:
    return (0, 1) if declared.switch else bounds(declared)
