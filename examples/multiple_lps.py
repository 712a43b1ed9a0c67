"""The textbook solver: one linear program for each target, on HiGHS.

    exact-ssg audit --solver examples/multiple_lps.py:solve
    exact-ssg audit --solver examples/multiple_lps.py:solve --whole-schedules
    exact-ssg audit --command "python examples/multiple_lps.py"

It passes, with ill-conditioned answers where a tie is missed by less than HiGHS's tolerance.
"""

import json
import sys
from typing import Any

import highspy

Json = dict[str, Any]


def solve(game: Json) -> Json:
    # Of each deployment: the targets that it must cover, and those that it may.
    deployments: set[tuple[frozenset[str], frozenset[str]]] = {(frozenset(), frozenset())}
    for resource in game["resources"]:
        whole = not resource.get("subsets", True)
        for _ in range(resource["count"]):
            deployments = {
                (must.union(schedule) if whole else must, may.union(schedule))
                for must, may in deployments
                for schedule in resource["schedules"] or [[]]
            }
    answers = []
    for attacked in game["targets"]:
        lp = highspy.Highs()
        lp.silent()
        plays = {d: lp.addVariable() for d in sorted(deployments, key=lambda d: [*map(sorted, d)])}
        lp.addConstr(lp.qsum(plays.values()) == 1)
        coverage = {target["name"]: lp.addVariable() for target in game["targets"]}
        for name, p in coverage.items():
            lp.addConstr(p >= lp.qsum(x for (must, _), x in plays.items() if name in must))
            lp.addConstr(p <= lp.qsum(x for (_, may), x in plays.items() if name in may))
        gain = utility(attacked, "attacker", coverage)
        for rival in game["targets"]:
            if rival is not attacked:
                lp.addConstr(utility(rival, "attacker", coverage) <= gain)
        lp.maximize(utility(attacked, "defender", coverage))
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            found = [lp.val(p) for p in coverage.values()]
            value = lp.getObjectiveValue()
            answers.append({"coverage": found, "attacked": attacked["name"], "value": value})
    return max(answers, key=lambda answer: answer["value"])


def utility(target: Json, player: str, coverage: Json) -> Any:
    uncovered, covered = target[player]["uncovered"], target[player]["covered"]
    return uncovered + (covered - uncovered) * coverage[target["name"]]


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)
