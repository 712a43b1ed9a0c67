"""The defender's pure strategies, listed by adding one unit at a time.

A set of targets is a bit mask: bit i stands for the game's target i. Assignments that cover the
same set are one pure strategy, since no payoff tells them apart.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from exact import limits
from exact.errors import UndecidedError
from exact.model.game import DefenderSide
from exact.model.resources import Resource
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


def pure_strategies(side: DefenderSide) -> set[int]:
    """Every set of targets that can be covered at once."""
    found = {0}
    for resource in (resource for resource in side.resources if resource.count):
        listed = listed_schedules(side, resource)
        schedules = with_subsets(listed) if resource.subsets else listed
        # The first unit must run a schedule. A later one adds nothing if it repeats the first's, so
        # only the sets that the last unit made possible can lead to new ones.
        newest, found = found, set()
        for _ in range(min(resource.count, len(side.names))):
            extendable, newest = newest, set()
            for covered in extendable:
                added = {covered | schedule for schedule in schedules} - found
                found |= added
                newest |= added
                _check_listable(len(found))
    return found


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
