"""Holds a transcript against an attacker whose payoffs are given, so that nothing is assumed.

1. Each answer is one of his best responses.
2. His slopes or denominators are within the stated bound.
3. The assumption about the optimum is true of him, or his answers follow the stated tie rule.

The transcript's own proof then applies to him. Step 3 needs the best value of each target, which
`optima` bounds from the transcript. Only if those bounds leave it open are P's facets listed.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from checks.verifier.game import Game
from checks.verifier.reading import Rejected, TooLarge, require, show
from checks.verifier.transcript.optima import Optima, all_facets
from checks.verifier.transcript.queries import Coverage, HalfSpace, Queries

_Test = Callable[[Optima], bool]
"""True if an assumption holds, False if the bounds leave it open. Raises `Rejected` if it fails."""


class KnownAttacker:
    """Construction is step 1. `halfspaces` and `points` are those proved to bound and lie in P."""

    def __init__(
        self,
        game: Game,
        queries: Queries,
        halfspaces: Sequence[HalfSpace],
        points: Sequence[Coverage],
    ) -> None:
        self._game, self._names = game, list(game.positions)
        self._optima = Optima(game, halfspaces, points)
        # For each tie: the query's number, its coverage, the answer and a target passed over.
        self._ties: list[tuple[int, Coverage, int, int]] = []
        for number, (coverage, answer) in enumerate(queries.items(), 1):
            best = self.best_responses(coverage)
            require(
                answer in best,
                f"query {number}: the given game's attacker would not answer "
                f"{self._names[answer]!r}, as {self._names[best[0]]!r} is worth more to him",
            )
            self._ties += [(number, coverage, answer, t) for t in best if t != answer]

    def best_responses(self, coverage: Coverage) -> list[int]:
        gains = [line.at(x) for line, x in zip(self._game.attacker, coverage, strict=True)]
        most = max(gains)
        return [t for t, gain in enumerate(gains) if gain == most]

    def require_slope_ratio(self, ratio: Fraction) -> None:
        drops = [-line.slope for line in self._game.attacker]
        flattest = self._names[drops.index(min(drops))]
        _assume(min(drops), "slope_ratio", f"his payoff at {flattest!r} is flat")
        found = max(drops) / min(drops)
        _assume(found <= ratio, "slope_ratio", f"his slopes differ by a factor {show(found)}")

    def require_denominator(self, bound: Fraction) -> None:
        lines = self._game.attacker
        scale = max(Fraction(1), *(abs(x) for line in lines for x in line))
        found = max((x / scale).denominator for line in lines for x in (line.uncovered, line.slope))
        _assume(found <= bound, "denominator", f"his denominators reach {show(found)}")

    def require_wide_optimum(self, width: Fraction) -> None:
        """An optimal target is attacked with `width` of coverage; for 0, without a tie."""

        def wide(target: int, lead: Fraction) -> bool:
            return lead > 0 and lead >= -self._game.attacker[target].slope * width

        def test(optima: Optima) -> bool:
            values, targets = optima.values, range(self._game.n)
            leads = [optima.lead(t) for t in targets]
            best = max(targets, key=lambda t: values[t].low)
            how = f"with less than {show(width)} of coverage" if leads[best].high else "on a tie"
            _assume(
                any(wide(t, leads[t].high) and values[t].high >= values[best].low for t in targets),
                "width" if width else "favourable_ties",
                f"{self._names[best]!r} earns the defender {show(values[best].low)} or more, "
                f"and every optimal target is attacked only {how}",
            )
            sure = {t for t in targets if wide(t, leads[t].low)}
            reached = max((values[t].low for t in sure), default=None)
            return reached is not None and all(
                t in sure or values[t].high <= reached for t in targets
            )

        self._decide(test)

    def require_favourable_ties(self) -> None:
        """One rule, the strong or the paper's, and one order of targets explain every tie."""
        defender = self._game.defender
        margins = [defender[a].at(x[a]) - defender[t].at(x[t]) for _, x, a, t in self._ties]
        left_over = [tie[2:] for tie, margin in zip(self._ties, margins, strict=True) if not margin]
        against = [tie[0] for tie, margin in zip(self._ties, margins, strict=True) if margin < 0]
        if not against and _is_ordered(left_over):
            return

        def follows_the_paper(optima: Optima) -> bool:
            values, choices = optima.values, [tie[2:] for tie in self._ties]
            _assume(
                _is_ordered(choices) and all(values[a].high >= values[t].low for a, t in choices),
                "favourable_ties",
                f"he broke the tie of query {against[0]} against the defender, and does not follow "
                "the paper's order either"
                if against
                else "he does not settle ties that are equal for the defender in a fixed order",
            )
            return all(values[a].low >= values[t].high for a, t in choices)

        self._decide(follows_the_paper)

    def _decide(self, test: _Test) -> None:
        if test(self._optima):
            return
        try:
            exact = Optima(self._game, all_facets(self._game), None)
        except TooLarge as failure:
            raise TooLarge(
                "the transcript leaves open whether its assumptions are true of the given "
                f"attacker, and the checker cannot solve the game itself: {failure}"
            ) from None
        require(test(exact), "assumptions: they are not shown to be true of the given attacker")


def _assume(holds: object, key: str, why_not: str) -> None:
    if not holds:
        raise Rejected(f"assumptions.{key}: not true of the given game's attacker: {why_not}")


def _is_ordered(choices: Sequence[tuple[int, int]]) -> bool:
    """Whether one order of the targets puts the first of each pair before the second."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for chosen, passed_over in choices:
        order.add(passed_over, chosen)
    try:
        order.prepare()
    except CycleError:
        return False
    return True
