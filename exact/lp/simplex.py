"""The revised primal simplex method in integers, from any starting basis.

Each row has a slack variable, which an equality holds at 0. A basis is one variable for each row;
all others are 0. One loop serves both phases:

1. Solve for the basic variables. If some break their bounds, the objective for this step is to
   reduce the sum of those violations. Otherwise it is the program's own.
2. Solve for the duals y of that objective, and find a variable whose reduced cost c − y·A shows
   that moving it helps. If there is none, y is the proof: of optimality, or, if violations are
   left, of infeasibility (Farkas's lemma).
3. Move that variable until a basic one meets its bound, and exchange the two. If none ever does,
   the program is unbounded.

The largest reduced cost enters (Dantzig's rule). After a long run of steps of length 0 the first
one does (Bland's rule), which cannot cycle.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz

from exact.deadline import Deadline
from exact.lp.basis import BasisMatrix, Scaled, Sparse, dense, independent

Rational = int | fmpq

_MOST_STALLED_STEPS = 30


class Basis(NamedTuple):
    """The basic columns, and the rows whose slack variables are basic."""

    columns: Sequence[int]
    slacks: Sequence[int]


class Optimal(NamedTuple):
    """Both solutions are feasible, and c·primal = value = dual·b."""

    value: fmpq
    primal: list[fmpq]
    dual: list[fmpq]


class Infeasible(NamedTuple):
    """Multipliers y of the rows with y·A ≥ 0 and y·b < 0. Only an equality's may be negative."""

    farkas: list[fmpq]


class Unbounded(NamedTuple):
    """The program is feasible, any multiple of `ray` can be added to a solution, and c·ray > 0."""

    ray: list[fmpq]


class Column(NamedTuple):
    """A column and its cost, both multiplied by `scale` to make them whole."""

    cost: int
    entries: Sparse
    scale: int = 1
    free: bool = False


