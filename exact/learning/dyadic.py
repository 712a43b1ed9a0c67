"""Dyadic fractions, whose denominators are powers of two. They keep queries short."""

import math
from fractions import Fraction


def binary_exponent(value: Fraction) -> int:
    """⌊log₂ value⌋."""
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    return exponent - (Fraction(2) ** exponent > value)


def power_of_two(at_most: Fraction) -> Fraction:
    return Fraction(2) ** binary_exponent(at_most)


def short_between(low: Fraction, high: Fraction) -> Fraction:
    """A dyadic fraction of few bits in [low, high], or `low` if that is the only choice."""
    if low == high or not low:
        return low
    step = power_of_two(high - low)
    return math.ceil(low / step) * step


def near_middle(low: Fraction, high: Fraction) -> Fraction:
    """A short fraction in the middle eighth of the interval, which is enough for bisection."""
    return short_between((9 * low + 7 * high) / 16, (7 * low + 9 * high) / 16)
