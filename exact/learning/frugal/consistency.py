"""Is there a linear attacker who gives these answers? An exact LP in his intercepts and drops.

An answer y at x says u_y − d_y·x_y ≥ u_j − d_j·x_j for every j. Utilities can be shifted and scaled
freely, so u ≥ 0 and d ≥ 1 lose nothing. The dual simplex method minimises the sum of both, starting
from those bounds, and an empty ratio test names a few rows that contradict each other.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import nlargest
from itertools import count
from typing import NamedTuple

from flint import fmpq

from exact.learning.frugal.assumptions import AssumptionFailed, InconsistentAnswers
from exact.learning.transcript import Answers
from exact.model.game import Payoff
from exact.rational import from_fmpq, readable, to_fmpq, to_point

Attacker = Mapping[int, Payoff]
"""By position, for the targets that were ever attacked. The others can be worth too little."""

_ZERO, _ONE = fmpq(0), fmpq(1)


class _Row(NamedTuple):
    """Σ coefficient·z[variable] ≥ at_least. `query` is 0 for a bound."""

    terms: tuple[tuple[int, fmpq], ...]
    at_least: fmpq
    query: int = 0

    def of(self, z: list[fmpq]) -> fmpq:
        return sum((coefficient * z[i] for i, coefficient in self.terms), _ZERO)


def explains(attacker: Attacker, answers: Answers) -> bool:
    return all(
        attacked in attacker
        and attacker[attacked].at(x[attacked]) == max(p.at(x[t]) for t, p in attacker.items())
        for x, attacked in answers.items()
    )


def linear_attacker(answers: Answers, slope_ratio: Fraction | None = None) -> Attacker:
    """One who gives these answers. Otherwise the error says whether the ratio is to blame."""
    found = _solve(answers, slope_ratio)
    if not isinstance(found, tuple):
        return found
    if slope_ratio is None:
        raise InconsistentAnswers(found)
    linear_attacker(answers)
    raise AssumptionFailed(
        f"the answers to queries {', '.join(map(str, found))} show that the attacker's slopes are "
        f"not within a factor {readable(slope_ratio)} of each other"
    )


def _solve(answers: Answers, slope_ratio: Fraction | None) -> Attacker | tuple[int, ...]:
    targets = sorted(set(answers.values()))
    m = len(targets)
    rows = _rows(answers, targets, slope_ratio)
    tight = list(range(2 * m))
    working = list(tight)  # few rows matter, so the rest are priced only when these all hold
    z = [row.at_least for row in rows[: 2 * m]]
    # Edge k loosens tight row k by 1 and keeps the others; the objective rises by its sum.
    edges = [[fmpq(i == k) for i in range(2 * m)] for k in range(2 * m)]
    for pivots in count():
        if not (broken := _broken(rows, working, z)):
            if not (broken := _broken(rows, range(len(rows)), z)):
                break
            working = sorted({*working, *(i for _, i in nlargest(2 * m, broken))})
        # The most broken row is the quickest; the first (Bland's rule) cannot cycle.
        gap, entering = max(broken) if pivots < 40 * m else min(broken, key=lambda pair: pair[1])
        working = sorted({*working, entering})
        rates = [rows[entering].of(edge) for edge in edges]
        useful = [k for k, rate in enumerate(rates) if rate > 0]
        if not useful:
            guilty = [entering, *(row for row, rate in zip(tight, rates, strict=True) if rate)]
            return tuple(sorted({rows[i].query for i in guilty} - {0}))
        *_, leaving = min((sum(edges[k], _ZERO) / rates[k], tight[k], k) for k in useful)
        step = [x / rates[leaving] for x in edges[leaving]]
        edges = [_moved(e, -r, step) if r else e for e, r in zip(edges, rates, strict=True)]
        z, edges[leaving], tight[leaving] = _moved(z, gap, step), step, entering
    return {t: Payoff(from_fmpq(z[i]), from_fmpq(z[i] - z[m + i])) for i, t in enumerate(targets)}


def _rows(answers: Answers, targets: list[int], slope_ratio: Fraction | None) -> list[_Row]:
    m = len(targets)
    rows = [_Row(((i, _ONE),), fmpq(i >= m)) for i in range(2 * m)]
    if slope_ratio is not None:
        rows += [_Row(((m + i, -_ONE),), -to_fmpq(slope_ratio)) for i in range(m)]
    for number, (coverage, attacked) in enumerate(answers.items(), 1):
        x, y = to_point(coverage[t] for t in targets), targets.index(attacked)
        rows += [
            _Row(((y, _ONE), (m + y, -x[y]), (j, -_ONE), (m + j, x[j])), _ZERO, number)
            for j in range(m)
            if j != y
        ]
    return rows


def _broken(rows: list[_Row], among: Iterable[int], z: list[fmpq]) -> list[tuple[fmpq, int]]:
    return [(gap, i) for i in among if (gap := rows[i].at_least - rows[i].of(z)) > 0]


def _moved(point: list[fmpq], distance: fmpq, direction: list[fmpq]) -> list[fmpq]:
    return [x + distance * d for x, d in zip(point, direction, strict=True)]
