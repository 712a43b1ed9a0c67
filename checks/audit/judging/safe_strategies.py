"""A commitment that is safe to play: one that rests on no tie."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from checks.audit.judging.feasibility import Coverage
from checks.audit.judging.tolerance import Tolerance, attacker_gaps, defender_values
from exact import Game


def guaranteed_value(game: Game, coverage: Coverage, tolerance: Tolerance) -> Fraction:
    """The least that `coverage` earns in any game within tolerance, under any tie rule."""
    return min(defender_values(game, coverage, tolerance.tie).values())


def safe_coverage(game: Game, starts: Iterable[Coverage], tolerance: Tolerance) -> Coverage:
    """The best guarantee found by covering a little less than one of the implementable `starts`.

    Covering less keeps a point implementable, and lets one target lead outright.
    """
    # Short decimals, rounded down by far less than the tolerance.
    grid = 1000
    while grid * tolerance.probability < 1000:
        grid *= 10
    candidates = []
    for start in starts:
        rounded = tuple(Fraction(math.floor(p * grid), grid) for p in start)
        candidates += [rounded, _stepped_off(game, rounded, 3 * tolerance.attacker, grid)]
    return max(candidates, key=lambda coverage: guaranteed_value(game, coverage, tolerance))


def _stepped_off(game: Game, coverage: Sequence[Fraction], lead: Fraction, grid: int) -> Coverage:
    """Give a `lead` to the target, of those that can take it, that suits the defender best."""
    lowered = {}
    for t, gap in enumerate(attacker_gaps(game, coverage)):
        if slope := game.targets[t].attacker.slope:
            p = Fraction(math.floor((coverage[t] + (gap + lead) / slope) * grid), grid)
            if p >= 0:
                lowered[t] = p
    best = max(lowered, key=lambda t: game.targets[t].defender.at(lowered[t]), default=None)
    return tuple(lowered[t] if t == best else p for t, p in enumerate(coverage))
