"""Lemma 1's count, Lemma 9 and Lemma 10: the claims that can need a region's vertices."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

from checks.verifier.coverage import closed_under_subsets
from checks.verifier.geometry import Geometry
from checks.verifier.polytopes import Row, inside, rank
from checks.verifier.reading import (
    TooLarge,
    fields,
    rational,
    require,
    require_equal,
    vector,
    whole,
)

_PLENTY = 10**9


def lemma_1_count(geometry: Geometry, verdict: str, evidence: object) -> None:
    n, m = geometry.n, 1
    for resource in geometry.game.resources.values():
        choices = len(closed_under_subsets(resource.schedules, n))
        m = min(_PLENTY, m * choices ** min(resource.units, 30))
    allowed, needed = 3 * n + m + 1, len(geometry.rows(None, 0))
    if needed > allowed:
        needed = max(_fewest_halfspaces(geometry, target) for target in range(n))
    stated_allowed, stated_needed = fields(evidence, "evidence", "allowed", "halfspaces")
    require_equal("3n + m + 1", whole(stated_allowed, "allowed"), allowed)
    require_equal("half-spaces", whole(stated_needed, "halfspaces"), needed)
    require((verdict == "holds") == (needed <= allowed), f"{needed} of {allowed} is not {verdict}")


def _fewest_halfspaces(geometry: Geometry, target: int) -> int:
    """One for each facet, and c + 1 more to hold a flat region in c dimensions."""
    vertices = geometry.vertices(None, target)
    if not vertices:
        return 2
    faces = {
        frozenset(v for v, vertex in enumerate(vertices) if not row.slack(vertex))
        for row in geometry.rows(None, target)
    } - {frozenset(), frozenset(range(len(vertices)))}
    flat = geometry.n + 1 - rank((1, *vertex) for vertex in vertices)
    return sum(not any(face < other for other in faces) for face in faces) + (flat and flat + 1)


def lemma_9(geometry: Geometry, verdict: str, evidence: object, *, corrected: bool) -> None:
    n, steps = geometry.n, geometry.gamma.denominator
    # The distance that is claimed is γ/√divisor.
    divisor = max(4 * n * n, 16 * n) if corrected else 4 * n * n

    def clears(row: Row, slack: Fraction | int, target: int) -> bool:
        """Whether the step from a point with this slack ends far enough inside the row."""
        # The slack after the step is (x + y√n)·γ/scale.
        over, scale = slack.denominator, 4 * n * slack.denominator
        x = 4 * n * steps * slack.numerator + 2 * n * over * row.normal[target]
        y = (row.normal[target] - sum(row.normal)) * over
        excess = divisor * (x * x + n * y * y) - scale**2 * row.norm_squared
        return _not_negative(x, y, n) and _not_negative(excess, 2 * divisor * x * y, n)

    if verdict == "refuted":
        level, name, written = fields(evidence, "evidence", "k", "target", "point")
        k, t = whole(level, "k", 1, n), geometry.game.target(name, "target")
        point = vector(written, "point", n)
        require(inside(geometry.rows(k, t), point), f"the point is not in R_t^{k}")
        tight = (row.normal for row in geometry.rows(k, t) if not row.slack(point))
        require(rank(tight) == n, f"the point is not a vertex of R_t^{k}")
        far = all(clears(row, row.slack(point), t) for row in geometry.rows(k - 1, t))
        require(not far, "the step from this point ends far enough from every boundary")
        return
    fields(evidence, "evidence")
    gap = cache(_gap)  # the regions of one level share most of their rows
    for k, t in geometry.regions_from(1):
        pairs = zip(geometry.rows(k - 1, t), geometry.rows(k, t), strict=True)
        doubtful = [outer for outer, inner in pairs if not clears(outer, gap(outer, inner), t)]
        for vertex in geometry.vertices(k, t) if doubtful else ():
            far = all(clears(row, row.slack(vertex), t) for row in doubtful)
            require(far, f"the step from a vertex of R_t^{k} ends too near a boundary")


def _gap(outer: Row, inner: Row) -> Fraction:
    """The least slack of `outer` on the half-space `inner`, which is parallel to it."""
    top, bottom = max(outer.normal, key=abs), max(inner.normal, key=abs)
    parallel = all(a * bottom == b * top for a, b in zip(outer.normal, inner.normal, strict=True))
    require(parallel and top * bottom > 0, "the rows of two levels are not parallel")
    return Fraction(outer.bound * bottom - inner.bound * top, bottom)


def _not_negative(x: int, y: int, n: int) -> bool:
    """x + y√n ≥ 0. Since z ↦ z·|z| rises, it can be applied to both sides of x ≥ −y√n."""
    return x * abs(x) >= -n * y * abs(y)


def lemma_10(geometry: Geometry, verdict: str, evidence: object) -> None:
    n, bound, cases = geometry.n, geometry.lattice_base**2, geometry.regions_from(0)
    # Hadamard: no basis has a determinant above the product of the n longest rows.
    proved = all(
        math.prod(sorted(row.norm_squared for row in geometry.rows(k, t))[-n:]) <= bound**2
        for k, t in cases
    )
    if evidence == {}:
        require(proved, "Hadamard's bound is not enough, and no vertices were listed")
        require(verdict == "holds", "stated refuted, but it holds on this game")
        return
    try:
        vertices = {(k, vertex) for k, t in cases for vertex in geometry.vertices(k, t)}
    except TooLarge:
        if not proved:
            raise
        vertices = set()
    largest = max((x.denominator for _, vertex in vertices for x in vertex), default=1)
    if largest > bound:
        raise TooLarge("a vertex is past the bound; whether an optimal one is was not checked")
    require(verdict == "holds", "stated refuted, but it holds on this game")
    count, written = fields(evidence, "evidence", "vertices", "largest_denominator")
    count, stated = whole(count, "vertices", 1), rational(written, "largest_denominator")
    require(1 <= stated <= bound, "largest_denominator is not within the bound")
    if vertices:
        require_equal("vertices", count, len(vertices))
        require_equal("the largest denominator", stated, largest)
    else:
        geometry.trusted.append(
            "lemma-10's count of vertices and largest denominator (not its verdict)"
        )


CHECKS: dict[str, Callable[[Geometry, str, object], None]] = {
    "lemma-1-count": lemma_1_count,
    "lemma-9": partial(lemma_9, corrected=False),
    "lemma-9-corrected": partial(lemma_9, corrected=True),
    "lemma-10": lemma_10,
}
