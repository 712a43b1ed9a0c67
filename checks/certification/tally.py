"""One claim's results over a run, in memory that does not grow with the number of games."""

from collections import Counter
from typing import get_args

from checks.certification.counterexamples import Refutation
from checks.claims.claim import Claim, Verdict
from exact import Game
from exact.formats.documents import Document

_BINS = 20
_REASONS_KEPT = 5
_FINDINGS_KEPT = 5


class Tally:
    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.counts = dict.fromkeys(get_args(Verdict), 0)
        self.refutations: list[Refutation] = []
        self._tightest: Document | None = None
        self._sums: Counter[str] = Counter()
        self._reasons: dict[str, list[Document]] = {"undecided": [], "not_applicable": []}
        self._shares_of_bits = [0] * _BINS

    def add(self, label: str, game: Game, record: Document) -> None:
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
            self.refutations.append(Refutation(self.claim.id, label, game, record["detail"]))
            self.refutations.sort(key=lambda refutation: len(refutation.game.targets))
            # One witness is enough for a known erratum.
            del self.refutations[1 if self.claim.erratum else _FINDINGS_KEPT :]
        elif verdict != "holds" and len(self._reasons[verdict]) < _REASONS_KEPT:
            self._reasons[verdict].append({"game": label, "reason": record["detail"]})

    @property
    def status(self) -> str:
        if self.counts["refuted"]:
            return "erratum" if self.claim.erratum else "refuted"
        if self.counts["undecided"]:
            return "undecided"
        if self.counts["holds"]:
            return "holds"
        return "never_applicable" if self.counts["not_applicable"] else "not_run"

    def document(self, games: int) -> Document:
        summarise, tightest = self.claim.summarise, self._tightest
        document: Document = {
            **self.counts,
            "skipped": games - sum(self.counts.values()),
            "statement": self.claim.statement,
            "status": self.status,
            "erratum": self.claim.erratum,
            "margin": tightest and {"text": tightest["text"], "game": tightest["game"]},
            "notes": summarise(dict(self._sums)) if summarise and self._sums else [],
            "reasons": self._reasons,
        }
        if any(self._shares_of_bits):
            document["bits_histogram"] = self._shares_of_bits
        return document
