"""Projects become modelx models, and their faults are told in the user's terms."""

import signal
import subprocess
import sys

import pytest

import lifecells
from lifecells.loading import evaluation
from lifecells.loading.builder import Builder
from support import TOY_COST, edit, run, write_files

POLICY = "spaces/toy/policy.py"


def value(project, target, *options):
    return run("value", "toy", target, "--project", project, *options)


def add_cells(project, source):
    with (project / POLICY).open("a", encoding="utf-8") as file:
        file.write("\n\n" + source)


def test_a_cell_supplies_an_inherited_input(toy):
    assert float(value(toy, "Policy[40].cost()").out) == pytest.approx(TOY_COST)
    assert str(toy) not in sys.path


def test_an_override_reaches_inherited_formulas(toy):
    write_files(
        toy,
        {
            "spaces/toy/heavy.py": """
                from lifecells import inherit
                from . import policy

                inherit(policy)

                def q(t):
                    return 0.5
                """
        },
    )
    assert float(value(toy, "Heavy[40].lp(2)").out) == 0.25
    assert float(value(toy, "Policy[40].lp(1)").out) == 0.99


def test_two_inherited_cells_of_one_name_are_refused(toy):
    write_files(
        toy, {"formulas/other.py": "def lp(t):\n    return 2\n\ndef one():\n    return 1\n"}
    )
    edit(toy / POLICY, "from lifecells", "from formulas.other import one\nfrom lifecells")
    fault = value(toy, "Policy[40].cost()").err
    assert "formulas/survival.py, line 8" in fault
    assert "formulas/other.py, line 1" in fault


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("* q(t)", "* (q(t)", ["policy.py, line 21", "syntax error"]),
        ("sum_assured() *", "sum_asured() *", ["line 21", "'sum_asured'", "mean 'sum_assured'"]),
        ("sum_assured() *", "sum_assured *", ["line 21", "write sum_assured()"]),
        ("* q(t)", "* q(t, 1)", ["line 21", "the cell is q(t)"]),
        ("import lp", "import lx", ["line 3", "has no 'lx'"]),
        ("formulas.survival", "formulas.survivl", ["line 3", "mean 'survival'"]),
        ("* q(t)", "/ (t - 2)", ["line 21", "division by zero in Policy[40].claims(2)"]),
        ("return sum_assured()", "sum_assured()", ["Policy[40].claims(1)", "'return' is missing"]),
        ("* q(t)", "* (-2) ** 0.5", ["Policy[40].claims(1)", "fractional power"]),
        ("* q(t)", "* 10.0 ** 400", ["line 21", "too large"]),
        ("+ t - 1)", "+ t + 3)", ["line 16", "mortality(45)", "mortality.csv has age 40 to 44"]),
        ("low=0)", "lo=0)", ["line 10", "mean 'low'"]),
        ("def years", "def claims", ["line 24", "defined twice"]),
        ("age = Param", "print(1)\nage = Param", ["line 6", "holds only cells"]),
        ("def years()", "def name()", ["line 24", "reserved"]),
        (
            "return mortality(age + t - 1)",
            "return claims(t)",
            ["circular", "Policy[40].claims(1) -> Policy[40].q(1) -> Policy[40].claims(1)"],
        ),
    ],
)
def test_a_faulty_formula_is_named_with_its_line(toy, old, new, told):
    edit(toy / POLICY, old, new)
    outcome = value(toy, "Policy[40].cost()")
    assert (outcome.code, outcome.out) == (2, "")
    for words in told:
        assert words in outcome.err


def test_a_misspelt_cell_of_another_space_is_found_before_any_run(toy):
    source = "from lifecells import Space\nPolicy = Space()\n"
    source += "def total():\n    return Policy[40].cots()\n"
    write_files(toy, {"spaces/toy/book.py": source})
    assert (
        "book.py, line 4: Policy has no cell 'cots'. Did you mean 'cost'?" in value(toy, "term").err
    )


@pytest.mark.parametrize(
    ("target", "told"),
    [
        ("Polcy[40].cost()", "Did you mean 'Policy'?"),
        ("Policy[40].cots()", "Did you mean 'cost'?"),
        ("Policy.cost()", "as in Policy[40]"),
        ("Policy[40].claims()", "write claims(t)"),
        ("acount[1,claims]", "Did you mean 'account'?"),
        ("account[9,claims]", "Its rows are: 1, 2, 3"),
        ("account[1,clams]", "Did you mean 'claims'?"),
        ("mortality[99]", "outside the table"),
        ("Policy[40].claims(1) + 1", "is not a target"),
        ("Policy[40].claims(__import__('os'))", "is not a target"),
    ],
)
def test_a_faulty_target_is_explained(toy, target, told):
    outcome = value(toy, target)
    assert outcome.code == 2
    assert told in outcome.err


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("Policy[40].claims(t=1)", 1000),
        ("Policy[40].cost", TOY_COST),
        ("account[ 2 , claims ]", 1.98),
        ("costs[40]", TOY_COST),
        ("interest", 0.05),
        ("Policy[40].interest()", 0.05),
        ("mortality[41]", 0.02),
    ],
)
def test_ways_to_write_a_target(toy, target, expected):
    assert float(value(toy, target).out) == pytest.approx(expected)


