"""The annealer as a float solver: `exact-ssg audit --solver checks.annealing.solver:solve`.

It anneals in plain doubles in each target's region, and decides membership in doubles too. Only
the facets of P are exact. Like any float solver, it misses regions that are too thin to see.
"""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Any

from checks.annealing.annealer import Annealer
from exact.errors import UndecidedError
from exact.game import DefenderSide, Payoff, Resource
from exact.geometry.coverage import CoverageSpace
from exact.geometry.polytope import Row
from exact.learning.paper.membership import Problem

_ACCURACY = Fraction(1, 10**10)
_MARGINS = [2.0**-bits for bits in range(2, 41)]


def solve(game: dict[str, Any]) -> dict[str, Any]:
    """The `coverage`, `attacked` and `value` for a game whose numbers are floats."""
    targets = game["targets"]
    rows = CoverageSpace(_schedules_of(game)).upper_rows
    coverable = [i for i in range(len(targets)) if all(r.bound for r in rows if r.normal[i])]
    attacker = [(t["attacker"]["uncovered"], t["attacker"]["covered"]) for t in targets]
    defender = [(t["defender"]["uncovered"], t["defender"]["covered"]) for t in targets]
    best: dict[str, Any] = {}
    for target in sorted(range(len(targets)), key=defender.__getitem__, reverse=True):
        region = _Region(rows, attacker, coverable, target)
        uncovered, covered = defender[target]
        if best and uncovered <= best["value"]:
            # Annealing is slow, so skip a region that cannot beat the best so far.
            if covered <= best["value"]:
                continue
            needed = (best["value"] - uncovered) / (covered - uncovered)
            if not region.reaches(needed + float(_ACCURACY)):
                continue
        if (coverage := region.best_coverage()) is not None:
            value = _utility(uncovered, covered, coverage[target])
            if not best or value > best["value"]:
                best = {"coverage": coverage, "attacked": targets[target]["name"], "value": value}
    return best


@dataclass(frozen=True)
class _Region:
    """P_t. Only the `coverable` targets are coordinates of the walk, since P is flat in others."""

    rows: Sequence[Row]
    attacker: list[tuple[float, float]]
    coverable: list[int]
    target: int

    def __contains__(self, coverage: list[float]) -> bool:
        gains = [_utility(*payoff, x) for payoff, x in zip(self.attacker, coverage, strict=True)]
        return (
            min(coverage) >= 0
            and gains[self.target] == max(gains)
            and all(sum(map(mul, row.normal, coverage)) <= row.bound for row in self.rows)
        )

    def reaches(self, own: float) -> bool:
        return self._least_point(own) is not None

    def best_coverage(self) -> list[float] | None:
        if self.target in self.coverable:
            for margin in _MARGINS:
                if self._least_coverage(2 * margin, 2 * margin) in self:
                    # Doubles can give out in a sliver, which then counts as having no volume.
                    with contextlib.suppress(UndecidedError):
                        return self._anneal(self._least_coverage(2 * margin, margin), margin)
                    break
        return self._least_point(0.0)

    def _least_point(self, own: float) -> list[float] | None:
        """Rounding may tip a tie, so rivals get a little spare coverage if they need it."""
        candidates = (self._least_coverage(own, spare) for spare in (0, 2.0**-50, 2.0**-40))
        return next((coverage for coverage in candidates if coverage in self), None)

    def _least_coverage(self, own: float, spare: float) -> list[float]:
        """Rivals get `spare` above their tie with the target covered by `own`; it gets `own`."""
        level = _utility(*self.attacker[self.target], own)
        coverage = [0.0] * len(self.attacker)
        for i in self.coverable:
            uncovered, covered = self.attacker[i]
            tie = (uncovered - level) / (uncovered - covered) if uncovered > covered else 0
            coverage[i] = max(0, tie) + spare
        coverage[self.target] = own
        return coverage

    def _anneal(self, start: list[float], margin: float) -> list[float]:
        start[self.target] = margin
        if start not in self:
            raise UndecidedError("rounding moved the starting point out of the region")

        def spread(values: Sequence[float]) -> list[float]:
            placed = dict(zip(self.coverable, values, strict=True))
            return [placed.get(i, 0.0) for i in range(len(start))]

        problem = Problem(
            member=lambda numerators, over: spread([x / over for x in numerators]) in self,
            start=tuple(Fraction(start[i]) for i in self.coverable),
            margin=Fraction(margin),
            radius=Fraction(len(start)),
            objective=tuple(int(i == self.target) for i in self.coverable),
            accuracy=_ACCURACY,
            delta=Fraction(1, 20),
        )
        return spread([float(x) for x in Annealer(mode="doubles", effort=10)(problem)])


def _utility(uncovered: float, covered: float, coverage: float) -> float:
    return uncovered + (covered - uncovered) * coverage


def _schedules_of(game: dict[str, Any]) -> DefenderSide:
    """P depends on no payoff."""
    names = tuple(target["name"] for target in game["targets"])
    resources = (
        Resource(f"r{r}", resource["schedules"], int(resource.get("count", 1)))
        for r, resource in enumerate(game["resources"])
    )
    return DefenderSide(names, (Payoff(0, 0),) * len(names), tuple(resources))
