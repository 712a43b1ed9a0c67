"""The attacker as an oracle: all that a learner may know, and every question that it asks."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from operator import mul
from typing import NamedTuple

from flint import fmpq

from exact.errors import InputError, UndecidedError
from exact.geometry.attacker import AttackerUtilities
from exact.geometry.coverage import CoverageSpace
from exact.geometry.polytope import Constraint
from exact.geometry.representations import to_coverage
from exact.model.commitment import require_paper_model
from exact.model.game import DefenderSide, Game
from exact.model.strategy import Deployment
from exact.rational import Number, excerpt, readable, to_point
from exact.solvers.tie_rules import Responder, TieRule, best_response
from exact.spaces import Limit, SubsetSpace, paper_space

Coverage = tuple[Fraction, ...]

# Up to here P has few facets, and checking them is far quicker than building a strategy.
_MAX_TARGETS_FOR_FACETS = 8
_LONG_QUERY_BITS = 2_000


class NotImplementable(InputError):
    """No strategy has the coverage that was asked about. The attacker never saw it."""


class BudgetSpent(UndecidedError):
    """The learner needed more queries than it was allowed."""


class Query(NamedTuple):
    coverage: Coverage
    attacked: str


class Oracle:
    """The attacker as a function. He is shown only coverages that a strategy implements.

    Parameters
    ----------
    side : DefenderSide
        The game without the attacker's payoffs. It is kept as the attribute `side`.
    answer : callable
        Takes a coverage, as a tuple of Fractions, and returns the attacked target's name.
    budget : int, optional
        The most queries allowed.
    transcript : bool
        Whether to keep every query, as a (coverage, attacked) pair in the attribute `transcript`.

    Attributes
    ----------
    queries : int
        How many questions have been answered.
    max_bits, total_bits : int
        The longest query's bit length, which is that of its common denominator, and their sum.

    Raises
    ------
    InputError
        If `side` has the attacker's payoffs or whole schedules, or `budget` is not a whole number.

    Examples
    --------
    >>> from exact import load_game
    >>> oracle = Oracle(load_game("figure-1").defender_side, lambda coverage: "t2")
    >>> oracle.ask(["1/4", "1/2"]), oracle.queries
    ('t2', 1)
    """

    def __init__(
        self,
        side: DefenderSide,
        answer: Callable[[Coverage], str],
        *,
        budget: int | None = None,
        transcript: bool = False,
    ) -> None:
        require_defender_side(side)
        self.side = side
        self.budget = to_budget(budget)
        self.queries = 0
        self.max_bits = 0
        self.total_bits = 0
        self.transcript: list[Query] | None = [] if transcript else None
        self._answer = answer

    def ask(self, coverage: Iterable[Number]) -> str:
        """Show the attacker a coverage. This counts as one query.

        Parameters
        ----------
        coverage : iterable of numbers
            Each target's chance of being covered, in the order of `side.names`.

        Returns
        -------
        str
            The name of the target that he attacks.

        Raises
        ------
        InputError
            If no strategy implements the coverage (nothing is counted), or the answer is no name.
        UndecidedError
            If the budget is spent.

        Examples
        --------
        >>> from exact import load_game
        >>> simulated_oracle(load_game("figure-1")).ask([0, 1])
        't1'
        """
        scaled = over_one_denominator(to_coverage(coverage, len(self.side.names), self.side.names))
        return self.side.names[self.ask_scaled(*scaled)]

    def ask_scaled(self, numerators: Sequence[int], denominator: int) -> int:
        """Do what `ask` does in integers, which is faster in a long loop.

        Parameters
        ----------
        numerators : sequence of int
        denominator : int
            Above 0. Target i has coverage `numerators[i] / denominator`.

        Returns
        -------
        int
            The position of the attacked target.

        Raises
        ------
        InputError, UndecidedError
            As `ask` does.

        Examples
        --------
        >>> from exact import load_game
        >>> simulated_oracle(load_game("figure-1")).ask_scaled([1, 3], 4)
        0
        """
        if not self._implementable(numerators, denominator):
            raise _refusal(_as_coverage(numerators, denominator))
        require_budget_left(self.budget, self.queries)
        attacked = self._respond(numerators, denominator)
        bits = denominator.bit_length()
        self.queries += 1
        self.total_bits += bits
        if bits > self.max_bits:
            self.max_bits = bits
        if self.transcript is not None:
            coverage = _as_coverage(numerators, denominator)
            self.transcript.append(Query(coverage, self.side.names[attacked]))
        return attacked

    def strategy(self, coverage: Iterable[Number]) -> Sequence[Deployment]:
        """Find a mixed strategy with this coverage. It costs no query.

        Parameters
        ----------
        coverage : iterable of numbers

        Returns
        -------
        sequence of Deployment

        Raises
        ------
        InputError
            If no strategy implements the coverage.

        Examples
        --------
        >>> from exact import load_game
        >>> [d.covered for d in simulated_oracle(load_game("figure-1")).strategy([0, 1])]
        [('t2',)]
        """
        wanted = to_coverage(coverage, len(self.side.names), self.side.names)
        if isinstance(found := self._space.decompose(to_point(wanted)), Limit):
            raise _refusal(wanted)
        return found

    def _respond(self, numerators: Sequence[int], denominator: int) -> int:
        name = self._answer(_as_coverage(numerators, denominator))
        if not isinstance(name, str) or name not in self.side.positions:
            shown = repr(name)[:60]
            raise InputError(f"query {self.queries + 1}: the answer {shown} is not a target's name")
        return self.side.positions[name]

    def _implementable(self, numerators: Sequence[int], denominator: int) -> bool:
        if min(numerators) < 0:
            return False
        if self._free_units is not None:
            return max(numerators) <= denominator and (
                sum(numerators) <= self._free_units * denominator
            )
        if self._facets is None:
            return not self._space.separate([fmpq(x, denominator) for x in numerators])
        return satisfies(self._facets, numerators, denominator)

    @cached_property
    def _space(self) -> SubsetSpace:
        return paper_space(self.side)

    @cached_property
    def _free_units(self) -> int | None:
        """The number of units, if each of them covers any one target."""
        anywhere = {(name,) for name in self.side.names}
        free = all(set(resource.schedules) == anywhere for resource in self.side.resources)
        return sum(resource.count for resource in self.side.resources) if free else None

    @cached_property
    def _facets(self) -> tuple[Constraint, ...] | None:
        small = len(self.side.names) <= _MAX_TARGETS_FOR_FACETS
        return CoverageSpace(self.side).upper_rows if small else None


class _SimulatedOracle(Oracle):
    """Compares the attacker's utilities as integers, without making a Fraction of each coverage."""

    def __init__(self, game: Game, ties: TieRule, budget: int | None, transcript: bool) -> None:
        answer = partial(best_response, game, ties=ties)
        super().__init__(game.defender_side, answer, budget=budget, transcript=transcript)
        self._break_tie = Responder(game, ties)
        utilities, n = AttackerUtilities.of(game), len(game.targets)
        whole, _ = over_one_denominator((*utilities.uncovered, *utilities.drop))
        self._lines = list(zip(whole[:n], whole[n:], strict=True))
        self._latest = [(0, 0, 0)] * n

    def _respond(self, numerators: Sequence[int], denominator: int) -> int:
        if denominator.bit_length() < _LONG_QUERY_BITS:
            lines = zip(self._lines, numerators, strict=True)
            gains = [u * denominator - d * x for (u, d), x in lines]
        else:
            gains = [self._cached_gain(i, x, denominator) for i, x in enumerate(numerators)]
        best = max(gains)
        if gains.count(best) == 1:
            return gains.index(best)
        return self._break_tie([fmpq(x, denominator) for x in numerators])

    def _cached_gain(self, target: int, numerator: int, denominator: int) -> int:
        """Bisection moves one coordinate at a time, so most long products can be used again."""
        if self._latest[target][:2] != (numerator, denominator):
            u, d = self._lines[target]
            self._latest[target] = (numerator, denominator, u * denominator - d * numerator)
        return self._latest[target][2]


