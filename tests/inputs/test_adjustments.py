"""`NAME*=1.1` and `NAME+=1%`, wherever inputs are changed."""

import json

import pytest

import lifecells
from support import TOY_COST, edit, run, write_files


def value(toy, target, *options):
    outcome = run("value", "toy", target, "--project", toy, *options)
    assert outcome.code == 0, outcome.err
    return float(outcome.out)


@pytest.mark.parametrize(
    ("setting", "target", "right"),
    [
        ("interest+=1%", "interest", 0.06),
        ("interest -= 0.5%", "interest", 0.045),
        ("interest*=110%", "interest", 0.055),
        ("sum_assured/=4", "sum_assured", 25_000),
        ("term+=1", "term", 4),
        ("mortality*=1.1", "mortality[42]", 0.033),
        ("mortality+=1%", "mortality[44]", 0.06),
        ("mortality[41]*=2", "mortality[41]", 0.04),
        ("mortality[41]*=2", "mortality[42]", 0.03),
        ("sum_assured*=2", "Policy[40].cost()", pytest.approx(2 * TOY_COST)),
    ],
)
def test_on_the_command_line(toy, setting, target, right):
    assert value(toy, target, "--set", setting) == right


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("mortality=+1%", "Write mortality+=1% to move every entry by 1%, or mortality=1% to make"),
        ("mortality=-1%", "Write mortality-=1% to move"),
        ("interest=+1%", "Write interest+=1% to move it"),
        ("mortality[41]=+0.001", "Write mortality[41]+=0.001"),
        ("sum_assured+=10%", "write sum_assured*=1.1"),
        ("mortality*=+10%", "write mortality*=1.1"),
        ("term*=1.1", "3.3 is not a whole number"),
        ("interest+=1", "above the highest allowed"),
        ("mortality-=2%", "mortality[40] is 0.01, and -0.01 is below the lowest"),
        ("mortality*=110", "For 110% of it, write mortality*=1.1"),
        ("mortality[45]*=2", "has no value yet"),
        ("interest/=0", "cannot divide"),
        ("interest*=much", "'much' is not a number"),
    ],
)
def test_what_is_ambiguous_or_impossible(toy, setting, told):
    outcome = run("value", "toy", "interest", "--project", toy, "--set", setting)
    assert outcome.code == 2
    assert told in outcome.err


def test_a_loading_holds_the_closing_rate_at_one(toy):
    options = ["--set", "mortality[44]=1", "--set", "mortality*=1.1"]
    outcome = run("value", "toy", "mortality[44]", "--project", toy, *options)
    assert float(outcome.out) == 1
    assert "1 rate held at 1" in outcome.err


@pytest.mark.parametrize(
    "row", ["mortality*=,1.1", "mortality,*=1.1", "mortality*=1.1,", "mortality,'*=1.1"]
)
def test_in_a_file_of_inputs_or_the_models_own(toy, row):
    write_files(toy, {"more.csv": f"name,value\n{row}\n"})
    assert value(toy, "mortality[42]", "--inputs", toy / "more.csv") == 0.033
    edit(toy / "inputs/toy/assumptions.csv", "term,3", f"{row}\nterm,3")
    assert value(toy, "mortality[42]") == 0.033


def test_a_stored_file_keeps_its_plus_sign_and_gets_a_notice(toy):
    write_files(toy, {"more.csv": "name,value\ninterest,+1%\n"})
    outcome = run("value", "toy", "interest", "--project", toy, "--inputs", toy / "more.csv")
    assert float(outcome.out) == 0.01
    assert "more.csv, row 2: +1% is ambiguous" in outcome.err


def test_in_a_walk_each_is_made_once_and_a_conversion_is_told_once(toy):
    files = {
        "px.csv": "age,px\n40,0.99\n41,0.98\n42,0.97\n",
        "to.csv": "name,value\nmortality,px.csv\nsum_assured*=,2\nsum_assured+=,100000\n",
    }
    write_files(toy, files)
    outcome = run(
        "walk",
        "toy",
        "Policy[40].cost()",
        "--to",
        toy / "to.csv",
        "--project",
        toy,
        "--format",
        "json",
    )
    steps = {each["step"]: each["effect"] for each in json.loads(outcome.out)[1:-1]}
    right = {"mortality": 0, "sum_assured *= 2": TOY_COST, "sum_assured += 100000": TOY_COST}
    assert steps == pytest.approx(right)
    assert outcome.err.count("q = 1 - p") == 1


def test_in_python_and_in_a_trace(toy):
    model = lifecells.load("toy", project=toy, inputs={"mortality*=": 1.1})
    model.set(interest="+=1%")
    assert (model.value("mortality[42]"), model.value("interest")) == (0.033, 0.06)
    assert "inputs/toy/mortality.csv:4 *= 1.1" in str(model.trace("mortality[42]"))


def test_a_change_is_not_undone_by_a_later_table_id():
    with pytest.raises(lifecells.LifecellsError, match="Put 'mortality_table_id' first"):
        lifecells.load("lee", inputs={"ultimate_rates*=": 2, "mortality_table_id": 259})
