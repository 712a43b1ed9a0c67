"""The tightest known relaxation for several types, on HiGHS.

It is the linear relaxation of MIP-p (Casorrán, Fortz, Labbé and Ordóñez, "A study of general and
security Stackelberg game formulations", 2019). Each action j of each type k has a weight q and a
copy z of the leader's point. They stand for q = 1 and z = x if he takes j, and for 0 if not:

- each type's weights sum to 1, and his copies sum to x; the duals of the latter are his prices;
- z lies in q times the outer polytope, and j is a best response at z/q; those duals are μ.

To rule out an action holds its weight and its copy at 0.
"""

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
    """Its columns are the point, the amount by which rows are broken, and then each z with its q.

    On the simplex q is the sum of z, and needs no column.
    """

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        super().__init__(problem)
        n, actions = problem.n, len(self.owner)
        self._width = width = n + (not problem.simplex)
        self._copies = n + 1 + np.arange(actions * width).reshape(actions, width)
        same_type = self.owner[:, None] == self.owner
        self._action, self._rival = np.nonzero(same_type & ~np.eye(actions, dtype=bool))
        self._gains, follower = np.zeros((2, actions, width))
        for matrix, payoffs in ((self._gains, self.leader), (follower, self.follower)):
            matrix[payoffs.rows, payoffs.columns] = payoffs.values
        self._stakes = np.maximum.reduceat(np.ptp(self._gains, axis=1), self.first)
        gains = np.concatenate([np.zeros(n), [-PENALTY], self._gains.ravel()])
        upper = np.ones(len(gains))
        upper[n] = 6.0
        self._build((gains, 0 * gains, upper), *self._rows(follower))
        self._open = np.ones(actions, bool)

    def multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers:
        *keys, duals, prices = self._split_duals(allowed, solution.duals)
        return self._rounded((*keys, duals), prices)

    def exact_multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers | None:
        """Solve for the duals of HiGHS's basis, on just the rows where they are not 0."""
        import numpy as np

        support = np.flatnonzero(abs(self.solve(allowed, solution, -INFINITY).duals) > _ZERO_DUAL)
        if not 0 < len(support) <= _MOST_EXACT_ROWS:
            return None
        n, types = self.problem.n, self.problem.types
        leader = [[f.get(i, 0) for i in range(self._width)] for t in types for f in t.leader]
        follower = [[f.get(i, 0) for i in range(self._width)] for t in types for f in t.follower]
        gains = [0] * (n + 1) + [c for payoff in leader for c in payoff]
        lower, _, entries = self._rows(np.array(follower, object))
        place = {row: i for i, row in enumerate(support.tolist())}
        columns: dict[int, dict[int, int]] = {c: {} for c in self.program.basis().columns if c != n}
        for row, column, value in zip(*(part.tolist() for part in entries), strict=True):
            if row in place and column in columns:
                columns[column][place[row]] = int(value)
        for column, vertex in enumerate(self.vertices, len(gains)):
            if column in columns:
                columns[column] = {place[i]: -1 if i < n else 1 for i in [*vertex, n] if i in place}
        program = LinearProgram([0] * len(place))
        for column, entry in columns.items():
            if entry:
                program.add_column(gains[column] if column < len(gains) else 0, entry)
        duals = np.zeros(len(lower), object)
        duals[support], scale = whole_numbers(program.duals(Basis(range(len(program.columns)), [])))
        *preferences, prices = self._split_duals(allowed, duals)
        rows = zip(*(part.tolist() for part in preferences), strict=True)
        positive = [row for row in rows if row[-1] > 0]
        return Multipliers(scale, positive, {k: w.tolist() for k, w in prices.items()})

    def _rows(self, follower: Array) -> tuple[Array, Array, list[Array]]:
        """Bounds and entries, from the followers' payoffs as floats or as whole numbers."""
        import numpy as np

        problem, n, copies = self.problem, self.problem.n, self._copies
        lower, upper, space = self._space_rows()
        blocks = [space]

        def add_rows(count: int, least: float, most: float) -> Array:
            lower.extend([least] * count)
            upper.extend([most] * count)
            return np.arange(len(lower) - count, len(lower))

        def add_entries(rows: Array, columns: Array, values: Array) -> None:
            rows, columns, values = np.broadcast_arrays(rows, columns, values)
            kept = values != 0
            blocks.append((rows[kept], columns[kept], values[kept]))

        self._sums = add_rows(len(self.first) * n, 0.0, 0.0).reshape(-1, n)
        add_entries(self._sums[self.owner], copies[:, :n], 1)
        add_entries(self._sums, np.arange(n), -1)
        self._preferences = add_rows(len(self._action), -INFINITY, 0.0)
        losses = follower[self._rival] - follower[self._action]
        add_entries(self._preferences[:, None], copies[self._action], losses)
        add_entries(self._preferences, n, -1)
        if not problem.simplex:
            weights, attacked = copies[:, n], copies[np.arange(len(copies)), self.position]
            add_entries(add_rows(len(self.first), 1.0, 1.0)[self.owner], weights, 1)
            within_capacity = add_rows(len(copies), -INFINITY, 0.0)
            add_entries(within_capacity[:, None], copies, [1] * n + [-min(problem.capacity, n)])
            # Of the rows z ≤ q only the attacked target's is kept: the others seldom bind.
            within_weight = add_rows(len(copies), -INFINITY, 0.0)
            add_entries(within_weight[:, None], np.stack([attacked, weights], axis=1), [1, -1])
        entries = [np.concatenate(part) for part in zip(*blocks, strict=True)]
        return np.array(lower), np.array(upper), entries

    def _mask(self, allowed: Allowed) -> Array:
        import numpy as np

        mask = np.zeros(len(self.owner), bool)
        firsts = self.first.tolist()
        mask[
            [first + j for first, actions in zip(firsts, allowed, strict=True) for j in actions]
        ] = 1
        return mask

    def _split_duals(self, allowed: Allowed, duals: Array) -> tuple[Array, ...]:
        """k, j, l and μ for the allowed actions j; then the prices of the undecided types."""
        amounts = duals[self._preferences]
        kept = self._mask(allowed)[self._action] & (amounts > 0)
        action, rival, sums = self._action[kept], self._rival[kept], duals[self._sums]
        prices = {k: sums[k] for k, actions in enumerate(allowed) if len(actions) > 1}
        return (
            self.owner[action],
            self.position[action],
            self.position[rival],
            amounts[kept],
            prices,
        )

    def _restrict(self, allowed: Allowed) -> float:
        mask = self._mask(allowed)
        changed, self._open = mask != self._open, mask
        columns, upper = self._copies[changed].ravel(), mask[changed].repeat(self._width) * 1.0
        self.program.model.changeColsBounds(len(columns), columns, 0 * upper, upper)
        return 0.0

    def _read(self, solution: FloatSolution, allowed: Allowed, primal: Array) -> Array:
        """Branch on a type that is spread over several actions, and promises more than it earns."""
        import numpy as np

        earned = super()._read(solution, allowed, primal)
        copies = primal[self._copies]
        weights = copies.sum(axis=1) if self.problem.simplex else copies[:, -1]
        excess = np.add.reduceat((copies * self._gains).sum(axis=1), self.first) - earned
        spread = 1 + 1e-9 - np.minimum(np.maximum.reduceat(weights, self.first), 1)
        scores = (np.maximum(excess, 0) + 0.02 * self._stakes) * spread
        shares, firsts, branches = weights.tolist(), self.first.tolist(), []
        for k in (-scores).argsort().tolist():
            if len(allowed[k]) > 1:
                share, j = max([(shares[firsts[k] + j], j) for j in allowed[k]])
                branches.append((k, j, share > 1 - TOLERANCE))
                if share <= 1 - TOLERANCE:  # both sides of this branch need a new solution
                    break
        solution.branches = branches
        solution.basis = self.program.model.getBasis(), len(self.vertices)
        return earned
