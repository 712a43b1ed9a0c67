"""The optimum's upper bound, given a bound a on the attacker's denominators.

The *favourite* is the target attacked when nothing is covered. A *depth* says how far a utility is
below its uncovered payoff, in units of its drop. Each target's depth is top + drop·coverage, where
`top` has a denominator of at most 2a³, and `drop` is 0 or in [1/2a, 2a] with one of at most 2a².

1. The favourite is not flat, so that depths exist; or it is a best response everywhere.
2. In turn, the answers leave one possible top and one possible drop for each listed target.
3. No strategy holds the listed targets deeper than `depth`, and no other target's top is above it.
4. So the others are best responses only in a tie. By assumption that is not where the optimum is,
   or else ties go to the defender and the attacker was asked wherever such a tie could pay.
"""

from fractions import Fraction
from typing import NamedTuple

from checks.verifier.game import Game
from checks.verifier.reading import fields, items, rational, require, require_equal, show
from checks.verifier.solution.limits import Limits
from checks.verifier.transcript.known_attacker import KnownAttacker
from checks.verifier.transcript.queries import (
    Coverage,
    HalfSpace,
    Queries,
    best_seen,
    greatest_coverage,
    spare,
)

_ZERO = Fraction(0)


class _Line(NamedTuple):
    top: Fraction
    drop: Fraction

    def at(self, coverage: Fraction) -> Fraction:
        return self.top + self.drop * coverage


