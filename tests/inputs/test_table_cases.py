"""Real tables, and files that imitate published layouts: the right value, or a refusal that helps.

The rates are those of the Society of Actuaries' collection, lifelib's, or made up.
"""

import re
import shlex
from pathlib import Path

import pytest

from support import run

CASES = Path(__file__).parent / "cases"


def mortality(age, table):
    return f'profit_test mortality[{age}] --set "mortality={table}"'


def lapses(year, table):
    return f'profit_test Policy.qw({year}) --set "lapse_rate={table}"'


def select(target, table):
    settings = f'--set "select_rates={table}" --set "ultimate_rates={table}"'
    return f"select {target} --project project {settings}"


def by_id(target, table_id):
    return f"select {target} --project project --set table_id={table_id}"


def grid(target, table):
    return f'grid {target} --project project --set "{target.partition("[")[0]}={table}"'


@pytest.fixture(autouse=True)
def in_cases(monkeypatch):
    monkeypatch.chdir(CASES)


@pytest.mark.parametrize(
    ("command", "right", "notice"),
    [
        (by_id("q(60,2)", 2360), 0.00868, "moved to their entry ages"),
        (by_id("q(60,5)", 2362), 0.009313, "q[x-t]+t"),
        (by_id("q(60,2)", 258), 0.00970168, ""),
        (select("q(60,2)", "soa_saved_attained.csv"), 0.00868, "q[x-t]+t"),
        (mortality(60, "soa:3601"), 0.01189, "moved up 15 years"),
        (mortality(60, "soa:3601#2"), 0.01189, "moved up 15 years"),
        (select("select_rates[60,2]", "select_attained.csv"), 0.00868, "attained"),
        (mortality(60, "select_attained.csv"), 0.008022, "attained"),
        (mortality(60, "select_attained_singular.csv"), 0.008022, "attained"),
        (select("q(60,2)", "select_entry.csv"), 0.00868, "x + 2"),
        (grid("mortality[60,1]", "durations_from_0.csv"), 0.001694, "one attained age"),
        (mortality(60, "px.csv"), 0.008022, "q = 1 - p"),
        (mortality(61, "lx.csv"), 1 - 0.98304127 / 0.991978, "l(x+1) / l(x)"),
        (mortality(90, "mx.csv"), 0.19 / 1.095, "m / (1 + m/2)"),
        (mortality(30, "1000qx.csv"), 0.00059, "divided by 1,000"),
        (mortality(30, "per_mille_title.csv"), 0.00059, "divided by 1,000"),
        (mortality(30, "per_mille_heading.csv"), 0.00059, "divided by 1,000"),
        (select("q(30,1)", "per_mille_wide.csv"), 0.000476, "divided by 1,000"),
        (mortality(60, "qx_qy.csv#qy"), 0.005058, ""),
        (mortality(61, "two_ultimates.csv#ult_loaded"), 0.010811, "x + 1"),
        (mortality(61, "life_table.csv"), 0.009009, ""),
        (mortality(60, "male_female.csv#F"), 0.005058, ""),
        (mortality(60, "male_female.csv#Female"), 0.005058, ""),
        (mortality(61, "calendar_years.csv#2022"), 0.0097, ""),
        (mortality(60, "sex_in_rows.csv#sex=F"), 0.005058, ""),
        (mortality(60, "sex_in_rows.csv#F"), 0.005058, ""),
        (mortality(107, "hmd.txt"), 0.50187, "'110+'"),
        (mortality(107, "hmd.txt#mx"), 0.67 / 1.335, "m / (1 + m/2)"),
        (mortality(107, "hmd.txt#lx"), 16 / 31, "l(x+1) / l(x)"),
        (mortality(108, "hmd_two_years.txt#Year=2021"), 0.5108, "'110+'"),
        (mortality(61, "sterbetafel.csv#Sterbewahrscheinlichkeit"), 0.009009, ""),
        (mortality(61, "sterbetafel.csv"), 0.009009, ""),
        (grid("spot_rate[3]", "risk_free_curves.csv#Euro"), 0.0244, "'UFR'"),
        (mortality(62, "xtbml.xml"), 0.010112, ""),
        ("profit_test Policy.qd(1) --set age=75 --set mortality=open_age.csv", 0.04, "'70+'"),
        (lapses(4, "lapse_bands.csv"), 0.05, "'3-5'"),
        (lapses(10, "lapse_bands.csv"), 0.03, "'6+'"),
        (grid("improvement[65,2015]", "soa:3135"), 0.0105, ""),
        (grid("improvement[65,2016]", "improvement.csv"), 0.0113, ""),
        (mortality(65, "soa:3123#2"), 0.011013, ""),
        (lapses(2, "soa:750"), 0.06, ""),
        (mortality(61, "typed_headings.csv"), 0.009009, ""),
        (lapses(1, "lapse_from_0.csv"), 0.1, "its first year, 0, is policy_year 1"),
        (
            "select select_rates[60,2] --project project --set select_rates=tidy_select.csv",
            0.00868,
            "ultimate_rates still comes from SOA table 258",
        ),
    ],
)
def test_the_right_value(command, right, notice):
    outcome = run("value", *shlex.split(command))
    assert outcome.code == 0, outcome.err
    assert float(outcome.out) == pytest.approx(right, rel=1e-12)
    assert notice in outcome.err if notice else not outcome.err


