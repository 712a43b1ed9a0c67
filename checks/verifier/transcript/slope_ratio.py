"""The optimum's upper bound, given a ratio K of the attacker's slopes and a width w.

Leave out the targets that are in no schedule and were never attacked. Let v be the attacker's
minimax value on the rest, and x* the least coverage that holds him to it.

P is the set of implementable coverages, and U_j is his utility at target j.

1. An answer y at an implementable x is worth at least v, so x*_y ≥ x_y: a floor.
2. A ceiling c_j says U_j(c_j) ≤ v. x* is in P and above the floors, so a half-space of P gives one.
3. An answer y at any x gives another: U_j(x_j) ≤ U_y(x_y) ≤ v + d_y·(c_y − x_y), and the drop d_j
   is at least d_y/K. So c_j = x_j + K·(c_y − x_y), also for a target that was left out.
4. Or suppose that U_j(c) > v. Then x*_j ≥ c, and each answer y at an x with x_j ≤ c has
   U_y(x_y) > v + d_j·(c − x_j), so x*_y ≥ x_y + (c − x_j)/K. If these raised floors break a
   half-space of P, the supposition is false and c is a ceiling.
5. A target that is attacked is worth at least v, so it has no more coverage than its ceiling. By
   assumption the optimum is not at a target whose ceiling is below w.
"""

from fractions import Fraction

from checks.verifier.game import Game, Line, strategy_coverage
from checks.verifier.reading import Rejected, fields, items, rational, require, show, vector, whole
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


class SlopeRatioProof:
    def __init__(self, game: Game, assumptions: object, queries: Queries, proof: object) -> None:
        ratio, width = fields(assumptions, "assumptions", "slope_ratio", "width")
        self._ratio = rational(ratio, "assumptions.slope_ratio")
        self._width = rational(width, "assumptions.width")
        require(self._ratio >= 1, "assumptions.slope_ratio: it is below 1")
        require(0 < self._width <= 1, "assumptions.width: it is outside (0, 1]")
        self._game, self._queries = game, list(queries.items())
        self._attacked = set(queries.values())
        self._most = greatest_coverage(game)
        attacker, floors, limits, ceilings = fields(
            proof, "proof", "attacker", "floors", "limits", "ceilings"
        )
        self.halfspaces: list[HalfSpace] = []
        self.points: list[Coverage] = []
        self._require_consistent(attacker)
        self.bound = self._bound(self._ceilings(self._floors(floors), limits, ceilings))
        require(
            best_seen(game, queries) <= self.bound,
            "assumptions.width: an answer earned more than any target of that width allows",
        )
        self.trusted = [
            f"his utilities fall with coverage, at slopes within a factor {show(self._ratio)}",
            f"some optimal target is a best response with {show(self._width)} of coverage on it"
            + ("" if all(self._most) else " (added for free, if it is in no schedule)"),
        ]

    def require_true_of(self, attacker: KnownAttacker) -> None:
        attacker.require_slope_ratio(self._ratio)
        attacker.require_wide_optimum(self._width)

    def is_only_best(self, target: int, coverage: Coverage) -> bool:
        """True if some query shows that `target` is the only best response to `coverage`.

        It was attacked there, and against each rival it has since gained: the rival has more
        coverage now, or `target` has less. This uses that every utility strictly falls.
        """
        return any(
            all(
                coverage[t] > x[t] or (coverage[t] == x[t] and coverage[target] < x[target])
                for t in range(self._game.n)
                if t != target
            )
            for x, attacked in self._queries
            if attacked == target and coverage[target] <= x[target]
        )

    def _require_consistent(self, written: object) -> None:
        """Contradictory answers would prove anything, so one attacker who gives them is shown."""
        place = "proof.attacker"
        if not isinstance(written, dict):
            raise Rejected(f"{place}: expected an object")
        lines = {
            self._game.target(t, place): Line(*vector(x, place, 2)) for t, x in written.items()
        }
        require(lines.keys() == self._attacked, f"{place}: it must list the attacked targets")
        drops = [-line.slope for line in lines.values()]
        require(0 < max(drops) <= self._ratio * min(drops), f"{place}: he breaks the slope ratio")
        for number, (x, attacked) in enumerate(self._queries, 1):
            require(
                lines[attacked].at(x[attacked]) == max(line.at(x[t]) for t, line in lines.items()),
                f"{place}: he would not give the answer to query {number}",
            )

    def _query(self, number: object, place: str) -> tuple[Coverage, int]:
        return self._queries[whole(number, place, 1, len(self._queries)) - 1]

    def _floors(self, written: object) -> list[Fraction]:
        floors = [Fraction(0)] * self._game.n
        for i, floor in enumerate(items(written, "proof.floors")):
            place = f"proof.floors[{i}]"
            number, strategy = fields(floor, place, "query", "strategy")
            coverage, attacked = self._query(number, place)
            require(
                strategy_coverage(self._game, strategy, f"{place}.strategy") == coverage,
                f"{place}: the strategy does not have the coverage of query {number}",
            )
            self.points.append(coverage)
            floors[attacked] = max(floors[attacked], coverage[attacked])
        return floors

    def _ceilings(
        self, floors: list[Fraction], written_limits: object, steps: object
    ) -> dict[int, Fraction]:
        prover = Limits(self._game)
        limits = []
        for i, limit in enumerate(items(written_limits, "proof.limits")):
            weights, at_most = prover.proved(limit, f"proof.limits[{i}]")
            self.halfspaces.append((weights, at_most))
            limits.append((weights, at_most, spare(weights, at_most, floors)))
        ceilings = {t: most for t, most in enumerate(self._most) if most or t in self._attacked}
        for i, step in enumerate(items(steps, "proof.ceilings")):
            place = f"proof.ceilings[{i}]"
            keys = ["query"]
            if isinstance(step, dict) and "limit" in step:
                keys = ["limit", "at_most"] if "at_most" in step else ["limit"]
            name, number, *stated = fields(step, place, "target", *keys)
            target = self._game.target(name, place)
            if "limit" in keys:
                weights, at_most, left = limits[whole(number, place, 1, len(limits)) - 1]
                require(self._most[target], f"{place}: it does not apply")
                if stated:
                    ceiling = rational(stated[0], place)
                    raised = self._raised_floors(floors, target, ceiling)
                    require(spare(weights, at_most, raised) < 0, f"{place}: the limit allows more")
                else:
                    require(target in weights, f"{place}: it does not apply")
                    ceiling = floors[target] + left / weights[target]
            else:
                x, attacked = self._query(number, place)
                ceiling = x[target] + self._ratio * max(
                    Fraction(0), ceilings[attacked] - x[attacked]
                )
            ceilings[target] = min(ceiling, ceilings.get(target, ceiling))
        return ceilings

    def _raised_floors(self, floors: list[Fraction], target: int, c: Fraction) -> list[Fraction]:
        """Step 4: the floors that would hold if `target` were worth more than v at coverage c."""
        raised = list(floors)
        raised[target] = max(floors[target], c)
        for x, y in self._queries:
            if x[target] <= c:
                raised[y] = max(raised[y], x[y] + (c - x[target]) / self._ratio)
        return raised

    def _bound(self, ceilings: dict[int, Fraction]) -> Fraction:
        values = []
        for t, most in enumerate(self._most):
            ceiling = ceilings.get(t, Fraction(1))
            # An attacked target in no schedule sets v itself, so its ceiling says nothing of w.
            if ceiling >= self._width or (t in self._attacked and not most):
                values.append(self._game.defender[t].at(min(ceiling, most)))
        require(values, "assumptions.width: the answers show that no target has that width")
        return max(values)
