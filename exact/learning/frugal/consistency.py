"""Is there a linear attacker who gives these answers? An exact LP in his intercepts and drops.

An answer y at x says u_y − d_y·x_y ≥ u_j − d_j·x_j for every j. Utilities can be shifted and scaled
freely, so u ≥ 0 and d ≥ 1 lose nothing. Few of these inequalities matter, so the dual program is
solved by column generation: each inequality is a column, added when the attacker so far breaks it.
If the dual is unbounded, its ray names a few answers that contradict each other (Farkas's lemma).
"""

from collections.abc import Mapping
from fractions import Fraction
from heapq import nlargest

from flint import fmpq

from exact.learning.frugal.assumptions import AssumptionFailed, InconsistentAnswers
from exact.learning.transcript import Answers
from exact.lp import LinearProgram, Optimal, Unbounded
from exact.model.targets import Payoff
from exact.rational import from_fmpq, readable, to_fmpq, to_point

Attacker = Mapping[int, Payoff]
"""By position, for the targets that were ever attacked. The others can be worth too little."""


def explains(attacker: Attacker, answers: Answers) -> bool:
    lines = {t: to_point((payoff.uncovered, payoff.slope)) for t, payoff in attacker.items()}
    for coverage, attacked in answers.items():
        gains = {t: top + slope * to_fmpq(coverage[t]) for t, (top, slope) in lines.items()}
        if gains.get(attacked) != max(gains.values()):
            return False
    return True


def linear_attacker(answers: Answers, slope_ratio: Fraction | None = None) -> Attacker:
    """One who gives these answers. Otherwise the error says whether the ratio is to blame."""
    found = _solve(answers, slope_ratio)
    if not isinstance(found, tuple):
        return found
    if slope_ratio is None:
        raise InconsistentAnswers(found)
    linear_attacker(answers)
    raise AssumptionFailed(
        f"the answers to queries {', '.join(map(str, found))} show that the attacker's slopes are "
        f"not within a factor {readable(slope_ratio)} of each other"
    )


def _solve(answers: Answers, slope_ratio: Fraction | None) -> Attacker | tuple[int, ...]:
    """The attacker with the least sum of intercepts and drops, or the queries that leave none."""
    targets = sorted(set(answers.values()))
    m, program = len(targets), LinearProgram([1] * 2 * len(targets))
    for drop in range(m, 2 * m):
        program.add_column(1, {drop: 1})
        if slope_ratio is not None:
            program.add_column(-to_fmpq(slope_ratio), {drop: -1})
    queries = [(to_point(x[t] for t in targets), targets.index(y)) for x, y in answers.items()]
    number_of_column = {}
    while isinstance(found := program.solve(), Optimal):
        lines = list(zip(found.dual[:m], found.dual[m:], strict=True))
        broken = []
        for number, (x, y) in enumerate(queries, 1):
            gains = [u - d * covered for (u, d), covered in zip(lines, x, strict=True)]
            if (best := max(gains)) > gains[y]:
                broken.append((best - gains[y], number, gains.index(best)))
        if not broken:
            pairs = zip(targets, lines, strict=True)
            return {t: Payoff(from_fmpq(u), from_fmpq(u - d)) for t, (u, d) in pairs}
        for _, number, j in nlargest(2 * m, broken):
            x, y = queries[number - 1]
            entries: dict[int, int | fmpq] = {y: 1, m + y: -x[y], j: -1, m + j: x[j]}
            column = program.add_column(0, {i: entry for i, entry in entries.items() if entry})
            number_of_column[column] = number
    assert isinstance(found, Unbounded)  # all multipliers at 0 are a solution
    return tuple(sorted({number for j, number in number_of_column.items() if found.ray[j]}))
