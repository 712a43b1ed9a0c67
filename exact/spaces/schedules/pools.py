"""The resources by position, with those that have the same schedules pooled."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from exact.model.game import DefenderSide

Weight = TypeVar("Weight", int, float)

Duty = tuple[int, int]
"""The position of a pool, and of a schedule that one of its units takes."""


@dataclass(frozen=True)
class Pool:
    """Pooling keeps symmetric copies of a case out of the proof.

    `schedules` is keyed by position in the first resource's list. A unit adds nothing by repeating
    another's schedule, so `units` counts no more of them than there are schedules.
    """

    resources: tuple[int, ...]
    units: int
    schedules: dict[int, tuple[int, ...]]
    whole: bool

    def restricted(self, targets: Collection[int]) -> "Pool":
        """Without the other targets. Only a pool that may cover subsets can leave them out."""
        schedules = {
            position: kept
            for position, schedule in self.schedules.items()
            if (kept := tuple(t for t in schedule if t in targets))
        }
        return replace(self, units=min(self.units, len(schedules)), schedules=schedules)


class Column(NamedTuple):
    """A deployment. Units that may cover subsets leave out what is not in `covered`."""

    covered: frozenset[int]
    duties: tuple[Duty, ...]

    @classmethod
    def of(
        cls, pools: Sequence[Pool], duties: Iterable[Duty], weights: Sequence[Weight]
    ) -> "Column":
        """The heaviest with these duties: it covers a negative weight only where it must."""
        listed = tuple(sorted(set(duties)))
        covered = (
            t for p, s in listed for t in pools[p].schedules[s] if weights[t] >= 0 or pools[p].whole
        )
        return cls(frozenset(covered), listed)

    def weight(self, weights: Sequence[Weight]) -> Weight:
        return sum(map(weights.__getitem__, self.covered))


IDLE = Column(frozenset(), ())


def pools_of(side: DefenderSide) -> list[Pool]:
    pools: dict[tuple[frozenset[tuple[int, ...]], bool], Pool] = {}
    for position, resource in enumerate(side.resources):
        if resource.count:
            listed = [tuple(sorted(side.positions[t] for t in s)) for s in resource.schedules]
            key = frozenset(listed), resource.subsets
            pool = pools.get(key) or Pool((), 0, dict(enumerate(listed)), not resource.subsets)
            units = min(pool.units + resource.count, len(pool.schedules))
            pools[key] = replace(pool, resources=(*pool.resources, position), units=units)
    return list(pools.values())
