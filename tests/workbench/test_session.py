"""Edits, their history, and the last good model."""

import pytest

from lifecells.errors import LifecellsError
from lifecells.loading.project import Project
from lifecells.loading.project_cells import ProjectCells
from lifecells.opening import open_model
from lifecells.workbench.session import Session
from support import TOY_COST, edit, write_files

POLICY, SURVIVAL = "spaces/toy/policy.py", "formulas/survival.py"
DOUBLED = "def claims(t: int) -> float:\n    return 2 * sum_assured() * lp(t - 1) * q(t)"
NO_DEATHS = "def lp(t: int) -> float:\n    return 1.0"
OTHER_SPACES = {
    "spaces/toy/other.py": """
        from formulas.survival import lp


        def q(t: int) -> float:
            return 0.5
        """,
    "spaces/toy/totals.py": """
        from lifecells import Space

        Policy = Space()
        Other = Space()


        def best() -> Space:
            return Policy[40]


        def total() -> float:
            return best().cost() + Policy[41].cost()


        def half() -> float:
            return Other.lp(1)
        """,
}


def value(session, target="Policy[40].cost()"):
    return session.reports.value(session.reports.resolve(target))


def is_calculated(session, target):
    node = session.cells.resolve(target)
    return session.cells.space(node.place).cells[node.cell].node(*node.args).has_value()


def test_an_input_recalculates_only_its_dependents(session):
    value(session)
    session.set_inputs({"interest": "10%"})
    assert is_calculated(session, "Policy[40].claims(3)")
    assert not is_calculated(session, "Policy[40].cost()")
    assert value(session) == pytest.approx(1000 / 1.1 + 1980 / 1.1**2 + 2910.6 / 1.1**3)
    assert session.baseline.value(session.cells.resolve("Policy[40].cost()")) == pytest.approx(
        TOY_COST
    )


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"interest": "9"}, "If you mean 9%"),
        ({"interest": "0.06", "term": "2.5"}, "not a whole number"),
        ({"sum_assured": "1,250"}, "ambiguous"),
        ({"mortality[50]": "0.1"}, "gap"),
        ({"mortality": "other.csv"}, "Change one of its entries"),
    ],
)
def test_a_refused_value_changes_nothing(session, typed, cause):
    with pytest.raises(LifecellsError, match=cause):
        session.set_inputs(typed)
    assert (session.edit_count(), session.earlier) == (0, [])
    assert value(session) == pytest.approx(TOY_COST)


def test_typing_the_saved_value_again_is_no_edit(session):
    session.set_inputs({"interest": "6%"})
    session.set_inputs({"interest": "5%"})
    assert session.edit_count() == 0
    assert session.cells.basis.entries["interest"][()].origin.source == "published"


def test_a_formula_recalculates_only_its_dependents(toy, open_session):
    write_files(toy, OTHER_SPACES)
    session = open_session()
    before = value(session, "Totals.total()")
    value(session, "Totals.half()")
    session.set_formula("Policy", "claims", DOUBLED)
    assert is_calculated(session, "Totals.half()")
    assert value(session, "Totals.total()") == pytest.approx(2 * before)
    session.set_formula("Totals", "half", "def half():\n    return Other.lp(2)")
    assert is_calculated(session, "Totals.total()")
    assert value(session, "Totals.half()") == 0.25


@pytest.mark.parametrize(
    ("everywhere", "file", "other"), [(False, POLICY, 0.5), (True, SURVIVAL, 1)]
)
def test_an_inherited_formula_changes_here_or_everywhere(
    toy, open_session, everywhere, file, other
):
    write_files(toy, OTHER_SPACES)
    session = open_session()
    value(session, "Totals.half()")
    session.set_formula("Policy", "lp", NO_DEATHS, everywhere)
    assert session.edited_files() == [file]
    assert (value(session, "Policy[40].lp(3)"), value(session, "Totals.half()")) == (1, other)


def test_edits_in_place_agree_with_a_model_built_afresh(toy, open_session):
    write_files(toy, OTHER_SPACES)
    session = open_session()
    steps = [
        lambda: session.set_formula("Policy", "lp", NO_DEATHS),
        lambda: session.add_cell("Other", "def loading():\n    return 1 + interest()"),
        lambda: session.set_formula("Policy", "q", "def q(t):\n    return Other.loading() / 100"),
        lambda: session.set_inputs({"interest": "7%"}),
        lambda: session.add_cell("Policy", "def exp(x):\n    return 1.0"),
        lambda: session.set_formula("Totals", "best", "def best():\n    return Policy[42]"),
    ]
    seen = []
    for step in [*steps, *[session.undo] * len(steps), *[session.redo] * len(steps)]:
        step()
        fresh = ProjectCells(Project(toy, unsaved=session.state.texts), "toy", session.state.basis)
        seen.append(value(session, "Totals.total()"))
        assert seen[-1] == fresh.evaluate(fresh.resolve("Totals.total()"))
    assert len(set(seen)) == 4


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def claims(t):\n    return 1 +", "Line 2: syntax error"),
        ("def claims(t):\n    return lq(t)", "no cell or input 'lq'"),
        ("def claims(t, u):\n    return 1", "wrong number of arguments"),
        ("def claims(t):\n    return cost()", "circular reference"),
        ("def claims(t):\n    return 1 / (t - 2)", "division by zero"),
        ("def claim(t):\n    return 1", "use Add cell"),
        ("import os", "Write one cell"),
        ("def claims(t):\n    return 1\ndef more():\n    return 2", "Write one cell"),
    ],
)
def test_a_broken_formula_leaves_the_last_good_model(session, source, cause):
    session.set_formula("Policy", "claims", DOUBLED)
    with pytest.raises(LifecellsError, match=cause):
        session.set_formula("Policy", "claims", source, check=lambda: value(session))
    assert value(session) == pytest.approx(2 * TOY_COST)
    session.undo()
    assert value(session) == pytest.approx(TOY_COST)
    assert session.edit_count() == 0


