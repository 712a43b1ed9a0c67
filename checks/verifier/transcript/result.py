"""Checks a learner's transcript from the defender's side, the assumptions and the answers alone.

1. The result's strategy is possible, was shown to the attacker, and earned what is stated.
2. `slope_ratio` or `denominators` bounds the optimum of every attacker who meets the assumptions
   and gives these answers.
3. The result is within ε of that bound, or meets it.
4. Given a game with the attacker's payoffs, `known_attacker` checks that he is one of those.
"""

from fractions import Fraction
from typing import Any

from checks.verifier.game import digest, has_attacker, read_game, require_digest, strategy_coverage
from checks.verifier.reading import fields, rational, require, require_equal, show, vector
from checks.verifier.transcript.denominators import DenominatorProof
from checks.verifier.transcript.known_attacker import KnownAttacker
from checks.verifier.transcript.queries import read_queries
from checks.verifier.transcript.slope_ratio import SlopeRatioProof

_KEYS = ("format", "game", "game_sha256", "assumptions", "queries", "result", "proof")
_RESULT = ("epsilon", "value", "earned", "attacked", "coverage", "strategy", "evidence_sha256")


def check(document: dict[str, Any], given: object = None) -> tuple[list[str], list[str]]:
    """`given` is a game that is known to have the transcript's targets and resources."""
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

    kind = (
        DenominatorProof
        if isinstance(assumptions, dict) and "denominator" in assumptions
        else SlopeRatioProof
    )
    proof = kind(game, assumptions, queries, document["proof"])
    proved = [
        f"the strategy is possible, and earns the defender {show(value)} "
        f"with {names[attacked]!r} attacked"
    ]
    trusted = [
        "the answers are best responses of one attacker with linear utilities",
        *proof.trusted,
    ]
    only_best = proof.is_only_best(attacked, coverage)
    whom = "every attacker who fits the answers and assumptions"
    if has_attacker(given):
        known = KnownAttacker(
            read_game(given), queries, proof.halfspaces, [coverage, *proof.points]
        )
        proof.require_true_of(known)
        proved.append("the given game's attacker fits every answer and every assumption")
        only_best, trusted = known.best_responses(coverage) == [attacked], []
    if result["epsilon"] is None:
        require(
            attacked == answer
            or (isinstance(proof, DenominatorProof) and proof.is_best(attacked, coverage)),
            "result.attacked: it is not shown to be a best response",
        )
        require_equal("result.value, against the most that the proof allows", value, proof.bound)
        proved.append(f"for {whom}, that is the optimum if ties go to the defender")
        if earned != value:
            proved.append(f"this attacker broke the tie for {names[answer]!r}: {show(earned)}")
    else:
        epsilon = rational(result["epsilon"], "result.epsilon")
        require(attacked == answer, f"result.attacked: the attacker answered {names[answer]!r}")
        _require_within(proof.bound - value, epsilon)
        proved.append(f"for {whom}, no strategy earns over {show(epsilon)} more")
        if only_best:
            proved.append(f"{names[attacked]!r} is his only best response, whatever the tie rule")
        else:
            trusted.append("he gives the same answer whenever he sees this coverage")
    require_unedited(document)
    return proved, trusted


def _require_within(loss: Fraction, epsilon: Fraction) -> None:
    require(epsilon > 0, "result.epsilon: it is not positive")
    require(
        loss <= epsilon,
        f"result.epsilon: stated {show(epsilon)}, but the proof allows a loss of {show(loss)}",
    )


def require_unedited(document: dict[str, Any]) -> None:
    """A proof may not depend on every answer; the digest makes any edit to one show."""
    evidence = {key: document[key] for key in ("assumptions", "queries")}
    require(
        document["result"]["evidence_sha256"] == digest(evidence),
        "result.evidence_sha256: the assumptions or the answers were edited after the run",
    )
