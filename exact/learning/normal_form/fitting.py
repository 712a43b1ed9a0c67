"""Payoffs within the bound that give every answer, by integer programming.

Such payoffs serve twice. If there are none, the answers contradict the bound. And the regions of
any payoffs fill the simplex, which is how a transcript proves that the learned ones do.

Adding a number to a row changes no preference, so take the first action's column to be 0. Across a
boundary, two columns differ by a whole multiple λ ≥ 1 of its normal; λ may be 0 if the rule for
ties would put the boundary there too. The unknowns are each λ, and the columns of the actions that
were answered only on ties. Each answer, and the bound, is a linear inequality in them. Few of these
matter, so each joins the program only once a solution breaks it. Branch and bound then makes the
solution whole.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from exact.errors import UndecidedError
from exact.learning.normal_form.lattice import Whole, dot
from exact.learning.normal_form.regions import Contradiction, RegionSearch
from exact.lp import LinearProgram, Optimal

_MOST_BRANCHES = 1_000
# The proof does not need whole payoffs for an action that has no region, and finding them is a
# knapsack problem. After this many branches they are left as fractions.
_MOST_BRANCHES_FOR_TIES = 50

TIE_SIGNS = {"strong": 1, "adversarial": -1}


class _Inequality(NamedTuple):
    """weights · unknowns ≤ at_most."""

    weights: Sequence[int]
    at_most: int


class _Fact(NamedTuple):
    """The answer at `shown_by` shows that `action` is a best response at `point`.

    If `ceiling` is not None, no other best response there earns the leader more than that.
    """

    point: Whole
    action: int
    shown_by: Whole
    ceiling: Fraction | None


class Fit:
    """The integer program for a finished search, and for `answers`, which include its own.

    `duplicates`, a key of `TIE_SIGNS`, is how the follower chooses between equal columns. With
    `favourable`, he must settle every tie for the leader. With `optimum`, no tie may hide an action
    that earns her more than that, in the units of `search.value`.
    """

    def __init__(
        self,
        search: RegionSearch,
        answers: Mapping[Whole, int],
        duplicates: str,
        favourable: bool,
        optimum: Fraction | None,
    ) -> None:
        self._search, self._sign = search, TIE_SIGNS[duplicates]
        self._facts = [
            _Fact(x, action, x, search.value(x, action) if favourable else optimum)
            for x, action in answers.items()
        ] + [
            _Fact(vertex, action, region.witnesses[vertex], None)
            for action, region in search.regions.items()
            for vertex in region.vertices
            if answers[vertex] != action
        ]
        self._points = fmpz_mat([list(fact.point) for fact in self._facts])
        self._rows, self._multiples = len(search.leader[0]), len(search.boundaries)
        on_ties = sorted(set(answers.values()) - set(search.regions))
        self._size = self._multiples + self._rows * len(on_ties)
        # Each answered action's column, as a matrix to be multiplied by the unknowns.
        self._columns = {next(iter(search.regions)): self._matrix({})}
        for number, action in enumerate(on_ties):
            first = self._multiples + number * self._rows
            self._columns[action] = self._matrix({(i, first + i): 1 for i in range(self._rows)})
        self._equations: list[_Inequality] = []
        self._inequalities: list[_Inequality] = []
        for number, (near, far, normal, _) in enumerate(search.boundaries):
            assert normal
            step = self._matrix({(i, number): x for i, x in enumerate(normal)})
            # The first boundary to reach an action defines its column. Later ones must agree.
            across = self._columns[near] - step
            gap = across - self._columns.setdefault(far, across)
            self._equations += [_Inequality(list(map(int, w)), 0) for w in gap.tolist() if any(w)]
            least = int(normal != search.tie_normal(near, far, self._sign))
            self._inequalities.append(_Inequality(self._unit(number, -1), -least))
        self._evidence = [point for boundary in search.boundaries for point in boundary.bracket]

    def payoffs(self) -> list[list[fmpq]]:
        """A column for each action, with entries from −A to A. Raises `Contradiction`."""
        columns, bound = self._evaluate(self._branch_and_bound()), self._search.bound
        self._check_duplicates(columns)
        # With each row's best raised to A, an action that gets −A throughout is never best.
        shifts = [bound - max(row) for row in zip(*columns.values(), strict=True)]
        shifted = {j: [x + s for x, s in zip(c, shifts, strict=True)] for j, c in columns.items()}
        never = [fmpq(-bound)] * self._rows
        return [shifted.get(action, never) for action in range(len(self._search.leader))]

    def _branch_and_bound(self) -> list[fmpq]:
        # A branch maps (i, sign) to the most that sign · unknown i may be.
        pending: list[dict[tuple[int, int], int]] = [{}]
        nearly_whole = None
        for visited in count():
            if not pending:
                raise Contradiction(*self._evidence)
            if nearly_whole and visited > _MOST_BRANCHES_FOR_TIES:
                break
            if visited > _MOST_BRANCHES:
                raise UndecidedError("it is too hard to tell whether the answers fit the bound")
            branch = pending.pop()
            bounds = [_Inequality(self._unit(*key), most) for key, most in branch.items()]
            if (unknowns := self._relaxation(bounds)) is None:
                continue
            # A multiple of a solution gives the same answers, and is usually within the bound.
            if (whole := self._made_whole(unknowns, self._size)) is not None:
                return whole
            nearly_whole = nearly_whole or self._made_whole(unknowns, self._multiples)
            i, x = next((i, x) for i, x in enumerate(unknowns) if x.q != 1)
            pending += [branch | {(i, sign): int((sign * x).floor())} for sign in (1, -1)]
        assert nearly_whole
        return nearly_whole

    def _relaxation(self, branch: list[_Inequality]) -> list[fmpq] | None:
        """Rational unknowns with the least sum of multiples λ; None if there are none."""
        while True:
            rows = [*self._equations, *self._inequalities, *branch]
            program = LinearProgram([row.at_most for row in rows], range(len(self._equations)))
            for j in range(self._size):
                entries = {i: row.weights[j] for i, row in enumerate(rows) if row.weights[j]}
                program.add_column(-int(j < self._multiples), entries, free=j >= self._multiples)
            solution = program.solve() if rows else Optimal(fmpq(), [fmpq()] * self._size, [])
            if not isinstance(solution, Optimal):
                return None
            columns = self._evaluate(solution.primal)
            broken = [*self._past_the_bound(columns), *self._broken_facts(columns)]
            if not broken:
                return solution.primal
            self._inequalities += broken

    def _made_whole(self, unknowns: list[fmpq], first: int) -> list[fmpq] | None:
        """The least multiple whose `first` entries are whole, if it is within the bound."""
        scale = math.lcm(*(int(x.q) for x in unknowns[:first]))
        scaled = [x * scale for x in unknowns]
        return None if any(self._past_the_bound(self._evaluate(scaled))) else scaled

    def _past_the_bound(self, columns: Mapping[int, list[fmpq]]) -> Iterator[_Inequality]:
        spread = 2 * self._search.bound
        for i in range(self._rows):
            (low, worst), *_, (high, best) = sorted(2 * [(c[i], j) for j, c in columns.items()])
            if high - low > spread:
                corner = [int(i == row) for row in range(self._rows)]
                yield _Inequality(self._lead(best, worst, corner), spread)

    def _broken_facts(self, columns: Mapping[int, list[fmpq]]) -> Iterator[_Inequality]:
        """For each pair of actions, one fact at most that is false of these columns."""
        utilities = (self._points * fmpq_mat(list(columns.values())).transpose()).tolist()
        seen = set()
        for (point, answer, shown_by, ceiling), row in zip(self._facts, utilities, strict=True):
            utility = dict(zip(columns, row, strict=True))
            for rival in columns:
                lead = utility[answer] - utility[rival]
                if lead >= 1 or rival == answer or (answer, rival) in seen:
                    continue
                # An action above the ceiling does not tie, so it is worse for him by 1 or more.
                margin = int(ceiling is not None and self._search.value(point, rival) > ceiling)
                if lead < margin:
                    seen.add((answer, rival))
                    self._evidence.append(shown_by)
                    yield _Inequality(self._lead(rival, answer, point), -margin)

    def _check_duplicates(self, columns: Mapping[int, list[fmpq]]) -> None:
        """Regions of equal columns must be parted by the rule, even with no boundary in common."""
        regions = self._search.regions
        for action, region in regions.items():
            for twin in (j for j in regions if columns[j] == columns[action]):
                normal = self._search.tie_normal(action, twin, self._sign)
                for vertex in region.vertices:
                    if dot(normal, vertex) < 0:
                        raise Contradiction(*self._evidence, region.witnesses[vertex])

    def _lead(self, action: int, other: int, point: Sequence[int]) -> list[int]:
        """How much more he gets from `action` at the point, as weights of the unknowns."""
        lead = fmpz_mat([list(point)]) * (self._columns[action] - self._columns[other])
        return list(map(int, lead.entries()))

    def _evaluate(self, unknowns: list[fmpq]) -> dict[int, list[fmpq]]:
        vector = fmpq_mat(self._size, 1, unknowns)
        return {action: (column * vector).entries() for action, column in self._columns.items()}

    def _matrix(self, entries: Mapping[tuple[int, int], int]) -> fmpz_mat:
        cells = [entries.get((i, j), 0) for i in range(self._rows) for j in range(self._size)]
        return fmpz_mat(self._rows, self._size, cells)

    def _unit(self, unknown: int, sign: int) -> list[int]:
        return [sign * (j == unknown) for j in range(self._size)]
