"""The ground truth: the paper's one LP for each target (section 3), by listing vertices."""

from fractions import Fraction

from exact.errors import UndecidedError
from exact.game import Game
from exact.geometry.polytope import Row
from exact.geometry.regions import Regions
from exact.rational import Point, from_point, to_point
from exact.solvers.solution import Solution


def region_optimum(regions: Regions, target: int, k: int | None = None) -> Point | None:
    """The conservative optimum of P_t, or of R_t^k given `k`. None when the region is empty."""
    gains = regions.game.targets[target].defender.slope > 0
    vertices = regions.polytope(k, target).vertices
    return min(vertices, key=lambda p: (-p[target] if gains else 0, sum(p)), default=None)


def solve_by_vertices(game: Game) -> Solution:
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
    strategy = regions.space.decompose(to_point(coverage))
    if isinstance(strategy, Row):
        raise UndecidedError("an optimal vertex lies outside P")
    return Solution(
        value=attacked.defender.at(coverage[best]),
        attacker_value=attacked.attacker.at(coverage[best]),
        attacked=attacked.name,
        coverage=coverage,
        strategy=strategy,
        game=game,
        method="vertices",
    )
