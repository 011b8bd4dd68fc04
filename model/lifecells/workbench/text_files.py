"""A text file whose unchanged lines can be written back byte for byte."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from lifecells.errors import LifecellsError
from lifecells.files import replacing

_MARK = "\ufeff"


class TextFile:
    def __init__(self, label: str, content: bytes, encoding: str) -> None:
        self.label = label
        self.codec = encoding.removesuffix("-sig")
        if self.codec in ("utf-16", "utf-32"):
            self.codec += "-le" if content.startswith(b"\xff\xfe") else "-be"
        text = content.decode(self.codec)
        self.mark = _MARK if text.startswith(_MARK) else ""
        self.text = text.removeprefix(_MARK)  # With its own line ends.
        ends = Counter(re.findall(r"\r\n|\r|\n", self.text))
        self.line_end = ends.most_common(1)[0][0] if ends else "\n"

    def encoded(self, text: str) -> bytes:
        try:
            return (self.mark + text).encode(self.codec)
        except UnicodeEncodeError as error:
            raise LifecellsError(
                f"{self.label}: its encoding, {self.codec}, has no '{error.object[error.start]}'. "
                "Take that character out, or save the file as UTF-8."
            ) from None

    def with_own_line_ends(self, edited: str) -> str:
        """`edited` ends its lines with \\n. Those that the file already has keep their own ends."""
        old, new = lines_of(self.text), lines_of(edited)
        plain = [re.sub(r"\r\n?", "\n", line) for line in old]
        lines = [line.replace("\n", self.line_end) for line in new]
        matcher = difflib.SequenceMatcher(None, plain, new, autojunk=False)
        for at_old, at_new, size in matcher.get_matching_blocks():
            lines[at_new : at_new + size] = old[at_old : at_old + size]
        return "".join(lines)


def write_all(contents: Mapping[Path, bytes]) -> None:
    """No file is replaced until all the new ones are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            stack.enter_context(replacing(path.resolve())).write_bytes(content)


def lines_of(text: str) -> list[str]:
    """Unlike str.splitlines, this counts lines as Python's parser and the CSV reader do."""
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)