class DenominatorProof:
    def __init__(self, game: Game, assumptions: object, queries: Queries, proof: object) -> None:
        stated, favourable = fields(assumptions, "assumptions", "denominator", "favourable_ties")
        bound = rational(stated, "assumptions.denominator")
        require(bound >= 1 and bound.denominator == 1, "assumptions.denominator: not 1, 2, 3, ...")
        require(isinstance(favourable, bool), "assumptions.favourable_ties: expected true or false")
        self._denominator, self._a = bound, max(2, bound.numerator)
        self.halfspaces: list[HalfSpace] = []
        self.points: list[Coverage] = []
        self._game, self._queries, self._favourable = game, queries, favourable
        self._most = greatest_coverage(game)
        self._origin = (_ZERO,) * game.n
        require(self._origin in queries, "queries: none is of the empty coverage")
        self._favourite = queries[self._origin]
        self._lines: dict[int, _Line] = {}
        # The queries that a listed target answered, each with that answer's depth.
        self._measured: list[tuple[Coverage, Fraction]] = []

        lines, depth, limit, flat_limits = fields(
            proof, "proof", "lines", "depth", "limit", "flat_limits"
        )
        for i, line in enumerate(items(lines, "proof.lines")):
            self._add_line(line, f"proof.lines[{i}]")
        require(self._lines, "proof.lines: there are none")
        require(
            len(self._lines) == 1 or self._favourite_falls(), "the favourite target may be flat"
        )
        self._depth = rational(depth, "proof.depth")
        self._held = tuple(self._need(t) for t in range(game.n))
        prover = Limits(game)
        self._require_depth(prover, limit)
        self._require_consistent()
        self._flat_limits = [
            prover.proved(flat, f"proof.flat_limits[{i}]")
            for i, flat in enumerate(items(flat_limits, "proof.flat_limits"))
        ]
        self.halfspaces += self._flat_limits
        self.bound = self._bound()
        self.trusted = [
            "none of his utilities rises with coverage",
            f"scaled to [-1, 1], his intercepts and slopes have denominators up to {show(bound)}",
            "he breaks ties by the strong rule or the paper's, and settles any tie that the rule "
            "leaves in a fixed order of targets"
            if favourable
            else "some optimal target is his only best response to some strategy",
        ]

    def require_true_of(self, attacker: KnownAttacker) -> None:
        attacker.require_denominator(self._denominator)
        if self._favourable:
            attacker.require_favourable_ties()
        else:
            attacker.require_wide_optimum(_ZERO)

    def is_best(self, target: int, coverage: Coverage) -> bool:
        depths = {t: line.at(coverage[t]) for t, line in self._lines.items()}
        return depths.get(target) == min(self._depth, *depths.values())

    def is_only_best(self, target: int, coverage: Coverage) -> bool:
        """False if only the favourite is listed: it may be flat, and then depths mean nothing."""
        depths = {t: line.at(coverage[t]) for t, line in self._lines.items()}
        own = depths.pop(target, None)
        return own is not None and bool(depths) and own < min(self._depth, *depths.values())

    def _favourite_falls(self) -> bool:
        """Step 1: whether an answer shows that coverage lowers the favourite's payoff.

        A flat favourite is a best response everywhere, so any other answer would be a tie with it.
        """
        others = [(x, t) for x, t in self._queries.items() if t != self._favourite]
        if self._favourable:
            # With nothing covered, that tie went to the favourite. Covering it alone does not make
            # it worse for the defender, so the same rule and fixed order would pick it again.
            return any(sum(x) == x[self._favourite] for x, _ in others)
        # A rival that ties although it is covered, or that cannot be covered, ties everywhere. No
        # target would then ever be the only best response, against the assumption.
        return any(x[t] or not self._most[t] for x, t in others)

    def _add_line(self, written: object, place: str) -> None:
        """Step 2. A target in no schedule has no drop to speak of, and 0 is written."""
        name, *numbers = fields(written, place, "target", "top", "drop")
        target = self._game.target(name, place)
        line = _Line(*(rational(number, place) for number in numbers))
        require(target not in self._lines, f"{place}: {name!r} is listed twice")
        require(
            all(known.drop for known in self._lines.values()), f"{place}: it follows a flat one"
        )
        own = [x for x, t in self._queries.items() if t == target]
        if not self._lines:
            require(target == self._favourite, f"{place}: the favourite target must come first")
            require(
                line == (_ZERO, self._most[target]), f"{place}: the favourite defines the depth"
            )
        else:
            # Whatever is attacked is no deeper than the favourite, whose depth is its coverage.
            require(own, f"{place}: {name!r} was never attacked")
            highest = min(x[self._favourite] for x in own)
            _require_alone(
                line.top, self._least_top(target), highest, 2 * self._a**3, f"{place}.top"
            )
            if self._most[target]:
                self._require_drop(target, line, own, f"{place}.drop")
            else:
                require_equal(f"{place}.drop", line.drop, 0)
        self._lines[target] = line
        self._measured += [(x, line.at(x[target])) for x in own]

    def _least_top(self, target: int) -> Fraction:
        return max(depth - 2 * self._a * x[target] for x, depth in self._measured)

    def _require_drop(self, target: int, line: _Line, own: list[Coverage], place: str) -> None:
        steepest = Fraction(2 * self._a)
        lows = [(depth - line.top) / x[target] for x, depth in self._measured if x[target]]
        highs = [(x[self._favourite] - line.top) / x[target] for x in own if x[target]]
        low, high = max([_ZERO, *lows]), min([steepest, *highs])
        if high < 1 / steepest:
            require_equal(place, line.drop, 0)
        else:
            _require_alone(line.drop, low, high, 2 * self._a**2, place)

    def _need(self, target: int) -> Fraction:
        line = self._lines.get(target)
        return (self._depth - line.top) / line.drop if line and line.drop else _ZERO

    def _require_depth(self, prover: Limits, limit: object) -> None:
        """Step 3."""
        require(all(x.top <= self._depth for x in self._lines.values()), "proof.depth: too shallow")
        *_, last = self._lines.values()
        if last.drop:
            weights, at_most = prover.proved(limit, "proof.limit")
            self.halfspaces.append((weights, at_most))
            require(weights.keys() & self._lines.keys(), "proof.limit: it has no listed target")
            require_equal("proof.limit: what it leaves", spare(weights, at_most, self._held), 0)
        else:
            require(limit is None, "proof.limit: must be null after a flat line")
            require_equal("proof.depth", self._depth, last.top)
        for name, target in self._game.positions.items():
            if target not in self._lines:
                require(
                    _at_least(self._least_top(target), 2 * self._a**3) >= self._depth,
                    f"the answers do not show that {name!r} is at best tied",
                )

    def _require_consistent(self) -> None:
        """Contradictory answers would prove anything."""
        for number, (x, attacked) in enumerate(self._queries.items(), 1):
            best = min(line.at(x[t]) for t, line in self._lines.items())
            if attacked in self._lines:
                fits = self._lines[attacked].at(x[attacked]) == best
            else:
                fits = best >= self._depth or len(self._lines) == 1
            require(fits, f"query {number}: the answer contradicts proof.lines")

    def _ceiling(self, target: int, held: Coverage) -> Fraction:
        """The most coverage that a flat target can have while the others have `held`."""
        allowed = [
            spare(weights, at_most, held) / weights[target]
            for weights, at_most in self._flat_limits
            if target in weights
        ]
        return max(_ZERO, min([self._most[target], *allowed]))

    def _bound(self) -> Fraction:
        """Step 4."""
        defender, held = self._game.defender, self._held
        bound = max(
            defender[t].at(held[t] if line.drop else self._ceiling(t, held))
            for t, line in self._lines.items()
        )
        seen = best_seen(self._game, self._queries)
        if not self._favourable:
            require(seen <= bound, "assumptions: the best answer was on a tie, which they exclude")
            return bound
        bound = max(bound, seen)
        # No target's top equals a depth that has too large a denominator.
        if self._depth.denominator <= 2 * self._a**3:
            self._require_asked(held, bound)
        if len(self._lines) == 1:
            self._require_asked(self._origin, bound)
        return bound

    def _require_asked(self, held: Coverage, bound: Fraction) -> None:
        """A tied target is at its best uncovered or, if it is flat, with all that is left over."""
        for name, t in self._game.positions.items():
            for coverage in () if t in self._lines else (_ZERO, self._ceiling(t, held)):
                require(
                    self._game.defender[t].at(coverage) <= bound
                    or (*held[:t], coverage, *held[t + 1 :]) in self._queries,
                    f"the attacker was not asked where a tie with {name!r} would pay",
                )


def _require_alone(stated: Fraction, low: Fraction, high: Fraction, limit: int, place: str) -> None:
    """`stated` is the only fraction in [low, high] with a denominator of at most `limit`."""
    require(
        stated == _at_least(low, limit) == -_at_least(-high, limit),
        f"{place}: stated {show(stated)}, but the answers leave {show(low)} to {show(high)}",
    )


def _at_least(value: Fraction, limit: int) -> Fraction:
    """The least such fraction not below `value`. Neighbours a/b < c/d have bc − ad = 1."""
    nearest = value.limit_denominator(limit)
    if nearest >= value:
        return nearest
    a, b = nearest.as_integer_ratio()
    d = limit - (limit + pow(a, -1, b)) % b
    return Fraction((a * d + 1) // b, d)
