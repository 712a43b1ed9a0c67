"""A correct float solver, and the same with one fault planted at a time.

The correct answer is the exact one, rounded. That is as right as doubles can be.
"""

import copy
import math
import os
import time
from fractions import Fraction
from itertools import takewhile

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


# Slips that only the structure of a game, or the game before it, can show.


def loses_ties(game):
    """`>` for `>=`: a target that can only tie is never attacked."""
    return _without_uncovered_attacks(game, lambda name: True)


def never_attacks_the_unscheduled(game):
    listed = {t for r in game["resources"] for s in r["schedules"] for t in s}
    return _without_uncovered_attacks(game, lambda name: name not in listed)


def _without_uncovered_attacks(game, is_passed_over):
    solution = exact.solve(exact.load_game(game, floats="binary"))
    level, targets = solution.attacker_value, solution.game.targets
    tied = [t for t, target in enumerate(targets) if target.attacker.uncovered >= level]
    kept = [t for t in tied if solution.coverage[t] or not is_passed_over(targets[t].name)]
    best = max(kept or tied, key=lambda t: targets[t].defender.at(solution.coverage[t]))
    return _answer(game, [float(p) for p in solution.coverage], best)


def counts_one_team(game):
    def change(changed):
        for resource in [r for r in changed["resources"] if r["count"] > 1][1:]:
            resource["count"] = 1

    return _on_changed(game, change)


def reads_no_units_as_one(game):
    def change(changed):
        for resource in changed["resources"]:
            resource["count"] = resource["count"] or 1

    return _on_changed(game, change)


def merges_equal_resources(game):
    def change(changed):
        changed["resources"] = list({str(r["schedules"]): r for r in game["resources"]}.values())

    return _on_changed(game, change)


def _matching_names(matches):
    def solver(game):
        def change(changed):
            names = [target["name"] for target in game["targets"]]
            for r in changed["resources"]:
                r["schedules"] = [
                    [t for t in names if any(matches(t, listed) for listed in schedule)]
                    for schedule in r["schedules"]
                ]

        return _on_changed(game, change)

    return solver


def matches_substrings(game):
    return _matching_names(lambda name, listed: name in listed)(game)


def ignores_case(game):
    return _matching_names(lambda name, listed: name.lower() == listed.lower())(game)


def reads_three_resources(game):
    return _on_changed(game, lambda changed: changed.update(resources=game["resources"][:3]))


def stops_at_an_empty_schedule(game):
    def change(changed):
        for resource in changed["resources"]:
            resource["schedules"] = list(takewhile(bool, resource["schedules"]))

    return _on_changed(game, change)


def takes_zero_for_none(game):
    def choose(tied, key):
        best = None
        for t in tied:
            if best is None or not key(best) or key(t) > key(best):
                best = t
        return best

    return _picking(game, choose)


_REMEMBERED = {}


def remembers_by_targets(game):
    return _REMEMBERED.setdefault(str(game["targets"]), coverage_only(game))


def remembers_without_the_defender(game):
    key = str([[(t["name"], t["attacker"]) for t in game["targets"]], game["resources"]])
    return _REMEMBERED.setdefault(key, correct(game))


# Faults of solvers for the other models.


def optimum(game):
    """A correct answer in any model."""
    solution = exact.solve(exact.load_game(game, floats="decimal" if "types" in game else "binary"))
    point = solution.strategy if "leader" in game else solution.coverage
    return {
        "strategy" if "leader" in game else "coverage": [float(p) for p in point],
        "responses": solution.responses,
        "value": float(solution.value),
    }


def _with_types(change):
    def solver(game):
        changed = copy.deepcopy(game)
        change(changed["types"])
        answer = optimum(changed)
        return answer.get("strategy") or answer["coverage"]

    return solver


def _priors(types, weights):
    for k, weight in zip(types, weights, strict=True):
        k["probability"] = Fraction(weight) / sum(map(Fraction, weights))


