"""One answer against the truth. Every comparison is between rationals."""

from fractions import Fraction

from checks.audit.faults import Examination, Fault, Kind, shown_apart, shown_error
from checks.audit.judging.answers import Answer
from checks.audit.judging.conditioning import distance, excusing_game, nearest_excusing_game
from checks.audit.judging.feasibility import (
    Coverage,
    breach_text,
    nearest_implementable,
    strategy_problem,
)
from checks.audit.judging.safe_strategies import guaranteed_value, safe_coverage
from checks.audit.judging.tolerance import Tolerance, attacker_gaps, defender_values
from exact import Game, HalfSpace, UndecidedError, implement, solve
from exact.formats.documents import game_document, halfspace_document, strategy_document
from exact.rational import format_rational, format_vector


def judge(game: Game, answer: Answer, tolerance: Fraction) -> Examination:
    return Judge(game, answer, tolerance, Examination()).examine()


class Judge:
    def __init__(
        self, game: Game, answer: Answer, tolerance: Fraction, result: Examination
    ) -> None:
        self.game, self.answer, self.result = game, answer, result
        self.truth = solve(game)
        self.tolerance = Tolerance.of(game, self.truth, tolerance)
        self.result.details |= {
            "coverage": format_vector(answer.coverage),
            "optimal_coverage": format_vector(self.truth.coverage),
            "optimal_attacked": self.truth.attacked,
        }
        self.note(optimum=self.truth.value)

    def note(self, **figures: Fraction) -> None:
        self.result.details |= {key: format_rational(value) for key, value in figures.items()}

    def report(self, kind: Kind, message: str) -> None:
        self.result.faults.append(Fault(kind, message, excusable=kind == "ill-conditioned"))

    def examine(self) -> Examination:
        point = self.implementable_point()
        if point is not None:
            self.check_strategy()
            if targets := self.check_target(point):
                self.check_optimality(point, self.check_value(targets))
            self.note_as_played()
        self.offer_safe_strategy(point)
        return self.result

    def implementable_point(self) -> Coverage | None:
        """The point of P at which the answer is judged."""
        side, coverage = self.game.defender_side, self.answer.coverage
        nearest = nearest_implementable(side, coverage, self.tolerance.probability)
        if not isinstance(nearest, HalfSpace):
            return nearest
        self.result.details["halfspace"] = halfspace_document(nearest)
        self.report("not-implementable", breach_text(side, coverage, nearest))
        return None

    def check_strategy(self) -> None:
        side, answer = self.game.defender_side, self.answer
        if answer.strategy is not None and (
            problem := strategy_problem(
                side, answer.strategy, answer.coverage, self.tolerance.probability
            )
        ):
            self.report("wrong-strategy", problem)

    def check_target(self, point: Coverage) -> dict[int, Fraction]:
        """The targets that the answer may mean, with the defender's value at each."""
        tied = defender_values(self.game, point, self.tolerance.tie)
        named, names = self.answer.attacked, self.game.names
        if named is None:
            return tied
        self.result.details["attacked"] = names[named]
        if named in tied:
            return {named: tied[named]}
        gaps = attacker_gaps(self.game, point)
        self.report(
            "not-best-response",
            f"{names[named]} is said to be attacked, but the attacker gains "
            f"{shown_error(gaps[named])} more at {names[gaps.index(Fraction(0))]}",
        )
        return {}

    def check_value(self, targets: dict[int, Fraction]) -> dict[int, Fraction]:
        """Those of `targets` that give the claimed value; all of them if none does."""
        if (claimed := self.answer.value) is None:
            return targets
        self.note(claimed_value=claimed)
        errors = {t: abs(value - claimed) for t, value in targets.items()}
        if matching := {t: targets[t] for t in targets if errors[t] <= self.tolerance.defender[t]}:
            return matching
        closest = min(errors, key=errors.__getitem__)
        said, earned = shown_apart(claimed, targets[closest])
        self.report(
            "wrong-value",
            f"the value is said to be {said}, but the coverage earns "
            f"{earned} with {self.game.names[closest]} attacked",
        )
        return targets

    def check_optimality(self, point: Coverage, targets: dict[int, Fraction]) -> None:
        """An answer that names no target is read in whichever way favours it."""
        optimum, slack = self.truth.value, self.tolerance.defender
        closest = min(targets, key=lambda t: abs(targets[t] - optimum) / slack[t])
        if abs(targets[closest] - optimum) <= slack[closest]:
            self.read_as(closest, targets[closest])
            return
        ceilings = {t: value + slack[t] for t, value in targets.items()}
        ranked = sorted(ceilings, key=ceilings.__getitem__, reverse=True)
        radius, best = self.tolerance.attacker, ranked[0]
        # One solve rules out every reading of most wrong answers.
        if len(ranked) == 1 or excusing_game(self.game, point, None, ceilings[best], radius):
            for t in ranked:
                if nearby := nearest_excusing_game(self.game, point, t, ceilings[t], radius):
                    moved = distance(self.game, nearby)
                    self.note(backward_error=moved)
                    self.result.details["nearby_game"] = game_document(nearby)
                    self.report(
                        "ill-conditioned",
                        f"{self.read_as(t, targets[t])}; the answer is right once the attacker's "
                        f"payoffs move by at most {shown_error(moved)}",
                    )
                    return
        reading = self.read_as(best, targets[best])
        self.report("suboptimal", f"{reading}; no game within tolerance makes the answer right")

    def read_as(self, attacked: int, value: Fraction) -> str:
        name, error = self.game.names[attacked], abs(value - self.truth.value)
        self.result.details["attacked"] = name
        self.note(value=value, forward_error=error, allowed_error=self.tolerance.defender[attacked])
        earned, optimum = shown_apart(value, self.truth.value)
        return (
            f"the coverage earns {earned} with {name} attacked, and the optimum is "
            f"{optimum} (off by {shown_error(error)})"
        )

    def note_as_played(self) -> None:
        """Against an attacker who sees the very numbers of the answer, and has no tolerance."""
        played = [min(max(p, Fraction(0)), Fraction(1)) for p in self.answer.coverage]
        values = defender_values(self.game, played)
        best = max(values, key=values.__getitem__)
        self.result.details["as_played"] = {
            "attacked": self.game.names[best],
            "value": format_rational(values[best]),
            "worst_value": format_rational(min(values.values())),
            "falls_short": values[best] < self.truth.value - self.tolerance.defender[best],
        }

    def offer_safe_strategy(self, point: Coverage | None) -> None:
        starts = [self.truth.coverage] if point is None else [point, self.truth.coverage]
        coverage = safe_coverage(self.game, starts, self.tolerance)
        strategy = implement(self.game, coverage)
        if isinstance(strategy, HalfSpace):
            raise UndecidedError("covering less than an implementable point left P")
        self.result.details["safe"] = {
            "value": format_rational(guaranteed_value(self.game, coverage, self.tolerance)),
            "coverage": format_vector(coverage),
            "strategy": strategy_document(strategy),
        }
