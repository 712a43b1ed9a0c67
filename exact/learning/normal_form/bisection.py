"""The hyperplane between two regions, from bisection on one line.

The follower is indifferent between actions j and k where w · x = 0, for the difference w of their
columns. By assumption, w is a vector of integers of bounded size. Bisection brackets the point at
which a line crosses that hyperplane. The caller picks a line in general position, on which no two
directions w give the same point. So that one point gives all of w: it is an integer relation among
the point's coordinates, which `lattice` finds. That takes about one answer for each bit of w.

1. Halve the bracket, keeping j at its near end. Whatever is answered at the far end is k.
2. Guess w: it is the shortest integer vector whose hyperplane crosses the bracket.
3. Once a guess has survived a few halvings, ask just before and just after its crossing. If it is
   right, that makes the bracket tiny at once. So a generous bound on w costs hardly any more
   queries: it only makes the numbers in these two longer.
4. Stop when the lattice proves that at most one direction within the bound crosses the bracket.

If his two columns are equal, a follower who breaks ties by the leader's payoffs switches where the
leader is indifferent. So the difference of the leader's columns is a candidate too, whatever its
size.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from exact.errors import UndecidedError
from exact.geometry.double_description import coprime
from exact.learning.ask_and_tell import Asking
from exact.learning.normal_form.lattice import RelationLattice, Whole, dot


class Boundary(NamedTuple):
    """Action `near` is preferred where normal · x > 0, and `far` where it is negative.

    The answers at the two points in `bracket` prove that. `normal` is None if no hyperplane within
    the bound passes between them.
    """

    near: int
    far: int
    normal: Whole | None
    bracket: tuple[Whole, Whole]


class Hints(NamedTuple):
    """What is known of the normal between two actions before any bisection.

    `leaders` is the difference of the leader's two columns. If a chain of known boundaries joins
    the two actions, the normal is a combination of the normals in `chain`.
    """

    leaders: Whole
    chain: tuple[Whole, ...]


def precision(rows: int, largest: int) -> int:
    """Bits enough to tell apart all hyperplanes with entries up to `largest`, and 30 to spare."""
    return rows * (largest.bit_length() + rows.bit_length() + 2) + 30


class Bisection:
    """The line from `start`, at 0, to `end`, at 1. Entries of a normal are at most `largest`."""

    def __init__(
        self, start: Whole, end: Whole, largest: int, ask: Callable[[Whole], Asking[int]]
    ) -> None:
        self._start = [x * sum(end) for x in start]
        self._end = [x * sum(start) for x in end]
        self._largest, self._ask = largest, ask
        self._bits = precision(len(start), largest)
        self._low, self._high = Fraction(0), Fraction(1)
        self.first_seen: dict[int, Whole] = {}
        """Each action's first point on the line, which is likely to be well inside its region."""

    def run(
        self, near: int, far: int, beyond: Whole, hints: Callable[[int], Hints]
    ) -> Asking[Boundary]:
        """`near` was answered at the start, and `far` at the point `beyond`, close to the end.

        The end itself is a vertex, where actions may tie, so the answer there is no evidence.
        """
        size = len(self._start)
        all_vectors = RelationLattice([[int(i == j) for j in range(size)] for i in range(size)])
        chains: dict[int, RelationLattice] = {}
        before = tuple(coprime(self._start))
        ages: dict[Whole, int] = {}
        for halvings in range(1, 4 * self._bits):
            leaders, chain = hints(far)
            ends = self._bracket()
            basis = all_vectors.reduce(*ends)
            if all_vectors.only_first_can_fit(self._largest):
                possible = {self._shortest(basis[:1]), self._crossing(leaders)} - {None}
                if len(possible) < 2:
                    return Boundary(near, far, next(iter(possible), None), (before, beyond))
            if chain:
                basis = chains.setdefault(far, RelationLattice(chain)).reduce(*ends)
            guesses = filter(None, (self._shortest(basis), self._crossing(leaders)))
            ages = {guess: ages.get(guess, -1) + 1 for guess in guesses}
            # Wrong guesses turn up at a steady rate, so a longer search waits longer before a test.
            trusted = [w for w, age in ages.items() if age >= max(2, halvings.bit_length() - 2)]
            for t in self._around(trusted[0]) if trusted else [(self._low + self._high) / 2]:
                if self._low < t < self._high:
                    point = tuple(coprime(self._at(t, t.denominator)))
                    answer = yield from self._ask(point)
                    self.first_seen.setdefault(answer, point)
                    if answer == near:
                        self._low, before = t, point
                    else:
                        self._high, beyond, far = t, point, answer
        raise UndecidedError("bisection did not settle on one boundary")

    def _at(self, t: Fraction, scale: int) -> Whole:
        """The point at t, times `scale`, which must be a multiple of t's denominator."""
        part = int(t * scale)
        pairs = zip(self._start, self._end, strict=True)
        return tuple((scale - part) * a + part * b for a, b in pairs)

    def _bracket(self) -> tuple[Whole, Whole]:
        scale = math.lcm(self._low.denominator, self._high.denominator)
        return self._at(self._low, scale), self._at(self._high, scale)

    def _crossing(self, normal: Whole) -> Whole | None:
        """The normal, turned towards the start, if its hyperplane crosses the bracket."""
        at_start, fall = dot(normal, self._start), dot(normal, self._start) - dot(normal, self._end)
        if not fall or not self._low <= Fraction(at_start, fall) <= self._high:
            return None
        return tuple(coprime([x if fall > 0 else -x for x in normal]))

    def _shortest(self, basis: Sequence[Whole]) -> Whole | None:
        """The first vector of a reduced basis that crosses the bracket and is within the bound."""
        crossing = filter(None, map(self._crossing, basis))
        return next((w for w in crossing if max(map(abs, w)) <= self._largest), None)

    def _around(self, normal: Whole) -> list[Fraction]:
        """Two places on either side of the normal's crossing, about as close as step 4 needs.

        They are no closer, so that in a small game a follower may compute in doubles.
        """
        rows = len(normal)
        needed = (2 * rows * self._largest) ** (rows - 1) * 8 * max(map(abs, normal))
        steps = 1 << max(needed, int(2**rows * 64 / (self._high - self._low))).bit_length()
        at_start = dot(normal, self._start)
        crossing = Fraction(at_start, at_start - dot(normal, self._end))
        ends = math.ceil(crossing * steps) - 1, math.floor(crossing * steps) + 1
        return [Fraction(end, steps) for end in ends]
