"""The Society of Actuaries' collection: each table has its right meaning, or is refused by name."""

import math
import re
import statistics
from collections import Counter

import pytest

from lifecells import Input, LifecellsError
from lifecells.inputs.tables.xtbml import collection_folder
from table_support import IMPROVEMENT, LAPSES, MORTALITY, SELECT, basis_after, rate, table

# What the collection holds, stated apart from the reader's rules.
KINDS = {
    "mortality": {"Population Mortality", "Annuitant Mortality", "Insured Lives Mortality",
                  "CSO/CET", "CSO / CET", "Healthy Lives Mortality", "Group Life", "Life Table",
                  "Disabled Lives Mortality", "Generational Mortality"},
    "lapse": {"Termination Voluntary", "Premium Persistency"},
    "improvement": {"Projection Scale"},
}  # fmt: skip
MISLABELLED = {950: "remarriage", 2835: "factors", 2855: "factors", 3139: "factors",
               3140: "factors", 2963: "trend", 2964: "trend"}  # fmt: skip
BY_ATTAINED_AGE = {2360, 2361, 2362, 2363}
ULTIMATE_BY_ENTRY_AGE = {3601, 3602, 3603, 3604}
FALLS_ARE_NEGATIVE = {1440, 1441, 1442, 1443}
ONE_SELECT_YEAR = {811, 812, 842, 843, 851, 852, 2371, 2372, 2373}
LAPSES_BY_AGE = {1630, 2252, 2253, 2254}  # Their axis is named Duration.
SURVIVORS_BY_GENERATION = {1577, 1578}
NOT_YEARLY = {1473, 1489, 1554, 2034, 2035}
SURVIVORS_RISE = {2718, 2829}  # Slips in the collection.
IDS = sorted(int(path.stem[1:]) for path in collection_folder().glob("t*.xml"))


def stored(table_id):
    """The content type, the name, and each part's axes and figures, by patterns alone."""
    text = (collection_folder() / f"t{table_id}.xml").read_text(encoding="utf-8-sig")
    parts = []
    for part in text.split("<Table>")[1:]:
        figures, row = {}, None
        for tag, key, value in re.findall(r'<(Axis|Y) t="\s*(\d+)\s*">([^<]*)', part):
            if tag == "Axis":
                row = int(key)
            elif value.strip():
                figures[int(key) if row is None else (row, int(key))] = float(value)
        parts.append((re.findall("<AxisName>(.*?)<", part), figures))
    content, name = (
        re.search(f"<{tag}[^>]*>([^<]*)", text)[1] for tag in ("ContentType", "TableName")
    )
    return content.replace("&amp;", "&"), name, parts


def refusal(declared, reference):
    with pytest.raises(LifecellsError) as raised:
        table(declared, reference)
    return str(raised.value)


def survival(rates, start, end):
    return math.prod(1 - rates[age] for age in range(start, end))


def check_select(table_id, parts):
    select, ultimate = (table(each, f"soa:{table_id}") for each in (SELECT, MORTALITY))
    figures = {key: each for _, part in parts[:-1] for key, each in part.items()}
    if table_id in ONE_SELECT_YEAR:
        figures = {(age, 1): each for age, each in figures.items()}
    first, period = min(year for _, year in figures), len({year for _, year in figures})
    right = {(age, year - first + 1): each for (age, year), each in figures.items()}
    if table_id in BY_ATTAINED_AGE:
        right = {
            (age - year + 1, year): each for (age, year), each in right.items() if age - year >= 16
        }
    assert select == right
    shift = period if table_id in ULTIMATE_BY_ENTRY_AGE else 0
    assert ultimate == {age + shift: each for age, each in parts[-1][1].items()}
    # The last select year joins the ultimate rate of the same age.
    joins = [
        each / ultimate[age + period - 1]
        for (age, year), each in select.items()
        if year == period and age + period > 40 and ultimate.get(age + period - 1)
    ]
    assert 0.6 < statistics.median(joins) < 1.2


def check_mortality(table_id, content, name, parts):
    reference, (axes, figures) = f"soa:{table_id}", parts[0]
    whole = {key: each for _, part in parts for key, each in part.items()}
    if table_id in SURVIVORS_BY_GENERATION:
        rates = table(MORTALITY, f"{reference}#birth_year=1960")
        assert survival(rates, 60, 90) == pytest.approx(figures[90, 1960] / figures[60, 1960])
    elif content == "Life Table":
        rates, ages = table(MORTALITY, reference), sorted(whole)
        for age in ages[1:]:
            assert survival(rates, ages[0], age) == pytest.approx(
                whole[age] / whole[ages[0]], abs=1e-12
            )
    elif "Abridged" in name and len(parts) == 2:
        rates = table(MORTALITY, reference)
        assert max(rates) == 79
        for start, end in ((0, 1), (1, 5), *((age, age + 5) for age in range(5, 80, 5))):
            assert 1 - survival(rates, start, end) == pytest.approx(whole[start])
    elif axes == ["Age", "Year"]:
        assert table(rate("mortality", ("age", "year")), reference) == figures
    elif len(parts) > 1 and (
        axes[:2] in (["Age", "Duration"], ["Age", "Duation"]) or table_id in ONE_SELECT_YEAR
    ):
        check_select(table_id, parts)
    elif axes == ["Age", "Duration"]:
        assert table(SELECT, reference) == figures
    else:
        check_each_part(table_id, parts, lambda axes: MORTALITY)


