"""Seeded random formulas over the whole vocabulary, and the model and inputs that they run on.

A form's slots are E for an exact number, T for a test, S for any number, and Q for a sequence.
Exact numbers are made of eighths, which all three evaluators hold exactly, so ties are common and
only they and sums of `tenth` decide a test or a rounding.
Any number may be nil or not a number, or may fail.
"""

import random
import re

HEAD = """
from lifecells import Space
a = Input("a")
b = Input("b")
n = Input("n", whole=True)
tenth = Input("tenth")
word = Input("word", choices=("up", "down"))
x = Input("x", by="t")
Other = Space()
def series(t):
    return a() if t <= 0 else series(t - 1) / 2 + x(t)
def rate():
    return irr((-1, a(), 0.5 * a()))
def missing():
    return b() + 0 * rate()
def figure():
    return "never" if b() < 0 else missing()
def times():
    return range(1, 4)
def pair():
    return a(), missing()
def entry(table, t):
    return table(t)
def checked(t):
    if a() == 3:
        raise ValueError("three")
    return x(t)
"""
OTHER = """
from lifecells import Input, Parameter
k = Parameter("k", example=1)
b = Input("b")
def shifted(t):
    return b() + k * t
"""
TABLE = {"x": "t,x\n" + "".join(f"{t},{t * 0.75 - 1.5}\n" for t in range(6))}
INPUTS = {"a": 1.25, "b": -0.5, "n": 2, "tenth": 0.125, "word": "up"}

LEAVES = [
    *("a()", "b()", "n()", "t", "x(t)", "x(n())", "series(t)", "0", "1", "2", "-1.5", "0.0"),
    *("missing()", "missing()", "pair()[1]", "Other[2].shifted(t)", "checked(t)", "len(times())"),
]
FORMS = {
    "E": [
        *("(E + E)", "(E - E)", "(E * E)", "(E / 4)", "(-E)", "(+E)", "(E // E)", "(E % E)"),
        *("E ** 2", "E ** n()", "E ** 0", "1 ** E", "abs(E)", "int(E)", "float(E)", "round(E)"),
        *("round(E, 0)", "min(E, E)", "max(E, E)", "min(E, E, E)", "max(E, E, 1)", "(T)"),
        *("(E if T else E)", "(E and E)", "(E or E)", "(+E, +E, +E)[n() % 3]", "len(Q)"),
        *("sum(Q)", "sum(Q, E)", "min(Q)", "max(Q)", "percentile(Q, 0.25)"),
        *("sum(E for t in keys(x) if T)", "max(E for t in range(3) if T)"),
        *("min((E for t in times() if T), default=E)", "len([t for t in times() if T])"),
        *("sum(x(t) ** t for t in keys(x))", "sum(x(t) ** n() * a() for t in range(4))"),
        *("sum(x(t) ** 0 for t in times())", "sum(a() ** t * series(t) for t in range(4))"),
        *("irr_count((-1, E, 0))", "int(sum(tenth() for t in range(10)))"),
        *("floor(E)", "ceil(E)", "stepped(x, E)", "interpolated(x, E)", "entry(x, t)"),
    ],
    "T": [
        *("E < E", "E <= E", "E > E", "E >= E", "E == E", "E != E", "E <= E < E", "E"),
        *("not (T)", "((T) and (T))", "((T) or (T))", "E in (0, 1, n())", "E not in Q"),
        *("missing() in pair()", "E in range(3)", "word() == 'up'", "figure() == 'never'"),
        *("figure() != E", "any(T for t in range(3))", "all(T for t in times())"),
        *("any(Q)", "all(Q)", "rate() > 0.3", "max(0, rate()) >= 0", "min(rate(), 9) < 10"),
        *("sum(tenth() for t in range(10)) >= 1", "sum(tenth() for t in range(24)) <= 3"),
        "sum((tenth() for t in range(8)), 0.2) == 1",
    ],
    "S": [
        *("(S + S)", "(S - S)", "S * S", "(S) / E", "-(S)", "2 ** -abs(S)", "exp(-abs(S))"),
        *("log(E)", "sqrt(E)", "min(S, S)", "max(S, S)", "(S if T else S)", "round(E, n() - 1)"),
        *("sum(S for t in range(4))", "sum(x(t) / (3.5 + a()) ** t for t in times())"),
        *("percentile((S for t in range(4)), 0.4)", "irr((-1, abs(E) + 0.5, 0))", "E", "E"),
    ],
    "Q": [
        *("(E, E)", "[E, E, E]", "pair()", "times()", "keys(x)", "list(E for t in times())"),
        *("[E for t in range(5, 1, -1)]", "[x(t) * E for t in times()]"),
    ],
}


def formulas(seed, count):
    """Cells f0(t), f1(t) and so on. Forms are dealt from packs, so that none is left out."""
    draw = random.Random(seed)
    packs = {kind: [] for kind in FORMS}

    def filled(form, depth):
        return re.sub(r"\b[ETSQ]\b", lambda slot: part(slot[0], depth), form)

    def part(kind, depth):
        if kind in "ES" and (depth <= 0 or draw.random() < 0.2):
            leaf = draw.choice(LEAVES)
            return f"({leaf})" if leaf[0] == "-" else leaf
        packs[kind] = packs[kind] or draw.sample(FORMS[kind], len(FORMS[kind]))
        text = filled(packs[kind].pop(), depth - 1)
        return f"({text})" if "**" in text else text

    bodies = [
        "    return S\n",
        "    return E\n",
        "    return 100 if T else E\n",
        "    local = E\n    if T:\n        return local + E\n    return S - local\n",
        "    if E > 2:\n        raise ValueError('too large')\n    return S\n",
    ]
    return [f"def f{at}(t):\n{filled(bodies[at % len(bodies)], 2)}" for at in range(count)]


def input_sets(seed, count):
    """The rate of return is missing wherever `a` is not above nil."""
    draw = random.Random(seed)
    found = [INPUTS, INPUTS | {"a": 0.0, "b": 0.0, "n": 0}, INPUTS | {"a": -1.0, "b": 1.0, "n": 1}]
    found.append(INPUTS | {"tenth": 0.1})
    while len(found) < count:
        a, b = (draw.choice([draw.randint(-24, 24) / 8, draw.randint(-1, 3) * 1.0]) for _ in "ab")
        others = {"tenth": draw.choice([0.1, 0.1, 0.125]), "word": draw.choice(["up", "down"])}
        found.append({"a": a, "b": draw.choice([a, b, b]), "n": draw.randint(0, 4), **others})
    return found
