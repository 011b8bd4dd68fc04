"""A project's folders, and folders that hold only part of a project."""

import os
from dataclasses import dataclass
from pathlib import Path

FOLDERS = ("formulas", "spaces", "inputs", "outputs")
_OWN_FILES = {"formulas": ("**/*.py",), "inputs": ("*/*",), "outputs": ("*.toml", "expected/*.csv")}


def is_project(folder: Path) -> bool:
    return _is_dir(folder / "spaces") and any(_is_dir(folder / each) for each in FOLDERS[::2])


def missing_from(folder: Path) -> str:
    """As in "has no inputs/ or outputs/"."""
    missing = [each for each in FOLDERS if not _is_dir(folder / each)]
    names = [f"{each}/" for each in missing]
    listed = " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    misspelt = [f"{near.name}/ to {each}/" for each in missing if (near := _near(folder, each))]
    return f"has no {listed}" + (f" (rename {', '.join(misspelt)})" if misspelt else "")


@dataclass(frozen=True)
class PartialProject:
    """A folder that is not a project, though its owner may think so."""

    root: Path

    @property
    def why_not_a_project(self) -> str:
        return (
            f"That folder is not a project: it {missing_from(self.root)}. "
            "Add what is missing (lifecells new DIR makes a whole project), or use --project."
        )

    def is_begun(self, in_use: Path, here: Path) -> bool:
        """It has spaces, or files like those in use. Any folder may have an inputs/ of its own."""
        spaces = _near(self.root, "spaces")
        is_at_hand = self.root == here and _is_dir(self.root / "spaces")
        if is_at_hand or (spaces and any(any(spaces.glob(each)) for each in ("*.py", "*/*.py"))):
            return True
        return any(  # An older formulas/ has the same files, but no folders.
            os.path.exists(folder / path.relative_to(in_use / name))  # noqa: PTH110
            or (name == "formulas" and os.path.exists(folder / path.name))  # noqa: PTH110
            for name, patterns in _OWN_FILES.items()
            if (folder := _near(self.root, name))
            for pattern in patterns
            for path in (in_use / name).glob(pattern)
        )

    def edited_file(self, model: str, in_use: Path) -> Path | None:
        """One of the model's spaces that the project in use lacks, or has in other words."""
        spaces = _near(self.root, "spaces")
        for path in sorted((spaces / model).glob("*.py")) if spaces else ():
            twin = in_use / "spaces" / model / path.name
            if not twin.is_file() or _lines(twin) != _lines(path):
                return path.relative_to(self.root)
        return None


def _near(folder: Path, name: str) -> Path | None:
    """The subfolder of this name, or of a near miss."""
    spellings = [name, name.title(), name.upper(), name[:-1], name[:-1].title()]
    return next((folder / each for each in spellings if _is_dir(folder / each)), None)


def _is_dir(path: Path) -> bool:
    """Unlike Path.is_dir, false for one that we may not look into."""
    return os.path.isdir(path)  # noqa: PTH112


def _lines(path: Path) -> list[bytes]:
    return path.read_bytes().splitlines()
