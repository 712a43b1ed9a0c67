"""Shrinking a refuted game, and saving it with its certificate and its replay command."""

import shlex
from pathlib import Path

from checks.campaign import call_with_limit
from checks.certification.certificates import certificate_for, save_by_content
from checks.claims import decide
from checks.claims.registry import CLAIMS
from checks.shrinking import shrink
from exact import Game, UndecidedError
from exact.formats.documents import Document, game_document

FINDINGS_FOLDER = Path("exact-ssg-findings")

_ATTEMPTS, _ATTEMPTS_WHEN_SLOW = 300, 40


def save_counterexample(
    claim: str,
    refutation: tuple[str, Game, str],
    *,
    seed: int,
    out: Path | None,
    time_limit: float | None,
) -> Document:
    label, game, detail = refutation
    try:
        game, detail, certificate = call_with_limit(_shrunk, claim, game, seed, seconds=time_limit)
        shrunk = True
    except UndecidedError:
        certificate, shrunk = None, False  # the game as found is still a witness
    folder, written = out or FINDINGS_FOLDER, game_document(game)
    path = save_by_content(written, folder / "counterexamples", claim)
    # A path that starts with a dash would be read as an option.
    argument = f"./{path}" if str(path).startswith("-") else str(path)
    replay = ["exact-ssg", "certify", argument, "--claim", claim]
    return {
        "claim": claim,
        "erratum": CLAIMS[claim].erratum,
        "found_in": label,
        "shrunk": shrunk,
        "detail": detail,
        "game": written,
        "file": str(path),
        "certificate": certificate and str(save_by_content(certificate, folder, claim)),
        "replay": shlex.join(replay + (["--seed", str(seed)] if seed else [])),
    }


def _shrunk(claim: str, game: Game, seed: int) -> tuple[Game, str, Document | None]:
    def is_refuted(candidate: Game) -> bool:
        return decide(candidate, claim, seed=seed).verdict == "refuted"

    attempts = _ATTEMPTS_WHEN_SLOW if CLAIMS[claim].budget else _ATTEMPTS
    smallest = shrink(game, is_refuted, attempts=attempts)
    detail = decide(smallest, claim, seed=seed).detail
    return smallest, detail, certificate_for(smallest, [claim], seed)
