"""The facets of P, through its anti-blocker (Fulkerson, 1971)."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from flint import fmpq

from exact.geometry.deployments import members
from exact.geometry.polytope import Polytope, Row, floor_rows


def upper_facets(dimension: int, maximal: Sequence[int]) -> tuple[Row, ...]:
    """The paper's H_P: with pᵢ ≥ 0, the half-spaces of the hull of all subsets of `maximal`.

    They are the vertices y of {y ≥ 0 : y·s ≤ 1 for each maximal s} whose tight sets together
    cover every coverable target. A target that nothing covers gives pᵢ ≤ 0.
    """
    coverable = reduce(or_, maximal)
    axes = list(members(coverable))
    facets = [
        Row(tuple(int(i == j) for j in range(dimension)), 0)
        for i in range(dimension)
        if i not in axes
    ]
    if axes:
        limits = [Row(tuple(mask >> i & 1 for i in axes), 1) for mask in maximal]
        anti_blocker = Polytope((*limits, *floor_rows(len(axes), fmpq())))
        tight_cover = [0] * len(anti_blocker.vertices)
        for mask, slacks in zip(maximal, anti_blocker.slacks, strict=False):
            for v, slack in enumerate(slacks):
                if not slack:
                    tight_cover[v] |= mask
        for vertex, cover in zip(anti_blocker.vertices, tight_cover, strict=True):
            if cover == coverable:
                weights = dict(zip(axes, vertex, strict=True))
                facets.append(Row.of((weights.get(i, 0) for i in range(dimension)), 1))
    return tuple(sorted(facets))
