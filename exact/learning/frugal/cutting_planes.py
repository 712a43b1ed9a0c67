"""Within ε of the optimum, given a bound on the ratio of slopes and a width.

1. Ask at the x* of a central attacker (`guess`), and tighten the `bounds` with the answer.
2. If that has halved no bracket for a while, ask between floors and ceilings instead. There each
   answer raises a floor by a share of its bracket, so the search ends whatever the floats do.
3. Stop when no target's ceiling is worth ε more than the best floor.
4. Step off the tie: lower that target's coverage, which makes it the only best response.

Every query is a multiple of one power of two, which is fixed before the first.
"""

import math
from collections import deque
from fractions import Fraction

from exact.errors import UndecidedError
from exact.learning.ask_and_tell import Asking
from exact.learning.dyadic import power_of_two
from exact.learning.frugal import transcript
from exact.learning.frugal.analytic_centre import AnalyticCentre
from exact.learning.frugal.assumptions import DEFAULT_SLOPE_RATIO, AssumptionFailed
from exact.learning.frugal.consistency import Attacker, explains, linear_attacker
from exact.learning.frugal.coverage_bounds import CoverageBounds
from exact.learning.frugal.defender import ONE, ZERO, Conclusion, Defender, with_entry
from exact.learning.oracle import Coverage
from exact.learning.transcript import Answers
from exact.rational import readable


