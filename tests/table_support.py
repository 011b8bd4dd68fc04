"""Reading one table into one input, without a model around it."""

from pathlib import Path

from lifecells import Input
from lifecells.inputs.basis import Basis
from lifecells.inputs.changes import parse_setting


def rate(kind, by, **options):
    return Input(
        "A table",
        unit="rate",
        by=by,
        low=-1 if kind == "improvement" else 0,
        high=1,
        kind=kind,
        **options,
    )


MORTALITY = rate("mortality", "age")
SELECT = rate("mortality", ("entry_age", "policy_year"), optional=True)
LAPSES = rate("lapse", "policy_year")
IMPROVEMENT = rate("improvement", ("age", "year"))


def basis_after(declared, *settings, **others):
    inputs = {"table": declared, **others}
    empty = Basis(inputs, {name: {} for name in inputs}, {}, Path.cwd())
    return empty.changed(map(parse_setting, settings))


def values_of(basis, name="table"):
    return {
        key if len(key) > 1 else key[0]: each.value for key, each in basis.entries[name].items()
    }


def table(declared, reference):
    return values_of(basis_after(declared, f"table={reference}"))
