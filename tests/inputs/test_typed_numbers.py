"""Each expected value is the reading that a person would give the text."""

import contextlib
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fourfold.inputs.typed_numbers import read_count, read_number, read_percentage


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (" 30 ", 30),
        ("007", 7),
        ("8,955", 8955),
        ("8 955", 8955),
        ("8\u202f955", 8955),
        ("8’955", 8955),
        ("1.000.000", 1_000_000),
        ("1,00,000", 100_000),
        ("３０", 30),
        ("٣٠", 30),
        ("30.0", 30),
        ("30,00", 30),
        ("1,250.00", 1250),
        ("1e3", 1000),
    ],
)
def test_a_count_is_read_as_people_write_it(text, count):
    assert read_count(text) == count


@pytest.mark.parametrize(
    "text", ["3 0", "12,5", "1,23,4", "10²", "½", "30%", "nan", "inf", "0x1f", "1_000", "1..0", "-"]
)
def test_what_is_not_one_count_is_refused(text):
    with pytest.raises(ValueError, match="“"):
        read_count(text)


def test_an_ambiguous_count_names_both_readings():
    with pytest.raises(ValueError, match=r"could mean 1000 or 1\."):
        read_count("1.000")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,5", "12.5"),
        ("12.5 %", "12.5"),
        ("%12,5", "12.5"),
        ("１２．５％", "12.5"),
        (".5", "0.5"),
    ],
)
def test_a_percentage_may_have_a_sign_and_a_decimal_comma(text, value):
    assert read_percentage(text) == Decimal(value)


def test_a_percentage_keeps_the_digits_that_were_typed():
    assert str(read_percentage("12,500")) == "12.500"


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.250", "1.25"), ("0,125", "0.125"), ("1.250,5", "1250.5"), ("−3", "-3"), ("1 250", "1250")],
)
def test_an_amount_is_read_where_it_has_one_reading(text, value):
    assert read_number(text) == Decimal(value)


def test_an_amount_with_two_readings_is_refused():
    with pytest.raises(ValueError, match=r"could mean 1250 or 1\.25\."):
        read_number("1,250")


@pytest.mark.slow
@settings(derandomize=True, database=None, max_examples=300)
@given(st.integers(0, 10**9), st.sampled_from([",", " ", "\u00a0", "'", ""]))
def test_any_count_survives_any_thousands_mark(count, mark):
    assert read_count(f"{count:,}".replace(",", mark)) == count


@pytest.mark.slow
@settings(derandomize=True, database=None, max_examples=600)
@given(st.text("0123456789.,' %+-eE１٣²", max_size=12) | st.text(max_size=8))
def test_any_text_gives_a_finite_number_or_a_message(text):
    for read in (read_count, read_number, read_percentage):
        with contextlib.suppress(ValueError):
            assert Decimal(read(text)).is_finite()
