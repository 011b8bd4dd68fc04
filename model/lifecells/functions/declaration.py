"""How a named function is declared: once, with what each evaluator makes of it.

To add one, write it under `@declare` in a file of this package, and export it from `lifecells`.

- Its source is copied into modelx models, with the helpers, constants and standard imports that it
  names. By default numba compiles that same source, in which only `math` may be used.
- Annotate each parameter as `float`, `int`, `Table` or, if it is the first, `Iterable[float]`.
  Pass an `int` through `whole`, since both back ends refuse a fraction there.
- Refuse with `raise ValueError("plain text")`. Compiled code carries on with nil after a helper
  has refused, so what follows must end whatever it is given.
- Not-a-number passes through a function that gives a `float`. One that gives an `int` refuses it.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeVar, get_args

Python = TypeVar("Python", bound=Callable[..., Any])
Form = Callable[..., Any]  # Of a builder, and then the arguments as that back end's terms.


class Table(Protocol):
    """An input table as a value: `def rate_at(table: Table, x: int) -> float: return table(x)`."""

    def __call__(self, *key: Any) -> Any: ...


class Builder(Protocol):
    """What both back ends offer to a form."""

    def binary(self, symbol: str, left: Any, right: Any, /) -> Any: ...

    def larger(self, left: Any, right: Any, /) -> Any: ...

    def keys(self, table: Any, /) -> Any: ...

    def look_up(self, table: Any, key: Any, /) -> Any: ...

    def key_below(self, table: Any, x: Any, /) -> Any:
        """The greatest key that is not above x."""

    def keys_around(self, table: Any, x: Any, /) -> tuple[Any, Any]:
        """That, and the least key that is not below x."""


class SheetBuilder(Builder, Protocol):
    def formula(self, template: str, value: Callable[..., Any], /, *parts: Any) -> Any:
        """Excel's text, with {0} and so on for the parts. `value` works it out in Python."""

    def present(self, x: Any, /) -> Any:
        """The number, or an error for not-a-number."""

    def cut(self, template: str, value: Callable[[Any], int], x: Any, /) -> Any:
        """A formula that jumps at whole numbers, where a spreadsheet's 15 digits can matter."""

    def irr_search(self, flows: Any, /) -> Any: ...


class CodeBuilder(Builder, Protocol):
    def inline(self, template: str, x: Any, /, refusal: str = "") -> Any:
        """numba's text, with {0} for x. With a refusal, a finite x must give a finite result."""

    def numba(self, *arguments: Any) -> Any:
        """A call of the declaration's `numba` function."""

    def truncated(self, x: Any, /) -> Any: ...


@dataclass(frozen=True)
class Function:
    python: Callable[..., Any]
    excel: str | Form
    samples: Sequence[tuple[Any, ...]]
    numba: Callable[..., Any] | None
    compiled: Form | None
    standard: Callable[..., Any] | None

    @property
    def name(self) -> str:
        return self.python.__name__

    @property
    def doc(self) -> str:
        return (self.python.__doc__ or "").partition("\n")[0]

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.python)

    def bound(self, arguments: Sequence[Any], named: dict[str, Any]) -> list[tuple[type, Any]]:
        """The arguments that were given, in order, each after its kind. Raises TypeError."""
        given = self.signature.bind(*arguments, **named).args
        return list(zip(kinds_taken(self.python), given, strict=False))


DECLARED: dict[str, Function] = {}


def declare(
    *,
    excel: str | Form,
    samples: Sequence[tuple[Any, ...]],
    numba: Callable[..., Any] | None = None,
    compiled: Form | None = None,
    standard: Callable[..., Any] | None = None,
) -> Callable[[Python], Python]:
    """The first line of the function's docstring is its entry in the manual.

    Args:
        excel: a formula with {name} for each parameter, or a function of a `SheetBuilder`.
        samples: arguments on which all evaluators must agree, or all refuse. The first must work.
            A list stands for a sequence, and a dict for a table.
        numba: the function for numba to compile, if not this one. A sequence comes as an array.
        compiled: a function of a `CodeBuilder`, in place of a plain call of that.
        standard: the same function in the standard library, which models then hold instead.
    """

    def register(python: Python) -> Python:
        source = numba or (None if compiled else python)
        DECLARED[python.__name__] = Function(python, excel, samples, source, compiled, standard)
        return python

    return register


def kinds_taken(function: Callable[..., Any]) -> list[type]:
    """For each parameter: float, int, Table, or list for a sequence."""
    return [_kind(each) for name, each in function.__annotations__.items() if name != "return"]


def kind_given(function: Callable[..., Any]) -> type:
    return _kind(function.__annotations__["return"])


def _kind(annotation: Any) -> type:
    if type(None) in get_args(annotation):
        annotation = get_args(annotation)[0]
    return annotation if annotation in (float, int, Table) else list


def whole(number: float) -> int:
    if number % 1 != 0:
        raise ValueError("a whole number is needed")
    return int(number)