class CuttingPlanes:
    def __init__(
        self,
        defender: Defender,
        answers: Answers,
        epsilon: Fraction,
        ratio: Fraction,
        width: Fraction,
    ) -> None:
        self._defender, self._answers = defender, answers
        self._epsilon, self._ratio, self._width = epsilon, ratio, width
        steepest = max(ONE, *(payoff.slope for payoff in defender.side.payoffs))
        self._step_off = power_of_two(min(ONE, epsilon / steepest) / 8)
        # Where step 2 stops moving, no bracket is wider than 4·n·ratio grid steps.
        self._grid = power_of_two(min(self._step_off, width / 2) / (8 * defender.n * ratio))
        self._bounds = CoverageBounds(defender, ratio)
        self._centre = AnalyticCentre(defender.origin, ratio)
        self._centred = True
        self._misses = 0
        self._marks: dict[int, Fraction] = {}
        self._patience = 0
        units = [r for r in defender.side.resources if r.count and any(r.schedules)]
        self._one_resource = [(r.count, max(map(len, r.schedules))) for r in units] == [(1, 1)]

    def run(self) -> Asking[Conclusion]:
        # Saved answers take the place of new queries, even if other floats or options chose them.
        saved = deque(self._answers)
        used: set[Coverage] = set()
        stuck = False
        while saved or not (stuck or self._settled()):
            guided = self._centred and self._patience > 0
            coverage = self._central_query() if guided else self._plain_query()
            if saved and coverage not in used:
                coverage = saved.popleft()
            before = dict(self._bounds.ceilings)
            attacked = yield coverage
            self._bounds.add_answer(coverage, attacked)
            if coverage not in used:
                used.add(coverage)
                self._review(coverage, attacked)
            elif guided:
                self._patience = 0
            elif stuck := before == self._bounds.ceilings:
                self._absorb(saved)
        return (yield from self._conclude())

    def _absorb(self, saved: deque[Coverage]) -> None:
        """Answers from a finer run, after this run's grid is exhausted."""
        while saved:
            coverage = saved.popleft()
            self._bounds.add_answer(coverage, self._answers[coverage])

    def _central_query(self) -> Coverage:
        lines = self._centre.attacker()
        # Rounded rates keep the LP's numbers short. The ray still passes through the tie.
        rates = {t: Fraction(float(-1 / line.slope)) for t, line in lines.items()}
        floors = self._bounds.floors
        level = min(line.at(floors[t]) for t, line in lines.items())
        base = list(self._defender.origin)
        for t, line in lines.items():
            base[t] = self._rounded((level - line.uncovered) / line.slope)
        start = min(-base[t] / rate for t, rate in rates.items())
        cap = min((2 - base[t]) / rate for t, rate in rates.items())
        distance, limit = self._defender.shoot_ray(base, rates, cap, start)
        self._bounds.add_limit(limit)
        return self._along(base, rates, distance)

    def _plain_query(self) -> Coverage:
        bounds = self._bounds
        while not bounds.crossed:
            spreads = {t: spread for t in bounds.witnesses if (spread := bounds.spread(t))}
            if not spreads:
                return tuple(bounds.floors)
            share, limit = self._defender.shoot_ray(bounds.floors, spreads, ONE / 2)
            bounds.add_limit(limit)
            if all(bounds.spread(t) >= spread / 2 for t, spread in spreads.items()):
                return self._along(bounds.floors, spreads, share)
        raise self._contradiction()

    def _along(self, base: list[Fraction], rates: dict[int, Fraction], far: Fraction) -> Coverage:
        return tuple(
            self._rounded(max(ZERO, x + far * rates.get(t, ZERO))) for t, x in enumerate(base)
        )

    def _rounded(self, coverage: Fraction) -> Fraction:
        return math.floor(coverage / self._grid) * self._grid

    def _review(self, coverage: Coverage, attacked: int) -> None:
        """Refit the guess, look for a contradiction if that fails, and judge step 1's progress."""
        if self._bounds.crossed:
            raise self._contradiction()
        self._centred = self._centre.add_answer(coverage, attacked)
        if not self._centred:
            self._misses += 1
            if self._misses.bit_count() == 1:
                linear_attacker(self._answers, self._ratio)
        self._patience -= 1
        for target in self._bounds.witnesses:
            spread = max(self._bounds.spread(target), self._grid)
            if spread <= self._marks.get(target, 2) / 2:
                self._marks[target] = spread
                self._patience = 4 * len(self._marks) + 2 * math.ceil(self._ratio).bit_length()

    def _contradiction(self) -> UndecidedError:
        linear_attacker(self._answers, self._ratio)
        return UndecidedError(
            "the learner's bounds contradict answers that a linear attacker gives"
        )

    def _best(self) -> int | None:
        """The best floor that can be stepped off its tie.

        A target in no schedule may tie with another whatever is covered. The width rules that out
        only at the optimum, so it must beat every coverable target that may be optimal.
        """
        floors, ceilings, defender = self._bounds.floors, self._bounds.ceilings, self._defender
        rival = max(
            (
                defender.value(t, ceilings[t])
                for t in defender.coverable
                if ceilings[t] >= self._width
            ),
            default=None,
        )
        usable = [
            t
            for t in self._bounds.witnesses
            if floors[t]
            or (t not in defender.coverable and (rival is None or defender.value(t, ZERO) > rival))
        ]
        return max(usable, key=lambda t: defender.value(t, floors[t]), default=None)

    def _bound(self) -> Fraction:
        """No strategy earns more, as the optimum is not at a target narrower than the width."""
        defender, bounds = self._defender, self._bounds
        values = []
        for t in range(defender.n):
            ceiling = bounds.ceilings.get(t, ONE)
            if ceiling >= self._width or (t in bounds.witnesses and t not in defender.coverable):
                values.append(defender.value(t, min(ceiling, defender.most(t))))
        seen = max(bounds.witnesses, key=lambda t: defender.value(t, bounds.floors[t]))
        if not values or defender.value(seen, bounds.floors[seen]) > max(values):
            linear_attacker(self._answers, self._ratio)
            raise AssumptionFailed(
                f"the best target seen, {defender.side.names[seen]!r}, is not attacked with "
                f"{readable(self._width)} of coverage on it: the optimum is narrower than the "
                "stated width"
            )
        return max(values)

    def _proved(self) -> bool:
        if not self._bounds.witnesses:
            return False
        bound, best = self._bound(), self._best()
        if best is None:
            return False
        return bound - self._defender.value(best, self._lowered(best)[best]) <= self._epsilon

    def _settled(self) -> bool:
        if not self._proved() or (best := self._best()) is None:
            return False
        coverage = self._stepped_off(best)
        if self._defender.coverable and coverage == self._bounds.witnesses[best]:
            return False  # there is room to step off nearer to x*
        # With one resource a few more queries put the coverage within ε of x* as well.
        floors, ceilings = self._bounds.floors, self._bounds.ceilings
        return not self._one_resource or all(
            ceilings[t] - self._epsilon <= coverage[t] <= floors[t] + self._epsilon
            for t in self._defender.coverable
        )

    def _lowered(self, target: int) -> Coverage:
        witness = self._bounds.witnesses[target]
        return with_entry(witness, target, max(ZERO, witness[target] - self._step_off))

    def _stepped_off(self, target: int) -> Coverage:
        """A target in no schedule cannot be lowered, so every other one is raised."""
        defender, coverage = self._defender, self._lowered(target)
        if target in defender.coverable or not defender.coverable:
            return coverage
        rates = dict.fromkeys(defender.coverable, ONE)
        room, _ = defender.shoot_ray(coverage, rates, self._step_off)
        return self._along(list(coverage), rates, room) if room >= self._grid else coverage

    def _conclude(self) -> Asking[Conclusion]:
        if not self._proved() or (best := self._best()) is None:
            raise self._contradiction()
        coverage = self._stepped_off(best)
        attacked = yield coverage
        attacker: Attacker = self._centre.attacker()
        drops = [-line.slope for line in attacker.values()]
        if max(drops) > self._ratio * min(drops) or not explains(attacker, self._answers):
            attacker = linear_attacker(self._answers, self._ratio)
        if attacked != best:
            names = self._defender.side.names
            raise AssumptionFailed(
                f"{names[best]!r} and {names[attacked]!r} tie whatever the defender does, and the "
                "attacker's choice between them varies"
            )
        proof = transcript.slope_ratio_proof(self._defender, self._answers, self._bounds, attacker)
        return Conclusion(coverage, attacked, proof, self._excluded(), self._doubts(attacker))

    def _doubts(self, attacker: Attacker) -> tuple[str, ...]:
        """A small slope ratio may be tight on purpose, but the default is meant to be generous."""
        drops = [-line.slope for line in attacker.values()]
        if not DEFAULT_SLOPE_RATIO <= self._ratio < 2 * max(drops) / min(drops):
            return ()
        return (
            f"the attacker's slopes seem to differ by nearly the assumed {readable(self._ratio)} "
            "times. If they differ by more, or a payoff does not change with coverage, a better "
            "strategy may exist: assume a larger slope ratio, or a bound on denominators",
        )

    def _excluded(self) -> dict[int, Fraction]:
        """What each target that is too narrow for the width would earn, even if it is flat."""
        defender, bounds = self._defender, self._bounds
        # A target that is attacked everywhere may be flat, and then it needs no coverage at all.
        room = defender.most if len(bounds.witnesses) == 1 else bounds.room
        narrow = (t for t, ceiling in bounds.ceilings.items() if ceiling < self._width)
        return {t: defender.value(t, room(t)) for t in narrow}
