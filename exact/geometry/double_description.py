"""The extreme rays of a cone, by the double description method, in integers.

The method is Motzkin's, with the combinatorial test for edges (Fukuda and Prodon, "Double
description method revisited", 1996). A polytope is the slice x₀ = 1 of a cone, so its vertices are
that cone's rays.

1. Start from a cone with as many rows as dimensions, whose rays are known.
2. To add a row, keep the rays that satisfy it and drop those that break it.
3. Wherever an edge joins a dropped ray to one that satisfies the row strictly, the point at which
   the edge crosses the row is a new ray.

Finding the edges is nearly all the work. Two rays span an edge exactly when no third ray is tight
on all the rows that both are tight on. Rays are numbered and a set of them is a bit mask, so one
`&` puts that question to all rays at once.
"""

import math
from collections.abc import Iterable

from exact.geometry.deployments import members


class Cone:
    """A cone that holds no line. It starts as x ≥ 0, whose rows are numbered from 0.

    `rays` maps a ray's number to its coprime coordinates, and `tight` maps it to the numbers of
    the rows that hold there with equality. Each cut is the next row.
    """

    def __init__(self, dimension: int) -> None:
        axes = range(dimension)
        self.rays = {i: [int(i == j) for j in axes] for i in axes}
        self.tight = {i: set(axes) - {i} for i in axes}
        self._all = _mask(axes)
        self._on_row = [self._all ^ 1 << i for i in axes]
        self._edge_rows = dimension - 2
        self._free_numbers: list[int] = []

    def cut(self, slacks: dict[int, int]) -> None:
        """Add the row a · x ≥ 0, given as the value of a · x at each ray, by number."""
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
        """The rays in `among` that span an edge with ray i, and the rows tight along it."""
        tight = self.tight[i]
        # A ray on no more rows than it needs has independent rows: all but any one give an edge.
        simple = len(tight) == self._edge_rows + 1
        for j in members(self._sharing_enough(tight, among)):
            shared = tight & self.tight[j]
            face = 0 if simple else self._all
            for row in () if simple else shared:
                face &= self._on_row[row]
            if face.bit_count() <= 2:
                yield j, shared

    def _sharing_enough(self, rows: set[int], among: int) -> int:
        """The rays in `among` that are tight on as many of `rows` as an edge needs.

        It counts the rows that a ray misses or those that it is on, whichever needs fewer masks.
        """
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
