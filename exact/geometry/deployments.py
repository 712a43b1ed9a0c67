"""The defender's pure strategies, listed by adding one unit at a time.

A set of targets is a bit mask: bit i stands for the game's target i. Assignments that cover the
same set are one pure strategy, since no payoff tells them apart.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from exact import limits
from exact.errors import UndecidedError
from exact.model.game import DefenderSide, Resource
from exact.model.strategy import Deployment

Duties = tuple[tuple[int, int], ...]
"""For each busy unit, its resource's position and the targets it covers."""


def members(mask: int) -> Iterator[int]:
    """The positions of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def listed_schedules(side: DefenderSide, resource: Resource) -> list[int]:
    """The resource's schedules as the game lists them, without their subsets."""
    return [sum(1 << side.positions[name] for name in names) for names in resource.schedules]


def with_subsets(schedules: Iterable[int]) -> list[int]:
    """The schedules and all their subsets, the empty one included."""
    found = {0, *schedules}
    pending = list(found)
    while pending:
        schedule = pending.pop()
        smaller = {schedule ^ (1 << i) for i in members(schedule)} - found
        found |= smaller
        pending += smaller
        _check_listable(len(found))
    return sorted(found)


def pure_strategies(side: DefenderSide) -> dict[int, Duties]:
    """Every set of targets that can be covered at once, with one way to do it."""
    found: dict[int, Duties] = {0: ()}
    for position, resource in enumerate(side.resources):
        if not resource.subsets:
            found = _add_whole_schedules(
                found, position, listed_schedules(side, resource), resource.count
            )
            continue
        schedules = with_subsets(listed_schedules(side, resource))
        newest = dict(found)
        for _ in range(min(resource.count, len(side.names))):
            # Only sets that the last unit made possible can lead to new ones.
            extendable, newest = newest, {}
            for covered, duties in extendable.items():
                for schedule in schedules:
                    if covered | schedule not in found:
                        extended = (*duties, (position, schedule))
                        found[covered | schedule] = newest[covered | schedule] = extended
                _check_listable(len(found))
    return found


def _add_whole_schedules(
    found: dict[int, Duties], position: int, schedules: list[int], units: int
) -> dict[int, Duties]:
    """Every set that results when each of `units` more units runs one of `schedules`."""
    if not units:
        return found
    chosen: dict[int, Duties] = {}
    newest: dict[int, Duties] = {0: ()}
    for _ in range(min(units, len(schedules))):
        extendable, newest = newest, {}
        for covered, duties in extendable.items():
            for schedule in schedules:
                if covered | schedule not in chosen:
                    extended = (*duties, (position, schedule))
                    chosen[covered | schedule] = newest[covered | schedule] = extended
            _check_listable(len(chosen))
    combined: dict[int, Duties] = {}
    for added, duties in chosen.items():
        # A spare unit cannot stay home, but it adds nothing if it repeats another's schedule.
        busy = tuple(duty for duty in (*duties, *duties[:1] * (units - len(duties))) if duty[1])
        for covered, earlier in found.items():
            combined.setdefault(covered | added, earlier + busy)
        _check_listable(len(combined))
    return combined


def maximal_sets(masks: Iterable[int]) -> list[int]:
    """Those that lie inside no other, sorted."""
    maximal: list[int] = []
    for mask in sorted(set(masks), key=int.bit_count, reverse=True):
        if not any(mask & other == mask for other in maximal):
            maximal.append(mask)
    return sorted(maximal)


def to_deployment(side: DefenderSide, probability: Fraction, duties: Duties) -> Deployment:
    """A pure strategy in the names of its resources and targets."""
    assignment: dict[str, tuple[tuple[str, ...], ...]] = {}
    covered = 0
    for position, schedule in duties:
        resource = side.resources[position].name
        names = tuple(side.names[i] for i in members(schedule))
        assignment[resource] = (*assignment.get(resource, ()), names)
        covered |= schedule
    return Deployment(probability, tuple(side.names[i] for i in members(covered)), assignment)


def _check_listable(count: int) -> None:
    if count > limits.MAX_LISTED_DEPLOYMENTS:
        raise UndecidedError(
            f"the game has more than {limits.MAX_LISTED_DEPLOYMENTS:,} pure strategies, "
            "too many to list"
        )
