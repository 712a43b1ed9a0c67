"""Points that meet Lemma 11's premise: in R^k, t is attacked, and the loss is at most B⁻⁶."""

import itertools
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from checks.annealing.annealer import Annealer
from checks.claims.study import Study
from exact.errors import UndecidedError
from exact.learning.oracle import Coverage
from exact.learning.paper import starts
from exact.learning.paper.membership import Problem, membership
from exact.model.precision import payoff_scale
from exact.rational import Point, from_point, to_fmpq, to_point

# Bits times n². At this bound one run of the annealer takes a second or two.
_MOST_ANNEALING = 10_000
# Queries weighted by their length, for one input a region: about one second, and half a minute.
_SLOW_ROUNDING = 500_000
_MOST_ROUNDING = 25_000_000


@dataclass(frozen=True)
class NearOptimum:
    k: int
    target: int
    point: Coverage
    optimum: Point


def hostile_inputs(study: Study) -> list[NearOptimum]:
    """For every R_t^k with k ≤ n in which t is ever attacked: up to four, or one if it is slow."""
    n, bits = study.n, 5 * study.regions.precision.lattice_base.bit_length()
    queries = n * (n + 1) * max(1, n - 1) * bits
    work = queries * (1 + bits // 500)
    if work > _MOST_ROUNDING:
        raise UndecidedError(
            f"too large: Algorithm 1 would take up to {queries:,} queries of over {bits:,} bits"
        )
    rng = random.Random(f"lemma-11/{study.seed}")
    inputs = []
    for k, target in itertools.product(study.ks, range(n)):
        if (optimum := study.levels(k).optimum(target)) is not None:
            candidates = dict.fromkeys(_candidates(study, k, target, optimum, rng))
            points = [p for p in candidates if _meets_premise(study, k, target, p, optimum)]
            if points and work > _SLOW_ROUNDING:
                points = [rng.choice(points)]
            inputs += [NearOptimum(k, target, from_point(point), optimum) for point in points]
    return inputs


def annealed_inputs(study: Study) -> list[NearOptimum]:
    """The annealer's own result in one region that the seed picks, if the game is small."""
    precision, n = study.regions.precision, study.n
    regions = [(k, target) for k in range(n) for target in study.attackable(k + 1)]
    if not regions or 6 * precision.lattice_base.bit_length() * n * n > _MOST_ANNEALING:
        return []
    k, target = random.Random(f"lemma-11/annealed/{study.seed}").choice(regions)
    inner, optimum = study.levels(k + 1).optimum(target), study.levels(k).optimum(target)
    assert inner is not None and optimum is not None
    point = Annealer(study.seed)(
        Problem(
            member=membership(study.regions.polytope(k), target, study.attacker.ask_scaled),
            start=starts.step_inside(from_point(inner), target, precision),
            margin=starts.margin(precision),
            radius=Fraction(math.isqrt(n - 1) + 1),
            objective=tuple(int(i == target) for i in range(n)),
            accuracy=Fraction(1, 2 * precision.lattice_base**6),
            delta=Fraction(1, 100),
        )
    )
    # A miss is the annealer's failure, and says nothing of Lemma 11.
    accurate = _meets_premise(study, k, target, to_point(point), optimum)
    return [NearOptimum(k, target, point, optimum)] if accurate else []


def _allowed_shortfall(study: Study, target: int) -> fmpq:
    """The coverage of `target` that is worth B⁻⁶ of the defender's scaled utility."""
    payoffs = study.game.defender_side.payoffs
    slope = payoffs[target].slope / payoff_scale(payoffs)
    return to_fmpq(1 / (slope * study.regions.precision.lattice_base**6))


def _meets_premise(study: Study, k: int, target: int, point: Point, optimum: Point) -> bool:
    return (
        point in study.regions.polytope(k)
        and optimum[target] - point[target] <= _allowed_shortfall(study, target)
        and study.attacker.ask(from_point(point)) == study.game.names[target]
    )


def _candidates(
    study: Study, k: int, target: int, optimum: Point, rng: random.Random
) -> Iterator[Point]:
    levels = study.levels(k)
    shortfall = _allowed_shortfall(study, target)

    def short_by(share: fmpq) -> Point:
        covered = max(levels.floor, optimum[target] - share * shortfall)
        return (*optimum[:target], covered, *optimum[target + 1 :])

    edge = short_by(fmpq(1))
    yield optimum
    # At the edge of the allowed error, with each rival a hair above its tie.
    tied = levels.least_point(study.regions.attacker.at(target, edge[target]), range(study.n))
    yield _between(tied, edge, shortfall)
    # There again, but as far along the optimal face as R^k allows.
    yield _pushed_out(study, k, target, edge, rng)
    # Anywhere within the error, and anywhere on the face.
    near = short_by(fmpq(rng.randint(1, 999), 1000))
    far = _pushed_out(study, k, target, near, rng)
    yield _between(near, far, fmpq(rng.randint(1, 999), 1000))


def _pushed_out(study: Study, k: int, target: int, point: Point, rng: random.Random) -> Point:
    upper_rows = study.regions.polytope(k).rows[study.n :]
    pushed = list(point)
    for i in rng.sample(range(study.n), study.n):
        if i != target:
            pushed[i] += min(r.slack(pushed) / r.normal[i] for r in upper_rows if r.normal[i])
    return tuple(pushed)


def _between(first: Point, second: Point, share: fmpq) -> Point:
    return tuple(x + share * (y - x) for x, y in zip(first, second, strict=True))
