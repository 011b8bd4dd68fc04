import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifecells import LifecellsError
from lifecells.inputs.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("8%", 0.08),
        ("8,5 %", 0.085),
        ("4,125%", 0.04125),
        ("1.5‰", 0.0015),
        ("0,08", 0.08),
        ("0,125", 0.125),
        (".5", 0.5),
        ("1.5E-03", 0.0015),
        ("1,500E-03", 0.0015),
        ("100 000", 100_000),
        ("100\u00a0000,5", 100_000.5),
        ("100'000", 100_000),
        ("100’000.25", 100_000.25),
        ("1,250.50", 1250.5),
        ("1.250,50", 1250.5),
        ("1,000,000", 1e6),
        ("1.000.000", 1e6),
        ("12,34,567", 1_234_567),
        ("(250)", -250),
        ("(8%)", -0.08),
        ("$(1,250.50)", -1250.5),
        ("−250", -250),
        ("-£250", -250),
        ("£-250", -250),
        ("250 €", 250),
        ("R 100 000", 100_000),
        ("CHF 5'000.50", 5000.5),
        ("40.0", 40),
        ("'0.08", 0.08),
    ],
)
@pytest.mark.parametrize("mark", [".", ",", "typed", "unknown"])
def test_a_number_that_can_be_read_only_one_way(text, number, mark):
    assert parse_number(text, mark) == number


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [("1,250", ".", 1250), ("1,250", ",", 1.25), ("1.250", ",", 1250), ("1.250", "typed", 1.25)],
)
def test_the_file_settles_a_number_that_can_be_read_two_ways(text, mark, number):
    assert parse_number(text, mark) == number


@pytest.mark.parametrize(("text", "mark"), [("1,250", "typed"), ("1.250", "unknown")])
def test_an_ambiguous_number_is_refused(text, mark):
    with pytest.raises(LifecellsError, match="ambiguous"):
        parse_number(text, mark)


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", "nan", "inf", "1e999", "1_000", "0x10", "1 2", "1,2,3", "12.5.3", "1.250,5.0"),
        *("(5", "(-5)", "--5", "5%%", "1/2", "5k", "R5m", "2020-01-05", "01.02.2024", "1²", "=1+1"),
    ],
)
def test_what_is_not_a_number(text):
    with pytest.raises(LifecellsError):
        parse_number(text)


@settings(max_examples=300)
@given(
    st.integers(-(10**12), 10**12),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("", ".")]),
    st.integers(0, 5),
    st.sampled_from(["-{}", "−{}", "({})"]),
    st.sampled_from(["{}", "£{}", "{} €"]),
)
def test_any_style_gives_the_right_value_or_a_refusal(units, style, decimals, negative, money):
    number = units / 10**decimals
    text = money.format(
        f"{abs(number):,.{decimals}f}".translate(dict(zip(b",.", style, strict=True)))
    )
    text = negative.format(text) if units < 0 else text
    assert parse_number(text, style[1]) == number
    try:
        assert parse_number(text, "unknown") == number
    except LifecellsError as error:
        assert "ambiguous" in str(error)


@settings(max_examples=500)
@given(st.text("0123456789.,' ()%eE+-−£R\u00a0", max_size=12) | st.text(max_size=6))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    try:
        assert abs(parse_number(text)) < float("inf")
    except LifecellsError as error:
        assert "number" in str(error) or "ambiguous" in str(error)
