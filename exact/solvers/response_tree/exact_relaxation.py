"""The linear program of the types whose action is decided, in rationals.

It maximises what the leader gets from those types, over the points at which each decided action is
a best response. Its duals are multipliers for the Lagrangian bound, and so is its Farkas ray if
there is no such point. Once every type is decided, that bound is the program's own value.

Few of the rows matter. So it starts from those that are tight at a suggested point, and adds the
ones that a solution breaks. Deployments are added as columns when the bound finds a better one.
"""

from collections.abc import Collection, Sequence
from heapq import nlargest
from typing import NamedTuple

from flint import fmpq

from exact.lp import Basis, Infeasible, LinearProgram, Optimal, whole_numbers
from exact.rational import Point
from exact.solvers.response_tree.lagrangian import Bound, Multipliers, lagrangian_bound
from exact.solvers.response_tree.problem import Allowed, Problem, at

Vertex = frozenset[int]


class Start(NamedTuple):
    """A guess at the optimum: each type's best actions, the coordinates above 0 and those at 1,
    and the deployments in use."""

    tied: Sequence[Collection[int]]
    positive: Sequence[int]
    full: Sequence[int]
    vertices: Collection[Vertex]


class ExactRelaxation:
    """It keeps the best point that any program has found, with its value and deployments."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.best_mix = {problem.first_vertex: fmpq(1)}
        self.best_point: Point = tuple(
            fmpq(int(i in problem.first_vertex)) for i in range(problem.n)
        )
        self.best_value = problem.value_at(self.best_point)

    def solve(self, allowed: Allowed, start: Start | None = None) -> Bound:
        """The program's bound on a case, or an earlier one that already closes it."""
        problem, n = self._problem, self._problem.n
        decided = {k: actions[0] for k, actions in enumerate(allowed) if len(actions) == 1}
        tied, positive, full, vertices = start or Start([()] * len(allowed), [], [], self.best_mix)
        rivals = [(k, j, rival) for k, j in decided.items() for rival in tied[k] if rival != j]
        full, vertices = list(full), list(vertices) if problem.smaller_than_outer else []
        basis = Basis([*positive, *range(n, n + len(vertices))], [])
        while True:
            program = self._program(decided, rivals, full, vertices)
            program.start_from(basis)
            while True:
                result = program.solve(deadline=problem.deadline)
                assert isinstance(result, Optimal | Infeasible)  # every variable is bounded
                duals, scale = whole_numbers(result[-1])
                amounts = [(*row, y) for row, y in zip(rivals, duals, strict=False) if y]
                multipliers = Multipliers(scale * isinstance(result, Optimal), amounts, {})
                bound = lagrangian_bound(problem, allowed, multipliers, self.best_value)
                if bound.rules_out_beating(self.best_value):
                    return bound
                if not bound.maximum or bound.maximum.value <= duals[-1]:
                    break
                vertices.append(bound.maximum.vertex)
                self._add_vertex(program, vertices[-1])
            assert isinstance(result, Optimal)  # a Farkas ray that no column breaks closes the case
            point = tuple(result.primal[:n])
            broken = self._broken_rows(decided, point)
            overfull = [i for i, x in enumerate(point) if x > 1]
            if not broken and not overfull:
                break
            rivals, full, basis = rivals + broken, full + overfull, Basis(program.basis.columns, [])
        if (value := problem.value_at(point)) > self.best_value:
            self.best_point, self.best_value = point, value
            self.best_mix = {v: x for v, x in zip(vertices, result.primal[n:], strict=True) if x}
        return bound

    def _program(
        self,
        decided: dict[int, int],
        rivals: list[tuple[int, int, int]],
        full: list[int],
        vertices: list[Vertex],
    ) -> LinearProgram:
        """The first n columns are the point. The first rows are those of `rivals`."""
        problem, n = self._problem, self._problem.n
        # Each row is an affine function that may not be negative.
        rows = []
        for k, j, rival in rivals:
            ours, theirs = problem.types[k].follower[j], problem.types[k].follower[rival]
            rows.append([(i, ours.get(i, 0) - theirs.get(i, 0)) for i in ours | theirs])
        if problem.smaller_than_outer:
            # The point is covered by a mix of deployments; exactly, if none can be given up.
            rows += [[(i, -1)] for i in range(n)] + [[(n, 1)]]
            equalities = n + 1 if problem.whole_schedules else 1
        else:
            rows += [[(i, -1), (n, 1)] for i in full]
            rows.append([(i, -1) for i in range(n)] + [(n, problem.capacity)])
            equalities = int(problem.simplex)
        columns: list[dict[int, int]] = [{} for _ in range(n + 1)]
        for r, row in enumerate(rows):
            for i, c in row:
                columns[i][r] = -c
        rhs = [-columns[n].get(r, 0) for r in range(len(rows))]
        program = LinearProgram(rhs, range(len(rows) - equalities, len(rows)))
        payoffs = [problem.types[k].leader[j] for k, j in decided.items()]
        for i in range(n):
            program.add_column(sum([payoff.get(i, 0) for payoff in payoffs]), columns[i])
        for vertex in vertices:
            self._add_vertex(program, vertex)
        return program

    def _add_vertex(self, program: LinearProgram, vertex: Vertex) -> None:
        first = program.rows - self._problem.n - 1
        program.add_column(0, {first + i: -1 for i in vertex} | {program.rows - 1: 1})

    def _broken_rows(self, decided: dict[int, int], point: Point) -> list[tuple[int, int, int]]:
        """Actions that a type prefers to his decided one at `point`; at most his n best."""
        numerators, denominator = whole_numbers(point)
        x, broken = [*numerators, denominator], []
        for k, j in decided.items():
            payoffs = [at(action, x) for action in self._problem.types[k].follower]
            best = nlargest(len(point), range(len(payoffs)), key=payoffs.__getitem__)
            broken += [(k, j, rival) for rival in best if payoffs[rival] > payoffs[j]]
        return broken
