"""One game's decisions as JSON records, and as the certificate that `checks.verifier` reads."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from checks.annealing.learning import standing_assumption_failure
from checks.claims.claim import not_applicable
from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from exact import Game, UndecidedError
from exact.formats.documents import Document, digest, game_document, halfspace_document
from exact.geometry.engines import engine
from exact.geometry.representations import to_halfspace
from exact.model.commitment import AnyGame


def decision_records(
    game: AnyGame, claims: Iterable[str], seed: int, *, with_evidence: bool
) -> Iterator[Document]:
    """A record for each claim, after one with the facets of P if evidence is wanted.

    A claim that crashes gets no record. Its error is raised once the others are decided.
    """
    reason = standing_assumption_failure(game)
    study = Study(game, seed) if isinstance(game, Game) and not reason else None
    if with_evidence:
        yield {"facets": _facets(study) if study else []}
    crashes = []
    for claim in claims:
        try:
            decision = decide_on(study, CLAIMS[claim]) if study else not_applicable(str(reason))
        except Exception as error:
            crashes.append(error)
            continue
        record = {"claim": claim, "engine": engine(), **asdict(decision)}
        yield record if with_evidence else {**record, "evidence": None}
    if crashes:
        raise crashes[0]


def _facets(study: Study) -> list[Document] | None:
    """P's half-spaces other than pᵢ ≥ 0; None if they are too many to find."""
    try:
        return [halfspace_document(to_halfspace(row)) for row in study.regions.space.upper_rows]
    except UndecidedError:
        return None


def assemble(game: AnyGame, records: Sequence[Document]) -> Document | None:
    """The certificate for what `decision_records` gave. None when there is nothing to certify."""
    facets = records[0].get("facets") if records else None
    decided = {record["claim"]: record for record in records[1:]}
    claims = [
        {"id": claim, "verdict": decided[claim]["verdict"], "evidence": decided[claim]["evidence"]}
        for claim in CLAIMS
        if claim in decided and decided[claim]["evidence"] is not None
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


def certificate_for(game: AnyGame, claims: Iterable[str], seed: int = 0) -> Document | None:
    return assemble(game, list(decision_records(game, claims, seed, with_evidence=True)))
