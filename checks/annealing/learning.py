"""The paper's Algorithm 2 with our annealer, and the premise of its guarantee, Theorem 1."""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq

from checks.annealing.annealer import Annealer
from exact import Game, InputError
from exact.geometry.inscribed_ball import holds_ball
from exact.geometry.least_points import Levels
from exact.geometry.regions import Regions
from exact.learning.oracle import Oracle
from exact.learning.paper.optimize import optimize
from exact.learning.result import Learned, Progress
from exact.model.commitment import AnyGame, outside_paper_model
from exact.rational import Number


def learn_by_annealing(
    oracle: Oracle,
    *,
    denominator: int,
    epsilon: Number = Fraction(1, 10**6),
    delta: Number = Fraction(1, 20),
    seed: int | str = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Learned:
    """Learn a nearly optimal strategy by the paper's Algorithm 2, with its errata corrected.

    It takes about 15,000 queries for two targets and a million for four. `exact.learning.learn`
    needs far fewer.

    Parameters
    ----------
    oracle : Oracle
        The attacker, of whom only the answers are seen.
    denominator : int
        A bound on the denominators of his intercepts and slopes, once his payoffs are scaled to
        lie in [−1, 1]. The paper's a is the larger of this and the defender's own.
    epsilon : int, str, Fraction or Decimal
        The loss that is allowed, in the defender's units.
    delta : int, str, Fraction or Decimal
        The chance of a greater loss that is allowed. For this annealer it is measured, not proved.
    seed : int or str
        The same seed gives the same queries.
    progress : callable, optional
        It is given a `Progress` at each temperature.

    Returns
    -------
    Learned
        The attacker has answered at its coverage, so its value is what the defender really earns.
        It is within `epsilon` of the optimum only where `premise_failure` is None.

    Raises
    ------
    InputError
        If a number is out of range, or the game has whole schedules.
    UndecidedError
        If the oracle's budget is spent, the game is too large, or the answers show that a premise
        fails or that the annealer missed.

    Examples
    --------
    >>> from exact import load_game
    >>> from exact.learning import simulated_oracle
    >>> learned = learn_by_annealing(simulated_oracle(load_game("figure-1")), denominator=2)
    >>> round(float(learned.value), 5)
    -0.33333
    """
    return optimize(
        oracle,
        Annealer(seed),
        denominator=denominator,
        epsilon=epsilon,
        delta=delta,
        progress=progress,
    )


def premise_failure(game: AnyGame) -> str | None:
    """Why Theorem 1 promises nothing on a game. Unlike a learner, it reads the attacker's payoffs.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or NormalFormGame

    Returns
    -------
    str or None
        None if the premise holds: there is one attacker, schedules are closed under subsets, every
        payoff changes with coverage, and each region that is not empty holds a ball of radius 2^-L.

    Raises
    ------
    InputError
        If `game` is not a game.
    UndecidedError
        If the game is too large for its regions to be built.

    Examples
    --------
    >>> from exact import load_game
    >>> premise_failure(load_game("figure-1")) is None
    True
    >>> premise_failure(load_game("exact-tie"))
    "the region of 't2' holds no ball of radius 2^-L"
    """
    reason = standing_assumption_failure(game)
    return narrow_region(Regions(game)) if isinstance(game, Game) and not reason else reason


def standing_assumption_failure(game: AnyGame) -> str | None:
    """How the game departs from section 2 of the paper, which all of its statements assume."""
    if not isinstance(game, AnyGame):
        raise InputError(f"expected a game, found {type(game).__name__}; load_game reads one")
    if reason := outside_paper_model(game):
        return f"{reason}, which is outside the paper's model"
    if isinstance(game, Game) and not game.strictly_monotone:
        return "a payoff does not change with coverage, and the paper assumes that each does"
    return None


def narrow_region(regions: Regions) -> str | None:
    """Names a region P_t that is not empty but holds no ball of radius 2^-L, if there is one."""
    levels, radius = Levels(regions, None), fmpq(1, regions.precision.two_to_the_length)
    for target, name in enumerate(regions.game.names):
        if levels.optimum(target) is not None and not holds_ball(regions, target, radius):
            return f"the region of {name!r} holds no ball of radius 2^-L"
    return None
