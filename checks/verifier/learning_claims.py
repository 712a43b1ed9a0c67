"""Checks of the claims about Algorithms 1 and 2."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from checks.verifier.geometry import Geometry, payoff_scale, root
from checks.verifier.lattice_rounding import Run, replay
from checks.verifier.polytopes import Point, inside
from checks.verifier.reading import (
    TooLarge,
    fields,
    items,
    rational,
    require,
    require_equal,
    vector,
    whole,
)

MAX_LATTICE_BITS = 20_000


class _Trial(NamedTuple):
    k: int
    target: int
    optimum: Point
    run: Run


def _lemma_11(geometry: Geometry, verdict: str, evidence: object, *, corrected: bool) -> None:
    def right(trial: _Trial) -> bool:
        k, target, optimum, (ending, output, _) = trial
        if corrected:
            return ending == "returned" and output == optimum
        optimal = output[target] == optimum[target] and inside(geometry.rows(k, target), output)
        return ending == "returned" and optimal

    (written,) = fields(evidence, "evidence", "trials")
    _judge(geometry, verdict, _trials(geometry, written, corrected), right)


def _lemma_11_queries(geometry: Geometry, verdict: str, evidence: object) -> None:
    stated, written = fields(evidence, "evidence", "bound", "trials")
    trials = _trials(geometry, written, corrected=False)
    bound = (geometry.n - 1) * (geometry.lattice_base**5 - 1).bit_length() + geometry.n
    require_equal("bound", whole(stated, "bound"), bound)
    _judge(geometry, verdict, trials, lambda trial: trial.run.queries <= bound)


def _judge(
    geometry: Geometry, verdict: str, trials: list[_Trial], right: Callable[[_Trial], bool]
) -> None:
    require(trials, "trials: there are none")
    if verdict == "refuted":
        require(not any(map(right, trials)), "a trial is no counterexample")
        return
    require(all(map(right, trials)), "a trial is a counterexample")
    tried = {(trial.k, trial.target) for trial in trials}
    for k in range(geometry.n + 1):
        for name, target in geometry.game.positions.items():
            optimum = geometry.optimum(k, target)
            if optimum is not None and optimum[target] > geometry.floor(k):
                require((k, target) in tried, f"no trial has k = {k} and target {name!r}")
    caveat = "that Algorithm 1 does on other inputs what it does on the listed ones"
    if caveat not in geometry.trusted:
        geometry.trusted.append(caveat)


def _trials(geometry: Geometry, written: object, corrected: bool) -> list[_Trial]:
    if geometry.lattice_base.bit_length() > MAX_LATTICE_BITS:
        raise TooLarge(f"B has more than {MAX_LATTICE_BITS:,} bits")
    entries = enumerate(items(written, "trials"))
    return [_trial(geometry, entry, f"trials[{i}]", corrected) for i, entry in entries]


def _trial(geometry: Geometry, entry: object, place: str, corrected: bool) -> _Trial:
    level, name, given, ending, output, queries = fields(
        entry, place, "k", "target", "input", "ending", "output", "queries"
    )
    k, target = whole(level, place, most=geometry.n), geometry.game.target(name, place)
    point = vector(given, place, geometry.n)
    require(inside(geometry.rows(k), point), f"{place}: the input is outside R^{k}")
    require(geometry.best_response(point) == target, f"{place}: another target is attacked")
    optimum = geometry.optimum(k, target)
    assert optimum is not None  # the input is in the region
    lines = geometry.game.defender
    loss = (optimum[target] - point[target]) * lines[target].slope / payoff_scale(lines)
    require(loss * geometry.lattice_base**6 <= 1, f"{place}: the input is not B⁻⁶-optimal")

    run = replay(geometry, k, target, point, corrected=corrected)
    require(ending == run.ending, f"{place}: the ending is {run.ending!r}")
    for stated, derived in zip(vector(output, place, geometry.n), run.output, strict=True):
        require_equal(f"{place}: output", stated, derived)
    require_equal(f"{place}: queries", whole(queries, place), run.queries)
    return _Trial(k, target, optimum, run)


def starts(geometry: Geometry) -> bool:
    """Whether R^n holds the point that step 3 of Algorithm 2 asks about."""
    return inside(geometry.rows(geometry.n), [geometry.floor(geometry.n)] * geometry.n)


def _first_target(geometry: Geometry, name: object) -> int:
    target = geometry.best_response([geometry.floor(geometry.n)] * geometry.n)
    require(geometry.game.target(name, "target") == target, "step 3 gets another answer")
    return target


def _start(geometry: Geometry, verdict: str, evidence: object) -> None:
    name, coverage, floor = fields(evidence, "evidence", "target", "coverage", "floor")
    _first_target(geometry, name)
    least = geometry.floor(geometry.n)
    require_equal("floor", rational(floor, "floor"), least)
    require_equal("coverage", rational(coverage, "coverage"), least - geometry.gamma / 2)
    require(verdict == "refuted", "the coverage is below the floor")


def _start_corrected(geometry: Geometry, verdict: str, evidence: object) -> None:
    name, written, stated = fields(evidence, "evidence", "target", "point", "margin")
    target = _first_target(geometry, name)
    n, gamma = geometry.n, geometry.gamma
    # γ/(4√n), with √n rounded up to a multiple of 1/128.
    step = gamma * 32 / root(Fraction(n * 128**2))[1]
    point = vector(written, "point", n)
    for i, x in enumerate(point):
        require_equal("point", x, geometry.floor(n) + (-gamma / 2 if i == target else step))
    margin = rational(stated, "margin")
    require_equal("margin", margin, min(step, gamma / (2 * n)))
    slacks = [(row.slack(point), row.norm_squared) for row in geometry.rows(n - 1, target)]
    fits = all(slack >= 0 and slack**2 >= margin**2 * norm for slack, norm in slacks)
    require(fits == (verdict == "holds"), f"the ball {'lies in' if fits else 'leaves'} the region")


CHECKS: dict[str, Callable[[Geometry, str, object], None]] = {
    "lemma-11": partial(_lemma_11, corrected=False),
    "lemma-11-corrected": partial(_lemma_11, corrected=True),
    "lemma-11-queries": _lemma_11_queries,
    "algorithm-2-start": _start,
    "algorithm-2-start-corrected": _start_corrected,
}
