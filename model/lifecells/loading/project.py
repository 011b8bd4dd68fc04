"""A project: the folders `formulas/`, `spaces/`, `inputs/` and `outputs/`."""

import io
import tokenize
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from lifecells.errors import LifecellsError, counted, notices, suggestion
from lifecells.loading.folders import PartialProject, is_project, missing_from
from lifecells.loading.former_names import TABLE, FormerNames, read_former_names

_PACKAGE = Path(__file__).resolve().parents[1]
_LIBRARY = _PACKAGE / "library" if (_PACKAGE / "library").is_dir() else _PACKAGE.parents[1]


@dataclass(frozen=True)
class Project:
    root: Path
    read_only: bool = False
    unsaved: Mapping[str, str] = field(default_factory=dict)  # Text to use in place of a file's.
    passed_over: tuple[PartialProject, ...] = ()  # Nearer to the current folder than this one.
    told: set[str] = field(default_factory=set, compare=False)

    @property
    def title(self) -> str:
        is_library = self.read_only and self.root == library().root
        return "the bundled library" if is_library else f"the project {self.root}"

    def folder_notices(self) -> list[str]:
        """Which project is in use, wherever that or its contents may not be what was meant."""
        found = [
            f"Using {self.title}, and not the files in {each.root}. {each.why_not_a_project}"
            for each in self.passed_over
        ]
        # With no formulas/, a project is whole: it borrows the library's.
        if not all((self.root / each).is_dir() for each in ("inputs", "outputs")):
            found.append(f"Using {self.title}, which {missing_from(self.root)}.")
        return found

    def borrowing_notices(self, files: Iterable[str]) -> list[str]:
        borrowed = [each for each in files if self.is_borrowed(each)]
        others = f" and {counted(len(borrowed) - 1, 'other file')}" if borrowed[1:] else ""
        where = f", in {library().root}."
        return [f"Using the bundled library's {each}{others}{where}" for each in borrowed[:1]]

    def tell(self, messages: Iterable[str]) -> None:
        """Give each notice once, however many of the project's models are opened."""
        for message in messages:
            if message not in self.told:
                self.told.add(message)
                notices.warning(message)

    def models(self) -> list[str]:
        return sorted({path.parent.name for path in self.root.glob("spaces/*/*.py")})

    def require_model(self, name: str) -> None:
        for each in self.passed_over:
            if file := each.edited_file(name, self.root):
                raise LifecellsError(
                    f"{each.root / file}: would be ignored, so '{name}' is not opened from "
                    f"{self.title}. {each.why_not_a_project}"
                )
        if name not in (models := self.models()):
            hint = suggestion(name, models) or f" Its models are: {', '.join(models) or 'none'}."
            raise LifecellsError(f"{self.root}: there is no model '{name}'.{hint}")

    def space_files(self, model: str) -> list[str]:
        """A file whose name starts with an underscore is only there to be inherited."""
        paths = sorted((self.root / "spaces" / model).glob("*.py"))
        return [f"spaces/{model}/{path.name}" for path in paths if path.name[0] not in "_."]

    def formula_files(self) -> list[str]:
        """Its own general method, and the library's where it has no copy."""
        roots = self._roots("formulas")
        paths = (p.relative_to(root) for root in roots for p in root.glob("formulas/**/*.py"))
        return sorted({each.as_posix() for each in paths if each.name[0] not in "_."})

    def former_space_files(self, model: str) -> list[str]:
        gone = (each for each in self.former_names.gone if each.startswith(f"spaces/{model}/"))
        return [each for each in gone if Path(each).name[0] != "_" and self.is_gone(each)]

    @cached_property
    def former_names(self) -> FormerNames:
        """The library's table speaks of a project's spaces only if it was copied with them."""
        table = read_former_names(self.read(TABLE)) if self.locate(TABLE) else FormerNames()
        if (self.root / TABLE).is_file():
            return table
        return FormerNames({f: each for f, each in table.gone.items() if f.startswith("formulas/")})

    def is_gone(self, file: str) -> bool:
        return not self.locate(file) and file in self.former_names.gone

    def locate(self, file: str, exists: Callable[[Path], bool] = Path.is_file) -> Path | None:
        """Where a file is. General method that the project has no copy of is the library's."""
        return next((root / file for root in self._roots(file) if exists(root / file)), None)

    def _roots(self, file: str) -> tuple[Path, ...]:
        return (self.root, library().root) if file.split("/")[0] == "formulas" else (self.root,)

    def is_borrowed(self, file: str) -> bool:
        return self.locate(file) not in (None, self.root / file)

    def nearest_file(self, missing: str) -> str:
        """A sentence that names a file like this one, in whichever folder of the same top one."""
        folder = Path(missing).parent
        beside = (f"{folder.as_posix()}/{each.name}" for each in (self.root / folder).glob("*.py"))
        files = self.formula_files() if missing.startswith("formulas/") else list(beside)
        namesakes = sorted(each for each in files if Path(each).name == Path(missing).name)
        if namesakes:
            return f" Did you mean {namesakes[0]}?"
        return suggestion(Path(missing).stem, (Path(each).stem for each in files))

    def read(self, file: str) -> str:
        """The text of a formula file or a layout, whichever way an editor has saved it."""
        if file in self.unsaved:
            return self.unsaved[file]
        try:
            content = (self.locate(file) or self.root / file).read_bytes()
            return io.TextIOWrapper(io.BytesIO(content), text_encoding(content)).read()
        except OSError as error:
            raise LifecellsError(f"{file}: cannot be read ({error.strerror}).") from None
        except UnicodeError:
            raise LifecellsError(f"{file}: is not text. Save it as UTF-8.") from None


def text_encoding(content: bytes) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    try:
        encoding = tokenize.detect_encoding(io.BytesIO(content).readline)[0]
        content.decode(encoding)
    except (SyntaxError, UnicodeError):
        return "cp1252"
    return encoding


def library() -> Project:
    """The bundled project: inside an installed package, or around the package in a checkout."""
    return Project(_LIBRARY, read_only=True)


def find_project(folder: str | Path | None = None) -> Project:
    """The project in `folder`; else the one in or above the current folder; else the library."""
    if folder is not None:
        if not is_project(Path(folder)):
            lack = missing_from(Path(folder)) if Path(folder).is_dir() else "is not a folder"
            raise LifecellsError(
                f"{folder}: is not a lifecells project: it {lack}. "
                "Make one with: lifecells new FOLDER"
            )
        return _project_at(Path(folder).resolve())
    here = Path.cwd().resolve()
    nearer = list(takewhile(lambda each: not is_project(each), (here, *here.parents)))
    root = nearer[-1].parent if nearer else here
    found = _project_at(root) if is_project(root) else library()
    partial = (PartialProject(each) for each in nearer)
    return replace(
        found, passed_over=tuple(each for each in partial if each.is_begun(found.root, here))
    )


def _project_at(root: Path) -> Project:
    return Project(root, read_only=root.is_relative_to(_PACKAGE))
