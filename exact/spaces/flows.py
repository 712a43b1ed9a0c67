"""An exact maximum flow from targets to the resources that serve them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from flint import fmpq

from exact.spaces.ray_shooting import ZERO

Loads = list[dict[int, fmpq]]
"""For each resource, the coverage that it gives each target."""

_IDLE = -1


class Flow:
    """Shortest augmenting paths, searched over resources alone: there are far fewer of them."""

    def __init__(self, units: Sequence[int], servers: Mapping[int, Sequence[int]]) -> None:
        self._servers = servers
        self._spare = [fmpq(count) for count in units]
        self._loads: Loads = [{} for _ in units]
        # _movable[r][s] holds the targets that r covers and that s could take over.
        self._movable: list[dict[int, set[int]]] = [defaultdict(set) for _ in units]
        self.exhausted: set[int] = set()
        """Resources that are full, and from which no load can move to one that is not."""

    def route(self, target: int, need: fmpq) -> bool:
        """Give `target` as much of `need` as can be found. True if that is all of it."""
        while need:
            path = self._path_to_spare(self._servers[target])
            if not path:
                return False
            moves = [(r, s, next(iter(self._movable[r][s]))) for r, s in pairwise(path)]
            amount = min(need, self._spare[path[-1]], *(self._loads[r][t] for r, _, t in moves))
            for giver, taker, moved in moves:
                self._add(giver, moved, -amount)
                self._add(taker, moved, amount)
            self._add(path[0], target, amount)
            self._spare[path[-1]] -= amount
            need -= amount
        return True

    def without_cycles(self) -> Loads:
        """The same coverage by a flow without cycles, counting idle time as one more target."""
        if len(self._loads) == 1:
            return self._loads
        holders: dict[int, dict[int, fmpq]] = defaultdict(dict)
        for resource, loads in enumerate(self._loads):
            for target, load in (*loads.items(), (_IDLE, self._spare[resource])):
                if load:
                    holders[target][resource] = load
        _cancel_cycles({t: shares for t, shares in holders.items() if len(shares) > 1})
        acyclic: Loads = [{} for _ in self._loads]
        for target in sorted(holders.keys() - {_IDLE}):
            for resource, load in holders[target].items():
                acyclic[resource][target] = load
        return acyclic

    def _path_to_spare(self, sources: Sequence[int]) -> list[int]:
        for resource in sources:
            if self._spare[resource]:
                return [resource]
        paths = [[resource] for resource in sources if resource not in self.exhausted]
        seen = set(sources)
        for path in paths:
            for taker, targets in self._movable[path[-1]].items():
                if targets and taker not in seen and taker not in self.exhausted:
                    if self._spare[taker]:
                        return [*path, taker]
                    seen.add(taker)
                    paths.append([*path, taker])
        self.exhausted |= seen
        return []

    def _add(self, resource: int, target: int, amount: fmpq) -> None:
        loads = self._loads[resource]
        loads[target] = loads.get(target, ZERO) + amount
        if not loads[target]:
            del loads[target]
        update = set.add if target in loads else set.discard
        for other in self._servers[target]:
            if other != resource:
                update(self._movable[resource][other], target)


def _cancel_cycles(holders: Mapping[int, dict[int, fmpq]]) -> None:
    """Grow a forest edge by edge. An edge that closes a cycle is pushed round it until one dies."""
    served: dict[int, set[int]] = defaultdict(set)
    for target, shares in holders.items():
        pending = dict(shares)
        shares.clear()
        for resource, load in pending.items():
            path = _forest_path(holders, served, target, resource)
            shift = min([load, *(holders[t][r] for t, r in path[1::2])]) if path else ZERO
            for step, (t, r) in enumerate(path):
                holders[t][r] += -shift if step % 2 else shift
                if not holders[t][r]:
                    del holders[t][r]
                    served[r].remove(t)
            if load > shift:
                shares[resource] = load - shift
                served[resource].add(target)


def _forest_path(
    holders: Mapping[int, Mapping[int, fmpq]], served: Mapping[int, set[int]], start: int, goal: int
) -> list[tuple[int, int]]:
    """The (target, resource) edges from a target to a resource; none if they are not connected."""
    pending: list[tuple[int, int | None, list[tuple[int, int]]]] = [(start, None, [])]
    for target, came_from, path in pending:
        for resource in holders[target].keys() - {came_from}:
            longer = [*path, (target, resource)]
            if resource == goal:
                return longer
            pending += [
                (t, resource, [*longer, (t, resource)]) for t in served[resource] - {target}
            ]
    return []
