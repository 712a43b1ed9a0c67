"""Lemmas 7 and 8 (section 4.2): trimming loses no region, and an optimum finds the next one."""

from collections.abc import Iterator
from itertools import combinations

from checks.claims.claim import Decision, Margin, not_applicable
from checks.claims.study import Study
from exact.rational import Point, approximate, format_vector, point_text
from exact.solvers.tie_rules import Responder


def lemma_7(study: Study) -> Decision:
    """Finds a point of each R_t^k, for every t whose P_t is not empty."""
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
    """In its stronger form, which makes the defender's payoffs and the tie rule irrelevant.

    If any best response to the restricted optimum is in K, then K must hold every target that can
    be attacked in P, and so the optimal one. The certificate counts the cases of the paper's rule.
    """
    if study.narrow_region:
        return not_applicable(study.narrow_region)
    attackable, respond = set(study.attackable(None)), Responder(study.game, "paper")
    cases = 0
    for k in study.ks:
        for known, point in attacks_within(study, k):
            if missed := attackable - known:
                names = [study.game.names[t] for t in sorted(known)]
                detail = (
                    f"in R^{k} with K = {names}, the attack on {point_text(point)} can stay in K, "
                    f"but {study.game.names[min(missed)]!r} can be attacked in P"
                )
                return Decision("refuted", detail, {"k": k, "known": names})
            cases += len(known) == study.n or respond(point) in known
    pairs = len(study.ks) * (2**study.n - 1)
    return Decision("holds", evidence={"cases": cases}, tallies={"pairs": pairs, "stayed": cases})


def attacks_within(study: Study, k: int) -> Iterator[tuple[set[int], Point]]:
    """Each K whose restricted optimum in R^k has a best response in K, with that optimum.

    All restricted optima hold K to the same level and leave the rest at kγ, so it is enough to try
    the conservative one.
    """
    levels = study.levels(k)
    if levels.lowest is None:
        return
    # K alone can be held at least as low as all targets can. So a target that pays more than that
    # at kγ draws the attack out of any K that omits it, and such K need not be tried.
    utility = study.regions.attacker.at
    tempting = {t for t in range(study.n) if utility(t, levels.floor) > levels.lowest}
    others = sorted(set(range(study.n)) - tempting)
    for size in range(len(others) + 1):
        for extra in combinations(others, size):
            known = tempting.union(extra)
            level = levels.lowest_among(known) if known else None
            if level is not None:
                point = levels.least_point(level, known)
                if known.intersection(study.regions.attacker.best_responses(point)):
                    yield known, point


def summarise(tallies: dict[str, int]) -> list[str]:
    return [
        f"the attack stayed in K for {tallies['stayed']:,} of {tallies['pairs']:,} pairs (k, K)"
    ]
