"""Simulated annealing for a linear objective over a convex set (Kalai and Vempala, 2006).

1. Start at the temperature where the Boltzmann distribution is nearly uniform.
2. Walk. Make the covariance of the walk the new frame.
3. Unless the walk is still spreading, cool by the factor 1 − 1/√n.
4. Stop at the temperature accuracy·δ/n, and return the best point seen.

A sample at temperature T is at most nT below the optimum on average, so step 4 and Markov's
inequality give the chance δ. That assumes that each walk mixes. Ours are far shorter than the proof
of mixing needs, so the chance is measured, not proved.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Literal

from checks.annealing.frames import DoubleFrame, ExactFrame, Frame
from checks.annealing.hit_and_run import Array, hit_and_run
from exact.errors import InputError, UndecidedError
from exact.learning.oracle import Coverage, over_one_denominator
from exact.learning.paper.membership import Problem
from exact.rational import approximate

Mode = Literal["exact-frame", "doubles"]
_FRAMES: dict[Mode, type[Frame]] = {"exact-frame": ExactFrame, "doubles": DoubleFrame}

# Measured for n = 2 to 4: about 40% of runs fail at 4, 2% at 6, and none of 240 at 8.
_LEAST_EFFORT = 16
# A walk that covers more than this many units of its frame has not yet filled the set.
_SPREADING = 3.0
# Keeps the covariance positive definite when the walk has not moved in some direction.
_LEAST_VARIANCE = 2.0**-10
# Steeper than this, no step downhill is ever taken, and doubles would overflow.
_STEEPEST = Fraction(2**60)


@dataclass(frozen=True)
class Schedule:
    """The temperatures `first`·`cooling`^i for i below `phases`, with `steps` steps at each."""

    first: Fraction
    cooling: Fraction
    phases: int
    steps: int


class Annealer:
    """An optimizer for Theorem 2.1. Successive calls draw from one seeded stream.

    `effort` is the number of steps at each temperature, over n². By default it follows from δ.
    """

    def __init__(
        self, seed: int | str = 0, *, mode: Mode = "exact-frame", effort: int | None = None
    ) -> None:
        import numpy as np

        if mode not in _FRAMES:
            raise InputError(f"mode must be one of {', '.join(_FRAMES)}, found {mode!r}")
        self._rng = np.random.default_rng(random.Random(f"annealer/{seed}").getrandbits(128))
        self._mode = mode
        self._effort = effort

    def __call__(self, problem: Problem) -> Coverage:
        import numpy as np

        if not problem.member(*over_one_denominator(problem.start)):
            raise InputError("the starting point is not in the set")
        frame = _FRAMES[self._mode](problem)
        schedule = self.schedule(problem)
        # Filling the set takes a few phases for each doubling of the frame, at the very most.
        pauses = schedule.phases + len(problem.start) * _bits(problem.radius / problem.margin)
        temperature, phase = schedule.first, 0
        best = frame.point(frame.position)
        while phase < schedule.phases:
            problem.report(phase, schedule.phases)
            gradient = _gradient(frame, problem.objective, temperature)
            trail = hit_and_run(
                frame.inside, frame.position, frame.axes, gradient, schedule.steps, self._rng
            )
            highest = frame.point(trail.highest)
            best = max(best, highest, key=lambda p: sum(map(mul, problem.objective, p)))
            frame.position = trail.last
            shape = self.shape(trail.offsets)
            frame.reshape(shape)
            if frame.exhausted():
                _require_cold_enough(problem, temperature)
                break
            if pauses and np.linalg.norm(shape, 2) > _SPREADING:
                pauses -= 1
            else:
                temperature *= schedule.cooling
                phase += 1
        problem.report(schedule.phases, schedule.phases)
        return best

    def schedule(self, problem: Problem) -> Schedule:
        n = len(problem.start)
        # On a line, 1 − 1/√n would be 0.
        cooling = Fraction(1 - 1 / math.sqrt(max(n, 2))).limit_denominator(64)
        first = problem.radius * max(1, sum(map(abs, problem.objective)))
        last = problem.accuracy * problem.delta / n
        coolings = math.ceil(_bits(first / last) / -math.log2(cooling))
        effort = self._effort or max(_LEAST_EFFORT, _bits(1 / problem.delta))
        return Schedule(first, cooling, 1 + coolings, effort * max(n, 2) ** 2)

    def shape(self, offsets: Array) -> Array:
        """New axes, in which the walk's covariance is the identity."""
        import numpy as np

        centred = offsets - offsets.mean(axis=0)
        covariance = centred.T @ centred / len(offsets)
        return np.linalg.cholesky(covariance + _LEAST_VARIANCE * np.identity(len(covariance))).T


def _gradient(frame: Frame, objective: tuple[int, ...], temperature: Fraction) -> list[float]:
    unit = temperature * frame.denominator
    rises = (Fraction(sum(map(mul, objective, axis))) / unit for axis in frame.axes.tolist())
    return [float(max(-_STEEPEST, min(rise, _STEEPEST))) for rise in rises]


def _require_cold_enough(problem: Problem, temperature: Fraction) -> None:
    """A sample's gap is at worst a sum of n exponentials of mean T: Chernoff bounds its tail."""
    ln_2 = Fraction(7, 10)
    reached = 2 * ln_2 * (len(problem.start) + _bits(1 / problem.delta)) * temperature
    if reached > problem.accuracy:
        raise UndecidedError(
            f"plain doubles give out at an accuracy of about {approximate(reached, 1)} here, "
            f"and {approximate(problem.accuracy, 1)} was asked for; use the exact frame"
        )


def _bits(ratio: Fraction) -> int:
    return math.ceil(ratio).bit_length()