@pytest.mark.parametrize(
    ("command", "named"),
    [
        (mortality(60, "soa:2584"), ["Projection Scale"]),
        (mortality(60, "soa:1241"), ["Claim Incidence"]),
        (mortality(60, "soa:49"), ["Selection Factors"]),
        (lapses(3, "soa:17"), ["mortality", "CSO", "by age"]),
        (mortality(60, "soa_saved_scale.csv"), ["Projection Scale"]),
        (mortality(70, "soa:3139"), ["factors", "Annuitant Mortality"]),
        (mortality(60, "qx_qy.csv"), ["'qx' and 'qy'"]),
        (mortality(61, "two_ultimates.csv"), ["'ult_unloaded' and 'ult_loaded'"]),
        (mortality(60, "male_female.csv"), ["'M' and 'F'", "male_female.csv#F"]),
        (mortality(61, "calendar_years.csv"), ["'2021', '2022' and '2023'"]),
        (mortality(60, "sex_in_rows.csv"), ["'sex'", "sex_in_rows.csv#sex=F"]),
        (mortality(108, "hmd_two_years.txt"), ["'Year'", "hmd_two_years.txt#Year=2021"]),
        (grid("spot_rate[3]", "risk_free_curves.csv"), ["Euro", "Denmark"]),
        (lapses(5, "bands_overlap.csv"), ["'3-5' and '5+'"]),
        (mortality(65, "soa:3123"), ["Employee", "Healthy Annuitant", "Disabled", "soa:3123#3"]),
    ],
)
def test_a_refusal_names_the_cause_and_its_advice_works(command, named):
    outcome = run("value", *shlex.split(command))
    assert (outcome.code, outcome.out) == (2, "")
    for words in named:
        assert words in outcome.err
    if advice := re.search(r'Pick one, as in "(?:mortality=)?(.+?)"', outcome.err):
        *start, setting = shlex.split(command)
        assert run("value", *start, f"{setting.partition('=')[0]}={advice[1]}").code == 0


def test_two_extracts_joined_in_different_encodings(tmp_path):
    options = ["--project", "project", "--out", tmp_path / "totals.csv", "--no-compile"]
    outcome = run("run", "book", "mixed_encodings.csv", *options, "--by", "region")
    assert outcome.code == 2
    assert "mixed_encodings.csv, row 4: is not UTF-8, though row 2 is" in outcome.err
