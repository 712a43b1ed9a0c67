"""Finding a fraction of bounded denominator by comparisons alone."""

import math
from collections.abc import Callable
from fractions import Fraction

from exact.learning.frugal.search import ONE, Asking, binary_exponent, short_between
from exact.learning.paper.farey import at_least, successor

# A fraction p/q in an interval narrower than 1/(8q²) is seldom there by chance.
_SUSPICIOUS = 8


class NoSuchFraction(Exception):
    """The comparisons have ruled out every fraction within the bound."""


def pin(
    low: Fraction,
    high: Fraction,
    limit: int,
    at_most: Callable[[Fraction], Asking[bool]],
    zero_below: Fraction | None = None,
) -> Asking[Fraction]:
    """The one fraction in [low, high] with a denominator up to `limit` that fits the comparisons.

    `at_most(x)` may go either way when x is the fraction itself. A suspiciously simple candidate
    is told from its two Farey neighbours at once, so p/q takes about 2·log₂ q comparisons however
    loose the limit is. With `zero_below` the fraction is a ratio: the search first finds its
    order of magnitude, and anything smaller than that value is 0.
    """
    while zero_below is None or high >= zero_below:
        candidate = simplest(low, high)
        if candidate.denominator > limit:
            raise NoSuchFraction
        below, above = before(candidate, limit), successor(candidate, limit)
        if below < low and high < above:
            return candidate
        if zero_below and high > 4 * low:
            trial = _magnitude(low, high)
        elif _SUSPICIOUS * candidate.denominator**2 * (high - low) >= 1:
            trial = middle(low, high)
        else:
            trial = middle(candidate, above) if high >= above else middle(below, candidate)
        if (yield from at_most(trial)):
            high = trial
        else:
            low = trial
    return Fraction(0)


def before(value: Fraction, limit: int) -> Fraction:
    """The largest fraction below `value` with a denominator of at most `limit`."""
    nearest = at_least(-value, limit)
    return -(successor(nearest, limit) if nearest == -value else nearest)


def middle(low: Fraction, high: Fraction) -> Fraction:
    """Near enough to halve the interval, and no longer in bits than that needs."""
    return short_between((9 * low + 7 * high) / 16, (7 * low + 9 * high) / 16)


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in [low, high]: where their continued fractions part."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, last_p, last_q = 1, 0, 0, 1
    while True:
        whole, rest = divmod(a, b)
        if not rest or (whole + 1) * d <= c:
            whole += bool(rest)
            return Fraction(whole * p + last_p, whole * q + last_q)
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        a, b, c, d = d, c - whole * d, b, rest


def _magnitude(low: Fraction, high: Fraction) -> Fraction:
    """Outwards from 1, since most ratios are modest."""
    if low < 1 < high:
        return ONE
    halfway = Fraction(2) ** math.ceil((binary_exponent(low) + binary_exponent(high)) / 2)
    return min(halfway, 2 * low**2) if low >= 1 else max(halfway, high**2 / 2)
