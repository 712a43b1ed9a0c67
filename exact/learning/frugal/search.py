"""What the two searches share: how they ask, how they move in P, and what they hand back."""

import math
from collections.abc import Generator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from exact.errors import UndecidedError
from exact.formats.documents import Document
from exact.learning.oracle import Coverage
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment, HalfSpace
from exact.rational import from_fmpq, to_fmpq, to_point
from exact.solvers import implement
from exact.spaces.clock import Clock
from exact.spaces.coverages import reach
from exact.spaces.ray_shooting import Limit, Ray

ZERO, ONE = Fraction(0), Fraction(1)

_T = TypeVar("_T")
Asking = Generator[Coverage, int, _T]
"""Yields a coverage and is sent the attacked target's position. A repeated one costs no query."""

Answers = Mapping[Coverage, int]
"""Every query so far, in the order asked."""


class Conclusion(NamedTuple):
    """`coverage` has been asked about. `proof` goes into the transcript as it is."""

    coverage: Coverage
    attacked: int
    proof: Document


class Space:
    """P, which is never listed: only rays in it are followed."""

    def __init__(self, side: DefenderSide) -> None:
        self.side = side
        self.n = len(side.names)
        self.origin: Coverage = (ZERO,) * self.n
        self.coverable = frozenset(
            side.positions[name]
            for resource in side.resources
            if resource.count
            for schedule in resource.schedules
            for name in schedule
        )

    def value(self, target: int, coverage: Fraction) -> Fraction:
        return self.side.payoffs[target].at(coverage)

    def most(self, target: int) -> Fraction:
        return ONE if target in self.coverable else ZERO

    def follow(
        self,
        base: Sequence[Fraction],
        direction: Mapping[int, Fraction],
        cap: Fraction,
        start: Fraction = ZERO,
    ) -> tuple[Fraction, Limit | None]:
        """How far base + x·direction stays in P, and what stops it. Below 0 counts as 0."""
        rates = to_point(direction.get(i, ZERO) for i in range(self.n))
        found = reach(self.side, Ray(to_point(base), rates, to_fmpq(start), to_fmpq(cap)), Clock())
        return from_fmpq(found.distance), found.limit

    def strategy(self, coverage: Coverage) -> Sequence[Deployment]:
        found = implement(self.side, coverage)
        if isinstance(found, HalfSpace):
            raise UndecidedError("the learner chose a coverage that no strategy implements")
        return found


def with_entry(coverage: Coverage, target: int, entry: Fraction) -> Coverage:
    return (*coverage[:target], entry, *coverage[target + 1 :])


def binary_exponent(value: Fraction) -> int:
    """⌊log₂ value⌋."""
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    return exponent - (Fraction(2) ** exponent > value)


def power_of_two(at_most: Fraction) -> Fraction:
    return Fraction(2) ** binary_exponent(at_most)


def short_between(low: Fraction, high: Fraction) -> Fraction:
    """A binary fraction of few bits in [low, high]."""
    if low == high or not low:
        return low
    step = power_of_two(high - low)
    return math.ceil(low / step) * step
