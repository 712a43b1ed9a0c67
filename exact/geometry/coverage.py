"""P, the coverage vectors that some mixed strategy implements, and Carathéodory's decomposition.

P is the convex hull of the pure strategies, each taken as the 0/1 vector of the targets it covers.
"""

from functools import cached_property

from flint import fmpq

from exact.errors import UndecidedError
from exact.geometry import deployments, facets
from exact.geometry.polytope import Constraint, Polytope, check_enumerable, floor_rows
from exact.model.commitment import require_paper_model
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import Point, from_fmpq


class CoverageSpace:
    """P for one defender. It lists pure strategies, so it is for small games."""

    def __init__(self, side: DefenderSide) -> None:
        require_paper_model(side, "the paper's geometry")
        self.side = side
        self.n = len(side.names)

    @cached_property
    def pure_strategies(self) -> dict[int, deployments.Duties]:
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

    def decompose(self, point: Point) -> tuple[Deployment, ...] | Constraint:
        """At most n + 1 deployments that implement `point`, or a half-space of P that it breaks.

        Carathéodory's construction: take a corner of the smallest face that holds the point,
        and push the point away from that corner until it reaches a smaller face.
        """
        if (violated := self.polytope.violated_row(point)) is not None:
            return violated
        rows = self.polytope.rows
        # The slacks of what is left of the point, in P scaled down to the remaining probability.
        slacks = [row.slack(point) for row in rows]
        face = list(self.pure_strategies)
        strategy = []
        remaining = fmpq(1)
        while remaining:
            for row, slack in zip(rows, slacks, strict=True):
                if not slack:
                    face = [covered for covered in face if not corner_slack(row, covered)]
            if not face:
                raise UndecidedError("the facets of P disagree with the pure strategies")
            covered = max(face, key=int.bit_count)
            uses = [corner_slack(row, covered) for row in rows]
            weight = min([remaining, *(s / u for s, u in zip(slacks, uses, strict=True) if u)])
            slacks = [slack - weight * use for slack, use in zip(slacks, uses, strict=True)]
            remaining -= weight
            duties = self.pure_strategies[covered]
            strategy.append(deployments.to_deployment(self.side, from_fmpq(weight), duties))
        return tuple(strategy)


def corner_slack(row: Constraint, covered: int) -> int:
    """The row's slack at the corner that covers this bit mask of targets."""
    return row.bound - sum(row.normal[i] for i in deployments.members(covered))
