"""What a picture of the regions shows, and where its inset looks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from checks.reports.pictures.canvas import Mark
from checks.reports.pictures.shapes import Vector, Window
from exact import Game, solve
from exact.geometry.regions import Regions
from exact.rational import from_point
from exact.solvers.vertices import region_optimum

# A length below this fraction of an axis cannot be told from a line's width at a glance.
VISIBLE = Fraction(1, 40)
_FARTHEST_REACH = 40
# With three targets: how the two that are not attacked may move along the inset's upright axis.
_TILTS = ((1, 0), (0, 1), (1, 1), (1, -1), (1, Fraction(-1, 2)), (Fraction(-1, 2), 1))


class Scene:
    """A game's regions, the points to mark on them, and the window that the inset magnifies.

    `k` and `target` select one region to be hatched. `levels` are the k whose R^k are drawn: none
    without `restricted`. The optimum is marked after `marks`.

    If the first two marks are too close to tell apart, the inset shows the gap between them.
    Otherwise it shows the R^k around the first mark, if they are too close to P to be seen.
    """

    def __init__(
        self,
        game: Game,
        *,
        k: int | None = None,
        target: str | None = None,
        marks: Sequence[Mark] = (),
        restricted: bool = True,
    ) -> None:
        self.names, self.n = game.names, len(game.names)
        self.regions = Regions(game)
        self.k = k
        self.target = None if target is None else game.defender_side.position(target)
        whole = k is None and target is None
        self.selected = None if whole else self.regions.polytope(k, self.target)
        self.solution = solve(game, method="vertices")
        self.marks = [*marks, Mark("optimum", self.solution.coverage, "optimum")]
        self.levels = sorted({*range(self.n + 1), k or 0}) if restricted else []
        self._attacked = game.defender_side.position(self.solution.attacked)

    @property
    def gamma(self) -> Fraction:
        return self.regions.precision.gamma

    @cached_property
    def level_optima(self) -> list[Vector]:
        """In each R^k, the best point at which the optimum's target is attacked."""
        if len(self.marks) > 1:
            return []  # they would crowd the marks
        found = (region_optimum(self.regions, self._attacked, k) for k in self.levels)
        return [from_point(point) for point in found if point is not None]

    @cached_property
    def window(self) -> Window | None:
        """None when there is nothing too small to see."""
        if len(self.marks) > 1:
            error = _distance(self.marks[0].point, self.marks[1].point)
            if 0 < error < (min(VISIBLE, self.gamma / 4) if self.levels else VISIBLE):
                return self._window_on_error(error)
        if not self.levels or self.gamma >= VISIBLE:
            return None
        centre = self.marks[0].point
        nearby = [mark.point for mark in self.marks] + self.level_optima
        gaps = [_distance(centre, point) / self.gamma * Fraction(5, 4) for point in nearby]
        reach = max(3 * self.n, *(math.ceil(gap) for gap in gaps if gap < _FARTHEST_REACH))
        axis = self._attacked if self.target is None or len(self.marks) == 1 else self.target
        tilts = _TILTS if self.n == 3 else [(1,)]
        windows = (
            self._window(centre, axis, tilt, self.gamma, wider * reach)
            for wider in (1, 2, 3)
            for tilt in tilts
        )
        return max(windows, key=self._levels_in_sight)

    def _levels_in_sight(self, window: Window) -> int:
        return sum(window.section(self.regions.polytope(k)).dimension == 2 for k in self.levels)

    def _window_on_error(self, error: Fraction) -> Window:
        point, centre = self.marks[0].point, self.marks[1].point
        unit = Fraction(10) ** math.floor(
            math.log10(error.numerator) - math.log10(error.denominator)
        )
        step = [point[i] - centre[i] for i in range(self.n) if i != self._attacked]
        longest = max(step, key=abs)
        tilt = [part / longest for part in step] if longest else [Fraction(1), Fraction(0)]
        return self._window(centre, self._attacked, tilt, unit, math.ceil(2 * error / unit) + 1)

    def _window(
        self, centre: Vector, axis: int, tilt: Sequence[Fraction | int], unit: Fraction, reach: int
    ) -> Window:
        if self.n == 2:  # the same way up as the whole picture
            axis, tilt = 0, [1]
        across = tuple(Fraction(i == axis) for i in range(self.n))
        up = tuple(map(Fraction, (*tilt[:axis], 0, *tilt[axis:])))
        return Window(centre, across, up, unit, reach)


def _distance(a: Vector, b: Vector) -> Fraction:
    return max(abs(x - y) for x, y in zip(a, b, strict=True))
