"""Half-spaces that hold on a strategy space, each with a proof by cases.

The proof is a branch-and-bound tree. Its branches split the deployments into cases, and each leaf
bounds the weight of the deployments in its case. `checks.verifier.solution.limits` checks it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq


class ScheduleBranch(NamedTuple):
    """Either a unit of this resource takes this schedule, or none does. Both are positions."""

    resource: int
    schedule: int


class TargetBranch(NamedTuple):
    """Either a whole schedule covers this target of negative weight, or none does."""

    target: int


class Leaf(NamedTuple):
    """No deployment in this case weighs more than `bound`.

    Each free unit is credited with one of the heaviest undecided schedules. That counts a target
    once for each schedule that holds it. To count less, a leaf may concede a share of a positive
    weight: that share is counted once, as if it were covered, and only the rest per schedule.
    A negative weight is divided by the number of free units that could be made to cover it.
    """

    conceded: Mapping[int, fmpq]
    bound: fmpq


Step = ScheduleBranch | TargetBranch | Leaf


@dataclass(frozen=True)
class Limit:
    """weights · x ≤ at_most for every point x of the space. Weights of 0 are left out.

    `tree` is the proof, in preorder: a branch, its "either" case, and then its "or" case. A case
    that leaves some unit no whole schedule to run holds no deployment, and is not listed.
    """

    weights: Mapping[int, int]
    at_most: int
    tree: tuple[Step, ...]

    @classmethod
    def evident(
        cls, weights: Mapping[int, int], at_most: int, conceded: Mapping[int, fmpq] | None = None
    ) -> "Limit":
        """One whose proof is a single leaf."""
        return cls(weights, at_most, (Leaf(conceded or {}, fmpq(at_most)),))

    def slack(self, point: Sequence[fmpq]) -> fmpq:
        """It is negative if `point` breaks the limit."""
        return self.at_most - sum((w * point[i] for i, w in self.weights.items()), fmpq())
