"""Ray shooting in P under general schedules, by Newton's method on a covering program.

The master program is fractional set cover: minimise the total probability of deployments that
cover each target at least as often as a given point needs. The point is in P exactly when that
total is at most 1. Otherwise the duals are a half-space of P that it breaks, so draw the ray back
to that half-space, and repeat. The ray enters only through the right-hand side: the matrix stays
0/1 however long the payoffs are, and one program serves every ray.

In a large game `float_master` first suggests the final basis. If it is right, one exact solve
confirms it. If it is wrong, that costs only time.
"""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from flint import fmpq

from exact.deadline import Deadline
from exact.errors import UndecidedError
from exact.lp import Basis, LinearProgram, Optimal, whole_numbers
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.spaces.limits import Limit
from exact.spaces.ray_shooting import ONE, ZERO, Ray, SubsetSpace
from exact.spaces.schedules import float_master
from exact.spaces.schedules.branch_and_bound import Pricing
from exact.spaces.schedules.deployments import Mix, to_strategy, without_surplus
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import IDLE, Column, Pool, pools_of
from exact.spaces.space import Maximum

_REMEMBERED_LIMITS = 4
_GRID = 2**40


class ScheduleSpace(SubsetSpace):
    def __init__(self, side: DefenderSide, deadline: Deadline) -> None:
        super().__init__(side, deadline)
        self._pools = pools_of(side)
        self._master = CoveringProgram(self._pools, self.dimension, [], [], deadline)
        self._recent_limits: deque[Limit] = deque(maxlen=_REMEMBERED_LIMITS)
        self._ray, self._reported_high = Ray([], [], ZERO, ZERO), ZERO

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        return self._pricing.maximise(weights)

    @cached_property
    def _pricing(self) -> Pricing:
        return Pricing(self._pools, self.dimension, self.deadline)

    def _draw_back(self, ray: Ray) -> Callable[[], Sequence[Deployment]]:
        self._ray, self._reported_high = ray, self._high
        for limit in self._recent_limits:
            self._cut(ray, limit)
        master = self._master_for(ray)
        distance = master.suggest_distance(ray, self._high)
        while True:
            # At the proved end of the ray, any cover with a total of at most 1 settles the matter.
            mix, facet = master.cover(ray.at(distance), enough=distance == self._high)
            if facet and self._cut(ray, facet):
                self._recent_limits.append(facet)
            elif mix is None:
                raise UndecidedError("a ray that should start in P does not")
            if mix is not None and distance == self._high:
                break
            distance = self._high
        return lambda: to_strategy(
            self.side, self._pools, without_surplus(mix, ray.needs(distance))
        )

    def _master_for(self, ray: Ray) -> "CoveringProgram":
        """It has a row for each target in need, and counting often shows that most are not."""
        master, targets = self._master, ray.needs(self._high).keys()
        while len(targets - master.rows.keys()) > float_master.MOST_TARGETS_WITHOUT_FLOATS:
            self.deadline.check()
            counted = Node.root(self._pools, [int(t in targets) for t in range(self.dimension)])
            most = int(counted.bound({})[0].p)
            if not self._cut(ray, Limit.evident(dict.fromkeys(targets, 1), most)):
                break
            targets = ray.needs(self._high).keys()
        if targets - master.rows.keys():
            rows, columns = sorted(targets | master.rows.keys()), master.basic_columns()
            self._master = CoveringProgram(
                self._pools, self.dimension, rows, columns, self.deadline
            )
        return self._master

    def distance_bounds(self) -> tuple[fmpq, fmpq]:
        """Any mix gives a lower bound and any weights an upper one, so rounded ones will do."""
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


