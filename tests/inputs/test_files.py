"""Files as people really save them give the clean file's values, or a message."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecells import Input, LifecellsError
from lifecells.inputs import sheets
from lifecells.inputs.basis import read_basis
from lifecells.inputs.changes import parse_setting, read_changes
from support import write_files

DECLARED = {
    "interest": Input("Interest", unit="rate", low=0, high=1),
    "sum_assured": Input("Sum assured", low=0),
    "term": Input("Term", unit="years", whole=True),
    "mortality": Input("Mortality", unit="rate", by="age", low=0, high=1),
}
ASSUMPTIONS = "name,value\ninterest,0.085\nsum_assured,100000\nterm,40\n"
MORTALITY = "age,q\n40,0.0015\n41,0.002\n"
CLEAN = {
    "interest": {(): 0.085},
    "sum_assured": {(): 100_000},
    "term": {(): 40},
    "mortality": {(40,): 0.0015, (41,): 0.002},
}


def values(basis):
    return {
        name: {key: each.value for key, each in table.items()}
        for name, table in basis.entries.items()
    }


def read(folder, assumptions=ASSUMPTIONS, mortality=MORTALITY, declared=DECLARED):
    write_files(folder, {"assumptions.csv": assumptions, "mortality.csv": mortality})
    return read_basis(declared, folder, folder)


def fault(folder, **files):
    with pytest.raises(LifecellsError) as raised:
        read(folder, **files)
    return str(raised.value)


def workbook(**named_rows):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in named_rows.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_line_ends_and_delimiters(tmp_path, encoding, ending, delimiter):
    text = ("Hypothèses\n" + ASSUMPTIONS).replace("100000", "£100000").replace(",", delimiter)
    basis = read(tmp_path, text.replace("\n", ending).encode(encoding))
    assert values(basis) == CLEAN
    assert basis.entries["term"][()].origin.row == 5


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nname;value\ninterest;8,5 %\nsum_assured;100.000\nterm;40,0\n",
        "Basis, 2026, final\nBy us, for us\n\n,Value,,Name ,Checked\n"
        ',8.5%,,Interest,y\n,,,,\n,"100,000",,Sum Assured,\n,40.0,,TERM\n',
        "name, value, note\n# The rates\ninterest, 8.5E-02\n"
        "sum_assured, 100'000\nterm, 40, a note\n\x1a",
        'name,value,note\ninterest,"0,085","two\nlines"\nsum_assured,100 000,\nterm,40,\n',
        "name,key,value\nmortality,41,0.002\ninterest,,0.085\nsum_assured,,1e5\nterm,,40\n",
    ],
)
def test_assumptions_as_typed(tmp_path, text):
    assert values(read(tmp_path, text)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "Table X\n\nqx;Age\n0,002;41\n0,0015;40\n",
        "x,lx,qx\n40.0,1000,0.15%\n41.0,998,0.2%\n",
        "Age,Male,Comment\n40,1.5E-03,ok\n41,0.002,\n,,checked\n",
        "Age (years),Mortality\n40,0.0015\n41,0.002\n",
        "Age,Rate (%)\n40,0.15%\n41,0.2%\n",
    ],
)
def test_tables_as_typed(tmp_path, text):
    assert values(read(tmp_path, mortality=text)) == CLEAN


def test_a_workbook_with_formulas_percentages_text_numbers_and_named_sheets(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "basis.xlsx") as book:
        book.add_worksheet("Notes").write("A1", "Read me")
        sheet = book.add_worksheet("Basis")
        sheet.write_column("B3", ["Name", "Interest", "Sum Assured", "Term", "Mortality"])
        sheet.write_column("C3", ["Value", None, "100000", 40.0, "basis.xlsx#Heavy"])
        sheet.write_formula("C4", "=0.08+0.005", book.add_format({"num_format": "0.0%"}), 0.085)
        for name, rate in (("Light", 0.001), ("Heavy", 0.002)):
            for row, cells in enumerate([("Age", "q"), (40, 0.0015), (41, rate)]):
                (book.get_worksheet_by_name(name) or book.add_worksheet(name)).write_row(
                    row, 0, cells
                )
    other = read(tmp_path, "name,value\ninterest,0\nsum_assured,1\nterm,1\n", "age,q\n1,1\n")
    assert values(other.changed(read_changes(tmp_path / "basis.xlsx"))) == CLEAN
    with pytest.raises(LifecellsError, match="'Light', 'Heavy' could each be the table"):
        other.changed([parse_setting(f"mortality={tmp_path / 'basis.xlsx'}")])


def test_all_of_a_files_faults_are_reported_at_once(tmp_path):
    text = 'name,value\ninterest,8\nsum_assured,"1,250"\ntrem,3\ninterest,#N/A\nterm,\n,7\n'
    message = fault(tmp_path, assumptions=text, mortality="age,q\n40,#DIV/0!\n41,\n41,2\nTotal,3\n")
    for words in (
        "assumptions.csv, row 2, column 'value' (interest): 8 is above",
        "write 8% or 0.08",
        "row 3, column 'value' (sum_assured): '1,250' is ambiguous",
        "row 4: there is no input 'trem'. Did you mean 'term'?",
        "row 5: 'interest' is given twice, first in row 2",
        "row 6, column 'value' (term): the cell is empty",
        "row 7: the value 7 has no name",
        "mortality.csv, row 2, column 'q': the cell holds the spreadsheet error #DIV/0!",
        "mortality.csv, row 3, column 'q': the cell is empty",
        "mortality.csv, row 4: age 41 is given twice",
        "mortality.csv, row 5, column 'age': 'Total' looks like a totals row",
    ):
        assert words in message


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("age,q\n40,0.1\n43,0.1\n", "row 3: 'mortality' has a gap: no age 41 to 42"),
        ("age,q\n40,0,0015\n", "row 2: has more cells than there are headings"),
        ("age,q,note\n40,0,0015\n", "row 2: 0,0015 looks like one number split"),
        ('age,q,note\n40,0.1,"open\n41,0.2,shut"\n42,0.3,\n', "row 2: a quotation mark"),
        ("age,q\n40.5,0.1\n", "row 2, column 'age': 40.5 is not a whole number"),
        ("age,q,q\n40,0.1,0.2\n", "two columns are headed 'q'"),
        ("age,male,female\n40,0.1,0.2\n", "'male' and 'female' could each be"),
        ("age,q (%)\n40,0.05\n", "names a scale"),
        ("40,0.1\n41,0.2\n", "has no row of headings"),
        ("age,q\n", "has no rows"),
        ("", "is empty"),
        (b"%PDF-1.7", "is a PDF document"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old-style or password-protected"),
        (b"PK\x03\x04 not a zip", "is damaged"),
        (
            workbook(A=[["age", "q"], [40, "=1/2"]]),
            "sheet 'A', row 2, column 'q': the cell holds a formula",
        ),
        (workbook(A=[["age", "q"], [40, datetime.date(2020, 5, 1)]]), "holds a date"),
        (workbook(A=[["age", "q"], [40, True]]), "True is not a number"),
    ],
    ids=lambda each: "file" if isinstance(each, bytes) else None,
)
def test_a_faulty_table(tmp_path, content, told):
    message = fault(tmp_path, mortality=content)
    assert told in message
    assert "mortality.csv" in message


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("term,40", "term,40.5", "not a whole number"),
        ("term,40", "term,1e9", "above the highest allowed, 12000"),
        ("value\ninterest,0.085", "value,unit\ninterest,0.5,%", "the unit is %"),
        ("name,value", "name,valeu", "has no column 'value'"),
    ],
)
def test_faulty_assumptions(tmp_path, old, new, told):
    assert told in fault(tmp_path, assumptions=ASSUMPTIONS.replace(old, new))


def test_an_input_with_no_row_is_noted_as_missing(tmp_path):
    basis = read(tmp_path, ASSUMPTIONS.replace("term,40\n", ""))
    assert "the input 'term' (Term) is missing" in basis.lack_of("term")


def test_a_semicolon_file_that_shows_no_decimal_mark_leaves_a_point_ambiguous(tmp_path):
    assert "ambiguous" in fault(
        tmp_path, assumptions="name;value\ninterest;0\nsum_assured;1.250\nterm;1\n"
    )


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("interest", "write NAME=VALUE"),
        ("intrest=0.1", "Did you mean 'interest'?"),
        ("interest[3]=0.1", "wrong keys"),
        ("mortality[old]=0.1", "has no age 'old'"),
        ("mortality[400]=0.1", "has a gap"),
        ("mortality=nowhere.csv", "no such file"),
        ("mortality=soa:99999999", "there is no SOA table"),
    ],
)
def test_a_faulty_setting(tmp_path, setting, told):
    with pytest.raises(LifecellsError, match=told):
        read(tmp_path).changed([parse_setting(setting)])


def test_input_past_a_limit_is_refused_unread(tmp_path, monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2 * sheets.MEGABYTE)
    monkeypatch.setattr(sheets, "LARGEST_SHARED_TEXT", sheets.MEGABYTE)
    assert "unpacks to more than the limit" in fault(tmp_path, mortality=packed.getvalue())
    assert "longer than the limit" in fault(tmp_path, mortality=b"1," * sheets.MEGABYTE)
    with (tmp_path / "mortality.csv").open("wb") as file:
        file.truncate(sheets.LARGEST_FILE + 1)
    with pytest.raises(LifecellsError, match="larger than the limit of 50 MB"):
        read_basis(DECLARED, tmp_path, tmp_path)


@settings(max_examples=60)
@given(
    st.lists(st.integers(0, 10**5), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), (";", "."), (",", ",")]),
    st.permutations(["age", "q", "note"]),
    st.sampled_from(["", "A title\n", "One, two; three\n\n"]),
    st.booleans(),
)
def test_any_layout_gives_the_tables_values(tmp_path_factory, rates, style, order, title, percent):
    delimiter, mark = style
    lines = [delimiter.join(order).title()]
    for age, rate in enumerate(rates, 20):
        text = (f"{rate / 1000:.3f}%" if percent else f"{rate / 10**5:.5f}").replace(".", mark)
        cells = {"age": age, "q": f'"{text}"', "note": "é"}
        lines.append(delimiter.join(str(cells[name]) for name in order))
    basis = read(tmp_path_factory.mktemp("layout"), mortality=title + "\n".join(lines))
    assert values(basis)["mortality"] == {
        (age,): rate / 10**5 for age, rate in enumerate(rates, 20)
    }


@settings(max_examples=200)
@given(st.data(), st.sampled_from([MORTALITY.encode(), workbook(A=[["age", "q"], [40, 0.1]])]))
def test_any_damage_gives_valid_values_or_a_message(tmp_path_factory, data, content):
    at = data.draw(st.integers(0, len(content)))
    junk = data.draw(st.binary(max_size=3) | st.text(',;"\n\r%.-x[]', max_size=3).map(str.encode))
    damaged = content[:at] + junk + content[at + data.draw(st.integers(0, 3)) :]
    try:
        table = values(read(tmp_path_factory.mktemp("damage"), mortality=damaged))["mortality"]
    except LifecellsError as error:
        assert "mortality" in str(error)
    else:
        assert all(0 <= rate <= 1 for rate in table.values())


def test_one_number_fills_a_table_unless_a_key_may_be_hiding(tmp_path):
    basis = read(tmp_path)
    write_files(tmp_path, {"flat.csv": "name,value\nmortality,0.5\n"})
    write_files(tmp_path, {"keyed.csv": "name,age,value\nmortality,40,0.5\n"})
    flat = basis.changed(read_changes(tmp_path / "flat.csv"))
    assert values(flat)["mortality"] == {(40,): 0.5, (41,): 0.5}
    with pytest.raises(LifecellsError, match=r"write mortality\[KEY\]"):
        basis.changed(read_changes(tmp_path / "keyed.csv"))


def rewritten_sheet(old, new):
    packed = io.BytesIO()
    source = zipfile.ZipFile(io.BytesIO(workbook(A=[["age", "q"], [40, 0.1]])))
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new))
    return packed.getvalue()


def test_a_workbook_that_only_claims_to_be_vast_is_refused(tmp_path, monkeypatch):
    padded = rewritten_sheet(b"<sheetData>", b"<sheetData>" + b" " * 11 * sheets.MEGABYTE)
    assert "200 times its size" in fault(tmp_path, mortality=padded)
    monkeypatch.setattr(sheets, "LAST_SHEET_ROW", 1000)
    distant = rewritten_sheet(b'<row r="2"', b'<row r="2000000000"')
    assert "is damaged" in fault(tmp_path, mortality=distant)


def test_the_search_for_faults_ends(tmp_path):
    text = "name,value\n" + "".join(f"wrong_{each},1\n" for each in range(5000))
    assert fault(tmp_path, assumptions=text).endswith("... and at least 950 more")


def test_text_in_another_code_page_gets_a_notice(tmp_path, caplog):
    assert values(read(tmp_path, ("Ставки\n" + ASSUMPTIONS).encode("cp1251"))) == CLEAN
    assert "assumptions.csv: is read as Windows-1252" in caplog.text
