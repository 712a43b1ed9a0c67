"""A hint for branch and bound: the LP relaxation of the heaviest deployment, on HiGHS.

Maximise Σ wᵢzᵢ, where zᵢ ≤ 1 is at most the use of the schedules that hold i, and a pool's use is
at most its units. The dual of target i's row is the part of wᵢ that a leaf should not concede.
"""

from collections.abc import Iterator

from flint import fmpq

from exact.lp import Basis, LinearProgram, highs
from exact.spaces.ray_shooting import ONE
from exact.spaces.schedules.branching import Node
from exact.spaces.schedules.fleet import Duty, Fleet

_TOLERANCE = 1e-7
_GRIDS = (2**6, 2**24)  # the coarse one mostly does, and keeps certificates short


class Relaxation:
    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        self._duties = [(p, s) for p, pool in enumerate(fleet.pools) for s in pool.schedules]
        self._use: list[float] = []
        self._program = highs.FloatProgram([0.0] * (fleet.n + len(fleet.pools)))
        self._model = self._program.model
        self._columns = [{target: 1} for target in range(fleet.n)]
        for p, s in self._duties:
            self._columns.append({**dict.fromkeys(fleet.pools[p].schedules[s], -1), fleet.n + p: 1})
        for column in self._columns:
            self._program.add_column(0.0, column, list(column.values()), upper=1.0)

    def concessions(self, node: Node, at_most: int | None = None) -> Iterator[dict[int, fmpq]]:
        """Shares that may bound `node` by `at_most`, the cheapest first."""
        heaviest = max(node.weights)
        weights = [weight / heaviest for weight in node.weights]
        self._use = []
        if not self._solve(node, weights):
            return
        solution = self._model.getSolution()
        self._use = solution.col_value[self._fleet.n :]
        excess = -1.0
        if at_most is not None:
            excess = self._program.value - (at_most - node.gained) / heaviest
        if excess < _TOLERANCE:
            duals = solution.row_dual
            shares = {t: min(1.0, max(0.0, 1 - duals[t] / w)) for t, w in enumerate(weights) if w}
            for grid in _GRIDS:
                yield {
                    t: fmpq(k, grid) for t, share in shares.items() if (k := round(share * grid))
                }
        if abs(excess) < _TOLERANCE:
            yield self._exact_shares(node)

    def favourite(self, node: Node) -> Duty | None:
        """The schedule that carries most weight in the last solution."""
        heaviest = max(node.weights)
        carried = {
            (p, s): use * (sum(node.weights[t] for t in node.menus[p][s]) / heaviest)
            for (p, s), use in zip(self._duties, self._use, strict=False)
            if use > _TOLERANCE and node.units[p] and s in node.menus[p]
        }
        return max(carried, key=carried.__getitem__, default=None)

    def _solve(self, node: Node, weights: list[float]) -> bool:
        n, count = self._fleet.n, len(self._duties)
        allowed = [float(s in node.menus[p]) for p, s in self._duties]
        self._model.changeColsCost(n, list(range(n)), weights)
        self._model.changeColsBounds(count, list(range(n, n + count)), [0.0] * count, allowed)
        for p, units in enumerate(node.units):
            self._model.changeRowBounds(n + p, -highs.INFINITY, units)
        return self._program.solve()

    def _exact_shares(self, node: Node) -> dict[int, fmpq]:
        """At a tie no rounding will do, so solve for the duals of HiGHS's basis exactly."""
        columns, slacks = self._program.basis()
        program = LinearProgram([0] * (self._fleet.n + len(self._fleet.pools)))
        for j in columns:
            program.add_column(node.weights[j] if j < self._fleet.n else 0, self._columns[j])
        duals = program.duals(Basis(range(len(columns)), slacks))
        shares = {t: 1 - duals[t] / weight for t, weight in enumerate(node.weights) if weight}
        return {target: min(share, ONE) for target, share in shares.items() if share > 0}
