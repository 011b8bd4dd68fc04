"""Each kind of layout and meaning, under other headings than those of the published cases."""

import pytest
import xlsxwriter

from lifecells import Input, LifecellsError
from lifecells.inputs.basis import read_basis
from support import write_files
from table_support import (
    IMPROVEMENT,
    LAPSES,
    MORTALITY,
    SELECT,
    basis_after,
    rate,
    table,
    values_of,
)

RATES = {60: 0.008, 61: 0.009}
SPOT = Input("Spot rates", unit="rate", by="term", low=-0.5, high=1)
BY_SEX = rate("mortality", ("sex", "age"))
SOA_NOTES = 'Table Name:,Invented,\nComments:,"Rates, by age\nand duration",\n\n'
SOA_PART = (
    'Table # ,{},\nScaling Factor:,0,\n"Row, Column (if applicable)->id:",{},\n\nRow\\Column,{}\n'
)
SOA_SELECT = SOA_PART.format(1, "Age,Duration", "1,2") + "40,0.001,0.002\n41,0.003,0.004\n\n"
SOA_ULTIMATE = SOA_PART.format(2, "Age", "1,") + "42,0.005,\n43,0.006,\n"
# AM92's rates at ages 58 to 63, each row being one attained age.
ATTAINED = (
    "58,0.004649,0.00618,0.006352\n59,0.005182,0.006929,0.00714\n60,0.005774,0.00776,0.008022\n"
    "61,0.006433,0.00868,0.009009\n62,0.007164,0.009696,0.010112\n63,0.007974,0.010815,0.011344\n"
)


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, declared=MORTALITY, selectors=""):
        write_files(tmp_path, {"t.csv": text})
        return table(declared, f"t.csv{selectors}")

    return read


