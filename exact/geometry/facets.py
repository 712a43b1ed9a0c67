"""The facets of P, through its anti-blocker (Fulkerson, 1971)."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from exact.errors import UndecidedError
from exact.geometry import antiblocker, matroids
from exact.geometry.deployments import members
from exact.geometry.polytope import Constraint, check_enumerable


def upper_facets(dimension: int, maximal: Sequence[int]) -> tuple[Constraint, ...]:
    """The paper's H_P: with pᵢ ≥ 0, the half-spaces of the hull of all subsets of `maximal`.

    They are the vertices y of {y ≥ 0 : y·s ≤ 1 for each maximal s} whose tight sets together
    cover every coverable target. A target that nothing covers gives pᵢ ≤ 0.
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
    check_enumerable(len(axes), len(maximal))
    sets = sorted([k for k, i in enumerate(axes) if mask >> i & 1] for mask in maximal)
    masks = [sum(1 << k for k in targets) for targets in sets]
    normals = [
        y
        for y, tight in antiblocker.vertices(len(axes), sets)
        if reduce(or_, (masks[j] for j in tight), 0).bit_count() == len(axes)
    ]
    if any(sum(map(y.__getitem__, targets)) > y[-1] for y in normals for targets in sets):
        raise UndecidedError("a facet was found that a deployment breaks")
    return normals
