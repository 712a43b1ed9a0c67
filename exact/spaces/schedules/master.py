"""A hint for the walk: column generation in floating point, on HiGHS.

It minimises how far the ray must be drawn back from its cap, as a share of its whole length. All
numbers are then coverages, so payoffs beyond the range of doubles do no harm.
"""

from typing import NamedTuple

from flint import fmpq

from exact.lp import highs
from exact.spaces.ray_shooting import Ray
from exact.spaces.schedules.bracket import Bracket
from exact.spaces.schedules.fleet import IDLE, Column, Fleet, weigh
from exact.spaces.schedules.walk import Basic

_TOLERANCE = 1e-9
_STEEPEST = fmpq(10**6)
_PENALTY = 1e4
_PRIMAL_SIMPLEX = 4
_COLUMNS_A_ROUND = 3  # the fastest of 1 to 14 on the benchmark's games


class Hint(NamedTuple):
    """Columns for a basis, best first, and whether the ray seems to stop short of its cap."""

    columns: list[Basic]
    stops_short: bool


def suggest(fleet: Fleet, ray: Ray, bracket: Bracket) -> Hint | None:
    """None if HiGHS fails. Pricing is by local search alone: the walk finds what that misses."""
    n = fleet.n
    model = highs.FloatProgram([*(-_float(x) for x in ray.at(ray.cap)), 1.0], [n])
    model.model.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
    rates = [_float(min(rate * (ray.cap - ray.start), _STEEPEST)) for rate in ray.direction]
    model.add_column(-1.0, range(n), [-rate for rate in rates])
    # Coverage bought at a penalty keeps the LP feasible until there are enough columns.
    model.add_column(-_PENALTY, range(n), [-1.0] * n)
    columns: list[Column] = []
    known: set[frozenset[int]] = set()
    fresh = [IDLE]
    while fresh:
        for column in fresh:
            rows = [*column.covered, n]
            model.add_column(0.0, rows, [-1.0] * len(column.covered) + [1.0])
            known.add(column.covered)
        columns += fresh
        if not model.solve():
            return None
        solution = model.model.getSolution()
        *duals, price = solution.row_dual
        weights = [max(dual, 0.0) for dual in duals]
        mix = [(c, x) for c, x in zip(columns, solution.col_value[2:], strict=True) if x > 0]
        bracket.note(mix.copy, weights)
        fresh = _heavier(fleet, weights, price, [c for c, _ in reversed(mix)], known)
    basic_columns, basic_rows = model.basis()
    basis: list[Basic] = [columns[j - 2] for j in basic_columns if j >= 2]
    basis += [row for row in basic_rows if row < n]
    # The surplus of a target with weight completes a facet to a simplex on its inner side.
    return Hint([*basis, *sorted(range(n), key=lambda i: -weights[i])], 0 in basic_columns)


def _heavier(
    fleet: Fleet, weights: list[float], bar: float, mix: list[Column], known: set[frozenset[int]]
) -> list[Column]:
    """New columns above `bar`. Those in use weigh just that, so any step up from one will do."""
    found: dict[frozenset[int], Column] = {}
    bar *= 1 + _TOLERANCE
    for tried, start in enumerate([IDLE, *mix] if fleet.ceiling(weights) > bar else []):
        if found and tried >= _COLUMNS_A_ROUND:
            break
        column = fleet.climb(weights, start)
        if column.covered not in known and weigh(column, weights) > bar:
            found[column.covered] = column
    return list(found.values())


def _float(value: fmpq) -> float:
    return int(value.p) / int(value.q)
