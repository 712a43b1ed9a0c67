"""Half-spaces, and their vertices by the double description method, in plain integers."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from checks.verifier.reading import TooLarge

Point = tuple[Fraction, ...]

MAX_STEPS = 200_000_000
"""Comparisons that one checker may spend on listing vertices: a few seconds."""


class Row(NamedTuple):
    """normal · p ≤ bound, in coprime integers."""

    normal: tuple[int, ...]
    bound: int

    @classmethod
    def of(cls, normal: Iterable[Fraction | int], bound: Fraction | int) -> "Row":
        entries = [*normal, bound]
        scale = math.lcm(*(x.denominator for x in entries))
        *integers, last = _coprime([int(x * scale) for x in entries])
        return cls(tuple(integers), last)

    @property
    def norm_squared(self) -> int:
        return sum(x * x for x in self.normal)

    def slack(self, point: Sequence[Fraction | int]) -> Fraction | int:
        return self.bound - sum(a * x for a, x in zip(self.normal, point, strict=True) if a)


def inside(rows: Iterable[Row], point: Sequence[Fraction]) -> bool:
    return all(row.slack(point) >= 0 for row in rows)


def floor_rows(n: int, floor: Fraction | int) -> list[Row]:
    return [Row.of([-(i == j) for j in range(n)], -floor) for i in range(n)]


def rank(vectors: Iterable[Sequence[Fraction | int]]) -> int:
    basis: dict[int, list[Fraction]] = {}
    for vector in vectors:
        rest = list(map(Fraction, vector))
        for pivot, known in basis.items():
            if factor := rest[pivot]:
                rest = [x - factor * y for x, y in zip(rest, known, strict=True)]
        if (lead := next((i for i, x in enumerate(rest) if x), None)) is not None:
            basis[lead] = [x / rest[lead] for x in rest]
    return len(basis)


class Enumerator:
    """Lists vertices until its allowance of steps is spent."""

    def __init__(self) -> None:
        self._steps_left = MAX_STEPS

    def vertices(self, rows: Sequence[Row]) -> list[Point]:
        """The vertices of {p ≥ 0 : rows}.

        The rays (1, p) of the cone over the orthant are cut by one row at a time. Each ray
        carries the set of rows that it is tight on, as a bit mask.
        """
        size = len(rows[0].normal) + 1
        rays = [
            ([int(i == j) for j in range(size)], (1 << size) - 1 - (1 << i)) for i in range(size)
        ]
        for number, row in enumerate(rows, size):
            cut = (row.bound, *(-x for x in row.normal))
            slacked = [(sum(map(mul, cut, ray)), ray, tight) for ray, tight in rays]
            masks = [tight for _, tight in rays]
            rays = [(ray, tight | (not s) << number) for s, ray, tight in slacked if s >= 0]
            outside = [entry for entry in slacked if entry[0] < 0]
            self._spend(len(masks) * size + len(rays) * len(outside))
            for s, kept, tight in (entry for entry in slacked if entry[0] > 0):
                for t, dropped, other in outside:
                    shared = tight & other
                    if shared.bit_count() >= size - 2 and self._is_edge(shared, masks):
                        between = [s * y - t * x for x, y in zip(kept, dropped, strict=True)]
                        rays.append((_coprime(between), shared | 1 << number))
        return [tuple(Fraction(x, ray[0]) for x in ray[1:]) for ray, _ in rays if ray[0]]

    def _is_edge(self, shared: int, masks: list[int]) -> bool:
        self._spend(len(masks))
        return [shared & mask for mask in masks].count(shared) == 2

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise TooLarge(f"listing vertices takes more than {MAX_STEPS:,} steps")


def _coprime(integers: list[int]) -> list[int]:
    divisor = math.gcd(*integers) or 1
    return [x // divisor for x in integers]