@pytest.mark.parametrize(
    ("text", "selectors"),
    [
        *(
            (f"age,{heading}\n60,8\n61,9\n", "")
            for heading in ("q per $1000", "q per '000", "qx (000s)", "10³qx", "q o/oo", "q (E-3)")
        ),
        *(
            (f"{title}\nage,q\n60,8\n61,9\n", "")
            for title in ("Divide by 1000", "1000 times the rate", "x 10^-3", "Scaling Factor: 3")
        ),
        ("age,qx pc\n60,0.8\n61,0.9\n", ""),
        ("Rates are percentages\nage,q\n60,0.8\n61,0.9\n", ""),
        ("Mortality before improvement\nage,q\n60,0.008\n61,0.009\n", ""),
        ("age,qx,m.e.(qx)\n60–61,0.008,0.0001\n61–62,0.009,0.0001\n", ""),
        ("sex,age,q\nM,60,0.1\n,61,0.1\nF,60,0.008\n,61,0.009\n", "#sex=F"),
        (
            ",,Male,,,Female,\nage,qx,lx,ex,qx,lx,ex\n60,0.008,9,9,0.1,9,9\n61,0.009,9,9,0.1,9,9\n",
            "#Male",
        ),
        (
            "age,,Male,,,Female,\n,qx,lx,ex,qx,lx,ex\n60,0.008,9,9,0.1,9,9\n61,0.009,9,9,0.1,9,9\n",
            "#Male",
        ),
        ("x;p_x\n60;0,992\n61;0,991\n", ""),
        ("Age,p(x)\n60,99.2%\n61,99.1%\n", ""),
        ("age,l_x\n60,100000\n61,99200\n62,98307.2\n", ""),
        ("age,Survivors,Deaths\n60,100000,800\n61,99200,893\n62,98307.2,1\n", ""),
        ("age,Lx,lx\n60,99600,100000\n61,98750,99200\n62,98000,98307.2\n", ""),
        ("age,rate\n60,0.992\n61,0.991\n", "#measure=p"),
        ("age,q (‰)\n60,8\n61,9\n", ""),
        ("age,q (‰)\n60,8‰\n61,9‰\n", ""),
        ('age,"1,000 q(x)"\n60,8\n61,9\n', ""),
        ("age,qx x 1000\n60,8\n61,9\n", ""),
        ("age,qx*1000\n60,8\n61,9\n", ""),
        ("age,10^3 qx\n60,8\n61,9\n", ""),
        ('age,"Deaths per 100,000"\n60,800\n61,900\n', ""),
        ("age,Mortality per thousand\n60,8\n61,9\n", ""),
        ("age,mortality\nyears,‰\n60,8\n61,9\n", ""),
        ("age,q,unit\n60,8,per 1000\n61,9,per 1000\n", ""),
        ("age,q\n60,8\n61,9\nAll rates are per mille\n", ""),
        ("# per 1000 lives\nage,q\n60,8\n61,9\n", ""),
        ("Life table per 100 000 births\nage,q\n60,0.008\n61,0.009\n", ""),
        ("85% of AM92, by age\nage,q\n60,0.008\n61,0.009\n", ""),
        ("Age, sex and rates\nage,q\n60,0.008\n61,0.009\n", ""),
        ("age,q\n60,0.8\n61,0.9\n", "#per=100"),
        ("age,q (%)\n60,0.008\n61,0.009\n", "#per=1"),
        ("age,qx,exposure,deaths,lapse_rate\n60,0.008,1000,8,0.1\n61,0.009,1000,9,0.1\n", ""),
        ("Age nearest birthday,qx\n60,0.008\n61,0.009\n", ""),
        ("Wiek,qx\n60,0.008\n61,0.009\n", "#age=Wiek"),
        ("Âge;Quotient\n60 ans;0,008\n61 ans;0,009\n", ""),
        ("Age   Rate of death\n60    0.008\n61    0.009\n", ""),
        ("age,Smoker,Non-smoker\n60,0.008,0.004\n61,0.009,0.005\n", "#smoker"),
        ("age,Male smoker,Male non-smoker\n60,0.008,0.004\n61,0.009,0.005\n", "#smoker"),
        ("age,Employee,Annuitant\n59,0.003,\n60,0.004,0.008\n61,,0.009\n", "#annuitant"),
        ("age,M,F\n60,0.01,0.008\n61,0.02,0.009\n", "#sex=F"),
        (
            "Males,,,,Females,,\nage,mx,qx,,age,mx,qx\n60,0.1,0.1,,60,0.1,0.008\n61,0.1,0.1,,61,0.1,0.009\n",
            "#Females",
        ),
        ("age,Male,,Female,\n,qx,lx,qx,lx\n60,0.01,1000,0.008,1000\n61,0.02,990,0.009,992\n", "#F"),
        (
            "Year,Sex,Age,qx\n2020,M,60,0.1\n2020,F,60,0.1\n2021,M,60,0.1\n2021,F,60,0.008\n2021,F,61,0.009\n",
            "#year=2021,sex=Female",
        ),
        (",q\n60,0.008\n61,0.009\n", "#q"),
    ],
)
def test_the_same_rates_in_many_forms(read, text, selectors):
    assert read(text, selectors=selectors) == pytest.approx(RATES, rel=1e-13)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("Mortality improvement scale\nage,rate\n60,0.01\n", "does not look like mortality"),
        ("Critical illness incidence rates\nage,rate\n60,0.01\n", "does not look like mortality"),
        ("age,wx\n60,0.01\n", "does not look like mortality"),
        ("age,Monthly qx\n60,0.001\n", "says 'month'"),
        ("Cumulative rates\nage,q\n60,0.008\n", "says 'cumulative'"),
        ("Force of mortality\nage,rate\n60,0.008\n", "suggests that these are not"),
        ("age,Lx,Tx,ex\n60,900,9000,20\n61,800,8100,19\n", "'Lx' is not yearly"),
        ("age,Kans\n60,0.992\n61,0.991\n", "unlikely size"),
        ("age,table,table_female\n60,0.008,0.005\n", "'table' and 'table_female' could"),
        ("age,60,61\nq,0.008,0.009\n", "paste it transposed"),
        (
            "issue_age,1,ultimate\n60,0.006,0.0063\n61,0.007,0.0073\n62,0.008,0.0083\n63,0.009,0.0093\n",
            "its ultimate rates lie below its last select ones",
        ),
        ("age,ex\n60,0.9\n61,0.8\n", "'ex' is not yearly probabilities"),
        ("age,dx\n60,0.008\n61,0.009\n", "'dx' is not yearly probabilities"),
        ("age,mu_x\n60,0.008\n61,0.009\n", "#measure=q"),
        ("age,Survival\n60,0.992\n61,0.983\n", "over a year or since the start"),
        (
            "Probabilities of survival\nage,male\n60,0.992\n61,0.991\n",
            "suggests that these are not",
        ),
        ("Central death rates\nage,male\n60,0.008\n61,0.009\n", "suggests that these are not"),
        ("Land, Death rates (period 1x1)\n\nYear  Age  Male\n2020  60  0.008\n", "suggests that"),
        ("age,improvement\n60,0.01\n61,0.01\n", "does not look like mortality"),
        ("age,Mortality factor\n60,0.8\n61,0.8\n", "does not look like mortality"),
        ("age,lapse rate\n60,0.05\n61,0.05\n", "does not look like mortality"),
        ("age,q per mille\n60,0.008\n61,0.009\n", "names a scale"),
        ("age,rate,loaded\n60,0.008,0.01\n", "'rate' and 'loaded' could each be"),
        ("age,qx,Female\n60,0.008,0.005\n", "'qx' and 'Female' could each be"),
        ("age,px,py\n60,0.992,0.995\n", "'px' and 'py' could each be"),
        ("age,qx_male,qx_female,lx\n60,0.008,0.005,9000\n", "'qx_male' and 'qx_female' could"),
        ("Males,,Females,\nage,qx,age,qx\n60,0.1,60,0.2\n", "'Males qx' and 'Females qx'"),
        ("gender,age,q\nM,60,0.008\nF,61,0.009\n", "a table for each 'gender'"),
        ("basis,age,q\nold,60,0.008\nnew,60,0.009\nold,61,0.008\nnew,61,0.009\n", "each 'basis'"),
        ("age,lx\n60,900\n61,950\n", "row 3, column 'lx': the survivors rise"),
        ("age,px\n60,1.2\n", "row 2, column 'px': 1.2 cannot be"),
        ("age,q\n60,0.008\n6l,0.009\n", "'6l' is not a whole number"),
        ("age,q\n60,0.008\n6l,O.009\n", "'6l' is not a whole number"),
        ("age,q\nsixty,0.008\n61,0.009\n", "'sixty' is not a whole number"),
        ("age,q\n60-64,0.008\n70+,0.009\n", "has a gap: no age 65 to 69"),
        ("Age  lx  qx\n60  100 000  0.008\n61  0.009\n", "one cell for each heading"),
        (",q\n0,0.008\n1,0.009\n", "no heading over its first column"),
        ("Wiek,qx\n60,0.008\n", "#age=HEADING"),
        ("<XTbML><Table>", "not well-formed XML"),
        ("<XTbML></XTbML>", "holds no table"),
    ],
)
def test_what_is_not_settled_is_refused(read, text, told):
    with pytest.raises(LifecellsError) as raised:
        read(text)
    assert told in str(raised.value)
    assert "t.csv" in str(raised.value)


