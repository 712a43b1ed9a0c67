"""Every answer is checked by its own proof, and held against cddlib's exact LP."""

import random
from collections import Counter
from fractions import Fraction
from operator import mul

import pytest
from flint import fmpq

from exact.deadline import Deadline, OutOfTimeError
from exact.lp import Basis, Infeasible, LinearProgram, Optimal, Unbounded, basis, highs, simplex


class Case:
    """Few distinct numbers and many zeros, so that most programs are degenerate."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        tiny, huge = fmpq(1, 10**30), fmpq(10**400)
        odd = rng.choice([[], [], [fmpq(1, 3), fmpq(-5, 7)], [1 + tiny, -tiny], [huge]])
        self.numbers = [0, 0, 0, 1, 1, 1, 2, -1, *odd]
        self.rhs = self.draw(rng.randint(1, 6))
        self.equalities = {i for i in range(len(self.rhs)) if rng.random() < 0.2}
        self.program = LinearProgram(self.rhs, self.equalities)
        self.costs, self.columns, self.free = [], [], set()
        for _ in range(rng.randint(1, 6)):
            self.add_column()

    def draw(self, count):
        return self.rng.choices(self.numbers, k=count)

    def add_column(self):
        (cost, *column), free = self.draw(len(self.rhs) + 1), self.rng.random() < 0.15
        j = self.program.add_column(cost, {i: x for i, x in enumerate(column) if x}, free=free)
        self.costs.append(cost)
        self.columns.append(column)
        self.free |= {j} if free else set()

    def change(self):
        if self.rng.randrange(2):
            self.add_column()
        else:
            self.rhs = self.draw(len(self.rhs))
            self.program.set_rhs(self.rhs)

    def any_basis(self):
        sizes = len(self.costs), len(self.rhs)
        return Basis(*(self.rng.choices(range(n), k=self.rng.randint(0, n)) for n in sizes))

    def is_primal(self, x, rhs):
        slacks = [
            b - dot(row, x) for b, row in zip(rhs, zip(*self.columns, strict=True), strict=True)
        ]
        return all(
            s == 0 if i in self.equalities else s >= 0 for i, s in enumerate(slacks)
        ) and all(value >= 0 or j in self.free for j, value in enumerate(x))

    def is_dual(self, y, costs):
        slacks = [dot(column, y) - cost for column, cost in zip(self.columns, costs, strict=True)]
        return all(value >= 0 or i in self.equalities for i, value in enumerate(y)) and all(
            s == 0 if j in self.free else s >= 0 for j, s in enumerate(slacks)
        )

    def proves(self, result):
        match result:
            case Optimal(value, x, y):
                return (
                    self.is_primal(x, self.rhs)
                    and self.is_dual(y, self.costs)
                    and dot(self.costs, x) == value == dot(self.rhs, y)
                )
            case Infeasible(y):
                return self.is_dual(y, [0] * len(self.costs)) and dot(self.rhs, y) < 0
            case Unbounded(ray):
                return self.is_primal(ray, [0] * len(self.rhs)) and dot(self.costs, ray) > 0

    def by_cddlib(self, cdd, costs):
        """The optimal value, or None. Its rows read b − a·x ≥ 0."""
        n, rows = len(costs), []
        for i, row in enumerate(zip(self.rhs, *self.columns, strict=True)):
            rows.append([row[0], *(-a for a in row[1:])])
            rows += [[-a for a in rows[-1]]] * (i in self.equalities)
        rows += [[0, *(int(k == j) for k in range(n))] for j in range(n) if j not in self.free]
        exact_rows = [[Fraction(str(a)) for a in row] for row in rows]
        matrix = cdd.Matrix(exact_rows, number_type="fraction")
        matrix.obj_type = cdd.LPObjType.MAX
        matrix.obj_func = [Fraction(str(a)) for a in (0, *costs)]
        program = cdd.LinProg(matrix)
        program.solve()
        return fmpq(str(program.obj_value)) if program.status == cdd.LPStatusType.OPTIMAL else None


def dot(a, b):
    return sum(map(mul, a, b), fmpq())


def suggest_basis(program):
    """Where HiGHS ends on a rounded copy of `program`."""
    rounded = highs.FloatProgram(list(map(highs.to_float, program.rhs)), program.equalities)
    for cost, entries, scale, free in program.columns:
        floats = [highs.to_float(entry, scale) for entry in entries.values()]
        rounded.add_column(
            highs.to_float(cost, scale), entries, floats, -highs.INFINITY if free else 0.0
        )
    if rounded.model.getNumCol() < len(program.columns):  # it refuses entries beyond its range
        return program.basis
    rounded.solve()
    return rounded.basis()


STARTS = {
    "warm": lambda case: None,
    "nonsense": Case.any_basis,
    "highs": lambda case: suggest_basis(case.program),
}


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("seeds", [100, pytest.param(5000, marks=pytest.mark.deep)])
def test_every_answer_is_proved(start, seeds):
    kinds = Counter()
    for case in map(Case, range(seeds)):
        for _ in range(4):
            result = case.program.solve(STARTS[start](case))
            assert case.proves(result)
            kinds[type(result)] += 1
            case.change()
    assert min(kinds[kind] for kind in (Optimal, Infeasible, Unbounded)) > seeds / 3


@pytest.mark.parametrize("seeds", [200, pytest.param(5000, marks=pytest.mark.deep)])
def test_against_cddlib(seeds):
    cdd = pytest.importorskip("cdd")
    for case in map(Case, range(seeds)):
        case.change()
        result = case.program.solve()
        assert getattr(result, "value", None) == case.by_cddlib(cdd, case.costs)
        feasible = case.by_cddlib(cdd, [0] * len(case.costs)) is not None
        assert feasible != isinstance(result, Infeasible)


@pytest.mark.parametrize(
    "setting", [(simplex, "_MOST_STALLED_STEPS", -1), (basis, "_MOST_ROWS_TO_INVERT", 0)]
)
def test_blands_rule_and_direct_solves_alone(setting, monkeypatch):
    monkeypatch.setattr(*setting)
    for case in map(Case, range(200)):
        assert case.proves(case.program.solve(case.any_basis()))


def test_long_numbers_are_solved_in_pieces(monkeypatch):
    monkeypatch.setattr(basis, "_FEWEST_BITS_TO_SPLIT", 50)
    monkeypatch.setattr(basis, "_MOST_WORK_IN_ONE_CALL", 0)
    for case in map(Case, range(100)):
        assert case.proves(case.program.solve(case.any_basis()))


def test_a_wrong_answer_is_not_proved():
    for case in map(Case, range(60)):
        match case.program.solve():
            case Optimal(value, x, y):
                assert not case.proves(Optimal(value + 1, x, y))
            case (vector,) as result:
                assert not case.proves(type(result)([-x for x in vector]))


def cycling_program():
    """Dantzig's rule cycles here: Chvátal's example, with its slacks as columns."""
    program = LinearProgram([0, 0, 1], equalities=[0, 1])
    for cost, first, second in [(10, 1, 1), (-57, -11, -3), (-9, -5, -1), (-24, 18, 2)]:
        program.add_column(cost, {0: first, 1: second, 2: int(cost == 10)})
    program.start_from(Basis([program.add_column(0, {row: 2}) for row in (0, 1)], [2]))
    return program


def test_blands_rule_ends_a_cycle(monkeypatch):
    assert cycling_program().solve().value == 1
    monkeypatch.setattr(simplex, "_MOST_STALLED_STEPS", 10**9)
    with pytest.raises(OutOfTimeError):
        cycling_program().solve(deadline=Deadline(0.02))


def test_a_right_basis_needs_no_pivot(monkeypatch):
    rng, program = random.Random(0), LinearProgram([1] * 20)
    for _ in range(30):
        program.add_column(1, {i: fmpq(rng.randint(1, 99), 7) for i in range(20)})
    monkeypatch.delattr(basis.BasisMatrix, "replace")
    suggested = suggest_basis(program)
    assert program.duals(suggested) == program.solve(suggested).dual
    assert sorted(program.basis.columns) == suggested.columns


def test_programs_without_rows_or_columns():
    assert LinearProgram([]).solve() == Optimal(0, [], [])
    assert LinearProgram([-1]).solve() == Infeasible([1])
    program = LinearProgram([])
    program.add_column(-1, {}, free=True)
    assert program.solve(Basis([0], [])) == Unbounded([-1])
