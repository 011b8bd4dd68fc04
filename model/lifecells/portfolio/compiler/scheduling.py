"""Deciding when each cell is worked out.

A value is kept for as long as the columns that it depends on stay the same: so one that depends
on none is worked out once, and one that depends only on age and term, once for each such pair.
A recursion becomes a forward or a backward loop. Whatever is left is worked out on demand.
"""

import collections
import functools
from collections.abc import Hashable, Mapping

from lifecells.portfolio.compiler.specialising import ROOT, Key, Routine
from lifecells.portfolio.compiler.terms import (
    FALSE,
    TRUE,
    Kind,
    Term,
    after,
    choice,
    offset,
    parts,
    rewritten,
    substituted,
    term,
)

# Sizes of formula that are copied into their users, in operations.
TRIVIAL = 3
SMALL = 10
LARGE = 200  # numba slows down on larger functions.
_COSTLY = ("**", "finite", "numba", "fold", "solve", "look_up")
_FREE = ("constant", "variable", "input", "convert", "after", "require")
_CALL = 2


def schedule(routines: dict[Key, Routine], columns: Mapping[str, Kind]) -> list[Routine]:
    """The routines that are left, the root first."""
    repeating = frozenset(name for name, kind in columns.items() if kind is not Kind.REAL)
    routines = _merged(_reached(routines))
    for _ in range(2):  # The first round leaves more cells with one user.
        _Inliner(routines, _survey(routines, frozenset(columns)), repeating).run()
        routines = _reached(routines)
    for routine in list(routines.values()):
        _hoist(routine, routines, frozenset(columns), repeating)
    routines = _merged(routines)
    groups = _survey(routines, frozenset(columns))
    for group in dict.fromkeys(groups.values()):
        members = [each for each in routines.values() if each.key in group]
        for routine in (each for each in members if each.key in each.body.callees):
            _make_loop(routine, routines, group)
        for routine in members:
            if not any(each.loop for each in members):
                _make_loop(routine, routines, group)
    return list(routines.values())


def _calls(body: Term) -> list[Term]:
    return [each for each in parts(body) if each.operator == "call"]


def _reached(routines: dict[Key, Routine]) -> dict[Key, Routine]:
    order = [ROOT]
    for key in order:
        callees = dict.fromkeys(each.detail for each in _calls(routines[key].body))
        order += [each for each in callees if each not in order]
    return {key: routines[key] for key in order}


def _merged(routines: dict[Key, Routine]) -> dict[Key, Routine]:
    """Spaces that inherit one formula often get the very same routine. One copy will do."""
    twin = dict.fromkeys(routines, ROOT)

    def outline(routine: Routine) -> Hashable:
        inside = dict.fromkeys([*routine.parameters, *parts(routine.body)])
        place = {each: at for at, each in enumerate(inside)}

        def detail(part: Term) -> Hashable:
            if part.operator == "call":
                return twin[part.detail]
            return None if part.operator == "variable" else repr(part.detail)

        listed = [(p.operator, p.kind, detail(p), *map(place.get, p.operands)) for p in inside]
        return len(routine.parameters), place[routine.body], *listed

    # All are taken to be alike, and are parted until those left together call only twins.
    while True:
        firsts: dict[Hashable, Key] = {}
        parted = {key: firsts.setdefault(outline(each), key) for key, each in routines.items()}
        if parted == twin:
            break
        twin = parted

    def redirected(part: Term) -> Term | None:
        if part.operator != "call":
            return None
        arguments = (rewritten(each, redirected) for each in part.operands)
        return term("call", part.kind, *arguments, detail=twin[part.detail])

    for routine in routines.values():
        routine.body = rewritten(routine.body, redirected)
    return _reached(routines)


def _inputs(body: Term) -> frozenset[str]:
    return frozenset(each.detail for each in parts(body) if each.operator == "input")


def _survey(routines: dict[Key, Routine], columns: frozenset[str]) -> dict[Key, frozenset[Key]]:
    """Note what each routine depends on, and give those with which it is in a recursion."""
    reach: dict[Key, set[Key]] = {}
    for key, routine in routines.items():
        reach[key], pending = set(), set(routine.body.callees)
        while pending:
            reach[key].add(each := pending.pop())
            pending |= routines[each].body.callees - reach[key]
    own = {key: _inputs(routine.body) & columns for key, routine in routines.items()}
    for key, routine in routines.items():
        routine.columns = own[key].union(*(own[each] for each in reach[key]))
        routine.is_recursive = key in reach[key]
    return {key: frozenset(each for each in reach[key] if key in reach[each]) for key in routines}


