"""Proved bounds on x*, the least coverage that holds the attacker to his minimax value v.

1. An answer y at an implementable x gives him at least v, so x*_y ≥ x_y: a floor. This is the cut
   of CLINCH (Haghtalab, Lykouris, Nietert and Wei, 2022).
2. x* is in P and above the floors, so a half-space of P gives ceilings.
3. The answer also says U_j(x_j) ≤ U_y(x_y), which is at most d_y·(ceiling_y − x_y) above v. With
   drops d within a factor K of each other, x*_j ≤ x_j + K·(ceiling_y − x_y): more ceilings.

A target that is in no schedule and was never attacked is left out of the game that defines v. Its
ceiling then says how much coverage would put it out of the running, and only rule 3 gives one.
"""

from collections import deque
from dataclasses import dataclass
from fractions import Fraction
from heapq import nsmallest
from itertools import count

from exact.learning.frugal.defender import ONE, ZERO, Defender
from exact.learning.oracle import Coverage
from exact.spaces import Limit

_RECENT_LIMITS = 4
_TIGHTEST_ANSWERS = 3


@dataclass(frozen=True, eq=False)
class Step:
    """A ceiling for `target`: by rule 2, or by rule 3 from a query and the step that it needs."""

    order: int
    target: int
    source: Limit | Coverage
    premise: "Step | None"


class CoverageBounds:
    def __init__(self, defender: Defender, slope_ratio: Fraction) -> None:
        self._defender = defender
        self._ratio = slope_ratio
        self.floors = [ZERO] * defender.n
        self.ceilings = dict.fromkeys(sorted(defender.coverable), ONE)
        self.witnesses: dict[int, Coverage] = {}
        """For each target that was ever attacked, the query that gave its floor."""
        self._steps: dict[int, Step] = {}
        self._order = count()
        # A ray through every target finds a half-space that bounds those not yet attacked, too.
        _, overall = defender.shoot_ray(
            defender.origin, dict.fromkeys(defender.coverable, ONE), ONE
        )
        self._overall = [overall] if overall else []
        self._recent: deque[Limit] = deque(maxlen=_RECENT_LIMITS)

    def spread(self, target: int) -> Fraction:
        return self.ceilings[target] - self.floors[target]

    @property
    def crossed(self) -> bool:
        return any(ceiling < self.floors[t] for t, ceiling in self.ceilings.items())

    def room(self, target: int) -> Fraction:
        """A ceiling by rule 2 alone, which assumes nothing about this target's slope."""
        allowed = [
            self.floors[target] + self._spare(limit) / limit.weights[target]
            for limit in (*self._overall, *self._recent)
            if target in limit.weights
        ]
        return min([self._defender.most(target), *allowed])

    def add_limit(self, limit: Limit | None) -> None:
        if limit and limit not in self._overall and limit not in self._recent:
            self._recent.append(limit)
            self._apply_limit(limit)

    def add_answer(self, coverage: Coverage, attacked: int) -> None:
        known = self.witnesses.get(attacked)
        if known is None or (coverage[attacked], sum(known)) > (known[attacked], sum(coverage)):
            self.witnesses[attacked], self.floors[attacked] = coverage, coverage[attacked]
        if attacked not in self._defender.coverable:
            self.ceilings[attacked] = ZERO
            self._steps.pop(attacked, None)
        for limit in (*self._overall, *self._recent):
            self._apply_limit(limit)
        self._apply_answer(coverage, attacked)
        for target in nsmallest(_TIGHTEST_ANSWERS, self.witnesses, key=self.spread):
            self._apply_answer(self.witnesses[target], target)

    def derivation(self) -> list[Step]:
        """The steps that today's ceilings rest on, each after its premise."""
        needed: set[Step] = set()
        step: Step | None
        for step in self._steps.values():
            while step and step not in needed:
                needed.add(step)
                step = step.premise
        return sorted(needed, key=lambda step: step.order)

    def _spare(self, limit: Limit) -> Fraction:
        return limit.at_most - sum((w * self.floors[t] for t, w in limit.weights.items()), ZERO)

    def _apply_limit(self, limit: Limit) -> None:
        spare = self._spare(limit)
        for target, weight in limit.weights.items():
            if target in self._defender.coverable:
                self._lower(target, self.floors[target] + spare / weight, limit, None)

    def _apply_answer(self, coverage: Coverage, attacked: int) -> None:
        excess = self._ratio * (self.ceilings[attacked] - coverage[attacked])
        premise = self._steps.get(attacked)
        if 0 <= excess < 1:
            for target, covered in enumerate(coverage):
                self._lower(target, covered + excess, coverage, premise)

    def _lower(
        self, target: int, ceiling: Fraction, source: Limit | Coverage, premise: Step | None
    ) -> None:
        if target not in self.ceilings or ceiling < self.ceilings[target]:
            self.ceilings[target] = ceiling
            self._steps[target] = Step(next(self._order), target, source, premise)
