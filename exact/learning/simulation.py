"""The frugal learner against the attacker of a known game.

The learner still sees only answers. What is read from the attacker's payoffs here is what a user
would have to state about a real one: a few round bounds.
"""

import os
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, overload

from exact.errors import InputError
from exact.learning.ask_and_tell import AskAndTell, simulate
from exact.learning.dyadic import binary_exponent
from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions
from exact.learning.frugal.defender import ONE, ZERO, Defender
from exact.learning.frugal.learner import Certified, Learner, allowed_loss
from exact.learning.normal_form.learner import MatrixResult
from exact.learning.normal_form.simulation import learn_matrix
from exact.model.commitment import require_paper_model
from exact.model.game import Game
from exact.model.normal_form import NormalFormGame, require_one_type
from exact.model.precision import largest_denominator
from exact.model.targets import Payoff
from exact.rational import Number, from_fmpq, power_of_ten, readable, to_point
from exact.solvers.minimax import Minimax
from exact.solvers.tie_rules import Responder, TieRule

_WIDEST = Fraction(1, 1000)


@overload
def learn(game: Game, assumptions: Assumptions | None = None, **options: Any) -> Certified: ...
@overload
def learn(
    game: NormalFormGame, assumptions: Assumptions | None = None, **options: Any
) -> MatrixResult: ...
def learn(  # type: ignore[misc]
    game: Game | NormalFormGame,
    assumptions: Assumptions | None = None,
    *,
    epsilon: Number | None = None,
    exact: bool = False,
    ties: TieRule | None = None,
    transcript: str | os.PathLike[str] | None = None,
    budget: int | None = None,
    progress: Callable[[int], None] | None = None,
    watch: Callable[[Any], None] | None = None,
) -> Certified | MatrixResult:
    """Run a `Learner` against the game's own attacker. It still sees only his answers.

    Parameters
    ----------
    game : Game or NormalFormGame
        A matrix game needs `exact=True`, and is learned by a `MatrixLearner`. Its assumptions are
        `denominator` and `favourable_ties`, as described there.
    assumptions : Assumptions, optional
        They are checked against the game first. By default, some that hold are read from it.
    epsilon, exact, transcript, budget
        As for `Learner`.
    ties : {"paper", "strong", "adversarial"}
        How the attacker breaks ties, as in `exact.best_response`. The default is "paper", and for
        a matrix game, which has no such rule, "strong".
    progress : callable, optional
        Called with the number of queries after each one.
    watch : callable, optional
        Called with the `Learner` after each query, so that it can read `queries` and `gap`.

    Returns
    -------
    Certified or MatrixResult

    Raises
    ------
    AssumptionFailed
        If the game breaks an assumption, or its optimum lies on a tie that he breaks against her.
    UndecidedError
        If the budget is spent.
    InputError
        If the game has several types or whole schedules, an argument is not valid, or the
        transcript cannot be written or has another attacker's answers.

    Examples
    --------
    >>> from exact import load_game
    >>> learned = learn(load_game("figure-1"), epsilon="1e-9", ties="adversarial")
    >>> round(float(learned.value), 6)
    -0.333333
    """

    def report(learner: AskAndTell[Any, Any]) -> None:
        if progress:
            progress(learner.queries)
        if watch:
            watch(learner)

    if isinstance(game, NormalFormGame):
        require_one_type(len(game.types))
        if allowed_loss(epsilon, exact):
            raise InputError("a matrix game is learned exactly or not at all: pass exact=True")
        return learn_matrix(game, assumptions, ties or "strong", transcript, budget, report)
    require_paper_model(game, "learning")
    if not isinstance(game, Game):
        raise InputError("learn simulates a game's attacker; for a real one, use Learner")
    ties = "paper" if ties is None else ties
    respond, facts = Responder(game, ties), Facts(game, ties)
    assumptions = assumptions or facts.assumptions(allowed_loss(epsilon, exact))
    facts.require(assumptions)
    learner = Learner(
        game.defender_side,
        assumptions,
        epsilon=epsilon,
        exact=exact,
        transcript=transcript,
        budget=budget,
    )
    learned = simulate(
        learner, lambda coverage: respond(to_point(coverage)), lambda: report(learner)
    )
    # The assumptions were checked against his payoffs, so no tie hides a better target.
    return replace(learned, possible_ties=(), warnings=())


