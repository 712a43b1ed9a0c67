"""Which games a run holds, and which claims are decided on each."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property

from checks.certification.certificates import facets_document
from checks.claims.claim import Budget
from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from exact import Game, Precision, generate
from exact.formats.documents import Document, digest, game_document
from exact.geometry.engines import engine

# Small games are common, so a longer search for them would find nothing more.
_BUDGET_SEARCH = 500


@dataclass(frozen=True)
class Plan:
    """The named games come first, then `random_games` seeded ones. Calling it decides one."""

    named: tuple[tuple[str, Game], ...]
    random_games: int
    targets: tuple[int, int]
    family: str | None
    seed: int
    claims: tuple[str, ...]
    full: bool
    with_evidence: bool

    @property
    def count(self) -> int:
        return len(self.named) + self.random_games

    def game(self, index: int) -> Game:
        if index < len(self.named):
            return self.named[index][1]
        number = index - len(self.named)
        fewest, most = self.targets
        size = fewest + number % (most - fewest + 1)
        return generate(size, seed=f"{self.seed}:{number}", family=self.family)

    def label(self, index: int) -> str:
        if index < len(self.named):
            return self.named[index][0]
        return f"random game {index - len(self.named) + 1}"

    def claims_for(self, index: int) -> list[str]:
        return [c for c in self.claims if c not in self._rationed or index in self._rationed[c]]

    def identity(self) -> Document:
        """All that the results depend on."""
        named = [digest(game_document(game)) for _, game in self.named]
        return {**vars(self), "named": named, "command": "certify"}

    def __call__(self, index: int) -> Iterator[Document]:
        study = Study(self.game(index), self.seed)
        # What may be slow goes last, so that a time limit cuts off as little as it can.
        order = sorted(
            self.claims_for(index), key=lambda c: (bool(CLAIMS[c].budget), c == "lemma-1")
        )
        if self.with_evidence:
            yield {"facets": facets_document(study)}
        for claim in order:
            record = {"claim": claim, "engine": engine(), **asdict(decide_on(study, CLAIMS[claim]))}
            yield record if self.with_evidence else {**record, "evidence": None}

    @cached_property
    def _rationed(self) -> dict[str, set[int]]:
        """For each slow claim, the games that it runs on."""
        budgets = {c: budget for c in self.claims if (budget := CLAIMS[c].budget) and not self.full}
        chosen: dict[str, set[int]] = {claim: set() for claim in budgets}
        for index in range(min(self.count, len(self.named) + _BUDGET_SEARCH)):
            wanting = [c for c, budget in budgets.items() if len(chosen[c]) < budget.games]
            if not wanting:
                break
            game = self.game(index)
            for claim in wanting:
                if _is_within(game, budgets[claim]):
                    chosen[claim].add(index)
        return chosen


def _is_within(game: Game, budget: Budget) -> bool:
    return (
        len(game.targets) <= budget.max_targets and Precision.of(game).a <= budget.max_denominator
    )
