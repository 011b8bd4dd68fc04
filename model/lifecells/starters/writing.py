"""Adding files to a folder: all of them or none, and never over one that is there."""

import shutil
import uuid
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from lifecells.errors import LifecellsError

Files = Mapping[str, bytes]  # By their paths within a project, written with /.


def add_files(folder: Path, files: Files) -> None:
    """Every file is written in full before any takes its place."""
    scratch = folder / f".{uuid.uuid4().hex[:8]}.part"
    try:
        with ExitStack() as undo:
            _make_folder(scratch, undo)
            undo.callback(shutil.rmtree, scratch, ignore_errors=True)
            for number, content in enumerate(files.values()):
                (scratch / str(number)).write_bytes(content)
            for number, file in enumerate(files):
                path = folder / file
                _make_folder(path.parent, undo)
                path.touch(exist_ok=False)  # Renaming alone would replace a file that is there.
                undo.callback(_try, partial(path.unlink, missing_ok=True))
                (scratch / str(number)).replace(path)
            scratch.rmdir()
            undo.pop_all()
    except OSError as error:
        is_named = error.filename and not Path(error.filename).is_relative_to(scratch)
        raise LifecellsError(
            f"{error.filename if is_named else folder}: cannot be written ({error.strerror}). "
            "Nothing was changed."
        ) from None


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for each in (*reversed(folder.parents), folder):
        if not each.is_dir():
            each.mkdir()
            undo.callback(_try, each.rmdir)


def _try(remove: Callable[[], None]) -> None:
    with suppress(OSError):
        remove()
