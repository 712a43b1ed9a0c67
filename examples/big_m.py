"""A mixed-integer program in the manner of ERASER, on HiGHS, with the usual constant M.

    exact-ssg audit --solver examples/big_m.py:solve --single-target --identical-resources

No constant suits every game, and the audit finds games that this one does not suit.
"""

from typing import Any

import highspy

M = 10_000


def solve(game: dict[str, Any]) -> dict[str, Any]:
    targets = game["targets"]
    milp = highspy.Highs()
    milp.silent()
    coverage = [milp.addVariable(ub=1) for _ in targets]
    attacks = [milp.addBinary() for _ in targets]
    value, gain = (milp.addVariable(lb=-highspy.kHighsInf) for _ in range(2))
    milp.addConstr(milp.qsum(coverage) <= game["resources"][0]["count"])
    milp.addConstr(milp.qsum(attacks) == 1)
    for target, p, attack in zip(targets, coverage, attacks, strict=True):
        attacker, defender = (
            payoff["uncovered"] + (payoff["covered"] - payoff["uncovered"]) * p
            for payoff in (target["attacker"], target["defender"])
        )
        milp.addConstr(value <= defender + M * (1 - attack))
        milp.addConstr(gain <= attacker + M * (1 - attack))
        milp.addConstr(gain >= attacker)
    milp.maximize(value)
    if milp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS says: {milp.modelStatusToString(milp.getModelStatus())}")
    return {
        "coverage": milp.vals(coverage),
        "attacked": targets[milp.vals(attacks).argmax()]["name"],
        "value": milp.val(value),
    }
