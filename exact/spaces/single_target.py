"""P when every schedule is one target.

By Hall's theorem, P is then pᵢ ≤ 1 and, for each set of targets, p(set) ≤ the units that serve it.
To shoot a ray:

1. Pretend that every unit serves every target, and find the end by a sort. With identical
   resources that is the answer.
2. Route what is needed there as a maximum flow (`flows`). If it does not fit, the minimum cut
   names a set that is short of units: go back to where that set has enough, and repeat. This is
   Newton's method, also known as Dinkelbach's.
3. Lay the flow out as a mixed strategy (`comb_sampling`).

The sets that can be covered at once form a transversal matroid, so the greedy algorithm maximises.
"""

from collections.abc import Callable, Mapping, Sequence

from flint import fmpq

from exact.deadline import Deadline
from exact.errors import UndecidedError
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.spaces.comb_sampling import lay_out
from exact.spaces.flows import Flow
from exact.spaces.limits import Limit
from exact.spaces.ray_shooting import ONE, ZERO, Ray, SubsetSpace
from exact.spaces.space import Maximum


class SingleTargetSpace(SubsetSpace):
    def __init__(self, side: DefenderSide, deadline: Deadline) -> None:
        super().__init__(side, deadline)
        self._units = [resource.count for resource in side.resources]
        self._servers: dict[int, list[int]] = {}
        """For each coverable target, the resources that can cover it."""
        for position, resource in enumerate(side.resources):
            if resource.count:
                for name in dict.fromkeys(name for names in resource.schedules for name in names):
                    self._servers.setdefault(side.positions[name], []).append(position)

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        """The proof is the dual of the matching LP.

        A resource's price is the weight of the first target that it had no room for. What a target
        weighs above the price of its cheapest resource is conceded.
        """
        flow, covered, prices = Flow(self._units, self._servers), [], dict[int, int]()
        wanted = (t for t, weight in weights.items() if weight > 0 and t in self._servers)
        for target in sorted(wanted, key=weights.__getitem__, reverse=True):
            self.deadline.check()
            if flow.route(target, ONE):
                covered.append(target)
            elif len(prices) < len(flow.exhausted):
                prices = dict.fromkeys(flow.exhausted, weights[target]) | prices
        conceded = {
            target: fmpq(surplus, weights[target])
            for target in covered
            if (surplus := weights[target] - min(prices.get(r, 0) for r in self._servers[target]))
        }
        value, support = sum(weights[t] for t in covered), {t: w for t, w in weights.items() if w}
        return Maximum(value, frozenset(covered), Limit.evident(support, value, conceded))

    def _draw_back(self, ray: Ray) -> Callable[[], Sequence[Deployment]]:
        servers, short = self._servers, self._short_of_all_units(ray)
        while True:
            if short is not None:
                serving = {resource for target in short for resource in servers[target]}
                units = sum(self._units[resource] for resource in serving)
                if not self._cut(ray, Limit.evident(dict.fromkeys(short, 1), units)):
                    raise UndecidedError("a set that is short of units does not stop the ray")
            flow, point, fits = Flow(self._units, servers), ray.at(self._high), True
            for target, need in enumerate(point):
                if need > ZERO:
                    self.deadline.check()
                    fits &= flow.route(target, need)
            if fits:
                break
            short = [t for t in servers if point[t] >= 0 and flow.exhausted.issuperset(servers[t])]
        return lambda: lay_out(self.side, flow.without_cycles())

    def _short_of_all_units(self, ray: Ray) -> list[int] | None:
        """Step 1: the targets in need where the ray has used up all units; None if it never has."""
        targets, units = self._servers, sum(self._units)
        in_need = [t for t in targets if not ray.direction[t] and ray.base[t] >= ZERO]
        base, rate = sum((ray.base[t] for t in in_need), ZERO), ZERO
        onsets = ((-ray.base[t] / ray.direction[t], t) for t in targets if ray.direction[t])
        for onset, target in sorted(entry for entry in onsets if entry[0] < self._high):
            self.deadline.check()
            if base + onset * rate > units:
                return in_need
            in_need.append(target)
            base += ray.base[target]
            rate += ray.direction[target]
        return in_need if base + self._high * rate > units else None
