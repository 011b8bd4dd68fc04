"""Where modelx finds a total, and how all those that a request needs are found before any is run.

The request is first evaluated with `UNKNOWN` for each total that is missing. Arithmetic passes that
on, and a test of it makes the whole cell unknown, so no branch is followed on a guess.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from lifecells.loading.nodes import Node, Place

KNOWN = "Known_totals"  # The space,
LOOK_UP = "total__known"  # and its one cell, as the cells of totals name it.
NOT_KNOWN = "only lifecells can work out the total"


class Undecided(Exception):
    """A formula tested a value that is not yet known."""


class _Unknown(float):
    def _same(self, *_: Any) -> "_Unknown":
        return self

    def _stop(self, *_: Any) -> NoReturn:
        raise Undecided

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _same
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = _same
    __neg__ = __pos__ = __abs__ = _same
    __bool__ = __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __iter__ = _stop
    __hash__ = object.__hash__

    def __ne__(self, other: object) -> bool:
        """Our `min` and `max` pass on a value that is not itself."""
        return other is self or self._stop()


UNKNOWN = _Unknown(math.nan)


class KnownTotals(dict[Any, Any]):
    """By the fields of a node, as plain tuples."""

    wanted: list[Any] | None = None

    def __missing__(self, key: Any) -> Any:
        if self.wanted is None:
            raise LookupError(NOT_KNOWN, key)
        self.wanted.append(key)
        return UNKNOWN

    def __reduce__(self) -> tuple[Any, ...]:
        """A saved model holds none, since they would not follow its inputs."""
        return dict, ()

    @contextmanager
    def gathering(self) -> Iterator[list[Any]]:
        self.wanted = []
        try:
            yield self.wanted
        finally:
            self.wanted = None


def total_source(name: str, arguments: tuple[str, ...], place: str) -> str:
    """`place` is the text of the space's name, its parameters and its changes."""
    own = "".join(f"{each}, " for each in arguments)
    return f"def {name}({own}):\n    return {LOOK_UP}(({place}, {name!r}, ({own})))"


def node_of_key(key: Any) -> Node | None:
    """None if it rests on another total that is not yet known."""
    space, parameters, changes, cell, arguments = key
    values = [*parameters, *arguments, *(step[3] for _, steps in changes for step in steps)]
    if any(isinstance(each, float) and math.isnan(each) for each in values):
        return None
    return Node(Place(space, parameters, None, changes), cell, arguments)
