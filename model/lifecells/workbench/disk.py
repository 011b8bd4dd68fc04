"""Whether a model's files are still those that were opened."""

from pathlib import Path

from lifecells.files import file_hash
from lifecells.inputs.sheets import split_sheet
from lifecells.tables.reports import Reports


class Disk:
    def __init__(self, reports: Reports) -> None:
        self.project, self.model = reports.project, reports.cells.name
        files = [*reports.cells.formula_hashes(), *reports.cells.first_basis.files]
        self.files = [*files, reports.layout.file] if self.project else []
        sources = reports.cells.basis.policy_files.values()
        self.books = {e.label: split_sheet(Path(e.reference))[0] for e in sources if e.reference}
        self.opened = self._hashes()

    def changed(self) -> list[str]:
        """The files that were changed, added or deleted by someone else."""
        now = self._hashes()
        return sorted({file for file, _ in now.items() ^ self.opened.items()})

    def _hashes(self) -> dict[str, str]:
        if self.project is None:
            return {}
        files = {*self.files, *self.project.space_files(self.model)}
        hashes = {file: _hash(self.project.root / file) for file in files}
        return hashes | {label: _stamp(path) for label, path in self.books.items()}


def _stamp(path: Path) -> str:
    """A file of policies is too long to hash every few seconds."""
    try:
        found = path.stat()
    except OSError:
        return ""
    return f"{found.st_size} {found.st_mtime_ns}"


def _hash(path: Path) -> str:
    try:
        return file_hash(path)
    except OSError:
        return ""