class CoveringProgram:
    """The master program, with a row for each of `targets`. It keeps its columns and its basis."""

    def __init__(
        self,
        pools: Sequence[Pool],
        n: int,
        targets: Sequence[int],
        columns: Iterable[Column],
        deadline: Deadline,
    ) -> None:
        self.rows = {target: row for row, target in enumerate(targets)}
        self.pricing = Pricing([pool.restricted(self.rows) for pool in pools], n, deadline)
        self._floats: float_master.FloatMaster | None = None
        self._solution: tuple[Mix, list[int]] = [], []
        # Some column must hold each target, or the program would have no solution.
        self._singles = {
            target: Column(frozenset(schedule), ((p, s),))
            for p, pool in enumerate(self.pricing.pools)
            for s, schedule in pool.schedules.items()
            for target in schedule
        }
        self._restart(columns)
        if len(targets) > float_master.MOST_TARGETS_WITHOUT_FLOATS:
            self.pricing.relaxes = True
            self._floats = float_master.FloatMaster(self.pricing, targets, [IDLE, *columns])

    def basic_columns(self) -> list[Column]:
        return [self._columns[j] for j in self._program.basis.columns]

    def latest(self) -> tuple[Sequence[tuple[Column, float | fmpq]], Sequence[float]]:
        """The latest primal and dual solutions, exact or not."""
        if self._floats and not self._solution[0]:
            return self._floats.mix, self._floats.weights
        return self._solution

    def suggest_distance(self, ray: Ray, cap: fmpq) -> fmpq:
        """Take the basis that floats suggest, and return where its half-space cuts the ray."""
        self._solution = [], []
        if not (suggested := self._floats and self._floats.shoot(ray, cap)):
            return cap
        (columns, slacks), drawn_back = suggested
        self._restart(columns := [column for column in columns if column.covered])
        basis = Basis(range(len(columns)), slacks)
        if not drawn_back:
            self._program.start_from(basis)
            return cap
        weights, bar = self._weights(self._program.duals(basis))
        crossing = ray.crossing(dict(enumerate(weights)), bar)
        return cap if crossing is None else max(ray.start, min(crossing, cap))

    def cover(self, point: Sequence[fmpq], enough: bool) -> tuple[Mix | None, Limit | None]:
        """A mix that covers `point`, if it is in P, and the half-space that the optimum proves.

        With `enough`, the first such mix is returned, without a half-space.
        """
        self._program.set_rhs([-point[target] for target in self.rows])
        while True:
            result = self._program.solve(deadline=self.pricing.deadline)
            assert isinstance(result, Optimal)  # each target has a column, and no cost is positive
            used = [
                (column, x) for column, x in zip(self._columns, result.primal, strict=True) if x
            ]
            idle = ONE + result.value
            mix = None if idle < 0 else [*used, (IDLE, idle)] if idle else used
            weights, bar = self._weights(result.dual)
            self._solution = used, weights
            if (enough and mix) or not any(weights):
                return mix, None
            found = self.pricing.price(weights, bar, self.basic_columns())
            if isinstance(found, Limit):
                return mix, found
            self._add(found)

    def _restart(self, columns: Iterable[Column]) -> None:
        self._program = LinearProgram([0] * len(self.rows))
        self._columns: list[Column] = []
        for column in columns:
            self._add(column)
        covered = frozenset().union(*(column.covered for column in self._columns))
        for column in dict.fromkeys(self._singles[t] for t in self.rows if t not in covered):
            self._add(column)

    def _add(self, column: Column) -> None:
        self._program.add_column(-1, {self.rows[target]: -1 for target in column.covered})
        self._columns.append(column)

    def _weights(self, duals: Sequence[fmpq]) -> tuple[list[int], int]:
        """Whole weights for all targets, and what a basic column weighs under them."""
        numerators, bar = whole_numbers(duals)
        weights = [0] * self.pricing.n
        for target, weight in zip(self.rows, numerators, strict=True):
            weights[target] = weight
        return weights, bar


def _on_grid(values: Sequence[float | fmpq]) -> list[int]:
    largest = max(values)
    return [int(value / largest * _GRID) for value in values]  # type: ignore[operator]