class Facts:
    """The tightest assumptions that hold. `slope_ratio` is None if a payoff is flat."""

    def __init__(self, game: Game, ties: TieRule) -> None:
        self._game = game
        payoffs = [target.attacker for target in game.targets]
        drops = [-payoff.slope for payoff in payoffs]
        self.slope_ratio = max(drops) / min(drops) if min(drops) else None
        self.denominator = largest_denominator(payoffs)
        self.favourable_ties = ties != "adversarial"
        minimax = Minimax(game)
        outcomes, level = minimax.candidates(), from_fmpq(minimax.minimax())
        best = max(outcome.value for outcome in outcomes)
        coverable = Defender(game.defender_side).coverable
        self.width = ZERO
        for t in (outcome.target for outcome in outcomes if outcome.value == best):
            rivals = level if t in coverable and drops[t] else self._minimax_without(t)
            # How far it is above the rest uncovered, and so how much coverage it can take.
            if (lead := payoffs[t].uncovered - rivals) > 0:
                self.width = max(self.width, min(ONE, lead / drops[t]) if drops[t] else ONE)

    def assumptions(self, epsilon: Fraction | None) -> Assumptions:
        """Of the two kinds, the one that holds and should take fewer queries."""
        if epsilon and self.slope_ratio and self.width:
            ratio = 10 / power_of_ten(10 / self.slope_ratio)
            width = power_of_ten(min(self.width, _WIDEST))
            steepest = max(ONE, *(target.defender.slope for target in self._game.targets))
            # Roughly the queries for each target by either search, as the benchmarks count them.
            by_cuts = binary_exponent(ratio / min(width, epsilon / steepest)) // 2
            if by_cuts <= 4 * self.denominator.bit_length() + 12:
                return Assumptions(slope_ratio=ratio, width=width)
        return Assumptions(
            denominator=self.denominator, favourable_ties=self.favourable_ties and not self.width
        )

    def require(self, stated: Assumptions) -> None:
        if failure := self._failure(stated):
            raise AssumptionFailed(failure)

    def _failure(self, stated: Assumptions) -> str | None:
        broken = "the game breaks an assumption"
        if stated.denominator and stated.denominator < self.denominator:
            return f"{broken}: its denominators reach {readable(self.denominator)}"
        if stated.favourable_ties:
            return None if self.favourable_ties else f"{broken}: ties go against the defender"
        if not self.width and not self.favourable_ties:
            return (
                "every optimal target is attacked only on a tie, and this attacker breaks ties "
                "against the defender: his answers cannot settle where the optimum is"
            )
        if not self.width:
            return f"{broken}: every optimal target is attacked only on a tie"
        if stated.width and stated.width > self.width:
            return f"{broken}: the width of its optimum is {readable(self.width)}"
        if stated.slope_ratio and not self.slope_ratio:
            return f"{broken}: an attacker's payoff is flat, so his slopes have no ratio"
        if stated.slope_ratio and self.slope_ratio and stated.slope_ratio < self.slope_ratio:
            return f"{broken}: its slopes differ by a factor {readable(self.slope_ratio)}"
        return None

    def _minimax_without(self, left_out: int) -> Fraction:
        """The minimax value of the game in which nobody would attack this target."""
        targets = list(self._game.targets)
        worthless = min(t.attacker.covered for t in targets) + targets[left_out].attacker.slope - 1
        targets[left_out] = replace(targets[left_out], attacker=Payoff(worthless, worthless))
        return from_fmpq(Minimax(Game(targets, self._game.resources)).minimax())
