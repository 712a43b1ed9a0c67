"""Exact solves with a square integer matrix B, one of whose columns is replaced at each pivot.

To confirm a basis takes two solves, and FLINT does those directly (Dixon's p-adic lifting) far
faster than it inverts. For a long run of pivots the inverse is cheaper. It is held as an integer
matrix over det B, and updated by the rule of Edmonds and Bareiss, in which every division is exact
and no entry outgrows a minor of the program's matrix.
"""

from collections.abc import Mapping, Sequence

from flint import fmpz, fmpz_mat, nmod_mat

Sparse = Mapping[int, int]
"""A column: its entries by row."""

Scaled = tuple[list[int], int]
"""A rational vector: its numerators, over one positive denominator."""

_PRIME = 2**61 - 1
_ROWS_PER_DIRECT_SOLVE = 4  # inverting m rows costs about as much as m / 4 solves
_MOST_ROWS_TO_INVERT = 300  # FLINT cannot be interrupted, and beyond this it takes seconds
_FEWEST_BITS_TO_SPLIT = 1_000
_MOST_WORK_IN_ONE_CALL = 4 * 10**8  # in bits times rows², which is about a tenth of a second


def dense(columns: Sequence[Sparse], rows: int) -> fmpz_mat:
    matrix = fmpz_mat(rows, len(columns))
    for j, column in enumerate(columns):
        for i, entry in column.items():
            matrix[i, j] = entry
    return matrix


def independent(columns: Sequence[Sparse], rows: int) -> list[int]:
    """The positions of the earliest independent columns. Independence modulo a prime implies it."""
    echelon, rank = nmod_mat(dense(columns, rows), _PRIME).rref()
    chosen: list[int] = []
    for j in range(len(columns)):
        if len(chosen) < rank and int(echelon[len(chosen), j]):
            chosen.append(j)
    return chosen


class BasisMatrix:
    """Solves raise `ZeroDivisionError` if the columns are dependent."""

    def __init__(self, columns: Sequence[Sparse]) -> None:
        self._size = len(columns)
        self._matrix = dense(columns, self._size)
        self._direct_solves = 0
        self._last_transposed: tuple[list[int], Scaled] | None = None
        # Once it is known, B⁻¹ is _inverse / _determinant, and _determinant is positive.
        self._inverse: fmpz_mat | None = None
        self._determinant = fmpz(1)
        if all(column == {i: 1} for i, column in enumerate(columns)):
            self._inverse = self._matrix

    def solve(self, column: fmpz_mat) -> tuple[list[fmpz], fmpz]:
        """B⁻¹ · column. It stays in FLINT's integers, since long ones are slow to convert."""
        if self._inverse is None:
            return self._solve_directly(self._matrix, column)
        return (self._inverse * column).entries(), self._determinant

    def solve_transposed(self, row: list[int]) -> Scaled:
        """row · B⁻¹. The last result is kept, since a new right-hand side leaves it as it is."""
        if self._last_transposed is None or self._last_transposed[0] != row:
            left = fmpz_mat(1, self._size, row)
            if self._inverse is None:
                entries, scale = self._solve_directly(self._matrix.transpose(), left.transpose())
            else:
                entries, scale = (left * self._inverse).entries(), self._determinant
            self._last_transposed = row, (list(map(int, entries)), int(scale))
        return self._last_transposed[1]

    def replace(self, position: int, column: Sparse) -> None:
        size, inverse, previous = self._size, self._inverse, self._determinant
        self._last_transposed = None
        if inverse is None:
            for i in range(size):
                self._matrix[i, position] = column.get(i, 0)
            if size <= min(_MOST_ROWS_TO_INVERT, self._direct_solves * _ROWS_PER_DIRECT_SOLVE):
                self._determinant = abs(self._matrix.det())
                numerators, denominator = self._matrix.inv().numer_denom()  # type: ignore[attr-defined]
                self._inverse = numerators * (self._determinant // denominator)
            return
        factors = inverse * dense([column], size)
        pivot = factors[position, 0]
        factors[position, 0] = pivot - previous  # so that the pivot row itself stays as it is
        pivot_row = fmpz_mat(1, size, [inverse[position, j] for j in range(size)])
        divisor = previous if pivot > 0 else -previous
        self._inverse = (inverse * pivot - factors * pivot_row) / divisor
        self._determinant = abs(pivot)

    def _solve_directly(self, matrix: fmpz_mat, right: fmpz_mat) -> tuple[list[fmpz], fmpz]:
        self._direct_solves += 1
        return _solve_in_pieces(matrix, right.entries())


def _solve_in_pieces(matrix: fmpz_mat, right: list[fmpz]) -> tuple[list[fmpz], fmpz]:
    """FLINT cannot be interrupted, so long numbers are split into their high and low digits."""
    size, bits = len(right), max(x.bit_length() for x in right)
    if bits < _FEWEST_BITS_TO_SPLIT or bits * size**2 < _MOST_WORK_IN_ONE_CALL:
        numerators, denominator = matrix.solve(fmpz_mat(size, 1, right)).numer_denom()  # type: ignore[attr-defined]
        return numerators.entries(), denominator
    unit = fmpz(2) ** (bits // 2)
    high, p = _solve_in_pieces(matrix, [x // unit for x in right])
    low, q = _solve_in_pieces(matrix, [x % unit for x in right])
    common = p.lcm(q)
    a, b = common // p * unit, common // q
    return [a * x + b * y for x, y in zip(high, low, strict=True)], common
