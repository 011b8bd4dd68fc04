"""The record of a run: enough to say later exactly what was run, and on what."""

import datetime
import hashlib
from typing import Any

from lifecells.files import file_hash
from lifecells.inputs.values import entry_name
from lifecells.loading.cells import Cells
from lifecells.loading.project_cells import ProjectCells
from lifecells.portfolio.policies.file import PolicyFile
from lifecells.tables.layout import Layout
from lifecells.version import __version__


def record_of(cells: Cells, layout: Layout, facts: dict[str, Any]) -> dict[str, Any]:
    basis, formulas = cells.basis, cells.formula_hashes()
    if isinstance(cells, ProjectCells) and (cells.project.root / layout.file).exists():
        formulas[layout.file] = _hash(cells.project.read(layout.file))
    values = [
        (name, key, entry.value)
        for name, entries in sorted(basis.entries.items())
        for key, entry in entries.items()
    ]
    changed = basis.typed_differences(cells.first_basis)
    return {
        "model": cells.name,
        "title": layout.title,
        "lifecells": __version__,
        "time": datetime.datetime.now().astimezone().isoformat(timespec="seconds"),
        **facts,
        "formulas_hash": _hash(repr(sorted(formulas.items()))),
        "inputs_hash": _hash(repr(values)),
        "changed_inputs": {entry_name(name, key): now for name, key, _, now in changed},
        "formula_files": formulas,
        "input_files": dict(basis.files),
    }


def facts_of(file: PolicyFile, facts: dict[str, Any]) -> dict[str, Any]:
    orders = {name: each.order for name, each in file.dates.items() if each.order}
    return {
        "policy_file": str(file.path),
        "policy_file_hash": file_hash(file.path),
        **facts,
        **counting(file),
        "columns": {each.id: each.name for each in file.columns},
        "headings": file.mapped,
        "codes": {
            f"{name}:{code}": value
            for name, codes in file.codes.items()
            for code, value in codes.items()
        },
        **({"date_orders": orders} if orders else {}),
    }


def counting(file: PolicyFile) -> dict[str, str]:
    if file.count is None:
        return {"weighting": "none: a row is one policy"}
    how = (
        "totals multiplied by the count" if file.is_weighted else "none: the model reads the count"
    )
    return {"weighting": how, "count_column": file.count.heading}


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
