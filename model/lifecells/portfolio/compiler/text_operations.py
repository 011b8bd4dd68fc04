"""Joining and ordering text. Compiled code knows a text only by its number, so each such
operation is a table, made beforehand from all the words that the model holds."""

import itertools
from collections.abc import Collection
from typing import NamedTuple

from lifecells.inputs.values import Key, Value
from lifecells.portfolio.compiler.terms import Kind, Term, constant, term
from lifecells.translation.reading import Untranslatable


class TextOperation(NamedTuple):
    """The pieces to join, with None for each that varies. With no pieces, a word's rank."""

    pieces: tuple[str | None, ...] = ()

    def table(self, words: Collection[str]) -> dict[Key, Value]:
        if not self.pieces:
            return {(word,): rank for rank, word in enumerate(sorted(words))}
        found: dict[Key, Value] = {}
        for key in itertools.product(words, repeat=self.pieces.count(None)):
            given = iter(key)
            found[key] = "".join(next(given) if each is None else each for each in self.pieces)
        return found


def rank(text: Term, where: str) -> Term:
    return term("look_up", Kind.WHOLE, text, detail=(TextOperation(), where))


def joined(left: Term, right: Term, where: str) -> Term:
    pieces: list[str | None] = []
    varying: list[Term] = []
    for each in (left, right):
        if each.operator == "constant":
            pieces.append(each.detail)
        elif each.operator == "look_up" and isinstance(each.detail[0], TextOperation):
            pieces += each.detail[0].pieces
            varying += each.operands
        else:
            pieces.append(None)
            varying.append(each)
    if len(varying) > 2:
        raise Untranslatable("text joined from more than two parts that vary")
    if not varying:
        return constant(left.detail + right.detail)
    return term("look_up", Kind.TEXT, *varying, detail=(TextOperation(tuple(pieces)), where))
