"""Required cells, inputs that nothing reads, second names, and method borrowed from the library."""

import pytest

import lifecells
from support import TOY_COST, edit, run, write_files

POLICY = "spaces/toy/policy.py"
COSTS = '''
    """Costs."""

    from lifecells import Input, Required

    expenses = Required("Expenses of year t", by="t")
    commission = Required("Commission of year t", by="t")
    tax = Required("Tax of the whole term")
    inflation = Input("Yearly growth of costs")
    scale = Input("Costs by year", by="year")


    def costs(t: int) -> float:
        """All costs of year t."""
        return (expenses(t) + commission(t)) * (1 + inflation()) ** t
    '''


def add(toy, text):
    with (toy / POLICY).open("a", encoding="utf-8") as file:
        file.write(f"\n\n{text}\n")


@pytest.fixture
def unfinished(toy):
    write_files(toy, {"formulas/money/costs.py": COSTS})
    edit(toy / POLICY, "from lifecells", "from formulas.money.costs import costs\nfrom lifecells")
    return toy


def test_what_no_figure_reads_need_not_be_supplied(unfinished, tmp_path):
    model = lifecells.load("toy", project=unfinished)
    assert model.value("Policy[40].cost()") == pytest.approx(TOY_COST)
    assert run("build", "toy", "--project", unfinished).code == 0
    assert "not supplied" in run("list", "toy", "--project", unfinished).out
    assert "not yet written" in run("list", "toy", "Policy", "--project", unfinished).out


def test_all_that_is_missing_is_told_at_once_with_who_needs_it(unfinished):
    told = run("value", "toy", "Policy[40].costs(1)", "--project", unfinished)
    assert told.code == 2
    assert told.err.replace("error: ", "").splitlines() == [
        "inputs/toy/assumptions.csv: the input 'inflation' (Yearly growth of costs) is missing. "
        "Add a row for it. It is needed by Policy.costs.",
        f"{POLICY}: write the cell expenses(t) (Expenses of year t), which "
        "formulas/money/costs.py, line 5 requires. It is needed by Policy.costs.",
        f"{POLICY}: write the cell commission(t) (Commission of year t), which "
        "formulas/money/costs.py, line 6 requires. It is needed by Policy.costs.",
        "Also missing, though Policy[40].costs(1) does not need them: scale, Policy.tax.",
    ]


def test_a_file_cannot_supply_a_required_cell(unfinished):
    told = run("value", "toy", "Policy[40].cost()", "--set", "tax=1", "--project", unfinished)
    assert (told.code, "there is no input 'tax'" in told.err) == (2, True)


def test_a_cell_an_input_or_a_second_name_supplies_one(unfinished):
    add(unfinished, 'expenses = claims\ncommission = rates = Input("Commission", by="year")')
    write_files(unfinished, {"inputs/toy/rates.csv": "year,rate\n1,7\n"})
    model = lifecells.load("toy", project=unfinished, inputs={"inflation": 0.1})
    assert model.value("Policy[40].costs(1)") == pytest.approx(1007 * 1.1)
    assert model.value("Policy[41].expenses(1)") == pytest.approx(2000)
    assert model.value("Policy[41].commission(1)") == 7
    steps = [step.target for step in model.trace("Policy[40].costs(1)").root.children]
    assert sorted(steps) == ["claims(1)", "inflation()", "rates(1)"]


def test_the_keys_of_a_missing_table_are_missing_too(unfinished):
    edit(unfinished / POLICY, "import Input,", "import keys, Input,")
    add(unfinished, "def size():\n    return len(keys(scale))")
    told = run("value", "toy", "Policy[40].size()", "--project", unfinished)
    assert "'scale' (Costs by year) is missing. Add a file scale.csv" in told.err


def test_an_input_set_for_a_while_is_missing_again_afterwards(unfinished):
    cells = lifecells.load("toy", project=unfinished)._reports.cells
    add_inflation = lifecells.inputs.changes.change_of("inflation", 0.1)
    with cells.restoring():
        cells.change([add_inflation])
        node = cells.resolve("inflation")
        assert cells.evaluate(node) == 0.1
    with pytest.raises(lifecells.LifecellsError, match="is missing"):
        cells.evaluate(node)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("tax = claims", "so it must be a cell tax()"),
        ("tax = cots", "there is no cell or input 'cots'. Did you mean 'costs'?"),
        ("tax = age", "only a cell or an input can have a second name"),
        ("a = b\nb = a", "names go round in a circle"),
        ('x = Required("x", low=0)', 'write x = Required("What it is", by="t")'),
    ],
)
def test_faulty_declarations(unfinished, text, fault):
    add(unfinished, text)
    told = run("list", "toy", "--project", unfinished)
    assert (told.code, fault in told.err, POLICY in told.err) == (2, True, True)
