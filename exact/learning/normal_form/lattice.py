"""Short whole vectors that are perpendicular to some point of a short segment, by LLL.

Let the segment run from a to b, and let w · x = 0 at one of its points. Then
|w · (a + b)| ≤ |w · (b − a)| ≤ ‖w‖·‖b − a‖. So for a weight s near ‖b − a‖, the vector
(s·w, w · (a + b)) is about s‖w‖ long, while for most other w its last entry is far larger. These
vectors form a lattice, and the algorithm of Lenstra, Lenstra and Lovász (1982) finds short ones.

A reduced basis also proves what is not there. A lattice vector that is no multiple of the first
basis vector is at least as long as one of the later Gram–Schmidt vectors.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from operator import mul

from flint import fmpz_mat

Whole = tuple[int, ...]
"""A vector of whole numbers."""


def dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


class RelationLattice:
    """The whole combinations of `generators`. A short one is one with small coefficients."""

    def __init__(self, generators: Sequence[Sequence[int]]) -> None:
        self._generators = fmpz_mat([list(generator) for generator in generators])
        self._size = len(generators)
        self._basis = [[int(i == j) for j in range(self._size)] for i in range(self._size)]
        self._reduced: list[list[int]] = []
        self._stretch_squared = 0

    def reduce(self, a: Whole, b: Whole) -> list[Whole]:
        """A basis for the segment from `a` to `b`, shortest first. Both have one denominator.

        It starts from the last basis, which is nearly reduced if the segment has only been halved.
        """
        ends = (self._generators * fmpz_mat([list(a), list(b)]).transpose()).tolist()
        middle = [int(x + y) for x, y in ends]
        length_squared = int(sum((y - x) ** 2 for x, y in ends))
        # In a random direction, w · (b − a) is smaller than its bound by the root of the size.
        weight = math.isqrt(length_squared // self._size) + 1
        lattice = fmpz_mat([[*(weight * x for x in w), dot(w, middle)] for w in self._basis])
        self._reduced = [list(map(int, vector)) for vector in lattice.lll().tolist()]
        self._basis = [[x // weight for x in vector[:-1]] for vector in self._reduced]
        self._stretch_squared = weight**2 + length_squared
        return [tuple(map(int, w)) for w in (fmpz_mat(self._basis) * self._generators).tolist()]

    def only_first_can_fit(self, largest: int) -> bool:
        """Whether each relation with coefficients up to `largest` is a multiple of the first."""
        reach = self._stretch_squared * self._size * largest**2
        if any(dot(vector, vector) <= reach for vector in self._reduced[1:]):
            return False
        # The squared lengths of the Gram–Schmidt vectors are the ratios of these determinants.
        leading = (fmpz_mat(self._reduced[: i + 1]) for i in range(self._size))
        volumes = ((rows * rows.transpose()).det() for rows in leading)
        return all(after > reach * before for before, after in pairwise(volumes))
