"""The frugal learner of a security game: its questions, its result, and which search it runs."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exact.errors import InputError
from exact.formats.documents import Document, strategy_document
from exact.formats.sources import located
from exact.learning.ask_and_tell import AskAndTell, Asking
from exact.learning.frugal.assumptions import Assumptions
from exact.learning.frugal.cutting_planes import CuttingPlanes
from exact.learning.frugal.defender import Conclusion, Defender
from exact.learning.frugal.elicited_optimum import ElicitedOptimum
from exact.learning.frugal.transcript import SecurityTranscript
from exact.learning.oracle import Coverage, Query, over_one_denominator, require_defender_side
from exact.learning.result import Learned
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import (
    Number,
    approximate,
    format_rational,
    format_vector,
    readable,
    readable_repr,
    to_fraction,
)

DEFAULT_EPSILON = Fraction(1, 10**6)


@dataclass(frozen=True)
class Question:
    """Which target is attacked under this strategy? `Learner.ask` makes these.

    Parameters
    ----------
    number : int
        Counted from 1, resumed answers included.
    coverage : tuple of Fraction
        Each target's chance of being covered.

    Examples
    --------
    >>> from exact import load_game
    >>> question = Learner(load_game("figure-1").defender_side).ask()
    >>> question.number, sum(deployment.probability for deployment in question.strategy)
    (1, Fraction(1, 1))
    """

    number: int
    coverage: Coverage
    _defender: Defender = field(repr=False, compare=False)

    __repr__ = readable_repr

    @cached_property
    def strategy(self) -> Sequence[Deployment]:
        """Deployments that have this coverage. They are built on first use."""
        return self._defender.strategy(self.coverage)

    def document(self) -> Document:
        """Give the question as the JSON object that an `--attacker` command reads.

        Returns
        -------
        dict

        Examples
        --------
        >>> from exact import load_game
        >>> Learner(load_game("figure-1").defender_side).ask().document()["targets"]
        ['t1', 't2']
        """
        return {
            "format": "exact-ssg/query/1",
            "query": self.number,
            "targets": list(self._defender.side.names),
            "coverage": format_vector(self.coverage),
            "strategy": strategy_document(self.strategy),
        }


@dataclass(frozen=True, kw_only=True)
class Certified(Learned):
    """A `Learned` result with its proof.

    Parameters
    ----------
    coverage, strategy, attacked, value, queries, method, epsilon, delta, max_bits, warnings
        As in `Learned`.
    earned : Fraction
        What the attacker's real answer to `coverage` gave the defender. It is `value`, except at
        an exact optimum whose tie he breaks against her.
    assumptions : Assumptions
        What the guarantee rests on.
    transcript : dict
        The answers and the proof, which `checks.verifier.verify` checks.
    possible_ties : tuple of str
        Targets that would beat the guarantee if they could be attacked on a tie, best first. The
        answers do not rule that out; only the assumption about the optimum does.

    Examples
    --------
    >>> from exact import load_game
    >>> from exact.learning import learn
    >>> result = learn(load_game("subsets-matter"), exact=True, ties="adversarial")
    >>> print(result.value, result.earned)
    29/3 -2
    """

    earned: Fraction
    assumptions: Assumptions
    transcript: Document = field(repr=False)
    possible_ties: tuple[str, ...] = ()

    __repr__ = readable_repr


class Learner(AskAndTell[Question, Certified]):
    """Learns the optimal commitment against a real attacker, one question at a time.

    Call `ask` and `tell` in turn until `ask` gives None, and then `result`.

    Parameters
    ----------
    side : DefenderSide
        The game without the attacker's payoffs.
    assumptions : Assumptions, optional
        What is taken on trust about him. The default is `Assumptions()`.
    epsilon : number, optional
        The loss allowed, in the defender's units; 10⁻⁶ by default.
    exact : bool
        Find the optimum itself. This needs `Assumptions(denominator=...)`.
    transcript : path, optional
        Each answer is saved here as it is told. Answers already here are not asked for again.
    budget : int, optional
        The most queries allowed, resumed ones included.

    Raises
    ------
    InputError
        If an argument is not valid, the game has whole schedules, or the transcript cannot be
        written or belongs to another game.

    Examples
    --------
    >>> from exact import best_response, load_game
    >>> game = load_game("figure-1")
    >>> learner = Learner(game.defender_side, Assumptions(denominator=10), exact=True)
    >>> while question := learner.ask():
    ...     learner.tell(best_response(game, question.coverage))
    >>> print(learner.result().value)
    -1/3
    """

    def __init__(
        self,
        side: DefenderSide,
        assumptions: Assumptions | None = None,
        *,
        epsilon: Number | None = None,
        exact: bool = False,
        transcript: str | os.PathLike[str] | None = None,
        budget: int | None = None,
    ) -> None:
        require_defender_side(side)
        self._assumptions = assumptions or Assumptions()
        if exact and self._assumptions.denominator is None:
            raise InputError("the exact optimum needs a bound on the attacker's denominators")
        self._epsilon = allowed_loss(epsilon, exact)
        self._defender = Defender(side)
        self._planes: CuttingPlanes | None = None
        super().__init__(SecurityTranscript(self._defender, self._assumptions, transcript), budget)

    @property
    def answers(self) -> list[Query]:
        """Each coverage so far, with the name of the attacked target."""
        names = self._defender.side.names
        return [Query(coverage, names[t]) for coverage, t in self._transcript.answers.items()]

    @property
    def gap(self) -> Fraction | None:
        """The loss that the answers still allow. The search ends soon after it reaches `epsilon`.

        It is None before the first answers, and with a bound on denominators, since that search
        knows nothing of the optimum until it ends.
        """
        return self._planes.gap if self._planes else None

    def _question_at(self, number: int, point: Coverage) -> Question:
        return Question(number, point, self._defender)

    def _search(self) -> Asking[Certified]:
        return self._certify((yield from self._start()))

    def _start(self) -> Asking[Conclusion]:
        stated, answers = self._assumptions, self._transcript.answers
        if stated.denominator is not None:
            search = ElicitedOptimum(
                self._defender, answers, stated.denominator, stated.favourable_ties
            )
            return search.run(self._epsilon)
        assert self._epsilon and stated.slope_ratio and stated.width
        self._planes = CuttingPlanes(
            self._defender, answers, self._epsilon, stated.slope_ratio, stated.width
        )
        return self._planes.run()

    def _certify(self, conclusion: Conclusion) -> Certified:
        defender, answers = self._defender, self._transcript.answers
        coverage, attacked, proof, excluded, warnings = conclusion
        value = defender.value(attacked, coverage[attacked])
        earned = defender.value(answers[coverage], coverage[answers[coverage]])
        strategy = defender.strategy(coverage)
        stated = {
            "epsilon": self._epsilon and format_rational(self._epsilon),
            "value": format_rational(value),
            "earned": format_rational(earned),
            "attacked": defender.side.names[attacked],
            "coverage": format_vector(coverage),
            "strategy": strategy_document(strategy),
        }
        document = self._transcript.finish(stated, proof)
        goal = value + (self._epsilon or 0)
        better = {defender.side.names[t]: most for t, most in excluded.items() if most > goal}
        ties = tuple(sorted(better, key=better.__getitem__, reverse=True))
        return Certified(
            coverage=coverage,
            strategy=strategy,
            attacked=defender.side.names[attacked],
            value=value,
            queries=self.queries,
            method="frugal",
            epsilon=self._epsilon,
            max_bits=max(over_one_denominator(x)[1].bit_length() for x in answers),
            earned=earned,
            assumptions=self._assumptions,
            transcript=document,
            possible_ties=ties,
            warnings=(_tie_warning(ties, better[ties[0]]), *warnings) if ties else warnings,
        )


def _tie_warning(names: Sequence[str], most: Fraction) -> str:
    others = f" ({len(names) - 1:,} more could also beat the result)" if len(names) > 1 else ""
    return (
        f"a better target might be reachable only on a tie, or very near one: {names[0]!r} would "
        f"earn up to {approximate(most)}{others}. The answers cannot rule that out; it is assumed. "
        "It matters only if the attacker breaks ties for the defender: then state that, with a "
        "bound on his denominators, and such ties are tried"
    )


def allowed_loss(epsilon: Number | None, exact: bool) -> Fraction | None:
    """None stands for the exact optimum."""
    if epsilon is None:
        return None if exact else DEFAULT_EPSILON
    if exact:
        raise InputError("the exact optimum takes no epsilon")
    with located("epsilon"):
        loss = to_fraction(epsilon, floats="decimal")
        if loss <= 0:
            raise InputError(f"must be above 0, found {readable(loss)}")
    return loss
