"""OpenSpiel's `stackelberg_lp`, which takes a game in normal form.

pip install open_spiel cvxpy ecos
exact-ssg audit --solver examples/openspiel_adapter.py:solve
exact-ssg audit --solver examples/openspiel_adapter.py:solve --model normal-form
"""

from typing import Any

import pyspiel
from open_spiel.python.algorithms.stackelberg_lp import solve_stackelberg


def solve(game: dict[str, Any]) -> dict[str, Any]:
    if "leader" in game:
        (rival,) = game["types"]
        matrices = pyspiel.create_matrix_game(rival["leader_payoffs"], rival["follower_payoffs"])
        mix, response, value, _ = solve_stackelberg(matrices)
        return {"strategy": mix, "responses": rival["actions"][response.argmax()], "value": value}
    targets, rows = game["targets"], pure_strategies(game)
    defender, attacker = (
        [
            [t[player]["covered" if t["name"] in row else "uncovered"] for t in targets]
            for row in rows
        ]
        for player in ("defender", "attacker")
    )
    mix, attack, value, _ = solve_stackelberg(pyspiel.create_matrix_game(defender, attacker))
    plays = list(zip(mix.ravel(), rows, strict=True))
    return {
        "coverage": [sum(p for p, row in plays if t["name"] in row) for t in targets],
        "attacked": targets[attack.argmax()]["name"],
        "value": value,
        "strategy": [{"probability": p, "covered": row} for p, row in plays],
    }


def pure_strategies(game: dict[str, Any]) -> list[list[str]]:
    """Every set of targets that can be covered at once. Any part of a schedule is a schedule."""
    found: set[frozenset[str]] = {frozenset()}
    for resource in game["resources"]:
        parts: set[frozenset[str]] = set()
        for schedule in resource["schedules"]:
            subsets: list[frozenset[str]] = [frozenset()]
            for name in schedule:
                subsets += [subset | {name} for subset in subsets]
            parts.update(subsets)
        for _ in range(resource["count"]):
            found = {covered | part for covered in found for part in parts}
    return sorted(map(sorted, found))
