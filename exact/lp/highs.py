"""The same programs in floating point, on HiGHS. What comes from here is only ever a suggestion.

HiGHS starts a task scheduler in each thread that runs a model, and from then on refuses, in that
thread, any model that asks for another number of threads. Our callers run models of their own, so
we neither start nor reset a scheduler in their thread: each `FloatProgram` runs in a thread of its
own, which ends when the program is dropped. Nothing else may call `Highs.run`.
"""

import math
import os
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from exact.deadline import Deadline
from exact.lp.simplex import Basis, Rational

INFINITY = math.inf


class FloatProgram:
    """Maximise c·x subject to Ax ≤ `rhs`, with = in the rows `equalities`. Solves are warm.

    `model` is there for changes of bounds, costs and options.
    """

    def __init__(self, rhs: Sequence[float], equalities: Collection[int] = ()) -> None:
        import highspy

        self._optimal = highspy.HighsModelStatus.kOptimal
        self._basic = highspy.HighsBasisStatus.kBasic
        self.model = highspy.Highs()  # type: ignore[no-untyped-call]
        self.model.setOptionValue("output_flag", False)
        self.model.setOptionValue("presolve", "off")
        self.model.setOptionValue("threads", 1)
        self.model.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for row, bound in enumerate(rhs):
            self.model.addRow(bound if row in equalities else -INFINITY, bound, 0, [], [])
        self._threads: dict[int, ThreadPoolExecutor] = {}

    def minimise(self) -> None:
        """Turn the sense round, which the option `objective_bound` needs."""
        import highspy

        self.model.changeObjectiveSense(highspy.ObjSense.kMinimize)

    def save_basis(self) -> tuple[Any, int, int]:
        """HiGHS's own record of its basis, which is far cheaper than `basis`, and its size."""
        return self.model.getBasis(), self.model.getNumRow(), self.model.getNumCol()

    def restore_basis(self, saved: tuple[Any, int, int]) -> None:
        """Rows that were added since are slack, and columns are at their lower bounds."""
        basis, rows, columns = saved
        if rows < self.model.getNumRow():
            basis.row_status = basis.row_status[:rows] + [self._basic] * (
                self.model.getNumRow() - rows
            )
        if added := self.model.getNumCol() - columns:
            basis.col_status = basis.col_status[:columns] + [type(self._basic).kLower] * added
        self.model.setBasis(basis)

    def add_column(
        self,
        cost: float,
        rows: Iterable[int],
        entries: Sequence[float],
        lower: float = 0.0,
        upper: float = INFINITY,
    ) -> None:
        self.model.addCol(cost, lower, upper, len(entries), list(rows), list(entries))

    def solve(self, deadline: Deadline | None = None) -> bool:
        """Whether HiGHS believes that it has found an optimum."""
        seconds = deadline.remaining if deadline else INFINITY
        # HiGHS's clock adds up all the runs of a model.
        self.model.setOptionValue("time_limit", self.model.getRunTime() + seconds)
        # A thread does not survive a fork, so each process starts its own.
        if (process := os.getpid()) not in self._threads:
            self._threads[process] = ThreadPoolExecutor(1, "highs")
        self._threads[process].submit(self.model.run).result()
        if deadline:
            deadline.check()
        return bool(self.model.getModelStatus() == self._optimal)

    @property
    def value(self) -> float:
        return float(self.model.getObjectiveValue())

    def primal(self) -> list[float]:
        return self.model.getSolution().col_value

    def dual(self) -> list[float]:
        return self.model.getSolution().row_dual

    def basis(self) -> Basis:
        """Where the last solve ended, optimal or not. It is empty if HiGHS gave up at once."""
        basis, basic = self.model.getBasis(), self._basic
        return Basis(
            [j for j, status in enumerate(basis.col_status) if status == basic],
            [i for i, status in enumerate(basis.row_status) if status == basic],
        )


def to_float(value: Rational, divisor: int = 1) -> float:
    """The double nearest to value / divisor, which is infinite beyond their range."""
    try:
        return int(value.numerator) / (int(value.denominator) * divisor)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
