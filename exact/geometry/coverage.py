"""P, the coverage vectors that some mixed strategy implements.

P is the convex hull of the pure strategies, each taken as the 0/1 vector of the targets it covers.
"""

from functools import cached_property

from flint import fmpq

from exact.geometry import deployments, facets
from exact.geometry.polytope import Constraint, Polytope, check_enumerable, floor_rows
from exact.model.commitment import require_paper_model
from exact.model.game import DefenderSide
from exact.rational import Point


class CoverageSpace:
    """P for one defender. It lists pure strategies, so it is for small games."""

    def __init__(self, side: DefenderSide) -> None:
        require_paper_model(side, "the paper's geometry")
        self.side = side
        self.n = len(side.names)

    @cached_property
    def pure_strategies(self) -> set[int]:
        check_enumerable(self.n)
        return deployments.pure_strategies(self.side)

    @cached_property
    def upper_rows(self) -> tuple[Constraint, ...]:
        """The paper's H_P: every half-space of P other than pᵢ ≥ 0."""
        return facets.upper_facets(self.n, deployments.maximal_sets(self.pure_strategies))

    @cached_property
    def polytope(self) -> Polytope:
        upper_rows = self.upper_rows  # first, so that a game that is too large is refused at once
        return Polytope((*floor_rows(self.n, fmpq()), *upper_rows))

    def corner(self, covered: int) -> Point:
        """The 0/1 coverage of the pure strategy that covers this bit mask of targets."""
        return tuple(fmpq(covered >> i & 1) for i in range(self.n))


def corner_slack(row: Constraint, covered: int) -> int:
    """The row's slack at the corner that covers this bit mask of targets."""
    return row.bound - sum(row.normal[i] for i in deployments.members(covered))
