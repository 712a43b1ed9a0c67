from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exact import InputError
from exact.rational import (
    approximate,
    format_rational,
    from_fmpq,
    parse_rational,
    readable,
    to_fmpq,
)

DIGITS = "[0-9]{1,30}"


@given(
    st.from_regex(
        f"[+-]?({DIGITS}\\.?|({DIGITS})?\\.{DIGITS})([eE][+-]?[0-9]{{1,3}})?", fullmatch=True
    )
)
@example("-6/04")
def test_parsing_agrees_with_the_standard_library(text):
    assert parse_rational(text) == Fraction(text)


@pytest.mark.parametrize("text", ["", ".", "-", "e5", "1e", "1_000", "0x10", "1/-2", "1.5/2", "٣"])
def test_what_is_no_number(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_rational(text)


@given(st.fractions(), st.integers(-10_000, 10_000))
def test_numbers_of_any_length_come_back_as_ordinary_fractions(small, power):
    value = small * Fraction(7) ** power
    for copy in (parse_rational(format_rational(value)), from_fmpq(to_fmpq(value))):
        assert type(copy) is Fraction
        assert (copy.numerator, copy.denominator) == (value.numerator, value.denominator)


def test_display_beyond_doubles():
    assert approximate(Fraction(2, 3) / 10**400) == "6.66667e-401"
    assert readable(10**5000) == "≈1e+5000"
    assert readable(Fraction(-1, 3)) == "-1/3"
