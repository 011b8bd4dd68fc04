"""Spreadsheet habits that Python would read as something else, such as `3.5% + 25` and `t^2`."""

import ast
import keyword
import re
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from lifecells.loading.code_text import CodeText
from lifecells.loading.operands import Operands

_SUSPECT = re.compile(r'[%^&]|\|(?! (str|list)\b)|,(?<=\d,)\d| or +[\d"]')
_SIGN_FIRST = re.compile(r"\n[ \t]*[-+]")
_NUMBER = r"(?<![\w.])(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_PERCENT = re.compile(rf"(?P<number>{_NUMBER})?(?P<before>[ \t]*)%(?!=)(?P<after>[\s\\]*)")
_WITH_COMMAS = re.compile(r"(?<![\w.])(?:[1-9]\d{0,2}(?:,\d{3})+|\d+,\d+)(?!\w)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")

PERCENT = "in a formula, % is a remainder and not per cent."
POWER = "in a formula, ^ is an exclusive or and not a power."
COMMA = "in a formula, a comma parts two values and cannot be inside a number."
JOINED = "& and | are worked out before a comparison, so they cannot join tests like this."
EITHER = "a value by itself after 'or' is not compared, and always counts as true."
STRAY = "this line is not part of the one above. Put brackets round the whole formula."


class Fix(NamedTuple):
    start: int
    end: int
    text: str
    why: str
    note: str = ""


def habits_in(text: str, operands: Callable[[ast.AST], Operands]) -> Iterator[tuple[int, str]]:
    """Each line at fault, counted from 1, with a message that shows it as it should be written.

    The text need not parse. `operands` tells what the names in one top-level statement stand for.
    """
    code = CodeText.of(text)
    above_signs = (each.start() for each in _SIGN_FIRST.finditer(code.masked))
    if not _SUSPECT.search(code.masked) and all(map(code.is_continued, above_signs)):
        return  # Most files: this spares a walk of the tree.
    fixes = [*_zero_groups(code), *_plain_percents(code)]
    tree = _parsed(text, fixes)
    if isinstance(tree, int):
        # There is another fault, and an unclosed string may have turned prose into code.
        first_fault = _parsed(text, [])
        fixes = [each for each in fixes if code.line_of(each.start) == first_fault != tree]
    else:
        for statement in tree.body:
            known = operands(statement)
            for parent, node in _families(statement):
                fixes += _misread(code, node, parent, known, tree)
    lines: dict[int, list[Fix]] = {}
    for fix in sorted(set(fixes)):
        lines.setdefault(code.line_of(fix.start), []).append(fix)
    for line, each in lines.items():
        yield line, _message(text, each)


def _parsed(text: str, fixes: list[Fix]) -> ast.Module | int:
    """The tree, or else the line at fault. Each fix has a stand-in of its own length."""
    for start, end, written, *_ in fixes:
        stand_in = text[start:end].replace("%", "*" if "*" in written else " ").replace(",", "_")
        text = text[:start] + re.sub(r"^0(?=\d*_)", "1", stand_in) + text[end:]
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text)
    except SyntaxError as error:
        return error.lineno or 0
    except (ValueError, RecursionError, MemoryError):
        return 0