def simulated_oracle(
    game: Game, *, ties: TieRule = "paper", budget: int | None = None, transcript: bool = False
) -> Oracle:
    """Make an `Oracle` for the attacker of a known game. He compares his utilities exactly.

    Parameters
    ----------
    game : Game
    ties : {"paper", "strong", "adversarial"}
        How he breaks ties, as in `exact.best_response`.
    budget, transcript
        As for `Oracle`.

    Returns
    -------
    Oracle

    Raises
    ------
    InputError
        If the game has several types or whole schedules, or an argument is not valid.

    Examples
    --------
    >>> from exact import load_game
    >>> simulated_oracle(load_game("figure-1")).ask([0, 0])
    't2'
    """
    require_paper_model(game, "learning")
    if not isinstance(game, Game):
        raise InputError("only a game with the attacker's payoffs can be simulated")
    return _SimulatedOracle(game, ties, budget, transcript)


def require_defender_side(side: object) -> None:
    if not isinstance(side, DefenderSide):
        raise InputError("a learner takes the defender's side only: pass game.defender_side")
    require_paper_model(side, "learning")


def to_budget(budget: object) -> int | None:
    if budget is None or (type(budget) is int and budget >= 0):
        return budget
    raise InputError(f"budget must be a whole number, 0 or more, found {excerpt(budget)}")


def require_budget_left(budget: int | None, queries: int) -> None:
    if budget is not None and queries >= budget:
        raise BudgetSpent(f"the budget of {budget:,} queries is spent")


def over_one_denominator(values: Sequence[Fraction | fmpq]) -> tuple[list[int], int]:
    denominator = math.lcm(*(int(x.denominator) for x in values))
    return [int(x.numerator) * (denominator // int(x.denominator)) for x in values], denominator


def satisfies(rows: Iterable[Constraint], numerators: Sequence[int], denominator: int) -> bool:
    for normal, bound in rows:  # noqa: SIM110 (a generator costs a tenth of a walk's time)
        if sum(map(mul, normal, numerators)) > bound * denominator:
            return False
    return True


def _as_coverage(numerators: Sequence[int], denominator: int) -> Coverage:
    return tuple(Fraction(x, denominator) for x in numerators)


def _refusal(coverage: Coverage) -> NotImplementable:
    shown = ", ".join(map(readable, coverage[:8])) + (", ..." if len(coverage) > 8 else "")
    return NotImplementable(f"no strategy implements the coverage ({shown})")