def test_a_recursion_far_deeper_than_the_stack(toy):
    add_cells(
        toy,
        "def opening(m):\n    return 0 if m == 0 else closing(m - 1)\n"
        "def closing(m):\n    return sum(round(opening(k), 2) + 1 for k in [m])\n",
    )
    assert float(value(toy, "Policy[40].closing(4800)").out) == 4801


def test_a_circle_longer_than_the_stack(toy):
    add_cells(toy, "def turn(m):\n    return turn((m + 1) % 2000)\n")
    fault = value(toy, "Policy[40].turn(0)").err
    assert "circular reference: Policy[40].turn(0) -> " in fault
    assert "1,989 more" in fault


def test_an_endless_recursion_stops(toy, monkeypatch):
    monkeypatch.setattr(evaluation, "DEEPEST_CHAIN", 2000)
    add_cells(toy, "def endless(m):\n    return endless(m - 1)\n")
    assert "a case that stops it" in value(toy, "Policy[40].endless(0)").err


def test_a_model_that_outgrows_the_limit_stops(toy, monkeypatch):
    monkeypatch.setattr(evaluation, "MOST_NODES", 2000)
    add_cells(
        toy,
        "def one(m):\n    return 1\ndef all_of():\n    return sum(one(m) for m in range(10**9))\n",
    )
    assert "all_of() takes the model past the limit" in value(toy, "Policy[40].all_of()").err


def test_python_outside_the_vocabulary_evaluates_and_traces(toy):
    edit(
        toy / POLICY,
        "from formulas",
        "import math\nfrom collections.abc import Sequence\nfrom formulas",
    )
    add_cells(
        toy,
        "def logs(t: int) -> Sequence[float]:\n    found = []\n    for k in range(t):\n"
        "        found.append(math.log(1 + interest()))\n    return found\n",
    )
    model = lifecells.load("toy", project=toy)
    assert model.value("Policy[40].logs(2)") == pytest.approx([0.04879016] * 2)
    assert [leaf.name for leaf in model.trace("Policy[40].logs(2)").inputs] == ["interest"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_formula_file_as_windows_saves_it(toy, encoding):
    text = (toy / POLICY).read_text().replace("A term", "A £ term").replace("\n", "\r\n")
    (toy / POLICY).write_bytes(text.encode(encoding))
    assert float(value(toy, "Policy[40].cost()").out) == pytest.approx(TOY_COST)


def test_a_change_clears_only_what_depends_on_it(toy):
    model = lifecells.load("toy", project=toy)
    model.value("Policy[40].cost()")
    model.set({"mortality[42]": 0.5})
    assert sorted(model.mx.Policy[40].claims) == [1, 2]
    assert model.value("Policy[40].claims(3)") == pytest.approx(100_000 * 0.99 * 0.98 * 0.5)


def test_a_new_key_reaches_formulas_that_list_the_keys(toy):
    add_cells(toy, "def oldest():\n    return max(keys(mortality))\n")
    model = lifecells.load("toy", project=toy)
    assert model.value("Policy[40].oldest()") == 44
    model.set({"mortality[45]": 0.06})
    assert model.value("Policy[40].oldest()") == 45
    model.set(mortality={40: 0.1})
    assert model.value("Policy[40].oldest()") == 40
    with pytest.raises(lifecells.LifecellsError, match="outside the table"):
        model.value("Policy[40].cost()")


def test_a_faulty_change_changes_nothing(toy):
    model = lifecells.load("toy", project=toy)
    with pytest.raises(lifecells.LifecellsError, match="write 8%"):
        model.set(sum_assured=1, interest=8)
    assert model.value("Policy[40].cost()") == pytest.approx(TOY_COST)


def test_an_interrupt_waits_until_a_change_is_whole(toy, monkeypatch):
    model = lifecells.load("toy", project=toy)
    # A test run in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    put_inputs = Builder.put_inputs

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        put_inputs(*arguments)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Builder, "put_inputs", interrupted)
        model.set(sum_assured=1)
    assert model.value("sum_assured") == model.trace("sum_assured").inputs[0].value == 1


def test_two_copies_of_a_model_are_independent(toy):
    first = lifecells.load("toy", project=toy)
    second = lifecells.load("toy", project=toy, inputs={"sum_assured": 200_000})
    assert second.value("costs[40]") == pytest.approx(2 * first.value("costs[40]"))


@pytest.mark.slow
def test_plain_modelx_reads_the_written_model(tmp_path):
    model = lifecells.load("howroyd", inputs={"fund_interest": 0.09})
    model.mx.write(tmp_path / "saved")
    script = (
        "import sys; sys.modules['lifecells'] = None; import modelx;"
        "print(repr(modelx.read_model(sys.argv[1]).Policy[40].vif(1)))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path / "saved"], text=True)
    assert float(printed) == model.value("Policy[40].vif(1)")
