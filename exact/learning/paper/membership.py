"""Section 4.3's membership oracle, and the problem that Theorem 2.1 solves with one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.geometry.polytope import Polytope
from exact.learning.oracle import Coverage, satisfies

Ask = Callable[[Sequence[int], int], int]
"""`Oracle.ask_scaled`: numerators and their denominator in, the attacked position out."""

Member = Callable[[Sequence[int], int], bool]


@dataclass(frozen=True)
class Problem:
    """Maximize objective · p over a convex set, to within `accuracy`, except with chance `delta`.

    The set holds the ball of radius `margin` around `start`, and lies in one of radius `radius`.
    An optimizer calls `report(done, total)` as it goes.
    """

    member: Member
    start: Coverage
    margin: Fraction
    radius: Fraction
    objective: tuple[int, ...]
    accuracy: Fraction
    delta: Fraction
    report: Callable[[int, int], None] = lambda done, total: None


Optimizer = Callable[[Problem], Coverage]
"""It must return a point that `member` accepted."""


def membership(region: Polytope, target: int, ask: Ask) -> Member:
    """Is a point in the part of `region` (P or R^k) where `target` is attacked?

    Step 1 tests the half-spaces, at no query. Steps 2 and 3 are the oracle's: it makes sure that a
    strategy implements the point, and asks the attacker.
    """
    n = region.ambient_dimension
    floor, upper_rows = region.rows[0], region.rows[n:]
    floor_numerator, floor_denominator = -floor.bound, -floor.normal[0]

    def member(numerators: Sequence[int], denominator: int) -> bool:
        return (
            min(numerators) * floor_denominator >= floor_numerator * denominator
            and satisfies(upper_rows, numerators, denominator)
            and ask(numerators, denominator) == target
        )

    return member
