"""The one array of 64-bit words in which compiled formulas find and keep everything.

In order: the words named here; the addresses of routines, the tags, the inputs and the headers
of tables, in slots that the program lists; the values kept; a scratch list; the tables' rows.
"""

from typing import NamedTuple

FAULT = 0  # The number, from 1, of the first check that this policy failed.
FAULT_KEYS = 1  # The keys of a look-up that failed.
TOP = 7  # The end of the scratch list.
LIMIT = 8
FIRST_SLOT = 9

# A table's header. Its rows hold their keys and then the value; its index, addresses of rows.
ROW_COUNT, ROW_WIDTH, ROWS, INDEX, INDEX_MASK = range(5)
HEADER = 5

SCRATCH = 1 << 20
DEEPEST = 30_000
LONGEST_RANGE = 3_000_000

# A text is numbered from here up. Read as real numbers, these words are NaNs that no sum makes.
FIRST_TEXT = 0x7FFC_0000_0000_0000
MIXER = 0x9E37_79B9_7F4A_7C15 - 2**64


class Shelf(NamedTuple):
    """Where a routine's values are kept. An entry is a tag, the arguments and the value.

    A value that has lost its place to another is simply worked out again.
    """

    entries: int
    holds_arguments: bool  # A lone whole number is added to the tag instead.
    width: int

    @classmethod
    def for_arguments(cls, are_real: list[bool]) -> "Shelf":
        if are_real in ([], [False]):
            return cls(1 << 12 if are_real else 1, False, 2)
        return cls(1 << 15, True, len(are_real) + 2)
