"""Lemma 9: from a point of R_t^k to a well-centred point of R_t^(k−1)."""

import math
from collections.abc import Sequence
from fractions import Fraction

from exact.geometry.polytope import Polytope
from exact.learning.oracle import Coverage
from exact.model.precision import Precision
from exact.rational import to_fmpq, to_point

_ROOT_STEPS = 128


def rational_step(precision: Precision) -> Fraction:
    """γ/(4√n), lowered by less than 1% to a rational."""
    root_above = math.isqrt(precision.n * _ROOT_STEPS**2 - 1) + 1
    return precision.gamma * _ROOT_STEPS / (4 * root_above)


def margin(precision: Precision) -> Fraction:
    """The corrected Lemma 9's distance, for the rational step.

    It holds against every attacker: t loses γ/2 of coverage and each rival gains the step, so
    both move away from their tie by at least the step.
    """
    return min(precision.gamma / (2 * precision.n), rational_step(precision))


def step_inside(point: Sequence[Fraction], target: int, precision: Precision) -> Coverage:
    step = rational_step(precision)
    return tuple(x - precision.gamma / 2 if i == target else x + step for i, x in enumerate(point))


def holds_ball(region: Polytope, centre: Sequence[Fraction], radius: Fraction) -> bool:
    point, square = to_point(centre), to_fmpq(radius) ** 2
    slacks = ((row.slack(point), row.norm_squared) for row in region.rows)
    return all(slack >= 0 and slack**2 >= square * norm for slack, norm in slacks)
