"""Totals over policy files, found in formulas and made into cells of their own.

`sum(p.vif() for p in book() if p.product() == product)` in the cell `value` becomes a call of
`value__total(product)`. Beside that stands `value__each(product)`, one policy's share, in which `p`
is the policy's space. Whatever does not depend on the policy is an argument of both.
"""

import ast
import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from lifecells.errors import Faults, LifecellsError, suggestion
from lifecells.loading.modules import (
    DeclaredInput,
    DeclaredParameter,
    DeclaredSpace,
    Formula,
    Located,
)

SUM, DISTINCT, BAD_ROWS = "sum", "distinct", "bad_rows"
_KINDS = {"int": int, "bool": int, "float": float, "str": str}
Members = Mapping[str, Located]


@dataclass(frozen=True)
class Share(Formula):
    """What one policy adds to a total."""

    kinds: tuple[type | None, ...]  # Of its arguments, where the formulas say.
    fixed: tuple[bool, ...]  # Those that pick a group of changes, which the compiler must know.


@dataclass(frozen=True)
class Total(Formula):
    """Its source is for reading, and its tree names what it rests on. Neither is evaluated."""

    method: str
    files: tuple[str, ...]
    share: str  # The cell of one policy's share or, for DISTINCT, the input.
    cell: str  # In which it was written,
    written: str  # as this dump of its expression,
    call: ast.expr = field(compare=False, repr=False)  # for which this stands.


def totals_in(members: Members, spaces: Mapping[str, Members]) -> dict[str, Located]:
    """The members that a space gains from its totals."""
    found: dict[str, Located] = {}
    faults = Faults()
    files = {name for name, each in members.items() if _policies(each)}
    for name, cell in members.items() if files else ():
        if isinstance(cell, Formula) and name == cell.name and any(e in cell.source for e in files):
            with faults.at():
                _Finder(cell, members, spaces, found).visit(cell.tree)
    faults.raise_any()
    return found


def _policies(member: Located | None) -> str:
    return member.declared.policies if isinstance(member, DeclaredInput) else ""


