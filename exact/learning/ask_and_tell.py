"""Ask and tell: a learner proposes a strategy, and is told the follower's answer.

A learning algorithm is written as a generator, which yields a point of the leader's strategy space
and is sent the answer. `AskAndTell` turns it into an object that can wait for a real follower, keep
to a budget, and resume. Resuming needs no saved state: the generator is started again, and is fed
the transcript's answers until it yields a point that has none.

Nothing here depends on the kind of game.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Generic, Protocol, TypeVar

from exact.errors import InputError, UndecidedError
from exact.formats.documents import Document
from exact.formats.sources import located
from exact.learning.oracle import require_budget_left, to_budget
from exact.learning.transcript import Transcript, Vector


class AnyQuestion(Protocol):
    def document(self) -> Document:
        """The question as JSON, for a follower in another process. It has the key "query"."""


_T = TypeVar("_T")
_Question = TypeVar("_Question", bound=AnyQuestion)
_Result = TypeVar("_Result")

Asking = Generator[Vector, int, _T]
"""Yields a point and is sent the position of the answer. A repeated point costs no query."""


class AskAndTell(ABC, Generic[_Question, _Result]):
    """A subclass supplies the algorithm as `_search`, and wraps its points by `_question_at`."""

    def __init__(self, transcript: Transcript, budget: int | None) -> None:
        self._budget = to_budget(budget)
        self._transcript = transcript
        self._running: Asking[_Result] | None = None
        self._point: Vector = ()
        self._question: _Question | None = None
        self._result: _Result | None = None
        self._saves_each_answer = True
        transcript.open()

    @abstractmethod
    def _search(self) -> Asking[_Result]:
        """Run the algorithm from its start, and end by calling `Transcript.finish`."""

    @abstractmethod
    def _question_at(self, number: int, point: Vector) -> _Question: ...

    @property
    def queries(self) -> int:
        """How many answers there are so far, resumed ones included."""
        return len(self._transcript.answers)

    @property
    def gap(self) -> Fraction | None:
        """How much more than the best strategy so far the optimum may earn; None if unknown."""
        return None

    def ask(self) -> _Question | None:
        """Give the next question.

        Returns
        -------
        Question or None
            The same question until it is answered, and None once there is a result.

        Raises
        ------
        InconsistentAnswers
            If no follower with linear utilities gives the answers so far.
        UndecidedError
            If the budget is spent, or the answers refute an assumption (`AssumptionFailed`).

        Examples
        --------
        >>> from exact import load_game
        >>> from exact.learning import Learner
        >>> learner = Learner(load_game("figure-1").defender_side)
        >>> learner.ask()
        Question(number=1, coverage=(..., ...))
        """
        if self._question is None and self._result is None:
            self._advance()
        if self._question:
            require_budget_left(self._budget, self.queries)
        return self._question

    def tell(self, attacked: str) -> None:
        """Answer the open question. With a transcript file, the answer is saved at once.

        Parameters
        ----------
        attacked : str
            The name of the target or action that the follower picked.

        Raises
        ------
        InputError
            If no question is open or the name is unknown; nothing is recorded then. Also if the
            transcript cannot be written.

        Examples
        --------
        >>> from exact import load_game
        >>> from exact.learning import Learner
        >>> learner = Learner(load_game("figure-1").defender_side)
        >>> question = learner.ask()
        >>> learner.tell("t2")
        >>> learner.queries
        1
        """
        if self._question is None:
            raise InputError("there is no open question: call ask() first")
        with located(f"query {self.queries + 1}"):
            self._transcript.add(self._point, self._transcript.position(attacked))
        self._question = None
        if self._saves_each_answer:
            self._transcript.save()

    @contextmanager
    def saving_at_the_end(self) -> Iterator[None]:
        """Write the transcript when the `with` block ends, and not after each answer.

        It is for answers that cost less than writing the file, such as simulated ones.

        Examples
        --------
        >>> from exact import best_response, load_game
        >>> from exact.learning import Learner
        >>> game = load_game("figure-1")
        >>> learner = Learner(game.defender_side)
        >>> with learner.saving_at_the_end():
        ...     while question := learner.ask():
        ...         learner.tell(best_response(game, question.coverage))
        """
        self._saves_each_answer, before = False, self.queries
        try:
            yield
        finally:
            self._saves_each_answer = True
            if self._result is None and self.queries > before:
                self._transcript.save()

    def result(self) -> _Result:
        """Give the learned commitment, once `ask` has returned None.

        Returns
        -------
        Certified

        Raises
        ------
        UndecidedError
            If a question is still open. Whatever `ask` raises is raised here too.

        Examples
        --------
        >>> from exact import best_response, load_game
        >>> from exact.learning import Learner
        >>> game = load_game("figure-1")
        >>> learner = Learner(game.defender_side)
        >>> while question := learner.ask():
        ...     learner.tell(best_response(game, question.coverage))
        >>> learner.result().attacked
        't1'
        """
        if self.ask() or self._result is None:
            raise UndecidedError(f"query {self.queries + 1} has not been answered yet")
        return self._result

    def _advance(self) -> None:
        """Run the search up to its first point without an answer, or to its end."""
        answers = self._transcript.answers
        # An error or an interrupt kills a generator. The next call then replays a new one.
        search, self._running = self._running, None
        try:
            if search is None:
                search = self._search()
                self._point = next(search)
            while (answer := answers.get(self._point)) is not None:
                self._point = search.send(answer)
        except StopIteration as stop:
            self._result = stop.value
        else:
            self._running = search
            self._question = self._question_at(self.queries + 1, self._point)


def simulate(
    learner: AskAndTell[Any, _Result],
    respond: Callable[[Vector], int],
    after_each: Callable[[], None],
) -> _Result:
    """Let `respond` give every answer. These are cheap, so the file is written only at the end."""
    transcript = learner._transcript
    transcript.require_answered_by(respond)
    with learner.saving_at_the_end():
        while learner.ask():
            learner.tell(transcript.actions[respond(learner._point)])
            after_each()
    return learner.result()
