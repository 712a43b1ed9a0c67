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
        *integers, last = _integers([*normal, bound])
        return cls(tuple(integers), last)

    @property
    def norm_squared(self) -> int:
        return sum(map(mul, self.normal, self.normal))

    def slack(self, point: Sequence[Fraction | int]) -> Fraction | int:
        return self.bound - sum(map(mul, self.normal, point))


def inside(rows: Iterable[Row], point: Sequence[Fraction]) -> bool:
    return min(slacks(rows, point)[0], default=0) >= 0


def slacks(rows: Iterable[Row], point: Sequence[Fraction]) -> tuple[list[int], int]:
    """Each row's slack at a point, over one denominator. Integers are far faster than fractions."""
    *numerators, over = _integers([*point, 1])
    return [row.bound * over - sum(map(mul, row.normal, numerators)) for row in rows], over


def floor_rows(n: int, floor: Fraction | int) -> list[Row]:
    return [Row.of([-(i == j) for j in range(n)], -floor) for i in range(n)]


def rank(vectors: Iterable[Sequence[Fraction | int]]) -> int:
    """By Gaussian elimination without division."""
    basis: dict[int, list[int]] = {}
    for vector in vectors:
        rest = _integers(vector)
        for pivot, known in basis.items():
            if factor := rest[pivot]:
                rest = [x * known[pivot] - factor * y for x, y in zip(rest, known, strict=True)]
        if (lead := next((i for i, x in enumerate(rest) if x), None)) is not None:
            basis[lead] = _coprime(rest)
            if len(basis) == len(rest):
                break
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
            on_row = _transposed([tight for _, tight in rays], number)
            rays = [(ray, tight | (not s) << number) for s, ray, tight in slacked if s >= 0]
            outside = [entry for entry in slacked if entry[0] < 0]
            self._spend(len(slacked) * size + len(rays) * len(outside))
            for s, kept, tight in (entry for entry in slacked if entry[0] > 0):
                for t, dropped, other in outside:
                    shared = tight & other
                    if shared.bit_count() >= size - 2 and self._is_edge(
                        shared, on_row, len(slacked)
                    ):
                        between = [s * y - t * x for x, y in zip(kept, dropped, strict=True)]
                        rays.append((_coprime(between), shared | 1 << number))
        return [tuple(Fraction(x, ray[0]) for x in ray[1:]) for ray, _ in rays if ray[0]]

    def _is_edge(self, shared: int, on_row: list[int], rays: int) -> bool:
        """Two rays span an edge when no third is tight on all the rows that they share."""
        self._spend(shared.bit_count() + rays // 32)
        face = (1 << rays) - 1
        while shared:
            row = shared.bit_length() - 1
            face &= on_row[row]
            shared ^= 1 << row
        return face.bit_count() == 2

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise TooLarge(f"listing vertices takes more than {MAX_STEPS:,} steps")


def _transposed(masks: list[int], width: int) -> list[int]:
    """For each bit below `width`, the masks that have it, as a bit mask themselves."""
    digits = "".join(f"{mask:0{width}b}" for mask in masks)
    return [int(digits[width - 1 - bit :: width] or "0", 2) for bit in range(width)]


def _integers(entries: Sequence[Fraction | int]) -> list[int]:
    """A positive multiple of the entries, in coprime integers."""
    scale = math.lcm(*(x.denominator for x in entries))
    return _coprime([x.numerator * (scale // x.denominator) for x in entries])


def _coprime(integers: list[int]) -> list[int]:
    divisor = math.gcd(*integers) or 1
    return [x // divisor for x in integers]