def uniform_priors(game):
    return _with_types(lambda types: _priors(types, [1] * len(types)))(game)


def drops_rare_types(game):
    weights = [k["probability"] * (k["probability"] > 0.011) for k in game["types"]]
    changed = copy.deepcopy(game)
    _priors(changed["types"], weights)
    return optimum(changed)


def shares_the_leaders_payoffs(game):
    def change(types):
        for k in types[1:]:
            for own, first in zip(k["targets"], types[0]["targets"], strict=True):
                own["defender"] = first["defender"]

    return _with_types(change)(game)


def cuts_to_the_first_width(game):
    def change(types):
        width = len(types[0]["actions"])
        for k in types:
            k["actions"] = k["actions"][:width]
            for key in ("leader_payoffs", "follower_payoffs"):
                k[key] = [row[:width] for row in k[key]]

    return _with_types(change)(game)


def _with_followers_payoffs(change):
    def on_types(types):
        for k in types:
            k["follower_payoffs"] = [[change(x) for x in row] for row in k["follower_payoffs"]]

    return _with_types(on_types)


def clips_at_big_m(game):
    return _with_followers_payoffs(lambda x: min(x, 10_000))(game)


def assumes_no_negative_payoffs(game):
    return _with_followers_payoffs(lambda x: max(x, 0))(game)


def demands_strict_responses(game):
    """Earlier columns get a bonus, so a later one that can only tie is never played."""

    def change(types):
        for k in types:
            unit = max(abs(x) for row in k["follower_payoffs"] for x in row) * 1e-9
            k["follower_payoffs"] = [
                [x - j * unit for j, x in enumerate(row)] for row in k["follower_payoffs"]
            ]

    changed = copy.deepcopy(game)
    change(changed["types"])
    return optimum(changed)


def gives_up_coverage(game):
    return correct(game | {"resources": [r | {"subsets": True} for r in game["resources"]]})


def lets_units_stay_home(game):
    resources = [r | {"schedules": [*r["schedules"], []]} for r in game["resources"]]
    return coverage_only(game | {"resources": resources})


def plays_whole_routes(game):
    return correct(game | {"resources": [r | {"subsets": False} for r in game["resources"]]})


def rounds_to_four_places(game):
    answer = correct(game)
    return {
        "coverage": [round(p, 4) for p in answer["coverage"]],
        "value": round(answer["value"], 4),
    }


# Each fault, a kind of finding that it must give, and the audit's options.
STRUCTURAL_FAULTS = {
    loses_ties: ("lost-tie", {}),
    never_attacks_the_unscheduled: ("lost-tie", {}),
    counts_one_team: ("suboptimal", {}),
    reads_no_units_as_one: ("not-implementable", {}),
    merges_equal_resources: ("suboptimal", {}),
    matches_substrings: ("not-implementable", {}),
    ignores_case: ("not-implementable", {}),
    reads_three_resources: ("suboptimal", {}),
    stops_at_an_empty_schedule: ("suboptimal", {}),
    takes_zero_for_none: ("suboptimal", {}),
    remembers_by_targets: ("suboptimal", {}),
    remembers_without_the_defender: ("wrong-value", {}),
    gives_up_coverage: ("not-implementable", {"whole_schedules": True}),
    lets_units_stay_home: ("not-implementable", {"whole_schedules": True}),
    uniform_priors: ("suboptimal", {"model": "bayesian"}),
    drops_rare_types: ("wrong-value", {"model": "bayesian"}),
    cuts_to_the_first_width: ("suboptimal", {"model": "bayesian"}),
    clips_at_big_m: ("suboptimal", {"model": "bayesian"}),
    assumes_no_negative_payoffs: ("suboptimal", {"model": "normal-form"}),
    demands_strict_responses: ("lost-tie", {"model": "normal-form"}),
    shares_the_leaders_payoffs: ("suboptimal", {"model": "bayesian-security"}),
}
