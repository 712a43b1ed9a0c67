"""The program of the decided types on HiGHS, as one model that serves every case.

Each type has a variable for his own value, and a row for each action says that it pays him no
more. To decide an action makes its row an equality. An undecided type counts at the most that the
leader could get from him. With one type, this is Conitzer and Sandholm's multiple LPs.
"""

from exact.lp.highs import INFINITY
from exact.solvers.response_tree.float_relaxation import PENALTY, FloatRelaxation, FloatSolution
from exact.solvers.response_tree.lagrangian import Multipliers
from exact.solvers.response_tree.problem import Allowed, Problem


class MultipleLps(FloatRelaxation):
    """Its columns are the point, each type's value, and by how much each action may fall short."""

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        super().__init__(problem)
        n, types, actions = problem.n, len(self.first), np.arange(len(self.owner))
        payoffs, ones = self.follower, np.ones(len(actions))
        # No payoff leaves [−2, 2]. HiGHS can stop at a cutoff only if every variable has bounds.
        self._build(
            np.concatenate([np.zeros(n + types), -PENALTY * ones]),
            np.concatenate([np.zeros(n), np.full(types, -3.0), 0 * ones]),
            np.concatenate([np.ones(n), np.full(types, 3.0), 6 * ones]),
        )
        # On a small dense program, plain pricing takes no more pivots, and each is cheaper.
        self.program.model.setOptionValue("simplex_dual_edge_weight_strategy", 0)
        self._top = top = self.program.model.getNumRow()
        self._rhs = -payoffs.at(np.append(np.zeros(n), 1.0))
        slope = payoffs.columns < n
        blocks = [
            (top + payoffs.rows[slope], payoffs.columns[slope], payoffs.values[slope]),
            (top + actions, n + self.owner, -ones),
            (top + actions, n + types + actions, ones),
        ]
        self._add_rows(-INFINITY * ones, self._rhs, *map(np.concatenate, zip(*blocks, strict=True)))
        self._decided = np.zeros(len(actions), bool)

    def multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers:
        leader_weight, duals = self._rounded(solution.duals[self._top :])
        columns = (column[duals > 0].tolist() for column in (self.owner, self.position, duals))
        preferences = [
            (k, allowed[k][0], rival, y << self.shifts[k])
            for k, rival, y in zip(*columns, strict=True)
            if len(allowed[k]) == 1
        ]
        return Multipliers(leader_weight, preferences, {})

    def _restrict(self, allowed: Allowed) -> float:
        import numpy as np

        problem, model, n = self.problem, self.program.model, self.problem.n
        decided, constant = np.zeros(len(self.owner), bool), 0.0
        for k, actions in enumerate(allowed):
            if len(actions) == 1:
                decided[self.first[k] + actions[0]] = True
            else:
                constant += problem.to_float(max(problem.ceilings[k][j] for j in actions))
        for action in np.flatnonzero(decided != self._decided).tolist():
            rhs = self._rhs[action]
            model.changeRowBounds(self._top + action, rhs if decided[action] else -INFINITY, rhs)
        self._decided = decided
        gains = np.bincount(
            self.leader.columns, self.leader.values * decided[self.leader.rows], n + 1
        )
        model.changeColsCost(n, np.arange(n), (-gains[:n]).tolist())
        return constant + float(gains[n])
