"""The tightest known relaxation for several types, on HiGHS.

It is the linear relaxation of MIP-p (Casorrán, Fortz, Labbé and Ordóñez, "A study of general and
security Stackelberg game formulations", 2019). Each action j of each type has a weight q and a
copy z of the leader's point. They stand for q = 1 and z = x if he takes j, and for 0 if not:

- each type's weights sum to 1, and his copies sum to x; the duals of the latter are his prices;
- z lies in q times the outer polytope, and j is a best response at z/q; those duals are μ.

To rule out an action holds its weight and its copy at 0. This module has what the two forms of
the program share; `mip_p_matrices` and `mip_p_security` have their rows.
"""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import ClassVar

from flint import fmpq

from exact.lp import Basis, LinearProgram, whole_numbers
from exact.lp.highs import INFINITY
from exact.solvers.response_tree.float_relaxation import (
    PENALTY,
    TOLERANCE,
    Array,
    FloatRelaxation,
    FloatSolution,
)
from exact.solvers.response_tree.lagrangian import Multipliers
from exact.solvers.response_tree.problem import Allowed, Problem

_ZERO_DUAL = 1e-10
_MOST_EXACT_ROWS = 1_500  # a larger system takes FLINT many seconds, which cannot be interrupted


class MipP(FloatRelaxation):
    """Its columns are the point, the amount by which rows are broken, and then each action's own.

    `gains` has a row for each action, with what the leader gets from each of those columns.
    """

    STAKE_IN_BRANCHING: ClassVar[float]
    """How much the size of a type's payoffs counts beside what he promises in excess."""

    def __init__(self, problem: Problem, gains: Sequence[Sequence[int]]) -> None:
        import numpy as np

        super().__init__(problem)
        n, unit = problem.n, 1 << problem.leader_bits
        self._exact_gains = [0] * (n + 1) + list(chain.from_iterable(gains))
        costs = np.array([gain / unit for gain in self._exact_gains])
        self.columns = np.arange(n + 1, len(costs)).reshape(len(gains), -1)
        self._gains = costs[self.columns]
        self._stakes = np.maximum.reduceat(abs(self._gains).max(axis=1), self.first)
        self._open = np.ones(len(gains), bool)
        upper = np.ones(len(costs))
        costs[n], upper[n] = -PENALTY, 6.0
        self._build(costs, 0 * upper, upper)

    def exact_multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers | None:
        """Solve for the duals of HiGHS's basis, on just the rows where they are not 0."""
        import numpy as np

        support = np.flatnonzero(abs(self.solve(allowed, solution, -INFINITY).duals) > _ZERO_DUAL)
        if not 0 < len(support) <= _MOST_EXACT_ROWS:
            return None
        n, gains = self.problem.n, self._exact_gains
        place = {row: i for i, row in enumerate(support.tolist())}
        columns: dict[int, dict[int, int | fmpq]] = {c: {} for c in self.program.basis().columns}
        space = [(i * self.problem.smaller_than_outer, i, 1) for i in range(n)]
        for column, vertex in enumerate(self.vertices, len(gains)):
            space += [(i, column, -1) for i in vertex] + [(n, column, 1)]
        for row, column, value in chain(space, self._exact_entries(list(place))):
            if row in place and column in columns and column != n:
                columns[column][place[row]] = value
        program = LinearProgram([0] * len(place))
        for column, entries in columns.items():
            if entries:
                program.add_column(gains[column] if column < len(gains) else 0, entries)
        duals, scale = whole_numbers(program.duals(Basis(range(len(program.columns)), [])))
        return self._from_whole_duals(allowed, scale, dict(zip(place, duals, strict=True)))

    @abstractmethod
    def _weights(self, values: Array) -> Array:
        """Each action's q, from the values of its columns."""

    @abstractmethod
    def _exact_entries(self, rows: list[int]) -> Iterable[tuple[int, int, int | fmpq]]:
        """Row, column and value of at least these rows, with the payoffs as whole numbers."""

    @abstractmethod
    def _from_whole_duals(
        self, allowed: Allowed, leader_weight: int, duals: Mapping[int, int]
    ) -> Multipliers:
        """The multipliers for which those rows' duals, over `leader_weight`, stand."""

    def _mask(self, allowed: Allowed) -> Array:
        import numpy as np

        mask, firsts = np.zeros(len(self.owner), bool), self.first.tolist()
        mask[[firsts[k] + j for k, actions in enumerate(allowed) for j in actions]] = True
        return mask

    def _restrict(self, allowed: Allowed) -> float:
        mask = self._mask(allowed)
        changed, self._open = mask != self._open, mask
        columns = self.columns[changed].ravel()
        upper = mask[changed].repeat(self.columns.shape[1]) * 1.0
        self.program.model.changeColsBounds(len(columns), columns, 0 * upper, upper)
        return 0.0

    def _read(self, solution: FloatSolution, allowed: Allowed, primal: Array) -> Array:
        """Branch on a type that is spread over several actions, and promises more than it earns."""
        import numpy as np

        earned = super()._read(solution, allowed, primal)
        values = primal[self.columns]
        weights = self._weights(values)
        excess = np.add.reduceat((values * self._gains).sum(axis=1), self.first) - earned
        spread = 1 + 1e-9 - np.minimum(np.maximum.reduceat(weights, self.first), 1)
        scores = (np.maximum(excess, 0) + self.STAKE_IN_BRANCHING * self._stakes) * spread
        shares, firsts, branches = weights.tolist(), self.first.tolist(), []
        for k in (-scores).argsort().tolist():
            if len(allowed[k]) > 1:
                share, j = max([(shares[firsts[k] + j], j) for j in allowed[k]])
                branches.append((k, j, share > 1 - TOLERANCE))
                if share <= 1 - TOLERANCE:  # both sides of this branch need a new solution
                    break
        solution.branches, solution.basis = branches, self.program.save_basis()
        return earned
