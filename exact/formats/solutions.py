"""A solution and its certificate as JSON objects."""

from collections.abc import Sequence

from flint import fmpq

from exact.formats.documents import Document, digest, game_document, strategy_document
from exact.geometry.engines import engine
from exact.model.game import DefenderSide, Game
from exact.model.strategy import Deployment
from exact.rational import format_rational, format_vector, to_fmpq
from exact.solvers.minimax import Proof
from exact.solvers.optimum import Optimum
from exact.spaces.comb_sampling import Comb
from exact.spaces.limits import Limit, ScheduleBranch, Step, TargetBranch
from exact.spaces.ray_shooting import ONE, ZERO

_MOST_LISTED_DUTIES = 250_000


def solution_document(solution: Optimum) -> Document:
    return {
        "format": "exact-ssg/solution/1",
        "method": solution.method,
        **({"engine": engine()} if solution.method == "vertices" else {}),
        **_answer(solution),
        "responses": [solution.attacked],
        **strategy_fields(solution.strategy),
    }


def certificate_document(solution: Optimum, proof: Proof) -> Document:
    game = game_document(solution.game)
    return {
        "format": "exact-ssg/solution-certificate/1",
        "game": game,
        "game_sha256": digest(game),
        **_answer(solution),
        **compact_strategy_fields(solution.strategy),
        "minimax": _minimax(solution.game, proof),
        "flat_limits": [
            limit_document(solution.game.defender_side, limit) for limit in proof.flat_limits
        ],
    }


def strategy_fields(strategy: Sequence[Deployment]) -> Document:
    """`strategy` as a list, unless that would be too long."""
    if isinstance(strategy, Comb) and len(strategy) * strategy.busy_units > _MOST_LISTED_DUTIES:
        return compact_strategy_fields(strategy)
    return {"strategy": strategy_document(strategy)}


def compact_strategy_fields(strategy: Sequence[Deployment]) -> Document:
    """A null `strategy` beside `comb`, if the strategy is held as one."""
    if not isinstance(strategy, Comb):
        return {"strategy": strategy_document(strategy)}
    tapes = [
        {
            "resource": tape.resource,
            "offset": format_rational(tape.offset),
            "targets": [strategy.names[target] for target in tape.targets],
            "lengths": format_vector(tape.lengths),
        }
        for tape in strategy.tapes
    ]
    return {"strategy": None, "comb": tapes}


def _answer(solution: Optimum) -> Document:
    return {
        "value": format_rational(solution.value),
        "attacker_value": format_rational(solution.attacker_value),
        "attacked": solution.attacked,
        "coverage": format_vector(solution.coverage),
    }


def _minimax(game: Game, proof: Proof) -> Document:
    """Coverage of a target is worth its probability times its drop, so weights give the attack."""
    payoffs = [target.attacker for target in game.targets]
    odds: dict[int, fmpq]
    if limit := proof.limit:
        odds = {t: weight / to_fmpq(-payoffs[t].slope) for t, weight in limit.weights.items()}
    else:
        safest = max(range(len(payoffs)), key=lambda t: payoffs[t].covered)
        odds = {safest: ONE}
        limit = Limit.evident(*(({safest: 1}, 1, odds) if payoffs[safest].slope else ({}, 0)))
    total = sum(odds.values(), ZERO)
    return {
        "value": format_rational(proof.minimax),
        "attack": {game.names[t]: format_rational(odds[t] / total) for t in sorted(odds)},
        "limit": limit_document(game.defender_side, limit),
    }


def limit_document(side: DefenderSide, limit: Limit) -> Document:
    return {
        "weights": {side.names[t]: format_rational(w) for t, w in sorted(limit.weights.items())},
        "at_most": format_rational(limit.at_most),
        "tree": [_step(side, step) for step in limit.tree],
    }


def _step(side: DefenderSide, step: Step) -> Document:
    if isinstance(step, TargetBranch):
        return {"target": side.names[step.target]}
    if isinstance(step, ScheduleBranch):
        return {"resource": side.resources[step.resource].name, "schedule": step.schedule}
    return {
        "bound": format_rational(step.bound),
        "conceded": {side.names[t]: format_rational(share) for t, share in step.conceded.items()},
    }