class _Inliner:
    """Copying a small formula into its user saves keeping and fetching its value."""

    def __init__(
        self,
        routines: dict[Key, Routine],
        groups: dict[Key, frozenset[Key]],
        repeating: frozenset[str],
    ) -> None:
        self.routines = routines
        self.repeating = repeating
        calls = [(each, call) for each in routines.values() for call in _calls(each.body)]
        self.uses = collections.Counter(call.detail for _, call in calls)
        # A recursion is cut where it steps, and there values must be kept.
        self.kept = {
            call.detail
            for user, call in calls
            if call.detail in groups[user.key]
            and (call.operands != user.parameters or call.detail == user.key)
        }
        self.room = {key: LARGE - len(list(parts(each.body))) for key, each in routines.items()}
        self.begun: set[Key] = set()
        self.done: set[Key] = set()

    def run(self) -> None:
        for key in self.routines:
            self._expand(key)

    def _expand(self, key: Key) -> None:
        if key in self.begun:
            return
        self.begun.add(key)
        user = self.routines[key]

        def inline(call: Term) -> Term | None:
            if call.operator != "call" or call.detail in self.kept:
                return None
            self._expand(call.detail)
            used = self.routines[call.detail]
            if call.detail not in self.done or not self._is_worth_copying(used, user, call):
                return None
            arguments = [rewritten(each, inline) for each in call.operands]
            body = substituted(used.body, dict(zip(used.parameters, arguments, strict=True)))
            return functools.reduce(lambda rest, first: after(first, rest), arguments, body)

        user.body = rewritten(user.body, inline)
        self.done.add(key)

    def _is_worth_copying(self, used: Routine, user: Routine, call: Term) -> bool:
        operators = [each.operator for each in parts(used.body) if each.operator not in _FREE]
        size = len(operators) + (_CALL - 1) * operators.count("call")
        is_costly = any(each in _COSTLY for each in operators)
        is_shared = used.columns != user.columns and used.columns <= self.repeating
        if used.body.kind is not call.kind:
            return False
        if self.uses[used.key] == 1 and not is_shared and _is_called_once_each(call, user):
            self.room[user.key] -= size
            return self.room[user.key] > 0
        is_repeated = is_shared or not used.parameters
        return not is_costly and size <= (TRIVIAL if is_repeated else SMALL)


def _is_called_once_each(call: Term, user: Routine) -> bool:
    """Whether the user never repeats the call's arguments, so that its value need not be kept."""
    inside = list(parts(user.body))
    loops = [
        each
        for each in inside
        if each.operator in ("each", "solve") and call.detail in each.callees
    ]
    varying = {*user.parameters, *(each.operands[0] for each in loops)}
    return varying <= {offset(each)[0] for each in call.operands}


def _hoist(
    user: Routine, routines: dict[Key, Routine], columns: frozenset[str], repeating: frozenset[str]
) -> None:
    """A costly part that many policies share, such as `(1 + i) ** t`, becomes a routine."""

    def hoisted(part: Term) -> Term | None:
        inside = list(parts(part))
        if not any(each.operator in _COSTLY for each in inside):
            return part
        needs = (_inputs(part) & columns).union(*(routines[each].columns for each in part.callees))
        free = [each for each in inside if each in part.variables]
        if (
            needs < user.columns
            and needs <= repeating
            and part.kind in (Kind.WHOLE, Kind.REAL)
            and len(free) <= 2
            and all(each.kind is Kind.WHOLE for each in free)
            and not _is_stream(part)
            and part.operator != "look_up"
        ):
            key = Key(user.key.space, f"{user.key.cell}_part", (part,))
            routines.setdefault(key, Routine(key, tuple(free), part, needs))
            return term("call", part.kind, *free, detail=key)
        return None

    user.body = rewritten(user.body, hoisted)


def _is_stream(part: Term) -> bool:
    while part.operator in ("choice", "after"):
        part = part.operands[-1]
    return part.operator in ("give", "series", "each")


def _make_loop(routine: Routine, routines: dict[Key, Routine], group: frozenset[Key]) -> None:
    for stepping in reversed(routine.parameters):
        for direction in (1, -1) if stepping.kind is Kind.WHOLE and not routine.loop else ():
            previous = [(each, -direction * (each is stepping)) for each in routine.parameters]
            needed = _reads(routine, previous, routines, group)
            if needed is not FALSE:
                routine.loop = stepping, direction, needed
                break


def _reads(
    routine: Routine,
    arguments: list[tuple[Term, int]],
    routines: dict[Key, Routine],
    group: frozenset[Key],
) -> Term:
    """A test that holds only where the routine is sure to call itself with these arguments.

    So the loop works out no value that modelx would not, and meets no fault that it would not.
    """
    following = {routine.key}

    @functools.cache
    def sure(part: Term) -> Term:
        if part.operator in ("fold", "solve") or not part.callees & group:
            return FALSE
        if part.operator == "choice":
            test, then, otherwise = part.operands
            return sure(test) if test.callees & group else choice(test, sure(then), sure(otherwise))
        tests = list(map(sure, part.operands))
        if part.operator == "call" and part.detail in group:
            steps = list(map(offset, part.operands))
            if part.detail == routine.key and steps == arguments:
                return TRUE
            is_near = all(base.is_leaf and abs(shift) <= 1 for base, shift in steps)
            if is_near and part.detail not in following:
                used = routines[part.detail]
                following.add(part.detail)
                values = dict(zip(used.parameters, part.operands, strict=True))
                tests.append(sure(substituted(used.body, values)))
                following.remove(part.detail)
        tests = list(dict.fromkeys(tests))
        if TRUE in tests:
            return TRUE
        return functools.reduce(lambda rest, test: choice(test, TRUE, rest), tests, FALSE)

    return sure(routine.body)
