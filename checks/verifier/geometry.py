"""The paper's regions, rebuilt from the game. `k=None` stands for P, and a number for R^k."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial

from checks.verifier.coverage import Coverage
from checks.verifier.game import Game, Line
from checks.verifier.polytopes import Enumerator, Point, Row, floor_rows, inside, slacks
from checks.verifier.reading import TooLarge

MAX_ROOT_BITS = 1 << 20


class Geometry:
    """Assumes strictly monotone utilities. Regions are closed."""

    def __init__(self, game: Game, facets: list[Row]) -> None:
        self.game = game
        self.n = game.n
        self.coverage = Coverage(game, facets)
        self.enumerator = Enumerator()
        self.trusted: list[str] = []
        self.upper_rows = cache(self._upper_rows)
        self.rows = cache(self._rows)
        # `level(k)` is the attacker's minimax value over the region.
        self.level = cache(partial(self.level_among, among=range(self.n)))

    @cached_property
    def two_to_the_length(self) -> int:
        a = max(map(_largest_denominator, (self.game.attacker, self.game.defender)))
        return int((self.n * a) ** self.n)

    @property
    def gamma(self) -> Fraction:
        return Fraction(1, 2 * (self.n + 1) * self.two_to_the_length)

    @property
    def lattice_base(self) -> int:
        """B = 2^(n(L+1))."""
        return int((2 * self.two_to_the_length) ** self.n)

    def floor(self, k: int | None) -> Fraction:
        return k * self.gamma if k else Fraction(0)

    def _upper_rows(self, k: int | None) -> list[Row]:
        if k is None:
            return self.coverage.upper_rows
        return [Row.of(normal, bound - k) for normal, bound in self._rounded]

    @cached_property
    def _rounded(self) -> list[tuple[list[int], int]]:
        """Definition 1: unit normals rounded up and bounds rounded down, in steps of γ."""
        steps = self.gamma.denominator
        return [
            (
                [root(Fraction((x * steps) ** 2, row.norm_squared))[1] for x in row.normal],
                root(Fraction((row.bound * steps) ** 2, row.norm_squared))[0],
            )
            for row in self.coverage.upper_rows
        ]

    def preference_row(self, target: int, rival: int) -> Row:
        """U_a(target) ≥ U_a(rival)."""
        ours, theirs = self.game.attacker[target], self.game.attacker[rival]
        weights = {target: -ours.slope, rival: theirs.slope}
        return Row.of((weights.get(i, 0) for i in range(self.n)), ours.uncovered - theirs.uncovered)

    def _rows(self, k: int | None, target: int | None = None) -> list[Row]:
        """Floors, then upper rows, then the attacker's preference for `target`."""
        upper = self.upper_rows(k)
        rows = [*floor_rows(self.n, self.floor(k)), *upper]
        if target is not None:
            rows += [self.preference_row(target, i) for i in range(self.n) if i != target]
        return rows

    def vertices(self, k: int | None, target: int) -> list[Point]:
        return self.enumerator.vertices(self.rows(k, target))

    def least_point(self, k: int | None, level: Fraction, among: Collection[int]) -> Point:
        """The least coverage that holds the attacker to `level` on the targets `among`."""
        floor = self.floor(k)
        return tuple(
            max(floor, (level - line.uncovered) / line.slope) if i in among else floor
            for i, line in enumerate(self.game.attacker)
        )

    def level_among(self, k: int | None, among: Collection[int]) -> Fraction | None:
        """The lowest level whose least point is in the region; None if the region is empty."""
        rows, lines, floor = self.upper_rows(k), self.game.attacker, self.floor(k)
        level = max(lines[i].covered for i in among)
        point = self.least_point(k, level, among)
        while True:
            room, over = slacks(rows, point)
            if (least := min(room)) >= 0:
                return level
            # A row's excess is convex in the level, so a step of Newton's method never overshoots.
            row = rows[room.index(least)]
            rate = sum(row.normal[i] / lines[i].slope for i in among if point[i] > floor)
            if not rate:
                return None
            level += Fraction(least, over) / rate
            point = self.least_point(k, level, among)

    def optimum(self, k: int | None, target: int) -> Point | None:
        """The one conservative optimum of the target's part of the region; None if it is empty."""
        level = self.level(k)
        if level is None or self.game.attacker[target].at(self.floor(k)) < level:
            return None
        return self.least_point(k, level, range(self.n))

    def regions_from(self, least: int) -> list[tuple[int, int]]:
        """Each (k, t) with k from `least` to n whose R_t^k is not empty."""
        levels = range(least, self.n + 1)
        return [(k, t) for k in levels for t in range(self.n) if self.optimum(k, t)]

    @cached_property
    def best_values(self) -> dict[int, Fraction]:
        """What the defender can reach in each non-empty P_t."""
        optima = ((t, self.optimum(None, t)) for t in range(self.n))
        return {t: self.game.defender[t].at(point[t]) for t, point in optima if point}

    @cached_property
    def paper_order(self) -> list[int]:
        values = self.best_values
        return sorted(range(self.n), key=lambda t: (t not in values, -values.get(t, 0)))

    def best_response(self, point: Sequence[Fraction]) -> int:
        """Under the paper's tie rule."""
        return max(self.paper_order, key=lambda t: self.game.attacker[t].at(point[t]))

    @cached_property
    def ball_premise(self) -> bool:
        """Whether each non-empty P_t holds a ball of radius 2^-L."""
        return all(map(self._holds_ball, self.best_values))

    def _holds_ball(self, target: int) -> bool:
        bits = 64
        while bits <= MAX_ROOT_BITS:
            if self._least_centre_fits(target, bits, round_up=True):
                return True
            if not self._least_centre_fits(target, bits, round_up=False):
                return False
            bits *= 4
        raise TooLarge("the width of a region is too close to 2^-L to decide")

    def _least_centre_fits(self, target: int, bits: int, *, round_up: bool) -> bool:
        """Moves each row in by the radius, with its irrational norm rounded one way."""
        radius = Fraction(1, self.two_to_the_length)

        def moved(row: Row) -> Row:
            norm = Fraction(root(Fraction(row.norm_squared << 2 * bits))[round_up], 1 << bits)
            return Row.of(row.normal, row.bound - radius * norm)

        centre = [radius] * self.n
        for rival in set(range(self.n)) - {target}:
            row = moved(self.preference_row(target, rival))
            centre[rival] = max(
                radius, (row.bound - row.normal[target] * radius) / row.normal[rival]
            )
        return inside(map(moved, self.upper_rows(None)), centre)


def root(square: Fraction) -> tuple[int, int]:
    """The floor and the ceiling of √square."""
    floor = math.isqrt(math.floor(square))
    return floor, floor + (floor * floor != square)


def payoff_scale(lines: Sequence[Line]) -> Fraction:
    """What one player's payoffs are divided by to lie in [−1, 1]."""
    return max(Fraction(1), *(abs(x) for line in lines for x in line))


def _largest_denominator(lines: Sequence[Line]) -> int:
    scale = payoff_scale(lines)
    return max((x / scale).denominator for line in lines for x in (line.uncovered, line.slope))
