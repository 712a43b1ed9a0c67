"""Exact pricing: branch and bound finds a deployment above a bound, or leaves a proof of none."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exact.spaces.ray_shooting import ONE, Branch, Leaf, Limit
from exact.spaces.schedules.fleet import Column, Duty, Fleet

if TYPE_CHECKING:
    from exact.spaces.schedules.relaxation import Relaxation

# An LP costs as much as some twenty plain bounds, and loading HiGHS as much as thousands.
_MOST_PLAIN_NODES = 2_000
_FEWEST_UNITS_FOR_AN_LP = 3


class Node(NamedTuple):
    """`weights` are those still uncovered, and `menus` the schedules that each pool has left."""

    taken: tuple[Duty, ...]
    gained: int
    weights: Sequence[int]
    units: tuple[int, ...]
    menus: tuple[Mapping[int, tuple[int, ...]], ...]

    @classmethod
    def root(cls, fleet: Fleet, weights: Sequence[int]) -> "Node":
        menus = tuple(
            {
                s: targets
                for s, targets in pool.schedules.items()
                if any(weights[t] for t in targets)
            }
            for pool in fleet.pools
        )
        return cls((), 0, weights, tuple(pool.units for pool in fleet.pools), menus)

    def plain_bound(self) -> tuple[int, Duty | None]:
        """The bound that concedes nothing, and the heaviest schedule."""
        total, heaviest, duty = self.gained, 0, None
        weight = self.weights.__getitem__
        for pool, (units, menu) in enumerate(zip(self.units, self.menus, strict=True)):
            if units and menu:
                loads = [sum(map(weight, targets)) for targets in menu.values()]
                top = max(loads)
                total += top if units == 1 else sum(sorted(loads)[-units:])
                if top > heaviest:
                    heaviest, duty = top, (pool, list(menu)[loads.index(top)])
        return total, duty

    def bound(self, conceded: Mapping[int, fmpq]) -> fmpq:
        """See `Leaf`. It holds for any shares from 0 to 1, wherever they come from."""
        scale = ONE.q
        for share in conceded.values():
            scale = scale.lcm(share.q)
        whole = int(scale)
        rest = [weight * whole for weight in self.weights]
        gained = self.gained * whole
        for target, share in conceded.items():
            part = self.weights[target] * int(share.p) * (whole // int(share.q))
            gained += part
            rest[target] -= part
        return fmpq(Node((), gained, rest, self.units, self.menus).plain_bound()[0], whole)

    def children(self, duty: Duty) -> tuple["Node", "Node"]:
        """With the schedule taken, and with it ruled out."""
        pool, schedule = duty
        menu = dict(self.menus[pool])
        weights, gained = list(self.weights), self.gained
        for target in menu.pop(schedule):
            gained += weights[target]
            weights[target] = 0
        menus = (*self.menus[:pool], menu, *self.menus[pool + 1 :])
        units = (*self.units[:pool], self.units[pool] - 1, *self.units[pool + 1 :])
        return Node((*self.taken, duty), gained, weights, units, menus), self._replace(menus=menus)


class Search:
    """Plain bounds first. Once they have proved too weak for a fleet, an LP suggests shares."""

    def __init__(self, fleet: Fleet, check_time: Callable[[], None]) -> None:
        self._fleet = fleet
        self._check_time = check_time
        self.relaxes = False

    @cached_property
    def _relaxation(self) -> "Relaxation":
        from exact.spaces.schedules.relaxation import Relaxation

        return Relaxation(self._fleet)

    def root_bound(self, weights: list[int]) -> fmpq:
        """A bound on every deployment's weight, without branching. Some weight must be positive."""
        root = Node.root(self._fleet, weights)
        hints = self._relaxation.concessions(root) if self.relaxes else ()
        return min(fmpq(sum(weights)), root.bound({}), *map(root.bound, hints))

    def __call__(self, weights: list[int], at_most: int) -> Column | Limit:
        support = {target: weight for target, weight in enumerate(weights) if weight}
        if sum(weights) == at_most:
            return Limit.evident(support, at_most, dict.fromkeys(support, ONE))
        tree: list[Branch | Leaf] = []
        pending = [Node.root(self._fleet, weights)]
        while pending:
            self._check_time()
            if len(tree) > _MOST_PLAIN_NODES and not self.relaxes:
                self.relaxes = True
                return self(weights, at_most)
            node = pending.pop()
            if node.gained > at_most:
                return self._fleet.climb(weights, self._fleet.column(node.taken))
            step = self._close_or_split(node, at_most)
            if isinstance(step, Leaf):
                tree.append(step)
            else:
                tree.append(Branch(self._fleet.pools[step[0]].resources[0], step[1]))
                pending += reversed(node.children(step))
        return Limit(support, at_most, tuple(tree))

    def _close_or_split(self, node: Node, at_most: int) -> Leaf | Duty:
        plain, heaviest = node.plain_bound()
        if plain <= at_most or heaviest is None:
            return Leaf({}, fmpq(plain))
        if self.relaxes and sum(node.units) >= _FEWEST_UNITS_FOR_AN_LP:
            for conceded in self._relaxation.concessions(node, at_most):
                if (bound := node.bound(conceded)) <= at_most:
                    return Leaf(conceded, bound)
            return self._relaxation.favourite(node) or heaviest
        return heaviest
