"""One LP in place of n: every target's optimum follows from the attacker's minimax value v.

1. Holding the attacker to w takes coverage (uᵢ − w)/dᵢ of each target, where uᵢ is his uncovered
   payoff and dᵢ its drop. That is a ray in −w, and its reach is −v.
2. An attacked target gives him at least v. So t can be attacked exactly when u_t ≥ v, and its
   coverage is then at most (u_t − v)/d_t, which step 1 attains.
3. If d_t = 0 and u_t = v, covering t costs the attacker nothing. How far it can be covered
   while he is held to v is one more ray.
4. If the defender's payoff at t is flat, covering t is waste: holding the attacker to u_t will do.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry.polytope import Constraint
from exact.model.game import Game
from exact.rational import Point, to_point
from exact.spaces.clock import Bounds, Clock
from exact.spaces.coverages import locate, reach
from exact.spaces.ray_shooting import ONE, ZERO, Limit, Ray, Reach


class Outcome(NamedTuple):
    """The defender's best with `target` attacked. `extra` is the coverage of step 3."""

    value: fmpq
    attacker_value: fmpq
    extra: fmpq
    target: int

    def rank(self) -> tuple[fmpq, fmpq, fmpq, int]:
        """Best first. The lower the attacker is held, the more coverage it takes."""
        return -self.value, -self.attacker_value, self.extra, self.target


@dataclass(frozen=True)
class Proof:
    """Why no strategy does better.

    `limit` holds the attacker at `minimax` or above; None when one target does that alone.
    `flat_limits` bound the coverage of the targets of step 3.
    """

    minimax: fmpq
    limit: Limit | None
    flat_limits: tuple[Limit, ...]


class Minimax:
    """Construction solves step 1. Step 3 is done only for the targets that need it."""

    def __init__(self, game: Game, clock: Clock) -> None:
        self._side = game.defender_side
        self._clock = clock
        self._uncovered = to_point(t.attacker.uncovered for t in game.targets)
        self._covered = to_point(t.attacker.covered for t in game.targets)
        self._ray = _holding_ray(self._uncovered, self._covered)
        clock.to_values = lambda low, high: self._bounds(-high, -low, {})
        self._held = reach(self._side, self._ray, clock)
        self._level = -self._held.distance
        self._ceilings: dict[int, fmpq] = {}
        self._stretched: dict[int, Reach] = {}
        self._flat_limits: list[Limit] = []

    def optimum(self) -> Outcome:
        """A flat target counts at its ceiling, and gets its own LP only if it then comes first."""
        while True:
            best = min(self._outcomes(self._level, self._ceilings), key=Outcome.rank)
            if not best.extra or best.target in self._stretched:
                return best
            self._stretch(best.target)

    def outcomes(self) -> list[Outcome]:
        """One for each target that can be attacked."""
        for outcome in self._outcomes(self._level, self._ceilings):
            if outcome.extra and self._ceilings.get(outcome.target, ONE):
                self._stretch(outcome.target)
        return self._outcomes(self._level, self._ceilings)

    def realise(self, outcome: Outcome) -> tuple[Point, Reach]:
        """The least coverage that brings `outcome` about, and the way to implement it."""
        coverage = [max(need, ZERO) for need in self._ray.at(-outcome.attacker_value)]
        if outcome.extra:
            coverage[outcome.target] = outcome.extra
            return tuple(coverage), self._stretched[outcome.target]
        if outcome.attacker_value == self._level:
            return tuple(coverage), self._held
        self._clock.to_values = lambda low, high: (outcome.value, outcome.value)
        found = locate(self._side, coverage, self._clock)
        if isinstance(found, Constraint):
            raise UndecidedError("a coverage below an implementable one was found outside P")
        return tuple(coverage), found

    def proof(self) -> Proof:
        return Proof(self._level, self._held.limit, tuple(self._flat_limits))

    def _outcomes(
        self, level: fmpq, ceilings: Mapping[int, fmpq], default: fmpq = ONE
    ) -> list[Outcome]:
        """What the defender would earn if `level` were v, and flat targets met their ceilings."""
        outcomes = []
        for t, uncovered in enumerate(self._uncovered):
            if uncovered >= level:
                payoff = self._side.payoffs[t]
                worst, best = to_point((payoff.uncovered, payoff.covered))
                if worst == best:
                    outcomes.append(Outcome(worst, uncovered, ZERO, t))
                elif rate := self._ray.direction[t]:
                    value = worst + (best - worst) * rate * (uncovered - level)
                    outcomes.append(Outcome(value, level, ZERO, t))
                else:
                    extra = ceilings.get(t, default)
                    outcomes.append(Outcome(worst + (best - worst) * extra, level, extra, t))
        return outcomes

    def _stretch(self, target: int) -> None:
        """Step 3. The limit that stops one flat target often bounds the others too."""
        needs = self._ray.at(-self._level)
        base = [
            need if rate else ZERO for need, rate in zip(needs, self._ray.direction, strict=True)
        ]
        direction = [ONE if i == target else ZERO for i in range(len(base))]
        self._clock.to_values = lambda *_: self._bounds(self._level, self._level, self._ceilings)
        found = reach(self._side, Ray(base, direction, ZERO, ONE), self._clock)
        self._stretched[target] = found
        if (limit := found.limit) and found.distance < self._ceilings.get(target, ONE):
            self._flat_limits.append(limit)
            spare = limit.at_most - sum(w * max(base[i], ZERO) for i, w in limit.weights.items())
            for i, weight in limit.weights.items():
                if not self._ray.direction[i]:
                    self._ceilings[i] = min(self._ceilings.get(i, ONE), spare / fmpq(weight))

    def _bounds(self, least: fmpq, most: fmpq, ceilings: Mapping[int, fmpq]) -> Bounds:
        """On the defender's value, given least ≤ v ≤ most."""
        lower = max(outcome.value for outcome in self._outcomes(most, {}, ZERO))
        return lower, max(outcome.value for outcome in self._outcomes(least, ceilings))


def _holding_ray(uncovered: Point, covered: Point) -> Ray:
    """Step 1. A flat target never needs coverage, and the cap keeps w at or above its payoff."""
    direction = [ONE / (u - c) if u != c else ZERO for u, c in zip(uncovered, covered, strict=True)]
    base = [u * rate if rate else -ONE for u, rate in zip(uncovered, direction, strict=True)]
    return Ray(base, direction, start=-max(uncovered), cap=-max(covered))
