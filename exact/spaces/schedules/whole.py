"""The coverages when some units must run whole schedules, so that none can be given up.

The master program asks for probabilities of the known deployments that sum to 1 and give exactly
the point. If there are none, Farkas's lemma gives weights, of either sign, under which the point
is heavier than every known deployment. Pricing then finds a new deployment, or proves that the
point is heavier than them all.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from flint import fmpq

from exact.deadline import Deadline
from exact.lp import Basis, Infeasible, LinearProgram, Optimal, whole_numbers
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.spaces.limits import Limit
from exact.spaces.schedules import float_master
from exact.spaces.schedules.branch_and_bound import Pricing
from exact.spaces.schedules.deployments import to_strategy
from exact.spaces.schedules.pools import Column, pools_of
from exact.spaces.space import Maximum, StrategySpace

_GRID = 2**30


class WholeScheduleSpace(StrategySpace):
    def __init__(self, side: DefenderSide, deadline: Deadline) -> None:
        n = len(side.names)
        super().__init__(n, deadline)
        self._side, self._pricing = side, Pricing(pools_of(side), n, deadline)
        self._program = LinearProgram([0] * n + [1], equalities=range(n + 1))
        self._columns: dict[Column, int] = {}
        self._add(self._pricing.local_search.improve([0] * n))

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        return self._pricing.maximise(weights)

    def suggest(
        self, weights: Sequence[float], bar: float, starts: Iterable[frozenset[int]] = ()
    ) -> Iterator[frozenset[int]]:
        return self._pricing.suggest(weights, bar, starts)

    def play(
        self, point: Sequence[fmpq], mix: Mapping[frozenset[int], fmpq]
    ) -> Sequence[Deployment]:
        columns = [(self._pricing.handed_out[vertex], share) for vertex, share in mix.items()]
        return to_strategy(self._side, self._pricing.pools, columns)

    def decompose(self, point: Sequence[fmpq]) -> Sequence[Deployment] | Limit:
        if broken := self._outside_unit_cube(point):
            return broken
        program = self._program
        program.set_rhs([*point, 1])
        large = self.dimension > float_master.MOST_TARGETS_WITHOUT_FLOATS
        if large and (broken := self._try_floats(point)):
            return broken
        while isinstance(result := program.solve(deadline=self.deadline), Infeasible):
            (*negated, bar), _ = whole_numbers(result.farkas)
            found = self._pricing.price([-y for y in negated], bar, list(self._columns)[::-1])
            if isinstance(found, Limit):
                return found
            self._add(found)
        assert isinstance(result, Optimal)  # the objective is 0
        mix = [(column, x) for column, x in zip(self._columns, result.primal, strict=True) if x]
        return to_strategy(self._side, self._pricing.pools, mix)

    def _try_floats(self, point: Sequence[fmpq]) -> Limit | None:
        """Refuse `point` by their rounded weights if possible, or else start from their basis."""
        floats = self._floats
        while suggested := floats.solve(point):
            columns, slacks = suggested
            if floats.falls_short:
                weights = [round(weight * _GRID) for weight in floats.weights]
                best, limit = self._pricing.search(weights, [*columns, *self._columns])
                if limit.slack(point) < 0:
                    return limit
                if not floats.knows(best):
                    floats.add([best])
                    continue
            self._program.start_from(Basis(list(map(self._add, columns)), slacks))
            break
        return None

    @cached_property
    def _floats(self) -> float_master.FloatMaster:
        self._pricing.relaxes = True
        return float_master.FloatMaster(self._pricing, range(self.dimension), self._columns)

    def _add(self, column: Column) -> int:
        if column not in self._columns:
            entries = dict.fromkeys([*column.covered, self.dimension], 1)
            self._columns[column] = self._program.add_column(0, entries)
        return self._columns[column]
