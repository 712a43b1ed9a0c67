"""The learner of a matrix game: its questions, its result, and the step from regions to optimum."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from operator import mul

from flint import fmpq

from exact import limits
from exact.errors import InputError, UndecidedError
from exact.formats.documents import Document
from exact.geometry.double_description import coprime
from exact.learning.ask_and_tell import AskAndTell, Asking
from exact.learning.frugal.assumptions import AssumptionFailed, InconsistentAnswers
from exact.learning.normal_form.fitting import TIE_SIGNS, Fit
from exact.learning.normal_form.lattice import Whole
from exact.learning.normal_form.regions import Contradiction, RegionSearch, to_strategy
from exact.learning.normal_form.transcript import MatrixTranscript
from exact.learning.oracle import over_one_denominator
from exact.learning.transcript import Vector
from exact.model.normal_form import LeaderSide, Matrix
from exact.rational import excerpt, format_rational, format_vector, readable, readable_repr


@dataclass(frozen=True)
class MatrixQuestion:
    """Which column does the follower pick against this strategy? `MatrixLearner.ask` makes these.

    Parameters
    ----------
    number : int
        Counted from 1, resumed answers included.
    strategy : tuple of Fraction
        A probability for each row.

    Examples
    --------
    >>> from exact import LeaderSide
    >>> question = MatrixLearner(LeaderSide([[2, 4], [1, 3]]), denominator=10).ask()
    >>> question.number, sum(question.strategy)
    (1, Fraction(1, 1))
    """

    number: int
    strategy: Vector
    _side: LeaderSide = field(repr=False, compare=False)

    __repr__ = readable_repr

    def document(self) -> Document:
        """Give the question as the JSON object that an `--attacker` command reads.

        Returns
        -------
        dict

        Examples
        --------
        >>> from exact import LeaderSide
        >>> MatrixLearner(LeaderSide([[2, 4]]), denominator=10).ask().document()["actions"]
        ['c1', 'c2']
        """
        return {
            "format": "exact-ssg/matrix-query/1",
            "query": self.number,
            "leader": list(self._side.leader),
            "actions": list(self._side.actions),
            "strategy": format_vector(self.strategy),
        }


@dataclass(frozen=True)
class MatrixResult:
    """The optimal commitment in a matrix game, with its proof.

    Parameters
    ----------
    strategy : tuple of Fraction
        A probability for each row.
    response : str
        The follower's best response to it, with ties broken for the leader.
    value : Fraction
        What she then earns.
    earned : Fraction
        What his real answer gave her. It is `value`, unless he broke the tie against her.
    queries : int
    max_bits : int
        The bit length of the longest query's common denominator.
    assumptions : tuple of str
        All that the result rests on, in words.
    possible_ties : tuple of str
        Actions that would beat `value` if they were best on a tie. The answers do not rule that
        out; only the assumption about ties does.
    transcript : dict
        The answers and the proof, which `checks.verifier.verify` checks.

    Examples
    --------
    >>> from exact import load_game
    >>> from exact.learning import learn
    >>> game = load_game({"leader_payoffs": [[2, 4], [1, 3]], "follower_payoffs": [[1, 0], [0, 1]]})
    >>> result = learn(game, exact=True)
    >>> print(result.value, *result.strategy, result.response)
    7/2 1/2 1/2 c2
    """

    strategy: Vector
    response: str
    value: Fraction
    earned: Fraction
    queries: int
    max_bits: int
    assumptions: tuple[str, ...] = field(repr=False)
    possible_ties: tuple[str, ...]
    transcript: Document = field(repr=False)

    __repr__ = readable_repr

    @property
    def warnings(self) -> tuple[str, ...]:
        """`possible_ties` in words, if there are any."""
        if not self.possible_ties:
            return ()
        return (
            f"{self.possible_ties[0]!r} would be better if it were best on a tie that the follower "
            "broke against the leader. The answers cannot rule that out; it is assumed. If he "
            "breaks ties in her favour, the result stands",
        )


class AnswersPastTheBound(InconsistentAnswers):
    """No follower within the bound gives these answers together."""

    def __init__(self, queries: tuple[int, ...], bound: int) -> None:
        super().__init__(queries)
        self.args, self._bound = (queries, bound), bound

    def __str__(self) -> str:
        return (
            f"no follower whose payoffs, scaled to [-1, 1], have a common denominator of at most "
            f"{readable(self._bound)} gives the answers to queries "
            f"{', '.join(map(str, self.queries))} together, if he chooses between equal columns "
            "by the leader's payoffs or in a fixed order"
        )


class MatrixLearner(AskAndTell[MatrixQuestion, MatrixResult]):
    """Learns the exact optimum of a matrix game against a real follower, one question at a time.

    Call `ask` and `tell` in turn until `ask` gives None, and then `result`.

    Parameters
    ----------
    side : LeaderSide
        The game without the follower's payoffs.
    denominator : int
        Scaled to [-1, 1], his payoffs have a common denominator of at most this. For whole numbers
        up to 100, it is 100. A generous bound makes the questions longer, but hardly more.
    favourable_ties : bool
        He breaks every tie in the leader's favour. If false, less is assumed: either he does, or
        some optimal action is his only best response to some strategy.
    transcript : path, optional
        Each answer is saved here as it is told. Answers already here are not asked for again.
    budget : int, optional
        The most queries allowed, resumed ones included.

    Raises
    ------
    InputError
        If an argument is not valid, or the transcript cannot be written or is of another game.
    UndecidedError
        If the game has more than 64 rows.

    Examples
    --------
    >>> from exact import LeaderSide
    >>> learner = MatrixLearner(LeaderSide([[2, 4], [1, 3]]), denominator=10)
    >>> while question := learner.ask():
    ...     up, down = question.strategy
    ...     learner.tell("c1" if up > 2 * down else "c2")
    >>> print(learner.result().value)
    11/3
    """

    def __init__(
        self,
        side: LeaderSide,
        denominator: int,
        *,
        favourable_ties: bool = False,
        transcript: str | os.PathLike[str] | None = None,
        budget: int | None = None,
    ) -> None:
        if not isinstance(side, LeaderSide):
            raise InputError("this learner takes a matrix game's leader_side, or a LeaderSide")
        if type(denominator) is not int or denominator < 1:
            raise InputError(
                f"denominator must be a whole number, 1 or more, found {excerpt(denominator)}"
            )
        if len(side.leader) > limits.MAX_LEARNED_ROWS:
            raise UndecidedError(
                f"{len(side.leader):,} rows are too many to learn "
                f"(the limit is {limits.MAX_LEARNED_ROWS})"
            )
        self._side, self._bound, self._favourable = side, denominator, bool(favourable_ties)
        self._file = MatrixTranscript(side, denominator, self._favourable, transcript)
        super().__init__(self._file, budget)

    def _question_at(self, number: int, point: Vector) -> MatrixQuestion:
        return MatrixQuestion(number, point, self._side)

    def _search(self) -> Asking[MatrixResult]:
        search = RegionSearch(whole_columns(self._side.payoffs), self._bound)
        try:
            yield from search.run()
            # A resumed transcript may hold answers that this search did not ask for.
            answers = self._file.whole_answers()
            vertex, response, only_on_a_tie = _optimum(search, answers)
            # Such an optimum leaves only the assumption of favourable ties standing.
            favourable = self._favourable or only_on_a_tie
            payoffs, duplicates = _fit(search, answers, favourable, search.value(vertex, response))
        except Contradiction as conflict:
            points = set(conflict.points)
            numbers = (
                n for n, point in enumerate(self._file.whole_answers(), 1) if point in points
            )
            raise AnswersPastTheBound(tuple(numbers), self._bound) from None
        strategy = to_strategy(vertex)
        value, earned = self._value(strategy, response), self._value(strategy, answers[vertex])
        stated = {
            "value": format_rational(value),
            "earned": format_rational(earned),
            "response": self._side.actions[response],
            "strategy": format_vector(strategy),
        }
        return MatrixResult(
            strategy=strategy,
            response=self._side.actions[response],
            value=value,
            earned=earned,
            queries=self.queries,
            max_bits=max(map(sum, answers)).bit_length(),
            assumptions=self._assumptions(),
            possible_ties=() if self._favourable else self._possible_ties(search, value),
            transcript=self._file.finish(stated, self._file.proof(search, payoffs, duplicates)),
        )

    def _possible_ties(self, search: RegionSearch, value: Fraction) -> tuple[str, ...]:
        """Actions with no region, or with one that might be a part of an equal column's."""
        doubtful = set(range(len(self._side.actions))) - set(search.regions)
        for near, far, normal, _ in search.boundaries:
            if normal == search.tie_normal(near, far, TIE_SIGNS["adversarial"]):
                doubtful |= {near, far}
        most = {j: max(row[j] for row in self._side.payoffs) for j in sorted(doubtful)}
        better = sorted((j for j in most if most[j] > value), key=most.__getitem__, reverse=True)
        return tuple(self._side.actions[j] for j in better)

    def _value(self, strategy: Vector, action: int) -> Fraction:
        column = (row[action] for row in self._side.payoffs)
        return sum(map(mul, strategy, column), Fraction())

    def _assumptions(self) -> tuple[str, ...]:
        otherwise = ", or some optimal action is his only best response to some strategy"
        return (
            "the answers are best responses of one follower with fixed payoffs",
            "scaled to [-1, 1], his payoffs have a common denominator of at most "
            f"{readable(self._bound)}",
            "he breaks every tie in the leader's favour" + ("" if self._favourable else otherwise),
        )


