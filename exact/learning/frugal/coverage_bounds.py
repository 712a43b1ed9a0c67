"""Proved bounds on x*, the least coverage that holds the attacker to his minimax value v.

A lower bound on a coordinate of x* is a *floor*, and an upper bound is a *ceiling*. U_j is the
attacker's utility at target j, and its drop d_j is what full coverage takes from it.

1. Whatever the defender plays, he gets at least v. So if he attacks y under an implementable x,
   then U_y(x_y) ≥ v, and x_y is a floor for y. This is the cut of CLINCH (Haghtalab, Lykouris,
   Nietert and Wei, 2022).
2. x* is in P and above the floors. So whatever a half-space of P leaves over, once every target has
   its floor, bounds how far any one target can be above its own. That gives ceilings.
3. The answer also says U_j(x_j) ≤ U_y(x_y), which is at most d_y·(ceiling_y − x_y) above v. With
   drops within a factor K of each other, x_j + K·(ceiling_y − x_y) is a ceiling for every j.
4. Rule 2 lets one target take all that is left over, which rule 3 forbids. Suppose U_j(c) > v. Then
   each answer y at an x with x_j ≤ c has U_y(x_y) > v + d_j·(c − x_j), so x_y + (c − x_j)/K is a
   floor for y. If these raised floors break a half-space of P, c is a ceiling for j.

A target that is in no schedule and was never attacked is left out of the game that defines v. Its
ceiling then says how much coverage would bring it down to v, and only rule 3 gives one.
"""

from collections import deque
from dataclasses import dataclass
from heapq import nsmallest
from itertools import count
from typing import NamedTuple

from flint import fmpq

from exact.rational import Point
from exact.spaces import Limit, Ray, SubsetSpace
from exact.spaces.ray_shooting import ONE, ZERO

_RECENT_LIMITS = 4
_TIGHTEST_ANSWERS = 3


class Witness(NamedTuple):
    """A query, by its number in the transcript and its coverage."""

    number: int
    point: Point


@dataclass(eq=False, slots=True)
class Step:
    """A ceiling for `target`: by rule 2, by rule 3 after `premise`, or by rule 4 at `supposed`."""

    order: int
    target: int
    source: Limit | Witness
    premise: "Step | None" = None
    supposed: fmpq | None = None


class CoverageBounds:
    def __init__(self, space: SubsetSpace, slope_ratio: fmpq) -> None:
        self._coverable, n = space.coverable, space.dimension
        self._ratio = slope_ratio
        self.floors = [ZERO] * n
        self.ceilings = dict.fromkeys(sorted(space.coverable), ONE)
        self.witnesses: dict[int, Witness] = {}
        """For each target that was ever attacked, the query that gave its floor."""
        self._steps: dict[int, Step] = {}
        self._order = count()
        # A ray through every target finds a half-space that bounds those not yet attacked, too.
        diagonal = [fmpq(t in space.coverable) for t in range(n)]
        self.even, overall, _ = space.shoot(Ray([ZERO] * n, diagonal, ZERO, ONE))
        """The most coverage that all coverable targets can have at once."""
        self._overall = [overall] if overall else []
        self._latest = overall
        self._recent: deque[Limit] = deque(maxlen=_RECENT_LIMITS)

    def spread(self, target: int) -> fmpq:
        return self.ceilings[target] - self.floors[target]

    @property
    def crossed(self) -> bool:
        """Whether a ceiling is below its floor, which no attacker within the assumptions causes."""
        return any(ceiling < self.floors[t] for t, ceiling in self.ceilings.items())

    def room(self) -> list[fmpq]:
        """Ceilings by rule 2 alone, which assumes nothing about a target's own slope."""
        room = [fmpq(t in self._coverable) for t in range(len(self.floors))]
        for limit in (*self._overall, *self._recent):
            for target, ceiling in self._ceilings_by(limit):
                room[target] = min(room[target], ceiling)
        return room

    def add_limit(self, limit: Limit | None) -> None:
        self._latest = limit or self._latest
        if limit and limit not in self._overall and limit not in self._recent:
            self._recent.append(limit)
            self._apply_limit(limit)

    def add_answer(self, query: Witness, attacked: int) -> None:
        known, floor = self.witnesses.get(attacked), query.point[attacked]
        if known is None or (floor, sum(known.point)) > (self.floors[attacked], sum(query.point)):
            self.witnesses[attacked], self.floors[attacked] = query, floor
        if attacked not in self._coverable:
            self.ceilings[attacked] = ZERO
            self._steps.pop(attacked, None)
        for limit in (*self._overall, *self._recent):
            self._apply_limit(limit)
        self._apply_answer(query, attacked)
        for target in nsmallest(_TIGHTEST_ANSWERS, self.witnesses, key=self.spread):
            self._apply_answer(self.witnesses[target], target)

    def tighten(self, target: int, grid: fmpq) -> None:
        """Rule 4 with the latest half-space. It takes a pass over the targets for each one."""
        if not (limit := self._latest) or target not in self._coverable:
            return
        # What the half-space leaves over is intercept − rate·c, and bends where c passes each x_j.
        kinks = [
            (witness.point[target], limit.weights[y] / self._ratio)
            for y, witness in self.witnesses.items()
            if y != target and y in limit.weights
        ]
        if target in limit.weights:
            kinks.append((self.floors[target], fmpq(limit.weights[target])))
        intercept, rate = limit.slack(self.floors), ZERO
        for kink, steeper in sorted(kinks):
            if rate and intercept < rate * kink:
                break
            intercept, rate = intercept + steeper * kink, rate + steeper
        if not rate:
            return
        ceiling = ((intercept / rate / grid).floor() + 1) * grid
        if ceiling < self.ceilings[target]:
            self.ceilings[target] = ceiling
            self._steps[target] = Step(next(self._order), target, limit, supposed=ceiling)

    def derivation(self) -> list[Step]:
        """The steps that the present ceilings rest on, each after its premise."""
        needed: set[Step] = set()
        step: Step | None
        for step in self._steps.values():
            while step and step not in needed:
                needed.add(step)
                step = step.premise
        return sorted(needed, key=lambda step: step.order)

    def _ceilings_by(self, limit: Limit) -> list[tuple[int, fmpq]]:
        spare, weights = limit.slack(self.floors), limit.weights.items()
        return [(t, self.floors[t] + spare / w) for t, w in weights if t in self._coverable]

    def _apply_limit(self, limit: Limit) -> None:
        """Rule 2."""
        for target, ceiling in self._ceilings_by(limit):
            self._lower(target, ceiling, limit, None)

    def _apply_answer(self, query: Witness, attacked: int) -> None:
        """Rule 3."""
        excess = self._ratio * (self.ceilings[attacked] - query.point[attacked])
        premise = self._steps.get(attacked)
        if 0 <= excess < 1:
            for target, covered in enumerate(query.point):
                self._lower(target, covered + excess, query, premise)

    def _lower(
        self, target: int, ceiling: fmpq, source: Limit | Witness, premise: Step | None
    ) -> None:
        if target not in self.ceilings or ceiling < self.ceilings[target]:
            self.ceilings[target] = ceiling
            self._steps[target] = Step(next(self._order), target, source, premise)