@pytest.mark.parametrize(
    ("selectors", "told"),
    [
        ("#Femal", "has no column 'Femal'"),
        ("#sex=X", "no row has 'X' under 'sex', only 'M' and 'F'"),
        ("#measure=z", "has no column 'measure'"),
        ("#sex=M#sex=F", "'sex' is given twice"),
    ],
)
def test_a_selector_that_picks_nothing(read, selectors, told):
    with pytest.raises(LifecellsError, match=told):
        read("sex,age,q\nM,60,0.008\nF,60,0.005\n", selectors=selectors)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("age,rate\n30,0.59\n31,0.6\n", "unlikely size"),
        ("age,q\n40,0.001\n41,0.011\n42,0.0012\n", "the rate at age 41, 0.011, is far from"),
        ("age,q\n60-64,0.01\n", "#measure=nq"),
    ],
)
def test_a_doubt_that_only_the_sizes_raise_is_a_notice(read, caplog, text, told):
    assert read(text)
    assert told in caplog.text


def test_an_input_states_its_own_measure_and_scale(read):
    text = "age,qx\n60,0.008\n61,0.009\n"
    assert read(text, rate("mortality", "age", measure="p")) == {60: 0.992, 61: 0.991}
    assert read(text, rate("mortality", "age", measure="m"))[60] == pytest.approx(0.008 / 0.996)
    survivors = Input("Lives", by="age", measure="l")
    assert read(text, survivors) == pytest.approx({60: 100_000, 61: 99_200, 62: 98_307.2})
    per_mille = Input("Rates", by="age", kind="mortality", per=1000)
    assert read(text, per_mille, "#per=1") == {60: 8, 61: 9}
    assert read("age,1000qx\n60,8\n", per_mille) == {60: 8}
    assert table(per_mille, "soa:2360")[60] == 8.022


