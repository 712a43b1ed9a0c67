"""Best-first branch and bound. A branch says that a type takes an action, or that he does not.

Floats choose the order of the cases, the branches and the multipliers. They decide nothing: a case
is closed only by its exact Lagrangian bound, against the exact value of a strategy. If floats
mislead, the case is split further, and once every type is decided the exact program settles it.

The open case with the highest estimate is taken next, and one of three things happens to it:

1. If its estimate is no more than the best value, its exact bound is computed, and may close it.
2. If its relaxation has not been solved, that is done. The point found suggests a strategy.
3. Otherwise it is split in two.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from exact.deadline import Deadline, OutOfTimeError
from exact.model.commitment import AnyGame
from exact.rational import from_point
from exact.solvers.optimum import Outcome
from exact.solvers.response_tree.exact_relaxation import ExactRelaxation
from exact.solvers.response_tree.float_relaxation import (
    TOLERANCE,
    FloatRelaxation,
    FloatSolution,
    Guess,
)
from exact.solvers.response_tree.lagrangian import (
    NO_MULTIPLIERS,
    Bound,
    Multipliers,
    lagrangian_bound,
)
from exact.solvers.response_tree.mip_p import MipP
from exact.solvers.response_tree.mip_p_matrices import MatrixMipP
from exact.solvers.response_tree.mip_p_security import SecurityMipP
from exact.solvers.response_tree.multiple_lps import MultipleLps
from exact.solvers.response_tree.problem import Allowed, Problem

_MOST_WORK_WITHOUT_FLOATS = 2_000  # profiles of responses, times the entries of one type
_MOST_ENTRIES_OF_MIP_P = 5_000_000
_ENTRIES_PER_PROFILE = 30  # a larger MIP-p is slower than one small program for each profile
# In steps times entries of the program. Counting seconds would make the answer depend on the clock.
_WORK_BETWEEN_CONFIRMATIONS = 300_000
_FEWEST_TIES_FOR_EXACT_DUALS = 4
_MOST_OPEN_CASES = 5_000  # with more, the search goes depth first, which needs no more memory


class Branch(NamedTuple):
    """First the case in which this type takes this action, then the case in which he does not."""

    type: int
    action: int


class TreeProof(NamedTuple):
    """The tree in preorder, each type's mix of rivals, and the factors that scale the payoffs."""

    steps: list[Branch | Bound]
    mixes: list[list[int]]
    leader_scale: int
    follower_scales: list[int]


@dataclass(eq=False)
class _Case:
    """A node of the tree. `estimate` is a float's idea of its bound, for ordering the cases.

    `duals` are those of its own relaxation if it is `solved`, and else of its parent's.
    """

    allowed: Allowed
    estimate: float
    duals: FloatSolution | Multipliers
    solved: bool
    bound: Bound | None = None
    branch: Branch | None = None
    children: list["_Case"] = field(default_factory=list)

    def split(self, k: int, j: int) -> list["_Case"]:
        """The case in which type k takes action j, and the rest. They inherit the duals."""
        rest = tuple(action for action in self.allowed[k] if action != j)
        for actions in ((j,), rest):
            allowed = (*self.allowed[:k], actions, *self.allowed[k + 1 :])
            self.children.append(_Case(allowed, self.estimate, self.duals, solved=False))
        self.branch, self.duals, self.bound = Branch(k, j), NO_MULTIPLIERS, None
        return self.children


