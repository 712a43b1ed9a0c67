"""Lemmas 1 to 3 (section 4.1): the shape of P and of the regions P_t."""

from operator import le

from flint import fmpq

from checks.claims.claim import Decision, Margin, not_applicable
from checks.claims.restricted import lowering_failure
from checks.claims.study import Study
from exact.geometry import deployments, engines
from exact.geometry.coverage import corner_slack
from exact.geometry.polytope import Constraint, Polytope, check_enumerable, floor_rows
from exact.rational import Point, format_vector, point_text

# m is only compared with a count of half-spaces, so it is capped before it grows absurd.
_PLENTY = 10**9


def lemma_1(study: Study) -> Decision:
    """P_t is P cut by n − 1 preferences, so it is enough that the listed half-spaces are P."""
    space, n = study.regions.space, study.n
    rows = space.polytope.rows
    for covered in space.pure_strategies:
        if any(corner_slack(row, covered) < 0 for row in rows):
            return _refuted_at(space.corner(covered), "a pure strategy breaks a half-space of P")
    maximal = deployments.maximal_sets(space.pure_strategies)
    # Either enumeration is a whole proof, and the one with fewer rows can be fifty times faster.
    # Our own engine found the facets from the dual's very rows, so it would only repeat itself.
    by_duality = len(maximal) < len(space.upper_rows) and engines.engine() == "cddlib"
    if not (by_duality and _inside_by_duality(study, maximal)):
        # With pᵢ ≤ 2, a description that is wrongly unbounded still shows a stray vertex.
        box = (Constraint(tuple(int(i == j) for j in range(n)), 2) for i in range(n))
        corners = set(map(space.corner, space.pure_strategies))
        for vertex in Polytope((*rows, *box)).vertices:
            if vertex not in corners:
                return _refuted_at(vertex, "a vertex of the half-spaces is no pure strategy")
    return Decision("holds", evidence={"halfspaces": len(rows) + n - 1})


def _inside_by_duality(study: Study, maximal: list[int]) -> bool:
    """Whether the listed half-spaces imply every half-space of P.

    If P is closed downwards, it is p ≥ 0 with y·p ≤ 1 for each vertex y, and y·p ≤ 0 for each ray
    y, of {y ≥ 0 : y·s ≤ 1 for each maximal s}. cddlib lists those; it did not find the facets.
    """
    n, rows = study.n, study.regions.space.polytope.rows
    floors = floor_rows(n, fmpq())
    if _missing_subset(study) is not None or not set(floors) <= set(rows):
        return False
    check_enumerable(n, len(maximal))
    dual = [*floors, *(Constraint(tuple(mask >> i & 1 for i in range(n)), 1) for mask in maximal)]
    normals = [[fmpq(x, row.bound) for x in row.normal] for row in rows if row.bound > 0]
    return all(
        any(all(map(le, y, normal)) for normal in normals)
        if is_vertex
        else Constraint.of(y, 0) in rows
        for is_vertex, *y in engines.generators([(r.bound, *(-x for x in r.normal)) for r in dual])
    )


def count(study: Study) -> Decision:
    """The proof of Lemma 1 counts 3n + m + 1 half-spaces. Here the fewest needed are counted."""
    assignments = _count_assignments(study)
    allowed, capped = 3 * study.n + assignments + 1, assignments == _PLENTY
    needed, worst = len(study.regions.polytope(None, 0).rows), 0
    if needed > allowed:
        counts = [_fewest_halfspaces(study.regions.polytope(None, t)) for t in range(study.n)]
        needed, worst = max(counts), counts.index(max(counts))
    return Decision(
        "holds" if needed <= allowed else "refuted",
        f"the region of {study.game.names[worst]!r} takes {needed} half-spaces; "
        f"3n + m + 1 {'≥' if capped else '='} {allowed}",
        evidence={"allowed": allowed, "halfspaces": needed},
        margin=Margin(1 - needed / allowed, f"{needed} of {'≥ ' * capped}{allowed} allowed"),
    )


def _count_assignments(study: Study) -> int:
    """The paper's m: the ways to give each unit a schedule, whether or not they cover alike."""
    side, count = study.game.defender_side, 1
    for resource in side.resources:
        choices = len(deployments.with_subsets(deployments.listed_schedules(side, resource)))
        count = min(_PLENTY, count * choices ** min(resource.count, _PLENTY.bit_length()))
    return count


def _fewest_halfspaces(region: Polytope) -> int:
    """One for each facet, and c + 1 more to hold a flat region in c dimensions."""
    if not region.vertices:
        return 2
    flat = region.ambient_dimension - region.dimension
    return len(region.facet_rows) + (flat + 1 if flat else 0)


def lemma_2(study: Study) -> Decision:
    """The one decision that can be run on whole schedules, where it shows the premise is needed."""
    if (point := _missing_subset(study)) is not None:
        return _refuted_at(point, "a pure strategy with one target dropped is not implementable")
    return Decision("holds", evidence={"pure_strategies": len(study.pure_strategies)})


def _missing_subset(study: Study) -> Point | None:
    """P is closed downwards exactly when each of its corners can give up any one target.

    A 0/1 point is a mixture of 0/1 points only if it is one of them.
    """
    for covered in study.pure_strategies:
        for target in deployments.members(covered):
            if (fewer := covered ^ (1 << target)) not in study.pure_strategies:
                return tuple(fmpq(fewer >> i & 1) for i in range(study.n))
    return None


def lemma_3(study: Study) -> Decision:
    """On the sets that the paper applies it to: P with ε = 0, and R^k with ε = kγ.

    Statement 1 is that the set is closed down to ε, and statement 2 that its normals have one sign.
    """
    sets = 0
    for k in (None, *study.ks):
        floor = study.regions.restricted.floor(k or 0)
        upper = study.regions.polytope(k).rows[study.n :]
        if any(row.slack([floor] * study.n) <= 0 for row in upper):
            continue  # it has no volume
        one_sign = all(min(row.normal) >= 0 for row in upper)
        sets += 1
        closed = (_missing_subset(study) if k is None else lowering_failure(study, k)) is None
        if closed != one_sign:
            name = "P" if k is None else f"R^{k}"
            detail = f"on {name}, statement 1 is {closed} but statement 2 is {one_sign}"
            return Decision("refuted", detail, evidence={"k": k})
    if not sets:
        return not_applicable("P has no volume, because a target is in no schedule")
    return Decision("holds", evidence={"sets": sets})


def _refuted_at(point: Point, reason: str) -> Decision:
    return Decision("refuted", f"{reason}: {point_text(point)}", {"point": format_vector(point)})