def test_inputs_that_are_not_decrements_read_as_they_always_did(read):
    premiums = Input("Premium rates", unit="per 1,000", by="age")
    assert read("Rates per 1000 sum assured\nage,rate\n60,8.5\n", premiums) == {60: 8.5}
    assert read("age,lx\n60,900\n", Input("Survivors of the mortality table", by="age")) == {
        60: 900
    }
    assert read("band,loading\n18-25,2\n26-35,1\n", Input("Loading", by="band")) == {
        "18-25": 2,
        "26-35": 1,
    }
    values = Input("Surrender values", by="policy_year")
    assert read("policy_year,value,premium\n0,0,9\n1,50,9\n", values) == {0: 0, 1: 50}
    assert read("Weights, 2026\nweight\n3\n4\n", Input("Weights", by="row")) == {1: 3, 2: 4}


def test_bands_and_open_ends(read):
    text = "Policy year,Lapses\nYear 1,12%\n2 to 3,8%\n4–5,5%\n6 and over,3%\n"
    lapses = read(text, LAPSES)
    assert [lapses[year] for year in (1, 2, 3, 4, 5, 6, 100)] == [
        0.12,
        0.08,
        0.08,
        0.05,
        0.05,
        0.03,
        0.03,
    ]
    stepped = rate("lapse", "from_policy_year", gaps=True)
    assert read(text, stepped) == {1: 0.12, 2: 0.08, 3: 0.08, 4: 0.05, 5: 0.05, 6: 0.03}
    with pytest.raises(LifecellsError, match="the band ends at 2, but the next row starts at 5"):
        read("year,rate\n1-2,0.1\n5+,0.03\n", stepped)
    rates = read("age,q\nunder 20,0.0005\n20-69,0.002\n>=70,0.04\n")
    assert [rates[age] for age in (0, 19, 20, 69, 70, 120)] == [
        0.0005,
        0.0005,
        0.002,
        0.002,
        0.04,
        0.04,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "age,nqx\n60-64,0.05\n65-69,0.08\n70+,1\n",
        "Abridged life table\nage,qx\n60-64,0.05\n65-69,0.08\n70+,1\n",
        "age,qx,lx\n60-64,0.05,1000\n65-69,0.08,950\n70+,1,874\n",
        "age,lx\n60-64,1000\n65-69,950\n70+,874\n",
        "age,lx\n60,1000\n65,950\n70,874\n",
    ],
)
def test_an_abridged_table_gives_yearly_rates(read, text):
    yearly = {age: 1 - (0.95 if age < 65 else 0.92) ** 0.2 for age in range(60, 70)}
    assert read(text) == pytest.approx(yearly)


def test_where_durations_start(read):
    for heading in ("duration", "t", "Year"):
        assert read(f"{heading},rate\n0,0.1\n1,0.08\n", LAPSES) == {1: 0.1, 2: 0.08}
        assert read(f"{heading},rate\n1,0.1\n2,0.08\n", LAPSES) == {1: 0.1, 2: 0.08}
    for text in ("policy_year,rate\n0,0.1\n1,0.08\n", "year,rate\n0,0\n1,0.08\n"):
        with pytest.raises(LifecellsError, match="#durations_from=0"):
            read(text, LAPSES)
        assert read(text, LAPSES, "#durations_from=0")[2] == 0.08
        assert read(text, LAPSES, "#durations_from=1")[1] == 0.08
    assert read("Completed years,rate\n1,0.08\n", LAPSES) == {2: 0.08}
    from_nil = rate("lapse", "duration", durations_from=0)
    assert read("policy_year,rate\n1,0.1\n2,0.08\n", from_nil) == {0: 0.1, 1: 0.08}
    with pytest.raises(LifecellsError, match="Give its Input durations_from=0"):
        read("age,0,1\n60,0.008,0.009\n", Input("Rates", by=("age", "duration")))


