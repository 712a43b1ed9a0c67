"""The families of random games in normal form. Each changes one type's two matrices in place."""

import random
from collections.abc import Callable
from fractions import Fraction

Matrix = list[list[Fraction]]


def random_matrices(
    rng: random.Random, rows: int, columns: int, family: str, grid: int
) -> tuple[Matrix, Matrix]:
    """The leader's payoffs and the follower's. Plain ones are multiples of 1/`grid` in [−1, 1]."""
    leader, follower = (
        [[Fraction(rng.randint(-grid, grid), grid) for _ in range(columns)] for _ in range(rows)]
        for _ in range(2)
    )
    _FAMILIES[family](rng, leader, follower)
    return leader, follower


def _plain(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """Independent payoffs on a grid."""


def _zero_sum(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """The leader loses what the follower gains."""
    leader[:] = [[-gain for gain in row] for row in follower]


def _ties(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """In each row, two columns share the follower's best payoff."""
    for row in follower:
        best = max(row)
        for j in _pair(rng, len(row)):
            row[j] = best


def _near_ties(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """Those ties, each missed by as little as 2^-50."""
    _ties(rng, leader, follower)
    for row in follower:
        row[row.index(max(row))] -= Fraction(1, 2 ** rng.randint(8, 50))


def _duplicates(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """Two rows have the same payoffs, and so have two columns."""
    (top, bottom), (left, right) = _pair(rng, len(leader)), _pair(rng, len(leader[0]))
    for matrix in (leader, follower):
        matrix[bottom] = list(matrix[top])
        for row in matrix:
            row[right] = row[left]


def _thin_regions(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """The leader's best column is a best response only where two others tie, or nearly do."""
    if len(follower[0]) >= 3:
        left, right, between = rng.sample(range(len(follower[0])), 3)
        lead = rng.choice([Fraction(0), Fraction(1, 2 ** rng.randint(4, 40))])
        for ours, his in zip(leader, follower, strict=True):
            ours[between], his[between] = Fraction(1), (his[left] + his[right]) / 2 + lead


def _empty_regions(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """The leader's best column is never a best response."""
    strong, weak = _pair(rng, len(follower[0]))
    for ours, his in zip(leader, follower, strict=True):
        his[strong] = max(his[strong], Fraction(0))
        ours[weak], his[weak] = Fraction(1), his[strong] - 1


def _large_denominators(rng: random.Random, leader: Matrix, follower: Matrix) -> None:
    """Every payoff has its own denominator, of up to 17 digits."""
    digits = rng.randint(3, 17)
    for row in (*leader, *follower):
        for j in range(len(row)):
            denominator = rng.randrange(10 ** (digits - 1), 10**digits)
            row[j] = Fraction(rng.randint(-denominator, denominator), denominator)


def _pair(rng: random.Random, count: int) -> tuple[int, int]:
    """Two different positions, where there are two."""
    chosen = rng.sample(range(count), min(2, count))
    return chosen[0], chosen[-1]


_FAMILIES: dict[str, Callable[[random.Random, Matrix, Matrix], None]] = {
    "plain": _plain,
    "zero-sum": _zero_sum,
    "ties": _ties,
    "near-ties": _near_ties,
    "duplicates": _duplicates,
    "thin-regions": _thin_regions,
    "empty-regions": _empty_regions,
    "large-denominators": _large_denominators,
}
FAMILIES = tuple(_FAMILIES)
