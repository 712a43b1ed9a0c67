"""Ray shooting: how far does a ray stay in P, the coverages that can be implemented?

It is one linear program. The attacker's minimax value, the coverage of a target where his payoff
is flat, and membership in P are three choices of ray.
"""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exact.deadline import Deadline
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.spaces.limits import Limit
from exact.spaces.space import StrategySpace

ZERO, ONE = fmpq(0), fmpq(1)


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


class RayEnd(NamedTuple):
    """The greatest distance, with both halves of its proof.

    `strategy()` covers exactly what is needed there. `limit` has no negative weight and forbids
    going further; it is None when the ray ends at its cap.
    """

    distance: fmpq
    limit: Limit | None
    strategy: Callable[[], Sequence[Deployment]]


class SubsetSpace(StrategySpace):
    """P, where schedules are closed under subsets: with a point it holds all that lie below it."""

    def __init__(self, side: DefenderSide, deadline: Deadline) -> None:
        super().__init__(len(side.names), deadline)
        self.side = side
        self.coverable = frozenset(
            side.positions[name]
            for resource in side.resources
            if resource.count
            for schedule in resource.schedules
            for name in schedule
        )
        # The ray being shot is proved to end between _low and _high. _limit forbids going further.
        self._low = self._high = ZERO
        self._limit: Limit | None = None

    def shoot(self, ray: Ray) -> RayEnd:
        """Start at the cap, or where a target first needs more than it can have, and draw back."""
        self._low, self._high, self._limit = ray.start, ray.cap, None
        for i, (base, rate) in enumerate(zip(ray.base, ray.direction, strict=True)):
            most = int(i in self.coverable)
            if rate and (full := (most - base) / rate) < self._high:
                self._high, self._limit = (
                    full,
                    Limit.evident({i: 1}, most, {i: ONE} if most else {}),
                )
        strategy = self._draw_back(ray)
        return RayEnd(self._high, self._limit, strategy)

    def distance_bounds(self) -> tuple[fmpq, fmpq]:
        """What is proved so far about the end of the ray that is being shot."""
        return self._low, self._high

    def decompose(self, point: Sequence[fmpq]) -> Sequence[Deployment] | Limit:
        if broken := self._outside_unit_cube(point):
            return broken
        end = self._shoot_at(point)
        return end.limit or end.strategy()

    def separate(self, point: Sequence[fmpq]) -> Limit | None:
        return self._outside_unit_cube(point) or self._shoot_at(point).limit

    def _shoot_at(self, point: Sequence[fmpq]) -> RayEnd:
        return self.shoot(Ray([ZERO] * self.dimension, point, ZERO, ONE))

    @abstractmethod
    def _draw_back(self, ray: Ray) -> Callable[[], Sequence[Deployment]]:
        """`_cut` the ray until its end is in P, and return the way to play that end."""

    def _cut(self, ray: Ray, limit: Limit) -> bool:
        """Make the ray end where it meets `limit`, if that is sooner. Say whether it is."""
        crossing = ray.crossing(limit.weights, limit.at_most)
        if crossing is None or crossing >= self._high:
            return False
        self._high, self._limit = crossing, limit
        return True
