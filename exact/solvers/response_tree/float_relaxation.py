"""What the relaxations on HiGHS share. All that they return is a suggestion.

The first n columns of a program are the leader's point. Rows that say "this action is a best
response" may be broken at a high penalty. So a program is never infeasible, and an empty case
shows as a low bound, with ordinary duals to prove it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, NamedTuple

from exact.lp.highs import INFINITY, FloatProgram
from exact.solvers.response_tree.exact_relaxation import Start, Vertex
from exact.solvers.response_tree.lagrangian import Multipliers
from exact.solvers.response_tree.problem import Allowed, Coefficients, Problem, bit_length

Array = Any  # NumPy's, which loads only when a game is large enough to need it

TOLERANCE = 1e-7
PENALTY = 1e3
_CUTOFF_MARGIN = 1e-5  # room for the error in the duals, so that their exact bound still closes
_BITS = 30  # the precision of rounded duals
_LARGEST_DUAL = 2.0**30
_PRICING_SCALE = 2**24
_COLUMNS_A_ROUND = 3


class Guess(NamedTuple):
    """What a program's point seems to earn. `favoured` has each type's best responses there that
    are also best for the leader."""

    favoured: list[list[int]]
    value: float
    start: Start

    @property
    def responses(self) -> Allowed:
        return tuple((actions[0],) for actions in self.favoured)


@dataclass
class FloatSolution:
    """`estimate` is the bound that `duals` should give. Without a `guess`, HiGHS stopped early.

    `branches` are the ways to split, best first: a type, an action, and whether the solution
    already takes that action. `basis` is where to start from.
    """

    estimate: float
    duals: Array
    guess: Guess | None = None
    branches: Sequence[tuple[int, int, bool]] = ()
    basis: tuple[Any, int, int] | None = None


class Payoffs:
    """One player's payoffs as a sparse matrix. Its rows are all the types' actions, in order."""

    def __init__(self, functions: Sequence[Sequence[Coefficients]], units: Sequence[int]) -> None:
        import numpy as np

        flat = [action for actions in functions for action in actions]
        self.rows = np.repeat(np.arange(len(flat)), list(map(len, flat)))
        self.columns = np.fromiter(chain.from_iterable(flat), int)
        values = zip(functions, units, strict=True)
        self.values = np.array([c / u for f, u in values for a in f for c in a.values()], float)

    def at(self, x: Array) -> Array:
        """Each action's payoff. `x` ends with a 1, for the constant."""
        import numpy as np

        return np.bincount(self.rows, self.values * x[self.columns])


