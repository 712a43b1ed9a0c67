"""The facets of P, through its anti-blocker (Fulkerson, 1971).

P is closed downwards, so apart from pᵢ ≥ 0 its half-spaces have the form y · p ≤ 1 with y ≥ 0. The
y for which that is valid form the anti-blocker, {y ≥ 0 : y · s ≤ 1 for each maximal deployment s},
and the facets are among its vertices. A vertex gives a facet when no coordinate of it can be
raised, that is, when its tight deployments together cover every target.

The anti-blocker has a row for each maximal deployment only, where the convex hull would take a
point for every subset of one.
"""

from collections.abc import Sequence
from functools import reduce
from operator import itemgetter, or_

from exact.errors import UndecidedError
from exact.geometry import matroids
from exact.geometry.deployments import members
from exact.geometry.double_description import Cone
from exact.geometry.polytope import Constraint, check_enumerable


def upper_facets(dimension: int, maximal: Sequence[int]) -> tuple[Constraint, ...]:
    """The paper's H_P: with pᵢ ≥ 0, the half-spaces of the hull of all subsets of `maximal`.

    A target that nothing covers gives pᵢ ≤ 0.
    """
    coverable = reduce(or_, maximal)
    axes = list(members(coverable))

    def row(weights: dict[int, int], bound: int) -> Constraint:
        return Constraint(tuple(weights.get(i, 0) for i in range(dimension)), bound)

    facets = [row({i: 1}, 0) for i in range(dimension) if i not in axes]
    check_enumerable(len(axes))
    if (ranks := matroids.facet_sets(coverable, maximal)) is not None:
        facets += [row(dict.fromkeys(members(mask), 1), rank) for mask, rank in ranks.items()]
    else:
        facets += [row(dict(zip(axes, y, strict=False)), y[-1]) for y in _normals(axes, maximal)]
    return tuple(sorted(facets))


def _normals(axes: list[int], maximal: Sequence[int]) -> list[list[int]]:
    """The anti-blocker's vertices y that give facets, each as (q·y, q) in coprime integers."""
    n = len(axes)
    check_enumerable(n, len(maximal))
    # In sorted order the cones on the way stay small.
    sets = sorted([k for k, i in enumerate(axes) if mask >> i & 1] for mask in maximal)
    cone = Cone.orthant(n + 1)
    for targets in sets:
        read = itemgetter(n, *targets)
        cone.cut({i: 2 * ray[n] - sum(read(ray)) for i, ray in cone.rays.items()})  # q − q·y·s
    covered = [0] * (n + 1) + [sum(1 << k for k in targets) for targets in sets]
    normals = [
        y
        for i, y in cone.rays.items()
        if reduce(or_, map(covered.__getitem__, cone.tight[i])).bit_count() == n
    ]
    if any(sum(map(y.__getitem__, targets)) > y[-1] for y in normals for targets in sets):
        raise UndecidedError("a facet was found that a deployment breaks")
    return normals
