"""The keys of a table: what each one counts, how files head it, and bands such as `3-5`."""

import re
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from lifecells.errors import LifecellsError
from lifecells.inputs.numbers import looks_like_number
from lifecells.inputs.records import plain_name
from lifecells.inputs.sheets import Row

ROW_NUMBER = "row"  # A table keyed by this needs no key column.
FIRST_CALENDAR_YEAR = 1800
LAST_CALENDAR_YEAR = 2200
LONGEST_LIFE = 150


class Role(StrEnum):
    AGE = "age"
    DURATION = "duration"
    YEAR = "year"  # Of the calendar or of a projection: it is never renumbered.
    OTHER = "other"


ENTRY_AGE = ("entry_age", "issue_age", "age_at_entry", "age_at_issue", "select_age", "[x]",
             "age_[x]", "iss._age", "eintrittsalter")  # fmt: skip
ATTAINED_AGE = ("attained_age", "age_attained", "att_age", "att._age", "current_age")
POLICY_YEAR = ("policy_year", "from_policy_year", "pol_year", "policy_yr")
CLASS_KEYS = ("sex", "gender", "geschlecht", "sexe", "smoker", "smoker_status", "smoking")
COMPLETED_YEARS = ("completed_years", "curtate_duration")
_AGE = ("age", "x")
_DURATION = ("duration", "dur", "policy_duration", *COMPLETED_YEARS, "t")
_YEAR = ("year", "calendar_year", "jahr", "année")
_TERM = ("term", "maturity", "tenor")
_AGE_WORD = re.compile(r"(?<![^\W_])(ages?|alter|altersjahr|âge|edad|età|idade|leeftijd)(?![^\W_])")
_OTHER_HEADINGS = {
    "sex": ("gender", "geschlecht", "sexe"),
    "gender": ("sex",),
    "smoker": ("smoker_status", "smoking"),
    "smoker_status": ("smoker", "smoking"),
    "policy_month": ("month",),
    "year": _YEAR,
    "calendar_year": _YEAR,
    "term": (*_TERM, "year", "years", "t"),
}
# H and M are both men here, so that the Spanish H and M are found to be ambiguous.
_SYNONYMS = (
    ("m", "male", "males", "man", "men", "männer", "männlich", "homme", "hommes", "h"),
    ("f", "w", "female", "females", "woman", "women", "frauen", "weiblich", "femme", "femmes"),
    ("s", "sm", "smoker", "smokers"),
    ("n", "ns", "nonsmoker", "nonsmokers"),
)

_NUMBER = r"([0-9]{1,6})(?:\.0+)?"
_UNIT = re.compile(
    r"^(?:policy )?(?:ages?|years?|durations?) "
    r"|(?<=[0-9+]) ?(?:years?|yrs?|y|jahre?|jaar|ans?|st|nd|rd|th)\b"
)
_ONWARDS = (
    r"\+|plus|(?:and|or|&) (?:over|above|older|later|more|up)|onwards?|und (?:älter|mehr)|et plus"
)


def role_of(key_name: str) -> Role:
    if key_name in (*_AGE, *ENTRY_AGE, *ATTAINED_AGE) or key_name.endswith("_age"):
        return Role.AGE
    if key_name in (*POLICY_YEAR, "policy_month", "duration"):
        return Role.DURATION
    if key_name in (*_YEAR, *_TERM, "t", "month") or key_name.endswith("_year"):
        return Role.YEAR
    return Role.OTHER


def key_headings(key_name: str) -> tuple[str, ...]:
    """The headings that a key's column may have, the best first."""
    if key_name in ENTRY_AGE:
        return key_name, *ENTRY_AGE, *_AGE, *ATTAINED_AGE
    if key_name in (*_AGE, *ATTAINED_AGE):
        return key_name, *ATTAINED_AGE, *_AGE, *ENTRY_AGE
    if key_name in (*POLICY_YEAR, "duration"):
        return key_name, *POLICY_YEAR, *_DURATION, "year"
    return key_name, *_OTHER_HEADINGS.get(key_name, ())


def mentions_age(heading: str) -> bool:
    return _AGE_WORD.search(heading) is not None


def ages_named(heading: str) -> str:
    """`entry` or `attained`, if a heading or the name of a key says which."""
    if heading in ENTRY_AGE or re.search(r"(entry|issue)_age|age_at_(entry|issue)|\[x\]", heading):
        return "entry"
    return "attained" if heading in ATTAINED_AGE or "attained_age" in heading else ""


def class_of(word: object) -> int | None:
    """One number for all the spellings of a sex, or of a smoker status."""
    squeezed = plain_name(word).replace("_", "")
    return next((at for at, words in enumerate(_SYNONYMS) if squeezed in words), None)


def same_word(first: object, second: object) -> bool:
    """`Female` is `F`, and 2021.0 is `2021`."""
    if plain_name(first) == plain_name(second):
        return True
    return class_of(first) is not None and class_of(first) == class_of(second)


class Band(NamedTuple):
    """Whole numbers from first to last. None is an open end."""

    first: int | None
    last: int | None

    def keys(self, key_name: str) -> range:
        is_from_one = key_name in (*POLICY_YEAR, "policy_month", *_TERM)
        first = int(is_from_one) if self.first is None else self.first
        if self.last is not None:
            return range(min(first, self.last), self.last + 1)
        if key_name.startswith("from_"):  # The last row of a stepped table runs on anyway.
            return range(first, first + 1)
        if role_of(key_name) is Role.OTHER:
            raise LifecellsError(f"only an age or a time can have an open end, not {key_name}.")
        if first >= FIRST_CALENDAR_YEAR:
            return range(first, max(first, LAST_CALENDAR_YEAR) + 1)
        return range(first, max(first, LONGEST_LIFE * (12 if "month" in key_name else 1)) + 1)


def read_band(cell: object) -> Band | None:
    """`3-5`, `70+` and `under 20`; also one number in words or brackets, such as `60 Jahre`."""
    if not isinstance(cell, str):
        return None
    text = _UNIT.sub("", " ".join(cell.lower().split()).strip("[]'")).strip()
    if found := re.fullmatch(_NUMBER, text):
        return Band(int(found[1]), int(found[1]))
    if found := re.fullmatch(rf"{_NUMBER} ?(?:[-–—−]|to|bis|à|\.\.) ?{_NUMBER}", text):
        return Band(int(found[1]), int(found[2])) if int(found[1]) <= int(found[2]) else None
    if found := re.fullmatch(rf"{_NUMBER} (?:bis unter|to under) {_NUMBER}", text):
        return Band(int(found[1]), int(found[2]) - 1) if int(found[1]) < int(found[2]) else None
    if found := re.fullmatch(rf"{_NUMBER} ?(?:{_ONWARDS})|(?:>=|≥|from) ?{_NUMBER}", text):
        return Band(int(found[1] or found[2]), None)
    if found := re.fullmatch(rf"(?:>|over|above) ?{_NUMBER}", text):
        return Band(int(found[1]) + 1, None)
    if found := re.fullmatch(rf"(?:(<|under|below)|<=|≤|up to) ?{_NUMBER}", text):
        return Band(None, int(found[2]) - bool(found[1]))
    return None


def is_key(cell: object) -> bool:
    return looks_like_number(cell) or read_band(cell) is not None


def has_keys(rows: Sequence[Row], position: int) -> bool:
    return any(is_key(cell) for _, cells in rows for cell in cells[position : position + 1])
