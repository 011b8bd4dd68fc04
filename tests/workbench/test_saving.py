"""Saving changes only what was edited, and never overwrites another's work."""

import subprocess
import sys

import openpyxl
import pytest

from lifecells.errors import LifecellsError
from lifecells.opening import open_model
from lifecells.workbench import saving
from support import TOY_COST, edit, write_files

POLICY, SURVIVAL = "spaces/toy/policy.py", "formulas/survival.py"
ASSUMPTIONS, MORTALITY = "inputs/toy/assumptions.csv", "inputs/toy/mortality.csv"


def save(session):
    return saving.save(session, saving.plan_save(session).digest)


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


def reread(toy, name, *key):
    return open_model("toy", toy).cells.basis.entries[name][key]


def double_claims(session):
    source = session.cells.spaces["Policy"].cells["claims"].source
    session.set_formula("Policy", "claims", source.replace("return ", "return 2 * "))


def test_only_the_edited_lines_change(toy, session):
    before = contents(toy)
    double_claims(session)
    session.set_inputs({"interest": "6%"})
    shown = [line for each in saving.plan_save(session).rewrites for line in each.difference()]
    assert [line for line in shown if line[0] == "+"] == [
        "+    return 2 * sum_assured() * lp(t - 1) * q(t)",
        "+interest,0.06,rate,user,Rate of interest",
    ]
    assert contents(toy) == before
    assert save(session) == [POLICY, ASSUMPTIONS]
    assert contents(toy) == before | {
        POLICY: before[POLICY].replace(b"return sum_assured", b"return 2 * sum_assured"),
        ASSUMPTIONS: before[ASSUMPTIONS].replace(b"0.05,rate,published", b"0.06,rate,user"),
    }
    assert (session.edit_count(), session.disk.changed()) == (0, [])
    assert str(session.cells.basis.entries["interest"][()].origin) == f"{ASSUMPTIONS}:2 (user)"


@pytest.mark.parametrize(
    ("row", "text"),
    [
        ("", "age,px\n40,0.99\n41,0.98\n42,0.97\n"),
        ("", "age,q\n40,0.01\n41+,0.02\n"),
        ("mortality,mortality.csv#F\n", "age,M,F\n40,0.3,0.01\n41,0.3,0.02\n"),
        ("mortality*=,2\n", "age,q\n40,0.005\n41,0.01\n"),
    ],
)
def test_an_edit_never_goes_into_a_file_that_is_converted(toy, open_session, row, text):
    table = "inputs/toy/mortality.csv"
    write_files(toy, {table: text, ASSUMPTIONS: (toy / ASSUMPTIONS).read_text() + row})
    session = open_session()
    session.set_inputs({"mortality[41]": "*=2", "interest": "+=1%"})
    assert save(session) == [ASSUMPTIONS]
    assert (toy / table).read_text() == text
    assert [reread(toy, "mortality", age).value for age in (40, 41)] == [0.01, 0.04]
    assert "interest,0.06," in (toy / ASSUMPTIONS).read_text()


def test_the_page_is_told_of_a_conversion(toy, open_session):
    write_files(toy, {"inputs/toy/mortality.csv": "age,px\n40,0.99\n"})
    assert open_session().notices() == ["inputs/toy/mortality.csv, as 'mortality': q = 1 - p."]


def test_undoing_past_a_save_and_saving_restores_every_byte(toy, session):
    before = contents(toy)
    double_claims(session)
    session.set_inputs({"interest": "6%", "mortality[45]": "0.06"})
    save(session)
    assert reread(toy, "mortality", 45).value == 0.06
    session.undo()
    session.undo()
    save(session)
    assert contents(toy) == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
def test_a_formula_file_keeps_its_encoding_line_ends_and_comments(toy, open_session, encoding):
    text = (toy / POLICY).read_text().replace("def claims", "# Sinistres réglés\ndef claims")
    text = "\ufeff" * (encoding == "utf-16-be") + text.replace("\n", "\r\n").replace(
        "\r\n", "\n", 1
    )
    (toy / POLICY).write_bytes(text.encode(encoding))
    session = open_session()
    double_claims(session)
    save(session)
    expected = text.replace("return sum_assured", "return 2 * sum_assured")
    assert (toy / POLICY).read_bytes() == expected.encode(encoding)


