"""A cutting-plane search: within ε of the optimum, given a ratio of slopes and a width.

1. Ask near the x* of a central attacker (`analytic_centre`), and tighten the floors and ceilings
   of `coverage_bounds` with the answer.
2. If that has halved no gap between a floor and its ceiling for a while, ask between the floors
   and the ceilings instead. There each answer closes a share of one gap, so the search ends
   whatever the floats do.
3. Stop when no target's ceiling is worth ε more to the defender than the best floor.
4. Step off the tie: lower that target's coverage, which makes it the only best response.

Every query is a multiple of one power of two, the *grid*, which is fixed before the first.
"""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from fractions import Fraction

from flint import fmpq

from exact.errors import UndecidedError
from exact.learning.ask_and_tell import Asking
from exact.learning.dyadic import power_of_two
from exact.learning.frugal import transcript
from exact.learning.frugal.analytic_centre import AnalyticCentre
from exact.learning.frugal.assumptions import DEFAULT_SLOPE_RATIO, AssumptionFailed
from exact.learning.frugal.consistency import Attacker, explains, linear_attacker
from exact.learning.frugal.coverage_bounds import CoverageBounds, Witness
from exact.learning.frugal.defender import Conclusion, Defender
from exact.learning.transcript import Answers
from exact.model.targets import Payoff
from exact.rational import Point, from_fmpq, from_point, readable, to_fmpq, to_point
from exact.spaces import Ray
from exact.spaces.ray_shooting import ONE, ZERO


