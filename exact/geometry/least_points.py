"""The optima of all targets' regions from one minimax value, with no vertex listed.

The attacker's utility for target i is uᵢ − dᵢ·pᵢ, and every dᵢ must be positive. The region is P or
R^k: pᵢ ≥ floor, and rows whose normals are at least 0.

1. To hold his utility to a level v everywhere, target i needs coverage max(floor, (uᵢ − v)/dᵢ).
   Call that vector the least point at v.
2. Lowering a coordinate breaks no row but the floor. So the region has a point that holds him to
   v exactly when it has the least point at v.
3. The least point falls as v rises. The lowest v whose least point is in the region is his minimax
   value v*, and Newton's method finds it, one row at a time.
4. Target t is a best response somewhere exactly when uₜ − dₜ·floor ≥ v*. Its coverage is then
   greatest at level v*, and the least point at v* reaches that with nothing to spare elsewhere:
   it is the paper's conservative optimum, for every such t at once.
"""

from collections.abc import Collection

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry.regions import Regions
from exact.rational import Point


class Levels:
    """The levels to which P, or R^k given `k`, can hold the attacker. `lowest` is v*."""

    def __init__(self, regions: Regions, k: int | None) -> None:
        self._attacker = regions.attacker
        self._targets = range(regions.n)
        self._upper_rows = regions.polytope(k).rows[regions.n :]
        if any(min(row.normal) < 0 for row in self._upper_rows):
            raise UndecidedError("a region is not closed downwards")
        self.floor = fmpq() if k is None else regions.restricted.floor(k)
        self.lowest = self.lowest_among(self._targets)

    def least_point(self, level: fmpq, among: Collection[int]) -> Point:
        """Holds the attacker to `level` on the targets `among`; the rest stay at the floor."""
        uncovered, drop = self._attacker.uncovered, self._attacker.drop
        return tuple(
            max(self.floor, (uncovered[i] - level) / drop[i]) if i in among else self.floor
            for i in self._targets
        )

    def lowest_among(self, among: Collection[int]) -> fmpq | None:
        """The minimax value of an attacker kept to `among`. None if the region is empty."""
        level = max(self._attacker.at(i, fmpq(1)) for i in among)
        point = self.least_point(level, among)
        for row in self._upper_rows:
            # The amount by which the row is broken is convex and piecewise linear in the level, so
            # a Newton step from below never overshoots, and each lands on a new piece or at 0.
            while (slack := row.slack(point)) < 0:
                raised = (i for i in among if point[i] > self.floor)
                rate = sum((row.normal[i] / self._attacker.drop[i] for i in raised), fmpq())
                if not rate:
                    return None
                level -= slack / rate
                point = self.least_point(level, among)
        return level

    def optimum(self, target: int) -> Point | None:
        """The conservative optimum of the target's part of the region; None if that is empty."""
        if self.lowest is None or self._attacker.at(target, self.floor) < self.lowest:
            return None
        return self.least_point(self.lowest, self._targets)
