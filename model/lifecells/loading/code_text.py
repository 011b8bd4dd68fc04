"""Places in the text of Python code, which need not parse."""

import ast
import re
from dataclasses import dataclass

_TEXT_OR_COMMENT = re.compile(
    r"""#.*|(\"\"\"|''')[^\\]*?(?:\\[\s\S][^\\]*?)*?\1|(["'])(?:\\[\s\S]|[^\\\n])*?\2"""
)


@dataclass(frozen=True)
class CodeText:
    text: str
    masked: str  # As long, with strings and comments blanked.

    @classmethod
    def of(cls, text: str) -> "CodeText":
        def blank(found: re.Match[str]) -> str:
            filler = " " if found[0][0] == "#" else '"'
            return "\n".join(filler * len(line) for line in found[0].split("\n"))

        return cls(text, _TEXT_OR_COMMENT.sub(blank, text))

    def start(self, node: ast.expr | ast.stmt) -> int:
        return self._offset(node.lineno, node.col_offset)

    def end(self, node: ast.expr | ast.stmt) -> int:
        return self._offset(node.end_lineno or 0, node.end_col_offset or 0)

    def source(self, node: ast.expr) -> str:
        return self.text[self.start(node) : self.end(node)]

    def between(self, left: ast.expr, right: ast.expr) -> str:
        return self.masked[self.end(left) : self.start(right)]

    def find(self, sign: str, after: ast.expr) -> int:
        return self.masked.index(sign, self.end(after))

    def line_of(self, at: int) -> int:
        return self.text.count("\n", 0, at) + 1

    def is_bracketed(self, node: ast.expr) -> bool:
        before, after = self.masked[: self.start(node)], self.masked[self.end(node) :]
        return before.rstrip().endswith("(") and after.lstrip().startswith(")")

    def is_continued(self, at: int) -> bool:
        """A new line here would go on with the same statement."""
        above = self.masked[:at]
        is_open = sum(map(above.count, "([{")) > sum(map(above.count, ")]}"))
        return is_open or above.rstrip().endswith("\\")

    def _offset(self, line: int, column: int) -> int:
        lines = self.text.split("\n", line)[:line]
        return sum(map(len, lines[:-1])) + line - 1 + len(lines[-1].encode()[:column].decode())
