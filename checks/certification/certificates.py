"""Certificates for the claims on one game. `checks.verifier.claims` reads them."""

from collections.abc import Iterable

from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from exact import Game, UndecidedError
from exact.formats.documents import Document, digest, game_document, halfspace_document
from exact.geometry.representations import to_halfspace


def facets_document(study: Study) -> list[Document] | None:
    """P's half-spaces other than pᵢ ≥ 0; None if they are too many to find."""
    if not study.game.strictly_monotone:
        return []
    try:
        return [halfspace_document(to_halfspace(row)) for row in study.regions.space.upper_rows]
    except UndecidedError:
        return None


def assemble(
    game: Game, facets: list[Document] | None, decisions: Iterable[Document]
) -> Document | None:
    """From decisions as records. None when there is nothing to certify."""
    claims = [
        {"id": record["claim"], "verdict": record["verdict"], "evidence": record["evidence"]}
        for record in decisions
        if record["evidence"] is not None
    ]
    if facets is None or not claims:
        return None
    written = game_document(game)
    return {
        "format": "exact-ssg/claims-certificate/1",
        "game": written,
        "game_sha256": digest(written),
        "facets": facets,
        "claims": claims,
    }


def certificate_for(game: Game, claims: Iterable[str], seed: int = 0) -> Document | None:
    study = Study(game, seed)
    records = [{"claim": c, **vars(decide_on(study, CLAIMS[c]))} for c in claims]
    return assemble(game, facets_document(study), records)