@pytest.mark.parametrize(
    "text",
    [
        "Age,1,2,Ultimate\n40,0.001,0.002,0.005\n41,0.003,0.004,0.006\n",
        "A table\nEntry age;Duration 0;Duration 1;Duration 2+\n"
        "40;0,001;0,002;0,005\n41;0,003;0,004;0,006\n",
        "[x],q[x],q[x]+1,qx+2,x+2\n[40],0.001,0.002,0.005,42\n[41],0.003,0.004,0.006,43\n",
        "Iss. Age,1,2,Ult.,Att. Age\n40,0.001,0.002,0.005,42\n41,0.003,0.004,0.006,43\n",
        SOA_NOTES + SOA_SELECT + SOA_ULTIMATE,
    ],
)
def test_each_wide_form_gives_the_select_and_the_ultimate_rates(read, text):
    assert read(text, SELECT) == {(40, 1): 0.001, (40, 2): 0.002, (41, 1): 0.003, (41, 2): 0.004}
    assert read(text) == {42: 0.005, 43: 0.006}


@pytest.mark.parametrize(
    ("headings", "selectors"),
    [
        ("Age x,Dur 0,Dur 1,Dur 2+", ""),
        ("Attained age,1,2,Ultimate", ""),
        ("x,q[x],q[x-1]+1,qx", ""),
        ("age,0,1,ultimate", "#ages=attained"),
    ],
)
def test_a_select_table_by_attained_age(read, headings, selectors):
    assert read(f"{headings}\n{ATTAINED}", SELECT, selectors)[60, 2] == 0.00868
    assert read(f"{headings}\n{ATTAINED}", MORTALITY, selectors)[60] == 0.008022


@pytest.mark.parametrize(
    "text",
    [
        f"age,0,1,ultimate\n{ATTAINED}",
        "Age,Duration 0,Duration 1,Durations 2+\n60,0.002,0.003,0.005\n61,0.0022,0.0033,0.0055\n",
        "Age,Duration 0,Duration 1\n60,0.005,0.007\n",
        "age,duration,q\n60,1,0.005\n60,2,0.008\n",
    ],
)
def test_a_select_table_that_could_be_by_either_age(read, text):
    with pytest.raises(LifecellsError, match=r"t\.csv#ages=entry"):
        read(text, SELECT)


def test_a_long_select_table_by_attained_age(read):
    text = "attained_age,duration,q\n60,0,0.005\n60,1,0.007\n61,0,0.006\n61,1,0.008\n"
    assert read(text, SELECT) == {(60, 1): 0.005, (60, 2): 0.008, (61, 1): 0.006}


def test_an_ultimate_table_from_the_soa_site(read):
    assert read(SOA_NOTES + SOA_ULTIMATE) == {42: 0.005, 43: 0.006}
    assert read(SOA_NOTES + SOA_ULTIMATE, SELECT) == {}


def test_a_hole_in_a_wide_table(read):
    with pytest.raises(LifecellsError, match="row 3, column '2': the cell is empty"):
        read("Age,1,2\n40,0.1,0.1\n41,0.1,\n42,0.1,0.1\n", SELECT)


@pytest.mark.parametrize("headings", ["Age,2,3,4", "Age,1,3,4", "Age,O,1,2"])
def test_a_mistyped_duration_does_not_shift_the_rates(read, headings):
    with pytest.raises(LifecellsError, match="row 1: the columns after the age must be"):
        read(f"{headings}\n40,0.1,0.2,0.3\n", SELECT)


