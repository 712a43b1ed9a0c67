"""Exact pricing: the heaviest deployment, by depth-first branch and bound.

Each target has a weight. A deployment gives each unit of a resource one schedule, and weighs as
much as the targets that it covers. Finding the heaviest is weighted maximum coverage, which is
NP-hard. The tree decides one schedule at a time. A case is closed when its bound is no more than
the best weight so far, and the closed tree is the proof.

1. The plain bound lets each free unit take its heaviest schedule, as if none overlapped. A target
   in two of them is counted twice, which can only raise the sum.
2. To count less twice, a share of a target's weight can be *conceded*: added once, as if it were
   sure to be covered, and taken out of the schedules. Any shares from 0 to 1 give a valid bound
   (they are Lagrange multipliers). When a tree grows large, the search starts again, and the LP
   `relaxation` suggests them.
3. With whole schedules a weight may be negative, and counting it twice would lower the sum. So it
   is divided among the units that could cover it. That is loose where there are several, and the
   tree then branches on whether the target is covered.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from flint import fmpq

from exact.deadline import Deadline, OutOfTimeError
from exact.spaces.limits import Leaf, Limit, ScheduleBranch, Step, TargetBranch
from exact.spaces.schedules.local_search import LocalSearch
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import Column, Pool
from exact.spaces.schedules.relaxation import Relaxation
from exact.spaces.space import Maximum

# An LP costs as much as some twenty plain bounds, and loading HiGHS as much as thousands.
_MOST_PLAIN_NODES = 2_000
_FEWEST_UNITS_FOR_AN_LP = 3
_SECONDS_FOR_A_REPORT = 0.1
_MOST_TARGETS_TO_BRANCH_ON = 8  # each may double the tree


class Pricing:
    """Weights are listed for all `n` targets."""

    def __init__(self, pools: Sequence[Pool], n: int, deadline: Deadline) -> None:
        self.pools, self.n, self.deadline = pools, n, deadline
        self.local_search = LocalSearch(pools)
        self.relaxes = False
        self.handed_out: dict[frozenset[int], Column] = {}  # the deployment behind each vertex

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        listed = [weights.get(target, 0) for target in range(self.n)]
        best, limit = self.search(listed, [self.local_search.improve(listed)])
        self.handed_out[best.covered] = best
        return Maximum(limit.at_most, best.covered, limit)

    def suggest(
        self, weights: Sequence[float], bar: float, starts: Iterable[frozenset[int]]
    ) -> Iterator[frozenset[int]]:
        """Deployments above `bar`, by local search from `starts`. It may miss some."""
        columns = self._in_time(map(self.handed_out.__getitem__, starts))
        for column in self.local_search.heavier(weights, bar, columns):
            self.handed_out[column.covered] = column
            yield column.covered

    def price(self, weights: list[int], bar: int, starts: Sequence[Column]) -> Column | Limit:
        """A deployment that weighs more than `bar`, or the proof that none does."""
        if column := next(self.local_search.heavier(weights, bar, self._in_time(starts)), None):
            return column
        best, limit = self.search(weights, starts)
        return best if limit.at_most > bar else limit

    def quick_bound(self, weights: list[int]) -> fmpq:
        """A bound without branching, to show progress. It does not disturb the search."""
        root, shares = Node.root(self.pools, weights), [dict[int, fmpq]()]
        if self.relaxes:
            with suppress(OutOfTimeError):
                shares += Relaxation(self.pools, Deadline(_SECONDS_FOR_A_REPORT)).shares(root)
        return min(fmpq(sum(weights)), *(root.bound(conceded)[0] for conceded in shares))

    def _in_time(self, starts: Iterable[Column]) -> Iterable[Column]:
        for start in starts:
            self.deadline.check()
            yield start

    @cached_property
    def _relaxation(self) -> Relaxation:
        return Relaxation(self.pools, self.deadline)

    def search(self, weights: list[int], known: Sequence[Column]) -> tuple[Column, Limit]:
        """A heaviest deployment and its proof. The best of `known` is the one to beat."""
        best = max(known, key=lambda column: column.weight(weights))
        support = {target: weight for target, weight in enumerate(weights) if weight}
        positive = [target for target, weight in support.items() if weight > 0]
        value = best.weight(weights)
        if positive and value == sum(weights[target] for target in positive):
            return best, Limit.evident(support, value, dict.fromkeys(positive, fmpq(1)))
        tree: list[Step] = []
        pending = [Node.root(self.pools, weights)]
        while pending:
            self.deadline.check()
            if len(tree) > _MOST_PLAIN_NODES and not self.relaxes:
                self.relaxes = True
                return self.search(weights, [best])
            node = pending.pop()
            # The schedules taken so far are a deployment, unless a resource may not stay home.
            if node.gained > value and not node.obliged():
                found = Column.of(self.pools, node.taken, weights)
                improved = self.local_search.improve(weights, found)
                best = max(improved, found, key=lambda column: column.weight(weights))
                value = best.weight(weights)
            step, cases = self._close_or_split(node, value)
            tree.append(step)
            pending += reversed(cases)
        return best, Limit(support, value, tuple(tree))

    def _close_or_split(self, node: Node, at_most: int) -> tuple[Step, list[Node]]:
        bound, duty = node.bound({})
        if bound <= at_most or duty is None:
            return Leaf({}, bound), []
        if self.relaxes and sum(node.units) >= _FEWEST_UNITS_FOR_AN_LP:
            for conceded in self._relaxation.shares(node, at_most):
                if (bound := node.bound(conceded)[0]) <= at_most:
                    return Leaf(conceded, bound), []
            duty = self._relaxation.most_used(node) or duty
        divided = [target for target, count in node.sharers().items() if count > 1]  # step 3
        if 0 < len(divided) <= _MOST_TARGETS_TO_BRANCH_ON:
            target = min(divided, key=node.weights.__getitem__)
            return TargetBranch(target), node.split_on_target(target)
        pool, schedule = duty
        return ScheduleBranch(self.pools[pool].resources[0], schedule), node.split_on_schedule(duty)
