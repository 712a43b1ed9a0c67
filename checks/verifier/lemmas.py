"""Lemmas 1 to 8, proved on the checker's own regions without listing their vertices.

Each function checks that its lemma holds on the game, and that the stated evidence is right. These
lemmas are proved for all games in `checks/proofs`, so no counterexample to one is ever accepted.
Optima come from the least-point theorem, which is proved there too.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

from checks.verifier.geometry import Geometry
from checks.verifier.polytopes import Row, inside
from checks.verifier.reading import fields, items, require, require_equal, vector, whole


def lemma_1(geometry: Geometry, evidence: object) -> None:
    (count,) = fields(evidence, "evidence", "halfspaces")
    require_equal("half-spaces", whole(count, "halfspaces"), len(geometry.rows(None, 0)))


def lemma_2(geometry: Geometry, evidence: object) -> None:
    pure = geometry.coverage.pure_strategies
    closed = all(mask & ~(1 << i) in pure for mask in pure for i in range(geometry.n))
    require(closed, "a pure strategy cannot give up a target")
    (count,) = fields(evidence, "evidence", "pure_strategies")
    require_equal("pure strategies", whole(count, "pure_strategies"), len(pure))


def solid_regions(geometry: Geometry) -> list[int | None]:
    """Which of P and the R^k have positive volume, as Lemma 3 assumes."""
    return [
        k
        for k in (None, *range(geometry.n + 1))
        if all(row.slack([geometry.floor(k)] * geometry.n) > 0 for row in geometry.upper_rows(k))
    ]


def lemma_3(geometry: Geometry, evidence: object) -> None:
    solid = solid_regions(geometry)
    # Normals of one sign are statement 2, and are the multipliers that prove statement 1.
    require(all(_one_sign(geometry.upper_rows(k)) for k in solid), "a normal has mixed signs")
    (count,) = fields(evidence, "evidence", "sets")
    require_equal("sets of positive volume", whole(count, "sets"), len(solid))


def lemma_4(geometry: Geometry, evidence: object) -> None:
    for k in range(geometry.n + 1):
        for inner, outer in zip(geometry.upper_rows(k), geometry.upper_rows(None), strict=True):
            # On p ≥ 0: outer · p ≤ m (inner · p) ≤ m inner.bound.
            pairs = list(zip(outer.normal, inner.normal, strict=True))
            m = max(Fraction(a, b) for a, b in pairs if b)
            implied = all(a <= m * b for a, b in pairs) and m * inner.bound <= outer.bound
            require(implied, f"a half-space of R^{k} does not imply P's")
    fields(evidence, "evidence")


def lemma_5(geometry: Geometry, evidence: object) -> None:
    for k in range(geometry.n + 1):
        require(_one_sign(geometry.upper_rows(k)), f"a normal of R^{k} has mixed signs")
    fields(evidence, "evidence")


def lemma_6(geometry: Geometry, evidence: object) -> None:
    n = geometry.n
    levels = [(k, level) for k in range(n + 1) if (level := geometry.level(k)) is not None]
    (optima,) = fields(evidence, "evidence", "optima")
    for (k, level), written in zip(levels, items(optima, "optima", len(levels)), strict=True):
        point = vector(written, f"optima[{k}]", n)
        require(inside(geometry.rows(k), point), f"optima[{k}] is outside R^{k}")
        utilities = [line.at(p) for line, p in zip(geometry.game.attacker, point, strict=True)]
        require_equal(f"the attacker's value at optima[{k}]", max(utilities), level)
        for p, utility in zip(point, utilities, strict=True):
            require(utility == level or p == geometry.floor(k), f"optima[{k}] wastes coverage")


def lemma_7(geometry: Geometry, evidence: object) -> None:
    n = geometry.n
    (points,) = fields(evidence, "evidence", "points")
    names = [name for name, t in geometry.game.positions.items() if t in geometry.best_values]
    for name, written in zip(names, fields(points, "points", *names), strict=True):
        point, target = vector(written, "points", n), geometry.game.positions[name]
        # Each R_t^k holds the next, since their rows differ only in their bounds.
        require(inside(geometry.rows(n, target), point), f"{name!r}'s point is not in R_t^{n}")
        require(point == geometry.optimum(n, target), f"{name!r}'s point is not the least")


def lemma_8(geometry: Geometry, evidence: object) -> None:
    n, values = geometry.n, geometry.best_values
    optimal = {t for t, value in values.items() if value == max(values.values())}
    cases = 0
    for k in range(n + 1):
        overall = geometry.level(k)
        if overall is None:
            continue
        # K alone can be held at least as low as all targets can. So a target that pays more than
        # that at kγ draws the attack out of any K that omits it.
        tempting = {
            t for t in range(n) if geometry.game.attacker[t].at(geometry.floor(k)) > overall
        }
        others = sorted(set(range(n)) - tempting)
        for extra in (c for size in range(len(others) + 1) for c in combinations(others, size)):
            known = tempting.union(extra)
            level = geometry.level_among(k, known) if known else None
            if level is None:
                continue
            if geometry.best_response(geometry.least_point(k, level, known)) in known:
                require(
                    optimal <= known, f"at k = {k}, the attack stays in a K without the optimum"
                )
                cases += 1
    (stated,) = fields(evidence, "evidence", "cases")
    require_equal("pairs (k, K) where the attack stays in K", whole(stated, "cases"), cases)


def _one_sign(rows: list[Row]) -> bool:
    return all(min(row.normal) >= 0 for row in rows)


CHECKS: dict[str, Callable[[Geometry, object], None]] = {
    "lemma-1": lemma_1,
    "lemma-2": lemma_2,
    "lemma-3": lemma_3,
    "lemma-4": lemma_4,
    "lemma-5": lemma_5,
    "lemma-6": lemma_6,
    "lemma-7": lemma_7,
    "lemma-8": lemma_8,
}
