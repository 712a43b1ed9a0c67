"""Games in which every schedule is one target.

By Hall's theorem, P is then pᵢ ≤ 1 and, for each set of targets, p(set) ≤ the units that serve it.

1. Pretend that every unit serves every target, and find the reach by a sort. With identical
   resources that is the answer.
2. Route what is needed there as a flow (`flows`). If it does not fit, the flow names a set that
   is short of units: go back to where that set has enough, and repeat (Newton's method).
3. Lay the flow out as a mixed strategy (`comb`).
"""

from collections.abc import Callable, Iterable

from flint import fmpq

from exact.errors import UndecidedError
from exact.model.game import DefenderSide
from exact.spaces.clock import Clock
from exact.spaces.ray_shooting import ZERO, Limit, Ray, Reach
from exact.spaces.single_target.comb import lay_out
from exact.spaces.single_target.flows import Flow


def reach(side: DefenderSide, ray: Ray, clock: Clock) -> Reach:
    units = [resource.count for resource in side.resources]
    servers = _servers(side)
    distance, limit = ray.first_obstacle(servers)

    def check_time() -> None:
        if clock.due():
            clock.report(ray.start, distance)

    crowd = _crowd(ray, servers, sum(units), distance, check_time)
    while True:
        if crowd is not None:
            serving = {resource for target in crowd for resource in servers[target]}
            limit = Limit.evident(dict.fromkeys(crowd, 1), sum(units[r] for r in serving))
            crossing = ray.crossing(limit.weights, limit.at_most)
            if crossing is None or crossing >= distance:
                raise UndecidedError("a set that is short of units does not stop the ray")
            distance = crossing
        flow = Flow(units, servers)
        point = ray.at(distance)
        fits = True
        for target, need in enumerate(point):
            if need > ZERO:
                check_time()
                fits &= flow.route(target, need)
        if fits:
            return Reach(distance, limit, lambda: lay_out(side, flow.untangled()))  # noqa: B023
        crowd = [t for t in servers if point[t] >= ZERO and flow.exhausted.issuperset(servers[t])]


def _servers(side: DefenderSide) -> dict[int, list[int]]:
    """For each coverable target, the resources that can cover it."""
    servers: dict[int, list[int]] = {}
    for position, resource in enumerate(side.resources):
        if resource.count:
            for name in dict.fromkeys(name for names in resource.schedules for name in names):
                servers.setdefault(side.positions[name], []).append(position)
    return servers


def _crowd(
    ray: Ray, targets: Iterable[int], units: int, distance: fmpq, check_time: Callable[[], None]
) -> list[int] | None:
    """The targets in need where the ray has used up all units; None if it has not by `distance`."""
    crowd = [t for t in targets if not ray.direction[t] and ray.base[t] >= ZERO]
    base, rate = sum((ray.base[t] for t in crowd), ZERO), ZERO
    onsets = ((-ray.base[t] / ray.direction[t], t) for t in targets if ray.direction[t])
    for onset, target in sorted(entry for entry in onsets if entry[0] < distance):
        check_time()
        if base + onset * rate > units:
            return crowd
        crowd.append(target)
        base += ray.base[target]
        rate += ray.direction[target]
    return crowd if base + distance * rate > units else None
