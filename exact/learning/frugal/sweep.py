"""The attacker's utilities exactly, given a bound a on denominators, in O(n·log a) queries.

x* has n·log a bits in each coordinate, but each target's line has only log a. So lines are learned,
and x* is computed. Answers fix utilities only up to scale and shift: a *depth* says how far one is
below the favourite target's uncovered payoff, in units of that target's drop.

1. Hold the known targets as deep as P allows. If one of them is still attacked, the rest are never
   better, and the sweep is over.
2. Otherwise bisect on the depth at which an unknown target first appears: its uncovered payoff.
3. Go a little deeper, cover all other unknown targets generously, and bisect on the coverage that
   this one needs: its drop.
4. A target that is flat, or in no schedule, fixes the attacker's value and ends the sweep.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from exact.learning.frugal.pinning import before, middle, pin
from exact.learning.frugal.search import ONE, ZERO, Asking, Space, power_of_two, with_entry
from exact.learning.oracle import Coverage
from exact.learning.paper.farey import successor
from exact.spaces.ray_shooting import Limit


class Line(NamedTuple):
    """A target's depth is `top` + `drop`·coverage. A target in no schedule has `drop` 0."""

    top: Fraction
    drop: Fraction

    def at(self, coverage: Fraction) -> Fraction:
        return self.top + self.drop * coverage


class _Blocked(Exception):
    """An unknown target was attacked in spite of generous coverage."""

    def __init__(self, target: int) -> None:
        self.target = target


class Sweep:
    """After `run`, `depth` is the attacker's minimax value and no target outside `lines` is above.

    `limit` keeps him from going deeper; it is None when the last line does.
    """

    def __init__(self, space: Space, denominator: int, favourable_ties: bool) -> None:
        self._space = space
        self._favourable = favourable_ties
        a = max(2, denominator)
        # Drops lie in [1/a, 2] with numerators up to 2a, and every quotient is by one of them.
        self.top_limit, self._drop_limit, self._steepest = 2 * a**3, 2 * a**2, Fraction(2 * a)
        self.lines: dict[int, Line] = {}
        self.depth = ZERO
        self.limit: Limit | None = None

    def run(self) -> Asking[None]:
        space = self._space
        favourite = yield space.origin
        last = self.lines[favourite] = Line(ZERO, space.most(favourite))
        while last.drop:
            self.depth, self.limit = space.follow(*self._ray(ZERO), 2 * ONE)
            if len(self.lines) == space.n:
                return
            # Just short of the boundary there are no ties, and no room for another target's top.
            shallower = before(self.depth, self.top_limit)
            probe = middle(shallower, self.depth)
            attacked = yield self.holding(probe)
            if attacked != favourite and len(self.lines) == 1 and not self._favourable:
                attacked = yield from self._rule_out_flat_favourite(attacked, shallower, probe)
            if attacked in self.lines:
                return
            target, top = yield from self._next_top(attacked, last.top, probe)
            drop = ZERO
            if target in space.coverable:
                target, drop = yield from self._drop(target, top)
            last = self.lines[target] = Line(top, drop)
        self.depth, self.limit = last.top, None

    def holding(self, depth: Fraction) -> Coverage:
        """The least coverage that holds the known targets to `depth`."""
        base, _ = self._ray(depth)
        return tuple(max(ZERO, need) for need in base)

    def beyond(self, depth: Fraction, at_most: Fraction = ONE) -> tuple[Fraction, Coverage]:
        """An extra depth, and a coverage with known targets there and unknown ones deeper still."""
        base, rates = self._ray(depth)
        generous = dict.fromkeys(self._space.coverable - self.lines.keys(), 2 * self._steepest)
        rates = {**rates, **generous}
        extra = power_of_two(self._space.follow(base, rates, at_most)[0]) if rates else at_most
        return extra, tuple(max(ZERO, x + extra * rates.get(t, ZERO)) for t, x in enumerate(base))

    def _ray(self, depth: Fraction) -> tuple[list[Fraction], Mapping[int, Fraction]]:
        rates = {t: 1 / line.drop for t, line in self.lines.items() if line.drop}
        base = list(self._space.origin)
        for t, rate in rates.items():
            base[t] = (depth - self.lines[t].top) * rate
        return base, rates

    def _rule_out_flat_favourite(self, rival: int, low: Fraction, probe: Fraction) -> Asking[int]:
        """The rival may only have tied with a flat favourite. A trace of coverage ends that."""
        space = self._space
        if rival not in space.coverable:
            return rival
        trace = power_of_two(min((1 - probe) / space.n, (probe - low) / (2 * self._steepest)))
        attacked = yield tuple(
            x or trace * space.most(t) for t, x in enumerate(self.holding(probe))
        )
        return attacked if attacked in self.lines else rival

    def _next_top(self, seen: int, low: Fraction, high: Fraction) -> Asking[tuple[int, Fraction]]:
        def appears(depth: Fraction) -> Asking[bool]:
            nonlocal seen
            attacked = yield self.holding(depth)
            if attacked not in self.lines:
                seen = attacked
            return attacked not in self.lines

        top = yield from pin(low, high, self.top_limit, appears)
        return seen, top

    def _drop(self, target: int, top: Fraction) -> Asking[tuple[int, Fraction]]:
        """The drop of `target`; or another target with the same top that coverage does not move."""
        # Going far deeper keeps the differences large enough for an attacker who uses doubles.
        extra, coverage = self.beyond(top)
        gap = successor(top, self.top_limit) - top

        def attacked_still(drop: Fraction) -> Asking[bool]:
            nonlocal extra, coverage
            attacked = yield with_entry(coverage, target, extra / drop)
            if attacked != target and attacked not in self.lines:
                if extra < gap:
                    raise _Blocked(attacked)
                extra, coverage = self.beyond(top, gap / 2)
                return (yield from attacked_still(drop))
            return attacked == target

        least = 1 / self._steepest
        try:
            drop = yield from pin(
                least / 2, self._steepest, self._drop_limit, attacked_still, least
            )
        except _Blocked as blocked:
            return blocked.target, ZERO
        return target, drop
