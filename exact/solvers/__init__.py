"""Optimal commitments, and strategies for a given coverage."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal

from exact.errors import InputError
from exact.game import DefenderSide, Game
from exact.geometry.coverage import CoverageSpace
from exact.geometry.facade import to_coverage, to_halfspace
from exact.geometry.polytope import Row
from exact.geometry.regions import Regions
from exact.rational import Number, from_fmpq, to_point
from exact.solvers.solution import Solution
from exact.solvers.vertices import region_optimum, solve_by_vertices
from exact.strategy import Deployment, HalfSpace

Method = Literal["auto", "vertices"]


def solve(game: Game, *, method: Method = "auto") -> Solution:
    """The defender's conservative optimal commitment, exactly."""
    if method not in ("auto", "vertices"):
        raise InputError(f"method must be 'auto' or 'vertices', found {method!r}")
    return solve_by_vertices(game)


def implement(
    game: Game | DefenderSide, coverage: Iterable[Number]
) -> Sequence[Deployment] | HalfSpace:
    """A mixed strategy with exactly this coverage, or a half-space that separates it from P."""
    side = game.defender_side if isinstance(game, Game) else game
    found = CoverageSpace(side).decompose(to_point(to_coverage(coverage, len(side.names))))
    return to_halfspace(found) if isinstance(found, Row) else found


def best_values(game: Game) -> list[Fraction | None]:
    """For each target, the most the defender can earn with it attacked; None if it never is."""
    regions = Regions(game)
    optima = (region_optimum(regions, target) for target in range(regions.n))
    return [
        None if point is None else game.targets[target].defender.at(from_fmpq(point[target]))
        for target, point in enumerate(optima)
    ]
