"""Rational reconstruction by bisection: find an unknown fraction from comparisons alone.

Two fractions with denominators up to q differ by at least 1/q², so about 2·log₂ q halvings leave
only one of them. The stated limit on q may be far too generous. So whenever the interval holds a
fraction that is much simpler than its width makes likely, that fraction is compared with its two
Farey neighbours at once. Finding p/q then takes about 2·log₂ q comparisons, whatever the limit.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from exact.learning.ask_and_tell import Asking
from exact.learning.dyadic import binary_exponent, near_middle
from exact.learning.farey import predecessor, simplest, successor

# A fraction p/q in an interval narrower than 1/(8q²) is seldom there by chance.
_SUSPICIOUS = 8


class NoSuchFraction(Exception):
    """The comparisons have ruled out every fraction within the bound."""


def find_fraction(
    low: Fraction,
    high: Fraction,
    limit: int,
    at_most: Callable[[Fraction], Asking[bool]],
    zero_below: Fraction | None = None,
) -> Asking[Fraction]:
    """The one fraction in [low, high] with a denominator up to `limit` that fits the comparisons.

    `at_most(x)` says whether the fraction is at most x, and may say either when it is x itself.
    With `zero_below`, the search first finds the fraction's order of magnitude, and takes anything
    smaller than that value for 0.
    """
    while zero_below is None or high >= zero_below:
        candidate = simplest(low, high)
        if candidate.denominator > limit:
            raise NoSuchFraction
        below, above = predecessor(candidate, limit), successor(candidate, limit)
        if below < low and high < above:
            return candidate
        if zero_below and high > 4 * low:
            trial = _magnitude(low, high)
        elif _SUSPICIOUS * candidate.denominator**2 * (high - low) >= 1:
            trial = near_middle(low, high)
        else:
            trial = (
                near_middle(candidate, above) if high >= above else near_middle(below, candidate)
            )
        if (yield from at_most(trial)):
            high = trial
        else:
            low = trial
    return Fraction(0)


def _magnitude(low: Fraction, high: Fraction) -> Fraction:
    """The next trial for the order of magnitude. It moves outwards from 1, which is likeliest."""
    if low < 1 < high:
        return Fraction(1)
    halfway = Fraction(2) ** math.ceil((binary_exponent(low) + binary_exponent(high)) / 2)
    return min(halfway, 2 * low**2) if low >= 1 else max(halfway, high**2 / 2)
