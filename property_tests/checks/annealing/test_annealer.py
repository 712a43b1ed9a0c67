import math
from fractions import Fraction as F

import numpy as np
import pytest

from checks.annealing.annealer import Annealer
from checks.annealing.hit_and_run import TICKS, hit_and_run
from exact import InputError, UndecidedError
from exact.learning.paper.membership import Problem


def disc(accuracy, start=(F(0), F(0))):
    def member(numerators, denominator):
        return sum(x * x for x in numerators) <= denominator**2

    return Problem(member, start, F(1), F(1), (3, 4), accuracy, F(1, 20))


def test_the_walk_samples_the_boltzmann_distribution():
    rate, steps = 3, 30_000
    trail = hit_and_run(
        lambda p: 0 <= p[0] <= 1 and 0 <= p[1] <= 1,
        [0.5, 0.5],
        np.identity(2) / 4 / TICKS,
        np.array([rate, 0]) / 4 / TICKS,
        steps,
        np.random.default_rng(0),
    )
    points = 0.5 + trail.offsets / 4
    assert points[-1] == pytest.approx(trail.last)
    assert points[:, 0].max() == pytest.approx(trail.highest[0])
    assert points.mean(axis=0) == pytest.approx([1 / -math.expm1(-rate) - 1 / rate, 0.5], abs=0.01)
    assert points[:, 1].var() == pytest.approx(1 / 12, abs=0.004)


@pytest.mark.parametrize(("mode", "digits"), [("doubles", 12), ("exact-frame", 100)])
def test_a_round_body_is_optimized(mode, digits):
    accuracy = F(1, 10**digits)
    x, y = Annealer(mode=mode)(disc(accuracy))
    assert x * x + y * y <= 1 and 5 - accuracy <= 3 * x + 4 * y


def test_plain_doubles_say_when_they_give_out():
    with pytest.raises(UndecidedError, match=r"plain doubles give out .* 1e-20 was asked"):
        Annealer(mode="doubles")(disc(F(1, 10**20)))


def test_a_slanted_needle_is_rounded_first():
    width = F(1, 2**80)

    def member(numerators, denominator):
        x, y, z = numerators
        return 0 <= x <= denominator and max(abs(y - x), abs(z - x)) << 80 <= denominator

    start = (F(1, 1000),) * 3
    problem = Problem(member, start, width / 2, F(2), (1, 0, 0), F(1, 10**6), F(1, 20))
    assert Annealer()(problem)[0] >= 1 - problem.accuracy
    with pytest.raises(UndecidedError, match="too thin"):
        Annealer(mode="doubles")(problem)


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="starting point"):
        Annealer()(disc(F(1, 10), start=(F(1), F(1))))
    with pytest.raises(InputError, match="mode"):
        Annealer(mode="floats")
