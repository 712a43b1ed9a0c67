"""Ask and tell: the learner proposes a strategy, and is told which target was attacked."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exact.errors import InputError, UndecidedError
from exact.formats.documents import Document, strategy_document
from exact.formats.sources import located
from exact.learning.frugal.assumptions import Assumptions
from exact.learning.frugal.commitment import Commitment
from exact.learning.frugal.search import Asking, Conclusion, Space
from exact.learning.frugal.transcript import Transcript
from exact.learning.oracle import BudgetSpent, Coverage, Query, over_one_denominator
from exact.learning.result import Learned
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import (
    Number,
    excerpt,
    format_rational,
    format_vector,
    readable,
    readable_repr,
    to_fraction,
)

DEFAULT_EPSILON = Fraction(1, 10**6)


@dataclass(frozen=True)
class Question:
    """Query `number`, counted from 1: which target is attacked under this strategy?"""

    number: int
    coverage: Coverage
    _space: Space = field(repr=False, compare=False)

    __repr__ = readable_repr

    @cached_property
    def strategy(self) -> Sequence[Deployment]:
        return self._space.strategy(self.coverage)


@dataclass(frozen=True, kw_only=True)
class Certified(Learned):
    """A result with its proof: `transcript` is what `verify` reads.

    `earned` is what the attacker's real answer to `coverage` gave the defender. It is `value`,
    except at an exact optimum whose tie he breaks against the defender.
    """

    earned: Fraction
    assumptions: Assumptions
    transcript: Document = field(repr=False)

    __repr__ = readable_repr


class Learner:
    """Call `ask` and `tell` in turn until `ask` gives None, then `result`.

    The result is within `epsilon` (10⁻⁶ by default) of the optimum, or with `exact` is the optimum.
    With a `transcript` path, each answer is saved as it is told, and the answers already there
    are never asked for again. `budget` is the most queries allowed, those included.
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
        if not isinstance(side, DefenderSide):
            raise InputError("a learner takes the defender's side only: pass game.defender_side")
        if budget is not None and (type(budget) is not int or budget < 0):
            raise InputError(f"budget must be a whole number, 0 or more, found {excerpt(budget)}")
        self._assumptions = assumptions or Assumptions()
        if exact and self._assumptions.denominator is None:
            raise InputError("the exact optimum needs a bound on the attacker's denominators")
        self._epsilon = allowed_loss(epsilon, exact)
        self._space, self._budget = Space(side), budget
        self._transcript = Transcript(side, self._assumptions, transcript)
        self._search: Asking[Conclusion] | None = None
        self._waiting: Coverage | None = None
        self._question: Question | None = None
        self._result: Certified | None = None
        self._save_each = True

    @property
    def queries(self) -> int:
        """How many answers there are so far, resumed ones included."""
        return len(self._transcript.answers)

    @property
    def answers(self) -> list[Query]:
        """Each coverage so far, with the name of the attacked target."""
        names = self._space.side.names
        return [Query(coverage, names[t]) for coverage, t in self._transcript.answers.items()]

    def ask(self) -> Question | None:
        """The next question, the same one until it is answered; None when there is a result.

        Raises `InconsistentAnswers` or `AssumptionFailed` once the answers show either.
        """
        if self._question is None and self._result is None:
            found = self._advance()
            if isinstance(found, Conclusion):
                self._finish(found)
            else:
                self._question = Question(self.queries + 1, found, self._space)
        if self._question and self._budget is not None and self.queries >= self._budget:
            raise BudgetSpent(f"the budget of {self._budget:,} queries is spent")
        return self._question

    def tell(self, attacked: str) -> None:
        """The answer to the open question."""
        if self._question is None:
            raise InputError("there is no open question: call ask() first")
        with located(f"query {self._question.number}"):
            if not isinstance(attacked, str):
                raise InputError(f"expected a target's name, found {excerpt(attacked)}")
            self._transcript.add(self._question.coverage, self._space.side.position(attacked))
        self._question = None
        if self._save_each:
            self._transcript.save()

    @contextmanager
    def saving_at_the_end(self) -> Iterator[None]:
        """For answers that cost less than writing the transcript after each of them."""
        self._save_each, before = False, self.queries
        try:
            yield
        finally:
            self._save_each = True
            if self._result is None and self.queries > before:
                self._transcript.save()

    def result(self) -> Certified:
        if self.ask() or self._result is None:
            raise UndecidedError(f"query {self.queries + 1} has not been answered yet")
        return self._result

    def _advance(self) -> Coverage | Conclusion:
        """Run the search up to its first coverage without an answer."""
        answers = self._transcript.answers
        # After an error or an interrupt the search is dead. The next call replays a new one.
        search, self._search = self._search, None
        try:
            if search is None or self._waiting is None:
                search = self._start()
                self._waiting = next(search)
            while self._waiting in answers:
                self._waiting = search.send(answers[self._waiting])
        except StopIteration as stop:
            conclusion: Conclusion = stop.value
            return conclusion
        self._search = search
        return self._waiting

    def _start(self) -> Asking[Conclusion]:
        stated, answers = self._assumptions, self._transcript.answers
        if stated.denominator is not None:
            search = Commitment(self._space, answers, stated.denominator, stated.favourable_ties)
            return search.run(self._epsilon)
        from exact.learning.frugal.cuts import Cuts  # it loads NumPy

        assert self._epsilon and stated.slope_ratio and stated.width
        return Cuts(self._space, answers, self._epsilon, stated.slope_ratio, stated.width).run()

    def _finish(self, conclusion: Conclusion) -> None:
        space, answers = self._space, self._transcript.answers
        coverage, attacked, proof = conclusion
        value = space.value(attacked, coverage[attacked])
        earned = space.value(answers[coverage], coverage[answers[coverage]])
        strategy = space.strategy(coverage)
        stated = {
            "epsilon": self._epsilon and format_rational(self._epsilon),
            "value": format_rational(value),
            "earned": format_rational(earned),
            "attacked": space.side.names[attacked],
            "coverage": format_vector(coverage),
            "strategy": strategy_document(strategy),
        }
        document = self._transcript.document(stated, proof)
        self._transcript.save(document)
        self._result = Certified(
            coverage=coverage,
            strategy=strategy,
            attacked=space.side.names[attacked],
            value=value,
            queries=self.queries,
            method="frugal",
            epsilon=self._epsilon,
            max_bits=max(over_one_denominator(x)[1].bit_length() for x in answers),
            earned=earned,
            assumptions=self._assumptions,
            transcript=document,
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
