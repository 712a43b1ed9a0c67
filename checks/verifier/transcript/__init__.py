"""Checks a learner's transcript from the defender's side, the assumptions and the answers alone.

1. The result's strategy is possible, was shown to the attacker, and earned what is stated.
2. `cuts` or `sweep`, by the kind of assumptions, bounds the optimum of every attacker who meets
   them and gives these answers.
3. The result is within ε of that bound, or meets it.
"""

from fractions import Fraction
from typing import Any

from checks.verifier.game import digest, read_game, require_digest, strategy_coverage
from checks.verifier.reading import fields, rational, require, require_equal, show, vector
from checks.verifier.transcript.cuts import Cuts
from checks.verifier.transcript.queries import read_queries
from checks.verifier.transcript.sweep import Sweep

_KEYS = ("format", "game", "game_sha256", "assumptions", "queries", "result", "proof")
_RESULT = ("epsilon", "value", "earned", "attacked", "coverage", "strategy", "evidence_sha256")


def check(document: dict[str, Any]) -> tuple[list[str], list[str]]:
    fields(document, "transcript", *_KEYS)
    game = read_game(document["game"], with_attacker=False)
    require_digest(document["game"], document["game_sha256"])
    queries = read_queries(game, document["queries"])
    result, assumptions = document["result"], document["assumptions"]
    require(result is not None, f"the run stopped after {len(queries)} answers, with no result")
    fields(result, "result", *_RESULT)
    names = list(game.positions)

    coverage = strategy_coverage(game, result["strategy"], "result.strategy")
    stated = vector(result["coverage"], "result.coverage", game.n)
    for name, claimed, actual in zip(names, stated, coverage, strict=True):
        require_equal(f"result.coverage of {name!r}", claimed, actual)
    attacked = game.target(result["attacked"], "result.attacked")
    value = game.defender[attacked].at(coverage[attacked])
    require_equal("result.value", rational(result["value"], "result.value"), value)
    require(coverage in queries, "result.coverage: the attacker was never asked about it")
    answer = queries[coverage]
    earned = game.defender[answer].at(coverage[answer])
    require_equal("result.earned", rational(result["earned"], "result.earned"), earned)

    kind = Sweep if isinstance(assumptions, dict) and "denominator" in assumptions else Cuts
    proof = kind(game, assumptions, queries, document["proof"])
    proved = [
        f"the strategy is possible, and earns the defender {show(value)} "
        f"with {names[attacked]!r} attacked"
    ]
    trusted = [
        "the answers are best responses of one attacker with linear utilities",
        *proof.trusted,
    ]
    if result["epsilon"] is None:
        require(
            attacked == answer or (isinstance(proof, Sweep) and proof.is_best(attacked, coverage)),
            "result.attacked: it is not shown to be a best response",
        )
        require_equal("result.value, against the most that the proof allows", value, proof.bound)
        proved.append(
            "for every attacker who fits the answers and assumptions, that is the optimum"
        )
        if earned != value:
            proved.append(f"this attacker broke the tie for {names[answer]!r}: {show(earned)}")
    else:
        epsilon = rational(result["epsilon"], "result.epsilon")
        require(attacked == answer, f"result.attacked: the attacker answered {names[answer]!r}")
        _require_within(proof.bound - value, epsilon)
        proved.append(
            "for every attacker who fits the answers and assumptions, no strategy earns over "
            f"{show(epsilon)} more"
        )
        if proof.is_only_best(attacked, coverage):
            proved.append(f"{names[attacked]!r} is his only best response, whatever the tie rule")
        else:
            trusted.append("he gives the same answer whenever he sees this coverage")
    _require_unedited(document)
    return proved, trusted


def _require_within(loss: Fraction, epsilon: Fraction) -> None:
    require(epsilon > 0, "result.epsilon: it is not positive")
    require(
        loss <= epsilon,
        f"result.epsilon: stated {show(epsilon)}, but the proof allows a loss of {show(loss)}",
    )


def _require_unedited(document: dict[str, Any]) -> None:
    """A proof may not depend on every answer; the digest makes any edit to one show."""
    evidence = {key: document[key] for key in ("assumptions", "queries")}
    require(
        document["result"]["evidence_sha256"] == digest(evidence),
        "result.evidence_sha256: the assumptions or the answers were edited after the run",
    )
