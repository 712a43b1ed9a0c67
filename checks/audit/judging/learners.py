"""A learned coverage is scored by what it earns against the attacker it was learned from."""

from fractions import Fraction

from checks.audit.faults import shown
from checks.audit.judging.comparison import Judge
from checks.audit.judging.safe_strategies import guaranteed_value, safe_point
from checks.audit.judging.tolerance import scale
from checks.transforms import numbers
from exact import Game, best_response
from exact.solvers.tie_rules import TieRule


def score_learned(judge: Judge, ties: TieRule, epsilon: Fraction) -> None:
    """It may lose `epsilon` times the spread of the defender's payoffs."""
    truth, tolerance, game = judge.truth, judge.tolerance, judge.truth.game
    assert isinstance(game, Game)
    if (point := judge.check_playable()) is None:
        return
    attacked = best_response(game, point, ties=ties)
    earned = game[attacked].defender.at(point[game.names.index(attacked)])
    # Queries cannot find an optimum that exists only on a tie, so that is not asked for.
    safe = safe_point(truth, [truth.point], tolerance)
    reachable = guaranteed_value(truth, safe, tolerance)
    spread = scale(numbers(game, "leader"))
    loss = max(reachable - earned, Fraction(0)) / spread
    judge.result.details["attacked"] = attacked
    judge.note(value=earned, reachable=reachable, loss=loss)
    if loss > epsilon:
        judge.report(
            "suboptimal",
            f"the learned coverage earns {shown(earned)} with {attacked} attacked, but "
            f"{shown(reachable)} can be had without resting on a tie "
            f"(the allowed loss is {shown(epsilon * spread)})",
        )