def check_each_part(table_id, parts, input_for):
    if len(parts) > 1:
        assert "several parts" in refusal(input_for(parts[0][0]), f"soa:{table_id}")
    for number, (axes, figures) in enumerate(parts, 1):
        read = table(input_for(axes), f"soa:{table_id}" + f"#{number}" * (len(parts) > 1))
        sign = -1 if table_id in FALLS_ARE_NEGATIVE else 1
        assert {key: sign * read[key] for key in figures} == figures
        assert {read[key] for key in read.keys() - figures.keys()} <= {figures[max(figures)]}


def check(table_id):
    """The table's kind, and whether it loads."""
    content, name, parts = stored(table_id)
    kind = next((kind for kind, types in KINDS.items() if content in types), "other")
    inputs = {"mortality": MORTALITY, "lapse": LAPSES, "improvement": IMPROVEMENT}
    for other in inputs.keys() - {kind} | ({kind} if table_id in MISLABELLED else set()):
        message = refusal(inputs[other], f"soa:{table_id}")
        assert content in message and MISLABELLED.get(table_id, "") in message
    if kind == "other" or table_id in MISLABELLED:
        return kind, False
    try:
        if kind == "mortality":
            check_mortality(table_id, content, name, parts)
        elif kind == "improvement":
            check_each_part(table_id, parts, lambda axes: rate(kind, ("age", "year")[: len(axes)]))
        elif len(parts[0][0]) == 2:
            by_age = rate(kind, ("entry_age", "policy_year"))
            whole = {key: each for _, part in parts[:-1] for key, each in part.items()}
            assert table(by_age, f"soa:{table_id}") == whole
        else:
            keys = {"Age": "age"}, "age" if table_id in LAPSES_BY_AGE else "policy_year"
            check_each_part(table_id, parts, lambda axes: rate(kind, keys[0].get(axes[0], keys[1])))
    except LifecellsError as error:
        assert f"SOA table {table_id}" in str(error)
        return kind, False
    return kind, True


@pytest.mark.slow
def test_every_id():
    tally, unread = Counter(), set()
    for table_id in IDS:
        kind, loads = check(table_id)
        tally[kind, loads] += 1
        unread |= {table_id} if kind in KINDS and not loads else set()
    assert unread == MISLABELLED.keys() | NOT_YEARLY | SURVIVORS_RISE
    assert len(IDS) > 3000
    for kind in KINDS:
        assert tally[kind, True] >= 0.95 * (tally[kind, True] + tally[kind, False])


@pytest.mark.parametrize(
    "table_id",
    [
        17,
        209,
        258,
        357,
        750,
        811,
        1041,
        1440,
        1449,
        1505,
        1577,
        2254,
        2319,
        2360,
        2371,
        2745,
        2921,
        2965,
        3123,
        3601,
    ],
)
def test_one_table_of_each_form(table_id):
    assert check(table_id)[1]


def test_a_table_by_id_says_where_it_came_from():
    """SA 56-62, whose ultimate rates Howroyd (1991) prints."""
    entry = basis_after(MORTALITY, "table=soa:209").entries["table"][(40,)]
    assert entry.value == 0.00291
    assert "SOA table 209" in str(entry.origin)


def test_am92_as_printed():
    assert table(MORTALITY, "soa:2360")[45] == 0.001465
    assert table(SELECT, "soa:2360")[45, 1] == 0.001201
    by_attained_age = rate("mortality", ("attained_age", "duration"), durations_from=0)
    assert table(by_attained_age, "soa:2360")[61, 1] == 0.00868
    assert table(by_attained_age, "soa:258")[61, 1] == 0.00970168


def test_an_input_that_says_nothing_takes_any_kind_and_is_told_which(caplog):
    assert table(Input("Rates", by="age"), "soa:1241")[60] == 0.00301
    assert "Claim Incidence" in caplog.text


def test_the_user_may_overrule_the_kind():
    assert table(MORTALITY, "soa:1241#kind=mortality")[60] == 0.00301


def test_one_year_of_a_table_by_age_and_year():
    assert "soa:1501#year=2007" in refusal(MORTALITY, "soa:1501")
    assert table(MORTALITY, "soa:1501#year=1900")[60] == 0.029303
    assert "has year 1900 to 2007, not 2020" in refusal(MORTALITY, "soa:1501#year=2020")


def test_a_slip_in_a_published_table_is_pointed_out(caplog):
    table(MORTALITY, "soa:646")
    assert "the rate at age 57, 0.00075, is far from those beside it" in caplog.text