class _Finder(ast.NodeVisitor):
    def __init__(
        self,
        cell: Formula,
        members: Members,
        spaces: Mapping[str, Members],
        found: dict[str, Located],
    ) -> None:
        self.cell, self.members, self.spaces, self.found = cell, members, spaces, found
        self.count = 0
        self.local = {*cell.parameters, *_bound(cell.tree)}

    def visit_Name(self, name: ast.Name) -> None:
        if name.id not in self.local and _policies(self.members.get(name.id)):
            raise self._fault(
                name,
                f"'{name.id}' is a file of policies, which a formula can only add up, "
                f"as in sum(p.vif() for p in {name.id}() if p.product() == 'term').",
            )

    def visit_Call(self, call: ast.Call) -> None:
        match call:
            case ast.Call(ast.Name("sum"), [ast.GeneratorExp() | ast.ListComp() as over], []) if (
                files := self._files(over.generators[0].iter)
            ):
                self._sum(call, over, files)
            case ast.Call(ast.Name("sorted"), [ast.SetComp(value, [loop])], []) if (
                files := self._files(loop.iter)
            ):
                self._add(call, DISTINCT, files, self._column(value, loop, files), {})
            case ast.Call(ast.Attribute(file, "bad_rows"), [], []) if files := self._files(file):
                self._add(call, BAD_ROWS, files, "", {})
            case _:
                self.generic_visit(call)

    def _files(self, tree: ast.expr) -> list[DeclaredInput]:
        """One file, or several joined by +."""
        match tree:
            case ast.Call(ast.Name(name), [], []) if name not in self.local:
                member = self.members.get(name)
                return [member] if isinstance(member, DeclaredInput) and _policies(member) else []
            case ast.BinOp(left, ast.Add(), right):
                first, second = self._files(left), self._files(right)
                if first and second and _policies(first[0]) != _policies(second[0]):
                    raise self._fault(tree, "these files are of different spaces. Sum each alone.")
                return first + second if first and second else []
        return []

    def _space(self, file: DeclaredInput) -> str:
        name = file.declared.policies
        if name not in self.spaces:
            hint = suggestion(name, self.spaces)
            raise LifecellsError(f"{file.place}: the model has no space '{name}'.{hint}")
        if not isinstance(self.members.get(name), DeclaredSpace | None):
            raise LifecellsError(f"{self.members[name].place}: '{name}' is the policies' space.")
        if name not in self.members:
            self.found[name] = DeclaredSpace(name, file.file, file.line, is_hidden=True)
        return name

    def _column(self, value: ast.expr, loop: ast.comprehension, files: list[DeclaredInput]) -> str:
        match value:
            case ast.Call(ast.Attribute(owner, name), [], []) if not loop.ifs:
                member = self.spaces[self._space(files[0])].get(name)
                is_policy = ast.unparse(owner) == ast.unparse(loop.target)
                if is_policy and isinstance(member, DeclaredInput) and not member.declared.by:
                    return member.name
        example = f"sorted({{p.product() for p in {files[0].name}()}})"
        raise self._fault(value, f"only an input's values can be listed, as in {example}.")

    def _sum(
        self, call: ast.Call, over: ast.GeneratorExp | ast.ListComp, files: list[DeclaredInput]
    ) -> None:
        first, *inner = over.generators
        if not isinstance(first.target, ast.Name):
            raise self._fault(call, f"give each policy one name: for p in {files[0].name}().")
        body = over.elt
        if inner:
            body = ast.Call(ast.Name("sum"), [ast.GeneratorExp(body, inner)], [])
        for test in reversed(first.ifs):
            body = ast.IfExp(test, body, ast.Constant(0))
        split = _Splitter(self, first.target.id, self._space(files[0]), set(_bound(over)))
        body = split.visit(copy.deepcopy(body))
        self.visit(body)  # A file that is still there would be summed once for each policy.
        for each in split.arguments.values():
            self.visit(each)
        name = self._name("each")
        source = f"def {name}({', '.join(split.arguments)}): return {ast.unparse(body)}"
        tree = _tree(
            source, call, "What one policy adds to the total, before any count weights it."
        )
        kinds = tuple(map(self._kind, split.arguments.values()))
        fixed = tuple(each in split.fixed for each in split.arguments)
        self.found[name] = Share(
            name, *self._where(call), source, tree, kinds, fixed, is_hidden=True
        )
        self._add(call, SUM, files, name, split.arguments)

    def _add(
        self,
        call: ast.Call,
        method: str,
        files: list[DeclaredInput],
        share: str,
        arguments: dict[str, ast.expr],
    ) -> None:
        name, listed, space = self._name("total"), ", ".join(arguments), self._space(files[0])
        names = tuple(each.name for each in files)
        rests_on = [f"{each}()" for each in self.members if self.members[each].name in names]
        rests_on += [f"{share}({listed})"] * (method == SUM)
        rests_on += [f"{space}.{share}()"] * (method == DISTINCT)
        heading = f"def {name}({listed}): return "
        about = f"Worked out from the policies of {' and '.join(names)}."
        tree = _tree(f"{heading}[{', '.join(rests_on)}]", call, about)
        standing = ast.Call(ast.Name(name), list(arguments.values()), [])
        formula = name, *self._where(call), heading + ast.unparse(call), tree
        site = self.cell.name, ast.dump(call), standing
        self.found[name] = Total(*formula, method, names, share, *site, is_hidden=True)
        self.count += 1

    def _kind(self, argument: ast.expr) -> type | None:
        notes = {each.arg: each.annotation for each in self.cell.tree.args.args}
        match argument:
            case ast.Name(name) if note := notes.get(name):
                return _KINDS.get(ast.unparse(note))
            case ast.Name(name) if name in self.local:
                values = (value for each, value in _assignments(self.cell.tree) if each == name)
                value = next(values, None)
                return self._kind(value) if isinstance(value, ast.Call) else None
            case ast.Call(ast.Name(name)) | ast.Name(name):
                match self.members.get(name):
                    case Formula(tree=ast.FunctionDef(returns=ast.Name(kind))):
                        return _KINDS.get(kind)
                    case DeclaredParameter(example=example):
                        return _KINDS.get(type(example).__name__)
                    case DeclaredInput(declared=given):
                        is_word = given.text or given.choices
                        return str if is_word else int if given.whole or given.switch else float
        return None

    def _name(self, role: str) -> str:
        return f"{self.cell.name}__{role}" + (f"_{self.count + 1}" if self.count else "")

    def _where(self, tree: ast.expr) -> tuple[str, int]:
        return self.cell.written_in, tree.lineno

    def _fault(self, tree: ast.expr, cause: str) -> LifecellsError:
        return LifecellsError(f"{self.cell.written_in}, line {tree.lineno}: {cause}")


