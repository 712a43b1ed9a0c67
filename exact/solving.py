"""The public calls that solve: they check the arguments and pick the method."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Literal

from exact.deadline import Deadline, OutOfTimeError, TimeLimitError
from exact.errors import InputError
from exact.geometry.representations import to_coverage
from exact.model.commitment import SecurityGame
from exact.model.game import DefenderSide, Game
from exact.model.strategy import Deployment, HalfSpace
from exact.rational import Number, to_point
from exact.solution import Solution
from exact.solvers.minimax import Minimax
from exact.solvers.vertices import solve_by_vertices
from exact.spaces import Limit, strategy_space

Method = Literal["auto", "vertices"]


def solve(
    game: Game,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    progress: Callable[[Fraction, Fraction], None] | None = None,
) -> Solution:
    """The defender's optimal commitment, exactly. The attacker breaks ties in her favour.

    Parameters
    ----------
    game : Game
    method : {"auto", "vertices"}
        "vertices" lists the vertices of each target's region, for up to 16 targets. It is the
        ground truth that "auto" is tested against.
    time_limit : float, optional
        Seconds after which to give up. It needs method "auto".
    progress : callable, optional
        A long solve calls `progress(lower, upper)` twice a second, with proved bounds on the value.

    Returns
    -------
    Solution
        Of all optimal strategies, one with the least sum of coverage.

    Raises
    ------
    TimeLimitError
        At the time limit. It carries proved bounds on the value.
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
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, found {type(game).__name__}; load_game reads one")
    if method not in ("auto", "vertices"):
        raise InputError(f"method must be 'auto' or 'vertices', found {method!r}")
    if method == "vertices":
        if time_limit is not None:
            raise InputError(
                "enumeration cannot be interrupted, so time_limit needs method 'auto'; "
                "the solve command can stop either method"
            )
        return Solution(**vars(solve_by_vertices(game)))
    deadline = Deadline(time_limit)
    minimax = Minimax(game, deadline)
    if progress:
        deadline.heartbeat = lambda: progress(*minimax.bounds())
    try:
        return Solution(**vars(minimax.optimum()), _proof=minimax.proof())
    except OutOfTimeError:
        raise TimeLimitError(*minimax.bounds()) from None


def implement(
    game: SecurityGame | DefenderSide, coverage: Iterable[Number]
) -> Sequence[Deployment] | HalfSpace:
    """A mixed strategy with exactly this coverage, or the proof that there is none.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or DefenderSide
        Only its targets and resources matter. Units may run whole schedules.
    coverage : iterable of int, str, Fraction or Decimal
        The probability of covering each target, in the game's order.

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
    found = space.decompose(to_point(to_coverage(coverage, space.dimension)))
    if isinstance(found, Limit):
        normal = tuple(Fraction(found.weights.get(i, 0)) for i in range(space.dimension))
        return HalfSpace(normal, Fraction(found.at_most))
    return found
