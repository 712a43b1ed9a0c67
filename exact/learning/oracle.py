"""The attacker as an oracle: all that a learner may know, and every question that it asks."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

from flint import fmpq

from exact.errors import InputError, UndecidedError
from exact.geometry.attacker import AttackerUtilities
from exact.geometry.coverage import CoverageSpace
from exact.geometry.polytope import Constraint
from exact.geometry.representations import to_coverage
from exact.model.game import DefenderSide, Game
from exact.model.strategy import Deployment, HalfSpace
from exact.rational import Number, readable
from exact.solvers import implement
from exact.solvers.tie_rules import Responder, TieRule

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
    """Shows `answer` implementable coverage vectors only, and counts them.

    `answer` names the attacked target. `budget` is the most queries allowed. With
    `transcript=True`, `.transcript` lists each query. A query's bit length is that of the common
    denominator of its coverage: `.max_bits` is the longest and `.total_bits` their sum.
    """

    def __init__(
        self,
        side: DefenderSide,
        answer: Callable[[Coverage], str],
        *,
        budget: int | None = None,
        transcript: bool = False,
    ) -> None:
        if not isinstance(side, DefenderSide):
            raise InputError("an oracle takes the defender's side only: pass game.defender_side")
        if budget is not None and (type(budget) is not int or budget < 0):
            raise InputError(f"budget must be a whole number, 0 or more, found {budget!r}")
        self.side = side
        self.budget = budget
        self.queries = 0
        self.max_bits = 0
        self.total_bits = 0
        self.transcript: list[Query] | None = [] if transcript else None
        self._answer = answer

    def ask(self, coverage: Iterable[Number]) -> str:
        """The target that the attacker picks under this coverage."""
        scaled = over_one_denominator(to_coverage(coverage, len(self.side.names)))
        return self.side.names[self.ask_scaled(*scaled)]

    def ask_scaled(self, numerators: Sequence[int], denominator: int) -> int:
        """`ask` for inner loops: integers over a positive denominator in, a position out."""
        if not self._implementable(numerators, denominator):
            raise _refusal(_as_coverage(numerators, denominator))
        if self.queries == self.budget:
            raise BudgetSpent(f"the budget of {self.budget:,} queries is spent")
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
        """The mixed strategy to play, for an attacker who watches deployments. Costs no query."""
        wanted = to_coverage(coverage, len(self.side.names))
        found = implement(self.side, wanted)
        if isinstance(found, HalfSpace):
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
            found = implement(self.side, _as_coverage(numerators, denominator))
            return not isinstance(found, HalfSpace)
        return satisfies(self._facets, numerators, denominator)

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


def simulated_oracle(
    game: Game, *, ties: TieRule = "paper", budget: int | None = None, transcript: bool = False
) -> Oracle:
    """The attacker of a known game. He compares his utilities exactly."""
    responder = Responder(game, ties)
    utilities = AttackerUtilities.of(game)
    n = len(game.targets)
    whole, _ = over_one_denominator((*utilities.uncovered, *utilities.drop))
    lines = list(zip(whole[:n], whole[n:], strict=True))

    latest = [(0, 0, 0)] * n

    def gain(target: int, numerator: int, denominator: int) -> int:
        """A bisection moves one coordinate, so most long products can be kept."""
        if latest[target][:2] != (numerator, denominator):
            u, d = lines[target]
            latest[target] = (numerator, denominator, u * denominator - d * numerator)
        return latest[target][2]

    def respond(numerators: Sequence[int], denominator: int) -> int:
        if denominator.bit_length() < _LONG_QUERY_BITS:
            gains = [u * denominator - d * x for (u, d), x in zip(lines, numerators, strict=True)]
        else:
            gains = [gain(i, x, denominator) for i, x in enumerate(numerators)]
        best = max(gains)
        if gains.count(best) == 1:
            return gains.index(best)
        return responder([fmpq(x, denominator) for x in numerators])

    def answer(coverage: Coverage) -> str:
        return game.names[respond(*over_one_denominator(coverage))]

    oracle = Oracle(game.defender_side, answer, budget=budget, transcript=transcript)
    # The same answers, without reducing each coordinate to a Fraction first.
    oracle._respond = respond  # type: ignore[method-assign]
    return oracle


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