@pytest.mark.parametrize(
    "text",
    [
        "Age,2020,2021+\n60,0.01,0.02\n61,0.03,0.04\n",
        ",2020,2021\n60,0.01,0.02\n61,0.03,0.04\n",
        "Age\\Year;2020;2021\n60;1%;2%\n61;3%;4%\n",
        "Year,60,61\n2020,0.01,0.03\n2021,0.02,0.04\n",
        "calendar_year,age,rate\n2020,60,0.01\n2020,61,0.03\n2021,60,0.02\n2021,61,0.04\n",
        "Improvement in per cent\nage,2020,2021\n60,1,2\n61,3,4\n",
    ],
)
def test_age_by_calendar_year(read, text):
    rates = read(text, IMPROVEMENT)
    assert [rates[age, year] for age in (60, 61) for year in (2020, 2021)] == [
        0.01,
        0.02,
        0.03,
        0.04,
    ]


def test_a_curve(read):
    assert read("Maturity,EUR,GBP\n1Y,0.03,0.04\n2Y,0.031,0.041\n", SPOT, "#GBP") == {
        1: 0.04,
        2: 0.041,
    }
    assert read("term,Spot (%)\n1,3.1\n2,3.2\n", SPOT) == {1: 0.031, 2: 0.032}
    with pytest.raises(LifecellsError, match="says 'forward'"):
        read("term,Forward rate\n1,0.03\n", SPOT)
    with pytest.raises(LifecellsError, match="'rate' and 'rate_up' could each be"):
        read("term,rate,rate_up\n1,0.03,0.04\n", SPOT)


def test_a_table_by_sex_from_columns_rows_or_ids(read):
    right = {("M", 60): 0.008, ("F", 60): 0.005}
    assert read("age,M,F\n60,0.008,0.005\n", BY_SEX) == right
    assert read("age,qx M,lx M,qx F,lx F\n60,0.008,100,0.005,100\n", BY_SEX) == right
    assert read("gender,age,q\nM,60,0.008\nF,60,0.005\n", BY_SEX) == right
    read("age,Male (per 1000),Female (per 1000)\n60,8,5\n", BY_SEX)
    sex = Input("Sex", choices=("M", "F"))
    assert values_of(basis_after(BY_SEX, "table=t.csv", sex=sex)) == right
    mixed = basis_after(BY_SEX, "table[M]=soa:2360", "table[F]=t.csv#F", "table[F]*=2")
    assert (values_of(mixed)["M", 60], values_of(mixed)["F", 60]) == (0.008022, 0.01)
    with pytest.raises(LifecellsError, match=r"table\[SEX\]=soa:17"):
        table(BY_SEX, "soa:17")
    with pytest.raises(LifecellsError, match=r"does not name a sex"):
        read("age,qx,qy\n60,0.008,0.005\n", BY_SEX)


def test_a_table_by_sex_and_smoker_status(read):
    declared = rate("mortality", ("age", "sex", "smoker"))
    assert read("age,MNS,FS\n60,0.005,0.008\n", declared) == {
        (60, "M", "NS"): 0.005,
        (60, "F", "S"): 0.008,
    }
    assert read("age,Non-smoker male,Female smoker\n60,0.005,0.008\n", declared) == {
        (60, "male", "nonsmoker"): 0.005,
        (60, "Female", "smoker"): 0.008,
    }
    select = rate("mortality", ("sex", "entry_age", "policy_year"))
    rates = values_of(basis_after(select, "table[M]=soa:2360", "table[F]=soa:258"))
    assert (rates["M", 60, 2], rates["F", 60, 2]) == (0.00868, 0.00970168)


