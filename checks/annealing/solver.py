"""The annealer as a float solver: `exact-ssg audit --solver checks.annealing.solver:solve`.

It anneals in plain doubles in each target's region, and decides membership in doubles too. Only
the facets of P are exact. Like any float solver, it misses regions that are too thin to see.
"""

import contextlib
import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import Any

from checks.annealing.annealer import Annealer
from exact import UndecidedError, load_defender_side
from exact.geometry.coverage import CoverageSpace
from exact.geometry.polytope import Constraint
from exact.learning.paper.membership import Problem

_ACCURACY = Fraction(1, 10**10)
_MARGINS = [2.0**-bits for bits in range(2, 41)]
_ROUGH_STEPS = [2.0**-bits for bits in range(1, 19)]


def solve(game: dict[str, Any]) -> dict[str, Any]:
    """The `coverage`, `attacked` and `value` for a game whose numbers are floats."""
    targets = game["targets"]
    rows = CoverageSpace(load_defender_side(game, floats="binary")).upper_rows
    attacker = [(t["attacker"]["uncovered"], t["attacker"]["covered"]) for t in targets]
    defender = [(t["defender"]["uncovered"], t["defender"]["covered"]) for t in targets]
    most = [_Region(rows, attacker, target).rough_bound() for target in range(len(targets))]
    promise = [u + (c - u) * own for (u, c), own in zip(defender, most, strict=True)]
    best: dict[str, Any] = {}
    for target in sorted(range(len(targets)), key=promise.__getitem__, reverse=True):
        region = _Region(rows, attacker, target, most[target])
        uncovered, covered = defender[target]
        if best and uncovered <= best["value"]:
            # Annealing is slow, so skip a region that cannot beat the best so far.
            if covered <= best["value"]:
                continue
            needed = (best["value"] - uncovered) / (covered - uncovered)
            if not region.reaches(needed + float(_ACCURACY)):
                continue
        if (coverage := region.best_coverage()) is not None:
            value = uncovered + (covered - uncovered) * coverage[target]
            if not best or value > best["value"]:
                best = {"coverage": coverage, "attacked": targets[target]["name"], "value": value}
    return best


class _Region:
    """P_t, in the coordinates of t and of the rivals that coverage can and must hold down.

    The others stay uncovered at no loss, and a walk costs about the cube of its dimension.
    """

    def __init__(
        self,
        rows: Sequence[Constraint],
        attacker: list[tuple[float, float]],
        target: int,
        most: float = 1.0,
    ) -> None:
        """`most` is a bound on t's coverage."""
        top, bottom = attacker[target]
        lowest = top + (bottom - top) * most
        everyone = range(len(attacker))
        coverable = [all(row.bound for row in rows if row.normal[i]) for i in everyone]
        rivals = [i for i in everyone if i != target and coverable[i] and attacker[i][0] > lowest]
        self._size, self._walked = len(attacker), [target, *rivals]
        self._can_move = coverable[target]
        self._own, *self._rivals = (
            (attacker[i][0], attacker[i][1] - attacker[i][0]) for i in self._walked
        )
        self._best_left_out = max(
            (attacker[i][0] for i in everyone if i not in self._walked), default=-math.inf
        )
        projected = {
            (tuple(float(row.normal[i]) for i in self._walked), float(row.bound)) for row in rows
        }
        # The fullest rows reject the most points, so they are tried first.
        self._rows = sorted(projected, key=lambda row: row[1] - sum(row[0]))

    def __contains__(self, point: list[float]) -> bool:
        # Plain loops: the walk spends most of its time here.
        level = self._own[0] + self._own[1] * point[0]
        if level < self._best_left_out or min(point) < 0:
            return False
        for i, (uncovered, slope) in enumerate(self._rivals, 1):
            if uncovered + slope * point[i] > level:
                return False
        for normal, bound in self._rows:  # noqa: SIM110
            if sum(map(mul, normal, point)) > bound:
                return False
        return True

    def reaches(self, own: float) -> bool:
        return self._least_point(own) is not None

    def rough_bound(self) -> float:
        """On t's coverage. It only chooses the order of the regions, and their coordinates."""
        own = 0.0
        for step in _ROUGH_STEPS:
            own += step * self.reaches(own + step)
        return own + _ROUGH_STEPS[-1]

    def best_coverage(self) -> list[float] | None:
        point = self._least_point(0.0)
        for margin in _MARGINS if self._can_move else ():
            if self._least_coverage(2 * margin, 2 * margin) in self:
                # Doubles can give out in a sliver, which then counts as having no volume.
                with contextlib.suppress(UndecidedError):
                    point = self._anneal(self._least_coverage(2 * margin, margin), margin)
                break
        placed = dict(zip(self._walked, point or (), strict=False))
        return point and [placed.get(i, 0.0) for i in range(self._size)]

    def _least_point(self, own: float) -> list[float] | None:
        """Rounding may tip a tie, so rivals get a little spare coverage if they need it."""
        candidates = (self._least_coverage(own, spare) for spare in (0, 2.0**-50, 2.0**-40))
        return next((point for point in candidates if point in self), None)

    def _least_coverage(self, own: float, spare: float) -> list[float]:
        """Rivals get `spare` above their tie with the target covered by `own`; it gets `own`."""
        level = self._own[0] + self._own[1] * own
        ties = ((level - uncovered) / slope if slope else 0 for uncovered, slope in self._rivals)
        return [own, *(max(0.0, tie) + spare for tie in ties)]

    def _anneal(self, start: list[float], margin: float) -> list[float]:
        start[0] = margin
        if start not in self:
            raise UndecidedError("rounding moved the starting point out of the region")
        problem = Problem(
            member=lambda numerators, over: [x / over for x in numerators] in self,
            start=tuple(map(Fraction, start)),
            margin=Fraction(margin),
            radius=Fraction(len(start)),
            objective=(1,) + (0,) * len(self._rivals),
            accuracy=_ACCURACY,
            delta=Fraction(1, 20),
        )
        return [float(x) for x in Annealer(mode="doubles", effort=10)(problem)]
