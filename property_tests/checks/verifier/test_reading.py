from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.verifier.reading import Rejected, rational, show
from exact.rational import format_rational


@given(st.fractions(), st.integers(-7000, 7000))
def test_numbers_of_any_length_are_read(small, power):
    value = small * Fraction(7) ** power
    assert rational(format_rational(value), "here") == value


@pytest.mark.parametrize("written", [1, "1.5", "1e9", "+1", "01", "1/0", "1/-2", " 1", "1\n", "١"])
def test_only_integers_and_ratios_in_text_are_numbers(written):
    with pytest.raises(Rejected, match="here"):
        rational(written, "here")


def test_long_numbers_are_shown_rounded():
    assert show(Fraction(-1, 3)) == "-1/3"
    assert show(Fraction(-2, 3) / 10**400) == "≈-6.66666667e-401"
    assert show(10**5000) == "≈1e5000"
    assert show(Fraction(3, 2) + Fraction(1, 10**50)) == "≈1.5"
