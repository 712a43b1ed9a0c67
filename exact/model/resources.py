"""The defender's resources, and the schedules that they can run."""

from collections.abc import Iterable
from dataclasses import dataclass

from exact import limits
from exact.errors import InputError
from exact.rational import excerpt


@dataclass(frozen=True, init=False)
class Resource:
    """Identical units, such as patrols, each of which runs one schedule at a time.

    Parameters
    ----------
    name : str
        Its label in results.
    schedules : iterable of iterables of str
        The sets of targets that one unit can cover at once.
    count : int
        The number of units.
    subsets : bool
        If True, as in the paper, a unit may cover any part of a schedule, or nothing. If False,
        it runs exactly one of the schedules, whole; list an empty one to let it stay home.

    Raises
    ------
    InputError
        If the count is negative or past the limit, a schedule is not a list of names, or units
        must run a whole schedule and have none.

    Examples
    --------
    >>> Resource("boat", [["pier", "dock"], ["bay"], []], count=2, subsets=False).schedules
    (('pier', 'dock'), ('bay',), ())
    """

    name: str
    schedules: tuple[tuple[str, ...], ...]
    count: int
    subsets: bool

    def __init__(
        self, name: str, schedules: Iterable[Iterable[str]], count: int = 1, subsets: bool = True
    ) -> None:
        if isinstance(count, bool) or not isinstance(count, int) or count < 0:
            raise InputError(f"resource {name!r}: count must be a whole number, 0 or more")
        if count > limits.MAX_UNITS:
            raise InputError(f"resource {name!r}: count may be at most {limits.MAX_UNITS:,}")
        listed = list(schedules)
        if any(isinstance(schedule, str) for schedule in listed):
            raise InputError(f"resource {name!r}: each schedule must be a list of target names")
        if not isinstance(subsets, bool):
            raise InputError(
                f"resource {name!r}: subsets must be true or false, found {excerpt(subsets)}"
            )
        if count and not subsets and not listed:
            raise InputError(
                f"resource {name!r}: each unit must run a whole schedule, but none is listed; "
                "list [] to let it stay home"
            )
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "schedules", tuple(map(tuple, listed)))
        object.__setattr__(self, "count", count)
        object.__setattr__(self, "subsets", subsets)

    @classmethod
    def anywhere(cls, names: Iterable[str], count: int) -> "Resource":
        """What `"resources": count` means: units that each cover any one target."""
        return cls("resource", [(name,) for name in names], count)
