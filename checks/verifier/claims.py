"""Certificates of `certify`: one game, and a verdict with evidence for each claim."""

from collections.abc import Callable
from typing import Any

from checks.verifier import learning_claims, lemmas, lemmas_by_vertices
from checks.verifier.game import has_types, read_game, require_digest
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
from checks.verifier.typed_game import read_typed_game

# The premise of each claim that has one of its own. All share the assumptions in `_geometry`.
_PREMISES: dict[str, Callable[[Geometry], object]] = {
    "lemma-3": lemmas.solid_regions,
    **dict.fromkeys(("lemma-7", "lemma-8", "theorem-1"), lambda geometry: geometry.ball_premise),
    **dict.fromkeys(("lemma-9", "lemma-9-corrected"), lambda geometry: geometry.regions_from(1)),
    **dict.fromkeys(("algorithm-2-start", "algorithm-2-start-corrected"), learning_claims.starts),
    "theorem-2.1": lambda geometry: all(row.bound for row in geometry.upper_rows(None)),
}
_REFUTABLE = {**lemmas_by_vertices.CHECKS, **learning_claims.CHECKS}
_CLAIMS = (*lemmas.CHECKS, *_REFUTABLE, "theorem-1", "theorem-2.1")


def check(document: dict[str, Any]) -> tuple[list[str], list[str]]:
    _, written, digest, facets, claims = fields(
        document, "certificate", "format", "game", "game_sha256", "facets", "claims"
    )
    geometry = _geometry(written, digest, facets)
    verdicts: dict[str, str] = {}
    for entry in items(claims, "claims"):
        claim, verdict, evidence = fields(entry, "claims", "id", "verdict", "evidence")
        require(one_of(claim, "claims: id", _CLAIMS) not in verdicts, f"{claim} is listed twice")
        verdicts[claim] = one_of(verdict, claim, ("holds", "refuted", "not_applicable"))
        try:
            _check_verdict(geometry, claim, verdict, evidence)
        except Rejected as failure:
            raise Rejected(f"{claim}: {failure}") from None
        if geometry and verdict == "refuted" and not geometry.coverage.complete:
            raise TooLarge(f"{claim}: a counterexample needs all of P's facets re-derived")
    require(verdicts, "claims: there are none")
    trusted = geometry.trusted if geometry else []
    if geometry and not geometry.coverage.complete:
        trusted.append("that no facet of P is missing (each listed one is checked)")
    return [_in_words(claim, verdict) for claim, verdict in verdicts.items()], trusted


def _geometry(written: object, digest: object, facets: object) -> Geometry | None:
    """None where no claim applies: attacker types, matrices, whole schedules or flat payoffs."""
    if has_types(written):
        read_typed_game(written)
    game = None if has_types(written) else read_game(written, whole_schedules=True)
    require_digest(written, digest)
    if (
        game is None
        or any(resource.units and not resource.subsets for resource in game.resources.values())
        or not all(line.slope for line in (*game.attacker, *game.defender))
    ):
        require(facets == [], "facets: none belong to a game outside the paper's assumptions")
        return None
    geometry = Geometry(game, [_row(entry, game.n) for entry in items(facets, "facets")])
    _ = geometry.coverage.upper_rows  # checks the stated facets
    return geometry


def _in_words(claim: str, verdict: str) -> str:
    sampled = verdict == "holds" and claim.startswith("lemma-11")
    return f"{claim} {verdict.replace('_', ' ')}" + " on the listed inputs" * sampled


def _check_verdict(geometry: Geometry | None, claim: str, verdict: str, evidence: object) -> None:
    applies = geometry and (claim not in _PREMISES or _PREMISES[claim](geometry))
    if verdict == "not_applicable" or not geometry or not applies:
        require(not applies, "its premise holds on this game")
        require(verdict == "not_applicable", "its premise fails on this game")
        fields(evidence, "evidence")
    elif claim in lemmas.CHECKS:
        require(verdict == "holds", "stated refuted, but it is proved for all games")
        lemmas.CHECKS[claim](geometry, evidence)
    else:
        require(claim in _REFUTABLE, "a statistical verdict has no certificate")
        _REFUTABLE[claim](geometry, verdict, evidence)


def _row(entry: object, n: int) -> Row:
    normal, bound = fields(entry, "facets", "normal", "at_most")
    written = vector(normal, "facets", n), rational(bound, "facets")
    row = Row.of(*written)
    require(tuple(row) == written, "facets: one is not written in coprime integers")
    return row
