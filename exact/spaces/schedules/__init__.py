"""Games with general schedules: column generation, without listing the pure strategies.

1. In a large game, HiGHS suggests a basis (`master`), which FLINT inverts exactly.
2. An exact `walk` goes from there to the ray and along it. A right hint leaves it no pivot to make;
   a wrong or missing one only costs time.
3. New columns come from local search (`fleet`) and, when that fails, from branch and bound
   (`branching`). The search that finds none is the proof that the ray goes no further.
"""

from collections.abc import Sequence

from flint import fmpq

from exact.errors import UndecidedError
from exact.model.game import DefenderSide
from exact.spaces.clock import Clock
from exact.spaces.ray_shooting import Leaf, Limit, Ray, Reach
from exact.spaces.schedules.bracket import Bracket
from exact.spaces.schedules.branching import Node
from exact.spaces.schedules.fleet import IDLE, Column, Fleet, weigh
from exact.spaces.schedules.trimming import trimmed_strategy
from exact.spaces.schedules.walk import Walk

# Up to here the walk alone is faster than loading HiGHS.
_MOST_TARGETS_WITHOUT_A_HINT = 30


def reach(side: DefenderSide, ray: Ray, clock: Clock) -> Reach:
    fleet = Fleet.of(side)
    distance, limit = ray.first_obstacle(fleet.coverable)
    targets = list(ray.needs(distance))
    # The LP has a row for each target in need, and counting often shows that most are not.
    while len(targets) > _MOST_TARGETS_WITHOUT_A_HINT:
        counted = _count(fleet, targets)
        crossing = ray.crossing(counted.weights, counted.at_most)
        if crossing is None or crossing >= distance:
            break
        distance, limit, targets = crossing, counted, list(ray.needs(crossing))
    mix = [(IDLE, 1)]
    if targets:
        base, direction = [ray.base[t] for t in targets], [ray.direction[t] for t in targets]
        follower = _Follower(
            fleet.restricted(targets), Ray(base, direction, ray.start, distance), clock
        )
        distance, found = follower.follow()
        mix = follower.walk.mix()
        if found:
            limit = _renumbered(found, targets)
    return Reach(distance, limit, lambda: trimmed_strategy(side, fleet, mix, ray.needs(distance)))


class _Follower:
    """Follows a ray on which every target needs coverage at the cap."""

    def __init__(self, fleet: Fleet, ray: Ray, clock: Clock) -> None:
        self._fleet, self._ray = fleet, ray
        self._bracket = Bracket(fleet, ray, clock)
        self._search = self._bracket.search
        self.walk, self._first_stop = self._take_hint() or (Walk(fleet.n), ray.start)

    def follow(self) -> tuple[fmpq, Limit | None]:
        ray, distance, limit = self._ray, self._first_stop, None
        # A hint may overshoot. Then each half-space in the way says how far to draw back.
        while blocked := self.walk.move_to(ray.at(distance), self._price):
            distance, limit = self._crossing(blocked), blocked
        if not limit and (limit := self.walk.move_to(ray.at(ray.cap), self._price)):
            distance = self._crossing(limit)
        return distance if limit else ray.cap, limit

    def _take_hint(self) -> tuple[Walk, fmpq] | None:
        if self._fleet.n <= _MOST_TARGETS_WITHOUT_A_HINT:
            return None
        from exact.spaces.schedules.master import suggest

        ray = self._ray
        self._search.relaxes = True
        hint = suggest(self._fleet, ray, self._bracket)
        if hint is None:
            return None
        walk = Walk(self._fleet.n, hint.columns)
        weights, bound = walk.facet(self._fleet.n)
        crossing = ray.crossing(dict(enumerate(weights)), bound) if hint.stops_short else None
        distance = ray.cap if crossing is None else max(ray.start, min(crossing, ray.cap))
        walk.jump_near(ray.at(distance))
        return walk, distance

    def _price(self, weights: list[int], at_most: int) -> Column | Limit:
        self._bracket.note(self.walk.mix, weights)
        greedy = self._fleet.climb(weights)
        if weigh(greedy, weights) > at_most:
            return greedy
        if self._fleet.ceiling(weights) > at_most:
            for start in self.walk.columns:
                if weigh(column := self._fleet.climb(weights, start), weights) > at_most:
                    return column
        return self._search(weights, at_most)

    def _crossing(self, limit: Limit) -> fmpq:
        crossing = self._ray.crossing(limit.weights, limit.at_most)
        if crossing is None:
            raise UndecidedError("a ray that should start in P does not")
        return crossing


def _count(fleet: Fleet, targets: Sequence[int]) -> Limit:
    """No more of these targets are covered than the widest schedules hold."""
    weights = dict.fromkeys(targets, 1)
    root = Node.root(fleet, [weights.get(target, 0) for target in range(fleet.n)])
    return Limit.evident(weights, root.plain_bound()[0])


def _renumbered(limit: Limit, targets: Sequence[int]) -> Limit:
    tree = tuple(
        Leaf({targets[i]: share for i, share in step.conceded.items()}, step.bound)
        if isinstance(step, Leaf)
        else step
        for step in limit.tree
    )
    return Limit({targets[i]: w for i, w in limit.weights.items()}, limit.at_most, tree)
