"""Utility elicitation: the attacker's utilities exactly, in O(n·log a) queries.

Each target's utility is a line in its coverage, and a bounds the denominators of its intercept and
slope. A coordinate of x* has n·log a bits, but a line has only log a. So the lines are learned, one
target at a time from the most tempting down, and x* is computed from them.

Answers fix utilities only up to scale and shift, so they are measured from the *favourite*, the
target that is attacked when nothing is covered. The *depth* of a utility is how far it lies below
the favourite's uncovered payoff, in units of what full coverage takes from the favourite. The
attacker picks the least deep target. Target t has depth top_t + drop_t·coverage_t.

1. Cover the known targets so that all are equally deep, and as deep as P allows. If one of them is
   still attacked, no other target is ever better, and the search is over.
2. Otherwise bisect on that depth, to find where an unknown target first appears. That is its `top`.
3. Hold the known targets a little deeper, and cover the other unknown ones so generously that they
   are out of the way. Bisect on the coverage that the new target needs. That gives its `drop`.
4. If coverage does not move it (it is *flat*, or in no schedule), the attacker can always get its
   payoff. That is then his minimax value, and the search is over. Otherwise go back to step 1.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from exact.learning.ask_and_tell import Asking
from exact.learning.dyadic import near_middle, power_of_two
from exact.learning.farey import predecessor, successor
from exact.learning.frugal.defender import ONE, ZERO, Defender, with_entry
from exact.learning.oracle import Coverage
from exact.learning.rational_search import find_fraction
from exact.spaces import Limit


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


class Elicitation:
    """After `run`, `depth` is that of the minimax value, and no unlisted target is less deep.

    `limit` is the half-space of P that forbids going deeper; it is None if a flat target does.
    """

    def __init__(self, defender: Defender, denominator: int, favourable_ties: bool) -> None:
        self._defender = defender
        self._favourable = favourable_ties
        a = max(2, denominator)
        # Drops lie in [1/a, 2] with numerators up to 2a, and every quotient is by one of them.
        self.top_limit, self._drop_limit, self._steepest = 2 * a**3, 2 * a**2, Fraction(2 * a)
        self.lines: dict[int, Line] = {}
        self.depth = ZERO
        self.limit: Limit | None = None

    def run(self) -> Asking[None]:
        defender = self._defender
        favourite = yield defender.origin
        last = self.lines[favourite] = Line(ZERO, defender.most(favourite))
        while last.drop:
            self.depth, self.limit = defender.shoot_ray(*self._ray(ZERO), 2 * ONE)
            if len(self.lines) == defender.n:
                return
            # Just short of the boundary there are no ties, and no room for another target's top.
            shallower = predecessor(self.depth, self.top_limit)
            probe = near_middle(shallower, self.depth)
            attacked = yield self.holding(probe)
            if attacked != favourite and len(self.lines) == 1 and not self._favourable:
                attacked = yield from self._rule_out_flat_favourite(attacked, shallower, probe)
            if attacked in self.lines:
                return
            target, top = yield from self._next_top(attacked, last.top, probe)
            drop = ZERO
            if target in defender.coverable:
                target, drop = yield from self._drop(target, top)
            last = self.lines[target] = Line(top, drop)
        self.depth, self.limit = last.top, None

    def holding(self, depth: Fraction) -> Coverage:
        """The least coverage that holds the known targets to `depth`."""
        base, _ = self._ray(depth)
        return tuple(max(ZERO, need) for need in base)

    def beyond(self, depth: Fraction, at_most: Fraction = ONE) -> tuple[Fraction, Coverage]:
        """An `extra` depth, and a coverage that holds the known targets to `depth` + `extra`.

        Every unknown target with a top of at least `depth` is then deeper still, unless it is flat.
        """
        base, rates = self._ray(depth)
        generous = dict.fromkeys(self._defender.coverable - self.lines.keys(), 2 * self._steepest)
        rates = {**rates, **generous}
        extra = (
            power_of_two(self._defender.shoot_ray(base, rates, at_most)[0]) if rates else at_most
        )
        return extra, tuple(max(ZERO, x + extra * rates.get(t, ZERO)) for t, x in enumerate(base))

    def _ray(self, depth: Fraction) -> tuple[list[Fraction], Mapping[int, Fraction]]:
        rates = {t: 1 / line.drop for t, line in self.lines.items() if line.drop}
        base = list(self._defender.origin)
        for t, rate in rates.items():
            base[t] = (depth - self.lines[t].top) * rate
        return base, rates

    def _rule_out_flat_favourite(self, rival: int, low: Fraction, probe: Fraction) -> Asking[int]:
        """Ask again with a trace of coverage on every other target, and return who is attacked.

        The rival may have been picked only because it ties with a flat favourite. The trace breaks
        such a tie, but is too small to deter a rival that is strictly better.
        """
        defender = self._defender
        if rival not in defender.coverable:
            return rival
        trace = power_of_two(min((1 - probe) / defender.n, (probe - low) / (2 * self._steepest)))
        attacked = yield tuple(
            x or trace * defender.most(t) for t, x in enumerate(self.holding(probe))
        )
        return attacked if attacked in self.lines else rival

    def _next_top(self, seen: int, low: Fraction, high: Fraction) -> Asking[tuple[int, Fraction]]:
        """Step 2: the next target and its top. `seen` was attacked at depth `high`."""

        def appears(depth: Fraction) -> Asking[bool]:
            nonlocal seen
            attacked = yield self.holding(depth)
            if attacked not in self.lines:
                seen = attacked
            return attacked not in self.lines

        top = yield from find_fraction(low, high, self.top_limit, appears)
        return seen, top

    def _drop(self, target: int, top: Fraction) -> Asking[tuple[int, Fraction]]:
        """Step 3: `target` and its drop; or a flat target that turns up at the same top, and 0."""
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
            drop = yield from find_fraction(
                least / 2, self._steepest, self._drop_limit, attacked_still, least
            )
        except _Blocked as blocked:
            return blocked.target, ZERO
        return target, drop
