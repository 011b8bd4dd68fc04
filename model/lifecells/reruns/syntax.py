"""How a changed table is written, in a formula or a target."""

import ast
from collections.abc import Callable

_OPERATORS: dict[type, str] = {ast.Mult: "*", ast.Div: "/", ast.Add: "+", ast.Sub: "-"}

TableOf = Callable[[str], str | None]
Steps = list[tuple[str, ast.expr | None, str]]  # Each an operator, its operand, and any table.


def table_steps(value: ast.expr, table_of: TableOf) -> Steps | None:
    """`1.1 * mortality + 0.001` as steps from that table. None if it is not such a thing."""
    match value:
        case ast.Name(name) if table := table_of(name):
            return [("table", None, table)]
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            sign = _OPERATORS[type(operator)]
            first, second = table_steps(left, table_of), table_steps(right, table_of)
            if first and not second:
                return [*first, (sign, right, "")]
            if second and not first and sign in "*+":
                return [*second, (sign, left, "")]
    return None
