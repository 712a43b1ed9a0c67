"""A correct float solver, and the same with one fault planted at a time.

The correct answer is the exact one, rounded. That is as right as doubles can be.
"""

import copy
import math
import os
import time
from fractions import Fraction

import exact


def correct(game):
    solution = exact.solve(exact.load_game(game, floats="binary"))
    return {
        "coverage": [float(p) for p in solution.coverage],
        "attacked": solution.attacked,
        "value": float(solution.value),
        "strategy": [
            {"probability": float(d.probability), "covered": d.covered, "assignment": d.assignment}
            for d in solution.strategy
        ],
    }


def coverage_only(game):
    return {"coverage": correct(game)["coverage"]}


def six_decimals(game):
    answer = correct(game)
    return {
        "coverage": [round(p, 6) for p in answer["coverage"]],
        "attacked": answer["attacked"],
        "strategy": [d | {"probability": round(d["probability"], 6)} for d in answer["strategy"]],
    }


def _utilities(game, player, coverage):
    payoffs = (target[player] for target in game["targets"])
    return [
        u["uncovered"] + (u["covered"] - u["uncovered"]) * p
        for u, p in zip(payoffs, coverage, strict=True)
    ]


def _payoffs(game, player):
    return [x for target in game["targets"] for x in target[player].values()]


def _answer(game, coverage, attacked):
    value = _utilities(game, "defender", coverage)[attacked]
    return {"coverage": coverage, "attacked": game["targets"][attacked]["name"], "value": value}


def _picking(game, choose, width=1e-12, unit=None):
    """The optimal coverage, with `choose` picking among the targets within `width` of a tie."""
    coverage = correct(game)["coverage"]
    gains = _utilities(game, "attacker", coverage)
    values = _utilities(game, "defender", coverage)
    width *= unit or max(map(abs, _payoffs(game, "attacker")))
    tied = [t for t, gain in enumerate(gains) if gain >= max(gains) - width]
    return _answer(game, coverage, choose(tied, key=values.__getitem__))


def _on_changed(game, change):
    changed = copy.deepcopy(game)
    change(changed)
    answer = correct(changed)
    return {key: answer[key] for key in ("coverage", "attacked")}


def first_of_a_tie(game):
    return _picking(game, lambda tied, key: tied[0])


def ties_against_the_defender(game):
    return _picking(game, min)


def loose_ties(game):
    return _picking(game, max, width=1e-4)


def absolute_epsilon(game):
    return _picking(game, max, width=1e-5, unit=1)


def stops_at_a_gap(game):
    def nearly_best(tied, key):
        slack = 1e-4 * max(map(abs, _payoffs(game, "defender")))
        return next(t for t in tied if key(t) >= max(map(key, tied)) - slack)

    return _picking(game, nearly_best)


def big_m(game):
    """No attacker's payoff may lie more than M below the highest."""

    def squeeze(changed):
        floor = max(_payoffs(changed, "attacker")) - 10_000
        for target in changed["targets"]:
            target["attacker"] = {key: max(x, floor) for key, x in target["attacker"].items()}

    return _on_changed(game, squeeze)


def ignores_infeasible_programs(game):
    """A target that is never attacked competes with its uncovered payoff."""
    coverage = correct(game)["coverage"]
    values = _utilities(game, "defender", coverage)
    return _answer(game, coverage, values.index(max(values)))


def merges_duplicates(game):
    answer, seen = correct(game), []
    for t, target in enumerate(game["targets"]):
        if (payoffs := (target["attacker"], target["defender"])) in seen:
            answer["coverage"][t] = 0.0
        seen.append(payoffs)
    return {"coverage": answer["coverage"]}


def covers_the_uncoverable(game):
    def reach(changed):
        listed = {t for r in changed["resources"] for s in r["schedules"] for t in s}
        unlisted = ([t["name"]] for t in changed["targets"] if t["name"] not in listed)
        changed["resources"][0]["schedules"] += unlisted

    return _on_changed(game, reach)


