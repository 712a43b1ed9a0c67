"""Paruchuri et al.'s DOBSS for matrices with several types of follower, on HiGHS.

    exact-ssg audit --solver examples/dobss.py:solve --model bayesian
    exact-ssg audit --solver examples/dobss.py:solve --model bayesian-security --matrices

It passes. Each type's payoffs are moved into [1, 2], so that its big M can be 1.
"""

from typing import Any

import highspy
import numpy as np


def solve(game: dict[str, Any]) -> dict[str, Any]:
    milp = highspy.Highs()
    milp.silent()
    for option in ("mip_rel_gap", "mip_abs_gap"):
        milp.setOptionValue(option, 0.0)
    milp.setOptionValue("mip_feasibility_tolerance", 1e-8)
    milp.setOptionValue("presolve", "off")  # at near ties it can discard the optimum
    milp.setOptionValue("mip_heuristic_run_feasibility_jump", False)  # slow on small games
    x = milp.addVariables(len(game["leader"]))
    milp.addConstr(x.sum() == 1)
    choices, earnings = [], []
    stake = max(k["probability"] * np.ptp(k["leader_payoffs"]) for k in game["types"]) or 1
    for k in game["types"]:
        leader, follower = np.array(k["leader_payoffs"]), np.array(k["follower_payoffs"])
        follower = 1 + (follower - follower.min()) / (np.ptp(follower) or 1)
        # q is his column, z[i, j] stands for x[i]·q[j], and `best` is what he gets.
        q = milp.addBinaries(len(k["actions"]))
        z, best = milp.addVariables(*leader.shape), milp.addVariable()
        milp.addConstrs(z.sum(axis=1) == x)
        milp.addConstrs(z.sum(axis=0) == q)
        for j, column in enumerate(follower.T):
            regret = best - (column * x).sum()
            milp.addConstr(regret >= 0)
            milp.addConstr(regret <= 1 - q[j])
        choices.append(q)
        earnings.append((k["probability"] * (leader - leader.min()) / stake * z).sum())
    milp.maximize(milp.qsum(earnings))
    strategy, responses, value = milp.vals(x), [], 0.0
    for k, q in zip(game["types"], choices, strict=True):
        j = milp.vals(q).argmax()
        responses.append(k["actions"][j])
        value += k["probability"] * (strategy @ np.array(k["leader_payoffs"])[:, j])
    return {"strategy": strategy, "responses": responses, "value": value}
