"""From the lines that `elicitation` learns to a commitment.

1. Each known target gives a candidate: x*, with that target attacked. A flat target also gets all
   the coverage that is left over, since that does not deter the attacker.
2. An unknown target can at most tie with the known ones. An attacker who breaks ties for the
   defender is asked wherever such a tie would pay. Of any other attacker it is assumed that the
   optimum is not on such a tie.
3. The best candidate is the exact optimum. For a result within ε, its target's coverage is lowered
   a little, which makes that target the only best response.
"""

from fractions import Fraction
from typing import NamedTuple

from exact.learning.ask_and_tell import Asking
from exact.learning.dyadic import power_of_two, short_between
from exact.learning.frugal import transcript
from exact.learning.frugal.assumptions import AssumptionFailed
from exact.learning.frugal.consistency import linear_attacker
from exact.learning.frugal.defender import ONE, ZERO, Conclusion, Defender, with_entry
from exact.learning.frugal.elicitation import Elicitation
from exact.learning.oracle import Coverage
from exact.learning.rational_search import NoSuchFraction
from exact.learning.transcript import Answers
from exact.rational import readable
from exact.spaces import Limit


class _Candidate(NamedTuple):
    """Ordered as `solve` chooses: by value, then by least coverage, then by position."""

    loss: Fraction
    total: Fraction
    target: int
    coverage: Coverage


