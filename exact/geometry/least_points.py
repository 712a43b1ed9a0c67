"""Optima of regions that are closed downwards, with no vertices listed.

Among the points that hold the attacker to a level v, one is least in every coordinate. A region
that is closed downwards holds such a point exactly when it holds that least one. So the lowest
level v* is found along one curve, R_t^k is non-empty when U_a(t, kγ) ≥ v*, and the least point at
v* is its only conservative optimum. Attacker utilities must be strictly decreasing.
"""

from collections.abc import Collection

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry.regions import Regions
from exact.rational import Point


class Levels:
    """For P when `k` is None, else for R^k."""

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
            # Newton's method from below. The excess is convex and piecewise linear, so it ends.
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
