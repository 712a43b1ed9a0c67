"""Optimal commitments, and strategies for a given coverage.

- `vertices`: the ground truth, by enumeration. It shares nothing with the rest.
- `minimax`: reduces a game to the question of `ray`: how far does a ray stay in P?
- `reach`: hands that to `single_target` (a sort, then flows) or `schedules` (column generation).
- `solution`, `documents`: the answer, and its certificate. `clock`: time limits and progress.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal

from exact.errors import InputError
from exact.geometry.polytope import Constraint
from exact.geometry.representations import to_coverage, to_halfspace
from exact.model.game import DefenderSide, Game
from exact.model.strategy import Deployment, HalfSpace
from exact.rational import Number, from_fmpq, from_point, to_point
from exact.solvers.minimax import Minimax
from exact.solvers.solution import Solution
from exact.solvers.vertices import solve_by_vertices
from exact.spaces.clock import Clock, Progress
from exact.spaces.coverages import locate

Method = Literal["auto", "vertices"]


def solve(
    game: Game,
    *,
    method: Method = "auto",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Solution:
    """The defender's conservative optimal commitment, exactly.

    After `time_limit` seconds, `TimeLimitError` gives proved bounds on the value. A long solve
    calls `progress(lower, upper)` with such bounds twice a second. Both need method `auto`.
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
        return solve_by_vertices(game)
    minimax = Minimax(game, Clock(time_limit, progress))
    best = minimax.optimum()
    coverage, found = minimax.realise(best)
    return Solution(
        value=from_fmpq(best.value),
        attacker_value=from_fmpq(best.attacker_value),
        attacked=game.names[best.target],
        coverage=from_point(coverage),
        strategy=found.strategy(),
        game=game,
        method="auto",
        _proof=minimax.proof(),
    )


def implement(
    game: Game | DefenderSide, coverage: Iterable[Number]
) -> Sequence[Deployment] | HalfSpace:
    """At most n + 1 deployments with exactly this coverage, or a half-space of P that it breaks."""
    side = game.defender_side if isinstance(game, Game) else game
    found = locate(side, to_point(to_coverage(coverage, len(side.names))))
    return to_halfspace(found) if isinstance(found, Constraint) else found.strategy()


def best_values(game: Game) -> list[Fraction | None]:
    """For each target, the most the defender can earn with it attacked; None if it never is."""
    values: list[Fraction | None] = [None] * len(game.targets)
    for outcome in Minimax(game, Clock()).outcomes():
        values[outcome.target] = from_fmpq(outcome.value)
    return values
