"""The public calls that solve: they check the arguments and pick the method."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Literal, overload

from exact.deadline import Deadline, OutOfTimeError, TimeLimitError
from exact.errors import InputError
from exact.geometry.representations import to_coverage
from exact.model.bayesian import BayesianSecurityGame
from exact.model.commitment import AnyGame, SecurityGame, require_paper_model
from exact.model.game import DefenderSide, Game
from exact.model.normal_form import NormalFormGame
from exact.model.strategy import Deployment, HalfSpace
from exact.rational import Number, to_point
from exact.solution import Commitment, Solution
from exact.solvers.minimax import Minimax
from exact.solvers.response_tree import ResponseTree
from exact.solvers.vertices import solve_by_vertices
from exact.spaces import Limit, strategy_space

Method = Literal["auto", "vertices"]
BoundsReporter = Callable[[Fraction, Fraction], None]

_SECONDS_TO_TIGHTEN_BOUNDS = 0.2  # within the grace of `Deadline.enforced`


@overload
def solve(
    game: Game,
    *,
    method: Method = ...,
    time_limit: float | None = ...,
    progress: BoundsReporter | None = ...,
) -> Solution: ...
@overload
def solve(
    game: NormalFormGame | BayesianSecurityGame,
    *,
    method: Method = ...,
    time_limit: float | None = ...,
    progress: BoundsReporter | None = ...,
) -> Commitment: ...
def solve(
    game: AnyGame,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    progress: BoundsReporter | None = None,
) -> Solution | Commitment:
    """The leader's optimal commitment, exactly. The follower breaks ties in her favour.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or NormalFormGame
    method : {"auto", "vertices"}
        "vertices" lists the vertices of each target's region, for up to 16 targets. It is the
        ground truth that "auto" is tested against. It needs the paper's model: one attacker, and
        schedules that are closed under subsets.
    time_limit : float, optional
        Seconds after which to give up. It needs method "auto". On the main thread under Unix, a
        step that runs late is interrupted by the alarm signal, unless the caller is using that.
    progress : callable, optional
        A long solve calls `progress(lower, upper)` up to twice a second, with proved bounds on
        the value.

    Returns
    -------
    Solution or Commitment
        A `Solution` for a `Game`, and a `Commitment` for the others. In the paper's model it is,
        of all optimal strategies, one with the least sum of coverage.

    Raises
    ------
    TimeLimitError
        At the time limit. It carries proved bounds on the value and, outside the paper's model,
        the best strategy found.
    UndecidedError
        If the game is too large for method "vertices".
    InputError
        If an argument is wrong.

    Examples
    --------
    >>> from exact import load_game
    >>> solve(load_game("figure-1"))
    Solution(value=-1/3, attacker_value=1/3, attacked='t1', coverage=(1/3, 2/3), method='auto')
    """
    if not isinstance(game, AnyGame):
        raise InputError(f"expected a Game, found {type(game).__name__}; load_game reads one")
    if method not in ("auto", "vertices"):
        raise InputError(f"method must be 'auto' or 'vertices', found {method!r}")
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function of the lower and the upper bound")
    if method == "vertices":
        require_paper_model(game, "method 'vertices'")
        assert isinstance(game, Game)
        if time_limit is not None:
            raise InputError(
                "enumeration cannot be interrupted, so time_limit needs method 'auto'; "
                "the solve command can stop either method"
            )
        return Solution(**vars(solve_by_vertices(game)))
    deadline = Deadline(time_limit)
    if time_limit is None:
        return _solve_in_time(game, deadline, progress)
    bounds = list(_payoff_range(game))

    def remember(lower: Fraction, upper: Fraction) -> None:
        bounds[:] = lower, upper
        if progress:
            progress(lower, upper)

    try:
        with deadline.enforced():
            return _solve_in_time(game, deadline, remember)
    except OutOfTimeError as stop:
        # A solver that was interrupted cannot be asked, so its last report has to do.
        raise stop if isinstance(stop, TimeLimitError) else TimeLimitError(*bounds) from None


def _payoff_range(game: AnyGame) -> tuple[Fraction, Fraction]:
    """The leader's least and greatest payoffs, which bound the value before any work is done."""
    if isinstance(game, NormalFormGame):
        rows = [row for entry in game.types for row in entry.leader_payoffs]
        return min(map(min, rows)), max(map(max, rows))
    types = [game] if isinstance(game, Game) else game.types
    payoffs = [target.defender for entry in types for target in entry.targets]
    return min(p.uncovered for p in payoffs), max(p.covered for p in payoffs)


def _solve_in_time(
    game: AnyGame, deadline: Deadline, progress: BoundsReporter | None
) -> Solution | Commitment:
    if not isinstance(game, Game):
        return _solve_by_tree(game, deadline, progress)
    if game.defender_side.whole_schedules:
        best = _solve_by_tree(game, deadline, progress)
        answer = best.value, best.follower_values[0], best.responses[0], best.point
        return Solution(*answer, best.deployments, game, "auto", best)
    minimax = Minimax(game, deadline)
    if progress:
        deadline.heartbeat = lambda: progress(*minimax.bounds())
    try:
        return Solution(**vars(minimax.optimum()), _proof=minimax.proof())
    except OutOfTimeError:
        raise TimeLimitError(*minimax.bounds()) from None


def _solve_by_tree(
    game: AnyGame, deadline: Deadline, progress: BoundsReporter | None
) -> Commitment:
    tree = ResponseTree(game, deadline)
    if progress:
        deadline.heartbeat = lambda: progress(*tree.bounds())
    try:
        proof = tree.run()
    except OutOfTimeError:
        proof = None
        deadline.extend(_SECONDS_TO_TIGHTEN_BOUNDS)
        tree.tighten_bounds()
    deadline.extend(math.inf)  # a strategy that has been found is not thrown away
    best = Commitment(**vars(tree.best()), _proof=proof)
    if proof is None:
        raise TimeLimitError(*tree.bounds(), best)
    return best


def implement(
    game: SecurityGame | DefenderSide, coverage: Iterable[Number]
) -> Sequence[Deployment] | HalfSpace:
    """A mixed strategy with exactly this coverage, or the proof that there is none.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or DefenderSide
        Only its targets and resources matter. Units may run whole schedules.
    coverage : iterable of int, str, Fraction or Decimal
        The probability of covering each target, in the game's order, or by name in a mapping or a
        pandas Series.

    Returns
    -------
    sequence of Deployment, or HalfSpace
        At most n + 1 deployments for n targets. Or else a half-space that holds every coverage
        that can be implemented, but not this one.

    Raises
    ------
    InputError
        If `game` is not a security game, or `coverage` is not one number for each target.

    Examples
    --------
    >>> from exact import load_game
    >>> game = load_game("figure-1")
    >>> [(str(d.probability), d.covered) for d in implement(game, ["1/4", "1/2"])]
    [('1/4', ('t1',)), ('1/2', ('t2',)), ('1/4', ())]
    >>> implement(game, ["1/2", "2/3"])
    HalfSpace(normal=(1, 1), at_most=1)
    """
    if not isinstance(game, SecurityGame | DefenderSide):
        raise InputError(f"expected a security game, found {type(game).__name__}")
    space = strategy_space(game)
    found = space.decompose(to_point(to_coverage(coverage, space.dimension, game.names)))
    if isinstance(found, Limit):
        normal = tuple(Fraction(found.weights.get(i, 0)) for i in range(space.dimension))
        return HalfSpace(normal, Fraction(found.at_most))
    return found
