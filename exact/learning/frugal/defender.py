"""The defender's side, as both searches use it: her payoffs, and ray shooting in P."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.errors import UndecidedError
from exact.formats.documents import Document
from exact.learning.oracle import Coverage
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import from_fmpq, to_fmpq, to_point
from exact.spaces import Limit, Ray, paper_space

ZERO, ONE = Fraction(0), Fraction(1)


class Conclusion(NamedTuple):
    """What a search ends with. `coverage` has been asked about; `proof` is for the transcript.

    `excluded` has the targets that only the assumption about the optimum rules out, each with the
    most that it could earn if the attacker were brought to it on a tie.
    """

    coverage: Coverage
    attacked: int
    proof: Document
    excluded: Mapping[int, Fraction]
    warnings: tuple[str, ...] = ()


class Defender:
    """P, the set of coverages that she can implement, is never listed."""

    def __init__(self, side: DefenderSide) -> None:
        self.side = side
        self.n = len(side.names)
        self.origin: Coverage = (ZERO,) * self.n
        self.space = paper_space(side)
        self.coverable = self.space.coverable

    def value(self, target: int, coverage: Fraction) -> Fraction:
        return self.side.payoffs[target].at(coverage)

    def most(self, target: int) -> Fraction:
        """The greatest coverage that the target can have: 0 if it is in no schedule."""
        return ONE if target in self.coverable else ZERO

    def shoot_ray(
        self,
        base: Sequence[Fraction],
        direction: Mapping[int, Fraction],
        cap: Fraction,
        start: Fraction = ZERO,
    ) -> tuple[Fraction, Limit | None]:
        """The greatest x ≤ `cap` with base + x·direction in P, and the half-space that stops it.

        A negative coverage counts as 0. The point at `start` must be in P.
        """
        rates = to_point(direction.get(i, ZERO) for i in range(self.n))
        found = self.space.shoot(Ray(to_point(base), rates, to_fmpq(start), to_fmpq(cap)))
        return from_fmpq(found.distance), found.limit

    def strategy(self, coverage: Coverage) -> Sequence[Deployment]:
        found = self.space.decompose(to_point(coverage))
        if isinstance(found, Limit):
            raise UndecidedError("the learner chose a coverage that no strategy implements")
        return found


def with_entry(coverage: Coverage, target: int, entry: Fraction) -> Coverage:
    return (*coverage[:target], entry, *coverage[target + 1 :])
