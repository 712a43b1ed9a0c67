"""One claim's results over a run, in memory that does not grow with the number of games."""

from collections import Counter
from typing import get_args

from checks.certification.counterexamples import Refutation
from checks.claims.claim import Claim, Verdict
from exact import Game
from exact.errors import INTERNAL_ERROR
from exact.formats.documents import Document
from exact.model.commitment import AnyGame

_BINS = 20
_REASONS_KEPT = 5
_FINDINGS_KEPT = 5


class Tally:
    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.counts = dict.fromkeys(get_args(Verdict), 0)
        self.refutations: list[Refutation] = []
        self._tightest: Document | None = None
        self._crashes = 0
        self._sums: Counter[str] = Counter()
        self._reasons: dict[str, list[Document]] = {"undecided": [], "not_applicable": []}
        self._shares_of_bits = [0] * _BINS

    def add(self, label: str, game: AnyGame, record: Document) -> None:
        verdict = record["verdict"]
        self.counts[verdict] += 1
        self._sums.update(record.get("tallies", {}))
        margin = record.get("margin")
        if margin and (self._tightest is None or margin["room"] < self._tightest["room"]):
            self._tightest = {**margin, "game": label}
        if "bits_used" in (measures := record.get("measures", {})):
            share = measures["bits_used"] / measures["bits_allowed"]
            self._shares_of_bits[min(_BINS - 1, int(share * _BINS))] += 1
        if verdict == "refuted":
            assert isinstance(game, Game)  # no claim applies to any other
            self.refutations.append(Refutation(self.claim.id, label, game, record["detail"]))
            self.refutations.sort(key=lambda refutation: len(refutation.game.targets))
            # One witness is enough for a known erratum.
            del self.refutations[1 if self.claim.erratum else _FINDINGS_KEPT :]
        elif verdict != "holds":
            reasons = self._reasons[verdict]
            reasons.append({"game": label, "reason": record["detail"]})
            self._crashes += record["detail"].startswith(INTERNAL_ERROR)
            # A crash must not be crowded out by limits.
            reasons.sort(key=lambda entry: not entry["reason"].startswith(INTERNAL_ERROR))
            del reasons[_REASONS_KEPT:]

    @property
    def status(self) -> str:
        if self.counts["refuted"]:
            return "erratum" if self.claim.erratum else "refuted"
        if self.counts["undecided"]:
            return "undecided"
        if self.counts["holds"]:
            return "holds"
        return "never_applicable" if self.counts["not_applicable"] else "not_run"

    def document(self, games: int, exhaustive: bool) -> Document:
        claim, tightest, skipped = self.claim, self._tightest, games - sum(self.counts.values())
        complete = claim.decided_on == "all_points" and not skipped and not self.counts["undecided"]
        document: Document = {
            **self.counts,
            "skipped": skipped,
            "internal_errors": self._crashes,
            "statement": claim.statement,
            "status": self.status,
            "erratum": claim.erratum,
            "decided_on": claim.decided_on,
            "decided_for_class": exhaustive and complete,
            "proved_for_all_games": claim.theorem is not None,
            "theorem": claim.theorem,
            "margin": tightest and {"text": tightest["text"], "game": tightest["game"]},
            "notes": self._notes(),
            "reasons": self._reasons,
        }
        if any(self._shares_of_bits):
            document["bits_histogram"] = self._shares_of_bits
        return document

    def _notes(self) -> list[str]:
        claim = self.claim
        notes = claim.summarise(dict(self._sums)) if claim.summarise and self._sums else []
        if claim.by_construction and self.counts["holds"]:
            notes.append(f"true by construction on each game, since {claim.by_construction}")
        if claim.witness and not self.counts["refuted"]:
            notes.append(f"false, though no game here shows it; the example {claim.witness} does")
        return notes
