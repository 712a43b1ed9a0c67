"""Algorithm 1, Lattice-Rounding: from a nearly optimal point of R_t^k to the optimum.

As printed, step 4 asks about the optimum itself, which lies on ties. Where t loses one, step 5
moves a coordinate that was right. The correction asks with p_t lowered by B⁻⁶, so t wins strictly.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exact.learning import farey
from exact.learning.oracle import Coverage, NotImplementable, over_one_denominator
from exact.learning.paper.membership import Ask
from exact.model.precision import Precision

Ending = Literal["returned", "no-fraction", "not-implementable", "loops"]
"""Step 6 is reached; step 3's interval has no fraction; step 4 cannot ask; step 5 repeats."""


@dataclass(frozen=True)
class Rounded:
    """`point` is p* as it stood at the end, or the input if step 3 could not define it."""

    ending: Ending
    point: Coverage


def lattice_rounding(
    ask: Ask, point: Coverage, target: int, k: int, precision: Precision, *, corrected: bool = True
) -> Rounded:
    """`point` is in R^k, `target` is attacked there, and it is B⁻⁶-optimal."""
    base = precision.lattice_base
    limit, fine = base**2, Fraction(1, base**5)
    # Steps 1 and 2. The interval is closed, as in the proof of Lemma 11.
    rounded = [
        farey.at_least(
            x if i == target else _least_coverage(ask, point, target, i, k, precision) - fine, limit
        )
        for i, x in enumerate(point)
    ]
    # Step 3.
    if rounded[target] > point[target] + Fraction(1, base**4):
        return Rounded("no-fraction", point)
    lowering = Fraction(corrected, base**6)
    if rounded[target] < lowering:
        # No coverage is below 0, so t cannot be made to win strictly: there is nothing to ask.
        return Rounded("returned", tuple(rounded))

    moved = set()
    while True:
        # Step 4.
        query = [x - lowering if i == target else x for i, x in enumerate(rounded)]
        try:
            attacked = ask(*over_one_denominator(query))
        except NotImplementable:
            return Rounded("not-implementable", tuple(rounded))
        if attacked == target:
            return Rounded("returned", tuple(rounded))
        # Step 5.
        if attacked in moved:
            return Rounded("loops", tuple(rounded))
        moved.add(attacked)
        rounded[attacked] = farey.successor(rounded[attacked], limit)


def query_bound(precision: Precision) -> int:
    """(n−1)⌈5n(L+1)⌉ + n, since 5n(L+1) = log₂ B⁵."""
    return (precision.n - 1) * (precision.lattice_base**5 - 1).bit_length() + precision.n


def _least_coverage(
    ask: Ask, point: Coverage, target: int, rival: int, k: int, precision: Precision
) -> Fraction:
    """Step 1: the least coverage of `rival` that leaves `target` attacked, at most B⁻⁵ too high."""
    floor = k * precision.gamma
    halvings = max(
        0, math.ceil((point[rival] - floor) * precision.lattice_base**5) - 1
    ).bit_length()
    numerators, denominator = over_one_denominator((*point, floor))
    *query, low = (x << halvings for x in numerators)
    high, denominator = query[rival], denominator << halvings
    for _ in range(halvings):
        query[rival] = (low + high) // 2
        if ask(query, denominator) == target:
            high = query[rival]
        else:
            low = query[rival]
    return Fraction(high, denominator)
