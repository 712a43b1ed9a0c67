"""Exact pivoting: a walk in a straight line through P, from simplex to simplex.

The current point is a mix of deployments, less some surplus coverage: n + 1 columns in all. When
the walk would leave their simplex, the row of the inverse that turns negative is a half-space. If
some column lies beyond it, that column enters and the walk goes on; if none does, it is a facet.
This is the simplex method with the objective kept out of the basis, so the inverse holds only
minors of a 0/1 matrix, however long the payoffs are.
"""

import math
from collections.abc import Callable, Sequence
from operator import mul

from flint import fmpq, fmpz_mat, nmod_mat

from exact.solvers.ray import Limit
from exact.solvers.schedules.fleet import IDLE, Column

Basic = Column | int
"""A deployment, or the surplus of the target with this number."""

Pricing = Callable[[list[int], int], Column | Limit]
"""Given weights and a bound: a deployment that weighs more, or the proof that none does."""

_PRIME = 2**61 - 1


class Walk:
    """Points are in homogeneous integer coordinates: only their ratios matter."""

    def __init__(self, n: int, suggested: Sequence[Basic] = ()) -> None:
        """Starts in a simplex of as many of the `suggested` columns as are independent."""
        self._n = n
        self._basis: list[Basic] = [*range(n), IDLE]
        # The inverse of the basis is _inverse / _determinant, and the determinant is positive.
        self._inverse = [self._vector(basic) for basic in self._basis]
        self._determinant = 1
        if suggested:
            self._refactor([*suggested, *self._basis])
        self._position = [int(isinstance(basic, Column)) for basic in self._basis]

    @property
    def mix(self) -> list[tuple[Column, int]]:
        """Deployments and their odds. They cover at least the current point."""
        pairs = zip(self._basis, self._position, strict=True)
        return [(basic, odds) for basic, odds in pairs if isinstance(basic, Column) and odds]

    @property
    def last_facet(self) -> tuple[dict[int, int], int]:
        """Weights and bound of the hyperplane through all columns but the last."""
        *normal, bound = self._inverse[-1]
        return {i: -x for i, x in enumerate(normal) if x}, bound

    def jump_near(self, point: Sequence[fmpq]) -> None:
        """To `point` if the simplex holds it, and otherwise to a place in the simplex nearby."""
        self._position = [max(x, 0) for x in self._coordinates(point)]

    def move_to(self, point: Sequence[fmpq], price: Pricing) -> Limit | None:
        """Go to `point`, or as far as P allows and return the half-space that is in the way."""
        # Multiples of the determinant keep the divisions in `_pivot` exact.
        start = [x * self._determinant for x in _reduced(self._position)]
        end = self._coordinates(point)
        first_basis = list(self._basis)
        while (row := self._leaving_row(start, end, first_basis)) is not None:
            self._position = [
                start[row] * e - end[row] * s for s, e in zip(start, end, strict=True)
            ]
            divisor = math.gcd(*self._inverse[row])
            *normal, bound = (x // divisor for x in self._inverse[row])
            weights = [-x for x in normal]
            lightest = min(weights)
            entering = weights.index(lightest) if lightest < 0 else price(weights, bound)
            if isinstance(entering, Limit):
                return entering
            start, end = self._pivot(row, entering, start, end)
        self._position = end
        return None

    def _leaving_row(self, start: list[int], end: list[int], first: list[Basic]) -> int | None:
        """The coordinate that reaches 0 first. The lexicographic rule rules out cycling."""
        rows = [row for row, x in enumerate(end) if x < 0]
        if len(rows) > 1:
            rows = _least(rows, [start[row] for row in rows], start, end)
        for basic in first:
            if len(rows) < 2:
                break
            rows = _least(rows, [self._entry(row, basic) for row in rows], start, end)
        return rows[0] if rows else None

    def _pivot(
        self, row: int, entering: Basic, start: list[int], end: list[int]
    ) -> tuple[list[int], list[int]]:
        """Bareiss's update, in which every division is exact."""
        column = [self._entry(i, entering) for i in range(self._n + 1)]
        pivot, previous = -column[row], self._determinant
        leaving = self._inverse[row]
        for i, factor in enumerate(column):
            if i == row:
                self._inverse[i] = [-x for x in leaving]
            elif factor or pivot != previous:
                pairs = zip(self._inverse[i], leaving, strict=True)
                self._inverse[i] = [(pivot * x + factor * y) // previous for x, y in pairs]
        self._basis[row], self._determinant = entering, pivot

        def updated(old: list[int]) -> list[int]:
            pairs = zip(old, column, strict=True)
            new = [(pivot * x + factor * old[row]) // previous for x, factor in pairs]
            new[row] = -old[row]
            return new

        return updated(start), updated(end)

    def _entry(self, row: int, basic: Basic) -> int:
        entries = self._inverse[row]
        if isinstance(basic, Column):
            return sum(map(entries.__getitem__, basic.covered), entries[-1])
        return -entries[basic]

    def _coordinates(self, point: Sequence[fmpq]) -> list[int]:
        scale = math.lcm(*(int(x.q) for x in point))
        integers = [*(int(x.p) * (scale // int(x.q)) for x in point), scale]
        return [sum(map(mul, row, integers)) for row in self._inverse]

    def _vector(self, basic: Basic) -> list[int]:
        vector = [0] * (self._n + 1)
        if isinstance(basic, Column):
            for i in (*basic.covered, self._n):
                vector[i] = 1
        else:
            vector[basic] = -1
        return vector

    def _refactor(self, candidates: list[Basic]) -> None:
        """Columns that are independent modulo a prime are independent."""
        candidates = list(dict.fromkeys(candidates))
        vectors = [self._vector(basic) for basic in candidates]
        echelon, rank = nmod_mat(fmpz_mat(vectors).transpose(), _PRIME).rref()
        chosen: list[int] = []
        for j in range(len(candidates)):
            if len(chosen) < rank and int(echelon[len(chosen), j]):
                chosen.append(j)
        matrix = fmpz_mat([vectors[j] for j in chosen]).transpose()
        determinant = abs(matrix.det())
        numerators, denominator = matrix.inv().numer_denom()  # type: ignore[attr-defined]
        adjugate = numerators * (determinant // denominator)
        self._basis = [candidates[j] for j in chosen]
        self._inverse = [list(map(int, row)) for row in adjugate.tolist()]
        self._determinant = int(determinant)


def _least(rows: list[int], numerators: list[int], start: list[int], end: list[int]) -> list[int]:
    """The rows at which numerator / (start − end) is least."""
    least: list[int] = []
    top, bottom = 1, 0
    for row, numerator in zip(rows, numerators, strict=True):
        rate = start[row] - end[row]
        excess = numerator * bottom - top * rate
        if excess < 0:
            least, top, bottom = [row], numerator, rate
        elif not excess:
            least.append(row)
    return least


def _reduced(vector: list[int]) -> list[int]:
    divisor = math.gcd(*vector)
    return [x // divisor for x in vector]
