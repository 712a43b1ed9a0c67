"""A learner for two targets and one resource: bisect for the coverage where the attack switches.

    exact-ssg audit --learner examples/bisection_learner.py:learn --targets 2 \\
        --max-resources 1 --single-target --identical-resources
"""

from fractions import Fraction

from exact import DefenderSide
from exact.learning.oracle import Oracle


def learn(side: DefenderSide, oracle: Oracle) -> list[Fraction]:
    seen = []

    def first_is_attacked(p: Fraction) -> bool:
        coverage = [p, 1 - p]
        attacked = side.position(oracle.ask(coverage))
        seen.append((side.payoffs[attacked].at(coverage[attacked]), coverage))
        return attacked == 0

    low, high = Fraction(0), Fraction(1)
    if first_is_attacked(low) and not first_is_attacked(high):
        for _ in range(12):
            middle = (low + high) / 2
            low, high = (middle, high) if first_is_attacked(middle) else (low, middle)
    # Play only what was asked about: the attacker's answer there is known.
    return max(seen)[1]
