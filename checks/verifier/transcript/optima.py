"""What the defender can reach at each target, once the attacker's payoffs are known.

Let v be the attacker's minimax value. Target t can be attacked exactly when its uncovered payoff
is at least v, and then has at most the coverage that brings it down to v. So bounds on v are all
that is needed: each half-space of P gives a lower one, and each point of P an upper one. A
transcript's own half-spaces and points nearly always suffice. With all facets of P, the two meet.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from checks.verifier.coverage import Coverage as Deployments
from checks.verifier.game import Game
from checks.verifier.polytopes import Enumerator, Row
from checks.verifier.transcript.queries import Coverage, HalfSpace, greatest_coverage, spare

_ZERO = Fraction(0)
_MOST_KINDS_OF_UNIT = 12


class Interval(NamedTuple):
    low: Fraction
    high: Fraction


class Optima:
    """`points` lie in P. None says that `halfspaces` hold all facets of P but 0 ≤ pᵢ ≤ 1.

    `values` bound the defender's best with each target attacked. A target that cannot be attacked
    has a value below all of his payoffs.
    """

    def __init__(
        self, game: Game, halfspaces: Sequence[HalfSpace], points: Sequence[Coverage] | None
    ) -> None:
        self._game, self._halfspaces, self._points = game, halfspaces, points
        self._most = greatest_coverage(game)
        self._never = min(line.uncovered for line in game.defender) - 1
        self._minimax = self._minimax_among(range(game.n))
        self.values = [self._value(target) for target in range(game.n)]

    def lead(self, target: int) -> Interval:
        """By how much its uncovered payoff exceeds the minimax value that its rivals must beat.

        That is v if coverage lowers the target. Otherwise it is the value of the game without it.
        """
        line, level = self._game.attacker[target], self._minimax
        if not (line.slope and self._most[target]) and line.uncovered >= level.low:
            rivals = [t for t in range(self._game.n) if t != target]
            level = self._minimax_among(rivals) if rivals else Interval(*[line.covered - 1] * 2)
        return Interval(line.uncovered - level.high, line.uncovered - level.low)

    def _minimax_among(self, targets: Sequence[int]) -> Interval:
        lines = self._game.attacker
        low = max(lines[t].at(self._most[t]) for t in targets)
        for weights, at_most in self._halfspaces:
            inside = {t: weights[t] for t in targets if t in weights}
            # Newton's method: the excess is convex in the level, so no step overshoots.
            while (left := spare(inside, at_most, needs := self._needs(low))) < 0:
                low += left / sum(w / lines[t].slope for t, w in inside.items() if needs[t])
        if self._points is None:
            return Interval(low, low)
        return Interval(low, min(max(lines[t].at(x[t]) for t in targets) for x in self._points))

    def _needs(self, level: Fraction) -> list[Fraction]:
        """The least coverage that holds the attacker to `level`, where coverage moves him."""
        return [
            max(_ZERO, (level - line.uncovered) / line.slope) if line.slope else _ZERO
            for line in self._game.attacker
        ]

    def _value(self, target: int) -> Interval:
        attacker, defender = self._game.attacker[target], self._game.defender[target]
        levels = self._minimax.high, self._minimax.low
        if attacker.slope:
            covered = [(level - attacker.uncovered) / attacker.slope for level in levels]
        else:
            covered = (
                self._flat_coverage(target) if attacker.uncovered >= levels[1] else [_ZERO] * 2
            )
        low, high = (
            defender.at(x) if attacker.uncovered >= level else self._never
            for x, level in zip(covered, levels, strict=True)
        )
        return Interval(low, high)

    def _flat_coverage(self, target: int) -> list[Fraction]:
        """A flat target can have whatever is left once the others are held to its payoff."""
        needs = self._needs(self._game.attacker[target].uncovered)
        left = [spare(w, most, needs) / w[target] for w, most in self._halfspaces if target in w]
        high = min([self._most[target], *left])
        if self._points is None:
            return [high, high]
        held = [x for x in self._points if all(map(Fraction.__ge__, x, needs))]
        return [max((x[target] for x in held), default=_ZERO), high]


def all_facets(game: Game) -> list[HalfSpace]:
    """Half-spaces that, with 0 ≤ pᵢ ≤ 1, describe P. Raises `TooLarge` for a large game."""
    kinds = [r for r in game.resources.values() if r.units]
    if len(kinds) <= _MOST_KINDS_OF_UNIT and all(len(s) <= 1 for r in kinds for s in r.schedules):
        # Hall's theorem: the targets that only some kinds of unit serve must share those units.
        served = [frozenset().union(*r.schedules) for r in kinds]
        servers = [{k for k, s in enumerate(served) if t in s} for t in range(game.n)]
        return [
            (
                {t: 1 for t in range(game.n) if servers[t].issubset(some)},
                Fraction(sum(kinds[k].units for k in some)),
            )
            for size in range(1, len(kinds) + 1)
            for some in combinations(range(len(kinds)), size)
        ]
    # Each facet is y · p ≤ 1 for a vertex y of {y ≥ 0 : y · s ≤ 1 for each deployment s}.
    normals = Enumerator().vertices([Row(s, 1) for s in Deployments(game, []).maximal])
    rows = (Row.of(y, 1) for y in normals)
    return [({t: w for t, w in enumerate(r.normal) if w}, Fraction(r.bound)) for r in rows]
