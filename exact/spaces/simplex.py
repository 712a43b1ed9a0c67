"""The mixed strategies of a game in normal form: a probability for each row."""

from collections.abc import Mapping, Sequence

from flint import fmpq

from exact.deadline import Deadline
from exact.model.strategy import Deployment
from exact.rational import from_fmpq
from exact.spaces.limits import Limit
from exact.spaces.space import Maximum, StrategySpace


class Simplex(StrategySpace):
    """A pure strategy is played as a `Deployment` that covers its row."""

    def __init__(self, rows: Sequence[str], deadline: Deadline) -> None:
        super().__init__(len(rows), deadline)
        self._rows = rows

    def maximise(self, weights: Mapping[int, int]) -> Maximum:
        row = max(range(self.dimension), key=lambda i: weights.get(i, 0))
        value, support = weights.get(row, 0), {i: w for i, w in weights.items() if w}
        return Maximum(value, frozenset([row]), Limit.evident(support, value))

    def decompose(self, point: Sequence[fmpq]) -> Sequence[Deployment] | Limit:
        if (total := sum(point, fmpq())) != 1:
            weights = dict.fromkeys(range(self.dimension), 1 if total > 1 else -1)
            return self.maximise(weights).limit
        return self._outside_unit_cube(point) or tuple(
            Deployment(from_fmpq(x), (row,), {})
            for row, x in zip(self._rows, point, strict=True)
            if x
        )
