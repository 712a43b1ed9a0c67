"""Ray shooting in P under general schedules, by Newton's method.

Ask the `master` program whether the end of the ray is in P. If it is not, the answer is a
half-space of P that it breaks: draw the ray back to that half-space, and ask again. In a large game
floats suggest the last half-space at once, and one exact solve confirms it. A wrong suggestion
costs only time.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from flint import fmpq

from exact.deadline import Deadline
from exact.errors import UndecidedError
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.spaces.limits import Limit
from exact.spaces.ray_shooting import ONE, ZERO, Ray, SubsetSpace
from exact.spaces.schedules import float_master
from exact.spaces.schedules.branch_and_bound import Pricing
from exact.spaces.schedules.deployments import to_strategy, without_surplus
from exact.spaces.schedules.master import Master
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import IDLE, pools_of
from exact.spaces.space import Maximum

_REMEMBERED_LIMITS = 4
_GRID = 2**40


class ScheduleSpace(SubsetSpace):
    def __init__(self, side: DefenderSide, deadline: Deadline) -> None:
        super().__init__(side, deadline)
        self._pools = pools_of(side)
        self._master: Master | None = None
        self._recent_limits: deque[Limit] = deque(maxlen=_REMEMBERED_LIMITS)
        self._ray, self._reported_high = Ray([], [], ZERO, ZERO), ZERO

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        return self._pricing.maximise(weights)

    def suggest(
        self, weights: Sequence[float], bar: float, starts: Iterable[frozenset[int]] = ()
    ) -> Iterator[frozenset[int]]:
        return self._pricing.suggest(weights, bar, starts)

    def play(
        self, point: Sequence[fmpq], mix: Mapping[frozenset[int], fmpq]
    ) -> Sequence[Deployment]:
        columns = [(self._pricing.handed_out[vertex], share) for vertex, share in mix.items()]
        needs = {target: need for target, need in enumerate(point) if need}
        return to_strategy(self.side, self._pools, without_surplus(columns, needs))

    @cached_property
    def _pricing(self) -> Pricing:
        return Pricing(self._pools, self.dimension, self.deadline)

    def _draw_back(self, ray: Ray) -> Callable[[], Sequence[Deployment]]:
        self._ray, self._reported_high = ray, self._high
        for known in self._recent_limits:
            self._cut(ray, known)
        if not (master := self._master_for(ray)):
            return lambda: to_strategy(self.side, self._pools, [(IDLE, ONE)])
        if (limit := master.suggested_limit(ray, self._high)) and self._cut(ray, limit):
            self._recent_limits.append(limit)
        while isinstance(mix := master.cover(ray.at(self._high)), Limit):
            if not self._cut(ray, mix):
                raise UndecidedError("a ray that should start in P does not")
            self._recent_limits.append(mix)
        needs = ray.needs(self._high)
        return lambda: to_strategy(self.side, self._pools, without_surplus(mix, needs))

    def _master_for(self, ray: Ray) -> Master | None:
        """It has a row for each target in need, and counting often shows that most are not."""
        master, targets = self._master, ray.needs(self._high).keys()
        known = master.rows.keys() if master else set[int]()
        while len(targets - known) > float_master.MOST_TARGETS_WITHOUT_FLOATS:
            self.deadline.check()
            counted = Node.root(self._pools, [int(t in targets) for t in range(self.dimension)])
            most = int(counted.bound({})[0].p)
            if not self._cut(ray, Limit.evident(dict.fromkeys(targets, 1), most)):
                break
            targets = ray.needs(self._high).keys()
        if targets - known:
            rates = {target: ray.direction[target] for target in sorted({*targets, *known})}
            columns = master.basic_columns() if master else [IDLE]
            self._master = Master(self._pools, self.dimension, rates, columns, self.deadline)
        return self._master if targets else None

    def distance_bounds(self) -> tuple[fmpq, fmpq]:
        """Any mix gives a lower bound and any weights an upper one, so rounded ones will do."""
        if not self._master:
            return self._low, self._high
        ray, (mix, weights) = self._ray, self._master.latest()
        if mix:
            odds = _on_grid([x for _, x in mix])
            covered, total = [0] * self.dimension, sum(odds)
            for (column, _), share in zip(mix, odds, strict=True):
                for target in column.covered:
                    covered[target] += share
            spare = [fmpq(share, total) - b for share, b in zip(covered, ray.base, strict=True)]
            rates = list(zip(spare, ray.direction, strict=True))
            if all(rate or room >= 0 for room, rate in rates):
                reached = min([self._high, *(room / rate for room, rate in rates if rate)])
                self._low = max(self._low, reached)
        high = min(self._high, self._reported_high)
        if any(weights):
            whole = _on_grid(weights)
            crossing = ray.crossing(dict(enumerate(whole)), self._master.pricing.quick_bound(whole))
            high = high if crossing is None else min(high, crossing)
        self._reported_high = high
        return self._low, high


def _on_grid(values: Sequence[float | fmpq]) -> list[int]:
    largest = max(values)
    return [int(value / largest * _GRID) for value in values]  # type: ignore[operator]