class _Splitter(ast.NodeTransformer):
    """Puts the space in place of the policy, and names in place of what is the same for all."""

    def __init__(self, finder: _Finder, policy: str, space: str, inner: set[str]) -> None:
        self.members, self.local = finder.members, finder.local
        self.policy, self.space, self.inner = policy, space, inner
        self.arguments: dict[str, ast.expr] = {}
        self.fixed: set[str] = set()
        self.is_in_changes = False

    def visit(self, node: ast.AST) -> ast.expr:
        if isinstance(node, ast.Name) and node.id == self.policy:
            return ast.copy_location(ast.Name(self.space, ast.Load()), node)
        if isinstance(node, ast.expr) and self._is_argument(node):
            return ast.copy_location(ast.Name(self._argument(node), ast.Load()), node)
        outer = self.is_in_changes
        self.is_in_changes |= self._is_changes(node)
        if isinstance(node, ast.Attribute) and not self._names(node) & self.inner:
            self._visit_space(node.value)
        else:
            self.generic_visit(node)
        self.is_in_changes = outer
        return node  # type: ignore[return-value]

    def _visit_space(self, space: ast.expr) -> None:
        """A space is no argument, though its parameters are."""
        if isinstance(space, ast.Subscript | ast.Call):
            self.generic_visit(space)

    def _is_changes(self, node: ast.AST) -> bool:
        call = node.value if isinstance(node, ast.Subscript) else node
        member = self.members.get(ast.unparse(call.func)) if isinstance(call, ast.Call) else None
        return isinstance(member, DeclaredInput) and member.declared.changes

    def _is_argument(self, node: ast.expr) -> bool:
        if self._names(node) & self.inner or not self._names(node):
            return False
        match node:
            case ast.Name(name):
                return name in self.local or isinstance(self.members.get(name), DeclaredParameter)
            case ast.Call(ast.Name("range") | ast.Attribute(_, "given")):
                return False
            case ast.Call():
                has_changes = any(map(self._is_changes, ast.walk(node)))
                return not (has_changes or any(map(self._stays, _uncalled(node))))
        return False

    def _stays(self, name: ast.Name) -> bool:
        """A table, as in `given(mortality=1.1 * mortality)`."""
        return name.id not in self.local and isinstance(self.members.get(name.id), DeclaredInput)

    def _argument(self, node: ast.expr) -> str:
        same = [name for name, each in self.arguments.items() if ast.dump(each) == ast.dump(node)]
        is_local = isinstance(node, ast.Name) and node.id in self.local
        own = ast.unparse(node) if is_local else f"value__{len(self.arguments) + 1}"
        name = same[0] if same else own
        self.arguments[name] = node
        self.fixed |= {name} if self.is_in_changes else set()
        return name

    def _names(self, node: ast.AST) -> set[str]:
        """Those that it does not bind for itself."""
        names = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
        return names if isinstance(node, ast.Name) else names - set(_bound(node))


def _bound(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(getattr(node, "ctx", None), ast.Store):
            yield node.id
        elif isinstance(node, ast.arg):
            yield node.arg


def _assignments(tree: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Tuple(names)], ast.Tuple(values)):
                yield from zip(map(ast.unparse, names), values, strict=False)
            case ast.Assign([ast.Name(name)], value):
                yield name, value


def _uncalled(tree: ast.expr) -> list[ast.Name]:
    called = {id(each.func) for each in ast.walk(tree) if isinstance(each, ast.Call)}
    return [e for e in ast.walk(tree) if isinstance(e, ast.Name) and id(e) not in called]


def _tree(source: str, site: ast.expr, description: str) -> ast.FunctionDef:
    function = ast.increment_lineno(ast.parse(source), site.lineno - 1).body[0]
    assert isinstance(function, ast.FunctionDef)
    function.body.insert(0, ast.Expr(ast.Constant(description)))
    return function


class WithTotalsCalled(ast.NodeTransformer):
    def __init__(self, totals: list[Total]) -> None:
        self.calls = {each.written: each.call for each in totals}

    def visit_Call(self, call: ast.Call) -> ast.AST:
        return self.generic_visit(copy.deepcopy(self.calls.get(ast.dump(call), call)))
