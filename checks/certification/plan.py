"""Which games a run holds, and which claims are decided on each."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property

from checks.annealing.learning import standing_assumption_failure
from checks.certification.certificates import decision_records
from checks.certification.exhaustive import Representative, representatives
from checks.claims.claim import Budget
from checks.claims.registry import CLAIMS
from exact import Game, Precision, generate
from exact.formats.documents import Document, digest, game_document
from exact.model.commitment import AnyGame

# Small games are common, so a longer search for them would find nothing more.
_BUDGET_SEARCH = 500


@dataclass(frozen=True)
class Plan:
    """The named games come first, and then `random_games` seeded ones.

    An `exhaustive` plan has every game with these `targets` and `denominator` in place of the
    random ones. `full` runs the slow claims on all games. Calling a plan decides one game.
    """

    named: tuple[tuple[str, AnyGame], ...]
    random_games: int
    exhaustive: bool
    targets: tuple[int, int]
    denominator: int
    family: str | None
    seed: int
    claims: tuple[str, ...]
    full: bool
    with_evidence: bool

    @property
    def count(self) -> int:
        return len(self.named) + (len(self._class) if self.exhaustive else self.random_games)

    def game(self, index: int) -> AnyGame:
        number = index - len(self.named)
        if number < 0:
            return self.named[index][1]
        if self.exhaustive:
            return self._class[number].game()
        fewest, most = self.targets
        size, seed = fewest + number % (most - fewest + 1), f"{self.seed}:{number}"
        return generate(size, seed=seed, family=self.family, denominator=self.denominator)

    def label(self, index: int) -> str:
        number = index - len(self.named) + 1
        if number <= 0:
            return self.named[index][0]
        return f"game {number} of the class" if self.exhaustive else f"random game {number}"

    def claims_for(self, index: int) -> list[str]:
        # No claim is slow on a game that it does not apply to.
        if index < len(self.named) and standing_assumption_failure(self.game(index)):
            return list(self.claims)
        return [c for c in self.claims if c not in self._rationed or index in self._rationed[c]]

    def identity(self) -> Document:
        """All that the results depend on, besides the program itself."""
        options = {field.name: getattr(self, field.name) for field in fields(self)}
        named = [digest(game_document(game)) for _, game in self.named]
        return {**options, "named": named, "command": "certify"}

    def __call__(self, index: int) -> Iterator[Document]:
        # What may be slow goes last, so that a time limit cuts off as little as it can.
        order = sorted(
            self.claims_for(index), key=lambda c: (bool(CLAIMS[c].budget), c == "lemma-1")
        )
        game = self.game(index)
        return decision_records(game, order, self.seed, with_evidence=self.with_evidence)

    @property
    def _class(self) -> list[Representative]:
        return representatives(*self.targets, self.denominator)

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


def _is_within(game: AnyGame, budget: Budget) -> bool:
    return (
        isinstance(game, Game)
        and not standing_assumption_failure(game)
        and len(game.targets) <= budget.max_targets
        and Precision.of(game).a <= budget.max_denominator
    )
