"""What the general method in `formulas/` holds: as a reference page, and for a search by word."""

import ast
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lifecells.errors import LifecellsError
from lifecells.loading.definition import define_model
from lifecells.loading.inheritance import Resolver
from lifecells.loading.modules import DeclaredInput, Formula, Located, Requirement, Wanted
from lifecells.loading.project import Project

_INTRODUCTION = """\
# The library

The general method in `formulas/`. To use a module, import any of its names, as in
`from formulas.lives.decrements import lp`: your space then inherits all of it.
[Conventions](conventions.md) says how time, timing and signs are meant, and
`lifecells list --search WORD` finds a cell by word.

- **Requires** lists the cells that your space must write, and **reads** the inputs that files must
  supply. Both include what the module inherits, and matter only for figures that read them.
- Any cell that a module **gives** can be replaced with `@override`.

`python tests/test_catalogue.py` writes this page from the formulas.
"""


@dataclass(frozen=True)
class Entry:
    file: str
    purpose: str  # Its whole docstring.
    bases: list[str]
    own: list[Located]
    wanted: list[Wanted]  # With those that it inherits.

    @property
    def name(self) -> str:
        return self.file.removesuffix(".py").replace("/", ".")


def entries(project: Project) -> list[Entry]:
    resolver, found = Resolver(project), []
    for file in project.formula_files():
        members, module = resolver.members(file), resolver.modules[file]
        purpose = ast.get_docstring(ast.parse(module.text)) or ""
        own = [each for each in module.members.values() if not each.is_hidden]
        wanted = [each for each in members.values() if isinstance(each, Wanted)]
        found.append(Entry(file, purpose, list(module.bases), own, wanted))
    return found


def search(project: Project, text: str) -> list[tuple[str, ...]]:
    """Modules, and cells and inputs under their modules, that have all the words."""
    words = [_stem(each) for each in re.findall(r"[^\W_]+", text.casefold())]
    if not words:
        raise LifecellsError("--search needs a word, as in --search reserve.")

    def has_all(*texts: str) -> bool:
        joined = " ".join(texts).casefold()
        return all(re.search(rf"(?<![^\W_]){re.escape(word)}", joined) for word in words)

    rows: list[tuple[str, ...]] = []
    for entry in entries(project):
        members = [e for e in entry.own if has_all(e.name, _description(e))]
        if members or has_all(entry.name, entry.purpose):
            rows.append((entry.name, entry.purpose.partition("\n")[0]))
            rows += [(f"  {_form(each)}", _role(each) + _description(each)) for each in members]
    if not rows:
        raise LifecellsError(f"nothing in formulas/ has the words '{text}'. Try fewer, or others.")
    return rows


def reference_page(project: Project) -> str:
    found = entries(project)
    used = {model: define_model(project, model).modules for model in project.models()}
    lines = [_INTRODUCTION, "| module | purpose |", "|---|---|"]
    for each in found:
        lines.append(f"| {_link(each.file)} | {each.purpose.partition(chr(10))[0]} |")
    for topic, modules in itertools.groupby(found, key=lambda each: each.file.split("/")[1]):
        lines += ["", f"## {topic.capitalize()}"]
        for each in modules:
            lines += _section(each, [name for name, files in used.items() if each.file in files])
    return "\n".join(lines) + "\n"


def _section(entry: Entry, models: list[str]) -> Iterator[str]:
    yield from ("", f"### {_short(entry.file)}", "", entry.purpose, "")
    facts = {
        "Inherits": ", ".join(map(_link, entry.bases)),
        "Requires": _listed(each for each in entry.wanted if isinstance(each, Requirement)),
        "Reads": _listed(each for each in entry.wanted if isinstance(each, DeclaredInput)),
        "Used by": ", ".join(f"[{name}](models/{name}.md)" for name in models),
    }
    yield from (f"- **{title}:** {text}" for title, text in facts.items() if text)
    if cells := [each for each in entry.own if isinstance(each, Formula)]:
        yield from ("", "| gives | meaning |", "|---|---|")
        for cell in cells:
            meaning = (ast.get_docstring(cell.tree) or "").partition("\n\n")[0]
            yield f"| `{_form(cell)}` | {' '.join(meaning.split())} |"


def _stem(word: str) -> str:
    """So that "reserves" finds "reserve", and "annuities" finds "annuity"."""
    return re.sub(r"(?<=\w{3})(ies|y|es|s|e|ing)$", "", word)


def _form(member: Located) -> str:
    if isinstance(member, Wanted):
        return f"{member.name}({', '.join(member.declared.key_names)})"
    return (
        f"{member.name}({', '.join(member.parameters)})"
        if isinstance(member, Formula)
        else member.name
    )


def _description(member: Located) -> str:
    return str(getattr(getattr(member, "declared", member), "description", ""))


def _role(member: Located) -> str:
    return "Required: " * isinstance(member, Requirement) + "Input: " * isinstance(
        member, DeclaredInput
    )


def _listed(members: Iterable[Located]) -> str:
    return ", ".join(f"`{_form(each)}`" for each in members)


def _short(file: str) -> str:
    return file.removeprefix("formulas/").removesuffix(".py").replace("/", ".")


def _link(file: str) -> str:
    return f"[{_short(file)}](#{_short(file).replace('.', '')})"