def _families(statement: ast.stmt) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Each node with its parent, but for those in f-strings, whose places 3.11 does not give."""
    waiting: list[tuple[ast.AST, ast.AST]] = [(statement, statement)]
    while waiting:
        parent, node = waiting.pop()
        yield parent, node
        if not isinstance(node, ast.JoinedStr):
            waiting += [(node, child) for child in ast.iter_child_nodes(node)]


def _misread(
    code: CodeText, node: ast.AST, parent: ast.AST, known: Operands, tree: ast.Module
) -> Iterator[Fix]:
    match node:
        case ast.BinOp(_, ast.Mod(), _):
            yield from _signed_percent(code, node, parent, known)
        case ast.BinOp(left, ast.BitXor(), right) | ast.AugAssign(left, ast.BitXor(), right):
            if not (known.suit_exclusive_or(left, right) or _has_hex(code, node)):
                at = code.find("^", left)
                may_be_tests = all(isinstance(each, ast.Name | ast.Call) for each in (left, right))
                note = (
                    _grouping(code, left) or "Between two tests, write != instead." * may_be_tests
                )
                yield Fix(at, at + 1, "**", POWER, note)
        case ast.Compare() if not _has_hex(code, node):
            yield from _joined_tests(code, node, known)
        case ast.BoolOp(
            ast.Or(), [ast.Compare(left, [ast.Eq()], [ast.Constant() as first]) as test, *others]
        ):
            if all(map(_is_true_value, others)) and not any(map(code.is_bracketed, node.values)):
                values = ", ".join(map(code.source, (first, *others)))
                written = f"{code.source(left)} in ({values})"
                yield Fix(code.start(test), code.end(others[-1]), written, EITHER)
        case ast.Call(ast.Name("min" | "max"), arguments) if len(arguments) > 2:
            yield from _split_argument(code, arguments)
        case ast.Tuple(parts) if _is_one_number(code, node, parent, tree):
            yield from (_without_commas(each) for each in _commas_among(code, parts))
        case ast.Expr() if code.masked[at := code.start(node)] in "+-" and parent is not node:
            yield Fix(at, at, "", STRAY)


def _is_true_value(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and bool(node.value) and node.value is not True


def _has_hex(code: CodeText, node: ast.expr | ast.stmt) -> bool:
    """Then it is work on bits, by someone who knows what ^ and & do."""
    return bool(re.search(r"\b0[xb]", code.masked[code.start(node) : code.end(node)]))


def _plain_percents(code: CodeText) -> Iterator[Fix]:
    """A % with no operand after it, or one that hugs a number as no remainder would."""
    for found in _PERCENT.finditer(code.masked):
        rest = code.masked[found.end() :].partition("\n")[0]
        word = re.split(r"\W", rest, maxsplit=1)[0]
        ends_statement = "\n" in found["after"] and not code.is_continued(found.end())
        has_operand = re.match(r'[\w(\[{"~+-]|\.\d', rest) and not keyword.iskeyword(word)
        if ends_statement or not (has_operand or word in ("True", "False")):
            yield _as_decimal(found)
        elif found["number"] and not found["before"] and not re.match(r"[-+.\d]", rest):
            # 12%t and 12%(t + 1) are remainders, and 5% premium() and 5%(1 + rate()) are not.
            is_whole = found["number"].isdigit() and not re.match(r"\([^)]*[(./]", rest)
            if found["after"] or not is_whole:
                yield _as_decimal(found, " *" if found["after"] else " * ")


def _signed_percent(
    code: CodeText, node: ast.BinOp, parent: ast.AST, known: Operands
) -> Iterator[Fix]:
    """A formatter turns `5% - x` into `5 % -x`, so the spacing alone cannot clear it."""
    at = code.find("%", node.left)
    found = next(each for each in _PERCENT.finditer(code.masked) if each.end() > at)
    sign = code.masked[found.end() : found.end() + 2]
    if sign[0] not in "+-":
        return
    is_whole = known.is_whole(node.left) and known.is_whole(node.right)
    if found["number"]:
        is_tidy = found["before"] and found["after"] and sign[0] == "-" and sign[1] != " "
        is_factor = isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Mult | ast.Div)
        # Nobody takes 1 or more from a plain rate, as 7 % -2.5 would.
        is_plain = re.fullmatch(r"-?[\d.]+ % -[1-9][\d.]*", code.source(node))
        is_real = is_tidy and (is_whole or is_plain) and (not is_factor or code.is_bracketed(node))
    else:
        hugs = found["after"] and not found["before"]
        is_real = (sign[0] == "-" and not sign[1].isspace()) or (is_whole and not hugs)
    if not is_real:
        note = "For a remainder, put brackets round what follows the %."
        yield _as_decimal(found)._replace(note=note if sign[0] == "-" else "")


def _as_decimal(found: re.Match[str], then: str = "") -> Fix:
    number = found["number"]
    written = f"{Decimal(number).scaleb(-2).normalize():f}" if number else " / 100"
    return Fix(found.start(), found.end("before") + 1, written + then, PERCENT)


def _grouping(code: CodeText, left: ast.expr) -> str:
    """Where a spreadsheet's ^ and Python's ** part company."""
    while isinstance(left, ast.BinOp) and not code.is_bracketed(left):
        if isinstance(left.op, ast.BitXor) and not (
            isinstance(left.right, ast.BinOp) and not code.is_bracketed(left.right)
        ):
            return "Mind the brackets: a**b**c is a**(b**c); a spreadsheet's a^b^c is (a**b)**c."
        left = left.right
    if isinstance(left, ast.UnaryOp) and not code.is_bracketed(left):
        return "Mind the brackets: -x**2 is -(x**2); a spreadsheet's -x^2 is (-x)**2."
    return ""


def _joined_tests(code: CodeText, node: ast.Compare, known: Operands) -> Iterator[Fix]:
    """`t > 1 & t < 5` compares t with `1 & t`. `flags & 4 == 4` means what it says."""
    for position, side in enumerate((node.left, *node.comparators)):
        is_between = 0 < position < len(node.comparators)
        waiting = [side]
        while waiting:
            match each := waiting.pop():
                case ast.BinOp(left, ast.BitAnd() | ast.BitOr() as operator, right):
                    if code.is_bracketed(each) or known.is_set(left) or known.is_set(right):
                        continue
                    is_uneven = any(
                        known.is_test(one) and not known.is_test(other, unknown=True)
                        for one, other in ((left, right), (right, left))
                    )
                    if is_between or is_uneven:
                        sign, word = ("&", "and") if type(operator) is ast.BitAnd else ("|", "or")
                        at = code.find(sign, left)
                        start = len(code.masked[:at].rstrip(" "))
                        end = len(code.masked) - len(code.masked[at + 1 :].lstrip(" "))
                        yield Fix(start, end, f" {word} ", JOINED)
                        waiting += [left, right]


def _zero_groups(code: CodeText) -> Iterator[Fix]:
    """Nobody writes 000 or 05 for a value of its own."""
    for found in _WITH_COMMAS.finditer(code.masked):
        if re.search(r",0\d", found[0]):
            yield _without_commas(found)


def _commas_among(code: CodeText, parts: list[ast.expr]) -> Iterator[re.Match[str]]:
    """The numbers that the commas between these parts cut in two."""
    commas = {code.end(each) for each in parts[:-1]}
    for found in _WITH_COMMAS.finditer(code.masked):
        if found.start() + found[0].index(",") in commas:
            yield found


def _split_argument(code: CodeText, arguments: list[ast.expr]) -> Iterator[Fix]:
    """`max(x, 1,500)`: the other commas have a space, or two plain numbers would be pointless."""
    is_spaced = any(" " in code.between(*pair) for pair in pairwise(arguments))
    numbers = sum(isinstance(each, ast.Constant) for each in arguments)
    for found in _commas_among(code, arguments):
        if is_spaced or (_THOUSANDS.fullmatch(found[0]) and 1 < numbers < len(arguments)):
            yield _without_commas(found, "For two values, put a space after the comma.")


def _is_one_number(code: CodeText, node: ast.Tuple, parent: ast.AST, tree: ast.Module) -> bool:
    """A tuple with no brackets, in a place where a number is wanted."""
    if not node.elts or code.start(node) != code.start(node.elts[0]):
        return False
    home = next(each for each in reversed(tree.body) if each.lineno <= node.lineno)
    match parent:
        case ast.Return() if isinstance(home, ast.FunctionDef):
            if home.returns:
                return bool(re.match(r"(float|int)\b", ast.unparse(home.returns)))
            return any(isinstance(each, ast.BinOp) for each in node.elts)
        case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
            scope = home if isinstance(home, ast.FunctionDef) else tree
            return any(name in _used_as_numbers(each) for each in ast.walk(scope))
    return False


def _used_as_numbers(node: ast.AST) -> list[str]:
    used: list[ast.expr] = []
    match node:
        case ast.BinOp(left, ast.Add(), right) if ast.Tuple in (type(left), type(right)):
            pass
        case ast.BinOp(left, _, right) | ast.Compare(
            left, [ast.Lt() | ast.LtE() | ast.Gt() | ast.GtE() | ast.Eq()], [right]
        ):
            used = [left, right]
        case ast.Call(ast.Name("min" | "max"), arguments) if len(arguments) > 1:
            used = arguments
        case ast.FunctionDef(returns=ast.Name("float" | "int"), body=[*_, ast.Return(value)]):
            used = [value] if value else []
    return [each.id for each in used if isinstance(each, ast.Name)]


def _without_commas(found: re.Match[str], note: str = "") -> Fix:
    mark = "_" if _THOUSANDS.fullmatch(found[0]) else "."
    return Fix(found.start(), found.end(), found[0].replace(",", mark), COMMA, note)


def _message(text: str, fixes: list[Fix]) -> str:
    at = text.rfind("\n", 0, fixes[0].start) + 1
    written = ""
    for fix in fixes:
        if fix.start >= at:
            written, at = written + text[at : fix.start] + fix.text, fix.end
    written += text[at:].partition("\n")[0]
    whys = list(dict.fromkeys(fix.why for fix in fixes))
    told = " Also, ".join(whys) + ("" if STRAY in whys else " Write:")
    notes = dict.fromkeys(fix.note for fix in fixes if fix.note)
    return "\n".join([told, f"    {written.strip()}", *(f"  {note}" for note in notes)])
