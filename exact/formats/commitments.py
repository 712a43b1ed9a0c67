"""An optimal commitment against follower types, and its certificate, as JSON objects."""

from exact.formats.documents import Document, digest, game_document
from exact.formats.solutions import compact_strategy_fields, limit_document, strategy_fields
from exact.model.commitment import side_of
from exact.model.game import DefenderSide
from exact.model.normal_form import NormalFormGame
from exact.rational import format_rational, format_vector
from exact.solvers.optimum import Outcome
from exact.solvers.response_tree import Branch, TreeProof
from exact.solvers.response_tree.lagrangian import Bound


def commitment_document(outcome: Outcome) -> Document:
    """What `solve --json` prints."""
    return {"format": "exact-ssg/commitment/1", "method": "auto", **outcome_fields(outcome)}


def outcome_fields(outcome: Outcome, *, compact: bool = False) -> Document:
    """A `compact` strategy stays a comb, if it is held as one."""
    answer = {
        "value": format_rational(outcome.value),
        "responses": list(outcome.responses),
        "follower_values": format_vector(outcome.follower_values),
    }
    if isinstance(outcome.game, NormalFormGame):
        return {**answer, "strategy": format_vector(outcome.point)}
    played = (compact_strategy_fields if compact else strategy_fields)(outcome.deployments)
    return {**answer, "coverage": format_vector(outcome.point), **played}


def commitment_certificate(outcome: Outcome, proof: TreeProof) -> Document:
    """`checks.verifier.response_tree` describes the tree."""
    game = game_document(outcome.game)
    side = None if isinstance(outcome.game, NormalFormGame) else side_of(outcome.game)
    steps = [
        step._asdict() if isinstance(step, Branch) else _leaf(step, proof, side)
        for step in proof.steps
    ]
    tree = {"mixes": list(map(_texts, proof.mixes)), "tree": steps}
    return {
        "format": "exact-ssg/commitment-certificate/1",
        "game": game,
        "game_sha256": digest(game),
        **outcome_fields(outcome, compact=True),
        **tree,
        "proof_sha256": digest(tree),
    }


def _leaf(bound: Bound, proof: TreeProof, side: DefenderSide | None) -> Document:
    """The solver scaled the payoffs. Here the multipliers take those factors instead."""
    leader_weight, preferences, prices = bound.multipliers
    types, actions, rivals, amounts = list(zip(*preferences, strict=True)) or [()] * 4
    scales = map(proof.follower_scales.__getitem__, types)
    return {
        "leader_weight": format_rational(leader_weight * proof.leader_scale),
        "types": list(types),
        "actions": list(actions),
        "rivals": list(rivals),
        "multipliers": _texts([y * scale for y, scale in zip(amounts, scales, strict=True)]),
        "prices": [_texts(list(prices.get(k, ()))) for k in range(len(proof.follower_scales))],
        "limit": limit_document(side, bound.maximum.limit) if side and bound.maximum else None,
    }


def _texts(numbers: list[int]) -> list[str]:
    try:
        return list(map(str, numbers))
    except ValueError:  # `str` is far faster, but refuses very long numbers
        return format_vector(numbers)
