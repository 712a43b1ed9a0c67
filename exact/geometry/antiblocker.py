"""The vertices of {y ≥ 0 : y·s ≤ 1 for each 0/1 vector s}, by double description.

The method is Motzkin's, with the combinatorial test for edges (Fukuda and Prodon, 1996). cddlib
does the same for any rows, on rationals and one pair of rays at a time. These rows are 0/1, so
rays stay in small integers, and one operation on a bit set tests a ray against all others.
"""

import math
from collections.abc import Iterable, Sequence
from operator import itemgetter

from exact.geometry.deployments import members


def vertices(n: int, sets: Sequence[Sequence[int]]) -> list[tuple[list[int], set[int]]]:
    """Each as (q·y, q) in coprime integers, with the positions of its tight sets.

    No set may be empty, and each coordinate must be in one. Sorted sets are fastest.
    """
    cone = _Cone(n + 1)
    for targets in sets:
        read = itemgetter(n, *targets)
        cone.cut({i: 2 * ray[n] - sum(read(ray)) for i, ray in cone.rays.items()})
    return [
        (ray, {row - n - 1 for row in cone.tight[i] if row > n}) for i, ray in cone.rays.items()
    ]


class _Cone:
    """Starts as the positive orthant. Rays are numbered, so that a set of them is a bit mask."""

    def __init__(self, dimension: int) -> None:
        axes = range(dimension)
        self.rays = {i: [int(i == j) for j in axes] for i in axes}
        self.tight = {i: set(axes) - {i} for i in axes}
        self._all = _mask(axes)
        self._on_row = [self._all ^ 1 << i for i in axes]
        self._edge_rows = dimension - 2
        self._free_numbers: list[int] = []

    def cut(self, slacks: dict[int, int]) -> None:
        """Intersect with the half-space at which the rays have these slacks."""
        row = len(self._on_row)
        inside = _mask(i for i, slack in slacks.items() if slack > 0)
        outside = [i for i, slack in slacks.items() if slack < 0]
        crossings = []
        for i in outside:
            for j, shared in self._edges(i, inside):
                pairs = zip(self.rays[i], self.rays[j], strict=True)
                ray = [slacks[j] * x - slacks[i] * y for x, y in pairs]
                divisor = math.gcd(*ray)
                crossings.append(([x // divisor for x in ray], shared | {row}))
        self._all ^= _mask(outside)
        self._on_row = [rays & self._all for rays in self._on_row]
        self._on_row.append(self._all ^ inside)
        for i in members(self._on_row[row]):
            self.tight[i].add(row)
        for i in outside:
            del self.rays[i], self.tight[i]
        self._free_numbers += outside
        for ray, tight in crossings:
            self._add(ray, tight)

    def _edges(self, i: int, among: int) -> Iterable[tuple[int, set[int]]]:
        """Two rays span an edge when no third is tight on all the rows that they share."""
        tight = self.tight[i]
        simple = len(tight) == self._edge_rows + 1
        for j in members(self._sharing_enough(tight, among)):
            shared = tight & self.tight[j]
            face = 0 if simple else self._all
            for row in () if simple else shared:
                face &= self._on_row[row]
            if face.bit_count() <= 2:
                yield j, shared

    def _sharing_enough(self, rows: set[int], among: int) -> int:
        """The rays that are tight on as many of `rows` as an edge needs."""
        spare = len(rows) - self._edge_rows
        if spare < self._edge_rows:
            missing_at_most = [among] * (spare + 1)
            for row in rows:
                rays = self._on_row[row]
                for k in range(spare, 0, -1):
                    missing_at_most[k] = missing_at_most[k] & rays | missing_at_most[k - 1]
                missing_at_most[0] &= rays
            return missing_at_most[-1]
        on_at_least = [among] + [0] * self._edge_rows
        for row in rows:
            rays = self._on_row[row]
            for k in range(self._edge_rows, 0, -1):
                on_at_least[k] |= on_at_least[k - 1] & rays
        return on_at_least[-1]

    def _add(self, ray: list[int], tight: set[int]) -> None:
        i = self._free_numbers.pop() if self._free_numbers else len(self.rays)
        self.rays[i], self.tight[i] = ray, tight
        bit = 1 << i
        self._all |= bit
        for row in tight:
            self._on_row[row] |= bit


def _mask(numbers: Iterable[int]) -> int:
    return sum(1 << i for i in numbers)
