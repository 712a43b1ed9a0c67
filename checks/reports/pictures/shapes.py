"""From exact polytopes to the floats that are drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from operator import mul

from flint import fmpq

from exact.geometry.polytope import Constraint, Polytope
from exact.rational import Point, from_point, to_fmpq, to_point

Vector = tuple[Fraction, ...]
Outline = list[tuple[float, ...]]


@dataclass(frozen=True)
class Window:
    """The points centre + unit·(x·across + y·up), for x and y between −reach and reach.

    `across` and `up` are perpendicular.
    """

    centre: Vector
    across: Vector
    up: Vector
    unit: Fraction
    reach: int

    def section(self, polytope: Polytope) -> Polytope:
        """The part of `polytope` in the window, in the coordinates x and y."""
        centre, unit = to_point(self.centre), to_fmpq(self.unit)
        axes = (to_point(self.across), to_point(self.up))
        rows = [
            Constraint.of(
                (unit * sum(map(mul, axis, row.normal)) for axis in axes), row.slack(centre)
            )
            for row in polytope.rows
        ]
        frame = [Constraint(normal, self.reach) for normal in ((1, 0), (-1, 0), (0, 1), (0, -1))]
        return Polytope((*rows, *frame))

    def locate(self, point: Vector) -> tuple[float, ...] | None:
        """The x and y of a point, or None if it is out of the plane or out of sight."""
        step = [(p - c) / self.unit for p, c in zip(point, self.centre, strict=True)]
        x, y = (sum(map(mul, step, a)) / sum(map(mul, a, a)) for a in (self.across, self.up))
        in_plane = step == [x * a + y * u for a, u in zip(self.across, self.up, strict=True)]
        return (float(x), float(y)) if in_plane and max(abs(x), abs(y)) <= self.reach else None


def floats(point: Vector) -> tuple[float, ...]:
    return tuple(map(float, point))


def outline(vertices: Sequence[Point]) -> Outline:
    """The corners of a flat convex shape, in order. It may be a segment, a point or empty."""
    ordered = sorted(vertices)
    if len(ordered) > 3:
        # Going round from the least corner to the greatest, the others come in their sorted order:
        # first those on one side of that diagonal, and then in reverse those on the other.
        a, *rest, b = ordered

        def turn(v: Point, i: int, j: int) -> fmpq:
            return (b[i] - a[i]) * (v[j] - a[j]) - (b[j] - a[j]) * (v[i] - a[i])

        # Any coordinate plane will do onto which the shape does not collapse.
        plane = next(p for p in combinations(range(len(a)), 2) if turn(rest[0], *p))
        left = [v for v in rest if turn(v, *plane) > 0]
        ordered = [v for v in ordered if v not in left] + left[::-1]
    return [floats(from_point(vertex)) for vertex in ordered]


def faces(polytope: Polytope, eye: Sequence[int]) -> tuple[list[Outline], list[Outline]]:
    """The facets turned away from the direction `eye`, and those turned to it.

    Anything flatter than a solid is its own one face.
    """
    if polytope.dimension < 3:
        return [], [outline(polytope.vertices)] if polytope.vertices else []
    back: list[Outline] = []
    front: list[Outline] = []
    for row in polytope.facet_rows:
        corners = outline([vertex for vertex in polytope.vertices if not row.slack(vertex)])
        (front if sum(map(mul, row.normal, eye)) > 0 else back).append(corners)
    return back, front


def is_sliver(polytope: Polytope) -> bool:
    """Whether it is everywhere within 1/200 of one of its sides, so that edges may hide it."""
    pairs = zip(polytope.rows, polytope.slacks, strict=True)
    return any((200 * max(slacks)) ** 2 < row.norm_squared for row, slacks in pairs)
