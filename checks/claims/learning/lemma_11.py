"""Lemma 11: what Algorithm 1 returns, and how many queries it takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from checks.claims.claim import Decision, Margin
from checks.claims.learning.inputs import NearOptimum, annealed_inputs, hostile_inputs
from checks.claims.study import Study
from exact.formats.documents import Document
from exact.learning.paper.rounding import Rounded, lattice_rounding, query_bound
from exact.rational import Point, format_vector, point_text, to_point

_ENDINGS = {
    "returned": "returns",
    "no-fraction": "finds no fraction in step 3, given",
    "not-implementable": "must query a coverage that no strategy implements:",
    "loops": "repeats steps 4 and 5 for ever at",
}


@dataclass(frozen=True)
class Trial:
    given: NearOptimum
    rounded: Rounded
    queries: int


def printed(study: Study) -> Decision:
    """Any optimum of the closed region will do, conservative or not."""

    def is_right(given: NearOptimum, point: Point) -> bool:
        region = study.regions.polytope(given.k, given.target)
        return point in region and point[given.target] == given.optimum[given.target]

    trials = study.shared(_printed_trials)
    # A counterexample is decided dozens of times as it shrinks, and the annealer is the slow part.
    if (decision := _judge(study, trials, is_right)).verdict == "refuted":
        return decision
    annealed = _run(study, study.shared(annealed_inputs), corrected=False)
    return _judge(study, trials + annealed, is_right)


def corrected(study: Study) -> Decision:
    inputs = study.shared(hostile_inputs) + study.shared(annealed_inputs)
    trials = _run(study, inputs, corrected=True)
    return _judge(study, trials, lambda given, point: point == given.optimum)


def queries(study: Study) -> Decision:
    trials = study.shared(_printed_trials)
    precision, n = study.regions.precision, study.n
    longest, bound = max(trials, key=lambda trial: trial.queries), query_bound(precision)
    holds = longest.queries <= bound
    text = f"{longest.queries:,} of {bound:,} queries"
    return Decision(
        "holds" if holds else "refuted",
        text,
        evidence={"bound": bound, **_evidence(study, trials if holds else [longest])},
        margin=Margin(1 - longest.queries / bound, text),
        tallies={f"queries/{n}": longest.queries, f"nL/{n}": round(n * precision.length)},
        measures={"n": n, "L": precision.length, "queries": longest.queries, "bound": bound},
    )


def _printed_trials(study: Study) -> list[Trial]:
    return _run(study, study.shared(hostile_inputs), corrected=False)


def _run(study: Study, inputs: Sequence[NearOptimum], *, corrected: bool) -> list[Trial]:
    oracle, precision = study.attacker, study.regions.precision
    trials = []
    for given in inputs:
        before = oracle.queries
        rounded = lattice_rounding(
            oracle.ask_scaled, given.point, given.target, given.k, precision, corrected=corrected
        )
        trials.append(Trial(given, rounded, oracle.queries - before))
    return trials


def _judge(
    study: Study, trials: list[Trial], is_right: Callable[[NearOptimum, Point], bool]
) -> Decision:
    wrong = [
        trial
        for trial in trials
        if trial.rounded.ending != "returned"
        or not is_right(trial.given, to_point(trial.rounded.point))
    ]
    tallies = {"trials": len(trials), "wrong": len(wrong)}
    if not wrong:
        detail = f"exact on {len(trials)} nearly optimal inputs"
        return Decision("holds", detail, _evidence(study, trials), tallies=tallies)
    # The plainest witness is a wrong answer, in a region that is really trimmed.
    witness = min(wrong, key=lambda trial: (trial.rounded.ending != "returned", not trial.given.k))
    given, point = witness.given, to_point(witness.rounded.point)
    outside = "" if point in study.regions.polytope(given.k) else f", outside R^{given.k}"
    detail = (
        f"k = {given.k}, target {study.game.names[given.target]!r}: Algorithm 1 "
        f"{_ENDINGS[witness.rounded.ending]} {point_text(point)}{outside}; "
        f"the optimum is {point_text(given.optimum)}"
    )
    return Decision("refuted", detail, _evidence(study, [witness]), tallies=tallies)


def _evidence(study: Study, trials: Sequence[Trial]) -> Document:
    return {
        "trials": [
            {
                "k": trial.given.k,
                "target": study.game.names[trial.given.target],
                "input": format_vector(trial.given.point),
                "ending": trial.rounded.ending,
                "output": format_vector(trial.rounded.point),
                "queries": trial.queries,
            }
            for trial in trials
        ]
    }


def summarise(tallies: dict[str, int]) -> list[str]:
    if tallies.get("trials"):
        return [f"wrong on {tallies['wrong']:,} of {tallies['trials']:,} nearly optimal inputs"]
    sizes = sorted(int(key[3:]) for key, total in tallies.items() if "nL/" in key and total)
    ratios = [f"{tallies[f'queries/{n}'] / tallies[f'nL/{n}']:.1f} at n = {n}" for n in sizes]
    return [f"the paper says O(nL), but queries ÷ nL is {', '.join(ratios)}"] if ratios else []
