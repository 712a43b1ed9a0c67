"""The restricted regions R^k (Definition 1), by rounding P's half-spaces inwards to a grid.

P's own half-spaces may need long numbers. The paper replaces them with short ones, multiples of a
small step γ, and gives up a thin layer along the boundary of P:

1. Scale each half-space a · p ≤ b, other than pᵢ ≥ 0, so that ‖a‖ = 1.
2. Round a up and b down to multiples of γ. Since p ≥ 0, that can only shrink the half-space.
3. Lower b by kγ, and ask for pᵢ ≥ kγ.

So P ⊇ R⁰ ⊇ R¹ ⊇ …, and the learner can build them all: they need only the defender's side and γ.
Step 1 gives irrational numbers, but their floors and ceilings come exactly from integer square
roots.
"""

import math
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from exact.geometry.coverage import CoverageSpace
from exact.geometry.polytope import Constraint, Polytope, floor_rows
from exact.rational import to_fmpq


class RestrictedRegions:
    """R^k has rows pᵢ ≥ kγ, then one row for each of `space.upper_rows`, in that order."""

    def __init__(self, space: CoverageSpace, gamma: Fraction) -> None:
        self.space = space
        self.gamma = to_fmpq(gamma)
        self._regions: dict[int, Polytope] = {}

    def floor(self, k: int) -> fmpq:
        """The least coverage of any target in R^k."""
        return k * self.gamma

    def __getitem__(self, k: int) -> Polytope:
        if k not in self._regions:
            upper = [trim(normal, bound, k) for normal, bound in self._rounded]
            self._regions[k] = Polytope((*floor_rows(self.space.n, self.floor(k)), *upper))
        return self._regions[k]

    @cached_property
    def _rounded(self) -> list[tuple[list[int], int]]:
        return [round_to_grid(row, int(self.gamma.q)) for row in self.space.upper_rows]


def round_to_grid(row: Constraint, steps: int) -> tuple[list[int], int]:
    """Scale `row` to a unit normal and round it inwards, in multiples of γ = 1/steps.

    The paper writes h·p ≥ b with h ≤ 0, so its floor of h is a ceiling here, and the reverse.
    """
    normal = [ceil_over_root(x * steps, row.norm_squared) for x in row.normal]
    return normal, floor_over_root(row.bound * steps, row.norm_squared)


def trim(normal: list[int], bound: int, k: int) -> Constraint:
    """A rounded row, which is in units of γ, with its bound lowered by kγ."""
    return Constraint.of(normal, bound - k)


def floor_over_root(numerator: int, square: int) -> int:
    """⌊numerator / √square⌋ for numerator ≥ 0."""
    return math.isqrt(numerator * numerator // square)


def ceil_over_root(numerator: int, square: int) -> int:
    """⌈numerator / √square⌉ for numerator ≥ 0."""
    floor = floor_over_root(numerator, square)
    return floor if floor * floor * square == numerator * numerator else floor + 1
