"""Standard output that lacks some characters, as a pipe or a file does on Windows."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from lifecells.errors import notices

ESCAPE = "lifecells.escape"


@contextmanager
def escaping_output() -> Iterator[None]:
    """A character that the output lacks is written as its code, and a notice says so."""
    lacking: list[str] = []

    def escape(error: UnicodeError) -> tuple[str | bytes, int]:
        escaped, resume = codecs.backslashreplace_errors(error)
        lacking.append(str(escaped))
        return escaped, resume

    codecs.register_error(ESCAPE, escape)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors=ESCAPE)
    try:
        yield
    finally:
        if lacking:
            notices.warning(
                f"Characters that {sys.stdout.encoding} lacks are written as codes, such as "
                f"{lacking[0][:12]}. To keep them, set the variable PYTHONIOENCODING to utf-8."
            )


def as_written(text: str) -> str:
    """The text with any such codes, for measuring the width of a column."""
    encoding = sys.stdout.encoding
    return (
        text.encode(encoding, sys.stdout.errors or "strict").decode(encoding) if encoding else text
    )


def print_data(text: str) -> None:
    """Codes would change the data, so here it is the encoding that gives way."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        try:
            text.encode(sys.stdout.encoding)
        except UnicodeEncodeError:
            notices.warning(
                f"The output is in UTF-8, because {sys.stdout.encoding} lacks some of its text."
            )
            sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
            text = "\ufeff" + text  # The mark by which Excel knows it.
    sys.stdout.write(text)
