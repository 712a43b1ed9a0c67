"""Heuristic pricing: units take turns to move to the schedule that adds most, until none does.

It proves nothing, so it serves floats and integers alike.
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from exact.spaces.schedules.pools import IDLE, Column, Pool, Weight

_MOST_ROUNDS = 10  # rounding could make floats go round in circles


class LocalSearch:
    def __init__(self, pools: Sequence[Pool]) -> None:
        self._pools = pools
        self._menus = []
        for pool in pools:
            distinct = {schedule: position for position, schedule in pool.schedules.items()}
            # Each reader also takes the zero that pads the weights, so that it gives a tuple.
            readers = [itemgetter(*s, -1) if s else itemgetter(-1, -1) for s in distinct]
            self._menus.append((list(distinct.values()), readers))

    def improve(self, weights: Sequence[Weight], start: Column = IDLE) -> Column:
        """A local optimum. Idle units first take a schedule, so from `IDLE` it begins greedily."""
        pools, search = self._pools, self
        if min(weights) < 0 and not all(pool.whole for pool in pools):
            wanted = {target for target, weight in enumerate(weights) if weight >= 0}
            search = LocalSearch([p if p.whole else p.restricted(wanted) for p in pools])
        return Column.of(pools, search._local_optimum(weights, start), weights)

    def heavier(
        self, weights: Sequence[Weight], bar: Weight, starts: Iterable[Column]
    ) -> Iterator[Column]:
        """The local optima that weigh more than `bar`."""
        padded = [*(max(weight, 0) for weight in weights), 0]
        overlaps_counted_twice = sum(
            sum(sorted([sum(read(padded)) for read in readers], reverse=True)[: pool.units])
            for pool, (_, readers) in zip(self._pools, self._menus, strict=True)
        )
        for start in (IDLE, *starts) if overlaps_counted_twice > bar else ():
            if (column := self.improve(weights, start)).weight(weights) > bar:
                yield column

    def spread(self, needs: Sequence[float], count: int) -> list[Column]:
        """Deployments that together cover each target about as often as it needs.

        This is the method of multiplicative weights: a target's weight halves when it is covered,
        and otherwise grows with its need.
        """
        weights, columns = list(needs), []
        for _ in range(count):
            columns.append(self.improve(weights))
            weights = [weight * (1 + need) for weight, need in zip(weights, needs, strict=True)]
            for target in columns[-1].covered:
                weights[target] /= 2
        return list(dict.fromkeys(columns))

    def _local_optimum(self, weights: Sequence[Weight], start: Column) -> list[tuple[int, int]]:
        pools = self._pools
        taken: list[list[int]] = [[] for _ in pools]
        guards = [0] * len(weights)
        uncovered = list(weights)
        uncovered.append(0)
        for p, s in start.duties:
            if s in pools[p].schedules:
                taken[p].append(s)
                for target in pools[p].schedules[s]:
                    guards[target] += 1
                    uncovered[target] = 0
        units = [
            (p, schedule)
            for p, pool in enumerate(pools)
            for schedule in taken[p] + [-1] * (pool.units - len(taken[p]))
        ]
        settled = 0
        for turn in range(_MOST_ROUNDS * len(units)):
            p, current = units[turn % len(units)]
            schedules = pools[p].schedules
            held = schedules.get(current, ())
            for target in held:
                guards[target] -= 1
                if not guards[target]:
                    uncovered[target] = weights[target]
            positions, readers = self._menus[p]
            gains = [sum(read(uncovered)) for read in readers]
            best = max(gains)
            if current < 0 or best > sum(map(uncovered.__getitem__, held)):
                current, settled = positions[gains.index(best)], 0
                units[turn % len(units)] = p, current
            for target in schedules[current]:
                guards[target] += 1
                uncovered[target] = 0
            settled += 1
            if settled == len(units):
                break
        return units
