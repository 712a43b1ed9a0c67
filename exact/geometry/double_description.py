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
from collections.abc import Iterable, Sequence
from operator import mul

from flint import fmpq, fmpq_mat, fmpz_mat

from exact.errors import UndecidedError
from exact.geometry.deployments import members


def generators(rows: Sequence[Sequence[int]]) -> list[list[fmpq]]:
    """See `engines.generators`. The cone is {x : row · x ≥ 0}, and x may have any signs."""
    first = _independent(rows)
    if len(first) < len(rows[0]):
        # Dropping dependent columns leaves a region with no line that is empty only if this is.
        kept = _independent(list(zip(*rows, strict=True)))
        if any(generator[0] for generator in generators([[row[j] for j in kept] for row in rows])):
            raise UndecidedError("a region holds a whole line, so it has no vertices")
        return []
    # Each column of the inverse is tight on all of these rows but one, so it is a ray of theirs.
    inverse, _ = fmpq_mat([list(rows[i]) for i in first]).transpose().inv().numer_denom()
    cone = Cone([coprime(list(map(int, ray))) for ray in inverse.tolist()])
    for i, row in enumerate(rows):
        if i not in first:
            cone.cut_by(row)
    return [[fmpq(x, ray[0] or 1) for x in ray] for ray in cone.rays.values()]


def _independent(vectors: Sequence[Sequence[int]]) -> list[int]:
    """The positions of the vectors that are not combinations of earlier ones."""
    echelon, _, rank = fmpz_mat([list(vector) for vector in vectors]).transpose().rref()
    return [next(i for i, x in enumerate(line) if x) for line in echelon.tolist()[:rank]]


def coprime(vector: Sequence[int]) -> list[int]:
    """The shortest whole vector in the same direction."""
    divisor = math.gcd(*vector) or 1
    return [x // divisor for x in vector]


class Cone:
    """A cone that holds no line. It starts from independent rays, where row i is off ray i.

    `rays` maps a ray's number to its coprime coordinates, and `tight` maps it to the numbers of
    the rows that hold there with equality. Each cut is the next row.
    """

    def __init__(self, rays: Sequence[list[int]]) -> None:
        axes = range(len(rays))
        self.rays = dict(enumerate(rays))
        self.tight = {i: set(axes) - {i} for i in axes}
        self._all = _mask(axes)
        self._on_row = [self._all ^ 1 << i for i in axes]
        self._edge_rows = len(rays) - 2
        self._free_numbers: list[int] = []

    @classmethod
    def orthant(cls, dimension: int) -> "Cone":
        """The cone x ≥ 0."""
        return cls([[int(i == j) for j in range(dimension)] for i in range(dimension)])

    def cut_by(self, normal: Sequence[int]) -> None:
        """Add the row normal · x ≥ 0."""
        self.cut({i: sum(map(mul, normal, ray)) for i, ray in self.rays.items()})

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
                crossings.append((coprime(ray), shared | {row}))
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