class CuttingPlanes:
    """After each answer, `gap` is what step 3 compares with ε; None until there is a best floor."""

    def __init__(
        self,
        defender: Defender,
        answers: Answers,
        epsilon: Fraction,
        ratio: Fraction,
        width: Fraction,
    ) -> None:
        side = defender.side
        self.gap: Fraction | None = None
        self._defender, self._answers, self._coverable = defender, answers, defender.coverable
        self._epsilon, self._ratio, self._width = to_fmpq(epsilon), ratio, to_fmpq(width)
        self._payoffs = [to_point((payoff.uncovered, payoff.slope)) for payoff in side.payoffs]
        steepest = max(Fraction(1), *(payoff.slope for payoff in side.payoffs))
        precision = min(Fraction(1), epsilon / steepest)
        step_off = power_of_two(precision / 32)
        self._precision = float(precision)
        self._step_off = to_fmpq(step_off)
        # Where step 2 stops moving, no floor is more than 4·n·ratio grid steps below its ceiling.
        self._grid = to_fmpq(power_of_two(min(step_off, width / 2) / (8 * defender.n * ratio)))
        self._bounds = CoverageBounds(defender.space, to_fmpq(ratio))
        self._centre = AnalyticCentre(defender.n, ratio)
        self._centred = True
        self._failed_centres = 0
        self._last_halved: dict[int, fmpq] = {}
        self._unseen_share = 0.97
        """Of the even coverage, what each target gets until it is first attacked."""
        self._repeats = 0
        self._patience = 1
        """How many more queries step 1 may make without halving a gap."""
        units = [r for r in side.resources if r.count and any(r.schedules)]
        self._one_resource = [(r.count, max(map(len, r.schedules))) for r in units] == [(1, 1)]

    def run(self) -> Asking[Conclusion]:
        # Saved answers take the place of new queries, even if other floats or options chose them.
        saved = deque(enumerate(map(to_point, self._answers), 1))
        numbers = {point: number for number, point in saved}
        used: set[int] = set()
        stuck = False
        while saved or not (stuck or self._settled()):
            guided = self._centred and self._patience > 0
            point = self._central_query() if guided else self._plain_query()
            if saved and numbers.get(point) not in used:
                _, point = saved.popleft()
            number = numbers.setdefault(point, len(numbers) + 1)
            before = dict(self._bounds.ceilings)
            attacked = yield from_point(point)
            self._bounds.add_answer(Witness(number, point), attacked)
            if number not in used:
                used.add(number)
                self._review(point, attacked)
            elif guided:
                self._patience = 0
            elif stuck := before == self._bounds.ceilings:
                # The grid is exhausted. Any answers that are left come from a finer run.
                while saved:
                    query = Witness(*saved.popleft())
                    self._bounds.add_answer(query, self._answers[from_point(query.point)])
        return (yield from self._conclude())

    def _central_query(self) -> Point:
        """Step 1: cover the targets seen so far until they tie, and as heavily as P allows."""
        centre, unseen = self._centre, self._coverable - self._bounds.witnesses.keys()
        base = [ZERO] * self._defender.n
        for t in unseen if self._unseen_share else ():
            # Equal coverages would hit the exact ties of a symmetric game, and leave the polytope
            # of attackers too thin for doubles. Multiples of an irrational number all differ.
            share = self._unseen_share * (1 - t * math.e % 1 / 16)
            base[t] = self._rounded(self._bounds.even * _exactly(share))
        if not centre.targets:
            return tuple(base)
        rates, utilities = {}, centre.utilities + centre.handicaps(self._precision)
        for t, utility, drop in zip(centre.targets, utilities, centre.drops, strict=True):
            base[t] = self._rounded(centre.origin[t] + _exactly(utility / drop))
            rates[t] = _exactly(1 / drop)
        start = min(-base[t] / rate for t, rate in rates.items())
        cap = min((2 - base[t]) / rate for t, rate in rates.items())
        return self._shoot(base, rates, start, cap)

    def _plain_query(self) -> Point:
        """Step 2: halfway to the ceilings, or as far towards them as P allows."""
        bounds = self._bounds
        while not bounds.crossed:
            spreads = {t: spread for t in bounds.witnesses if (spread := bounds.spread(t))}
            if not spreads:
                return tuple(bounds.floors)
            point = self._shoot(bounds.floors, spreads, ZERO, ONE / 2)
            # The half-space that stopped the ray may have lowered the ceilings. Then aim again.
            if all(bounds.spread(t) >= spread / 2 for t, spread in spreads.items()):
                return point
        raise self._contradiction()

    def _shoot(
        self, base: Sequence[fmpq], rates: Mapping[int, fmpq], start: fmpq, cap: fmpq
    ) -> Point:
        """The grid point just below the end of a ray. The half-space that ends it is kept."""
        ray = Ray(base, [rates.get(t, ZERO) for t in range(len(base))], start, cap)
        end = self._defender.space.shoot(ray)
        self._bounds.add_limit(end.limit)
        return tuple(self._rounded(x) if x > ZERO else ZERO for x in ray.at(end.distance))

    def _rounded(self, coverage: fmpq) -> fmpq:
        return (coverage / self._grid).floor() * self._grid

    def _review(self, point: Point, attacked: int) -> None:
        """Move the centre, look for a contradiction if that fails, and judge step 1's progress."""
        if self._bounds.crossed:
            raise self._contradiction()
        # Where most targets matter, a first attack at some coverage tells more than one at none.
        # Answers that name no new target suggest that the rest do not matter.
        self._repeats = self._repeats + 1 if attacked in self._centre.targets else 0
        share = self._unseen_share * 0.9**self._repeats
        self._unseen_share = share if share > 1 / 16 else 0.0
        self._centred = self._centre.add_answer(point, attacked)
        if not self._centred:
            self._failed_centres += 1
            # The exact search is slow, so it runs at the 1st, 2nd, 4th, ... failure only.
            if self._failed_centres.bit_count() == 1:
                linear_attacker(self._answers, self._ratio)
        self._patience -= 1
        for target in self._bounds.witnesses:
            spread = max(self._bounds.spread(target), self._grid)
            if 2 * spread <= self._last_halved.get(target, 2):
                self._last_halved[target] = spread
                self._patience = (
                    4 * len(self._last_halved) + 2 * math.ceil(self._ratio).bit_length()
                )

    def _contradiction(self) -> UndecidedError:
        linear_attacker(self._answers, self._ratio)
        return UndecidedError(
            "the learner's bounds contradict answers that a linear attacker gives"
        )

    def _value(self, target: int, coverage: fmpq) -> fmpq:
        uncovered, slope = self._payoffs[target]
        return uncovered + slope * coverage

    def _best(self) -> int | None:
        """The target with the best floor, among those that can be stepped off their tie.

        A target in no schedule may tie with another whatever is covered. The width rules that out
        only at the optimum, so it must beat every coverable target that may be optimal.
        """
        floors, ceilings, coverable = self._bounds.floors, self._bounds.ceilings, self._coverable
        rivals = (t for t in coverable if ceilings[t] >= self._width)
        rival = max((self._value(t, ceilings[t]) for t in rivals), default=None)
        usable = [
            t
            for t in self._bounds.witnesses
            if floors[t] or (t not in coverable and (rival is None or self._value(t, ZERO) > rival))
        ]
        return max(usable, key=lambda t: self._value(t, floors[t]), default=None)

    def _possible_values(self) -> dict[int, fmpq]:
        """The most that each target can earn, but for those that are narrower than the width."""
        bounds, values = self._bounds, {}
        for t in range(self._defender.n):
            ceiling = bounds.ceilings.get(t, ONE)
            if t in self._coverable and ceiling >= self._width:
                values[t] = self._value(t, ceiling)
            elif t not in self._coverable and (ceiling >= self._width or t in bounds.witnesses):
                values[t] = self._value(t, ZERO)
        return values

    def _bound(self, goal: fmpq | None) -> fmpq:
        """No strategy earns more. Rule 4 is tried for as long as that might reach `goal`."""
        bounds, values = self._bounds, self._possible_values()
        for t in sorted(values, key=values.__getitem__, reverse=True):
            if goal is None or values[t] <= goal or t not in self._coverable:
                break
            bounds.tighten(t, self._grid)
            values[t] = self._value(t, bounds.ceilings[t])
            if bounds.ceilings[t] < self._width:
                del values[t]
            elif values[t] > goal:
                break
        seen = max(bounds.witnesses, key=lambda t: self._value(t, bounds.floors[t]))
        if not values or self._value(seen, bounds.floors[seen]) > max(values.values()):
            linear_attacker(self._answers, self._ratio)
            raise AssumptionFailed(
                f"the best target seen, {self._defender.side.names[seen]!r}, is not attacked with "
                f"{readable(self._width)} of coverage on it: the optimum is narrower than the "
                "stated width"
            )
        return max(values.values())

    def _proved_target(self) -> int | None:
        """Step 3: the best target, if stepping off its tie is proved to lose at most ε."""
        if not self._bounds.witnesses:
            return None
        if (best := self._best()) is None:
            self._bound(None)
            return None
        earned = self._value(best, self._lowered(best)[best])
        gap = self._bound(earned + self._epsilon) - earned
        self.gap = from_fmpq(gap)
        return best if gap <= self._epsilon else None

    def _settled(self) -> bool:
        if (best := self._proved_target()) is None:
            return False
        point = self._stepped_off(best)
        if self._coverable and point == self._bounds.witnesses[best].point:
            return False  # there is room to step off nearer to x*
        # With one resource a few more queries put the coverage within ε of x* as well.
        return not self._one_resource or all(self._is_near(t, point[t]) for t in self._coverable)

    def _is_near(self, target: int, coverage: fmpq) -> bool:
        """Whether this coverage is proved to be within ε of the target's in x*."""
        bounds = self._bounds
        if bounds.ceilings[target] > coverage + self._epsilon:
            bounds.tighten(target, self._grid)
        low, high = bounds.floors[target], bounds.ceilings[target]
        return high - self._epsilon <= coverage <= low + self._epsilon

    def _lowered(self, target: int) -> Point:
        point = self._bounds.witnesses[target].point
        return (*point[:target], max(ZERO, point[target] - self._step_off), *point[target + 1 :])

    def _stepped_off(self, target: int) -> Point:
        """Step 4. A target in no schedule cannot be lowered, so every other one is raised."""
        point = self._lowered(target)
        if target in self._coverable or not self._coverable:
            return point
        ray = Ray(
            point, [fmpq(t in self._coverable) for t in range(len(point))], ZERO, self._step_off
        )
        room = self._defender.space.shoot(ray).distance
        return tuple(map(self._rounded, ray.at(room))) if room >= self._grid else point

    def _conclude(self) -> Asking[Conclusion]:
        if (best := self._proved_target()) is None:
            raise self._contradiction()
        coverage = from_point(self._stepped_off(best))
        attacked = yield coverage
        attacker = self._central_attacker()
        if _slope_ratio(attacker) > self._ratio or not explains(attacker, self._answers):
            attacker = linear_attacker(self._answers, self._ratio)
        if attacked != best:
            names = self._defender.side.names
            raise AssumptionFailed(
                f"{names[best]!r} and {names[attacked]!r} tie whatever the defender does, and the "
                "attacker's choice between them varies"
            )
        proof = transcript.slope_ratio_proof(self._defender, self._bounds, attacker)
        return Conclusion(coverage, attacked, proof, self._excluded(), self._doubts(attacker))

    def _central_attacker(self) -> Attacker:
        attacker, centre = {}, self._centre
        for t, utility, drop in zip(centre.targets, centre.utilities, centre.drops, strict=True):
            uncovered = Fraction(utility) + Fraction(drop) * from_fmpq(centre.origin[t])
            attacker[t] = Payoff(uncovered, uncovered - Fraction(drop))
        return attacker

    def _doubts(self, attacker: Attacker) -> tuple[str, ...]:
        """A small slope ratio may be tight on purpose, but the default is meant to be generous."""
        if not DEFAULT_SLOPE_RATIO <= self._ratio < 2 * _slope_ratio(attacker):
            return ()
        return (
            f"the attacker's slopes seem to differ by nearly the assumed {readable(self._ratio)} "
            "times. If they differ by more, or a payoff does not change with coverage, a better "
            "strategy may exist: assume a larger slope ratio, or a bound on denominators",
        )

    def _excluded(self) -> dict[int, Fraction]:
        """What each target that is too narrow, or never attacked, would earn if it were flat."""
        bounds, room = self._bounds, self._bounds.room()
        if len(bounds.witnesses) == 1:
            # A target that is attacked everywhere may be flat, and then needs no coverage at all.
            room = [fmpq(t in self._coverable) for t in range(len(room))]
        return {
            t: from_fmpq(self._value(t, most))
            for t, most in enumerate(room)
            if t not in bounds.witnesses or bounds.ceilings[t] < self._width
        }


def _exactly(value: float) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def _slope_ratio(attacker: Attacker) -> Fraction:
    drops = [-line.slope for line in attacker.values()]
    return max(drops) / min(drops)
