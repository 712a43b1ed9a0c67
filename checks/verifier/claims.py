"""Certificates of `certify`: one game, and a verdict with evidence for each claim."""

from collections.abc import Callable
from typing import Any

from checks.verifier import learning_claims, lemmas, lemmas_by_vertices
from checks.verifier.game import read_game, require_digest
from checks.verifier.geometry import Geometry
from checks.verifier.polytopes import Row
from checks.verifier.reading import (
    Rejected,
    TooLarge,
    fields,
    items,
    one_of,
    rational,
    require,
    vector,
)

Check = Callable[[Geometry, str, object], None]

_CHECKS: dict[str, Check] = {**lemmas.CHECKS, **lemmas_by_vertices.CHECKS, **learning_claims.CHECKS}


def check(document: dict[str, Any]) -> tuple[list[str], list[str]]:
    _, written, digest, facets, claims = fields(
        document, "certificate", "format", "game", "game_sha256", "facets", "claims"
    )
    game = read_game(written)
    require_digest(written, digest)
    monotone = all(line.slope for line in (*game.attacker, *game.defender))
    require(monotone or facets == [], "facets: none belong to a game with flat payoffs")
    geometry = Geometry(game, [_row(entry, game.n) for entry in items(facets, "facets")])
    if monotone:
        _ = geometry.coverage.upper_rows  # checks the stated facets
    verdicts: dict[str, str] = {}
    for entry in items(claims, "claims"):
        claim, verdict, evidence = fields(entry, "claims", "id", "verdict", "evidence")
        require(one_of(claim, "claims: id", _CHECKS) not in verdicts, f"{claim} is listed twice")
        verdicts[claim] = one_of(verdict, claim, ("holds", "refuted", "not_applicable"))
        try:
            if verdict == "not_applicable":
                fields(evidence, "evidence")
            if monotone:
                _CHECKS[claim](geometry, verdict, evidence)
            else:
                require(verdict == "not_applicable", "a payoff is flat, so no claim applies")
        except Rejected as failure:
            raise Rejected(f"{claim}: {failure}") from None
        if verdict == "refuted" and not geometry.coverage.complete:
            raise TooLarge(f"{claim}: a counterexample needs all of P's facets re-derived")
    require(verdicts, "claims: there are none")
    if not geometry.coverage.complete:
        geometry.trusted.append("that no facet of P is missing (each listed one is checked)")
    proved = [f"{claim} {verdict.replace('_', ' ')}" for claim, verdict in verdicts.items()]
    return proved, geometry.trusted


def _row(entry: object, n: int) -> Row:
    normal, bound = fields(entry, "facets", "normal", "at_most")
    written = vector(normal, "facets", n), rational(bound, "facets")
    row = Row.of(*written)
    require(tuple(row) == written, "facets: one is not written in coprime integers")
    return row
