"""What a table's numbers mean: as an input expects them, and as headings and titles tell."""

import re
from dataclasses import dataclass

from lifecells.declarations import Input
from lifecells.inputs.records import plain_name
from lifecells.inputs.tables.keys import POLICY_YEAR, Role, ages_named, role_of

DECREMENTS = ("mortality", "lapse")
MEASURE_NAMES = {
    "q": "yearly probabilities of exit (q)",
    "p": "yearly probabilities of survival (p)",
    "l": "survivors (l)",
    "m": "central rates (m)",
    "nq": "probabilities of exit over each whole band (nq)",
}
SURVIVAL = "survival"  # Over one year or since the start: the word does not say.
NO_RATE = "no rate"

# In order: a "mortality improvement factor" is an improvement.
_KIND_WORDS = {
    "improvement": r"improvement|projection_scale|trend",
    "factors": r"factor|multiple|multiplier|loading|adjustment|(?<![a-z])(ratios?|a/e)(?![a-z])",
    "incidence": r"incidence|inception|recover|remarr|morbidity|sickness|disablement"
    r"|(disability|retirement)_rate|^[ir]_?x$",
    "other": r"accident|premium|charge|cost|commission|(surrender|cash)_value|benefit|claim|profit"
    r"|share|weight|margin|shock|stress|draws|error|actual.*expected",
    "lapse": r"lapse|withdrawal|surrender|storno|^w_?x$",
    "mortality": r"mortalit|death_(rate|prob)|(rates?|probabilit[a-z]+)_of_d(eath|ying)|sterb",
}
_MEASURE_WORDS = {
    NO_RATE: r"^[0-9n]*[deat]_?\(?x\)?$|(?<![a-z])(mu|μ)_?\(?x?\)?(?![a-z])|(?<!in_)force|hazard"
    r"|intensity|expectan|expectation|erwartung|espérance|(?<![a-z])(log|ln|logit)(?![a-z])",
    "nq": r"(?<![a-z0-9])[n5]_?q_?\(?x",
    "m": r"(?<![a-z])n?m_?\(?x\)?(?![a-z])|central",
    "p": r"(?<![a-z0-9])p_?\(?[xy]\)?(?![a-z])|^p$|überlebenswahrscheinlichkeit",
    "l": r"(?<![a-z])l_?\(?[xy]\)?(?![a-z])|^l$|survivors|überlebende|survivants"
    r"|number_(living|of_lives)",
    SURVIVAL: r"surviv(al|ing)|persistency|retention|renewal_rate|in_force|^[tn]_?p_?x$|^s\(x\)$",
    "q": r"(?<![a-z])q_?\(?[xy]?\)?(?![a-z])|probabilit[a-z]+_of_d(eath|ying)|sterbewahrsch",
}
# Each makes a rate another rate, unless the input's own words have it too.
_QUALIFIERS = re.compile(
    r"month(?=ly)|quarter(?=ly)|week(?=ly)|(?<=per_)month|cumulative|forward|discount(?=_factor)"
    r"|continuous(?=ly)|(?<=year_of_)birth|birth(?=_year)"
)
_RATE_WORDS = r"(?<![a-z])(q|[qplm]_?\(?x\)?|rates?|mortality|lapses?)(?![a-z])"
_POWER = r"1[,._']?000[,._']?000|100[,._']?000|10[,._']?000|1[,._']?000|100|10\^_?[2-6]"
_SCALE_NUMBER = re.compile(
    rf"(?:(?:per|je|pro|pour|por|by|(?<![a-z])x|(?<=q)x|[×*/])_?[$£€]?(?P<after>{_POWER})(?![0-9])"
    rf"|(?<![0-9.,])(?P<before>{_POWER})_?(?=times|[x×*·]?_?([qm]_?[(\[]?[xy]|q(?![a-z]))))"
    r"(?!_?(basis|bps?|%))"
)
_SCALE_WORDS = (
    (
        r"‰|o/oo|0/00|(per|pro|pour|por)_?mill?e?(?![a-z])|(per|je|pro)_(thousand|tausend|duizend)"
        r"|(?<![0-9])(per_)?('000|000s)|per_[mk](?![a-z])|(?<![a-z0-9])1?e_0?3(?![0-9])|^103_?q"
        r"|scaling_factor:?_3",
        1000,
    ),
    (r"(?<![0-9])(?<![0-9]_)(basis_points?|(?<![a-z])bps?(?![a-z]))", 10_000),
    (r"per_million", 1_000_000),
    (
        r"(?<![0-9])(?<![0-9]_)(%|(per|pour|por)_?ci?ent(o|ages?)?(?![a-z])|prozent"
        r"|(?<![a-z])pct?(?![a-z]))",
        100,
    ),
)


