"""The exact master program for schedules that are closed under subsets.

Given a point, it minimises the shortfall t ≥ 0 such that a mix of deployments covers each target i
with probability at least pointᵢ − t·rᵢ. The point is in P exactly when the least t is 0. Otherwise
the duals are a half-space of P that it breaks. That holds for any positive rates r, but the closer
they are to the direction of the ray, the sooner Newton's method ends. So they are that direction,
rounded: the matrix stays short however long the payoffs are, and serves nearby rays as it is.
"""

import math
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from exact.deadline import Deadline
from exact.lp import Basis, LinearProgram, Optimal, whole_numbers
from exact.lp.highs import to_float
from exact.spaces.limits import Limit
from exact.spaces.ray_shooting import Ray
from exact.spaces.schedules import float_master
from exact.spaces.schedules.branch_and_bound import Pricing
from exact.spaces.schedules.deployments import Mix
from exact.spaces.schedules.pools import Column, Pool

_LARGEST_RATE = 2**12


class Master:
    """It has a row for each target in `rates`, and keeps its columns and its basis.

    Its first variable is t, and its last row makes the probabilities sum to 1.
    """

    def __init__(
        self,
        pools: Sequence[Pool],
        n: int,
        rates: Mapping[int, fmpq],
        columns: Sequence[Column],
        deadline: Deadline,
    ) -> None:
        self.rows = {target: row for row, target in enumerate(rates)}
        self.pricing = Pricing([pool.restricted(self.rows) for pool in pools], n, deadline)
        steepest = max(rates.values(), default=0) or 1
        self._rates = [
            1 + int((rate / steepest * _LARGEST_RATE).floor()) for rate in rates.values()
        ]
        self._solution: tuple[Mix, list[int]] = [], []
        self._restart(columns)
        self._floats = None
        if len(rates) > float_master.MOST_TARGETS_WITHOUT_FLOATS:
            self.pricing.relaxes = True
            self._floats = float_master.FloatMaster(self.pricing, list(rates), columns)

    def basic_columns(self) -> list[Column]:
        return [self._columns[j - 1] for j in self._program.basis.columns if j] or self._columns

    def latest(self) -> tuple[Sequence[tuple[Column, float | fmpq]], Sequence[float]]:
        """The latest primal and dual solutions, exact or not."""
        if self._floats and not self._solution[0]:
            return self._floats.mix, self._floats.weights
        return self._solution

    def suggested_limit(self, ray: Ray, cap: fmpq) -> Limit | None:
        """Take the basis that floats suggest, and prove the half-space that its exact duals give.

        Where exact pricing finds a column that they missed, the floats get another try.
        """
        self._solution, floats, missed = ([], []), self._floats, list[Column]()
        while floats and (suggested := floats.shoot(ray, cap, missed)):
            (columns, slacks), drawn_back = suggested
            self._restart(columns or self._columns)
            basis = Basis(range(0 if drawn_back else 1, len(columns) + 1), slacks)
            if not drawn_back:
                self._program.start_from(basis)
                break
            weights, bar = self._weights(self._program.duals(basis))
            best, limit = self.pricing.search([max(w, 0) for w in weights], self._columns)
            if limit.at_most <= bar or floats.knows(best):
                return limit
            missed = [best]
        return None

    def cover(self, point: Sequence[fmpq]) -> Mix | Limit:
        """A mix that covers at least `point`, or else a half-space that it breaks."""
        self._program.set_rhs([*(-point[target] for target in self.rows), 1])
        if len(self._columns) == 1 and not self._floats:
            # One solve on many columns takes far fewer pivots than one solve for each.
            needs = [to_float(max(x, fmpq())) for x in point]
            for column in self.pricing.local_search.spread(needs, len(self.rows)):
                self._add(column)
        while True:
            result = self._program.solve(deadline=self.pricing.deadline)
            assert isinstance(result, Optimal)  # a large t is feasible, and t ≥ 0
            mix = [(c, x) for c, x in zip(self._columns, result.primal[1:], strict=True) if x]
            weights, bar = self._weights(result.dual)
            self._solution = mix, weights
            if not result.value:
                return mix
            found = self.pricing.price(weights, bar, [column for column, _ in reversed(mix)])
            if isinstance(found, Limit):
                return found
            self._add(found)

    def _restart(self, columns: Iterable[Column]) -> None:
        self._program = LinearProgram([0] * (len(self.rows) + 1), equalities=[len(self.rows)])
        self._program.add_column(-1, {row: -rate for row, rate in enumerate(self._rates)})
        self._columns: list[Column] = []
        for column in columns:
            self._add(column)

    def _add(self, column: Column) -> None:
        entries = {self.rows[target]: -1 for target in column.covered}
        self._program.add_column(0, {**entries, len(self.rows): 1})
        self._columns.append(column)

    def _weights(self, duals: Sequence[fmpq]) -> tuple[list[int], int]:
        """Coprime whole weights for all targets, and what a basic column weighs under them."""
        numerators, _ = whole_numbers(duals)
        common, weights = math.gcd(*numerators) or 1, [0] * self.pricing.n
        for target, weight in zip(self.rows, numerators, strict=False):
            weights[target] = weight // common
        return weights, numerators[-1] // common
