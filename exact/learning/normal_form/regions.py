"""The follower's regions, by testing the vertices of polytopes that contain them.

Each action seen has an inner point, at which it was answered, and an outer polytope: the simplex
cut by the boundaries found so far. For each vertex v of that polytope, with denominator D:

1. Ask at v. If the answer is the action, v is in its region.
2. Otherwise ask a tiny step from v towards the inner point. At v, the follower's preference between
   two actions is a multiple of 1/D, and the step changes it by less than that. So the action is
   answered there exactly when v is in its region, whatever he does on ties.
3. If it is not, bisect between the inner point and v to find a new boundary, and cut the polytopes
   on both sides of it. An action that is new gets a polytope of its own.

Regions are convex, so a polytope whose vertices all pass is the region. Then the regions fill the
simplex, however small some are. An action that is best only on a tie is best on a face of one of
them, so the optimum is at a vertex, and step 1 has asked about every vertex.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import sub

from exact import limits
from exact.errors import UndecidedError
from exact.geometry.double_description import Cone, coprime
from exact.learning.ask_and_tell import Asking
from exact.learning.normal_form.bisection import Bisection, Boundary, Hints, precision
from exact.learning.normal_form.lattice import Whole, dot
from exact.learning.transcript import Vector


class Contradiction(Exception):
    """No follower within the bound gives the answers at `points`."""

    def __init__(self, *points: Whole) -> None:
        self.points = points


@dataclass
class Region:
    """`chain` holds the normals that were crossed on the way here from the first region.

    `witnesses` maps each vertex that has passed to the point whose answer shows that.
    """

    inner: Whole
    outer: Cone
    chain: frozenset[tuple[int, Whole]]
    witnesses: dict[Whole, Whole] = field(default_factory=dict)

    @property
    def vertices(self) -> list[Whole]:
        return sorted(map(tuple, self.outer.rays.values()))


def to_strategy(point: Whole) -> Vector:
    total = sum(point)
    return tuple(Fraction(x, total) for x in point)


def cut(polytope: Cone, normal: Sequence[int]) -> None:
    """Keep the part of a polytope in the simplex where normal · x ≥ 0."""
    polytope.cut_by(normal)
    if len(polytope.rays) > limits.MAX_LEARNED_VERTICES:
        raise UndecidedError(
            f"a region has more than {limits.MAX_LEARNED_VERTICES:,} vertices, and each would "
            "take a query"
        )


class RegionSearch:
    """`leader` holds her columns, scaled to whole numbers. `bound` is A."""

    def __init__(self, leader: Sequence[Whole], bound: int) -> None:
        self.leader, self.bound = leader, bound
        self.regions: dict[int, Region] = {}
        self.boundaries: list[Boundary] = []
        self.answers: dict[Whole, int] = {}
        # Between equal columns of his, it is her preference that the step must not overturn.
        self._steepest = 2 * max(bound, *(abs(x) for column in leader for x in column))

    def run(self) -> Asking[None]:
        """Fill in `regions` and `boundaries`. Raises `Contradiction`."""
        rows = len(self.leader[0])
        # Lines from a random point are in general position. A fixed seed lets a run resume.
        rng, bits = random.Random(0), precision(rows, 2 * self.bound)
        start = tuple(coprime([(1 << bits - 1) + rng.getrandbits(bits) for _ in range(rows)]))
        self.regions[(yield from self._ask(start))] = Region(start, Cone.orthant(rows), frozenset())
        finished = 0
        while finished < len(self.regions):
            finished += yield from self._test_vertices(list(self.regions)[finished])

    def value(self, point: Whole, action: int) -> Fraction:
        """What the leader earns, in the units of her scaled columns."""
        return Fraction(dot(self.leader[action], point), sum(point))

    def tie_normal(self, near: int, far: int, sign: int = 1) -> Whole:
        """The boundary between equal columns, if ties go to the leader (1) or against her (−1)."""
        return tuple(coprime([sign * x for x in map(sub, self.leader[near], self.leader[far])]))

    def _test_vertices(self, action: int) -> Asking[bool]:
        """True if all pass. The first that fails leads to a cut."""
        region = self.regions[action]
        for vertex in region.vertices:
            if vertex in region.witnesses:
                continue
            point = vertex
            if (yield from self._ask(point)) != action:
                point = self._step_inside(vertex, region.inner)
                if (other := (yield from self._ask(point))) != action:
                    line = Bisection(region.inner, vertex, 2 * self.bound, self._ask)
                    found = yield from line.run(
                        action, other, point, lambda far: self._hints(action, far)
                    )
                    self._add(found, line.first_seen.get(found.far, point))
                    return False
            region.witnesses[vertex] = point
        return True

    def _step_inside(self, vertex: Whole, inner: Whole) -> Whole:
        """Two strategies differ by at most 2 in all, so this moves by under 1/(steepest·D)."""
        weight = 2 * self._steepest * sum(inner)
        return tuple(coprime([weight * v + x for v, x in zip(vertex, inner, strict=True)]))

    def _hints(self, near: int, far: int) -> Hints:
        chain = self.regions[near].chain ^ self.regions[far].chain if far in self.regions else ()
        return Hints(self.tie_normal(near, far), tuple(normal for _, normal in sorted(chain)))

    def _add(self, boundary: Boundary, inside_far: Whole) -> None:
        near, far, normal, bracket = boundary
        if normal is None:
            raise Contradiction(*bracket)
        if any({near, far} == {known.near, known.far} for known in self.boundaries):
            raise UndecidedError("bisection found the same boundary twice")
        for point in self.answers:
            self._check(point, boundary)
        self.boundaries.append(boundary)
        if far not in self.regions:
            chain = self.regions[near].chain | {(far, normal)}
            self.regions[far] = Region(inside_far, Cone.orthant(len(normal)), chain)
        cut(self.regions[near].outer, normal)
        cut(self.regions[far].outer, [-x for x in normal])

    def _ask(self, point: Whole) -> Asking[int]:
        if point not in self.answers:
            self.answers[point] = yield to_strategy(point)
            for boundary in self.boundaries:
                self._check(point, boundary)
        return self.answers[point]

    def _check(self, point: Whole, boundary: Boundary) -> None:
        side = {boundary.near: 1, boundary.far: -1}.get(self.answers[point])
        if side and boundary.normal and side * dot(boundary.normal, point) < 0:
            raise Contradiction(*boundary.bracket, point)
