"""Running a learner against a simulated attacker, who counts and checks its queries."""

from fractions import Fraction
from typing import Any

from checks.audit.faults import Examination, Fault, NoAnswer, shown
from checks.audit.judging.answers import read_answer
from checks.audit.judging.comparison import Judge
from checks.audit.judging.feasibility import breach_text, nearest_playable
from checks.audit.judging.learners import score_learned
from checks.audit.judging.truth import Truth
from checks.audit.subjects.solvers import PythonSubject
from exact import Game, HalfSpace, InputError
from exact.formats.documents import Document, defender_side_document, halfspace_document
from exact.learning.oracle import NotImplementable, simulated_oracle
from exact.model.commitment import AnyGame
from exact.rational import format_rational, format_vector, to_fraction
from exact.solvers.tie_rules import TIE_RULES, TieRule

DEFAULT_EPSILON = Fraction(1, 100)


class Learner(PythonSubject):
    """`function(side, oracle)` may lose `epsilon` of the spread of the defender's payoffs."""

    kind = "learner"

    def __init__(
        self, function: Any, epsilon: Fraction = DEFAULT_EPSILON, ties: TieRule = "adversarial"
    ) -> None:
        if ties not in TIE_RULES:
            raise InputError(f"ties must be one of {', '.join(TIE_RULES)}, found {ties!r}")
        if epsilon <= 0:
            raise InputError(f"epsilon must be above 0, found {shown(epsilon)}")
        super().__init__(function, "--learner")
        self.epsilon, self.ties = epsilon, ties

    @property
    def keywords(self) -> dict[str, str]:
        return {"epsilon": format_rational(self.epsilon), "ties": self.ties}

    def fingerprint(self) -> list[str]:
        return [*super().fingerprint(), *self.keywords.values()]

    def _examine(
        self, game: AnyGame, tolerance: Fraction, seconds: float | None, result: Examination
    ) -> None:
        assert isinstance(game, Game)
        attacker = _Attacker(game, self.ties, tolerance, result)
        request = {"side": defender_side_document(game.defender_side)}
        try:
            document = self.function.call(request, seconds, attacker.respond)
        except NoAnswer as failure:
            if attacker.refused and failure.fault.signature.startswith("NotImplementable"):
                return  # the refusal is the finding
            raise
        finally:
            result.details |= {"queries": attacker.oracle.queries, "refused": attacker.refused}
        answer = read_answer(document, game, doubles=True)
        score_learned(Judge(Truth.of(game), answer, tolerance, result), self.ties, self.epsilon)


class _Attacker:
    """Answers queries that are within tolerance of P, and records the first that is not."""

    def __init__(self, game: Game, ties: TieRule, tolerance: Fraction, result: Examination) -> None:
        self.oracle = simulated_oracle(game, ties=ties)
        self.refused = 0
        self._game, self._tolerance, self._result = game, tolerance, result

    def respond(self, query: list[str]) -> Document:
        try:
            coverage = [to_fraction(p) for p in query]
            return {"attacked": self.oracle.ask(coverage)}
        except NotImplementable:
            nearest = nearest_playable(self.oracle.side, coverage, self._tolerance)
        except InputError as error:
            raise NoAnswer("malformed", f"a query cannot be read: {error}", "in a query") from None
        if not isinstance(nearest, HalfSpace):
            return {"attacked": self.oracle.ask(nearest)}
        self.refused += 1
        message = (
            f"query {self.oracle.queries + self.refused} cannot be played: "
            f"{breach_text(self._game, coverage, nearest)}"
        )
        if self.refused == 1:
            self._result.faults.append(Fault("bad-query", message))
            self._result.details["query"] = format_vector(coverage)
            self._result.details["halfspace"] = halfspace_document(nearest)
        return {"refused": message}
