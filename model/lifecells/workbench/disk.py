"""Whether a model's files are still those that were opened."""

from pathlib import Path

from lifecells.files import file_hash
from lifecells.tables.reports import Reports


class Disk:
    def __init__(self, reports: Reports) -> None:
        self.project, self.model = reports.project, reports.cells.name
        files = [*reports.cells.formula_hashes(), *reports.cells.first_basis.files]
        self.files = [*files, reports.layout.file] if self.project else []
        self.opened = self._hashes()

    def changed(self) -> list[str]:
        """The files that were changed, added or deleted by someone else."""
        now = self._hashes()
        return sorted({file for file, _ in now.items() ^ self.opened.items()})

    def _hashes(self) -> dict[str, str]:
        if self.project is None:
            return {}
        files = {*self.files, *self.project.space_files(self.model)}
        return {file: _hash(self.project.root / file) for file in files}


def _hash(path: Path) -> str:
    try:
        return file_hash(path)
    except OSError:
        return ""
