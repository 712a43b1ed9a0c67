"""Lemmas 7 and 8 (section 4.2): trimming loses no region, and an optimum finds the next one."""

from collections.abc import Iterator
from itertools import combinations

from checks.claims.claim import Decision, Margin, not_applicable
from checks.claims.study import Study
from exact.rational import Point, approximate, format_vector, point_text
from exact.solvers.minimax import best_values
from exact.solvers.tie_rules import Responder


def lemma_7(study: Study) -> Decision:
    if study.narrow_region:
        return not_applicable(study.narrow_region)
    points: dict[int, Point] = {}
    for target in study.attackable(None):
        for k in study.ks:
            point = study.levels(k).optimum(target)
            if point is None or point not in study.regions.polytope(k, target):
                name = study.game.names[target]
                detail = f"the region of {name!r} holds a ball of radius 2^-L, but misses R^{k}"
                return Decision("refuted", detail, {"k": k, "target": name})
            points[target] = point
    depth = min(p[t] for t, p in points.items()) / study.regions.restricted.gamma - study.n
    return Decision(
        "holds",
        evidence={"points": {study.game.names[t]: format_vector(p) for t, p in points.items()}},
        margin=Margin.of(depth, f"{approximate(depth, 3)}γ deep"),
    )


def lemma_8(study: Study) -> Decision:
    """Where several targets are optimal in P, K must hold every one of them."""
    if study.narrow_region:
        return not_applicable(study.narrow_region)
    values = best_values(study.game)
    best = max(value for value in values if value is not None)
    optimal = {t for t, value in enumerate(values) if value == best}
    cases = 0
    for k in study.ks:
        for known, point in attacks_within(study, k):
            if missed := optimal - known:
                names = [study.game.names[t] for t in sorted(known)]
                detail = (
                    f"in R^{k} with K = {names}, the attack on {point_text(point)} stays in K, "
                    f"but the optimum of P is at {study.game.names[min(missed)]!r}"
                )
                return Decision("refuted", detail, {"k": k, "known": names})
            cases += 1
    pairs = len(study.ks) * (2**study.n - 1)
    return Decision("holds", evidence={"cases": cases}, tallies={"pairs": pairs, "stayed": cases})


def attacks_within(study: Study, k: int) -> Iterator[tuple[set[int], Point]]:
    """Each K whose restricted optimum in R^k draws an attack within K, with that optimum.

    The conservative one speaks for all: they share the attacker's level, and it has the most ties.
    """
    levels, respond = study.levels(k), Responder(study.game, "paper")
    if levels.lowest is None:
        return
    # Holding fewer targets down is never harder, so these beat any K that omits them.
    utility = study.regions.attacker.at
    tempting = {t for t in range(study.n) if utility(t, levels.floor) > levels.lowest}
    others = sorted(set(range(study.n)) - tempting)
    for size in range(len(others) + 1):
        for extra in combinations(others, size):
            known = tempting.union(extra)
            level = levels.lowest_among(known) if known else None
            if level is not None and respond(point := levels.least_point(level, known)) in known:
                yield known, point


def summarise(tallies: dict[str, int]) -> list[str]:
    return [
        f"the attack stayed in K for {tallies['stayed']:,} of {tallies['pairs']:,} pairs (k, K)"
    ]
