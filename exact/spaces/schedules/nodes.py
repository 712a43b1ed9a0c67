"""One case of the branch and bound: its bound, and its split. `Leaf` states the rule."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exact.spaces.schedules.pools import Duty, Pool


class Node(NamedTuple):
    """The deployments that have the duties `taken`, and whose other units pick from `menus`.

    `gained` is the weight that they all cover, and `weights` is what is left.
    """

    pools: Sequence[Pool]
    taken: tuple[Duty, ...]
    gained: int
    weights: Sequence[int]
    units: tuple[int, ...]
    menus: tuple[Mapping[int, tuple[int, ...]], ...]

    @classmethod
    def root(cls, pools: Sequence[Pool], weights: Sequence[int]) -> "Node":
        positive = {target for target, weight in enumerate(weights) if weight > 0}
        useful = [pool if pool.whole else pool.restricted(positive) for pool in pools]
        units = tuple(pool.units for pool in useful)
        return cls(useful, (), 0, weights, units, tuple(pool.schedules for pool in useful))

    def obliged(self) -> list[int]:
        """The pools that must run a whole schedule, and have taken none yet."""
        return [
            p for p, pool in enumerate(self.pools) if pool.whole and self.units[p] == pool.units
        ]

    def sharers(self) -> Counter[int]:
        """For each target of negative weight, the free units that could be made to cover it."""
        sharers: Counter[int] = Counter()
        for pool, units, menu in zip(self.pools, self.units, self.menus, strict=True):
            if pool.whole and units:
                holding = Counter(t for s in menu.values() for t in s if self.weights[t] < 0)
                sharers.update({target: min(units, count) for target, count in holding.items()})
        return sharers

    def bound(self, conceded: Mapping[int, fmpq]) -> tuple[fmpq, Duty | None]:
        """A bound, for any shares from 0 to 1, and the heaviest schedule that it counts."""
        sharers, obliged, total, rest = self.sharers(), self.obliged(), self.gained, self.weights
        scale = math.lcm(*sharers.values(), *{int(share.q) for share in conceded.values()})
        if scale > 1 or conceded:
            total, rest = total * scale, [weight * scale for weight in rest]
            for target, count in sharers.items():
                rest[target] //= count
            for target, share in conceded.items():
                part = rest[target] // int(share.q) * int(share.p)
                total += part
                rest[target] -= part
        weight, heaviest, duty = rest.__getitem__, 0, None
        for p, (units, menu) in enumerate(zip(self.units, self.menus, strict=True)):
            if units and menu:
                loads = [sum(map(weight, targets)) for targets in menu.values()]
                if (top := max(loads)) > 0 or p in obliged:
                    total += top
                    if units > 1:
                        total += sum(load for load in sorted(loads)[-units:-1] if load > 0)
                    if duty is None or top > heaviest:
                        heaviest, duty = top, (p, list(menu)[loads.index(top)])
        return fmpq(total, scale), duty

    def split_on_schedule(self, duty: Duty) -> list["Node"]:
        p, schedule = duty
        menu = dict(self.menus[p])
        targets = menu.pop(schedule)
        without = self._replace(menus=(*self.menus[:p], menu, *self.menus[p + 1 :]))
        units = (*self.units[:p], self.units[p] - 1, *self.units[p + 1 :])
        taken = without._covering(targets)._replace(taken=(*self.taken, duty), units=units)
        return [taken, *without._if_possible()]

    def split_on_target(self, target: int) -> list["Node"]:
        menus = tuple(
            {s: ts for s, ts in menu.items() if target not in ts} if pool.whole else menu
            for pool, menu in zip(self.pools, self.menus, strict=True)
        )
        return [self._covering([target]), *self._replace(menus=menus)._if_possible()]

    def _covering(self, targets: Sequence[int]) -> "Node":
        weights, gained = list(self.weights), self.gained
        for target in targets:
            gained += weights[target]
            weights[target] = 0
        return self._replace(gained=gained, weights=weights)

    def _if_possible(self) -> list["Node"]:
        return [self] if all(self.menus[p] for p in self.obliged()) else []