def test_an_override_brings_its_imports_and_passes_ruff(toy, open_session):
    base = "def one() -> float:\n    return 1.0\n\n\ndef two() -> float:\n    return 2.0\n"
    rates = "from ._base import two\n\n\ndef loading() -> float:\n    return two()\n"
    write_files(toy, {"spaces/toy/_base.py": base, "spaces/toy/rates.py": rates})
    session = open_session()
    session.set_formula("Rates", "two", "def two() -> float:\n    return one()")
    session.set_formula(
        "Policy", "lp", "def lp(t: int) -> float:\n    return exp(0) * Rates.loading()"
    )
    session.add_cell("Rates", "def v() -> float:\n    return 1 / (1 + interest())")
    save(session)
    reports = open_model("toy", toy)
    assert reports.value(reports.resolve("Policy[40].claims(2)")) == 2000
    assert reports.value(reports.resolve("Rates.v()")) == 1 / 1.05
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F,E4"]
    checked = subprocess.run([*command, toy], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout


# The file, its encoding, what is typed for the sum assured, and the text before and after.
DIALECTS = [
    (
        "Basis 2024\r\n\r\nname;value;source;note\r\ninterest;0,05;published;été\r\n"
        "sum_assured; 100.000,00 ;published;a\r\n# end\r\nterm;3;;",
        "cp1252", "2.125", " 100.000,00 ;published", " 2,1250 ;user",
    ),
    (
        '"name","value","description","source"\n"interest","5%","two\nlines, ""so""","x"\n'
        '"sum_assured","100000","a, b","published"\n"term","3","",""\n',
        "utf-8-sig", "1e-7", '"100000","a, b","published"', '"0.0000001","a, b","user"',
    ),
    (
        "value\tname\r0.05\tinterest\r100000\tsum_assured\r3\tterm\r",
        "utf-16", "1500.5", "100000\t", "1500.5\t",
    ),
    (
        'name,value,source\ninterest,"0,05"\nsum_assured,100000\nterm,3\n',
        "utf-8", "0.5", "sum_assured,100000", 'sum_assured,"0,5",user',
    ),
    (
        "name,value,unit\ninterest,0.05,\nsum_assured,250%,%\nterm,3,\n",
        "utf-8", "0.07", "250%", "7%",
    ),
]  # fmt: skip


@pytest.mark.parametrize(("text", "encoding", "typed", "old", "new"), DIALECTS)
def test_a_value_is_written_in_its_files_dialect(
    toy, open_session, text, encoding, typed, old, new
):
    (toy / ASSUMPTIONS).write_bytes(text.encode(encoding))
    session = open_session()
    session.set_inputs({"sum_assured": typed})
    save(session)
    assert (toy / ASSUMPTIONS).read_bytes() == text.replace(old, new).encode(encoding)
    entry = reread(toy, "sum_assured")
    assert (entry.value, entry.origin.source) == (float(typed), "user")


def test_an_entry_of_a_published_table_stops_claiming_to_be_published(toy, open_session):
    edit(toy / ASSUMPTIONS, "term,", "mortality,mortality.csv,rate,published,\nterm,")
    session = open_session()
    session.set_inputs({"mortality[41]": "2.5%"})
    assert save(session) == [MORTALITY]
    assert (
        (toy / MORTALITY).read_text().startswith("age,q,source\n40,0.01\n41,0.025,user\n42,0.03\n")
    )
    assert [reread(toy, "mortality", age).origin.source for age in (40, 41)] == [
        "published",
        "user",
    ]


def in_a_workbook(toy):
    book = openpyxl.Workbook()
    for row in [("age", "q"), *((age, 0.01) for age in range(40, 45))]:
        book.active.append(row)
    book.save(toy / "inputs/toy/rates.xlsx")
    return "rates.xlsx"


def outside_the_project(toy):
    (toy.parent / "outside.csv").write_bytes((toy / MORTALITY).read_bytes())
    return "../../../outside.csv"


def in_wide_form(toy):
    rows = "".join(f"{age},0.001,0.01\n" for age in range(39, 45))
    (toy / "inputs/toy/wide.csv").write_text(f"age,0,ultimate\n{rows}")
    return "wide.csv"


@pytest.mark.parametrize(
    "place", [in_a_workbook, outside_the_project, in_wide_form, lambda toy: "soa:256"]
)
def test_an_entry_without_a_field_of_its_own_becomes_a_row_of_assumptions(toy, open_session, place):
    edit(toy / ASSUMPTIONS, "term,", f"mortality,{place(toy)},rate,published,\nterm,")
    before = contents(toy.parent)
    session = open_session()
    for typed in ("0.5", "0.25"):
        session.set_inputs({"mortality[41]": typed})
        save(session)
    main = f"{toy.name}/{ASSUMPTIONS}"
    assert contents(toy.parent) == before | {
        main: before[main] + b"mortality[41],0.25,rate,user,\n"
    }
    assert reread(toy, "mortality", 41).value == 0.25


def test_an_entry_with_its_own_row_of_assumptions_is_changed_there(toy, open_session):
    edit(toy / ASSUMPTIONS, "term,", "mortality[41],0.5,rate,published,\nterm,")
    session = open_session()
    session.set_inputs({"mortality[41]": "0.25"})
    assert save(session) == [ASSUMPTIONS]
    assert "\nmortality[41],0.25,rate,user,\nterm," in (toy / ASSUMPTIONS).read_text()


def test_values_from_the_command_line_are_never_saved(toy, open_session, tmp_path):
    given = write_files(tmp_path, {"given.csv": "name,value\nmortality[41],0.5\n"}) / "given.csv"
    before = contents(toy)
    session = open_session("interest=9%", "term=2", files=[given])
    assert session.edit_count() == 0
    session.set_inputs({"interest": "10%", "mortality[41]": "0.6", "sum_assured": "5"})
    notes = saving.plan_save(session).notes
    assert [note.partition(" is not saved")[0] for note in notes] == ["interest", "mortality[41]"]
    save(session)
    assert contents(toy) == before | {
        ASSUMPTIONS: before[ASSUMPTIONS].replace(b"100000,,inferred", b"5,,user")
    }
    assert given.read_text() == "name,value\nmortality[41],0.5\n"
    assert session.cells.basis.value("interest") == 0.1


def test_a_file_changed_on_disk_is_not_overwritten_and_both_edits_can_be_kept(toy, session):
    double_claims(session)
    session.set_inputs({"sum_assured": "300000"})
    digest = saving.plan_save(session).digest
    edit(
        toy / POLICY,
        "return mortality(age + t - 1)",
        "# Theirs.\n    return mortality(age + t - 1)",
    )
    edit(toy / ASSUMPTIONS, "interest,", "# Reviewed\ninterest,")
    theirs = contents(toy)
    assert saving.plan_save(session).conflicts == [ASSUMPTIONS, POLICY]
    with pytest.raises(LifecellsError, match="changed on disk"):
        saving.save(session, digest)
    assert contents(toy) == theirs
    save(session.reopened())
    assert "# Theirs." in (toy / POLICY).read_text()
    assert "# Reviewed" in (toy / ASSUMPTIONS).read_text()
    reports = open_model("toy", toy)
    assert reports.value(reports.resolve("Policy[40].cost()")) == pytest.approx(6 * TOY_COST)


def test_edits_that_no_longer_fit_the_disk_stay_in_the_old_session(toy, session):
    session.add_cell("Policy", "def twice():\n    return 2 * cost()")
    edit(toy / POLICY, "def cost(", "def value_of_claims(")
    with pytest.raises(LifecellsError, match=r"do not fit.*'cost'"):
        session.reopened()
    assert session.reports.value(session.reports.resolve("Policy[40].twice()")) == pytest.approx(
        2 * TOY_COST
    )


def test_only_the_difference_that_was_shown_is_saved(toy, session):
    session.set_inputs({"interest": "6%"})
    digest = saving.plan_save(session).digest
    session.set_inputs({"interest": "7%"})
    with pytest.raises(LifecellsError, match="Save again"):
        saving.save(session, digest)
    assert reread(toy, "interest").value == 0.05


def test_a_file_that_cannot_be_written_leaves_all_as_they_were(toy, session):
    (toy / "inputs/toy/~$assumptions.csv").touch()
    before = contents(toy)
    double_claims(session)
    session.set_inputs({"interest": "6%"})
    with pytest.raises(LifecellsError, match="open in Excel"):
        save(session)
    assert (contents(toy), session.edit_count()) == (before, 2)


def test_a_save_that_would_change_how_other_rows_read_is_taken_back(toy, open_session):
    write_files(toy, {ASSUMPTIONS: "name;value\ninterest;0,05\nsum_assured;100.000\nterm;3\n"})
    before = contents(toy)
    session = open_session()
    double_claims(session)
    session.set_inputs({"interest": "0"})  # The only number that showed the decimal mark.
    with pytest.raises(LifecellsError, match="ambiguous"):
        save(session)
    assert (contents(toy), session.edit_count()) == (before, 2)


def test_a_link_out_of_the_project_is_not_written_through(toy, open_session):
    outside = (toy / POLICY).rename(toy.parent / "outside.py")
    try:
        (toy / POLICY).symlink_to(outside)
    except OSError:
        pytest.skip("this account may not make links")
    session = open_session()
    double_claims(session)
    with pytest.raises(LifecellsError, match="outside the project"):
        save(session)


def test_a_read_only_project_is_not_written(toy, open_session):
    session = open_session(read_only=True)
    session.set_inputs({"interest": "6%"})
    with pytest.raises(LifecellsError, match="read-only"):
        save(session)


def test_the_user_is_told_of_other_models_that_share_an_edited_file(toy, open_session):
    other = "from formulas.survival import lp\n\n\ndef q(t):\n    return 0.5\n"
    session = open_session()
    write_files(toy, {"spaces/second/life.py": other})
    session.set_formula("Policy", "lp", "def lp(t):\n    return 1.0", everywhere=True)
    assert saving.plan_save(session).notes == [f"The model second inherits {SURVIVAL} too."]
    session.set_formula("Policy", "lp", "def lp(t):\n    return interest()", everywhere=True)
    assert "second would not open" in saving.plan_save(session).notes[0]
