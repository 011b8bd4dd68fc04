"""Writing files so that a failure leaves the earlier version whole."""

import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lifecells.errors import LifecellsError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    scratch = path.with_name(f".{path.stem}.{uuid.uuid4().hex[:8]}.part{path.suffix}")
    try:
        _refuse_if_open(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if path.exists():
            shutil.copymode(path, scratch)
        _swap(scratch, path)
    except OSError as error:
        raise LifecellsError(
            f"{path}: cannot be written ({error.strerror or error}). Any earlier file is kept."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)


def file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def csv_text(text: str) -> str:
    """Users' text as a CSV field that a spreadsheet will not take for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _swap(scratch: Path, path: Path) -> None:
    try:
        scratch.replace(path)
    except PermissionError:
        raise LifecellsError(
            f"{path}: is open in Excel or another program, or is read-only. "
            "Close it and try again. The old file is kept."
        ) from None


def _refuse_if_open(path: Path) -> None:
    """Only Windows locks an open workbook; elsewhere the owner file beside it is the one sign."""
    for owner in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.exists() and path.with_name(owner).exists():
            raise LifecellsError(
                f"{path}: is open in Excel or LibreOffice. Close it and try again (if it is not "
                f"open, delete '{owner}' beside it). The old file is kept."
            )
