"""Games in which rounding cannot decide a tie.

Doubles add and multiply short binary fractions without error, and divide them by powers of two
without error. So where the follower's payoffs and the optimum are such numbers, and the equations
of its ties have powers of two for coefficients, a tie in the rationals is a tie in doubles.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations

from checks.audit.judging.truth import Truth
from checks.transforms import numbers
from exact import HalfSpace, implement

# Sums of products of a few such numbers still fit the 53 bits of a double.
_MOST_BITS = 12


def is_exact_in_doubles(truth: Truth) -> bool:
    """Whether the optimum, and every tie at it, can be computed in doubles with no rounding."""
    if not _are_short(numbers(truth.game, "follower")) or not _are_short(
        [Fraction(1), *truth.point]
    ):
        return False
    if not all(
        _are_short([c]) and _is_power_of_two(c.numerator) for c in _coefficients(truth) if c
    ):
        return False
    mixture = [] if truth.side is None else implement(truth.side, truth.point)
    return not isinstance(mixture, HalfSpace) and _are_short(d.probability for d in mixture)


def _coefficients(truth: Truth) -> Iterator[Fraction]:
    """Those of the equations that say that two best responses tie."""
    played = {i for i, p in enumerate(truth.point) if p}
    for k, gaps in zip(truth.types, truth.gaps(truth.point), strict=True):
        tied = [a.follower.slopes for a, gap in zip(k.actions, gaps, strict=True) if not gap]
        if truth.side is not None:
            # A target's slope is divided by even if its coverage then comes out as 0.
            yield from (slope for slopes in tied for slope in slopes.values())
        else:
            for one, other in combinations(tied, 2):
                yield from (Fraction(one.get(i, 0) - other.get(i, 0)) for i in played)


def _are_short(values: Iterable[Fraction]) -> bool:
    """Whether they are small whole numbers, but for one power of two."""
    listed = [x for x in values if x]
    if not all(_is_power_of_two(x.denominator) for x in listed):
        return False
    unit = max((x.denominator for x in listed), default=1)
    whole = [int(abs(x) * unit) for x in listed]
    common = math.gcd(*whole)
    return all(x // (common & -common) <= 2**_MOST_BITS for x in whole)


def _is_power_of_two(number: int) -> bool:
    return abs(number).bit_count() == 1