class LinearProgram:
    """Maximise c·x subject to Ax ≤ `rhs` and x ≥ 0. The rows in `equalities` hold with =.

    Columns may be added, and the right-hand side changed, between solves.
    Each solve starts from the basis at which the last one ended.

    >>> program = LinearProgram([4, 6])
    >>> program.add_column(1, {0: 1, 1: 3}), program.add_column(1, {0: 2, 1: 1})
    (0, 1)
    >>> program.solve()
    Optimal(value=14/5, primal=[8/5, 6/5], dual=[2/5, 1/5])
    >>> program.set_rhs([4, -1])
    >>> program.solve()
    Infeasible(farkas=[0, 1/3])
    """

    def __init__(self, rhs: Sequence[Rational], equalities: Collection[int] = ()) -> None:
        self.rows = len(rhs)
        self.equalities = frozenset(equalities)
        self.set_rhs(rhs)
        # Variable i is the slack of row i, and variable rows + j is column j.
        self._variables = [Column(0, {i: 1}) for i in range(self.rows)]
        self._basic = list(range(self.rows))
        self._matrix: BasisMatrix | None = None

    @property
    def columns(self) -> list[Column]:
        return self._variables[self.rows :]

    @property
    def basis(self) -> Basis:
        """Where the last solve ended."""
        columns = [v - self.rows for v in self._basic if v >= self.rows]
        return Basis(columns, [v for v in self._basic if v < self.rows])

    def set_rhs(self, rhs: Sequence[Rational]) -> None:
        self.rhs = list(rhs)
        self._whole_rhs, self._rhs_scale = fmpq_mat(self.rows, 1, self.rhs).numer_denom()

    def add_column(
        self, cost: Rational, entries: Mapping[int, Rational], *, free: bool = False
    ) -> int:
        """Add a variable, and return its position. A `free` one may be negative."""
        (whole_cost, *whole), scale = whole_numbers([cost, *entries.values()])
        self._variables.append(
            Column(whole_cost, dict(zip(entries, whole, strict=True)), scale, free)
        )
        return len(self._variables) - self.rows - 1

    def start_from(self, basis: Basis) -> None:
        """Any lists will do: dependent variables are left out, and slacks fill the gaps."""
        wanted = [*(self.rows + j for j in basis.columns), *basis.slacks]
        chosen = independent([self._variables[v].entries for v in wanted], self.rows)
        if len(chosen) < self.rows:
            wanted += range(self.rows)
            chosen = independent([self._variables[v].entries for v in wanted], self.rows)
        self._basic, self._matrix = [wanted[k] for k in chosen], None

    def duals(self, basis: Basis) -> list[fmpq]:
        """Start from `basis`, and return its exact duals without asking if they are feasible."""
        self.start_from(basis)
        costs = [self._variables[v].cost for v in self._basic]
        return _fractions(*self._basis_matrix().solve_transposed(costs))

    def solve(
        self, basis: Basis | None = None, deadline: Deadline | None = None
    ) -> Optimal | Infeasible | Unbounded:
        """A suggested `basis` that is optimal needs no pivot. A wrong one costs only time."""
        if basis is not None:
            self.start_from(basis)
        matrix, basic, variables = self._basis_matrix(), self._basic, self._variables
        fixed, stalled = self.equalities, 0
        while True:
            if deadline:
                deadline.check()
            values, scale = matrix.solve(self._whole_rhs)
            violations = [
                -_sign(x) if x and (v in fixed or (x < 0 and not variables[v].free)) else 0
                for v, x in zip(basic, values, strict=True)
            ]
            feasible = not any(violations)
            costs = [variables[v].cost for v in basic] if feasible else violations
            duals = matrix.solve_transposed(costs)
            entering, sign = self._entering(duals, feasible, stalled > _MOST_STALLED_STEPS)
            if not sign and not feasible:
                return Infeasible(_fractions(*duals))
            if not sign:
                scale *= self._rhs_scale
                value = fmpq(sum(map(mul, costs, values)), scale)
                primal = self._by_column(zip(basic, values, strict=True), scale)
                return Optimal(value, primal, _fractions(*duals))
            falls, scale = matrix.solve(dense([variables[entering].entries], self.rows) * sign)
            leaving = self._leaving(values, falls)
            if leaving is None:
                moves = [(entering, -sign * scale), *zip(basic, falls, strict=True)]
                return Unbounded(self._by_column(moves, -scale))
            stalled = 0 if values[leaving] else stalled + 1
            basic[leaving] = entering
            matrix.replace(leaving, variables[entering].entries)

    def _basis_matrix(self) -> BasisMatrix:
        if self._matrix is None:
            self._matrix = BasisMatrix([self._variables[v].entries for v in self._basic])
        return self._matrix

    def _entering(self, duals: Scaled, feasible: bool, first: bool) -> tuple[int, int]:
        """Step 2: a variable, and the sign of the move that helps. The sign is 0 if none does."""
        dual, scale = duals[0].__getitem__, duals[1] if feasible else 0
        best, best_gain, skipped = 0, 0, self.equalities.union(self._basic)
        for v, (cost, entries, _, free) in enumerate(self._variables):
            if v not in skipped:
                gain = cost * scale - sum(map(mul, map(dual, entries), entries.values()))
                if (abs(gain) if free else gain) > abs(best_gain):
                    best, best_gain = v, gain
                    if first:
                        break
        return best, _sign(best_gain)

    def _leaving(self, values: list[fmpz], falls: list[fmpz]) -> int | None:
        """Step 3: the position of the basic variable that meets 0 first, from either side."""
        best, top, bottom = None, fmpz(1), fmpz(0)
        for k, (v, x, fall) in enumerate(zip(self._basic, values, falls, strict=True)):
            if not fall or self._variables[v].free:
                continue
            if (x >= 0) == (fall > 0) or (not x and v in self.equalities):
                later = abs(x) * bottom - top * abs(fall)
                if best is None or later < 0 or (not later and v < self._basic[best]):
                    best, top, bottom = k, abs(x), abs(fall)
        return best

    def _by_column(self, numerators: Iterable[tuple[int, fmpz]], denominator: fmpz) -> list[fmpq]:
        """From values of the scaled variables to a vector over the caller's columns."""
        vector = [fmpq()] * len(self._variables)
        for v, numerator in numerators:
            if v >= self.rows and numerator:
                vector[v] = fmpq(numerator * self._variables[v].scale, denominator)
        return vector[self.rows :]


def whole_numbers(values: Collection[Rational]) -> Scaled:
    """The numerators of `values` over their least common denominator, and that denominator."""
    if all(type(x) is int for x in values):
        return list(values), 1  # type: ignore[arg-type]
    numerators, denominator = fmpq_mat(1, len(values), list(values)).numer_denom()
    return list(map(int, numerators.entries())), int(denominator)


def _fractions(numerators: list[int], denominator: int) -> list[fmpq]:
    return [fmpq(numerator, denominator) for numerator in numerators]


def _sign(x: int | fmpz) -> int:
    return (x > 0) - (x < 0)
