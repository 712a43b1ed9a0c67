"""Exact pivoting: a walk in a straight line through P, from simplex to simplex.

The current point is a mix of deployments, less some surplus coverage: n + 1 columns in all. When
the walk would leave their simplex, the row of the inverse that turns negative is a half-space. If
some column lies beyond it, that column enters and the walk goes on; if none does, it is a facet.
This is the simplex method with the objective kept out of the basis, so the inverse holds only
minors of a 0/1 matrix, however long the payoffs are.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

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
        # The walk runs from _start to _end, in the basis. It stands where coordinate _row is 0,
        # or at the end. These numbers are as long as the payoffs, so FLINT holds them.
        self._end = [fmpz(int(isinstance(basic, Column))) for basic in self._basis]
        self._start = self._end
        self._row: int | None = None

    @property
    def columns(self) -> list[Column]:
        return [basic for basic in self._basis if isinstance(basic, Column)]

    def mix(self) -> list[tuple[Column, int]]:
        """Deployments and their odds. They cover at least the current point."""
        pairs = zip(self._basis, self._position(), strict=True)
        return [(basic, int(odds)) for basic, odds in pairs if isinstance(basic, Column) and odds]

    @property
    def last_facet(self) -> tuple[dict[int, int], int]:
        """Weights and bound of the hyperplane through all columns but the last."""
        *normal, bound = self._inverse[-1]
        return {i: -x for i, x in enumerate(normal) if x}, bound

    def jump_near(self, point: Sequence[fmpq]) -> None:
        """To `point` if the simplex holds it, and otherwise to a place in the simplex nearby."""
        self._end, self._row = [max(x, fmpz()) for x in self._coordinates(point)], None

    def move_to(self, point: Sequence[fmpq], price: Pricing) -> Limit | None:
        """Go to `point`, or as far as P allows and return the half-space that is in the way."""
        position = self._position()
        divisor = reduce(fmpz.gcd, position)
        # Multiples of the determinant keep the divisions in `_pivot` exact.
        self._start = [x // divisor * self._determinant for x in position]
        self._end = self._coordinates(point)
        first_basis = list(self._basis)
        while True:
            row = self._row = self._leaving_row(first_basis)
            if row is None:
                return None
            common = math.gcd(*self._inverse[row])
            *normal, bound = (x // common for x in self._inverse[row])
            weights = [-x for x in normal]
            lightest = min(weights)
            entering = weights.index(lightest) if lightest < 0 else price(weights, bound)
            if isinstance(entering, Limit):
                return entering
            self._pivot(row, entering)

    def _position(self) -> list[fmpz]:
        start, end, row = self._start, self._end, self._row
        if row is None:
            return end
        return [start[row] * e - end[row] * s for s, e in zip(start, end, strict=True)]

    def _leaving_row(self, first_basis: list[Basic]) -> int | None:
        """The coordinate that reaches 0 first. The lexicographic rule rules out cycling."""
        rows = [row for row, x in enumerate(self._end) if x < 0]
        if len(rows) > 1:
            rows = self._least(rows, [self._start[row] for row in rows])
        for basic in first_basis:
            if len(rows) < 2:
                break
            rows = self._least(rows, [self._entry(row, basic) for row in rows])
        return rows[0] if rows else None

    def _least(self, rows: list[int], heights: Sequence[int | fmpz]) -> list[int]:
        """The rows at which height / rate of fall is least."""
        least: list[int] = []
        top: int | fmpz = 1
        bottom = fmpz()
        for row, height in zip(rows, heights, strict=True):
            rate = self._start[row] - self._end[row]
            excess = bottom * height - rate * top
            if excess < 0:
                least, top, bottom = [row], height, rate
            elif not excess:
                least.append(row)
        return least

    def _pivot(self, row: int, entering: Basic) -> None:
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

        def updated(old: list[fmpz]) -> list[fmpz]:
            new = [(x * pivot + old[row] * f) // previous for x, f in zip(old, column, strict=True)]
            new[row] = -old[row]
            return new

        self._start, self._end = updated(self._start), updated(self._end)

    def _entry(self, row: int, basic: Basic) -> int:
        entries = self._inverse[row]
        if isinstance(basic, Column):
            return sum(map(entries.__getitem__, basic.covered), entries[-1])
        return -entries[basic]

    def _coordinates(self, point: Sequence[fmpq]) -> list[fmpz]:
        integers, _ = fmpq_mat(self._n + 1, 1, [*point, 1]).numer_denom()
        coordinates: list[fmpz] = (fmpz_mat(self._inverse) * integers).entries()
        return coordinates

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