class ElicitedOptimum:
    def __init__(
        self, defender: Defender, answers: Answers, denominator: int, favourable: bool
    ) -> None:
        self._defender, self._answers = defender, answers
        self._denominator, self._favourable = denominator, favourable
        self._elicited = Elicitation(defender, denominator, favourable)
        self._limits: list[Limit] = []

    def run(self, epsilon: Fraction | None) -> Asking[Conclusion]:
        """With no `epsilon`, the exact optimum."""
        try:
            yield from self._elicited.run()
        except NoSuchFraction:
            raise self._too_fine() from None
        candidates = [self._best_with(target) for target in self._elicited.lines]
        if self._favourable:
            yield from self._try_ties(candidates)
        candidates.sort()
        if epsilon is None:
            coverage, attacked = candidates[0].coverage, candidates[0].target
            yield coverage
        else:
            coverage, attacked = yield from self._earn(candidates, epsilon)
        self._check_answers(-candidates[0].loss)
        proof = transcript.denominator_proof(self._defender, self._elicited, self._limits)
        goal = self._defender.value(attacked, coverage[attacked]) + (epsilon or 0)
        return Conclusion(coverage, attacked, proof, {} if self._favourable else self._tied(goal))

    def _tied(self, goal: Fraction) -> dict[int, Fraction]:
        """What the targets that may tie would earn, where that could be above `goal`."""
        defender, elicited = self._defender, self._elicited
        # A favourite that never loses strictly may be flat, and then ties need no coverage.
        maybe_flat = len(elicited.lines) == 1 or not elicited.depth
        if elicited.depth.denominator > elicited.top_limit and not maybe_flat:
            return {}
        held = defender.origin if maybe_flat else elicited.holding(elicited.depth)
        return {
            t: defender.value(t, self._stretched(held, t)[t])
            for t in range(defender.n)
            if t not in elicited.lines or not elicited.depth
            if defender.value(t, defender.most(t)) > goal
        }

    def _candidate(self, target: int, coverage: Coverage) -> _Candidate:
        value = self._defender.value(target, coverage[target])
        return _Candidate(-value, sum(coverage, ZERO), target, coverage)

    def _best_with(self, target: int) -> _Candidate:
        elicited, line = self._elicited, self._elicited.lines[target]
        if not self._defender.side.payoffs[target].slope:
            return self._candidate(target, elicited.holding(line.top))
        held = elicited.holding(elicited.depth)
        return self._candidate(target, held if line.drop else self._stretched(held, target))

    def _stretched(self, held: Coverage, target: int) -> Coverage:
        """All the coverage that is left over goes to a target where it would not deter."""
        if target not in self._defender.coverable:
            return held
        most, limit = self._defender.shoot_ray(held, {target: ONE}, ONE)
        if limit and limit not in self._limits:
            self._limits.append(limit)
        return with_entry(held, target, most)

    def _try_ties(self, candidates: list[_Candidate]) -> Asking[None]:
        """Step 2. No target's top can equal a depth whose denominator is too large."""
        defender, elicited = self._defender, self._elicited
        if elicited.depth.denominator > elicited.top_limit:
            return
        # A favourite that is attacked everywhere may be flat, and then no coverage is needed.
        bases = [
            elicited.holding(elicited.depth),
            *([defender.origin] if len(elicited.lines) == 1 else []),
        ]
        for held in bases:
            for target in range(defender.n):
                best_case = defender.value(target, defender.most(target))
                if target in elicited.lines or best_case < -min(candidates).loss:
                    continue
                for coverage in (held, self._stretched(held, target)):
                    if defender.value(target, coverage[target]) >= -min(candidates).loss:
                        candidates.append(self._candidate((yield coverage), coverage))

    def _earn(
        self, candidates: list[_Candidate], epsilon: Fraction
    ) -> Asking[tuple[Coverage, int]]:
        """The first coverage under which the attacker's real answer is good enough."""
        optimum = -candidates[0].loss
        good = [candidate for candidate in candidates if -candidate.loss >= optimum - epsilon / 2]
        # A flat target may tie with another whatever is covered, so it goes after its equals.
        flat = {t for t, line in self._elicited.lines.items() if not line.drop}
        good.sort(key=lambda candidate: (candidate.loss, candidate.target in flat))
        trials = [step for candidate in good if (step := self._stepped_off(candidate, epsilon))]
        for coverage in trials + [candidate.coverage for candidate in good if self._favourable]:
            attacked = yield coverage
            if self._defender.value(attacked, coverage[attacked]) >= optimum - epsilon:
                return coverage, attacked
        self._check_answers(optimum)
        raise self._on_a_tie(candidates[0].target)

    def _stepped_off(self, candidate: _Candidate, epsilon: Fraction) -> Coverage | None:
        """Step 3: a coverage near the candidate's, with no tie. None if it has none."""
        elicited, target = self._elicited, candidate.target
        if target not in elicited.lines:
            return None
        line = elicited.lines[target]
        step = power_of_two(
            min(ONE, epsilon / max(ONE, self._defender.side.payoffs[target].slope)) / 2
        )
        if not line.drop or len(elicited.lines) == 1:
            # Lowering this target may change nothing, so mix in a coverage that deters the others.
            _, inner = elicited.beyond(line.top, ONE / 2)
            return tuple(x + step * (y - x) for x, y in zip(candidate.coverage, inner, strict=True))
        if line.top == elicited.depth:
            return None
        held = elicited.holding(elicited.depth)
        step = min(step, held[target])
        lowered = short_between(held[target] - step, held[target] - step / 2)
        # The others stay deeper than this target and close to x*, but need not have all its bits.
        leeway = step * min(other.drop for other in elicited.lines.values() if other.drop) / 4
        rounded = map(short_between, elicited.holding(elicited.depth - leeway), held)
        return with_entry(tuple(rounded), target, lowered)

    def _check_answers(self, optimum: Fraction) -> None:
        """Bisection believes every answer, so the lines are now held against all of them."""
        lines = self._elicited.lines
        for coverage, attacked in self._answers.items():
            best = min(line.at(coverage[t]) for t, line in lines.items())
            if attacked in lines:
                fits = lines[attacked].at(coverage[attacked]) == best
            else:
                fits = best >= self._elicited.depth or len(lines) == 1
            if not fits:
                raise self._too_fine()
        for coverage, attacked in self._answers.items():
            if self._defender.value(attacked, coverage[attacked]) > optimum:
                raise self._on_a_tie(attacked)

    def _too_fine(self) -> AssumptionFailed:
        linear_attacker(self._answers)
        return AssumptionFailed(
            "the answers fit no attacker whose scaled intercepts and slopes have denominators of "
            f"at most {readable(self._denominator)}"
            + (" and who breaks ties for the defender" if self._favourable else "")
        )

    def _on_a_tie(self, target: int) -> AssumptionFailed:
        name = self._defender.side.names[target]
        cause = "does not break" if self._favourable else "is not assumed to break"
        return AssumptionFailed(
            f"the best target seen, {name!r}, is attacked only on a tie, "
            f"and the attacker {cause} ties for the defender"
        )
