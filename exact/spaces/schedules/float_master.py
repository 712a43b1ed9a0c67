"""Column generation in floating point, on HiGHS. It suggests a basis to the exact master program.

There is a row for each target, and one that makes the probabilities sum to 1. Pricing is by local
search alone: the exact program finds what that misses. Every number is a coverage, so payoffs
beyond the range of doubles do no harm.
"""

from collections.abc import Iterable, Sequence
from itertools import islice

from flint import fmpq

from exact.lp.highs import INFINITY, FloatProgram, to_float
from exact.spaces.ray_shooting import Ray
from exact.spaces.schedules.branch_and_bound import Pricing
from exact.spaces.schedules.marginals import starting_columns
from exact.spaces.schedules.pools import Column

MOST_TARGETS_WITHOUT_FLOATS = 30  # up to here exact pivots alone are faster than loading HiGHS

_TOLERANCE = 1e-9
_LARGEST = 1e6
_PENALTY = 1e4
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_COLUMNS_A_ROUND = 3  # the fastest of 1 to 14 on the benchmark's games

Suggestion = tuple[list[Column], list[int]]
"""The basic columns, and the rows whose slack variables are basic."""


class FloatMaster:
    """`mix` and `weights` are the latest primal and dual solutions."""

    def __init__(self, pricing: Pricing, targets: Sequence[int], columns: Iterable[Column]) -> None:
        self._pricing, self._rows = pricing, {target: row for row, target in enumerate(targets)}
        self._whole, n = any(pool.whole for pool in pricing.pools), len(targets)
        self._program = FloatProgram([0.0] * n + [1.0], [n])
        self._program.model.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        # Artificial variables keep the program feasible until it has enough columns.
        if self._whole:
            for row in range(2 * n):
                self._program.add_column(-1.0, [row % n], [1.0 if row < n else -1.0])
        else:
            self._program.add_column(-1.0, [], [])  # how far the ray is drawn back
            self._program.add_column(-_PENALTY, range(n), [-1.0] * n)
        self._first = self._program.model.getNumCol()
        self._columns: list[Column] = []
        self._known: set[frozenset[int]] = set()
        self.add(columns)
        self.mix: list[tuple[Column, float]] = []
        self.weights = [0.0] * pricing.n

    def shoot(self, ray: Ray, cap: fmpq, fresh: list[Column]) -> tuple[Suggestion, bool] | None:
        """Minimise how far the ray is drawn back from `cap`, and say whether it is at all."""
        point, length = ray.at(cap), cap - ray.start
        needs = {t: (_clipped(point[t]), _clipped(ray.direction[t] * length)) for t in self._rows}
        for row, (_, rate) in enumerate(needs.values()):
            self._program.model.changeCoeff(row, 0, -rate)
        if not self.mix:
            fresh = starting_columns(self._pricing.pools, needs, self._pricing.deadline)
        elif not fresh:
            # A nearby ray leaves the last basis almost dual feasible. New columns do not.
            self._program.model.setOptionValue("simplex_strategy", _DUAL_SIMPLEX)
        self.add(fresh)
        basis = self.solve(point)
        return basis and (basis, 0 in self._program.basis().columns)

    def solve(self, point: Sequence[fmpq]) -> Suggestion | None:
        """Cover `point`: exactly with whole schedules, and else at least. None if HiGHS fails."""
        program, n = self._program, len(self._rows)
        for target, row in self._rows.items():
            bound = -_clipped(point[target])
            program.model.changeRowBounds(row, bound if self._whole else -INFINITY, bound)
        while program.solve(self._pricing.deadline):
            program.model.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
            *duals, bar = program.dual()
            for target, dual in zip(self._rows, duals, strict=True):
                self.weights[target] = dual if self._whole else max(dual, 0.0)
            used = zip(self._columns, program.primal()[self._first :], strict=True)
            self.mix = [(column, x) for column, x in used if x > 0]
            # A column in use weighs just `bar`, so any step up from one will do.
            starts = (column for column, _ in reversed(self.mix))
            bar += _TOLERANCE * max(map(abs, self.weights))
            found = self._pricing.local_search.heavier(self.weights, bar, starts)
            fresh = (column for column in found if not self.knows(column))
            if not self.falls_short or not self.add(islice(fresh, _COLUMNS_A_ROUND)):
                columns, slacks = program.basis()
                basic = [self._columns[j - self._first] for j in columns if j >= self._first]
                return basic, [row for row in slacks if row < n]
        return None

    @property
    def falls_short(self) -> bool:
        """Whether the latest mix seems to miss its point."""
        return self._program.value < -_TOLERANCE

    def knows(self, column: Column) -> bool:
        return column.covered in self._known

    def add(self, columns: Iterable[Column]) -> int:
        before = len(self._columns)
        for column in columns:
            rows = [self._rows[target] for target in column.covered]
            self._program.add_column(0.0, [*rows, len(self._rows)], [-1.0] * len(rows) + [1.0])
            self._columns.append(column)
            self._known.add(column.covered)
        return len(self._columns) - before


def _clipped(value: fmpq) -> float:
    return max(-_LARGEST, min(to_float(value), _LARGEST))
