"""The learner of a matrix game against the follower of a known one. It still sees only answers."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from operator import sub

from exact.errors import InputError
from exact.geometry.double_description import Cone
from exact.learning.ask_and_tell import simulate
from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions
from exact.learning.normal_form.fitting import TIE_SIGNS
from exact.learning.normal_form.lattice import Whole, dot
from exact.learning.normal_form.learner import MatrixLearner, MatrixResult, whole_columns
from exact.learning.normal_form.regions import cut
from exact.learning.oracle import over_one_denominator
from exact.learning.transcript import Vector
from exact.model.normal_form import NormalFormGame
from exact.rational import excerpt, readable


def learn_matrix(
    game: NormalFormGame,
    assumptions: Assumptions | None,
    ties: str,
    transcript: str | os.PathLike[str] | None,
    budget: int | None,
    watch: Callable[[MatrixLearner], None],
) -> MatrixResult:
    """See `exact.learning.learn`."""
    side = game.leader_side
    if ties not in TIE_SIGNS:
        raise InputError(
            f"in a matrix game, ties are 'strong' or 'adversarial', found {excerpt(ties)}"
        )
    hers, his = whole_columns(side.payoffs), whole_columns(game.types[0].follower_payoffs)
    least = max(1, *(abs(x) for column in his for x in column))
    stated = assumptions or Assumptions(denominator=least, favourable_ties=ties == "strong")
    if stated.denominator is None:
        raise InputError("a matrix game takes a bound on denominators, and no slope ratio or width")
    broken = "the game breaks an assumption"
    if stated.denominator < least:
        raise AssumptionFailed(
            f"{broken}: scaled to [-1, 1], the follower's payoffs have the common denominator "
            f"{readable(least)}"
        )
    if stated.favourable_ties and ties != "strong":
        raise AssumptionFailed(f"{broken}: ties go against the leader")
    if ties != "strong" and _optimal_only_on_ties(hers, his):
        raise AssumptionFailed(
            "every optimal action is best only on a tie, and this follower breaks ties against "
            "the leader: his answers cannot settle where the optimum is"
        )
    learner = MatrixLearner(
        side,
        stated.denominator,
        favourable_ties=stated.favourable_ties,
        transcript=transcript,
        budget=budget,
    )

    def respond(strategy: Vector) -> int:
        point, sign = over_one_denominator(strategy)[0], TIE_SIGNS[ties]
        return max(range(len(his)), key=lambda j: (dot(his[j], point), sign * dot(hers[j], point)))

    # The assumptions were checked against his payoffs, so no tie hides a better action.
    return replace(simulate(learner, respond, lambda: watch(learner)), possible_ties=())


def _optimal_only_on_ties(hers: Sequence[Whole], his: Sequence[Whole]) -> bool:
    """An action is best alone somewhere exactly when it is at the mean of its region's vertices."""
    outcomes = []
    for action, column in enumerate(his):
        region = Cone.orthant(len(column))
        for rival in his:
            cut(region, list(map(sub, column, rival)))
        if vertices := list(region.rays.values()):
            inside = list(map(sum, zip(*vertices, strict=True)))
            alone = [dot(rival, inside) for rival in his].count(dot(column, inside)) == 1
            outcomes.append((max(Fraction(dot(hers[action], v), sum(v)) for v in vertices), alone))
    return not max(outcomes)[1]
