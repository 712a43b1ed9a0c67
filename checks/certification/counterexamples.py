"""Shrinking a refuted game, and saving it with its certificate and its replay command."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path

from checks.certification.certificates import certificate_for
from checks.claims import decide
from checks.claims.registry import CLAIMS
from checks.findings import FINDINGS_FOLDER, as_argument, save_by_content
from checks.shrinking import shrink
from exact import Game
from exact.formats.documents import Document, game_document

_ATTEMPTS, _ATTEMPTS_WHEN_SLOW = 300, 40


@dataclass(frozen=True)
class Refutation:
    claim: str
    label: str
    game: Game
    detail: str

    def shrunk(self, seed: int) -> Document:
        def is_refuted(candidate: Game) -> bool:
            return decide(candidate, self.claim, seed=seed).verdict == "refuted"

        attempts = _ATTEMPTS_WHEN_SLOW if CLAIMS[self.claim].budget else _ATTEMPTS
        smallest = shrink(self.game, is_refuted, attempts=attempts)
        return {
            "game": game_document(smallest),
            "detail": decide(smallest, self.claim, seed=seed).detail,
            "certificate": certificate_for(smallest, [self.claim], seed),
        }

    def save(self, shrunk: Document | None, seed: int, out: Path | None) -> Document:
        """Where shrinking did not finish, the game as found is still a witness."""
        found = shrunk or {"game": game_document(self.game), "detail": self.detail}
        folder, certificate = out or FINDINGS_FOLDER, found.get("certificate")
        path = save_by_content(found["game"], folder / "counterexamples", self.claim)
        proof = certificate and save_by_content(certificate, folder, self.claim)
        words = ["exact-ssg", "certify", as_argument(path) if path else "-", "--claim", self.claim]
        replay = shlex.join(words + (["--seed", str(seed)] if seed else []))
        if path is None:
            replay = f"printf %s {shlex.quote(json.dumps(found['game']))} | {replay}"
        return {
            "claim": self.claim,
            "erratum": CLAIMS[self.claim].erratum,
            "found_in": self.label,
            "shrunk": shrunk is not None,
            "detail": found["detail"],
            "game": found["game"],
            "file": path and str(path),
            "certificate": proof and str(proof),
            "replay": replay,
        }