def test_new_arguments_are_checked_against_the_other_spaces(toy, open_session):
    write_files(toy, OTHER_SPACES)
    with pytest.raises(LifecellsError, match=r"totals\.py.*wrong number of arguments"):
        open_session().set_formula("Policy", "cost", "def cost(t):\n    return 1")


def test_a_new_cell_may_not_take_a_name_in_use(session):
    for name in ("lp", "interest", "age"):
        with pytest.raises(LifecellsError, match="in use"):
            session.add_cell("Policy", f"def {name}():\n    return 1")


def test_discarding_can_be_undone_and_a_new_edit_ends_the_redos(session):
    session.set_formula("Policy", "claims", DOUBLED)
    session.set_inputs({"sum_assured": "300000"})
    session.discard()
    assert value(session) == pytest.approx(TOY_COST)
    session.undo()
    assert value(session) == pytest.approx(6 * TOY_COST)
    assert "sum_assured = 300000.0" in session.edits()
    session.set_inputs({"sum_assured": "100000"})
    session.redo()
    assert value(session) == pytest.approx(2 * TOY_COST)


def test_a_change_on_disk_does_not_creep_in_with_an_edit(toy, session):
    edit(toy / SURVIVAL, "return 1.0", "return 0.5")
    session.set_formula("Policy", "claims", DOUBLED)
    assert value(session) == pytest.approx(2 * TOY_COST)


def test_an_edit_that_would_drop_an_input_is_refused(toy):
    session = Session(Project(toy), lambda project: open_model("toy", project))
    text = session.state.texts[POLICY].replace("term = Input(", "def term():\n    return 3\n#")
    with pytest.raises(LifecellsError, match="which spaces, parameters or inputs"):
        session.cells.redefine(Project(toy, unsaved={POLICY: text}))
    assert value(session) == pytest.approx(TOY_COST)


def test_a_habit_in_the_formula_bar_is_refused_with_the_line_to_write(session):
    for typed, shown in (("t * 5%", "t * 0.05"), ("term()^q(t)", "term()**q(t)")):
        with pytest.raises(LifecellsError) as refused:
            session.set_formula("Policy", "claims", f"def claims(t):\n    return {typed}")
        assert f"return {shown}" in str(refused.value)


def test_a_replacement_made_on_purpose_is_marked_and_the_mark_can_be_edited(toy, session):
    session.set_formula("Policy", "lp", NO_DEATHS)
    session.set_formula("Policy", "lp", f"@override\n{NO_DEATHS} + 0")
    text = session.state.texts[POLICY]
    assert (text.count("@override"), text.count("import override"), session.notices()) == (1, 1, [])
    edit(toy / POLICY, "A term", "One term")
    assert session.reopened().state.texts[POLICY].endswith(f"\n@override\n{NO_DEATHS} + 0\n")
    session.set_formula("Policy", "lp", NO_DEATHS)
    (notice,) = session.notices()
    assert POLICY in notice and SURVIVAL in notice
    session.undo()
    assert session.notices() == []


def test_a_new_cell_replaces_an_inherited_one_only_with_the_mark(session):
    with pytest.raises(LifecellsError, match=f"in use, in {SURVIVAL}, line 8.*@override"):
        session.add_cell("Policy", NO_DEATHS)
    session.add_cell("Policy", f"@override\n{NO_DEATHS}")
    assert (value(session, "Policy[40].lp(3)"), session.notices()) == (1, [])


def test_a_marked_input_is_declared_in_another_file_without_its_mark(toy, open_session):
    write_files(toy, OTHER_SPACES | {"formulas/fees.py": "def term():\n    return 9\n"})
    edit(toy / POLICY, "from lifecells", "from formulas.fees import term\nfrom lifecells")
    edit(toy / POLICY, "term = Input(", "term = override(Input(")
    edit(toy / POLICY, "low=1)", "low=1))")
    session = open_session()
    session.add_cell("Other", "def last():\n    return term()")
    assert (value(session, "Other.last()"), session.notices()) == (3, [])


def test_a_column_is_declared_in_another_file_with_the_options_of_its_file(toy, open_session):
    declared = 'fees = Columns("fees", by="year", low=0)\nfee = fees("fixed", "A fee", high=9)\n'
    write_files(toy, OTHER_SPACES | {"inputs/toy/fees.csv": "year,varying,fixed\n1,2,7\n"})
    edit(toy / POLICY, "term = Input(", f"{declared}term = Input(")
    session = open_session()
    session.add_cell("Other", "def first():\n    return fee(1)")
    assert value(session, "Other.first()") == 7
    for amount in ("-1", "10"):
        with pytest.raises(LifecellsError, match="allowed"):
            session.set_inputs({"fee[1]": amount})
