"""Theorems 1 and 2.1, with our annealer. Each run is scored exactly; the verdict is statistical.

A refutation would be one of the theorem with our constants, which are far below its proof's.
"""

import math
import random
from dataclasses import replace
from fractions import Fraction
from operator import mul

from flint import fmpq

from checks.annealing import learn_by_annealing
from checks.annealing.annealer import Annealer
from checks.claims.claim import Decision, not_applicable
from checks.claims.learning.statistics import DELTA, judge
from checks.claims.study import Study
from exact.errors import UndecidedError
from exact.geometry.polytope import Polytope
from exact.learning.oracle import simulated_oracle
from exact.learning.paper.membership import Problem, membership
from exact.learning.paper.optimize import RoundingFailed, require_within_reach
from exact.rational import from_fmpq, from_point, to_point
from exact.solvers.minimax import best_values

EPSILON = Fraction(1, 10**6)

_MOST_DIMENSIONS = 8


def theorem_1(study: Study) -> Decision:
    if study.narrow_region:
        return not_applicable(study.narrow_region)
    game, precision = study.game, study.regions.precision
    require_within_reach(precision, minutes=1)
    optimum = max(value for value in best_values(game) if value is not None)
    queries = []

    def succeeds(run: int) -> bool:
        oracle = simulated_oracle(game, ties="paper")
        seed = f"theorem-1/{study.seed}/{run}"
        try:
            learned = learn_by_annealing(
                oracle, denominator=precision.a, epsilon=EPSILON, delta=DELTA, seed=seed
            )
        except RoundingFailed:
            return False
        finally:
            queries.append(oracle.queries)
        # What the defender earns, whatever the learner believes.
        attacked = game.defender_side.position(oracle.ask(learned.coverage))
        return optimum - game.targets[attacked].defender.at(learned.coverage[attacked]) <= EPSILON

    decision = judge(succeeds, 3 if study.n <= 2 else 1)
    measures = {"n": study.n, "L": precision.length, "queries": max(queries)}
    return replace(decision, measures=measures)


def theorem_2_1(study: Study) -> Decision:
    n, regions = study.n, study.regions
    if any(row.bound == 0 for row in regions.space.upper_rows):
        return not_applicable("P is flat, so no point has a margin")
    if n > _MOST_DIMENSIONS:
        raise UndecidedError(
            f"too large: annealing is tried in up to {_MOST_DIMENSIONS} dimensions"
        )
    solid = [t for t in study.attackable(None) if regions.polytope(None, t).dimension == n]

    def succeeds(run: int) -> bool:
        seed = f"theorem-2.1/{study.seed}/{run}"
        rng = random.Random(seed)
        target = rng.choice(solid)
        region = regions.polytope(None, target)
        # Zeros are common, so the optimum is often a whole face.
        objective = [rng.randint(-2, 2) for _ in range(n)]
        objective[rng.randrange(n)] = rng.choice([-1, 1])
        start, margin = centre_and_margin(region)
        problem = Problem(
            member=membership(regions.polytope(), target, study.attacker.ask_scaled),
            start=start,
            margin=margin,
            radius=Fraction(math.isqrt(n - 1) + 1),
            objective=tuple(objective),
            accuracy=EPSILON,
            delta=DELTA,
        )
        found = to_point(Annealer(seed)(problem))
        reached, *corners = (sum(map(mul, p, objective), fmpq()) for p in (found, *region.vertices))
        return found in region and from_fmpq(max(corners) - reached) <= EPSILON

    return judge(succeeds, 10)


def centre_and_margin(region: Polytope) -> tuple[tuple[Fraction, ...], Fraction]:
    """The mean of the vertices, and a rational lower bound on its distance from the boundary."""
    vertices = region.vertices
    centre = [sum(column, fmpq()) / len(vertices) for column in zip(*vertices, strict=True)]
    margin = min(row.slack(centre) / (math.isqrt(row.norm_squared) + 1) for row in region.rows)
    return from_point(centre), from_fmpq(margin)