@dataclass(frozen=True)
class Meaning:
    """Whatever is not known is blank. The fields are those of an `Input`."""

    kind: str = ""
    measure: str = ""
    per: float | None = None
    ages: str = ""
    durations_from: int | None = None


def expected_meaning(name: str, declared: Input) -> Meaning:
    """What the input says or, where it is silent, what its name, keys and description show."""
    words = plain_name(declared.description)
    keys = declared.key_names
    kind = declared.kind or ("mortality" if declared.measure else _implied_kind(name, declared))
    per = declared.per or scale_named(plain_name(declared.unit))
    if per is None and not declared.kind and declared.unit != "rate":
        per = scale_named(f"{name} {words}")
    if per is None and (kind not in ("", "any") or declared.unit in ("rate", "share")):
        per = 1
    age_key = next((key for key in keys if role_of(key) is Role.AGE), "")
    durations_from = declared.durations_from
    if durations_from is None and any(key in (*POLICY_YEAR, "policy_month") for key in keys):
        durations_from = 1
    elif durations_from is None and "duration" in keys:
        stated = re.search(r"from_([01])(?![0-9])", words)
        durations_from = int(stated[1]) if stated else None
    return Meaning(
        "" if kind == "any" else kind,
        declared.measure or ("q" if kind in DECREMENTS else ""),
        per,
        declared.ages or ages_named(age_key) or ages_named(words),
        durations_from,
    )


def _implied_kind(name: str, declared: Input) -> str:
    """Only where the words leave no doubt, since a wrong guess would refuse a good table."""
    words = plain_name(declared.description)
    if declared.text or declared.choices or declared.switch or declared.whole:
        return ""
    kinds = {kind_named(name.lower()), kind_named(words)} - {""}
    kind = "improvement" if "improvement" in kinds else kinds.pop() if len(kinds) == 1 else ""
    if kind in DECREMENTS:
        is_rate = declared.unit == "rate" or (not declared.unit and (declared.high or 1) <= 1)
        is_other_measure = measure_named(name.lower()) not in ("", "q") or re.search(
            r"central|force|hazard|^(?!.*lapse).*surviv", words
        )
        return kind if is_rate and not (is_other_measure or scale_named(name.lower())) else ""
    return kind if kind == "improvement" and "factor" not in f"{name}{words}" else ""


def kind_named(words: str) -> str:
    return next((kind for kind, pattern in _KIND_WORDS.items() if re.search(pattern, words)), "")


def measure_named(words: str) -> str:
    return next((each for each, pattern in _MEASURE_WORDS.items() if re.search(pattern, words)), "")


def qualifiers(words: str) -> set[str]:
    return set(_QUALIFIERS.findall(words))


def scale_named(words: str) -> float | None:
    """1000 for `per mille` or `1000qx`. The 85% of `85% of AM92` is no scale."""
    if found := _SCALE_NUMBER.search(words):
        base, _, power = (found["after"] or found["before"]).replace("^_", "^").partition("^")
        return float(re.sub("[^0-9]", "", base)) ** int(power or 1)
    return next((per for pattern, per in _SCALE_WORDS if re.search(pattern, words)), None)


def without_meaning(heading: str) -> str:
    """What is left to tell one column from the next: the `male` of `qx male (per 1000)`."""
    heading = heading.replace(" ", "_")
    scales = [_SCALE_NUMBER.pattern, *(pattern for pattern, _ in _SCALE_WORDS)]
    for pattern in (*scales, _RATE_WORDS, "[()]"):
        heading = re.sub(pattern, "_", heading, flags=re.IGNORECASE)
    return re.sub("_+", "_", heading).strip("_-")
