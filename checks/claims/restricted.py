"""Lemmas 4 to 6 (section 4.2): the restricted regions R^k, for k = 0 … n.

Lemma 4 follows if a multiple of each half-space of R^k implies the one of P that it came from, and
Lemma 5 if the normals have one sign. That needs no vertices. Where it fails, the vertices decide.
"""

import math

from flint import fmpq

from checks.claims.claim import Decision, Margin
from checks.claims.study import Study
from exact.geometry.polytope import Constraint
from exact.rational import Point, approximate, format_vector, point_text


def lemma_4(study: Study) -> Decision:
    space = study.regions.space
    gaps = []
    for k in study.ks:
        region = study.regions.polytope(k)
        pairs = zip(space.upper_rows, region.rows[study.n :], strict=False)
        proved = [gap for outer, inner in pairs if (gap := _proved_gap(outer, inner)) is not None]
        gaps += proved
        if len(proved) < len(space.upper_rows) or study.regions.restricted.floor(k) < 0:
            for vertex in region.vertices:
                if vertex not in space.polytope:
                    detail = f"{point_text(vertex)} is in R^{k} but not in P"
                    return Decision("refuted", detail, {"k": k, "point": format_vector(vertex)})
    room = min(gaps, default=fmpq()) / study.regions.restricted.gamma
    margin = Margin.of(room, f"{approximate(room, 3)}γ inside P")
    return Decision("holds", evidence={}, margin=margin)


def _proved_gap(outer: Constraint, inner: Constraint) -> fmpq | None:
    """About how far inside `outer` a multiple of `inner` keeps p ≥ 0; None if none does."""
    pairs = list(zip(outer.normal, inner.normal, strict=True))
    multiplier = max((fmpq(a, b) for a, b in pairs if b > 0), default=fmpq())
    gap = outer.bound - multiplier * inner.bound
    if gap < 0 or any(a > multiplier * b for a, b in pairs):
        return None
    return gap * fmpq(1 << 32, math.isqrt(outer.norm_squared << 64))


def lemma_5(study: Study) -> Decision:
    for k in study.ks:
        if (point := lowering_failure(study, k)) is not None:
            detail = f"{point_text(point)} lies below a vertex of R^{k} but outside it"
            return Decision("refuted", detail, {"k": k, "point": format_vector(point)})
    return Decision("holds", evidence={})


def lowering_failure(study: Study, k: int) -> Point | None:
    """A vertex of R^k with one coordinate lowered to kγ that is outside R^k, if there is one."""
    region, floor = study.regions.polytope(k), study.regions.restricted.floor(k)
    # For q ≤ p, a row's slack grows by Σ normalᵢ (pᵢ − qᵢ).
    if all(min(row.normal) >= 0 for row in region.rows[study.n :]) and all(
        row.slack([floor] * study.n) >= 0 for row in region.rows[: study.n]
    ):
        return None
    lowered = ((*v[:i], floor, *v[i + 1 :]) for v in region.vertices for i in range(study.n))
    return next((point for point in lowered if point not in region), None)


def lemma_6(study: Study) -> Decision:
    """For the optimum of every R_t^k, which covers the optimum of R^k whoever wins the ties."""
    optima: dict[int, list[str]] = {}
    for k in study.ks:
        floor = study.regions.restricted.floor(k)
        for target in range(study.n):
            if not (face := _conservative_face(study, k, target)):
                continue
            # At the centre, a target is tied or at the floor only if it is so all over the face.
            centre = tuple(sum(axis, fmpq()) / len(face) for axis in zip(*face, strict=True))
            tied = study.regions.attacker.best_responses(centre)
            for i, coverage in enumerate(centre):
                if i not in tied and coverage != floor:
                    detail = (
                        f"{point_text(centre)} is a conservative optimum in R^{k}, but covers "
                        f"{study.game.names[i]!r} above kγ although it is not a best response"
                    )
                    return Decision("refuted", detail, {"k": k, "point": format_vector(centre)})
            optima.setdefault(k, format_vector(centre))
    tallies = {} if study.enumerable else {"too large": 1}
    return Decision("holds", evidence={"optima": list(optima.values())}, tallies=tallies)


def summarise(tallies: dict[str, int]) -> list[str]:
    return [
        f"true by construction on the {tallies['too large']:,} too large to enumerate, where the "
        "optimum comes from the least-point theorem"
    ]


def _conservative_face(study: Study, k: int, target: int) -> list[Point]:
    """The vertices of R_t^k that cover the target most and, among those, have the least sum."""
    if not study.enumerable:
        optimum = study.levels(k).optimum(target)
        return [] if optimum is None else [optimum]
    ranked = [((-v[target], sum(v)), v) for v in study.regions.polytope(k, target).vertices]
    best = min((rank for rank, _ in ranked), default=None)
    return [vertex for rank, vertex in ranked if rank == best]
