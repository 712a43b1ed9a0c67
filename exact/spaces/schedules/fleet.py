"""The resources as the search sees them, and a quick guess at the heaviest deployment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from exact.model.game import DefenderSide

Weight = TypeVar("Weight", int, float)

Duty = tuple[int, int]
"""The position of a pool, and of one of its schedules."""


class Column(NamedTuple):
    """A deployment in which every busy unit covers its whole schedule."""

    covered: frozenset[int]
    duties: tuple[Duty, ...]


IDLE = Column(frozenset(), ())


@dataclass(frozen=True)
class Pool:
    """Resources with the same schedules. Pooling them keeps symmetric copies out of the proof.

    `schedules` is keyed by position in the first resource's list.
    """

    resources: tuple[int, ...]
    units: int
    schedules: dict[int, tuple[int, ...]]


@dataclass(frozen=True)
class Fleet:
    n: int
    pools: tuple[Pool, ...]

    @classmethod
    def of(cls, side: DefenderSide) -> "Fleet":
        pools: dict[frozenset[tuple[int, ...]], Pool] = {}
        for position, resource in enumerate(side.resources):
            if resource.count:
                listed = [tuple(sorted(side.positions[t] for t in s)) for s in resource.schedules]
                key = frozenset(listed)
                pool = pools.get(key) or Pool((), 0, dict(enumerate(listed)))
                units = pool.units + resource.count
                pools[key] = Pool((*pool.resources, position), units, pool.schedules)
        return cls(len(side.names), tuple(pools.values()))

    def restricted(self, targets: Sequence[int]) -> "Fleet":
        """Only these targets, renumbered from 0. Pools and schedules keep their positions."""
        numbers = {target: i for i, target in enumerate(targets)}
        pools = []
        for pool in self.pools:
            schedules = {
                position: kept
                for position, schedule in pool.schedules.items()
                if (kept := tuple(numbers[t] for t in schedule if t in numbers))
            }
            pools.append(Pool(pool.resources, min(pool.units, len(schedules)), schedules))
        return Fleet(len(targets), tuple(pools))

    @property
    def coverable(self) -> set[int]:
        return {t for pool in self.pools for schedule in pool.schedules.values() for t in schedule}

    def column(self, duties: Iterable[Duty]) -> Column:
        listed = tuple(sorted(set(duties)))
        return Column(frozenset(t for p, s in listed for t in self.pools[p].schedules[s]), listed)

    def climb(self, weights: Sequence[Weight], start: Column = IDLE) -> Column:
        """Local search: units take turns to move to the schedule that adds most, until none does.

        It proves nothing, so it serves floats and integers alike.
        """
        taken: list[list[int | None]] = [[] for _ in self.pools]
        for pool, schedule in start.duties:
            taken[pool].append(schedule)
        units = [
            (p, schedule)
            for p, pool in enumerate(self.pools)
            for schedule in taken[p] + [None] * (pool.units - len(taken[p]))
        ]
        guards = [0] * self.n
        for p, s in start.duties:
            for target in self.pools[p].schedules[s]:
                guards[target] += 1
        open_weight = [0 if count else w for w, count in zip(weights, guards, strict=True)] + [0]
        settled = 0
        # Rounding could make floats go round in circles, so the number of turns is bounded.
        for turn in range(10 * len(units)):
            p, current = units[turn % len(units)]
            schedules = self.pools[p].schedules
            held = () if current is None else schedules[current]
            for target in held:
                guards[target] -= 1
                if not guards[target]:
                    open_weight[target] = weights[target]
            positions, readers = self._menus[p]
            gains = [sum(read(open_weight)) for read in readers]
            best = max(gains)
            if current is None or best > sum(open_weight[target] for target in held):
                current, settled = positions[gains.index(best)], 0
                units[turn % len(units)] = p, current
            for target in schedules[current]:
                guards[target] += 1
                open_weight[target] = 0
            settled += 1
            if settled == len(units):
                break
        return self.column((p, s) for p, s in units if s is not None)

    def ceiling(self, weights: Sequence[Weight]) -> Weight:
        """What the heaviest deployment would weigh if overlaps counted twice."""
        padded = [*weights, 0]
        return sum(
            sum(sorted([sum(read(padded)) for read in readers], reverse=True)[: pool.units])
            for pool, (_, readers) in zip(self.pools, self._menus, strict=True)
        )

    @cached_property
    def _menus(self) -> list[tuple[list[int], list["itemgetter[Any]"]]]:
        """Each pool's distinct schedules. Position n pads them, so that a reader gives a tuple."""
        menus = []
        for pool in self.pools:
            distinct = {schedule: position for position, schedule in pool.schedules.items()}
            menus.append((list(distinct.values()), [itemgetter(*s, self.n) for s in distinct]))
        return menus


def weigh(column: Column, weights: Sequence[Weight]) -> Weight:
    return sum(weights[target] for target in column.covered)
