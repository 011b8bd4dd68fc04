"""Members of a formula file under other names."""

import ast
import re
from collections.abc import Mapping
from dataclasses import replace

from lifecells.loading.code_text import CodeText
from lifecells.loading.modules import Alias, Formula, Located


def renamed(member: Located, names: Mapping[str, str]) -> Located:
    """With these names changed: its own, and those that it uses."""
    name = names.get(member.name, member.name)
    if isinstance(member, Alias):
        return replace(member, name=name, target=names.get(member.target, member.target))
    if not isinstance(member, Formula):
        return replace(member, name=name)
    source = member.source
    for word in reversed(list(re.finditer(r"\w+", CodeText.of(source).masked))):
        if word[0] in names:
            source = source[: word.start()] + names[word[0]] + source[word.end() :]
    if source == member.source:
        return member
    tree = ast.increment_lineno(ast.parse(source), member.line - 1).body[0]
    assert isinstance(tree, ast.FunctionDef)
    return replace(member, name=name, source=source, tree=tree, origin=member.written_in)


def names_used(member: Located) -> list[str]:
    if isinstance(member, Alias):
        return [member.target]
    nodes = ast.walk(member.tree) if isinstance(member, Formula) else ()
    own = member.parameters if isinstance(member, Formula) else ()
    return [each.id for each in nodes if isinstance(each, ast.Name) and each.id not in own]
