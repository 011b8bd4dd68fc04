"""The table of former names, on a small library of its own."""

import pytest

import lifecells
from lifecells.loading import former_files, inheritance
from lifecells.loading.project import Project
from support import TOY, TOY_COST, run, write_files

TABLE = '''
    [gone."formulas/living.py"]
    takes = { "formulas/survival.py" = ["rate", "lives"] }
    renamed = { rate = "q", lives = "lp" }

    [gone."formulas/exits.py"]
    inherits = ["formulas/living.py"]
    written = """
    def exits(t):
        return lives(t - 1) - lives(t)
    """

    [gone."formulas/immortals.py"]
    inherits = ["formulas/living.py"]
    takes = { "formulas/for_ever.py" = ["lives"] }

    [gone."spaces/toy/older.py"]
    inherits = ["spaces/toy/policy.py"]
    written = """
    def q(t):
        return mortality(age + t)
    """

    [kept."spaces/toy/policy.py"]
    renamed = { outgo = "claims", lives = "lp", benefit = "sum_assured", lost = "nothing" }
    written = """
    def double_cost():
        return 2 * cost()
    """
    '''


@pytest.fixture
def opened(toy):
    def with_space(text=""):
        write_files(toy, {"formulas/former_names.toml": TABLE, "spaces/toy/mine.py": text})
        return lifecells.load("toy", project=toy)

    return with_space


def test_former_names_work_but_are_not_shown(opened, toy):
    model = opened(
        "from lifecells import Space\nPolicy = Space()\ndef x(): return Policy[40].outgo(1)"
    )
    assert model.value("Policy[40].outgo(1)") == model.value("Mine.x()") == pytest.approx(1000)
    assert model.value("Policy[40].benefit()") == 100_000
    assert model.value("Policy[40].double_cost()") == pytest.approx(2 * TOY_COST)
    assert model.value("Older[40].cost()") == model.value("Policy[41].cost()")
    assert model.mx.Policy[40].lives(1) == 0.99
    assert model.trace("Policy[40].outgo(1)").root.target == "Policy[40].claims(1)"
    listed = "".join(run("list", "toy", *each, "--project", toy).out for each in ([], ["Policy"]))
    assert "claims" in listed
    assert not any(name in listed for name in ("Older", "outgo", "double_cost", "lost"))


def test_a_file_that_is_gone_is_rebuilt_under_its_own_names(opened, caplog):
    model = opened(
        "from formulas.exits import exits\n"
        "def rate(t): return 0.1\n"
        "def lp(t): return 'my own'\n"
        "def q(): return 'mine too'"
    )
    assert model.value("Mine.exits(2)") == pytest.approx(0.09)
    assert not caplog.messages


def test_a_file_can_still_supply_what_was_an_input(opened, toy):
    survival = TOY["formulas/survival.py"].replace("Input", "Required")
    write_files(toy, {"formulas/survival.py": survival, "inputs/toy/rate.csv": "t,rate\n1,0.5\n"})
    assert opened("from formulas.living import lives").value("Mine.lives(1)") == 0.5


@pytest.mark.parametrize(
    ("text", "share"),
    [
        ("from .policy import outgo", 1),
        ("from .policy import cost\n@override\ndef outgo(t): return 0.0", 0),
        ("from .policy import cost\nfrom formulas.living import lives", 1),
        ("from .policy import cost\nfrom formulas.exits import exits\ndef lives(t): return 0.0", 0),
        ("from .policy import outgo\ndef claims(t): return 'my own'", 1),
    ],
)
def test_an_heir_of_a_space_may_use_or_replace_a_former_name(opened, text, share):
    assert opened(text).value("Mine[40].cost()") == pytest.approx(share * TOY_COST)


def test_a_former_choice_of_method_still_replaces_todays_general_cell(opened, toy, monkeypatch):
    monkeypatch.setattr(former_files, "library", lambda: Project(toy))
    write_files(toy, {"formulas/for_ever.py": "def lp(t): return 1.0"})
    model = opened("from .policy import cost\nfrom formulas.immortals import lives")
    assert model.value("Mine[40].claims(3)") == pytest.approx(3000)


def test_a_file_of_the_users_own_comes_before_a_former_one(opened, toy):
    write_files(toy, {"spaces/toy/older.py": "def cost(): return 1"})
    assert opened().value("Older.cost()") == 1


@pytest.mark.parametrize("base", ["_was", "_between"])
def test_an_older_copy_of_a_space_is_not_the_source_of_its_own_base(toy, monkeypatch, base):
    """The library's copy is, whether the older one inherits the lost file directly or not."""
    write_files(toy.parent / "today", {"spaces/toy/mine.py": "def fee(): return 7"})
    monkeypatch.setattr(inheritance, "library", lambda: Project(toy.parent / "today"))
    table = '[gone."spaces/toy/_was.py"]\ntakes."spaces/toy/mine.py" = ["fee"]'
    files = {
        "formulas/former_names.toml": table,
        "spaces/toy/_between.py": "from ._was import fee",
        "spaces/toy/mine.py": f"from .{base} import fee\ndef fees(): return 2 * fee()",
    }
    write_files(toy, files)
    assert lifecells.load("toy", project=toy).value("Mine.fees()") == 14


def test_a_table_that_rebuilds_a_file_from_its_own_heir_is_refused(toy):
    table = '[gone."formulas/was.py"]\ntakes."formulas/now.py" = ["fee"]'
    files = {
        "formulas/former_names.toml": table,
        "formulas/now.py": "from formulas.was import fee",
        "spaces/toy/mine.py": "from formulas.now import fee",
    }
    write_files(toy, files)
    with pytest.raises(lifecells.LifecellsError, match=r"was\.py .* formulas/now\.py, which rests"):
        lifecells.load("toy", project=toy)
