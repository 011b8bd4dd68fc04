import pytest

from lifecells import Input, LifecellsError
from lifecells.inputs.select_tables import read_soa
from lifecells.inputs.tables import read_tables
from support import write_files

ULTIMATE = Input("Ultimate", by="age", low=0, high=1)
SELECT = Input("Select", by=("entry_age", "policy_year"), low=0, high=1)
SOA_NOTES = 'Table Name:,Invented,\nComments:,"Rates, by age\nand duration",\n\n'
SOA_PART = (
    'Table # ,{},\nScaling Factor:,0,\n"Row, Column (if applicable)->id:",Age,\n\nRow\\Column,{}\n'
)
SOA_SELECT = SOA_PART.format(1, "1,2") + "40,0.001,0.002\n41,0.003,0.004\n\n"
SOA_ULTIMATE = SOA_PART.format(2, "1,") + "42,0.005,\n43,0.006,\n"


def rates(folder, text, declared):
    write_files(folder, {"table.csv": text})
    entries = read_tables(folder / "table.csv", {"mortality": declared}, "table.csv", "user")
    return {key: entry.value for key, entry in entries["mortality"].items()}


@pytest.mark.parametrize(
    "text",
    [
        "Age,1,2,Ultimate\n40,0.001,0.002,0.005\n41,0.003,0.004,0.006\n",
        "A table\nAge;Duration 0;Duration 1;Duration 2+\n"
        "40;0,001;0,002;0,005\n41;0,003;0,004;0,006\n",
        "[x],q[x],q[x]+1,qx+2,x+2\n[40],0.001,0.002,0.005,42\n[41],0.003,0.004,0.006,43\n",
        SOA_NOTES + SOA_SELECT + SOA_ULTIMATE,
    ],
)
def test_each_wide_form_gives_the_select_and_the_ultimate_rates(tmp_path, text):
    select = {(40, 1): 0.001, (40, 2): 0.002, (41, 1): 0.003, (41, 2): 0.004}
    assert rates(tmp_path, text, SELECT) == select
    assert rates(tmp_path, text, ULTIMATE) == {(42,): 0.005, (43,): 0.006}


def test_an_ultimate_table_from_the_soa_site(tmp_path):
    assert rates(tmp_path, SOA_NOTES + SOA_ULTIMATE, ULTIMATE) == {(42,): 0.005, (43,): 0.006}
    assert rates(tmp_path, SOA_NOTES + SOA_ULTIMATE, SELECT) == {}


def test_a_hole_in_a_wide_table(tmp_path):
    with pytest.raises(LifecellsError, match="row 3, column '2': the cell is empty"):
        rates(tmp_path, "Age,1,2\n40,0.1,0.1\n41,0.1,\n42,0.1,0.1\n", SELECT)


def test_a_table_by_id_says_where_it_came_from():
    """SA 56-62, whose ultimate rates Howroyd (1991) prints."""
    entry = read_soa(209, ULTIMATE)[(40,)]
    assert entry.value == 0.00291
    assert "SOA table 209" in str(entry.origin)
    assert read_soa(258, SELECT)[40, 1].value < read_soa(258, ULTIMATE)[(40,)].value


@pytest.mark.parametrize("headings", ["Age,2,3,4", "Age,1,3,4", "Age,O,1,2"])
def test_a_mistyped_duration_does_not_shift_the_rates(tmp_path, headings):
    with pytest.raises(LifecellsError, match="row 1: the columns after the age must be"):
        rates(tmp_path, f"{headings}\n40,0.1,0.2,0.3\n", SELECT)


def test_am92_whose_ultimate_part_declares_a_duration():
    assert read_soa(2360, ULTIMATE)[(45,)].value == 0.001465
    assert read_soa(2360, SELECT)[45, 1].value == 0.001201
