"""Polytopes given by half-spaces. Empty, flat and single-point ones are ordinary cases."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from exact import limits
from exact.errors import UndecidedError
from exact.geometry import engines
from exact.geometry.double_description import coprime
from exact.rational import Point


class Constraint(NamedTuple):
    """The half-space normal · p ≤ bound, in coprime integers so that equal ones compare equal."""

    normal: tuple[int, ...]
    bound: int

    @classmethod
    def of(cls, normal: Iterable[fmpq | int], bound: fmpq | int) -> "Constraint":
        entries = [*normal, bound]
        scale = math.lcm(*(int(x.denominator) for x in entries))
        whole = coprime([int(x.numerator) * (scale // int(x.denominator)) for x in entries])
        return cls(tuple(whole[:-1]), whole[-1])

    @property
    def norm_squared(self) -> int:
        return sum(x * x for x in self.normal)

    def slack(self, point: Sequence[fmpq]) -> fmpq:
        """bound − normal · point: 0 where the row is tight, and negative outside it."""
        return self.bound - sum(map(mul, point, self.normal), fmpq())


def floor_rows(dimension: int, floor: fmpq) -> list[Constraint]:
    """pᵢ ≥ floor for every i."""
    return [Constraint.of([-(i == j) for j in range(dimension)], -floor) for i in range(dimension)]


@dataclass(frozen=True)
class Polytope:
    """The intersection of `rows`, which may be redundant."""

    rows: tuple[Constraint, ...]

    @property
    def ambient_dimension(self) -> int:
        return len(self.rows[0].normal)

    def __contains__(self, point: Sequence[fmpq]) -> bool:
        return all(row.slack(point) >= 0 for row in self.rows)

    @cached_property
    def vertices(self) -> tuple[Point, ...]:
        """Sorted. Whichever engine lists them, they are checked against the rows."""
        check_enumerable(self.ambient_dimension, len(self.rows))
        found = engines.generators([(row.bound, *(-x for x in row.normal)) for row in self.rows])
        if not all(generator[0] for generator in found):
            raise UndecidedError("a region that should be bounded is not")
        vertices = tuple(sorted(tuple(generator[1:]) for generator in found))
        if any(slack < 0 for slack in slack_matrix(self.rows, vertices).entries()):
            raise UndecidedError("vertex enumeration gave a point outside its polytope")
        return vertices

    @cached_property
    def slacks(self) -> list[list[fmpq]]:
        """slacks[j][v] is the slack of row j at vertex v."""
        return slack_matrix(self.rows, self.vertices).tolist()

    @cached_property
    def dimension(self) -> int:
        """That of its affine hull: 0 for a point, and −1 when empty."""
        return fmpq_mat([[1, *vertex] for vertex in self.vertices]).rank() - 1

    @cached_property
    def facet_rows(self) -> tuple[Constraint, ...]:
        """One row for each facet.

        A row's tight vertices form a face, and the facets are the largest faces but the whole.
        """
        by_face: dict[frozenset[int], Constraint] = {}
        for row, slacks in zip(self.rows, self.slacks, strict=True):
            face = frozenset(v for v, slack in enumerate(slacks) if not slack)
            if 0 < len(face) < len(self.vertices):
                by_face.setdefault(face, row)
        return tuple(r for face, r in by_face.items() if not any(face < f for f in by_face))

    def without_redundant_rows(self) -> "Polytope":
        """The facets and, when flat, the rows that are tight everywhere. Empty is 0 ≤ −1."""
        if not self.vertices:
            return Polytope((Constraint((0,) * self.ambient_dimension, -1),))
        pairs = zip(self.rows, self.slacks, strict=True)
        tight = (row for row, slacks in pairs if any(row.normal) and not any(slacks))
        return Polytope((*self.facet_rows, *dict.fromkeys(tight)))


def slack_matrix(rows: Sequence[Constraint], points: Sequence[Point]) -> fmpq_mat:
    """A row for each half-space and a column for each point, in one FLINT product."""
    if not points:
        return fmpq_mat(len(rows), 0)
    left = fmpq_mat([[row.bound, *(-x for x in row.normal)] for row in rows])
    return left * fmpq_mat([[1, *point] for point in points]).transpose()


def check_enumerable(dimension: int, rows: int = 0) -> None:
    """Give up, as undecided, on a polytope that is past the stated limits."""
    if dimension > limits.MAX_ENUMERATED_TARGETS:
        raise UndecidedError(
            f"{dimension} targets are too many to enumerate vertices "
            f"(the limit is {limits.MAX_ENUMERATED_TARGETS})"
        )
    if rows > limits.MAX_ENUMERATED_ROWS:
        raise UndecidedError(
            f"{rows:,} half-spaces are too many to enumerate vertices "
            f"(the limit is {limits.MAX_ENUMERATED_ROWS:,})"
        )