class FloatRelaxation(ABC):
    """A subclass builds its columns and rows once, and adapts them to each case in `_restrict`."""

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        self.problem, types = problem, problem.types
        bits = [bit_length(entry.follower) for entry in types]
        # Floats see each player's payoffs divided by a power of two. These shifts take a rounded
        # dual back to the whole payoffs: μ by type, and a price.
        self.units, self.price_shift = [1 << b for b in bits], max(*bits, problem.leader_bits)
        self.shifts = [self.price_shift - b for b in bits]
        self.leader = Payoffs([t.leader for t in types], [1 << problem.leader_bits] * len(types))
        self.follower = Payoffs([t.follower for t in types], self.units)
        sizes = [len(entry.leader) for entry in types]
        self.first = np.cumsum([0, *sizes[:-1]])  # each type's first action
        self.owner = np.repeat(np.arange(len(types)), sizes)  # each action's type
        self.position = np.arange(sum(sizes)) - self.first[self.owner]
        self.program = FloatProgram([])
        self.vertices: dict[Vertex, None] = {}  # an ordered set: the last columns
        self._latest: FloatSolution | None = None  # the one whose basis the model still holds

    def solve(self, allowed: Allowed, parent: FloatSolution | None, cutoff: float) -> FloatSolution:
        """It stops early once its bound is clearly below `cutoff`."""
        import numpy as np

        model, cutoff = self.program.model, cutoff - _CUTOFF_MARGIN
        constant = self._restrict(allowed)
        if parent is not self._latest and parent and parent.basis:
            self.program.restore_basis(parent.basis)
        self._latest = None
        # HiGHS stops at a bound only when it minimises, so costs and duals have their signs turned.
        model.setOptionValue("objective_bound", constant - cutoff)
        while True:
            optimal = self.program.solve(self.problem.deadline)
            duals = -np.array(self.program.dual())
            if len(duals) != model.getNumRow() or not np.isfinite(duals).all():
                return FloatSolution(cutoff, np.zeros(model.getNumRow()))
            solution = FloatSolution(constant - self.program.value if optimal else cutoff, duals)
            primal = np.array(self.program.primal()) if solution.estimate > cutoff else None
            usable = primal is not None and np.isfinite(primal).all()
            if usable and self._add_cuts(primal):
                continue
            if not self.problem.smaller_than_outer or not self._price(duals, thorough=usable):
                break
        if usable:
            self._read(solution, allowed, primal)
            self._latest = solution
        return solution

    def impossible_actions(self) -> Iterable[tuple[int, int, Multipliers]]:
        """Types and actions that must be ruled out first, each with the proof that it can be."""
        return ()

    @abstractmethod
    def multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers:
        """The duals of this case, or of one that holds it, rounded to whole numbers."""

    def exact_multipliers(self, allowed: Allowed, solution: FloatSolution) -> Multipliers | None:
        """The same without rounding, if the exact relaxation cannot give them."""
        return None

    @abstractmethod
    def _restrict(self, allowed: Allowed) -> float:
        """Change the program to this case, and return the constant of its objective."""

    def _read(self, solution: FloatSolution, allowed: Allowed, primal: Array) -> Array:
        """Fill in the guess. Return what each type seems to earn the leader at the point."""
        import numpy as np

        n, first, owner = self.problem.n, self.first, self.owner
        x = np.append(primal[:n], 1.0)
        payoffs = self.follower.at(x)
        tied = payoffs >= np.maximum.reduceat(payoffs, first)[owner] - TOLERANCE
        gains = np.where(tied, self.leader.at(x), -INFINITY)
        earned = np.maximum.reduceat(gains, first)
        favoured = self._by_type(gains >= earned[owner] - TOLERANCE)
        start = Start(
            self._by_type(tied),
            np.flatnonzero(x[:n] > TOLERANCE).tolist(),
            np.flatnonzero(x[:n] > 1 - TOLERANCE).tolist(),
            self._in_use(primal),
        )
        solution.guess = Guess(favoured, float(earned.sum()), start)
        return earned

    def _by_type(self, chosen: Array) -> list[list[int]]:
        actions: list[list[int]] = [[] for _ in range(len(self.first))]
        for k, j in zip(self.owner[chosen].tolist(), self.position[chosen].tolist(), strict=True):
            actions[k].append(j)
        return actions

    def _rounded(self, duals: Array) -> tuple[int, Array]:
        """s, and the duals as whole numbers. They still need `shifts` or `price_shift`."""
        import numpy as np

        whole = np.rint(duals.clip(-_LARGEST_DUAL, _LARGEST_DUAL) * 2.0**_BITS).astype(np.int64)
        return 1 << (_BITS + self.price_shift - self.problem.leader_bits), whole

    def _build(self, gains: Array, lower: Array, upper: Array) -> None:
        """Add the columns, and the first rows, which keep the point in the strategy space."""
        import numpy as np

        problem, model, n = self.problem, self.program.model, self.problem.n
        self.program.minimise()
        model.setOptionValue("simplex_scale_strategy", 0)  # the payoffs are scaled already
        model.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex restarts cheaply
        model.addCols(len(gains), -gains, lower, upper, 0, [], [], [])
        point, ones = np.arange(n), np.ones(n)
        if problem.smaller_than_outer:
            # The point is covered by a mix of deployments; exactly, if none can be given up.
            least = 0.0 if problem.whole_schedules else -INFINITY
            self._add_rows([least] * n + [1.0], [0.0] * n + [1.0], point, point, ones)
            self.add_vertex(problem.first_vertex)
        else:
            least = 1.0 if problem.simplex else -INFINITY
            self._add_rows([least], [problem.capacity], 0 * point, point, ones)

    def _add_rows(
        self, lower: Array, upper: Array, rows: Array, columns: Array, values: Array
    ) -> None:
        """The entries may come in any order. `rows` count from the program's very first."""
        import numpy as np

        model, order = self.program.model, np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], model.getNumRow() + np.arange(len(lower)))
        model.addRows(len(lower), lower, upper, len(rows), starts, columns[order], values[order])

    def _add_cuts(self, primal: Array) -> bool:
        """Add rows that this solution breaks, and say whether there were any."""
        return False

    def _price(self, duals: Array, thorough: bool) -> bool:
        """Add deployments that would raise the objective, and say whether there were any."""
        n, space = self.problem.n, self.problem.space
        weights, bar = duals[:n].tolist(), float(duals[n]) + TOLERANCE
        starts = self._in_use(self.program.primal())[::-1]
        fresh = (v for v in space.suggest(weights, bar, starts) if self.add_vertex(v))
        if list(islice(fresh, _COLUMNS_A_ROUND)):
            return True
        if not thorough:
            return False
        rounded = {i: w for i, y in enumerate(weights) if (w := round(y * _PRICING_SCALE))}
        vertex = space.maximise(rounded).vertex
        return sum(weights[i] for i in vertex) > bar and self.add_vertex(vertex)

    def _in_use(self, primal: Sequence[float]) -> list[Vertex]:
        shares = primal[len(primal) - len(self.vertices) :]
        return [vertex for vertex, share in zip(self.vertices, shares, strict=True) if share > 0]

    def add_vertex(self, vertex: Vertex) -> bool:
        """Give the program a column for this deployment, unless it has one."""
        if vertex in self.vertices:
            return False
        self.vertices[vertex] = None
        entries = [-1.0] * len(vertex) + [1.0]
        self.program.add_column(0.0, [*vertex, self.problem.n], entries, upper=2.0)
        return True