def test_a_sheet_and_a_column_of_a_workbook_whose_name_holds_a_hash(tmp_path):
    path = tmp_path / "basis #2.xlsx"
    with xlsxwriter.Workbook(path) as book:
        percent = book.add_format({"num_format": "0.0%"})
        for name, factor in (("2025", 1), ("2026", 2)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Age", "Male", "Female (%)", "Other"])
            sheet.write_row(1, 0, [60, 0.004 * factor])
            sheet.write(1, 2, 0.005, percent)
            sheet.write(1, 3, 0.5, book.add_format({"num_format": '0.0"%"'}))
    assert table(MORTALITY, f"{path}#2026#Male") == {60: 0.008}
    for column in ("Female", "Other"):
        assert table(MORTALITY, f"{path}#2026#{column}") == {60: 0.005}


def test_the_spanish_m_is_not_taken_for_men(read):
    with pytest.raises(LifecellsError, match="'H' and 'M' could each be"):
        read("Edad,H,M\n60,0.008,0.005\n", selectors="#Male")
    with pytest.raises(LifecellsError, match="M may be the women"):
        read("Edad,H,M\n60,0.008,0.005\n", BY_SEX)
    with pytest.raises(LifecellsError, match="a table for each 'sex'"):
        read("sex,age,q\nH,60,0.008\nM,60,0.005\n", selectors="#sex=Male")


def test_lapses_are_not_taken_from_the_deaths_or_moved_by_a_year(read):
    with pytest.raises(LifecellsError, match="'qx' and 'sx' could each be"):
        read("policy_year,qx,sx\n1,0.002,0.08\n", LAPSES)
    assert read("duration,rate\n0-1,0.1\n1-2,0.08\n", LAPSES) == {1: 0.1, 2: 0.08}
    assert read("duration,rate\n<1,0.1\n1,0.08\n", LAPSES) == {1: 0.1, 2: 0.08}
    assert read("year,rate\n1st,0.1\n2nd,0.08\nThereafter,0.05\n", LAPSES)[40] == 0.05


@pytest.mark.parametrize(
    ("declared", "text"),
    [
        (Input("Share of standard mortality", unit="rate", by="age"), "age,table\n60,0.85\n"),
        (Input("Mortality per mille", unit="rate", by="age"), "Per 1000\nage,q\n60,0.85\n"),
        (Input("Mortality table", by="age"), "age,px\n60,0.85\n"),
        (Input("Commission", unit="rate", by="age"), "% of premium\nage,rate\n60,0.85\n"),
        (Input("Loading", by="age"), "age,loading\n18-29,0.85\n"),
    ],
)
def test_a_project_of_format_1_may_do_its_own_converting(tmp_path, declared, text):
    write_files(tmp_path, {"table.csv": text})
    key = "18-29" if "18-29" in text else 60
    assert values_of(read_basis({"table": declared}, tmp_path, tmp_path)) == {key: 0.85}


def test_the_origin_says_how_a_figure_was_read(read):
    read("age,px\n60,0.992\n")
    assert (
        str(basis_after(MORTALITY, "table=t.csv").entries["table"][(60,)].origin)
        == "t.csv:2 [q = 1 - p] (user)"
    )


@pytest.mark.parametrize(
    "option",
    [
        {"kind": "death"},
        {"measure": "x"},
        {"per": 0},
        {"ages": "last"},
        {"durations_from": 2},
        {"kind": "factors", "measure": "p"},
    ],
)
def test_a_faulty_declaration(option):
    with pytest.raises(LifecellsError):
        Input("A table", by="age", **option)


@pytest.mark.parametrize(
    ("by", "text", "as_before"),
    [
        ("age", "age,q,q_old\n60,0.008,0.009\n", {60: 0.008}),
        ("age", "Age,Duration 0,Duration 1+\n60,0.005,0.009\n", {61: 0.009}),
        ("age", "age,incidence\n60,0.008\n", {60: 0.008}),
        (("entry_age", "duration"), "age,0,1\n60,0.005,0.008\n", {(60, 1): 0.005, (60, 2): 0.008}),
    ],
)
def test_a_doubtful_table_in_a_project_of_format_1_still_opens(
    tmp_path, caplog, by, text, as_before
):
    write_files(tmp_path, {"table.csv": text})
    unstated = Input("Rates of mortality", unit="rate", by=by, low=0, high=1)
    assert values_of(read_basis({"table": unstated}, tmp_path, tmp_path)) == as_before
    assert "Until then" in caplog.text
    with pytest.raises(LifecellsError):
        table(unstated, tmp_path / "table.csv")
    with pytest.raises(LifecellsError):
        read_basis({"table": rate("mortality", by)}, tmp_path, tmp_path)
