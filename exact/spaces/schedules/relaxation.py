"""The LP relaxation of the heaviest deployment, in floats. It suggests bounds and branches.

Maximise Σ wᵢzᵢ over the positive weights, where zᵢ ≤ 1 is at most the use of the schedules that
hold i, and a pool's use is at most its units. A whole schedule pays its part of each negative
weight. The dual of target i's row is the part of wᵢ that a leaf should not concede.
"""

import math
from collections.abc import Iterator, Sequence

from flint import fmpq

from exact.deadline import Deadline
from exact.lp import Basis, LinearProgram
from exact.lp.highs import INFINITY, FloatProgram
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import Duty, Pool

_TOLERANCE = 1e-7
_GRIDS = (2**6, 2**24)  # the coarse one mostly does, and keeps certificates short


class Relaxation:
    """Rows are the targets and then the pools. Columns are the zᵢ and then the duties."""

    def __init__(self, pools: Sequence[Pool], deadline: Deadline) -> None:
        self._deadline = deadline
        self._targets = sorted({t for pool in pools for s in pool.schedules.values() for t in s})
        self._duties = [(p, s) for p, pool in enumerate(pools) for s in pool.schedules]
        self._use: list[float] = []
        rows = {target: row for row, target in enumerate(self._targets)}
        self._program = FloatProgram([0.0] * (len(rows) + len(pools)))
        self._columns = [{row: 1} for row in rows.values()]
        for p, s in self._duties:
            self._columns.append({rows[t]: -1 for t in pools[p].schedules[s]} | {len(rows) + p: 1})
        for column in self._columns:
            self._program.add_column(0.0, column, list(column.values()), upper=1.0)

    def shares(self, node: Node, at_most: int | None = None) -> Iterator[dict[int, fmpq]]:
        """Shares to concede that may bound `node` by `at_most`, the cheapest to find first."""
        unit, (costs, scale) = max(map(abs, node.weights)) or 1, self._costs(node)
        scaled = [cost / (scale * unit) for cost in costs]
        self._use = []
        if not self._solve(node, scaled):
            return
        self._use = self._program.primal()[len(self._targets) :]
        excess = -1.0 if at_most is None else self._program.value - (at_most - node.gained) / unit
        if excess < _TOLERANCE:
            rows = zip(self._targets, scaled, self._program.dual(), strict=False)
            shares = {t: min(1.0, max(0.0, 1 - dual / w)) for t, w, dual in rows if w}
            for grid in _GRIDS:
                yield {t: fmpq(k, grid) for t, s in shares.items() if (k := round(s * grid))}
        if abs(excess) < _TOLERANCE:
            yield self._exact_shares(node, costs)

    def most_used(self, node: Node) -> Duty | None:
        """The schedule that carries most weight in the last solution."""
        unit = max(map(abs, node.weights)) or 1
        carried = {
            (p, s): use * (sum(abs(node.weights[t]) for t in node.menus[p][s]) / unit)
            for (p, s), use in zip(self._duties, self._use, strict=False)
            if use > _TOLERANCE and node.units[p] and s in node.menus[p]
        }
        return max(carried, key=carried.__getitem__, default=None)

    def _costs(self, node: Node) -> tuple[list[int], int]:
        """What each column earns, times a scale that makes it whole, and that scale."""
        sharers = node.sharers()
        scale, parts = math.lcm(*sharers.values()), [0] * len(node.weights)
        for target, count in sharers.items():
            parts[target] = node.weights[target] * scale // count
        part, menus = parts.__getitem__, node.menus
        charges = [sum(map(part, menus[p].get(s, ()))) if sharers else 0 for p, s in self._duties]
        return [max(node.weights[t], 0) * scale for t in self._targets] + charges, scale

    def _solve(self, node: Node, costs: list[float]) -> bool:
        model, first, count = self._program.model, len(self._targets), len(self._duties)
        allowed = [float(s in node.menus[p]) for p, s in self._duties]
        model.changeColsCost(len(costs), list(range(len(costs))), costs)
        model.changeColsBounds(count, list(range(first, len(costs))), [0.0] * count, allowed)
        obliged = node.obliged()
        for p, units in enumerate(node.units):
            model.changeRowBounds(first + p, 1.0 if p in obliged else -INFINITY, units)
        return self._program.solve(self._deadline)

    def _exact_shares(self, node: Node, costs: list[int]) -> dict[int, fmpq]:
        """At a tie no rounding will do, so solve for the duals of HiGHS's basis exactly."""
        columns, slacks = self._program.basis()
        program = LinearProgram([0] * (len(self._targets) + len(node.pools)))
        for j in columns:
            program.add_column(costs[j], self._columns[j])
        rows = zip(
            self._targets, costs, program.duals(Basis(range(len(columns)), slacks)), strict=False
        )
        shares = {target: 1 - dual / weight for target, weight, dual in rows if weight}
        return {target: min(share, fmpq(1)) for target, share in shares.items() if share > 0}
