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

from exact.spaces.ray_shooting import Limit
from exact.spaces.schedules.fleet import IDLE, Column

Basic = Column | int
"""A deployment, or the surplus of the target with this number."""

Pricing = Callable[[list[int], int], Column | Limit]
"""Given weights and a bound: a deployment that weighs more, or the proof that none does."""

_PRIME = 2**61 - 1


class Walk:
    """Points are columns of homogeneous coordinates in the basis: only their ratios matter."""

    def __init__(self, n: int, suggested: Sequence[Basic] = ()) -> None:
        """Starts in a simplex of as many of the `suggested` columns as are independent."""
        self._n = n
        self._basis: list[Basic] = [*range(n), IDLE]
        if suggested:
            self._basis = self._independent([*suggested, *self._basis])
        matrix = self._matrix(self._basis)
        # The inverse of the basis is _inverse / _determinant, and the determinant is positive.
        self._determinant = abs(matrix.det())
        numerators, denominator = matrix.inv().numer_denom()  # type: ignore[attr-defined]
        self._inverse: fmpz_mat = numerators * (self._determinant // denominator)
        # The walk runs from _start to _end. It stands where coordinate _row is 0, or at the end.
        self._start = self._end = _column([int(isinstance(b, Column)) for b in self._basis])
        self._row: int | None = None

    @property
    def columns(self) -> list[Column]:
        return [basic for basic in self._basis if isinstance(basic, Column)]

    def mix(self) -> list[tuple[Column, int]]:
        """Deployments and their odds. They cover at least the current point."""
        pairs = zip(self._basis, self._position(), strict=True)
        return [(basic, int(odds)) for basic, odds in pairs if isinstance(basic, Column) and odds]

    def facet(self, row: int) -> tuple[list[int], int]:
        """Weights and bound of the hyperplane through all columns but this one."""
        *normal, bound = (int(self._inverse[row, j]) for j in range(self._n + 1))
        common = math.gcd(*normal, bound)
        return [-x // common for x in normal], bound // common

    def jump_near(self, point: Sequence[fmpq]) -> None:
        """To `point` if the simplex holds it, and otherwise to a place in the simplex nearby."""
        self._end = _column([max(x, fmpz()) for x in self._coordinates(point).entries()])
        self._row = None

    def move_to(self, point: Sequence[fmpq], price: Pricing) -> Limit | None:
        """Go to `point`, or as far as P allows and return the half-space that is in the way."""
        position = self._position()
        # Multiples of the determinant keep the divisions in `_pivot` exact.
        self._start = _column(position) / reduce(fmpz.gcd, position) * self._determinant
        self._end = self._coordinates(point)
        first_basis = list(self._basis)
        while True:
            row = self._row = self._leaving_row(first_basis)
            if row is None:
                return None
            weights, bound = self.facet(row)
            lightest = min(weights)
            entering = weights.index(lightest) if lightest < 0 else price(weights, bound)
            if isinstance(entering, Limit):
                return entering
            self._pivot(row, entering)

    def _position(self) -> list[fmpz]:
        start, end, row = self._start, self._end, self._row
        return (end if row is None else end * start[row, 0] - start * end[row, 0]).entries()

    def _leaving_row(self, first_basis: list[Basic]) -> int | None:
        """The coordinate that reaches 0 first. The lexicographic rule rules out cycling."""
        rows = [row for row, x in enumerate(self._end.entries()) if x < 0]
        rates = self._start - self._end
        if len(rows) > 1:
            rows = _least(rows, self._start, rates)
        for basic in first_basis:
            if len(rows) < 2:
                break
            rows = _least(rows, self._inverse * self._matrix([basic]), rates)
        return rows[0] if rows else None

    def _pivot(self, row: int, entering: Basic) -> None:
        """Bareiss's update, in which every division is exact."""
        factors = self._inverse * self._matrix([entering])
        pivot, previous = -factors[row, 0], self._determinant
        factors[row, 0] = -previous - pivot  # so that the row itself only changes sign

        def updated(old: fmpz_mat) -> fmpz_mat:
            leaving = fmpz_mat([[old[row, j] for j in range(old.ncols())]])
            return (old * pivot + factors * leaving) / previous

        self._inverse, self._start, self._end = map(
            updated, (self._inverse, self._start, self._end)
        )
        self._basis[row], self._determinant = entering, pivot

    def _coordinates(self, point: Sequence[fmpq]) -> fmpz_mat:
        integers, _ = fmpq_mat(self._n + 1, 1, [*point, 1]).numer_denom()
        return self._inverse * integers

    def _matrix(self, columns: Sequence[Basic]) -> fmpz_mat:
        matrix = fmpz_mat(self._n + 1, len(columns))
        for j, basic in enumerate(columns):
            if isinstance(basic, Column):
                for i in (*basic.covered, self._n):
                    matrix[i, j] = 1
            else:
                matrix[basic, j] = -1
        return matrix

    def _independent(self, candidates: list[Basic]) -> list[Basic]:
        """The first columns that make a basis. Independence modulo a prime is enough."""
        candidates = list(dict.fromkeys(candidates))
        echelon, rank = nmod_mat(self._matrix(candidates), _PRIME).rref()
        chosen: list[Basic] = []
        for j, candidate in enumerate(candidates):
            if len(chosen) < rank and int(echelon[len(chosen), j]):
                chosen.append(candidate)
        return chosen


def _column(entries: Sequence[int | fmpz]) -> fmpz_mat:
    return fmpz_mat(len(entries), 1, entries)


def _least(rows: list[int], heights: fmpz_mat, rates: fmpz_mat) -> list[int]:
    """The rows at which height / rate is least. Their rates are positive."""
    least: list[int] = []
    top, bottom = fmpz(1), fmpz(0)
    for row in rows:
        height, rate = heights[row, 0], rates[row, 0]
        excess = height * bottom - top * rate
        if excess < 0:
            least, top, bottom = [row], height, rate
        elif not excess:
            least.append(row)
    return least
