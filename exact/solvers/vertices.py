"""The ground truth: the paper's one LP for each target (section 3), by listing vertices."""

from fractions import Fraction

from exact.errors import UndecidedError
from exact.geometry.polytope import Constraint, Polytope
from exact.geometry.regions import Regions
from exact.model.game import Game
from exact.rational import Point, from_point, to_point
from exact.solvers.optimum import Optimum
from exact.spaces import Limit, paper_space

# Beyond this a region can have tens of thousands of vertices, nearly all far from its optimum.
_MOST_TARGETS_FOR_WHOLE_REGIONS = 6


def region_optimum(regions: Regions, target: int, k: int | None = None) -> Point | None:
    """The conservative optimum of P_t, or of R_t^k given `k`. None when the region is empty."""
    gains = regions.game.targets[target].defender.slope > 0

    def best_vertex(polytope: Polytope) -> Point | None:
        return min(
            polytope.vertices, key=lambda p: (-p[target] if gains else 0, sum(p)), default=None
        )

    region = regions.polytope(k, target)
    if regions.n <= _MOST_TARGETS_FOR_WHOLE_REGIONS:
        return best_vertex(region)
    # The best vertex of a larger polytope is the region's best if it lies in the region. So start
    # from the floors, the preferences and the sum of the upper rows, and add the rows it breaks.
    upper = region.rows[regions.n : len(region.rows) - regions.n + 1]
    normal = map(sum, zip(*(row.normal for row in upper), strict=True))
    rows = [*region.rows[: regions.n], *region.rows[regions.n + len(upper) :]]
    rows.append(Constraint.of(normal, sum(row.bound for row in upper)))
    while (best := best_vertex(Polytope(tuple(rows)))) is not None:
        worst = min(upper, key=lambda row: row.slack(best) / sum(row.normal))
        if worst.slack(best) >= 0:
            break
        rows.append(worst)
    return best


def solve_by_vertices(game: Game) -> Optimum:
    regions = Regions(game)
    optima = {
        target: from_point(point)
        for target in range(regions.n)
        if (point := region_optimum(regions, target)) is not None
    }

    def rank(target: int) -> tuple[Fraction, Fraction]:
        coverage = optima[target]
        return -game.targets[target].defender.at(coverage[target]), sum(coverage, Fraction())

    best = min(optima, key=rank)
    attacked, coverage = game.targets[best], optima[best]
    strategy = paper_space(game.defender_side).decompose(to_point(coverage))
    if isinstance(strategy, Limit):
        raise UndecidedError("an optimal vertex lies outside P")
    return Optimum(
        value=attacked.defender.at(coverage[best]),
        attacker_value=attacked.attacker.at(coverage[best]),
        attacked=attacked.name,
        coverage=coverage,
        strategy=strategy,
        game=game,
        method="vertices",
    )