def spends_every_resource(game):
    """Spare units go to the attacked target, past a coverage of 1."""
    answer = correct(game)
    spare = sum(r["count"] for r in game["resources"]) - len(game["targets"])
    answer["coverage"][0] += max(spare, 0)
    return {"coverage": answer["coverage"]}


def trusts_marginals(game):
    """Schedules' marginals are added up, as if no two units ever covered the same target."""
    import highspy

    lp = highspy.Highs()
    lp.silent()
    shares = [[(s, lp.addVariable()) for s in r["schedules"]] for r in game["resources"]]
    for resource, own in zip(game["resources"], shares, strict=True):
        lp.addConstr(lp.qsum(x for _, x in own) <= resource["count"])
    unit = max(map(abs, _payoffs(game, "attacker")))
    level, coverage = lp.addVariable(lb=-2), []
    for target in game["targets"]:
        coverage.append(p := lp.addVariable(ub=1))
        lp.addConstr(p <= lp.qsum(x for own in shares for s, x in own if target["name"] in s))
        top, bottom = (target["attacker"][key] / unit for key in ("uncovered", "covered"))
        lp.addConstr(top + (bottom - top) * p <= level)
    lp.minimize(level)
    answer = correct(game)
    gains = _utilities(game, "attacker", answer["coverage"])
    relaxed_is_better = lp.val(level) < max(gains) / unit - 1e-4
    return {"coverage": lp.vals(coverage)} if relaxed_is_better else answer


def ignores_the_count(game):
    def one_each(changed):
        for resource in changed["resources"]:
            resource["count"] = 1

    return _on_changed(game, one_each)


def ignores_the_counts_of_several(game):
    return ignores_the_count(game) if len(game["resources"]) > 1 else correct(game)


def starts_the_search_at_zero(game):
    answer = correct(game)
    return answer | {"value": max(answer["value"], 0.0)}


def sorts_the_targets(game):
    """It sorts, as ORIGAMI does, and never sorts back."""
    ranked = sorted(game["targets"], key=lambda target: -target["attacker"]["uncovered"])
    return coverage_only(game | {"targets": ranked})


def four_decimals(game):
    answer = correct(game)
    floored = [math.floor(Fraction(p) * 10**4) / 10**4 for p in answer["coverage"]]
    return {"coverage": floored, "attacked": answer["attacked"]}


def drops_a_deployment(game):
    answer = correct(game)
    answer["strategy"][-1] |= {"covered": [], "assignment": {}}
    return answer


def divides_by_a_tie(game):
    first, second, *_ = sorted(-t["attacker"]["uncovered"] for t in game["targets"])
    _ = 1 / (first - second)
    return correct(game)


def overflows(game):
    answer = correct(game)
    return answer | {"value": math.nan} if max(_payoffs(game, "defender")) > 709 else answer


def dies_on_three_targets(game):
    if len(game["targets"]) >= 3:
        os.abort()
    return correct(game)


def loops_on_spare_resources(game):
    while sum(r["count"] for r in game["resources"]) > len(game["targets"]):
        time.sleep(1)
    return correct(game)


# Each fault, and a kind of finding that it must give.
FAULTS = {
    first_of_a_tie: "suboptimal",
    ties_against_the_defender: "suboptimal",
    loose_ties: "not-best-response",
    absolute_epsilon: "not-best-response",
    stops_at_a_gap: "suboptimal",
    big_m: "not-best-response",
    ignores_infeasible_programs: "not-best-response",
    merges_duplicates: "suboptimal",
    covers_the_uncoverable: "not-implementable",
    spends_every_resource: "not-implementable",
    trusts_marginals: "not-implementable",
    ignores_the_count: "suboptimal",
    ignores_the_counts_of_several: "suboptimal",
    starts_the_search_at_zero: "wrong-value",
    sorts_the_targets: "suboptimal",
    four_decimals: "not-best-response",
    drops_a_deployment: "wrong-strategy",
    divides_by_a_tie: "crash",
    overflows: "not-finite",
    dies_on_three_targets: "crash",
    loops_on_spare_resources: "timeout",
}
