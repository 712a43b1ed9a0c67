"""A commitment that is safe to play: one that rests on no tie."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction

from checks.audit.judging.tolerance import Tolerance
from checks.audit.judging.truth import Point, Truth
from checks.transforms import Place, with_bonuses
from exact import Game, HalfSpace, implement
from exact.model.commitment import outside_paper_model

# An action that leads by three radii still leads in every game within tolerance.
_LEAD = 3
_MOST_PROFILES = 3


def guaranteed_value(truth: Truth, point: Point, tolerance: Tolerance) -> Fraction:
    """The least that `point` earns in any game within tolerance, under any tie rule."""
    return truth.expected([min(own.values()) for own in truth.values_within(point, tolerance.ties)])


def safe_point(truth: Truth, starts: Iterable[Point], tolerance: Tolerance) -> Point:
    """The best guarantee found at or near the playable `starts`, in short decimals."""
    grid = 1000  # rounding to it costs far less than the tolerance
    while grid * tolerance.probability < 1000:
        grid *= 10
    if isinstance(truth.game, Game) and not outside_paper_model(truth.game):
        candidates = []
        for start in starts:
            rounded = tuple(Fraction(math.floor(p * grid), grid) for p in start)
            candidates += [rounded, _covering_less(truth, truth.game, rounded, tolerance, grid)]
    else:
        points = (*starts, *_handicapped_optima(truth, tolerance))
        candidates = [_with_short_probabilities(truth, point, grid) for point in points]
    return max(candidates, key=lambda point: guaranteed_value(truth, point, tolerance))


def _covering_less(
    truth: Truth, game: Game, point: Point, tolerance: Tolerance, grid: int
) -> Point:
    """Of the targets that lead outright when they are covered less, take the defender's best."""
    lowered, lead = {}, _LEAD * tolerance.follower[0]
    for t, gap in enumerate(truth.gaps(point)[0]):
        if slope := game.targets[t].attacker.slope:
            p = Fraction(math.floor((point[t] + (gap + lead) / slope) * grid), grid)
            if p >= 0:
                lowered[t] = p
    best = max(lowered, key=lambda t: game.targets[t].defender.at(lowered[t]), default=None)
    return tuple(lowered[t] if t == best else p for t, p in enumerate(point))


def _handicapped_optima(truth: Truth, tolerance: Tolerance) -> Iterator[Point]:
    """Where a response is best in spite of a handicap, it leads outright without one.

    If the handicap makes other responses optimal, they are tried in their turn.
    """
    handicaps: dict[Place, Fraction] = {}
    profile = truth.profile
    for _ in range(_MOST_PROFILES):
        handicaps = {place: 2 * handicap for place, handicap in handicaps.items()}
        handicaps |= {(k, j): -_LEAD * tolerance.follower[k] for k, j in enumerate(profile)}
        found = Truth.of(with_bonuses(truth.game, "follower", handicaps))
        yield found.point
        if found.profile == profile:
            return
        profile = found.profile


def _with_short_probabilities(truth: Truth, point: Point, grid: int) -> Point:
    """A rounded mixture of the same pure strategies, which can still be played."""

    def rounded(shares: Iterable[Fraction]) -> Point:
        steps = [math.floor(share * grid) for share in shares]
        steps[steps.index(max(steps))] += grid - sum(steps)
        return tuple(Fraction(step, grid) for step in steps)

    if truth.side is None:
        return rounded(point)
    mixture = implement(truth.side, point)
    assert not isinstance(mixture, HalfSpace)
    plays = list(zip(rounded(d.probability for d in mixture), mixture, strict=True))
    return tuple(
        sum((p for p, d in plays if t in d.covered), Fraction(0)) for t in truth.side.names
    )
