"""ORIGAMI in plain floats: lower the attacker's best utility until the resources run out.

    exact-ssg audit --solver examples/origami.py:solve --single-target --identical-resources
    exact-ssg audit --command "python examples/origami.py" --single-target --identical-resources

It needs no library, and it passes.
"""

import json
import sys
from typing import Any


def solve(game: dict[str, Any]) -> dict[str, Any]:
    targets, units = game["targets"], game["resources"][0]["count"]
    tops = [t["attacker"]["uncovered"] for t in targets]
    drops = [t["attacker"]["uncovered"] - t["attacker"]["covered"] for t in targets]
    # Levels are measured down from the highest payoff, which keeps the subtractions accurate.
    depths = [max(tops) - top for top in tops]
    level = min(depth + drop for depth, drop in zip(depths, drops, strict=True))
    weight = offset = 0.0
    for depth, drop in sorted(zip(depths, drops, strict=True)):
        weight, offset = weight + 1 / drop, offset + depth / drop
        level = min(level, (units + offset) / weight)
    coverage = [max(0.0, (level - depth) / drop) for depth, drop in zip(depths, drops, strict=True)]

    def value(i: int) -> float:
        payoff = targets[i]["defender"]
        return float(payoff["uncovered"] + (payoff["covered"] - payoff["uncovered"]) * coverage[i])

    best = max((i for i, depth in enumerate(depths) if depth <= level), key=value)
    return {"coverage": coverage, "attacked": targets[best]["name"], "value": value(best)}


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)
