"""From the lines that `sweep` learns to a commitment: the exact optimum, or a step off its tie.

A target outside the lines can at most tie with them. An attacker who breaks ties for the defender
is asked where such a tie would pay. Of any other, it is assumed that the optimum is not on one.
"""

from fractions import Fraction
from typing import NamedTuple

from exact.learning.frugal import transcript
from exact.learning.frugal.assumptions import AssumptionFailed
from exact.learning.frugal.consistency import linear_attacker
from exact.learning.frugal.pinning import NoSuchFraction
from exact.learning.frugal.search import (
    ONE,
    ZERO,
    Answers,
    Asking,
    Conclusion,
    Space,
    power_of_two,
    short_between,
    with_entry,
)
from exact.learning.frugal.sweep import Sweep
from exact.learning.oracle import Coverage
from exact.rational import readable
from exact.spaces.ray_shooting import Limit


class _Option(NamedTuple):
    """Ordered as `solve` chooses: by value, then by least coverage, then by position."""

    loss: Fraction
    total: Fraction
    target: int
    coverage: Coverage


class Commitment:
    def __init__(self, space: Space, answers: Answers, denominator: int, favourable: bool) -> None:
        self._space, self._answers = space, answers
        self._denominator, self._favourable = denominator, favourable
        self._sweep = Sweep(space, denominator, favourable)
        self._limits: list[Limit] = []

    def run(self, epsilon: Fraction | None) -> Asking[Conclusion]:
        """With no `epsilon`, the exact optimum."""
        try:
            yield from self._sweep.run()
        except NoSuchFraction:
            raise self._too_fine() from None
        options = [self._best_with(target) for target in self._sweep.lines]
        if self._favourable:
            yield from self._try_ties(options)
        options.sort()
        if epsilon is None:
            coverage, attacked = options[0].coverage, options[0].target
            yield coverage
        else:
            coverage, attacked = yield from self._earn(options, epsilon)
        self._check_answers(-options[0].loss)
        return Conclusion(
            coverage, attacked, transcript.sweep_proof(self._space, self._sweep, self._limits)
        )

    def _option(self, target: int, coverage: Coverage) -> _Option:
        value = self._space.value(target, coverage[target])
        return _Option(-value, sum(coverage, ZERO), target, coverage)

    def _best_with(self, target: int) -> _Option:
        sweep, line = self._sweep, self._sweep.lines[target]
        if not self._space.side.payoffs[target].slope:
            return self._option(target, sweep.holding(line.top))
        held = sweep.holding(sweep.depth)
        return self._option(target, held if line.drop else self._stretched(held, target))

    def _stretched(self, held: Coverage, target: int) -> Coverage:
        """All the coverage that is left over goes to a target where it would not deter."""
        if target not in self._space.coverable:
            return held
        most, limit = self._space.follow(held, {target: ONE}, ONE)
        if limit and limit not in self._limits:
            self._limits.append(limit)
        return with_entry(held, target, most)

    def _try_ties(self, options: list[_Option]) -> Asking[None]:
        space, sweep = self._space, self._sweep
        if sweep.depth.denominator > sweep.top_limit:
            return
        # A favourite that is attacked everywhere may be flat, and then no coverage is needed.
        bases = [sweep.holding(sweep.depth), *([space.origin] if len(sweep.lines) == 1 else [])]
        for held in bases:
            for target in range(space.n):
                best_case = space.value(target, space.most(target))
                if target in sweep.lines or best_case < -min(options).loss:
                    continue
                for coverage in (held, self._stretched(held, target)):
                    if space.value(target, coverage[target]) >= -min(options).loss:
                        options.append(self._option((yield coverage), coverage))

    def _earn(self, options: list[_Option], epsilon: Fraction) -> Asking[tuple[Coverage, int]]:
        """The first coverage under which the attacker's real answer is good enough."""
        optimum = -options[0].loss
        good = [option for option in options if -option.loss >= optimum - epsilon / 2]
        # A flat target may tie with another whatever is covered, so it goes after its equals.
        flat = {t for t, line in self._sweep.lines.items() if not line.drop}
        good.sort(key=lambda option: (option.loss, option.target in flat))
        trials = [step for option in good if (step := self._stepped_off(option, epsilon))]
        for coverage in trials + [option.coverage for option in good if self._favourable]:
            attacked = yield coverage
            if self._space.value(attacked, coverage[attacked]) >= optimum - epsilon:
                return coverage, attacked
        self._check_answers(optimum)
        raise self._on_a_tie(options[0].target)

    def _stepped_off(self, option: _Option, epsilon: Fraction) -> Coverage | None:
        sweep, target = self._sweep, option.target
        if target not in sweep.lines:
            return None
        line = sweep.lines[target]
        step = power_of_two(
            min(ONE, epsilon / max(ONE, self._space.side.payoffs[target].slope)) / 2
        )
        if not line.drop or len(sweep.lines) == 1:
            # Lowering this target may change nothing, so mix in a coverage that deters the others.
            _, inner = sweep.beyond(line.top, ONE / 2)
            return tuple(x + step * (y - x) for x, y in zip(option.coverage, inner, strict=True))
        if line.top == sweep.depth:
            return None
        held = sweep.holding(sweep.depth)
        step = min(step, held[target])
        lowered = short_between(held[target] - step, held[target] - step / 2)
        # The others stay deeper than this target and close to x*, but need not have all its bits.
        leeway = step * min(other.drop for other in sweep.lines.values() if other.drop) / 4
        rounded = map(short_between, sweep.holding(sweep.depth - leeway), held)
        return with_entry(tuple(rounded), target, lowered)

    def _check_answers(self, optimum: Fraction) -> None:
        """Bisection believes every answer, so the lines are now held against all of them."""
        lines = self._sweep.lines
        for coverage, attacked in self._answers.items():
            best = min(line.at(coverage[t]) for t, line in lines.items())
            if attacked in lines:
                fits = lines[attacked].at(coverage[attacked]) == best
            else:
                fits = best >= self._sweep.depth or len(lines) == 1
            if not fits:
                raise self._too_fine()
        for coverage, attacked in self._answers.items():
            if self._space.value(attacked, coverage[attacked]) > optimum:
                raise self._on_a_tie(attacked)

    def _too_fine(self) -> AssumptionFailed:
        linear_attacker(self._answers)
        return AssumptionFailed(
            "the answers fit no attacker whose scaled intercepts and slopes have denominators of "
            f"at most {readable(self._denominator)}"
            + (" and who breaks ties for the defender" if self._favourable else "")
        )

    def _on_a_tie(self, target: int) -> AssumptionFailed:
        cause = "does not break" if self._favourable else "is not assumed to break"
        return AssumptionFailed(
            f"the best target seen, {self._space.side.names[target]!r}, is attacked only on a tie, "
            f"and the attacker {cause} ties for the defender"
        )