class ResponseTree:
    """The search for one game."""

    def __init__(self, game: AnyGame, deadline: Deadline) -> None:
        self._game = game
        self.problem = problem = Problem(game, deadline)
        self._exact = ExactRelaxation(problem)
        self._floats: FloatRelaxation | None = None
        self._guess: Guess | None = None  # the best that floats have seen, not yet confirmed
        self._confirmed: dict[Allowed, Bound] = {}
        self._ties_for_exact_duals = _FEWEST_TIES_FOR_EXACT_DUALS
        self._upper = fmpq(sum(map(max, problem.ceilings)))
        self._upper_is_wanted = False
        everything = tuple(tuple(range(len(entry.leader))) for entry in problem.types)
        self._root = _Case(everything, problem.to_float(self._upper), NO_MULTIPLIERS, False)
        self._open = [(0.0, 0, self._root)]

    def best(self) -> Outcome:
        """The best strategy so far. Once `run` has returned, it is optimal."""
        problem, point = self.problem, from_point(self._exact.best_point)
        deployments = problem.space.play(self._exact.best_point, self._exact.best_mix)
        responses = [entry.response(point) for entry in problem.followers]
        return Outcome(
            problem.in_user_units(self._exact.best_value),
            tuple(action.name for action in responses),
            tuple(action.follower.at(point) for action in responses),
            point,
            deployments,
            self._game,
        )

    def bounds(self) -> tuple[Fraction, Fraction]:
        """Proved bounds on the value.

        A heartbeat can call this in the middle of a step. So it computes nothing, and only asks
        `run` to bring the upper bound up to date for the next call.
        """
        self._upper_is_wanted = True
        lower = self._exact.best_value
        return self.problem.in_user_units(lower), self.problem.in_user_units(self._upper)

    def run(self) -> TreeProof:
        """Close every case. At the deadline it raises `OutOfTimeError`."""
        problem = self.problem
        self._floats = _float_relaxation(problem)
        case = self._root
        for k, j, multipliers in self._floats.impossible_actions() if self._floats else ():
            problem.deadline.check()
            impossible, case = case.split(k, j)
            impossible.duals = multipliers
            if not self._closes(impossible, self._bound(impossible)):
                raise AssertionError("an impossible action was not ruled out")
        case.solved = not isinstance(self._floats, MipP) and not _any_decided(case)
        self._open = [(0.0, 0, case)]
        entries = self._floats.program.model.getNumNz() if self._floats else 1
        interval = 1 + _WORK_BETWEEN_CONFIRMATIONS // entries
        for step in itertools.count(1):
            if not self._open:
                break
            problem.deadline.check()
            if step % interval == 0:
                self._confirm_guess()
            if self._upper_is_wanted:
                self._update_upper()
            # The case stays among the open ones while it is worked on, in case time runs out.
            following = self._advance(self._open[0][-1])
            heapq.heappop(self._open)
            for i, case in enumerate(following):
                rank = -math.inf if len(self._open) > _MOST_OPEN_CASES else -case.estimate
                heapq.heappush(self._open, (rank, i - 2 * step, case))
        scales = [entry.follower_scale for entry in problem.types]
        mixes = [[mix.get(j, 0) for j in range(problem.n)] if mix else [] for mix in problem.mixes]
        return TreeProof(list(self._preorder()), mixes, problem.leader_scale, scales)

    def tighten_bounds(self) -> None:
        """After `run` was stopped: improve both bounds, as far as the deadline allows."""
        for improve in (self._confirm_guess, self._update_upper):
            with suppress(OutOfTimeError):
                improve()

    def _advance(self, case: _Case) -> list[_Case]:
        """Close, solve or split the case, and return what is open in its place."""
        if self._may_close(case):
            self._confirm_guess()
            if self._closes(case, bound := self._bound(case)):
                return []
            # The bound may have failed on a deployment that heuristic pricing had missed.
            if self._floats and bound.maximum and self._floats.add_vertex(bound.maximum.vertex):
                case.solved = False
        if not case.solved:
            return self._solve_in_floats(case) if self._floats else self._solve_exactly(case)
        if isinstance(case.duals, FloatSolution):
            guess = case.duals.guess
            if not guess or all(len(actions) == 1 for actions in case.allowed):
                return self._solve_exactly(case)
            if self._settle_close_call(case, case.duals, guess):
                return []
        return self._split(case)

    def _may_close(self, case: _Case) -> bool:
        """Rounded duals cannot close a case that ties with the best value, but exact ones can."""
        margin = TOLERANCE if isinstance(case.duals, Multipliers) else -TOLERANCE / 100
        return case.estimate <= self._hope() + margin

    def _hope(self) -> float:
        """The best value so far, if the floats' latest guess turns out to be right."""
        return self._guess.value if self._guess else self._best()

    def _best(self) -> float:
        return self.problem.to_float(self._exact.best_value)

    def _solve_in_floats(self, case: _Case) -> list[_Case]:
        assert self._floats
        parent = case.duals if isinstance(case.duals, FloatSolution) else None
        solution = self._floats.solve(case.allowed, parent, self._hope())
        case.duals, case.estimate, case.solved, case.bound = solution, solution.estimate, True, None
        if (guess := solution.guess) and self._is_new(guess) and guess.value > self._hope():
            self._guess = guess
        hopeless = case.estimate < self._best() - TOLERANCE
        return [] if hopeless and self._closes(case, self._bound(case)) else [case]

    def _solve_exactly(self, case: _Case) -> list[_Case]:
        bound = self._exact_bound(case)
        if not self._closes(case, bound):
            case.duals, case.solved, case.bound = bound.multipliers, True, bound
            case.estimate = self.problem.to_float(fmpq(bound.total, bound.leader_weight))
            return [case]
        return []

    def _exact_bound(self, case: _Case) -> Bound:
        guess = case.duals.guess if isinstance(case.duals, FloatSolution) else None
        known = self._confirmed.get(case.allowed)
        return known or self._exact.solve(case.allowed, guess.start if guess else None)

    def _settle_close_call(self, case: _Case, solution: FloatSolution, guess: Guess) -> bool:
        """Try to close a case whose own point seems to reach its bound, rather than split it."""
        if guess.value < case.estimate - TOLERANCE:
            return False
        assert self._floats
        self._confirm(guess)
        self._confirm_guess()
        if case.estimate < self._best() - TOLERANCE:
            return self._closes(case, self._bound(case))
        if guess.value > self._best() + TOLERANCE or not solution.branches:
            # Floats took a near tie for a tie, and the case may be empty; or the exact program is
            # the same relaxation.
            return _any_decided(case) and self._closes(case, self._exact_bound(case))
        # Splitting would list every profile of tied responses: in a zero-sum game, very many.
        ties = (
            len(set(a) & set(b)) or 1 for a, b in zip(case.allowed, guess.favoured, strict=True)
        )
        if math.prod(ties) < self._ties_for_exact_duals:
            return False
        exact = self._floats.exact_multipliers(case.allowed, solution)
        if exact and self._closes(
            case, lagrangian_bound(self.problem, case.allowed, exact, self._exact.best_value)
        ):
            return True
        self._ties_for_exact_duals *= 2
        return False

    def _split(self, case: _Case) -> list[_Case]:
        allowed, duals = case.allowed, case.duals
        if isinstance(duals, FloatSolution) and duals.branches:
            k, j, already_taken = next(b for b in duals.branches if len(allowed[b[0]]) > 1)
            first, rest = case.split(k, j)
            first.solved = already_taken
            return [first, rest]
        # This relaxation counts an undecided type at his best action for the leader. So the
        # second case has the same solution, until only one action is left in it.
        k = next(k for k, actions in enumerate(allowed) if len(actions) > 1)
        ceiling = self.problem.ceilings[k].__getitem__
        first, rest = case.split(k, j := max(allowed[k], key=ceiling))
        rest.estimate -= self.problem.to_float(ceiling(j) - max(map(ceiling, rest.allowed[k])))
        rest.solved = len(rest.allowed[k]) > 1
        return [first, rest]

    def _bound(self, case: _Case) -> Bound:
        if not case.bound:
            multipliers = case.duals
            if isinstance(multipliers, FloatSolution):
                assert self._floats
                multipliers = self._floats.multipliers(case.allowed, multipliers)
            case.bound = lagrangian_bound(
                self.problem, case.allowed, multipliers, self._exact.best_value
            )
        return case.bound

    def _closes(self, case: _Case, bound: Bound) -> bool:
        """The only way to close a case. The best value can only grow, so it stays closed."""
        if not bound.rules_out_beating(self._exact.best_value):
            return False
        case.bound, case.duals = bound, NO_MULTIPLIERS
        return True

    def _is_new(self, guess: Guess) -> bool:
        return guess.responses not in self._confirmed and guess.value > self._best() - TOLERANCE

    def _confirm_guess(self) -> None:
        """The exact program is slow, so it waits until a guess is needed or has lasted a while."""
        if self._guess:
            self._confirm(self._guess)
        self._guess = None

    def _confirm(self, guess: Guess) -> None:
        """Find the best strategy that draws the guessed responses, unless it cannot matter."""
        if self._is_new(guess):
            self._confirmed[guess.responses] = self._exact.solve(guess.responses, guess.start)

    def _update_upper(self) -> None:
        bounds = (self._bound(case) for _, _, case in self._open)
        highest = max([self._exact.best_value, *(fmpq(b.total, b.leader_weight) for b in bounds)])
        self._upper, self._upper_is_wanted = min(self._upper, highest), False

    def _preorder(self) -> Iterator[Branch | Bound]:
        waiting = [self._root]
        while waiting:
            case = waiting.pop()
            step = case.branch or case.bound
            assert step
            yield step
            waiting += reversed(case.children)


def _any_decided(case: _Case) -> bool:
    return any(len(actions) == 1 for actions in case.allowed)


def _float_relaxation(problem: Problem) -> FloatRelaxation | None:
    """The one that is likely to be fastest, or None if the exact program will do."""
    sizes = [len(entry.leader) for entry in problem.types]
    profiles, pairs = math.prod(sizes), sum(size**2 for size in sizes)
    if profiles * problem.n * max(sizes) <= _MOST_WORK_WITHOUT_FLOATS:
        return None
    if not problem.simplex:
        return SecurityMipP(problem) if pairs <= _MOST_ENTRIES_OF_MIP_P else MultipleLps(problem)
    worthwhile = min(_MOST_ENTRIES_OF_MIP_P, _ENTRIES_PER_PROFILE * profiles)
    tight = len(sizes) > 1 and pairs * problem.n <= worthwhile
    return MatrixMipP(problem) if tight else MultipleLps(problem)
