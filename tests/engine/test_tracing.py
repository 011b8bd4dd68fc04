import csv
import io
import json

import pytest

import lifecells
from support import edit, run, write_files


def leaves(*arguments):
    outcome = run("trace", *arguments, "--format", "csv")
    assert outcome.out.startswith("name,key,value,source\n")
    return list(csv.DictReader(io.StringIO(outcome.out)))


def test_inputs_are_exactly_the_leaves_with_their_rows(toy):
    found = leaves("toy", "account[2,claims]", "--inputs", "--project", toy)
    assert [tuple(row.values()) for row in found] == [
        ("mortality", "40", "0.01", "inputs/toy/mortality.csv:2 (user)"),
        ("mortality", "41", "0.02", "inputs/toy/mortality.csv:3 (user)"),
        ("sum_assured", "", "100000.0", "inputs/toy/assumptions.csv:3 (inferred)"),
    ]


def test_inputs_is_both_a_flag_and_an_option(toy):
    write_files(toy, {"mine.csv": "name,value\nsum_assured,5\n"})
    options = ["--project", toy, "--inputs", toy / "mine.csv", "--set", "mortality[40]=0.5"]
    found = leaves("--inputs", "toy", "Policy[40].claims(1)", *options)
    assert [(row["value"], row["source"]) for row in found] == [
        ("0.5", "command line (user)"),
        ("5.0", f"{toy / 'mine.csv'}:2 (user)"),
    ]


def test_a_reserve_depends_on_its_basis_and_on_no_plan():
    found = leaves("howroyd", "appendix_2_table_2[5,reserve]", "--inputs")
    names = {row["name"] for row in found}
    assert {"valuation_interest", "zillmer_rate", "withdrawal_rates"} <= names
    assert not {name for name in names if "growth" in name or "fund" in name or "expense" in name}
    ages = [int(row["key"]) for row in found if row["name"] == "mortality_rates"]
    assert ages == list(range(15, 80))


def test_a_long_recursion_is_folded_but_every_input_is_reached():
    model = lifecells.load("howroyd")
    trace = model.trace("Policy[40].vif(1)")
    steps = [step for _, step in trace.root.walk()]
    assert len(steps) < 300
    assert "and so on to vif(21), 19 steps away" in repr(trace)
    shown = {step.target.partition("(")[0] for step in steps if step.is_input}
    assert shown == {leaf.name for leaf in trace.inputs}
    assert all(step.value == model.value(step.target) for step in steps if "." in step.target)


def test_the_tree_shows_formulas_values_and_rows(toy):
    text = run("trace", "toy", "account[2,claims]", "--project", toy).out
    assert "account[2,claims] = 1.98" in text
    assert "= sum_assured() * lp(t - 1) * q(t)" in text
    assert "mortality(41) = 0.02  inputs/toy/mortality.csv:3" in text


def test_depth_cuts_the_tree(toy):
    options = ["--project", toy, "--depth", 1, "--format", "json"]
    tree = json.loads(run("trace", "toy", "Policy[40].cost()", *options).out)
    assert {"years()", "claims(1)", "interest()"} <= {each["target"] for each in tree["children"]}
    assert not any(each["children"] for each in tree["children"])


def test_dependents_go_as_far_as_the_tables(toy):
    model = lifecells.load("toy", project=toy)
    assert list(model.trace("mortality[43]", dependents=True).figures) == ["costs[41,value]"]
    ahead = model.trace("Policy[40].lp(2)", dependents=True).figures
    assert set(ahead) == {"account[2,lp]", "account[3,lp]", "account[3,claims]", "costs[40,value]"}
    assert ahead["account[3,claims]"] == pytest.approx(2.9106)
    text = run("trace", "toy", "interest", "--dependents", "--project", toy).out
    assert "shown as costs[40,value]" in text


def test_users_text_stays_text_in_a_notebook(toy):
    edit(toy / "spaces/toy/policy.py", "Value of the claims.", "<script>x</script>")
    edit(toy / "outputs/toy.toml", "A toy", "<img src=x>")
    model = lifecells.load("toy", project=toy)
    assert "&lt;script&gt;" in model.trace("Policy[40].cost()")._repr_html_()
    assert "<img" not in model._repr_html_()
    assert "Claims by year" in model._repr_html_()
