"""Frames: the walk's position and the axes that it moves along, held in doubles or exactly.

At each temperature the annealer replaces the axes, so that the distribution looks like a ball of
radius about 1. Doubles are always enough to walk in that ball. They are not enough to say where the
ball is, once it is smaller than their spacing.

Both kinds of frame have the same members:

- `position`, and `axes` with an axis in each row, are to be divided by `denominator`.
- `inside(position)` asks the problem's membership test, and `point(position)` gives fractions.
- `reshape(shape)` replaces the axes. Each row of `shape` is a new axis, in terms of the old ones.
- `exhausted()` says whether the frame has become thinner than its numbers can show.
"""

import math
from fractions import Fraction

from flint import fmpz_mat

from checks.annealing.hit_and_run import TICKS, Array, Position
from exact.errors import UndecidedError
from exact.learning.oracle import Coverage, over_one_denominator
from exact.learning.paper.membership import Problem

# Rounding the axes to integers changes their shape by about 2^-16.
_SPARE_BITS = 16
_SHAPE_BITS = 40


class ExactFrame:
    """Integers over a denominator that grows as the frame shrinks. It has no limit on accuracy."""

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        self._member = problem.member
        numerators, denominator = over_one_denominator(problem.start)
        tick = problem.margin * denominator / TICKS
        shift = math.ceil(2**_SPARE_BITS / tick).bit_length()
        self.position = [x << shift for x in numerators]
        self.denominator = denominator << shift
        self.axes = np.identity(len(numerators), dtype=object) * int(tick * 2**shift)

    def inside(self, position: Position) -> bool:
        return self._member(position, self.denominator)

    def point(self, position: Position) -> Coverage:
        return tuple(Fraction(x, self.denominator) for x in position)

    def reshape(self, shape: Array) -> None:
        import numpy as np

        whole = np.rint(np.ldexp(shape, _SHAPE_BITS)).astype(np.int64).astype(object)
        axes = whole @ self.axes
        # The largest entry of the inverse tells how thin the frame is, in any direction.
        inverse = fmpz_mat(axes.tolist()).inv().entries()
        thinnest = min(x.q.bit_length() - x.p.bit_length() for x in inverse if x)
        shift = max(0, _SPARE_BITS + _SHAPE_BITS - thinnest)
        self.axes = (axes << shift) >> _SHAPE_BITS
        self.position = [x << shift for x in self.position]
        self.denominator <<= shift

    def exhausted(self) -> bool:
        return False


class DoubleFrame:
    """Plain doubles. Membership is still asked of the exact value of each."""

    def __init__(self, problem: Problem) -> None:
        import numpy as np

        self._member = problem.member
        self.position = [float(x) for x in problem.start]
        self.denominator = 1
        self.axes = np.identity(len(self.position)) * float(problem.margin / TICKS)
        if self.exhausted() or not self.inside(self.position):
            raise UndecidedError("the starting point's margin is too thin for plain doubles")

    def inside(self, position: Position) -> bool:
        ratios = [x.as_integer_ratio() for x in position]
        denominator = max([q for _, q in ratios])
        return self._member([p * (denominator // q) for p, q in ratios], denominator)

    def point(self, position: Position) -> Coverage:
        return tuple(map(Fraction, position))

    def reshape(self, shape: Array) -> None:
        self.axes = shape @ self.axes

    def exhausted(self) -> bool:
        import numpy as np

        thinnest = np.linalg.svd(self.axes, compute_uv=False)[-1] * TICKS
        return bool(thinnest < math.ulp(max(map(abs, self.position))))


Frame = ExactFrame | DoubleFrame
