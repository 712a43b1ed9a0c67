"""Judging "fails with chance at most δ" from repeated runs. Binomial tails are exact."""

import math
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction

from checks.claims.claim import Decision

DELTA = Fraction(1, 20)
RETRIAL_RUNS = 20
SIGNIFICANCE = Fraction(1, 10**6)

_BOUND_STEPS = 1000


def judge(succeeds: Callable[[int], bool], runs: int) -> Decision:
    """`succeeds(i)` makes run i. One failure refutes nothing: it calls for fresh runs.

    Only the first `runs` enter the confidence bound, since their number was fixed beforehand.
    """
    failures = sum(not succeeds(i) for i in range(runs))
    tallies = {"runs": runs, "failures": failures}
    detail = f"{failures} of {runs} runs failed"
    if not failures:
        return Decision("holds", detail, tallies=tallies)
    again = sum(not succeeds(runs + i) for i in range(RETRIAL_RUNS))
    tallies |= {"retrial runs": RETRIAL_RUNS, "retrial failures": again}
    detail += f", then {again} of {RETRIAL_RUNS} fresh runs"
    if again <= DELTA * RETRIAL_RUNS:
        return Decision("holds", detail, tallies=tallies)
    if 1 - chance_of_at_most(again - 1, RETRIAL_RUNS, DELTA) <= SIGNIFICANCE:
        return Decision("refuted", f"{detail}: too many for δ = {float(DELTA)}", tallies=tallies)
    return Decision("undecided", f"{detail}: more than δ, too few to refute", tallies=tallies)


def chance_of_at_most(failures: int, runs: int, rate: Fraction) -> Fraction:
    fail, succeed = rate.numerator, rate.denominator - rate.numerator
    ways = sum(math.comb(runs, i) * fail**i * succeed ** (runs - i) for i in range(failures + 1))
    return Fraction(ways, rate.denominator**runs)


def upper_bound(failures: int, runs: int) -> Fraction:
    """Clopper and Pearson's one-sided 95% bound on the chance of failure, rounded up to 0.1%."""

    def excluded(steps: int) -> bool:
        return chance_of_at_most(failures, runs, Fraction(steps, _BOUND_STEPS)) <= Fraction(1, 20)

    return Fraction(bisect_left(range(_BOUND_STEPS), True, key=excluded), _BOUND_STEPS)


def summarise(tallies: dict[str, int]) -> list[str]:
    if not (runs := tallies.get("runs")):
        return []
    failures = tallies["failures"]
    bound = upper_bound(failures, runs)
    lines = [
        f"{failures:,} of {runs:,} runs failed: with 95% confidence the failure rate is at most "
        f"{float(bound):.1%} (δ = {float(DELTA):.0%})"
    ]
    if bound > DELTA and failures <= DELTA * runs:
        lines.append("that is too few runs to show a rate below δ")
    if retrials := tallies.get("retrial runs"):
        lines.append(f"in games with a failure, {tallies['retrial failures']} of {retrials} more")
    return lines
