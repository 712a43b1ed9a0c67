"""What a solver may ask of the leader's strategies.

A pure strategy is a 0/1 vector: one row of a matrix, or the targets that a deployment covers.
A strategy space is the convex hull of those vectors. They are never listed.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from exact.deadline import Deadline
from exact.model.strategy import Deployment
from exact.spaces.limits import Limit


class Maximum(NamedTuple):
    """A heaviest pure strategy, as the positions of its ones, and the proof that it is one."""

    value: int
    vertex: frozenset[int]
    limit: Limit


class StrategySpace(ABC):
    """A space remembers what it has found, so keep it for the next question.

    Any call raises `OutOfTimeError` once `deadline` has passed.
    """

    def __init__(self, dimension: int, deadline: Deadline) -> None:
        self.dimension = dimension
        self.deadline = deadline

    @abstractmethod
    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        """The greatest weights · x over the space. Weights may have either sign."""

    @abstractmethod
    def decompose(self, point: Sequence[fmpq]) -> Sequence[Deployment] | Limit:
        """A mix of at most dimension + 1 pure strategies that is `point`, or a limit it breaks."""

    def separate(self, point: Sequence[fmpq]) -> Limit | None:
        """A limit that `point` breaks, or None if it lies in the space."""
        found = self.decompose(point)
        return found if isinstance(found, Limit) else None

    def suggest(
        self, weights: Sequence[float], bar: float, starts: Iterable[frozenset[int]] = ()
    ) -> Iterator[frozenset[int]]:
        """Pure strategies above `bar` that are quick to find, perhaps from earlier `starts`.

        It may miss some, so only `maximise` shows that there are none.
        """
        return iter(())

    def play(
        self, point: Sequence[fmpq], mix: Mapping[frozenset[int], fmpq]
    ) -> Sequence[Deployment]:
        """`decompose` with no search, given a basic `mix` of pure strategies that came from here.

        The mix is `point`, or more than it where coverage can be given up.
        """
        strategy = self.decompose(point)
        assert not isinstance(strategy, Limit)
        return strategy

    def _outside_unit_cube(self, point: Sequence[fmpq]) -> Limit | None:
        for i, x in enumerate(point):
            if not 0 <= x <= 1:
                return self.maximise({i: 1 if x > 1 else -1}).limit
        return None