def _optimum(search: RegionSearch, answers: Mapping[Whole, int]) -> tuple[Whole, int, bool]:
    """The best vertex, its best response, and whether that beats every action with a region."""

    def value(corner: tuple[Whole, int]) -> Fraction:
        return search.value(*corner)

    corners = [(v, action) for action, region in search.regions.items() for v in region.vertices]
    by_answers = max(((vertex, answers[vertex]) for vertex, _ in corners), key=value)
    by_regions = max(corners, key=value)
    return *max(by_answers, by_regions, key=value), value(by_answers) > value(by_regions)


def _fit(
    search: RegionSearch, answers: Mapping[Whole, int], favourable: bool, optimum: Fraction
) -> tuple[list[list[fmpq]], str]:
    """Payoffs that give the answers and this optimum, and their rule for equal columns."""
    for rule in ["strong"] if favourable else TIE_SIGNS:
        with suppress(Contradiction):
            return Fit(search, answers, rule, favourable, optimum).payoffs(), rule
    # There are none. If some give the answers alone, it is the assumption about ties that is false.
    conflict: list[Whole] = []
    for rule in TIE_SIGNS:
        try:
            Fit(search, answers, rule, favourable=False, optimum=None).payoffs()
        except Contradiction as failure:
            conflict += failure.points
        else:
            raise AssumptionFailed(
                "the answers break an assumption: the result needs every tie to go to the leader, "
                "and the follower settled one against her"
            )
    raise Contradiction(*conflict)


def whole_columns(matrix: Matrix) -> list[Whole]:
    """The columns of the least multiple of the matrix whose entries are whole."""
    entries = coprime(over_one_denominator([x for row in matrix for x in row])[0])
    return [tuple(entries[j :: len(matrix[0])]) for j in range(len(matrix[0]))]
