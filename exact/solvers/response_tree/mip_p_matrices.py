"""MIP-p for games in normal form. An action's columns are its copy z, whose sum is its weight."""

from collections.abc import Iterable, Mapping

from exact.lp.highs import INFINITY
from exact.solvers.response_tree.float_relaxation import Array, FloatSolution
from exact.solvers.response_tree.lagrangian import Multipliers
from exact.solvers.response_tree.mip_p import MipP
from exact.solvers.response_tree.problem import Allowed, Problem


class MatrixMipP(MipP):
    """After the simplex's row come each type's n sums, then a row for each action and rival."""

    STAKE_IN_BRANCHING = 0.5

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        super().__init__(problem, [list(f.values()) for t in problem.types for f in t.leader])
        n, actions = problem.n, len(self.owner)
        pairs = [
            first + np.argwhere(~np.eye(len(entry.leader), dtype=bool))
            for first, entry in zip(self.first, problem.types, strict=True)
        ]
        self._action, self._rival = np.concatenate(pairs).T
        self._sums = 1 + np.arange(len(self.first) * n).reshape(-1, n)
        self._preferences = 1 + self._sums.size + np.arange(len(self._action))
        lower = np.repeat([0.0, -INFINITY], [self._sums.size, len(self._action)])
        entries = self._entries(self.follower.values.reshape(actions, n))
        self._add_rows(lower, np.zeros(len(lower)), *entries)

    def multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers:
        leader_weight, duals = self._rounded(solution.duals)
        preferences, prices = self._by_row(allowed, duals)
        return Multipliers(
            leader_weight,
            [(k, j, rival, y << self.shifts[k]) for k, j, rival, y in preferences],
            {k: [w << self.price_shift for w in row] for k, row in prices.items()},
        )

    def _from_whole_duals(
        self, allowed: Allowed, leader_weight: int, duals: Mapping[int, int]
    ) -> Multipliers:
        import numpy as np

        listed = [duals.get(row, 0) for row in range(self.program.model.getNumRow())]
        return Multipliers(leader_weight, *self._by_row(allowed, np.array(listed, object)))

    def _by_row(
        self, allowed: Allowed, duals: Array
    ) -> tuple[list[tuple[int, int, int, int]], dict[int, list[int]]]:
        """μ for the allowed actions, and the prices of the undecided types."""
        amounts = duals[self._preferences]
        kept = self._mask(allowed)[self._action] & (amounts > 0)
        action, rival, sums = self._action[kept], self._rival[kept], duals[self._sums].tolist()
        columns = self.owner[action], self.position[action], self.position[rival], amounts[kept]
        prices = {k: sums[k] for k, actions in enumerate(allowed) if len(actions) > 1}
        return list(zip(*(column.tolist() for column in columns), strict=True)), prices

    def _weights(self, values: Array) -> Array:
        return values.sum(axis=1)

    def _exact_entries(self, rows: list[int]) -> Iterable[tuple[int, int, int]]:
        import numpy as np

        payoffs = [list(f.values()) for entry in self.problem.types for f in entry.follower]
        entries = self._entries(np.array(payoffs, object))
        return zip(*(part.tolist() for part in entries), strict=True)

    def _entries(self, follower: Array) -> list[Array]:
        """Rows, columns and values, from the followers' payoffs as floats or as whole numbers."""
        import numpy as np

        n, losses = self.problem.n, follower[self._rival] - follower[self._action]
        blocks = [
            np.broadcast_arrays(self._sums[self.owner], self.columns, 1),
            np.broadcast_arrays(self._sums, np.arange(n), -1),
            np.broadcast_arrays(self._preferences[:, None], self.columns[self._action], losses),
            np.broadcast_arrays(self._preferences, n, -1),
        ]
        return [np.concatenate(part, axis=None) for part in zip(*blocks, strict=True)]
