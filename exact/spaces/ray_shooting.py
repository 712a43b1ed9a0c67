"""The one linear program behind every fast answer: how far does a ray stay implementable?

The minimax value, the coverage of a flat target and membership in P are three choices of ray.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exact.model.strategy import Deployment

ZERO, ONE = fmpq(0), fmpq(1)


class Branch(NamedTuple):
    """Either a unit of this resource takes this schedule, or none does. Both are positions."""

    resource: int
    schedule: int


class Leaf(NamedTuple):
    """No deployment below weighs more than `bound`.

    The `conceded` share of a target's weight counts as covered. The rest counts once for each
    schedule that holds the target, and each free unit takes one of the heaviest schedules.
    """

    conceded: Mapping[int, fmpq]
    bound: fmpq


Tree = tuple[Branch | Leaf, ...]
"""In preorder: a branch, then the side where its schedule is taken, then the other."""


@dataclass(frozen=True)
class Limit:
    """weights · p ≤ at_most for every p in P. No weight is negative; `tree` is the proof."""

    weights: Mapping[int, int]
    at_most: int
    tree: Tree

    @classmethod
    def evident(
        cls, weights: Mapping[int, int], at_most: int, conceded: Mapping[int, fmpq] | None = None
    ) -> "Limit":
        """One that needs no branching."""
        return cls(weights, at_most, (Leaf(conceded or {}, fmpq(at_most)),))


@dataclass(frozen=True)
class Ray:
    """At distance x ≤ `cap`, target i needs coverage base[i] + x·direction[i], if that is positive.

    No direction is negative, and what is needed at `start` must be implementable.
    """

    base: Sequence[fmpq]
    direction: Sequence[fmpq]
    start: fmpq
    cap: fmpq

    def at(self, distance: fmpq) -> list[fmpq]:
        return [b + distance * d for b, d in zip(self.base, self.direction, strict=True)]

    def needs(self, distance: fmpq) -> dict[int, fmpq]:
        return {i: need for i, need in enumerate(self.at(distance)) if need > ZERO}

    def crossing(self, weights: Mapping[int, int], at_most: int | fmpq) -> fmpq | None:
        """Where the ray meets weights · p = at_most; None if the two are parallel."""
        rate = sum((w * self.direction[i] for i, w in weights.items()), ZERO)
        if not rate:
            return None
        return (at_most - sum((w * self.base[i] for i, w in weights.items()), ZERO)) / rate

    def first_obstacle(self, coverable: Container[int]) -> tuple[fmpq, Limit | None]:
        """The cap, or sooner where a target needs more than 1 (more than 0 if uncoverable)."""
        distance, blocking = self.cap, None
        for i, (base, rate) in enumerate(zip(self.base, self.direction, strict=True)):
            if rate and (full := (int(i in coverable) - base) / rate) < distance:
                distance, blocking = full, i
        if blocking is None:
            return distance, None
        if blocking in coverable:
            return distance, Limit.evident({blocking: 1}, 1, {blocking: ONE})
        return distance, Limit.evident({blocking: 1}, 0)


@dataclass(frozen=True)
class Reach:
    """The greatest distance, with both halves of its proof.

    `strategy()` covers exactly what is needed there. `limit` forbids going further; it is None
    when the cap does.
    """

    distance: fmpq
    limit: Limit | None
    strategy: Callable[[], Sequence[Deployment]]
