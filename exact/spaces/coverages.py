"""Chooses how to follow a ray, and decides membership in P with one."""

from collections.abc import Sequence

from flint import fmpq

from exact.geometry.polytope import Constraint
from exact.model.commitment import require_paper_model
from exact.model.game import DefenderSide
from exact.spaces import single_target
from exact.spaces.clock import Clock
from exact.spaces.ray_shooting import ONE, ZERO, Ray, Reach


def reach(side: DefenderSide, ray: Ray, clock: Clock) -> Reach:
    require_paper_model(side, "ray shooting")
    if all(
        len(s) <= 1 for resource in side.resources if resource.count for s in resource.schedules
    ):
        return single_target.reach(side, ray, clock)
    from exact.spaces import schedules

    return schedules.reach(side, ray, clock)


def locate(
    side: DefenderSide, point: Sequence[fmpq], clock: Clock | None = None
) -> Reach | Constraint:
    """The way to implement `point`, or a half-space of P that it breaks."""
    n = len(point)
    for i, coverage in enumerate(point):
        if not ZERO <= coverage <= ONE:
            sign = 1 if coverage > ONE else -1
            return Constraint(tuple(sign * (i == j) for j in range(n)), max(sign, 0))
    found = reach(side, Ray([ZERO] * n, point, ZERO, ONE), clock or Clock())
    if found.limit is None or found.distance == ONE:
        return found
    return Constraint(tuple(found.limit.weights.get(i, 0) for i in range(n)), found.limit.at_most)
